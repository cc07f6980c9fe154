/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_INGRESS_BALANCE_H
#define _SPIDER_INGRESS_BALANCE_H

#include "core/demand.h"

struct spider_path *spider_balance(struct spider_plan *plan,
				   struct spider_demand *demand,
				   struct sk_buff *skb);
int spider_flows_need(struct spider_plan *plan);
void spider_flows_put(struct spider_flows *flows);

#endif /* _SPIDER_INGRESS_BALANCE_H */
