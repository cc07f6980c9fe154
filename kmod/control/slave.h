/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_CONTROL_SLAVE_H
#define _SPIDER_CONTROL_SLAVE_H

#include "control/claim.h"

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
