// SPDX-License-Identifier: GPL-2.0
/* spiderctl drain and undrain: taking links out of use for maintenance. */
#include <string.h>

#include "cmd/commands.h"
#include "cmd/device.h"
#include "netlink/change.h"
#include "netlink/status.h"
#include "util/text.h"

struct request {
	const char *port; /* NULL for all */
	bool drain;
};

/* By its name in the plan, or by what its interface is called now. */
static const struct snl_port *find_port(const struct snl_state *state,
					const char *name)
{
	const struct snl_port *port = snl_find_port(state, name);

	for (size_t i = 0; !port && *name && i < state->n_ports; i++) {
		if (!strcmp(state->ports[i].ifname, name))
			port = &state->ports[i];
	}
	return port;
}

static void warn_if_needed(const struct snl_state *state,
			   const struct snl_port *port)
{
	struct snl_state drained = *state;
	size_t count = 0;

	if (snl_fabric_build(&drained.fabric, state->nodes, state->n_nodes,
			     state->news, state->n_news))
		cli_need(NULL);
	if (port->health == SPIDER_HEALTH_UP)
		snl_fabric_find_sound(&drained.fabric, port->peer_node);
	for (size_t i = 0; i < state->n_paths; i++) {
		const struct snl_path *path = &state->paths[i];

		count += !path->detour && !strcmp(path->next, port->name) &&
			 snl_backup_health(state, path, path->hop) !=
				 SPIDER_HEALTH_UP &&
			 !snl_can_rescue(&drained, path, true);
	}
	snl_fabric_free(&drained.fabric);
	if (count && port->health != SPIDER_HEALTH_DOWN)
		cli_warn("%s stays in use for %zu path%s with no other way",
			 port->name, count, plural(count));
}

static int set_drain(struct snl *snl, const struct snl_state *state,
		     const void *arg)
{
	const struct request *request = arg;
	const struct snl_port *port = NULL;

	if (request->port) {
		port = find_port(state, request->port);
		if (!port)
			return cli_error(EXIT_BAD_INPUT,
					 "%s has no port \"%s\"",
					 state->dev.name, request->port);
		if (port->role != SPIDER_ROLE_TRANSPORT)
			return cli_error(EXIT_BAD_INPUT,
					 "%s is not a transport port",
					 port->name);
	}
	if (snl_drain(snl, state->dev.ifindex, port ? port->name : NULL,
		      request->drain))
		return kernel_error(snl, "cannot %s %s", cli_command->name,
				    port ? port->name : state->dev.name);
	if (port && request->drain)
		warn_if_needed(state, port);
	return device_done(state);
}

static int run_drain(int argc, char **argv)
{
	struct request request = { .drain = cli_command == &cmd_drain };
	unsigned int tables = 0;

	if (cli_parse(argc, argv, NULL, 0, 1)) {
		request.port = argv[0];
		tables = SNL_PORTS |
			 (request.drain ? SNL_PATHS | SNL_FABRIC : 0);
	}
	return device_run(tables, set_drain, &request);
}

const struct cli_command cmd_drain = {
	.name = "drain",
	.run = run_drain,
	.takes_dev = true,
	.usage = "[PORT] [dev NAME]",
	.summary = "Move traffic off a link, or off this node, without loss",
	.help = "Without PORT, drains every transport port. The neighbour\n"
		"follows suit. A drained link still carries the traffic that\n"
		"has no other way.\n",
};

const struct cli_command cmd_undrain = {
	.name = "undrain",
	.run = run_drain,
	.takes_dev = true,
	.usage = "[PORT] [dev NAME]",
	.summary = "Put a link, or this node, back in use",
	.help = "Also ends a repaired link's wait to be restored, and\n"
		"\"restore: never\".\n",
};
