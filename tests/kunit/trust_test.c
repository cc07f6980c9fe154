// SPDX-License-Identifier: GPL-2.0
/* When a link is taken out of use for loss, and when it is let back. */

#include <kunit/test.h>
#include <linux/prandom.h>

#include "fsm/loss.c"
#include "fsm/rtt.h"
#include "fsm/trust.c"

struct link {
	struct spider_trust_rules rules;
	struct spider_trust_fsm fsm;
	ktime_t now;
};

static void step(struct link *link, enum spider_trust_event event)
{
	spider_trust_step(&link->fsm, &link->rules, event, link->now);
}

static void expire(struct link *link)
{
	link->now = link->fsm.deadline;
	step(link, SPIDER_TRUST_EV_TIMEOUT);
}

/* Sees a test through, leaving its first @lost requests unanswered. */
static void answer_all_but(struct link *link, unsigned int lost)
{
	while (spider_trust_is_testing(&link->fsm)) {
		if (link->fsm.asked > lost + link->fsm.answered)
			step(link, SPIDER_TRUST_EV_ANSWER);
		else
			expire(link);
	}
}

static void outage(struct link *link)
{
	step(link, SPIDER_TRUST_EV_DOWN);
	step(link, SPIDER_TRUST_EV_UP);
	answer_all_but(link, 0);
}

static int trusted_link(struct kunit *test)
{
	struct link *link = kunit_kzalloc(test, sizeof(*link), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, link);
	link->rules = (struct spider_trust_rules){
		.rest = 100 * NSEC_PER_MSEC,
		.patience = NSEC_PER_MSEC,
		.threshold = 25,
		.test = true,
	};
	spider_trust_init(&link->fsm);
	step(link, SPIDER_TRUST_EV_DOWN);
	step(link, SPIDER_TRUST_EV_UP);
	KUNIT_ASSERT_EQ(test, link->fsm.state, SPIDER_TRUST_TRUSTED);
	test->priv = link;
	return 0;
}

static void a_repair_is_tested(struct kunit *test)
{
	struct link *link = test->priv;

	step(link, SPIDER_TRUST_EV_DOWN);
	step(link, SPIDER_TRUST_EV_UP);
	KUNIT_EXPECT_EQ(test, link->fsm.state, SPIDER_TRUST_TESTING);
	answer_all_but(link, SPIDER_TEST_SHORT / 8);
	KUNIT_EXPECT_EQ(test, link->fsm.state, SPIDER_TRUST_TRUSTED);

	link->rules.test = false;
	step(link, SPIDER_TRUST_EV_DOWN);
	step(link, SPIDER_TRUST_EV_UP);
	KUNIT_EXPECT_EQ(test, link->fsm.state, SPIDER_TRUST_TRUSTED);
}

static void a_lossy_link_must_pass_the_long_test(struct kunit *test)
{
	struct link *link = test->priv;

	step(link, SPIDER_TRUST_EV_LOSS);
	KUNIT_EXPECT_FALSE(test, spider_trust_in_use(&link->fsm));
	KUNIT_EXPECT_EQ(test, link->fsm.burst, SPIDER_TEST_LONG);

	/* Under the threshold, but not under half of it. */
	answer_all_but(link, SPIDER_TEST_LONG / 5);
	KUNIT_EXPECT_EQ(test, link->fsm.state, SPIDER_TRUST_RESTING);
	step(link, SPIDER_TRUST_EV_RELEASE);
	KUNIT_EXPECT_EQ(test, link->fsm.state, SPIDER_TRUST_RESTING);

	expire(link);
	answer_all_but(link, 0);
	KUNIT_EXPECT_EQ(test, link->fsm.state, SPIDER_TRUST_TRUSTED);
	KUNIT_EXPECT_FALSE(test, link->fsm.lossy);
}

static void suspicion_needs_confirming(struct kunit *test)
{
	struct link *link = test->priv;

	step(link, SPIDER_TRUST_EV_SUSPECT);
	KUNIT_EXPECT_TRUE(test, spider_trust_in_use(&link->fsm));
	answer_all_but(link, 0);
	KUNIT_EXPECT_EQ(test, link->fsm.state, SPIDER_TRUST_TRUSTED);

	step(link, SPIDER_TRUST_EV_SUSPECT);
	answer_all_but(link, SPIDER_TEST_SHORT / 2);
	KUNIT_EXPECT_EQ(test, link->fsm.state, SPIDER_TRUST_RESTING);
	KUNIT_EXPECT_EQ(test, link->fsm.loss, 50);
}

static void a_flapping_link_waits_ever_longer(struct kunit *test)
{
	struct link *link = test->priv;
	int i;

	link->rules.restore = NSEC_PER_SEC;
	for (i = 0; i < SPIDER_MAX_BACKOFF + 2; i++) {
		/* Failing again during the wait only restarts it. */
		outage(link);
		outage(link);
		KUNIT_EXPECT_EQ(test, link->fsm.state, SPIDER_TRUST_RESTORING);
		KUNIT_EXPECT_EQ(test, link->fsm.deadline - link->now,
				NSEC_PER_SEC << min(i, SPIDER_MAX_BACKOFF));
		expire(link);
		KUNIT_EXPECT_EQ(test, link->fsm.state, SPIDER_TRUST_TRUSTED);
	}

	link->now = link->fsm.flap_until;
	outage(link);
	KUNIT_EXPECT_EQ(test, link->fsm.deadline - link->now, NSEC_PER_SEC);
}

static void no_revert_holds_until_released(struct kunit *test)
{
	struct link *link = test->priv;

	link->rules.no_revert = true;
	outage(link);
	KUNIT_EXPECT_EQ(test, link->fsm.state, SPIDER_TRUST_HELD);
	KUNIT_EXPECT_EQ(test, link->fsm.deadline, KTIME_MAX);
	step(link, SPIDER_TRUST_EV_RELEASE);
	KUNIT_EXPECT_EQ(test, link->fsm.state, SPIDER_TRUST_TRUSTED);
}

static struct kunit_case trust_cases[] = {
	KUNIT_CASE(a_repair_is_tested),
	KUNIT_CASE(a_lossy_link_must_pass_the_long_test),
	KUNIT_CASE(suspicion_needs_confirming),
	KUNIT_CASE(a_flapping_link_waits_ever_longer),
	KUNIT_CASE(no_revert_holds_until_released),
	{}
};

static struct kunit_suite trust_suite = {
	.name = "spider-trust",
	.init = trusted_link,
	.test_cases = trust_cases,
};

/* One letter to a report of 100 frames, or to a heartbeat:
 *   g  75 of them came, which is on the threshold
 *   b  74 came
 *   c  74 came, and the sender is congested
 *   m  a heartbeat is missed
 * Only the last report may find the link lossy.
 */
struct history {
	const char *name;
	enum spider_loss_mode mode;
	const char *events;
	bool lossy;
};

static const struct history histories[] = {
	{ "on the threshold", SPIDER_LOSS_COUNTERS, "gggg", false },
	{ "twice in a row", SPIDER_LOSS_COUNTERS, "bb", true },
	{ "twice, apart", SPIDER_LOSS_COUNTERS, "bgb", false },
	{ "congested", SPIDER_LOSS_COUNTERS, "bcccb", false },
	{ "off", SPIDER_LOSS_OFF, "bbbb", false },
	{ "counters first", SPIDER_LOSS_COUNTERS_FIRST, "bb", true },
	{ "parallel, no miss", SPIDER_LOSS_PARALLEL, "mgbbbb", false },
	{ "parallel, a miss", SPIDER_LOSS_PARALLEL, "bmb", true },
	{ "before a miss", SPIDER_LOSS_HEARTBEAT_FIRST, "bbmb", false },
	{ "after a miss", SPIDER_LOSS_HEARTBEAT_FIRST, "bmbb", true },
};

KUNIT_ARRAY_PARAM_DESC(history, histories, name);

static void counters(struct kunit *test)
{
	const struct history *history = test->param_value;
	struct spider_loss_count count = {
		.sent = SPIDER_LOSS_COUNT_MASK - 150,
		.received = U32_MAX - 100,
	};
	const struct spider_loss_rules rules = {
		.mode = history->mode,
		.threshold = 25,
		.count = 2,
	};
	struct spider_loss_meter meter = {};
	const char *event;
	bool lossy;

	lossy = spider_loss_report(&meter, &rules, &count);
	for (event = history->events; *event; event++) {
		KUNIT_EXPECT_FALSE(test, lossy);
		if (*event == 'm') {
			meter.missed = true;
			continue;
		}

		count.sent = (count.sent + 100) & SPIDER_LOSS_COUNT_MASK;
		count.received += *event == 'g' ? 75 : 74;
		count.congested = *event == 'c';
		lossy = spider_loss_report(&meter, &rules, &count);
	}
	KUNIT_EXPECT_EQ(test, lossy, history->lossy);
}

/* Reports of 100 frames, 10 ms apart, of which @lost never come. Each report
 * overtakes up to @jitter frames, or is overtaken by them. Returns how many it
 * takes to find the link lossy, or 0 if 1000 do not.
 */
static int reports_until_lossy(struct spider_loss_meter *meter, u32 lost,
			       u32 jitter)
{
	struct spider_loss_count count = { .lateness = 20 * NSEC_PER_MSEC };
	const struct spider_loss_rules rules = {
		.mode = SPIDER_LOSS_COUNTERS,
		.threshold = 25,
		.count = 2,
	};
	struct rnd_state random;
	int i;

	*meter = (struct spider_loss_meter){};
	prandom_seed_state(&random, 1);
	for (i = 1; i <= 1000; i++) {
		count.sent = 100 * i;
		count.received = (100 - lost) * i +
				 prandom_u32_state(&random) % (jitter + 1);
		count.time = 10 * NSEC_PER_MSEC * i;
		if (spider_loss_report(meter, &rules, &count))
			return i;
	}
	return 0;
}

static void reordering_is_not_loss(struct kunit *test)
{
	struct spider_loss_meter meter;

	KUNIT_EXPECT_EQ(test, reports_until_lossy(&meter, 0, 100), 0);
	KUNIT_EXPECT_EQ(test, meter.found, 0);
	KUNIT_EXPECT_EQ(test, reports_until_lossy(&meter, 50, 0), 6);
	KUNIT_EXPECT_GT(test, reports_until_lossy(&meter, 50, 50), 0);
}

static void light_loss_is_found_but_no_failure(struct kunit *test)
{
	struct spider_loss_meter meter;

	KUNIT_EXPECT_EQ(test, reports_until_lossy(&meter, 1, 0), 0);
	KUNIT_EXPECT_GT(test, meter.found, 9 * NSEC_PER_SEC);
}

static void only_a_full_queue_is_congested(struct kunit *test)
{
	struct spider_loss_queue queue = {};
	int i;

	KUNIT_EXPECT_FALSE(test, spider_loss_congested(&queue, 0, 50));
	KUNIT_EXPECT_FALSE(test, spider_loss_congested(&queue, 2, 50));
	KUNIT_EXPECT_TRUE(test, spider_loss_congested(&queue, 2, 51));
	for (i = 1; i < SPIDER_SPOILT_REPORTS; i++)
		KUNIT_EXPECT_TRUE(test, spider_loss_congested(&queue, 0, 51));
	KUNIT_EXPECT_FALSE(test, spider_loss_congested(&queue, 0, 51));
	KUNIT_EXPECT_TRUE(test, spider_loss_congested(&queue, 100, 51));
}

static void the_timeout_follows_the_delay(struct kunit *test)
{
	struct spider_rtt rtt = {};
	int i;

	spider_rtt_sample(&rtt, 8000);
	KUNIT_EXPECT_EQ(test, spider_rtt_timeout(&rtt, 100), 8000 + 4 * 4000);
	spider_rtt_sample(&rtt, 16000);
	KUNIT_EXPECT_EQ(test, spider_rtt_timeout(&rtt, 100), 9000 + 4 * 5000);

	for (i = 0; i < 200; i++)
		spider_rtt_sample(&rtt, 2000);
	KUNIT_EXPECT_EQ(test, spider_rtt_timeout(&rtt, 100), 2000 + 100);
}

static struct kunit_case loss_cases[] = {
	KUNIT_CASE_PARAM(counters, history_gen_params),
	KUNIT_CASE(reordering_is_not_loss),
	KUNIT_CASE(light_loss_is_found_but_no_failure),
	KUNIT_CASE(only_a_full_queue_is_congested),
	KUNIT_CASE(the_timeout_follows_the_delay),
	{}
};

static struct kunit_suite loss_suite = {
	.name = "spider-loss",
	.test_cases = loss_cases,
};

kunit_test_suites(&trust_suite, &loss_suite);
