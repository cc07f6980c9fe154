// SPDX-License-Identifier: GPL-2.0
/* Replies and dumps. Each message holds one object. */

#include <net/sock.h>

#include "control/device.h"
#include "control/install.h"
#include "control/netlink.h"
#include "core/describe.h"

int spider_show_dev(struct spider_dev *sp, struct genl_info *info)
{
	const struct spider_message msg = {
		.sp = sp,
		.portid = info->snd_portid,
		.seq = info->snd_seq,
		.cmd = SPIDER_CMD_DEV_GET,
		.type = SPIDER_A_DEV,
		.fill = spider_fill_dev,
	};
	struct sk_buff *skb;
	int err;

	skb = genlmsg_new(GENLMSG_DEFAULT_SIZE, GFP_KERNEL);
	if (!skb)
		return -ENOMEM;

	err = spider_put_message(skb, &msg, sp);
	if (err) {
		nlmsg_free(skb);
		return err;
	}
	return genlmsg_reply(skb, info);
}

/* A dump's place, which it keeps between calls while it holds no lock. */
static unsigned long *spider_cursor(struct netlink_callback *cb)
{
	return (unsigned long *)cb->ctx;
}

static int spider_dump_nodes(struct sk_buff *skb, struct spider_message *msg,
			     struct spider_plan *plan, unsigned long *cursor)
{
	struct spider_node node;
	unsigned long index;

	msg->type = SPIDER_A_NODE;
	msg->fill = spider_fill_node;

	xa_for_each_start(&plan->names, index, node.name, *cursor) {
		node.id = index;
		if (spider_put_message(skb, msg, &node))
			return -EMSGSIZE;
		*cursor = index + 1;
	}
	return 0;
}

static int spider_dump_ports(struct sk_buff *skb, struct spider_message *msg,
			     unsigned long *cursor)
{
	struct spider_port *port;
	unsigned long index = 0;

	msg->type = SPIDER_A_PORT;
	msg->fill = spider_fill_port;

	list_for_each_entry(port, &msg->sp->ports, list) {
		if (port->role == SPIDER_ROLE_NONE || index++ < *cursor)
			continue;
		if (spider_put_message(skb, msg, port))
			return -EMSGSIZE;
		*cursor = index;
	}
	return 0;
}

static int spider_dump_fabric(struct sk_buff *skb, struct spider_message *msg,
			      unsigned long *cursor)
{
	struct spider_fabric_node node = { .sp = msg->sp };
	unsigned long origin;
	int err = 0;

	msg->type = SPIDER_A_NODE;
	msg->fill = spider_fill_fabric;

	rcu_read_lock();
	xa_for_each_start(&msg->sp->view.records, origin, node.record,
			  *cursor) {
		err = spider_put_message(skb, msg, &node);
		if (err)
			break;
		*cursor = origin + 1;
	}
	rcu_read_unlock();
	return err;
}

/* What committing would make of a port. */
static bool spider_fill_staged_port(struct sk_buff *skb, void *object)
{
	const struct spider_plan_port *want = object;
	const struct net_device *dev = spider_wanted_dev(want);

	return nla_put_string(skb, SPIDER_A_PORT_NAME, want->port->name) ||
	       nla_put_u32(skb, SPIDER_A_PORT_ROLE, want->role) ||
	       (dev && nla_put_u32(skb, SPIDER_A_PORT_IFINDEX, dev->ifindex));
}

static bool spider_is_fork(const struct spider_message *msg, const void *object)
{
	const struct spider_path *path = object;

	return msg->type == SPIDER_A_PATH && path->kind == SPIDER_PATH_FORK;
}

static int spider_dump_table(struct sk_buff *skb, struct spider_message *msg,
			     struct xarray *table, int type,
			     spider_fill_t *fill, unsigned long *cursor)
{
	unsigned long index;
	void *object;
	int err = 0;

	msg->type = type;
	msg->fill = fill;

	/* Addresses come and go without the RTNL. */
	rcu_read_lock();
	xa_for_each_start(table, index, object, *cursor) {
		if (!spider_is_fork(msg, object))
			err = spider_put_message(skb, msg, object);
		if (err)
			break;
		*cursor = index + 1;
	}
	rcu_read_unlock();
	return err;
}

static int spider_dump_objects(struct sk_buff *skb, struct spider_message *msg)
{
	bool staged = msg->cmd == SPIDER_CMD_STAGED_PORT_GET;
	unsigned long *cursor = spider_cursor(msg->cb);
	struct spider_plan *plan;

	if (msg->cmd == SPIDER_CMD_PORT_GET)
		return spider_dump_ports(skb, msg, cursor);
	if (msg->cmd == SPIDER_CMD_FABRIC_GET)
		return spider_dump_fabric(skb, msg, cursor);

	plan = spider_plan_in(msg->sp, staged ? SPIDER_STAGED : SPIDER_ACTIVE);
	if (!plan)
		return 0;

	switch (msg->cmd) {
	case SPIDER_CMD_STAGED_PORT_GET:
		return spider_dump_table(skb, msg, &plan->ports, SPIDER_A_PORT,
					 spider_fill_staged_port, cursor);
	case SPIDER_CMD_NODE_GET:
		return spider_dump_nodes(skb, msg, plan, cursor);
	case SPIDER_CMD_PATH_GET:
		return spider_dump_table(skb, msg, &plan->paths, SPIDER_A_PATH,
					 spider_fill_path, cursor);
	case SPIDER_CMD_DEMAND_GET:
		return spider_dump_table(skb, msg, &plan->demands,
					 SPIDER_A_DEMAND, spider_fill_demand,
					 cursor);
	default:
		return spider_dump_table(skb, msg, &msg->sp->fdb.entries,
					 SPIDER_A_FDB, spider_fill_fdb, cursor);
	}
}

static struct spider_message spider_dump_message(struct netlink_callback *cb)
{
	const struct genlmsghdr *hdr = nlmsg_data(cb->nlh);

	return (struct spider_message){
		.cb = cb,
		.portid = NETLINK_CB(cb->skb).portid,
		.seq = cb->nlh->nlmsg_seq,
		.cmd = hdr->cmd,
	};
}

/* A full buffer asks for another call, unless not even one object fits. */
static int spider_dump_result(const struct sk_buff *skb, int err)
{
	return err == -EMSGSIZE && skb->len ? skb->len : err;
}

int spider_dump_start(struct netlink_callback *cb)
{
	cb->min_dump_alloc = SPIDER_PATH_MSG_SIZE +
			     SPIDER_MAX_HOPS * SPIDER_FAULT_MSG_SIZE;
	return 0;
}

int spider_dump(struct sk_buff *skb, struct netlink_callback *cb)
{
	struct spider_message msg = spider_dump_message(cb);
	int err;

	rtnl_lock();
	msg.sp = spider_netlink_dev(sock_net(skb->sk),
				    genl_info_dump(cb)->attrs, cb->extack);
	if (IS_ERR(msg.sp)) {
		err = PTR_ERR(msg.sp);
	} else {
		cb->seq = msg.sp->revision;
		err = spider_dump_objects(skb, &msg);
	}
	rtnl_unlock();

	return spider_dump_result(skb, err);
}

int spider_dump_devs(struct sk_buff *skb, struct netlink_callback *cb)
{
	struct spider_message msg = spider_dump_message(cb);
	unsigned long *cursor = spider_cursor(cb);
	struct net *net = sock_net(skb->sk);
	struct nlattr **attrs = genl_info_dump(cb)->attrs;
	unsigned long index = 0;
	struct net_device *dev;
	int err = 0;

	if (attrs && attrs[SPIDER_A_IFINDEX]) {
		NL_SET_ERR_MSG_ATTR(cb->extack, attrs[SPIDER_A_IFINDEX],
				    "This dump is of all devices");
		return -EINVAL;
	}

	msg.type = SPIDER_A_DEV;
	msg.fill = spider_fill_dev;

	rtnl_lock();
	cb->seq = net->dev_base_seq;
	for_each_netdev(net, dev) {
		if (!netif_is_spider(dev) || index++ < *cursor)
			continue;

		msg.sp = netdev_priv(dev);
		err = spider_put_message(skb, &msg, msg.sp);
		if (err)
			break;
		*cursor = index;
	}
	rtnl_unlock();

	return spider_dump_result(skb, err);
}
