// SPDX-License-Identifier: GPL-2.0
/*
 * From attributes to a draft. The policy has checked each value's range; this
 * checks that they make sense together, so that the packet path need not.
 */

#include <linux/inetdevice.h>
#include <linux/sizes.h>
#include <net/ipv6.h>

#include "control/draft.h"
#include "control/netlink.h"
#include "control/tunnels.h"
#include "core/geneve.h"
#include "ingress/match.h"
#include "path/reroute_state.h"

#define SPIDER_DEFAULT_FDB_AGEING     300
#define SPIDER_DEFAULT_FDB_SIZE	      131072
#define SPIDER_DEFAULT_FLOWS	      65536
#define SPIDER_DEFAULT_LOSS_THRESHOLD 25
#define SPIDER_DEFAULT_LOSS_COUNT     2
#define SPIDER_DEFAULT_LOSS_INTERVAL  (10 * USEC_PER_MSEC)
#define SPIDER_DEFAULT_REPLAY_SIZE    SZ_4M
#define SPIDER_DEFAULT_FLOW_IDLE      (10 * USEC_PER_SEC)
#define SPIDER_DEFAULT_REORDER	      (100 * USEC_PER_MSEC)

/* Parses a nest that must have every attribute whose bit is in @required. */
static int spider_parse(struct nlattr **tb, int max, const struct nlattr *nest,
			unsigned long required, struct netlink_ext_ack *extack)
{
	unsigned int type;
	int err;

	err = nla_parse_nested(tb, max, nest, NULL, extack);
	if (err)
		return err;

	for_each_set_bit(type, &required, BITS_PER_LONG) {
		if (NL_REQ_ATTR_CHECK(extack, nest, tb, type)) {
			NL_SET_ERR_MSG(extack,
				       "A required attribute is missing");
			return -EINVAL;
		}
	}
	return 0;
}

/* Attributes from @first to @last that are ignored now could never be given a
 * meaning later.
 */
static int spider_refuse(struct nlattr **tb, int first, int last,
			 struct netlink_ext_ack *extack)
{
	for (; first <= last; first++) {
		if (tb[first]) {
			NL_SET_ERR_MSG_ATTR(extack, tb[first],
					    "The attribute does not apply here");
			return -EINVAL;
		}
	}
	return 0;
}

static u32 spider_u32(const struct nlattr *attr, u32 fallback)
{
	return attr ? nla_get_u32(attr) : fallback;
}

static ktime_t spider_duration(const struct nlattr *attr, u32 fallback)
{
	return ktime_add_us(0, spider_u32(attr, fallback));
}

static unsigned int spider_count_nested(const struct nlattr *nest, int type)
{
	const struct nlattr *attr;
	unsigned int count = 0;
	int rem;

	nla_for_each_nested(attr, nest, rem)
		count += nla_type(attr) == type;
	return count;
}

int spider_load_plan(struct spider_plan *plan, const struct nlattr *nest,
		     struct netlink_ext_ack *extack)
{
	struct nlattr *tb[SPIDER_A_PLAN_MAX + 1];
	int err;

	err = spider_parse(tb, SPIDER_A_PLAN_MAX, nest,
			   BIT(SPIDER_A_PLAN_ID) | BIT(SPIDER_A_PLAN_NODE),
			   extack);
	if (err)
		return err;

	plan->id = nla_get_u64(tb[SPIDER_A_PLAN_ID]);
	plan->node = nla_get_u32(tb[SPIDER_A_PLAN_NODE]);
	plan->mtu = spider_u32(tb[SPIDER_A_PLAN_MTU], ETH_DATA_LEN);
	plan->fdb_ageing = spider_u32(tb[SPIDER_A_PLAN_FDB_AGEING],
				      SPIDER_DEFAULT_FDB_AGEING);
	plan->fdb_size = spider_u32(tb[SPIDER_A_PLAN_FDB_SIZE],
				    SPIDER_DEFAULT_FDB_SIZE);
	plan->flows_size = spider_u32(tb[SPIDER_A_PLAN_FLOWS],
				      SPIDER_DEFAULT_FLOWS);
	return 0;
}

static int spider_load_node(struct spider_plan *plan, const struct nlattr *nest,
			    struct netlink_ext_ack *extack)
{
	struct nlattr *tb[SPIDER_A_NODE_MAX + 1];
	int err;

	err = spider_parse(tb, SPIDER_A_NODE_MAX, nest,
			   BIT(SPIDER_A_NODE_ID) | BIT(SPIDER_A_NODE_NAME),
			   extack);
	if (err)
		return err;

	return spider_plan_add_name(plan, nla_get_u32(tb[SPIDER_A_NODE_ID]),
				    nla_data(tb[SPIDER_A_NODE_NAME]));
}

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

static int spider_load_port(struct spider_plan *plan, const struct nlattr *nest,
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

/* Leaves @port alone if there is no @name. */
static int spider_load_port_name(struct spider_plan *plan,
				 const struct nlattr *name,
				 struct spider_port **port,
				 struct netlink_ext_ack *extack)
{
	const struct spider_plan_port *want;

	if (!name)
		return 0;

	want = spider_plan_port(plan, nla_data(name));
	if (!want || want->role != SPIDER_ROLE_TRANSPORT) {
		NL_SET_ERR_MSG_ATTR(extack, name,
				    "The plan has no such transport port");
		return -ENOENT;
	}

	*port = want->port;
	return 0;
}

static int spider_load_via(struct spider_plan *plan, const struct nlattr *attr,
			   struct spider_fault *fault,
			   struct netlink_ext_ack *extack)
{
	unsigned int len = nla_len(attr) / sizeof(u16), i;
	size_t size = struct_size(fault->via, nodes, len);
	const u16 *nodes = nla_data(attr);
	int err;

	for (i = 0; i < len && nodes[i] && nodes[i] <= SPIDER_MAX_NODE_ID; i++)
		;
	if (i * sizeof(u16) != nla_len(attr)) {
		NL_SET_ERR_MSG_ATTR(extack, attr, "Not a list of node ids");
		return -EINVAL;
	}

	err = spider_quota_memory(&plan->quota, size);
	if (err)
		return err;

	fault->via = kzalloc(size, GFP_KERNEL_ACCOUNT);
	if (!fault->via)
		return -ENOMEM;

	fault->owns_via = true;
	fault->via->len = len;
	memcpy(fault->via->nodes, nodes, nla_len(attr));
	return 0;
}

/* Faults that have one detour have one list of its nodes. */
static void spider_share_via(const struct spider_fault *other,
			     struct spider_fault *fault)
{
	for (; other < fault && !fault->via; other++)
		if (other->generation == fault->generation &&
		    other->port == fault->port)
			fault->via = other->via;
}

static int spider_load_fault(struct spider_plan *plan,
			     const struct nlattr *nest,
			     struct spider_fault *fault,
			     struct netlink_ext_ack *extack)
{
	struct spider_remote_timers *timers = &fault->timers;
	struct nlattr *tb[SPIDER_A_FAULT_MAX + 1];
	int err;

	err = spider_parse(tb, SPIDER_A_FAULT_MAX, nest,
			   GENMASK(SPIDER_A_FAULT_RETURN_HARD,
				   SPIDER_A_FAULT_HOP),
			   extack);
	if (err)
		return err;

	fault->hop = nla_get_u32(tb[SPIDER_A_FAULT_HOP]);
	fault->generation = nla_get_u32(tb[SPIDER_A_FAULT_GENERATION]);
	timers->detour_idle = nla_get_u32(tb[SPIDER_A_FAULT_DETOUR_IDLE]);
	timers->detour_hard = nla_get_u32(tb[SPIDER_A_FAULT_DETOUR_HARD]);
	timers->return_idle = nla_get_u32(tb[SPIDER_A_FAULT_RETURN_IDLE]);
	timers->return_hard = nla_get_u32(tb[SPIDER_A_FAULT_RETURN_HARD]);

	err = spider_load_port_name(plan, tb[SPIDER_A_FAULT_PORT], &fault->port,
				    extack);
	if (err || !tb[SPIDER_A_FAULT_VIA])
		return err;
	return spider_load_via(plan, tb[SPIDER_A_FAULT_VIA], fault, extack);
}

static int spider_load_faults(struct spider_plan *plan,
			      const struct nlattr *nest, u32 probe,
			      struct spider_path *path,
			      struct netlink_ext_ack *extack)
{
	unsigned int count = spider_count_nested(nest, SPIDER_A_PATH_FAULT);
	DECLARE_BITMAP(hops, SPIDER_MAX_HOPS) = {};
	struct spider_reroute *reroute;
	struct spider_fault *fault;
	const struct nlattr *attr;
	int rem, err;

	if (!count)
		return 0;
	if (!probe || count > SPIDER_MAX_HOPS) {
		NL_SET_ERR_MSG_ATTR(extack, nest,
				    "Faults need a probe interval, and a hop each");
		return -EINVAL;
	}

	reroute = spider_reroute_alloc(plan, count, probe);
	if (IS_ERR(reroute))
		return PTR_ERR(reroute);

	fault = reroute->faults;
	nla_for_each_nested(attr, nest, rem) {
		if (nla_type(attr) != SPIDER_A_PATH_FAULT)
			continue;

		err = spider_load_fault(plan, attr, fault, extack);
		if (err)
			goto err_free;

		if (fault->hop < path->hop || fault->port == path->next ||
		    __test_and_set_bit(fault->hop, hops)) {
			NL_SET_ERR_MSG_ATTR(extack, attr,
					    "A fault needs a hop of its own, here or further on, and a detour that leaves the primary");
			err = -EINVAL;
			goto err_free;
		}
		spider_share_via(reroute->faults, fault++);
	}

	path->reroute = reroute;
	return 0;

err_free:
	spider_reroute_free(reroute);
	return err;
}

/* Only the ends of a primary lack a port, and only this node's can. */
static bool spider_path_is_whole(const struct spider_plan *plan,
				 const struct spider_path *path,
				 struct nlattr **tb)
{
	bool ingress = spider_label_ingress(path->label) == plan->node;
	bool egress = spider_label_egress(path->label) == plan->node;

	if (!path->prev != ingress || !path->next != egress ||
	    spider_label_ingress(path->label) ==
		    spider_label_egress(path->label))
		return false;

	if (tb[SPIDER_A_PATH_PROBE] && !tb[SPIDER_A_PATH_FAULT])
		return false;

	if (tb[SPIDER_A_PATH_DETOUR])
		return !ingress && !egress && !tb[SPIDER_A_PATH_HOP] &&
		       !path->bounce && !tb[SPIDER_A_PATH_FAULT];

	return !tb[SPIDER_A_PATH_MERGE] && !path->hop == ingress &&
	       !(path->bounce && (ingress || egress)) &&
	       !(tb[SPIDER_A_PATH_FAULT] && egress);
}

static int spider_load_path(struct spider_plan *plan, const struct nlattr *nest,
			    struct netlink_ext_ack *extack)
{
	struct nlattr *tb[SPIDER_A_PATH_MAX + 1];
	struct spider_path path = {};
	int err;

	err = spider_parse(tb, SPIDER_A_PATH_MAX, nest,
			   BIT(SPIDER_A_PATH_INGRESS) |
				   BIT(SPIDER_A_PATH_EGRESS) |
				   BIT(SPIDER_A_PATH_GENERATION),
			   extack);
	if (err)
		return err;

	path.label = spider_label(nla_get_u32(tb[SPIDER_A_PATH_INGRESS]),
				  nla_get_u32(tb[SPIDER_A_PATH_EGRESS]),
				  spider_u32(tb[SPIDER_A_PATH_CLASS], 0),
				  nla_get_u32(tb[SPIDER_A_PATH_GENERATION]));
	path.hop = spider_u32(tb[SPIDER_A_PATH_HOP], 0);
	path.bounce = nla_get_flag(tb[SPIDER_A_PATH_BOUNCE]);
	path.primary = spider_u32(tb[SPIDER_A_PATH_MERGE], 0);
	if (tb[SPIDER_A_PATH_DETOUR])
		path.kind = tb[SPIDER_A_PATH_MERGE] ? SPIDER_PATH_MERGE :
						      SPIDER_PATH_DETOUR;

	err = spider_load_port_name(plan, tb[SPIDER_A_PATH_NEXT], &path.next,
				    extack);
	if (err)
		return err;
	err = spider_load_port_name(plan, tb[SPIDER_A_PATH_PREV], &path.prev,
				    extack);
	if (err)
		return err;

	if (!spider_path_is_whole(plan, &path, tb)) {
		NL_SET_ERR_MSG_ATTR(extack, nest,
				    "The path does not fit this node's place on it");
		return -EINVAL;
	}

	err = spider_load_faults(plan, nest,
				 spider_u32(tb[SPIDER_A_PATH_PROBE], 0), &path,
				 extack);
	if (err)
		return err;

	return spider_plan_add_path(plan, &path);
}

static int spider_load_prefix(struct spider_match *match,
			      const struct nlattr *address,
			      const struct nlattr *prefix,
			      struct in6_addr *value, struct in6_addr *mask,
			      struct netlink_ext_ack *extack)
{
	unsigned int len = address ? nla_len(address) : 0;
	unsigned int bits = spider_u32(prefix, len * 8);
	u8 family = SPIDER_FAMILY_IP;
	struct in6_addr ones;

	if (!address && !prefix)
		return 0;

	if (len == sizeof(struct in6_addr))
		family |= SPIDER_FAMILY_IPV6;

	if ((len != sizeof(struct in_addr) && len != sizeof(struct in6_addr)) ||
	    bits > len * 8 ||
	    (match->mask.family && match->value.family != family)) {
		NL_SET_ERR_MSG_ATTR(extack, address ?: prefix,
				    "Not a prefix, or not of the other one's family");
		return -EINVAL;
	}

	match->prefixes |= BIT(nla_type(address));
	match->value.family = family;
	match->mask.family = U8_MAX;
	memcpy(value, nla_data(address), len);
	memset(&ones, 0xff, sizeof(ones));
	ipv6_addr_prefix(mask, &ones, bits);
	return 0;
}

static void spider_load_mac(const struct nlattr *attr, u8 *value, u8 *mask)
{
	if (!attr)
		return;

	nla_memcpy(value, attr, ETH_ALEN);
	eth_broadcast_addr(mask);
}

static void spider_load_l4_port(const struct nlattr *attr, __be16 *value,
				__be16 *mask)
{
	*value = htons(spider_u32(attr, 0));
	*mask = htons(attr ? U16_MAX : 0);
}

static int spider_load_match(const struct nlattr *nest,
			     struct spider_match *match,
			     struct netlink_ext_ack *extack)
{
	struct spider_key *value = &match->value, *mask = &match->mask;
	struct nlattr *tb[SPIDER_A_MATCH_MAX + 1];
	int err;

	err = spider_parse(tb, SPIDER_A_MATCH_MAX, nest, 0, extack);
	if (err)
		return err;

	err = spider_load_prefix(match, tb[SPIDER_A_MATCH_SRC_IP],
				 tb[SPIDER_A_MATCH_SRC_PREFIX], &value->src_ip,
				 &mask->src_ip, extack);
	if (err)
		return err;
	err = spider_load_prefix(match, tb[SPIDER_A_MATCH_DST_IP],
				 tb[SPIDER_A_MATCH_DST_PREFIX], &value->dst_ip,
				 &mask->dst_ip, extack);
	if (err)
		return err;

	spider_load_mac(tb[SPIDER_A_MATCH_SRC_MAC], value->src_mac,
			mask->src_mac);
	spider_load_mac(tb[SPIDER_A_MATCH_DST_MAC], value->dst_mac,
			mask->dst_mac);
	spider_load_l4_port(tb[SPIDER_A_MATCH_SRC_PORT], &value->src_port,
			    &mask->src_port);
	spider_load_l4_port(tb[SPIDER_A_MATCH_DST_PORT], &value->dst_port,
			    &mask->dst_port);

	if (tb[SPIDER_A_MATCH_VLAN]) {
		value->vlan = nla_get_u32(tb[SPIDER_A_MATCH_VLAN]);
		mask->vlan = U16_MAX;
	}
	if (tb[SPIDER_A_MATCH_PROTOCOL]) {
		value->protocol = nla_get_u32(tb[SPIDER_A_MATCH_PROTOCOL]);
		mask->protocol = U8_MAX;
	}
	if (tb[SPIDER_A_MATCH_DSCP]) {
		value->dscp = nla_get_u32(tb[SPIDER_A_MATCH_DSCP]);
		mask->dscp = U8_MAX;
	}
	if (tb[SPIDER_A_MATCH_PCP]) {
		value->pcp = nla_get_u32(tb[SPIDER_A_MATCH_PCP]) + 1;
		mask->pcp = U8_MAX;
	}
	if (mask->protocol || mask->dscp) {
		value->family |= SPIDER_FAMILY_IP;
		mask->family |= SPIDER_FAMILY_IP;
	}

	spider_key_mask(value, value, mask);
	return 0;
}

static int spider_load_choices(const struct nlattr *nest,
			       struct spider_choice *choice,
			       struct netlink_ext_ack *extack)
{
	struct nlattr *tb[SPIDER_A_CHOICE_MAX + 1];
	const struct nlattr *attr;
	int rem, err;

	nla_for_each_nested(attr, nest, rem) {
		if (nla_type(attr) != SPIDER_A_DEMAND_CHOICE)
			continue;

		err = spider_parse(tb, SPIDER_A_CHOICE_MAX, attr,
				   BIT(SPIDER_A_CHOICE_GENERATION), extack);
		if (err)
			return err;

		choice->generation =
			nla_get_u32(tb[SPIDER_A_CHOICE_GENERATION]);
		choice->weight = spider_u32(tb[SPIDER_A_CHOICE_WEIGHT], 1);
		choice++;
	}
	return 0;
}

static bool spider_demand_is_whole(const struct spider_plan *plan, u64 label,
				   unsigned int n_choices, bool match)
{
	bool ingress = spider_label_ingress(label) == plan->node;
	bool egress = spider_label_egress(label) == plan->node;

	if (!ingress)
		return egress && !n_choices;

	return !egress && n_choices && n_choices <= SPIDER_MAX_CHOICES &&
	       match == !!spider_label_class(label);
}

static int spider_load_demand(struct spider_plan *plan,
			      const struct nlattr *nest,
			      struct netlink_ext_ack *extack)
{
	unsigned int count = spider_count_nested(nest, SPIDER_A_DEMAND_CHOICE);
	struct nlattr *tb[SPIDER_A_DEMAND_MAX + 1];
	struct spider_demand *demand;
	u64 label;
	int err;

	err = spider_parse(tb, SPIDER_A_DEMAND_MAX, nest,
			   BIT(SPIDER_A_DEMAND_INGRESS) |
				   BIT(SPIDER_A_DEMAND_EGRESS),
			   extack);
	if (err)
		return err;

	label = spider_label(nla_get_u32(tb[SPIDER_A_DEMAND_INGRESS]),
			     nla_get_u32(tb[SPIDER_A_DEMAND_EGRESS]),
			     spider_u32(tb[SPIDER_A_DEMAND_CLASS], 0), 0);
	if (!spider_demand_is_whole(plan, label, count,
				    tb[SPIDER_A_DEMAND_MATCH])) {
		NL_SET_ERR_MSG_ATTR(extack, nest,
				    "A demand must end here, or start here with its paths and, unless of class 0, a match");
		return -EINVAL;
	}

	if (count)
		err = spider_refuse(tb, SPIDER_A_DEMAND_REORDER,
				    SPIDER_A_DEMAND_REORDER, extack);
	else
		err = spider_refuse(tb, SPIDER_A_DEMAND_MATCH,
				    SPIDER_A_DEMAND_FLOW_IDLE, extack);
	if (err)
		return err;

	demand = spider_demand_add(plan, label, count);
	if (IS_ERR(demand))
		return PTR_ERR(demand);

	demand->protection = spider_u32(tb[SPIDER_A_DEMAND_PROTECTION], 0);
	if (demand->protection == SPIDER_PROTECTION_PREEMPT)
		demand->flags = SPIDER_F_PREEMPT;
	else if (demand->protection == SPIDER_PROTECTION_LOSSLESS)
		demand->flags = SPIDER_F_LOSSLESS;

	demand->match.priority = spider_u32(tb[SPIDER_A_DEMAND_PRIORITY], 0);
	demand->select = spider_u32(tb[SPIDER_A_DEMAND_SELECT], 0);
	demand->flow_fields = spider_u32(tb[SPIDER_A_DEMAND_FLOW_FIELDS],
					 U8_MAX);
	demand->flow_idle = spider_u32(tb[SPIDER_A_DEMAND_FLOW_IDLE],
				       SPIDER_DEFAULT_FLOW_IDLE);
	demand->reorder = spider_u32(tb[SPIDER_A_DEMAND_REORDER],
				     SPIDER_DEFAULT_REORDER);

	err = spider_load_choices(nest, demand->choices, extack);
	if (err || !tb[SPIDER_A_DEMAND_MATCH])
		return err;

	return spider_load_match(tb[SPIDER_A_DEMAND_MATCH], &demand->match,
				 extack);
}

static int spider_load_part(struct spider_plan *plan, const struct nlattr *attr,
			    struct netlink_ext_ack *extack)
{
	switch (nla_type(attr)) {
	case SPIDER_A_NODE:
		return spider_load_node(plan, attr, extack);
	case SPIDER_A_PORT:
		return spider_load_port(plan, attr, extack);
	case SPIDER_A_PATH:
		return spider_load_path(plan, attr, extack);
	case SPIDER_A_DEMAND:
		return spider_load_demand(plan, attr, extack);
	default:
		return 0;
	}
}

int spider_load_parts(struct spider_plan *plan, const struct genl_info *info)
{
	const struct nlattr *attr;
	int rem, err;

	nlmsg_for_each_attr(attr, info->nlhdr, GENL_HDRLEN, rem) {
		err = spider_load_part(plan, attr, info->extack);
		if (err == -EEXIST)
			NL_SET_ERR_MSG_ATTR(info->extack, attr,
					    "The plan has this already");
		else if (err == -E2BIG)
			NL_SET_ERR_MSG_ATTR(info->extack, attr,
					    "The plan has too many of these");
		if (err)
			return err;
		cond_resched();
	}
	return 0;
}
