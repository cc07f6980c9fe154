/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_CONTROL_SOCKET_H
#define _SPIDER_CONTROL_SOCKET_H

#include "core/tunnel.h"

/* Those of all nodes. Guarded by the RTNL. */
extern struct list_head spider_sockets;

struct spider_socket *spider_socket_get(struct spider_dev *sp,
					sa_family_t family, __be16 udp_port,
					struct netlink_ext_ack *extack);
void spider_socket_put(struct spider_socket *socket);
void spider_sockets_tell(struct net_device *dev, bool open);

#endif /* _SPIDER_CONTROL_SOCKET_H */
