/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's objects as structures, a field for each attribute of spider.h.
 * A field whose attribute was absent is zero; snl_has() tells the two apart.
 */
#ifndef SPIDER_NETLINK_RECORD_H
#define SPIDER_NETLINK_RECORD_H

#include <linux/if.h>
#include <linux/if_ether.h>

#include "netlink/request.h"
#include "plan/share.h"

#define snl_has(record, type) (!!((record)->present & (1ULL << (type))))

/* A path has no more faults than hops. */
#define SNL_MAX_FAULTS SPIDER_MAX_HOPS

struct snl_ip {
	uint8_t size; /* 4 or 16 */
	uint8_t addr[16];
};

struct snl_plan {
	uint64_t present; /* zero if there is no such plan */
	uint64_t id;
	uint32_t node;
	uint32_t mtu;
	uint32_t fdb_ageing;
	uint32_t fdb_size;
	uint32_t flows;
	uint32_t paths;
	uint32_t demands;
	uint64_t time;
};

/* How long ago each kind of event, or of drop, last happened. */
struct snl_ages {
	uint64_t present; /* those that ever have */
	uint64_t ms[64];
};

struct snl_dev {
	uint64_t present;
	uint32_t ifindex;
	char name[IFNAMSIZ];
	struct snl_plan active;
	struct snl_plan staged;
	struct snl_plan previous;
	uint32_t fdb_count;
	uint64_t stats[SPIDER_A_STAT_MAX + 1];
	uint64_t drops[SPIDER_A_DROP_MAX + 1];
	struct snl_ages stat_ages;
	struct snl_ages drop_ages;
	struct snl_ip stranger; /* the last one; its size is 0 if none */
};

/* A link, as the node at one end tells of it. */
struct snl_told_link {
	uint64_t present;
	uint32_t peer;
	uint32_t health;
	uint32_t cost;
	bool old;
};

struct snl_node {
	uint64_t present;
	uint32_t id;
	char name[SPIDER_MAX_NAME + 1];

	/* Only in news. */
	uint32_t hops;
	char port[IFNAMSIZ];
	uint32_t n_links;
	struct snl_told_link *links; /* by peer, then health; allocated */
};

struct snl_port {
	uint64_t present;
	char name[IFNAMSIZ];
	uint32_t ifindex;
	uint32_t role;

	uint32_t peer_node;
	char peer_port[IFNAMSIZ];
	uint32_t cost;
	struct port_settings settings;
	bool offload;
	uint32_t geneve;
	struct snl_ip local_ip;
	struct snl_ip remote_ip;
	char interface[IFNAMSIZ];
	uint32_t drain;

	char ifname[IFNAMSIZ];
	uint32_t health;
	uint32_t status;
	uint32_t old_status;
	uint64_t changed;
	uint32_t state;
	uint64_t failures;
	uint64_t rtt;
	uint32_t current_timeout;
	uint32_t current_restore;
	uint32_t loss;
	uint32_t heard_node;
	char heard_port[IFNAMSIZ];
	uint8_t peer_addr[ETH_ALEN];
	uint64_t peer_plan;
	uint64_t rx_packets;
	uint64_t rx_bytes;
	uint64_t tx_packets;
	uint64_t tx_bytes;
	uint64_t requests_on_data;
	uint64_t hellos_sent;
	uint64_t hellos_received;
	uint64_t stalls;
	uint32_t mtu;
	uint64_t loss_age;
};

struct snl_fault {
	uint64_t present;
	uint32_t hop;
	char port[IFNAMSIZ];
	uint32_t generation;
	uint32_t detour_idle;
	uint32_t detour_hard;
	uint32_t return_idle;
	uint32_t return_hard;
	bool dead;
};

struct snl_path {
	uint64_t present;
	uint32_t ingress;
	uint32_t egress;
	uint32_t class;
	uint32_t generation;
	char next[IFNAMSIZ];
	char prev[IFNAMSIZ];
	bool detour;
	bool bounce;
	uint32_t merge;
	uint32_t hop;
	uint32_t probe;
	uint32_t state;
	uint32_t failed_hop;
	uint32_t failovers;
	uint32_t n_faults;
	struct snl_fault *faults; /* by hop; allocated */
};

struct snl_match {
	uint64_t present;
	uint8_t src_mac[ETH_ALEN];
	uint8_t dst_mac[ETH_ALEN];
	uint32_t vlan;
	struct snl_ip src_ip;
	struct snl_ip dst_ip;
	uint32_t src_prefix;
	uint32_t dst_prefix;
	uint32_t protocol;
	uint32_t src_port;
	uint32_t dst_port;
	uint32_t dscp;
	uint32_t pcp;
};

struct snl_choice {
	uint64_t present;
	uint32_t generation;
	uint32_t weight;
};

struct snl_demand {
	uint64_t present;
	uint32_t ingress;
	uint32_t egress;
	uint32_t class;
	uint32_t protection;
	struct snl_match match;
	uint32_t priority;
	uint32_t select;
	uint32_t flow_fields;
	uint32_t flow_idle;
	uint32_t reorder;
	uint32_t n_choices;
	struct snl_choice choices[SPIDER_MAX_CHOICES];
	uint64_t packets;
	uint64_t bytes;
};

struct snl_fdb {
	uint64_t present;
	uint8_t addr[ETH_ALEN];
	uint32_t vlan;
	uint32_t node;
	char port[IFNAMSIZ];
	uint32_t age;
	bool local;
};

/* Fills the zeroed structure that goes with @nest, which is one of SPIDER_A_DEV
 * to SPIDER_A_FDB. Attributes from a later kernel are skipped. After an error
 * there is nothing to free.
 */
int snl_decode(const struct nlattr *nest, void *record);

#endif /* SPIDER_NETLINK_RECORD_H */
