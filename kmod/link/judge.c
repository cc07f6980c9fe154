// SPDX-License-Identifier: GPL-2.0
/*
 * The exchange between the two ends of a link, and what follows from it. This
 * file runs the local failover and trust machines; hear.c feeds them
 * what the neighbour says, and speak.c works out what to say to it.
 *
 * watch.c holds the lock and the timer. Another CPU can mark a port with a time
 * later than a turn's, so all times are signed.
 */

#include "core/trace.h"
#include "core/tunnel.h"
#include "link/turn.h"

/* How often a link with no data is checked while it proves that it stays up. */
#define SPIDER_RESTORE_CHECK (10 * NSEC_PER_MSEC)

void spider_session_init(struct spider_session *session, ktime_t now)
{
	*session = (struct spider_session){ .down_since = now };
	spider_local_init(&session->local, now);
	spider_trust_init(&session->trust);
	spider_size_init(&session->size);
}

static bool spider_is_lossy(const struct spider_session *session)
{
	return session->trust.lossy ||
	       session->peer.last.flags & SPIDER_HELLO_LOSSY;
}

void spider_turn_trust_event(struct spider_turn *turn,
			     enum spider_trust_event event)
{
	const struct spider_link_settings *settings = turn->settings;
	struct spider_session *session = turn->session;
	const struct spider_trust_rules rules = {
		.restore = settings->restore,
		.rest = settings->probe,
		.patience = session->rtt.delay + 2 * spider_turn_timeout(turn),
		.threshold = settings->loss.threshold,
		.test = settings->loss.mode != SPIDER_LOSS_OFF,
		.no_revert = settings->no_revert,
	};
	bool was_lossy = session->trust.lossy;
	unsigned int actions;

	actions = spider_trust_step(&session->trust, &rules, event, turn->now);
	if (actions & SPIDER_TRUST_DO_ASK)
		spider_turn_ask(turn, SPIDER_HELLO_TEST);
	if (actions & SPIDER_TRUST_DO_MEASURE)
		session->meter.percent = session->trust.loss;
	if (session->trust.lossy == was_lossy)
		return;

	/* What is lost may be the long frames, which a test would not see. */
	if (!was_lossy)
		spider_turn_size_event(turn, SPIDER_SIZE_EV_START);
	turn->speak = true;
}

/* The silence after which we ask although there is no data to ask on. */
static ktime_t spider_idle_check(const struct spider_turn *turn)
{
	const struct spider_session *session = turn->session;

	/* We have told the neighbour that all is well since we last heard it.
	 * If that was wrong, it is for us to find out in time.
	 */
	if (session->vouched > session->peer.heard)
		return 0;

	if (session->trust.state == SPIDER_TRUST_RESTORING)
		return SPIDER_RESTORE_CHECK;

	/* Our checks would keep up a neighbour that we cannot hear, so they
	 * leave it the time to find out for itself.
	 */
	return max_t(ktime_t, SPIDER_IDLE_CHECK, spider_turn_detection(turn));
}

static void spider_local_timers(const struct spider_turn *turn,
				struct spider_local_timers *timers)
{
	const struct spider_link_settings *settings = turn->settings;
	const struct spider_session *session = turn->session;

	timers->heartbeat = settings->heartbeat;
	timers->idle = max_t(ktime_t,
			     spider_idle_check(turn) - settings->heartbeat, 0);
	timers->timeout = spider_turn_timeout(turn);
	timers->probe = settings->probe;
	timers->misses = settings->misses;
	if (spider_is_lossy(session) || session->busy_asking ||
	    session->trust.state == SPIDER_TRUST_TESTING)
		timers->misses = max_t(unsigned int, timers->misses,
				       SPIDER_LOSSY_MISSES);
}

void spider_turn_local_event(struct spider_turn *turn,
			     enum spider_local_event event, ktime_t when)
{
	struct spider_session *session = turn->session;
	struct spider_local_fsm *fsm = &session->local;
	enum spider_local_state old = fsm->state;
	bool was_up = spider_local_is_up(fsm);
	struct spider_local_timers timers;
	unsigned int actions;

	spider_local_timers(turn, &timers);
	actions = spider_local_step(fsm, &timers, event, when);
	if (fsm->state != old)
		trace_spider_local_state(turn->port, old, event);

	if (actions & SPIDER_LOCAL_DO_ASK)
		session->busy_asking = turn->overloaded;
	if (actions & SPIDER_LOCAL_DO_STALL)
		turn->port->link.stalls++;
	if (actions & SPIDER_LOCAL_DO_ANNOUNCE)
		turn->speak = true;

	if (actions & SPIDER_LOCAL_DO_ASK && was_up && turn->ride) {
		turn->ride->flags |= SPIDER_F_REQUEST;
		turn->port->link.requests_on_data++;
		spider_turn_receipt_rides(turn);
	} else if (actions & SPIDER_LOCAL_DO_ASK) {
		spider_turn_ask(turn, was_up ? SPIDER_HELLO_SILENCE : 0);
	}

	if (spider_local_is_up(fsm) == was_up)
		return;
	if (was_up)
		session->down_since = turn->now;
	spider_turn_trust_event(turn, was_up ? SPIDER_TRUST_EV_DOWN :
					       SPIDER_TRUST_EV_UP);
	spider_turn_size_event(turn, was_up ? SPIDER_SIZE_EV_STOP :
					      SPIDER_SIZE_EV_START);
}

/* Nothing tells us when a route changes, so each turn looks. */
static bool spider_turn_has_route(const struct spider_turn *turn)
{
	struct spider_port *port = turn->port;
	int toll = spider_tunnel_toll(rcu_dereference(port->tunnel), turn->dev);

	if (toll >= 0 && port->toll != toll)
		WRITE_ONCE(port->toll, toll);
	return toll >= 0;
}

/* Catches up with what frames have left, our own load, and the carrier. */
void spider_session_begin(struct spider_turn *turn)
{
	struct spider_session *session = turn->session;
	bool carrier;

	lockdep_assert_held(&turn->port->link.lock);

	carrier = spider_has_carrier(turn->dev) &&
		  !READ_ONCE(turn->port->sp->stopped);
	session->no_route = carrier && !spider_turn_has_route(turn);
	carrier &= !session->no_route;

	session->busy_asking |= turn->overloaded;
	session->busy_counting |= turn->overloaded;

	if (turn->rx.last > max(session->peer.heard, session->down_since)) {
		session->peer.heard = turn->rx.last;
		spider_turn_local_event(turn, SPIDER_LOCAL_EV_HEARD,
					session->peer.heard);
	}

	if (!carrier)
		spider_turn_local_event(turn, SPIDER_LOCAL_EV_CARRIER_OFF,
					turn->now);
	else if (!session->carrier)
		spider_turn_local_event(turn, SPIDER_LOCAL_EV_CARRIER_ON,
					turn->now);
	session->carrier = carrier;
}

void spider_session_release(struct spider_turn *turn)
{
	spider_turn_trust_event(turn, SPIDER_TRUST_EV_RELEASE);
}

static bool spider_is_recent(const struct spider_turn *turn, ktime_t heard)
{
	return heard &&
	       turn->now - heard < NSEC_PER_SEC + 3 * turn->settings->probe;
}

enum spider_status spider_session_status(const struct spider_turn *turn)
{
	const struct spider_session *session = turn->session;
	const struct spider_peer *peer = &session->peer;

	if (!spider_local_is_up(&session->local)) {
		if (peer->deaf == SPIDER_DEAF_SIGNS &&
		    spider_is_recent(turn, peer->heard))
			return SPIDER_STATUS_ONE_WAY;
		if (spider_is_recent(turn, peer->stranger_heard))
			return SPIDER_STATUS_WRONG_NEIGHBOUR;
		if (session->trust.state == SPIDER_TRUST_NEW)
			return SPIDER_STATUS_NEVER_SEEN;
		return SPIDER_STATUS_FAILED;
	}

	if (session->slow)
		return SPIDER_STATUS_SLOW;
	if (spider_is_lossy(session))
		return SPIDER_STATUS_LOSSY;
	if (spider_turn_too_small(turn) ||
	    peer->last.flags & SPIDER_HELLO_TOO_SMALL)
		return SPIDER_STATUS_TOO_SMALL;
	if (session->trust.state == SPIDER_TRUST_RESTORING)
		return SPIDER_STATUS_RESTORING;
	if (session->trust.state == SPIDER_TRUST_HELD)
		return SPIDER_STATUS_HELD;
	if (!spider_trust_in_use(&session->trust))
		return SPIDER_STATUS_TESTING;
	if (turn->port->link.drained)
		return SPIDER_STATUS_DRAINED;
	if (peer->last.flags & SPIDER_HELLO_DRAINED)
		return SPIDER_STATUS_PEER_DRAINED;
	return SPIDER_STATUS_OK;
}

/* The shortest that is timed from the marks that frames leave. */
ktime_t spider_session_shortest_period(const struct spider_turn *turn)
{
	const struct spider_link_settings *settings = turn->settings;

	return min3(settings->heartbeat, settings->loss.interval,
		    turn->session->peer.last.pace);
}
