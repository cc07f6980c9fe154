// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "fleet/rollout.h"
#include "util/islands.h"

/* A node lives if its links do. Its lease only says that it hears etcd, and
 * without one it need not keep up if rescue makes up for its old plan.
 */
static bool is_live(const struct situation *now, const struct plan_node *node)
{
	const struct survey_node *seen = &now->survey->nodes[node->index];

	if (!seen->report &&
	    (now->survey->rescues || node->excluded || seen->island_size == 1))
		return false;
	if (seen->island == now->survey->mainland)
		return true;
	return now->patient && seen->island_size > 1;
}

bool rollout_awaits_node(const struct situation *now,
			 const struct plan_node *node)
{
	struct json_object *report = now->survey->nodes[node->index].report;
	const struct rollout *rollout = now->rollout;

	if (!is_live(now, node))
		return false;
	return member_number(report, "running") != rollout->active.serial ||
	       member_number(report, "staged") != rollout->next.serial;
}

static bool is_planned(const struct plan_link *link)
{
	return link && !link->excluded && !link->end[0].node->excluded &&
	       !link->end[1].node->excluded;
}

/* A link that is to come into use must work first, or else be left out. */
bool rollout_awaits_link(const struct situation *now,
			 const struct plan_link *link)
{
	const struct survey_link *seen = &now->survey->links[link->index];
	const struct plan *active = now->targets->active.plan;

	if (seen->state != LINK_DOWN || !is_planned(link))
		return false;
	return !active ||
	       !is_planned(link_by_name(active, link_name(link).text));
}

static bool all_ready(const struct situation *now)
{
	const struct plan *plan = now->survey->plan;

	for (size_t i = 0; i < plan->n_nodes; i++)
		if (rollout_awaits_node(now, plan->nodes[i]))
			return false;
	for (size_t i = 0; i < plan->n_links; i++)
		if (rollout_awaits_link(now, plan->links[i]))
			return false;
	return true;
}

bool rollout_settled(const struct situation *now)
{
	return !now->rollout->next.serial && all_ready(now);
}

/* Somebody must have shown that the version can be loaded at all. */
static bool is_proven(const struct situation *now)
{
	for (size_t i = 0; i < now->survey->plan->n_nodes; i++)
		if (member_number(now->survey->nodes[i].report, "staged") ==
		    now->rollout->next.serial)
			return true;
	return false;
}

/* Whether the link is the fleet's to exclude. */
static bool is_offered(const struct target *target,
		       const struct plan_link *link)
{
	return (!link->excluded || target->without[link->index]) &&
	       !link->end[0].node->excluded && !link->end[1].node->excluded;
}

static bool has_failed(const struct survey_link *link, bool was_without)
{
	if (link->verdict == VERDICT_GOOD)
		return false;
	return link->verdict >= VERDICT_BAD || was_without;
}

/* A poor link is better than none. Those in use get the first chance. */
static void keep_connected(const struct situation *now, uint32_t *islands,
			   bool *without)
{
	const struct target *target = targets_newest(now->targets);
	const struct plan *plan = target->plan;

	for (int unused = 0; unused < 2; unused++) {
		for (size_t i = 0; i < plan->n_links; i++) {
			const struct survey_link *link = &now->survey->links[i];

			if (!without[i] || target->without[i] != unused ||
			    link->verdict == VERDICT_DEAD ||
			    (unused && !survey_carries(link)))
				continue;
			without[i] = !link_joins(islands, plan->links[i]);
		}
	}
}

static struct json_object *links_to_do_without(const struct situation *now)
{
	const struct target *target = targets_newest(now->targets);
	struct json_object *names = js_new_array();
	const struct plan *plan = target->plan;
	uint32_t islands[SPIDER_MAX_NODE_ID];
	bool *without;

	islands_init(islands, plan->n_nodes);
	without = cli_need(calloc(plan->n_links + 1, sizeof(*without)));
	for (size_t i = 0; i < plan->n_links; i++) {
		if (!is_offered(target, plan->links[i]))
			continue;
		without[i] = has_failed(&now->survey->links[i],
					target->without[i]);
		if (!without[i])
			link_joins(islands, plan->links[i]);
	}
	keep_connected(now, islands, without);
	for (size_t i = 0; i < plan->n_links; i++)
		if (without[i])
			js_string(names, NULL, link_name(plan->links[i]).text);
	free(without);
	return names;
}

bool rollout_propose(const struct rollout *rollout,
		     const struct version *version, struct rollout *after)
{
	if (version_same(version, rollout_newest(rollout)))
		return false;
	after->serial = rollout->serial + 1;
	version_copy(&after->active, &rollout->active);
	if (!version_same(version, &rollout->active)) {
		version_copy(&after->next, version);
		after->next.serial = after->serial;
	}
	return true;
}

bool rollout_advance(const struct situation *now, struct rollout *after)
{
	const struct rollout *rollout = now->rollout;
	struct version wanted = *rollout_newest(rollout);
	bool changed;

	if (rollout->next.serial && is_proven(now) && all_ready(now)) {
		after->serial = rollout->serial;
		version_copy(&after->active, &rollout->next);
		return true;
	}
	wanted.without = links_to_do_without(now);
	changed = rollout_propose(rollout, &wanted, after);
	json_object_put(wanted.without);
	return changed;
}

enum step rollout_step(const struct plan_ids *held, uint64_t active,
		       uint64_t next, bool settled)
{
	if (active && held->active != active)
		return held->staged == active ? STEP_COMMIT : STEP_CATCH_UP;
	if (next && held->staged != next && held->active != next)
		return STEP_STAGE;
	if (active && settled && (held->staged || held->previous))
		return STEP_PRUNE;
	return STEP_NONE;
}

uint64_t rollout_id_for(const struct target *target, const char *name)
{
	return target->plan && plan_find_node(target->plan, name) ? target->id :
								    0;
}

/* Serials, unlike ids, never come again, so an old report proves nothing. */
void rollout_report(struct json_object *report, const struct targets *targets,
		    const char *name, const struct plan_ids *held)
{
	uint64_t active = rollout_id_for(&targets->active, name);
	uint64_t next = rollout_id_for(&targets->next, name);
	bool staged = next && (held->staged == next || held->active == next);
	bool running = !active || held->active == active;

	js_uint(report, "running",
		running ? targets->active.version.serial : 0);
	js_uint(report, "staged", staged ? targets->next.version.serial : 0);
}
