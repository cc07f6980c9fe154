// SPDX-License-Identifier: GPL-2.0
/*
 * That no frame circles or is doubled, whatever has become of the news.
 *
 * What a node does with a frame depends on its view and its ports. So here a
 * frame finds, at each hop afresh, any view: of each other node no record or
 * one with any health for each link, with any of the versions below, and with
 * ports of any health, whatever the view says. That covers every history of
 * lost, late and stale records and of restarts, and many that cannot happen.
 *
 * A *place* is a frame's header, but for the TTL, and the node that it has come
 * to. The search finds every step from place to place on the way to the last
 * node, and then that the steps make no cycle. A frame that is held waits for
 * its deadline: to meet another table is the same as to have come later.
 */
#include <stdio.h>

#include "../table.h"
#include "rescue.h"

#include "fsm/stamp.h"
#include "path/reroute_state.h"

#define MAX_SIZE 6

#define HALF (SPIDER_STAMP_VERSION / 2 + 1)

/* Neighbours, on both sides of the wrap and of half the range. */
static const u16 versions[] = {
	0, 1, 2, HALF - 1, HALF, HALF + 1, 2 * HALF - 2, 2 * HALF - 1,
};

/* The first two are enough for most searches. */
static const enum spider_health healths[] = {
	SPIDER_HEALTH_UP,
	SPIDER_HEALTH_DOWN,
	SPIDER_HEALTH_DEGRADED,
};

struct place {
	struct spider_hdr hdr;
	u16 node;
	u16 from_host; /* then it has no header yet */
	u16 demand;
};

struct step {
	u32 from;
	u32 to;
};

/* All that forwarding takes from a view, but its version. */
struct outlook {
	const struct node *node;
	struct spider_route route;
	u64 dead_detours;
};

struct view {
	struct node *node;
	long number;
};

static struct table places = { .size = sizeof(struct place) };
static struct table steps = { .size = sizeof(struct step) };
static struct table outlooks = { .size = sizeof(struct outlook) };

/* One for each outlook. */
static struct view *views;

static int n_healths;
static u32 trying;
static int outcomes;

static struct node *egress(void)
{
	return &net.nodes[net.n_nodes - 1];
}

/* Of the healths of a node's links. */
static long combinations(const struct node *node)
{
	long count = 1;

	for (size_t slot = 0; slot < node->planned->n_ports; slot++)
		count *= n_healths;
	return count;
}

static enum spider_health take_health(long *digits)
{
	enum spider_health health = healths[*digits % n_healths];

	*digits /= n_healths;
	return health;
}

static void transmitted(struct end *end, struct sk_buff *skb)
{
	struct place place = { *spider_hdr(skb), peer_of(end)->node - net.nodes,
			       0, 0 };
	enum spider_tag tag = spider_hdr_tag(&place.hdr);
	struct step step = { trying, 0 };

	consume_skb(skb);
	if (tag == SPIDER_TAG_RECORD || tag == SPIDER_TAG_RECORD_ACK)
		return;

	place.hdr.tag |= htonl(SPIDER_TAG_LSE_TTL);
	step.to = table_add(&places, &place);
	table_add(&steps, &step);
	outcomes++;
}

static void delivered(struct node *node, struct sk_buff *skb)
{
	if (node != egress())
		fail("a frame arrives at the wrong node");
	consume_skb(skb);
	outcomes++;
}

static void receive(const struct node *node, struct sk_buff *skb)
{
	struct end *end = end_of(node, 0);

	ether_addr_copy(skb->data, end->dev.dev_addr);
	standin_receive(&end->port, skb);
}

static void give_record(const struct node *node, const struct node *origin,
			long digits)
{
	struct spider_record_link links[SPIDER_RECORD_LINKS];
	size_t count = origin->planned->n_ports;

	for (size_t slot = 0; slot < count; slot++) {
		const struct share_port *port = &origin->share->ports[slot];

		links[slot] = standin_link(port->peer_node,
					   take_health(&digits), port->cost);
	}
	receive(node, standin_record(&end_of(node, 0)->port, origin->plan.node,
				     0, links, count));
}

static void fire(struct hrtimer *timer)
{
	standin_now = max(standin_now, timer->expires);
	standin_fire(timer);
}

/* Returns false if the node has no view with so high a number. The others'
 * records have a sequence number of 0, so its own makes the version.
 */
static bool set_view(struct view view, u16 version)
{
	struct node *node = view.node, *origin;
	long digits = view.number;

	node_unload(node);
	node_load(node, 0, version - 1);
	for (size_t slot = 0; slot < node->planned->n_ports; slot++)
		end_set(end_of(node, slot), take_health(&digits));

	for_each_node(origin) {
		long choices = combinations(origin) + 1;

		if (origin == node)
			continue;
		if (digits % choices)
			give_record(node, origin, digits % choices - 1);
		digits /= choices;
	}

	fire(&node->sp.view.timer);
	flush_work(&node->sp.view.work);
	assert(node->sp.view.table->version == version);
	return !digits;
}

static u64 dead_detours(struct node *node)
{
	u64 bits = 1;

	for (u32 i = 0; i < node->plan.n_paths; i++) {
		struct spider_reroute *reroute = node->paths[i].reroute;

		if (!reroute || spider_label_egress(node->paths[i].label) !=
					egress()->plan.node)
			continue;
		for (int j = 0; j < reroute->n_faults; j++) {
			assert(!(bits >> 63));
			bits = bits << 1 |
			       spider_via_is_dead(&node->sp.view,
						  reroute->faults[j].via);
		}
	}
	return bits;
}

/* Computes the table of every view. Returns how many there are. */
static long find_outlooks(struct node *node)
{
	struct view view = { node, 0 };

	for (; set_view(view, 0); view.number++) {
		const struct spider_route *route;
		u32 known = outlooks.count;
		struct outlook outlook;

		memset(&outlook, 0, sizeof(outlook));
		outlook.node = node;
		outlook.dead_detours = dead_detours(node);
		route = spider_table_route(node->sp.view.table,
					   egress()->plan.node);
		if (route)
			memcpy(&outlook.route, route, sizeof(*route));

		if (table_add(&outlooks, &outlook) == known) {
			views = resize(views, known + 1, sizeof(*views));
			views[known] = view;
		}
	}
	return view.number;
}

static void try_place(struct node *node, struct place place)
{
	static const u8 host[ETH_HLEN] = {
		2, 0, 0, 0, 0, 1, 2, 0, 0, 0, 0, 2, 8
	};
	struct sk_buff *skb = standin_frame(host, ETH_HLEN, ETH_HLEN);
	struct hrtimer *deadline = &node->sp.view.hold.timer;
	u64 drops = node_drops(node);

	outcomes = 0;
	if (place.from_host) {
		node_send(node, &node->share->demands[place.demand], skb);
	} else {
		if (spider_tag_push(skb, 0))
			abort();
		*spider_hdr(skb) = place.hdr;
		receive(node, skb);
	}

	if (deadline->queued)
		fire(deadline);
	if (outcomes + node_drops(node) - drops != 1)
		fail("a frame is missing, or doubled, and no counter says so");

	/* The other model has the remote failover machine's states. */
	for (u32 i = 0; i < node->plan.n_paths; i++)
		if (node->paths[i].rerouting)
			spider_reroute_reset(node->paths[i].reroute);
}

static void try_places(struct node *node, u32 first, u32 end)
{
	for (long ports = 0; ports < combinations(node); ports++) {
		long digits = ports;

		for (size_t slot = 0; slot < node->planned->n_ports; slot++) {
			end_of(node, slot)->port.health = take_health(&digits);
			end_of(node, slot)->port.ready = NULL;
		}

		for (trying = first; trying < end; trying++) {
			const struct place *place = table_item(&places, trying);

			if (&net.nodes[place->node] == node)
				try_place(node, *place);
		}
	}
}

static void add_hosts(const struct node *node)
{
	struct place place = { .node = node - net.nodes, .from_host = true };

	for (; place.demand < node->share->n_demands; place.demand++)
		if (node != egress() &&
		    node->share->demands[place.demand].egress ==
			    egress()->plan.node)
			table_add(&places, &place);
}

/* Lengthens ways until none grows, which in a cycle they would for ever. */
static int longest_way(void)
{
	int *hops = standin_alloc(places.count * sizeof(*hops));
	int longest = 0;

	for (bool grown = true; grown;) {
		grown = false;
		for (u32 i = 0; i < steps.count; i++) {
			const struct step *step = table_item(&steps, i);

			if (hops[step->to] > hops[step->from])
				continue;

			hops[step->to] = hops[step->from] + 1;
			longest = max(longest, hops[step->to]);
			grown = true;
		}
		if (longest >= SPIDER_MAX_HOPS)
			fail("a frame circles until its TTL expires");
	}
	kfree(hops);
	return longest;
}

/* With a @count of 2 links are up or down, and with 3 they may be degraded. */
void check_views(int count)
{
	struct node *node;
	long n_views = 0;

	if (count < 2 || count > 3 || net.n_nodes > MAX_SIZE)
		fail("views have 2 or 3 healths, and at most %d nodes",
		     MAX_SIZE);

	sim_start(0);
	n_healths = count;
	standin_timer_started = NULL;
	standin_work_queued = NULL;
	sim.transmitted = transmitted;
	sim.delivered = delivered;

	for_each_node(node) {
		n_views += find_outlooks(node);
		add_hosts(node);
	}

	for (u32 first = 0, end; first < places.count; first = end) {
		end = places.count;
		for (size_t i = 0; i < outlooks.count * ARRAY_SIZE(versions);
		     i++) {
			struct view view = views[i / ARRAY_SIZE(versions)];

			set_view(view, versions[i % ARRAY_SIZE(versions)]);
			try_places(view.node, first, end);
		}
	}

	count = longest_way();
	printf("%ld views, %u places, %u steps, at most %d hops", n_views,
	       places.count, steps.count, count);
	sim_stop();
	table_clear(&places);
	table_clear(&steps);
	table_clear(&outlooks);
}
