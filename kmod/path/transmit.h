/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_PATH_TRANSMIT_H
#define _SPIDER_PATH_TRANSMIT_H

#include "core/offload.h"
#include "core/plan.h"
#include "core/tag.h"
#include "core/xmit.h"

bool spider_transmit_retain(struct spider_port *port,
			    const struct sk_buff *skb);
void spider_transmit(struct spider_path *path, struct spider_port *port,
		     struct sk_buff *skb);
void spider_transmit_resolved(struct spider_path *path,
			      struct spider_port *port, struct sk_buff *skb);
void spider_transmit_too_big(struct spider_dev *sp, struct spider_path *path,
			     struct sk_buff *skb, int limit);
void spider_transmit_failed(struct spider_port *port, int err);
void spider_transmit_error(struct spider_dev *sp, struct spider_path *path,
			   struct sk_buff *skb);

/* spider_transmit() without errands, given the port's @dev and @segments. */
static __always_inline void
__spider_transmit(struct spider_path *path, struct spider_port *port,
		  struct net_device *dev, struct sk_buff *skb, long segments)
{
	int limit = spider_port_limit(port, dev);
	unsigned int len = skb->len;
	int ret;

	if (unlikely(!spider_frame_fits(skb, limit)))
		return spider_transmit_too_big(port->sp, path, skb, limit);

	/* An address that changes under us can cost only this frame. */
	data_race(memcpy(skb->data, port->addrs, sizeof(port->addrs)));
	skb->dev = dev;

	/* One test of one bit lets most frames by. */
	if (skb->ip_summed == CHECKSUM_COMPLETE ||
	    skb->ip_summed == CHECKSUM_PARTIAL) {
		skb_forward_csum(skb);
		if (skb->ip_summed != CHECKSUM_NONE &&
		    !spider_offloads_may_leave(port, dev, skb))
			return spider_transmit_resolved(path, port, skb);
	}

	/* What our own queue refuses must not count as lost on the link. */
	ret = spider_port_xmit(port, skb);
	if (unlikely(net_xmit_eval(ret)))
		return spider_transmit_failed(port, ret);

	spider_mark(&this_cpu_ptr(port->pcpu)->tx, segments, len,
		    READ_ONCE(port->tx_skip));
}

#endif /* _SPIDER_PATH_TRANSMIT_H */
