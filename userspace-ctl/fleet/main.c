// SPDX-License-Identifier: GPL-2.0
/* spiderctl-fleet: what "spiderctl fleet" runs. */
#include "cmd/commands.h"
#include "cmd/planfile.h"
#include "fleet/commands.h"

enum {
	PUSH,
	STATUS,
};

static const char *const actions[] = {
	[PUSH] = "push",
	[STATUS] = "status",
};

static int run(struct etcd *etcd, int argc, char **argv, const char *wait)
{
	uint64_t time = 0;

	if (!argc)
		cli_usage_error("push or status?");
	if (cli_keyword("action", argv[0], actions, ARRAY_SIZE(actions)) ==
	    STATUS) {
		if (argc > 1 || wait)
			cli_usage_error("unexpected argument \"%s\"",
					wait ? "--wait" : argv[1]);
		return fleet_status(etcd);
	}
	if (argc < 2)
		cli_usage_error("push needs a FILE");
	if (wait)
		time = cli_quantity("wait", wait, PLAN_DURATION, 1,
				    SPIDER_MAX_DURATION);
	return fleet_push(etcd, argv[1], time);
}

int main(int argc, char **argv)
{
	struct etcd etcd = { .persistent = true };
	const char *wait = NULL;
	const struct cli_option options[] = {
		{ "wait", .value = &wait },
		{},
	};
	int status;

	setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
	cli_command = &cmd_fleet;
	argc = etcd_parse(&etcd, argc - 1, argv + 1, options, 2);
	status = run(&etcd, argc, argv + 1, wait);
	etcd_close(&etcd);
	return cli_finish(status);
}
