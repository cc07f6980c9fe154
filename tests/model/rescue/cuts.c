// SPDX-License-Identifier: GPL-2.0
/*
 * Delivery. From the instant that failures are detected, before any news of
 * them has left, each frame that has a way must arrive. News is on time here.
 */
#include <stdio.h>

#include "rescue.h"

#define MAX_SET 5

/* Rounds of frames, while news spreads and tables are computed. */
#define ROUNDS 3
#define ROUND  (25 * USEC)

/* No frame should wait for its deadline, but held ones leave at a pace. */
#define PROMPT (5 * MSEC)
#define PACE   (NSEC_PER_SEC / 128000)

/* For a probe and the way back, and for the credit of good news to return. */
#define REST NSEC_PER_SEC

static void send_while_news_spreads(void)
{
	sim.slowest = 0;
	sim.backlog = 0;
	sim_notice_all();
	for (int round = 0; round < ROUNDS; round++) {
		sim_send_all(true);
		sim_run(ROUND);
	}
	sim_settle();
	check_settled();

	if (sim.slowest > PROMPT + sim.backlog * PACE)
		fail("a frame waits although its table has come");
}

static void after_failure(void)
{
	find_ways();
	send_while_news_spreads();
}

/* The pairs that were joined before it lose nothing. */
static void after_repair(void)
{
	send_while_news_spreads();
	sim_run(REST);
}

static u64 frames_off_primary(void)
{
	return net_events(SPIDER_A_STAT_RESCUED) +
	       net_events(SPIDER_A_STAT_DETOURED);
}

static void check_all_returned(void)
{
	u64 before = frames_off_primary();

	check_settled();
	if (frames_off_primary() != before)
		fail("a frame avoids a good primary");
}

static void try_at_once(const int *set, int size)
{
	u64 rescued = net_events(SPIDER_A_STAT_RESCUED);

	story_begin();
	for (int i = 0; i < size; i++)
		sim_fail(set[i]);
	after_failure();

	if (size == 1 && set[0] < net.n_links && !net.plan->n_demands &&
	    net_events(SPIDER_A_STAT_RESCUED) != rescued)
		fail("a frame is rescued although its backup works");

	for (int i = 0; i < size; i++)
		sim_repair(set[i]);
	after_repair();
	check_all_returned();
}

/* Frames have turned onto their backups by the time that those fail. */
static void try_in_turn(const int *set, int size)
{
	int first = random_below(size);

	story_begin();
	for (int i = 0; i < size; i++) {
		sim_fail(set[(first + i) % size]);
		after_failure();
	}
	for (int i = 0; i < size; i++)
		sim_repair(set[i]);
	after_repair();
}

static bool next_set(int *set, int size)
{
	int i = size - 1;

	while (i >= 0 && set[i] == n_elements() - size + i)
		i--;
	if (i < 0)
		return false;

	for (set[i++]++; i < size; i++)
		set[i] = set[i - 1] + 1;
	return true;
}

/* Every set of up to @most links and nodes. One fabric meets them all. */
void check_sets(int most)
{
	int sets = 0;

	if (most > MAX_SET)
		fail("sets have at most %d members", MAX_SET);

	sim_start(0);
	for (int size = 1; size <= most; size++) {
		int set[MAX_SET] = { 0, 1, 2, 3, 4 };

		do {
			try_at_once(set, size);
			if (size > 1)
				try_in_turn(set, size);
			sets++;
		} while (next_set(set, size));
	}
	sim_stop();
	printf("%d sets of up to %d failures", sets, most);
}

static bool is_bridge(int link)
{
	struct end *end = &net.ends[2L * link];

	end[0].health = SPIDER_HEALTH_DOWN;
	end[1].health = SPIDER_HEALTH_DOWN;
	find_ways();
	end[0].health = SPIDER_HEALTH_UP;
	end[1].health = SPIDER_HEALTH_UP;
	return !is_joined(end[0].node, end[1].node);
}

static int cut_down_to_tree(void)
{
	int *links = standin_alloc(net.n_links * sizeof(*links));
	int cuts = 0;

	for (int i = 0; i < net.n_links; i++) {
		int place = random_below(i + 1);

		links[i] = links[place];
		links[place] = i;
	}

	/* Some come alone, and some at once. */
	for (int i = 0; i < net.n_links; i++) {
		if (is_bridge(links[i]))
			continue;

		cuts++;
		sim_fail(links[i]);
		if (random_below(3))
			after_failure();
	}
	after_failure();
	kfree(links);
	return cuts;
}

void check_trees(int runs)
{
	int cuts = 0;

	sim_start(0);
	for (int run = 0; run < runs; run++) {
		story_begin();
		cuts += cut_down_to_tree();
		for (int link = 0; link < net.n_links; link++)
			sim_repair(link);
		after_repair();
		check_all_returned();
	}
	sim_stop();
	printf("%d cuts, down to %d spanning trees", cuts, runs);
}
