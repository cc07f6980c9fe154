/* SPDX-License-Identifier: GPL-2.0 */
/* The state of the exchange between the two ends of a link. */
#ifndef _SPIDER_CORE_SESSION_H
#define _SPIDER_CORE_SESSION_H

#include "core/wire.h"
#include "fsm/local.h"
#include "fsm/loss.h"
#include "fsm/rtt.h"
#include "fsm/trust.h"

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

/* A hello in host order: see struct spider_hello_body. */
struct spider_hello {
	u16 node;
	u16 to;
	u8 link_flags; /* SPIDER_F_LINK */
	u16 flags;     /* SPIDER_HELLO_* */
	u32 count;
	ktime_t pace;
	ktime_t detection;
	ktime_t stamp;
	ktime_t echo;
	u64 plan;
	char port[IFNAMSIZ];
	u8 source[ETH_ALEN];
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

static inline ktime_t
spider_session_timeout(const struct spider_session *session,
		       const struct spider_link_settings *settings)
{
	if (settings->auto_timeout || session->slow)
		return spider_rtt_timeout(&session->rtt, settings->timeout);
	return settings->timeout;
}

#endif /* _SPIDER_CORE_SESSION_H */
