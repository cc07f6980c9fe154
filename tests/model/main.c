// SPDX-License-Identifier: GPL-2.0
#include <limits.h>
#include <stdio.h>

#include "model.h"

#define ANY INT_MAX

/* Random ones, of each scenario. */
#define QUICK_RUNS 20
#define DEEP_RUNS  2000

#define TIMERS(silence, wait, tries, loss_mode)                   \
	.heartbeat = TICK * (silence), .timeout = TICK * (wait),  \
	.misses = (tries), .probe = 3 * TICK, .min_period = TICK, \
	.loss = { (loss_mode), 10 * TICK, 25, 2 }

static const struct spider_link_settings paper = {
	TIMERS(2, 1, 1, SPIDER_LOSS_COUNTERS),
};

static const struct spider_link_settings untested = {
	TIMERS(2, 1, 1, SPIDER_LOSS_OFF),
};

static const struct spider_link_settings patient = {
	TIMERS(1, 2, 2, SPIDER_LOSS_COUNTERS),
	.restore = 2 * TICK,
};

static const struct spider_link_settings distant = {
	TIMERS(2, 3, 1, SPIDER_LOSS_COUNTERS),
};

static const struct spider_link_settings automatic = {
	TIMERS(2, 1, 1, SPIDER_LOSS_COUNTERS),
	.auto_timeout = true,
};

/* The sessions of one link. */
#define IDLE(near, far) \
	.timers = { &(near), &(far) }, .n_links = 1, .links = { CD }

/* The same with data in either direction, in both or in none. */
#define LINK(near, far) \
	IDLE(near, far), .demands = BIT(C_TO_D) | BIT(D_TO_C), .max_data = 2

/* Remote failover alone, whatever any session might conclude. */
#define PATHS(demand, data) \
	.wild = true, .demands = BIT(demand), .max_data = (data)

/* Sessions and remote failover together. */
#define FABRIC(senders, count, ...)                       \
	.timers = { &paper, &paper }, .n_links = (count), \
	.links = { __VA_ARGS__ }, .demands = (senders), .max_data = 1

#define BOTH_WAYS (BIT(A_TO_D) | BIT(D_TO_A))

#define BOUNDS(delay, in_quick, in_deep) \
	.max_delay = (delay), .quick = (in_quick), .deep = (in_deep)

static const struct scenario scenarios[] = {
	{ "link", LINK(paper, paper), BOUNDS(2, 1, 2) },
	{ "link-idle", IDLE(paper, paper), BOUNDS(1, 2, 3) },
	{ "link-untested", LINK(untested, untested), BOUNDS(2, 1, 2) },
	{ "link-patient", LINK(patient, patient), BOUNDS(2, 1, 2) },
	{ "link-unequal", LINK(paper, patient), BOUNDS(2, 1, 2) },
	{ "link-auto", LINK(automatic, automatic), BOUNDS(2, 0, 1) },
	{ "link-distant", LINK(distant, distant), .latency = 1,
	  BOUNDS(2, 0, 1) },
	{ "link-slow", IDLE(paper, paper), .latency = 3, BOUNDS(1, 0, 1) },

	{ "paths", PATHS(A_TO_D, 1), BOUNDS(1, ANY, ANY) },
	{ "paths-back", PATHS(D_TO_A, 1), BOUNDS(1, ANY, ANY) },
	{ "paths-busy", PATHS(A_TO_D, 2), BOUNDS(1, 3, ANY) },

	{ "bounce", FABRIC(BIT(A_TO_D), 1, CD), BOUNDS(2, 1, 2) },
	{ "local", FABRIC(BIT(A_TO_D), 1, BC), BOUNDS(2, 1, 2) },
	{ "both-ways", FABRIC(BOTH_WAYS, 1, CD), BOUNDS(2, 0, 1) },
	{ "two-hops", FABRIC(BIT(A_TO_D), 2, BC, CD), BOUNDS(2, 0, 1) },
	{ "detour", FABRIC(BIT(A_TO_D), 2, CD, ED), BOUNDS(2, 0, 1) },
};

static void __attribute__((noreturn)) usage(void)
{
	fprintf(stderr, "Usage: model quick|deep\n"
			"       model SCENARIO MISHAPS\n"
			"Scenarios:");
	for (size_t i = 0; i < ARRAY_SIZE(scenarios); i++)
		fprintf(stderr, " %s", scenarios[i].name);
	fprintf(stderr, "\n");
	exit(2);
}

static bool check(const struct scenario *scenario, int mishaps, int runs)
{
	return search(scenario, mishaps) && walk(scenario, runs);
}

static bool search_one(const char *name, const char *bound)
{
	char *end;
	long mishaps = strtol(bound, &end, 10);

	if (end == bound || *end || mishaps < 0 || mishaps > ANY)
		usage();
	for (size_t i = 0; i < ARRAY_SIZE(scenarios); i++)
		if (!strcmp(name, scenarios[i].name))
			return check(&scenarios[i], mishaps, QUICK_RUNS);
	usage();
}

static bool search_all(const char *depth)
{
	bool deep = !strcmp(depth, "deep");

	if (!deep && strcmp(depth, "quick") != 0)
		usage();
	for (size_t i = 0; i < ARRAY_SIZE(scenarios); i++)
		if (!check(&scenarios[i],
			   deep ? scenarios[i].deep : scenarios[i].quick,
			   deep ? DEEP_RUNS : QUICK_RUNS))
			return false;
	return true;
}

int main(int argc, char **argv)
{
	if (argc == 3)
		return !search_one(argv[1], argv[2]);
	if (argc == 2)
		return !search_all(argv[1]);
	usage();
}
