/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_PATH_RESCUE_H
#define _SPIDER_PATH_RESCUE_H

#include <linux/sizes.h>

#include "core/plan.h"

/* The most that frames take up while they wait for a table. */
#define SPIDER_HOLD_SIZE SZ_4M

bool spider_rescue_has_way(struct spider_dev *sp, u64 label, bool sound);
void spider_rescue(struct spider_dev *sp, struct sk_buff *skb,
		   unsigned int cause);
void spider_rescue_receive(struct spider_dev *sp, struct sk_buff *skb);

void spider_rescue_init(struct spider_dev *sp);
void spider_rescue_destroy(struct spider_dev *sp);

#endif /* _SPIDER_PATH_RESCUE_H */
