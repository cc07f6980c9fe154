/* SPDX-License-Identifier: GPL-2.0 */
/* spiderd's side of the kernel. What returns -1 leaves the reason in @error. */
#ifndef SPIDER_FLEET_NODE_H
#define SPIDER_FLEET_NODE_H

#include "fleet/hold.h"
#include "fleet/rollout.h"

struct node {
	const char *name;
	const char *dev;
	struct snl snl;
	struct nl_sock *events;
	struct plan_error error;

	/* As of the last node_read(). */
	bool stale;
	uint32_t ifindex; /* 0 if there is no device */
	bool down;	  /* it exists, and somebody has set it down */
	bool rescues;	  /* it can, and so can all that it hears of */
	struct plan_ids held;
	struct holds holds;
};

/* Explains its own failure, and returns an exit status. Close it even then. */
int node_open(struct node *node);
void node_close(struct node *node);

/* Sets @stale if the kernel has told of a change. */
void node_take_events(struct node *node);
int node_read(struct node *node);

int node_load(struct node *node, const struct plan *plan, bool stage);
int node_take_step(struct node *node, enum step step,
		   const struct targets *targets);

#endif /* SPIDER_FLEET_NODE_H */
