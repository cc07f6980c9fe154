// SPDX-License-Identifier: GPL-2.0
#include "five_nodes.h"

#include "link/replay.h"
#include "path/forward.h"

#define END (-1)

struct five five;

const char *const five_port_names[FIVE_PORTS] = {
	"ab", "ba", "bc", "cb", "cd", "dc", "be", "eb", "ed", "de",
};

/* The ports that frames leave by. A detour leads round both of c's links. */
static const struct route {
	int primary[4];
	int detour[2];
} routes[FIVE_DEMANDS] = {
	[A_TO_D] = { { AB, BC, CD, END }, { BE, ED } },
	[D_TO_A] = { { DC, CB, BA, END }, { DE, EB } },
	[C_TO_D] = { { CD, END } },
	[D_TO_C] = { { DC, END } },
};

static struct spider_port *port_of(int port)
{
	return port == END ? NULL : &five.ports[port].port;
}

static struct spider_path *add_path(int node, u64 label, int kind, int prev,
				    int next)
{
	static struct spider_demand demand;
	struct spider_path *path = malloc(sizeof(*path));

	assert(path);
	*path = (struct spider_path){
		.label = label,
		.chain = five.nodes[node].bucket,
		.next = port_of(next),
		.prev = port_of(prev),
		.demand = &demand,
		.primary = FIVE_PRIMARY,
		.kind = kind,
	};
	five.nodes[node].bucket = path;
	return path;
}

static struct spider_reroute *
add_detour(struct spider_path *path, const int *ports,
	   const struct spider_remote_timers *timers)
{
	u64 label = spider_label_sibling(path->label, FIVE_DETOUR);
	int node = five_node_of(ports[0]);

	add_path(node, label, SPIDER_PATH_FORK, END, END);
	add_path(E, label, SPIDER_PATH_MERGE, ports[0] ^ 1, ports[1]);

	path->reroute = spider_reroute_alloc(&five.nodes[node].plan, 2,
					     timers->probe);
	path->reroute->path = path;
	for (int i = 0; i < 2; i++)
		path->reroute->faults[i] = (struct spider_fault){
			.port = port_of(ports[0]),
			.timers = *timers,
			.generation = FIVE_DETOUR,
			.hop = path->hop + i,
		};
	return path->reroute;
}

static void add_demand(int demand, const struct spider_remote_timers *timers)
{
	const struct route *route = &routes[demand];
	const int *hops = route->primary;
	int len, egress = 0, prev = END;
	u64 label;

	for (len = 0; hops[len] != END; len++)
		egress = five_node_of(hops[len] ^ 1);
	assert(len);
	label = spider_label(five_node_of(hops[0]) + 1, egress + 1, 0,
			     FIVE_PRIMARY);

	for (int hop = 0; hop <= len; prev = hops[hop++] ^ 1) {
		int node = hop < len ? five_node_of(hops[hop]) : egress;
		struct spider_path *path;

		path = add_path(node, label, SPIDER_PATH_PRIMARY, prev,
				hops[hop]);
		path->hop = hop;
		if (!hop)
			five.ingress[demand] = path;
		if (demand >= FIVE_REROUTES)
			continue;

		if (node == five_node_of(route->detour[0]))
			five.reroutes[demand] = add_detour(path, route->detour,
							   timers);
		path->bounce = node == C;
		path->protected = path->bounce || path->reroute;
	}
}

static void init_node(struct five_node *node, int id)
{
	standin_node_init(&node->sp, &node->plan, &node->stats);

	/* With a multiplier of 0, every label is in the first bucket. */
	node->plan.buckets = &node->bucket;
	node->plan.node = id;
}

static void init_port(int index)
{
	struct five_port *port = &five.ports[index];

	port->dev = (struct net_device){
		.mtu = ETH_DATA_LEN + SPIDER_OVERHEAD,
		.mpls_features = index % 2 ? NETIF_F_CSUM_MASK : 0,
		.dev_addr = { 2, 0, 0, 0, 0, index },
		.carrier = true,
	};
	port->port.dev = &port->dev;
	port->port.pcpu = &port->pcpu;
	port->port.neighbour = &five.neighbours[index];
	standin_port_init(&port->port, &five.nodes[five_node_of(index)].sp);
	strscpy(port->port.name, five_port_names[index], IFNAMSIZ);
}

/* Each port is then to be started. A node has no news, and so rescues nothing,
 * until spider_news_configure().
 */
void five_init(const struct spider_remote_timers *timers)
{
	memset(&five, 0, sizeof(five));
	standin_random = 0;
	for (int node = 0; node < FIVE_NODES; node++)
		init_node(&five.nodes[node], node + 1);
	for (int port = 0; port < FIVE_PORTS; port++)
		init_port(port);
	for (int demand = 0; demand < FIVE_DEMANDS; demand++)
		add_demand(demand, timers);
}

void five_free(void)
{
	for (int port = 0; port < FIVE_PORTS; port++)
		spider_replay_destroy(&port_of(port)->replay);

	for (int i = 0; i < FIVE_NODES; i++) {
		struct five_node *node = &five.nodes[i];

		while (node->bucket) {
			struct spider_path *path = node->bucket;

			node->bucket = path->chain;
			spider_reroute_free(path->reroute);
			free(path);
		}
		standin_node_destroy(&node->sp);
	}
}

/* Gives @port a new session, as loading a plan does. Without @timers it has
 * none, and is simply up.
 */
void five_start(int port, const struct spider_link_settings *timers)
{
	struct spider_link_settings settings;

	if (!timers) {
		standin_port_set(port_of(port), port_of(port ^ 1),
				 SPIDER_HEALTH_UP, 1);

		/* So that frames see whatever health the program gives it. */
		port_of(port)->ready = NULL;
		return;
	}

	settings = *timers;
	settings.node = five_node_of(port) + 1;
	settings.peer_node = five_node_of(port ^ 1) + 1;
	strscpy(settings.peer_port, five_port_names[port ^ 1], IFNAMSIZ);
	spider_link_configure(port_of(port), SPIDER_ROLE_NONE, &settings);
	spider_link_configure(port_of(port), SPIDER_ROLE_TRANSPORT, &settings);
}

/* A host's frame comes to the ingress of @demand, which may number it. */
void five_send(int demand, struct sk_buff *skb, u8 flags, u32 sequence)
{
	if (spider_tag_push(skb, five.ingress[demand]->label))
		abort();
	spider_hdr(skb)->flags = flags;
	spider_hdr_set_sequence(spider_hdr(skb), sequence);
	spider_forward(five.ingress[demand], skb);
}

void five_receive(int port, struct sk_buff *skb)
{
	standin_receive(port_of(port), skb);
}

void standin_delivered(struct spider_dev *sp, struct sk_buff *skb)
{
	five_delivered(container_of(sp, struct five_node, sp), skb);
}

int dev_queue_xmit(struct sk_buff *skb)
{
	assert(!standin_locked);
	five_transmitted(container_of(skb->dev, struct five_port, dev) -
				 five.ports,
			 skb);
	return 0;
}
