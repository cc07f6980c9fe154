// SPDX-License-Identifier: GPL-2.0
/*
 * Choosing among the demands of one pair of nodes by what is in a frame.
 *
 * Demands that look at the same fields and prefix lengths have one shape, and
 * are found by one lookup, however many there are.
 */

#include <linux/jhash.h>
#include <linux/log2.h>
#include <linux/random.h>
#include <linux/slab.h>
#include <net/flow_dissector.h>

#include "core/priority.h"
#include "ingress/match.h"

struct spider_rules {
	u32 seed;
	u32 bucket_mask;
	unsigned int n_shapes;
	bool by_priority; /* one of them has a DSCP or a PCP */
	const struct spider_key *shapes[SPIDER_MAX_SHAPES]; /* their masks */
	struct spider_demand *buckets[];
};

/* What the flow dissector does not find, such as a fragment's ports, is 0. */
void spider_key_extract(struct sk_buff *skb, struct spider_key *key)
{
	struct flow_keys keys;

	memset(key, 0, sizeof(*key));
	memcpy(key->src_mac, skb_eth_hdr(skb)->h_source, ETH_ALEN);
	memcpy(key->dst_mac, skb_eth_hdr(skb)->h_dest, ETH_ALEN);
	key->vlan = spider_frame_vlan(skb);

	skb_flow_dissect_flow_keys(skb, &keys,
				   FLOW_DISSECTOR_F_STOP_BEFORE_ENCAP);

	if (keys.control.addr_type == FLOW_DISSECTOR_KEY_IPV4_ADDRS) {
		key->family = SPIDER_FAMILY_IP;
		key->src_ip.s6_addr32[0] = keys.addrs.v4addrs.src;
		key->dst_ip.s6_addr32[0] = keys.addrs.v4addrs.dst;
	} else if (keys.control.addr_type == FLOW_DISSECTOR_KEY_IPV6_ADDRS) {
		key->family = SPIDER_FAMILY_IP | SPIDER_FAMILY_IPV6;
		key->src_ip = keys.addrs.v6addrs.src;
		key->dst_ip = keys.addrs.v6addrs.dst;
	} else {
		return;
	}

	key->protocol = keys.basic.ip_proto;
	key->src_port = keys.ports.src;
	key->dst_port = keys.ports.dst;
}

/* These tell demands apart, but not flows. */
static void spider_key_add_priority(struct sk_buff *skb, struct spider_key *key)
{
	__be16 payload;
	int offset;

	payload = spider_frame_payload(skb, &offset);
	key->dscp = FIELD_GET(SPIDER_DSCP,
			      spider_dsfield(skb, payload, offset));
	if (spider_frame_has_vlan(skb))
		key->pcp = (spider_frame_tci(skb) >> VLAN_PRIO_SHIFT) + 1;
}

void spider_key_mask(struct spider_key *out, const struct spider_key *key,
		     const struct spider_key *mask)
{
	bitmap_and((unsigned long *)out, (const unsigned long *)key,
		   (const unsigned long *)mask, BITS_PER_TYPE(*key));
}

static bool spider_key_equal(const struct spider_key *a,
			     const struct spider_key *b)
{
	return !memcmp(a, b, sizeof(*a));
}

/* Returns the link to the demand with this shape and value, or to NULL. */
static struct spider_demand **spider_rules_find(struct spider_rules *rules,
						unsigned int shape,
						const struct spider_key *value)
{
	u32 hash = jhash2((const u32 *)value, sizeof(*value) / sizeof(u32),
			  rules->seed + shape);
	struct spider_demand **link =
		&rules->buckets[hash & rules->bucket_mask];

	while (*link && ((*link)->match.shape != shape ||
			 !spider_key_equal(&(*link)->match.value, value)))
		link = &(*link)->match.chain;
	return link;
}

static bool spider_rule_beats(const struct spider_demand *demand,
			      const struct spider_demand *other)
{
	if (other && demand->match.priority == other->match.priority)
		return spider_label_class(demand->label) <
		       spider_label_class(other->label);
	return !other || demand->match.priority > other->match.priority;
}

/* Returns the best of the demands that match, or NULL. */
struct spider_demand *spider_rules_match(struct spider_rules *rules,
					 struct sk_buff *skb)
{
	struct spider_demand *found, *best = NULL;
	struct spider_key key, masked;
	unsigned int shape;

	spider_key_extract(skb, &key);
	if (rules->by_priority)
		spider_key_add_priority(skb, &key);

	for (shape = 0; shape < rules->n_shapes; shape++) {
		spider_key_mask(&masked, &key, rules->shapes[shape]);
		found = *spider_rules_find(rules, shape, &masked);
		if (found && spider_rule_beats(found, best))
			best = found;
	}
	return best;
}

/* Returns room for @count demands, or an error pointer. kvfree() frees it. */
struct spider_rules *spider_rules_alloc(struct spider_quota *quota,
					unsigned int count)
{
	unsigned int n_buckets = 2 * roundup_pow_of_two(count);
	struct spider_rules *rules;
	size_t size = struct_size(rules, buckets, n_buckets);
	int err;

	err = spider_quota_memory(quota, size);
	if (err)
		return ERR_PTR(err);

	rules = kvzalloc(size, GFP_KERNEL_ACCOUNT);
	if (!rules)
		return ERR_PTR(-ENOMEM);

	rules->seed = get_random_u32();
	rules->bucket_mask = n_buckets - 1;
	return rules;
}

int spider_rules_add(struct spider_rules *rules, struct spider_demand *demand)
{
	struct spider_match *match = &demand->match;
	struct spider_demand **link;
	unsigned int shape = 0;

	while (shape < rules->n_shapes &&
	       !spider_key_equal(rules->shapes[shape], &match->mask))
		shape++;
	if (shape == SPIDER_MAX_SHAPES)
		return -E2BIG;
	if (shape == rules->n_shapes)
		rules->shapes[rules->n_shapes++] = &match->mask;

	rules->by_priority |= match->mask.dscp || match->mask.pcp;
	match->shape = shape;
	link = spider_rules_find(rules, shape, &match->value);

	/* Of two with one match, the lesser could only lengthen the chain. */
	if (!spider_rule_beats(demand, *link))
		return 0;

	match->chain = *link ? (*link)->match.chain : NULL;
	*link = demand;
	return 0;
}

unsigned int spider_rules_shapes(const struct spider_rules *rules)
{
	return rules->n_shapes;
}
