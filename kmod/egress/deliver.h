/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_EGRESS_DELIVER_H
#define _SPIDER_EGRESS_DELIVER_H

#include "core/demand.h"

void spider_egress(struct spider_dev *sp, struct spider_stream *stream,
		   struct sk_buff *skb);
void spider_output(struct spider_dev *sp, void *to, struct sk_buff *skb);
struct sk_buff *spider_flood_copy(struct spider_dev *sp, struct sk_buff *skb);
void spider_output_flood(const struct spider_plan *plan, const void *from,
			 struct sk_buff *skb);

#endif /* _SPIDER_EGRESS_DELIVER_H */
