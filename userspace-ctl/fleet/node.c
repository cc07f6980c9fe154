// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "cmd/device.h"
#include "cmd/edges.h"
#include "fleet/node.h"
#include "netlink/change.h"
#include "netlink/event.h"
#include "plan/error.h"

/* Lost events cost nothing: the state is read afresh. */
#define EVENT_BUFFER (64 << 10)

int node_open(struct node *node)
{
	int status = kernel_open(&node->snl);

	if (!status && snl_subscribe(&node->snl, EVENT_BUFFER, &node->events))
		status = kernel_error(&node->snl, "cannot listen for events");
	if (!status && node_read(node))
		status = cli_error(EXIT_BAD_INPUT, "%s", node->error.text);
	return status;
}

void node_close(struct node *node)
{
	nl_socket_free(node->events);
	snl_close(&node->snl);
	free(node->holds.ports);
}

static int refused(struct node *node, const char *what)
{
	const struct snl_error error = node->snl.error;
	struct snl_link port = {};

	if (error.ifindex)
		snl_link_by_index(&node->snl, error.ifindex, &port);
	return plan_fail(&node->error, NULL, 0, "cannot %s: %s%s%s", what,
			 port.name, *port.name ? ": " : "",
			 *error.text ? error.text : strerror(error.code));
}

static void note_event(const struct snl_event *event, void *arg)
{
	struct node *node = arg;

	/* Other nodes' news can wait for the next renewal of the lease. */
	node->stale |= event->cmd != SPIDER_CMD_PATH_NTF &&
		       event->cmd != SPIDER_CMD_FABRIC_NTF;
}

void node_take_events(struct node *node)
{
	int err;

	do {
		err = snl_next_event(&node->snl, node->events, note_event,
				     node);
	} while (!err);
	node->stale |= err != -EAGAIN;
}

/* A device that is new, or gone, may mean that the module was loaded anew. */
static int find_module(struct node *node)
{
	return snl_resolve(&node->snl) ?: snl_rejoin(&node->snl, node->events);
}

static bool all_rescue(const struct snl *snl, const struct snl_fabric *fabric)
{
	for (size_t i = 0; i < fabric->n_members; i++)
		if (fabric->members[i].reach == SNL_REACH_OLD)
			return false;
	return !snl->lacks_rescue;
}

int node_read(struct node *node)
{
	struct snl_state state = {};
	struct snl_link dev = {};
	int err;

	err = snl_link_by_name(&node->snl, node->dev, &dev);
	if (!err && strcmp(dev.kind, SNL_LINK_KIND) != 0)
		return plan_fail(&node->error, NULL, 0,
				 "%s is not a SPIDER device", node->dev);
	if (!err && dev.ifindex != node->ifindex)
		err = find_module(node);
	if (!err)
		err = snl_state_read(&node->snl, dev.ifindex,
				     SNL_PORTS | SNL_NEWS, &state);
	if (err && err != -ENODEV)
		return refused(node, "read the device");

	node->stale = false;
	node->ifindex = dev.ifindex;
	node->down = state.dev.active.present && !dev.up;
	node->rescues = all_rescue(&node->snl, &state.fabric);
	node->held = (struct plan_ids){
		.active = state.dev.active.id,
		.staged = state.dev.staged.id,
		.previous = state.dev.previous.id,
	};
	holds_update(&node->holds, &state);
	snl_state_free(&state);
	return 0;
}

int node_load(struct node *node, const struct plan *plan, bool stage)
{
	const struct plan_node *self;
	struct snl_load load;
	struct share *share;
	int err;

	if (!node->ifindex && find_module(node))
		return refused(node, "load the plan");
	self = plan_need_node(plan, node->name, &node->error);
	share = self ? share_compile(plan, self, &node->error) : NULL;
	if (!share)
		return -1;
	err = snl_load_prepare(&node->snl, node->dev, share, &load);
	/* Staging takes no edge port yet. */
	if (!err && !stage)
		edges_warn_of_load(&node->snl, &load);
	if (!err)
		err = snl_load_run(&node->snl, &load, stage);
	snl_load_free(&load);
	share_free(share);
	node->stale = true;
	return err ? refused(node, "load the plan") : 0;
}

int node_take_step(struct node *node, enum step step,
		   const struct targets *targets)
{
	node->stale = true;
	switch (step) {
	case STEP_CATCH_UP:
		return node_load(node, targets->active.plan, true);
	case STEP_STAGE:
		return node_load(node, targets->next.plan, true);
	case STEP_COMMIT:
		edges_warn_of_commit(&node->snl, node->ifindex, node->dev);
		if (snl_commit(&node->snl, node->ifindex, &targets->active.id))
			return refused(node, "commit the plan");
		return 0;
	case STEP_PRUNE:
		if (snl_prune(&node->snl, node->ifindex))
			return refused(node, "prune the old plan");
		return 0;
	default:
		return 0;
	}
}
