// SPDX-License-Identifier: GPL-2.0
/*
 * The remote failover machine of a demand at its reroute node: figure 5 of the
 * SPIDER paper.
 *
 *   NORMAL --bounce--> FAULT_SIGNALED --gap--> DETOUR_ENABLED <--+
 *    ^  |                                       ^   |   |        | data, or
 *    |  +------------- local fault -------------+   |  probe     | idle:
 *   gap                                             |   v        | send a probe
 *    |                                              | NEED_PROBE-+
 *   FAULT_RESOLVED <--------- probe reply ----------+---+
 *
 * A local fault, which the paper leaves to the port alone, enters here too, so
 * that the way back from it also waits for a gap.
 *
 * The packet path reads the state and writes last_data without the caller's
 * lock.
 */

#include <linux/compiler.h>

#include "fsm/remote.h"

static void spider_remote_enter(struct spider_remote_fsm *fsm,
				enum spider_remote_state state,
				ktime_t deadline)
{
	fsm->deadline = deadline;
	WRITE_ONCE(fsm->state, state);
}

static void spider_remote_await_gap(struct spider_remote_fsm *fsm,
				    enum spider_remote_state state, u32 idle,
				    u32 hard, ktime_t now)
{
	WRITE_ONCE(fsm->last_data, now);
	fsm->hard = ktime_add_us(now, hard);
	spider_remote_enter(fsm, state, ktime_add_us(now, min(idle, hard)));
}

/* If the flow has not paused yet, this moves the deadline instead. */
static bool spider_remote_gap_found(struct spider_remote_fsm *fsm, u32 idle,
				    ktime_t now)
{
	ktime_t gap = ktime_add_us(READ_ONCE(fsm->last_data), idle);

	fsm->deadline = min(gap, fsm->hard);
	return now >= fsm->deadline;
}

static void spider_remote_detour(struct spider_remote_fsm *fsm,
				 const struct spider_remote_timers *timers,
				 ktime_t now)
{
	spider_remote_enter(fsm, SPIDER_REMOTE_DETOUR_ENABLED,
			    ktime_add_us(now, timers->probe));
}

static unsigned int
spider_remote_timeout(struct spider_remote_fsm *fsm,
		      const struct spider_remote_timers *timers, ktime_t now)
{
	u32 idle = min_t(u32, timers->probe, SPIDER_REMOTE_IDLE_US);

	switch (fsm->state) {
	case SPIDER_REMOTE_NORMAL:
		break;
	case SPIDER_REMOTE_FAULT_SIGNALED:
		if (spider_remote_gap_found(fsm, timers->detour_idle, now))
			spider_remote_detour(fsm, timers, now);
		break;
	case SPIDER_REMOTE_DETOUR_ENABLED:
		spider_remote_enter(fsm, SPIDER_REMOTE_NEED_PROBE,
				    ktime_add_us(now, idle));
		break;
	case SPIDER_REMOTE_NEED_PROBE:
		spider_remote_detour(fsm, timers, now);
		return SPIDER_REMOTE_DO_PROBE;
	case SPIDER_REMOTE_FAULT_RESOLVED:
		if (spider_remote_gap_found(fsm, timers->return_idle, now))
			spider_remote_enter(fsm, SPIDER_REMOTE_NORMAL,
					    KTIME_MAX);
		break;
	}
	return 0;
}

/* Returns the SPIDER_REMOTE_DO_* that the caller must carry out. */
unsigned int spider_remote_step(struct spider_remote_fsm *fsm,
				const struct spider_remote_timers *timers,
				enum spider_remote_event event, ktime_t now)
{
	switch (event) {
	case SPIDER_REMOTE_EV_BOUNCE:
		if (fsm->state == SPIDER_REMOTE_NORMAL)
			spider_remote_await_gap(fsm,
						SPIDER_REMOTE_FAULT_SIGNALED,
						timers->detour_idle,
						timers->detour_hard, now);
		break;
	case SPIDER_REMOTE_EV_LOCAL_FAULT:
		/* With no bounce path there is nothing to wait for. */
		if (fsm->state == SPIDER_REMOTE_NORMAL)
			spider_remote_detour(fsm, timers, now);
		break;
	case SPIDER_REMOTE_EV_DATA:
		WRITE_ONCE(fsm->last_data, now);
		if (fsm->state != SPIDER_REMOTE_NEED_PROBE)
			break;
		spider_remote_detour(fsm, timers, now);
		return SPIDER_REMOTE_DO_PROBE;
	case SPIDER_REMOTE_EV_PROBE_REPLY:
		if (fsm->state == SPIDER_REMOTE_DETOUR_ENABLED ||
		    fsm->state == SPIDER_REMOTE_NEED_PROBE)
			spider_remote_await_gap(fsm,
						SPIDER_REMOTE_FAULT_RESOLVED,
						timers->return_idle,
						timers->return_hard, now);
		break;
	case SPIDER_REMOTE_EV_TIMEOUT:
		return spider_remote_timeout(fsm, timers, now);
	}
	return 0;
}
