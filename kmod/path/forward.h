/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_PATH_FORWARD_H
#define _SPIDER_PATH_FORWARD_H

#include "core/plan.h"

rx_handler_result_t spider_transport_receive(struct spider_port *port,
					     struct sk_buff *skb);
void spider_forward(struct spider_path *path, struct sk_buff *skb);

#endif /* _SPIDER_PATH_FORWARD_H */
