/* SPDX-License-Identifier: GPL-2.0 */
/* Filling in a struct plan_error. */
#ifndef SPIDER_PLAN_ERROR_H
#define SPIDER_PLAN_ERROR_H

#include <stdarg.h>

#include "plan/plan.h"
#include "util/base.h"

__printf(4, 5) void plan_report(struct plan_error *err, const char *source,
				unsigned int line, const char *fmt, ...);

__printf(4, 0) void plan_vreport(struct plan_error *err, const char *source,
				 unsigned int line, const char *fmt,
				 va_list args);

/* A macro, so that static analysis sees the result. */
#define plan_fail(...) (plan_report(__VA_ARGS__), -1)

static inline int plan_no_memory(struct plan_error *err)
{
	return plan_fail(err, NULL, 0, "out of memory");
}

#endif /* SPIDER_PLAN_ERROR_H */
