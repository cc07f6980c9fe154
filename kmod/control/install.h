/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_CONTROL_INSTALL_H
#define _SPIDER_CONTROL_INSTALL_H

#include "core/plan.h"

/* The first two take over @plan if they succeed. */
int spider_install_apply(struct spider_plan *plan,
			 struct netlink_ext_ack *extack);
int spider_install_stage(struct spider_plan *plan,
			 struct netlink_ext_ack *extack);
int spider_install_commit(struct spider_dev *sp,
			  struct netlink_ext_ack *extack);
void spider_install_prune(struct spider_dev *sp);
void spider_uninstall(struct spider_dev *sp);
void spider_draft_discard(struct spider_dev *sp);

struct net_device *spider_wanted_dev(const struct spider_plan_port *want);

#endif /* _SPIDER_CONTROL_INSTALL_H */
