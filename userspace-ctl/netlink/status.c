// SPDX-License-Identifier: GPL-2.0
#include "netlink/status.h"
#include "plan/geneve.h"
#include "plan/keys.h"

enum spider_health snl_port_health(const struct snl_state *state,
				   const char *name)
{
	const struct snl_port *port = snl_find_port(state, name);

	return port ? port->health : SPIDER_HEALTH_DOWN;
}

static const struct snl_fault *find_fault(const struct snl_path *path,
					  uint32_t hop)
{
	for (uint32_t i = 0; i < path->n_faults; i++) {
		if (path->faults[i].hop == hop)
			return &path->faults[i];
	}
	return NULL;
}

/* The port by which frames leave this node when @hop has failed, or NULL. */
static const char *backup_port(const struct snl_path *path, uint32_t hop)
{
	const struct snl_fault *fault = find_fault(path, hop);

	if (fault)
		return fault->port;
	return hop == path->hop && path->bounce ? path->prev : NULL;
}

enum spider_health snl_backup_health(const struct snl_state *state,
				     const struct snl_path *path, uint32_t hop)
{
	const char *port = backup_port(path, hop);

	return port ? snl_port_health(state, port) : SPIDER_HEALTH_DOWN;
}

static enum snl_cover standby_cover(const struct snl_state *state,
				    const struct snl_path *path)
{
	for (uint32_t i = 0; i < path->n_faults; i++) {
		if (path->faults[i].dead ||
		    snl_port_health(state, path->faults[i].port) !=
			    SPIDER_HEALTH_UP)
			return SNL_COVER_UNPROTECTED;
	}
	if (!backup_port(path, path->hop))
		return SNL_COVER_NO_BACKUP;
	if (snl_backup_health(state, path, path->hop) != SPIDER_HEALTH_UP)
		return SNL_COVER_UNPROTECTED;
	return SNL_COVER_PROTECTED;
}

bool snl_can_rescue(const struct snl_state *state, const struct snl_path *path,
		    bool sound)
{
	const struct snl_member *egress;

	egress = snl_fabric_member(&state->fabric, path->egress);
	return egress && egress->reach == SNL_REACH_YES &&
	       (egress->sound || !sound);
}

/* For frames that set out on the backup of @hop. */
static enum snl_cover backup_cover(const struct snl_state *state,
				   const struct snl_path *path, uint32_t hop)
{
	const struct snl_fault *fault = find_fault(path, hop);
	bool degraded = hop == path->hop &&
			snl_port_health(state, path->next) !=
				SPIDER_HEALTH_DOWN;

	if (!fault || !fault->dead)
		return SNL_COVER_ON_BACKUP;
	if (snl_can_rescue(state, path, degraded))
		return SNL_COVER_RESCUED;
	/* They come back, and cross the degraded link. */
	return degraded ? SNL_COVER_UNPROTECTED : SNL_COVER_DOWN;
}

/* It follows kmod/path/detour.c. */
enum snl_cover snl_path_cover(const struct snl_state *state,
			      const struct snl_path *path)
{
	enum spider_health next, backup;

	if (!path->next[0])
		return SNL_COVER_DELIVERS;
	next = snl_port_health(state, path->next);
	if (path->detour)
		return next == SPIDER_HEALTH_UP ? SNL_COVER_READY :
						  SNL_COVER_UNPROTECTED;

	if (path->state != SPIDER_REMOTE_NORMAL) {
		backup = snl_backup_health(state, path, path->failed_hop);
		if (backup != SPIDER_HEALTH_DOWN)
			return backup_cover(state, path, path->failed_hop);
		if (path->failed_hop != path->hop)
			return snl_can_rescue(state, path, false) ?
				       SNL_COVER_RESCUED :
				       SNL_COVER_DOWN;
	}
	/* Health is ordered from good to bad. */
	if (snl_backup_health(state, path, path->hop) < next)
		return backup_cover(state, path, path->hop);
	if (next != SPIDER_HEALTH_UP &&
	    snl_can_rescue(state, path, next != SPIDER_HEALTH_DOWN))
		return SNL_COVER_RESCUED;
	if (next == SPIDER_HEALTH_DOWN)
		return SNL_COVER_DOWN;
	return standby_cover(state, path);
}

bool snl_plan_mismatch(const struct snl_state *state,
		       const struct snl_port *port)
{
	/* What a silent neighbour said before may no longer hold. */
	return port->health != SPIDER_HEALTH_DOWN &&
	       snl_has(port, SPIDER_A_PORT_PEER_PLAN) &&
	       port->peer_plan != state->dev.active.id;
}

uint32_t snl_port_need(const struct snl_state *state,
		       const struct snl_port *port)
{
	if (!state->dev.active.present)
		return 0;
	if (port->role == SPIDER_ROLE_TRANSPORT)
		return state->dev.active.mtu +
		       plan_overhead(port->geneve, port->local_ip.size);
	return port->role == SPIDER_ROLE_EDGE ? state->dev.active.mtu : 0;
}

bool snl_port_is_small(const struct snl_state *state,
		       const struct snl_port *port)
{
	return port->mtu && port->mtu < snl_port_need(state, port);
}

static const char *name_of(uint32_t value, const char *const *names,
			   size_t size)
{
	return value < size / sizeof(*names) ? names[value] : "unknown";
}

const char *snl_role_name(uint32_t role)
{
	static const char *const names[] = {
		[SPIDER_ROLE_NONE] = "none",
		[SPIDER_ROLE_EDGE] = "edge",
		[SPIDER_ROLE_TRANSPORT] = "transport",
	};

	return name_of(role, names, sizeof(names));
}

const char *snl_health_name(uint32_t health)
{
	static const char *const names[] = {
		[SPIDER_HEALTH_UP] = "up",
		[SPIDER_HEALTH_DEGRADED] = "degraded",
		[SPIDER_HEALTH_DOWN] = "down",
	};

	return name_of(health, names, sizeof(names));
}

const char *snl_status_name(uint32_t status)
{
	static const char *const names[] = {
		[SPIDER_STATUS_OK] = "ok",
		[SPIDER_STATUS_ABSENT] = "absent",
		[SPIDER_STATUS_NO_CARRIER] = "no-carrier",
		[SPIDER_STATUS_NEVER_SEEN] = "never-seen",
		[SPIDER_STATUS_WRONG_NEIGHBOUR] = "wrong-neighbour",
		[SPIDER_STATUS_FAILED] = "failed",
		[SPIDER_STATUS_ONE_WAY] = "one-way",
		[SPIDER_STATUS_SLOW] = "slow",
		[SPIDER_STATUS_LOSSY] = "lossy",
		[SPIDER_STATUS_TESTING] = "testing",
		[SPIDER_STATUS_RESTORING] = "restoring",
		[SPIDER_STATUS_HELD] = "held",
		[SPIDER_STATUS_DRAINED] = "drained",
		[SPIDER_STATUS_PEER_DRAINED] = "peer-drained",
		[SPIDER_STATUS_TOO_SMALL] = "too-small",
		[SPIDER_STATUS_STOPPED] = "stopped",
		[SPIDER_STATUS_NO_ROUTE] = "no-route",
	};

	return name_of(status, names, sizeof(names));
}

const char *snl_local_state_name(uint32_t state)
{
	static const char *const names[] = {
		[SPIDER_LOCAL_WAIT] = "wait",
		[SPIDER_LOCAL_NEED_HEARTBEAT] = "need-heartbeat",
		[SPIDER_LOCAL_HEARTBEAT_REQUESTED] = "heartbeat-requested",
		[SPIDER_LOCAL_NEED_PROBE] = "need-probe",
		[SPIDER_LOCAL_PROBE_SENT] = "probe-sent",
	};

	return name_of(state, names, sizeof(names));
}

const char *snl_remote_state_name(uint32_t state)
{
	static const char *const names[] = {
		[SPIDER_REMOTE_NORMAL] = "normal",
		[SPIDER_REMOTE_FAULT_SIGNALED] = "fault-signaled",
		[SPIDER_REMOTE_DETOUR_ENABLED] = "detour-enabled",
		[SPIDER_REMOTE_NEED_PROBE] = "need-probe",
		[SPIDER_REMOTE_FAULT_RESOLVED] = "fault-resolved",
	};

	return name_of(state, names, sizeof(names));
}

/* A setting is called what it is in a plan. */
static const char *word_for(uint32_t value, const char *const *words)
{
	for (; value && *words; value--)
		words++;
	return *words ?: "unknown";
}

const char *snl_loss_mode_name(uint32_t mode)
{
	return word_for(mode, plan_loss_modes);
}

const char *snl_protection_name(uint32_t protection)
{
	return word_for(protection, plan_protections);
}

const char *snl_select_name(uint32_t select)
{
	return word_for(select, plan_selects);
}

const char *snl_field_name(uint32_t bit)
{
	return word_for(bit, plan_field_names);
}

const char *snl_cover_name(uint32_t cover)
{
	static const char *const names[] = {
		[SNL_COVER_DELIVERS] = "delivers",
		[SNL_COVER_READY] = "ready",
		[SNL_COVER_PROTECTED] = "protected",
		[SNL_COVER_NO_BACKUP] = "no-backup",
		[SNL_COVER_UNPROTECTED] = "unprotected",
		[SNL_COVER_ON_BACKUP] = "on-backup",
		[SNL_COVER_RESCUED] = "rescued",
		[SNL_COVER_DOWN] = "down",
	};

	return name_of(cover, names, sizeof(names));
}

const char *snl_reach_name(uint32_t reach)
{
	static const char *const names[] = {
		[SNL_REACH_SELF] = "self",
		[SNL_REACH_YES] = "reachable",
		[SNL_REACH_NO] = "unreachable",
		[SNL_REACH_OLD] = "old-release",
		[SNL_REACH_UNKNOWN] = "unknown",
	};

	return name_of(reach, names, sizeof(names));
}

const char *snl_span_state_name(uint32_t state)
{
	return state == SNL_SPAN_ONE_SIDED ? "one-sided" :
					     snl_health_name(state);
}

const struct snl_counter snl_stats[SPIDER_A_STAT_MAX + 1] = {
	[SPIDER_A_STAT_FLOODED] = {
		"flooded",
		"Frames copied to all edges",
	},
	[SPIDER_A_STAT_DETOURED] = {
		"detoured",
		"Frames sent on a detour",
	},
	[SPIDER_A_STAT_BOUNCED] = {
		"bounced",
		"Frames sent back toward a reroute node",
	},
	[SPIDER_A_STAT_LAST_RESORT] = {
		"last_resort",
		"Frames sent over a degraded link",
	},
	[SPIDER_A_STAT_PROBES] = {
		"probes",
		"Probes sent along failed paths",
	},
	[SPIDER_A_STAT_ICMP_ERRORS] = {
		"icmp_errors",
		"ICMP errors sent for oversized packets",
	},
	[SPIDER_A_STAT_FDB_MOVES] = {
		"fdb_moves",
		"Addresses that moved",
	},
	[SPIDER_A_STAT_FDB_FULL] = {
		"fdb_full",
		"Addresses not learned as the table was full",
	},
	[SPIDER_A_STAT_COPIES] = {
		"copies",
		"Frames copied to a backup out of suspicion",
	},
	[SPIDER_A_STAT_REPLAYED] = {
		"replayed",
		"Frames sent again after a failure",
	},
	[SPIDER_A_STAT_REPLAY_OVERFLOWS] = {
		"replay_overflows",
		"Frames let go early by a full replay buffer",
	},
	[SPIDER_A_STAT_DUPLICATES] = {
		"duplicates",
		"Second arrivals removed at the egress",
	},
	[SPIDER_A_STAT_HELD] = {
		"held",
		"Frames that waited for an older one",
	},
	[SPIDER_A_STAT_GAPS] = {
		"gaps",
		"Waits for an older frame that were given up",
	},
	[SPIDER_A_STAT_FLOWS_FULL] = {
		"flows_full",
		"Frames hashed as the flow table was full",
	},
	[SPIDER_A_STAT_WITHDRAWALS] = {
		"withdrawals",
		"Times that another node's addresses were forgotten",
	},
	[SPIDER_A_STAT_RECORDS_SENT] = {
		"records_sent",
		"Pieces of news sent to neighbours",
	},
	[SPIDER_A_STAT_RESCUED] = {
		"rescued",
		"Frames sent on, or delivered, by no planned path",
	},
	[SPIDER_A_STAT_UNREACHABLE] = {
		"unreachable",
		"Drops for which no way to the egress was left",
	},
};

const struct snl_counter snl_drops[SPIDER_A_DROP_MAX + 1] = {
	[SPIDER_A_DROP_MALFORMED] = {
		"malformed",
		"The frame was malformed",
	},
	[SPIDER_A_DROP_VERSION] = {
		"version",
		"The sender uses another wire format",
	},
	[SPIDER_A_DROP_WRONG_NEIGHBOUR] = {
		"wrong_neighbour",
		"The sender is not the planned neighbour",
	},
	[SPIDER_A_DROP_NO_PLAN] = {
		"no_plan",
		"No plan was loaded",
	},
	[SPIDER_A_DROP_UNKNOWN_PATH] = {
		"unknown_path",
		"The sender runs another plan, and rescue failed",
	},
	[SPIDER_A_DROP_TTL] = {
		"ttl",
		"The frame crossed too many links",
	},
	[SPIDER_A_DROP_NO_BACKUP] = {
		"no_backup",
		"The port was down, with no backup and no rescue",
	},
	[SPIDER_A_DROP_SECOND_FAILURE] = {
		"second_failure",
		"The backup was down too, and rescue failed",
	},
	[SPIDER_A_DROP_TOO_BIG] = {
		"too_big",
		"The frame exceeded the MTU",
	},
	[SPIDER_A_DROP_TX_FAILED] = {
		"tx_failed",
		"The port's queue was full, or the port down",
	},
	[SPIDER_A_DROP_NO_MEMORY] = {
		"no_memory",
		"Memory ran out",
	},
	[SPIDER_A_DROP_STOPPED] = {
		"stopped",
		"The device was down",
	},
	[SPIDER_A_DROP_RECURSION] = {
		"recursion",
		"A port is a tunnel that was routed over the fabric itself",
	},
	[SPIDER_A_DROP_TOO_LATE] = {
		"too_late",
		"The frame was too old to tell from a duplicate",
	},
	[SPIDER_A_DROP_STRANGER] = {
		"stranger",
		"Geneve came from an address that no link has",
	},
};
