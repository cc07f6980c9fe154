// SPDX-License-Identifier: GPL-2.0
#include <net/ethernet.h>
#include <stdlib.h>

#include "plan/load.h"
#include "plan/planner.h"
#include "plan/timers.h"
#include "plan/units.h"
#include "plan/usage.h"

struct auditor {
	struct audit *audit;
	struct planner *planner;
	struct load *load;
	struct usage *usage;
	const struct plan_route *route;

	/* Of the lossless demands with too short a wait that are not listed. */
	struct hurry {
		struct audit_place place;
		uint64_t wait, lateness;
	} worst;
};

static struct audit_place place_of(const struct auditor *a,
				   const struct plan_port *hop)
{
	const struct plan_demand *demand = a->route->demand;

	return (struct audit_place){ demand->from, demand->to, demand->class,
				     hop };
}

static void expose(const struct auditor *a, struct audit_exposure *exposure,
		   enum audit_reason reason, const struct plan_port *hop)
{
	if (!exposure->paths[reason]++)
		exposure->example[reason] = place_of(a, hop);
}

/* For a hop whose backup, if any, does not avoid the next node. */
static int expose_node(const struct auditor *a, const struct plan_port *hop,
		       const struct plan_backup *backup)
{
	enum audit_reason reason = AUDIT_TOO_LONG;
	struct tree_view view;

	if (tree_without_node(a->planner->current, hop->neighbour, &view))
		return -1;
	if (!tree_next(&view, hop->node))
		reason = AUDIT_NO_PATH;
	else if (backup->cover == PLAN_COVER_NONE)
		reason = AUDIT_NO_BACKUP;
	else if (backup->given)
		reason = AUDIT_CROSSED;
	expose(a, &a->audit->nodes[hop->neighbour->index].exposure, reason,
	       hop);
	return 0;
}

static void expose_link(const struct auditor *a, const struct plan_port *hop,
			const struct plan_backup *backup)
{
	static const enum audit_reason reasons[] = {
		[PLAN_COVER_NONE] = AUDIT_NO_BACKUP,
		[PLAN_COVER_NO_PATH] = AUDIT_NO_PATH,
		[PLAN_COVER_TOO_LONG] = AUDIT_TOO_LONG,
	};
	struct audit_link *link = &a->audit->links[hop->link->index];

	a->audit->unprotected++;
	expose(a, &link->exposure, reasons[backup->cover], hop);
	if (a->route->policy.protection == PLAN_LOSSLESS &&
	    !link->lossless_bare++)
		link->lossless_example = place_of(a, hop);
}

static void count_backup(const struct auditor *a,
			 const struct plan_primary *primary, uint32_t hop,
			 const uint64_t *costs)
{
	const struct plan_backup *backup = &primary->backups[hop];
	const struct plan_port *port = primary->path.hops[hop];
	const struct plan_path *detour = &backup->detour;
	uint64_t whole = costs[primary->path.len], cost;
	struct audit *audit = a->audit;
	double stretch;

	audit->node_protected += backup->cover == PLAN_COVER_NODE;
	audit->link_protected += backup->cover == PLAN_COVER_LINK;
	audit->nodes[detour->hops[0]->node->index].faults++;

	cost = whole - (costs[backup->merge] - costs[backup->reroute]);
	for (uint32_t i = 0; i < detour->len; i++) {
		cost += detour->hops[i]->link->cost;
		if (i && !backup->shared)
			audit->nodes[detour->hops[i]->node->index].entries++;
	}
	stretch = (double)cost / (double)whole;
	audit->mean_stretch += stretch;
	if (stretch > audit->max_stretch) {
		audit->max_stretch = stretch;
		audit->stretch_place = place_of(a, port);
	}
	if (hop - backup->reroute > audit->longest_bounce) {
		audit->longest_bounce = hop - backup->reroute;
		audit->bounce_place = place_of(a, port);
	}
}

static int audit_primary(const struct auditor *a,
			 const struct plan_primary *primary, double rate)
{
	bool lossless = a->route->policy.protection == PLAN_LOSSLESS;
	const struct plan_path *path = &primary->path;
	const struct plan_node *to = a->route->demand->to;
	uint64_t costs[SPIDER_MAX_HOPS + 1];
	struct audit *audit = a->audit;

	costs[0] = 0;
	for (uint32_t i = 0; i < path->len; i++)
		costs[i + 1] = costs[i] + path->hops[i]->link->cost;
	audit->hops += path->len;
	audit->nodes[to->index].entries++;

	for (uint32_t i = 0; i < path->len; i++) {
		const struct plan_backup *backup = &primary->backups[i];
		const struct plan_port *hop = path->hops[i];
		struct audit_port *port = &audit->ports[hop->index];

		audit->nodes[hop->node->index].entries++;
		if (backup->cover != PLAN_COVER_NODE && hop->neighbour != to &&
		    expose_node(a, hop, backup))
			return -1;
		if (backup->cover < PLAN_COVER_LINK) {
			expose_link(a, hop, backup);
			continue;
		}
		count_backup(a, primary, i, costs);
		if (lossless) {
			port->replay.used = true;
			port->replay.unrated |= !a->route->demand->rate;
			port->replay.rate += rate;
		}
	}
	return rate > 0 ? load_add(a->load, primary, rate) : 0;
}

static void warn_of_hurry(struct audit *audit, unsigned int line,
			  const char *which, const struct hurry *hurry)
{
	warning_add(&audit->warnings, WARNING_REORDER_TIME, line,
		    "\"reorder\" is %s%s for %s from %s to %s, but detection and the way round take %s: frames can come out of order",
		    hurry->wait == PLAN_MAX_REORDER ? "at its limit of " : "",
		    plan_format_quantity(PLAN_DURATION, hurry->wait).text,
		    which, hurry->place.from->name, hurry->place.to->name,
		    plan_format_quantity(PLAN_DURATION, hurry->lateness).text);
}

static void audit_egress(struct auditor *a)
{
	const struct plan_demand *demand = a->route->demand;
	struct hurry hurry = { .place = place_of(a, NULL) };
	struct audit_buffer *reorder;

	hurry.lateness = timers_lateness(a->planner, a->route);
	if (!hurry.lateness)
		return;
	hurry.wait = timers_reorder(a->planner, a->route, hurry.lateness);
	reorder = &a->audit->nodes[demand->to->index].reorder;
	reorder->used = true;
	reorder->rate += (double)demand->rate;
	reorder->buffer.time = max_u64(reorder->buffer.time,
				       min_u64(hurry.wait, hurry.lateness));
	if (hurry.wait >= hurry.lateness)
		return;
	if (a->route->listed)
		warn_of_hurry(a->audit, demand->line, "the demand", &hurry);
	else if (hurry.lateness > a->worst.lateness)
		a->worst = hurry;
}

static int audit_route(const struct plan_route *route, void *arg,
		       struct plan_error *err)
{
	const struct plan_demand *demand = route->demand;
	struct auditor *a = arg;
	uint32_t weights = 0;

	if (demand->from->excluded || demand->to->excluded)
		return 0;
	a->route = route;
	a->audit->demands++;
	if (!route->n_primaries) {
		if (!a->audit->unreachable++)
			a->audit->first_unreachable = place_of(a, NULL);
		return 0;
	}
	a->audit->nodes[demand->from->index].demands++;
	a->audit->nodes[demand->to->index].demands++;
	usage_add(a->usage, route);
	if (route->policy.protection == PLAN_LOSSLESS)
		audit_egress(a);

	for (size_t i = 0; i < route->n_primaries; i++)
		weights += route->primaries[i].weight;
	for (size_t i = 0; i < route->n_primaries; i++) {
		const struct plan_primary *primary = &route->primaries[i];
		double rate = (double)demand->rate * primary->weight / weights;

		if (audit_primary(a, primary, rate))
			return plan_no_memory(err);
	}
	return 0;
}

static void audit_port(const struct planner *planner,
		       const struct plan_port *port, struct audit_port *out)
{
	const uint32_t *timers = planner_timers(planner, port)->value;
	uint64_t round_trip = 2ULL * port->link->delay;

	out->detection = planner_detection(planner, port);
	out->slow = round_trip > out->detection - timers[PLAN_HEARTBEAT];
	out->replay.buffer = (struct lossless_buffer){
		.bytes = plan_replay_buffer(planner->plan, port->link),
		.time = timers_link_detection(planner, port) + round_trip +
			LOSSLESS_QUEUE,
		.kind = LOSSLESS_REPLAY,
	};
}

static void size_egress(const struct plan *plan, const struct plan_node *node,
			struct lossless_buffer *buffer)
{
	buffer->kind = LOSSLESS_REORDER;
	for (size_t i = 0; i < node->n_ports; i++)
		buffer->bytes =
			max_u64(buffer->bytes,
				plan_hold_for(plan, node->ports[i]->link));
}

static int finish_warnings(struct auditor *a, const struct plan *plan,
			   struct plan_error *err)
{
	struct warnings *warnings = &a->audit->warnings;

	if (a->worst.lateness)
		warn_of_hurry(a->audit, 0, "lossless demands such as that",
			      &a->worst);
	usage_finish(a->usage);
	warn_of_parents(plan, warnings);
	warn_of_matches(plan, warnings);
	warn_of_geneve(plan, warnings);
	return warnings->no_memory ? plan_no_memory(err) : 0;
}

static int run(struct auditor *a, const struct plan *plan,
	       struct plan_error *err)
{
	struct audit *audit = a->audit;

	audit->nodes = calloc(plan->n_nodes, sizeof(*audit->nodes));
	audit->links = calloc(plan->n_links + 1, sizeof(*audit->links));
	audit->ports = calloc(2 * plan->n_links + 1, sizeof(*audit->ports));
	a->load = load_new(plan);
	a->usage = usage_new(plan, &audit->warnings);
	if (!audit->nodes || !audit->links || !audit->ports || !a->load ||
	    !a->usage)
		return plan_no_memory(err);
	a->planner = planner_new(plan, err);
	if (!a->planner)
		return -1;
	a->planner->unlabelled = true;
	if (planner_each(a->planner, PLANNER_BY_EGRESS, audit_route, a, err))
		return -1;

	for (size_t i = 0; i < plan->n_nodes; i++) {
		if (plan_check_entries(plan, plan->nodes[i],
				       audit->nodes[i].entries, err))
			return -1;
		size_egress(plan, plan->nodes[i],
			    &audit->nodes[i].reorder.buffer);
	}
	for (size_t i = 0; i < 2 * plan->n_links; i++) {
		const struct plan_port *port = &plan->links[i / 2]->end[i % 2];

		audit_port(a->planner, port, &audit->ports[port->index]);
	}
	if (audit->hops > audit->unprotected)
		audit->mean_stretch /=
			(double)(audit->hops - audit->unprotected);
	load_find_worst(a->load, &audit->normal_load, &audit->failure_load);
	return finish_warnings(a, plan, err);
}

struct audit *audit_plan(const struct plan *plan, struct plan_error *err)
{
	struct auditor a = { .audit = calloc(1, sizeof(struct audit)) };

	if (a.audit ? run(&a, plan, err) : plan_no_memory(err)) {
		audit_free(a.audit);
		a.audit = NULL;
	}
	planner_free(a.planner);
	load_free(a.load);
	free(a.usage);
	return a.audit;
}

void audit_free(struct audit *audit)
{
	if (!audit)
		return;
	free(audit->nodes);
	free(audit->links);
	free(audit->ports);
	warnings_free(&audit->warnings);
	free(audit);
}

uint32_t audit_full_frame(const struct plan *plan)
{
	return (plan->mtu ?: PLAN_DEFAULT_MTU) + ETHER_HDR_LEN;
}
