/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What became of frames, and the marks that they leave on a port for its link's
 * timer to read later.
 *
 * Reading the clock would be a fifth of our part in a hop. So while frames come
 * thick and fast, the link has only one in every few note the time. A mark is
 * then a little older than the last frame, which errs on the side of asking the
 * neighbour early, never of noticing late.
 */
#ifndef _SPIDER_CORE_COUNTERS_H
#define _SPIDER_CORE_COUNTERS_H

#include <linux/ktime.h>
#include <linux/log2.h>
#include <linux/math64.h>
#include <linux/u64_stats_sync.h>

#include "core/node.h"

#define SPIDER_MAX_STRIDE 64

/* A mark may lag by this part of the shortest period that is timed from it. */
#define SPIDER_MARK_PRECISION 8

/* One direction of a port, on one CPU. */
struct spider_mark {
	u64_stats_t packets;
	u64_stats_t bytes;
	ktime_t last;
	struct u64_stats_sync syncp;
};

/* The same, over all CPUs. */
struct spider_total {
	u64 packets;
	u64 bytes;
	ktime_t last;
};

/* A struct spider_counter, over all CPUs. */
struct spider_sum {
	u64 count;
	u64 last; /* 0 if it has no date */
};

static inline void spider_mark_count(struct spider_mark *mark, long packets,
				     unsigned int bytes)
{
	u64_stats_update_begin(&mark->syncp);
	u64_stats_add(&mark->packets, packets);
	u64_stats_add(&mark->bytes, bytes);
	u64_stats_update_end(&mark->syncp);
}

/* Also notes the time, and says so, unless @skip lets this frame off. */
static inline bool spider_mark(struct spider_mark *mark, long packets,
			       unsigned int bytes, u8 skip)
{
	spider_mark_count(mark, packets, bytes);
	if (likely(((long)u64_stats_read(&mark->packets) & skip) >= packets))
		return false;

	u64_stats_update_begin(&mark->syncp);
	WRITE_ONCE(mark->last, ktime_get());
	u64_stats_update_end(&mark->syncp);
	return true;
}

/* How many frames in a row need no time, if @packets in @elapsed are to be
 * timed well enough for @period. One less than a power of two.
 */
static inline u8 spider_mark_skip(u64 packets, ktime_t elapsed, ktime_t period)
{
	u64 spacing = div64_u64(elapsed, packets ?: 1) ?: 1;
	u64 stride = div64_u64(period, SPIDER_MARK_PRECISION * spacing);

	stride = clamp_t(u64, stride, 1, SPIDER_MAX_STRIDE);
	return rounddown_pow_of_two(stride) - 1;
}

static inline void spider_count(struct spider_dev *sp, unsigned int event)
{
	struct spider_stats *stats = this_cpu_ptr(sp->stats);

	u64_stats_update_begin(&stats->syncp);
	u64_stats_inc(&stats->events[event].count);
	u64_stats_update_end(&stats->syncp);
}

void spider_count_dated(struct spider_dev *sp, unsigned int event);
void spider_count_drop(struct spider_dev *sp, unsigned int cause);
void spider_drop(struct spider_dev *sp, struct sk_buff *skb,
		 unsigned int cause);
struct spider_sum spider_event_sum(const struct spider_dev *sp,
				   unsigned int event);
struct spider_sum spider_drop_sum(const struct spider_dev *sp,
				  unsigned int cause);
void spider_marks_sum(const struct spider_mark __percpu *marks,
		      struct spider_total *total);

#endif /* _SPIDER_CORE_COUNTERS_H */
