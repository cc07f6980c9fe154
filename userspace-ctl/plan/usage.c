// SPDX-License-Identifier: GPL-2.0
/*
 * Settings lie in scopes, of which the narrowest wins. Each port and route
 * looks up the settings that matter to it, as the compiler does. One that is
 * given and never found is either not needed or always overridden.
 */
#include <stdlib.h>

#include "plan/model.h"
#include "plan/timers.h"
#include "plan/usage.h"

/* These continue enum plan_timer. */
enum {
	PATHS = PLAN_TIMERS,
	SELECT,
	FIELDS,
	IDLE,
	FLOWS,
	PROTECTION,
	REPLAY,
	WEIGHT,
	SETTINGS
};

#define BIT(setting) (1U << (setting))

#define DETECTION (BIT(PLAN_HEARTBEAT) | BIT(PLAN_TIMEOUT) | BIT(PLAN_MISSES))
#define TO_DETOUR (BIT(PLAN_DETOUR_IDLE) | BIT(PLAN_DETOUR_HARD))
#define TO_RETURN (BIT(PLAN_RETURN_IDLE) | BIT(PLAN_RETURN_HARD))
#define LOSS_RULES                                         \
	(BIT(PLAN_LOSS_THRESHOLD) | BIT(PLAN_LOSS_COUNT) | \
	 BIT(PLAN_LOSS_INTERVAL))

#define NO_LINK	   " without a link"
#define NO_BACKUP  " without a backup"
#define NO_BOUNCE  " without a backup that starts with a bounce"
#define NO_LOSS	   " while \"loss\" is off"
#define ONE_PATH   " without \"paths\" that give a demand several primaries"
#define NO_CHOICE  " unless primaries are computed, and have the same cost"
#define NO_TABLE   ONE_PATH ", nor with \"select: hash\""
#define LOOSER	   ": a demand can only tighten the timers of its links"
#define OVERRIDDEN ": it is overridden wherever it would apply"

/* @why is for one that nothing looks up. */
static const struct {
	const char *key, *why;
} settings[SETTINGS] = {
	[PLAN_PRESET] = { "preset", NO_LINK },
	[PLAN_HEARTBEAT] = { "heartbeat", NO_LINK },
	[PLAN_TIMEOUT] = { "timeout", NO_LINK },
	[PLAN_FLOOR] = { "floor", " without \"timeout: auto\"" },
	[PLAN_MISSES] = { "misses", NO_LINK },
	[PLAN_PROBE] = { "probe", NO_BACKUP },
	[PLAN_RESTORE] = { "restore", NO_LINK },
	[PLAN_DETOUR_IDLE] = { "detour-idle", NO_BOUNCE },
	[PLAN_DETOUR_HARD] = { "detour-hard", NO_BOUNCE },
	[PLAN_RETURN_IDLE] = { "return-idle", NO_BACKUP },
	[PLAN_RETURN_HARD] = { "return-hard", NO_BACKUP },
	[PLAN_REORDER] = { "reorder", " without \"protection: lossless\"" },
	[PLAN_LOSS_MODE] = { "loss", NO_LINK },
	[PLAN_LOSS_THRESHOLD] = { "threshold", NO_LOSS },
	[PLAN_LOSS_COUNT] = { "count", NO_LOSS },
	[PLAN_LOSS_INTERVAL] = { "interval", NO_LOSS },
	[PATHS] = { "paths", NO_CHOICE },
	[SELECT] = { "select", ONE_PATH },
	[FIELDS] = { "fields", ONE_PATH },
	[IDLE] = { "idle", NO_TABLE },
	[FLOWS] = { "flows", NO_TABLE },
	[PROTECTION] = { "protection", NO_BACKUP },
	[REPLAY] = { "replay-buffer",
		     " without a lossless demand that has a way round" },
	[WEIGHT] = { "weight", ONE_PATH },
};

/* Sets of settings. */
struct scope {
	uint32_t given;	 /* and expected to do something */
	uint32_t sets;	 /* by a preset too, or to the default */
	uint32_t wanted; /* looked up here */
	uint32_t used;	 /* and not found in a narrower scope first */
};

struct usage {
	const struct plan *plan;
	struct warnings *warnings;
	uint32_t given; /* in any scope below */
	struct scope top;
	struct {
		struct scope link;
		struct scope ends[2]; /* as in link->end */
	} links[];
};

static struct scope timers_scope(const struct plan_timers *timers)
{
	struct scope scope = { .given = timers->given, .sets = timers->given };

	if (plan_timer_given(timers, PLAN_PRESET))
		scope.sets |= DETECTION;
	return scope;
}

static void give(struct scope *scope, int setting, uint32_t value,
		 uint32_t neutral)
{
	if (value)
		scope->sets |= BIT(setting);
	if (value > neutral)
		scope->given |= BIT(setting);
}

static struct scope policy_scope(const struct plan_policy *policy)
{
	struct scope scope = timers_scope(&policy->timers);

	give(&scope, PATHS, policy->balance.paths, 1);
	give(&scope, SELECT, policy->balance.select, 0);
	give(&scope, FIELDS, policy->balance.fields, 0);
	give(&scope, IDLE, policy->balance.idle, 0);
	give(&scope, PROTECTION, policy->protection, PLAN_REROUTE);
	return scope;
}

/* Returns those of @left that @scope does not set. */
static uint32_t look_in(struct scope *scope, uint32_t wanted, uint32_t left)
{
	scope->wanted |= wanted;
	scope->used |= left;
	return left & ~scope->sets;
}

/* Either of @demand and @port may be NULL. */
static void look_up(struct usage *usage, struct scope *demand,
		    const struct plan_port *port, uint32_t wanted)
{
	uint32_t left = demand ? look_in(demand, wanted, wanted) : wanted;

	if (port) {
		typeof(*usage->links) *scopes =
			&usage->links[port->link->index];

		left = look_in(&scopes->ends[port - port->link->end], wanted,
			       left);
		left = look_in(&scopes->link, wanted, left);
	}
	look_in(&usage->top, wanted, left);
}

static void use_port(struct usage *usage, const struct plan_port *port)
{
	uint32_t wanted = DETECTION | BIT(PLAN_PROBE) | BIT(PLAN_RESTORE) |
			  BIT(PLAN_LOSS_MODE);
	struct plan_timers timers;

	timers_of_port(usage->plan, port, &timers);
	if (timers.value[PLAN_TIMEOUT] == PLAN_AUTO)
		wanted |= BIT(PLAN_FLOOR);
	if (timers.value[PLAN_LOSS_MODE] != SPIDER_LOSS_OFF)
		wanted |= LOSS_RULES;
	look_up(usage, NULL, port, wanted);
}

struct usage *usage_new(const struct plan *plan, struct warnings *warnings)
{
	struct usage *usage;

	usage = calloc(1,
		       sizeof(*usage) + plan->n_links * sizeof(*usage->links));
	if (!usage)
		return NULL;
	usage->plan = plan;
	usage->warnings = warnings;
	usage->top = policy_scope(&plan->policy);
	give(&usage->top, FLOWS, plan->flows, 0);
	give(&usage->top, REPLAY, plan->replay_buffer, 0);
	usage->given = usage->top.given;
	for (size_t i = 0; i < plan->n_links; i++) {
		const struct plan_link *link = plan->links[i];

		usage->links[i].link = timers_scope(&link->timers);
		give(&usage->links[i].link, REPLAY, link->replay_buffer, 0);
		usage->given |= usage->links[i].link.given;
		for (int end = 0; end < 2; end++) {
			usage->links[i].ends[end] =
				timers_scope(&link->end[end].timers);
			usage->given |= link->end[end].timers.given;
			use_port(usage, &link->end[end]);
		}
	}
	return usage;
}

/* A demand that asks for what the port has already gets what it asks for. */
static void tighten(struct usage *usage, struct scope *scope,
		    const struct plan_demand *demand,
		    const struct plan_port *port)
{
	uint32_t detection = DETECTION;
	struct plan_timers own, asked;

	timers_of_port(usage->plan, port, &own);
	timers_asked(usage->plan, port, &demand->policy.timers, &asked);
	if (asked.value[PLAN_TIMEOUT] == PLAN_AUTO)
		detection |= BIT(PLAN_FLOOR);
	scope->wanted |= detection | BIT(PLAN_RESTORE);
	if (timers_detection(&asked, port->link) <=
	    timers_detection(&own, port->link))
		look_up(usage, scope, port, detection);
	if (asked.value[PLAN_RESTORE] >= own.value[PLAN_RESTORE])
		scope->used |= BIT(PLAN_RESTORE);
}

/* Returns whether the primary has any backup. */
static bool use_primary(struct usage *usage, struct scope *scope,
			const struct plan_route *route,
			const struct plan_primary *primary)
{
	bool tightens = timers_concern_ports(&route->demand->policy.timers);
	uint32_t given = usage->given | scope->given, wanted = TO_RETURN;
	const struct plan_path *path = &primary->path;
	bool protected = false;

	for (uint32_t i = 0; tightens && i < path->len; i++) {
		tighten(usage, scope, route->demand, path->hops[i]);
		tighten(usage, scope, route->demand, path->hops[i]->peer);
	}
	if (route->policy.protection == PLAN_LOSSLESS)
		wanted |= BIT(REPLAY);
	for (uint32_t i = 0; i < path->len; i++) {
		const struct plan_backup *backup = &primary->backups[i];

		if (!backup->detour.len)
			continue;
		if (!(given & (wanted | TO_DETOUR)))
			return true;
		protected = true;
		look_up(usage, scope, path->hops[i],
			wanted | (backup->reroute < i ? TO_DETOUR : 0));
	}
	return protected;
}

/* Lossless frames are replayed by rescue too. Returns whether any can be. */
static bool use_rescue(struct usage *usage, struct scope *scope,
		       const struct plan_primary *primary)
{
	bool any = false;

	for (uint32_t i = 0; i < primary->path.len; i++) {
		const struct plan_backup *backup = &primary->backups[i];

		if (backup->detour.len || backup->cover == PLAN_COVER_NO_PATH)
			continue;
		look_up(usage, scope, primary->path.hops[i], BIT(REPLAY));
		any = true;
	}
	return any;
}

static uint32_t unused_in(const struct scope *scope)
{
	uint32_t used = scope->used;

	if (used & DETECTION & ~scope->given)
		used |= BIT(PLAN_PRESET);
	return scope->given & ~used;
}

/* @beaten is why a setting does nothing though it is looked up. */
static __printf(5, 6) void warn(const struct usage *usage,
				const struct scope *scope, unsigned int line,
				const char *beaten, const char *fmt, ...)
{
	uint32_t unused = unused_in(scope), wanted = scope->wanted;
	char place[2 * SPIDER_MAX_NAME + 64];
	va_list args;

	if (!unused)
		return;
	va_start(args, fmt);
	vsnprintf(place, sizeof(place), fmt, args);
	va_end(args);
	for (int i = 0; i < SETTINGS; i++) {
		const char *why = wanted & BIT(i) ? beaten : settings[i].why;

		if (!(unused & BIT(i)))
			continue;
		if (i == PLAN_PRESET && wanted & DETECTION)
			why = scope->used & DETECTION ? OVERRIDDEN : beaten;
		warning_add(usage->warnings, WARNING_NO_EFFECT, line,
			    "\"%s\" %s does nothing%s", settings[i].key, place,
			    why);
	}
}

static uint32_t balancing(const struct plan_route *route)
{
	const struct plan_demand *demand = route->demand;
	uint32_t wanted = BIT(SELECT) | BIT(FIELDS) | BIT(WEIGHT);
	uint32_t asked = demand->policy.balance.paths;

	if (route->n_primaries < 2)
		return 0;
	/* Given primaries may be the computed ones, written out. */
	if (!demand->n_primaries || !asked || asked == demand->n_primaries)
		wanted |= BIT(PATHS);
	if (route->policy.balance.select != PLAN_HASH)
		wanted |= BIT(IDLE) | BIT(FLOWS);
	return wanted;
}

/* A large buffer also lets an egress hold more. */
static void use_egress(struct usage *usage, const struct plan_node *node)
{
	for (size_t i = 0; usage->given & BIT(REPLAY) && i < node->n_ports; i++)
		if (plan_hold_for(usage->plan, node->ports[i]->link) >
		    PLAN_MIN_HOLD)
			look_up(usage, NULL, node->ports[i], BIT(REPLAY));
}

void usage_add(struct usage *usage, const struct plan_route *route)
{
	const struct plan_demand *demand = route->demand;
	struct scope scope = policy_scope(&demand->policy);
	uint32_t wanted = balancing(route);

	if (demand->n_primaries == 1)
		give(&scope, WEIGHT, demand->primaries->weight, 1);
	for (size_t i = 0; i < route->n_primaries; i++)
		if (use_primary(usage, &scope, route, &route->primaries[i]))
			wanted |= BIT(PROTECTION) | BIT(PLAN_PROBE);
	if (route->policy.protection == PLAN_LOSSLESS) {
		wanted |= BIT(PLAN_REORDER);
		for (size_t i = 0; i < route->n_primaries; i++)
			if (use_rescue(usage, &scope, &route->primaries[i]))
				wanted |= BIT(PROTECTION);
		if (wanted & BIT(PROTECTION))
			use_egress(usage, demand->to);
	}
	look_up(usage, &scope, NULL, wanted);
	warn(usage, &scope, demand->line, LOOSER, "of the demand from %s to %s",
	     demand->from->name, demand->to->name);
}

void usage_finish(struct usage *usage)
{
	warn(usage, &usage->top, 0, OVERRIDDEN, "at the top level");
	for (size_t i = 0; i < usage->plan->n_links; i++) {
		const struct plan_link *link = usage->plan->links[i];
		const struct plan_port *ends = link->end;

		/* Its settings wait for the day that it is used again. */
		if (!plan_port_usable(&ends[0]) || !plan_port_usable(&ends[1]))
			continue;
		warn(usage, &usage->links[i].link, link->line, OVERRIDDEN,
		     "of the link at %s:%s", ends->node->name, ends->name);
		for (int end = 0; end < 2; end++)
			warn(usage, &usage->links[i].ends[end], link->line,
			     OVERRIDDEN, "of the end %s:%s",
			     ends[end].node->name, ends[end].name);
	}
}
