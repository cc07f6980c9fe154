/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_FSM_LOCAL_H
#define _SPIDER_FSM_LOCAL_H

#include <linux/bits.h>
#include <linux/ktime.h>

#include "uapi/spider.h"

/* A host that is always late must still find a dead link in the end. */
#define SPIDER_LOCAL_MAX_STALLS 8

struct spider_local_timers {
	ktime_t heartbeat; /* silence before data asks */
	ktime_t idle;	   /* further silence before we ask without data */
	ktime_t timeout;   /* wait for an answer */
	ktime_t probe;	   /* between requests while down */
	unsigned int misses;
};

struct spider_local_fsm {
	enum spider_local_state state;
	ktime_t deadline; /* when SPIDER_LOCAL_EV_TIMEOUT is due */
	ktime_t needed;	  /* when the last heartbeat interval ran out */
	u8 missed;
	u8 stalls;
	bool deaf;  /* down, and hearing nothing */
	bool heard; /* down, but has heard a frame in this probe interval */
};

enum spider_local_event {
	SPIDER_LOCAL_EV_HEARD,	   /* any frame from the neighbour */
	SPIDER_LOCAL_EV_ANSWERED,  /* its reply to a request of ours */
	SPIDER_LOCAL_EV_PEER_DEAF, /* it says that it hears nothing */
	SPIDER_LOCAL_EV_CARRIER_OFF,
	SPIDER_LOCAL_EV_CARRIER_ON,
	SPIDER_LOCAL_EV_DATA, /* a frame wants to leave by the port */
	SPIDER_LOCAL_EV_TIMEOUT,
};

#define SPIDER_LOCAL_DO_ASK	 BIT(0) /* send a heartbeat request or probe */
#define SPIDER_LOCAL_DO_ANNOUNCE BIT(1) /* tell the neighbour we are deaf */
#define SPIDER_LOCAL_DO_STALL	 BIT(2) /* count a timer that came late */

static inline bool spider_local_is_up(const struct spider_local_fsm *fsm)
{
	return fsm->state <= SPIDER_LOCAL_HEARTBEAT_REQUESTED;
}

void spider_local_init(struct spider_local_fsm *fsm, ktime_t now);
unsigned int spider_local_step(struct spider_local_fsm *fsm,
			       const struct spider_local_timers *timers,
			       enum spider_local_event event, ktime_t now);

#endif /* _SPIDER_FSM_LOCAL_H */
