/* SPDX-License-Identifier: GPL-2.0 */
/* What a device holds, read from the kernel. */
#ifndef SPIDER_NETLINK_STATE_H
#define SPIDER_NETLINK_STATE_H

#include "netlink/fabric.h"

/* The tables to read, besides the device's own record. */
enum {
	SNL_NODES = 1 << 0,
	SNL_PORTS = 1 << 1,
	SNL_PATHS = 1 << 2,
	SNL_DEMANDS = 1 << 3,
	SNL_FDB = 1 << 4,
	SNL_LINK = 1 << 5, /* whether the device is up */
	SNL_NEWS = 1 << 6, /* passed over if the module lacks rescue */

	SNL_FABRIC = SNL_NODES | SNL_NEWS,
	SNL_SHARE = SNL_NODES | SNL_PORTS | SNL_PATHS | SNL_DEMANDS,
};

/* Each table is sorted by its snl_compare_*() function. */
struct snl_state {
	struct snl_dev dev;
	bool up;
	struct snl_node *nodes;
	size_t n_nodes;
	struct snl_port *ports;
	size_t n_ports;
	struct snl_path *paths;
	size_t n_paths;
	struct snl_demand *demands;
	size_t n_demands;
	struct snl_fdb *fdb;
	size_t n_fdb;
	struct snl_node *news;
	size_t n_news;
	struct snl_fabric fabric; /* what follows from @nodes and @news */
};

/* Lists the SPIDER devices of this network namespace. Free the array. */
int snl_list_devs(struct snl *snl, struct snl_dev **devs, size_t *count);

/* The tables are all of one plan: if it changes meanwhile, reading starts over.
 * After an error @state is empty.
 */
int snl_state_read(struct snl *snl, uint32_t ifindex, unsigned int tables,
		   struct snl_state *state);

/* What a device would hold once it had @share, without anything reported. */
int snl_state_of_share(struct snl *snl, const struct share *share,
		       struct snl_state *state);

/* Exchanges @record with the one that @state has of its node, or with an empty
 * one. This leaves the fabric as it was. Returns 0 or -ENOMEM.
 */
int snl_state_swap_news(struct snl_state *state, struct snl_node *record);

void snl_state_free(struct snl_state *state);

/* Each returns NULL if there is none. */
const char *snl_node_name(const struct snl_state *state, uint32_t id);
const struct snl_port *snl_find_port(const struct snl_state *state,
				     const char *name);
const struct snl_demand *snl_demand_of(const struct snl_state *state,
				       const struct snl_path *path);

int snl_compare_nodes(const void *a, const void *b);
int snl_compare_ports(const void *a, const void *b);
int snl_compare_paths(const void *a, const void *b);
int snl_compare_demands(const void *a, const void *b);

#endif /* SPIDER_NETLINK_STATE_H */
