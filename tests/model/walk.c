// SPDX-License-Identifier: GPL-2.0
/*
 * Random runs, for two things that the search cannot do. They meet far more
 * mishaps than it can afford, and must settle afterwards all the same. And each
 * is run twice, in step, once without forgetting: the two must not differ.
 */
#include <stdio.h>

#include "model.h"

/* In ticks. A link's latency makes the time to settle several times as long. */
#define STORM  40
#define SETTLE 80
#define WATCH  10

/* Of a mishap being the next move, and of a repair being among the choices. */
#define ODDS 8

static struct move random_move(unsigned int *seed, int tick)
{
	struct move moves[MAX_MOVES];
	int count = 0;

	if (tick < STORM && rand_r(seed) % ODDS == 0)
		count = world_moves(moves, true);
	if (!count)
		count = world_moves(moves, false);

	/* Repairs are listed last. */
	if (tick > STORM || rand_r(seed) % ODDS)
		while (moves[count - 1].kind == REPAIR)
			count--;
	return moves[rand_r(seed) % count];
}

/* Makes @move in both, and returns what has gone wrong, if anything. */
static const char *step(struct state *brief, struct state *whole,
			struct move move, bool show)
{
	const char *violation;
	struct state expected;

	if (show)
		print_move(move);
	violation = world_move(move);
	state_save(brief, true);
	if (show)
		print_world();
	if (violation)
		return violation;

	state_load(whole);
	world_move(move);
	state_save(whole, false);
	state_save(&expected, true);
	if (!memcmp(brief, &expected, sizeof(expected)))
		return NULL;

	if (show)
		state_print_difference(brief, &expected);
	return "state.c forgets something that matters";
}

static const char *walk_once(const struct scenario *scenario, unsigned int seed,
			     bool show)
{
	int settled = STORM + SETTLE * (1 + scenario->latency);
	const char *violation = NULL;
	struct state brief, whole;

	world_init(scenario);
	state_save(&whole, false);
	state_save(&brief, true);

	for (int tick = 0; tick < settled + WATCH && !violation;) {
		struct move move;

		state_load(&brief);
		move = random_move(&seed, tick);
		tick += move.kind == TICK_PASSES;
		violation = step(&brief, &whole, move, show);
		if (!violation && tick >= settled)
			violation = world_unsettled();
	}

	state_clear();
	five_free();
	return violation;
}

bool walk(const struct scenario *scenario, int runs)
{
	for (int seed = 0; seed < runs; seed++) {
		const char *violation = walk_once(scenario, seed, false);

		if (violation) {
			printf("%s: in a random run, %s:\n", scenario->name,
			       violation);
			walk_once(scenario, seed, true);
			return false;
		}
	}
	return true;
}
