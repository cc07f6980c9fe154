/* SPDX-License-Identifier: GPL-2.0 */
/* spiderd's loop, which joins etcd to the kernel. Times are nanoseconds. */
#ifndef SPIDER_FLEET_AGENT_H
#define SPIDER_FLEET_AGENT_H

#include "fleet/node.h"
#include "fleet/session.h"

struct agent {
	struct session session;
	struct node node;
	struct targets targets;
	bool named_by_host; /* so the plan decides which name the node has */
	const char *state_dir;
	uint64_t saved_id;
	struct plan_error save_error; /* holds up no change */

	uint64_t now;
	uint64_t wake; /* the earliest time that this turn found to wait for */
	uint64_t connect_at;
	uint64_t renew_at;
	uint64_t retry_at; /* of a step that failed */
	uint64_t save_at;
	uint64_t committed_at;
	uint64_t revision; /* of the rollout, and when that was first seen */
	uint64_t revised_at;
	/* Since when these have been so, or 0. */
	uint64_t settled_at;
	uint64_t advanceable_at;

	char problem[1024]; /* for the report; empty if there is none */
	char logged[1024];  /* the last trouble, so as not to repeat it */
	char *outage;	    /* likewise etcd's, for as long as it lasts */
	bool following;	    /* it has said which member it follows */
};

/* Loads the saved plan, unless the device has a plan already. */
void agent_boot(struct agent *agent);

/* Returns when @stop_fd can be read. */
void agent_run(struct agent *agent, int stop_fd);

#endif /* SPIDER_FLEET_AGENT_H */
