// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "cmd/commands.h"
#include "cmd/fleet.h"
#include "cli/member.h"

/* What the plan lacks is passed over: it may be older than the fleet's. */
static void colour_node(struct picture *picture, const struct json_object *from)
{
	const char *state = member_text(from, "state");
	const struct plan_node *node;

	node = plan_find_node(picture->plan, member_text(from, "name"));
	if (!node)
		return;
	if (!strcmp(state, "dead"))
		picture->nodes[node->index].failed = true;
	else if (strcmp(state, "up") != 0 || *member_text(from, "error"))
		picture->nodes[node->index].troubled = true;
}

static void colour_link(struct picture *picture, const struct json_object *from)
{
	const char *state = member_text(from, "state");
	const struct plan_node *node;

	node = plan_find_node(picture->plan, member_text(from, "from"));
	for (size_t i = 0; node && i < node->n_ports; i++) {
		const struct plan_port *port = node->ports[i];

		if (strcmp(port->name, member_text(from, "from_port")) != 0)
			continue;
		if (!strcmp(state, "down"))
			picture->links[port->link->index].failed = true;
		else if (strcmp(state, "up") != 0)
			picture->links[port->link->index].troubled = true;
	}
}

int fleet_colour(struct picture *picture, const char *path)
{
	struct json_object *status, *nodes, *links;
	int fd = STDIN_FILENO;

	if (strcmp(path, "-") != 0)
		fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return cli_error(EXIT_BAD_INPUT, "%s: %s", path,
				 strerror(errno));
	status = json_object_from_fd(fd);
	close(fd);
	nodes = member(status, "nodes", json_type_array);
	links = member(status, "links", json_type_array);
	if (!nodes || !links || !member(status, "settled", json_type_boolean)) {
		json_object_put(status);
		return cli_error(EXIT_BAD_INPUT,
				 "%s: not the output of \"spiderctl -j fleet status\"",
				 path);
	}
	for (size_t i = 0; i < array_length(nodes); i++)
		colour_node(picture, json_object_array_get_idx(nodes, i));
	for (size_t i = 0; i < array_length(links); i++)
		colour_link(picture, json_object_array_get_idx(links, i));
	json_object_put(status);
	return EXIT_DONE;
}

static int run_fleet(int argc, char **argv)
{
	cli_hand_over("spiderctl-fleet", argc, argv);
	cli_hint("Install the package spiderd, or build again");
	cli_hint("with the headers of libcurl present.");
	return EXIT_BAD_INPUT;
}

static const char fleet_help[] =
	"push checks a plan and publishes it for spiderd to roll out. status\n"
	"shows each node's plan and ports, and the demands that are unprotected\n"
	"now, and etcd's alarms. The exit status is 2 if etcd cannot be reached,\n"
	"refuses or has an alarm.\n\n"
	"Options:\n"
	"  --wait TIME      push: wait up to so long for the fleet to use it\n"
	/* These are spiderd's too. */
	FLEET_ETCD_HELP;

const struct cli_command cmd_fleet = {
	.name = "fleet",
	.run = run_fleet,
	.takes_urls = true,
	.usage = "{push FILE | status} --etcd URL [OPTIONS]",
	.summary = "Publish a plan through etcd, or show the whole fleet",
	.help = fleet_help,
};
