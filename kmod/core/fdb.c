// SPDX-License-Identifier: GPL-2.0
/* The table of learned addresses. Each VLAN learns apart from the others. */

#include <linux/hash.h>
#include <linux/rhashtable.h>
#include <linux/slab.h>

#include "core/plan.h"
#include "core/tag.h"

/* An entry is written this seldom, so that it stays in every CPU's cache. */
#define SPIDER_FDB_REFRESH (HZ / 4)

/* Frames that a withdrawal has overtaken teach their addresses anew. So it is
 * carried out a second time, this much later.
 */
#define SPIDER_FDB_AGAIN (HZ / 10)

typedef bool spider_fdb_filter_t(const struct spider_fdb *fdb,
				 const struct spider_fdb_entry *entry,
				 const void *arg);

/* Every frame at an edge looks up two addresses, so the key is one word, and
 * the hash one multiplication by a secret. The best bits of a product are its
 * highest, and rhashtable takes the lowest.
 */
static __always_inline u32 spider_fdb_hash(const void *key, u32 len, u32 seed)
{
	u64 multiplier = (seed * GOLDEN_RATIO_64) | 1;

	return swab32((*(const u64 *)key * multiplier) >> 32);
}

static __always_inline int
spider_fdb_differs(struct rhashtable_compare_arg *arg, const void *object)
{
	const struct spider_fdb_entry *entry = object;

	return entry->key != *(const u64 *)arg->key;
}

static const struct rhashtable_params spider_fdb_params = {
	.head_offset = offsetof(struct spider_fdb_entry, node),
	.key_offset = offsetof(struct spider_fdb_entry, key),
	.key_len = sizeof_field(struct spider_fdb_entry, key),
	.hashfn = spider_fdb_hash,
	.obj_cmpfn = spider_fdb_differs,
	.automatic_shrinking = true,
};

static void spider_fdb_count(struct spider_fdb *fdb, unsigned int event)
{
	spider_count(container_of(fdb, struct spider_dev, fdb), event);
}

/* As on a bridge, the addresses of the master and its edge ports are the node's
 * own, in every VLAN. They are looked for only where the table has no answer or
 * would change it, so they hold whatever becomes of its entries.
 */
bool spider_fdb_is_own(struct spider_fdb *fdb, const u8 *addr)
{
	struct spider_dev *sp = container_of(fdb, struct spider_dev, fdb);
	const struct spider_plan *plan = spider_plan_in(sp, SPIDER_ACTIVE);
	const struct spider_plan_port *edge;
	const struct net_device *dev;

	if (ether_addr_equal_unaligned(addr, sp->dev->dev_addr))
		return true;
	if (!plan)
		return false;

	list_for_each_entry(edge, &plan->edges, edge) {
		dev = rcu_dereference(edge->port->dev);
		if (dev && ether_addr_equal_unaligned(addr, dev->dev_addr))
			return true;
	}
	return false;
}

static int spider_fdb_insert(struct spider_fdb *fdb,
			     struct spider_fdb_entry *entry)
{
	u32 index;
	int err;

	lockdep_assert_held(&fdb->entries.xa_lock);

	if (fdb->count >= READ_ONCE(fdb->size))
		return -ENOSPC;

	err = __xa_alloc(&fdb->entries, &index, entry, xa_limit_31b,
			 GFP_ATOMIC | __GFP_NOWARN);
	if (err)
		return err;

	err = rhashtable_lookup_insert_fast(&fdb->table, &entry->node,
					    spider_fdb_params);
	if (err) {
		__xa_erase(&fdb->entries, index);
		return err;
	}

	WRITE_ONCE(fdb->count, fdb->count + 1);
	return 0;
}

/* Returns false if there is no room. */
static noinline bool spider_fdb_add(struct spider_fdb *fdb, u64 key,
				    const u8 *addr, void *place)
{
	struct spider_fdb_entry *entry;
	int err;

	/* A flood of new addresses must cost neither a lock nor memory. */
	if (READ_ONCE(fdb->count) >= READ_ONCE(fdb->size))
		return false;

	entry = kmalloc(sizeof(*entry), GFP_ATOMIC | __GFP_NOWARN);
	if (!entry)
		return false;

	entry->key = key;
	entry->own = spider_fdb_is_own(fdb, addr);
	entry->place = entry->own ? SPIDER_AT_MASTER : place;
	entry->seen = jiffies;

	xa_lock(&fdb->entries);
	err = spider_fdb_insert(fdb, entry);
	xa_unlock(&fdb->entries);
	if (!err)
		return true;

	/* A walk may have seen it in @entries. */
	kfree_rcu(entry, rcu);
	return err == -EEXIST;
}

static noinline void spider_fdb_move(struct spider_fdb *fdb,
				     struct spider_fdb_entry *entry,
				     const u8 *addr, void *place)
{
	bool own = spider_fdb_is_own(fdb, addr);

	if (READ_ONCE(entry->own) != own)
		WRITE_ONCE(entry->own, own);
	if (own)
		place = SPIDER_AT_MASTER;
	if (READ_ONCE(entry->place) == place)
		return;

	WRITE_ONCE(entry->place, place);
	spider_fdb_count(fdb, SPIDER_A_STAT_FDB_MOVES);
}

static void spider_fdb_learn(struct spider_fdb *fdb, const u8 *addr, u16 vlan,
			     void *place)
{
	u64 key = spider_fdb_key(addr, vlan);
	struct spider_fdb_entry *entry;
	unsigned long now = jiffies;

	entry = rhashtable_lookup(&fdb->table, &key, spider_fdb_params);
	if (unlikely(!entry)) {
		if (!spider_fdb_add(fdb, key, addr, place))
			spider_fdb_count(fdb, SPIDER_A_STAT_FDB_FULL);
		return;
	}

	if (unlikely(time_after(now,
				READ_ONCE(entry->seen) + SPIDER_FDB_REFRESH)))
		WRITE_ONCE(entry->seen, now);

	if (unlikely(READ_ONCE(entry->place) != place))
		spider_fdb_move(fdb, entry, addr, place);
}

/* Returns the place of an untagged frame's destination, or NULL to flood it. */
void *spider_fdb_find(struct spider_fdb *fdb, const struct sk_buff *skb)
{
	const u8 *dest = skb_eth_hdr(skb)->h_dest;
	struct spider_fdb_entry *entry;
	u64 key;

	if (unlikely(is_multicast_ether_addr(dest)))
		return NULL;

	key = spider_fdb_key(dest, spider_frame_vlan(skb));
	entry = rhashtable_lookup(&fdb->table, &key, spider_fdb_params);
	if (likely(entry))
		return READ_ONCE(entry->place);
	return spider_fdb_is_own(fdb, dest) ? SPIDER_AT_MASTER : NULL;
}

/* The same, having learned that the frame's source is at @from. */
__flatten void *spider_fdb_switch(struct spider_fdb *fdb,
				  const struct sk_buff *skb, void *from)
{
	const u8 *source = skb_eth_hdr(skb)->h_source;

	spider_fdb_learn(fdb, source, spider_frame_vlan(skb), from);
	return spider_fdb_find(fdb, skb);
}

/* Removes the entries that @doomed picks. */
static void spider_fdb_prune(struct spider_fdb *fdb,
			     spider_fdb_filter_t *doomed, const void *arg)
{
	struct spider_fdb_entry *entry;
	unsigned long index;

	xa_lock_bh(&fdb->entries);
	xa_for_each(&fdb->entries, index, entry) {
		if (doomed(fdb, entry, arg)) {
			rhashtable_remove_fast(&fdb->table, &entry->node,
					       spider_fdb_params);
			__xa_erase(&fdb->entries, index);
			WRITE_ONCE(fdb->count, fdb->count - 1);
			kfree_rcu(entry, rcu);
		}

		/* Heartbeats wait for as long as we keep softirqs off. */
		xa_unlock_bh(&fdb->entries);
		cond_resched();
		xa_lock_bh(&fdb->entries);
	}
	xa_unlock_bh(&fdb->entries);
}

static bool spider_fdb_is_at(const struct spider_fdb *fdb,
			     const struct spider_fdb_entry *entry,
			     const void *place)
{
	return !place || READ_ONCE(entry->place) == place;
}

/* Forgets the addresses at @place, or all of them if it is NULL. */
void spider_fdb_flush(struct spider_fdb *fdb, const void *place)
{
	spider_fdb_prune(fdb, spider_fdb_is_at, place);
}

static bool spider_fdb_is_readdressed(const struct spider_fdb *fdb,
				      const struct spider_fdb_entry *entry,
				      const void *addr)
{
	return READ_ONCE(entry->own) ||
	       spider_fdb_key(addr, spider_fdb_key_vlan(entry->key)) ==
		       entry->key;
}

/* One of the node's own addresses has become @addr. */
void spider_fdb_readdress(struct spider_fdb *fdb, const u8 *addr)
{
	spider_fdb_prune(fdb, spider_fdb_is_readdressed, addr);
}

/* A port is swept out of the table before it is freed. */
static bool spider_fdb_is_stranded(const struct spider_fdb *fdb,
				   const struct spider_fdb_entry *entry,
				   const void *unused)
{
	const void *place = READ_ONCE(entry->place);

	return !xa_is_value(place) && !spider_edge_forwards(place);
}

/* Forgets the addresses behind ports that do not forward as edges. */
void spider_fdb_sweep(struct spider_fdb *fdb)
{
	spider_fdb_prune(fdb, spider_fdb_is_stranded, NULL);
}

static bool spider_fdb_is_stale(const struct spider_fdb *fdb,
				const struct spider_fdb_entry *entry,
				const void *unused)
{
	unsigned long life = READ_ONCE(fdb->ageing) + SPIDER_FDB_REFRESH;

	return fdb->count > READ_ONCE(fdb->size) ||
	       time_after(jiffies, READ_ONCE(entry->seen) + life) ||
	       test_bit(spider_place_node(READ_ONCE(entry->place)),
			fdb->sweeping) ||
	       spider_fdb_is_stranded(fdb, entry, NULL);
}

static void spider_fdb_sweeper(struct work_struct *work)
{
	struct spider_fdb *fdb;
	unsigned long delay;
	unsigned int i;

	fdb = container_of(to_delayed_work(work), struct spider_fdb, sweeper);
	for (i = 0; i < ARRAY_SIZE(fdb->withdrawn); i++) {
		fdb->sweeping[i] = fdb->again[i];
		fdb->again[i] = xchg(&fdb->withdrawn[i], 0);
		fdb->sweeping[i] |= fdb->again[i];
	}
	spider_fdb_prune(fdb, spider_fdb_is_stale, NULL);

	delay = spider_fdb_sweep_period(READ_ONCE(fdb->ageing));
	if (!bitmap_empty(fdb->again, SPIDER_NODE_IDS))
		delay = SPIDER_FDB_AGAIN;
	if (delay)
		queue_delayed_work(system_long_wq, &fdb->sweeper, delay);
}

void spider_fdb_sweep_soon(struct spider_fdb *fdb)
{
	mod_delayed_work(system_long_wq, &fdb->sweeper, 0);
}

/* Soon forgets the addresses behind @node. With softirqs off. */
void spider_fdb_withdraw(struct spider_fdb *fdb, u16 node)
{
	spider_fdb_count(fdb, SPIDER_A_STAT_WITHDRAWALS);
	set_bit(node, fdb->withdrawn);
	spider_fdb_sweep_soon(fdb);
}

/* @ageing is in seconds. Entries beyond a smaller @size go soon after. */
void spider_fdb_configure(struct spider_fdb *fdb, unsigned int size,
			  unsigned int ageing)
{
	WRITE_ONCE(fdb->size, size);
	WRITE_ONCE(fdb->ageing, (unsigned long)ageing * HZ);
	spider_fdb_sweep_soon(fdb);
}

int spider_fdb_init(struct spider_fdb *fdb)
{
	xa_init_flags(&fdb->entries, XA_FLAGS_ALLOC | XA_FLAGS_LOCK_BH);
	INIT_DELAYED_WORK(&fdb->sweeper, spider_fdb_sweeper);
	return rhashtable_init(&fdb->table, &spider_fdb_params);
}

void spider_fdb_destroy(struct spider_fdb *fdb)
{
	cancel_delayed_work_sync(&fdb->sweeper);
	spider_fdb_flush(fdb, NULL);
	rhashtable_destroy(&fdb->table);
	xa_destroy(&fdb->entries);
}
