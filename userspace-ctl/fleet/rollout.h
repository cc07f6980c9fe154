/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The rules of a rollout, as functions of what etcd holds. There is no leader:
 * any node may write the step that they call for, by compare-and-swap.
 *
 * No frame is lost as long as every live node forwards each version that any
 * ingress uses. So "next" becomes "active" only when they all run the active
 * version and have staged the next. Until then nobody sends by it, and it may
 * be replaced freely. Where all nodes rescue, one that is cut off from etcd
 * forwards any version as it is.
 */
#ifndef SPIDER_FLEET_ROLLOUT_H
#define SPIDER_FLEET_ROLLOUT_H

#include "fleet/survey.h"
#include "fleet/target.h"

struct situation {
	const struct rollout *rollout;
	const struct targets *targets;
	const struct survey *survey; /* of the newest target */
	/* Nodes that died together vouch for each other until their leases end,
	 * so the smaller islands are waited for only while this is set.
	 */
	bool patient;
};

/* Whether a change has to wait for the node or link. */
bool rollout_awaits_node(const struct situation *now,
			 const struct plan_node *node);
bool rollout_awaits_link(const struct situation *now,
			 const struct plan_link *link);

/* Whether there is no next version, and every live node runs the active. */
bool rollout_settled(const struct situation *now);

/* These fill @after, which starts zeroed, or return false to change nothing. */
bool rollout_advance(const struct situation *now, struct rollout *after);
bool rollout_propose(const struct rollout *rollout,
		     const struct version *version, struct rollout *after);

/* The ids of plans, or 0 for none. */
struct plan_ids {
	uint64_t active;
	uint64_t staged;
	uint64_t previous;
};

enum step {
	STEP_NONE,
	STEP_CATCH_UP, /* stage the active version, having missed its turn */
	STEP_COMMIT,
	STEP_STAGE,
	STEP_PRUNE,
};

/* What a node that holds @held does about the versions that it is part of. */
enum step rollout_step(const struct plan_ids *held, uint64_t active,
		       uint64_t next, bool settled);

/* Adds "running" and "staged" to the report of the node @name. */
void rollout_report(struct json_object *report, const struct targets *targets,
		    const char *name, const struct plan_ids *held);

/* The target's id, or 0 if the node is no part of it. */
uint64_t rollout_id_for(const struct target *target, const char *name);

#endif /* SPIDER_FLEET_ROLLOUT_H */
