// SPDX-License-Identifier: GPL-2.0
/*
 * What to say to the neighbour, and when. There are seven reasons to speak
 * without being asked:
 *
 *  - silence, as the local failover machine sees it;
 *  - a test of a link that we do not trust;
 *  - a poll, to keep news and the round-trip time fresh;
 *  - the size check;
 *  - a receipt for retained frames;
 *  - a count of the frames sent, when no data takes it along;
 *  - data that comes only one way, whose sender's requests may be stuck in its
 *    own queue.
 */

#include "core/tag.h"
#include "link/queue.h"
#include "link/turn.h"

/* Returns the flags that go with a count of the frames sent. */
static u8 spider_report(struct spider_turn *turn)
{
	struct spider_session *session = turn->session;
	struct spider_queue queue;

	spider_queue_read(turn->dev, &queue);
	session->report_due = false;
	session->reported = turn->tx.packets;
	if (spider_loss_congested(&session->queue, queue.length, queue.drops))
		return SPIDER_F_COUNT | SPIDER_F_CONGESTED;
	return SPIDER_F_COUNT;
}

/* A frame is leaving by the port, or would be if that were up. */
void spider_session_data(struct spider_turn *turn)
{
	struct spider_session *session = turn->session;
	struct spider_hdr *hdr = turn->ride;

	spider_turn_local_event(turn, SPIDER_LOCAL_EV_DATA, turn->now);

	if (session->report_due && session->carrier && hdr &&
	    !(hdr->flags & SPIDER_F_SEQUENCED)) {
		hdr->flags |= spider_report(turn);
		spider_hdr_set_sequence(hdr, session->reported);
	}
}

/* Something that hellos carry has changed, or our own timers have. */
void spider_session_news(struct spider_turn *turn)
{
	struct spider_local_fsm *fsm = &turn->session->local;

	if (fsm->state != SPIDER_LOCAL_HEARTBEAT_REQUESTED)
		fsm->deadline = min(fsm->deadline,
				    turn->now + SPIDER_IDLE_CHECK);
	if (spider_local_is_up(fsm))
		spider_turn_size_event(turn, SPIDER_SIZE_EV_START);
	spider_turn_ask(turn, 0);
}

static ktime_t spider_poll_due(const struct spider_turn *turn)
{
	const struct spider_link_settings *settings = turn->settings;
	const struct spider_session *session = turn->session;
	ktime_t period = KTIME_MAX;

	if (!spider_local_is_up(&session->local))
		return KTIME_MAX;

	if (spider_session_status(turn) != SPIDER_STATUS_OK)
		period = settings->probe;
	if (settings->auto_timeout)
		period = min_t(ktime_t, period, SPIDER_IDLE_CHECK);
	if (spider_loss_needs_heartbeats(settings->loss.mode) &&
	    turn->rx.last > session->asked - settings->loss.interval)
		period = min(period, max(settings->loss.interval,
					 spider_turn_timeout(turn)));

	return period == KTIME_MAX ? period : session->asked + period;
}

static ktime_t spider_report_due(const struct spider_turn *turn)
{
	const struct spider_loss_rules *rules = &turn->settings->loss;
	const struct spider_session *session = turn->session;

	if (rules->mode == SPIDER_LOSS_OFF ||
	    !spider_local_is_up(&session->local) ||
	    (!session->report_due &&
	     turn->tx.last < session->report_at - 2 * rules->interval))
		return KTIME_MAX;
	return session->report_at;
}

static ktime_t spider_last_sent(const struct spider_turn *turn)
{
	return max(turn->tx.last, turn->session->spoke);
}

/* Whether data is coming in, and when its sender next needs to hear from us. */
static ktime_t spider_unasked_due(const struct spider_turn *turn)
{
	ktime_t pace = turn->session->peer.last.pace;
	ktime_t last_rx = turn->rx.last;
	ktime_t sent = spider_last_sent(turn);

	if (turn->session->local.state != SPIDER_LOCAL_WAIT ||
	    (last_rx <= sent && last_rx + pace <= turn->now))
		return KTIME_MAX;
	return sent + pace;
}

static void spider_run_reports(struct spider_turn *turn)
{
	struct spider_session *session = turn->session;
	u32 unreported = turn->tx.packets - session->reported;

	if (turn->now < spider_report_due(turn))
		return;

	session->report_at = turn->now + turn->settings->loss.interval;
	if (session->report_due) {
		turn->speak = true;
		turn->hello.link_flags |= spider_report(turn);
		turn->hello.count = session->reported;
	} else if (unreported >= SPIDER_LOSS_MIN_FRAMES) {
		session->report_due = true;
	}
}

static void spider_compose(const struct spider_turn *turn,
			   struct spider_hello *hello, ktime_t stamp)
{
	const struct spider_link_settings *settings = turn->settings;
	const struct spider_session *session = turn->session;

	/* Loss is the one fault for which an old node leaves a live link. */
	if (spider_turn_too_small(turn))
		hello->flags |= spider_peer_lacks(&session->peer,
						  SPIDER_CAN_CHECK_SIZE) ?
					SPIDER_HELLO_LOSSY :
					SPIDER_HELLO_TOO_SMALL;
	if (session->local.deaf)
		hello->flags |= SPIDER_HELLO_DEAF;
	if (session->trust.lossy)
		hello->flags |= SPIDER_HELLO_LOSSY;
	if (turn->port->link.drained)
		hello->flags |= SPIDER_HELLO_DRAINED;

	/* Late enough for a request to come first, unless that is stuck. */
	hello->pace = settings->heartbeat + spider_turn_timeout(turn) / 2;
	hello->detection = spider_turn_detection(turn);
	hello->node = settings->node;
	hello->to = settings->peer_node;
	hello->stamp = stamp;
	hello->capabilities = SPIDER_CAPABILITIES;
	hello->incarnation = turn->port->sp->view.incarnation;
	hello->plan = settings->plan;
	strscpy(hello->port, turn->port->name, sizeof(hello->port));
}

/* Only the timer finds an answer missing, as it runs after the receive softirq.
 * A frame's turn may come while the answer still waits for that.
 */
static bool spider_local_is_due(const struct spider_turn *turn)
{
	const struct spider_local_fsm *fsm = &turn->session->local;

	return turn->now >= fsm->deadline &&
	       (turn->by_timer ||
		fsm->state != SPIDER_LOCAL_HEARTBEAT_REQUESTED);
}

/* Does all that has fallen due, and completes the hello if there is one. */
void spider_session_end(struct spider_turn *turn)
{
	struct spider_session *session = turn->session;

	while (spider_local_is_due(turn))
		spider_turn_local_event(turn, SPIDER_LOCAL_EV_TIMEOUT,
					turn->now);
	if (turn->now >= session->trust.deadline)
		spider_turn_trust_event(turn, SPIDER_TRUST_EV_TIMEOUT);

	if (turn->now >= session->size.deadline)
		spider_turn_size_event(turn, SPIDER_SIZE_EV_TIMEOUT);
	if (turn->now >= spider_turn_receipt_due(turn))
		spider_turn_ask(turn, 0);

	if (turn->now >= spider_poll_due(turn)) {
		if (session->asked > session->peer.answered &&
		    turn->now - session->asked >= spider_turn_timeout(turn))
			session->meter.missed = true;
		spider_turn_ask(turn, 0);
	}

	spider_run_reports(turn);
	if (!turn->speak && turn->now >= spider_unasked_due(turn)) {
		spider_turn_reply(turn, 0, 0);
		session->vouched = turn->now;
	}

	/* Loss while the link is out of use is no news on its return. */
	if (!spider_trust_in_use(&session->trust))
		session->meter.open = false;

	if (turn->full.size)
		spider_compose(turn, &turn->full, spider_full_stamp(turn->now));
	if (!turn->speak)
		return;

	spider_compose(turn, &turn->hello, turn->now);
	session->spoke = turn->now;
	if (turn->hello.link_flags & SPIDER_F_REQUEST) {
		session->asked = turn->now;
		spider_turn_receipt_asked(turn);
	}
}

ktime_t spider_session_deadline(const struct spider_turn *turn)
{
	const struct spider_session *session = turn->session;
	ktime_t unasked = spider_unasked_due(turn);
	ktime_t report = spider_report_due(turn);
	ktime_t deadline;

	deadline = min(session->local.deadline, session->trust.deadline);
	deadline = min3(deadline, session->size.deadline,
			spider_poll_due(turn));
	deadline = min(deadline, spider_turn_receipt_due(turn));

	/* Given a little slack, a count goes along with a heartbeat. */
	if (report != KTIME_MAX)
		deadline = min(deadline,
			       report + (turn->settings->loss.interval >> 3));

	return unasked > turn->now ? min(deadline, unasked) : deadline;
}
