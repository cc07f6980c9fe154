/* SPDX-License-Identifier: GPL-2.0 */
/* What the kernel's values are called, and what follows from them. */
#ifndef SPIDER_NETLINK_STATUS_H
#define SPIDER_NETLINK_STATUS_H

#include "netlink/state.h"

/* How a path fares, as far as this node can see. */
enum snl_cover {
	SNL_COVER_DELIVERS, /* it ends here */
	SNL_COVER_READY,    /* a detour whose next port is up */
	SNL_COVER_PROTECTED,
	SNL_COVER_NO_BACKUP,   /* the plan has none for the next hop */
	SNL_COVER_UNPROTECTED, /* a backup's port is not up, or it is dead */
	SNL_COVER_ON_BACKUP,
	SNL_COVER_RESCUED,
	SNL_COVER_DOWN, /* frames are dropped here, or on a dead backup */
	SNL_COVERS
};

/* @state must hold the ports, and the fabric to tell of rescue. */
enum snl_cover snl_path_cover(const struct snl_state *state,
			      const struct snl_path *path);

/* An absent or unknown port is down. */
enum spider_health snl_port_health(const struct snl_state *state,
				   const char *name);

/* That of the port which @path takes when @hop fails; down if it has none. */
enum spider_health snl_backup_health(const struct snl_state *state,
				     const struct snl_path *path, uint32_t hop);

/* Whether a way leads to @path's egress; if @sound, by no degraded link. */
bool snl_can_rescue(const struct snl_state *state, const struct snl_path *path,
		    bool sound);

/* Whether the neighbour was last heard to run another plan than the active. */
bool snl_plan_mismatch(const struct snl_state *state,
		       const struct snl_port *port);

/* Whether its link has addresses, so that routers may lie between its ends. */
static inline bool snl_port_is_routed(const struct snl_port *port)
{
	return port->local_ip.size;
}

/* The MTU that the active plan needs of a port, and whether it has less. */
uint32_t snl_port_need(const struct snl_state *state,
		       const struct snl_port *port);
bool snl_port_is_small(const struct snl_state *state,
		       const struct snl_port *port);

/* A value from a later kernel is "unknown". */
const char *snl_role_name(uint32_t role);
const char *snl_health_name(uint32_t health);
const char *snl_status_name(uint32_t status);
const char *snl_local_state_name(uint32_t state);
const char *snl_remote_state_name(uint32_t state);
const char *snl_loss_mode_name(uint32_t mode);
const char *snl_protection_name(uint32_t protection);
const char *snl_select_name(uint32_t select);
const char *snl_field_name(uint32_t bit);
const char *snl_cover_name(uint32_t cover);
const char *snl_reach_name(uint32_t reach);
const char *snl_span_state_name(uint32_t state);

struct snl_counter {
	const char *name; /* NULL for a number that is no counter */
	const char *meaning;
};

extern const struct snl_counter snl_stats[SPIDER_A_STAT_MAX + 1];
extern const struct snl_counter snl_drops[SPIDER_A_DROP_MAX + 1];

#endif /* SPIDER_NETLINK_STATUS_H */
