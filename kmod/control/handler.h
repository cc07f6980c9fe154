/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_CONTROL_HANDLER_H
#define _SPIDER_CONTROL_HANDLER_H

#include "core/port.h"

struct spider_port *spider_slave_port(const struct net_device *dev);
int spider_slave_enslave(struct spider_dev *sp, struct net_device *dev,
			 struct netlink_ext_ack *extack);
void spider_slave_release(struct spider_dev *sp, struct net_device *dev);

#endif /* _SPIDER_CONTROL_HANDLER_H */
