// SPDX-License-Identifier: GPL-2.0
/*
 * How long a port must retain lossless frames: until it has a receipt.
 *
 * Time alone proves nothing. A frame may wait in our own queue, and a stalled
 * neighbour may be late to tell us that it hears nothing. But the answer to a
 * request shows that the link still worked after all that left before it. Any
 * request will do, so few are sent for this alone.
 */

#include "core/tag.h"
#include "link/queue.h"
#include "link/replay.h"
#include "link/turn.h"

/* Fewer frames than these are not worth two hellos, or not yet. */
#define SPIDER_RECEIPT_FRAMES 32

static bool spider_receipt_is_owed(const struct spider_turn *turn)
{
	const struct spider_replay *replay = &turn->port->replay;

	return atomic64_read(&replay->newest) > atomic64_read(&replay->horizon);
}

/* What a request that leaves now can vouch for. It may overtake frames in our
 * queues, so those count once their backlog has been sent twice over, as a fair
 * queue may take. And it may overtake them on the link, by up to the timeout.
 */
static ktime_t spider_receipt_covers(struct spider_turn *turn)
{
	struct spider_receipts *receipts = &turn->session->receipts;
	struct spider_queue queue;

	spider_queue_read(turn->dev, &queue);

	if (!queue.length) {
		receipts->departed = turn->now;
		receipts->next_departed = 0;
	} else if (!receipts->next_departed ||
		   queue.sent >= receipts->next_bytes) {
		receipts->departed = max(receipts->departed,
					 receipts->next_departed);
		receipts->next_departed = turn->now;
		receipts->next_bytes = queue.sent + 2ULL * queue.backlog;
	}
	return receipts->departed - spider_turn_timeout(turn);
}

static void spider_receipt_tried(struct spider_turn *turn)
{
	struct spider_receipts *receipts = &turn->session->receipts;
	const struct spider_replay *replay = &turn->port->replay;

	receipts->tried = turn->now;
	receipts->frames = READ_ONCE(replay->frames);
	receipts->bytes = READ_ONCE(replay->bytes);
}

/* A hello with a request is leaving. */
void spider_turn_receipt_asked(struct spider_turn *turn)
{
	struct spider_receipts *receipts = &turn->session->receipts;

	if (!spider_receipt_is_owed(turn))
		return;

	spider_receipt_tried(turn);
	if (receipts->asked)
		return;

	receipts->asked = turn->now;
	receipts->asked_covers = spider_receipt_covers(turn);
}

/* A request is leaving on a frame, whose number a new neighbour echoes. */
void spider_turn_receipt_rides(struct spider_turn *turn)
{
	struct spider_receipts *receipts = &turn->session->receipts;

	if (!(turn->ride->flags & SPIDER_F_SEQUENCED) ||
	    !spider_receipt_is_owed(turn))
		return;

	receipts->rode = spider_hdr_sequence(turn->ride);
	receipts->rode_covers = spider_receipt_covers(turn);
}

void spider_turn_receipt_hello(struct spider_turn *turn,
			       const struct spider_hello *hello)
{
	struct spider_receipts *receipts = &turn->session->receipts;
	struct spider_replay *replay = &turn->port->replay;

	if (hello->flags & SPIDER_HELLO_DATA_REPLY && hello->capabilities &&
	    receipts->rode_covers && hello->rode == receipts->rode) {
		spider_replay_advance(replay, receipts->rode_covers);
		spider_receipt_tried(turn);
		receipts->rode_covers = 0;
	}

	if (hello->flags & SPIDER_HELLO_REPLY && receipts->asked &&
	    hello->echo >= receipts->asked && hello->echo <= turn->now) {
		spider_replay_advance(replay, receipts->asked_covers);
		receipts->asked = 0;
	}
}

/* When to ask for a receipt, if nothing else has asked by then. */
ktime_t spider_turn_receipt_due(const struct spider_turn *turn)
{
	const struct spider_receipts *receipts = &turn->session->receipts;
	const struct spider_replay *replay = &turn->port->replay;
	ktime_t period = 2 * spider_turn_detection(turn);

	if (!spider_local_is_up(&turn->session->local) ||
	    !spider_receipt_is_owed(turn))
		return KTIME_MAX;

	if (READ_ONCE(replay->frames) - receipts->frames <
	    SPIDER_RECEIPT_FRAMES)
		return receipts->tried +
		       max_t(ktime_t, period, SPIDER_IDLE_CHECK);
	if (READ_ONCE(replay->bytes) - receipts->bytes >=
	    spider_replay_step(turn->settings->replay_size))
		return turn->now;
	return receipts->tried + period;
}
