/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_PROTECT_H
#define _SPIDER_PROTECT_H

#include "demand.h"

void spider_protect_init(struct spider_port *port);
void spider_protect_number(const struct spider_demand *demand,
			   struct sk_buff *skb);
bool spider_protect(struct spider_path *path, struct sk_buff *skb);

#endif /* _SPIDER_PROTECT_H */
