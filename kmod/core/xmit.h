/* SPDX-License-Identifier: GPL-2.0 */
/* The one place where it matters to a sender what kind of link a port has. */
#ifndef _SPIDER_CORE_XMIT_H
#define _SPIDER_CORE_XMIT_H

#include "core/port.h"

int spider_tunnel_xmit(struct spider_tunnel *tunnel, struct sk_buff *skb);

/* The longest tagged frame that can leave by @port, whose interface is @dev. */
static inline int spider_port_limit(const struct spider_port *port,
				    const struct net_device *dev)
{
	return READ_ONCE(dev->mtu) + ETH_HLEN - READ_ONCE(port->toll);
}

/* dev_queue_xmit() for a tagged frame, which has its addresses and device. */
static inline int spider_port_xmit(struct spider_port *port,
				   struct sk_buff *skb)
{
	struct spider_tunnel *tunnel = rcu_dereference(port->tunnel);

	return unlikely(tunnel) ? spider_tunnel_xmit(tunnel, skb) :
				  dev_queue_xmit(skb);
}

#endif /* _SPIDER_CORE_XMIT_H */
