// SPDX-License-Identifier: GPL-2.0
/*
 * The hosts, links and clock around the module.
 *
 * Whatever is due in a tick happens in it, in any order, and then the tick
 * passes. All that is not as it should be is a mishap.
 */
#include "model.h"

/* The longest way without a loop: a b e b c b e b c d. Each of the two degraded
 * hops sends the frame onto a detour from which it has to retreat.
 */
#define MAX_CROSSINGS 9

struct world world;

/* Of the move in hand. */
static const char *violation;
static int delivered;

static const int egresses[FIVE_DEMANDS] = { D, A, D, C };

/* The last byte of the source is the demand. */
static const u8 host_frame[ETH_HLEN] = { 2, 0, 0, 0, 0, 9, 2,
					 1, 0, 0, 0, 0, 8, 0 };

#define HOST_DEMAND (2 * ETH_ALEN - 1)

static int end_of(int port)
{
	for (int end = 0; end < n_ends(); end++)
		if (end_port(end) == port)
			return end;
	return -1;
}

static bool is_data(const struct frame *frame)
{
	enum spider_tag tag = spider_hdr_tag(frame_hdr(frame));

	return tag != SPIDER_TAG_HELLO && tag != SPIDER_TAG_PROBE &&
	       tag != SPIDER_TAG_PROBE_REPLY;
}

static int count_data(void)
{
	int count = 0;

	for (int i = 0; i < world.n_frames; i++)
		count += is_data(&world.frames[i]);
	return count;
}

static void enqueue(int port, int wait, const struct sk_buff *skb)
{
	struct frame *frame = &world.frames[world.n_frames++];

	for (; frame > world.frames && frame[-1].port > port; frame--)
		*frame = frame[-1];

	assert(skb->len <= sizeof(frame->bytes));
	*frame = (struct frame){ .port = port, .wait = wait, .len = skb->len };
	skb_copy_bits(skb, 0, frame->bytes, skb->len);
}

void five_transmitted(int port, struct sk_buff *skb)
{
	int ttl = be32_get_bits(spider_hdr(skb)->tag, SPIDER_TAG_LSE_TTL);
	int end = end_of(port), fault = GOOD;

	if (end >= 0)
		fault = world.now.faults[end / 2];

	if (SPIDER_MAX_HOPS - ttl >= MAX_CROSSINGS)
		violation = "a frame loops";
	else if (world.n_frames == MAX_FRAMES)
		violation = "frames pile up";
	else if (fault != NO_CARRIER && !(fault & CUT_OUT << (end & 1)))
		enqueue(port, end >= 0 ? world.scenario->latency : 0, skb);
	consume_skb(skb);
}

void five_delivered(struct five_node *node, struct sk_buff *skb)
{
	if (skb->len != sizeof(host_frame) ||
	    memcmp(skb->data, host_frame, HOST_DEMAND) != 0)
		violation = "a control frame is delivered";
	else if (node != &five.nodes[egresses[skb->data[HOST_DEMAND]]])
		violation = "a frame is delivered at the wrong node";
	delivered++;
	consume_skb(skb);
}

/* The ends' timers come first, then the reroute nodes'. NULL if not due. */
static struct hrtimer *due_timer(int index)
{
	struct hrtimer *timer;

	if (index >= MAX_ENDS)
		timer = &five.reroutes[index - MAX_ENDS]->timer;
	else if (index < n_ends())
		timer = &five.ports[end_port(index)].port.link.timer;
	else
		return NULL;

	if (!timer->queued || timer->expires > standin_now ||
	    world.now.late & BIT(index))
		return NULL;
	return timer;
}

static int acting_node(struct move move)
{
	const struct spider_path *path;

	if (move.kind == ARRIVE)
		return five_node_of(world.frames[move.index].port ^ 1);

	path = move.kind == SEND ? five.ingress[move.index] :
				   five.reroutes[move.index - MAX_ENDS]->path;
	return container_of(path->next->sp, struct five_node, sp) - five.nodes;
}

/* @digits has one in base 3 for each port of @node. */
static void set_health(int node, int digits)
{
	for (int port = 0; port < FIVE_PORTS; port++) {
		if (five_node_of(port) != node)
			continue;
		five.ports[port].port.health = digits % 3;
		digits /= 3;
	}
}

struct move_list {
	struct move *moves;
	int count;
	bool mishaps; /* or else the other moves */
};

static void add(struct move_list *list, int kind, int index, int arg)
{
	assert(list->count < MAX_MOVES);
	if (list->mishaps == (kind >= FAIL || arg))
		list->moves[list->count++] = (struct move){ kind, index, arg };
}

/* Something that a node does, with every health that its ports may have. */
static void add_act(struct move_list *list, int kind, int index)
{
	int node = -1, healths = 1;

	if (world.scenario->wild)
		node = acting_node((struct move){ kind, index, 0 });
	for (int port = 0; port < FIVE_PORTS; port++)
		healths *= five_node_of(port) == node ? 3 : 1;
	for (int digits = 0; digits < healths; digits++)
		add(list, kind, index, digits);
}

/* Each of these two returns whether anything is due. */
static bool add_frames(struct move_list *list)
{
	int last_port = -1;

	for (int i = 0; i < world.n_frames; i++) {
		const struct frame *frame = &world.frames[i];

		if (frame->wait)
			continue;
		if (frame->port == last_port) {
			add(list, OVERTAKE, i, 0);
			continue;
		}

		last_port = frame->port;
		add_act(list, ARRIVE, i);
		add(list, LOSE, i, 0);
		for (int ticks = world.scenario->max_delay;
		     ticks && !frame->delayed; ticks--)
			add(list, DELAY, i, ticks);
	}
	return last_port >= 0;
}

static bool add_timers(struct move_list *list)
{
	ktime_t limit = standin_now - (world.scenario->max_delay - 1) * TICK;
	bool due = false;

	for (int i = 0; i < MAX_ENDS + FIVE_REROUTES; i++) {
		const struct hrtimer *timer = due_timer(i);

		if (!timer)
			continue;

		due = true;
		add_act(list, FIRE, i);
		if (timer->expires >= limit)
			add(list, BE_LATE, i, 0);
	}
	return due;
}

static void add_links(struct move_list *list)
{
	for (int link = 0; link < world.scenario->n_links; link++) {
		if (world.now.faults[link])
			add(list, REPAIR, link, 0);
		for (int fault = CUT_OUT; fault <= NO_CARRIER; fault++)
			if (fault != world.now.faults[link])
				add(list, FAIL, link, fault);
	}
	for (int end = 0; end < n_ends(); end++)
		add(list, RESTART, end, 0);
}

/* Lists either the mishaps that can come next, or all the other moves. */
int world_moves(struct move *moves, bool mishaps)
{
	unsigned int senders = world.scenario->demands & ~world.now.sent;
	struct move_list list = { moves, 0, mishaps };
	bool due = add_frames(&list);

	if (!add_timers(&list) && !due)
		add(&list, TICK_PASSES, 0, 0);

	if (count_data() < world.scenario->max_data)
		for (int demand = 0; demand < FIVE_DEMANDS; demand++)
			if (senders & BIT(demand))
				add_act(&list, SEND, demand);

	add_links(&list);
	return list.count;
}

static void pass_tick(void)
{
	standin_now += TICK;
	world.now.late = 0;
	world.now.sent = 0;
	for (int i = 0; i < world.n_frames; i++)
		world.frames[i].wait -= !!world.frames[i].wait;
}

static struct frame take_frame(int index)
{
	struct frame frame = world.frames[index];

	memmove(&world.frames[index], &world.frames[index + 1],
		(--world.n_frames - index) * sizeof(frame));
	return frame;
}

static void arrive(struct frame frame)
{
	five_receive(frame.port ^ 1,
		     standin_frame(frame.bytes, frame.len, frame.len));
}

static void send_data(int demand)
{
	struct sk_buff *skb = standin_frame(host_frame, ETH_HLEN, ETH_HLEN);

	skb->data[HOST_DEMAND] = demand;
	world.now.sent |= BIT(demand);
	five_send(demand, skb, 0, 0);
}

static void set_fault(int link, enum fault fault)
{
	bool carrier = fault != NO_CARRIER;

	world.now.faults[link] = fault;
	for (int end = 2 * link; end < 2 * link + 2; end++) {
		struct five_port *port = &five.ports[end_port(end)];

		if (port->dev.carrier == carrier)
			continue;
		port->dev.carrier = carrier;
		spider_link_refresh(&port->port);
	}
}

static const struct spider_link_settings *timers_of(int port)
{
	return end_of(port) < 0 ? NULL :
				  world.scenario->timers[end_of(port) & 1];
}

static void restart(int port)
{
	five_start(port, timers_of(port));
}

static void make_move(struct move move)
{
	switch (move.kind) {
	case TICK_PASSES:
		return pass_tick();
	case ARRIVE:
	case OVERTAKE:
		return arrive(take_frame(move.index));
	case FIRE:
		return standin_fire(due_timer(move.index));
	case SEND:
		return send_data(move.index);
	case REPAIR:
	case FAIL:
		return set_fault(move.index, move.arg);
	case RESTART:
		return restart(end_port(move.index));
	case LOSE:
		take_frame(move.index);
		break;
	case DELAY:
		world.frames[move.index].wait = move.arg;
		world.frames[move.index].delayed = true;
		break;
	case BE_LATE:
		world.now.late |= BIT(move.index);
		break;
	}
}

/* Returns what has gone wrong, if anything. */
const char *world_move(struct move move)
{
	int node = move.kind < FAIL && move.arg ? acting_node(move) : -1;
	int data = count_data() + (move.kind == SEND);

	violation = NULL;
	delivered = 0;

	if (node >= 0)
		set_health(node, move.arg);
	make_move(move);
	if (node >= 0)
		set_health(node, 0);

	data -= count_data() + delivered;
	world.now.lost = data > 0;
	if (data < 0 && !violation)
		return "a frame of data is doubled";
	return violation;
}

static enum spider_status good_status(const struct spider_link_settings *timers)
{
	ktime_t round_trip = 2 * world.scenario->latency * TICK;

	if (round_trip > timers->misses * timers->timeout)
		return SPIDER_STATUS_SLOW;
	return SPIDER_STATUS_OK;
}

/* What is the case now, but must not recur for ever once mishaps cease. */
const char *world_unsettled(void)
{
	bool primary = true, detour = true;

	for (int end = 0; end < n_ends(); end++) {
		int port = end_port(end), health = five.ports[port].port.health;
		const struct spider_link *link = &five.ports[port].port.link;

		if (!world.now.faults[end / 2]) {
			if (link->status != good_status(&link->settings))
				return "a good link is out of use";
		} else if (health != SPIDER_HEALTH_DOWN) {
			return "a failed link is in use";
		} else if (port < BE) {
			primary = false;
		} else {
			detour = false;
		}
	}

	for (int i = 0; primary && i < FIVE_REROUTES; i++)
		if (five.reroutes[i]->fsm.state != SPIDER_REMOTE_NORMAL)
			return "a demand with a good primary is not normal";

	for (int i = 0; primary && i < world.n_frames; i++)
		if (world.frames[i].port >= BE && is_data(&world.frames[i]))
			return "data avoids a good primary";

	if (world.scenario->demands >= BIT(FIVE_REROUTES))
		detour = false;
	if (world.now.lost && (primary || detour))
		return "data is lost although there is a way";
	return NULL;
}

void world_init(const struct scenario *scenario)
{
	static const struct spider_remote_timers timers = {
		.detour_idle = 2 * TICK / NSEC_PER_USEC,
		.detour_hard = 3 * TICK / NSEC_PER_USEC,
		.return_idle = 2 * TICK / NSEC_PER_USEC,
		.return_hard = 3 * TICK / NSEC_PER_USEC,
		.probe = 2 * TICK / NSEC_PER_USEC,
	};

	world = (struct world){ .scenario = scenario };
	standin_now = EPOCH;
	five_init(&timers);

	for (int port = 0; port < FIVE_PORTS; port++)
		five_start(port, timers_of(port));
}
