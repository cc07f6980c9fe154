// SPDX-License-Identifier: GPL-2.0
#include "fleet/cover.h"

const char *const demand_state_names[DEMAND_STATES] = {
	[DEMAND_PROTECTED] = "protected", [DEMAND_UNPROTECTED] = "unprotected",
	[DEMAND_ON_BACKUP] = "on-backup", [DEMAND_RESCUED] = "rescued",
	[DEMAND_DOWN] = "down",
};

static enum link_state state_of(const struct survey *survey,
				const struct plan_port *port)
{
	return survey->links[port->link->index].state ?: LINK_UP;
}

/* The worst link that a frame meets from @hop back and round to the merge. */
static enum link_state backup_state(const struct survey *survey,
				    const struct plan_primary *primary,
				    uint32_t hop)
{
	const struct plan_backup *backup = &primary->backups[hop];
	enum link_state worst = LINK_UP;

	if (!backup->detour.len)
		return LINK_DOWN;
	for (uint32_t i = backup->reroute; i < hop; i++)
		if (state_of(survey, primary->path.hops[i]) == LINK_DOWN)
			return LINK_DOWN;
	for (uint32_t i = 0; i < backup->detour.len; i++)
		if (state_of(survey, backup->detour.hops[i]) > worst)
			worst = state_of(survey, backup->detour.hops[i]);
	return worst;
}

static void worsen(struct cover *cover, enum demand_state state,
		   const struct plan_port *hop)
{
	if (state > cover->state)
		*cover = (struct cover){ state, hop };
}

static void follow_primary(const struct survey *survey,
			   const struct plan_primary *primary,
			   struct cover *cover)
{
	uint32_t hop = 0;

	while (hop < primary->path.len) {
		const struct plan_port *port = primary->path.hops[hop];
		enum link_state backup = backup_state(survey, primary, hop);
		enum link_state link = state_of(survey, port);

		if (backup < link) {
			worsen(cover, DEMAND_ON_BACKUP, port);
			hop = primary->backups[hop].merge;
			continue;
		}
		if (link == LINK_DOWN)
			worsen(cover, DEMAND_DOWN, port);
		else if (backup != LINK_UP)
			worsen(cover, DEMAND_UNPROTECTED, port);
		hop++;
	}
}

static bool can_rescue(const struct survey *survey,
		       const struct plan_demand *demand)
{
	const struct survey_node *nodes = survey->nodes;

	return survey->rescues && nodes[demand->from->index].island ==
					  nodes[demand->to->index].island;
}

struct cover cover_of_route(const struct survey *survey,
			    const struct plan_route *route)
{
	struct cover cover = {};

	if (!route->n_primaries)
		cover.state = DEMAND_DOWN;
	for (size_t i = 0; i < route->n_primaries; i++)
		follow_primary(survey, &route->primaries[i], &cover);
	if (cover.state == DEMAND_DOWN && route->n_primaries &&
	    can_rescue(survey, route->demand))
		cover.state = DEMAND_RESCUED;
	return cover;
}
