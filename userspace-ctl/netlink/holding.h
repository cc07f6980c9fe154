/* SPDX-License-Identifier: GPL-2.0 */
/* What the host's own IP stack has on an interface. */
#ifndef SPIDER_NETLINK_HOLDING_H
#define SPIDER_NETLINK_HOLDING_H

#include "netlink/record.h"

struct snl_holding {
	unsigned int addresses; /* but for IPv6's link-local ones */
	struct snl_ip first;	/* of those */
	uint32_t prefix;
	bool default_route; /* in any table, and as any of its next hops */
};

int snl_holding_read(struct snl *snl, uint32_t ifindex,
		     struct snl_holding *holding);

#endif /* SPIDER_NETLINK_HOLDING_H */
