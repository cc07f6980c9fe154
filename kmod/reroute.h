/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_REROUTE_H
#define _SPIDER_REROUTE_H

#include <linux/hrtimer.h>

#include "plan.h"
#include "remote_fsm.h"

/* The failure of one hop of a primary, and the detour around it. */
struct spider_fault {
	struct spider_port *port;
	struct spider_remote_timers timers;
	u16 generation;
	u8 hop;
};

/**
 * struct spider_reroute - a primary path at one of its reroute nodes
 * @fsm: the remote failover machine
 * @fault: the one that it is about, or last was; never NULL
 * @degraded: the failed hop is said to work, after a fashion
 * @n_faults: in @faults
 * @lock: guards @fsm, @fault, @failovers and arming @timer
 * @failovers: times that it left the normal state
 * @path: whose state this is
 * @timer: armed in every state but the normal one
 * @faults: those whose detours start here
 */
struct spider_reroute {
	struct spider_remote_fsm fsm;
	const struct spider_fault *fault;
	bool degraded;
	u8 n_faults;
	spinlock_t lock; /* see above */
	u32 failovers;
	struct spider_path *path;
	struct hrtimer timer;
	struct spider_fault faults[];
};

const struct spider_fault *spider_path_fault(const struct spider_path *path,
					     u8 hop);

struct spider_reroute *spider_reroute_alloc(struct spider_plan *plan,
					    unsigned int n_faults, u32 probe);
void spider_reroute_free(struct spider_reroute *reroute);
void spider_reroute_inherit(struct spider_reroute *reroute,
			    struct spider_reroute *old);
void spider_reroute_reset(struct spider_reroute *reroute);

void spider_reroute_signal(struct spider_reroute *reroute,
			   const struct spider_fault *fault, bool degraded);
const struct spider_fault *spider_reroute_data(struct spider_reroute *reroute);
void spider_reroute_probe_reply(struct spider_reroute *reroute, u8 hop,
				bool degraded);

#endif /* _SPIDER_REROUTE_H */
