/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_CORE_FDB_H
#define _SPIDER_CORE_FDB_H

#include <linux/etherdevice.h>
#include <linux/rhashtable-types.h>
#include <linux/workqueue.h>
#include <linux/xarray.h>

#include "core/compat.h"
#include "core/wire.h"

/* Where an address lives: a struct spider_port, or an xa_mk_value() of a node
 * id, of which 0 stands for the master device. NULL is nowhere.
 */
#define SPIDER_AT_NODE(id) xa_mk_value(id)
#define SPIDER_AT_MASTER   SPIDER_AT_NODE(0)

/* The node that a place is behind, or 0 if it is one of our own edges. */
static inline u16 spider_place_node(const void *place)
{
	return xa_is_value(place) ? xa_to_value(place) : 0;
}

static inline bool spider_place_is_here(const void *place)
{
	return place && !spider_place_node(place);
}

struct spider_fdb_entry {
	struct rhash_head node;
	u64 key;
	void *place;
	unsigned long seen;
	bool own; /* this node's, so it never moves */
	struct rcu_head rcu;
};

/**
 * struct spider_fdb - learned addresses
 * @table: finds an entry by address and VLAN
 * @entries: numbers them, for walks that resume. Its lock guards adding an
 *	entry to both, removing one, and @count.
 * @count: entries
 * @size: the limit on @count
 * @ageing: jiffies of silence after which an address is forgotten
 * @sweeper: forgets them, and those that can no longer be where they were
 * @withdrawn: the nodes whose addresses it is to forget
 * @sweeping: those that its present pass is about; its own
 * @again: and those that its next one is, too
 */
struct spider_fdb {
	struct rhashtable table;
	struct xarray entries;
	unsigned int count;
	unsigned int size;
	unsigned long ageing;
	struct delayed_work sweeper;
	DECLARE_BITMAP(withdrawn, SPIDER_NODE_IDS);
	DECLARE_BITMAP(sweeping, SPIDER_NODE_IDS);
	DECLARE_BITMAP(again, SPIDER_NODE_IDS);
};

static inline u64 spider_fdb_key(const u8 *addr, u16 vlan)
{
	return (u64)get_unaligned_be16(addr) << 32 |
	       get_unaligned_be32(addr + 2) | (u64)vlan << 48;
}

static inline u16 spider_fdb_key_vlan(u64 key)
{
	return key >> 48;
}

/* Both are in jiffies. */
static inline unsigned long spider_fdb_sweep_period(unsigned long ageing)
{
	return min(ageing / 4, 30UL * HZ);
}

int spider_fdb_init(struct spider_fdb *fdb);
void spider_fdb_destroy(struct spider_fdb *fdb);
void spider_fdb_configure(struct spider_fdb *fdb, unsigned int size,
			  unsigned int ageing);
void *spider_fdb_find(struct spider_fdb *fdb, const struct sk_buff *skb);
void *spider_fdb_switch(struct spider_fdb *fdb, const struct sk_buff *skb,
			void *from);
bool spider_fdb_is_own(struct spider_fdb *fdb, const u8 *addr);
void spider_fdb_flush(struct spider_fdb *fdb, const void *place);
void spider_fdb_sweep(struct spider_fdb *fdb);
void spider_fdb_readdress(struct spider_fdb *fdb, const u8 *addr);
void spider_fdb_sweep_soon(struct spider_fdb *fdb);
void spider_fdb_withdraw(struct spider_fdb *fdb, u16 node);

#endif /* _SPIDER_CORE_FDB_H */
