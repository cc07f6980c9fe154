/* SPDX-License-Identifier: GPL-2.0 */
/* What the kernel has, and the C library lacks. */
#ifndef SPIDER_UTIL_BASE_H
#define SPIDER_UTIL_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ARRAY_SIZE(a)  (sizeof(a) / sizeof(*(a)))
#define __printf(f, a) __attribute__((__format__(__printf__, f, a)))

static inline uint64_t min_u64(uint64_t a, uint64_t b)
{
	return a < b ? a : b;
}

static inline uint64_t max_u64(uint64_t a, uint64_t b)
{
	return a > b ? a : b;
}

static inline int compare_u64(uint64_t a, uint64_t b)
{
	return (a > b) - (a < b);
}

#endif /* SPIDER_UTIL_BASE_H */
