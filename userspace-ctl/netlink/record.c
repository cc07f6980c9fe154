// SPDX-License-Identifier: GPL-2.0
/* Attributes into structures, driven by a table for each kind of object. */
#include <errno.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "netlink/record.h"

struct field;

/* Stores @attr in the field at @to, which is part of @record. */
typedef int store_fn(const struct field *field, const struct nlattr *attr,
		     void *to, void *record);

struct field {
	store_fn *store;
	size_t offset;
	size_t size;
	const struct layout *nested;
};

/* Every record starts with its mask of attributes present. */
struct layout {
	const struct field *fields; /* by attribute type */
	size_t count;
};

/* The last argument is the member. */
#define NESTED(type, how, inner, ...)                                  \
	{                                                              \
		store_##how, offsetof(struct type, __VA_ARGS__),       \
			sizeof(((struct type *)0)->__VA_ARGS__), inner \
	}
#define FIELD(type, member, how) NESTED(type, how, NULL, member)
#define SETTING(member, how)	 FIELD(snl_port, settings.member, how)
#define LAYOUT(table)                                       \
	{                                                   \
		table, sizeof(table) / sizeof(struct field) \
	}
#define UNUSED __attribute__((__unused__))

static int decode(const struct layout *layout, const struct nlattr *nest,
		  void *record)
{
	struct nlattr *attr;
	int left, err;

	nla_for_each_nested(attr, nest, left) {
		size_t type = nla_type(attr);
		const struct field *field;

		if (type >= layout->count || !layout->fields[type].store)
			continue;
		field = &layout->fields[type];
		err = field->store(field, attr, (char *)record + field->offset,
				   record);
		if (err)
			return err;
		*(uint64_t *)record |= 1ULL << type;
	}
	return 0;
}

static int store_exact(const struct field *field, const struct nlattr *attr,
		       void *to, UNUSED void *record)
{
	if ((size_t)nla_len(attr) != field->size)
		return -EBADMSG;
	memcpy(to, nla_data(attr), field->size);
	return 0;
}

static int store_flag(UNUSED const struct field *field,
		      UNUSED const struct nlattr *attr, void *to,
		      UNUSED void *record)
{
	*(bool *)to = true;
	return 0;
}

static int store_string(const struct field *field, const struct nlattr *attr,
			void *to, UNUSED void *record)
{
	return nla_strlcpy(to, attr, field->size) < field->size ? 0 : -EBADMSG;
}

static int store_ip(UNUSED const struct field *field, const struct nlattr *attr,
		    void *to, UNUSED void *record)
{
	struct snl_ip *ip = to;

	if (nla_len(attr) != 4 && nla_len(attr) != 16)
		return -EBADMSG;
	ip->size = nla_memcpy(ip->addr, attr, sizeof(ip->addr));
	return 0;
}

static int store_nest(const struct field *field, const struct nlattr *attr,
		      void *to, UNUSED void *record)
{
	return decode(field->nested, attr, to);
}

static int store_counters(const struct field *field, const struct nlattr *nest,
			  void *to, UNUSED void *record)
{
	uint64_t *counters = to;
	struct nlattr *attr;
	int left;

	nla_for_each_nested(attr, nest, left) {
		if ((size_t)nla_type(attr) < field->size / sizeof(*counters))
			counters[nla_type(attr)] = nla_get_u64(attr);
	}
	return 0;
}

static int store_ages(UNUSED const struct field *field,
		      const struct nlattr *nest, void *to, UNUSED void *record)
{
	struct snl_ages *ages = to;
	struct nlattr *attr;
	int left;

	nla_for_each_nested(attr, nest, left) {
		size_t type = nla_type(attr);

		if (type >= sizeof(ages->ms) / sizeof(*ages->ms))
			continue;
		ages->ms[type] = nla_get_u64(attr);
		ages->present |= 1ULL << type;
	}
	return 0;
}

static int store_fault(const struct field *field, const struct nlattr *attr,
		       UNUSED void *to, void *record)
{
	struct snl_path *path = record;
	struct snl_fault fault = {};
	struct snl_fault *faults;
	uint32_t i;

	if (path->n_faults == SNL_MAX_FAULTS ||
	    decode(field->nested, attr, &fault))
		return -EBADMSG;
	faults = reallocarray(path->faults, path->n_faults + 1, sizeof(fault));
	if (!faults)
		return -ENOMEM;
	path->faults = faults;
	for (i = path->n_faults++; i && faults[i - 1].hop > fault.hop; i--)
		faults[i] = faults[i - 1];
	faults[i] = fault;
	return 0;
}

/* An id can be used as an index. */
static int store_id(const struct field *field, const struct nlattr *attr,
		    void *to, void *record)
{
	int err = store_exact(field, attr, to, record);

	return err || *(uint32_t *)to > SPIDER_MAX_NODE_ID ? -EBADMSG : 0;
}

/* The kernel has them in order. */
static int store_link(const struct field *field, const struct nlattr *attr,
		      UNUSED void *to, void *record)
{
	struct snl_told_link link = {}, *links;
	struct snl_node *node = record;

	if (decode(field->nested, attr, &link))
		return -EBADMSG;
	links = reallocarray(node->links, node->n_links + 1, sizeof(link));
	if (!links)
		return -ENOMEM;
	node->links = links;
	links[node->n_links++] = link;
	return 0;
}

static int store_choice(const struct field *field, const struct nlattr *attr,
			UNUSED void *to, void *record)
{
	struct snl_demand *demand = record;

	if (demand->n_choices == SPIDER_MAX_CHOICES)
		return -EBADMSG;
	return decode(field->nested, attr,
		      &demand->choices[demand->n_choices++]);
}

static const struct field plan_fields[] = {
	[SPIDER_A_PLAN_ID] = FIELD(snl_plan, id, exact),
	[SPIDER_A_PLAN_NODE] = FIELD(snl_plan, node, exact),
	[SPIDER_A_PLAN_MTU] = FIELD(snl_plan, mtu, exact),
	[SPIDER_A_PLAN_FDB_AGEING] = FIELD(snl_plan, fdb_ageing, exact),
	[SPIDER_A_PLAN_FDB_SIZE] = FIELD(snl_plan, fdb_size, exact),
	[SPIDER_A_PLAN_FLOWS] = FIELD(snl_plan, flows, exact),
	[SPIDER_A_PLAN_PATHS] = FIELD(snl_plan, paths, exact),
	[SPIDER_A_PLAN_DEMANDS] = FIELD(snl_plan, demands, exact),
	[SPIDER_A_PLAN_TIME] = FIELD(snl_plan, time, exact),
};

static const struct layout plan_layout = LAYOUT(plan_fields);

static const struct field dev_fields[] = {
	[SPIDER_A_DEV_NAME] = FIELD(snl_dev, name, string),
	[SPIDER_A_DEV_ACTIVE] = NESTED(snl_dev, nest, &plan_layout, active),
	[SPIDER_A_DEV_STAGED] = NESTED(snl_dev, nest, &plan_layout, staged),
	[SPIDER_A_DEV_PREVIOUS] = NESTED(snl_dev, nest, &plan_layout, previous),
	[SPIDER_A_DEV_FDB_COUNT] = FIELD(snl_dev, fdb_count, exact),
	[SPIDER_A_DEV_STATS] = FIELD(snl_dev, stats, counters),
	[SPIDER_A_DEV_DROPS] = FIELD(snl_dev, drops, counters),
	[SPIDER_A_DEV_STAT_AGES] = FIELD(snl_dev, stat_ages, ages),
	[SPIDER_A_DEV_DROP_AGES] = FIELD(snl_dev, drop_ages, ages),
	[SPIDER_A_DEV_STRANGER] = FIELD(snl_dev, stranger, ip),
};

static const struct field link_fields[] = {
	[SPIDER_A_LINK_PEER] = FIELD(snl_told_link, peer, id),
	[SPIDER_A_LINK_HEALTH] = FIELD(snl_told_link, health, exact),
	[SPIDER_A_LINK_COST] = FIELD(snl_told_link, cost, exact),
	[SPIDER_A_LINK_OLD] = FIELD(snl_told_link, old, flag),
};

static const struct layout link_layout = LAYOUT(link_fields);

static const struct field node_fields[] = {
	[SPIDER_A_NODE_ID] = FIELD(snl_node, id, id),
	[SPIDER_A_NODE_NAME] = FIELD(snl_node, name, string),
	[SPIDER_A_NODE_HOPS] = FIELD(snl_node, hops, exact),
	[SPIDER_A_NODE_PORT] = FIELD(snl_node, port, string),
	[SPIDER_A_NODE_LINK] = NESTED(snl_node, link, &link_layout, n_links),
};

static const struct field port_fields[] = {
	[SPIDER_A_PORT_NAME] = FIELD(snl_port, name, string),
	[SPIDER_A_PORT_IFINDEX] = FIELD(snl_port, ifindex, exact),
	[SPIDER_A_PORT_ROLE] = FIELD(snl_port, role, exact),
	[SPIDER_A_PORT_PEER_NODE] = FIELD(snl_port, peer_node, exact),
	[SPIDER_A_PORT_PEER_PORT] = FIELD(snl_port, peer_port, string),
	[SPIDER_A_PORT_HEARTBEAT] = SETTING(heartbeat, exact),
	[SPIDER_A_PORT_TIMEOUT] = SETTING(timeout, exact),
	[SPIDER_A_PORT_AUTO_TIMEOUT] = SETTING(auto_timeout, flag),
	[SPIDER_A_PORT_MISSES] = SETTING(misses, exact),
	[SPIDER_A_PORT_PROBE] = SETTING(probe, exact),
	[SPIDER_A_PORT_RESTORE] = SETTING(restore, exact),
	[SPIDER_A_PORT_NO_REVERT] = SETTING(no_revert, flag),
	[SPIDER_A_PORT_LOSS_MODE] = SETTING(loss_mode, exact),
	[SPIDER_A_PORT_LOSS_THRESHOLD] = SETTING(loss_threshold, exact),
	[SPIDER_A_PORT_LOSS_COUNT] = SETTING(loss_count, exact),
	[SPIDER_A_PORT_LOSS_INTERVAL] = SETTING(loss_interval, exact),
	[SPIDER_A_PORT_REPLAY_SIZE] = SETTING(replay_size, exact),
	[SPIDER_A_PORT_DRAIN] = FIELD(snl_port, drain, exact),
	[SPIDER_A_PORT_IFNAME] = FIELD(snl_port, ifname, string),
	[SPIDER_A_PORT_HEALTH] = FIELD(snl_port, health, exact),
	[SPIDER_A_PORT_STATUS] = FIELD(snl_port, status, exact),
	[SPIDER_A_PORT_OLD_STATUS] = FIELD(snl_port, old_status, exact),
	[SPIDER_A_PORT_CHANGED] = FIELD(snl_port, changed, exact),
	[SPIDER_A_PORT_STATE] = FIELD(snl_port, state, exact),
	[SPIDER_A_PORT_FAILURES] = FIELD(snl_port, failures, exact),
	[SPIDER_A_PORT_RTT] = FIELD(snl_port, rtt, exact),
	[SPIDER_A_PORT_CURRENT_TIMEOUT] = FIELD(snl_port, current_timeout,
						exact),
	[SPIDER_A_PORT_CURRENT_RESTORE] = FIELD(snl_port, current_restore,
						exact),
	[SPIDER_A_PORT_LOSS] = FIELD(snl_port, loss, exact),
	[SPIDER_A_PORT_HEARD_NODE] = FIELD(snl_port, heard_node, exact),
	[SPIDER_A_PORT_HEARD_PORT] = FIELD(snl_port, heard_port, string),
	[SPIDER_A_PORT_PEER_ADDR] = FIELD(snl_port, peer_addr, exact),
	[SPIDER_A_PORT_PEER_PLAN] = FIELD(snl_port, peer_plan, exact),
	[SPIDER_A_PORT_RX_PACKETS] = FIELD(snl_port, rx_packets, exact),
	[SPIDER_A_PORT_RX_BYTES] = FIELD(snl_port, rx_bytes, exact),
	[SPIDER_A_PORT_TX_PACKETS] = FIELD(snl_port, tx_packets, exact),
	[SPIDER_A_PORT_TX_BYTES] = FIELD(snl_port, tx_bytes, exact),
	[SPIDER_A_PORT_REQUESTS_ON_DATA] = FIELD(snl_port, requests_on_data,
						 exact),
	[SPIDER_A_PORT_HELLOS_SENT] = FIELD(snl_port, hellos_sent, exact),
	[SPIDER_A_PORT_HELLOS_RECEIVED] = FIELD(snl_port, hellos_received,
						exact),
	[SPIDER_A_PORT_STALLS] = FIELD(snl_port, stalls, exact),
	[SPIDER_A_PORT_MTU] = FIELD(snl_port, mtu, exact),
	[SPIDER_A_PORT_LOSS_AGE] = FIELD(snl_port, loss_age, exact),
	[SPIDER_A_PORT_COST] = FIELD(snl_port, cost, exact),
	[SPIDER_A_PORT_OFFLOAD] = FIELD(snl_port, offload, flag),
	[SPIDER_A_PORT_GENEVE] = FIELD(snl_port, geneve, exact),
	[SPIDER_A_PORT_LOCAL_IP] = FIELD(snl_port, local_ip, ip),
	[SPIDER_A_PORT_REMOTE_IP] = FIELD(snl_port, remote_ip, ip),
	[SPIDER_A_PORT_INTERFACE] = FIELD(snl_port, interface, string),
};

static const struct field fault_fields[] = {
	[SPIDER_A_FAULT_HOP] = FIELD(snl_fault, hop, exact),
	[SPIDER_A_FAULT_PORT] = FIELD(snl_fault, port, string),
	[SPIDER_A_FAULT_GENERATION] = FIELD(snl_fault, generation, exact),
	[SPIDER_A_FAULT_DETOUR_IDLE] = FIELD(snl_fault, detour_idle, exact),
	[SPIDER_A_FAULT_DETOUR_HARD] = FIELD(snl_fault, detour_hard, exact),
	[SPIDER_A_FAULT_RETURN_IDLE] = FIELD(snl_fault, return_idle, exact),
	[SPIDER_A_FAULT_RETURN_HARD] = FIELD(snl_fault, return_hard, exact),
	[SPIDER_A_FAULT_DEAD] = FIELD(snl_fault, dead, flag),
};

static const struct layout fault_layout = LAYOUT(fault_fields);

static const struct field path_fields[] = {
	[SPIDER_A_PATH_INGRESS] = FIELD(snl_path, ingress, exact),
	[SPIDER_A_PATH_EGRESS] = FIELD(snl_path, egress, exact),
	[SPIDER_A_PATH_CLASS] = FIELD(snl_path, class, exact),
	[SPIDER_A_PATH_GENERATION] = FIELD(snl_path, generation, exact),
	[SPIDER_A_PATH_NEXT] = FIELD(snl_path, next, string),
	[SPIDER_A_PATH_DETOUR] = FIELD(snl_path, detour, flag),
	[SPIDER_A_PATH_MERGE] = FIELD(snl_path, merge, exact),
	[SPIDER_A_PATH_HOP] = FIELD(snl_path, hop, exact),
	[SPIDER_A_PATH_PREV] = FIELD(snl_path, prev, string),
	[SPIDER_A_PATH_BOUNCE] = FIELD(snl_path, bounce, flag),
	[SPIDER_A_PATH_FAULT] = NESTED(snl_path, fault, &fault_layout,
				       n_faults),
	[SPIDER_A_PATH_PROBE] = FIELD(snl_path, probe, exact),
	[SPIDER_A_PATH_STATE] = FIELD(snl_path, state, exact),
	[SPIDER_A_PATH_FAILED_HOP] = FIELD(snl_path, failed_hop, exact),
	[SPIDER_A_PATH_FAILOVERS] = FIELD(snl_path, failovers, exact),
};

static const struct field match_fields[] = {
	[SPIDER_A_MATCH_SRC_MAC] = FIELD(snl_match, src_mac, exact),
	[SPIDER_A_MATCH_DST_MAC] = FIELD(snl_match, dst_mac, exact),
	[SPIDER_A_MATCH_VLAN] = FIELD(snl_match, vlan, exact),
	[SPIDER_A_MATCH_SRC_IP] = FIELD(snl_match, src_ip, ip),
	[SPIDER_A_MATCH_SRC_PREFIX] = FIELD(snl_match, src_prefix, exact),
	[SPIDER_A_MATCH_DST_IP] = FIELD(snl_match, dst_ip, ip),
	[SPIDER_A_MATCH_DST_PREFIX] = FIELD(snl_match, dst_prefix, exact),
	[SPIDER_A_MATCH_PROTOCOL] = FIELD(snl_match, protocol, exact),
	[SPIDER_A_MATCH_SRC_PORT] = FIELD(snl_match, src_port, exact),
	[SPIDER_A_MATCH_DST_PORT] = FIELD(snl_match, dst_port, exact),
	[SPIDER_A_MATCH_DSCP] = FIELD(snl_match, dscp, exact),
	[SPIDER_A_MATCH_PCP] = FIELD(snl_match, pcp, exact),
};

static const struct layout match_layout = LAYOUT(match_fields);

static const struct field choice_fields[] = {
	[SPIDER_A_CHOICE_GENERATION] = FIELD(snl_choice, generation, exact),
	[SPIDER_A_CHOICE_WEIGHT] = FIELD(snl_choice, weight, exact),
};

static const struct layout choice_layout = LAYOUT(choice_fields);

static const struct field demand_fields[] = {
	[SPIDER_A_DEMAND_INGRESS] = FIELD(snl_demand, ingress, exact),
	[SPIDER_A_DEMAND_EGRESS] = FIELD(snl_demand, egress, exact),
	[SPIDER_A_DEMAND_CLASS] = FIELD(snl_demand, class, exact),
	[SPIDER_A_DEMAND_PROTECTION] = FIELD(snl_demand, protection, exact),
	[SPIDER_A_DEMAND_MATCH] = NESTED(snl_demand, nest, &match_layout,
					 match),
	[SPIDER_A_DEMAND_PRIORITY] = FIELD(snl_demand, priority, exact),
	[SPIDER_A_DEMAND_CHOICE] = NESTED(snl_demand, choice, &choice_layout,
					  choices),
	[SPIDER_A_DEMAND_SELECT] = FIELD(snl_demand, select, exact),
	[SPIDER_A_DEMAND_FLOW_FIELDS] = FIELD(snl_demand, flow_fields, exact),
	[SPIDER_A_DEMAND_FLOW_IDLE] = FIELD(snl_demand, flow_idle, exact),
	[SPIDER_A_DEMAND_REORDER] = FIELD(snl_demand, reorder, exact),
	[SPIDER_A_DEMAND_PACKETS] = FIELD(snl_demand, packets, exact),
	[SPIDER_A_DEMAND_BYTES] = FIELD(snl_demand, bytes, exact),
};

static const struct field fdb_fields[] = {
	[SPIDER_A_FDB_ADDR] = FIELD(snl_fdb, addr, exact),
	[SPIDER_A_FDB_VLAN] = FIELD(snl_fdb, vlan, exact),
	[SPIDER_A_FDB_NODE] = FIELD(snl_fdb, node, exact),
	[SPIDER_A_FDB_PORT] = FIELD(snl_fdb, port, string),
	[SPIDER_A_FDB_AGE] = FIELD(snl_fdb, age, exact),
	[SPIDER_A_FDB_LOCAL] = FIELD(snl_fdb, local, flag),
};

static const struct layout layouts[SPIDER_A_MAX + 1] = {
	[SPIDER_A_DEV] = LAYOUT(dev_fields),
	[SPIDER_A_PLAN] = LAYOUT(plan_fields),
	[SPIDER_A_NODE] = LAYOUT(node_fields),
	[SPIDER_A_PORT] = LAYOUT(port_fields),
	[SPIDER_A_PATH] = LAYOUT(path_fields),
	[SPIDER_A_DEMAND] = LAYOUT(demand_fields),
	[SPIDER_A_FDB] = LAYOUT(fdb_fields),
};

_Static_assert(SPIDER_A_PORT_MAX < 64, "a record's mask has a bit for each");

int snl_decode(const struct nlattr *nest, void *record)
{
	int type = nla_type(nest), err;

	if (type > SPIDER_A_MAX || !layouts[type].fields)
		return -EBADMSG;
	err = decode(&layouts[type], nest, record);
	if (err && type == SPIDER_A_PATH) {
		struct snl_path *path = record;

		free(path->faults);
		*path = (struct snl_path){};
	}
	if (err && type == SPIDER_A_NODE) {
		struct snl_node *node = record;

		free(node->links);
		*node = (struct snl_node){};
	}
	return err;
}
