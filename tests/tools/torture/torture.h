/* SPDX-License-Identifier: GPL-2.0 */
/* What all the commands share: their options, chance, and counts. */
#ifndef TORTURE_H
#define TORTURE_H

#include "../traffic.h"
#include "util/base.h"

struct settings {
	long seed;
	long rounds;
	long stride;
	long time;
	long hold;
	long rate;
	char *node;
};

extern struct settings opt;

/* Each thread draws from a sequence of its own, given by the seed and @name. */
void seed_thread(const char *name);
uint32_t random_u32(void);
void random_bytes(void *bytes, size_t len);

/* A number of @bits bits, most often one at which code changes its mind. */
uint32_t awkward(int bits);

static inline uint32_t below(uint32_t limit)
{
	return limit ? random_u32() % limit : 0;
}

static inline uint32_t between(uint32_t low, uint32_t high)
{
	return low + below(high - low + 1);
}

static inline bool one_in(uint32_t odds)
{
	return !below(odds);
}

static inline void rest(long time)
{
	sleep_until(now() + time);
}

/* Adds to the result of that name. All are printed at the end. */
__printf(2, 3) void count(long amount, const char *name, ...);

void torture_frames(void);
void torture_memory(void);
void torture_netlink(void);
void torture_privilege(void);
void torture_soak(void);

#endif /* TORTURE_H */
