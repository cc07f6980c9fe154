/* SPDX-License-Identifier: GPL-2.0 */
/* What a plan protects, and what that costs. */
#ifndef SPIDER_PLAN_AUDIT_H
#define SPIDER_PLAN_AUDIT_H

#include "plan/lossless.h"
#include "plan/warning.h"

/* Why the failure of a node or link leaves traffic to rescue, or stops it. */
enum audit_reason {
	AUDIT_NO_PATH,	 /* there is no way round */
	AUDIT_TOO_LONG,	 /* the way round exceeds SPIDER_MAX_HOPS */
	AUDIT_NO_BACKUP, /* "backup: none" */
	AUDIT_CROSSED,	 /* a given backup passes through the node */
	AUDIT_REASONS
};

/* A demand, and a hop of one of its primaries. @from is NULL for none. */
struct audit_place {
	const struct plan_node *from;
	const struct plan_node *to;
	uint32_t class;
	const struct plan_port *hop;
};

struct audit_exposure {
	uint64_t paths[AUDIT_REASONS]; /* primaries without a backup */
	struct audit_place example[AUDIT_REASONS];
};

struct audit_link {
	struct audit_exposure exposure;
	uint64_t lossless_bare; /* lossless primaries without a backup here */
	struct audit_place lossless_example;
};

/* For the lossless primaries that have a backup. */
struct audit_buffer {
	struct lossless_buffer buffer;
	bool used;
	bool unrated; /* a demand has no rate */
	double rate;  /* of the others */
};

struct audit_node {
	struct audit_exposure exposure; /* but of its own demands */
	uint64_t entries; /* as in its share: paths, faults and demands */
	uint64_t faults;
	uint64_t demands;
	struct audit_buffer reorder;
};

struct audit_port {
	uint64_t detection;
	bool slow; /* the round trip outlasts all its timeouts */
	struct audit_buffer replay;
};

/* The busiest direction of a link: by its share of the capacity, or by its rate
 * if no link in use has a capacity. Lost and rescued traffic does not count.
 */
struct audit_load {
	const struct plan_port *port; /* NULL if no demand has a rate */
	double rate;
	struct plan_element failed;
};

struct audit {
	uint64_t demands; /* but those of excluded nodes */
	uint64_t unreachable;
	struct audit_place first_unreachable;

	uint64_t hops; /* of all primaries */
	uint64_t node_protected;
	uint64_t link_protected; /* and no more */
	uint64_t unprotected;

	uint32_t longest_bounce; /* in links */
	struct audit_place bounce_place;
	/* The cost of a backup over that of its primary. */
	double mean_stretch;
	double max_stretch;
	struct audit_place stretch_place;

	struct audit_load normal_load;
	struct audit_load failure_load; /* the worst of any single failure */

	struct audit_node *nodes; /* each of these three by index */
	struct audit_link *links;
	struct audit_port *ports;

	struct warnings warnings;
};

struct audit *audit_plan(const struct plan *plan, struct plan_error *err);
void audit_free(struct audit *audit);

/* The size of the hosts' largest untagged frame. */
uint32_t audit_full_frame(const struct plan *plan);

#endif /* SPIDER_PLAN_AUDIT_H */
