// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "fleet/hold.h"
#include "netlink/status.h"

static const struct hold *find_hold(const struct holds *holds, const char *name)
{
	for (size_t i = 0; i < holds->count; i++)
		if (!strcmp(holds->ports[i].name, name))
			return &holds->ports[i];
	return NULL;
}

static bool agree_on(uint32_t health, const struct hold *a,
		     const struct hold *b)
{
	return (a->health == health) == (b->health == health);
}

static struct hold next_hold(const struct hold *old,
			     const struct snl_port *port)
{
	struct hold hold = {
		.health = port->health,
		.status = port->status,
		.failures = port->failures,
		.up_changed = port->changed,
		.down_changed = port->changed,
	};

	memcpy(hold.name, port->name, sizeof(hold.name));
	/* The count gives away a change that came and went unseen. */
	if (!old || old->failures != hold.failures)
		return hold;
	if (agree_on(SPIDER_HEALTH_UP, old, &hold))
		hold.up_changed = old->up_changed;
	if (agree_on(SPIDER_HEALTH_DOWN, old, &hold))
		hold.down_changed = old->down_changed;
	return hold;
}

void holds_update(struct holds *holds, const struct snl_state *state)
{
	struct hold *ports =
		cli_need(calloc(state->n_ports + 1, sizeof(*ports)));
	size_t count = 0;

	for (size_t i = 0; i < state->n_ports; i++) {
		const struct snl_port *port = &state->ports[i];

		if (port->role == SPIDER_ROLE_TRANSPORT)
			ports[count++] = next_hold(find_hold(holds, port->name),
						   port);
	}
	free(holds->ports);
	holds->ports = ports;
	holds->count = count;
}

static bool has_come(uint64_t when, uint64_t now, uint64_t *wake)
{
	if (now < when)
		*wake = min_u64(*wake, when);
	return now >= when;
}

enum verdict hold_verdict(const struct hold *port, uint64_t time, uint64_t now,
			  uint64_t *wake)
{
	if (!has_come(port->up_changed + time, now, wake))
		return VERDICT_PENDING;
	if (port->health == SPIDER_HEALTH_UP)
		return VERDICT_GOOD;
	if (port->health == SPIDER_HEALTH_DOWN &&
	    has_come(port->down_changed + time, now, wake))
		return VERDICT_DEAD;
	return VERDICT_BAD;
}

void holds_report(const struct holds *holds, struct json_object *report,
		  uint64_t now, uint64_t *wake)
{
	struct json_object *ports = js_object(report, "ports");

	for (size_t i = 0; i < holds->count; i++) {
		const struct hold *hold = &holds->ports[i];
		struct json_object *port = js_object(ports, hold->name);
		enum verdict verdict;

		verdict = hold_verdict(hold, holds->time, now, wake);
		js_string(port, "state", snl_health_name(hold->health));
		js_string(port, "status", snl_status_name(hold->status));
		js_string(port, "verdict", verdict_names[verdict]);
	}
}
