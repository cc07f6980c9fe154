/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_LINK_H
#define _SPIDER_LINK_H

#include <linux/hrtimer.h>
#include <linux/skbuff.h>
#include <linux/spinlock.h>

#include "session.h"

/**
 * struct spider_link - the watch that is kept on a port
 * @lock: guards all else here, and writes to all that frames read in the port
 *	but its interface
 * @timer: runs a turn when the session next has something to do
 * @settings: from the plan
 * @session: the exchange with the neighbour
 * @drained: by the operator
 * @hello_cpu: where the neighbour's hellos come in
 * @sampled: when the port's skips were last worked out
 * @rx_sample: frames that it had received by then
 * @tx_sample: and sent
 * @status: why the port has its health
 * @old_status: what that was before @changed
 * @changed: when @status last changed
 * @failures: times that it ceased to be up, drains apart
 * @requests_on_data: heartbeat requests that cost no frame
 * @hellos_sent: frames that our side of the exchange did cost
 * @hellos_received: likewise for the neighbour's
 * @stalls: timeouts put down to our own lateness
 */
struct spider_link {
	spinlock_t lock; /* see above */
	struct hrtimer timer;
	struct spider_link_settings settings;
	struct spider_session session;
	bool drained;
	int hello_cpu;
	ktime_t sampled;
	u64 rx_sample;
	u64 tx_sample;
	enum spider_status status;
	enum spider_status old_status;
	ktime_t changed;
	u64 failures;
	u64 requests_on_data;
	u64 hellos_sent;
	u64 hellos_received;
	u64 stalls;
};

static inline enum spider_health spider_status_health(enum spider_status status)
{
	switch (status) {
	case SPIDER_STATUS_OK:
		return SPIDER_HEALTH_UP;
	case SPIDER_STATUS_SLOW ... SPIDER_STATUS_PEER_DRAINED:
		return SPIDER_HEALTH_DEGRADED;
	default:
		return SPIDER_HEALTH_DOWN;
	}
}

/* From the packet path. */
void spider_link_heard(struct spider_port *port, struct spider_hdr *hdr);
void spider_link_hello(struct spider_port *port, struct sk_buff *skb);
void spider_link_errands(struct spider_port *port, struct sk_buff *skb);
void spider_link_wake(struct spider_port *port);

/* Under the RTNL. */
void spider_link_init(struct spider_link *link);
void spider_link_configure(struct spider_port *port, enum spider_role role,
			   const struct spider_link_settings *settings);
void spider_link_refresh(struct spider_port *port);
void spider_link_drain(struct spider_port *port, bool drain);

#endif /* _SPIDER_LINK_H */
