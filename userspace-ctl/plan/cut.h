/* SPDX-License-Identifier: GPL-2.0 */
/* The fewest failures that part two endpoints. Rescue survives any fewer. */
#ifndef SPIDER_PLAN_CUT_H
#define SPIDER_PLAN_CUT_H

#include "plan/plan.h"

enum cut_kind {
	CUT_LINKS,
	CUT_NODES, /* other than the two that they part */
	CUT_KINDS
};

struct cut {
	const struct plan_node *from, *to; /* NULL if nothing parts any two */
	struct plan_element *elements;	   /* the caller frees the array */
	size_t count;			   /* 0 if they are apart already */
};

/* What the plan excludes counts as gone. */
int cut_find(const struct plan *plan, enum cut_kind kind, struct cut *cut,
	     struct plan_error *err);

#endif /* SPIDER_PLAN_CUT_H */
