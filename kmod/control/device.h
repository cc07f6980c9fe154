/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_CONTROL_DEVICE_H
#define _SPIDER_CONTROL_DEVICE_H

#include "core/node.h"

extern struct rtnl_link_ops spider_link_ops;

static inline bool netif_is_spider(const struct net_device *dev)
{
	return dev->rtnl_link_ops == &spider_link_ops;
}

#endif /* _SPIDER_CONTROL_DEVICE_H */
