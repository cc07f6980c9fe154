/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_PORT_H
#define _SPIDER_PORT_H

#include "device.h"
#include "link.h"
#include "mark.h"
#include "replay.h"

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
 * @addrs: the outer destination and source of the frames that it sends
 * @rx_skip: frames received in a row that need not note the time
 * @tx_skip: the same for frames sent
 * @role: an enum spider_role
 * @health: an enum spider_health; down in any role but transport
 * @errands: SPIDER_ERRAND_*
 * @suspect: the link has been silent for a heartbeat interval
 * @listening: the link cannot wait for its timer to learn of a frame
 * @veth: the interface is one
 * @link: decides the above, all but @dev, @pcpu and @veth
 * @replay: lossless frames lately sent
 * @list: in the master's ports
 * @users: plans that name the port
 * @old_mtu: the interface's MTU before we raised it, or 0
 * @name: in the plan
 */
struct spider_port {
	struct spider_dev *sp;
	struct net_device __rcu *dev;
	struct net_device __rcu *ready;
	struct spider_port_pcpu __percpu *pcpu;
	u8 addrs[2 * ETH_ALEN];
	u8 rx_skip;
	u8 tx_skip;
	u8 role;
	u8 health;
	u8 errands;
	bool suspect;
	bool listening;
	bool veth;

	struct spider_link link ____cacheline_aligned_in_smp;
	struct spider_replay replay ____cacheline_aligned_in_smp;

	struct list_head list;
	unsigned int users;
	unsigned int old_mtu;
	char name[IFNAMSIZ];
};

static inline bool spider_has_carrier(const struct net_device *dev)
{
	return dev && netif_running(dev) && netif_carrier_ok(dev);
}

/* The notifier tells of lost carrier up to a second late, so frames look. */
static inline enum spider_health spider_port_health(struct spider_port *port)
{
	enum spider_health health = READ_ONCE(port->health);

	if (likely(spider_has_carrier(rcu_dereference(port->dev))))
		return health;

	if (health != SPIDER_HEALTH_DOWN)
		spider_link_wake(port);
	return SPIDER_HEALTH_DOWN;
}

static inline bool spider_port_usable(struct spider_port *port)
{
	return port && spider_port_health(port) != SPIDER_HEALTH_DOWN;
}

struct spider_port *spider_port_find(struct spider_dev *sp, const char *name);
struct spider_port *spider_port_get(struct spider_dev *sp, const char *name);
void spider_port_put(struct spider_port *port);

#endif /* _SPIDER_PORT_H */
