/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_CONTROL_TUNNELS_H
#define _SPIDER_CONTROL_TUNNELS_H

#include "core/plan.h"
#include "core/tunnel.h"

struct spider_tunnel *spider_tunnel_alloc(struct spider_plan *plan,
					  const struct spider_tunnel *want,
					  __be16 udp_port,
					  struct netlink_ext_ack *extack);
void spider_tunnel_free(struct spider_tunnel *tunnel);
void spider_tunnel_install(struct spider_port *port,
			   struct spider_tunnel *tunnel);

#endif /* _SPIDER_CONTROL_TUNNELS_H */
