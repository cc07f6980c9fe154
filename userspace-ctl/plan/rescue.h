/* SPDX-License-Identifier: GPL-2.0 */
/* What kmod/news/table.c computes once all news has come. */
#ifndef SPIDER_PLAN_RESCUE_H
#define SPIDER_PLAN_RESCUE_H

#include "plan/walk.h"

/* The port by which @at rescues the frame of @query, or NULL if it has none. */
const struct plan_port *rescue_port(const struct fabric *fabric,
				    const struct walk_query *query,
				    const struct plan_node *at);

#endif /* SPIDER_PLAN_RESCUE_H */
