/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_CORE_OFFLOAD_H
#define _SPIDER_CORE_OFFLOAD_H

#include "core/port.h"

/* Not SKB_GSO_DODGY, as from a virtual machine: mpls_gso_segment() takes a
 * frame that needs only checking for a failure, and leaves its offsets wrong.
 */
#define SPIDER_GSO_TYPES                                   \
	(SKB_GSO_TCPV4 | SKB_GSO_TCPV6 | SKB_GSO_TCP_ECN | \
	 SKB_GSO_TCP_FIXEDID | SKB_GSO_UDP_L4)

bool spider_offloads_may_leave(const struct spider_port *port,
			       const struct net_device *dev,
			       const struct sk_buff *skb);
bool spider_segments_are_counted(const struct sk_buff *skb);
bool spider_offloads_can_wait(struct sk_buff *skb);
struct sk_buff *spider_offloads_resolve(struct spider_dev *sp,
					struct sk_buff *skb);

#endif /* _SPIDER_CORE_OFFLOAD_H */
