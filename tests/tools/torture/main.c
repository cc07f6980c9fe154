// SPDX-License-Identifier: GPL-2.0
/*
 * Treats the module badly, in namespaces of its own making. Starting a process
 * takes the debug kernel most of a second, so this one does all the work.
 */
#include <limits.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fabric.h"
#include "util/hash.h"

#define MAX_RESULTS 128

static const char usage[] =
	"Usage: torture COMMAND PLAN... [--seed N] [OPTION]...\n"
	"\n"
	"For the tests, in a guest. It wires the first plan, whose ports the others\n"
	"must make do with. A fault ends it with status 1. Results are KEY=VALUE.\n"
	"\n"
	"frames --rounds N       sends that many bad frames into the fabric\n"
	"netlink --node NAME --rounds N\n"
	"                        sends that many bad changes, and odd plans\n"
	"privilege --node NAME   tries every command without the right to\n"
	"memory --node NAME [--stride N]\n"
	"                        fails each allocation of each change, or every\n"
	"                        Nth; takes two plans\n"
	"soak --time T --hold T --rate N\n"
	"                        breaks things for up to --hold each, under N\n"
	"                        frames a second\n";

struct settings opt = {
	.seed = 1,
	.rounds = 100,
	.stride = 1,
	.time = 10 * SEC,
	.hold = 300 * MSEC,
	.rate = 100,
};

static const struct option_spec options[] = {
	{ "--seed", OPTION_NUMBER, &opt.seed, 0, LONG_MAX },
	{ "--rounds", OPTION_NUMBER, &opt.rounds, 1, LONG_MAX },
	{ "--stride", OPTION_NUMBER, &opt.stride, 1, 1000 },
	{ "--time", OPTION_TIME, &opt.time, 0, 0 },
	{ "--hold", OPTION_TIME, &opt.hold, 0, 0 },
	{ "--rate", OPTION_NUMBER, &opt.rate, 1, 1000000 },
	{ "--node", OPTION_TEXT, &opt.node, 0, 0 },
	{}
};

static const struct command {
	const char *name;
	void (*run)(void);
	bool one_node;
} commands[] = {
	{ "frames", torture_frames, false },
	{ "memory", torture_memory, true },
	{ "netlink", torture_netlink, true },
	{ "privilege", torture_privilege, true },
	{ "soak", torture_soak, false },
};

static struct result {
	char name[48];
	long value;
} results[MAX_RESULTS];

/* Guards the results. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static __thread uint64_t chance;

void seed_thread(const char *name)
{
	chance = hash_text(opt.seed, name);
}

uint32_t random_u32(void)
{
	return next_random(&chance);
}

void random_bytes(void *bytes, size_t len)
{
	for (uint8_t *byte = bytes; len--; byte++)
		*byte = random_u32();
}

uint32_t awkward(int bits)
{
	uint32_t mask = UINT32_MAX >> (32 - bits);

	switch (below(4)) {
	case 0:
		return below(5) & mask;
	case 1:
		return (mask - below(3)) & mask;
	case 2:
		return ((1U << below(bits)) + below(3) - 1) & mask;
	default:
		return random_u32() & mask;
	}
}

void count(long amount, const char *name, ...)
{
	struct result *result = results, new = {};
	va_list args;

	va_start(args, name);
	vsnprintf(new.name, sizeof(new.name), name, args);
	va_end(args);

	pthread_mutex_lock(&lock);
	while (*result->name && strcmp(result->name, new.name) != 0)
		if (++result == results + MAX_RESULTS)
			errx(1, "too many results");
	new.value = result->value + amount;
	*result = new;
	pthread_mutex_unlock(&lock);
}

static int compare_results(const void *a, const void *b)
{
	const struct result *x = a, *y = b;

	return strcmp(x->name, y->name);
}

static void print_results(void)
{
	qsort(results, MAX_RESULTS, sizeof(*results), compare_results);
	for (int i = 0; i < MAX_RESULTS; i++)
		if (*results[i].name)
			printf("%s=%ld\n", results[i].name, results[i].value);
}

static const struct command *find_command(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if (!strcmp(commands[i].name, name))
			return &commands[i];
	errx(1, "no command is named '%s'; try --help", name);
}

int main(int argc, char **argv)
{
	const struct command *command;
	static struct arguments files;

	if (argc < 2 || !strcmp(argv[1], "--help")) {
		printf("%s", usage);
		return argc < 2;
	}
	command = find_command(argv[1]);
	files = parse_options(argv + 2, options, NULL);
	if (!files.count || command->one_node != !!opt.node)
		errx(1, "wrong arguments for %s; try --help", command->name);
	/* It unloads the module, and turns on fault injection. */
	if (!getenv("SPIDER_KERNEL"))
		errx(1, "this is for a guest of scripts/vm");

	seed_thread(command->name);
	fabric_build(files, opt.node);
	command->run();
	print_results();
	return 0;
}
