/* SPDX-License-Identifier: GPL-2.0 */
/* Building a plan, and freeing it. */
#ifndef _SPIDER_CONTROL_DRAFT_H
#define _SPIDER_CONTROL_DRAFT_H

#include "core/demand.h"

struct spider_plan *spider_plan_alloc(struct spider_dev *sp);
void spider_plan_free(struct spider_plan *plan);
struct spider_plan_port *spider_plan_port(struct spider_plan *plan,
					  const char *name);
int spider_plan_add_name(struct spider_plan *plan, u16 node, const char *name);
int spider_plan_add_port(struct spider_plan *plan, const char *name,
			 const struct spider_plan_port *want);
int spider_plan_add_path(struct spider_plan *plan,
			 const struct spider_path *want);
int spider_plan_seal(struct spider_plan *plan, struct netlink_ext_ack *extack);

/* draft_demands.c */
struct spider_demand *spider_demand_add(struct spider_plan *plan, u64 label,
					unsigned int n_choices);
int spider_demands_seal(struct spider_plan *plan,
			struct netlink_ext_ack *extack);
void spider_demands_free(struct spider_plan *plan);

#endif /* _SPIDER_CONTROL_DRAFT_H */
