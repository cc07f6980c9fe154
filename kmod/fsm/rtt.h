/* SPDX-License-Identifier: GPL-2.0 */
/* A link's round-trip time: equations 2 to 4 of the PRoPHYS paper. */
#ifndef _SPIDER_FSM_RTT_H
#define _SPIDER_FSM_RTT_H

#include <linux/ktime.h>
#include <linux/math.h>
#include <linux/minmax.h>

struct spider_rtt {
	ktime_t delay; /* smoothed; 0 before the first sample */
	ktime_t variation;
};

static inline void spider_rtt_sample(struct spider_rtt *rtt, ktime_t sample)
{
	if (!rtt->delay) {
		rtt->delay = sample;
		rtt->variation = sample >> 1;
		return;
	}

	rtt->variation += (abs(rtt->delay - sample) - rtt->variation) >> 2;
	rtt->delay += (sample - rtt->delay) >> 3;
}

/* On a steady link the variation dies away, so the margin needs a floor. */
static inline ktime_t spider_rtt_timeout(const struct spider_rtt *rtt,
					 ktime_t floor)
{
	return rtt->delay + max(4 * rtt->variation, floor);
}

#endif /* _SPIDER_FSM_RTT_H */
