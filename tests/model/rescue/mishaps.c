// SPDX-License-Identifier: GPL-2.0
/*
 * Frames may be dropped while news goes astray, but sim.c sees to it that none
 * circles, arrives twice or goes uncounted. Afterwards all must settle.
 */
#include <stdio.h>

#include "rescue.h"

#include "fsm/stamp.h"

#define MAX_MISHAPS 4

#define CHAOS_STEPS 60

/* A restarted node counts from 1 again. So its old record has the same number,
 * a higher one, or the last before both numbers and versions wrap round.
 */
static const u64 starts[] = { 0, 5, -2 };

/* The mishaps of a run, by the number of the frame or computation. */
static struct {
	struct {
		int at;
		enum fate fate;
		enum fate limit;
	} all[MAX_MISHAPS];
	int count;
	int next;
	int chances; /* so far */
} script;

static enum fate tell(enum fate fate, enum fate limit)
{
	static const char *const names[] = { "", "late", "very late", "lost",
					     "repeated" };

	if (fate)
		story("%s is %s", limit == FATES ? "news" : "a table",
		      names[fate]);
	return fate;
}

static enum fate scripted_fate(enum fate limit)
{
	int at = script.chances++;

	if (script.next == script.count || script.all[script.next].at != at)
		return ON_TIME;

	script.all[script.next].limit = limit;
	return tell(script.all[script.next++].fate, limit);
}

/* A link fails or returns; a node restarts too fast for its links to fail. */
static void change(int element)
{
	if (element >= net.n_links)
		sim_restart(&net.nodes[element - net.n_links], 0);
	else if (net.ends[2L * element].health == SPIDER_HEALTH_UP)
		sim_fail(element);
	else
		sim_repair(element);

	sim_notice_all();
	sim_send_all(false);
}

static void finish(void)
{
	sim_settle();
	sim.fate = NULL;
	check_settled();
	sim_stop();
}

/* The second change comes while news of the first is under way. */
static void run_script(u64 start, int first, int second)
{
	script.next = 0;
	script.chances = 0;

	/* It decides between two records of one number, so it must repeat. */
	standin_random = first * n_elements() + second;

	sim_start(start);
	sim.fate = scripted_fate;
	change(first);
	sim_run(25 * USEC);
	change(second);
	finish();
}

/* Depth first: one more mishap, or else the last in its next form or place. */
static bool next_script(int most)
{
	int at = script.count ? script.all[script.count - 1].at + 1 : 0;

	/* This one was beyond the run's end. */
	if (script.next < script.count) {
		script.count--;
	} else if (script.count < most) {
		script.all[script.count].at = at;
		script.all[script.count++].fate = LATE;
		return true;
	}
	if (!script.count)
		return false;

	at = script.count - 1;
	if (++script.all[at].fate == script.all[at].limit) {
		script.all[at].at++;
		script.all[at].fate = LATE;
	}
	return true;
}

/* Every two changes, with every choice of up to @most mishaps. */
void check_mishaps(int most)
{
	long runs = 0;

	if (most > MAX_MISHAPS)
		fail("a run has at most %d mishaps", MAX_MISHAPS);

	for (size_t i = 0; i < ARRAY_SIZE(starts); i++) {
		for (int pair = 0; pair < n_elements() * n_elements(); pair++) {
			do {
				run_script(starts[i], pair / n_elements(),
					   pair % n_elements());
				runs += script.next == script.count;
			} while (next_script(most));
		}
	}
	printf("%ld runs with up to %d mishaps", runs, most);
}

static enum fate random_fate(enum fate limit)
{
	return random_below(3) ? ON_TIME : random_below(limit);
}

static void random_step(void)
{
	static const enum spider_health healths[] = {
		SPIDER_HEALTH_UP,   SPIDER_HEALTH_UP,	SPIDER_HEALTH_DEGRADED,
		SPIDER_HEALTH_DOWN, SPIDER_HEALTH_DOWN,
	};
	int link = random_below(net.n_links);

	switch (random_below(8)) {
	case 0:
		sim_restart(&net.nodes[random_below(net.n_nodes)],
			    random_below(PLANS));
		break;
	case 1 ... 3:
		sim_set_link(link, healths[random_below(ARRAY_SIZE(healths))]);
		sim_notice(&net.ends[2 * link + random_below(2)]);
		break;
	case 4:
		sim_notice_all();
		break;
	default:
		sim_send_all(false);
	}
	sim_run(USEC << random_below(15));
}

/* So that versions pass zero, or come to lie half their range apart. */
static u64 random_start(void)
{
	if (random_below(2))
		return starts[random_below(ARRAY_SIZE(starts))];
	return (SPIDER_STAMP_VERSION >> random_below(2)) / net.n_nodes -
	       random_below(8);
}

/* Any number of mishaps, on links that may be degraded or known to one end
 * alone to have failed, between nodes whose plans may differ.
 */
void check_chaos(int runs)
{
	for (int run = 0; run < runs; run++) {
		sim_start(random_start());
		sim.fate = random_fate;
		for (int step = 0; step < CHAOS_STEPS; step++)
			random_step();
		sim_notice_all();
		finish();
	}
	printf("%d random runs", runs);
}
