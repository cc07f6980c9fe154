/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_PATH_STEER_H
#define _SPIDER_PATH_STEER_H

#include <linux/skbuff.h>

void spider_steer_hash(struct sk_buff *skb);
bool spider_steer(struct sk_buff *skb);

#endif /* _SPIDER_PATH_STEER_H */
