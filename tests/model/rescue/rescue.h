/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Checks rescue: the module's news/ and path/, on the planner's shares.
 *
 *   main.c     the checks, and their bounds
 *   plans.c    the fabrics
 *   nodes.c    loads a share, as control/ does
 *   sim.c      links, hosts and a clock, and what must hold of each frame
 *   settled.c  what must hold once nothing more happens
 *   cuts.c     delivery after failures
 *   mishaps.c  news that is lost, late or stale, and restarts
 *   bounds.c   a flapping link, and acknowledgments or tables that do not come
 *   forged.c   records that are well formed, but false
 *   views.c    a frame's every way, whatever the nodes believe
 *
 * Links have no sessions here: a port is told its health. No demand is
 * sequenced, so nothing at an egress could hide a duplicate.
 */
#ifndef RESCUE_H
#define RESCUE_H

#include "../../standin/node.h"
#include "plan/share.h"

#define USEC NSEC_PER_USEC
#define MSEC NSEC_PER_MSEC

#define MAX_NODES 128

/* The second has other costs, and so other paths. */
#define PLANS 2

/* One end of a link. The other's index differs in the lowest bit. */
struct end {
	struct spider_port port;
	struct spider_port_pcpu pcpu;
	struct spider_neighbour neighbour;
	struct net_device dev;
	const struct plan_port *planned;
	struct node *node;
	enum spider_health health; /* the link's, whatever the port thinks */
};

struct node {
	struct spider_dev sp;
	struct spider_stats stats;
	struct spider_plan plan;
	struct spider_path *paths;
	const struct plan_node *planned;
	const struct share *shares[PLANS];
	const struct share *share; /* the one that is loaded */
	unsigned int boots;
	bool off;
};

struct net {
	const char *name;
	struct plan *plan;
	struct node *nodes;
	struct end *ends;
	int n_nodes;
	int n_links;
};

extern struct net net;

#define for_each_node(n)                  \
	for (struct node *_n = net.nodes; \
	     ((n) = _n) < net.nodes + net.n_nodes; _n++)
#define for_each_end(e)                 \
	for (struct end *_e = net.ends; \
	     ((e) = _e) < net.ends + 2L * net.n_links; _e++)

static inline struct end *peer_of(const struct end *end)
{
	return &net.ends[(end - net.ends) ^ 1];
}

static inline struct end *end_of(const struct node *node, size_t slot)
{
	return &net.ends[node->planned->ports[slot]->index];
}

/* What both ends will find, given time. */
static inline enum spider_health true_health(const struct end *end)
{
	if (end->node->off || peer_of(end)->node->off)
		return SPIDER_HEALTH_DOWN;
	return end->health;
}

static inline unsigned int frames_held(const struct node *node)
{
	const struct spider_hold *hold = &node->sp.view.hold;

	return hold->waiting.qlen + hold->retrying.qlen;
}

/* main.c */
void story_begin(void);
void story(const char *format, ...) __attribute__((format(printf, 1, 2)));
void fail(const char *format, ...)
	__attribute__((format(printf, 1, 2), noreturn));
unsigned int random_below(unsigned int limit);

/* plans.c */
void net_open(const char *name);
void net_close(void);

/* nodes.c */
void node_load(struct node *node, int plan, u64 sequence);
void node_unload(struct node *node);
void node_send(struct node *node, const struct share_demand *demand,
	       struct sk_buff *skb);
u64 node_drops(const struct node *node);
u64 net_events(unsigned int counter);
void end_set(struct end *end, enum spider_health health);

/* sim.c */

/* Of a record or an acknowledgment. A computation can only be late. */
enum fate {
	ON_TIME,
	LATE,	   /* by more than its sender will wait */
	VERY_LATE, /* and than a frame will */
	LOST,
	REPEATED, /* on time, and again when it is stale */
	FATES
};

struct sim {
	enum fate (*fate)(enum fate limit); /* or NULL: all is on time */

	/* These take frames in place of the links and the hosts. */
	void (*transmitted)(struct end *end, struct sk_buff *skb);
	void (*delivered)(struct node *node, struct sk_buff *skb);

	ktime_t computing; /* how long a table takes */
	unsigned int frame_len;
	u64 frames;	      /* of data, since the fabric was opened */
	ktime_t slowest;      /* of those since the last audit */
	unsigned int backlog; /* the most that one node has held, likewise */
};

extern struct sim sim;

/* Links are numbered from 0, and nodes after them. */
static inline int n_elements(void)
{
	return net.n_links + net.n_nodes;
}

void sim_start(u64 sequence);
void sim_stop(void);
void sim_set_link(int link, enum spider_health health);
void sim_restart(struct node *node, int plan);
void sim_fail(int element);
void sim_repair(int element);
void sim_inject(struct end *end, struct sk_buff *skb);
void sim_notice(struct end *end);
void sim_notice_all(void);
void sim_send(struct node *node, bool must_arrive);
void sim_send_all(bool must_arrive);
void sim_run(ktime_t duration);
void sim_settle(void);

/* settled.c */
void find_ways(void);
bool is_joined(const struct node *from, const struct node *to);
void check_settled(void);

/* The checks. Each ends the program if it finds a fault. */
void check_sets(int most);
void check_trees(int runs);
void check_mishaps(int most);
void check_chaos(int runs);
void check_flapping(int milliseconds);
void check_unheard(int seconds);
void check_holding(int rounds);
void check_false_records(int origins);
void check_views(int count);

#endif /* RESCUE_H */
