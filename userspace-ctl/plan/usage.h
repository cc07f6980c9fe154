/* SPDX-License-Identifier: GPL-2.0 */
/* Which of a plan's settings its ports and routes come to use. */
#ifndef SPIDER_PLAN_USAGE_H
#define SPIDER_PLAN_USAGE_H

#include "plan/route.h"
#include "plan/warning.h"

/* NULL for want of memory. Release it with free(). */
struct usage *usage_new(const struct plan *plan, struct warnings *warnings);

/* Takes each route that has a path, and warns of its demand's settings. */
void usage_add(struct usage *usage, const struct plan_route *route);

/* Then warns of those of the top level, the links and their ends. */
void usage_finish(struct usage *usage);

#endif /* SPIDER_PLAN_USAGE_H */
