// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <string.h>

#include "netlink/encode.h"

/* For the nodes of one path's detours. The most faults that a path can have
 * leave this much of a message.
 */
#define VIA_ROOM (SNL_MESSAGE_SIZE * 3 / 8)

struct encoder {
	struct snl *snl;
	uint32_t ifindex;
	const struct share *share;
	const uint32_t *ifindexes;
	snl_sink_fn *sink;
	void *arg;

	struct nl_msg *msg;
	bool full; /* something did not fit, so the record is incomplete */
};

/* Writes the share's @index'th record of one kind. */
typedef void put_fn(struct encoder *e, size_t index);

static void put(struct encoder *e, int type, const void *data, size_t size)
{
	e->full |= nla_put(e->msg, type, (int)size, data) < 0;
}

static void put_u32(struct encoder *e, int type, uint32_t value)
{
	put(e, type, &value, sizeof(value));
}

static void put_string(struct encoder *e, int type, const char *text)
{
	put(e, type, text, strlen(text) + 1);
}

static void put_flag(struct encoder *e, int type, bool set)
{
	if (set)
		put(e, type, NULL, 0);
}

static void put_port_name(struct encoder *e, int type, uint16_t port)
{
	if (port != SHARE_NO_PORT)
		put_string(e, type, e->share->ports[port].name);
}

static struct nlattr *nest_start(struct encoder *e, int type)
{
	struct nlattr *nest = nla_nest_start(e->msg, type | NLA_F_NESTED);

	e->full |= !nest;
	return nest;
}

static void nest_end(struct encoder *e, struct nlattr *nest)
{
	if (!e->full)
		e->full = nla_nest_end(e->msg, nest) < 0;
}

static void put_plan(struct encoder *e)
{
	struct nlattr *nest = nest_start(e, SPIDER_A_PLAN);
	const struct share *share = e->share;

	put(e, SPIDER_A_PLAN_ID, &share->id, sizeof(share->id));
	put_u32(e, SPIDER_A_PLAN_NODE, share->node);
	put_u32(e, SPIDER_A_PLAN_MTU, share->mtu);
	put_u32(e, SPIDER_A_PLAN_FDB_AGEING, share->fdb_ageing);
	put_u32(e, SPIDER_A_PLAN_FDB_SIZE, share->fdb_size);
	put_u32(e, SPIDER_A_PLAN_FLOWS, share->flows);
	nest_end(e, nest);
}

static void put_node(struct encoder *e, size_t index)
{
	const struct share_node *node = &e->share->nodes[index];

	put_u32(e, SPIDER_A_NODE_ID, node->id);
	put_string(e, SPIDER_A_NODE_NAME, node->name);
}

static void put_settings(struct encoder *e, const struct port_settings *port)
{
	put_u32(e, SPIDER_A_PORT_HEARTBEAT, port->heartbeat);
	put_u32(e, SPIDER_A_PORT_TIMEOUT, port->timeout);
	put_flag(e, SPIDER_A_PORT_AUTO_TIMEOUT, port->auto_timeout);
	put_u32(e, SPIDER_A_PORT_MISSES, port->misses);
	put_u32(e, SPIDER_A_PORT_PROBE, port->probe);
	put_u32(e, SPIDER_A_PORT_RESTORE, port->restore);
	put_flag(e, SPIDER_A_PORT_NO_REVERT, port->no_revert);
	put_u32(e, SPIDER_A_PORT_LOSS_MODE, port->loss_mode);
	put_u32(e, SPIDER_A_PORT_LOSS_THRESHOLD, port->loss_threshold);
	put_u32(e, SPIDER_A_PORT_LOSS_COUNT, port->loss_count);
	put_u32(e, SPIDER_A_PORT_LOSS_INTERVAL, port->loss_interval);
	put_u32(e, SPIDER_A_PORT_REPLAY_SIZE, port->replay_size);
}

static void put_port(struct encoder *e, size_t index)
{
	const struct share_port *port = &e->share->ports[index];

	put_string(e, SPIDER_A_PORT_NAME, port->name);
	if (e->ifindexes && e->ifindexes[index])
		put_u32(e, SPIDER_A_PORT_IFINDEX, e->ifindexes[index]);
	put_u32(e, SPIDER_A_PORT_ROLE, port->role);
	if (port->role != SPIDER_ROLE_TRANSPORT)
		return;

	put_u32(e, SPIDER_A_PORT_PEER_NODE, port->peer_node);
	put_string(e, SPIDER_A_PORT_PEER_PORT, port->peer_port);
	put_settings(e, &port->settings);
	if (port->cost && !e->snl->lacks_rescue)
		put_u32(e, SPIDER_A_PORT_COST, port->cost);
	put_flag(e, SPIDER_A_PORT_OFFLOAD, port->offload);
	if (port->geneve)
		put_u32(e, SPIDER_A_PORT_GENEVE, port->geneve);
	if (!port->interface)
		return;

	put(e, SPIDER_A_PORT_LOCAL_IP, port->local.addr, port->local.size);
	put(e, SPIDER_A_PORT_REMOTE_IP, port->remote.addr, port->remote.size);
	put_string(e, SPIDER_A_PORT_INTERFACE, port->interface);
}

/* A detour without it is only found dead by the frames that try it. */
static void put_via(struct encoder *e, const struct share_fault *fault,
		    int *room)
{
	size_t size = fault->n_via * sizeof(*e->share->via);
	int needed = nla_total_size((int)size);

	if (!size || needed > *room || e->snl->lacks_rescue)
		return;
	*room -= needed;
	put(e, SPIDER_A_FAULT_VIA, &e->share->via[fault->first_via], size);
}

static void put_fault(struct encoder *e, const struct share_fault *fault,
		      int *room)
{
	struct nlattr *nest = nest_start(e, SPIDER_A_PATH_FAULT);

	put_u32(e, SPIDER_A_FAULT_HOP, fault->hop);
	put_port_name(e, SPIDER_A_FAULT_PORT, fault->port);
	put_u32(e, SPIDER_A_FAULT_GENERATION, fault->generation);
	put_u32(e, SPIDER_A_FAULT_DETOUR_IDLE, fault->detour_idle);
	put_u32(e, SPIDER_A_FAULT_DETOUR_HARD, fault->detour_hard);
	put_u32(e, SPIDER_A_FAULT_RETURN_IDLE, fault->return_idle);
	put_u32(e, SPIDER_A_FAULT_RETURN_HARD, fault->return_hard);
	put_via(e, fault, room);
	nest_end(e, nest);
}

static void put_path(struct encoder *e, size_t index)
{
	const struct share_path *path = &e->share->paths[index];
	int room = VIA_ROOM;

	put_u32(e, SPIDER_A_PATH_INGRESS, path->ingress);
	put_u32(e, SPIDER_A_PATH_EGRESS, path->egress);
	put_u32(e, SPIDER_A_PATH_CLASS, path->class);
	put_u32(e, SPIDER_A_PATH_GENERATION, path->generation);
	put_port_name(e, SPIDER_A_PATH_NEXT, path->next);
	put_port_name(e, SPIDER_A_PATH_PREV, path->prev);
	if (path->detour) {
		put_flag(e, SPIDER_A_PATH_DETOUR, true);
		if (path->merges)
			put_u32(e, SPIDER_A_PATH_MERGE, path->merge);
		return;
	}

	put_u32(e, SPIDER_A_PATH_HOP, path->hop);
	put_flag(e, SPIDER_A_PATH_BOUNCE, path->bounce);
	for (size_t i = 0; i < path->n_faults; i++)
		put_fault(e, &e->share->faults[path->first_fault + i], &room);
	if (path->n_faults)
		put_u32(e, SPIDER_A_PATH_PROBE, path->probe);
}

static void put_match(struct encoder *e, const struct plan_match *match)
{
	const struct plan_prefix *src = &match->src_ip, *dst = &match->dst_ip;
	struct nlattr *nest = nest_start(e, SPIDER_A_DEMAND_MATCH);

	if (match->fields & SPIDER_FIELD_SRC_MAC)
		put(e, SPIDER_A_MATCH_SRC_MAC, match->src_mac,
		    sizeof(match->src_mac));
	if (match->fields & SPIDER_FIELD_DST_MAC)
		put(e, SPIDER_A_MATCH_DST_MAC, match->dst_mac,
		    sizeof(match->dst_mac));
	if (match->fields & SPIDER_FIELD_VLAN)
		put_u32(e, SPIDER_A_MATCH_VLAN, match->vlan);
	if (match->fields & SPIDER_FIELD_SRC_IP) {
		put(e, SPIDER_A_MATCH_SRC_IP, src->addr, src->size);
		put_u32(e, SPIDER_A_MATCH_SRC_PREFIX, src->bits);
	}
	if (match->fields & SPIDER_FIELD_DST_IP) {
		put(e, SPIDER_A_MATCH_DST_IP, dst->addr, dst->size);
		put_u32(e, SPIDER_A_MATCH_DST_PREFIX, dst->bits);
	}
	if (match->fields & SPIDER_FIELD_PROTOCOL)
		put_u32(e, SPIDER_A_MATCH_PROTOCOL, match->protocol);
	if (match->fields & SPIDER_FIELD_SRC_PORT)
		put_u32(e, SPIDER_A_MATCH_SRC_PORT, match->src_port);
	if (match->fields & SPIDER_FIELD_DST_PORT)
		put_u32(e, SPIDER_A_MATCH_DST_PORT, match->dst_port);
	if (match->fields & PLAN_FIELD_DSCP)
		put_u32(e, SPIDER_A_MATCH_DSCP, match->dscp);
	if (match->fields & PLAN_FIELD_PCP)
		put_u32(e, SPIDER_A_MATCH_PCP, match->pcp);
	nest_end(e, nest);
}

static void put_choice(struct encoder *e, const struct share_choice *choice)
{
	struct nlattr *nest = nest_start(e, SPIDER_A_DEMAND_CHOICE);

	put_u32(e, SPIDER_A_CHOICE_GENERATION, choice->generation);
	put_u32(e, SPIDER_A_CHOICE_WEIGHT, choice->weight);
	nest_end(e, nest);
}

static void put_demand(struct encoder *e, size_t index)
{
	const struct share_demand *demand = &e->share->demands[index];

	put_u32(e, SPIDER_A_DEMAND_INGRESS, demand->ingress);
	put_u32(e, SPIDER_A_DEMAND_EGRESS, demand->egress);
	put_u32(e, SPIDER_A_DEMAND_CLASS, demand->class);
	put_u32(e, SPIDER_A_DEMAND_PROTECTION, demand->protection);
	if (demand->ingress != e->share->node) {
		put_u32(e, SPIDER_A_DEMAND_REORDER, demand->reorder);
		return;
	}

	if (demand->match)
		put_match(e, demand->match);
	put_u32(e, SPIDER_A_DEMAND_PRIORITY, demand->priority);
	for (size_t i = 0; i < demand->n_choices; i++)
		put_choice(e, &demand->choices[i]);
	put_u32(e, SPIDER_A_DEMAND_SELECT, demand->select);
	put_u32(e, SPIDER_A_DEMAND_FLOW_FIELDS, demand->flow_fields);
	put_u32(e, SPIDER_A_DEMAND_FLOW_IDLE, demand->flow_idle);
}

static int begin(struct encoder *e, enum spider_cmd cmd)
{
	e->msg = snl_message(e->snl, cmd, e->ifindex, 0);
	return e->msg ? 0 : snl_fail(e->snl, ENOMEM);
}

static int flush(struct encoder *e)
{
	struct nl_msg *msg = e->msg;

	e->msg = NULL;
	return e->sink(msg, e->arg);
}

/* Leaves the message as it was if the record does not fit. */
static bool try_record(struct encoder *e, int type, put_fn *fn, size_t index)
{
	uint32_t len = nlmsg_hdr(e->msg)->nlmsg_len;
	struct nlattr *nest;

	e->full = false;
	nest = nest_start(e, type);
	fn(e, index);
	nest_end(e, nest);
	if (e->full)
		nlmsg_hdr(e->msg)->nlmsg_len = len;
	return !e->full;
}

static int put_records(struct encoder *e, int type, put_fn *fn, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		int err;

		if (try_record(e, type, fn, i))
			continue;
		err = flush(e) ?: begin(e, SPIDER_CMD_PLAN_ADD);
		if (err)
			return err;
		if (!try_record(e, type, fn, i))
			return snl_fail(e->snl, E2BIG);
	}
	return 0;
}

int snl_encode_share(struct snl *snl, uint32_t ifindex,
		     const struct share *share, const uint32_t *ifindexes,
		     snl_sink_fn *sink, void *arg)
{
	struct encoder e = {
		.snl = snl,
		.ifindex = ifindex,
		.share = share,
		.ifindexes = ifindexes,
		.sink = sink,
		.arg = arg,
	};
	int err;

	err = begin(&e, SPIDER_CMD_PLAN_NEW);
	if (err)
		return err;
	put_plan(&e);
	err = flush(&e);
	if (!err)
		err = begin(&e, SPIDER_CMD_PLAN_ADD);
	if (!err)
		err = put_records(&e, SPIDER_A_NODE, put_node, share->n_nodes);
	if (!err)
		err = put_records(&e, SPIDER_A_PORT, put_port, share->n_ports);
	if (!err)
		err = put_records(&e, SPIDER_A_PATH, put_path, share->n_paths);
	if (!err)
		err = put_records(&e, SPIDER_A_DEMAND, put_demand,
				  share->n_demands);
	if (!err)
		err = flush(&e);
	nlmsg_free(e.msg);
	return err;
}
