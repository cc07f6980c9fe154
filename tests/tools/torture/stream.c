// SPDX-License-Identifier: GPL-2.0
#include <arpa/inet.h>
#include <linux/if_packet.h>
#include <string.h>

#include "netlink/status.h"
#include "frame.h"
#include "request.h"
#include "snapshot.h"
#include "stream.h"

#define STREAMS	  (2 * STREAM_PORTS)
#define AT_NUMBER (ETH_HLEN + 20 + 8)

/* Waiting is counted in tries, as a guest's clock can leap. */
#define TRIES	    150
#define PAUSE	    (200 * MSEC)
#define FINAL_BURST (4 * STREAMS)

/* A frame's number says all about it, starting with its stream. */
static uint32_t next_number;
static long sent[STREAM_PORTS], received[STREAM_PORTS];
static int fd;

/* How often each frame of the last burst has come. */
static int arrivals[FINAL_BURST];
static uint32_t burst_start;

static const struct port *source_of(uint32_t number)
{
	return &hosts.ports[number % 2];
}

static int mode_of(uint32_t number)
{
	return number % STREAMS / 2;
}

static void build(struct frame *frame, uint32_t number)
{
	uint64_t state = number;
	size_t len = 8 + 4 + next_random(&state) % 1200;

	frame->len = 0;
	frame_put_bytes(frame, source_of(number + 1)->address, ETH_ALEN);
	frame_put_bytes(frame, source_of(number)->address, ETH_ALEN);
	frame_put(frame, 2, ETH_P_IP);
	frame_put(frame, 4, 0x45000000 + 20 + len);
	frame_put(frame, 8, 0x400040110000); /* whole, TTL 64, UDP */
	frame_put(frame, 4, 0x0a000001 + number % 2);
	frame_put(frame, 4, 0x0a000002 - number % 2);
	frame_put(frame, 2, 5000 + number / STREAMS % 16);
	frame_put(frame, 2, FIRST_STREAM_PORT + mode_of(number));
	frame_put(frame, 4, len << 16);
	frame_put(frame, 4, number);
	while (frame->len < ETH_HLEN + 20 + len)
		frame_put(frame, 1, next_random(&state));
}

static bool receive(void)
{
	static struct frame got, wanted;
	struct sockaddr_ll at = {};
	socklen_t at_len = sizeof(at);
	uint32_t number;
	long len;

	len = recvfrom(fd, got.bytes, MAX_FRAME, 0, (void *)&at, &at_len);
	if (len < 0)
		return false;

	memcpy(&number, got.bytes + AT_NUMBER, sizeof(number));
	number = ntohl(number);
	build(&wanted, number);
	if (number >= next_number || (size_t)len != wanted.len ||
	    memcmp(got.bytes, wanted.bytes, len) != 0)
		errx(1, "frame %u of %ld bytes is corrupt", number, len);
	if ((uint32_t)at.sll_ifindex == source_of(number)->ifindex)
		errx(1, "frame %u came back to its sender", number);
	if ((uint32_t)at.sll_ifindex != source_of(number + 1)->ifindex)
		return true;

	received[mode_of(number)]++;
	if (number - burst_start < FINAL_BURST)
		arrivals[number - burst_start]++;
	return true;
}

static void receive_all(void)
{
	while (receive())
		;
}

void streams_open(void)
{
	if (hosts.n_ports < 2)
		errx(1, "the plan needs two edge ports");
	must(node_enter(&hosts));
	fd = socket(AF_PACKET, SOCK_RAW | SOCK_NONBLOCK, htons(ETH_P_IP));
	if (fd < 0)
		err(1, "packet socket");
	enlarge_buffers(fd);
	node_leave();
}

void streams_step(void)
{
	static struct frame frame;
	uint32_t number = next_number++;
	struct sockaddr_ll to = {
		.sll_family = AF_PACKET,
		.sll_protocol = htons(ETH_P_IP),
		.sll_ifindex = source_of(number)->ifindex,
	};

	build(&frame, number);
	if (sendto(fd, frame.bytes, frame.len, 0, (void *)&to, sizeof(to)) > 0)
		sent[mode_of(number)]++;
	receive_all();
}

void streams_count(void)
{
	for (int mode = 0; mode < STREAM_PORTS; mode++) {
		const char *name = mode <= SPIDER_PROTECTION_LOSSLESS ?
					   snl_protection_name(mode) :
					   "unmatched";

		count(sent[mode], "sent_%s", name);
		count(received[mode], "received_%s", name);
	}
}

static bool is_normal(const struct node *node, const struct snl_state *state,
		      bool complain)
{
	bool normal = true;

	for (size_t i = 0; i < state->n_ports; i++) {
		const struct snl_port *port = &state->ports[i];

		if (port->status == SPIDER_STATUS_OK ||
		    !node_port(node, port->name)->peer)
			continue;
		normal = false;
		if (complain)
			warnx("%s: port %s is %s", node->name, port->name,
			      snl_status_name(port->status));
	}
	for (size_t i = 0; i < state->n_paths; i++) {
		const struct snl_path *path = &state->paths[i];

		if (path->state == SPIDER_REMOTE_NORMAL)
			continue;
		normal = false;
		if (complain)
			warnx("%s: %u>%u/%u is in state %u for hop %u",
			      node->name, path->ingress, path->egress,
			      path->class, path->state, path->failed_hop);
	}
	return normal;
}

void expect_normal(const struct node *node, int plan)
{
	struct snl_state state;
	struct snl snl;

	must(node_open(node, &snl));
	for (int tries = TRIES;; tries--) {
		must(snl_state_read(&snl, DEVICE_INDEX, SNL_SHARE, &state));
		if (is_normal(node, &state, !tries))
			break;
		if (!tries)
			errx(1, "the fabric did not return to normal");
		snl_state_free(&state);
		rest(PAUSE);
	}
	expect_share(&snl, &state, node->shares[plan]);
	snl_state_free(&state);
	snl_close(&snl);
}

static bool delivers(void)
{
	memset(arrivals, 0, sizeof(arrivals));
	burst_start = next_number;
	for (int i = 0; i < FINAL_BURST; i++)
		streams_step();
	rest(PAUSE);
	receive_all();
	for (int i = 0; i < FINAL_BURST; i++)
		if (arrivals[i] != 1)
			return false;
	return true;
}

/* The first bursts may meet an egress that still counts from a forged or former
 * sequence number.
 */
void expect_recovery(int plan)
{
	for (int i = 0; i < n_nodes; i++)
		expect_normal(&nodes[i], plan);
	if (!fd)
		streams_open();
	for (int tries = 1; !delivers(); tries++)
		if (tries == 10)
			errx(1, "the fabric is normal, but does not deliver");
	count(FINAL_BURST, "delivered_at_end");
}
