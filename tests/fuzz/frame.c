// SPDX-License-Identifier: GPL-2.0
/*
 * Any frames into the ports of the five-node example, while time passes and its
 * nodes talk to each other. Beyond what the sanitizers see: no frame goes on
 * for ever or leaves malformed, no timer runs wild, a bad record is counted and
 * changes nothing, and no receipt vouches for a frame that is yet to be sent.
 *
 * An input is a few bytes of settings and then a series of steps.
 */
#include "../standin/five_nodes.h"
#include "fuzz.h"

#include "core/geneve.h"
#include "egress/icmp.h"
#include "news/news.h"
#include "path/rescue.h"

#define USEC NSEC_PER_USEC
#define MSEC NSEC_PER_MSEC

#define MAX_FRAME 2048

/* More would find nothing new, and slow the fuzzer down. */
#define MAX_FIRINGS 600

/* That one step may cause, hellos included. */
#define MAX_CROSSINGS (4 * SPIDER_MAX_HOPS)

/* A session has five deadlines. None may come twice in the minimum period. */
#define MAX_FIRINGS_PER_PERIOD 5

#define FLOOD_FRAMES 12

/* Frames cross in no time here, so news spreads within one instant. */
#define MAX_FIRINGS_AT_ONCE 64

/* Those with a period: sessions and reroutes. Then replays, views and holds. */
#define PERIODIC (FIVE_PORTS + FIVE_REROUTES)
#define TIMERS	 (PERIODIC + FIVE_PORTS + 2 * FIVE_NODES)

#define GIVEN_LINKS 8 /* of a record; the rest are alike */

enum step {
	RECEIVE,
	HELLO,
	FLOOD,
	SEND,
	TOO_BIG,
	WAIT,
	STALL,
	CUT,
	CARRIER,
	MTU,
	RECORD,
	RESCUED,
	SEQUENCED,
	BUSY,
	GENEVE,
	STEPS
};

/* What is put right in a frame, so that it gets past the first checks. */
enum mend {
	MEND_OURS = BIT(0),
	MEND_LABEL = BIT(1),
	MEND_HELLO = BIT(2),
	MEND_ECHO = BIT(3),
	MEND_IPV4 = BIT(4),
	MEND_IPV6 = BIT(5),
};

/* What a driver may make of it. */
enum shape {
	SHAPE_PAGED = BIT(0),
	SHAPE_CLONED = BIT(1),
	SHAPE_VLAN = BIT(2),
	SHAPE_PARTIAL = BIT(3),
	SHAPE_GSO = BIT(4),
};

static struct {
	const u8 *input;
	size_t left;
	ktime_t min_period;
	struct sk_buff_head wires;
	unsigned int cut;  /* a bit for each port whose frames are lost */
	unsigned int busy; /* and for each node that computes no table */
	u32 sequence;
	int firings;
	struct {
		ktime_t start;
		int firings;
	} periods[TIMERS];
} run;

/* Beyond its end the input is zeros. */
static void take_bytes(void *to, size_t count)
{
	size_t given = min(count, run.left);

	memcpy(to, run.input, given);
	memset((u8 *)to + given, 0, count - given);
	run.input += given;
	run.left -= given;
}

static u8 take(void)
{
	u8 byte;

	take_bytes(&byte, 1);
	return byte;
}

static u16 take_word(void)
{
	u16 word;

	take_bytes(&word, sizeof(word));
	return word;
}

/* From nothing to nine minutes. */
static ktime_t take_duration(void)
{
	ktime_t digits = take();

	return digits << take() % 32;
}

void five_transmitted(int port, struct sk_buff *skb)
{
	assert(skb_headlen(skb) >= SPIDER_OVERHEAD && !skb->cloned);
	assert(spider_hdr_is_ours(spider_hdr(skb)));

	/* A record too long for its link is for the driver to refuse. */
	if (!spider_frame_fits(skb, skb->dev->mtu + ETH_HLEN)) {
		assert(skb->len <= SPIDER_HELLO_LEN ||
		       spider_hdr_tag(spider_hdr(skb)) == SPIDER_TAG_RECORD);
		return consume_skb(skb);
	}

	if (run.cut & BIT(port))
		return consume_skb(skb);

	skb->cb[0] = port ^ 1;
	skb_queue_tail(&run.wires, skb);
}

void five_delivered(struct five_node *node, struct sk_buff *skb)
{
	assert(node - five.nodes < FIVE_NODES);
	assert(skb_headlen(skb) >= ETH_HLEN);
	consume_skb(skb);
}

static void empty_wires(void)
{
	for (int crossings = 0; run.wires.qlen; crossings++) {
		struct sk_buff *skb = skb_dequeue(&run.wires);

		assert(crossings < MAX_CROSSINGS);
		five_receive(skb->cb[0], skb);
	}

	for (int node = 0; node < FIVE_NODES; node++) {
		struct spider_view *view = &five.nodes[node].sp.view;

		if (!(run.busy & BIT(node)))
			flush_work(&view->work);
		assert(view->hold.size <= SPIDER_HOLD_SIZE);
	}
	for (int port = 0; port < FIVE_PORTS; port++)
		assert(five.ports[port].port.replay.horizon < standin_now);
}

static struct hrtimer *timer_of(int index)
{
	if (index < FIVE_PORTS)
		return &five.ports[index].port.link.timer;
	if (index < PERIODIC)
		return &five.reroutes[index - FIVE_PORTS]->timer;

	index -= PERIODIC;
	if (index < FIVE_PORTS)
		return &five.ports[index].port.replay.timer;

	index -= FIVE_PORTS;
	if (index < FIVE_NODES)
		return &five.nodes[index].sp.view.timer;
	return &five.nodes[index - FIVE_NODES].sp.view.hold.timer;
}

static void fire(int index)
{
	struct hrtimer *timer = timer_of(index);
	bool periodic = index < PERIODIC;

	standin_now = max(standin_now, timer->expires);
	if (standin_now - run.periods[index].start >=
	    (periodic ? run.min_period : 1)) {
		run.periods[index].start = standin_now;
		run.periods[index].firings = 0;
	}
	run.periods[index].firings++;
	assert(run.periods[index].firings <=
	       (periodic ? MAX_FIRINGS_PER_PERIOD : MAX_FIRINGS_AT_ONCE));

	standin_fire(timer);
	assert(!periodic || !timer->queued || timer->expires > standin_now);
	empty_wires();
}

static void wait_until(ktime_t end)
{
	/* The last step may have given these more to do. */
	for (int i = PERIODIC; i < TIMERS; i++)
		run.periods[i].firings = 0;

	for (; run.firings < MAX_FIRINGS; run.firings++) {
		ktime_t soonest = end + 1;
		int next = -1;

		for (int i = 0; i < TIMERS; i++) {
			if (timer_of(i)->queued &&
			    timer_of(i)->expires < soonest) {
				soonest = timer_of(i)->expires;
				next = i;
			}
		}
		if (next < 0)
			break;
		fire(next);
	}
	standin_now = end;
}

static void set_label(struct spider_hdr *hdr, u64 label)
{
	put_unaligned_be24(FIELD_GET(SPIDER_LABEL_ENDS, label), hdr->ends);
	hdr->class = 0;
	spider_hdr_set_generation(hdr, spider_label_generation(label));
}

static void mend_ours(u8 *frame, int port)
{
	struct spider_hdr *hdr = (struct spider_hdr *)(frame + ETH_HLEN);
	struct ethhdr *eth = (struct ethhdr *)frame;

	ether_addr_copy(eth->h_dest, five.ports[port].dev.dev_addr);
	eth->h_proto = htons(ETH_P_MPLS_UC);
	hdr->tag = be32_replace_bits(hdr->tag, SPIDER_LABEL_PREFIX,
				     SPIDER_TAG_LSE_PREFIX);
	hdr->tag &= ~htonl(SPIDER_LSE_BOTTOM);
	hdr->path = be32_replace_bits(hdr->path, SPIDER_WIRE_VERSION,
				      SPIDER_PATH_LSE_VERSION);
	hdr->path |= htonl(SPIDER_LSE_BOTTOM);
}

static void mend_host(u8 *frame, u8 what)
{
	struct ipv6hdr *ipv6 = (struct ipv6hdr *)(frame + ETH_HLEN);
	struct iphdr *ipv4 = (struct iphdr *)(frame + ETH_HLEN);
	struct ethhdr *eth = (struct ethhdr *)frame;

	if (what & MEND_IPV4) {
		eth->h_proto = htons(ETH_P_IP);
		ipv4->version = 4;
		ipv4->frag_off = htons(IP_DF);
	} else if (what & MEND_IPV6) {
		eth->h_proto = htons(ETH_P_IPV6);
		ipv6->version = 6;
	}
}

static void mend(u8 *frame, int port, u8 what)
{
	struct spider_hello_body *body = (void *)(frame + SPIDER_OVERHEAD);
	struct spider_hdr *hdr = (struct spider_hdr *)(frame + ETH_HLEN);
	const struct spider_link *link = &five.ports[port].port.link;

	mend_host(frame + SPIDER_OVERHEAD, what);

	if (what & MEND_OURS)
		mend_ours(frame, port);

	if (what & MEND_LABEL)
		set_label(hdr, spider_label_sibling(five.ingress[hdr->ends[0] %
								 FIVE_DEMANDS]
							    ->label,
						    FIVE_PRIMARY +
							    hdr->ends[1] % 2));

	if (what & MEND_HELLO) {
		ether_addr_copy(frame + ETH_ALEN,
				five.ports[port ^ 1].dev.dev_addr);
		spider_hdr_set_tag(hdr, SPIDER_TAG_HELLO, 0);
		set_label(hdr, spider_label(link->settings.peer_node, 0, 0, 0));
		strscpy(body->port, link->settings.peer_port, IFNAMSIZ);
	}

	if (what & MEND_ECHO)
		body->echo = cpu_to_be64(link->session.asked - (u32)body->echo);
}

/* The input gives a frame's length, and as many of its bytes as it likes. */
static unsigned int take_frame(u8 *frame)
{
	unsigned int len = ETH_HLEN + take_word() % (MAX_FRAME - ETH_HLEN);
	unsigned int given = take();

	memset(frame, 0, MAX_FRAME);
	take_bytes(frame, given);
	return len;
}

static struct sk_buff *take_shape(const u8 *frame, unsigned int len)
{
	unsigned int headlen = len;
	struct sk_buff *skb;
	u8 shape = take();

	if (shape & SHAPE_PAGED)
		headlen = min_t(unsigned int, ETH_HLEN + take(), len);

	skb = standin_frame(frame, len, headlen);
	skb->cloned = shape & SHAPE_CLONED;
	if (shape & SHAPE_VLAN) {
		skb->vlan_proto = htons(ETH_P_8021Q);
		skb->vlan_tci = take_word();
	}
	if (shape & SHAPE_PARTIAL) {
		skb->ip_summed = CHECKSUM_PARTIAL;
		skb->csum_start = take();
	}
	if (shape & SHAPE_GSO) {
		skb_shinfo(skb)->gso_size = take_word();
		skb_shinfo(skb)->gso_segs = take_word();
	}
	return skb;
}

/* The neighbour's own hellos cover all the code that hostile ones do, so the
 * fuzzer would see no reason to make any.
 */
static void receive_hello(int port)
{
	const struct spider_port *own = &five.ports[port].port;
	u8 frame[MAX_FRAME] = {}, how = take();
	struct spider_hdr *hdr = (struct spider_hdr *)(frame + ETH_HLEN);
	struct spider_hello_body *body = (void *)(hdr + 1);
	struct spider_hello_extension *extension = (void *)(body + 1);
	unsigned int len = SPIDER_HELLO_LEN;

	hdr->flags = take();
	spider_hdr_set_sequence(hdr, take_word());
	take_bytes(body, offsetof(struct spider_hello_body, plan));
	mend(frame, port, MEND_OURS | MEND_HELLO | (how & MEND_ECHO));

	extension->capabilities = htons(take());
	extension->incarnation =
		htonl(own->neighbour->state.incarnation + take());
	extension->rode = htonl(own->link.session.receipts.rode + take());

	/* From an old node's length, by way of half an extension, to padded. */
	if (how & BIT(0))
		len += take_word() % (MAX_FRAME - len) - sizeof(*extension);
	five_receive(port, standin_frame(frame, len, len));
}

/* By Documentation/wire-format.md, and not by the module's parser. */
static bool record_is_sound(const u8 *body, unsigned int len)
{
	const u8 *link = body + 16;
	unsigned int count = get_unaligned_be16(body + 2);
	unsigned int origin = get_unaligned_be16(body);

	if (!origin || origin > 4095 || count > 240 || len < 16 + 6 * count)
		return false;

	for (unsigned int i = 0; i < count; i++, link += 6)
		if (get_unaligned_be16(link) < 16 || (link[1] & 12) == 12 ||
		    (i && memcmp(link - 6, link, 6) > 0))
			return false;
	return true;
}

/* Mostly about the five nodes and a few more, and near the numbers in use. */
static struct sk_buff *take_record(const struct spider_port *port)
{
	struct spider_record_link links[UINT8_MAX];
	unsigned int count = take();
	u64 sequence = (s64)(signed char)take();
	u16 origin = take() % 8;

	sequence += (u64)take() << 56;
	for (unsigned int i = 0; i < count; i++) {
		u8 bits = i < GIVEN_LINKS ? take() : 0;

		links[i] = standin_link(1 + bits % 8, bits / 8 % 4,
					bits & BIT(5) ? U32_MAX : 1);
		if (bits & BIT(6))
			links[i].peer |= htons(SPIDER_LINK_OLD);
	}
	return standin_record(port, origin, sequence, links, count);
}

/* A record or its acknowledgment, with some bytes spoilt and some cut off. */
static void receive_record(int port)
{
	struct sk_buff *skb = take_record(&five.ports[port].port);
	struct five_node *node = &five.nodes[five_node_of(port)];
	u64 malformed = node->stats.drops[SPIDER_A_DROP_MALFORMED].count;
	u32 revision = node->sp.view.revision;
	unsigned int len = skb->len - SPIDER_OVERHEAD;
	u8 frame[MAX_FRAME] = {}, *body = frame + SPIDER_OVERHEAD;
	u8 how = take();
	bool sound;

	if (how & BIT(0))
		spider_hdr_set_tag(spider_hdr(skb), SPIDER_TAG_RECORD_ACK, 0);
	memcpy(frame, skb->data, skb->len);
	consume_skb(skb);

	for (int spoilt = how >> 6; spoilt; spoilt--) {
		u8 at = take();

		body[at % len] = take();
	}
	if (how & BIT(1))
		len = take_word() % (MAX_FRAME - SPIDER_OVERHEAD);

	sound = record_is_sound(body, len);
	len += SPIDER_OVERHEAD;
	five_receive(port,
		     standin_frame(frame, len, how & BIT(2) ? ETH_HLEN : len));

	assert(node->stats.drops[SPIDER_A_DROP_MALFORMED].count ==
	       malformed + !sound);
	assert(sound || node->sp.view.revision == revision);
}

/* With any stamp, but most near the version that the node has. */
static void receive_rescued(int port)
{
	const struct spider_table *table = five.ports[port].port.sp->view.table;
	u16 version = (table ? table->version : 0) + (signed char)take();
	u8 frame[ETH_ZLEN] = {}, ends = take();
	struct spider_hdr *hdr = (struct spider_hdr *)(frame + ETH_HLEN);

	version ^= take() << 8;
	mend_ours(frame, port);
	set_label(hdr, spider_label(ends % 8, ends / 8 % 8, 0, version));
	spider_hdr_set_tag(hdr, SPIDER_TAG_RESCUE, take());
	hdr->tag |= htonl(take());
	hdr->flags = take();
	five_receive(port, standin_frame(frame, sizeof(frame), sizeof(frame)));
}

/* What a node has wrapped must come out as it went in. */
static void check_wrapping(const struct sk_buff *skb)
{
	struct sk_buff *copy = pskb_copy(skb, GFP_ATOMIC);
	struct ethhdr eth = *skb_eth_hdr(skb);
	u8 before[MAX_FRAME];
	int dsfield;

	memcpy(before, copy->data, copy->len);
	copy->ip_summed = CHECKSUM_NONE;
	skb_shinfo(copy)->gso_size = 0;

	dsfield = spider_geneve_wrap(copy);
	assert(dsfield >= 0 && !spider_geneve_unwrap(copy, &eth, dsfield));
	assert(copy->len == skb->len && !memcmp(copy->data, before, skb->len));
	consume_skb(copy);
}

/* The payload of a UDP packet, of any length and with any DS field. */
static void receive_geneve(int port)
{
	u8 frame[MAX_FRAME];
	unsigned int len = take_frame(frame);
	struct spider_geneve *geneve = (struct spider_geneve *)frame;
	struct sk_buff *skb;
	struct ethhdr eth;
	u8 what = take();

	mend(frame, port, what);
	memcpy(&eth, frame, sizeof(eth));
	if (what & MEND_OURS) {
		geneve->length = SPIDER_GENEVE_LENGTH;
		geneve->option = htonl(SPIDER_GENEVE_OPTION);
	}

	skb = take_shape(frame, len);
	if (spider_geneve_unwrap(skb, &eth, take()))
		return consume_skb(skb);

	/* Segmenting trusts these offsets. */
	assert(!skb_is_gso(skb) || skb->ip_summed == CHECKSUM_PARTIAL);
	assert(skb->ip_summed != CHECKSUM_PARTIAL ||
	       skb_checksum_start_offset(skb) > skb_inner_network_offset(skb));
	check_wrapping(skb);
	five_receive(port, skb);
}

/* Enough of them, in a few steps, for a port to want a receipt. */
static void send_sequenced(int demand)
{
	static const u8 frame[ETH_FRAME_LEN] = { 2, 0, 0, 0, 0, 1, 2 };
	u8 flags = take() & 1 ? SPIDER_F_PREEMPT : SPIDER_F_LOSSLESS;
	unsigned int len = ETH_HLEN + 5 * take();

	for (int i = 0; i < FLOOD_FRAMES; i++)
		five_send(demand, standin_frame(frame, len, len), flags,
			  ++run.sequence);
}

/* Data, of no path, at up to 255 microseconds apart. */
static void receive_flood(int port)
{
	u8 frame[ETH_ZLEN] = {};
	struct spider_hdr *hdr = (struct spider_hdr *)(frame + ETH_HLEN);
	ktime_t gap = take() * USEC;

	hdr->flags = take();
	mend_ours(frame, port);
	for (int i = 0; i < FLOOD_FRAMES; i++) {
		five_receive(port, standin_frame(frame, sizeof(frame),
						 sizeof(frame)));
		wait_until(standin_now + gap);
	}
}

static struct sk_buff *take_host_frame(void)
{
	u8 frame[MAX_FRAME];
	unsigned int len = take_frame(frame);

	mend_host(frame, take());
	return take_shape(frame, len);
}

/* As the edge does with a host's frame. */
static void refuse(struct sk_buff *skb)
{
	spider_icmp_too_big(&five.nodes[A].sp, NULL, skb,
			    take_word() % skb->len);
}

static void step(enum step kind, int port)
{
	struct net_device *dev = &five.ports[port].dev;
	u8 frame[MAX_FRAME];
	unsigned int len;

	switch (kind) {
	case RECEIVE:
		len = take_frame(frame);
		mend(frame, port, take());
		return five_receive(port, take_shape(frame, len));
	case HELLO:
		return receive_hello(port);
	case FLOOD:
		return receive_flood(port);
	case SEND:
		return five_send(port % FIVE_DEMANDS, take_host_frame(), 0, 0);
	case SEQUENCED:
		return send_sequenced(port % FIVE_DEMANDS);
	case RECORD:
		return receive_record(port);
	case RESCUED:
		return receive_rescued(port);
	case GENEVE:
		return receive_geneve(port);
	case BUSY:
		run.busy ^= BIT(five_node_of(port));
		break;
	case TOO_BIG:
		return refuse(take_host_frame());
	case WAIT:
		return wait_until(standin_now + take_duration());
	case STALL:
		standin_now += take_duration();
		softnet_data.time_squeeze += port % 2;
		break;
	case CUT:
		run.cut ^= BIT(port);
		break;
	case CARRIER:
		dev->carrier = !dev->carrier;
		if (take() & 1 && five.ports[port].port.role)
			spider_link_refresh(&five.ports[port].port);
		break;
	default:
		dev->mtu = take_word() % MAX_FRAME;
	}
}

static void take_settings(struct spider_link_settings *settings)
{
	static const struct spider_link_settings presets[] = {
		{ .heartbeat = 10 * MSEC,
		  .timeout = 10 * MSEC,
		  .misses = 3,
		  .min_period = MSEC },
		{ .heartbeat = 2 * MSEC,
		  .timeout = MSEC,
		  .misses = 1,
		  .min_period = MSEC },
		{ .heartbeat = 200 * USEC,
		  .timeout = 100 * USEC,
		  .misses = 3,
		  .min_period = SPIDER_MIN_PERIOD * USEC },
		{ .heartbeat = SPIDER_MAX_DURATION * USEC,
		  .timeout = SPIDER_MAX_DURATION * USEC,
		  .misses = 255,
		  .min_period = MSEC },
	};
	u8 bits = take();

	*settings = presets[bits % ARRAY_SIZE(presets)];
	settings->auto_timeout = bits & BIT(2);
	settings->no_revert = bits & BIT(3);
	settings->restore = bits & BIT(4) ? 20 * MSEC : 0;
	settings->probe = bits & BIT(5) ? MSEC : 100 * MSEC;
	settings->loss = (struct spider_loss_rules){
		.mode = take() % (SPIDER_LOSS_HEARTBEAT_FIRST + 1),
		.interval = 10 * MSEC,
		.threshold = 25,
		.count = bits & BIT(6) ? 1 : 2,
	};
	settings->full_size = bits & BIT(7) ? ETH_FRAME_LEN + SPIDER_OVERHEAD :
					      0;
	settings->replay_size = 512 << take() % 8;
	settings->cost = 1;
}

static void start(void)
{
	static const struct spider_remote_timers timers = {
		.detour_idle = 1000,
		.detour_hard = 10000,
		.return_idle = 1000,
		.return_hard = 10000,
		.probe = 100000,
	};
	struct spider_link_settings settings;
	u8 watched = take();
	u8 unaware = take();

	take_settings(&settings);
	run.min_period = settings.min_period;

	softnet_data.time_squeeze = 0;
	standin_now = 1000 * NSEC_PER_SEC;
	five_init(&timers);

	/* A node without news is like one that has yet to be given a plan. */
	for (int node = 0; node < FIVE_NODES; node++)
		if (!(unaware & BIT(node)))
			spider_news_configure(&five.nodes[node].sp, node + 1);
	for (int port = 0; port < FIVE_PORTS; port++)
		five_start(port, watched & BIT(port / 2) ? &settings : NULL);
	empty_wires();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	memset(&run, 0, sizeof(run));
	run.input = data;
	run.left = size;

	start();
	while (run.left) {
		u8 byte = take();

		step(byte % STEPS, byte / STEPS % FIVE_PORTS);
		empty_wires();
	}
	five_free();
	return 0;
}
