// SPDX-License-Identifier: GPL-2.0
/*
 * Keeping watch on a port. Whatever happens to it, from its timer to a hello to
 * a new plan, is a turn: take the lock, tell judge.c, publish what the packet
 * path needs to know, arm the timer, drop the lock, and only then transmit.
 */

#include "core/notify.h"
#include "core/tag.h"
#include "core/trace.h"
#include "core/xmit.h"
#include "link/carrier.h"
#include "link/hello.h"
#include "link/link.h"
#include "link/replay.h"
#include "link/turn.h"
#include "news/news.h"

/* Long enough for another thread to receive a few frames. */
#define SPIDER_EARLY_PAUSE (50 * NSEC_PER_USEC)

static bool spider_is_transport(const struct spider_port *port)
{
	return port->role == SPIDER_ROLE_TRANSPORT;
}

static void spider_turn_catch_up(struct spider_turn *turn)
{
	spider_marks_sum(&turn->port->pcpu->rx, &turn->rx);
	spider_marks_sum(&turn->port->pcpu->tx, &turn->tx);
	turn->overloaded = spider_turn_overloaded(turn);
	spider_session_begin(turn);
}

/* In softirq context or with softirqs off, and under RCU. */
static void spider_turn_begin(struct spider_turn *turn,
			      struct spider_port *port)
	__acquires(&port->link.lock)
{
	spin_lock(&port->link.lock);

	*turn = (struct spider_turn){
		.port = port,
		.session = &port->link.session,
		.settings = &port->link.settings,
		.dev = rcu_dereference(port->dev),
		.now = ktime_get(),
	};

	if (spider_is_transport(port))
		spider_turn_catch_up(turn);
}

/* It has a carrier, but 802.1X or the like has yet to let it be used. */
static bool spider_is_dormant(const struct net_device *dev)
{
	return dev && READ_ONCE(dev->operstate) == IF_OPER_DORMANT;
}

static enum spider_status spider_link_status(const struct spider_turn *turn)
{
	const struct spider_port *port = turn->port;

	if (!turn->dev || port->role == SPIDER_ROLE_NONE)
		return SPIDER_STATUS_ABSENT;
	if (READ_ONCE(port->sp->stopped))
		return SPIDER_STATUS_STOPPED;
	if (!spider_is_transport(port))
		return spider_has_carrier(turn->dev) &&
				       !spider_is_dormant(turn->dev) ?
			       SPIDER_STATUS_OK :
			       SPIDER_STATUS_NO_CARRIER;
	if (!port->link.session.carrier)
		return port->link.session.no_route ? SPIDER_STATUS_NO_ROUTE :
						     SPIDER_STATUS_NO_CARRIER;
	return spider_session_status(turn);
}

/* Up, or out of use only for being drained. */
static bool spider_is_sound(enum spider_status status)
{
	return status == SPIDER_STATUS_OK || status == SPIDER_STATUS_DRAINED ||
	       status == SPIDER_STATUS_PEER_DRAINED;
}

/* Tells the rest of the node whether the port takes and carries frames. */
static void spider_link_serve(const struct spider_turn *turn,
			      enum spider_status status)
{
	bool forwards = spider_status_health(status) != SPIDER_HEALTH_DOWN;
	struct spider_port *port = turn->port;
	enum spider_role serves = port->role;
	struct spider_dev *sp = port->sp;
	bool was_edge;

	if (status == SPIDER_STATUS_STOPPED ||
	    (serves == SPIDER_ROLE_EDGE && spider_is_dormant(turn->dev)))
		serves = SPIDER_ROLE_NONE;

	was_edge = spider_edge_forwards(port);
	if (port->serves != serves)
		WRITE_ONCE(port->serves, serves);
	if (port->forwards != forwards) {
		WRITE_ONCE(port->forwards, forwards);
		spider_carrier_update(sp, forwards ? 1 : -1);
	}

	if (was_edge && !spider_edge_forwards(port)) {
		spider_fdb_sweep_soon(&sp->fdb);
		spider_news_withdraw(sp);
	}
}

static void spider_link_tell_view(const struct spider_turn *turn)
{
	const struct spider_peer *peer = &turn->session->peer;
	struct spider_link_state state = {};
	ktime_t patience = 0;

	if (spider_is_transport(turn->port)) {
		state.cost = turn->settings->cost;
		state.incarnation = peer->last.incarnation;
		state.peer = turn->settings->peer_node;
		state.health = turn->port->health;
		state.old = spider_peer_lacks(peer, SPIDER_CAN_NEWS);
		patience = turn->session->rtt.delay +
			   2 * spider_turn_timeout(turn);
	}
	spider_news_link(turn->port, &state,
			 max_t(ktime_t, patience, NSEC_PER_MSEC));
}

/* Returns a notification if the status has changed and somebody listens. */
static struct sk_buff *spider_link_judge(const struct spider_turn *turn)
{
	enum spider_status status = spider_link_status(turn);
	enum spider_health health = SPIDER_HEALTH_DOWN;
	struct spider_port *port = turn->port;
	struct spider_link *link = &port->link;
	struct net_device *ready;

	if (spider_is_transport(port))
		health = spider_status_health(status);

	ready = health == SPIDER_HEALTH_UP && !port->errands ? turn->dev : NULL;
	if (rcu_access_pointer(port->ready) != ready)
		rcu_assign_pointer(port->ready, ready);

	if (port->health != health) {
		bool worse = health > port->health;

		WRITE_ONCE(port->health, health);
		if (worse)
			spider_replay_begin(&port->replay);
	}

	spider_link_serve(turn, status);
	spider_link_tell_view(turn);

	if (status == link->status)
		return NULL;

	if (spider_is_sound(link->status) && !spider_is_sound(status) &&
	    status != SPIDER_STATUS_STOPPED && port->role != SPIDER_ROLE_NONE)
		link->failures++;

	link->old_status = link->status;
	link->status = status;
	link->changed = turn->now;

	trace_spider_port_status(port);
	return port->role == SPIDER_ROLE_NONE ? NULL : spider_port_event(port);
}

/* Every CPU reads these for every frame, so write only what has changed. */
static void spider_link_publish(const struct spider_turn *turn)
{
	const struct spider_session *session = turn->session;
	enum spider_local_state state = session->local.state;
	bool silent = state == SPIDER_LOCAL_NEED_HEARTBEAT ||
		      state == SPIDER_LOCAL_HEARTBEAT_REQUESTED;
	bool suspect = silent || turn->now < session->peer.doubt_until;
	bool listening = silent || session->local.deaf;
	bool offloads = session->peer.last.capabilities & SPIDER_CAN_OFFLOAD;
	struct spider_port *port = turn->port;
	u8 errands = 0;

	if (state == SPIDER_LOCAL_NEED_HEARTBEAT ||
	    state == SPIDER_LOCAL_NEED_PROBE)
		errands |= SPIDER_ERRAND_ASK;
	if (session->report_due)
		errands |= SPIDER_ERRAND_COUNT;

	if (port->errands != errands)
		WRITE_ONCE(port->errands, errands);
	if (port->suspect != suspect)
		WRITE_ONCE(port->suspect, suspect);
	if (port->listening != listening)
		WRITE_ONCE(port->listening, listening);
	if (port->peer_offloads != offloads)
		WRITE_ONCE(port->peer_offloads, offloads);
}

static void spider_link_arm(const struct spider_turn *turn)
{
	ktime_t deadline = spider_session_deadline(turn);
	struct spider_link *link = &turn->port->link;

	if (turn->early)
		deadline = turn->now + SPIDER_EARLY_PAUSE;

	if (!hrtimer_is_queued(&link->timer) ||
	    hrtimer_get_expires(&link->timer) != deadline)
		hrtimer_start(&link->timer, deadline, HRTIMER_MODE_ABS_SOFT);
}

static struct sk_buff *spider_link_build(struct spider_turn *turn,
					 struct spider_hello *hello,
					 bool unicast)
{
	struct spider_port *port = turn->port;
	struct sk_buff *skb;

	memcpy(hello->source, port->addrs + ETH_ALEN, ETH_ALEN);
	skb = spider_hello_build(hello, unicast ? port->addrs : NULL);
	if (!skb)
		return NULL;

	skb->dev = turn->dev;
	port->link.hellos_sent++;
	return skb;
}

static struct sk_buff *spider_link_build_hello(struct spider_turn *turn)
{
	const struct spider_session *session = turn->session;

	if (!turn->speak || !(turn->farewell ? spider_has_carrier(turn->dev) :
					       session->carrier))
		return NULL;

	/* While the link is down, the neighbour's address may be changing. */
	return spider_link_build(turn, &turn->hello,
				 spider_local_is_up(&session->local));
}

static struct sk_buff *spider_link_build_full(struct spider_turn *turn)
{
	struct sk_buff *skb;

	if (!turn->full.size || !turn->session->carrier)
		return NULL;

	skb = spider_link_build(turn, &turn->full, true);
	if (!skb)
		spider_turn_size_event(turn, SPIDER_SIZE_EV_EXCUSE);
	return skb;
}

static void spider_turn_end(struct spider_turn *turn)
	__releases(&turn->port->link.lock)
{
	struct sk_buff *hello = NULL, *full = NULL;
	struct spider_port *port = turn->port;
	struct sk_buff *event;

	if (spider_is_transport(port)) {
		spider_session_end(turn);
		spider_link_publish(turn);
		spider_turn_set_skips(turn);
		event = spider_link_judge(turn);
		hello = spider_link_build_hello(turn);
		full = spider_link_build_full(turn);
		spider_link_arm(turn);
	} else {
		event = spider_link_judge(turn);
	}
	spin_unlock(&port->link.lock);

	if (hello)
		spider_port_xmit(port, hello);
	if (full)
		spider_port_xmit(port, full);
	spider_notify(port->sp, event);
}

static enum hrtimer_restart spider_link_timer(struct hrtimer *timer)
{
	struct spider_port *port;
	struct spider_turn turn;

	port = container_of(timer, struct spider_port, link.timer);

	rcu_read_lock();
	spider_turn_begin(&turn, port);
	turn.early = IS_ENABLED(CONFIG_PREEMPT_RT) &&
		     spider_turn_is_early(&turn);
	turn.by_timer = !turn.early;
	spider_turn_end(&turn);
	rcu_read_unlock();

	spider_replay_trim(&port->replay);
	return HRTIMER_NORESTART;
}

/* A frame has come that carries link flags, or that the link is waiting for. */
void spider_link_heard(struct spider_port *port, struct spider_hdr *hdr)
{
	struct spider_turn turn;

	spider_turn_begin(&turn, port);
	if (spider_is_transport(port))
		spider_session_flags(&turn, hdr->flags,
				     spider_hdr_sequence(hdr));
	spider_turn_end(&turn);

	hdr->flags &= ~SPIDER_F_LINK;
}

/* Consumes @skb. A hello is never delivered or forwarded. */
void spider_link_hello(struct spider_port *port, struct sk_buff *skb)
{
	struct spider_hello hello;
	struct spider_turn turn;
	bool expected;

	if (spider_hello_parse(skb, &hello))
		return spider_drop(port->sp, skb, SPIDER_A_DROP_MALFORMED);

	spider_turn_begin(&turn, port);
	expected = spider_is_transport(port) &&
		   spider_session_hello(&turn, &hello);
	if (expected) {
		port->link.hellos_received++;
		port->link.hello_cpu = smp_processor_id();
	}
	spider_turn_end(&turn);

	if (expected)
		consume_skb(skb);
	else
		spider_drop(port->sp, skb, SPIDER_A_DROP_WRONG_NEIGHBOUR);
}

/* Consumes a tagged frame that was sent to another address than the port's. */
void spider_link_misaddressed(struct spider_port *port, struct sk_buff *skb)
{
	struct spider_turn turn;

	/* Most are other links' frames, on a switch that we share. */
	if (!data_race(memcmp(skb_eth_hdr(skb)->h_source, port->addrs,
			      ETH_ALEN))) {
		spider_turn_begin(&turn, port);
		if (spider_is_transport(port))
			spider_session_misaddressed(&turn);
		spider_turn_end(&turn);
	}
	spider_drop(port->sp, skb, SPIDER_A_DROP_WRONG_NEIGHBOUR);
}

/**
 * spider_link_errands - let the link use a frame that is leaving by its port
 * @port: the port
 * @skb: the frame, or NULL for one that has to go around the port instead
 *
 * Segmenting would repeat a request on every segment, so for such a frame the
 * request goes in a hello.
 */
void spider_link_errands(struct spider_port *port, struct sk_buff *skb)
{
	struct spider_hdr *hdr = NULL;
	struct spider_turn turn;

	if (skb && !skb_is_gso(skb))
		hdr = spider_hdr(skb);

	if (!(READ_ONCE(port->errands) & SPIDER_ERRAND_ASK) &&
	    (!hdr || hdr->flags & SPIDER_F_SEQUENCED))
		return;

	spider_turn_begin(&turn, port);
	turn.ride = hdr;
	if (spider_is_transport(port))
		spider_session_data(&turn);
	spider_turn_end(&turn);
}

/* A frame has seen the carrier or the route go, or the replay buffer fill. */
void spider_link_wake(struct spider_port *port)
{
	struct spider_turn turn;

	spider_turn_begin(&turn, port);
	spider_turn_end(&turn);
}

static void spider_admin_begin(struct spider_turn *turn,
			       struct spider_port *port)
	__acquires(&port->link.lock) __acquires(RCU)
{
	ASSERT_RTNL();

	local_bh_disable();
	rcu_read_lock();
	spider_turn_begin(turn, port);
}

/* The neighbour hears at once of anything that the operator changes. */
static void spider_admin_end(struct spider_turn *turn)
	__releases(&turn->port->link.lock) __releases(RCU)
{
	struct spider_port *port = turn->port;

	if (turn->dev)
		memcpy(port->addrs + ETH_ALEN, turn->dev->dev_addr, ETH_ALEN);
	if (spider_is_transport(port))
		spider_session_news(turn);

	/* A node that stops says so, to spare its neighbours the wait. */
	turn->farewell = READ_ONCE(port->sp->stopped) &&
			 port->link.status != SPIDER_STATUS_STOPPED;

	spider_turn_end(turn);
	rcu_read_unlock();
	local_bh_enable();
}

/* The port's interface has come, gone or changed, or the master has. */
void spider_link_refresh(struct spider_port *port)
{
	struct spider_turn turn;

	spider_admin_begin(&turn, port);
	spider_admin_end(&turn);
}

void spider_link_drain(struct spider_port *port, bool drain)
{
	struct spider_turn turn;

	spider_admin_begin(&turn, port);
	port->link.drained = drain;
	if (!drain)
		spider_session_release(&turn);
	spider_admin_end(&turn);
}

static bool spider_same_ends(const struct spider_link_settings *a,
			     const struct spider_link_settings *b)
{
	return a->node == b->node && a->peer_node == b->peer_node &&
	       !strcmp(a->peer_port, b->peer_port);
}

/* A link between the same two ends keeps its state. Without the transport role
 * the timer is never armed again.
 */
void spider_link_configure(struct spider_port *port, enum spider_role role,
			   const struct spider_link_settings *settings)
{
	struct spider_link *link = &port->link;
	struct spider_turn turn;
	bool fresh;

	spider_replay_set_limit(&port->replay, settings->replay_size);
	spider_admin_begin(&turn, port);

	fresh = !spider_is_transport(port) ||
		!spider_same_ends(&link->settings, settings);
	link->settings = *settings;
	WRITE_ONCE(port->role, role);
	WRITE_ONCE(port->offload, settings->offload);

	if (!spider_is_transport(port)) {
		link->drained = false;
	} else if (fresh) {
		spider_session_init(&link->session, turn.now);
		spider_turn_catch_up(&turn);
	} else if (link->session.trust.state == SPIDER_TRUST_HELD &&
		   !settings->no_revert) {
		spider_session_release(&turn);
	}

	spider_admin_end(&turn);
}

void spider_link_init(struct spider_link *link)
{
	link->status = SPIDER_STATUS_ABSENT;
	link->old_status = SPIDER_STATUS_ABSENT;
	link->changed = ktime_get();
	spin_lock_init(&link->lock);
	hrtimer_setup(&link->timer, spider_link_timer, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS_SOFT);
}
