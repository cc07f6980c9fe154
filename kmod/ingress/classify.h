/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_INGRESS_CLASSIFY_H
#define _SPIDER_INGRESS_CLASSIFY_H

#include "core/demand.h"

bool spider_ingress_admit(struct spider_plan *plan, struct sk_buff *skb);
void spider_ingress(struct spider_plan *plan, const struct spider_pair *pair,
		    struct sk_buff *skb, bool proxy);

#endif /* _SPIDER_INGRESS_CLASSIFY_H */
