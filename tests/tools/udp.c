// SPDX-License-Identifier: GPL-2.0
/*
 * Streams of numbered UDP packets. The kernel stamps each arrival, so they can
 * be collected in batches and the sender wakes only once a packet.
 */
#include <limits.h>
#include <netinet/in.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>

#include "tally.h"

#define MAX_SIZE	 65507
#define PRIMER		 UINT32_MAX /* in place of a sequence number */
#define PRIME_INTERVAL	 (10 * MSEC)
#define STAMP_DELAY	 (10 * MSEC)
#define COLLECT_INTERVAL 32 /* packets of a stream */
/* After a longer stall the schedule slips, rather than sending a burst. */
#define MAX_CATCH_UP	 (2 * MSEC)

struct stream {
	struct address to;
	struct tally *tally;
	int *senders; /* by flow */
	int receiver;
	bool primed;
};

union packet {
	struct stamp stamp;
	uint8_t bytes[MAX_SIZE + 1];
};

static struct {
	long rate;
	long count;
	long time;
	long size;
	long flows;
	long burst;
	long pause;
	long port;
	long source_port;
	long tos;
	char *source;
	long prime;
	long linger;
	bool ready;
	bool ignore_pmtu;
	bool usual_buffer;
} opt = {
	.rate = 10000,
	.count = INT_MAX,
	.size = 64,
	.flows = 1,
	.burst = 1,
	.prime = 2 * SEC,
	.linger = 100 * MSEC,
};

static const struct option_spec options[] = {
	{ "--rate", OPTION_NUMBER, &opt.rate, 1, 10000000 },
	{ "--count", OPTION_NUMBER, &opt.count, 1, INT_MAX },
	{ "--time", OPTION_TIME, &opt.time, 0, 0 },
	{ "--size", OPTION_NUMBER, &opt.size, sizeof(struct stamp), MAX_SIZE },
	{ "--flows", OPTION_NUMBER, &opt.flows, 1, 25000 },
	{ "--burst", OPTION_NUMBER, &opt.burst, 1, INT_MAX },
	{ "--pause", OPTION_TIME, &opt.pause, 0, 0 },
	{ "--port", OPTION_NUMBER, &opt.port, 1, 65535 },
	{ "--source-port", OPTION_NUMBER, &opt.source_port, 1, 65535 },
	{ "--tos", OPTION_NUMBER, &opt.tos, 0, 255 },
	{ "--source", OPTION_TEXT, &opt.source, 0, 0 },
	{ "--prime", OPTION_TIME, &opt.prime, 0, 0 },
	{ "--linger", OPTION_TIME, &opt.linger, 0, 0 },
	{ "--ready", OPTION_FLAG, &opt.ready, 0, 0 },
	{ "--ignore-pmtu", OPTION_FLAG, &opt.ignore_pmtu, 0, 0 },
	{ "--usual-buffer", OPTION_FLAG, &opt.usual_buffer, 0, 0 },
	{}
};

static struct stream *streams;
static int stream_count;
static union packet outgoing;
static long realtime_offset;
static long send_errors;
static long lateness; /* the sender's worst */

static long flow_of(long seq)
{
	return seq / opt.burst % opt.flows;
}

static int open_sender(int family)
{
	int fd = open_socket(family, SOCK_DGRAM | SOCK_NONBLOCK);

	if (!opt.usual_buffer)
		enlarge_buffers(fd);
	if (family == AF_INET)
		set_option(fd, IPPROTO_IP, IP_TOS, (int)opt.tos);
	else
		set_option(fd, IPPROTO_IPV6, IPV6_TCLASS, (int)opt.tos);
	if (opt.ignore_pmtu && family == AF_INET)
		set_option(fd, IPPROTO_IP, IP_MTU_DISCOVER, IP_PMTUDISC_PROBE);
	if (opt.ignore_pmtu && family == AF_INET6)
		set_option(fd, IPPROTO_IPV6, IPV6_MTU_DISCOVER,
			   IPV6_PMTUDISC_PROBE);
	return fd;
}

static void open_stream(struct stream *s, char **words)
{
	int family;

	s->to = parse_address(words[2], opt.port);
	family = s->to.storage.ss_family;

	netns_enter(words[1]);
	s->receiver = open_socket(family, SOCK_DGRAM | SOCK_NONBLOCK);
	enlarge_buffers(s->receiver);
	set_option(s->receiver, SOL_SOCKET, SO_TIMESTAMPNS, 1);
	bind_port(s->receiver, &s->to);

	netns_enter(words[0]);
	s->senders = zalloc(opt.flows, sizeof(*s->senders));
	for (int i = 0; i < opt.flows; i++) {
		s->senders[i] = open_sender(family);
		bind_source(s->senders[i], family, opt.source,
			    opt.source_port ? opt.source_port + i : 0);
	}
}

static bool transmit(struct stream *s, long flow, struct stamp stamp)
{
	outgoing.stamp = stamp;
	return sendto(s->senders[flow], &outgoing, opt.size, 0,
		      (struct sockaddr *)&s->to.storage, s->to.len) == opt.size;
}

static long arrival_time(struct msghdr *msg)
{
	struct cmsghdr *cmsg = CMSG_FIRSTHDR(msg);
	const struct timespec *ts;

	if (!cmsg)
		errx(1, "a packet came without its time");
	ts = (const struct timespec *)CMSG_DATA(cmsg);
	return ts->tv_sec * SEC + ts->tv_nsec - realtime_offset;
}

static bool intact(const union packet *packet, long len)
{
	size_t skip = sizeof(packet->stamp);

	return len == opt.size &&
	       !memcmp(packet->bytes + skip, outgoing.bytes + skip, len - skip);
}

static bool receive(struct stream *s)
{
	static union packet packet;
	struct iovec iov = { &packet, sizeof(packet) };
	struct cmsghdr control[4];
	struct msghdr msg = {
		.msg_iov = &iov,
		.msg_iovlen = 1,
		.msg_control = control,
		.msg_controllen = sizeof(control),
	};
	long len = recvmsg(s->receiver, &msg, 0);

	if (len < 0)
		return false;
	if (packet.stamp.seq == PRIMER)
		s->primed = true;
	else
		tally_receive(s->tally,
			      intact(&packet, len) ? &packet.stamp : NULL,
			      flow_of(packet.stamp.seq), arrival_time(&msg));
	return true;
}

static long collect(struct stream *s)
{
	long count = 0;

	while (receive(s))
		count++;
	return count;
}

/* Lets hosts find their neighbours, and edges learn them, before counting. */
static void prime(struct stream *s, long *patience)
{
	while (!s->primed && *patience > 0 && !stopping) {
		transmit(s, 0, (struct stamp){ .seq = PRIMER });
		if (collect(s))
			break;
		sleep_until(now() + PRIME_INTERVAL);
		if (!collect(s))
			*patience -= PRIME_INTERVAL;
	}
}

/* Returns the time, and moves @due if that is long past. */
static long await_turn(long *due)
{
	long time = now();

	if (time < *due) {
		sleep_until(*due);
		time = now();
	}
	raise_to(&lateness, time - *due);
	if (time - *due > MAX_CATCH_UP)
		*due = time;
	return time;
}

static void send_all(void)
{
	long interval = SEC / opt.rate / stream_count;
	long due = now();
	long end = opt.time ? due + opt.time : LONG_MAX;

	for (long seq = 0; seq < opt.count && due < end && !stopping; seq++) {
		for (int i = 0; i < stream_count; i++) {
			struct stream *s = &streams[i];
			long time = await_turn(&due);
			struct stamp stamp;

			stamp = tally_send(s->tally, cut_phase, time);
			send_errors += !transmit(s, flow_of(seq), stamp);
			if ((seq + i) % COLLECT_INTERVAL == 0)
				collect(s);
			due += interval;
		}
		if ((seq + 1) % opt.burst == 0)
			due += opt.pause;
	}
}

/* Collects until nothing has come for a while. */
static void linger(void)
{
	long end = now();
	long count;

	for (int i = 0; i < stream_count; i++)
		collect(&streams[i]);
	do {
		sleep_until(now() + opt.linger);
		count = 0;
		for (int i = 0; i < stream_count; i++)
			count += collect(&streams[i]);
	} while (count);
	for (int i = 0; i < stream_count; i++)
		tally_finish(streams[i].tally, end);
}

static void prepare(void)
{
	struct rlimit files = { 1 << 20, 1 << 20 };
	struct timespec real;
	uint64_t state = 1;

	if (opt.source_port + opt.flows > 65536)
		errx(1, "the flows need source ports above 65535");
	if (setrlimit(RLIMIT_NOFILE, &files) &&
	    !getrlimit(RLIMIT_NOFILE, &files)) {
		files.rlim_cur = files.rlim_max;
		setrlimit(RLIMIT_NOFILE, &files);
	}
	for (long i = 0; i < opt.size; i++)
		outgoing.bytes[i] = next_random(&state);
	become_punctual();
	clock_gettime(CLOCK_REALTIME, &real);
	realtime_offset = real.tv_sec * SEC + real.tv_nsec - now();
}

int udp_main(char **argv)
{
	static struct tally *tallies;
	static struct arguments words;
	int cycles;

	words = parse_options(argv, options, cut_options);
	if (!words.count || words.count % 3)
		errx(1, "udp takes FROM TO ADDRESS for each stream");
	prepare();
	cycles = cut_prepare();
	stream_count = words.count / 3;
	streams = zalloc(stream_count, sizeof(*streams));
	tallies = zalloc(stream_count, sizeof(*tallies));
	for (int i = 0; i < stream_count; i++) {
		streams[i].tally = &tallies[i];
		tally_init(&tallies[i], opt.flows, cycles);
		open_stream(&streams[i], &words.word[3L * i]);
	}
	/* A work item turns time stamps on. A packet that comes before it has
	 * run is stamped when we collect it, which would look like a gap.
	 */
	sleep_until(now() + STAMP_DELAY);
	for (int i = 0; i < stream_count; i++)
		prime(&streams[i], &opt.prime);

	if (opt.ready)
		announce_ready();
	cut_start();
	send_all();
	linger();
	tally_print(tallies, stream_count);
	printf("send_errors=%ld late_us=%ld\n", send_errors, lateness / USEC);
	return 0;
}
