// SPDX-License-Identifier: GPL-2.0
/* A bulk TCP transfer of bytes that never repeat, hashed at both ends. */
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <linux/tcp.h>
#include <netinet/in.h>
#include <semaphore.h>
#include <stdio.h>
#include <sys/time.h>

#include "traffic.h"

#define BLOCK_WORDS 4096
#define BLOCK_SIZE  (BLOCK_WORDS * (long)sizeof(uint64_t))

struct end {
	uint64_t block[BLOCK_WORDS];
	uint64_t hash;
	long bytes;
	int fd;
};

static struct {
	long bytes;
	long rate;
	long port;
	long timeout;
	bool ready;
} opt = {
	.bytes = LONG_MAX,
	.timeout = 10 * SEC,
};

static const struct option_spec options[] = {
	{ "--bytes", OPTION_NUMBER, &opt.bytes, 1, LONG_MAX },
	{ "--rate", OPTION_NUMBER, &opt.rate, 1, INT_MAX },
	{ "--port", OPTION_NUMBER, &opt.port, 1, 65535 },
	{ "--timeout", OPTION_TIME, &opt.timeout, 0, 0 },
	{ "--ready", OPTION_FLAG, &opt.ready, 0, 0 },
	{}
};

static struct end sender, receiver;
static sem_t received;

static void hash_block(struct end *end)
{
	uint64_t hash = end->hash;

	for (int i = 0; i < BLOCK_WORDS; i++) {
		hash ^= end->block[i];
		hash = next_random(&hash);
	}
	end->hash = hash;
}

/* Moves one whole block. Returns false at the end, or on a stall. */
static bool move_block(struct end *end)
{
	char *block = (char *)end->block;
	long len;

	for (long done = 0; done < BLOCK_SIZE; done += len) {
		if (end == &sender)
			len = send(end->fd, block + done, BLOCK_SIZE - done,
				   MSG_NOSIGNAL);
		else
			len = recv(end->fd, block + done, BLOCK_SIZE - done, 0);
		if (len < 0 && errno == EINTR)
			len = 0;
		else if (len <= 0)
			return false;
		end->bytes += len;
	}
	hash_block(end);
	return true;
}

static void *receive_all(void *unused)
{
	while (move_block(&receiver))
		;
	sem_post(&received);
	return unused;
}

static bool send_all(void)
{
	uint64_t state = 1;

	while (sender.bytes < opt.bytes && !stopping) {
		for (int i = 0; i < BLOCK_WORDS; i++)
			sender.block[i] = next_random(&state);
		if (!move_block(&sender))
			return false;
	}
	return true;
}

static int open_end(const char *netns, int family)
{
	struct timeval tv = { opt.timeout / SEC, opt.timeout % SEC / USEC };
	int fd;

	netns_enter(netns);
	fd = open_socket(family, SOCK_STREAM);
	set_option(fd, SOL_SOCKET, SO_REUSEADDR, 1);
	if (setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &tv, sizeof(tv)) ||
	    setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &tv, sizeof(tv)))
		err(1, "socket timeout");
	return fd;
}

static void connect_ends(char **words)
{
	struct address to = parse_address(words[2], opt.port);
	int listener = open_end(words[1], to.storage.ss_family);

	bind_port(listener, &to);
	if (listen(listener, 1))
		err(1, "listen");
	sender.fd = open_end(words[0], to.storage.ss_family);
	if (opt.rate)
		set_option(sender.fd, SOL_SOCKET, SO_MAX_PACING_RATE,
			   (int)opt.rate);
	if (connect(sender.fd, (struct sockaddr *)&to.storage, to.len))
		err(1, "connect to %s", words[2]);
	receiver.fd = accept(listener, NULL, NULL);
	if (receiver.fd < 0)
		err(1, "accept");
}

static void print_result(bool complete, long time)
{
	socklen_t len = sizeof(struct tcp_info);
	struct tcp_info info = {};

	if (getsockopt(sender.fd, IPPROTO_TCP, TCP_INFO, &info, &len))
		err(1, "TCP_INFO");
	printf("sent=%ld received=%ld intact=%d\n", sender.bytes,
	       receiver.bytes,
	       complete && sender.bytes == receiver.bytes &&
		       sender.hash == receiver.hash);
	printf("sent_hash=%016" PRIx64 " received_hash=%016" PRIx64 "\n",
	       sender.hash, receiver.hash);
	printf("retransmits=%u segments=%u mss=%u path_mtu=%u time_us=%ld\n",
	       info.tcpi_total_retrans, info.tcpi_data_segs_out,
	       info.tcpi_snd_mss, info.tcpi_pmtu, time / USEC);
}

int tcp_main(char **argv)
{
	static struct arguments words;
	bool complete;
	long start;

	words = parse_options(argv, options, cut_options);
	if (words.count != 3)
		errx(1, "tcp takes FROM TO ADDRESS");
	cut_prepare();
	connect_ends(words.word);
	sem_init(&received, 0, 0);
	if (opt.ready)
		announce_ready();

	start = now();
	start_thread(receive_all, NULL);
	cut_start();
	complete = send_all();
	shutdown(sender.fd, SHUT_WR);
	while (sem_wait(&received))
		;
	for (int i = 1; i <= cut_cycles_begun(); i++)
		cut_print_cycle(i);
	cut_print_totals();
	print_result(complete, now() - start);
	return 0;
}
