// SPDX-License-Identifier: GPL-2.0
#include "plan/suit.h"

#define DEFAULT_TIMEOUT 10000

/* Once a round trip would use up half the default timeout, every port waits for
 * its measured round trip, and keeps the whole of that timeout as its margin.
 */
uint64_t plan_suit_timers(struct plan *plan)
{
	uint64_t round_trip = 0;

	for (size_t i = 0; i < plan->n_links; i++)
		if (round_trip < 2ULL * plan->links[i]->delay)
			round_trip = 2ULL * plan->links[i]->delay;
	if (round_trip <= DEFAULT_TIMEOUT / 2)
		return 0;
	plan_timer_set(&plan->policy.timers, PLAN_TIMEOUT, PLAN_AUTO);
	plan_timer_set(&plan->policy.timers, PLAN_FLOOR, DEFAULT_TIMEOUT);
	return round_trip;
}
