/* SPDX-License-Identifier: GPL-2.0 */
/* The inside of a planner. */
#ifndef SPIDER_PLAN_PLANNER_H
#define SPIDER_PLAN_PLANNER_H

#include "plan/label.h"
#include "plan/route.h"
#include "plan/tree.h"
#include "util/arena.h"

/* Room for one primary of the current route. */
struct route_space {
	const struct plan_port *hops[SPIDER_MAX_HOPS];
	const struct plan_port *disjoint_hops[SPIDER_MAX_HOPS];
	struct plan_path disjoint;	  /* empty until it is found */
	const struct plan_port **detours; /* room for the longest at each hop */
	struct plan_backup backups[SPIDER_MAX_HOPS];
};

struct planner {
	const struct plan *plan;
	struct arena arena;
	struct plan_timers *timers; /* by port index */

	struct tree **trees; /* by their egress's index; NULL if not kept */
	struct tree *current;
	size_t kept; /* bytes in the others */
	struct tree_scratch scratch;
	struct disjoint *disjoint;

	struct plan_route route;
	struct plan_demand implicit;
	struct route_space spaces[SPIDER_MAX_CHOICES];
	uint16_t *place; /* by node index: 1 + that on the primary, or 0 */
	struct label_set generations;
	bool unlabelled; /* its user needs no generations */
};

/* These fill in planner->route: first its policy and primaries, and then their
 * backups and generations. @tree is that of the demand's egress.
 */
int route_primaries(struct planner *planner, struct tree *tree,
		    const struct plan_demand *demand, struct plan_error *err);
int route_backups(struct planner *planner, struct tree *tree,
		  struct plan_error *err);

/* Whether no link or node after its first is excluded. */
bool route_path_usable(const struct plan_path *path);

#endif /* SPIDER_PLAN_PLANNER_H */
