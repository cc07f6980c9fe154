// SPDX-License-Identifier: GPL-2.0
/* Notifications. Each is built under its object's lock, and sent outside it. */

#include "core/describe.h"
#include "core/notify.h"
#include "core/plan.h"

static struct sk_buff *spider_event(const struct spider_message *msg,
				    void *object, size_t size, gfp_t gfp)
{
	struct net *net = dev_net(msg->sp->dev);
	struct sk_buff *skb;

	if (!genl_has_listeners(&spider_family, net, 0))
		return NULL;

	skb = genlmsg_new(size, gfp | __GFP_NOWARN);
	if (!skb || spider_put_message(skb, msg, object)) {
		nlmsg_free(skb);
		genl_set_err(&spider_family, net, 0, 0, -ENOBUFS);
		return NULL;
	}
	return skb;
}

/* Not under any of our spinlocks: through a netlink tap, this can transmit. */
void spider_notify(const struct spider_dev *sp, struct sk_buff *event)
{
	if (event)
		genlmsg_multicast_netns(&spider_family, dev_net(sp->dev), event,
					0, 0, GFP_ATOMIC);
}

struct sk_buff *spider_plan_event(struct spider_dev *sp)
{
	const struct spider_message msg = {
		.sp = sp,
		.cmd = SPIDER_CMD_PLAN_NTF,
		.time = ktime_get(),
		.type = SPIDER_A_DEV,
		.fill = spider_fill_dev,
	};

	return spider_event(&msg, sp, GENLMSG_DEFAULT_SIZE, GFP_KERNEL);
}

/* Under the link's lock. */
struct sk_buff *spider_port_event(struct spider_port *port)
{
	const struct spider_message msg = {
		.sp = port->sp,
		.cmd = SPIDER_CMD_PORT_NTF,
		.time = port->link.changed,
		.type = SPIDER_A_PORT,
		.fill = spider_fill_port_locked,
	};

	return spider_event(&msg, port, SPIDER_PORT_MSG_SIZE, GFP_ATOMIC);
}

/* Under the lock of the path's state. */
struct sk_buff *spider_path_event(struct spider_path *path, ktime_t now)
{
	const struct spider_message msg = {
		.sp = path->next->sp,
		.cmd = SPIDER_CMD_PATH_NTF,
		.time = now,
		.type = SPIDER_A_PATH,
		.fill = spider_fill_path,
	};

	return spider_event(&msg, path,
			    SPIDER_PATH_MSG_SIZE +
				    path->reroute->n_faults *
					    SPIDER_FAULT_MSG_SIZE,
			    GFP_ATOMIC);
}

struct sk_buff *spider_fabric_event(struct spider_dev *sp, u16 origin)
{
	const struct spider_message msg = {
		.sp = sp,
		.cmd = SPIDER_CMD_FABRIC_NTF,
		.time = ktime_get(),
		.type = SPIDER_A_NODE,
		.fill = spider_fill_fabric,
	};
	struct spider_fabric_node node = { .sp = sp };
	struct sk_buff *event;

	rcu_read_lock();
	node.record = xa_load(&sp->view.records, origin);
	event = spider_event(&msg, &node,
			     SPIDER_NODE_MSG_SIZE +
				     ntohs(node.record->body.n_links) *
					     SPIDER_LINK_MSG_SIZE,
			     GFP_ATOMIC);
	rcu_read_unlock();
	return event;
}
