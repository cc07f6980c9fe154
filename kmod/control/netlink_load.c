// SPDX-License-Identifier: GPL-2.0
/*
 * From attributes to a draft. The policy has checked each value's range; this
 * checks that they make sense together, so that the packet path need not.
 */

#include <linux/inetdevice.h>
#include <net/ipv6.h>

#include "control/draft.h"
#include "control/netlink.h"
#include "control/netlink_attr.h"
#include "ingress/match.h"
#include "path/reroute_state.h"

#define SPIDER_DEFAULT_FDB_AGEING 300
#define SPIDER_DEFAULT_FDB_SIZE	  131072
#define SPIDER_DEFAULT_FLOWS	  65536
#define SPIDER_DEFAULT_FLOW_IDLE  (10 * USEC_PER_SEC)
#define SPIDER_DEFAULT_REORDER	  (100 * USEC_PER_MSEC)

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
