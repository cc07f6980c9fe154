/* SPDX-License-Identifier: GPL-2.0 */
/* How a demand fares from end to end, with the links as they are now. */
#ifndef SPIDER_FLEET_COVER_H
#define SPIDER_FLEET_COVER_H

#include "fleet/survey.h"
#include "plan/route.h"

enum demand_state {
	DEMAND_PROTECTED,
	DEMAND_UNPROTECTED, /* some link of the primary has no working backup */
	DEMAND_ON_BACKUP,
	DEMAND_RESCUED,
	DEMAND_DOWN,
	DEMAND_STATES
};

extern const char *const demand_state_names[DEMAND_STATES];

struct cover {
	enum demand_state state;
	const struct plan_port *hop; /* the one to blame, or NULL */
};

/* That of its worst primary. A link that nobody reports counts as up. */
struct cover cover_of_route(const struct survey *survey,
			    const struct plan_route *route);

#endif /* SPIDER_FLEET_COVER_H */
