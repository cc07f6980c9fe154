/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_REPLAY_H
#define _SPIDER_REPLAY_H

#include <linux/hrtimer.h>
#include <linux/list.h>
#include <linux/skbuff.h>
#include <linux/spinlock.h>

/* Thousands of frames can be waiting to be replayed or delivered, and sent at
 * once they would overflow the next queue. So each new frame takes two along,
 * which scales with the traffic, and a timer adds 64,000 frames a second, in
 * bursts too short to hold up a heartbeat.
 */
#define SPIDER_BURST_PER_FRAME 2
#define SPIDER_BURST_PER_TIMER 4
#define SPIDER_BURST_PAUSE     (NSEC_PER_SEC / 16000)

/**
 * struct spider_replay - the lossless frames that a port has lately sent
 * @lock: guards @chunks, their contents, @size and @limit
 * @chunks: oldest first
 * @size: of all chunks, in bytes
 * @limit: on @size
 * @horizon: frames sent before this have arrived, or the link would be down.
 *	The link's lock guards writing it.
 * @running: the port has failed, and not all has been replayed yet. Frames that
 *	were never sent may be waiting, so that goes on even if it comes back.
 * @timer: paces the replay once the port has failed
 */
struct spider_replay {
	spinlock_t lock; /* see above */
	struct list_head chunks;
	unsigned int size;
	unsigned int limit;
	atomic64_t horizon;
	bool running;
	struct hrtimer timer;
};

/* A hint, to spare the lock. */
static inline bool spider_replay_is_empty(const struct spider_replay *replay)
{
	return list_empty(&replay->chunks);
}

void spider_replay_init(struct spider_replay *replay,
			enum hrtimer_restart (*send)(struct hrtimer *timer));
void spider_replay_destroy(struct spider_replay *replay);
void spider_replay_start(struct spider_replay *replay, ktime_t delay);
void spider_replay_set_limit(struct spider_replay *replay, unsigned int limit);
bool spider_replay_retain(struct spider_replay *replay,
			  const struct sk_buff *skb, ktime_t now);
struct sk_buff *spider_replay_next(struct spider_replay *replay);
void spider_replay_advance(struct spider_replay *replay, ktime_t horizon);
void spider_replay_trim(struct spider_replay *replay);

#endif /* _SPIDER_REPLAY_H */
