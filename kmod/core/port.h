/* SPDX-License-Identifier: GPL-2.0 */
/* A port, with the watch that is kept on it and its replay buffer. */
#ifndef _SPIDER_CORE_PORT_H
#define _SPIDER_CORE_PORT_H

#include <linux/hrtimer.h>
#include <linux/spinlock.h>
#include <net/rtnetlink.h>

#include "core/counters.h"
#include "core/session.h"

struct spider_tunnel;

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
	case SPIDER_STATUS_SLOW ... SPIDER_STATUS_TOO_SMALL:
		return SPIDER_HEALTH_DEGRADED;
	default:
		return SPIDER_HEALTH_DOWN;
	}
}

/**
 * struct spider_replay - the lossless frames that a port has lately sent
 * @lock: guards @chunks, their contents, and all up to @until. It may be
 *	taken under the link's.
 * @chunks: oldest first
 * @size: of all chunks, in bytes
 * @limit: on @size
 * @frames: how many it has ever retained
 * @bytes: and the room that they took
 * @newest: when it retained the last
 * @until: and the last that is to be replayed
 * @horizon: frames sent until this have arrived. The link's lock guards writing
 *	it.
 * @running: the port has failed, and not all has been replayed yet. Frames that
 *	were never sent may be waiting, so that goes on even if it comes back.
 *	@lock guards writing it.
 * @carried: new frames have taken some along since @timer last ran
 * @timer: paces the replay once the port has failed
 */
struct spider_replay {
	spinlock_t lock; /* see above */
	struct list_head chunks;
	unsigned int size;
	unsigned int limit;
	u32 frames;
	u32 bytes;
	atomic64_t newest;
	ktime_t until;
	atomic64_t horizon;
	bool running;
	bool carried;
	struct hrtimer timer;
};

/* The marks are all that a frame writes about a port. */
struct spider_port_pcpu {
	struct spider_mark rx;
	struct spider_mark tx;
	unsigned int squeezes; /* the CPU's, when the link last looked */
};

/* What the link wants of the next frame that leaves by the port. */
#define SPIDER_ERRAND_ASK   BIT(0)
#define SPIDER_ERRAND_COUNT BIT(1)

/**
 * struct spider_port - a port as plans name it
 * @sp: its master
 * @dev: the interface that fills it, or NULL. A port outlives its interface, so
 *	that paths can point to it while that is missing or is made again.
 * @ready: @dev while the port is up and has no errands, or else NULL. To the
 *	plain path a failure is this one store.
 * @pcpu: marks and counters
 * @tunnel: that of the plan which has the say, or NULL if the link is raw
 * @toll: how much shorter than the interface allows that makes frames
 * @addrs: the outer destination and source of the frames that it sends
 * @rx_skip: frames received in a row that need not note the time
 * @tx_skip: the same for frames sent
 * @role: an enum spider_role
 * @serves: @role, or none while the port is to take no frames
 * @health: an enum spider_health; down in any role but transport
 * @errands: SPIDER_ERRAND_*
 * @suspect: the link has been silent for a heartbeat interval
 * @listening: the link cannot wait for its timer to learn of a frame
 * @forwards: an edge with carrier, or a transport port that is not down
 * @offload: the operator trusts the interface's offloads for MPLS
 * @peer_offloads: the neighbour takes sequenced frames with offloads undone
 * @veth: the interface is one
 * @link: decides the above, all but @dev, @pcpu, @tunnel and @veth
 * @replay: lossless frames lately sent
 * @neighbour: its part in the view
 * @list: in the master's ports
 * @users: plans that name the port
 * @old_mtu: the interface's MTU before we raised it, or 0
 * @raised_mtu: what we raised it to
 * @name: in the plan
 */
struct spider_port {
	struct spider_dev *sp;
	struct net_device __rcu *dev;
	struct net_device __rcu *ready;
	struct spider_port_pcpu __percpu *pcpu;
	struct spider_tunnel __rcu *tunnel;
	u16 toll;
	u8 addrs[2 * ETH_ALEN];
	u8 rx_skip;
	u8 tx_skip;
	u8 role;
	u8 serves;
	u8 health;
	u8 errands;
	bool suspect;
	bool listening;
	bool forwards;
	bool offload;
	bool peer_offloads;
	bool veth;

	struct spider_link link ____cacheline_aligned_in_smp;
	struct spider_replay replay ____cacheline_aligned_in_smp;

	struct spider_neighbour *neighbour;
	struct list_head list;
	unsigned int users;
	unsigned int old_mtu;
	unsigned int raised_mtu;
	char name[IFNAMSIZ];
};

static inline bool spider_is_veth(const struct net_device *dev)
{
	return dev->rtnl_link_ops && !strcmp(dev->rtnl_link_ops->kind, "veth");
}

static inline bool spider_edge_forwards(const struct spider_port *port)
{
	return READ_ONCE(port->serves) == SPIDER_ROLE_EDGE &&
	       READ_ONCE(port->forwards);
}

static inline bool spider_has_carrier(const struct net_device *dev)
{
	return dev && netif_running(dev) && netif_carrier_ok(dev);
}

#endif /* _SPIDER_CORE_PORT_H */
