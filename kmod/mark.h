/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The marks that frames leave on a port, for its link's timer to read later.
 *
 * Reading the clock would be a fifth of our part in a hop. So while frames come
 * thick and fast, the link has only one in every few note the time. A mark is
 * then a little older than the last frame, which errs on the side of asking the
 * neighbour early, never of noticing late.
 */
#ifndef _SPIDER_MARK_H
#define _SPIDER_MARK_H

#include <linux/ktime.h>
#include <linux/log2.h>
#include <linux/math64.h>
#include <linux/u64_stats_sync.h>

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

static inline void spider_mark_count(struct spider_mark *mark,
				     unsigned int packets, unsigned int bytes)
{
	u64_stats_update_begin(&mark->syncp);
	u64_stats_add(&mark->packets, packets);
	u64_stats_add(&mark->bytes, bytes);
	u64_stats_update_end(&mark->syncp);
}

/* Also notes the time, and says so, if the count passes a multiple of @stride. */
static inline bool spider_mark(struct spider_mark *mark, unsigned int packets,
			       unsigned int bytes, u32 stride)
{
	u32 before = u64_stats_read(&mark->packets);

	spider_mark_count(mark, packets, bytes);
	if (likely((before ^ (before + packets)) < stride))
		return false;

	u64_stats_update_begin(&mark->syncp);
	WRITE_ONCE(mark->last, ktime_get());
	u64_stats_update_end(&mark->syncp);
	return true;
}

/* A power of two, for @packets in @elapsed to be timed well enough for @period. */
static inline u32 spider_mark_stride(u64 packets, ktime_t elapsed,
				     ktime_t period)
{
	u64 spacing = div64_u64(elapsed, packets ?: 1) ?: 1;
	u64 stride = div64_u64(period, SPIDER_MARK_PRECISION * spacing);

	return rounddown_pow_of_two(clamp_t(u64, stride, 1, SPIDER_MAX_STRIDE));
}

void spider_marks_sum(const struct spider_mark __percpu *marks,
		      struct spider_total *total);

#endif /* _SPIDER_MARK_H */
