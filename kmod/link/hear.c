// SPDX-License-Identifier: GPL-2.0
/* What the neighbour says: in its hellos, and in the flags on its frames. */

#include "link/turn.h"

#define SPIDER_MAX_RTT (10LL * NSEC_PER_SEC)

/* If the neighbour has heard nothing while we were sending, our frames may be
 * getting lost although its own reach us.
 */
static void spider_peer_in_silence(struct spider_turn *turn)
{
	struct spider_peer *peer = &turn->session->peer;

	if (turn->now - turn->tx.last < peer->last.pace)
		peer->doubt_until = turn->now + peer->last.detection;
}

static void spider_take_count(struct spider_turn *turn, u8 flags, u32 count)
{
	const struct spider_loss_rules *rules = &turn->settings->loss;
	struct spider_loss_meter *meter = &turn->session->meter;
	struct spider_loss_count report;

	if (!(flags & SPIDER_F_COUNT))
		return;

	report = (struct spider_loss_count){
		.sent = count,
		.received = turn->rx.packets,
		.time = turn->now,
		.lateness = 2 * spider_turn_timeout(turn),
		.congested = turn->session->busy_counting ||
			     flags & SPIDER_F_CONGESTED,
	};
	turn->session->busy_counting = turn->overloaded;
	if (!spider_loss_report(meter, rules, &report))
		return;

	spider_turn_trust_event(turn,
				rules->mode == SPIDER_LOSS_COUNTERS_FIRST ?
					SPIDER_TRUST_EV_SUSPECT :
					SPIDER_TRUST_EV_LOSS);
}

/* What rode in on a frame, which the port has already counted. */
void spider_session_flags(struct spider_turn *turn, u8 flags, u32 count)
{
	spider_take_count(turn, flags, count + 1);

	if (flags & SPIDER_F_REQUEST) {
		spider_peer_in_silence(turn);
		spider_turn_reply(turn, 0, SPIDER_HELLO_DATA_REPLY);
		turn->hello.rode = count;
	}
}

/* The neighbour sends to an address that we no longer have. Any hello tells it
 * of the present one.
 */
void spider_session_misaddressed(struct spider_turn *turn)
{
	if (spider_turn_may_reply(turn))
		turn->speak = true;
}

static bool spider_is_answer(const struct spider_turn *turn,
			     const struct spider_hello *hello)
{
	const struct spider_session *session = turn->session;

	return hello->flags & SPIDER_HELLO_REPLY && session->carrier &&
	       !(hello->flags & SPIDER_HELLO_FULL) &&
	       hello->echo >= session->down_since &&
	       hello->echo <= session->asked &&
	       turn->now - hello->echo < SPIDER_MAX_RTT;
}

static void spider_take_answer(struct spider_turn *turn,
			       const struct spider_hello *hello)
{
	const struct spider_link_settings *settings = turn->settings;
	ktime_t sample = max_t(ktime_t, turn->now - hello->echo, 1);
	struct spider_session *session = turn->session;
	bool was_up = spider_local_is_up(&session->local);
	bool was_slow = session->slow;

	/* With timeouts that it cannot meet, the link would only flap. */
	if (!was_up || was_slow)
		session->slow = !settings->auto_timeout &&
				sample > settings->misses * settings->timeout;

	/* It may have come back by another route. */
	if (!was_up || session->slow != was_slow)
		session->rtt.delay = 0;
	spider_rtt_sample(&session->rtt, sample);

	session->peer.answered = max(session->peer.answered, hello->echo);
	spider_turn_local_event(turn, SPIDER_LOCAL_EV_ANSWERED, turn->now);

	if (hello->flags & SPIDER_HELLO_TEST_REPLY &&
	    hello->echo >= session->trust.since)
		spider_turn_trust_event(turn, SPIDER_TRUST_EV_ANSWER);
}

/* Hellos from two CPUs can overtake each other; the older has no news. */
static void spider_take_news(struct spider_turn *turn,
			     const struct spider_hello *hello)
{
	ktime_t min_period = turn->settings->min_period;
	struct spider_session *session = turn->session;
	struct spider_peer *peer = &session->peer;
	u16 raised = hello->flags & ~peer->last.flags;
	u64 age = (u64)peer->last.stamp - (u64)hello->stamp;

	if (peer->last.node && age && age < NSEC_PER_SEC)
		return;

	peer->last = *hello;
	peer->last.pace = max(hello->pace, min_period);
	peer->last.detection = min_t(ktime_t, hello->detection, SPIDER_MAX_RTT);
	memcpy(turn->port->addrs, hello->source, ETH_ALEN);

	if (raised & SPIDER_HELLO_LOSSY)
		spider_turn_trust_event(turn, SPIDER_TRUST_EV_LOSS);

	if (!(hello->flags & SPIDER_HELLO_DEAF)) {
		peer->deaf = 0;
		return;
	}

	if (spider_local_is_up(&session->local))
		peer->deaf = SPIDER_DEAF_SIGNS;
	else if (peer->deaf < SPIDER_DEAF_SIGNS)
		peer->deaf++;
	spider_turn_local_event(turn, SPIDER_LOCAL_EV_PEER_DEAF, turn->now);
}

/* Returns false for a stranger's hello. That explains a link that is down but
 * cannot fail one: other links may share the switch that ours runs over.
 */
bool spider_session_hello(struct spider_turn *turn,
			  const struct spider_hello *hello)
{
	const struct spider_link_settings *settings = turn->settings;
	struct spider_peer *peer = &turn->session->peer;
	bool test = hello->flags & SPIDER_HELLO_TEST;

	if (hello->node != settings->peer_node ||
	    strcmp(hello->port, settings->peer_port)) {
		peer->stranger_heard = turn->now;
		peer->stranger_node = hello->node;
		strscpy(peer->stranger_port, hello->port, IFNAMSIZ);
		return false;
	}

	peer->heard = max(peer->heard, turn->now);
	peer->stranger_heard = 0;
	spider_take_news(turn, hello);

	if (spider_is_answer(turn, hello) && !peer->deaf)
		spider_take_answer(turn, hello);
	else
		spider_turn_local_event(turn, SPIDER_LOCAL_EV_HEARD, turn->now);

	spider_take_count(turn, hello->link_flags, hello->count);
	spider_turn_receipt_hello(turn, hello);
	spider_turn_size_hello(turn, hello);

	if (hello->misaddressed)
		spider_session_misaddressed(turn);
	if (hello->flags & SPIDER_HELLO_SILENCE)
		spider_peer_in_silence(turn);
	if (hello->link_flags & SPIDER_F_REQUEST &&
	    !(hello->flags & SPIDER_HELLO_FULL))
		spider_turn_reply(turn, hello->stamp,
				  test ? SPIDER_HELLO_TEST_REPLY : 0);
	return true;
}
