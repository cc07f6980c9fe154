/* SPDX-License-Identifier: GPL-2.0 */
/* Private to this folder, whose files each do one thing to a turn. */
#ifndef _SPIDER_LINK_TURN_H
#define _SPIDER_LINK_TURN_H

#include "core/port.h"

/* How often a link with no data is checked, or its round trip sampled. */
#define SPIDER_IDLE_CHECK (100 * NSEC_PER_MSEC)

/* Loss must not pass for silence: neither that of a lossy link, which may be
 * the only way, nor our own under overload.
 */
#define SPIDER_LOSSY_MISSES 16

/* One may just have crossed our own first frame after a repair. */
#define SPIDER_DEAF_SIGNS 2

#define SPIDER_MAX_REPLY_PERIOD (250 * NSEC_PER_USEC)
#define SPIDER_REPLY_BURST	64

/**
 * struct spider_turn - one visit to a session, under its link's lock
 * @port: whose session it is
 * @session: the port's
 * @settings: likewise
 * @dev: the port's interface, or NULL
 * @now: the time
 * @rx: the marks of the frames that the port has received
 * @tx: and sent
 * @ride: the header of a departing frame that can carry a request, or NULL
 * @overloaded: one of the port's CPUs is behind with receiving
 * @by_timer: it is the timer that has come
 * @early: or would be, but that it has to come again shortly
 * @farewell: the node is stopping, but may send this turn's hello
 * @speak: a hello is to be sent
 * @hello: its flags and echo. One hello says all that a turn has to say,
 * @full: but for the size check's, which is sent if it has a size
 */
struct spider_turn {
	struct spider_port *port;
	struct spider_session *session;
	const struct spider_link_settings *settings;
	struct net_device *dev;
	ktime_t now;
	struct spider_total rx;
	struct spider_total tx;
	struct spider_hdr *ride;
	bool overloaded;
	bool by_timer;
	bool early;
	bool farewell;
	bool speak;
	struct spider_hello hello;
	struct spider_hello full;
};

/* The stamp of a full-size hello is never that of its turn's other one. */
static inline ktime_t spider_full_stamp(ktime_t now)
{
	return now - 1;
}

static inline ktime_t spider_turn_timeout(const struct spider_turn *turn)
{
	return spider_session_timeout(turn->session, turn->settings);
}

static inline ktime_t spider_turn_detection(const struct spider_turn *turn)
{
	const struct spider_link_settings *settings = turn->settings;

	return settings->heartbeat +
	       settings->misses * spider_turn_timeout(turn);
}

static inline void spider_turn_ask(struct spider_turn *turn, u16 why)
{
	turn->speak = true;
	turn->hello.link_flags |= SPIDER_F_REQUEST;
	turn->hello.flags |= why;
}

/* Any reply keeps the neighbour up, so pacing them cannot fail the link. */
static inline bool spider_turn_may_reply(struct spider_turn *turn)
{
	struct spider_session *session = turn->session;
	ktime_t period = min_t(ktime_t, session->peer.last.pace / 2,
			       SPIDER_MAX_REPLY_PERIOD);

	if (session->reply_credit > turn->now + SPIDER_REPLY_BURST * period)
		return false;

	session->reply_credit = max(session->reply_credit, turn->now) + period;
	return true;
}

static inline void spider_turn_reply(struct spider_turn *turn, ktime_t echo,
				     u16 flags)
{
	if (!spider_turn_may_reply(turn))
		return;

	turn->speak = true;
	turn->hello.flags |= SPIDER_HELLO_REPLY | flags;
	turn->hello.echo = echo;
}

void spider_session_init(struct spider_session *session, ktime_t now);

/* A turn begins, has at most one of these events, and ends. */
void spider_session_begin(struct spider_turn *turn);
bool spider_session_hello(struct spider_turn *turn,
			  const struct spider_hello *hello);
void spider_session_flags(struct spider_turn *turn, u8 flags, u32 count);
void spider_session_misaddressed(struct spider_turn *turn);
void spider_session_data(struct spider_turn *turn);
void spider_session_news(struct spider_turn *turn);
void spider_session_release(struct spider_turn *turn);
void spider_session_end(struct spider_turn *turn);

/* What follows from it. */
ktime_t spider_session_deadline(const struct spider_turn *turn);
ktime_t spider_session_shortest_period(const struct spider_turn *turn);
enum spider_status spider_session_status(const struct spider_turn *turn);

/* judge.c */
void spider_turn_local_event(struct spider_turn *turn,
			     enum spider_local_event event, ktime_t when);
void spider_turn_trust_event(struct spider_turn *turn,
			     enum spider_trust_event event);

/* size_check.c */
void spider_turn_size_event(struct spider_turn *turn,
			    enum spider_size_event event);
void spider_turn_size_hello(struct spider_turn *turn,
			    const struct spider_hello *hello);
bool spider_turn_too_small(const struct spider_turn *turn);

/* receipt.c */
void spider_turn_receipt_asked(struct spider_turn *turn);
void spider_turn_receipt_rides(struct spider_turn *turn);
void spider_turn_receipt_hello(struct spider_turn *turn,
			       const struct spider_hello *hello);
ktime_t spider_turn_receipt_due(const struct spider_turn *turn);

/* load.c */
bool spider_turn_overloaded(const struct spider_turn *turn);
bool spider_turn_is_early(const struct spider_turn *turn);
void spider_turn_set_skips(const struct spider_turn *turn);

#endif /* _SPIDER_LINK_TURN_H */
