// SPDX-License-Identifier: GPL-2.0
/* Counting what becomes of frames. */

#include "core/counters.h"

void spider_count_drop(struct spider_dev *sp, unsigned int cause)
{
	struct spider_stats *stats = this_cpu_ptr(sp->stats);

	u64_stats_update_begin(&stats->syncp);
	u64_stats_inc(&stats->drops[cause]);
	u64_stats_update_end(&stats->syncp);
}

/* A module cannot add drop reasons, so these are the nearest of the core's. */
static enum skb_drop_reason spider_drop_reason(unsigned int cause)
{
	switch (cause) {
	case SPIDER_A_DROP_MALFORMED:
		return SKB_DROP_REASON_HDR_TRUNC;
	case SPIDER_A_DROP_VERSION:
	case SPIDER_A_DROP_UNKNOWN_PATH:
		return SKB_DROP_REASON_UNHANDLED_PROTO;
	case SPIDER_A_DROP_WRONG_NEIGHBOUR:
		return SKB_DROP_REASON_OTHERHOST;
	case SPIDER_A_DROP_TOO_BIG:
		return SKB_DROP_REASON_PKT_TOO_BIG;
	case SPIDER_A_DROP_NO_MEMORY:
		return SKB_DROP_REASON_NOMEM;
	case SPIDER_A_DROP_TTL:
		return SKB_DROP_REASON_NOT_SPECIFIED;
	default:
		return SKB_DROP_REASON_DEV_READY;
	}
}

void spider_drop(struct spider_dev *sp, struct sk_buff *skb, unsigned int cause)
{
	spider_count_drop(sp, cause);
	kfree_skb_reason(skb, spider_drop_reason(cause));
}

static void spider_stats_add(u64 *sum, const u64_stats_t *counters,
			     unsigned int max,
			     const struct u64_stats_sync *syncp)
{
	unsigned int start, i;
	u64 value;

	for (i = 0; i <= max; i++) {
		do {
			start = u64_stats_fetch_begin(syncp);
			value = u64_stats_read(&counters[i]);
		} while (u64_stats_fetch_retry(syncp, start));
		sum[i] += value;
	}
}

/* Adds to two arrays that are indexed like those in struct spider_stats. */
void spider_stats_sum(const struct spider_dev *sp, u64 *events, u64 *drops)
{
	const struct spider_stats *stats;
	int cpu;

	for_each_possible_cpu(cpu) {
		stats = per_cpu_ptr(sp->stats, cpu);
		spider_stats_add(events, stats->events, SPIDER_A_STAT_MAX,
				 &stats->syncp);
		spider_stats_add(drops, stats->drops, SPIDER_A_DROP_MAX,
				 &stats->syncp);
	}
}

void spider_marks_sum(const struct spider_mark __percpu *marks,
		      struct spider_total *total)
{
	const struct spider_mark *mark;
	struct spider_total one;
	unsigned int start;
	int cpu;

	*total = (struct spider_total){};

	for_each_possible_cpu(cpu) {
		mark = per_cpu_ptr(marks, cpu);
		do {
			start = u64_stats_fetch_begin(&mark->syncp);
			one.packets = u64_stats_read(&mark->packets);
			one.bytes = u64_stats_read(&mark->bytes);
			one.last = READ_ONCE(mark->last);
		} while (u64_stats_fetch_retry(&mark->syncp, start));

		total->packets += one.packets;
		total->bytes += one.bytes;
		total->last = max(total->last, one.last);
	}
}
