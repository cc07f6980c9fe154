/* SPDX-License-Identifier: GPL-2.0 */
/* Sets of nodes that links join, in an array by node. An island is known by the
 * first of its nodes.
 */
#ifndef SPIDER_UTIL_ISLANDS_H
#define SPIDER_UTIL_ISLANDS_H

#include "util/base.h"

static inline void islands_init(uint32_t *islands, size_t count)
{
	for (uint32_t i = 0; i < count; i++)
		islands[i] = i;
}

static inline uint32_t island_of(uint32_t *islands, uint32_t node)
{
	while (islands[node] != node) {
		islands[node] = islands[islands[node]];
		node = islands[node];
	}
	return node;
}

/* Returns false if the two were joined already. */
static inline bool islands_join(uint32_t *islands, uint32_t a, uint32_t b)
{
	a = island_of(islands, a);
	b = island_of(islands, b);
	islands[max_u64(a, b)] = min_u64(a, b);
	return a != b;
}

#endif /* SPIDER_UTIL_ISLANDS_H */
