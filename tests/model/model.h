/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A model checker that runs the module's own code on the five-node example.
 *
 *   main.c    the scenarios
 *   world.c   what can happen next, and what must hold
 *   state.c   saves and restores the world, forgetting what no longer matters
 *   search.c  visits every state, and looks for cycles
 *   walk.c    random runs beyond the search's bounds
 *   print.c   tells how a bad state came about
 */
#ifndef MODEL_H
#define MODEL_H

#include "../standin/five_nodes.h"

#define TICK NSEC_PER_MSEC

/* The clock is put back to this whenever a state is saved. */
#define EPOCH (1000 * NSEC_PER_SEC)

#define MAX_WATCHED 2
#define MAX_ENDS    (2 * MAX_WATCHED)
#define MAX_FRAMES  12
#define MAX_MOVES   512

/**
 * struct scenario - the part of the fabric's behaviour that one search covers
 * @name: on the command line
 * @timers: for the two ends of a watched link
 * @n_links: in @links
 * @links: a port of each link whose sessions run, and which can fail. All other
 *	ports are simply up.
 * @wild: or else have any health, chosen afresh whenever their node acts
 * @demands: a bit for each that may send a frame in any tick
 * @max_data: frames of data under way at once
 * @latency: ticks that a watched link always takes
 * @max_delay: ticks that a mishap can add to a crossing, or to a timer
 * @quick: mishaps in a run
 * @deep: the same in the deep search
 */
struct scenario {
	const char *name;
	const struct spider_link_settings *timers[2];
	int n_links;
	int links[MAX_WATCHED];
	bool wild;
	unsigned int demands;
	int max_data;
	int latency;
	int max_delay;
	int quick;
	int deep;
};

/* The first two are bits, for what each end sends. */
enum fault {
	GOOD,
	CUT_OUT,
	CUT_BACK,
	CUT_BOTH,
	NO_CARRIER
};

struct frame {
	u8 port; /* that it left by */
	u8 wait; /* ticks until it arrives */
	u8 delayed;
	u8 len;
	u8 bytes[SPIDER_HELLO_LEN];
};

struct conditions {
	u8 faults[MAX_WATCHED];
	u8 late;     /* a bit for each timer that misses this tick */
	u8 sent : 7; /* and for each demand that has sent in it */
	u8 lost : 1; /* the last move cost a frame of data */
};

/* All that is not the module's. */
struct world {
	const struct scenario *scenario;
	struct conditions now;
	struct frame frames[MAX_FRAMES]; /* by port, then oldest first */
	int n_frames;
};

/* Each part is a number in a table of such parts. */
struct state {
	u32 ends[MAX_ENDS];
	u16 remotes[FIVE_REROUTES];
	u16 frames[MAX_FRAMES]; /* plus one */
	struct conditions now;
};

enum move_kind {
	TICK_PASSES,
	ARRIVE, /* frame */
	FIRE,	/* timer */
	SEND,	/* demand */
	REPAIR, /* link */

	/* Mishaps. So are the above, with a port that is not up for @arg. */
	FAIL,	  /* link, with the fault in @arg */
	LOSE,	  /* frame */
	DELAY,	  /* frame, by @arg ticks */
	OVERTAKE, /* frame */
	BE_LATE,  /* timer */
	RESTART,  /* end */
};

struct move {
	u8 kind : 4;
	u8 index : 4;
	u8 arg;
};

extern struct world world;

static inline int n_ends(void)
{
	return 2 * world.scenario->n_links;
}

static inline int end_port(int end)
{
	return world.scenario->links[end / 2] ^ (end & 1);
}

static inline struct spider_hdr *frame_hdr(const struct frame *frame)
{
	return (struct spider_hdr *)(frame->bytes + ETH_HLEN);
}

static inline struct spider_hello_body *frame_hello(const struct frame *frame)
{
	if (spider_hdr_tag(frame_hdr(frame)) != SPIDER_TAG_HELLO)
		return NULL;
	return (struct spider_hello_body *)(frame->bytes + SPIDER_OVERHEAD);
}

void world_init(const struct scenario *scenario);
int world_moves(struct move *moves, bool mishaps);
const char *world_move(struct move move);
const char *world_unsettled(void);

void state_save(struct state *state, bool forget);
void state_load(const struct state *state);
void state_print_difference(const struct state *a, const struct state *b);
void state_clear(void);

bool search(const struct scenario *scenario, int max_mishaps);
bool walk(const struct scenario *scenario, int runs);

void print_move(struct move move);
void print_world(void);

#endif /* MODEL_H */
