/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_FSM_TRUST_H
#define _SPIDER_FSM_TRUST_H

#include <linux/bits.h>
#include <linux/ktime.h>

/* A test is a burst of requests. The short one catches the heavy loss that
 * passes for silence. The long one keeps out a link known to be lossy, which
 * gets ten tries a second and must not pass by luck.
 */
#define SPIDER_TEST_SHORT   32
#define SPIDER_TEST_LONG    128
#define SPIDER_TEST_SPACING NSEC_PER_MSEC

/* Failing within FLAP_WINDOW waits of its return doubles a link's next wait. */
#define SPIDER_FLAP_WINDOW 4
#define SPIDER_MAX_BACKOFF 5

enum spider_trust_state {
	SPIDER_TRUST_NEW, /* has never been up */
	SPIDER_TRUST_TRUSTED,
	SPIDER_TRUST_CONFIRMING, /* in use while a test checks the counters */
	SPIDER_TRUST_DOWN,
	SPIDER_TRUST_TESTING,
	SPIDER_TRUST_RESTING, /* between tests */
	SPIDER_TRUST_RESTORING,
	SPIDER_TRUST_HELD,
};

struct spider_trust_rules {
	ktime_t restore;
	ktime_t rest;	  /* between tests */
	ktime_t patience; /* wait for a test's last answer */
	u8 threshold;	  /* percent of loss that fails a link */
	bool test;	  /* after silence too */
	bool no_revert;
};

struct spider_trust_fsm {
	enum spider_trust_state state;
	ktime_t deadline; /* when SPIDER_TRUST_EV_TIMEOUT is due */
	ktime_t since;	  /* when the test began */
	ktime_t flap_until;
	u8 burst;
	u8 asked;
	u8 answered;
	u8 backoff;
	u8 loss;    /* percent, in the last test */
	bool lossy; /* and has passed no test since */
};

enum spider_trust_event {
	SPIDER_TRUST_EV_UP,
	SPIDER_TRUST_EV_DOWN,
	SPIDER_TRUST_EV_LOSS,
	SPIDER_TRUST_EV_SUSPECT, /* loss that a test is to confirm */
	SPIDER_TRUST_EV_ANSWER,	 /* to a request of this test */
	SPIDER_TRUST_EV_RELEASE, /* the operator ends the wait */
	SPIDER_TRUST_EV_TIMEOUT,
};

#define SPIDER_TRUST_DO_ASK	BIT(0)
#define SPIDER_TRUST_DO_MEASURE BIT(1) /* a test has ended: see loss */

static inline bool spider_trust_in_use(const struct spider_trust_fsm *fsm)
{
	return fsm->state == SPIDER_TRUST_TRUSTED ||
	       fsm->state == SPIDER_TRUST_CONFIRMING;
}

static inline ktime_t spider_trust_wait(const struct spider_trust_fsm *fsm,
					ktime_t restore)
{
	return restore << fsm->backoff;
}

void spider_trust_init(struct spider_trust_fsm *fsm);
unsigned int spider_trust_step(struct spider_trust_fsm *fsm,
			       const struct spider_trust_rules *rules,
			       enum spider_trust_event event, ktime_t now);

#endif /* _SPIDER_FSM_TRUST_H */
