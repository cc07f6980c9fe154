/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_MATCH_H
#define _SPIDER_MATCH_H

#include <linux/if_ether.h>
#include <linux/in6.h>
#include <linux/skbuff.h>

struct spider_demand;
struct spider_quota;
struct spider_rules;

#define SPIDER_FAMILY_IP   BIT(0) /* either version */
#define SPIDER_FAMILY_IPV6 BIT(1)

/* The fields of a frame that matches and flows are made of. No padding. */
struct spider_key {
	struct in6_addr src_ip; /* IPv4 is in the first four bytes */
	struct in6_addr dst_ip;
	u8 src_mac[ETH_ALEN];
	u8 dst_mac[ETH_ALEN];
	u16 vlan;
	__be16 src_port;
	__be16 dst_port;
	u8 family;
	u8 protocol;
	u32 zero;
} __aligned(sizeof(long));

struct spider_match {
	struct spider_key mask;
	struct spider_key value;     /* nothing outside the mask */
	struct spider_demand *chain; /* the next in its bucket */
	u32 priority;
	u16 prefixes; /* address attributes given, as /0 masks nothing */
	u8 shape;     /* which of its pair's masks this is */
};

void spider_key_extract(struct sk_buff *skb, struct spider_key *key);
void spider_key_mask(struct spider_key *out, const struct spider_key *key,
		     const struct spider_key *mask);

struct spider_rules *spider_rules_alloc(struct spider_quota *quota,
					unsigned int count);
int spider_rules_add(struct spider_rules *rules, struct spider_demand *demand);
unsigned int spider_rules_shapes(const struct spider_rules *rules);
struct spider_demand *spider_rules_match(struct spider_rules *rules,
					 struct sk_buff *skb);

#endif /* _SPIDER_MATCH_H */
