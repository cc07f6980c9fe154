/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_SESSION_H
#define _SPIDER_SESSION_H

#include "hello.h"
#include "local_fsm.h"
#include "loss.h"
#include "mark.h"
#include "rtt.h"
#include "trust_fsm.h"

struct spider_port;

/* How often a link with no data is checked, or its round trip sampled. */
#define SPIDER_IDLE_CHECK (100 * NSEC_PER_MSEC)

/* Loss must not pass for silence: neither that of a lossy link, which may be
 * the only way, nor our own under overload.
 */
#define SPIDER_LOSSY_MISSES 16

/* One may just have crossed our own first frame after a repair. */
#define SPIDER_DEAF_SIGNS 2

/* A transport port's settings, as SPIDER_A_PORT_* describes them. */
struct spider_link_settings {
	u16 peer_node;
	char peer_port[IFNAMSIZ];
	ktime_t heartbeat;
	ktime_t timeout;
	ktime_t probe;
	ktime_t restore;
	u8 misses;
	bool auto_timeout;
	bool no_revert;
	struct spider_loss_rules loss;
	u32 replay_size;

	/* From the rest of the plan. */
	u16 node;
	u64 plan;	    /* the active one's id */
	ktime_t min_period; /* also the least that the neighbour may ask for */
};

/* What we know of the other end. */
struct spider_peer {
	struct spider_hello last; /* its latest hello */
	ktime_t heard;		  /* any frame; 0 if none yet */
	ktime_t answered; /* when we sent the last request that it answered */
	ktime_t reached;  /* data sent before this has reached it */
	u8 deaf;	  /* signs that it cannot hear us */
	ktime_t doubt_until; /* it misses frames that we are sending */

	/* Somebody else, in its place. */
	ktime_t stranger_heard;
	u16 stranger_node;
	char stranger_port[IFNAMSIZ];
};

/* The exchange with the neighbour. Starts afresh with a new neighbour. */
struct spider_session {
	struct spider_local_fsm local;
	struct spider_trust_fsm trust;
	struct spider_peer peer;
	struct spider_rtt rtt;
	struct spider_loss_meter meter;
	struct spider_loss_queue queue;
	ktime_t down_since;
	ktime_t spoke;	      /* our last hello */
	ktime_t vouched;      /* our last reply that was not asked for */
	ktime_t asked;	      /* our last hello with a request */
	ktime_t rode;	      /* our oldest unanswered request on data, or 0 */
	ktime_t reply_credit; /* paces replies to a flood of requests */
	ktime_t report_at;    /* the next count is due */
	u32 reported;	      /* the last count */
	bool report_due;      /* and waits for a frame to ride on */
	bool busy_asking;     /* we were overloaded since our last request */
	bool busy_counting;   /* or since the neighbour's last count */
	bool slow;	      /* the round trip is longer than we would wait */
	bool carrier;
};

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
 * @speak: a hello is to be sent
 * @hello: its flags and echo. One hello says all that a turn has to say.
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
	bool speak;
	struct spider_hello hello;
};

void spider_session_init(struct spider_session *session, ktime_t now);

/* A turn begins, has at most one of these events, and ends. */
void spider_session_begin(struct spider_turn *turn);
bool spider_session_hello(struct spider_turn *turn,
			  const struct spider_hello *hello);
void spider_session_flags(struct spider_turn *turn, u8 flags, u32 count);
void spider_session_data(struct spider_turn *turn);
void spider_session_news(struct spider_turn *turn);
void spider_session_release(struct spider_turn *turn);
void spider_session_end(struct spider_turn *turn);

/* What follows from it. */
ktime_t spider_session_deadline(const struct spider_turn *turn);
ktime_t spider_session_horizon(const struct spider_turn *turn);
ktime_t spider_session_shortest_period(const struct spider_turn *turn);
enum spider_status spider_session_status(const struct spider_turn *turn);
ktime_t spider_session_timeout(const struct spider_session *session,
			       const struct spider_link_settings *settings);

/* Among the three files of the session. */
ktime_t spider_turn_timeout(const struct spider_turn *turn);
ktime_t spider_turn_detection(const struct spider_turn *turn);
void spider_turn_local_event(struct spider_turn *turn,
			     enum spider_local_event event, ktime_t when);
void spider_turn_trust_event(struct spider_turn *turn,
			     enum spider_trust_event event);
void spider_turn_ask(struct spider_turn *turn, u16 why);
void spider_turn_reply(struct spider_turn *turn, ktime_t echo, u16 flags);

#endif /* _SPIDER_SESSION_H */
