/* SPDX-License-Identifier: GPL-2.0 */
/* Times are nanoseconds, and instants are those of CLOCK_MONOTONIC. */
#ifndef TRAFFIC_H
#define TRAFFIC_H

#include <err.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/socket.h>

#define USEC 1000L
#define MSEC 1000000L
#define SEC  1000000000L

/* util.c */
extern atomic_bool stopping;

void *zalloc(size_t count, size_t size);
long now(void);
void sleep_until(long instant);
void start_thread(void *(*run)(void *), void *arg);
void become_punctual(void);
void announce_ready(void);
uint64_t next_random(uint64_t *state);

static inline void raise_to(long *highest, long value)
{
	if (value > *highest)
		*highest = value;
}

/* options.c */
enum option_type {
	OPTION_FLAG,   /* bool */
	OPTION_NUMBER, /* long */
	OPTION_TIME,   /* long */
	OPTION_TEXT,   /* char * */
	OPTION_LIST,   /* struct arguments */
};

/* A table of these ends with one that has no name. */
struct option_spec {
	const char *name;
	enum option_type type;
	void *value;
	long min;
	long max;
};

struct arguments {
	char **word;
	int count;
};

long parse_number(const char *what, const char *text, long min, long max);
struct arguments parse_options(char **argv, const struct option_spec *own,
			       const struct option_spec *shared);

/* netns.c */
struct address {
	struct sockaddr_storage storage;
	socklen_t len;
};

void netns_enter(const char *name);
int netns_enter_device(const char *place);
int open_socket(int family, int type);
void set_option(int fd, int level, int name, int value);
void enlarge_buffers(int fd);
struct address parse_address(const char *text, long port);
void bind_port(int fd, struct address *addr);
void bind_source(int fd, int family, const char *source, long port);

/* cut.c
 *
 * Cycle k, counted from 1, has two phases: 2k - 1 from shortly before its cut,
 * so as to include the packets then under way, and 2k from its repair.
 */
extern const struct option_spec cut_options[];
extern atomic_int cut_phase;

int cut_prepare(void);
void cut_start(void);
int cut_cycles_begun(void);
void cut_print_cycle(int cycle);
void cut_print_totals(void);

int cut_main(char **argv);
int frames_main(char **argv);
int tcp_main(char **argv);
int udp_main(char **argv);

#endif /* TRAFFIC_H */
