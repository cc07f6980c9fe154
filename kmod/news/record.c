// SPDX-License-Identifier: GPL-2.0
/* A record: what one node says of itself to all others. */

#include <linux/slab.h>
#include <linux/sort.h>

#include "news/record.h"

struct spider_record *spider_record_alloc(unsigned int n_links)
{
	struct spider_record *record;

	record = kzalloc(struct_size(record, body.links, n_links),
			 GFP_ATOMIC | __GFP_NOWARN);
	if (record)
		record->body.n_links = htons(n_links);
	return record;
}

/* By neighbour, and the best of several links to one neighbour first. */
static int spider_record_link_order(const void *a, const void *b)
{
	return memcmp(a, b, sizeof(struct spider_record_link));
}

void spider_record_sort(struct spider_record_body *body)
{
	sort(body->links, ntohs(body->n_links), sizeof(*body->links),
	     spider_record_link_order, NULL);
}

static bool spider_record_links_are_valid(const struct spider_record_body *body)
{
	const struct spider_record_link *link;
	unsigned int i;

	for (i = 0; i < ntohs(body->n_links); i++) {
		link = &body->links[i];
		if (!spider_link_node(link) ||
		    spider_link_health(link) > SPIDER_HEALTH_DOWN ||
		    (i && spider_record_link_order(link - 1, link) > 0))
			return false;
	}
	return true;
}

/* Returns the body within a tagged frame, or NULL if it is not a sound one. */
const struct spider_record_body *spider_record_parse(struct sk_buff *skb)
{
	const struct spider_record_body *body;
	u16 origin;

	if (!pskb_may_pull(skb, SPIDER_OVERHEAD + sizeof(*body)))
		return NULL;

	body = (const void *)skb->data + SPIDER_OVERHEAD;
	origin = ntohs(body->origin);
	if (!origin || origin > SPIDER_MAX_NODE_ID ||
	    ntohs(body->n_links) > SPIDER_RECORD_LINKS ||
	    !pskb_may_pull(skb, SPIDER_OVERHEAD + spider_record_len(body)))
		return NULL;

	body = (const void *)skb->data + SPIDER_OVERHEAD;
	return spider_record_links_are_valid(body) ? body : NULL;
}

/* Positive if @body is to replace @known, which may be NULL. A restarted node
 * can use a number twice. Every node then prefers the same of the two records,
 * so either its new one wins or it comes to see the old one, and outbids it.
 */
int spider_record_compare(const struct spider_record_body *body,
			  const struct spider_record *known)
{
	s64 lead;

	if (!known)
		return 1;

	lead = spider_record_lead(be64_to_cpu(body->sequence),
				  be64_to_cpu(known->body.sequence));

	/* Half way round, each would find the other older. */
	if (lead && lead != S64_MIN)
		return lead > 0 ? 1 : -1;

	/* The number of links comes before them. */
	return memcmp(body, &known->body,
		      min(spider_record_len(body),
			  spider_record_len(&known->body)));
}
