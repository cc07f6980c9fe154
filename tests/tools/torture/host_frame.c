// SPDX-License-Identifier: GPL-2.0
/* Hosts' frames. Each field is right most of the time, so that the wrong ones
 * are met deep in the code.
 */
#include <netinet/in.h>
#include <string.h>
#include <unistd.h>

#include "frame.h"
#include "stream.h"

#define GSO_UDP_L4 5 /* VIRTIO_NET_HDR_GSO_UDP_L4, since Linux 6.2 */

/* From this length on, the kernel keeps a frame's body in pages. */
#define PAGED 4096

struct packet {
	bool ipv6;
	uint8_t protocol;
	size_t len; /* behind the IP header */
};

void frame_put(struct frame *frame, int size, uint64_t value)
{
	while (size--)
		frame->bytes[frame->len++] = value >> (8 * size);
}

void frame_put_bytes(struct frame *frame, const void *bytes, size_t len)
{
	memcpy(frame->bytes + frame->len, bytes, len);
	frame->len += len;
}

bool frame_send(int fd, const struct frame *frame)
{
	return write(fd, frame, offsetof(struct frame, bytes) + frame->len) > 0;
}

static void put_usually(struct frame *frame, int size, uint32_t value)
{
	frame_put(frame, size, one_in(24) ? awkward(8 * size) : value);
}

/* A few addresses, so that they are learned, found, and seen to move. */
static void put_address(struct frame *frame, uint32_t odds_of_group)
{
	frame_put(frame, 2, one_in(odds_of_group) ? awkward(16) : 0x0200);
	put_usually(frame, 4, 0xaa00 + below(6));
}

static void put_vlans(struct frame *frame)
{
	int tags = one_in(4) ? between(1, one_in(4) ? 12 : 2) : 0;

	while (tags--) {
		frame_put(frame, 2, one_in(3) ? ETH_P_8021AD : ETH_P_8021Q);
		put_usually(frame, 2, below(2) * MATCHED_VLAN);
	}
}

static void put_ipv4(struct frame *frame, const struct packet *packet)
{
	int options = one_in(8) ? below(11) : 0;

	put_usually(frame, 2, 0x4500 + (options << 8));
	put_usually(frame, 2, 20 + 4 * options + packet->len);
	frame_put(frame, 2, random_u32());
	put_usually(frame, 2, 0x4000); /* don't fragment */
	put_usually(frame, 1, 64);
	put_usually(frame, 1, packet->protocol);
	frame_put(frame, 2, 0);
	put_usually(frame, 4, 0xc6336400 + below(4));	/* 198.51.100.0 */
	put_usually(frame, 4, 0xc0000200 + below(256)); /* 192.0.2.0 */
	while (options--)
		frame_put(frame, 4, awkward(32));
}

static uint8_t next_header(int extensions, const struct packet *packet)
{
	static const uint8_t kinds[] = {
		IPPROTO_HOPOPTS, IPPROTO_ROUTING, IPPROTO_FRAGMENT,
		IPPROTO_DSTOPTS, IPPROTO_AH,	  IPPROTO_NONE,
	};

	return extensions ? kinds[below(ARRAY_SIZE(kinds))] : packet->protocol;
}

static void put_ipv6(struct frame *frame, const struct packet *packet)
{
	int extensions = one_in(4) ? between(1, 4) : 0;

	put_usually(frame, 4, 0x60000000);
	put_usually(frame, 2, 8 * extensions + packet->len);
	put_usually(frame, 1, next_header(extensions, packet));
	put_usually(frame, 1, 64);
	for (int i = 0; i < 2; i++) {
		put_usually(frame, 4, 0x20010db8);
		frame_put(frame, 8, 0);
		frame_put(frame, 4, below(4));
	}
	while (extensions--) {
		put_usually(frame, 1, next_header(extensions, packet));
		put_usually(frame, 1, 0);
		put_usually(frame, 2, 0);
		frame_put(frame, 4, 0);
	}
}

/* The first bytes are ports, or else ICMP's type and code. */
static void put_transport(struct frame *frame, const struct packet *packet)
{
	size_t end = frame->len + packet->len;

	frame_put(frame, 2, awkward(16));
	put_usually(frame, 2, FIRST_STREAM_PORT + below(STREAM_PORTS));
	put_usually(frame, 2, packet->len);
	frame_put(frame, 6, 0);
	put_usually(frame, 2, 0x5010); /* TCP's header length, and ACK */
	if (end > frame->len)
		memset(frame->bytes + frame->len, 0x5a, end - frame->len);
	frame->len = end;
}

static uint16_t usually(uint16_t value)
{
	if (!one_in(8))
		return value;
	return one_in(2) ? below(2 * value + 2) : awkward(16);
}

static uint8_t segmentation_of(const struct packet *packet)
{
	if (packet->protocol != IPPROTO_TCP)
		return one_in(4) ? VIRTIO_NET_HDR_GSO_UDP : GSO_UDP_L4;
	return packet->ipv6 ? VIRTIO_NET_HDR_GSO_TCPV6 :
			      VIRTIO_NET_HDR_GSO_TCPV4;
}

static void claim_offloads(struct frame *frame, const struct packet *packet)
{
	struct virtio_net_hdr *offload = &frame->offload;
	bool tcp = packet->protocol == IPPROTO_TCP;

	offload->flags = one_in(8) ? below(8) : VIRTIO_NET_HDR_F_NEEDS_CSUM;
	offload->csum_start = usually(frame->len - packet->len);
	offload->csum_offset = usually(tcp ? 16 : 6);
	if (one_in(2))
		return;

	offload->gso_type = one_in(8) ? below(6) : segmentation_of(packet);
	if (one_in(16))
		offload->gso_type |= VIRTIO_NET_HDR_GSO_ECN;
	/* Many small segments would only take time. */
	offload->gso_size = one_in(8) ? awkward(16) | 256 :
					packet->len / between(1, 4);
}

static size_t any_length(void)
{
	switch (below(16)) {
	case 0:
	case 1:
		return between(PAGED, PAGED + 400);
	case 2:
		return between(PAGED, 9000);
	case 3:
		return between(1200, 1600);
	default:
		return below(300);
	}
}

void invent_host_frame(struct frame *frame)
{
	static const uint8_t protocols[] = {
		IPPROTO_UDP, IPPROTO_UDP,  IPPROTO_UDP,	   IPPROTO_TCP,
		IPPROTO_TCP, IPPROTO_ICMP, IPPROTO_ICMPV6, IPPROTO_SCTP,
		IPPROTO_GRE, IPPROTO_IPIP,
	};
	struct packet packet;

	packet.ipv6 = one_in(3);
	packet.protocol = protocols[below(ARRAY_SIZE(protocols))];
	packet.len = any_length();

	put_address(frame, 16);
	put_address(frame, 32);
	put_vlans(frame);
	put_usually(frame, 2, packet.ipv6 ? ETH_P_IPV6 : ETH_P_IP);
	if (packet.ipv6)
		put_ipv6(frame, &packet);
	else
		put_ipv4(frame, &packet);
	put_transport(frame, &packet);

	/* How much of a long frame is to be in its linear part. */
	frame->offload.hdr_len = frame->len < PAGED ? 0 : between(1, 120);
	if (one_in(4))
		claim_offloads(frame, &packet);
}

void damage_frame(struct frame *frame)
{
	size_t head = frame->len < 100 ? frame->len : 100;

	switch (below(4)) {
	case 0:
	case 1:
		frame->len = below(head);
		break;
	case 2:
		for (int i = between(1, 4); i; i--)
			frame->bytes[below(head)] = awkward(8);
		break;
	default:
		for (size_t i = below(head); i < head; i++)
			frame->bytes[i] = random_u32();
	}
	if (frame->offload.hdr_len > frame->len)
		frame->offload.hdr_len = 0;
}
