// SPDX-License-Identifier: GPL-2.0
/*
 * Loss detection from counters: sections 2.3 and 7 of the PRoPHYS paper.
 *
 * The sender's count travels among the frames that it counts, so the receiver
 * can compare it with its own on arrival, whatever the link's delay. On a link
 * that reorders, it overtakes some frames or is overtaken. But what is missing
 * then stays within bounds and turns up later, whereas what is lost adds up.
 */

#include <linux/math64.h>

#include "fsm/loss.h"

/* A marked report may itself be dropped, so mark the next few as well. */
#define SPIDER_SPOILT_REPORTS 4

/* Reordering by more than this is allowed for only once it has been seen. */
#define SPIDER_MAX_LATENESS (20 * NSEC_PER_MSEC)

/* A frame that has been missing for this long is lost. */
#define SPIDER_LOSS_AUDIT (250 * NSEC_PER_MSEC)

/* Finds any loss at all, for the operator to be told of. */
static void spider_loss_audit(struct spider_loss_meter *meter, u32 sent,
			      u32 received, ktime_t now)
{
	/* A surplus shows one swing, which need not be the widest. */
	if (received > sent)
		meter->slack = max(meter->slack,
				   4 * min(received - sent, sent));

	meter->missing += sent;
	meter->missing -= min(received, meter->missing);
	meter->least = min(meter->least, meter->missing);
	if (now - meter->audited < SPIDER_LOSS_AUDIT)
		return;

	if (meter->least > meter->slack) {
		meter->missing -= meter->least;
		meter->found = now;
	}
	meter->slack -= DIV_ROUND_UP(meter->slack, 8);
	meter->least = meter->missing;
	meter->audited = now;
}

/* How many frames of a window of @sent may only be late. */
static u32 spider_loss_allowance(const struct spider_loss_meter *meter,
				 const struct spider_loss_count *report,
				 u32 sent)
{
	ktime_t lateness = min_t(ktime_t, report->lateness,
				 SPIDER_MAX_LATENESS);
	ktime_t length = max(report->time - meter->last.time, lateness / 4);

	return max_t(u32, div64_u64((u64)sent * lateness, length ?: 1),
		     meter->slack);
}

static bool spider_loss_judge(struct spider_loss_meter *meter,
			      const struct spider_loss_rules *rules,
			      const struct spider_loss_count *report, u32 sent)
{
	u32 received = report->received - meter->last.received;
	u64 lost = sent - min(received, sent);

	spider_loss_audit(meter, sent, received, report->time);
	meter->percent = div_u64(100 * lost, sent);

	/* Equation 1 is printed as the healthy case, which this is. */
	if (100 * lost <= (u64)rules->threshold * sent) {
		meter->bad = 0;
		meter->missed = false;
		return false;
	}

	if (rules->mode == SPIDER_LOSS_HEARTBEAT_FIRST && !meter->missed)
		return false;

	meter->streak = meter->bad ? meter->streak + lost : lost;
	if (meter->bad < rules->count)
		meter->bad++;
	if (meter->bad < rules->count ||
	    meter->streak <= spider_loss_allowance(meter, report, sent) ||
	    (rules->mode == SPIDER_LOSS_PARALLEL && !meter->missed))
		return false;

	meter->bad = 0;
	return true;
}

/* Takes a report from the neighbour. Returns whether the link is lossy. */
bool spider_loss_report(struct spider_loss_meter *meter,
			const struct spider_loss_rules *rules,
			const struct spider_loss_count *report)
{
	u32 window = (report->sent - meter->last.sent) & SPIDER_LOSS_COUNT_MASK;
	bool lossy = false;

	if (rules->mode == SPIDER_LOSS_OFF)
		return false;

	/* A count that runs backward was overtaken, or has started afresh. */
	if (!meter->open || report->congested ||
	    window > SPIDER_LOSS_COUNT_MASK / 2) {
		meter->bad = 0;
		meter->missing = 0;
		meter->least = 0;
	} else if (window >= SPIDER_LOSS_MIN_FRAMES) {
		lossy = spider_loss_judge(meter, rules, report, window);
	} else {
		return false;
	}

	meter->open = true;
	meter->last = *report;
	return lossy;
}

/**
 * spider_loss_congested - whether to mark a report that is about to leave
 * @queue: the port's queue at the last report
 * @length: frames in it now
 * @drops: frames that it has dropped
 *
 * Frames that the queue refuses are not counted as sent. This is about those
 * that it takes and then drops, or lets the report overtake. Drops from an
 * empty queue are not overload.
 *
 * Return: whether the count may be wrong through no fault of the link.
 */
bool spider_loss_congested(struct spider_loss_queue *queue, u32 length,
			   u32 drops)
{
	if (length && (drops != queue->drops ||
		       length > queue->length + SPIDER_LOSS_MIN_FRAMES / 4))
		queue->spoilt = SPIDER_SPOILT_REPORTS;
	else if (queue->spoilt)
		queue->spoilt--;

	queue->length = length;
	queue->drops = drops;
	return queue->spoilt;
}
