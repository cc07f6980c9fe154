// SPDX-License-Identifier: GPL-2.0
/*
 * Whether a link that answers carries full-size frames, there and back.
 *
 *   RESTING --period--> FULL_SENT --wait--> SHORT_SENT --+
 *      ^                 |     ^              |   ^      | wait
 *      |                 |     +-- strike ----+   +------+
 *      +-- full answer --+--------------------+
 *
 * A strike takes the answer to a short request that followed the full one. So
 * a link that is silent, or only slow, is never taken to be too small.
 */

#include "fsm/size.h"

static unsigned int spider_size_enter(struct spider_size_fsm *fsm,
				      enum spider_size_state state,
				      ktime_t deadline)
{
	fsm->state = state;
	fsm->deadline = deadline;
	return 0;
}

void spider_size_init(struct spider_size_fsm *fsm)
{
	*fsm = (struct spider_size_fsm){};
	spider_size_enter(fsm, SPIDER_SIZE_OFF, KTIME_MAX);
}

static unsigned int spider_size_ask(struct spider_size_fsm *fsm,
				    const struct spider_size_timers *timers,
				    ktime_t now)
{
	fsm->asked = now;
	spider_size_enter(fsm, SPIDER_SIZE_FULL_SENT, now + timers->wait);
	return SPIDER_SIZE_DO_ASK_FULL;
}

/* Returns the SPIDER_SIZE_DO_* that the caller must carry out. The verdict
 * outlasts a stop: only a full-size answer lifts it.
 */
unsigned int spider_size_step(struct spider_size_fsm *fsm,
			      const struct spider_size_timers *timers,
			      enum spider_size_event event, ktime_t now)
{
	bool resting = fsm->state == SPIDER_SIZE_RESTING;

	if (fsm->state == SPIDER_SIZE_OFF && event != SPIDER_SIZE_EV_START)
		return 0;

	switch (event) {
	case SPIDER_SIZE_EV_START:
		return spider_size_enter(fsm, SPIDER_SIZE_RESTING, now);
	case SPIDER_SIZE_EV_STOP:
		return spider_size_enter(fsm, SPIDER_SIZE_OFF, KTIME_MAX);
	case SPIDER_SIZE_EV_FULL_REQUEST:
		/* It will tell us if our reply does not get through. */
		if (!resting || fsm->strikes)
			break;
		fallthrough;
	case SPIDER_SIZE_EV_FULL_ANSWER:
		fsm->strikes = 0;
		return spider_size_enter(fsm, SPIDER_SIZE_RESTING,
					 now + timers->period);
	case SPIDER_SIZE_EV_SHORT_ANSWER:
		if (fsm->state != SPIDER_SIZE_SHORT_SENT)
			break;
		if (!spider_size_too_small(fsm))
			fsm->strikes++;
		if (!spider_size_too_small(fsm))
			return spider_size_ask(fsm, timers, now);
		fallthrough;
	case SPIDER_SIZE_EV_EXCUSE:
		if (resting)
			break;
		return spider_size_enter(fsm, SPIDER_SIZE_RESTING,
					 now + timers->retry);
	case SPIDER_SIZE_EV_TIMEOUT:
		if (resting)
			return spider_size_ask(fsm, timers, now);
		spider_size_enter(fsm, SPIDER_SIZE_SHORT_SENT,
				  now + timers->wait);
		return SPIDER_SIZE_DO_ASK_SHORT;
	}
	return 0;
}
