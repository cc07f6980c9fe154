/* SPDX-License-Identifier: GPL-2.0 */
/* What the nodes' reports say about the links and nodes of a plan. */
#ifndef SPIDER_FLEET_SURVEY_H
#define SPIDER_FLEET_SURVEY_H

#include "fleet/view.h"
#include "plan/plan.h"

/* In these two, a link takes the later value of those that its ends report. */
enum link_state {
	LINK_UNKNOWN, /* neither end reports */
	LINK_UP,
	LINK_DEGRADED,
	LINK_DOWN,
	LINK_STATES
};

/* What a port has been for the whole of the hold time. */
enum verdict {
	VERDICT_UNKNOWN,
	VERDICT_GOOD,	 /* up */
	VERDICT_PENDING, /* it has changed since */
	VERDICT_BAD,	 /* never up */
	VERDICT_DEAD,	 /* down */
	VERDICTS
};

extern const char *const link_state_names[LINK_STATES];
extern const char *const verdict_names[VERDICTS];

struct survey_link {
	enum link_state state;
	enum verdict verdict;
};

struct survey_node {
	struct json_object *report; /* or NULL */
	uint32_t island; /* the first node of those that it can reach */
	uint32_t island_size;
};

struct survey {
	const struct plan *plan;
	struct survey_link *links; /* both by index */
	struct survey_node *nodes;
	uint32_t mainland; /* the largest island */
	bool rescues; /* no node drops frames on paths that it does not know */
};

void survey_take(struct survey *survey, const struct plan *plan,
		 const struct view *view);
void survey_free(struct survey *survey);

/* It forwards, but has no report. */
static inline bool survey_is_silent(const struct survey_node *node)
{
	return !node->report && node->island_size > 1;
}

static inline bool survey_carries(const struct survey_link *link)
{
	return link->state == LINK_UP || link->state == LINK_DEGRADED;
}

/* Joins the islands of its ends. Returns false if they were one already. */
bool link_joins(uint32_t *islands, const struct plan_link *link);

#endif /* SPIDER_FLEET_SURVEY_H */
