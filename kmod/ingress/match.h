/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_INGRESS_MATCH_H
#define _SPIDER_INGRESS_MATCH_H

#include "core/demand.h"

void spider_key_extract(struct sk_buff *skb, struct spider_key *key);
void spider_key_mask(struct spider_key *out, const struct spider_key *key,
		     const struct spider_key *mask);

struct spider_rules *spider_rules_alloc(struct spider_quota *quota,
					unsigned int count);
int spider_rules_add(struct spider_rules *rules, struct spider_demand *demand);
unsigned int spider_rules_shapes(const struct spider_rules *rules);
struct spider_demand *spider_rules_match(struct spider_rules *rules,
					 struct sk_buff *skb);

#endif /* _SPIDER_INGRESS_MATCH_H */
