/* SPDX-License-Identifier: GPL-2.0 */
/* The keys of a plan file, in tables that the reader and the writer share. */
#ifndef SPIDER_PLAN_KEYS_H
#define SPIDER_PLAN_KEYS_H

#include "plan/units.h"
#include "plan/error.h"

#define MAX_KEYS 16 /* in one table */

enum key_type {
	KEY_CUSTOM, /* read and written by code of its own */
	KEY_U32,
	KEY_U64,
	KEY_BOOL,
	KEY_TIMER, /* @offset is its enum plan_timer */
	KEY_SET,   /* a list of @words, as the bits of a u32 */
	KEY_GROUP, /* a mapping of @keys */
};

/* A table of these ends with an empty one. */
struct key {
	const char *name;
	const char *const *words; /* instead of numbers; the first is @min */
	const char *special;	  /* a word that stands for UINT32_MAX */
	const struct key *keys;
	size_t offset; /* of the value in its object */
	uint64_t min;
	uint64_t max;
	uint64_t unset; /* the value that is not written */
	enum key_type type;
	enum plan_unit unit;
	bool shorthand; /* a word in place of the group is its first key */
	bool cosmetic;	/* has no effect on forwarding */
};

/* Each table starts with its custom keys. */
enum {
	TOP_VERSION,
	TOP_NODES,
	TOP_LINKS,
	TOP_DEMANDS,
	TOP_FDB,
	TOP_SCHEMA
};

enum {
	FDB_AGEING
};

enum {
	NODE_EDGE,
	NODE_POSITION,
	NODE_OFFLOAD
};

enum {
	LINK_ENDPOINTS,
	LINK_NAME,
	LINK_END_TIMERS,
	LINK_ADDRESSES
};

enum {
	BACKUP_LINK,
	BACKUP_PATH,
	BACKUP_VIA
};

enum {
	PATH_PRIMARY,
	PATH_VIA,
	PATH_BACKUPS
};

/* A demand with one primary has that path's keys as its own. */
enum {
	DEMAND_FROM = PATH_BACKUPS + 1,
	DEMAND_TO,
	DEMAND_MATCH,
	DEMAND_PATHS
};

/* In the order of enum spider_field, and of PLAN_FIELD_* after it. */
enum {
	MATCH_SRC_MAC,
	MATCH_DST_MAC,
	MATCH_VLAN,
	MATCH_SRC_IP,
	MATCH_DST_IP,
	MATCH_PROTOCOL,
	MATCH_SRC_PORT,
	MATCH_DST_PORT,
	MATCH_DSCP,
	MATCH_PCP,
};

extern const struct key plan_top_keys[], plan_fdb_keys[], plan_node_keys[],
	plan_link_keys[], plan_timer_keys[], plan_demand_keys[],
	plan_match_keys[], plan_path_keys[], plan_backup_keys[];

/* The words for the kernel's enums of these names. Each list ends with NULL. */
extern const char *const plan_loss_modes[],
	*const plan_protections[], *const plan_selects[],
					   *const plan_field_names[];

/* IP protocols that have a name. Ends with an empty entry. */
extern const struct plan_protocol {
	const char *name;
	uint8_t number;
} plan_protocols[];

#endif /* SPIDER_PLAN_KEYS_H */
