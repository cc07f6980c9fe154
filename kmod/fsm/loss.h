/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_FSM_LOSS_H
#define _SPIDER_FSM_LOSS_H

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

/* The receiving end. */
struct spider_loss_meter {
	u32 sent;     /* the neighbour's count when the window opened */
	u32 received; /* ours */
	bool open;
	bool missed; /* a heartbeat went unanswered */
	u8 bad;	     /* windows in a row */
	u8 percent;  /* in the last one */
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
			const struct spider_loss_rules *rules, u32 sent,
			u32 received, bool congested);
bool spider_loss_congested(struct spider_loss_queue *queue, u32 length,
			   u32 drops);

#endif /* _SPIDER_FSM_LOSS_H */
