/* SPDX-License-Identifier: GPL-2.0 */
/* What this node knows of the whole fabric. It is kept by news/. */
#ifndef _SPIDER_CORE_VIEW_H
#define _SPIDER_CORE_VIEW_H

#include <linux/bitfield.h>
#include <linux/hrtimer.h>
#include <linux/skbuff.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>
#include <linux/xarray.h>

#include "core/wire.h"

struct spider_port;

/* What one node says of itself, as on the wire. It never changes. */
struct spider_record {
	struct rcu_head rcu;
	struct spider_record_body body;
};

/* What a link's watch has to tell the view. */
struct spider_link_state {
	u32 cost;
	u32 incarnation; /* the neighbour's */
	u16 peer;	 /* 0 unless it is a transport port */
	u8 health;
	bool old; /* the neighbour takes no news */
};

/**
 * struct spider_neighbour - the node behind a port, as far as news goes
 * @list: in the view's, while @state has a peer
 * @port: the port
 * @state: the link's, now. Writing it takes the link's lock as well.
 * @told: the health that our own record gives it
 * @patience: the wait for an acknowledgment
 * @backoff: added to that, while records go unacknowledged
 * @retry: when that runs out, or 0
 * @unsent: the records that it may lack, by origin
 * @unacked: those that have left, and are not acknowledged
 */
struct spider_neighbour {
	struct list_head list;
	struct spider_port *port;
	struct spider_link_state state;
	u8 told;
	ktime_t patience;
	ktime_t backoff;
	ktime_t retry;
	DECLARE_BITMAP(unsent, SPIDER_NODE_IDS);
	DECLARE_BITMAP(unacked, SPIDER_NODE_IDS);
};

/* The way to one node. */
struct spider_route {
	struct spider_port *port; /* NULL if there is none */
	u16 hops;
	bool degraded; /* some link on it is */
};

/**
 * struct spider_table - what follows from the view at one time
 * @rcu: for freeing it
 * @revision: the view's, then
 * @version: for the stamps of rescued frames
 * @whole: no working link leads to an old node, beyond which it cannot see
 * @size: of @routes
 * @routes: by node id
 */
struct spider_table {
	struct rcu_head rcu;
	u32 revision;
	u16 version;
	bool whole;
	u16 size;
	struct spider_route routes[];
};

/**
 * struct spider_hold - rescued frames that wait for another table
 * @lock: guards all else here, arming @timer, and replacing the table
 * @waiting: those that the present one is no good for, oldest first
 * @retrying: those yet to try it. New frames queue behind them.
 * @size: the memory of both
 * @timer: goes on with @retrying, and ends waits
 */
struct spider_hold {
	spinlock_t lock; /* see above */
	struct sk_buff_head waiting;
	struct sk_buff_head retrying;
	unsigned int size;
	struct hrtimer timer;
};

/**
 * struct spider_view - the latest record of every node
 * @table: written by @work alone; NULL without a plan, or without memory
 * @incarnation: tells neighbours that we have forgotten all that they sent
 * @hold: frames that wait for the next @table
 * @lock: guards all that follows, the neighbours, and arming @timer. It may be
 *	taken under a link's.
 * @self: this node's id, or 0 while it has no plan
 * @top: the highest id in @records
 * @revision: changes with @records
 * @records: by origin. They can be read under RCU.
 * @size: their bytes
 * @unannounced: the origins of those that listeners have not been told of
 * @neighbours: one for each transport port
 * @sequence: the highest that our own record is known to have had
 * @withdrawals: for our own record
 * @bad_news: that record is to be made anew at once
 * @other_news: or when @credit allows
 * @credit: paces our own records
 * @timer: makes them, and sends all
 * @work: computes @table
 */
struct spider_view {
	struct spider_table __rcu *table;
	u32 incarnation;
	struct spider_hold hold;

	spinlock_t lock; /* see above */
	u16 self;
	u16 top;
	u32 revision;
	struct xarray records;
	size_t size;
	DECLARE_BITMAP(unannounced, SPIDER_NODE_IDS);
	struct list_head neighbours;
	u64 sequence;
	u32 withdrawals;
	bool bad_news;
	bool other_news;
	ktime_t credit;
	struct hrtimer timer;
	struct work_struct work;
};

/* The nodes of a detour, after its first. */
struct spider_via {
	u32 verdict; /* the revision last asked, times two; +1 if dead */
	u16 len;
	u16 nodes[];
};

static inline u16 spider_link_node(const struct spider_record_link *link)
{
	return be16_get_bits(link->peer, SPIDER_LINK_NODE);
}

static inline enum spider_health
spider_link_health(const struct spider_record_link *link)
{
	return be16_get_bits(link->peer, SPIDER_LINK_HEALTH);
}

static inline bool spider_link_is_old(const struct spider_record_link *link)
{
	return link->peer & htons(SPIDER_LINK_OLD);
}

/* NULL if @table, which may be NULL itself, knows of no way to @node. */
static inline const struct spider_route *
spider_table_route(const struct spider_table *table, u16 node)
{
	if (!table || node >= table->size || !table->routes[node].port)
		return NULL;
	return &table->routes[node];
}

const struct spider_record_link *
spider_record_find(const struct spider_record *record, u16 node);

bool spider_via_is_dead(struct spider_view *view, struct spider_via *via);

#endif /* _SPIDER_CORE_VIEW_H */
