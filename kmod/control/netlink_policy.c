// SPDX-License-Identifier: GPL-2.0
/* What each request may hold, and in what range. */

#include <linux/if_vlan.h>

#include "control/device.h"
#include "control/netlink.h"

/* Not const: kernels before 6.7 take these by a plain pointer. */
#define SPIDER_RANGE(_name, _min, _max) \
	static struct netlink_range_validation _name = { (_min), (_max) }

SPIDER_RANGE(range_u16, 0, U16_MAX);
SPIDER_RANGE(range_l4_port, 1, U16_MAX);
SPIDER_RANGE(range_ifindex, 1, INT_MAX);
SPIDER_RANGE(range_mtu, SPIDER_MIN_MTU, SPIDER_MAX_MTU);
SPIDER_RANGE(range_ageing, 1, 1000000);
SPIDER_RANGE(range_fdb, 0, SPIDER_MAX_FDB);
SPIDER_RANGE(range_flows, 1, SPIDER_MAX_FLOWS);
SPIDER_RANGE(range_replay, SPIDER_MIN_REPLAY, SPIDER_MAX_REPLAY);
SPIDER_RANGE(range_duration, 0, SPIDER_MAX_DURATION);
SPIDER_RANGE(range_period, SPIDER_MIN_PERIOD, SPIDER_MAX_DURATION);
SPIDER_RANGE(range_probe, SPIDER_MIN_PROBE, SPIDER_MAX_DURATION);
SPIDER_RANGE(range_reorder, 0, 10 * USEC_PER_SEC);

#define POLICY_U32(_range) NLA_POLICY_FULL_RANGE(NLA_U32, &(_range))
#define POLICY_NODE	   NLA_POLICY_RANGE(NLA_U32, 1, SPIDER_MAX_NODE_ID)
#define POLICY_HOP	   NLA_POLICY_MAX(NLA_U32, SPIDER_MAX_HOPS)
#define POLICY_ADDRESS	   NLA_POLICY_RANGE(NLA_BINARY, 4, 16)
#define POLICY_PORT                                         \
	{                                                   \
		.type = NLA_NUL_STRING, .len = IFNAMSIZ - 1 \
	}

static const struct nla_policy plan_policy[] = {
	[SPIDER_A_PLAN_PAD] = { .type = NLA_FLAG },
	[SPIDER_A_PLAN_ID] = { .type = NLA_U64 },
	[SPIDER_A_PLAN_NODE] = POLICY_NODE,
	[SPIDER_A_PLAN_MTU] = POLICY_U32(range_mtu),
	[SPIDER_A_PLAN_FDB_AGEING] = POLICY_U32(range_ageing),
	[SPIDER_A_PLAN_FDB_SIZE] = POLICY_U32(range_fdb),
	[SPIDER_A_PLAN_FLOWS] = POLICY_U32(range_flows),
};

static const struct nla_policy plan_id_policy[] = {
	[SPIDER_A_PLAN_PAD] = { .type = NLA_FLAG },
	[SPIDER_A_PLAN_ID] = { .type = NLA_U64 },
};

static const struct nla_policy node_policy[] = {
	[SPIDER_A_NODE_ID] = POLICY_NODE,
	[SPIDER_A_NODE_NAME] = { .type = NLA_NUL_STRING,
				 .len = SPIDER_MAX_NAME },
};

static const struct nla_policy port_policy[] = {
	[SPIDER_A_PORT_NAME] = POLICY_PORT,
	[SPIDER_A_PORT_IFINDEX] = POLICY_U32(range_ifindex),
	[SPIDER_A_PORT_ROLE] = NLA_POLICY_RANGE(NLA_U32, SPIDER_ROLE_EDGE,
						SPIDER_ROLE_TRANSPORT),
	[SPIDER_A_PORT_PEER_NODE] = POLICY_NODE,
	[SPIDER_A_PORT_PEER_PORT] = POLICY_PORT,
	[SPIDER_A_PORT_HEARTBEAT] = POLICY_U32(range_period),
	[SPIDER_A_PORT_TIMEOUT] = POLICY_U32(range_period),
	[SPIDER_A_PORT_AUTO_TIMEOUT] = { .type = NLA_FLAG },
	[SPIDER_A_PORT_MISSES] = NLA_POLICY_RANGE(NLA_U32, 1, U8_MAX),
	[SPIDER_A_PORT_PROBE] = POLICY_U32(range_probe),
	[SPIDER_A_PORT_RESTORE] = POLICY_U32(range_duration),
	[SPIDER_A_PORT_NO_REVERT] = { .type = NLA_FLAG },
	[SPIDER_A_PORT_LOSS_MODE] = NLA_POLICY_MAX(NLA_U32,
						   SPIDER_LOSS_HEARTBEAT_FIRST),
	[SPIDER_A_PORT_LOSS_THRESHOLD] = NLA_POLICY_RANGE(NLA_U32, 1, 99),
	[SPIDER_A_PORT_LOSS_COUNT] = NLA_POLICY_RANGE(NLA_U32, 1, U8_MAX),
	[SPIDER_A_PORT_LOSS_INTERVAL] = POLICY_U32(range_period),
	[SPIDER_A_PORT_REPLAY_SIZE] = POLICY_U32(range_replay),
	[SPIDER_A_PORT_COST] = { .type = NLA_U32 },
	[SPIDER_A_PORT_OFFLOAD] = { .type = NLA_FLAG },
	[SPIDER_A_PORT_GENEVE] = POLICY_U32(range_l4_port),
	[SPIDER_A_PORT_LOCAL_IP] = POLICY_ADDRESS,
	[SPIDER_A_PORT_REMOTE_IP] = POLICY_ADDRESS,
	[SPIDER_A_PORT_INTERFACE] = POLICY_PORT,
};

static const struct nla_policy port_drain_policy[] = {
	[SPIDER_A_PORT_NAME] = POLICY_PORT,
	[SPIDER_A_PORT_DRAIN] = NLA_POLICY_MAX(NLA_U32, 1),
};

static const struct nla_policy fault_policy[] = {
	[SPIDER_A_FAULT_HOP] = NLA_POLICY_MAX(NLA_U32, SPIDER_MAX_HOPS - 1),
	[SPIDER_A_FAULT_PORT] = POLICY_PORT,
	[SPIDER_A_FAULT_GENERATION] = POLICY_U32(range_u16),
	[SPIDER_A_FAULT_DETOUR_IDLE] = POLICY_U32(range_duration),
	[SPIDER_A_FAULT_DETOUR_HARD] = POLICY_U32(range_duration),
	[SPIDER_A_FAULT_RETURN_IDLE] = POLICY_U32(range_duration),
	[SPIDER_A_FAULT_RETURN_HARD] = POLICY_U32(range_duration),
	[SPIDER_A_FAULT_VIA] = NLA_POLICY_RANGE(NLA_BINARY, sizeof(u16),
						SPIDER_MAX_HOPS * sizeof(u16)),
};

static const struct nla_policy path_policy[] = {
	[SPIDER_A_PATH_INGRESS] = POLICY_NODE,
	[SPIDER_A_PATH_EGRESS] = POLICY_NODE,
	[SPIDER_A_PATH_CLASS] = POLICY_U32(range_u16),
	[SPIDER_A_PATH_GENERATION] = POLICY_U32(range_u16),
	[SPIDER_A_PATH_NEXT] = POLICY_PORT,
	[SPIDER_A_PATH_PREV] = POLICY_PORT,
	[SPIDER_A_PATH_DETOUR] = { .type = NLA_FLAG },
	[SPIDER_A_PATH_MERGE] = POLICY_U32(range_u16),
	[SPIDER_A_PATH_HOP] = POLICY_HOP,
	[SPIDER_A_PATH_BOUNCE] = { .type = NLA_FLAG },
	[SPIDER_A_PATH_FAULT] = NLA_POLICY_NESTED(fault_policy),
	[SPIDER_A_PATH_PROBE] = POLICY_U32(range_probe),
};

static const struct nla_policy match_policy[] = {
	[SPIDER_A_MATCH_SRC_MAC] = NLA_POLICY_ETH_ADDR,
	[SPIDER_A_MATCH_DST_MAC] = NLA_POLICY_ETH_ADDR,
	[SPIDER_A_MATCH_VLAN] = NLA_POLICY_MAX(NLA_U32, VLAN_VID_MASK),
	[SPIDER_A_MATCH_SRC_IP] = POLICY_ADDRESS,
	[SPIDER_A_MATCH_SRC_PREFIX] = NLA_POLICY_MAX(NLA_U32, 128),
	[SPIDER_A_MATCH_DST_IP] = POLICY_ADDRESS,
	[SPIDER_A_MATCH_DST_PREFIX] = NLA_POLICY_MAX(NLA_U32, 128),
	[SPIDER_A_MATCH_PROTOCOL] = NLA_POLICY_MAX(NLA_U32, U8_MAX),
	[SPIDER_A_MATCH_SRC_PORT] = POLICY_U32(range_l4_port),
	[SPIDER_A_MATCH_DST_PORT] = POLICY_U32(range_l4_port),
	[SPIDER_A_MATCH_DSCP] = NLA_POLICY_MAX(NLA_U32, 63),
	[SPIDER_A_MATCH_PCP] = NLA_POLICY_MAX(NLA_U32, 7),
};

static const struct nla_policy choice_policy[] = {
	[SPIDER_A_CHOICE_GENERATION] = POLICY_U32(range_u16),
	[SPIDER_A_CHOICE_WEIGHT] = NLA_POLICY_RANGE(NLA_U32, 1,
						    SPIDER_MAX_WEIGHT),
};

static const struct nla_policy demand_policy[] = {
	[SPIDER_A_DEMAND_INGRESS] = POLICY_NODE,
	[SPIDER_A_DEMAND_EGRESS] = POLICY_NODE,
	[SPIDER_A_DEMAND_CLASS] = POLICY_U32(range_u16),
	[SPIDER_A_DEMAND_PROTECTION] =
		NLA_POLICY_MAX(NLA_U32, SPIDER_PROTECTION_LOSSLESS),
	[SPIDER_A_DEMAND_MATCH] = NLA_POLICY_NESTED(match_policy),
	[SPIDER_A_DEMAND_PRIORITY] = { .type = NLA_U32 },
	[SPIDER_A_DEMAND_CHOICE] = NLA_POLICY_NESTED(choice_policy),
	[SPIDER_A_DEMAND_SELECT] = NLA_POLICY_MAX(NLA_U32, SPIDER_SELECT_HASH),
	[SPIDER_A_DEMAND_FLOW_FIELDS] = NLA_POLICY_MASK(NLA_U32, U8_MAX),
	[SPIDER_A_DEMAND_FLOW_IDLE] = POLICY_U32(range_duration),
	[SPIDER_A_DEMAND_REORDER] = POLICY_U32(range_reorder),
};

const struct nla_policy spider_dev_policy[] = {
	[SPIDER_A_IFINDEX] = POLICY_U32(range_ifindex),
};

const struct nla_policy spider_plan_new_policy[] = {
	[SPIDER_A_IFINDEX] = POLICY_U32(range_ifindex),
	[SPIDER_A_PLAN] = NLA_POLICY_NESTED(plan_policy),
};

const struct nla_policy spider_plan_add_policy[] = {
	[SPIDER_A_IFINDEX] = POLICY_U32(range_ifindex),
	[SPIDER_A_NODE] = NLA_POLICY_NESTED(node_policy),
	[SPIDER_A_PORT] = NLA_POLICY_NESTED(port_policy),
	[SPIDER_A_PATH] = NLA_POLICY_NESTED(path_policy),
	[SPIDER_A_DEMAND] = NLA_POLICY_NESTED(demand_policy),
};

const struct nla_policy spider_plan_commit_policy[] = {
	[SPIDER_A_IFINDEX] = POLICY_U32(range_ifindex),
	[SPIDER_A_PLAN] = NLA_POLICY_NESTED(plan_id_policy),
};

const struct nla_policy spider_port_set_policy[] = {
	[SPIDER_A_IFINDEX] = POLICY_U32(range_ifindex),
	[SPIDER_A_PORT] = NLA_POLICY_NESTED(port_drain_policy),
};

/* The device that every request names. */
struct spider_dev *spider_netlink_dev(struct net *net, struct nlattr **attrs,
				      struct netlink_ext_ack *extack)
{
	struct nlattr *attr = attrs[SPIDER_A_IFINDEX];
	struct net_device *dev;

	if (NL_REQ_ATTR_CHECK(extack, NULL, attrs, SPIDER_A_IFINDEX))
		return ERR_PTR(-EINVAL);

	dev = __dev_get_by_index(net, nla_get_u32(attr));
	if (!dev || !netif_is_spider(dev)) {
		NL_SET_ERR_MSG_ATTR(extack, attr, "No such spider device");
		return ERR_PTR(-ENODEV);
	}
	return netdev_priv(dev);
}
