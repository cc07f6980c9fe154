// SPDX-License-Identifier: GPL-2.0
/* The commands that make one small change: commit, prune, flush and delete. */
#include <net/if.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cmd/commands.h"
#include "cmd/device.h"
#include "cmd/edges.h"
#include "cmd/words.h"
#include "netlink/change.h"

#define PLAN_ID_DIGITS 16

struct commit {
	const uint64_t *id; /* or NULL */
	bool take_edges;
};

static int committed(struct snl *snl, const struct snl_state *state)
{
	struct snl_link link;

	if (!snl_link_by_index(snl, state->dev.ifindex, &link) && !link.up)
		device_warn_down(link.name);
	return device_done(state);
}

static int commit_staged(struct snl *snl, const struct snl_state *state,
			 const void *arg)
{
	const struct snl_dev *dev = &state->dev;
	const struct commit *commit = arg;
	const uint64_t *id = commit->id;
	char port[IF_NAMESIZE];

	/* So that a rollout that stopped half-way can be run again. */
	if (id && !dev->staged.present && dev->active.present &&
	    dev->active.id == *id)
		return device_done(state);
	if (dev->staged.present && (!id || *id == dev->staged.id) &&
	    edges_warn_of_commit(snl, dev->ifindex, dev->name) &&
	    edges_stop(STDIN_FILENO, commit->take_edges))
		return EXIT_BAD_INPUT;
	if (!snl_commit(snl, dev->ifindex, id))
		return committed(snl, state);

	if (snl->error.ifindex && if_indextoname(snl->error.ifindex, port))
		return kernel_error(snl, "cannot use port %s", port);
	kernel_error(snl, "cannot commit");
	if (!dev->staged.present)
		cli_hint("\"spiderctl apply --stage FILE\" stages a plan.");
	else if (id && *id != dev->staged.id)
		cli_hint("The staged plan is %s.",
			 say_plan_id(dev->staged.id).text);
	return EXIT_REFUSED;
}

static int run_commit(int argc, char **argv)
{
	struct commit commit = {};
	const struct cli_option options[] = {
		{ "take-edges", .flag = &commit.take_edges },
		{},
	};
	uint64_t id;

	if (!cli_parse(argc, argv, options, 0, 1))
		return device_run(0, commit_staged, &commit);
	if (strspn(argv[0], "0123456789abcdefABCDEF") != PLAN_ID_DIGITS ||
	    argv[0][PLAN_ID_DIGITS])
		cli_usage_error("id \"%s\" is not %d hexadecimal digits",
				argv[0], PLAN_ID_DIGITS);
	id = strtoull(argv[0], NULL, 16);
	commit.id = &id;
	return device_run(0, commit_staged, &commit);
}

const struct cli_command cmd_commit = {
	.name = "commit",
	.run = run_commit,
	.takes_dev = true,
	.usage = "[ID] [--take-edges] [dev NAME]",
	.summary = "Start sending by the staged plan",
	.help = "To change paths without loss, run \"apply --stage\" on\n"
		"every node, then \"commit\" on every node, then \"prune\".\n"
		"Within a step, order is free. With ID, as printed by\n"
		"\"apply --stage\", no other plan is committed.\n"
		"\n" EDGES_HELP,
};

static int prune_plans(struct snl *snl, const struct snl_state *state,
		       const void *arg)
{
	(void)arg;
	if (snl_prune(snl, state->dev.ifindex))
		return kernel_error(snl, "cannot prune");
	return device_done(state);
}

static int run_prune(int argc, char **argv)
{
	cli_parse(argc, argv, NULL, 0, 0);
	return device_run(0, prune_plans, NULL);
}

const struct cli_command cmd_prune = {
	.name = "prune",
	.run = run_prune,
	.takes_dev = true,
	.usage = "[dev NAME]",
	.summary = "Drop the staged and the previous plan",
	.help = "Run it once every node has committed, or to abandon a\n"
		"staged plan.\n",
};

static int flush_fdb(struct snl *snl, const struct snl_state *state,
		     const void *arg)
{
	(void)arg;
	if (snl_flush_fdb(snl, state->dev.ifindex))
		return kernel_error(snl, "cannot flush the addresses");
	return device_done(state);
}

static int run_flush(int argc, char **argv)
{
	static const char *const objects[] = { "fdb" };

	cli_parse(argc, argv, NULL, 1, 1);
	cli_keyword("object", argv[0], objects, ARRAY_SIZE(objects));
	return device_run(0, flush_fdb, NULL);
}

const struct cli_command cmd_flush = {
	.name = "flush",
	.run = run_flush,
	.takes_dev = true,
	.usage = "fdb [dev NAME]",
	.summary = "Forget the learned addresses",
	.help = "Frames to an address are flooded until it is learned again.\n",
};

static int delete_device(struct snl *snl, const struct snl_state *state,
			 const void *arg)
{
	(void)arg;
	if (snl_link_delete(snl, state->dev.ifindex))
		return kernel_error(snl, "cannot delete %s", state->dev.name);
	return device_done(state);
}

static int run_delete(int argc, char **argv)
{
	cli_parse(argc, argv, NULL, 0, 0);
	return device_run(0, delete_device, NULL);
}

const struct cli_command cmd_delete = {
	.name = "delete",
	.run = run_delete,
	.takes_dev = true,
	.usage = "[dev NAME]",
	.summary = "Remove the device and release its ports",
	.help = "Neighbours take this for a failure. Run \"drain\" first to\n"
		"lose nothing.\n",
};
