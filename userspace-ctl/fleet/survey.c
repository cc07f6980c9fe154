// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "fleet/survey.h"
#include "util/islands.h"

const char *const link_state_names[LINK_STATES] = {
	[LINK_UNKNOWN] = "unknown",
	[LINK_UP] = "up",
	[LINK_DEGRADED] = "degraded",
	[LINK_DOWN] = "down",
};

const char *const verdict_names[VERDICTS] = {
	[VERDICT_UNKNOWN] = "unknown", [VERDICT_GOOD] = "good",
	[VERDICT_PENDING] = "pending", [VERDICT_BAD] = "bad",
	[VERDICT_DEAD] = "dead",
};

bool link_joins(uint32_t *islands, const struct plan_link *link)
{
	return islands_join(islands, link->end[0].node->index,
			    link->end[1].node->index);
}

/* The index of @word if it comes after @least. */
static unsigned int later(unsigned int least, const char *word,
			  const char *const *names, unsigned int count)
{
	for (unsigned int i = least + 1; i < count; i++)
		if (!strcmp(word, names[i]))
			return i;
	return least;
}

static void hear_end(struct survey *survey, const struct plan_port *end)
{
	struct json_object *report = survey->nodes[end->node->index].report;
	struct survey_link *link = &survey->links[end->link->index];
	struct json_object *port;

	port = member(member(report, "ports", json_type_object), end->name,
		      json_type_object);
	link->state = later(link->state, member_text(port, "state"),
			    link_state_names, LINK_STATES);
	link->verdict = later(link->verdict, member_text(port, "verdict"),
			      verdict_names, VERDICTS);
}

static void find_islands(struct survey *survey)
{
	const struct plan *plan = survey->plan;
	struct survey_node *nodes = survey->nodes;
	uint32_t islands[SPIDER_MAX_NODE_ID];

	islands_init(islands, plan->n_nodes);
	for (size_t i = 0; i < plan->n_links; i++)
		if (survey_carries(&survey->links[i]))
			link_joins(islands, plan->links[i]);
	for (uint32_t i = 0; i < plan->n_nodes; i++) {
		nodes[i].island = island_of(islands, i);
		nodes[nodes[i].island].island_size++;
	}
	for (uint32_t i = 0; i < plan->n_nodes; i++) {
		nodes[i].island_size = nodes[nodes[i].island].island_size;
		if (nodes[i].island_size > nodes[survey->mainland].island_size)
			survey->mainland = nodes[i].island;
	}
}

/* Nodes that report speak for silent ones, of which their kernels have news.
 * A spiderd that does not say may be of the first release, like its module.
 */
static bool all_rescue(const struct survey *survey)
{
	bool any = false;

	for (size_t i = 0; i < survey->plan->n_nodes; i++) {
		struct json_object *report = survey->nodes[i].report;

		if (report && !member_flag(report, "rescue"))
			return false;
		any |= !!report;
	}
	return any;
}

void survey_take(struct survey *survey, const struct plan *plan,
		 const struct view *view)
{
	*survey = (struct survey){ .plan = plan };
	survey->links =
		cli_need(calloc(plan->n_links + 1, sizeof(*survey->links)));
	survey->nodes =
		cli_need(calloc(plan->n_nodes + 1, sizeof(*survey->nodes)));
	for (size_t i = 0; i < plan->n_nodes; i++)
		survey->nodes[i].report = view_report(view,
						      plan->nodes[i]->name);
	for (size_t i = 0; i < 2 * plan->n_links; i++)
		hear_end(survey, &plan->links[i / 2]->end[i % 2]);
	find_islands(survey);
	survey->rescues = all_rescue(survey);
}

void survey_free(struct survey *survey)
{
	free(survey->links);
	free(survey->nodes);
}
