// SPDX-License-Identifier: GPL-2.0
/*
 * Whether a link that answers may also be used.
 *
 *   NEW --up--> TRUSTED <--------- restore, or release ---------+
 *               |  |  ^                                         |
 *            down  |  +--suspect/pass--> CONFIRMING       RESTORING or HELD
 *               |  loss                      | fail             ^
 *               v  +----------+--------------+                  |
 *             DOWN --up--> TESTING ------------ pass -----------+
 *                           |   ^
 *                        fail   rest
 *                           v   |
 *                          RESTING
 *
 * Every state but NEW goes to DOWN when the local failover machine does.
 */

#include <linux/minmax.h>

#include "fsm/trust.h"

static void spider_trust_enter(struct spider_trust_fsm *fsm,
			       enum spider_trust_state state, ktime_t deadline)
{
	fsm->state = state;
	fsm->deadline = deadline;
}

void spider_trust_init(struct spider_trust_fsm *fsm)
{
	*fsm = (struct spider_trust_fsm){};
	spider_trust_enter(fsm, SPIDER_TRUST_NEW, KTIME_MAX);
}

static bool spider_trust_is_testing(const struct spider_trust_fsm *fsm)
{
	return fsm->state == SPIDER_TRUST_TESTING ||
	       fsm->state == SPIDER_TRUST_CONFIRMING;
}

static void spider_trust_withdraw(struct spider_trust_fsm *fsm, ktime_t now)
{
	if (!spider_trust_in_use(fsm))
		return;

	if (now >= fsm->flap_until)
		fsm->backoff = 0;
	else if (fsm->backoff < SPIDER_MAX_BACKOFF)
		fsm->backoff++;
}

static void spider_trust_return(struct spider_trust_fsm *fsm,
				const struct spider_trust_rules *rules,
				ktime_t now)
{
	ktime_t wait = spider_trust_wait(fsm, rules->restore);

	fsm->flap_until = now + SPIDER_FLAP_WINDOW * wait;
	spider_trust_enter(fsm, SPIDER_TRUST_TRUSTED, KTIME_MAX);
}

static void spider_trust_restore(struct spider_trust_fsm *fsm,
				 const struct spider_trust_rules *rules,
				 ktime_t now)
{
	ktime_t wait = spider_trust_wait(fsm, rules->restore);

	fsm->lossy = false;
	if (rules->no_revert)
		spider_trust_enter(fsm, SPIDER_TRUST_HELD, KTIME_MAX);
	else if (wait)
		spider_trust_enter(fsm, SPIDER_TRUST_RESTORING, now + wait);
	else
		spider_trust_return(fsm, rules, now);
}

static unsigned int spider_trust_ask(struct spider_trust_fsm *fsm,
				     const struct spider_trust_rules *rules,
				     ktime_t now)
{
	fsm->deadline = now + SPIDER_TEST_SPACING;
	if (++fsm->asked == fsm->burst)
		fsm->deadline += rules->patience;
	return SPIDER_TRUST_DO_ASK;
}

static unsigned int spider_trust_test(struct spider_trust_fsm *fsm,
				      const struct spider_trust_rules *rules,
				      enum spider_trust_state state,
				      ktime_t now)
{
	fsm->state = state;
	fsm->since = now;
	fsm->burst = fsm->lossy ? SPIDER_TEST_LONG : SPIDER_TEST_SHORT;
	fsm->asked = 0;
	fsm->answered = 0;
	return spider_trust_ask(fsm, rules, now);
}

static unsigned int spider_trust_judge(struct spider_trust_fsm *fsm,
				       const struct spider_trust_rules *rules,
				       ktime_t now)
{
	fsm->loss = 100 * (fsm->burst - fsm->answered) / fsm->burst;

	/* Half the threshold, so that a link near it does not come and go. */
	if (fsm->loss > rules->threshold / 2) {
		spider_trust_withdraw(fsm, now);
		fsm->lossy = true;
		spider_trust_enter(fsm, SPIDER_TRUST_RESTING,
				   now + rules->rest);
	} else if (fsm->state == SPIDER_TRUST_CONFIRMING) {
		spider_trust_enter(fsm, SPIDER_TRUST_TRUSTED, KTIME_MAX);
	} else {
		spider_trust_restore(fsm, rules, now);
	}
	return SPIDER_TRUST_DO_MEASURE;
}

static unsigned int spider_trust_up(struct spider_trust_fsm *fsm,
				    const struct spider_trust_rules *rules,
				    ktime_t now)
{
	if (fsm->state == SPIDER_TRUST_NEW)
		spider_trust_enter(fsm, SPIDER_TRUST_TRUSTED, KTIME_MAX);
	if (fsm->state != SPIDER_TRUST_DOWN)
		return 0;

	if (rules->test || fsm->lossy)
		return spider_trust_test(fsm, rules, SPIDER_TRUST_TESTING, now);

	spider_trust_restore(fsm, rules, now);
	return 0;
}

static unsigned int spider_trust_timeout(struct spider_trust_fsm *fsm,
					 const struct spider_trust_rules *rules,
					 ktime_t now)
{
	if (spider_trust_is_testing(fsm))
		return fsm->asked < fsm->burst ?
			       spider_trust_ask(fsm, rules, now) :
			       spider_trust_judge(fsm, rules, now);

	if (fsm->state == SPIDER_TRUST_RESTING)
		return spider_trust_test(fsm, rules, SPIDER_TRUST_TESTING, now);

	if (fsm->state == SPIDER_TRUST_RESTORING)
		spider_trust_return(fsm, rules, now);
	return 0;
}

/* Returns the SPIDER_TRUST_DO_* that the caller must carry out. */
unsigned int spider_trust_step(struct spider_trust_fsm *fsm,
			       const struct spider_trust_rules *rules,
			       enum spider_trust_event event, ktime_t now)
{
	bool waiting = fsm->state == SPIDER_TRUST_RESTORING ||
		       fsm->state == SPIDER_TRUST_HELD;

	switch (event) {
	case SPIDER_TRUST_EV_UP:
		return spider_trust_up(fsm, rules, now);
	case SPIDER_TRUST_EV_DOWN:
		if (fsm->state == SPIDER_TRUST_NEW)
			break;
		spider_trust_withdraw(fsm, now);
		spider_trust_enter(fsm, SPIDER_TRUST_DOWN, KTIME_MAX);
		break;
	case SPIDER_TRUST_EV_LOSS:
		if (!spider_trust_in_use(fsm) && !waiting)
			break;
		spider_trust_withdraw(fsm, now);
		fsm->lossy = true;
		return spider_trust_test(fsm, rules, SPIDER_TRUST_TESTING, now);
	case SPIDER_TRUST_EV_SUSPECT:
		if (fsm->state != SPIDER_TRUST_TRUSTED)
			break;
		return spider_trust_test(fsm, rules, SPIDER_TRUST_CONFIRMING,
					 now);
	case SPIDER_TRUST_EV_ANSWER:
		if (spider_trust_is_testing(fsm) &&
		    fsm->answered < fsm->asked && ++fsm->answered == fsm->burst)
			return spider_trust_judge(fsm, rules, now);
		break;
	case SPIDER_TRUST_EV_RELEASE:
		if (!waiting)
			break;
		fsm->backoff = 0;
		spider_trust_return(fsm, rules, now);
		break;
	case SPIDER_TRUST_EV_TIMEOUT:
		return spider_trust_timeout(fsm, rules, now);
	}
	return 0;
}
