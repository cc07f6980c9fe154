/* SPDX-License-Identifier: GPL-2.0 */
/* The whole fabric, pieced together from what each node last said of itself. */
#ifndef SPIDER_NETLINK_FABRIC_H
#define SPIDER_NETLINK_FABRIC_H

#include "netlink/record.h"

enum snl_reach {
	SNL_REACH_SELF,
	SNL_REACH_YES,
	SNL_REACH_NO,
	SNL_REACH_OLD,	   /* it answers a neighbour, but sends no news */
	SNL_REACH_UNKNOWN, /* it may lie beyond such a node */
	SNL_REACHES
};

enum snl_span_state {
	SNL_SPAN_UP = SPIDER_HEALTH_UP,
	SNL_SPAN_DEGRADED = SPIDER_HEALTH_DEGRADED,
	SNL_SPAN_DOWN = SPIDER_HEALTH_DOWN,
	SNL_SPAN_ONE_SIDED, /* only one end vouches for it */
	SNL_SPAN_UNKNOWN,   /* neither end is in reach */
	SNL_SPAN_STATES
};

struct snl_member {
	uint32_t id;
	enum snl_reach reach;
	uint32_t hops;	     /* if it is in reach */
	char port[IFNAMSIZ]; /* where the way there starts, or empty */
	bool sound;	     /* some way there has no degraded link */
};

/* A link, from both of its ends. */
struct snl_span {
	struct snl_span_end {
		uint32_t node;
		bool speaks; /* it is in reach, and lists the link */
		uint32_t health;
	} end[2];	/* the lower id first */
	uint32_t index; /* among the links between the same two nodes */
	uint32_t cost;
	bool old; /* it works, but carries no news and no rescued frames */
	enum snl_span_state state;
};

struct snl_fabric {
	struct snl_member *members; /* by id; none without news */
	size_t n_members;
	struct snl_span *spans; /* by their ends */
	size_t n_spans;
};

/* @planned are the plan's nodes and @news those of FABRIC_GET, both by id.
 * Returns 0 or -ENOMEM. Free @fabric whatever the result.
 */
int snl_fabric_build(struct snl_fabric *fabric, const struct snl_node *planned,
		     size_t n_planned, const struct snl_node *news,
		     size_t n_news);
void snl_fabric_free(struct snl_fabric *fabric);

/* NULL if there is none. */
struct snl_member *snl_fabric_member(const struct snl_fabric *fabric,
				     uint32_t id);
/* SNL_REACH_UNKNOWN for a node that it does not have. */
enum snl_reach snl_fabric_reach(const struct snl_fabric *fabric, uint32_t id);

/* Sets each member's @sound anew, as if one link from here to the node @without
 * were not up. That may be 0, for none.
 */
void snl_fabric_find_sound(struct snl_fabric *fabric, uint32_t without);

/* Adds to an array by enum snl_reach, and to one by enum snl_span_state. */
void snl_fabric_count(const struct snl_fabric *fabric, size_t *members,
		      size_t *spans);

/* @link is NULL if one of the links to @peer is no longer listed. */
typedef void snl_change_fn(uint32_t peer, const struct snl_told_link *link,
			   void *arg);

/* Hands @fn each link whose health differs between two records of a node. */
void snl_news_compare(const struct snl_node *before, const struct snl_node *now,
		      snl_change_fn *fn, void *arg);

#endif /* SPIDER_NETLINK_FABRIC_H */
