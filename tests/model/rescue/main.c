// SPDX-License-Identifier: GPL-2.0
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>

#include "rescue.h"

static const struct check {
	const char *name;
	void (*run)(int bound);
	const char *bound;
} checks[] = {
	{ "sets", check_sets, "failed links and nodes" },
	{ "trees", check_trees, "runs" },
	{ "mishaps", check_mishaps, "mishaps in a run" },
	{ "chaos", check_chaos, "runs" },
	{ "flapping", check_flapping, "milliseconds" },
	{ "unheard", check_unheard, "seconds" },
	{ "holding", check_holding, "frames of each demand" },
	{ "forged", check_false_records, "origins" },
	{ "views", check_views, "healths of a link" },
};

/* A bound of 0 leaves a line out. */
static const struct {
	const char *check;
	const char *fabric;
	int quick;
	int deep;
} schedule[] = {
	{ "sets", "mesh:5", 3, 5 },
	{ "sets", "grid:3x3", 3, 4 },
	{ "trees", "grid:4x4", 10, 500 },
	{ "trees", "mesh:8", 10, 500 },
	{ "trees", "random:12", 10, 500 },
	{ "trees", "random:27", 2, 100 },
	{ "trees", "random:60", 0, 5 },
	{ "mishaps", "ring:3", 1, 2 },
	{ "mishaps", "ring:4", 1, 1 },
	{ "mishaps", "mesh:4", 0, 1 },
	{ "chaos", "mesh:5", 1000, 20000 },
	{ "chaos", "grid:3x3", 300, 10000 },
	{ "chaos", "random:8", 300, 10000 },
	{ "flapping", "grid:3x3", 2000, 60000 },
	{ "unheard", "mesh:5", 10, 10 },
	{ "holding", "mesh:5", 4000, 4000 },
	{ "forged", "ring:3", 4092, 4092 },
	{ "views", "mesh:4", 2, 3 },
	{ "views", "ring:4", 3, 3 },
	{ "views", "grid:2x3", 2, 2 },
};

static const char *running;
static unsigned int seed = 1;

/* What has happened in this run, as far as there is room. */
static struct {
	char text[8192];
	size_t len;
	ktime_t start;
} told;

void story_begin(void)
{
	told.len = 0;
	told.start = standin_now;
}

void story(const char *format, ...)
{
	char line[128];
	va_list ap;

	if (told.len + 2 * sizeof(line) > sizeof(told.text))
		return;

	va_start(ap, format);
	vsnprintf(line, sizeof(line), format, ap);
	va_end(ap);
	told.len += snprintf(told.text + told.len, 2 * sizeof(line),
			     "%9lld us  %s\n",
			     (standin_now - told.start) / USEC, line);
}

void fail(const char *format, ...)
{
	va_list ap;

	printf("%s %s: ", running, net.name);
	va_start(ap, format);
	vprintf(format, ap);
	va_end(ap);
	printf("\n%.*sSPIDER_SEED=%u\n", (int)told.len, told.text, seed);
	exit(1);
}

unsigned int random_below(unsigned int limit)
{
	return random() % limit;
}

static void __attribute__((noreturn)) usage(void)
{
	fprintf(stderr,
		"Usage: rescue quick|deep\n"
		"       rescue CHECK FABRIC BOUND\n"
		"A fabric is mesh:N, ring:N, grid:ROWSxCOLUMNS, random:N or a plan's file.\n"
		"The checks, and what the bound counts:\n");
	for (size_t i = 0; i < ARRAY_SIZE(checks); i++)
		fprintf(stderr, "  %-9s %s\n", checks[i].name, checks[i].bound);
	exit(2);
}

/* Each starts afresh, so that it can be repeated alone. */
static void run(const char *name, const char *fabric, int bound)
{
	const struct check *check = checks;

	while (strcmp(check->name, name) != 0)
		if (++check == checks + ARRAY_SIZE(checks))
			usage();

	running = name;
	srandom(seed);
	standin_random = seed;
	standin_now = 1000 * NSEC_PER_SEC;
	sim.frames = 0;

	net_open(fabric);
	check->run(bound);
	if (sim.frames)
		printf(", %llu frames", sim.frames);
	printf(" (%s %s)\n", name, fabric);
	fflush(stdout);
	net_close();
}

static int number(const char *text)
{
	char *end;
	long value = strtol(text, &end, 10);

	if (end == text || *end || value < 0 || value > INT_MAX)
		usage();
	return value;
}

int main(int argc, char **argv)
{
	const char *given = getenv("SPIDER_SEED");
	bool deep = argc == 2 && !strcmp(argv[1], "deep");

	if (given)
		seed = number(given);

	if (argc == 4) {
		run(argv[1], argv[2], number(argv[3]));
		return 0;
	}
	if (argc != 2 || (!deep && strcmp(argv[1], "quick") != 0))
		usage();

	for (size_t i = 0; i < ARRAY_SIZE(schedule); i++) {
		int bound = deep ? schedule[i].deep : schedule[i].quick;

		if (bound)
			run(schedule[i].check, schedule[i].fabric, bound);
	}
	return 0;
}
