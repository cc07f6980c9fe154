/* SPDX-License-Identifier: GPL-2.0 */
/* The traffic on every port, with all well and after each single failure. */
#ifndef SPIDER_PLAN_LOAD_H
#define SPIDER_PLAN_LOAD_H

#include "plan/audit.h"

struct load *load_new(const struct plan *plan);
void load_free(struct load *load);

/* Returns -1 for want of memory. */
int load_add(struct load *load, const struct plan_primary *primary,
	     double rate);

void load_find_worst(const struct load *load, struct audit_load *normal,
		     struct audit_load *failure);

#endif /* SPIDER_PLAN_LOAD_H */
