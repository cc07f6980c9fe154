/* SPDX-License-Identifier: GPL-2.0 */
/* What a file is that could not be read as a plan. */
#ifndef SPIDER_PLAN_FOREIGN_H
#define SPIDER_PLAN_FOREIGN_H

#include "plan/error.h"

/* For another program's topology, replaces @err, which would be beside the
 * point. For what is far from any format, sets its @unlike_a_plan.
 */
void foreign_explain(const char *data, size_t size, const char *source,
		     struct plan_error *err);

#endif /* SPIDER_PLAN_FOREIGN_H */
