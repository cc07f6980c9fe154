// SPDX-License-Identifier: GPL-2.0
#include <inttypes.h>
#include <stdlib.h>

#include "cli/cli.h"
#include "cmd/trouble.h"

/* Loss is news for this long: enough to catch a ping that fails each second. */
#define RECENT_MS 5000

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
		"\"spiderctl show ports\" counts each port's failures.",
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
	check_drops(found, state);
	check_lossless(found, &state->dev);
}

void print_trouble(const struct trouble *trouble)
{
	cli_line("%s", trouble->what.text);
	if (trouble->advice.text[0])
		cli_line("  %s", trouble->advice.text);
}
