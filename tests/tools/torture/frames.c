// SPDX-License-Identifier: GPL-2.0
/*
 * Bad frames into every port and device of a fabric.
 *
 * A frame for a veth is sent by its other end, where the kernel checks some of
 * what the frame claims about offloads. A tap hands the claims straight to us,
 * as it does a virtual machine's.
 */
#include <linux/if_packet.h>
#include <linux/rtnetlink.h>

#include "frame.h"
#include "request.h"
#include "snapshot.h"
#include "stream.h"

#define JUMBO_MTU 9000
#define SMALL_MTU 1400

#define SEGMENTS     4
#define SEGMENT_SIZE 1400

/* Frames between two changes of the weather, and between two pauses. */
#define SPELL 100
#define BURST 10

struct inlet {
	const struct snl_state *state;
	const struct port *port; /* NULL for spider0 */
	const char *kind;
	int fd;
};

static struct inlet inlets[MAX_NODES * (MAX_PORTS + 1)];
static struct snl_state states[MAX_NODES];
static int n_inlets;

static int open_sender(const struct node *node, uint32_t ifindex)
{
	struct sockaddr_ll at = {
		.sll_family = AF_PACKET,
		.sll_ifindex = ifindex,
	};
	int fd;

	must(node_enter(node));
	fd = open_socket(AF_PACKET, SOCK_RAW | SOCK_NONBLOCK);
	node_leave();
	set_option(fd, SOL_PACKET, PACKET_VNET_HDR, 1);
	if (bind(fd, (struct sockaddr *)&at, sizeof(at)))
		err(1, "bind");
	return fd;
}

static void set_mtu(const struct port *port, uint32_t mtu)
{
	must(node_request(port->node, msg_set(port->ifindex, IFLA_MTU, mtu)));
}

static void read_state(const struct node *node, unsigned int tables,
		       struct snl_state *state)
{
	struct snl snl;

	must(node_open(node, &snl));
	must(snl_state_read(&snl, DEVICE_INDEX, tables, state));
	snl_close(&snl);
}

static void open_inlets(const struct node *node, struct snl_state *state)
{
	read_state(node, SNL_PORTS | SNL_PATHS, state);
	if (state->dev.active.demands)
		inlets[n_inlets++] = (struct inlet){
			state, NULL, "spider0", open_sender(node, DEVICE_INDEX)
		};

	for (int i = 0; i < node->n_ports; i++) {
		const struct port *port = &node->ports[i], *peer = port->peer;

		inlets[n_inlets++] = (struct inlet){
			state, port, port->edge ? "edge" : "transport",
			peer ? open_sender(peer->node, peer->ifindex) :
			       port->tap
		};
		if (port->edge)
			set_mtu(port, JUMBO_MTU);
		if (port->edge && peer)
			set_mtu(peer, JUMBO_MTU);
	}
}

/* Now and then a port gets what is meant for the other kind. */
static void send_one(const struct inlet *inlet)
{
	const struct port *port = inlet->port;
	static struct frame frame;

	frame.offload = (struct virtio_net_hdr){};
	frame.len = 0;
	if (port && port->edge == one_in(16))
		invent_link_frame(&frame, inlet->state, port);
	else
		invent_host_frame(&frame);
	if (one_in(5))
		damage_frame(&frame);

	if (!frame_send(inlet->fd, &frame)) {
		count(1, "not_sent");
		return;
	}
	count(1, "into_%s", inlet->kind);
	count(frame.offload.hdr_len != 0, "sent_paged");
	count(frame.offload.gso_type != 0, "sent_to_segment");
}

/* Frames are to meet dead links and small MTUs too. */
static void send_spell(void)
{
	const struct port *narrow = any_port(any_node());
	const struct port *cut = any_port(any_node());

	set_mtu(narrow, SMALL_MTU);
	must(node_request(cut->node, msg_set_up(cut->ifindex, false)));
	for (int i = 1; i <= SPELL; i++) {
		send_one(&inlets[below(n_inlets)]);
		if (i % BURST == 0)
			rest(MSEC);
	}
	must(node_request(cut->node, msg_set_up(cut->ifindex, true)));
	set_mtu(narrow, JUMBO_MTU);

	/* Or they would fill, and take no more. */
	for (int i = 0; i < n_inlets; i++)
		if (inlets[i].port && !inlets[i].port->peer)
			answer_tap(inlets[i].state, inlets[i].port);
}

static void build_bulk(struct frame *frame)
{
	frame_put(frame, ETH_ALEN, 0x02000000bb01);
	frame_put(frame, ETH_ALEN, 0x02000000bb02);
	frame_put(frame, 2, ETH_P_IP);
	frame_put(frame, 4, 0x45000000 + 40 + SEGMENTS * SEGMENT_SIZE);
	frame_put(frame, 8, 0x400040060000); /* whole, TTL 64, TCP */
	frame_put(frame, 8, 0x0a0000010a000002);
	frame->offload = (struct virtio_net_hdr){
		.flags = VIRTIO_NET_HDR_F_NEEDS_CSUM,
		.gso_type = VIRTIO_NET_HDR_GSO_TCPV4,
		.gso_size = SEGMENT_SIZE,
		.csum_start = frame->len,
		.csum_offset = 16,
	};
	frame_put(frame, 4, 0x13881389); /* ports */
	frame_put(frame, 8, 0);
	frame_put(frame, 8, 0x5010ffff00000000); /* ACK, and the window */
	frame->len += SEGMENTS * SEGMENT_SIZE;
}

/* A tap's claims are also believed when they are true. */
static void send_bulk(void)
{
	const struct port *from = node_port(hosts.ports[0].peer->node, "tap");
	const struct port *to = node_port(hosts.ports[1].peer->node, "tap");
	const struct snl_state *state = &states[to->node - nodes];
	static struct frame frame;

	build_bulk(&frame);
	answer_tap(state, to);
	if (!frame_send(from->tap, &frame))
		err(1, "a frame to be segmented");
	rest(200 * MSEC);
	count(SEGMENTS - answer_tap(state, to), "segments_lost");
}

void torture_frames(void)
{
	struct snl_state state;

	fabric_start(0);
	for (int i = 0; i < n_nodes; i++)
		open_inlets(&nodes[i], &states[i]);
	for (int i = 0; i < n_nodes; i++)
		expect_normal(&nodes[i], 0);

	for (long sent = 0; sent < opt.rounds; sent += SPELL)
		send_spell();

	for (int i = 0; i < n_nodes; i++) {
		read_state(&nodes[i], 0, &state);
		count_device(&state.dev);
	}
	expect_recovery(0);
	send_bulk();
}
