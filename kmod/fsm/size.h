/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_FSM_SIZE_H
#define _SPIDER_FSM_SIZE_H

#include <linux/bits.h>
#include <linux/ktime.h>

/* In a row, which the loss on a link that is still in use hardly explains. */
#define SPIDER_SIZE_STRIKES 12

enum spider_size_state {
	SPIDER_SIZE_OFF,
	SPIDER_SIZE_RESTING,
	SPIDER_SIZE_FULL_SENT,
	SPIDER_SIZE_SHORT_SENT,
};

struct spider_size_timers {
	ktime_t period; /* between checks that pass */
	ktime_t retry;	/* and those that do not */
	ktime_t wait;	/* for an answer */
};

struct spider_size_fsm {
	enum spider_size_state state;
	ktime_t deadline; /* when SPIDER_SIZE_EV_TIMEOUT is due */
	ktime_t asked;	  /* when the last full-size request left */
	u8 strikes;
};

enum spider_size_event {
	SPIDER_SIZE_EV_START, /* check now */
	SPIDER_SIZE_EV_STOP,
	SPIDER_SIZE_EV_FULL_REQUEST, /* the neighbour is checking */
	SPIDER_SIZE_EV_FULL_ANSWER,
	SPIDER_SIZE_EV_SHORT_ANSWER, /* to a request that left after ours */
	SPIDER_SIZE_EV_EXCUSE,	     /* its loss may not be the link's fault */
	SPIDER_SIZE_EV_TIMEOUT,
};

#define SPIDER_SIZE_DO_ASK_FULL	 BIT(0)
#define SPIDER_SIZE_DO_ASK_SHORT BIT(1)

static inline bool spider_size_too_small(const struct spider_size_fsm *fsm)
{
	return fsm->strikes == SPIDER_SIZE_STRIKES;
}

void spider_size_init(struct spider_size_fsm *fsm);
unsigned int spider_size_step(struct spider_size_fsm *fsm,
			      const struct spider_size_timers *timers,
			      enum spider_size_event event, ktime_t now);

#endif /* _SPIDER_FSM_SIZE_H */
