// SPDX-License-Identifier: GPL-2.0
/*
 * Spreading a demand over several primary paths: section III-A of "Traffic
 * Management Applications for Stateful SDN Data Plane".
 *
 * Selection gives a new flow a path. Consistency keeps the flow there until it
 * has been idle for a while. The table that does so is made of single words,
 * eight to a cache line, so it needs no lock and a new flow no allocation.
 */

#include <linux/hash.h>
#include <linux/once.h>
#include <linux/random.h>
#include <linux/siphash.h>
#include <linux/slab.h>

#include "ingress/balance.h"
#include "ingress/match.h"

/* Two flows with one fingerprint in one set merely share a path. */
#define SPIDER_FLOW_FINGERPRINT GENMASK_ULL(63, 48)
#define SPIDER_FLOW_GENERATION	GENMASK_ULL(47, 32)
#define SPIDER_FLOW_EXPIRY	GENMASK_ULL(31, 0)

/* Expiry is in ticks of 16 us, which wrap after 19 hours. */
#define SPIDER_TICK_SHIFT 14
#define SPIDER_MAX_TICKS \
	((2ULL * SPIDER_MAX_DURATION * NSEC_PER_USEC) >> SPIDER_TICK_SHIFT)

#define SPIDER_FLOW_WAYS 7

struct spider_flow_set {
	atomic64_t flows[SPIDER_FLOW_WAYS];
	atomic64_t overflow; /* expiry of the last flow that found no room */
};

struct spider_flows {
	unsigned int users; /* plans; guarded by the RTNL */
	unsigned int n_sets;
	struct spider_flow_set sets[] ____cacheline_aligned;
};

static siphash_aligned_key_t spider_flow_secret;

static u64 spider_flow_hash(const struct spider_demand *demand,
			    struct sk_buff *skb)
{
	u8 fields = demand->flow_fields;
	struct {
		struct spider_key key;
		u64 label;
	} __aligned(SIPHASH_ALIGNMENT) flow;

	spider_key_extract(skb, &flow.key);
	flow.key.family = 0;
	flow.label = demand->label;

	if (!(fields & SPIDER_FIELD_SRC_MAC))
		memset(flow.key.src_mac, 0, ETH_ALEN);
	if (!(fields & SPIDER_FIELD_DST_MAC))
		memset(flow.key.dst_mac, 0, ETH_ALEN);
	if (!(fields & SPIDER_FIELD_VLAN))
		flow.key.vlan = 0;
	if (!(fields & SPIDER_FIELD_SRC_IP))
		flow.key.src_ip = (struct in6_addr){};
	if (!(fields & SPIDER_FIELD_DST_IP))
		flow.key.dst_ip = (struct in6_addr){};
	if (!(fields & SPIDER_FIELD_PROTOCOL))
		flow.key.protocol = 0;
	if (!(fields & SPIDER_FIELD_SRC_PORT))
		flow.key.src_port = 0;
	if (!(fields & SPIDER_FIELD_DST_PORT))
		flow.key.dst_port = 0;

	net_get_random_once(&spider_flow_secret, sizeof(spider_flow_secret));
	return siphash(&flow, sizeof(flow), &spider_flow_secret);
}

/* Lays the choices side by side, each as wide as its weight, under @point. */
static const struct spider_choice *
spider_choice_at(const struct spider_demand *demand, u32 point)
{
	u32 ticket = reciprocal_scale(point, demand->total_weight);
	const struct spider_choice *choice = demand->choices;

	for (; ticket >= choice->weight; choice++)
		ticket -= choice->weight;
	return choice;
}

static const struct spider_choice *spider_select(struct spider_demand *demand)
{
	if (demand->select == SPIDER_SELECT_RANDOM)
		return spider_choice_at(demand, get_random_u32());

	/* Steps of the golden ratio interleave the paths whatever their
	 * weights, and keep to those within a few flows.
	 */
	return spider_choice_at(demand,
				(u32)atomic_inc_return(&demand->stream->flows) *
					GOLDEN_RATIO_32);
}

/* NULL if the flow's path has left the plan. */
static const struct spider_choice *
spider_flow_choice(const struct spider_demand *demand, u64 flow)
{
	u16 generation = FIELD_GET(SPIDER_FLOW_GENERATION, flow);
	unsigned int i;

	for (i = 0; i < demand->n_choices; i++)
		if (demand->choices[i].generation == generation)
			return &demand->choices[i];
	return NULL;
}

/* Ticks that an entry has left to live. */
static u32 spider_flow_life(u64 flow, u32 now)
{
	u32 life = FIELD_GET(SPIDER_FLOW_EXPIRY, flow) - now;

	return flow && life <= SPIDER_MAX_TICKS ? life : 0;
}

/* Lives a little longer than asked, so that not every frame has to write. */
static void spider_flow_renew(atomic64_t *entry, u64 flow, u32 now, u32 idle)
{
	if (spider_flow_life(flow, now) < idle)
		atomic64_set(entry,
			     u64_replace_bits(flow, now + idle + idle / 16,
					      SPIDER_FLOW_EXPIRY));
}

static const struct spider_choice *
spider_flow_follow(struct spider_plan *plan, struct spider_demand *demand,
		   u64 hash, u32 now)
{
	u32 idle = ((u64)demand->flow_idle * NSEC_PER_USEC >>
		    SPIDER_TICK_SHIFT) +
		   2;
	u64 flow, overflow, fingerprint = hash & SPIDER_FLOW_FINGERPRINT;
	const struct spider_choice *choice;
	atomic64_t *entry, *spare = NULL;
	struct spider_flow_set *set;

	set = &plan->flows->sets[reciprocal_scale(hash >> 16,
						  plan->flows->n_sets)];

	for (entry = set->flows; entry < &set->flows[SPIDER_FLOW_WAYS];
	     entry++) {
		flow = atomic64_read(entry);
		if (!spider_flow_life(flow, now)) {
			spare = entry;
		} else if ((flow & SPIDER_FLOW_FINGERPRINT) == fingerprint) {
			choice = spider_flow_choice(demand, flow);
			if (!choice)
				continue;
			spider_flow_renew(entry, flow, now, idle);
			return choice;
		}
	}

	/* A flow that was hashed for want of room may be the one that now finds
	 * some, and must not change paths for that.
	 */
	overflow = atomic64_read(&set->overflow);
	if (spare && !spider_flow_life(overflow, now))
		choice = spider_select(demand);
	else
		choice = spider_choice_at(demand, hash_64(hash, 32));

	if (!spare) {
		spider_flow_renew(&set->overflow, overflow, now, idle);
		spider_count(plan->sp, SPIDER_A_STAT_FLOWS_FULL);
		return choice;
	}

	flow = fingerprint |
	       FIELD_PREP(SPIDER_FLOW_GENERATION, choice->generation) | now;
	spider_flow_renew(spare, flow, now, idle);
	return choice;
}

struct spider_path *spider_balance(struct spider_plan *plan,
				   struct spider_demand *demand,
				   struct sk_buff *skb)
{
	u64 hash = spider_flow_hash(demand, skb);
	u32 now;

	if (demand->select == SPIDER_SELECT_HASH)
		return spider_choice_at(demand, hash_64(hash, 32))->path;

	now = ktime_get() >> SPIDER_TICK_SHIFT;
	return spider_flow_follow(plan, demand, hash, now)->path;
}

/* Flows keep their paths from plan to plan, unless the table's size changes. */
int spider_flows_need(struct spider_plan *plan)
{
	struct spider_plan *active = spider_plan_in(plan->sp, SPIDER_ACTIVE);
	unsigned int n_sets = DIV_ROUND_UP(plan->flows_size, SPIDER_FLOW_WAYS);
	size_t size = struct_size(plan->flows, sets, n_sets);
	int err;

	if (plan->flows)
		return 0;

	err = spider_quota_memory(&plan->quota, size);
	if (err)
		return err;

	if (active && active->flows && active->flows->n_sets == n_sets)
		plan->flows = active->flows;
	else
		plan->flows = kvzalloc(size, GFP_KERNEL_ACCOUNT);
	if (!plan->flows)
		return -ENOMEM;

	if (!plan->flows->users++)
		plan->flows->n_sets = n_sets;
	return 0;
}

void spider_flows_put(struct spider_flows *flows)
{
	if (flows && !--flows->users)
		kvfree(flows);
}
