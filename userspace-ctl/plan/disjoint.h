/* SPDX-License-Identifier: GPL-2.0 */
/*
 * End-to-end protection. Two paths count as disjoint here if they share only
 * the nodes and links that every path between their ends must cross.
 */
#ifndef SPIDER_PLAN_DISJOINT_H
#define SPIDER_PLAN_DISJOINT_H

#include "plan/tree.h"

/* Working memory, which lives in @arena. */
struct disjoint *disjoint_new(const struct plan *plan, struct arena *arena);

/* Paths have room for SPIDER_MAX_HOPS. Both return -1 for want of memory. */

/* The shortest path that is disjoint from @primary; empty if there is none. */
int disjoint_backup(struct disjoint *d, struct tree *tree,
		    const struct plan_path *primary, struct plan_path *backup);

/* A shortest path without such a backup is a trap, which cuts across every pair
 * of disjoint paths. Replaces @primary by the shorter of the cheapest pair.
 */
int disjoint_escape_trap(struct disjoint *d, struct tree *tree,
			 struct plan_path *primary);

#endif /* SPIDER_PLAN_DISJOINT_H */
