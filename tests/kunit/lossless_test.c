// SPDX-License-Identifier: GPL-2.0
/* What a hop retains, and what the egress makes of sequence numbers. */

#include <kunit/test.h>

#include "egress/window.c"
#include "link/replay.c"

#define NEW	  SPIDER_WINDOW_NEW
#define FIRST	  SPIDER_WINDOW_FIRST
#define DUPLICATE SPIDER_WINDOW_DUPLICATE
#define TOO_LATE  SPIDER_WINDOW_TOO_LATE

#define MAX_HOLES 16

static int new_window(struct kunit *test)
{
	struct spider_window *window;

	window = kunit_kzalloc(test, sizeof(*window), GFP_KERNEL);
	if (!window)
		return -ENOMEM;

	window->max_holes = MAX_HOLES;
	window->reach = SPIDER_WINDOW_RESTART;
	test->priv = window;
	return 0;
}

static void end_window(struct kunit *test)
{
	spider_window_clear(test->priv);
}

static enum spider_verdict arrives(struct kunit *test, u32 sequence,
				   bool resent, ktime_t now)
{
	return spider_window_check(test->priv, sequence & SPIDER_SEQUENCE_MASK,
				   resent, now);
}

static void each_number_passes_once_across_the_wrap(struct kunit *test)
{
	u32 start = SPIDER_SEQUENCE_MASK - SPIDER_WINDOW_LEAD;
	u32 i, wrong = 0;

	KUNIT_EXPECT_EQ(test, arrives(test, start, false, 0), FIRST);

	/* In swapped pairs, each with a copy. */
	for (i = start + 1; i < start + 3 * SPIDER_WINDOW_LEAD; i += 2) {
		wrong += arrives(test, i + 1, false, 0) != NEW;
		wrong += arrives(test, i, true, 0) != NEW;
		wrong += arrives(test, i, false, 0) != DUPLICATE;
		wrong += arrives(test, i + 1, true, 0) != DUPLICATE;
	}
	KUNIT_EXPECT_EQ(test, wrong, 0);
}

static void a_replay_is_new_however_far_behind(struct kunit *test)
{
	struct spider_window *window = test->priv;
	u32 top = 3 * SPIDER_WINDOW_RESTART;
	u32 i, wrong = 0;

	window->reach = top + 1;
	arrives(test, 10, false, 0);
	arrives(test, 20, false, 0);
	KUNIT_EXPECT_EQ(test, arrives(test, top, false, 0), NEW);

	for (i = 10; i < 20000; i++)
		wrong += arrives(test, i, true, 0) !=
			 (i == 10 || i == 20 ? DUPLICATE : NEW);
	KUNIT_EXPECT_EQ(test, wrong, 0);
	KUNIT_EXPECT_EQ(test, arrives(test, 50000, true, 0), NEW);
	KUNIT_EXPECT_EQ(test, arrives(test, 50000, true, 0), DUPLICATE);
	KUNIT_EXPECT_EQ(test, arrives(test, 49999, true, 0), NEW);
	KUNIT_EXPECT_EQ(test, arrives(test, 50001, true, 0), NEW);
}

static void a_forgotten_hole_is_not_taken_for_a_duplicate(struct kunit *test)
{
	u32 i;

	for (i = 0; i <= MAX_HOLES + 1; i++)
		arrives(test, 100 + 2 * i, false, 0);
	KUNIT_EXPECT_EQ(test, arrives(test, 101, true, 0), TOO_LATE);
	KUNIT_EXPECT_EQ(test, arrives(test, 102, true, 0), DUPLICATE);
	KUNIT_EXPECT_EQ(test, arrives(test, 103, true, 0), NEW);
}

static void a_far_restart_is_followed_at_once(struct kunit *test)
{
	u32 before = 5 * SPIDER_WINDOW_RESTART;

	arrives(test, before, false, 0);
	KUNIT_EXPECT_EQ(test, arrives(test, 7, false, 0), FIRST);
	KUNIT_EXPECT_EQ(test, arrives(test, before, true, 0), DUPLICATE);
	KUNIT_EXPECT_EQ(test, arrives(test, 8, false, 0), NEW);
}

static void a_near_restart_is_followed_in_the_end(struct kunit *test)
{
	ktime_t later = SPIDER_WINDOW_PATIENCE;

	arrives(test, 2 * SPIDER_WINDOW_LEAD, false, 0);
	KUNIT_EXPECT_EQ(test, arrives(test, 1, false, later - 1), TOO_LATE);
	KUNIT_EXPECT_EQ(test, arrives(test, 2, true, later), TOO_LATE);
	KUNIT_EXPECT_EQ(test, arrives(test, 3, false, later), FIRST);
	KUNIT_EXPECT_EQ(test, arrives(test, 4, false, later), NEW);
}

static void a_run_is_taken_only_if_all_of_it_is_new(struct kunit *test)
{
	struct spider_window *window = test->priv;
	u32 first = SPIDER_SEQUENCE_MASK - 5;

	KUNIT_EXPECT_FALSE(test, spider_window_take_run(window, first, 3, 0));
	KUNIT_EXPECT_EQ(test, arrives(test, first, false, 0), FIRST);
	KUNIT_EXPECT_TRUE(test,
			  spider_window_take_run(window, first + 3, 9, 0));
	KUNIT_EXPECT_FALSE(test, spider_window_take_run(window, 5, 9, 0));

	KUNIT_EXPECT_EQ(test, arrives(test, first + 2, true, 0), NEW);
	KUNIT_EXPECT_EQ(test, arrives(test, first + 3, true, 0), DUPLICATE);
	KUNIT_EXPECT_EQ(test, arrives(test, first + 11, true, 0), DUPLICATE);
	KUNIT_EXPECT_EQ(test, arrives(test, first + 12, true, 0), NEW);
}

static struct kunit_case window_cases[] = {
	KUNIT_CASE(each_number_passes_once_across_the_wrap),
	KUNIT_CASE(a_replay_is_new_however_far_behind),
	KUNIT_CASE(a_forgotten_hole_is_not_taken_for_a_duplicate),
	KUNIT_CASE(a_far_restart_is_followed_at_once),
	KUNIT_CASE(a_near_restart_is_followed_in_the_end),
	KUNIT_CASE(a_run_is_taken_only_if_all_of_it_is_new),
	{}
};

static struct kunit_suite window_suite = {
	.name = "spider-window",
	.init = new_window,
	.exit = end_window,
	.test_cases = window_cases,
};

#define LIMIT SZ_8K

static enum hrtimer_restart never_started(struct hrtimer *timer)
{
	return HRTIMER_NORESTART;
}

static int new_replay(struct kunit *test)
{
	struct spider_replay *replay;

	replay = kunit_kzalloc(test, sizeof(*replay), GFP_KERNEL);
	if (!replay)
		return -ENOMEM;

	spider_replay_init(replay, never_started);
	spider_replay_set_limit(replay, LIMIT);
	test->priv = replay;
	return 0;
}

static void end_replay(struct kunit *test)
{
	spider_replay_destroy(test->priv);
}

/* The frame's sequence number is the time. Returns whether it overflowed. */
static bool retain(struct kunit *test, unsigned int len, u32 when)
{
	struct sk_buff *skb = spider_tag_alloc(len);
	bool overflow;

	KUNIT_ASSERT_NOT_NULL(test, skb);
	spider_hdr_set_sequence(spider_hdr(skb), when);
	overflow = !spider_replay_retain(test->priv, skb, when);
	KUNIT_EXPECT_FALSE(test, skb_cloned(skb) || skb_shared(skb));
	kfree_skb(skb);
	return overflow;
}

/* Expects consecutive frames up to @last, and returns the first. */
static u32 replays_up_to(struct kunit *test, u32 last)
{
	u32 first = 0, count = 0, sequence;
	struct sk_buff *skb;
	ktime_t sent;

	spider_replay_begin(test->priv);
	while ((skb = spider_replay_next(test->priv, &sent))) {
		KUNIT_ASSERT_FALSE(test, IS_ERR(skb));
		sequence = spider_hdr_sequence(spider_hdr(skb));
		KUNIT_EXPECT_EQ(test, sent, sequence);
		kfree_skb(skb);
		if (!count)
			first = sequence;
		KUNIT_EXPECT_EQ(test, sequence, first + count);
		count++;
	}
	KUNIT_EXPECT_EQ(test, first + count - 1, last);
	return first;
}

static void all_since_the_horizon_is_replayed(struct kunit *test)
{
	struct spider_replay *replay = test->priv;
	u32 i;

	for (i = 10; i <= 500; i++) {
		atomic64_set(&replay->horizon, i - 10);
		KUNIT_EXPECT_FALSE(test, retain(test, 60 + i % 200, i));
	}
	KUNIT_EXPECT_EQ(test, replays_up_to(test, 500), 491);
	KUNIT_EXPECT_EQ(test, replay->size, 0);
}

static void the_cap_costs_the_oldest(struct kunit *test)
{
	struct spider_replay *replay = test->priv;
	u32 i, overflows = 0;

	for (i = 1; i <= 200; i++) {
		overflows += retain(test, i % 50 ? 200 : 3000, i);
		KUNIT_EXPECT_LE(test, replay->size, LIMIT);
	}
	KUNIT_EXPECT_GT(test, overflows, 0);
	KUNIT_EXPECT_TRUE(test, retain(test, LIMIT, 201));
	KUNIT_EXPECT_GT(test, replays_up_to(test, 200), 150);
}

static void an_idle_port_keeps_one_chunk(struct kunit *test)
{
	struct spider_replay *replay = test->priv;
	u32 i;

	for (i = 1; i <= 20; i++)
		retain(test, 300, i);
	spider_replay_trim(replay);
	KUNIT_EXPECT_EQ(test, replay->size, LIMIT);

	atomic64_set(&replay->horizon, i);
	spider_replay_trim(replay);
	KUNIT_EXPECT_EQ(test, replay->size, LIMIT / 4);
}

#define L4_OFFSET (SPIDER_OVERHEAD + ETH_HLEN + 20)

static void retain_large(struct kunit *test, unsigned int len, u32 when)
{
	struct sk_buff *skb = spider_tag_alloc(len);
	unsigned int i;

	KUNIT_ASSERT_NOT_NULL(test, skb);
	for (i = SPIDER_OVERHEAD; i < len; i++)
		skb->data[i] = i % 251;
	put_unaligned_be16(ETH_P_IP, skb->data + SPIDER_OVERHEAD + 12);
	skb_partial_csum_set(skb, L4_OFFSET, 16);
	skb_shinfo(skb)->gso_size = 1000;
	skb_shinfo(skb)->gso_segs = len / 1000;
	skb_shinfo(skb)->gso_type = SKB_GSO_TCPV4;
	spider_replay_retain(test->priv, skb, when);
	kfree_skb(skb);
}

/* The second has cost the first its beginning. */
static void a_large_frame_comes_back_whole_or_not_at_all(struct kunit *test)
{
	unsigned int i, wrong = 0;
	struct sk_buff *skb;
	ktime_t sent;

	retain_large(test, 4000, 1);
	retain_large(test, 5000, 2);
	spider_replay_begin(test->priv);

	skb = spider_replay_next(test->priv, &sent);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, skb);
	KUNIT_EXPECT_EQ(test, sent, 2);
	KUNIT_EXPECT_EQ(test, skb->len, 5000);
	KUNIT_EXPECT_EQ(test, spider_frame_segments(skb), 5);
	KUNIT_EXPECT_EQ(test, skb_checksum_start_offset(skb), L4_OFFSET);
	KUNIT_EXPECT_EQ(test, skb_inner_network_offset(skb), L4_OFFSET - 20);

	KUNIT_ASSERT_EQ(test, skb_linearize(skb), 0);
	for (i = L4_OFFSET; i < skb->len; i++)
		wrong += skb->data[i] != i % 251;
	KUNIT_EXPECT_EQ(test, wrong, 0);
	kfree_skb(skb);
	KUNIT_EXPECT_NULL(test, spider_replay_next(test->priv, &sent));
}

static struct kunit_case replay_cases[] = {
	KUNIT_CASE(all_since_the_horizon_is_replayed),
	KUNIT_CASE(the_cap_costs_the_oldest),
	KUNIT_CASE(an_idle_port_keeps_one_chunk),
	KUNIT_CASE(a_large_frame_comes_back_whole_or_not_at_all),
	{}
};

static struct kunit_suite replay_suite = {
	.name = "spider-replay",
	.init = new_replay,
	.exit = end_replay,
	.test_cases = replay_cases,
};

kunit_test_suites(&window_suite, &replay_suite);
