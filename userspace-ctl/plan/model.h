/* SPDX-License-Identifier: GPL-2.0 */
/* The parts of a plan that only the library sees. */
#ifndef SPIDER_PLAN_MODEL_H
#define SPIDER_PLAN_MODEL_H

#include "plan/error.h"
#include "util/arena.h"
#include "util/dict.h"

#define PLAN_DEFAULT_MTU    1500
#define PLAN_DEFAULT_REPLAY (4 << 20)
#define PLAN_MIN_HOLD	    (32 << 20) /* bytes that any egress may hold back */

struct plan_store {
	struct arena arena;
	struct dict nodes; /* by name */
	struct dict links; /* by name */
};

/* The half of plan_finish() that paths need: nodes, links and ports. */
int plan_finish_topology(struct plan *plan, struct plan_error *err);

/* The other half. */
int plan_finish_demands(struct plan *plan, struct plan_error *err);

/* Of the first half. Fails if the uses of an interface do not go together. */
int plan_name_ports(struct plan *plan, const struct plan_node *node,
		    struct plan_error *err);

/* Look-ups for a mention at a line of the plan's file; 0 if from elsewhere. */
struct plan_node *plan_node_at(const struct plan *plan, unsigned int line,
			       const char *name, struct plan_error *err);
int plan_element_at(const struct plan *plan, unsigned int line,
		    const char *text, struct plan_element *element,
		    struct plan_error *err);

/* The node of "NODE:PORT", with @port set to the rest. */
struct plan_node *plan_split_end(const struct plan *plan, unsigned int line,
				 const char *text, const char **port,
				 struct plan_error *err);

/* The cheapest way from one node to the other but by @except, or NULL. */
const struct plan_port *plan_port_toward(const struct plan_node *from,
					 const struct plan_node *to,
					 const struct plan_link *except);

static inline bool plan_port_usable(const struct plan_port *port)
{
	return !port->link->excluded && !port->neighbour->excluded;
}

static inline uint32_t plan_replay_buffer(const struct plan *plan,
					  const struct plan_link *link)
{
	return link->replay_buffer	   ?:
		       plan->replay_buffer ?:
					     PLAN_DEFAULT_REPLAY;
}

/* What an egress may hold back for having a port on @link. */
static inline uint64_t plan_hold_for(const struct plan *plan,
				     const struct plan_link *link)
{
	return max_u64(PLAN_MIN_HOLD, 8ULL * plan_replay_buffer(plan, link));
}

bool plan_path_equal(const struct plan_path *a, const struct plan_path *b);

/* The backup that has @whole as its path. Its detour points into @whole. */
struct plan_backup plan_backup_from(const struct plan_path *primary,
				    const struct plan_path *whole);

/* What @backup, which avoids the link of @hop, is good for. */
enum plan_cover plan_backup_cover(const struct plan_path *primary, uint32_t hop,
				  const struct plan_backup *backup);

/* The links that a frame crosses if it finds @hop down, bounce included. */
static inline uint32_t plan_backup_walk(const struct plan_path *primary,
					uint32_t hop,
					const struct plan_backup *backup)
{
	return 2 * hop - backup->reroute + backup->detour.len + primary->len -
	       backup->merge;
}

/* Fails if @entries are more than a node's share can hold. */
int plan_check_entries(const struct plan *plan, const struct plan_node *node,
		       uint64_t entries, struct plan_error *err);

/* The order of plan->demands. */
int plan_demand_compare(const struct plan_demand *a,
			const struct plan_demand *b);

/* How many bits the match looks at. */
uint32_t plan_match_bits(const struct plan_match *match);

/* Which ones. */
uint64_t plan_match_shape(const struct plan_match *match);

/* By shape, and then by value. */
int plan_match_compare(const struct plan_match *a, const struct plan_match *b);

void plan_prefix_shorten(struct plan_prefix *prefix, uint8_t bits);

#endif /* SPIDER_PLAN_MODEL_H */
