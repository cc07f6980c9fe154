/* SPDX-License-Identifier: GPL-2.0 */
/* The state of the exchange between the two ends of a link. */
#ifndef _SPIDER_CORE_SESSION_H
#define _SPIDER_CORE_SESSION_H

#include "core/wire.h"
#include "fsm/local.h"
#include "fsm/loss.h"
#include "fsm/rtt.h"
#include "fsm/size.h"
#include "fsm/trust.h"

static_assert(SPIDER_LOSS_COUNT_MASK == SPIDER_SEQUENCE_MASK);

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
	bool offload;
	struct spider_loss_rules loss;
	u32 replay_size;
	u32 cost;

	/* From the rest of the plan. */
	u16 node;
	u64 plan;	    /* the active one's id */
	u32 full_size;	    /* bytes in the longest frame that must cross */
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
	u16 capabilities;
	u32 incarnation;
	u32 rode;
	u32 size; /* of its frame, if that is full-size and rightly addressed */
	bool misaddressed;
};

/* What we know of the other end. */
struct spider_peer {
	struct spider_hello last; /* its latest hello */
	ktime_t heard;		  /* any frame; 0 if none yet */
	ktime_t answered; /* when we sent the last request that it answered */
	u8 deaf;	  /* signs that it cannot hear us */
	ktime_t doubt_until; /* it misses frames that we are sending */

	/* Somebody else, in its place. */
	ktime_t stranger_heard;
	u16 stranger_node;
	char stranger_port[IFNAMSIZ];
};

/* Whether it has been heard, and has not announced @capability. */
static inline bool spider_peer_lacks(const struct spider_peer *peer,
				     u16 capability)
{
	return peer->last.node && !(peer->last.capabilities & capability);
}

/**
 * struct spider_receipts - asking the neighbour whether retained frames came
 * @asked: when we sent the oldest hello that is still to be answered, or 0
 * @asked_covers: frames sent before this had left our queues by then
 * @rode: the sequence number of the last frame that a request rode on
 * @rode_covers: as for @asked, or 0 once that is answered
 * @tried: when we last asked in a hello, or had a receipt from a data reply
 * @frames: what the replay buffer had retained by then
 * @bytes: likewise
 * @departed: frames sent before this have left our queues
 * @next_departed: so have those before this, unless it is 0,
 * @next_bytes: once the queues have sent this much
 */
struct spider_receipts {
	ktime_t asked;
	ktime_t asked_covers;
	u32 rode;
	ktime_t rode_covers;
	ktime_t tried;
	u32 frames;
	u32 bytes;
	ktime_t departed;
	ktime_t next_departed;
	u64 next_bytes;
};

/* The exchange with the neighbour. Starts afresh with a new neighbour. */
struct spider_session {
	struct spider_local_fsm local;
	struct spider_trust_fsm trust;
	struct spider_size_fsm size;
	struct spider_peer peer;
	struct spider_receipts receipts;
	struct spider_rtt rtt;
	struct spider_loss_meter meter;
	struct spider_loss_queue queue;
	ktime_t down_since;
	ktime_t spoke;	      /* our last hello */
	ktime_t vouched;      /* our last reply that was not asked for */
	ktime_t asked;	      /* our last hello with a request */
	ktime_t reply_credit; /* paces replies to a flood of requests */
	ktime_t report_at;    /* the next count is due */
	u32 reported;	      /* the last count */
	u32 size_drops;	      /* our queues', when a size check last looked */
	bool report_due;      /* and waits for a frame to ride on */
	bool busy_asking;     /* we were overloaded since our last request */
	bool busy_counting;   /* or since the neighbour's last count */
	bool slow;	      /* the round trip is longer than we would wait */
	bool carrier;	      /* and a route, if it needs one */
	bool no_route;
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
