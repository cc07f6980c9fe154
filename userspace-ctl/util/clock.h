/* SPDX-License-Identifier: GPL-2.0 */
/* The clock of the kernel's instants. */
#ifndef SPIDER_UTIL_CLOCK_H
#define SPIDER_UTIL_CLOCK_H

#include <stdint.h>
#include <time.h>

#define NS_PER_US 1000ULL
#define NS_PER_MS 1000000ULL
#define NS_PER_S  1000000000ULL

static inline uint64_t now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

/* The time since an instant that the kernel gave. */
static inline uint64_t ns_since(uint64_t instant)
{
	uint64_t now = now_ns();

	/* A time namespace can put this clock behind the kernel's. */
	return now > instant ? now - instant : 0;
}

#endif /* SPIDER_UTIL_CLOCK_H */
