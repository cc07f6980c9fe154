// SPDX-License-Identifier: GPL-2.0
#include <inttypes.h>
#include <stdlib.h>

#include "cli/cli.h"
#include "cmd/trouble.h"
#include "util/text.h"

/* Loss is news for this long: enough to catch a ping that fails each second. */
#define RECENT_MS 5000

/* With every link up, a rescue that is older than this is over. */
#define ONGOING_MS 1000

/* A sentence names this many nodes or links, and counts the rest. */
#define MAX_NAMED 3

/* The drops that lose hosts' traffic, and what to do about each. The others are
 * of frames that nobody could have delivered, such as a stranger's hellos, or
 * come with a state that is reported for as long as it lasts.
 */
static const char *const drop_advice[SPIDER_A_DROP_MAX + 1] = {
	[SPIDER_A_DROP_UNKNOWN_PATH] =
		"Apply the same file on every node, or finish the change.",
	[SPIDER_A_DROP_TTL] = "Apply the same file on every node.",
	[SPIDER_A_DROP_NO_BACKUP] =
		"\"spiderctl check\" names the links that a plan leaves unprotected.",
	[SPIDER_A_DROP_SECOND_FAILURE] =
		"\"spiderctl show fabric\" lists the links that are out.",
	[SPIDER_A_DROP_TOO_BIG] =
		"Give the hosts, the edge ports and the plan the same MTU.",
	[SPIDER_A_DROP_TX_FAILED] =
		"\"tc -s qdisc\" and \"ip -s link\" show which port it is.",
	[SPIDER_A_DROP_NO_MEMORY] = "",
	[SPIDER_A_DROP_RECURSION] =
		"Keep the tunnel's route off the fabric, as with a VRF or its \"dev\" option.",
	[SPIDER_A_DROP_TOO_LATE] =
		"\"spiderctl check --rate\" says what the plan's timers allow.",
};

static struct trouble *add(struct troubles *found, const char *reason,
			   const struct snl_port *port, struct words what)
{
	struct trouble *list;

	list = reallocarray(found->list, found->count + 1, sizeof(*list));
	found->list = cli_need(list);
	list[found->count] = (struct trouble){
		.reason = reason,
		.port = port,
		.what = what,
	};
	return &list[found->count++];
}

static bool is_recent(const struct snl_ages *ages, unsigned int type)
{
	return snl_has(ages, type) && ages->ms[type] < RECENT_MS;
}

static void check_status(struct troubles *found, const struct snl_state *state,
			 const struct snl_port *port)
{
	const char *status = snl_status_name(port->status);
	struct trouble *new;

	if (port->status == SPIDER_STATUS_OK)
		return;
	new = add(found, status, port,
		  say("%s is %s (%s for %s): %s.", port->name,
		      snl_health_name(port->health), status,
		      say_duration(ns_since(port->changed)).text,
		      say_cause(state, port).text));
	new->advice = say_advice(state, port);
}

/* An edge stays in use however small it is, and so has no status for that. */
static void check_mtu(struct troubles *found, const struct snl_state *state,
		      const struct snl_port *port)
{
	struct trouble *new;

	if (port->status == SPIDER_STATUS_TOO_SMALL ||
	    !snl_port_is_small(state, port))
		return;
	new = add(found, snl_status_name(SPIDER_STATUS_TOO_SMALL), port,
		  say("%s is too small: %s.", port->name,
		      say_smallness(state, port).text));
	new->advice = say_mtu_advice(state, port);
}

/* Such a link stays up only while traffic or retries hide it. */
static void check_rtt(struct troubles *found, const struct snl_port *port)
{
	struct trouble *new;

	if (port->status != SPIDER_STATUS_OK || port->settings.auto_timeout ||
	    port->rtt <= (uint64_t)port->current_timeout * NS_PER_US)
		return;
	new = add(found, snl_status_name(SPIDER_STATUS_SLOW), port,
		  say("%s has a round trip of %s, longer than its timeout.",
		      port->name, say_duration(port->rtt).text));
	new->advice = say("Give the link \"timeout: auto\", or a longer one.");
}

static void check_loss(struct troubles *found, const struct snl_state *state,
		       const struct snl_port *port)
{
	struct trouble *new;

	if (port->status != SPIDER_STATUS_OK ||
	    !snl_has(port, SPIDER_A_PORT_LOSS_AGE) ||
	    port->loss_age >= RECENT_MS)
		return;
	new = add(found, snl_status_name(SPIDER_STATUS_LOSSY), port,
		  say("%s lost frames from %s %s, too few to fail the link.",
		      port->name, say_neighbour(state, port).text,
		      say_ago(port->loss_age).text));
	new->advice =
		say("Look for errors or congestion on the link, or drain it.");
}

static void check_plan(struct troubles *found, const struct snl_state *state,
		       const struct snl_port *port)
{
	struct trouble *new;

	if (!snl_plan_mismatch(state, port))
		return;
	new = add(found, "plan-mismatch", port,
		  say("%s has a plan mismatch: %s runs %s, not %s.", port->name,
		      say_node(state, port->peer_node).text,
		      say_plan_id(port->peer_plan).text,
		      say_plan_id(state->dev.active.id).text));
	new->advice = say("Apply the same file on both, or finish the change.");
}

void find_port_troubles(struct troubles *found, const struct snl_state *state,
			const struct snl_port *port)
{
	check_status(found, state, port);
	check_mtu(found, state, port);
	check_rtt(found, port);
	check_loss(found, state, port);
	check_plan(found, state, port);
}

static void check_device(struct troubles *found, const struct snl_state *state)
{
	if (!state->up)
		add(found, snl_status_name(SPIDER_STATUS_STOPPED), NULL,
		    say("The device is down: \"ip link set %s up\".",
			state->dev.name));
	if (!state->dev.active.present)
		add(found, "no-plan", NULL,
		    say("No plan is active: %s loads one.",
			"\"spiderctl apply FILE\""));
}

/* Any other ill of a path is that of a port here, which has been reported. */
static void check_paths(struct troubles *found, const struct snl_state *state)
{
	for (size_t i = 0; i < state->n_paths; i++) {
		const struct snl_path *path = &state->paths[i];

		if (path->state == SPIDER_REMOTE_NORMAL ||
		    (path->failed_hop == path->hop && found->count))
			continue;
		add(found, snl_cover_name(SNL_COVER_ON_BACKUP), NULL,
		    say("A remote link is out: see %s.",
			"\"spiderctl show demands\""));
		return;
	}
}

struct list {
	struct words words;
	size_t count;
};

static void list_add(struct list *list, struct words item)
{
	if (++list->count <= MAX_NAMED)
		list->words = say("%s%s%s", list->words.text,
				  list->count > 1 ? ", " : "", item.text);
}

/* Such as "a, b, c and 2 more are". */
static struct words say_list_is(const struct list *list)
{
	if (list->count > MAX_NAMED)
		return say("%s and %zu more are", list->words.text,
			   list->count - MAX_NAMED);
	return say("%s %s", list->words.text, list->count > 1 ? "are" : "is");
}

enum blame {
	BLAME_NOT_UP,
	BLAME_BROKEN, /* not those that are only degraded */
	BLAME_CUT,    /* those to nodes that are out of reach */
};

static bool is_to_blame(const struct snl_fabric *fabric,
			const struct snl_span *span, enum blame blame)
{
	if (span->state == SNL_SPAN_UP || span->state == SNL_SPAN_UNKNOWN)
		return false;
	if (blame == BLAME_CUT)
		return snl_fabric_reach(fabric, span->end[0].node) ==
			       SNL_REACH_NO ||
		       snl_fabric_reach(fabric, span->end[1].node) ==
			       SNL_REACH_NO;
	return blame == BLAME_NOT_UP || span->state != SNL_SPAN_DEGRADED;
}

/* The text is empty if there are none. */
static struct words say_links_out(const struct snl_state *state,
				  enum blame blame)
{
	const struct snl_fabric *fabric = &state->fabric;
	struct list out = {};

	for (size_t i = 0; i < fabric->n_spans; i++) {
		const struct snl_span *span = &fabric->spans[i];
		uint32_t a = span->end[0].node, b = span->end[1].node;

		if (!is_to_blame(fabric, span, blame))
			continue;
		list_add(&out, say("%s-%s", say_node(state, a).text,
				   say_node(state, b).text));
	}
	if (!out.count)
		return out.words;
	return say("link%s %s out%s", plural(out.count), say_list_is(&out).text,
		   out.count > MAX_NAMED ? "; see \"spiderctl show fabric\"" :
					   "");
}

static void add_of_fabric(struct troubles *found, const char *reason,
			  struct words what, struct words why)
{
	add(found, reason, NULL,
	    say("%s%s%s.", what.text, why.text[0] ? ": " : "", why.text));
}

/* The ingress is told too, though its frames are dropped only where they meet
 * the failure.
 */
static void check_reach(struct troubles *found, const struct snl_state *state)
{
	const struct snl_fabric *fabric = &state->fabric;
	const unsigned int stat = SPIDER_A_STAT_UNREACHABLE;
	const struct snl_dev *dev = &state->dev;
	struct list lost = {};
	struct words what;
	bool sends = false;

	for (size_t i = 0; i < fabric->n_members; i++) {
		if (fabric->members[i].reach == SNL_REACH_NO)
			list_add(&lost, say_node(state, fabric->members[i].id));
	}
	for (size_t i = 0; lost.count && i < state->n_paths; i++) {
		const struct snl_path *path = &state->paths[i];

		sends |= path->ingress == dev->active.node &&
			 snl_fabric_reach(fabric, path->egress) == SNL_REACH_NO;
	}

	if (lost.count && is_recent(&dev->stat_ages, stat))
		what = say("Traffic was dropped %s (%s, %" PRIu64
			   " in all), as %s out of reach",
			   say_ago(dev->stat_ages.ms[stat]).text,
			   snl_stats[stat].name, dev->stats[stat],
			   say_list_is(&lost).text);
	else if (sends)
		what = say("The fabric is split, and %s out of reach",
			   say_list_is(&lost).text);
	else
		return;
	add_of_fabric(found, snl_stats[stat].name, what,
		      say_links_out(state, BLAME_CUT));
}

/* Only the counter shows frames that another node has rescued. */
static void check_rescue(struct troubles *found, const struct snl_state *state)
{
	const struct snl_ages *ages = &state->dev.stat_ages;
	const unsigned int stat = SPIDER_A_STAT_RESCUED;
	struct words why = say_links_out(state, BLAME_NOT_UP);
	struct words what;
	size_t count = 0;

	for (size_t i = 0; i < state->n_paths; i++)
		count += snl_path_cover(state, &state->paths[i]) ==
			 SNL_COVER_RESCUED;

	if (count)
		what = say("Traffic of %zu path%s is on a rescue path", count,
			   plural(count));
	else if (is_recent(ages, stat) &&
		 (why.text[0] || ages->ms[stat] < ONGOING_MS))
		what = say("Traffic came by on a rescue path %s (%s, %" PRIu64
			   " in all)",
			   say_ago(ages->ms[stat]).text, snl_stats[stat].name,
			   state->dev.stats[stat]);
	else
		return;
	if (!why.text[0])
		why = say("a link has just come back, or %s",
			  "the nodes' plans differ");
	add_of_fabric(found, snl_stats[stat].name, what, why);
}

/* One whose own port is down has been reported with that. */
static bool has_dead_backup(const struct snl_state *state,
			    const struct snl_path *path)
{
	for (uint32_t i = 0; i < path->n_faults; i++) {
		if (path->faults[i].dead &&
		    snl_port_health(state, path->faults[i].port) !=
			    SPIDER_HEALTH_DOWN)
			return true;
	}
	return false;
}

static void check_backups(struct troubles *found, const struct snl_state *state)
{
	struct words what;
	size_t count = 0;

	for (size_t i = 0; i < state->n_paths; i++)
		count += has_dead_backup(state, &state->paths[i]);
	if (!count)
		return;
	what = say("A backup of %zu path%s is dead further along", count,
		   plural(count));
	add_of_fabric(found, "dead-backup", what,
		      say_links_out(state, BLAME_BROKEN));
}

/* Whether the drops of @cause are over, or were never a loss to worry about. */
static bool is_excused(const struct snl_state *state, unsigned int cause)
{
	bool failed = false, out = false;

	for (size_t i = 0; i < state->n_ports; i++) {
		failed |= state->ports[i].failures;
		out |= state->ports[i].health != SPIDER_HEALTH_UP;
	}

	switch (cause) {
	case SPIDER_A_DROP_NO_BACKUP:
	case SPIDER_A_DROP_SECOND_FAILURE:
		/* Hosts talk before the links have first come up. */
		return !failed && !out;
	case SPIDER_A_DROP_RECURSION:
		return !out;
	default:
		return false;
	}
}

static void check_drops(struct troubles *found, const struct snl_state *state)
{
	const struct snl_dev *dev = &state->dev;
	struct trouble *new;

	for (unsigned int i = 0; i < ARRAY_SIZE(drop_advice); i++) {
		if (!drop_advice[i] || !is_recent(&dev->drop_ages, i) ||
		    is_excused(state, i))
			continue;
		new = add(found, snl_drops[i].name, NULL,
			  say("A frame was dropped %s (%s, %" PRIu64
			      " in all). %s.",
			      say_ago(dev->drop_ages.ms[i]).text,
			      snl_drops[i].name, dev->drops[i],
			      snl_drops[i].meaning));
		new->advice = say("%s", drop_advice[i]);
	}
}

/* Anybody may send to a UDP port, so that alone needs no attention. But while a
 * link hears nothing, the stranger may be its neighbour.
 */
static void check_stranger(struct troubles *found,
			   const struct snl_state *state)
{
	const unsigned int drop = SPIDER_A_DROP_STRANGER;
	struct trouble *new;

	if (!is_recent(&state->dev.drop_ages, drop))
		return;
	for (size_t i = 0; i < state->n_ports; i++) {
		const struct snl_port *port = &state->ports[i];

		if (!snl_port_is_routed(port) ||
		    port->remote_ip.size != state->dev.stranger.size ||
		    (port->status != SPIDER_STATUS_NEVER_SEEN &&
		     port->status != SPIDER_STATUS_FAILED))
			continue;
		new = add(found, snl_drops[drop].name, NULL,
			  say("%s.", say_stranger(state).text));
		new->advice =
			say("If that is %s, look for NAT or another plan.",
			    say_node(state, port->peer_node).text);
		return;
	}
}

static void check_lossless(struct troubles *found, const struct snl_dev *dev)
{
	static const struct {
		unsigned int stat;
		const char *what, *advice;
	} bounds[] = {
		{ SPIDER_A_STAT_REPLAY_OVERFLOWS,
		  "A replay buffer was too small for lossless traffic",
		  "\"spiderctl check --rate\" gives the size that it needs." },
		{ SPIDER_A_STAT_GAPS,
		  "A lossless demand gave up waiting for a frame",
		  "Look for loss on its path, or raise \"reorder\"." },
	};
	struct trouble *new;

	for (size_t i = 0; i < ARRAY_SIZE(bounds); i++) {
		unsigned int stat = bounds[i].stat;

		if (!is_recent(&dev->stat_ages, stat))
			continue;
		new = add(found, snl_stats[stat].name, NULL,
			  say("%s %s (%s, %" PRIu64 " in all).", bounds[i].what,
			      say_ago(dev->stat_ages.ms[stat]).text,
			      snl_stats[stat].name, dev->stats[stat]));
		new->advice = say("%s", bounds[i].advice);
	}
}

void find_troubles(struct troubles *found, const struct snl_state *state)
{
	check_device(found, state);
	for (size_t i = 0; i < state->n_ports; i++) {
		const struct snl_port *port = &state->ports[i];

		if (state->up || port->status != SPIDER_STATUS_STOPPED)
			find_port_troubles(found, state, port);
	}
	check_paths(found, state);
	if (state->up) {
		check_reach(found, state);
		check_rescue(found, state);
		check_backups(found, state);
	}
	check_drops(found, state);
	check_stranger(found, state);
	check_lossless(found, &state->dev);
}

void print_trouble(const struct trouble *trouble)
{
	cli_line("%s", trouble->what.text);
	if (trouble->advice.text[0])
		cli_line("  %s", trouble->advice.text);
}
