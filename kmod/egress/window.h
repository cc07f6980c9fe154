/* SPDX-License-Identifier: GPL-2.0 */
#ifndef _SPIDER_EGRESS_WINDOW_H
#define _SPIDER_EGRESS_WINDOW_H

#include <linux/bitmap.h>
#include <linux/ktime.h>

#define SPIDER_WINDOW_SIZE 8192

/* A number this far from the last is not late or early but from a new count. */
#define SPIDER_WINDOW_RESTART (32 * SPIDER_WINDOW_SIZE)

/* A new count can land nearer than that. It shows as nothing but duplicates. */
#define SPIDER_WINDOW_PATIENCE (500 * NSEC_PER_MSEC)

/* The sequence numbers that an egress has lately seen. */
struct spider_window {
	bool open;
	u32 top;	  /* the highest */
	ktime_t accepted; /* when the last new one came */
	DECLARE_BITMAP(seen, SPIDER_WINDOW_SIZE);
};

enum spider_verdict {
	SPIDER_WINDOW_NEW,
	SPIDER_WINDOW_FIRST,	 /* new, and all before it is forgotten */
	SPIDER_WINDOW_DUPLICATE, /* or too old to tell */
};

enum spider_verdict spider_window_check(struct spider_window *window,
					u32 sequence, bool resent, ktime_t now);

#endif /* _SPIDER_EGRESS_WINDOW_H */
