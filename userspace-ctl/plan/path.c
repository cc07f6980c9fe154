// SPDX-License-Identifier: GPL-2.0
/* Paths, and how a backup relates to its primary. */
#include <string.h>

#include "plan/model.h"
#include "plan/route.h"

bool plan_path_equal(const struct plan_path *a, const struct plan_path *b)
{
	return a->len == b->len &&
	       !memcmp(a->hops, b->hops, a->len * sizeof(void *));
}

uint64_t plan_path_delay(const struct plan_path *path, uint32_t from,
			 uint32_t to)
{
	uint64_t delay = 0;

	for (uint32_t i = from; i < to; i++)
		delay += path->hops[i]->link->delay;
	return delay;
}

struct plan_backup plan_backup_from(const struct plan_path *primary,
				    const struct plan_path *whole)
{
	uint32_t start = 0, merge = primary->len, end = whole->len;

	while (start < merge && start < end &&
	       primary->hops[start] == whole->hops[start])
		start++;
	while (start < merge && start < end &&
	       primary->hops[merge - 1] == whole->hops[end - 1]) {
		merge--;
		end--;
	}
	return (struct plan_backup){
		.detour = { whole->hops + start, end - start },
		.reroute = start,
		.merge = merge,
	};
}

enum plan_cover plan_backup_cover(const struct plan_path *primary, uint32_t hop,
				  const struct plan_backup *backup)
{
	const struct plan_node *next = primary->hops[hop]->neighbour;

	for (uint32_t i = 0; i < backup->detour.len; i++)
		if (backup->detour.hops[i]->neighbour == next)
			return PLAN_COVER_LINK;
	return PLAN_COVER_NODE;
}

struct plan_path plan_backup_path(const struct plan_primary *primary,
				  const struct plan_backup *backup,
				  const struct plan_port **hops)
{
	struct plan_path whole = { .hops = hops };

	for (uint32_t i = 0; i < backup->reroute; i++)
		hops[whole.len++] = primary->path.hops[i];
	for (uint32_t i = 0; i < backup->detour.len; i++)
		hops[whole.len++] = backup->detour.hops[i];
	for (uint32_t i = backup->merge; i < primary->path.len; i++)
		hops[whole.len++] = primary->path.hops[i];
	return whole;
}
