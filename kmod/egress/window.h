/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_EGRESS_WINDOW_H
#define _SPIDER_EGRESS_WINDOW_H

#include <linux/ktime.h>
#include <linux/rbtree.h>

/* A number this far from the last is not late or early but from a new count,
 * unless a replay buffer can hold that many frames.
 */
#define SPIDER_WINDOW_RESTART 262144

/* A new count can land nearer than that. It shows as nothing but duplicates. */
#define SPIDER_WINDOW_PATIENCE (500 * NSEC_PER_MSEC)

/* The first number to arrive may have overtaken this many. */
#define SPIDER_WINDOW_LEAD 8192

/* A run of numbers that have not come. */
struct spider_hole {
	struct rb_node node;
	s64 first;
	s64 last;
};

/**
 * struct spider_window - the sequence numbers that an egress has seen
 * @open: any at all
 * @top: the highest. Here numbers go on counting where the wire's wrap round.
 * @floor: the lowest of which it still knows
 * @accepted: when the last new one came
 * @holes: those from @floor to @top that it has not
 * @n_holes: in @holes
 * @max_holes: beyond which it forgets the oldest; for the owner to set
 * @reach: see SPIDER_WINDOW_RESTART; likewise
 */
struct spider_window {
	bool open;
	s64 top;
	s64 floor;
	ktime_t accepted;
	struct rb_root holes;
	unsigned int n_holes;
	unsigned int max_holes;
	unsigned int reach;
};

enum spider_verdict {
	SPIDER_WINDOW_NEW,
	SPIDER_WINDOW_FIRST, /* new, and all before it is forgotten */
	SPIDER_WINDOW_DUPLICATE,
	SPIDER_WINDOW_TOO_LATE, /* to tell */
};

enum spider_verdict spider_window_check(struct spider_window *window,
					u32 sequence, bool resent, ktime_t now);
bool spider_window_take_run(struct spider_window *window, u32 first,
			    unsigned int count, ktime_t now);
void spider_window_clear(struct spider_window *window);

#endif /* _SPIDER_EGRESS_WINDOW_H */
