// SPDX-License-Identifier: GPL-2.0
#include "plan/planner.h"
#include "plan/timers.h"

#define MS 1000

/* Link delays leave out queues and processing, and may not be given at all. */
#define FLOWLET_MARGIN MS
#define HARD_PER_IDLE  10

#define REORDER_MARGIN (5ULL * MS)
#define MIN_REORDER    (10ULL * MS)

static const struct plan_timers defaults = {
	.value = {
		[PLAN_FLOOR] = MS,
		[PLAN_PROBE] = 100 * MS,
		[PLAN_LOSS_MODE] = SPIDER_LOSS_COUNTERS,
		[PLAN_LOSS_THRESHOLD] = 25,
		[PLAN_LOSS_COUNT] = 2,
		[PLAN_LOSS_INTERVAL] = 10 * MS,
	},
};

static const struct {
	uint32_t heartbeat, timeout, misses;
} presets[] = {
	[PLAN_PRESET_DEFAULT] = { 10 * MS, 10 * MS, 3 },
	[PLAN_PRESET_PAPER] = { 2 * MS, MS, 1 },
	[PLAN_PRESET_FAST] = { 200, 100, 3 },
};

static void set_preset(struct plan_timers *timers, enum plan_preset preset)
{
	timers->value[PLAN_HEARTBEAT] = presets[preset].heartbeat;
	timers->value[PLAN_TIMEOUT] = presets[preset].timeout;
	timers->value[PLAN_MISSES] = presets[preset].misses;
}

static void overlay(struct plan_timers *timers, const struct plan_timers *over)
{
	if (plan_timer_given(over, PLAN_PRESET))
		set_preset(timers, over->value[PLAN_PRESET]);
	for (int i = 0; i < PLAN_TIMERS; i++)
		if (plan_timer_given(over, i))
			plan_timer_set(timers, i, over->value[i]);
}

void timers_of_port(const struct plan *plan, const struct plan_port *port,
		    struct plan_timers *timers)
{
	*timers = defaults;
	set_preset(timers, PLAN_PRESET_DEFAULT);
	overlay(timers, &plan->policy.timers);
	overlay(timers, &port->link->timers);
	overlay(timers, &port->timers);
}

uint64_t timers_detection(const struct plan_timers *timers,
			  const struct plan_link *link)
{
	uint64_t timeout = timers->value[PLAN_TIMEOUT];

	if (timeout == PLAN_AUTO)
		timeout = 2ULL * link->delay + timers->value[PLAN_FLOOR];
	return timers->value[PLAN_HEARTBEAT] +
	       timers->value[PLAN_MISSES] * timeout;
}

bool timers_concern_ports(const struct plan_timers *demand)
{
	for (int i = PLAN_PRESET; i <= PLAN_MISSES; i++)
		if (plan_timer_given(demand, i))
			return true;
	return plan_timer_given(demand, PLAN_RESTORE);
}

void timers_asked(const struct plan *plan, const struct plan_port *port,
		  const struct plan_timers *demand, struct plan_timers *timers)
{
	timers_of_port(plan, port, timers);
	overlay(timers, demand);
}

void timers_tighten(const struct plan *plan, const struct plan_port *port,
		    const struct plan_timers *demand,
		    struct plan_timers *timers)
{
	struct plan_timers asked;

	timers_asked(plan, port, demand, &asked);
	if (timers_detection(&asked, port->link) <
	    timers_detection(timers, port->link))
		for (int i = PLAN_HEARTBEAT; i <= PLAN_MISSES; i++)
			timers->value[i] = asked.value[i];
	if (asked.value[PLAN_RESTORE] > timers->value[PLAN_RESTORE])
		timers->value[PLAN_RESTORE] = asked.value[PLAN_RESTORE];
}

/* Sets @value to the first of the two that is given, if any. */
static bool pick(const struct plan_timers *first,
		 const struct plan_timers *second, enum plan_timer timer,
		 uint32_t *value)
{
	const struct plan_timers *timers = plan_timer_given(first, timer) ?
						   first :
						   second;

	if (!plan_timer_given(timers, timer))
		return false;
	*value = timers->value[timer];
	return true;
}

/* @timer is the idle timeout; the hard one follows it. */
static void set_flowlet(const struct plan_timers *demand,
			const struct plan_timers *port, enum plan_timer timer,
			uint64_t delay, uint32_t *idle, uint32_t *hard)
{
	if (!pick(demand, port, timer, idle))
		*idle = min_u64(delay + FLOWLET_MARGIN, SPIDER_MAX_DURATION);
	if (!pick(demand, port, timer + 1, hard))
		*hard = min_u64((uint64_t)HARD_PER_IDLE * *idle,
				SPIDER_MAX_DURATION);
	*idle = min_u64(*idle, *hard);
}

/* As in table 1 of the SPIDER paper, a gap must outlast the frames that could
 * be overtaken: those on the bounce path when taking the detour, and those on
 * the slower detour when going back.
 */
void timers_of_fault(const struct planner *planner,
		     const struct plan_route *route,
		     const struct plan_primary *primary, uint32_t hop,
		     struct share_fault *fault)
{
	const struct plan_timers *demand = &route->demand->policy.timers;
	const struct plan_backup *backup = &primary->backups[hop];
	const struct plan_path *path = &primary->path;
	uint64_t bounce, direct, detour;
	const struct plan_timers *port;

	port = planner_timers(planner, path->hops[hop]);
	bounce = 2 * plan_path_delay(path, backup->reroute, hop);
	direct = plan_path_delay(path, backup->reroute, backup->merge);
	detour = plan_path_delay(&backup->detour, 0, backup->detour.len);

	set_flowlet(demand, port, PLAN_DETOUR_IDLE, bounce, &fault->detour_idle,
		    &fault->detour_hard);
	set_flowlet(demand, port, PLAN_RETURN_IDLE,
		    detour - min_u64(direct, detour), &fault->return_idle,
		    &fault->return_hard);
}

uint32_t timers_probe(const struct plan *plan, const struct plan_route *route)
{
	uint32_t probe = defaults.value[PLAN_PROBE];

	pick(&route->demand->policy.timers, &plan->policy.timers, PLAN_PROBE,
	     &probe);
	return probe;
}

uint64_t timers_link_detection(const struct planner *planner,
			       const struct plan_port *port)
{
	return max_u64(planner_detection(planner, port),
		       planner_detection(planner, port->peer));
}

/* How late a frame can be that takes the backup after the failure of @hop. One
 * that is replayed may have had to wait for the neighbour to notice.
 */
static uint64_t hop_lateness(const struct planner *planner,
			     const struct plan_primary *primary, uint32_t hop,
			     bool replayed)
{
	const struct plan_backup *backup = &primary->backups[hop];
	const struct plan_port *port = primary->path.hops[hop];
	uint64_t detection = replayed ? timers_link_detection(planner, port) :
					planner_detection(planner, port);

	return detection + 2ULL * port->link->delay +
	       2 * plan_path_delay(&primary->path, backup->reroute, hop) +
	       plan_path_delay(&backup->detour, 0, backup->detour.len);
}

uint64_t timers_lateness(const struct planner *planner,
			 const struct plan_route *route)
{
	bool lossless = route->policy.protection == PLAN_LOSSLESS;
	uint64_t latest = 0;

	for (size_t i = 0; i < route->n_primaries; i++) {
		const struct plan_primary *primary = &route->primaries[i];

		for (uint32_t hop = 0; hop < primary->path.len; hop++)
			if (primary->backups[hop].detour.len)
				latest = max_u64(latest,
						 hop_lateness(planner, primary,
							      hop, lossless));
	}
	return latest;
}

uint32_t timers_reorder(const struct planner *planner,
			const struct plan_route *route, uint64_t lateness)
{
	uint64_t slowest = 0, quickest = UINT64_MAX;
	uint32_t given;

	if (pick(&route->demand->policy.timers, &planner->plan->policy.timers,
		 PLAN_REORDER, &given))
		return given;
	for (size_t i = 0; i < route->n_primaries; i++) {
		const struct plan_path *path = &route->primaries[i].path;
		uint64_t delay = plan_path_delay(path, 0, path->len);

		slowest = max_u64(slowest, delay);
		quickest = min_u64(quickest, delay);
	}
	lateness += slowest - quickest + REORDER_MARGIN;
	return min_u64(max_u64(lateness, MIN_REORDER), PLAN_MAX_REORDER);
}
