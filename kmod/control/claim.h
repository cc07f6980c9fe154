/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_CONTROL_CLAIM_H
#define _SPIDER_CONTROL_CLAIM_H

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

int spider_slave_check(const struct spider_dev *sp,
		       const struct spider_claim *claim,
		       struct netlink_ext_ack *extack);
int spider_slave_claim(const struct spider_plan *plan, enum spider_role role,
		       struct spider_claim *claim,
		       struct netlink_ext_ack *extack);
void spider_slave_unclaim(struct spider_dev *sp,
			  const struct spider_claim *claim);

#endif /* _SPIDER_CONTROL_CLAIM_H */
