/* SPDX-License-Identifier: GPL-2.0 */
/* Quantities as people write them. */
#ifndef SPIDER_PLAN_UNITS_H
#define SPIDER_PLAN_UNITS_H

#include <stdint.h>

enum plan_unit {
	PLAN_NUMBER,   /* whole */
	PLAN_DURATION, /* microseconds */
	PLAN_RATE,     /* bits per second */
	PLAN_SIZE,     /* bytes */
	PLAN_PERCENT,  /* whole */
};

struct plan_quantity {
	char text[48];
};

/* Returns NULL, or what is wrong with @text, as in "needs a unit". */
const char *plan_parse_quantity(enum plan_unit unit, const char *text,
				uint64_t *value);

/* Exact, and read back by plan_parse_quantity(): "1.5ms", "10Gbit", "4MiB". */
struct plan_quantity plan_format_quantity(enum plan_unit unit, uint64_t value);

#endif /* SPIDER_PLAN_UNITS_H */
