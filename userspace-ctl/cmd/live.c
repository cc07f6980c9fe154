// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "cmd/live.h"
#include "cmd/words.h"

static struct plan_node *node_of(const struct plan *plan,
				 const struct snl_fabric *fabric, uint32_t id)
{
	return plan->nodes[snl_fabric_member(fabric, id) - fabric->members];
}

/* Fills @links by span, since the plan puts its own in another order. */
static int build(struct plan *plan, const struct snl_state *state,
		 struct plan_link **links, struct plan_error *err)
{
	const struct snl_fabric *fabric = &state->fabric;

	for (size_t i = 0; i < fabric->n_members; i++) {
		uint32_t id = fabric->members[i].id;

		if (!plan_add_node(plan, say_node(state, id).text, id, err))
			return -1;
	}
	for (size_t i = 0; i < fabric->n_spans; i++) {
		const struct snl_span_end *end = fabric->spans[i].end;
		/* News names no ports, and a picture shows none. */
		struct words port = say("%zu", i);

		links[i] = plan_add_link(plan,
					 node_of(plan, fabric, end[0].node),
					 port.text,
					 node_of(plan, fabric, end[1].node),
					 port.text, err);
		if (!links[i])
			return -1;
	}
	return plan_finish(plan, err);
}

static void colour(struct picture *picture, const struct snl_fabric *fabric,
		   struct plan_link *const *links)
{
	for (size_t i = 0; i < fabric->n_members; i++) {
		enum snl_reach reach = fabric->members[i].reach;

		picture->nodes[i].failed = reach == SNL_REACH_NO;
		picture->nodes[i].troubled = reach == SNL_REACH_UNKNOWN;
	}
	for (size_t i = 0; i < fabric->n_spans; i++) {
		struct picture_link *link = &picture->links[links[i]->index];
		enum snl_span_state state = fabric->spans[i].state;

		link->failed = state == SNL_SPAN_DOWN;
		link->troubled = !link->failed && state != SNL_SPAN_UP;
	}
}

struct picture *live_picture(const struct snl_state *state, struct plan **plan)
{
	struct picture *picture = NULL;
	struct plan_link **links;
	struct plan_error err;

	links = cli_need(calloc(state->fabric.n_spans + 1, sizeof(void *)));
	*plan = cli_need(plan_new(&err));
	if (build(*plan, state, links, &err)) {
		cli_warn("cannot draw the fabric: %s", err.text);
	} else {
		picture = picture_new(*plan);
		colour(picture, &state->fabric, links);
	}
	free(links);
	return picture;
}
