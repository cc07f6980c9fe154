// SPDX-License-Identifier: GPL-2.0
/* From a share to the module's structures, with no netlink between them. */
#include "rescue.h"

#include "news/news.h"
#include "path/forward.h"
#include "path/reroute_state.h"

static struct spider_port *port_of(const struct node *node, u16 slot)
{
	return slot == SHARE_NO_PORT ? NULL : &end_of(node, slot)->port;
}

static struct spider_path *add_path(struct node *node, u64 label, int kind)
{
	struct spider_path **bucket = spider_plan_bucket(&node->plan, label);
	struct spider_path *path = &node->paths[node->plan.n_paths++];

	assert(!spider_plan_path(&node->plan, label));
	*path = (struct spider_path){ .label = label,
				      .chain = *bucket,
				      .kind = kind };
	*bucket = path;
	return path;
}

static void add_fault(struct node *node, struct spider_path *path,
		      struct spider_fault *fault,
		      const struct share_fault *want)
{
	u64 label = spider_label_sibling(path->label, want->generation);
	const struct spider_fault *other = path->reroute->faults;

	fault->port = port_of(node, want->port);
	fault->generation = want->generation;
	fault->hop = want->hop;
	fault->timers.detour_idle = want->detour_idle;
	fault->timers.detour_hard = want->detour_hard;
	fault->timers.return_idle = want->return_idle;
	fault->timers.return_hard = want->return_hard;

	if (want->n_via) {
		size_t size = struct_size(fault->via, nodes, want->n_via);

		fault->via = standin_alloc(size);
		fault->via->len = want->n_via;
		fault->owns_via = true;
		memcpy(fault->via->nodes, node->share->via + want->first_via,
		       flex_array_size(fault->via, nodes, want->n_via));
	}
	for (; other < fault && !fault->via; other++)
		if (other->generation == fault->generation &&
		    other->port == fault->port)
			fault->via = other->via;

	if (!spider_plan_path(&node->plan, label))
		add_path(node, label, SPIDER_PATH_FORK)->primary =
			spider_label_generation(path->label);
}

static void load_path(struct node *node, const struct share_path *want)
{
	static struct spider_demand demand;
	int kind = SPIDER_PATH_PRIMARY;
	struct spider_path *path;
	u64 label;

	if (want->detour)
		kind = want->merges ? SPIDER_PATH_MERGE : SPIDER_PATH_DETOUR;

	label = spider_label(want->ingress, want->egress, want->class,
			     want->generation);
	path = add_path(node, label, kind);
	path->next = port_of(node, want->next);
	path->prev = port_of(node, want->prev);
	path->demand = &demand;
	path->primary = want->merge;
	path->hop = want->hop;
	path->bounce = want->bounce;

	if (want->n_faults) {
		path->reroute = spider_reroute_alloc(&node->plan,
						     want->n_faults,
						     want->probe);
		path->reroute->path = path;
	}
	for (int i = 0; i < want->n_faults; i++)
		add_fault(node, path, &path->reroute->faults[i],
			  &node->share->faults[want->first_fault + i]);
	path->protected = path->bounce || spider_path_fault(path, path->hop);
}

static void load_port(struct end *end)
{
	int index = end - net.ends;

	end->dev = (struct net_device){
		.mtu = ETH_DATA_LEN + SPIDER_OVERHEAD,
		.dev_addr = { 2, 0, 0, 0, index >> 8, index },
		.carrier = true,
	};
	end->port = (struct spider_port){
		.dev = &end->dev,
		.pcpu = &end->pcpu,
		.neighbour = &end->neighbour,
	};
	standin_port_init(&end->port, &end->node->sp);
}

/* A node that knows nothing, and whose records count on from @sequence. */
void node_load(struct node *node, int plan, u64 sequence)
{
	const struct share *share = node->shares[plan];
	size_t paths = share->n_paths + share->n_faults + 1;
	int bits = 64 - __builtin_clzl(paths);

	node->share = share;
	node->boots++;
	node->sp = (struct spider_dev){};
	node->stats = (struct spider_stats){};
	node->paths = standin_alloc(paths * sizeof(*node->paths));
	node->plan = (struct spider_plan){
		.buckets = standin_alloc(sizeof(void *) << bits),
		.multiplier = 0x9e3779b97f4a7c15,
		.shift = 64 - bits,
		.node = share->node,
	};
	standin_node_init(&node->sp, &node->plan, &node->stats);

	for (size_t slot = 0; slot < node->planned->n_ports; slot++)
		load_port(end_of(node, slot));
	for (size_t i = 0; i < share->n_paths; i++)
		load_path(node, &share->paths[i]);

	spider_news_configure(&node->sp, share->node);
	node->sp.view.sequence = sequence;
}

void node_unload(struct node *node)
{
	standin_node_destroy(&node->sp);
	for (u32 i = 0; i < node->plan.n_paths; i++)
		spider_reroute_free(node->paths[i].reroute);
	kfree(node->paths);
	kfree(node->plan.buckets);
}

/* A host's frame comes to the ingress of @demand. */
void node_send(struct node *node, const struct share_demand *demand,
	       struct sk_buff *skb)
{
	u64 label = spider_label(demand->ingress, demand->egress, demand->class,
				 demand->choices[0].generation);

	if (spider_tag_push(skb, label))
		abort();
	spider_forward(spider_plan_path(&node->plan, label), skb);
}

/* Some causes can only be a fault in the module. */
u64 node_drops(const struct node *node)
{
	const struct spider_counter *drops = node->stats.drops;
	u64 sum = 0;

	if (drops[SPIDER_A_DROP_TTL].count)
		fail("a frame circles until its TTL expires");
	if (drops[SPIDER_A_DROP_MALFORMED].count ||
	    drops[SPIDER_A_DROP_WRONG_NEIGHBOUR].count)
		fail("%s refuses a neighbour's frame", node->planned->name);

	for (int cause = 0; cause <= SPIDER_A_DROP_MAX; cause++)
		sum += drops[cause].count;
	return sum;
}

u64 net_events(unsigned int counter)
{
	const struct node *node;
	u64 sum = 0;

	for_each_node(node)
		sum += node->stats.events[counter].count;
	return sum;
}

void end_set(struct end *end, enum spider_health health)
{
	standin_port_set(&end->port, &peer_of(end)->port, health,
			 end->node->share->ports[end->planned->slot].cost);
}
