// SPDX-License-Identifier: GPL-2.0
/*
 * Sends raw Ethernet frames, and counts where they come in. Each carries a mark
 * by which it is known inside any encapsulation.
 */
#include <arpa/inet.h>
#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <linux/if_ether.h>
#include <linux/if_packet.h>
#include <net/if.h>
#include <netinet/ether.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "traffic.h"

#define MAX_FRAME 65536
#define MAX_WAY	  600
#define MAX_TRIES 100
#define TAG_LEN	  4
#define MARK_LEN  8
#define ADDRS_LEN (2L * ETH_ALEN)

struct watch {
	const char *place;
	int fd;
	long received; /* ours, in any wrapping */
	long intact;   /* byte for byte as sent */
	long other;
	long longest;
	int way[MAX_WAY]; /* the devices at which ours came in, in order */
};

static struct {
	char *src;
	char *dst;
	char *payload;
	char *hex;
	struct arguments vlans;
	long type;
	long size;
	long sources;
	long count;
	long rate;
	long linger;
	bool as_protocol;
} opt = {
	.src = "02:ff:00:00:00:00",
	.dst = "ff:ff:ff:ff:ff:ff",
	.payload = "",
	.type = ETH_P_802_EX1,
	.size = ETH_ZLEN,
	.sources = 1,
	.count = 1,
	.rate = 1000,
	.linger = 50 * MSEC,
};

static const struct option_spec options[] = {
	{ "--src", OPTION_TEXT, &opt.src, 0, 0 },
	{ "--dst", OPTION_TEXT, &opt.dst, 0, 0 },
	{ "--payload", OPTION_TEXT, &opt.payload, 0, 0 },
	{ "--hex", OPTION_TEXT, &opt.hex, 0, 0 },
	{ "--vlan", OPTION_LIST, &opt.vlans, 0, 0 },
	{ "--type", OPTION_NUMBER, &opt.type, 0, 0xffff },
	{ "--size", OPTION_NUMBER, &opt.size, 0, MAX_FRAME },
	{ "--sources", OPTION_NUMBER, &opt.sources, 1, 1 << 24 },
	{ "--count", OPTION_NUMBER, &opt.count, 0, INT_MAX },
	{ "--rate", OPTION_NUMBER, &opt.rate, 1, 10000000 },
	{ "--linger", OPTION_TIME, &opt.linger, 0, 0 },
	{ "--as-protocol", OPTION_FLAG, &opt.as_protocol, 0, 0 },
	{}
};

static uint8_t frame[MAX_FRAME];
static long frame_len;
static const uint8_t *mark;
static long mark_len;
static uint64_t first_source;

static uint64_t load(const uint8_t *bytes, int len)
{
	uint64_t value = 0;

	while (len--)
		value = value << 8 | *bytes++;
	return value;
}

static void store(uint8_t *bytes, int len, uint64_t value)
{
	for (; len--; value >>= 8)
		bytes[len] = value;
}

static void put(int len, uint64_t value)
{
	if (frame_len + len > MAX_FRAME)
		errx(1, "the frame is too long");
	store(frame + frame_len, len, value);
	frame_len += len;
}

static void put_hex(const char *text)
{
	for (; *text; text += 2) {
		char digits[] = { text[0], text[1], 0 };

		if (!isxdigit(text[0]) || !isxdigit(text[1]))
			errx(1, "expected pairs of hexadecimal digits");
		put(1, strtoul(digits, NULL, 16));
	}
}

static void put_address(const char *text)
{
	const struct ether_addr *addr = ether_aton(text);

	if (!addr)
		errx(1, "%s is not a MAC address", text);
	put(ETH_ALEN, load(addr->ether_addr_octet, ETH_ALEN));
}

static void build_marked(void)
{
	uint64_t state = now();

	put_address(opt.dst);
	put_address(opt.src);
	for (int i = 0; i < opt.vlans.count; i++) {
		long tag = parse_number("--vlan", opt.vlans.word[i], 0,
					UINT32_MAX);

		put(2, tag >> 16 ?: ETH_P_8021Q);
		put(2, tag);
	}
	put(2, opt.type);
	put_hex(opt.payload);
	mark = frame + frame_len;
	mark_len = MARK_LEN;
	put(MARK_LEN, next_random(&state));
	while (frame_len < opt.size)
		put(1, next_random(&state));
}

static void build_given(void)
{
	put_hex(opt.hex);
	if (frame_len < ETH_HLEN)
		errx(1, "a frame has at least %d bytes", ETH_HLEN);
	mark = frame + ADDRS_LEN;
	mark_len = frame_len - ADDRS_LEN;
}

/* With @protocol 0 the socket only sends. */
static int open_packet_socket(const char *place, int protocol)
{
	struct sockaddr_ll addr = {
		.sll_family = AF_PACKET,
		.sll_protocol = htons(protocol),
		.sll_ifindex = netns_enter_device(place),
	};
	int fd = open_socket(AF_PACKET, SOCK_RAW | SOCK_NONBLOCK);

	enlarge_buffers(fd);
	set_option(fd, SOL_PACKET, PACKET_AUXDATA, 1);
	set_option(fd, SOL_PACKET, PACKET_IGNORE_OUTGOING, 1);
	if (bind(fd, (struct sockaddr *)&addr, sizeof(addr)))
		err(1, "%s", place);
	return fd;
}

/* The kernel hands over the outer VLAN tag apart from the frame. This puts it
 * back, using the room before @data, and returns the bytes added.
 */
static int restore_tag(struct msghdr *msg, uint8_t *data)
{
	struct cmsghdr *cmsg = CMSG_FIRSTHDR(msg);
	const struct tpacket_auxdata *aux;

	if (!cmsg)
		return 0;
	aux = (const struct tpacket_auxdata *)CMSG_DATA(cmsg);
	if (!(aux->tp_status & TP_STATUS_VLAN_VALID))
		return 0;
	for (int i = 0; i < ADDRS_LEN; i++)
		data[i - TAG_LEN] = data[i];
	store(data + ADDRS_LEN - TAG_LEN, 2, aux->tp_vlan_tpid);
	store(data + ADDRS_LEN - 2, 2, aux->tp_vlan_tci);
	return TAG_LEN;
}

static bool intact(const uint8_t *data, long len)
{
	uint64_t source = load(data + ETH_ALEN, ETH_ALEN);

	return len == frame_len && !memcmp(data, frame, ETH_ALEN) &&
	       source - first_source < (uint64_t)opt.sources &&
	       !memcmp(data + ADDRS_LEN, frame + ADDRS_LEN, len - ADDRS_LEN);
}

static void judge(struct watch *w, const uint8_t *data, long len, int ifindex)
{
	if (!memmem(data, len, mark, mark_len)) {
		w->other++;
		return;
	}
	if (w->received < MAX_WAY)
		w->way[w->received] = ifindex;
	w->received++;
	w->intact += intact(data, len);
	raise_to(&w->longest, len);
}

static bool receive(struct watch *w)
{
	static uint8_t buffer[TAG_LEN + MAX_FRAME];
	struct iovec iov = { buffer + TAG_LEN, MAX_FRAME };
	struct sockaddr_ll from = {};
	struct cmsghdr control[4];
	struct msghdr msg = {
		.msg_name = &from,
		.msg_namelen = sizeof(from),
		.msg_iov = &iov,
		.msg_iovlen = 1,
		.msg_control = control,
		.msg_controllen = sizeof(control),
	};
	long len = recvmsg(w->fd, &msg, 0);
	int added;

	if (len < 0)
		return false;
	added = restore_tag(&msg, buffer + TAG_LEN);
	judge(w, buffer + TAG_LEN - added, len + added, from.sll_ifindex);
	return true;
}

static void collect(struct watch *watches, int count)
{
	for (int i = 0; i < count; i++)
		while (receive(&watches[i]))
			;
}

static void print_way(const struct watch *w, int number)
{
	char name[IF_NAMESIZE];

	netns_enter_device(w->place);
	printf("at%d_way=", number);
	for (int i = 0; i < w->received && i < MAX_WAY; i++)
		printf("%s%s", i ? "," : "",
		       if_indextoname(w->way[i], name) ?: "?");
	putchar('\n');
}

static void print_watch(const struct watch *w, int number)
{
	printf("at%d_received=%ld ", number, w->received);
	printf("at%d_intact=%ld ", number, w->intact);
	printf("at%d_other=%ld ", number, w->other);
	printf("at%d_longest=%ld\n", number, w->longest);
	if (!strchr(w->place, ':'))
		print_way(w, number);
}

/* A full queue may be waiting for the very CPU that we have. */
static void send_frame(int fd, const char *place)
{
	for (int tries = 0; send(fd, frame, frame_len, 0) != frame_len;
	     tries++) {
		if (errno != ENOBUFS || tries == MAX_TRIES)
			err(1, "send on %s", place);
		sleep_until(now() + MSEC);
	}
}

int frames_main(char **argv)
{
	static struct watch *watches;
	static struct arguments words;
	long start, sent;
	int count, fd, protocol;

	words = parse_options(argv, options, NULL);
	if (!words.count || !strchr(words.word[0], ':'))
		errx(1, "frames takes FROM:DEVICE first");
	if (opt.hex)
		build_given();
	else
		build_marked();
	first_source = load(frame + ETH_ALEN, ETH_ALEN);

	fd = open_packet_socket(words.word[0], 0);
	/* A tap sees a frame before the device's master; a protocol, after. */
	protocol = opt.as_protocol ? (int)opt.type : ETH_P_ALL;
	count = words.count - 1;
	watches = zalloc(count, sizeof(*watches));
	for (int i = 0; i < count; i++) {
		watches[i].place = words.word[i + 1];
		watches[i].fd = open_packet_socket(watches[i].place, protocol);
	}

	become_punctual();
	start = now();
	for (sent = 0; sent < opt.count && !stopping; sent++) {
		sleep_until(start + sent * SEC / opt.rate);
		store(frame + ETH_ALEN, ETH_ALEN,
		      first_source + sent % opt.sources);
		send_frame(fd, words.word[0]);
		collect(watches, count);
	}
	sleep_until(now() + opt.linger);
	collect(watches, count);

	printf("sent=%ld\n", sent);
	for (int i = 0; i < count; i++)
		print_watch(&watches[i], i + 1);
	return 0;
}
