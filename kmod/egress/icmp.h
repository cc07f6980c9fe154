/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_EGRESS_ICMP_H
#define _SPIDER_EGRESS_ICMP_H

#include "core/node.h"

/* Of a queued error. A port can go meanwhile, so @place is only compared. */
struct spider_icmp_cb {
	const void *place;
};

static inline struct spider_icmp_cb *spider_icmp_cb(struct sk_buff *error)
{
	return (struct spider_icmp_cb *)error->cb;
}

struct sk_buff *spider_icmp_error(struct spider_dev *sp, struct sk_buff *skb,
				  int limit);
void spider_icmp_post(struct spider_dev *sp, const void *place,
		      struct sk_buff *error);
void spider_icmp_too_big(struct spider_dev *sp, const void *place,
			 struct sk_buff *skb, unsigned int limit);

void spider_icmp_init(struct spider_dev *sp, work_func_t send);
void spider_icmp_destroy(struct spider_dev *sp);

#endif /* _SPIDER_EGRESS_ICMP_H */
