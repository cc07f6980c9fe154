/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_NEWS_RECORD_H
#define _SPIDER_NEWS_RECORD_H

#include <linux/skbuff.h>

#include "core/view.h"

static inline size_t spider_record_len(const struct spider_record_body *body)
{
	return struct_size(body, links, ntohs(body->n_links));
}

/* Sequence numbers wrap round, so that a node can always outbid its past. */
static inline s64 spider_record_lead(u64 sequence, u64 other)
{
	return sequence - other;
}

struct spider_record *spider_record_alloc(unsigned int n_links);
const struct spider_record_body *spider_record_parse(struct sk_buff *skb);
int spider_record_compare(const struct spider_record_body *body,
			  const struct spider_record *known);
void spider_record_sort(struct spider_record_body *body);

#endif /* _SPIDER_NEWS_RECORD_H */
