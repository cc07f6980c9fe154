// SPDX-License-Identifier: GPL-2.0
/* Finds the matches between two nodes that no frame can reach. */
#include <stdlib.h>
#include <string.h>

#include "plan/model.h"
#include "plan/warning.h"

static int by_match(const void *left, const void *right)
{
	const struct plan_demand *a = *(struct plan_demand *const *)left;
	const struct plan_demand *b = *(struct plan_demand *const *)right;

	return plan_match_compare(&a->match, &b->match);
}

static bool widen_prefix(struct plan_prefix *prefix,
			 const struct plan_prefix *shape)
{
	if (!shape->size) {
		*prefix = (struct plan_prefix){};
		return true;
	}
	if (prefix->size != shape->size || prefix->bits < shape->bits)
		return false;
	plan_prefix_shorten(prefix, shape->bits);
	return true;
}

/* Leaves of @match what @shape looks at. Fails if @shape looks at more. */
static bool widen(struct plan_match *match, const struct plan_match *shape)
{
	uint16_t fields = shape->fields;

	if (fields & ~match->fields)
		return false;
	match->fields = fields;
	if (!(fields & SPIDER_FIELD_SRC_MAC))
		memset(match->src_mac, 0, sizeof(match->src_mac));
	if (!(fields & SPIDER_FIELD_DST_MAC))
		memset(match->dst_mac, 0, sizeof(match->dst_mac));
	if (!(fields & SPIDER_FIELD_VLAN))
		match->vlan = 0;
	if (!(fields & SPIDER_FIELD_PROTOCOL))
		match->protocol = 0;
	if (!(fields & SPIDER_FIELD_SRC_PORT))
		match->src_port = 0;
	if (!(fields & SPIDER_FIELD_DST_PORT))
		match->dst_port = 0;
	if (!(fields & PLAN_FIELD_DSCP))
		match->dscp = 0;
	if (!(fields & PLAN_FIELD_PCP))
		match->pcp = 0;
	return widen_prefix(&match->src_ip, &shape->src_ip) &&
	       widen_prefix(&match->dst_ip, &shape->dst_ip);
}

/* The matches between two nodes. */
struct rivals {
	struct plan_demand **demands; /* sorted by match */
	size_t count;
	/* One match for each shape that has a priority somewhere. */
	const struct plan_match *shapes[SPIDER_MAX_SHAPES];
	size_t n_shapes;
};

/* A wider match wins only by its priority. */
static const struct plan_demand *find_shadow(const struct rivals *rivals,
					     const struct plan_demand *demand)
{
	struct plan_demand wider, *key = &wider, **found;

	for (size_t i = 0; i < rivals->n_shapes; i++) {
		wider.match = demand->match;
		if (!widen(&wider.match, rivals->shapes[i]))
			continue;
		found = bsearch(&key, rivals->demands, rivals->count,
				sizeof(void *), by_match);
		if (found && (*found)->priority > demand->priority)
			return *found;
	}
	return NULL;
}

static void check_pair(struct rivals *rivals, struct warnings *warnings)
{
	struct plan_demand **demands = rivals->demands;
	uint64_t last = 0;

	if (rivals->count == 1 && demands[0]->priority)
		warning_add(warnings, WARNING_NO_EFFECT, demands[0]->line,
			    "\"priority\" of the demand from %s to %s does nothing: no other match competes with it",
			    demands[0]->from->name, demands[0]->to->name);
	qsort(demands, rivals->count, sizeof(void *), by_match);
	rivals->n_shapes = 0;
	for (size_t i = 0; i < rivals->count; i++) {
		const struct plan_match *match = &demands[i]->match;

		if (!demands[i]->priority || plan_match_shape(match) == last)
			continue;
		last = plan_match_shape(match);
		rivals->shapes[rivals->n_shapes++] = match;
	}
	for (size_t i = 0; i < rivals->count; i++) {
		const struct plan_demand *shadow = find_shadow(rivals,
							       demands[i]);

		if (shadow)
			warning_add(warnings, WARNING_NO_EFFECT,
				    demands[i]->line,
				    "\"match\" of the demand from %s to %s does nothing: that of line %u takes all its frames, by a higher priority",
				    shadow->from->name, shadow->to->name,
				    shadow->line);
	}
}

void warn_of_matches(const struct plan *plan, struct warnings *warnings)
{
	struct rivals rivals = {};

	rivals.demands = calloc(plan->n_demands + 1, sizeof(void *));
	warnings->no_memory |= !rivals.demands;
	for (size_t i = 0; rivals.demands && i < plan->n_demands; i++) {
		struct plan_demand *demand = plan->demands[i];

		if (demand->match.fields)
			rivals.demands[rivals.count++] = demand;
		if (i + 1 < plan->n_demands &&
		    plan->demands[i + 1]->from == demand->from &&
		    plan->demands[i + 1]->to == demand->to)
			continue;
		check_pair(&rivals, warnings);
		rivals.count = 0;
	}
	free(rivals.demands);
}
