/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_LINK_REPLAY_H
#define _SPIDER_LINK_REPLAY_H

#include "core/port.h"

/* Thousands of frames can be waiting to be replayed or delivered, and sent at
 * once they would overflow the next queue. So each new frame takes two along,
 * which scales with the traffic, and a timer adds 64,000 frames a second, in
 * bursts too short to hold up a heartbeat.
 */
#define SPIDER_BURST_PER_FRAME 2
#define SPIDER_BURST_PER_TIMER 4
#define SPIDER_BURST_MAX       32 /* to keep the frames' first pace */
#define SPIDER_BURST_PAUSE     (NSEC_PER_SEC / 16000)

/* Bytes in a buffer of @limit that are worth a receipt. A power of two. */
static inline u32 spider_replay_step(unsigned int limit)
{
	return rounddown_pow_of_two(limit / 16 ?: 1);
}

/* A hint, to spare the lock. */
static inline bool spider_replay_is_empty(const struct spider_replay *replay)
{
	return list_empty(&replay->chunks);
}

void spider_replay_init(struct spider_replay *replay,
			enum hrtimer_restart (*send)(struct hrtimer *timer));
void spider_replay_destroy(struct spider_replay *replay);
void spider_replay_begin(struct spider_replay *replay);
void spider_replay_set_limit(struct spider_replay *replay, unsigned int limit);
bool spider_replay_retain(struct spider_replay *replay,
			  const struct sk_buff *skb, ktime_t now);
struct sk_buff *spider_replay_next(struct spider_replay *replay, ktime_t *sent);
void spider_replay_advance(struct spider_replay *replay, ktime_t horizon);
void spider_replay_trim(struct spider_replay *replay);

#endif /* _SPIDER_LINK_REPLAY_H */
