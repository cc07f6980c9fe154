/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_CONTROL_SLAVE_H
#define _SPIDER_CONTROL_SLAVE_H

#include "core/plan.h"
#include "core/tunnel.h"

/* An interface on its way to filling a port, and what it takes to undo that. */
struct spider_claim {
	struct net_device *dev;
	struct spider_tunnel *tunnel; /* that the port is to have, if any */
	bool offload;
	bool reopen;	      /* bring it up even if it is ours already */
	unsigned int old_mtu; /* 0 unless we raised it */
	bool opened;
	bool enslaved;
};

struct spider_port *spider_slave_port(const struct net_device *dev);
int spider_slave_check(const struct spider_dev *sp,
		       const struct spider_claim *claim,
		       struct netlink_ext_ack *extack);
int spider_slave_claim(const struct spider_plan *plan, enum spider_role role,
		       struct spider_claim *claim,
		       struct netlink_ext_ack *extack);
void spider_slave_unclaim(struct spider_dev *sp,
			  const struct spider_claim *claim);
void spider_slave_bind(struct spider_port *port,
		       const struct spider_claim *claim);
void spider_slaves_release_unbound(struct spider_dev *sp);
void spider_slave_set_tunnel(struct spider_port *port,
			     struct spider_tunnel *tunnel);
void spider_slave_vacate(struct spider_port *port);
int spider_slave_rejoin(struct spider_dev *sp, struct net_device *dev,
			struct netlink_ext_ack *extack);
int spider_slave_fill(struct spider_port *port, struct net_device *dev,
		      struct netlink_ext_ack *extack);
int spider_slave_port_event(struct spider_port *port, unsigned long event);

extern struct notifier_block spider_slave_notifier;

#endif /* _SPIDER_CONTROL_SLAVE_H */
