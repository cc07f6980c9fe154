// SPDX-License-Identifier: GPL-2.0
/*
 * The local failover machine of a port: figure 6 of the SPIDER paper.
 *
 *   WAIT --heartbeat--> NEED_HEARTBEAT --data, or idle--> HEARTBEAT_REQUESTED
 *    ^ ^                      |                             |        |
 *    | +------- heard --------+-----------------------------+   misses x
 *    |                                                           timeout
 *    |                         +--------- probe --------+            |
 *    |                         |                        v            |
 *    +---- answered ---- PROBE_SENT <--data, or timeout-- NEED_PROBE <+
 *
 * It departs from the figure in three ways. Timers stand in for data on an idle
 * port. Any frame keeps a port up but only an answer brings it back, since
 * hearing the neighbour does not prove that it hears us. And a timeout that is
 * itself late proves nothing.
 */

#include "fsm/local.h"

static void spider_local_enter(struct spider_local_fsm *fsm,
			       enum spider_local_state state, ktime_t deadline)
{
	fsm->state = state;
	fsm->deadline = deadline;
}

/* Unlike the paper's, a new port is down until the right neighbour answers. */
void spider_local_init(struct spider_local_fsm *fsm, ktime_t now)
{
	*fsm = (struct spider_local_fsm){ .deaf = true };
	spider_local_enter(fsm, SPIDER_LOCAL_NEED_PROBE, now);
}

static unsigned int spider_local_wait(struct spider_local_fsm *fsm,
				      const struct spider_local_timers *timers,
				      ktime_t now)
{
	fsm->missed = 0;
	fsm->stalls = 0;
	fsm->deaf = false;
	fsm->heard = false;
	spider_local_enter(fsm, SPIDER_LOCAL_WAIT, now + timers->heartbeat);
	return 0;
}

static unsigned int spider_local_ask(struct spider_local_fsm *fsm,
				     ktime_t deadline)
{
	spider_local_enter(fsm, SPIDER_LOCAL_HEARTBEAT_REQUESTED, deadline);
	return SPIDER_LOCAL_DO_ASK;
}

/* Where there will be further tries, a short wait for data comes out of the
 * first, so that it does not add to the detection time.
 */
static unsigned int
spider_local_ask_first(struct spider_local_fsm *fsm,
		       const struct spider_local_timers *timers, ktime_t now)
{
	ktime_t on_time = fsm->needed + timers->timeout;

	if (timers->misses > 1 && now < on_time)
		return spider_local_ask(fsm, on_time);
	return spider_local_ask(fsm, now + timers->timeout);
}

static unsigned int spider_local_probe(struct spider_local_fsm *fsm,
				       const struct spider_local_timers *timers,
				       ktime_t now)
{
	spider_local_enter(fsm, SPIDER_LOCAL_PROBE_SENT, now + timers->probe);
	return SPIDER_LOCAL_DO_ASK;
}

static unsigned int
spider_local_need_probe(struct spider_local_fsm *fsm,
			const struct spider_local_timers *timers, ktime_t now)
{
	spider_local_enter(fsm, SPIDER_LOCAL_NEED_PROBE,
			   now + min(timers->timeout, timers->probe));
	return 0;
}

static unsigned int spider_local_miss(struct spider_local_fsm *fsm,
				      const struct spider_local_timers *timers,
				      ktime_t now)
{
	/* The answer may be waiting for the CPU, just as the timer was. */
	if (now - fsm->deadline > timers->timeout / 2 &&
	    fsm->stalls < SPIDER_LOCAL_MAX_STALLS) {
		fsm->stalls++;
		fsm->missed = 0;
		return spider_local_ask(fsm, now + timers->timeout) |
		       SPIDER_LOCAL_DO_STALL;
	}

	/* Nor do the timer's small delays add up. */
	if (++fsm->missed < timers->misses)
		return spider_local_ask(fsm,
					max(fsm->deadline + timers->timeout,
					    now + timers->timeout / 2));

	fsm->deaf = true;
	spider_local_need_probe(fsm, timers, now);
	return SPIDER_LOCAL_DO_ANNOUNCE;
}

static unsigned int spider_local_up(struct spider_local_fsm *fsm,
				    const struct spider_local_timers *timers,
				    enum spider_local_event event, ktime_t now)
{
	switch (event) {
	case SPIDER_LOCAL_EV_HEARD:
	case SPIDER_LOCAL_EV_ANSWERED:
		return spider_local_wait(fsm, timers, now);
	case SPIDER_LOCAL_EV_CARRIER_OFF:
		fsm->deaf = true;
		fallthrough;
	case SPIDER_LOCAL_EV_PEER_DEAF:
		return spider_local_need_probe(fsm, timers, now);
	case SPIDER_LOCAL_EV_CARRIER_ON:
		break;
	case SPIDER_LOCAL_EV_DATA:
		if (fsm->state == SPIDER_LOCAL_NEED_HEARTBEAT)
			return spider_local_ask_first(fsm, timers, now);
		break;
	case SPIDER_LOCAL_EV_TIMEOUT:
		if (fsm->state == SPIDER_LOCAL_HEARTBEAT_REQUESTED)
			return spider_local_miss(fsm, timers, now);
		if (fsm->state == SPIDER_LOCAL_NEED_HEARTBEAT)
			return spider_local_ask_first(fsm, timers, now);
		fsm->needed = fsm->deadline;
		spider_local_enter(fsm, SPIDER_LOCAL_NEED_HEARTBEAT,
				   now + timers->idle);
		break;
	}
	return 0;
}

static unsigned int spider_local_down(struct spider_local_fsm *fsm,
				      const struct spider_local_timers *timers,
				      enum spider_local_event event,
				      ktime_t now)
{
	switch (event) {
	case SPIDER_LOCAL_EV_ANSWERED:
		return spider_local_wait(fsm, timers, now);
	case SPIDER_LOCAL_EV_HEARD:
	case SPIDER_LOCAL_EV_PEER_DEAF:
		fsm->heard = true;
		if (!fsm->deaf)
			break;
		/* The first sign of life is worth a probe out of turn. */
		fsm->deaf = false;
		return spider_local_probe(fsm, timers, now);
	case SPIDER_LOCAL_EV_CARRIER_OFF:
		fsm->deaf = true;
		break;
	case SPIDER_LOCAL_EV_CARRIER_ON:
		return spider_local_probe(fsm, timers, now);
	case SPIDER_LOCAL_EV_DATA:
		if (fsm->state == SPIDER_LOCAL_NEED_PROBE)
			return spider_local_probe(fsm, timers, now);
		break;
	case SPIDER_LOCAL_EV_TIMEOUT:
		if (fsm->state == SPIDER_LOCAL_NEED_PROBE)
			return spider_local_probe(fsm, timers, now);
		/* Or our probes would keep up a neighbour heard only once. */
		if (!fsm->heard)
			fsm->deaf = true;
		fsm->heard = false;
		return spider_local_need_probe(fsm, timers, now);
	}
	return 0;
}

/* Returns the SPIDER_LOCAL_DO_* that the caller must carry out. */
unsigned int spider_local_step(struct spider_local_fsm *fsm,
			       const struct spider_local_timers *timers,
			       enum spider_local_event event, ktime_t now)
{
	if (spider_local_is_up(fsm))
		return spider_local_up(fsm, timers, event, now);
	return spider_local_down(fsm, timers, event, now);
}
