// SPDX-License-Identifier: GPL-2.0
/* A line for each move: what happened, and the state that it led to. */
#include <stdio.h>

#include "model.h"

#include "core/trace.h"

#define NAME(value, name) { (value), (name) },

struct name {
	int value;
	const char *text;
};

/* Each in the order of its values. */
static const struct name local_states[] = { SPIDER_LOCAL_STATES(NAME) };
static const struct name remote_states[] = { SPIDER_REMOTE_STATES(NAME) };
static const struct name statuses[] = { SPIDER_STATUSES(NAME) };

static const char *const demands[] = { "a>d", "d>a", "c>d", "d>c" };

static const char *const kinds[] = {
	"tick", "arrive", "timer",    "send", "repair",	 "FAIL",
	"LOSE", "DELAY",  "OVERTAKE", "LATE", "RESTART",
};

static const char *const faults[] = {
	"", " outward", " inward", " both ways", " without carrier",
};

static void print_frame(const struct frame *frame)
{
	static const char *const tags[] = {
		"normal",      "bounce",  "detour",	 "probe",
		"probe-reply", "retreat", "last-resort", "error",
	};
	static const char *const flags[] = {
		"reply", "deaf", "silence", "test", "test-reply", "lossy",
	};
	const struct spider_hello_body *hello = frame_hello(frame);
	const struct spider_hdr *hdr = frame_hdr(frame);

	printf(" %s %s", five_port_names[frame->port],
	       hello ? "hello" : tags[spider_hdr_tag(hdr)]);
	if (hdr->flags & SPIDER_F_REQUEST)
		printf("+request");
	if (hdr->flags & SPIDER_F_DEGRADED)
		printf("+degraded");
	for (size_t i = 0; hello && i < ARRAY_SIZE(flags); i++)
		if (ntohs(hello->flags) & BIT(i))
			printf("+%s", flags[i]);
}

/* Before it is made. Mishaps are in capitals. */
void print_move(struct move move)
{
	printf("  %s", kinds[move.kind]);

	switch (move.kind) {
	case ARRIVE:
	case LOSE:
	case DELAY:
	case OVERTAKE:
		print_frame(&world.frames[move.index]);
		break;
	case FIRE:
	case BE_LATE:
	case RESTART:
		printf(" %s", move.index < MAX_ENDS ?
				      five_port_names[end_port(move.index)] :
				      demands[move.index - MAX_ENDS]);
		break;
	case SEND:
		printf(" %s", demands[move.index]);
		break;
	case REPAIR:
	case FAIL:
		printf(" %s%s", five_port_names[end_port(2 * move.index)],
		       faults[move.arg]);
		break;
	}

	if (move.kind == DELAY)
		printf(" by %d", move.arg);
	else if (move.kind < FAIL && move.arg)
		printf(" WITH HEALTH %d%d%d", move.arg % 3, move.arg / 3 % 3,
		       move.arg / 9);
}

void print_world(void)
{
	for (int end = 0; end < n_ends(); end++) {
		const struct spider_port *port =
			&five.ports[end_port(end)].port;

		printf(" | %s %s %s", port->name,
		       statuses[port->link.status].text,
		       local_states[port->link.session.local.state].text);
	}
	for (int i = 0; i < FIVE_REROUTES; i++)
		if (world.scenario->demands & BIT(i))
			printf(" | %s %s", demands[i],
			       remote_states[five.reroutes[i]->fsm.state].text);
	printf("\n");
}
