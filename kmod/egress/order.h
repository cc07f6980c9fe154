/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_EGRESS_ORDER_H
#define _SPIDER_EGRESS_ORDER_H

#include "core/demand.h"

void spider_order_receive(struct spider_dev *sp,
			  const struct spider_demand *demand,
			  struct sk_buff *skb);
void spider_order_configure(const struct spider_plan *plan);
int spider_order_need(struct spider_plan *plan, struct spider_stream *stream);
void spider_order_free(struct spider_order *order);

#endif /* _SPIDER_EGRESS_ORDER_H */
