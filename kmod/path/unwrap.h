/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_PATH_UNWRAP_H
#define _SPIDER_PATH_UNWRAP_H

#include "core/tunnel.h"

rx_handler_result_t spider_cable_receive(struct spider_port *port,
					 struct sk_buff *skb);
bool spider_socket_expects(const struct spider_socket *socket,
			   struct net_device *by,
			   const struct spider_geneve *geneve);
void spider_socket_receive(struct spider_socket *socket, struct sk_buff *skb);

#endif /* _SPIDER_PATH_UNWRAP_H */
