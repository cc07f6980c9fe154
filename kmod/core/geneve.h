/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_CORE_GENEVE_H
#define _SPIDER_CORE_GENEVE_H

#include "core/tag.h"

/* A cable's addresses are link-local, and no router would pass its packets. */
#define SPIDER_CABLE_NET  0xa9fe0000
#define SPIDER_CABLE_MASK 0xffff0000
#define SPIDER_CABLE_TTL  1

/* RFC 3927 reserves the first 256. */
static inline __be32 spider_cable_address(u16 node)
{
	return htonl(SPIDER_CABLE_NET + 256 + node);
}

/* Whatever it carries. */
static inline bool spider_geneve_is_ours(const struct spider_geneve *geneve)
{
	return geneve->length == SPIDER_GENEVE_LENGTH &&
	       geneve->option == htonl(SPIDER_GENEVE_OPTION);
}

int spider_geneve_wrap(struct sk_buff *skb);
int spider_geneve_unwrap(struct sk_buff *skb, const struct ethhdr *eth,
			 u8 dsfield);

#endif /* _SPIDER_CORE_GENEVE_H */
