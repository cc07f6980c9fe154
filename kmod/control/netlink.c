// SPDX-License-Identifier: GPL-2.0
/* The generic netlink family. uapi/spider.h is its manual. */

#include <linux/module.h>

#include "control/device.h"
#include "control/draft.h"
#include "control/install.h"
#include "control/netlink.h"
#include "control/ports.h"
#include "core/describe.h"
#include "link/link.h"

static int spider_nl_plan_new(struct spider_dev *sp, struct genl_info *info)
{
	if (sp->draft && sp->draft_owner != info->snd_portid) {
		GENL_SET_ERR_MSG(info, "Another program is loading a plan");
		return -EBUSY;
	}

	spider_draft_discard(sp);
	if (GENL_REQ_ATTR_CHECK(info, SPIDER_A_PLAN))
		return -EINVAL;

	sp->draft = spider_plan_alloc(sp);
	if (!sp->draft)
		return -ENOMEM;

	WRITE_ONCE(sp->draft_owner, info->snd_portid);
	return spider_load_plan(sp->draft, info->attrs[SPIDER_A_PLAN],
				info->extack);
}

static int spider_nl_draft(struct spider_dev *sp, struct genl_info *info)
{
	struct spider_plan *plan = sp->draft;
	u8 cmd = info->genlhdr->cmd;
	int err;

	if (!plan || sp->draft_owner != info->snd_portid) {
		GENL_SET_ERR_MSG(info, "This socket is not loading a plan");
		return -ENOENT;
	}

	if (cmd == SPIDER_CMD_PLAN_ADD)
		return spider_load_parts(plan, info);

	err = spider_plan_seal(plan, info->extack);
	if (err)
		return err;

	if (cmd == SPIDER_CMD_PLAN_STAGE)
		err = spider_install_stage(plan, info->extack);
	else
		err = spider_install_apply(plan, info->extack);
	if (err)
		return err;

	sp->draft = NULL;
	WRITE_ONCE(sp->draft_owner, 0);
	return 0;
}

/* The commands that build a draft. None leaves half of one behind. */
static int spider_nl_load(struct spider_dev *sp, struct genl_info *info)
{
	int err;

	if (info->genlhdr->cmd == SPIDER_CMD_PLAN_NEW)
		err = spider_nl_plan_new(sp, info);
	else
		err = spider_nl_draft(sp, info);

	if (err == -EDQUOT)
		GENL_SET_ERR_MSG(info,
				 "The plan needs more memory, timers, addresses or copies of a broadcast than is left for user namespaces");
	if (err && sp->draft_owner == info->snd_portid)
		spider_draft_discard(sp);
	return err;
}

static int spider_nl_commit(struct spider_dev *sp, struct genl_info *info)
{
	const struct spider_plan *staged = spider_plan_in(sp, SPIDER_STAGED);
	struct nlattr *plan = info->attrs[SPIDER_A_PLAN];
	struct nlattr *id;

	if (!staged) {
		GENL_SET_ERR_MSG(info, "No plan is staged");
		return -ENOENT;
	}

	id = plan ? nla_find_nested(plan, SPIDER_A_PLAN_ID) : NULL;
	if (plan && !id) {
		NL_SET_ERR_MSG_ATTR(info->extack, plan,
				    "The plan's id is missing");
		return -EINVAL;
	}
	if (id && nla_get_u64(id) != staged->id) {
		NL_SET_ERR_MSG_ATTR(info->extack, id, "Another plan is staged");
		return -ESTALE;
	}

	return spider_install_commit(sp, info->extack);
}

static int spider_nl_port_set(struct spider_dev *sp, struct genl_info *info)
{
	struct nlattr *tb[SPIDER_A_PORT_MAX + 1];
	struct nlattr *nest, *name;
	struct spider_port *port;
	bool found = false;
	int err;

	if (GENL_REQ_ATTR_CHECK(info, SPIDER_A_PORT))
		return -EINVAL;

	nest = info->attrs[SPIDER_A_PORT];
	err = nla_parse_nested(tb, SPIDER_A_PORT_MAX, nest, NULL, info->extack);
	if (err)
		return err;
	if (NL_REQ_ATTR_CHECK(info->extack, nest, tb, SPIDER_A_PORT_DRAIN))
		return -EINVAL;

	name = tb[SPIDER_A_PORT_NAME];
	list_for_each_entry(port, &sp->ports, list) {
		if (port->role != SPIDER_ROLE_TRANSPORT ||
		    (name && nla_strcmp(name, port->name)))
			continue;

		spider_link_drain(port, nla_get_u32(tb[SPIDER_A_PORT_DRAIN]));
		found = true;
	}

	if (name && !found) {
		NL_SET_ERR_MSG_ATTR(info->extack, name,
				    "No such transport port");
		return -ENOENT;
	}
	return 0;
}

static int spider_nl_dispatch(struct spider_dev *sp, struct genl_info *info)
{
	switch (info->genlhdr->cmd) {
	case SPIDER_CMD_DEV_GET:
		return spider_show_dev(sp, info);
	case SPIDER_CMD_PLAN_COMMIT:
		return spider_nl_commit(sp, info);
	case SPIDER_CMD_PLAN_PRUNE:
		spider_install_prune(sp);
		return 0;
	case SPIDER_CMD_PORT_SET:
		return spider_nl_port_set(sp, info);
	case SPIDER_CMD_FDB_FLUSH:
		spider_fdb_flush(&sp->fdb, NULL);
		return 0;
	default:
		return spider_nl_load(sp, info);
	}
}

static int spider_nl_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct spider_dev *sp;
	int err;

	rtnl_lock();
	sp = spider_netlink_dev(genl_info_net(info), info->attrs, info->extack);
	err = IS_ERR(sp) ? PTR_ERR(sp) : spider_nl_dispatch(sp, info);
	rtnl_unlock();

	return err;
}

/* @_max is the last attribute in the policy. */
#define SPIDER_CHANGE(_cmd, _policy, _max)                                  \
	{                                                                   \
		.cmd = (_cmd), .doit = spider_nl_doit, .policy = (_policy), \
		.maxattr = (_max), .flags = GENL_UNS_ADMIN_PERM,            \
	}

#define SPIDER_ACTION(_cmd) \
	SPIDER_CHANGE(_cmd, spider_dev_policy, SPIDER_A_IFINDEX)

#define SPIDER_DUMP(_cmd)                                           \
	{                                                           \
		.cmd = (_cmd), .start = spider_dump_start,          \
		.dumpit = spider_dump, .policy = spider_dev_policy, \
		.maxattr = SPIDER_A_IFINDEX,                        \
	}

static const struct genl_ops spider_ops[] = {
	{
		.cmd = SPIDER_CMD_DEV_GET,
		.doit = spider_nl_doit,
		.dumpit = spider_dump_devs,
		.policy = spider_dev_policy,
		.maxattr = SPIDER_A_IFINDEX,
	},
	SPIDER_CHANGE(SPIDER_CMD_PLAN_NEW, spider_plan_new_policy,
		      SPIDER_A_PLAN),
	SPIDER_CHANGE(SPIDER_CMD_PLAN_ADD, spider_plan_add_policy,
		      SPIDER_A_DEMAND),
	SPIDER_ACTION(SPIDER_CMD_PLAN_APPLY),
	SPIDER_ACTION(SPIDER_CMD_PLAN_STAGE),
	SPIDER_CHANGE(SPIDER_CMD_PLAN_COMMIT, spider_plan_commit_policy,
		      SPIDER_A_PLAN),
	SPIDER_ACTION(SPIDER_CMD_PLAN_PRUNE),
	SPIDER_DUMP(SPIDER_CMD_NODE_GET),
	SPIDER_DUMP(SPIDER_CMD_PORT_GET),
	SPIDER_CHANGE(SPIDER_CMD_PORT_SET, spider_port_set_policy,
		      SPIDER_A_PORT),
	SPIDER_DUMP(SPIDER_CMD_PATH_GET),
	SPIDER_DUMP(SPIDER_CMD_DEMAND_GET),
	SPIDER_DUMP(SPIDER_CMD_FDB_GET),
	SPIDER_ACTION(SPIDER_CMD_FDB_FLUSH),
	SPIDER_DUMP(SPIDER_CMD_STAGED_PORT_GET),
	SPIDER_DUMP(SPIDER_CMD_FABRIC_GET),
};

static const struct genl_multicast_group spider_groups[] = {
	{ .name = SPIDER_MCGRP_MONITOR },
};

struct genl_family spider_family __ro_after_init = {
	.name = SPIDER_FAMILY_NAME,
	.version = SPIDER_FAMILY_VERSION,
	.module = THIS_MODULE,
	.netnsok = true,
	.parallel_ops = true,
	.ops = spider_ops,
	.n_ops = ARRAY_SIZE(spider_ops),
	.mcgrps = spider_groups,
	.n_mcgrps = ARRAY_SIZE(spider_groups),
};

static bool spider_drafted_by(const struct net_device *dev, u32 portid)
{
	const struct spider_dev *sp = netdev_priv(dev);

	return netif_is_spider(dev) && READ_ONCE(sp->draft_owner) == portid;
}

/* Every netlink socket that closes comes by here; few may wait for the RTNL. */
static int spider_socket_event(struct notifier_block *nb, unsigned long event,
			       void *ptr)
{
	const struct netlink_notify *notify = ptr;
	struct net_device *dev;
	bool drafting = false;

	if (event != NETLINK_URELEASE || notify->protocol != NETLINK_GENERIC)
		return NOTIFY_DONE;

	rcu_read_lock();
	for_each_netdev_rcu(notify->net, dev)
		drafting |= spider_drafted_by(dev, notify->portid);
	rcu_read_unlock();
	if (!drafting)
		return NOTIFY_DONE;

	rtnl_lock();
	for_each_netdev(notify->net, dev)
		if (spider_drafted_by(dev, notify->portid))
			spider_draft_discard(netdev_priv(dev));
	rtnl_unlock();
	return NOTIFY_OK;
}

static struct notifier_block spider_socket_notifier = {
	.notifier_call = spider_socket_event,
};

int __init spider_netlink_init(void)
{
	int err;

	err = netlink_register_notifier(&spider_socket_notifier);
	if (err)
		return err;

	err = genl_register_family(&spider_family);
	if (err)
		netlink_unregister_notifier(&spider_socket_notifier);
	return err;
}

void spider_netlink_exit(void)
{
	genl_unregister_family(&spider_family);
	netlink_unregister_notifier(&spider_socket_notifier);
}
