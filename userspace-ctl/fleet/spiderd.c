// SPDX-License-Identifier: GPL-2.0
/* spiderd: follows the fleet's plan, and reports this node's ports. */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "cmd/commands.h"
#include "cmd/device.h"
#include "cmd/fleet.h"
#include "cmd/host.h"
#include "cmd/planfile.h"
#include "cmd/words.h"
#include "fleet/agent.h"
#include "netlink/link.h"

#define MIN_HOLD_US 10000

static const char help[] =
	"  --node NAME      which node this is; by default, the host's name\n"
	"  --dev NAME       the device; spider0 by default\n"
	"  --hold TIME      how long a link must stay bad, or good again,\n"
	"                   before the plan changes; 1s by default\n"
	"  --state-dir DIR  where to save the plan, if not /var/lib/spider\n"
	/* These are spiderctl's too. */
	FLEET_ETCD_HELP;

static const struct cli_command spiderd = {
	.program = "spiderd",
	.takes_dev = true,
	.takes_urls = true,
	.usage = "--etcd URL [--node NAME] [OPTIONS]",
	.summary = "Follow the plan in etcd, and replan around failures",
	.help = help,
};

static void configure(struct agent *agent, int argc, char **argv)
{
	const char *hold = "1s", *problem;
	struct node *node = &agent->node;
	const struct cli_option options[] = {
		{ "node", .value = &node->name },
		{ "hold", .value = &hold },
		{ "state-dir", .value = &agent->state_dir },
		{},
	};

	agent->state_dir = "/var/lib/spider";
	etcd_parse(&agent->session.etcd, argc, argv, options, 0);
	agent->named_by_host = !node->name;
	node->name = node->name ?: host_short_name();
	problem = plan_name_problem(node->name);
	if (problem)
		cli_usage_error("the node's name %s", problem);
	node->dev = device_name();
	if (!snl_link_name_valid(node->dev))
		cli_usage_error("\"%s\" cannot be the name of a device",
				node->dev);
	node->holds.time = NS_PER_US * cli_quantity("hold", hold, PLAN_DURATION,
						    MIN_HOLD_US,
						    SPIDER_MAX_DURATION);
}

static int serve(struct agent *agent)
{
	sigset_t signals;
	int fd;

	signal(SIGPIPE, SIG_IGN);
	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	fd = signalfd(-1, &signals, SFD_CLOEXEC);
	if (fd < 0)
		return cli_error(EXIT_REFUSED, "signalfd: %s", strerror(errno));
	agent_boot(agent);
	agent_run(agent, fd);
	close(fd);
	return EXIT_DONE;
}

int main(int argc, char **argv)
{
	static struct agent agent;
	int status;

	setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
	cli_command = &spiderd;
	configure(&agent, argc - 1, argv + 1);
	status = node_open(&agent.node);
	if (!status)
		status = serve(&agent);
	session_end(&agent.session);
	targets_clear(&agent.targets);
	node_close(&agent.node);
	free(agent.outage);
	return status;
}
