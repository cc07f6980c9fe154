/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_EDGE_H
#define _SPIDER_EDGE_H

#include "port.h"

void spider_edge_receive(struct spider_port *port, struct sk_buff *skb);
void spider_edge_transmitted(struct spider_dev *sp, struct sk_buff *skb);
void spider_edge_send_errors(struct work_struct *work);

#endif /* _SPIDER_EDGE_H */
