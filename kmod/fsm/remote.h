/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_FSM_REMOTE_H
#define _SPIDER_FSM_REMOTE_H

#include <linux/bits.h>
#include <linux/ktime.h>

#include "uapi/spider.h"

/* How long NEED_PROBE waits for data, at most, before it probes anyway. */
#define SPIDER_REMOTE_IDLE_US 10000

/* In microseconds, as there is a set for every fault of every demand. */
struct spider_remote_timers {
	u32 detour_idle; /* gap in the flow before taking the detour */
	u32 detour_hard; /* longest wait for that gap */
	u32 return_idle; /* gap in the flow before going back */
	u32 return_hard; /* longest wait for that gap */
	u32 probe;
};

struct spider_remote_fsm {
	enum spider_remote_state state;
	ktime_t deadline;  /* when SPIDER_REMOTE_EV_TIMEOUT is due */
	ktime_t hard;	   /* the end of a wait for a gap */
	ktime_t last_data; /* the start of the gap so far */
};

enum spider_remote_event {
	SPIDER_REMOTE_EV_BOUNCE,      /* a frame came back from the fault */
	SPIDER_REMOTE_EV_LOCAL_FAULT, /* a frame found our own port down */
	SPIDER_REMOTE_EV_DATA,
	SPIDER_REMOTE_EV_PROBE_REPLY,
	SPIDER_REMOTE_EV_TIMEOUT,
};

#define SPIDER_REMOTE_DO_PROBE BIT(0)

/* Whether normal frames are sent on the detour. */
static inline bool spider_remote_detours(enum spider_remote_state state)
{
	return state >= SPIDER_REMOTE_DETOUR_ENABLED;
}

/* Whether the state ends with a gap in the flow. */
static inline bool spider_remote_awaits_gap(enum spider_remote_state state)
{
	return state == SPIDER_REMOTE_FAULT_SIGNALED ||
	       state == SPIDER_REMOTE_FAULT_RESOLVED;
}

unsigned int spider_remote_step(struct spider_remote_fsm *fsm,
				const struct spider_remote_timers *timers,
				enum spider_remote_event event, ktime_t now);

#endif /* _SPIDER_FSM_REMOTE_H */
