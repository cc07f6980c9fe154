// SPDX-License-Identifier: GPL-2.0
/* Random shares that keep to uapi/spider.h, and to nothing else. */
#include <string.h>

#include "mutate.h"
#include "stream.h"

#define NODES	    5
#define MAX_PAIRS   (NODES * NODES)
#define MAX_CLASSES 3
#define MAX_DEMANDS (MAX_PAIRS * MAX_CLASSES)
#define MAX_PATHS   (MAX_DEMANDS * SPIDER_MAX_CHOICES)
#define MAX_FAULTS  1200

/* The debug kernel would do little else than serve a quicker timer. */
#define MIN_PERIOD 5000

static struct {
	struct share share;
	struct share_node nodes[NODES];
	struct share_port ports[MAX_PORTS];
	struct share_path paths[MAX_PATHS];
	struct share_fault faults[MAX_FAULTS];
	struct share_demand demands[MAX_DEMANDS];
	struct plan_match matches[MAX_DEMANDS];
	size_t links; /* the first ports, at least two */
	bool bulky;
} made;

static uint32_t within(uint32_t low, uint32_t high)
{
	uint32_t value = awkward(32);

	return value < low ? low : min_u64(value, high);
}

static uint32_t duration(uint32_t least)
{
	return one_in(8) ? within(least, SPIDER_MAX_DURATION) :
			   least + below(50000);
}

static void invent_link(struct share_port *port)
{
	struct port_settings *link = &port->settings;

	port->role = SPIDER_ROLE_TRANSPORT;
	port->peer_node = (made.share.node + below(2)) % NODES + 1;
	port->peer_port = "peer";
	link->heartbeat = duration(MIN_PERIOD);
	link->timeout = duration(MIN_PERIOD);
	link->auto_timeout = one_in(4);
	link->misses = one_in(4) ? within(1, 255) : 3;
	link->probe = duration(MIN_PERIOD);
	link->restore = one_in(4) ? duration(0) : 0;
	link->no_revert = one_in(16);
	link->loss_mode = below(SPIDER_LOSS_HEARTBEAT_FIRST + 1);
	link->loss_threshold = within(1, 99);
	link->loss_count = within(1, 255);
	link->loss_interval = duration(MIN_PERIOD);
	link->replay_size = within(SPIDER_MIN_REPLAY, SPIDER_MAX_REPLAY);
}

static void invent_ports(const struct node *node)
{
	int first = one_in(4) ? below(node->n_ports) : 0;

	made.share.n_ports = between(2, node->n_ports);
	made.links = between(2, made.share.n_ports);
	for (size_t i = 0; i < made.share.n_ports; i++) {
		made.ports[i].name =
			node->ports[(first + i) % node->n_ports].name;
		made.ports[i].role = SPIDER_ROLE_EDGE;
		if (i < made.links)
			invent_link(&made.ports[i]);
	}
}

/* Primaries have the generations below SPIDER_MAX_CHOICES, and each has its own
 * few for the detours that it starts.
 */
static void invent_faults(struct share_path *path)
{
	uint32_t wanted = made.bulky ? SPIDER_MAX_HOPS : below(4);
	uint32_t detours = 4 * (SPIDER_MAX_CHOICES + path->generation);

	path->first_fault = made.share.n_faults;
	for (uint32_t hop = path->hop; hop < SPIDER_MAX_HOPS; hop++) {
		struct share_fault *fault = &made.faults[made.share.n_faults];

		if (path->n_faults == wanted ||
		    made.share.n_faults == MAX_FAULTS)
			break;
		if (one_in(4))
			continue;
		fault->hop = hop;
		fault->port = (path->next + between(1, made.links - 1)) %
			      made.links;
		fault->generation = one_in(4) ? path->generation :
						detours + below(4);
		fault->detour_idle = duration(0);
		fault->detour_hard = duration(0);
		fault->return_idle = duration(0);
		fault->return_hard = duration(0);
		made.share.n_faults++;
		path->n_faults++;
	}
	if (path->n_faults)
		path->probe = duration(MIN_PERIOD);
}

static void invent_path(const struct share_demand *demand, int generation)
{
	struct share_path *path = &made.paths[made.share.n_paths++];
	bool starts = demand->ingress == made.share.node;
	bool ends = demand->egress == made.share.node;

	path->ingress = demand->ingress;
	path->egress = demand->egress;
	path->class = demand->class;
	path->generation = generation;
	path->prev = starts ? SHARE_NO_PORT : below(made.links);
	path->next = ends ? SHARE_NO_PORT : below(made.links);

	if (!starts && !ends && one_in(3)) {
		path->detour = true;
		path->merges = one_in(2);
		path->merge = below(4);
		return;
	}
	if (!starts)
		path->hop = one_in(8) ? within(1, SPIDER_MAX_HOPS) : 1;
	path->bounce = !starts && !ends && one_in(2);
	if (!ends)
		invent_faults(path);
}

static void invent_prefix(struct plan_prefix *prefix, bool ipv6)
{
	prefix->size = ipv6 ? 16 : 4;
	prefix->bits = one_in(2) ? 0 : below(8 * prefix->size + 1);
	random_bytes(prefix->addr, prefix->bits / 8);
}

static void invent_match(struct plan_match *match)
{
	bool ipv6 = one_in(2);

	match->fields = 1 << below(8);
	if (one_in(2))
		match->fields |= below(256);
	match->vlan = below(2) * MATCHED_VLAN;
	match->protocol = one_in(2) ? 17 : awkward(8);
	match->src_port = within(1, UINT16_MAX);
	match->dst_port = FIRST_STREAM_PORT + below(STREAM_PORTS);
	random_bytes(match->src_mac, ETH_ALEN);
	random_bytes(match->dst_mac, ETH_ALEN);
	invent_prefix(&match->src_ip, ipv6);
	invent_prefix(&match->dst_ip, ipv6);
}

static void invent_ingress(struct share_demand *demand, int paths)
{
	struct plan_match *match = &made.matches[made.share.n_demands];

	if (demand->class) {
		invent_match(match);
		demand->match = match;
		demand->priority = awkward(32);
	}
	demand->n_choices = paths;
	for (int i = 0; i < paths; i++) {
		demand->choices[i].generation = i;
		demand->choices[i].weight = within(1, SPIDER_MAX_WEIGHT);
	}
	demand->select = below(SPIDER_SELECT_HASH + 1);
	demand->flow_fields = awkward(8);
	demand->flow_idle = duration(0);
}

static void invent_demand(uint16_t ingress, uint16_t egress, uint16_t class)
{
	int paths = between(1, one_in(16) ? SPIDER_MAX_CHOICES : 2);
	struct share_demand demand = {
		.ingress = ingress,
		.egress = egress,
		.class = class,
		.protection = below(SPIDER_PROTECTION_LOSSLESS + 1),
	};

	for (int i = 0; i < paths; i++)
		invent_path(&demand, i);
	if (ingress == made.share.node)
		invent_ingress(&demand, paths);
	else if (egress == made.share.node)
		demand.reorder = min_u64(duration(0), 10 * SEC / USEC);
	else
		return;
	made.demands[made.share.n_demands++] = demand;
}

static bool wants_pair(uint32_t ingress, uint32_t egress)
{
	if (ingress == egress)
		return false;
	if (ingress == made.share.node)
		return made.bulky || one_in(2);
	return one_in(egress == made.share.node ? 2 : 6);
}

static void invent_pair(uint16_t ingress, uint16_t egress)
{
	invent_demand(ingress, egress, 0);
	if (one_in(2))
		invent_demand(ingress, egress, 1);
	if (one_in(4))
		invent_demand(ingress, egress, UINT16_MAX);
}

const struct share *invent_share(const struct node *node, bool bulky)
{
	static const char *const names[NODES] = { "a", "b", "c", "d", "e" };
	struct share *share = &made.share;

	memset(&made, 0, sizeof(made));
	made.bulky = bulky;
	share->nodes = made.nodes;
	share->ports = made.ports;
	share->paths = made.paths;
	share->faults = made.faults;
	share->demands = made.demands;

	share->id = random_u32();
	share->node = between(1, 2);
	share->mtu = one_in(4) ? within(SPIDER_MIN_MTU, SPIDER_MAX_MTU) : 1500;
	share->fdb_ageing = within(1, 1000000);
	share->fdb_size = within(0, SPIDER_MAX_FDB);
	share->flows = within(1, 4096);
	for (int i = 0; i < NODES; i++)
		made.nodes[share->n_nodes++] = (struct share_node){ i + 1,
								    names[i] };
	invent_ports(node);

	for (uint32_t from = 1; from <= NODES; from++)
		for (uint32_t to = 1; to <= NODES; to++)
			if (wants_pair(from, to))
				invent_pair(from, to);
	return share;
}
