/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_EGRESS_MERGE_H
#define _SPIDER_EGRESS_MERGE_H

#include "core/node.h"

struct sk_buff *spider_merge_receive(const struct spider_dev *sp,
				     struct list_head *head,
				     struct sk_buff *skb);
int spider_merge_complete(struct sk_buff *skb, int offset);

#endif /* _SPIDER_EGRESS_MERGE_H */
