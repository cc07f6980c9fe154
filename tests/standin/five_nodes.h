/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Documentation/examples/five-nodes.yaml, as the module holds it.
 *
 *     a --- b --- c --- d
 *            \         /
 *             `-- e --'
 */
#ifndef STANDIN_FIVE_NODES_H
#define STANDIN_FIVE_NODES_H

#include "node.h"

#include "core/demand.h"
#include "link/link.h"
#include "path/reroute_state.h"

enum {
	A,
	B,
	C,
	D,
	E,
	FIVE_NODES
};

/* BC is b's port toward c. A link's two ends differ in the lowest bit. */
enum {
	AB,
	BA,
	BC,
	CB,
	CD,
	DC,
	BE,
	EB,
	ED,
	DE,
	FIVE_PORTS
};

/* The example's two demands, and two that cross only the link from c to d. */
enum {
	A_TO_D,
	D_TO_A,
	C_TO_D,
	D_TO_C,
	FIVE_DEMANDS
};

/* The first two have a reroute node each. */
#define FIVE_REROUTES 2

enum {
	FIVE_PRIMARY = 1,
	FIVE_DETOUR
};

struct five_port {
	struct spider_port port;
	struct spider_port_pcpu pcpu;
	struct net_device dev;
};

struct five_node {
	struct spider_dev sp;
	struct spider_stats stats;
	struct spider_plan plan;
	struct spider_path *bucket;
};

struct five {
	struct five_node nodes[FIVE_NODES];
	struct five_port ports[FIVE_PORTS];
	struct spider_neighbour neighbours[FIVE_PORTS];
	struct spider_path *ingress[FIVE_DEMANDS];
	struct spider_reroute *reroutes[FIVE_REROUTES];
};

extern struct five five;
extern const char *const five_port_names[FIVE_PORTS];

static inline int five_node_of(int port)
{
	return five_port_names[port][0] - 'a';
}

void five_init(const struct spider_remote_timers *timers);
void five_free(void);
void five_start(int port, const struct spider_link_settings *timers);
void five_send(int demand, struct sk_buff *skb, u8 flags, u32 sequence);
void five_receive(int port, struct sk_buff *skb);

/* The program supplies these two, which consume the frame. */
void five_transmitted(int port, struct sk_buff *skb);
void five_delivered(struct five_node *node, struct sk_buff *skb);

#endif /* STANDIN_FIVE_NODES_H */
