// SPDX-License-Identifier: GPL-2.0
/* Our own queues: what waits or is dropped there is not the link's fault. */

#include <net/sch_generic.h>

#include "core/port.h"
#include "link/queue.h"

/* Bounds the time under the link's lock, on a host with many interfaces. */
#define SPIDER_MAX_UNDERLAYS 128

struct spider_queue_walk {
	struct spider_queue *sum;
	bool tunnelled;
};

static void spider_queue_add(const struct net_device *dev,
			     struct spider_queue *sum)
{
	struct gnet_stats_basic_sync sent;
	struct gnet_stats_queue stats = {};
	struct Qdisc *qdisc, *last = NULL;
	unsigned int i;

	gnet_stats_basic_sync_init(&sent);

	for (i = 0; i < dev->real_num_tx_queues; i++) {
		qdisc = rcu_dereference(netdev_get_tx_queue(dev, i)->qdisc);
		if (qdisc == last || qdisc->flags & TCQ_F_BUILTIN ||
		    !qdisc->enqueue)
			continue;

		gnet_stats_add_queue(&stats, qdisc->cpu_qstats, &qdisc->qstats);
		gnet_stats_add_basic(&sent, qdisc->cpu_bstats, &qdisc->bstats,
				     false);
		stats.qlen += READ_ONCE(qdisc->q.qlen);
		last = qdisc;
	}

	sum->length += stats.qlen;
	sum->backlog += stats.backlog;
	sum->drops += stats.drops;
	sum->sent += u64_stats_read(&sent.bytes);
}

static int spider_queue_visit(struct net_device *dev,
			      struct netdev_nested_priv *priv)
{
	struct spider_queue_walk *walk = priv->data;

	/* With no hardware or device below it, it hands its frames to IP. */
	if (!dev->dev.parent && list_empty(&dev->adj_list.lower) &&
	    !spider_is_veth(dev))
		walk->tunnelled = true;

	spider_queue_add(dev, walk->sum);
	return 0;
}

/* Under RCU. @dev may be NULL. */
void spider_queue_read(struct net_device *dev, struct spider_queue *sum)
{
	struct spider_queue_walk walk = { .sum = sum };
	struct netdev_nested_priv priv = { .data = &walk };
	unsigned int budget = SPIDER_MAX_UNDERLAYS;
	struct net_device *other;

	*sum = (struct spider_queue){};
	if (!dev)
		return;

	spider_queue_visit(dev, &priv);
	netdev_walk_all_lower_dev_rcu(dev, spider_queue_visit, &priv);
	if (!walk.tunnelled)
		return;

	/* A route may lead by any interface. One that is congested by others
	 * only puts off a verdict on partial loss.
	 */
	*sum = (struct spider_queue){};
	for_each_netdev_rcu(dev_net(dev), other) {
		spider_queue_add(other, sum);
		if (!--budget)
			break;
	}
}
