/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_INGRESS_EDGE_H
#define _SPIDER_INGRESS_EDGE_H

#include <linux/etherdevice.h>

#include "core/port.h"

/* As on a Linux bridge without STP, BPDUs cross the fabric. Pause frames, LACP,
 * 802.1X and LLDP concern one cable, and are left to the stack.
 */
static inline bool spider_edge_takes(const struct sk_buff *skb)
{
	const u8 *dest = eth_hdr(skb)->h_dest;

	if (unlikely(is_link_local_ether_addr(dest)) && dest[ETH_ALEN - 1])
		return false;
	return skb->pkt_type != PACKET_LOOPBACK;
}

void spider_edge_receive(struct spider_port *port, struct sk_buff *skb);
void spider_edge_transmitted(struct spider_dev *sp, struct sk_buff *skb);
void spider_edge_send_errors(struct work_struct *work);

#endif /* _SPIDER_INGRESS_EDGE_H */
