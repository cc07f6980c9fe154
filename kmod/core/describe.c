// SPDX-License-Identifier: GPL-2.0
/* From state to attributes. Each filler returns true if the message is full. */

#include "core/demand.h"
#include "core/describe.h"
#include "core/tunnel.h"

static bool spider_put_duration(struct sk_buff *skb, int type, ktime_t value)
{
	return nla_put_u32(skb, type, min_t(s64, ktime_to_us(value), U32_MAX));
}

static bool spider_put_flag(struct sk_buff *skb, int type, bool value)
{
	return value && nla_put_flag(skb, type);
}

static bool spider_put_port_name(struct sk_buff *skb, int type,
				 const struct spider_port *port)
{
	return port && nla_put_string(skb, type, port->name);
}

/* Every set with 64-bit values has its padding attribute first. */
static bool spider_put_u64(struct sk_buff *skb, int type, u64 value)
{
	return nla_put_u64_64bit(skb, type, value, SPIDER_A_PAD);
}

static bool spider_put_ip(struct sk_buff *skb, int type,
			  const struct in6_addr *ip)
{
	if (ipv6_addr_v4mapped(ip))
		return nla_put_in_addr(skb, type, ip->s6_addr32[3]);
	return !ipv6_addr_any(ip) && nla_put_in6_addr(skb, type, ip);
}

static bool spider_put_nest(struct sk_buff *skb, int type, spider_fill_t *fill,
			    void *object)
{
	struct nlattr *nest;

	if (!object)
		return false;

	nest = nla_nest_start(skb, type);
	if (!nest || fill(skb, object))
		return true;

	nla_nest_end(skb, nest);
	return false;
}

static bool spider_fill_plan(struct sk_buff *skb, void *object)
{
	const struct spider_plan *plan = object;

	return spider_put_u64(skb, SPIDER_A_PLAN_ID, plan->id) ||
	       nla_put_u32(skb, SPIDER_A_PLAN_NODE, plan->node) ||
	       nla_put_u32(skb, SPIDER_A_PLAN_MTU, plan->mtu) ||
	       nla_put_u32(skb, SPIDER_A_PLAN_FDB_AGEING, plan->fdb_ageing) ||
	       nla_put_u32(skb, SPIDER_A_PLAN_FDB_SIZE, plan->fdb_size) ||
	       nla_put_u32(skb, SPIDER_A_PLAN_FLOWS, plan->flows_size) ||
	       nla_put_u32(skb, SPIDER_A_PLAN_PATHS,
			   plan->n_paths - plan->n_forks) ||
	       nla_put_u32(skb, SPIDER_A_PLAN_DEMANDS, plan->n_demands) ||
	       spider_put_u64(skb, SPIDER_A_PLAN_TIME, plan->time);
}

/* One of a device's two sets of counters. */
struct spider_counters {
	const struct spider_dev *sp;
	struct spider_sum (*sum)(const struct spider_dev *sp,
				 unsigned int type);
	unsigned int max;
};

static bool spider_fill_counts(struct sk_buff *skb, void *object)
{
	const struct spider_counters *set = object;
	unsigned int i;

	for (i = SPIDER_A_PAD + 1; i <= set->max; i++)
		if (spider_put_u64(skb, i, set->sum(set->sp, i).count))
			return true;
	return false;
}

static bool spider_fill_ages(struct sk_buff *skb, void *object)
{
	const struct spider_counters *set = object;
	unsigned int i;
	u64 last;

	for (i = SPIDER_A_PAD + 1; i <= set->max; i++) {
		last = set->sum(set->sp, i).last;
		if (last &&
		    spider_put_u64(skb, i,
				   jiffies64_to_msecs(get_jiffies_64() - last)))
			return true;
	}
	return false;
}

bool spider_fill_dev(struct sk_buff *skb, void *object)
{
	struct spider_counters events = { object, spider_event_sum,
					  SPIDER_A_STAT_MAX };
	struct spider_counters drops = { object, spider_drop_sum,
					 SPIDER_A_DROP_MAX };
	struct spider_dev *sp = object;
	struct in6_addr stranger;

	/* A torn address could only be shown wrong, once. */
	stranger = data_race(sp->stranger);

	return nla_put_string(skb, SPIDER_A_DEV_NAME, sp->dev->name) ||
	       spider_put_ip(skb, SPIDER_A_DEV_STRANGER, &stranger) ||
	       spider_put_nest(skb, SPIDER_A_DEV_ACTIVE, spider_fill_plan,
			       spider_plan_in(sp, SPIDER_ACTIVE)) ||
	       spider_put_nest(skb, SPIDER_A_DEV_STAGED, spider_fill_plan,
			       spider_plan_in(sp, SPIDER_STAGED)) ||
	       spider_put_nest(skb, SPIDER_A_DEV_PREVIOUS, spider_fill_plan,
			       spider_plan_in(sp, SPIDER_PREVIOUS)) ||
	       nla_put_u32(skb, SPIDER_A_DEV_FDB_COUNT,
			   READ_ONCE(sp->fdb.count)) ||
	       spider_put_nest(skb, SPIDER_A_DEV_STATS, spider_fill_counts,
			       &events) ||
	       spider_put_nest(skb, SPIDER_A_DEV_DROPS, spider_fill_counts,
			       &drops) ||
	       spider_put_nest(skb, SPIDER_A_DEV_STAT_AGES, spider_fill_ages,
			       &events) ||
	       spider_put_nest(skb, SPIDER_A_DEV_DROP_AGES, spider_fill_ages,
			       &drops);
}

static bool spider_put_settings(struct sk_buff *skb,
				const struct spider_link_settings *link)
{
	return nla_put_u32(skb, SPIDER_A_PORT_PEER_NODE, link->peer_node) ||
	       nla_put_string(skb, SPIDER_A_PORT_PEER_PORT, link->peer_port) ||
	       spider_put_duration(skb, SPIDER_A_PORT_HEARTBEAT,
				   link->heartbeat) ||
	       spider_put_duration(skb, SPIDER_A_PORT_TIMEOUT, link->timeout) ||
	       spider_put_flag(skb, SPIDER_A_PORT_AUTO_TIMEOUT,
			       link->auto_timeout) ||
	       nla_put_u32(skb, SPIDER_A_PORT_MISSES, link->misses) ||
	       spider_put_duration(skb, SPIDER_A_PORT_PROBE, link->probe) ||
	       spider_put_duration(skb, SPIDER_A_PORT_RESTORE, link->restore) ||
	       spider_put_flag(skb, SPIDER_A_PORT_NO_REVERT, link->no_revert) ||
	       nla_put_u32(skb, SPIDER_A_PORT_LOSS_MODE, link->loss.mode) ||
	       nla_put_u32(skb, SPIDER_A_PORT_LOSS_THRESHOLD,
			   link->loss.threshold) ||
	       nla_put_u32(skb, SPIDER_A_PORT_LOSS_COUNT, link->loss.count) ||
	       spider_put_duration(skb, SPIDER_A_PORT_LOSS_INTERVAL,
				   link->loss.interval) ||
	       nla_put_u32(skb, SPIDER_A_PORT_COST, link->cost) ||
	       spider_put_flag(skb, SPIDER_A_PORT_OFFLOAD, link->offload) ||
	       nla_put_u32(skb, SPIDER_A_PORT_REPLAY_SIZE, link->replay_size);
}

static bool spider_put_tunnel(struct sk_buff *skb,
			      const struct spider_tunnel *tunnel)
{
	if (tunnel && nla_put_u32(skb, SPIDER_A_PORT_GENEVE,
				  ntohs(tunnel->socket->udp_port)))
		return true;

	return spider_is_routed(tunnel) &&
	       (spider_put_ip(skb, SPIDER_A_PORT_LOCAL_IP, &tunnel->local) ||
		spider_put_ip(skb, SPIDER_A_PORT_REMOTE_IP, &tunnel->remote) ||
		nla_put_string(skb, SPIDER_A_PORT_INTERFACE,
			       tunnel->interface));
}

static bool spider_put_peer(struct sk_buff *skb, const struct spider_port *port)
{
	const struct spider_link *link = &port->link;
	const struct spider_peer *peer = &link->session.peer;

	if (link->status == SPIDER_STATUS_WRONG_NEIGHBOUR &&
	    (nla_put_u32(skb, SPIDER_A_PORT_HEARD_NODE, peer->stranger_node) ||
	     nla_put_string(skb, SPIDER_A_PORT_HEARD_PORT,
			    peer->stranger_port)))
		return true;

	return peer->last.node &&
	       ((!spider_port_is_routed(port) &&
		 nla_put(skb, SPIDER_A_PORT_PEER_ADDR, ETH_ALEN,
			 peer->last.source)) ||
		(peer->last.plan && spider_put_u64(skb, SPIDER_A_PORT_PEER_PLAN,
						   peer->last.plan)));
}

static bool spider_put_link(struct sk_buff *skb, const struct spider_port *port)
{
	const struct spider_link *link = &port->link;
	const struct spider_session *session = &link->session;
	ktime_t timeout = spider_session_timeout(session, &link->settings);
	ktime_t wait = spider_trust_wait(&session->trust,
					 link->settings.restore);

	return spider_put_settings(skb, &link->settings) ||
	       spider_put_tunnel(skb, rcu_dereference_rtnl(port->tunnel)) ||
	       spider_put_peer(skb, port) ||
	       nla_put_u32(skb, SPIDER_A_PORT_DRAIN, link->drained) ||
	       nla_put_u32(skb, SPIDER_A_PORT_STATE, session->local.state) ||
	       (session->rtt.delay &&
		spider_put_u64(skb, SPIDER_A_PORT_RTT, session->rtt.delay)) ||
	       spider_put_duration(skb, SPIDER_A_PORT_CURRENT_TIMEOUT,
				   timeout) ||
	       spider_put_duration(skb, SPIDER_A_PORT_CURRENT_RESTORE, wait) ||
	       nla_put_u32(skb, SPIDER_A_PORT_LOSS, session->meter.percent) ||
	       (session->meter.found &&
		spider_put_u64(skb, SPIDER_A_PORT_LOSS_AGE,
			       ktime_ms_delta(ktime_get(),
					      session->meter.found))) ||
	       spider_put_u64(skb, SPIDER_A_PORT_REQUESTS_ON_DATA,
			      link->requests_on_data) ||
	       spider_put_u64(skb, SPIDER_A_PORT_HELLOS_SENT,
			      link->hellos_sent) ||
	       spider_put_u64(skb, SPIDER_A_PORT_HELLOS_RECEIVED,
			      link->hellos_received) ||
	       spider_put_u64(skb, SPIDER_A_PORT_STALLS, link->stalls);
}

bool spider_fill_port_locked(struct sk_buff *skb, void *object)
{
	const struct spider_port *port = object;
	const struct spider_link *link = &port->link;
	const struct net_device *dev;
	struct spider_total rx, tx;

	lockdep_assert_held(&link->lock);

	dev = rcu_dereference_rtnl(port->dev);
	if (dev && (nla_put_u32(skb, SPIDER_A_PORT_IFINDEX, dev->ifindex) ||
		    nla_put_string(skb, SPIDER_A_PORT_IFNAME, dev->name) ||
		    nla_put_u32(skb, SPIDER_A_PORT_MTU, READ_ONCE(dev->mtu))))
		return true;

	spider_marks_sum(&port->pcpu->rx, &rx);
	spider_marks_sum(&port->pcpu->tx, &tx);

	return nla_put_string(skb, SPIDER_A_PORT_NAME, port->name) ||
	       nla_put_u32(skb, SPIDER_A_PORT_ROLE, port->role) ||
	       nla_put_u32(skb, SPIDER_A_PORT_HEALTH,
			   spider_status_health(link->status)) ||
	       nla_put_u32(skb, SPIDER_A_PORT_STATUS, link->status) ||
	       nla_put_u32(skb, SPIDER_A_PORT_OLD_STATUS, link->old_status) ||
	       spider_put_u64(skb, SPIDER_A_PORT_CHANGED, link->changed) ||
	       spider_put_u64(skb, SPIDER_A_PORT_FAILURES, link->failures) ||
	       spider_put_u64(skb, SPIDER_A_PORT_RX_PACKETS, rx.packets) ||
	       spider_put_u64(skb, SPIDER_A_PORT_RX_BYTES, rx.bytes) ||
	       spider_put_u64(skb, SPIDER_A_PORT_TX_PACKETS, tx.packets) ||
	       spider_put_u64(skb, SPIDER_A_PORT_TX_BYTES, tx.bytes) ||
	       (port->role == SPIDER_ROLE_TRANSPORT &&
		spider_put_link(skb, port));
}

bool spider_fill_port(struct sk_buff *skb, void *object)
{
	struct spider_port *port = object;
	bool full;

	spin_lock_bh(&port->link.lock);
	full = spider_fill_port_locked(skb, port);
	spin_unlock_bh(&port->link.lock);
	return full;
}

static bool spider_fill_fault(struct sk_buff *skb, void *object)
{
	const struct spider_fault *fault = object;
	const struct spider_remote_timers *timers = &fault->timers;
	struct spider_view *view = &fault->port->sp->view;

	return spider_put_flag(skb, SPIDER_A_FAULT_DEAD,
			       spider_via_is_dead(view, fault->via)) ||
	       nla_put_u32(skb, SPIDER_A_FAULT_HOP, fault->hop) ||
	       spider_put_port_name(skb, SPIDER_A_FAULT_PORT, fault->port) ||
	       nla_put_u32(skb, SPIDER_A_FAULT_GENERATION, fault->generation) ||
	       nla_put_u32(skb, SPIDER_A_FAULT_DETOUR_IDLE,
			   timers->detour_idle) ||
	       nla_put_u32(skb, SPIDER_A_FAULT_DETOUR_HARD,
			   timers->detour_hard) ||
	       nla_put_u32(skb, SPIDER_A_FAULT_RETURN_IDLE,
			   timers->return_idle) ||
	       nla_put_u32(skb, SPIDER_A_FAULT_RETURN_HARD,
			   timers->return_hard);
}

static bool spider_put_reroute(struct sk_buff *skb,
			       struct spider_reroute *reroute)
{
	enum spider_remote_state state = READ_ONCE(reroute->fsm.state);
	const struct spider_fault *fault = READ_ONCE(reroute->fault);
	unsigned int i;

	for (i = 0; i < reroute->n_faults; i++)
		if (spider_put_nest(skb, SPIDER_A_PATH_FAULT, spider_fill_fault,
				    &reroute->faults[i]))
			return true;

	return nla_put_u32(skb, SPIDER_A_PATH_PROBE, fault->timers.probe) ||
	       nla_put_u32(skb, SPIDER_A_PATH_STATE, state) ||
	       (state != SPIDER_REMOTE_NORMAL &&
		nla_put_u32(skb, SPIDER_A_PATH_FAILED_HOP, fault->hop)) ||
	       nla_put_u32(skb, SPIDER_A_PATH_FAILOVERS,
			   READ_ONCE(reroute->failovers));
}

bool spider_fill_path(struct sk_buff *skb, void *object)
{
	const struct spider_path *path = object;
	u64 label = path->label;

	if (nla_put_u32(skb, SPIDER_A_PATH_INGRESS,
			spider_label_ingress(label)) ||
	    nla_put_u32(skb, SPIDER_A_PATH_EGRESS,
			spider_label_egress(label)) ||
	    nla_put_u32(skb, SPIDER_A_PATH_CLASS, spider_label_class(label)) ||
	    nla_put_u32(skb, SPIDER_A_PATH_GENERATION,
			spider_label_generation(label)) ||
	    spider_put_port_name(skb, SPIDER_A_PATH_NEXT, path->next) ||
	    spider_put_port_name(skb, SPIDER_A_PATH_PREV, path->prev))
		return true;

	if (path->kind != SPIDER_PATH_PRIMARY)
		return nla_put_flag(skb, SPIDER_A_PATH_DETOUR) ||
		       (path->kind == SPIDER_PATH_MERGE &&
			nla_put_u32(skb, SPIDER_A_PATH_MERGE, path->primary));

	return nla_put_u32(skb, SPIDER_A_PATH_HOP, path->hop) ||
	       spider_put_flag(skb, SPIDER_A_PATH_BOUNCE, path->bounce) ||
	       (path->reroute && spider_put_reroute(skb, path->reroute));
}

static bool spider_put_prefix(struct sk_buff *skb, int type, int prefix_type,
			      const struct spider_match *match,
			      const struct in6_addr *value,
			      const struct in6_addr *mask)
{
	bool ipv6 = match->value.family & SPIDER_FAMILY_IPV6;
	unsigned int bits = memweight(mask, sizeof(*mask));

	return match->prefixes & BIT(type) &&
	       (nla_put(skb, type, ipv6 ? 16 : 4, value) ||
		nla_put_u32(skb, prefix_type, bits));
}

static bool spider_fill_match(struct sk_buff *skb, void *object)
{
	const struct spider_match *match = object;
	const struct spider_key *value = &match->value, *mask = &match->mask;

	return (mask->src_mac[0] && nla_put(skb, SPIDER_A_MATCH_SRC_MAC,
					    ETH_ALEN, value->src_mac)) ||
	       (mask->dst_mac[0] && nla_put(skb, SPIDER_A_MATCH_DST_MAC,
					    ETH_ALEN, value->dst_mac)) ||
	       (mask->vlan &&
		nla_put_u32(skb, SPIDER_A_MATCH_VLAN, value->vlan)) ||
	       spider_put_prefix(skb, SPIDER_A_MATCH_SRC_IP,
				 SPIDER_A_MATCH_SRC_PREFIX, match,
				 &value->src_ip, &mask->src_ip) ||
	       spider_put_prefix(skb, SPIDER_A_MATCH_DST_IP,
				 SPIDER_A_MATCH_DST_PREFIX, match,
				 &value->dst_ip, &mask->dst_ip) ||
	       (mask->protocol &&
		nla_put_u32(skb, SPIDER_A_MATCH_PROTOCOL, value->protocol)) ||
	       (mask->dscp &&
		nla_put_u32(skb, SPIDER_A_MATCH_DSCP, value->dscp)) ||
	       (mask->pcp &&
		nla_put_u32(skb, SPIDER_A_MATCH_PCP, value->pcp - 1)) ||
	       (mask->src_port && nla_put_u32(skb, SPIDER_A_MATCH_SRC_PORT,
					      ntohs(value->src_port))) ||
	       (mask->dst_port && nla_put_u32(skb, SPIDER_A_MATCH_DST_PORT,
					      ntohs(value->dst_port)));
}

static bool spider_fill_choice(struct sk_buff *skb, void *object)
{
	const struct spider_choice *choice = object;

	return nla_put_u32(skb, SPIDER_A_CHOICE_GENERATION,
			   choice->generation) ||
	       nla_put_u32(skb, SPIDER_A_CHOICE_WEIGHT, choice->weight);
}

static bool spider_put_ingress(struct sk_buff *skb,
			       struct spider_demand *demand)
{
	unsigned int i;

	for (i = 0; i < demand->n_choices; i++)
		if (spider_put_nest(skb, SPIDER_A_DEMAND_CHOICE,
				    spider_fill_choice, &demand->choices[i]))
			return true;

	return (spider_label_class(demand->label) &&
		spider_put_nest(skb, SPIDER_A_DEMAND_MATCH, spider_fill_match,
				&demand->match)) ||
	       nla_put_u32(skb, SPIDER_A_DEMAND_PRIORITY,
			   demand->match.priority) ||
	       nla_put_u32(skb, SPIDER_A_DEMAND_SELECT, demand->select) ||
	       nla_put_u32(skb, SPIDER_A_DEMAND_FLOW_FIELDS,
			   demand->flow_fields) ||
	       nla_put_u32(skb, SPIDER_A_DEMAND_FLOW_IDLE, demand->flow_idle);
}

bool spider_fill_demand(struct sk_buff *skb, void *object)
{
	struct spider_demand *demand = object;
	u64 label = demand->label;
	struct spider_total total;

	spider_marks_sum(demand->stream->pcpu, &total);

	return nla_put_u32(skb, SPIDER_A_DEMAND_INGRESS,
			   spider_label_ingress(label)) ||
	       nla_put_u32(skb, SPIDER_A_DEMAND_EGRESS,
			   spider_label_egress(label)) ||
	       nla_put_u32(skb, SPIDER_A_DEMAND_CLASS,
			   spider_label_class(label)) ||
	       nla_put_u32(skb, SPIDER_A_DEMAND_PROTECTION,
			   demand->protection) ||
	       spider_put_u64(skb, SPIDER_A_DEMAND_PACKETS, total.packets) ||
	       spider_put_u64(skb, SPIDER_A_DEMAND_BYTES, total.bytes) ||
	       (demand->n_choices ? spider_put_ingress(skb, demand) :
				    nla_put_u32(skb, SPIDER_A_DEMAND_REORDER,
						demand->reorder));
}

bool spider_fill_node(struct sk_buff *skb, void *object)
{
	const struct spider_node *node = object;

	return nla_put_u32(skb, SPIDER_A_NODE_ID, node->id) ||
	       nla_put_string(skb, SPIDER_A_NODE_NAME, node->name);
}

static bool spider_fill_link(struct sk_buff *skb, void *object)
{
	const struct spider_record_link *link = object;

	return nla_put_u32(skb, SPIDER_A_LINK_PEER, spider_link_node(link)) ||
	       nla_put_u32(skb, SPIDER_A_LINK_HEALTH,
			   spider_link_health(link)) ||
	       nla_put_u32(skb, SPIDER_A_LINK_COST, ntohl(link->cost)) ||
	       spider_put_flag(skb, SPIDER_A_LINK_OLD,
			       spider_link_is_old(link));
}

/* Under RCU. */
bool spider_fill_fabric(struct sk_buff *skb, void *object)
{
	const struct spider_fabric_node *node = object;
	struct spider_record_body *body = &node->record->body;
	const struct spider_view *view = &node->sp->view;
	u16 id = ntohs(body->origin);
	const struct spider_route *route;
	struct spider_plan *plan;
	const char *name;
	unsigned int i;

	route = spider_table_route(rcu_dereference(view->table), id);
	plan = spider_plan_in(node->sp, SPIDER_ACTIVE);
	name = plan ? xa_load(&plan->names, id) : NULL;

	if (nla_put_u32(skb, SPIDER_A_NODE_ID, id) ||
	    (name && nla_put_string(skb, SPIDER_A_NODE_NAME, name)) ||
	    (id == READ_ONCE(view->self) &&
	     nla_put_u32(skb, SPIDER_A_NODE_HOPS, 0)) ||
	    (route &&
	     (nla_put_u32(skb, SPIDER_A_NODE_HOPS, route->hops) ||
	      spider_put_port_name(skb, SPIDER_A_NODE_PORT, route->port))))
		return true;

	for (i = 0; i < ntohs(body->n_links); i++)
		if (spider_put_nest(skb, SPIDER_A_NODE_LINK, spider_fill_link,
				    &body->links[i]))
			return true;
	return false;
}

bool spider_fill_fdb(struct sk_buff *skb, void *object)
{
	const struct spider_fdb_entry *entry = object;
	unsigned long seen = READ_ONCE(entry->seen);
	void *place = READ_ONCE(entry->place);
	u8 addr[ETH_ALEN];

	u64_to_ether_addr(entry->key, addr);

	return nla_put(skb, SPIDER_A_FDB_ADDR, ETH_ALEN, addr) ||
	       nla_put_u32(skb, SPIDER_A_FDB_VLAN,
			   spider_fdb_key_vlan(entry->key)) ||
	       nla_put_u32(skb, SPIDER_A_FDB_AGE,
			   max((long)(jiffies - seen), 0L) / HZ) ||
	       spider_put_flag(skb, SPIDER_A_FDB_LOCAL,
			       READ_ONCE(entry->own)) ||
	       (spider_place_node(place) &&
		nla_put_u32(skb, SPIDER_A_FDB_NODE,
			    spider_place_node(place))) ||
	       (!xa_is_value(place) &&
		spider_put_port_name(skb, SPIDER_A_FDB_PORT, place));
}

int spider_put_message(struct sk_buff *skb, const struct spider_message *msg,
		       void *object)
{
	void *hdr = genlmsg_put(skb, msg->portid, msg->seq, &spider_family,
				msg->cb ? NLM_F_MULTI : 0, msg->cmd);

	if (!hdr)
		return -EMSGSIZE;

	if (nla_put_u32(skb, SPIDER_A_IFINDEX, msg->sp->dev->ifindex) ||
	    (msg->time && spider_put_u64(skb, SPIDER_A_TIME, msg->time)) ||
	    spider_put_nest(skb, msg->type, msg->fill, object)) {
		genlmsg_cancel(skb, hdr);
		return -EMSGSIZE;
	}

	if (msg->cb)
		genl_dump_check_consistent(msg->cb, hdr);
	genlmsg_end(skb, hdr);
	return 0;
}
