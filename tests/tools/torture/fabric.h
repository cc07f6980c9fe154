/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A namespace for each node of a plan, and one for all the hosts. They have no
 * names, and end with the program. An interface that is made again has the same
 * index and address as before.
 *
 * A port is a tap if the node behind it is left out, or if its name is "tap".
 * Any other is a veth.
 */
#ifndef TORTURE_FABRIC_H
#define TORTURE_FABRIC_H

#include "netlink/link.h"
#include "netlink/state.h"
#include "torture.h"

#define MAX_PLANS 8
#define MAX_NODES 8
#define MAX_PORTS 16

#define DEVICE_INDEX 10 /* of every spider0 */

struct port {
	struct node *node;
	struct port *peer; /* NULL for a tap */
	char name[IFNAMSIZ];
	uint8_t address[ETH_ALEN];
	uint32_t ifindex;
	bool edge; /* in the first plan */
	int tap;
};

struct node {
	const char *name;
	struct share *shares[MAX_PLANS];
	struct port ports[MAX_PORTS];
	int n_ports;
	int netns; /* for fabric.c; negative while it has none */
};

extern struct node nodes[MAX_NODES], hosts;
extern int n_nodes, n_plans;

/* With @only, all other nodes are left out. So are those that the plan
 * excludes. No node has a device yet.
 */
void fabric_build(struct arguments files, const char *only);

/* Gives every node its device, and applies the plan of that number. */
void fabric_start(int plan);

struct port *node_port(const struct node *node, const char *name);

static inline struct node *any_node(void)
{
	return &nodes[below(n_nodes)];
}

static inline struct port *any_port(struct node *node)
{
	return &node->ports[below(node->n_ports)];
}

/* Any thread may call the rest at any time. They return 0 or a negative errno,
 * which is ENONET for want of a namespace.
 */
void node_add_namespace(struct node *node);
void node_drop_namespace(struct node *node);

/* Moves this thread to the node's namespace, and back. */
int node_enter(const struct node *node);
void node_leave(void);

/* Opens both sockets of @snl. Close it even after an error. */
int node_open(const struct node *node, struct snl *snl);

/* Sends one rtnetlink message from a socket of its own, and frees it. */
int node_request(const struct node *node, struct nl_msg *msg);

/* Makes a port's veth, which is down unless it is a host's end. */
int port_wire(const struct port *port);

/* Makes the device if there is none, and applies the plan. */
int node_start(const struct node *node, int plan);

#endif /* TORTURE_FABRIC_H */
