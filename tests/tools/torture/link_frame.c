// SPDX-License-Identifier: GPL-2.0
/* Frames with SPIDER's header: a bad neighbour's, and a good one's answers. */
#include <string.h>
#include <unistd.h>

#include "frame.h"

#define LABEL_PREFIX 0xf5U
#define BOTTOM	     0x100

#define TAG_ERROR 7 /* the last before the gap */
#define TAG_HELLO 15

#define FLAG_REQUEST  0x01
#define FLAG_PREEMPT  0x10
#define FLAG_LOSSLESS 0x20

#define HELLO_REPLY	 0x01
#define HELLO_TEST	 0x08
#define HELLO_TEST_REPLY 0x10

/* Offsets in a frame. */
#define AT_TYPE	       12
#define AT_TAG	       15
#define AT_FLAGS       29
#define AT_HELLO_FLAGS (SPIDER_OVERHEAD + 1)
#define AT_HELLO_STAMP (SPIDER_OVERHEAD + 10)

struct header {
	uint32_t tag, hop, ttl;
	uint32_t version, generation;
	uint32_t sequence;
	uint32_t ingress, egress, flags, class;
};

struct hello {
	uint32_t flags, pace, detection;
	uint64_t stamp, echo;
	char port[IFNAMSIZ];
};

static void put_addresses(struct frame *frame, const struct port *port)
{
	frame_put_bytes(frame, port->address, ETH_ALEN);
	if (port->peer)
		frame_put_bytes(frame, port->peer->address, ETH_ALEN);
	else
		frame_put(frame, ETH_ALEN, 0x02000000ff00 + port->ifindex);
}

static void put_header(struct frame *frame, const struct header *h)
{
	frame_put(frame, 2, ETH_P_MPLS_UC);
	frame_put(frame, 4,
		  LABEL_PREFIX << 24 | h->tag << 20 | h->hop << 12 | h->ttl);
	frame_put(frame, 4,
		  h->version << 28 | h->generation << 12 | BOTTOM | below(256));
	frame_put(frame, 4, h->sequence);
	frame_put(frame, 3, h->ingress << 12 | h->egress);
	frame_put(frame, 1, h->flags);
	frame_put(frame, 2, h->class);
}

static void put_hello(struct frame *frame, const struct hello *hello)
{
	frame_put(frame, 2, hello->flags);
	frame_put(frame, 4, hello->pace);
	frame_put(frame, 4, hello->detection);
	frame_put(frame, 8, hello->stamp);
	frame_put(frame, 8, hello->echo);
	frame_put(frame, 8, 0);
	frame_put_bytes(frame, hello->port, IFNAMSIZ);
}

/* What the plan's neighbour on @port would say, if the plan has one. */
static bool good_hello(const struct snl_state *state, const struct port *port,
		       struct header *header, struct hello *hello)
{
	const struct snl_port *link = snl_find_port(state, port->name);

	*header = (struct header){ .tag = TAG_HELLO, .ttl = 255, .version = 1 };
	*hello = (struct hello){ .stamp = now() };
	if (!link || link->role != SPIDER_ROLE_TRANSPORT)
		return false;

	header->ingress = link->peer_node;
	header->egress = state->dev.active.node;
	hello->pace = link->settings.heartbeat;
	hello->detection = link->settings.heartbeat +
			   link->settings.misses * link->settings.timeout;
	memcpy(hello->port, link->peer_port, IFNAMSIZ);
	return true;
}

static uint64_t any_instant(void)
{
	uint64_t high = awkward(32);

	return one_in(2) ? (uint64_t)now() - below(SEC) :
			   high << 32 | awkward(32);
}

static void invent_hello(struct frame *frame, const struct snl_state *state,
			 const struct port *port)
{
	struct header header;
	struct hello hello;

	good_hello(state, port, &header, &hello);
	header.flags = awkward(8);
	header.sequence = awkward(32);
	if (one_in(8))
		header.ingress = awkward(12);
	if (one_in(8))
		random_bytes(hello.port, between(1, IFNAMSIZ));
	hello.flags = awkward(16);
	hello.pace = awkward(32);
	hello.detection = awkward(32);
	hello.stamp = any_instant();
	hello.echo = any_instant();
	put_header(frame, &header);
	put_hello(frame, &hello);
}

/* A path that the node knows, or a detour that starts there. */
static void choose_label(struct header *header, const struct snl_state *state)
{
	const struct snl_path *path = &state->paths[below(state->n_paths)];

	header->ingress = path->ingress;
	header->egress = path->egress;
	header->class = path->class;
	header->generation = path->generation;
	header->hop = (path->hop + below(3)) & 0xff;
	if (path->n_faults && one_in(2)) {
		const struct snl_fault *fault;

		fault = &path->faults[below(path->n_faults)];
		header->hop = fault->hop;
		if (one_in(4))
			header->generation = fault->generation;
	}
}

/* Mostly close together, for the egress to hold, reorder and find twice. */
static uint32_t any_sequence(void)
{
	static uint32_t sequence;

	if (one_in(200))
		sequence = awkward(28);
	return one_in(16) ? awkward(32) : sequence++ / 16 + below(8);
}

static void invent_header(struct header *header, const struct snl_state *state)
{
	static const uint8_t modes[] = { 0, FLAG_PREEMPT, FLAG_LOSSLESS };

	*header = (struct header){};
	if (state->n_paths)
		choose_label(header, state);
	if (one_in(16))
		header->generation = awkward(16);
	if (one_in(32))
		header->egress = awkward(12);
	if (one_in(16))
		header->hop = awkward(8);
	if (one_in(2))
		header->tag = below(one_in(8) ? TAG_HELLO : TAG_ERROR + 1);
	header->ttl = one_in(8) ? awkward(8) : 255;
	header->version = one_in(32) ? below(16) : 1;
	header->flags = one_in(3) ? below(256) : modes[below(3)];
	header->sequence = any_sequence();
}

void invent_link_frame(struct frame *frame, const struct snl_state *state,
		       const struct port *port)
{
	struct header header;

	put_addresses(frame, port);
	if (one_in(32))
		frame->bytes[0] = below(4);
	if (one_in(16)) {
		frame_put(frame, 2, ETH_P_8021Q);
		frame_put(frame, 2, one_in(4) ? awkward(16) : below(8) << 13);
	}

	/* A hello can take the link out of use for a long time. */
	if (one_in(port->peer ? 64 : 16)) {
		invent_hello(frame, state, port);
		return;
	}
	invent_header(&header, state);
	put_header(frame, &header);
	if (!one_in(16))
		invent_host_frame(frame);
}

static void answer(const struct frame *question, const struct snl_state *state,
		   const struct port *port, bool is_hello)
{
	static struct frame frame;
	struct header header;
	struct hello hello;

	if (!good_hello(state, port, &header, &hello))
		return;
	hello.flags = HELLO_REPLY;
	if (is_hello && question->bytes[AT_HELLO_FLAGS] & HELLO_TEST)
		hello.flags |= HELLO_TEST_REPLY;
	for (int i = 0; is_hello && i < 8; i++)
		hello.echo = hello.echo << 8 |
			     question->bytes[AT_HELLO_STAMP + i];

	frame.len = 0;
	put_addresses(&frame, port);
	put_header(&frame, &header);
	put_hello(&frame, &hello);
	frame_send(port->tap, &frame);
}

long answer_tap(const struct snl_state *state, const struct port *port)
{
	static const uint8_t ours[] = { ETH_P_MPLS_UC >> 8,
					ETH_P_MPLS_UC & 0xff, LABEL_PREFIX };
	static struct frame frame;
	long frames = 0;

	while (read(port->tap, &frame, offsetof(struct frame, len)) > 0) {
		bool tagged = !memcmp(frame.bytes + AT_TYPE, ours,
				      sizeof(ours));
		bool is_hello = tagged && frame.bytes[AT_TAG] >> 4 == TAG_HELLO;

		if (tagged && frame.bytes[AT_FLAGS] & FLAG_REQUEST)
			answer(&frame, state, port, is_hello);
		frames += !is_hello;
	}
	return frames;
}
