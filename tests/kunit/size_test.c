// SPDX-License-Identifier: GPL-2.0
/* When a link is found too small, and when it is not. */

#include <kunit/test.h>

#include "fsm/size.c"

/* One letter to an event, after a start:
 *   t  the timer comes
 *   F  the full-size request is answered
 *   s  the timer comes twice if need be, and the short request is answered
 *   S  the same, one time short of a verdict
 *   x  an excuse
 *   R  the neighbour's full-size request
 *   d  the link goes down and up
 */
struct history {
	const char *name;
	const char *events;
	bool too_small;
};

static const struct history histories[] = {
	{ "silence", "tttttttttttttttttttttttttttt", false },
	{ "one strike short", "S", false },
	{ "all strikes", "Ss", true },
	{ "an answer between", "StFs", false },
	{ "an excuse is no strike", "Stxtxtx", false },
	{ "nor does it clear them", "Stxs", true },
	{ "the verdict outlasts a failure", "Ssd", true },
	{ "and the neighbour's request", "SsR", true },
	{ "but not an answer", "SstF", false },
};

KUNIT_ARRAY_PARAM_DESC(history, histories, name);

static const struct spider_size_timers timers = { 600, 100, 8 };

static unsigned int step(struct spider_size_fsm *fsm,
			 enum spider_size_event event)
{
	ktime_t now = event == SPIDER_SIZE_EV_TIMEOUT ? fsm->deadline :
							fsm->asked;

	return spider_size_step(fsm, &timers, event, now);
}

static void strike(struct spider_size_fsm *fsm, int count)
{
	while (count--) {
		while (fsm->state != SPIDER_SIZE_SHORT_SENT)
			step(fsm, SPIDER_SIZE_EV_TIMEOUT);
		step(fsm, SPIDER_SIZE_EV_SHORT_ANSWER);
	}
}

static void verdict(struct kunit *test)
{
	const struct history *history = test->param_value;
	struct spider_size_fsm fsm;
	const char *event;

	spider_size_init(&fsm);
	step(&fsm, SPIDER_SIZE_EV_START);

	for (event = history->events; *event; event++) {
		switch (*event) {
		case 't':
			step(&fsm, SPIDER_SIZE_EV_TIMEOUT);
			break;
		case 'F':
			step(&fsm, SPIDER_SIZE_EV_FULL_ANSWER);
			break;
		case 'x':
			step(&fsm, SPIDER_SIZE_EV_EXCUSE);
			break;
		case 'R':
			step(&fsm, SPIDER_SIZE_EV_FULL_REQUEST);
			break;
		case 'd':
			step(&fsm, SPIDER_SIZE_EV_STOP);
			step(&fsm, SPIDER_SIZE_EV_START);
			break;
		default:
			strike(&fsm,
			       *event == 's' ? 1 : SPIDER_SIZE_STRIKES - 1);
		}
	}
	KUNIT_EXPECT_EQ(test, spider_size_too_small(&fsm), history->too_small);
}

static void the_neighbours_check_spares_ours(struct kunit *test)
{
	struct spider_size_fsm fsm;

	spider_size_init(&fsm);
	step(&fsm, SPIDER_SIZE_EV_START);
	KUNIT_EXPECT_EQ(test, step(&fsm, SPIDER_SIZE_EV_TIMEOUT),
			SPIDER_SIZE_DO_ASK_FULL);
	step(&fsm, SPIDER_SIZE_EV_FULL_ANSWER);
	spider_size_step(&fsm, &timers, SPIDER_SIZE_EV_FULL_REQUEST, 500);
	KUNIT_EXPECT_EQ(test, fsm.deadline, 500 + timers.period);
}

static struct kunit_case size_cases[] = {
	KUNIT_CASE_PARAM(verdict, history_gen_params),
	KUNIT_CASE(the_neighbours_check_spares_ours),
	{}
};

static struct kunit_suite size_suite = {
	.name = "spider-size",
	.test_cases = size_cases,
};

kunit_test_suite(size_suite);
