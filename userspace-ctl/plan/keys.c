// SPDX-License-Identifier: GPL-2.0
/* Documentation/plan.schema.json lists the same keys. */
#include <netinet/in.h>

#include "plan/keys.h"

#define MAX_AGEING 1000000000000ULL

#define AT(kind, object, member) \
	.type = KEY_##kind, .offset = offsetof(struct object, member)
#define TIMER(which)	     .type = KEY_TIMER, .offset = PLAN_##which
#define RANGE(of, low, high) .unit = PLAN_##of, .min = (low), .max = (high)
#define AT_LEAST(low)	     RANGE(DURATION, low, SPIDER_MAX_DURATION)

static const char *const presets[] = { "default", "paper", "fast", NULL };

const char *const plan_loss_modes[] = {
	"off", "counters", "parallel", "counters-first", "heartbeat-first", NULL
};

const char *const plan_protections[] = { "reroute", "preempt", "lossless",
					 NULL };
static const char *const strategies[] = { "detour", "disjoint", "none", NULL };
static const char *const encapsulations[] = { "raw", "geneve", NULL };
const char *const plan_selects[] = { "round-robin", "random", "hash", NULL };

const char *const plan_field_names[] = { "src-mac",  "dst-mac",	 "vlan",
					 "src-ip",   "dst-ip",	 "protocol",
					 "src-port", "dst-port", NULL };

const struct plan_protocol plan_protocols[] = {
	{ "icmp", IPPROTO_ICMP },     { "igmp", IPPROTO_IGMP },
	{ "tcp", IPPROTO_TCP },	      { "udp", IPPROTO_UDP },
	{ "gre", IPPROTO_GRE },	      { "esp", IPPROTO_ESP },
	{ "icmpv6", IPPROTO_ICMPV6 }, { "ospf", 89 },
	{ "sctp", IPPROTO_SCTP },     {},
};

static const struct key loss_keys[] = {
	{ "mode", TIMER(LOSS_MODE), .words = plan_loss_modes },
	{ "threshold", TIMER(LOSS_THRESHOLD), RANGE(PERCENT, 1, 99) },
	{ "count", TIMER(LOSS_COUNT), RANGE(NUMBER, 1, 255) },
	{ "interval", TIMER(LOSS_INTERVAL), AT_LEAST(SPIDER_MIN_PROBE) },
	{},
};

const struct key plan_timer_keys[] = {
	{ "preset", TIMER(PRESET), .words = presets },
	{ "heartbeat", TIMER(HEARTBEAT), AT_LEAST(SPIDER_MIN_PERIOD) },
	{ "timeout", TIMER(TIMEOUT), AT_LEAST(SPIDER_MIN_PERIOD),
	  .special = "auto" },
	{ "floor", TIMER(FLOOR), AT_LEAST(SPIDER_MIN_PERIOD) },
	{ "misses", TIMER(MISSES), RANGE(NUMBER, 1, 255) },
	{ "probe", TIMER(PROBE), AT_LEAST(SPIDER_MIN_PROBE) },
	{ "restore", TIMER(RESTORE), AT_LEAST(0), .special = "never" },
	{ "detour-idle", TIMER(DETOUR_IDLE), AT_LEAST(0) },
	{ "detour-hard", TIMER(DETOUR_HARD), AT_LEAST(0) },
	{ "return-idle", TIMER(RETURN_IDLE), AT_LEAST(0) },
	{ "return-hard", TIMER(RETURN_HARD), AT_LEAST(0) },
	{ "reorder", TIMER(REORDER),
	  RANGE(DURATION, SPIDER_MIN_PERIOD, PLAN_MAX_REORDER) },
	{ "loss", .type = KEY_GROUP, .keys = loss_keys, .shorthand = true },
	{},
};

static const struct key balance_keys[] = {
	{ "paths", AT(U32, plan_balance, paths),
	  RANGE(NUMBER, 1, SPIDER_MAX_CHOICES) },
	{ "select", AT(U32, plan_balance, select), .words = plan_selects,
	  .min = 1 },
	{ "fields", AT(SET, plan_balance, fields), .words = plan_field_names },
	{ "idle", AT(U32, plan_balance, idle), AT_LEAST(SPIDER_MIN_PERIOD) },
	{},
};

const struct key plan_top_keys[] = {
	[TOP_VERSION] = { "version", RANGE(NUMBER, 0, UINT32_MAX) },
	[TOP_NODES] = { "nodes" },
	[TOP_LINKS] = { "links" },
	[TOP_DEMANDS] = { "demands" },
	[TOP_FDB] = { "fdb" },
	[TOP_SCHEMA] = { "$schema" },
	{ "timers", AT(GROUP, plan, policy.timers), .keys = plan_timer_keys },
	{ "protection", AT(U32, plan, policy.protection),
	  .words = plan_protections, .min = 1 },
	{ "backup", AT(U32, plan, policy.backup), .words = strategies,
	  .min = 1 },
	{ "balance", AT(GROUP, plan, policy.balance), .keys = balance_keys },
	{ "mtu", AT(U32, plan, mtu),
	  RANGE(NUMBER, SPIDER_MIN_MTU, SPIDER_MAX_MTU) },
	{ "flows", AT(U32, plan, flows), RANGE(NUMBER, 1, SPIDER_MAX_FLOWS) },
	{ "replay-buffer", AT(U32, plan, replay_buffer),
	  RANGE(SIZE, SPIDER_MIN_REPLAY, SPIDER_MAX_REPLAY) },
	{ "encapsulation", AT(U32, plan, encapsulation),
	  .words = encapsulations, .min = 1 },
	{ "udp-port", AT(U32, plan, udp_port), RANGE(NUMBER, 1, UINT16_MAX) },
	{},
};

const struct key plan_fdb_keys[] = {
	[FDB_AGEING] = { "ageing", RANGE(DURATION, 1000000, MAX_AGEING) },
	{ "size", AT(U32, plan, fdb_size), RANGE(NUMBER, 1, SPIDER_MAX_FDB) },
	{},
};

const struct key plan_node_keys[] = {
	[NODE_EDGE] = { "edge" },
	[NODE_POSITION] = { "position" },
	[NODE_OFFLOAD] = { "offload" },
	{ "id", AT(U32, plan_node, id), RANGE(NUMBER, 1, SPIDER_MAX_NODE_ID) },
	{ "transit", AT(BOOL, plan_node, transit) },
	{ "exclude", AT(BOOL, plan_node, excluded) },
	{},
};

const struct key plan_link_keys[] = {
	[LINK_ENDPOINTS] = { "endpoints" },
	[LINK_NAME] = { "name" },
	[LINK_END_TIMERS] = { "end-timers" },
	[LINK_ADDRESSES] = { "addresses" },
	{ "cost", AT(U32, plan_link, cost), RANGE(NUMBER, 1, PLAN_MAX_COST),
	  .unset = 1 },
	{ "delay", AT(U32, plan_link, delay),
	  RANGE(DURATION, 0, PLAN_MAX_DELAY) },
	{ "capacity", AT(U64, plan_link, capacity),
	  RANGE(RATE, 1, PLAN_MAX_RATE), .cosmetic = true },
	{ "replay-buffer", AT(U32, plan_link, replay_buffer),
	  RANGE(SIZE, SPIDER_MIN_REPLAY, SPIDER_MAX_REPLAY) },
	{ "encapsulation", AT(U32, plan_link, encapsulation),
	  .words = encapsulations, .min = 1 },
	{ "udp-port", AT(U32, plan_link, udp_port),
	  RANGE(NUMBER, 1, UINT16_MAX) },
	{ "exclude", AT(BOOL, plan_link, excluded) },
	{ "timers", AT(GROUP, plan_link, timers), .keys = plan_timer_keys },
	{},
};

const struct key plan_demand_keys[] = {
	[PATH_PRIMARY] = { "primary" },
	[PATH_VIA] = { "via" },
	[PATH_BACKUPS] = { "backups" },
	[DEMAND_FROM] = { "from" },
	[DEMAND_TO] = { "to" },
	[DEMAND_MATCH] = { "match" },
	[DEMAND_PATHS] = { "paths" },
	{ "class", AT(U32, plan_demand, class), RANGE(NUMBER, 1, UINT16_MAX) },
	{ "priority", AT(U32, plan_demand, priority),
	  RANGE(NUMBER, 0, UINT16_MAX) },
	{ "rate", AT(U64, plan_demand, rate), RANGE(RATE, 0, PLAN_MAX_RATE),
	  .cosmetic = true },
	{ "timers", AT(GROUP, plan_demand, policy.timers),
	  .keys = plan_timer_keys },
	{ "protection", AT(U32, plan_demand, policy.protection),
	  .words = plan_protections, .min = 1 },
	{ "backup", AT(U32, plan_demand, policy.backup), .words = strategies,
	  .min = 1 },
	{ "balance", AT(GROUP, plan_demand, policy.balance),
	  .keys = balance_keys },
	{},
};

const struct key plan_match_keys[] = {
	[MATCH_SRC_MAC] = { "src-mac" },
	[MATCH_DST_MAC] = { "dst-mac" },
	[MATCH_VLAN] = { "vlan", RANGE(NUMBER, 0, 4094) },
	[MATCH_SRC_IP] = { "src-ip" },
	[MATCH_DST_IP] = { "dst-ip" },
	[MATCH_PROTOCOL] = { "protocol", RANGE(NUMBER, 0, UINT8_MAX) },
	[MATCH_SRC_PORT] = { "src-port", RANGE(NUMBER, 1, UINT16_MAX) },
	[MATCH_DST_PORT] = { "dst-port", RANGE(NUMBER, 1, UINT16_MAX) },
	[MATCH_DSCP] = { "dscp", RANGE(NUMBER, 0, 63) },
	[MATCH_PCP] = { "pcp", RANGE(NUMBER, 0, 7) },
	{},
};

const struct key plan_path_keys[] = {
	[PATH_PRIMARY] = { "primary" },
	[PATH_VIA] = { "via" },
	[PATH_BACKUPS] = { "backups" },
	{ "weight", AT(U32, plan_primary, weight),
	  RANGE(NUMBER, 1, SPIDER_MAX_WEIGHT), .unset = 1 },
	{},
};

const struct key plan_backup_keys[] = {
	[BACKUP_LINK] = { "link" },
	[BACKUP_PATH] = { "path" },
	[BACKUP_VIA] = { "via" },
	{},
};
