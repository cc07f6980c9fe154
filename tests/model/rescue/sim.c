// SPDX-License-Identifier: GPL-2.0
/*
 * The links, hosts and clock around the nodes. Each frame of data is followed
 * from its host to its end, which is a delivery, a failure or a counted drop.
 */
#include "../table.h"
#include "rescue.h"

#include "news/news.h"
#include "path/rescue.h"

#define LATENCY	  (10 * USEC)
#define COMPUTING (30 * USEC)

/* Far more than any run here needs. */
#define SETTLE_TIME   (5 * NSEC_PER_SEC)
#define SETTLE_EVENTS 2000000

#define TRAIL 32

static const ktime_t delays[FATES] = {
	[LATE] = STANDIN_PATIENCE + MSEC,
	[VERY_LATE] = 70 * MSEC,
};

/* One of its three pointers is set. */
struct event {
	ktime_t time;
	u64 number;
	struct node *node;
	unsigned int boots; /* a timer or work does not outlast its node */
	bool idle;	    /* probing, which goes on while a failure lasts */
	struct hrtimer *timer;
	struct work_struct *work;
	struct sk_buff *skb;
	struct end *end; /* that it comes to */
};

struct flight {
	const struct node *from;
	const struct node *to;
	ktime_t sent;
	bool must_arrive;
	bool arrived;
	unsigned int hops; /* as a rescued frame */
	u64 trail[TRAIL];  /* the last of them, each with its stamp */
};

struct sim sim;

static struct {
	struct event *heap;
	size_t count, room, busy;
	u64 number;
} events;

static struct {
	struct flight *all;
	size_t count, room;
	u64 unexplained; /* frames sent, less those whose end has been seen */
} flights;

/* Whose code is running. */
static struct node *acting;

static bool is_before(const struct event *a, const struct event *b)
{
	return a->time != b->time ? a->time < b->time : a->number < b->number;
}

static void push(struct event event)
{
	size_t at = events.count++;

	if (at == events.room) {
		events.room = 2 * at + 64;
		events.heap = resize(events.heap, events.room, sizeof(event));
	}

	event.number = events.number++;
	event.boots = event.node->boots;
	events.busy += !event.idle;
	for (; at && is_before(&event, &events.heap[(at - 1) / 2]);
	     at = (at - 1) / 2)
		events.heap[at] = events.heap[(at - 1) / 2];
	events.heap[at] = event;
}

static struct event pop(void)
{
	struct event *heap = events.heap, first = heap[0];
	const struct event *last = &heap[--events.count];
	size_t at = 0;

	for (size_t child = 1; child < events.count; child = 2 * at + 1) {
		if (child + 1 < events.count &&
		    is_before(&heap[child + 1], &heap[child]))
			child++;
		if (!is_before(&heap[child], last))
			break;
		heap[at] = heap[child];
		at = child;
	}
	heap[at] = *last;
	events.busy -= !first.idle;
	return first;
}

static enum fate next_fate(enum fate limit)
{
	enum fate fate = sim.fate ? sim.fate(limit) : ON_TIME;

	assert(fate < limit);
	return fate;
}

static void timer_started(struct hrtimer *timer)
{
	const struct spider_view *view = &acting->sp.view;

	push((struct event){
		.time = timer->expires,
		.node = acting,
		.timer = timer,
		.idle = timer != &view->timer && timer != &view->hold.timer,
	});
}

static void work_queued(struct work_struct *work)
{
	push((struct event){
		.time = standin_now + sim.computing + delays[next_fate(LOST)],
		.node = acting,
		.work = work,
	});
}

static bool is_news(const struct sk_buff *skb)
{
	enum spider_tag tag = spider_hdr_tag(spider_hdr(skb));

	return tag == SPIDER_TAG_RECORD || tag == SPIDER_TAG_RECORD_ACK;
}

static bool is_probe(const struct sk_buff *skb)
{
	enum spider_tag tag = spider_hdr_tag(spider_hdr(skb));

	return tag == SPIDER_TAG_PROBE || tag == SPIDER_TAG_PROBE_REPLY;
}

/* @host is the Ethernet header of the host's frame. */
static struct flight *flight_of(const u8 *host)
{
	u32 number;

	memcpy(&number, host + ETH_HLEN, sizeof(number));
	if (number >= flights.count)
		fail("a frame that no host has sent is taken for data");
	return &flights.all[number];
}

/* The TTL would tell, but news mostly breaks a circle before that. */
static void follow_rescued(const struct sk_buff *skb)
{
	struct flight *flight = flight_of(skb->data + SPIDER_OVERHEAD);
	const struct spider_hdr *hdr = spider_hdr(skb);
	u64 step = (u64)acting->plan.node << 32 | spider_hdr_hop(hdr) << 16 |
		   spider_label_generation(spider_hdr_label(hdr));

	for (unsigned int i = 0; i < min_t(unsigned int, flight->hops, TRAIL);
	     i++)
		if (flight->trail[i] == step)
			fail("a frame circles or is doubled at %s",
			     acting->planned->name);
	flight->trail[flight->hops++ % TRAIL] = step;
}

static void lose(struct sk_buff *skb)
{
	flights.unexplained -= !is_news(skb) && !is_probe(skb);
	consume_skb(skb);
}

static void carry(struct end *end, struct sk_buff *skb, ktime_t delay)
{
	push((struct event){
		.time = standin_now + LATENCY + delay,
		.node = peer_of(end)->node,
		.end = peer_of(end),
		.skb = skb,
		.idle = is_probe(skb),
	});
}

static void carry_news(struct end *end, struct sk_buff *skb)
{
	enum fate fate = next_fate(FATES);

	if (fate == LOST)
		return lose(skb);
	if (fate == REPEATED)
		carry(end, standin_frame(skb->data, skb->len, skb->len),
		      delays[VERY_LATE]);
	carry(end, skb, delays[fate]);
}

int dev_queue_xmit(struct sk_buff *skb)
{
	struct end *end = container_of(skb->dev, struct end, dev);

	assert(!standin_locked);
	if (sim.transmitted) {
		sim.transmitted(end, skb);
		return 0;
	}

	if (spider_hdr_tag(spider_hdr(skb)) == SPIDER_TAG_RESCUE)
		follow_rescued(skb);

	if (true_health(end) == SPIDER_HEALTH_DOWN)
		lose(skb);
	else if (is_news(skb))
		carry_news(end, skb);
	else
		carry(end, skb, 0);
	return 0;
}

void standin_delivered(struct spider_dev *sp, struct sk_buff *skb)
{
	struct node *node = container_of(sp, struct node, sp);
	struct flight *flight;

	if (sim.delivered)
		return sim.delivered(node, skb);

	flight = flight_of(skb->data);
	if (node != flight->to)
		fail("a frame is delivered at the wrong node");
	if (flight->arrived)
		fail("a frame arrives twice");

	flight->arrived = true;
	flights.unexplained--;
	sim.slowest = max(sim.slowest, standin_now - flight->sent);
	consume_skb(skb);
}

static void run_event(void)
{
	struct event event = pop();

	standin_now = max(standin_now, event.time);
	acting = event.node;
	sim.backlog = max(sim.backlog, frames_held(acting));

	if (event.skb && true_health(event.end) == SPIDER_HEALTH_DOWN)
		lose(event.skb);
	else if (event.skb)
		standin_receive(&event.end->port, event.skb);
	else if (event.boots != acting->boots)
		return;
	else if (event.work)
		flush_work(event.work);
	else if (event.timer->queued && event.timer->expires == event.time)
		standin_fire(event.timer);
}

void sim_run(ktime_t duration)
{
	ktime_t end = standin_now + duration;

	while (events.count && events.heap[0].time <= end)
		run_event();
	standin_now = end;
}

static void audit(void)
{
	const struct node *node;
	u64 drops = 0;

	for_each_node(node)
		drops += node_drops(node);

	for (size_t i = 0; i < flights.count; i++) {
		const struct flight *flight = &flights.all[i];

		if (flight->must_arrive && !flight->arrived)
			fail("a frame from %s to %s is lost needlessly",
			     flight->from->planned->name,
			     flight->to->planned->name);
	}
	if (drops != flights.unexplained)
		fail("frames are missing, or doubled, and no counter says so");
	flights.count = 0;
}

/* Runs until only probes are left, and asks what became of every frame. */
void sim_settle(void)
{
	ktime_t limit = standin_now + SETTLE_TIME;

	for (int count = 0; events.busy; count++) {
		if (standin_now > limit || count == SETTLE_EVENTS)
			fail("the fabric never comes to rest");
		run_event();
	}
	audit();
}

static struct node *node_by_id(u16 id)
{
	struct node *node = net.nodes;

	while (node->plan.node != id)
		node++;
	return node;
}

static void send_one(const struct share_demand *demand, bool must_arrive)
{
	static u8 bytes[ETH_FRAME_LEN] = {
		2, 0, 0, 0, 0, 1, 2, 0, 0, 0, 0, 2, 8
	};
	const struct node *to = node_by_id(demand->egress);
	u32 number = flights.count++;

	if (number == flights.room) {
		flights.room = 2 * flights.room + 64;
		flights.all = resize(flights.all, flights.room,
				     sizeof(*flights.all));
	}
	flights.all[number] = (struct flight){
		.from = acting,
		.to = to,
		.sent = standin_now,
		.must_arrive = must_arrive && is_joined(acting, to),
	};
	flights.unexplained++;
	sim.frames++;

	memcpy(bytes + ETH_HLEN, &number, sizeof(number));
	node_send(acting, demand,
		  standin_frame(bytes, sim.frame_len, sim.frame_len));
}

/* A frame of each demand that starts at @node. With @must_arrive it has to, if
 * the last find_ways() found any way for it.
 */
void sim_send(struct node *node, bool must_arrive)
{
	acting = node;
	for (size_t i = 0; i < node->share->n_demands && !node->off; i++)
		if (node->share->demands[i].ingress == node->plan.node)
			send_one(&node->share->demands[i], must_arrive);
}

void sim_send_all(bool must_arrive)
{
	struct node *node;

	for_each_node(node)
		sim_send(node, must_arrive);
}

/* A frame that no node has sent. */
void sim_inject(struct end *end, struct sk_buff *skb)
{
	acting = end->node;
	standin_receive(&end->port, skb);
}

/* Until then, a port goes by what it last noticed. */
void sim_notice(struct end *end)
{
	acting = end->node;
	end_set(end, true_health(end));
}

void sim_notice_all(void)
{
	struct end *end;

	for_each_end(end)
		sim_notice(end);
}

void sim_set_link(int link, enum spider_health health)
{
	static const char *const verbs[] = {
		[SPIDER_HEALTH_UP] = "repair",
		[SPIDER_HEALTH_DEGRADED] = "degrade",
		[SPIDER_HEALTH_DOWN] = "cut",
	};
	struct end *end = &net.ends[2L * link];

	story("%s %s-%s", verbs[health], end->node->planned->name,
	      peer_of(end)->node->planned->name);
	end->health = health;
	peer_of(end)->health = health;
}

/* It forgets everything. What it has sent is still on its way. */
void sim_restart(struct node *node, int plan)
{
	story("restart %s with plan %d", node->planned->name, plan);
	flights.unexplained -= node_drops(node) + frames_held(node);

	acting = node;
	node_unload(node);
	node_load(node, plan, 0);
	for (size_t slot = 0; slot < node->planned->n_ports; slot++)
		end_set(end_of(node, slot), SPIDER_HEALTH_DOWN);
}

static void set_off(struct node *node, bool off)
{
	story("switch %s %s", off ? "off" : "on", node->planned->name);
	node->off = off;
	if (off)
		sim_restart(node, 0);
}

void sim_fail(int element)
{
	if (element < net.n_links)
		sim_set_link(element, SPIDER_HEALTH_DOWN);
	else
		set_off(&net.nodes[element - net.n_links], true);
}

void sim_repair(int element)
{
	if (element < net.n_links)
		sim_set_link(element, SPIDER_HEALTH_UP);
	else
		set_off(&net.nodes[element - net.n_links], false);
}

/* A sound fabric at rest, whose records all have the number after @sequence. */
void sim_start(u64 sequence)
{
	struct node *node;
	struct end *end;

	story_begin();
	story("start at sequence %lld", (long long)sequence);
	standin_timer_started = timer_started;
	standin_work_queued = work_queued;
	sim = (struct sim){ .computing = COMPUTING,
			    .frame_len = ETH_ZLEN,
			    .frames = sim.frames };
	flights.unexplained = 0;

	for_each_node(node) {
		acting = node;
		node->off = false;
		node_load(node, 0, sequence);
	}
	for_each_end(end)
		end->health = SPIDER_HEALTH_UP;

	sim_notice_all();
	sim_settle();
}

void sim_stop(void)
{
	struct node *node;

	standin_timer_started = NULL;
	standin_work_queued = NULL;
	for_each_node(node)
		node_unload(node);
	while (events.count)
		consume_skb(pop().skb);
}
