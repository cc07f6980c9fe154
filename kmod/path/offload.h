/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_PATH_OFFLOAD_H
#define _SPIDER_PATH_OFFLOAD_H

#include "core/port.h"

/* Some NICs that offer offloads for MPLS, such as mlx5, look for the IP header
 * themselves, and would not find it behind ours. A veth does no such thing, and
 * for a device that offers none the stack does the work.
 */
static inline bool spider_offloads_may_leave(const struct spider_port *port,
					     const struct net_device *dev)
{
	return READ_ONCE(port->veth) ||
	       !(dev->mpls_features & NETIF_F_CSUM_MASK);
}

bool spider_offloads_can_wait(struct sk_buff *skb);
struct sk_buff *spider_offloads_resolve(struct spider_dev *sp,
					struct sk_buff *skb);

#endif /* _SPIDER_PATH_OFFLOAD_H */
