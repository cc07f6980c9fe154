// SPDX-License-Identifier: GPL-2.0
/*
 * Loss detection from counters: sections 2.3 and 7 of the PRoPHYS paper.
 *
 * The sender's count travels among the frames that it counts, so the receiver
 * can compare it with its own on arrival, whatever the link's delay.
 */

#include <linux/math64.h>

#include "core/wire.h"
#include "fsm/loss.h"

/* A marked report may itself be dropped, so mark the next few as well. */
#define SPIDER_SPOILT_REPORTS 4

static bool spider_loss_judge(struct spider_loss_meter *meter,
			      const struct spider_loss_rules *rules, u32 sent,
			      u32 received)
{
	u64 lost = sent - min(received, sent);

	meter->percent = div_u64(100 * lost, sent);

	/* Equation 1 is printed as the healthy case, which this is. */
	if (100 * lost <= (u64)rules->threshold * sent) {
		meter->bad = 0;
		meter->missed = false;
		return false;
	}

	if (rules->mode == SPIDER_LOSS_HEARTBEAT_FIRST && !meter->missed)
		return false;
	if (meter->bad < rules->count)
		meter->bad++;
	if (meter->bad < rules->count)
		return false;
	return rules->mode != SPIDER_LOSS_PARALLEL || meter->missed;
}

/**
 * spider_loss_report - take a report from the neighbour
 * @meter: this end's state
 * @rules: its settings
 * @sent: frames that the neighbour has sent, as on the wire
 * @received: frames that we have received
 * @congested: a queue at either end has been holding or dropping frames
 *
 * Return: whether the link is lossy.
 */
bool spider_loss_report(struct spider_loss_meter *meter,
			const struct spider_loss_rules *rules, u32 sent,
			u32 received, bool congested)
{
	u32 window = (sent - meter->sent) & SPIDER_SEQUENCE_MASK;
	bool lossy = false;

	if (rules->mode == SPIDER_LOSS_OFF)
		return false;

	/* A count that runs backward was overtaken, or has started afresh. */
	if (!meter->open || congested || window > SPIDER_SEQUENCE_MASK / 2)
		meter->bad = 0;
	else if (window >= SPIDER_LOSS_MIN_FRAMES)
		lossy = spider_loss_judge(meter, rules, window,
					  received - meter->received);
	else
		return false;

	meter->open = true;
	meter->sent = sent;
	meter->received = received;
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
