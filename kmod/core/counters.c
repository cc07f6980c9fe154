// SPDX-License-Identifier: GPL-2.0
/* Counting what becomes of frames. */

#include "core/counters.h"

static void spider_counter_date(struct spider_stats *stats,
				struct spider_counter *counter)
{
	u64 now = get_jiffies_64();

	u64_stats_update_begin(&stats->syncp);
	u64_stats_inc(&counter->count);
	u64_stats_set(&counter->last, now);
	u64_stats_update_end(&stats->syncp);
}

/* For an event that needs attention for as long as it goes on. */
void spider_count_dated(struct spider_dev *sp, unsigned int event)
{
	struct spider_stats *stats = this_cpu_ptr(sp->stats);

	spider_counter_date(stats, &stats->events[event]);
}

void spider_count_drop(struct spider_dev *sp, unsigned int cause)
{
	struct spider_stats *stats = this_cpu_ptr(sp->stats);

	spider_counter_date(stats, &stats->drops[cause]);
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
	case SPIDER_A_DROP_STRANGER:
		return SKB_DROP_REASON_OTHERHOST;
	case SPIDER_A_DROP_TOO_BIG:
		return SKB_DROP_REASON_PKT_TOO_BIG;
	case SPIDER_A_DROP_NO_MEMORY:
		return SKB_DROP_REASON_NOMEM;
	case SPIDER_A_DROP_TTL:
	case SPIDER_A_DROP_RECURSION:
	case SPIDER_A_DROP_TOO_LATE:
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

static struct spider_sum
spider_counter_sum(const struct spider_dev *sp,
		   const struct spider_counter __percpu *counters)
{
	const struct spider_counter *counter;
	const struct u64_stats_sync *syncp;
	struct spider_sum sum = {}, one;
	unsigned int start;
	int cpu;

	for_each_possible_cpu(cpu) {
		syncp = &per_cpu_ptr(sp->stats, cpu)->syncp;
		counter = per_cpu_ptr(counters, cpu);
		do {
			start = u64_stats_fetch_begin(syncp);
			one.count = u64_stats_read(&counter->count);
			one.last = u64_stats_read(&counter->last);
		} while (u64_stats_fetch_retry(syncp, start));

		sum.count += one.count;
		sum.last = max(sum.last, one.last);
	}
	return sum;
}

struct spider_sum spider_event_sum(const struct spider_dev *sp,
				   unsigned int event)
{
	return spider_counter_sum(sp, &sp->stats->events[event]);
}

struct spider_sum spider_drop_sum(const struct spider_dev *sp,
				  unsigned int cause)
{
	return spider_counter_sum(sp, &sp->stats->drops[cause]);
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
