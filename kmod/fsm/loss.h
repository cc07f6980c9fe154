/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_FSM_LOSS_H
#define _SPIDER_FSM_LOSS_H

#include <linux/bits.h>
#include <linux/ktime.h>

#include "uapi/spider.h"

/* Fewer frames than this say too little about a rate of loss. */
#define SPIDER_LOSS_MIN_FRAMES 16

struct spider_loss_rules {
	enum spider_loss_mode mode;
	ktime_t interval;
	u8 threshold; /* percent */
	u8 count;
};

/* Counts have as many bits as the header's sequence field. */
#define SPIDER_LOSS_COUNT_MASK GENMASK(27, 0)

/* A report from the neighbour, and how things stood when it came. */
struct spider_loss_count {
	u32 sent;     /* frames, by its count */
	u32 received; /* by ours */
	ktime_t time;
	ktime_t lateness; /* by which the report may have overtaken frames */
	bool congested;	  /* a queue at either end has held or dropped some */
};

/**
 * struct spider_loss_meter - the receiving end
 * @last: the report that opened the window
 * @open: there is one
 * @missed: a heartbeat went unanswered
 * @bad: windows in a row
 * @percent: lost in the last one
 * @streak: frames missing from those windows
 * @slack: frames that may be missing only because the link reorders
 * @missing: frames that are missing, and not yet found to be lost
 * @least: the lowest that @missing has been since @audited
 * @audited: when lost frames were last looked for
 * @found: and when some were found, or 0
 */
struct spider_loss_meter {
	struct spider_loss_count last;
	bool open;
	bool missed;
	u8 bad;
	u8 percent;
	u32 streak;
	u32 slack;
	u32 missing;
	u32 least;
	ktime_t audited;
	ktime_t found;
};

/* The sending end: what our own queue did to the frames that we count. */
struct spider_loss_queue {
	u32 length;
	u32 drops;
	u8 spoilt; /* reports still to be marked */
};

static inline bool spider_loss_needs_heartbeats(enum spider_loss_mode mode)
{
	return mode == SPIDER_LOSS_PARALLEL ||
	       mode == SPIDER_LOSS_HEARTBEAT_FIRST;
}

bool spider_loss_report(struct spider_loss_meter *meter,
			const struct spider_loss_rules *rules,
			const struct spider_loss_count *report);
bool spider_loss_congested(struct spider_loss_queue *queue, u32 length,
			   u32 drops);

#endif /* _SPIDER_FSM_LOSS_H */
