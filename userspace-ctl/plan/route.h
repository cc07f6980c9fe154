/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Completing a plan. A large fabric has millions of backups, so they are never
 * all in memory: a planner hands out one demand's route at a time.
 */
#ifndef SPIDER_PLAN_ROUTE_H
#define SPIDER_PLAN_ROUTE_H

#include "plan/plan.h"

/* A demand with all its paths. It lasts until the planner makes the next. */
struct plan_route {
	const struct plan_demand *demand;
	bool listed; /* in the plan, rather than implicit */
	/* With the plan's settings and the defaults filled in, timers apart. */
	struct plan_policy policy;
	struct plan_primary primaries[SPIDER_MAX_CHOICES];
	size_t n_primaries; /* 0 if the egress is out of reach */
};

/* The plan must outlive its planner, and not change meanwhile. */
struct planner *planner_new(const struct plan *plan, struct plan_error *err);
void planner_free(struct planner *planner);

enum planner_order {
	PLANNER_BY_EGRESS,  /* then ingress, then class; needs least memory */
	PLANNER_BY_INGRESS, /* then egress, then class */
};

typedef int planner_visit_t(const struct plan_route *route, void *arg,
			    struct plan_error *err);

/* Visits every demand, and stops when a visit fails. */
int planner_each(struct planner *planner, enum planner_order order,
		 planner_visit_t *visit, void *arg, struct plan_error *err);

/* Visits the demands from one node to another. */
int planner_each_between(struct planner *planner, const struct plan_node *from,
			 const struct plan_node *to, planner_visit_t *visit,
			 void *arg, struct plan_error *err);

/* A port's timers, after defaults and the demands that cross its link. */
const struct plan_timers *planner_timers(const struct planner *planner,
					 const struct plan_port *port);

/* How long a silent failure of the port's link can go unnoticed. */
uint64_t planner_detection(const struct planner *planner,
			   const struct plan_port *port);

/* The whole path of a backup. @hops needs room for SPIDER_MAX_HOPS. */
struct plan_path plan_backup_path(const struct plan_primary *primary,
				  const struct plan_backup *backup,
				  const struct plan_port **hops);

/* The delay of a path from its node @from to its node @to. */
uint64_t plan_path_delay(const struct plan_path *path, uint32_t from,
			 uint32_t to);

#endif /* SPIDER_PLAN_ROUTE_H */
