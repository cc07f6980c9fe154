/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_FAILOVER_H
#define _SPIDER_FAILOVER_H

#include "plan.h"

bool spider_failover_divert(struct spider_path *path, struct sk_buff *skb);
void spider_failover(struct spider_path *path, struct sk_buff *skb);
void spider_failover_receive(struct spider_dev *sp, struct spider_path *path,
			     struct sk_buff *skb);

/* For frames that are sent a second time. */
bool spider_failover_avoids(struct spider_path *path);
void spider_failover_backup(struct spider_path *path, struct sk_buff *skb);

#endif /* _SPIDER_FAILOVER_H */
