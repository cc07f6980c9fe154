// SPDX-License-Identifier: GPL-2.0
/* Every event in every state of the remote failover machine. */

#include <kunit/test.h>

#include "fsm/remote.c"

#define NOW	    NSEC_PER_SEC
#define DETOUR_IDLE 100
#define DETOUR_HARD 1000
#define RETURN_IDLE 300
#define RETURN_HARD 3000
#define PROBE	    50000
#define IDLE	    SPIDER_REMOTE_IDLE_US
#define ANY	    (-1)

static const struct spider_remote_timers timers = {
	.detour_idle = DETOUR_IDLE,
	.detour_hard = DETOUR_HARD,
	.return_idle = RETURN_IDLE,
	.return_hard = RETURN_HARD,
	.probe = PROBE,
};

struct transition {
	const char *name;
	enum spider_remote_state from;
	enum spider_remote_event event;
	enum spider_remote_state to;
	int wait;
	bool probes;
};

#define T(_from, _event, _to, _wait, _probes)                                  \
	{                                                                      \
#_from " on " #_event, SPIDER_REMOTE_##_from,                  \
			SPIDER_REMOTE_EV_##_event, SPIDER_REMOTE_##_to, _wait, \
			_probes                                                \
	}

/* The flow has long been idle. A wait of 0 is a deadline that has not moved. */
static const struct transition transitions[] = {
	T(NORMAL, BOUNCE, FAULT_SIGNALED, DETOUR_IDLE, false),
	T(NORMAL, LOCAL_FAULT, DETOUR_ENABLED, PROBE, false),
	T(NORMAL, DATA, NORMAL, ANY, false),
	T(NORMAL, PROBE_REPLY, NORMAL, ANY, false),
	T(NORMAL, TIMEOUT, NORMAL, ANY, false),

	T(FAULT_SIGNALED, BOUNCE, FAULT_SIGNALED, 0, false),
	T(FAULT_SIGNALED, LOCAL_FAULT, FAULT_SIGNALED, 0, false),
	T(FAULT_SIGNALED, DATA, FAULT_SIGNALED, 0, false),
	T(FAULT_SIGNALED, PROBE_REPLY, FAULT_SIGNALED, 0, false),
	T(FAULT_SIGNALED, TIMEOUT, DETOUR_ENABLED, PROBE, false),

	T(DETOUR_ENABLED, BOUNCE, DETOUR_ENABLED, 0, false),
	T(DETOUR_ENABLED, LOCAL_FAULT, DETOUR_ENABLED, 0, false),
	T(DETOUR_ENABLED, DATA, DETOUR_ENABLED, 0, false),
	T(DETOUR_ENABLED, PROBE_REPLY, FAULT_RESOLVED, RETURN_IDLE, false),
	T(DETOUR_ENABLED, TIMEOUT, NEED_PROBE, IDLE, false),

	T(NEED_PROBE, BOUNCE, NEED_PROBE, 0, false),
	T(NEED_PROBE, LOCAL_FAULT, NEED_PROBE, 0, false),
	T(NEED_PROBE, DATA, DETOUR_ENABLED, PROBE, true),
	T(NEED_PROBE, PROBE_REPLY, FAULT_RESOLVED, RETURN_IDLE, false),
	T(NEED_PROBE, TIMEOUT, DETOUR_ENABLED, PROBE, true),

	T(FAULT_RESOLVED, BOUNCE, FAULT_RESOLVED, 0, false),
	T(FAULT_RESOLVED, LOCAL_FAULT, FAULT_RESOLVED, 0, false),
	T(FAULT_RESOLVED, DATA, FAULT_RESOLVED, 0, false),
	T(FAULT_RESOLVED, PROBE_REPLY, FAULT_RESOLVED, 0, false),
	T(FAULT_RESOLVED, TIMEOUT, NORMAL, ANY, false),
};

static_assert(ARRAY_SIZE(transitions) == (SPIDER_REMOTE_FAULT_RESOLVED +
					  1) * (SPIDER_REMOTE_EV_TIMEOUT + 1));

KUNIT_ARRAY_PARAM_DESC(transition, transitions, name);

static void transition(struct kunit *test)
{
	const struct transition *t = test->param_value;
	struct spider_remote_fsm fsm = {
		.state = t->from,
		.deadline = NOW,
		.hard = KTIME_MAX,
	};

	KUNIT_EXPECT_EQ(test, spider_remote_step(&fsm, &timers, t->event, NOW),
			t->probes ? SPIDER_REMOTE_DO_PROBE : 0);
	KUNIT_EXPECT_EQ(test, fsm.state, t->to);
	if (t->wait != ANY)
		KUNIT_EXPECT_EQ(test, fsm.deadline, ktime_add_us(NOW, t->wait));
}

/* Returns the microseconds that the machine stays in the state that @event puts
 * it in, when a frame comes each microsecond for the first @busy of them.
 */
static s64 stay(enum spider_remote_state from, enum spider_remote_event event,
		s64 busy)
{
	struct spider_remote_fsm fsm = { .state = from };
	ktime_t now = NOW;

	spider_remote_step(&fsm, &timers, event, now);
	while (spider_remote_awaits_gap(fsm.state)) {
		now = ktime_add_us(now, 1);
		if (ktime_us_delta(now, NOW) <= busy)
			spider_remote_step(&fsm, &timers, SPIDER_REMOTE_EV_DATA,
					   now);
		if (now >= fsm.deadline)
			spider_remote_step(&fsm, &timers,
					   SPIDER_REMOTE_EV_TIMEOUT, now);
	}
	return ktime_us_delta(now, NOW);
}

static void the_detour_waits_for_a_gap(struct kunit *test)
{
	enum spider_remote_event event = SPIDER_REMOTE_EV_BOUNCE;
	enum spider_remote_state from = SPIDER_REMOTE_NORMAL;

	KUNIT_EXPECT_EQ(test, stay(from, event, 0), DETOUR_IDLE);
	KUNIT_EXPECT_EQ(test, stay(from, event, 250), 250 + DETOUR_IDLE);
	KUNIT_EXPECT_EQ(test, stay(from, event, S64_MAX), DETOUR_HARD);
}

static void the_return_waits_for_a_gap(struct kunit *test)
{
	enum spider_remote_state from = SPIDER_REMOTE_DETOUR_ENABLED;
	enum spider_remote_event event = SPIDER_REMOTE_EV_PROBE_REPLY;

	KUNIT_EXPECT_EQ(test, stay(from, event, 0), RETURN_IDLE);
	KUNIT_EXPECT_EQ(test, stay(from, event, 250), 250 + RETURN_IDLE);
	KUNIT_EXPECT_EQ(test, stay(from, event, S64_MAX), RETURN_HARD);
}

static void a_mark_from_the_future_is_no_gap(struct kunit *test)
{
	struct spider_remote_fsm fsm = {};

	spider_remote_step(&fsm, &timers, SPIDER_REMOTE_EV_BOUNCE, NOW);
	fsm.last_data = fsm.deadline + 1;
	spider_remote_step(&fsm, &timers, SPIDER_REMOTE_EV_TIMEOUT,
			   fsm.deadline);
	KUNIT_EXPECT_EQ(test, fsm.state, SPIDER_REMOTE_FAULT_SIGNALED);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(transition, transition_gen_params),
	KUNIT_CASE(the_detour_waits_for_a_gap),
	KUNIT_CASE(the_return_waits_for_a_gap),
	KUNIT_CASE(a_mark_from_the_future_is_no_gap),
	{}
};

static struct kunit_suite suite = {
	.name = "spider-remote-fsm",
	.test_cases = cases,
};

kunit_test_suite(suite);
