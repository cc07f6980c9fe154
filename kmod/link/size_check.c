// SPDX-License-Identifier: GPL-2.0
/*
 * The size check: hellos as long as the plan's longest frame, sent to the
 * neighbour's own address. One each way serves both ends.
 *
 * They travel apart from all else that a turn has to say, so that a link which
 * drops them still gets its heartbeats.
 */

#include "core/xmit.h"
#include "link/queue.h"
#include "link/turn.h"

/* With the strikes, a link that is too small is left well within a second. */
#define SPIDER_SIZE_PERIOD (600 * NSEC_PER_MSEC)
#define SPIDER_SIZE_WAIT   (8 * NSEC_PER_MSEC)

static bool spider_port_is_too_small(const struct spider_turn *turn, u32 size)
{
	return turn->dev &&
	       spider_port_limit(turn->port, turn->dev) < (int)size;
}

/* As far as this end knows by itself. */
bool spider_turn_too_small(const struct spider_turn *turn)
{
	return spider_size_too_small(&turn->session->size) ||
	       spider_port_is_too_small(turn, turn->settings->full_size);
}

static void spider_say_full(struct spider_turn *turn, u32 size)
{
	if (spider_port_is_too_small(turn, size))
		return;

	turn->full.flags |= SPIDER_HELLO_FULL;
	turn->full.size = max(turn->full.size, size);
}

void spider_turn_size_event(struct spider_turn *turn,
			    enum spider_size_event event)
{
	const struct spider_link_settings *settings = turn->settings;
	struct spider_session *session = turn->session;
	struct spider_size_timers timers = {
		.period = SPIDER_SIZE_PERIOD,
		.retry = SPIDER_IDLE_CHECK,
		.wait = SPIDER_SIZE_WAIT + session->rtt.delay,
	};
	bool was_too_small = spider_size_too_small(&session->size);
	unsigned int actions;

	/* Then every hello is a check. */
	if (settings->full_size <= SPIDER_HELLO_LEN)
		return;

	/* One end goes first, which spares the other. */
	if (settings->node > settings->peer_node)
		timers.period += SPIDER_SIZE_PERIOD / 8;

	actions = spider_size_step(&session->size, &timers, event, turn->now);
	if (actions & SPIDER_SIZE_DO_ASK_FULL) {
		turn->full.link_flags |= SPIDER_F_REQUEST;
		spider_say_full(turn, settings->full_size);
	}
	if (actions & SPIDER_SIZE_DO_ASK_SHORT)
		spider_turn_ask(turn, SPIDER_HELLO_SHORT);
	if (spider_size_too_small(&session->size) != was_too_small)
		turn->speak = true;
}

/* A queue that is nearly full has room for short frames only. */
static bool spider_size_is_excused(struct spider_turn *turn)
{
	struct spider_session *session = turn->session;
	struct spider_queue queue;
	bool dropping;

	spider_queue_read(turn->dev, &queue);
	dropping = queue.length && queue.drops != session->size_drops;
	session->size_drops = queue.drops;
	return dropping || turn->overloaded;
}

static void spider_size_take_reply(struct spider_turn *turn,
				   const struct spider_hello *hello)
{
	const struct spider_size_fsm *fsm = &turn->session->size;
	enum spider_size_event event = SPIDER_SIZE_EV_FULL_ANSWER;
	ktime_t stamp = spider_full_stamp(fsm->asked);

	/* An old neighbour's reply is short, and shows only our direction. */
	if (hello->capabilities & SPIDER_CAN_CHECK_SIZE ?
		    hello->size < turn->settings->full_size :
		    hello->echo != stamp) {
		if (fsm->state != SPIDER_SIZE_SHORT_SENT ||
		    hello->echo <= stamp)
			return;

		event = SPIDER_SIZE_EV_SHORT_ANSWER;
		if (spider_size_is_excused(turn) ||
		    hello->link_flags & SPIDER_F_CONGESTED)
			event = SPIDER_SIZE_EV_EXCUSE;
	}
	spider_turn_size_event(turn, event);
}

/* Takes the size check's part of a hello. A request of the usual size is left
 * for the caller to answer.
 */
void spider_turn_size_hello(struct spider_turn *turn,
			    const struct spider_hello *hello)
{
	if (hello->flags & SPIDER_HELLO_REPLY)
		spider_size_take_reply(turn, hello);

	if (hello->flags & SPIDER_HELLO_SHORT && spider_size_is_excused(turn))
		turn->hello.link_flags |= SPIDER_F_CONGESTED;

	if (!hello->size || !(hello->link_flags & SPIDER_F_REQUEST) ||
	    !spider_turn_may_reply(turn))
		return;

	turn->full.flags |= SPIDER_HELLO_REPLY;
	turn->full.echo = hello->stamp;
	spider_say_full(turn, hello->size);
	if (hello->size >= turn->settings->full_size)
		spider_turn_size_event(turn, SPIDER_SIZE_EV_FULL_REQUEST);
}
