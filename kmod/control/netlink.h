/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_CONTROL_NETLINK_H
#define _SPIDER_CONTROL_NETLINK_H

#include <net/genetlink.h>

#include "core/plan.h"

/* netlink.c: the family, and the commands that need only a few lines. */
int spider_netlink_init(void);
void spider_netlink_exit(void);

/* netlink_policy.c */
extern const struct nla_policy spider_dev_policy[SPIDER_A_IFINDEX + 1];
extern const struct nla_policy spider_plan_new_policy[SPIDER_A_PLAN + 1];
extern const struct nla_policy spider_plan_add_policy[SPIDER_A_DEMAND + 1];
extern const struct nla_policy spider_plan_commit_policy[SPIDER_A_PLAN + 1];
extern const struct nla_policy spider_port_set_policy[SPIDER_A_PORT + 1];
struct spider_dev *spider_netlink_dev(struct net *net, struct nlattr **attrs,
				      struct netlink_ext_ack *extack);

/* netlink_load.c: from attributes to a draft. */
int spider_load_plan(struct spider_plan *plan, const struct nlattr *nest,
		     struct netlink_ext_ack *extack);
int spider_load_parts(struct spider_plan *plan, const struct genl_info *info);

/* netlink_port.c */
int spider_load_port(struct spider_plan *plan, const struct nlattr *nest,
		     struct netlink_ext_ack *extack);

/* netlink_show.c: from state to replies and dumps. */
int spider_show_dev(struct spider_dev *sp, struct genl_info *info);
int spider_dump_devs(struct sk_buff *skb, struct netlink_callback *cb);
int spider_dump_start(struct netlink_callback *cb);
int spider_dump(struct sk_buff *skb, struct netlink_callback *cb);

#endif /* _SPIDER_CONTROL_NETLINK_H */
