// SPDX-License-Identifier: GPL-2.0
/*
 * The parts of the module that are left out: the edge, the egress's order,
 * offloads, UDP and routes, queues and CPUs, quotas and netlink.
 */
#include "node.h"
#include "link/carrier.h"
#include "link/queue.h"

#include "core/notify.h"
#include "core/offload.h"
#include "core/tunnel.h"
#include "core/xmit.h"
#include "egress/deliver.h"
#include "egress/order.h"
#include "path/steer.h"

#pragma GCC diagnostic ignored "-Wunused-parameter"

void spider_egress(struct spider_dev *sp, struct spider_stream *stream,
		   struct sk_buff *skb)
{
	assert(spider_label_egress(spider_hdr_label(spider_hdr(skb))) ==
	       spider_plan_in(sp, SPIDER_ACTIVE)->node);

	if (spider_tag_pop(skb))
		spider_drop(sp, skb, SPIDER_A_DROP_MALFORMED);
	else
		standin_delivered(sp, skb);
}

void spider_order_receive(struct spider_dev *sp,
			  const struct spider_demand *demand,
			  struct sk_buff *skb)
{
	spider_egress(sp, NULL, skb);
}

void spider_queue_read(struct net_device *dev, struct spider_queue *sum)
{
	*sum = (struct spider_queue){};
}

void spider_carrier_update(struct spider_dev *sp, int change)
{
}

void spider_fdb_sweep_soon(struct spider_fdb *fdb)
{
}

void spider_fdb_withdraw(struct spider_fdb *fdb, u16 node)
{
	assert(node && node < SPIDER_NODE_IDS);
}

int spider_tunnel_toll(struct spider_tunnel *tunnel, struct net_device *dev)
{
	assert(!tunnel);
	return 0;
}

int spider_tunnel_xmit(struct spider_tunnel *tunnel, struct sk_buff *skb)
{
	abort();
}

bool spider_offloads_may_leave(const struct spider_port *port,
			       const struct net_device *dev,
			       const struct sk_buff *skb)
{
	return !(dev->mpls_features & NETIF_F_CSUM_MASK);
}

struct sk_buff *spider_offloads_resolve(struct spider_dev *sp,
					struct sk_buff *skb)
{
	skb->ip_summed = CHECKSUM_NONE;
	skb_shinfo(skb)->gso_size = 0;
	return skb;
}

bool spider_steer(struct sk_buff *skb)
{
	return false;
}

bool standin_limited;

bool spider_is_limited(const struct net_device *dev)
{
	return standin_limited;
}

int spider_quota_memory(struct spider_quota *quota, u64 bytes)
{
	return 0;
}

int spider_quota_timer(struct spider_quota *quota, ktime_t period)
{
	return 0;
}

struct sk_buff *spider_port_event(struct spider_port *port)
{
	return NULL;
}

struct sk_buff *spider_path_event(struct spider_path *path, ktime_t now)
{
	return NULL;
}

struct sk_buff *spider_fabric_event(struct spider_dev *sp, u16 origin)
{
	assert(xa_load(&sp->view.records, origin));
	return NULL;
}

void spider_notify(const struct spider_dev *sp, struct sk_buff *event)
{
	assert(!standin_locked);
}
