/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A plan, as its author gave it: read from a file, or built with plan_add_*()
 * and plan_finish(). route.h supplies the paths that it leaves out, share.h
 * compiles them into a node's tables, and walk.h follows a frame through those.
 *
 * The library keeps no global state, prints no message and never exits. A
 * function that takes a struct plan_error fills it in when it returns -1 or
 * NULL. A plan owns all that it points to. Durations are microseconds, rates
 * bits per second, and a setting that is zero was not given.
 */
#ifndef SPIDER_PLAN_PLAN_H
#define SPIDER_PLAN_PLAN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include <spider.h>

#define PLAN_VERSION 1

#define PLAN_MAX_FILE	  (256 << 20) /* bytes */
#define PLAN_MAX_DEPTH	  32	      /* of nested lists and mappings */
#define PLAN_MAX_VALUES	  32000000    /* keys too, and aliases expanded */
#define PLAN_MAX_LINKS	  65536
#define PLAN_MAX_DEMANDS  150000 /* listed ones */
#define PLAN_MAX_COST	  16777215
#define PLAN_MAX_DELAY	  10000000
#define PLAN_MAX_REORDER  10000000
#define PLAN_MAX_POSITION 1e9
#define PLAN_MAX_RATE	  1000000000000000ULL

struct plan_error {
	unsigned int line; /* from 1, or 0 if no line is to blame */
	/* "FILE:LINE: cause", as far as known, and safe for a terminal. */
	char text[1024];
	bool unlike_a_plan; /* so its author needs an example */
};

enum plan_timer {
	PLAN_PRESET, /* enum plan_preset */
	PLAN_HEARTBEAT,
	PLAN_TIMEOUT, /* or PLAN_AUTO */
	PLAN_FLOOR,
	PLAN_MISSES,
	PLAN_PROBE,
	PLAN_RESTORE, /* or PLAN_NEVER */
	PLAN_DETOUR_IDLE,
	PLAN_DETOUR_HARD,
	PLAN_RETURN_IDLE,
	PLAN_RETURN_HARD,
	PLAN_REORDER,
	PLAN_LOSS_MODE, /* enum spider_loss_mode */
	PLAN_LOSS_THRESHOLD,
	PLAN_LOSS_COUNT,
	PLAN_LOSS_INTERVAL,
	PLAN_TIMERS
};

#define PLAN_AUTO  UINT32_MAX
#define PLAN_NEVER UINT32_MAX

enum plan_preset {
	PLAN_PRESET_DEFAULT,
	PLAN_PRESET_PAPER,
	PLAN_PRESET_FAST,
};

struct plan_timers {
	uint32_t given; /* a bit for each value, as zero is a value here */
	uint32_t value[PLAN_TIMERS];
};

static inline bool plan_timer_given(const struct plan_timers *timers,
				    enum plan_timer timer)
{
	return timers->given & (1U << timer);
}

static inline void plan_timer_set(struct plan_timers *timers,
				  enum plan_timer timer, uint32_t value)
{
	timers->given |= 1U << timer;
	timers->value[timer] = value;
}

/* One above enum spider_protection. */
enum plan_protection {
	PLAN_REROUTE = 1,
	PLAN_PREEMPT,
	PLAN_LOSSLESS,
};

/* How the backups that are not given are computed. */
enum plan_strategy {
	PLAN_BACKUP_DETOUR = 1,
	PLAN_BACKUP_DISJOINT,
	PLAN_BACKUP_NONE,
};

/* One above enum spider_select. */
enum plan_select {
	PLAN_ROUND_ROBIN = 1,
	PLAN_RANDOM,
	PLAN_HASH,
};

enum plan_encapsulation {
	PLAN_RAW = 1,
	PLAN_GENEVE,
};

struct plan_prefix {
	uint8_t size; /* of the address: 4 or 16 bytes */
	uint8_t bits;
	uint8_t addr[16];
};

/* What a demand inherits from the top of the plan. */
struct plan_policy {
	struct plan_timers timers;
	uint32_t protection; /* enum plan_protection */
	uint32_t backup;     /* enum plan_strategy */
	struct plan_balance {
		uint32_t paths;	 /* equal-cost primaries to compute */
		uint32_t select; /* enum plan_select */
		uint32_t fields; /* enum spider_field */
		uint32_t idle;
	} balance;
};

struct plan_node {
	const char *name;
	uint32_t id;
	bool transit;
	bool excluded; /* no path may use it */
	bool has_position;
	double x, y;	    /* longitude and latitude, on a map */
	const char **edges; /* names of its edge ports */
	size_t n_edges;
	unsigned int line;

	/* Set by plan_finish(). */
	uint32_t index;		  /* in plan->nodes */
	struct plan_port **ports; /* by neighbour, then cost, then link */
	size_t n_ports;
};

/* One end of a link, and the direction of the link that leaves by it. */
struct plan_port {
	struct plan_node *node;
	struct plan_node *neighbour;
	struct plan_link *link;
	struct plan_port *peer;
	const char *interface;
	struct plan_prefix address; /* its own if the link is routed, or zero */
	bool offload;

	/* The interface's, unless plan_finish() finds that taken by another. */
	const char *name;

	/* Set by plan_finish(). */
	uint64_t hash;	/* of both ends' ids and names */
	uint32_t index; /* twice the link's, plus one at the higher node id */
	uint16_t slot;	/* in node->ports */
	bool parallel;	/* another link joins the same nodes */

	struct plan_timers timers;
};

struct plan_link {
	uint32_t cost;	/* 1 to begin with */
	uint32_t delay; /* one way */
	uint64_t capacity;
	uint32_t replay_buffer; /* bytes */
	uint32_t encapsulation; /* enum plan_encapsulation */
	uint32_t udp_port;
	bool excluded;	  /* no path may use it, but its ports are watched */
	const char *name; /* or NULL */
	struct plan_timers timers;
	struct plan_port end[2];
	unsigned int line;

	/* Set by plan_finish(). */
	uint32_t index;		 /* in plan->links */
	struct plan_port *first; /* the end at the lower node id */
};

/* Hop k leaves the path's node k by hops[k]. */
struct plan_path {
	const struct plan_port **hops;
	uint32_t len;
};

/* Which failure of a hop its backup survives, or why there is no backup. */
enum plan_cover {
	PLAN_COVER_NONE,     /* not given, and not to be computed */
	PLAN_COVER_NO_PATH,  /* the link is the only way */
	PLAN_COVER_TOO_LONG, /* the way round exceeds SPIDER_MAX_HOPS */
	PLAN_COVER_LINK,
	PLAN_COVER_NODE, /* the link, and the node that it leads to */
};

/* The primary up to its node @reroute, the detour, and the primary again from
 * its node @merge.
 */
struct plan_backup {
	struct plan_path detour; /* empty if the hop is unprotected */
	uint8_t reroute;
	uint8_t merge;
	uint8_t cover; /* enum plan_cover */
	bool given;    /* rather than computed */
	bool shared;   /* in a route: an earlier hop has the same detour */
	uint8_t twin;  /* that hop */
	uint16_t generation; /* in a route */
};

struct plan_primary {
	struct plan_path path;
	struct plan_backup *backups; /* one for each hop */
	uint32_t weight;
	uint16_t generation; /* in a route */
};

/* These continue enum spider_field, in a match only. */
enum {
	PLAN_FIELD_DSCP = 1 << 8,
	PLAN_FIELD_PCP = 1 << 9,
};

/* What @fields does not name is zero. */
struct plan_match {
	uint16_t fields; /* enum spider_field */
	uint16_t vlan;
	uint16_t protocol;
	uint16_t src_port;
	uint16_t dst_port;
	uint16_t dscp;
	uint16_t pcp;
	uint8_t src_mac[6];
	uint8_t dst_mac[6];
	struct plan_prefix src_ip;
	struct plan_prefix dst_ip;
};

struct plan_demand {
	const struct plan_node *from;
	const struct plan_node *to;
	struct plan_match match;
	uint32_t class; /* plan_finish() gives one to each match without */
	uint32_t priority;
	uint64_t rate;
	struct plan_policy policy;
	struct plan_primary *primaries;
	size_t n_primaries;
	unsigned int line;
};

struct plan {
	const char *source; /* the file's name for messages, or NULL */
	struct plan_policy policy;
	uint32_t mtu;
	uint32_t fdb_ageing; /* seconds */
	uint32_t fdb_size;
	uint32_t flows;
	uint32_t replay_buffer; /* bytes */
	uint32_t encapsulation; /* enum plan_encapsulation */
	uint32_t udp_port;

	/* plan_finish() sorts these, so that the file's order has no effect. */
	struct plan_node **nodes; /* by id */
	size_t n_nodes;
	struct plan_link **links; /* by their ends */
	size_t n_links;
	struct plan_demand **demands; /* listed ones: by from, to and class */
	size_t n_demands;

	/* If set, called now and then while all demands are routed. */
	void (*progress)(size_t done, size_t total);

	struct plan_store *store;
};

/* A node or a link; the other is NULL. */
struct plan_element {
	struct plan_node *node;
	struct plan_link *link;
};

/* These read YAML or JSON, and finish the plan. "-" is standard input. */
struct plan *plan_read_file(const char *path, struct plan_error *err);
struct plan *plan_read(const void *data, size_t size, const char *source,
		       struct plan_error *err);
void plan_free(struct plan *plan);

/* Building. Names are copied. Set any other field in the object returned, which
 * never moves, and end with plan_finish(), which checks the whole.
 */
struct plan *plan_new(struct plan_error *err);
struct plan_node *plan_add_node(struct plan *plan, const char *name,
				uint32_t id, struct plan_error *err);
int plan_add_edge(struct plan *plan, struct plan_node *node, const char *port,
		  struct plan_error *err);
struct plan_link *plan_add_link(struct plan *plan, struct plan_node *a,
				const char *a_port, struct plan_node *b,
				const char *b_port, struct plan_error *err);
int plan_name_link(struct plan *plan, struct plan_link *link, const char *name,
		   struct plan_error *err);
struct plan_demand *plan_add_demand(struct plan *plan,
				    const struct plan_node *from,
				    const struct plan_node *to,
				    struct plan_error *err);
int plan_finish(struct plan *plan, struct plan_error *err);

/* NULL for a good name, else what is wrong with it, as in "is empty". A node's
 * or link's name is UTF-8 without control characters.
 */
const char *plan_name_problem(const char *name);

/* Works while building too. */
struct plan_node *plan_find_node(const struct plan *plan, const char *name);

/* The rest needs a finished plan. */

/* As plan_find_node(), with an error that suggests the nearest name. */
struct plan_node *plan_need_node(const struct plan *plan, const char *name,
				 struct plan_error *err);

/* @text is a node's or link's name, "NODE:PORT", "NODE-NODE" or "NODE,NODE". */
int plan_find_element(const struct plan *plan, const char *text,
		      struct plan_element *element, struct plan_error *err);

/* Plans around an element, as "--without" does, by setting its @excluded. Given
 * paths that cross it are computed anew.
 */
int plan_exclude(struct plan *plan, const char *text, struct plan_error *err);

/* A digest of all that affects forwarding, however the file spelled it. */
uint64_t plan_id(const struct plan *plan);

enum plan_write_flags {
	PLAN_WRITE_JSON = 1 << 0,     /* instead of YAML */
	PLAN_WRITE_COMPLETE = 1 << 1, /* with every demand and backup */
};

int plan_write(const struct plan *plan, FILE *out, unsigned int flags,
	       struct plan_error *err);

/* The same. Sets @excess to the limit that keeps the text from being read
 * again, as in "more than 256 MiB", or to NULL.
 */
int plan_write_checked(const struct plan *plan, FILE *out, unsigned int flags,
		       const char **excess, struct plan_error *err);

#endif /* SPIDER_PLAN_PLAN_H */
