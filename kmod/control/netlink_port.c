// SPDX-License-Identifier: GPL-2.0
/* From attributes to a draft's port, with its link and its tunnel. */

#include <linux/sizes.h>

#include "control/draft.h"
#include "control/netlink.h"
#include "control/netlink_attr.h"
#include "control/tunnels.h"
#include "core/geneve.h"

#define SPIDER_DEFAULT_LOSS_THRESHOLD 25
#define SPIDER_DEFAULT_LOSS_COUNT     2
#define SPIDER_DEFAULT_LOSS_INTERVAL  (10 * USEC_PER_MSEC)
#define SPIDER_DEFAULT_REPLAY_SIZE    SZ_4M

static int spider_load_link(const struct spider_plan *plan,
			    const struct nlattr *nest,
			    struct spider_link_settings *link,
			    struct netlink_ext_ack *extack)
{
	struct nlattr *tb[SPIDER_A_PORT_MAX + 1];
	int err;

	err = spider_parse(tb, SPIDER_A_PORT_MAX, nest,
			   BIT(SPIDER_A_PORT_PEER_NODE) |
				   BIT(SPIDER_A_PORT_PEER_PORT) |
				   BIT(SPIDER_A_PORT_HEARTBEAT) |
				   BIT(SPIDER_A_PORT_TIMEOUT) |
				   BIT(SPIDER_A_PORT_MISSES) |
				   BIT(SPIDER_A_PORT_PROBE),
			   extack);
	if (err)
		return err;

	link->peer_node = nla_get_u32(tb[SPIDER_A_PORT_PEER_NODE]);
	nla_strscpy(link->peer_port, tb[SPIDER_A_PORT_PEER_PORT], IFNAMSIZ);
	link->heartbeat = spider_duration(tb[SPIDER_A_PORT_HEARTBEAT], 0);
	link->timeout = spider_duration(tb[SPIDER_A_PORT_TIMEOUT], 0);
	link->auto_timeout = nla_get_flag(tb[SPIDER_A_PORT_AUTO_TIMEOUT]);
	link->misses = nla_get_u32(tb[SPIDER_A_PORT_MISSES]);
	link->probe = spider_duration(tb[SPIDER_A_PORT_PROBE], 0);
	link->restore = spider_duration(tb[SPIDER_A_PORT_RESTORE], 0);
	link->no_revert = nla_get_flag(tb[SPIDER_A_PORT_NO_REVERT]);
	link->loss.mode = spider_u32(tb[SPIDER_A_PORT_LOSS_MODE],
				     SPIDER_LOSS_COUNTERS);
	link->loss.threshold = spider_u32(tb[SPIDER_A_PORT_LOSS_THRESHOLD],
					  SPIDER_DEFAULT_LOSS_THRESHOLD);
	link->loss.count = spider_u32(tb[SPIDER_A_PORT_LOSS_COUNT],
				      SPIDER_DEFAULT_LOSS_COUNT);
	link->loss.interval = spider_duration(tb[SPIDER_A_PORT_LOSS_INTERVAL],
					      SPIDER_DEFAULT_LOSS_INTERVAL);
	link->replay_size = spider_u32(tb[SPIDER_A_PORT_REPLAY_SIZE],
				       SPIDER_DEFAULT_REPLAY_SIZE);
	link->cost = spider_u32(tb[SPIDER_A_PORT_COST], 1);
	link->offload = nla_get_flag(tb[SPIDER_A_PORT_OFFLOAD]);

	if (link->peer_node == plan->node) {
		NL_SET_ERR_MSG_ATTR(extack, tb[SPIDER_A_PORT_PEER_NODE],
				    "A link must lead to another node");
		return -EINVAL;
	}
	if (min3(link->heartbeat, link->timeout, link->loss.interval) <
	    spider_min_period(plan->sp->dev)) {
		NL_SET_ERR_MSG_ATTR(extack, nest,
				    "In a user namespace no timer may be under a millisecond");
		return -ERANGE;
	}
	return 0;
}

/* Returns false unless it is one host's address. */
static bool spider_load_ip(const struct nlattr *attr, struct in6_addr *ip)
{
	__be32 ip4;

	if (nla_len(attr) == sizeof(*ip)) {
		*ip = nla_get_in6_addr(attr);
		return !ipv6_addr_any(ip) && !ipv6_addr_is_multicast(ip) &&
		       !ipv6_addr_v4mapped(ip);
	}

	ip4 = nla_get_in_addr(attr);
	ipv6_addr_set_v4mapped(ip4, ip);
	return nla_len(attr) == sizeof(ip4) && !ipv4_is_zeronet(ip4) &&
	       !ipv4_is_multicast(ip4) && !ipv4_is_lbcast(ip4);
}

static int spider_load_routed(struct nlattr **tb, struct spider_tunnel *tunnel,
			      struct netlink_ext_ack *extack)
{
	const struct nlattr *remote = tb[SPIDER_A_PORT_REMOTE_IP];
	const struct nlattr *local = tb[SPIDER_A_PORT_LOCAL_IP];

	if (!remote || nla_len(local) != nla_len(remote) ||
	    !spider_load_ip(local, &tunnel->local) ||
	    !spider_load_ip(remote, &tunnel->remote) ||
	    ipv6_addr_equal(&tunnel->local, &tunnel->remote)) {
		NL_SET_ERR_MSG_ATTR(extack, local,
				    "A routed link needs two unicast addresses of one family");
		return -EINVAL;
	}

	tunnel->routed = true;
	nla_strscpy(tunnel->interface,
		    tb[SPIDER_A_PORT_INTERFACE] ?: tb[SPIDER_A_PORT_NAME],
		    IFNAMSIZ);
	return 0;
}

static int spider_load_tunnel(struct spider_plan *plan, struct nlattr **tb,
			      struct spider_plan_port *want,
			      struct netlink_ext_ack *extack)
{
	const struct nlattr *udp_port = tb[SPIDER_A_PORT_GENEVE];
	struct spider_tunnel tunnel = {};
	int err;

	if (!udp_port)
		return spider_refuse(tb, SPIDER_A_PORT_LOCAL_IP,
				     SPIDER_A_PORT_INTERFACE, extack);

	ipv6_addr_set_v4mapped(spider_cable_address(plan->node), &tunnel.local);
	ipv6_addr_set_v4mapped(spider_cable_address(want->link.peer_node),
			       &tunnel.remote);

	if (tb[SPIDER_A_PORT_LOCAL_IP])
		err = spider_load_routed(tb, &tunnel, extack);
	else
		err = spider_refuse(tb, SPIDER_A_PORT_REMOTE_IP,
				    SPIDER_A_PORT_INTERFACE, extack);
	if (err)
		return err;

	want->tunnel = spider_tunnel_alloc(plan, &tunnel,
					   htons(nla_get_u32(udp_port)),
					   extack);
	return PTR_ERR_OR_ZERO(want->tunnel);
}

int spider_load_port(struct spider_plan *plan, const struct nlattr *nest,
		     struct netlink_ext_ack *extack)
{
	struct nlattr *tb[SPIDER_A_PORT_MAX + 1];
	struct spider_plan_port want = {};
	int err;

	err = spider_parse(tb, SPIDER_A_PORT_MAX, nest,
			   BIT(SPIDER_A_PORT_NAME) | BIT(SPIDER_A_PORT_ROLE),
			   extack);
	if (err)
		return err;

	if (!dev_valid_name(nla_data(tb[SPIDER_A_PORT_NAME]))) {
		NL_SET_ERR_MSG_ATTR(extack, tb[SPIDER_A_PORT_NAME],
				    "Not a valid interface name");
		return -EINVAL;
	}

	want.role = nla_get_u32(tb[SPIDER_A_PORT_ROLE]);
	want.ifindex = spider_u32(tb[SPIDER_A_PORT_IFINDEX], 0);
	if (want.ifindex &&
	    !__dev_get_by_index(dev_net(plan->sp->dev), want.ifindex)) {
		NL_SET_ERR_MSG_ATTR(extack, tb[SPIDER_A_PORT_IFINDEX],
				    "No such interface");
		return -ENODEV;
	}

	if (want.role == SPIDER_ROLE_TRANSPORT)
		err = spider_load_link(plan, nest, &want.link, extack) ?:
			      spider_load_tunnel(plan, tb, &want, extack);
	else
		err = spider_refuse(tb, SPIDER_A_PORT_PEER_NODE,
				    SPIDER_A_PORT_INTERFACE, extack);
	if (err)
		return err;

	err = spider_plan_add_port(plan, nla_data(tb[SPIDER_A_PORT_NAME]),
				   &want);
	if (err)
		spider_tunnel_free(want.tunnel);
	return err;
}
