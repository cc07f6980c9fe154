// SPDX-License-Identifier: GPL-2.0
/* Every event in every state of the local failover machine. */

#include <kunit/test.h>

#include "fsm/local.c"

#define NOW	  1000000
#define HEARTBEAT 200
#define IDLE	  5000
#define TIMEOUT	  100
#define PROBE	  9000

#define DO_0	    0
#define DO_ASK	    SPIDER_LOCAL_DO_ASK
#define DO_ANNOUNCE SPIDER_LOCAL_DO_ANNOUNCE

static const struct spider_local_timers timers = {
	.heartbeat = HEARTBEAT,
	.idle = IDLE,
	.timeout = TIMEOUT,
	.probe = PROBE,
	.misses = 1,
};

struct transition {
	const char *name;
	enum spider_local_state from;
	enum spider_local_event event;
	enum spider_local_state to;
	ktime_t wait;
	unsigned int actions;
};

#define T(_from, _event, _to, _wait, _do)                                    \
	{                                                                    \
#_from " on " #_event, SPIDER_LOCAL_##_from,                 \
			SPIDER_LOCAL_EV_##_event, SPIDER_LOCAL_##_to, _wait, \
			DO_##_do                                             \
	}

/* A wait of 0 is a deadline that has not moved. */
static const struct transition transitions[] = {
	T(WAIT, HEARD, WAIT, HEARTBEAT, 0),
	T(WAIT, ANSWERED, WAIT, HEARTBEAT, 0),
	T(WAIT, PEER_DEAF, NEED_PROBE, TIMEOUT, 0),
	T(WAIT, CARRIER_OFF, NEED_PROBE, TIMEOUT, 0),
	T(WAIT, CARRIER_ON, WAIT, 0, 0),
	T(WAIT, DATA, WAIT, 0, 0),
	T(WAIT, TIMEOUT, NEED_HEARTBEAT, IDLE, 0),

	T(NEED_HEARTBEAT, HEARD, WAIT, HEARTBEAT, 0),
	T(NEED_HEARTBEAT, ANSWERED, WAIT, HEARTBEAT, 0),
	T(NEED_HEARTBEAT, PEER_DEAF, NEED_PROBE, TIMEOUT, 0),
	T(NEED_HEARTBEAT, CARRIER_OFF, NEED_PROBE, TIMEOUT, 0),
	T(NEED_HEARTBEAT, CARRIER_ON, NEED_HEARTBEAT, 0, 0),
	T(NEED_HEARTBEAT, DATA, HEARTBEAT_REQUESTED, TIMEOUT, ASK),
	T(NEED_HEARTBEAT, TIMEOUT, HEARTBEAT_REQUESTED, TIMEOUT, ASK),

	T(HEARTBEAT_REQUESTED, HEARD, WAIT, HEARTBEAT, 0),
	T(HEARTBEAT_REQUESTED, ANSWERED, WAIT, HEARTBEAT, 0),
	T(HEARTBEAT_REQUESTED, PEER_DEAF, NEED_PROBE, TIMEOUT, 0),
	T(HEARTBEAT_REQUESTED, CARRIER_OFF, NEED_PROBE, TIMEOUT, 0),
	T(HEARTBEAT_REQUESTED, CARRIER_ON, HEARTBEAT_REQUESTED, 0, 0),
	T(HEARTBEAT_REQUESTED, DATA, HEARTBEAT_REQUESTED, 0, 0),
	T(HEARTBEAT_REQUESTED, TIMEOUT, NEED_PROBE, TIMEOUT, ANNOUNCE),

	T(NEED_PROBE, HEARD, NEED_PROBE, 0, 0),
	T(NEED_PROBE, ANSWERED, WAIT, HEARTBEAT, 0),
	T(NEED_PROBE, PEER_DEAF, NEED_PROBE, 0, 0),
	T(NEED_PROBE, CARRIER_OFF, NEED_PROBE, 0, 0),
	T(NEED_PROBE, CARRIER_ON, PROBE_SENT, PROBE, ASK),
	T(NEED_PROBE, DATA, PROBE_SENT, PROBE, ASK),
	T(NEED_PROBE, TIMEOUT, PROBE_SENT, PROBE, ASK),

	T(PROBE_SENT, HEARD, PROBE_SENT, 0, 0),
	T(PROBE_SENT, ANSWERED, WAIT, HEARTBEAT, 0),
	T(PROBE_SENT, PEER_DEAF, PROBE_SENT, 0, 0),
	T(PROBE_SENT, CARRIER_OFF, PROBE_SENT, 0, 0),
	T(PROBE_SENT, CARRIER_ON, PROBE_SENT, PROBE, ASK),
	T(PROBE_SENT, DATA, PROBE_SENT, 0, 0),
	T(PROBE_SENT, TIMEOUT, NEED_PROBE, TIMEOUT, 0),
};

static_assert(ARRAY_SIZE(transitions) ==
	      (SPIDER_LOCAL_PROBE_SENT + 1) * (SPIDER_LOCAL_EV_TIMEOUT + 1));

KUNIT_ARRAY_PARAM_DESC(transition, transitions, name);

static void transition(struct kunit *test)
{
	const struct transition *t = test->param_value;
	struct spider_local_fsm fsm = { .state = t->from, .deadline = NOW };

	KUNIT_EXPECT_EQ(test, spider_local_step(&fsm, &timers, t->event, NOW),
			t->actions);
	KUNIT_EXPECT_EQ(test, fsm.state, t->to);
	KUNIT_EXPECT_EQ(test, fsm.deadline, NOW + t->wait);
}

static unsigned int expire(struct spider_local_fsm *fsm,
			   const struct spider_local_timers *with, ktime_t late)
{
	return spider_local_step(fsm, with, SPIDER_LOCAL_EV_TIMEOUT,
				 fsm->deadline + late);
}

static void request(struct spider_local_fsm *fsm,
		    const struct spider_local_timers *with)
{
	spider_local_step(fsm, with, SPIDER_LOCAL_EV_ANSWERED, NOW);
	expire(fsm, with, 0);
	spider_local_step(fsm, with, SPIDER_LOCAL_EV_DATA,
			  NOW + HEARTBEAT + TIMEOUT / 2);
}

static void down_after_heartbeat_and_all_misses(struct kunit *test)
{
	struct spider_local_timers three = timers;
	struct spider_local_fsm fsm = {};

	three.misses = 3;
	request(&fsm, &three);
	expire(&fsm, &three, 0);

	/* An answer forgives the misses before it. */
	request(&fsm, &three);
	KUNIT_EXPECT_EQ(test, expire(&fsm, &three, TIMEOUT / 10), DO_ASK);
	KUNIT_EXPECT_EQ(test, expire(&fsm, &three, TIMEOUT / 10), DO_ASK);
	KUNIT_EXPECT_EQ(test, fsm.deadline, NOW + HEARTBEAT + 3 * TIMEOUT);
	KUNIT_EXPECT_TRUE(test, spider_local_is_up(&fsm));
	KUNIT_EXPECT_EQ(test, expire(&fsm, &three, 0), DO_ANNOUNCE);
	KUNIT_EXPECT_FALSE(test, spider_local_is_up(&fsm));
	KUNIT_EXPECT_TRUE(test, fsm.deaf);
}

static void a_late_timer_asks_again_but_not_for_ever(struct kunit *test)
{
	struct spider_local_fsm fsm = {};
	int i;

	request(&fsm, &timers);
	for (i = 0; i < SPIDER_LOCAL_MAX_STALLS; i++)
		KUNIT_EXPECT_EQ(test, expire(&fsm, &timers, TIMEOUT),
				DO_ASK | SPIDER_LOCAL_DO_STALL);
	KUNIT_EXPECT_EQ(test, expire(&fsm, &timers, TIMEOUT), DO_ANNOUNCE);
}

static void hearing_earns_one_probe_and_no_more(struct kunit *test)
{
	struct spider_local_fsm fsm;

	spider_local_init(&fsm, NOW);
	KUNIT_EXPECT_TRUE(test, fsm.deaf);
	KUNIT_EXPECT_EQ(test,
			spider_local_step(&fsm, &timers, SPIDER_LOCAL_EV_HEARD,
					  NOW),
			DO_ASK);
	KUNIT_EXPECT_FALSE(test, fsm.deaf);
	KUNIT_EXPECT_EQ(test,
			spider_local_step(&fsm, &timers, SPIDER_LOCAL_EV_HEARD,
					  NOW),
			0);
	KUNIT_EXPECT_FALSE(test, spider_local_is_up(&fsm));
}

static void a_deaf_neighbour_does_not_make_us_deaf(struct kunit *test)
{
	struct spider_local_fsm fsm = {};

	spider_local_step(&fsm, &timers, SPIDER_LOCAL_EV_PEER_DEAF, NOW);
	KUNIT_EXPECT_FALSE(test, fsm.deaf);
	spider_local_step(&fsm, &timers, SPIDER_LOCAL_EV_CARRIER_OFF, NOW);
	KUNIT_EXPECT_TRUE(test, fsm.deaf);
}

static void deaf_again_after_a_silent_probe_interval(struct kunit *test)
{
	struct spider_local_fsm fsm;

	spider_local_init(&fsm, NOW);
	spider_local_step(&fsm, &timers, SPIDER_LOCAL_EV_HEARD, NOW);
	expire(&fsm, &timers, 0);
	KUNIT_EXPECT_EQ(test, expire(&fsm, &timers, 0), DO_ASK);
	KUNIT_EXPECT_FALSE(test, fsm.deaf);

	expire(&fsm, &timers, 0);
	KUNIT_EXPECT_EQ(test, expire(&fsm, &timers, 0), DO_ASK);
	KUNIT_EXPECT_TRUE(test, fsm.deaf);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(transition, transition_gen_params),
	KUNIT_CASE(down_after_heartbeat_and_all_misses),
	KUNIT_CASE(a_late_timer_asks_again_but_not_for_ever),
	KUNIT_CASE(hearing_earns_one_probe_and_no_more),
	KUNIT_CASE(a_deaf_neighbour_does_not_make_us_deaf),
	KUNIT_CASE(deaf_again_after_a_silent_probe_interval),
	{}
};

static struct kunit_suite suite = {
	.name = "spider-local-fsm",
	.test_cases = cases,
};

kunit_test_suite(suite);
