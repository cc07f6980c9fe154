/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_BALANCE_H
#define _SPIDER_BALANCE_H

#include "demand.h"

struct spider_path *spider_balance(struct spider_plan *plan,
				   struct spider_demand *demand,
				   struct sk_buff *skb);
int spider_flows_need(struct spider_plan *plan);
void spider_flows_put(struct spider_flows *flows);

#endif /* _SPIDER_BALANCE_H */
