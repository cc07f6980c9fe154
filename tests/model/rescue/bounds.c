// SPDX-License-Identifier: GPL-2.0
/* The limits on news and held frames, in figures that are not the module's. */
#include <stdio.h>

#include "rescue.h"

#define GOOD_NEWS_PERIOD (20 * MSEC)
#define GOOD_NEWS_BURST	 16
#define RETRY_PERIOD	 (100 * MSEC)
#define RETRY_BURST	 8
#define HOLD_TIME	 (50 * MSEC)
#define HOLD_SIZE	 (4L << 20)

#define FLAP (200 * USEC)

static u64 records_made(void)
{
	const struct node *node;
	u64 sum = 0;

	for_each_node(node)
		sum += node->sp.view.sequence;
	return sum;
}

/* One link fails and returns as fast as timers could tell, under traffic. */
void check_flapping(int milliseconds)
{
	ktime_t duration = milliseconds * MSEC;
	u64 good = 1 + GOOD_NEWS_BURST + duration / GOOD_NEWS_PERIOD;
	u64 made, sent;

	sim_start(0);
	made = records_made();
	sent = net_events(SPIDER_A_STAT_RECORDS_SENT);

	for (int flap = 0; flap < duration / FLAP; flap++) {
		story_begin();
		sim_set_link(0,
			     flap % 2 ? SPIDER_HEALTH_UP : SPIDER_HEALTH_DOWN);
		sim_notice_all();
		sim_send(&net.nodes[flap / 2 % net.n_nodes], false);
		sim_run(FLAP);
	}
	made = records_made() - made;
	sent = net_events(SPIDER_A_STAT_RECORDS_SENT) - sent;

	/* Each end has bad news once for each good, and once before. */
	if (made > 2 * (2 * good + 1))
		fail("a flapping link floods: it makes %llu records", made);
	if (sent > made * 2 * net.n_links)
		fail("a flapping link floods: %llu records take %llu frames",
		     made, sent);

	sim_settle();
	check_settled();
	sim_stop();
	printf("%lld changes make %llu records, sent %llu times",
	       duration / FLAP, made, sent);
}

static enum fate lose_news(enum fate limit)
{
	return limit > LOST ? LOST : ON_TIME;
}

/* Records that never get through, as if they were too long for the links. */
void check_unheard(int seconds)
{
	u64 most = RETRY_BURST + seconds * (NSEC_PER_SEC / RETRY_PERIOD);
	u64 sent;

	sim_start(0);
	sent = net_events(SPIDER_A_STAT_RECORDS_SENT);
	sim.fate = lose_news;
	sim_fail(0);
	sim_notice_all();
	sim_run(seconds * NSEC_PER_SEC);

	/* Two records, each to the other neighbours of its origin. */
	sent = net_events(SPIDER_A_STAT_RECORDS_SENT) - sent;
	if (sent > most * (net.ends[0].node->planned->n_ports +
			   net.ends[1].node->planned->n_ports - 2))
		fail("a record that is never acknowledged floods: %llu frames",
		     sent);

	sim.fate = NULL;
	sim_settle();
	check_settled();
	sim_stop();
	printf("2 records are sent %llu times in %d s", sent, seconds);
}

static long bytes_held(const struct node *node)
{
	return (long)frames_held(node) * sim.frame_len;
}

/* A node loses all its links but one, and has no time to compute a table. */
void check_holding(int rounds)
{
	struct node *node = &net.nodes[0];
	long most;

	sim_start(0);
	sim.computing = NSEC_PER_SEC;
	sim.frame_len = ETH_FRAME_LEN;
	for (size_t slot = 0; slot < node->planned->n_ports - 1; slot++)
		sim_fail((end_of(node, slot) - net.ends) / 2);
	sim_notice_all();

	for (int round = 0; round < rounds; round++)
		sim_send(node, false);
	most = bytes_held(node);
	if (most > HOLD_SIZE)
		fail("too much is held: %ld bytes", most);
	if (most < HOLD_SIZE / 2)
		fail("too little is held to show a limit: %ld bytes", most);

	sim_run(HOLD_TIME - MSEC);
	if (bytes_held(node) != most)
		fail("frames are given up before their time");

	/* They leave at a pace. */
	sim_run(HOLD_TIME / 2);
	if (bytes_held(node))
		fail("frames are held beyond their time");

	sim_settle();
	check_settled();
	sim_stop();
	printf("%ld bytes held at most", most);
}
