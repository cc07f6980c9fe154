// SPDX-License-Identifier: GPL-2.0
/*
 * Telling new frames from duplicates: the packet elimination of RFC 8655.
 *
 * A replay reaches as far back as its buffer does, which no bitmap of a fixed
 * size could follow. So the window keeps what is missing: nothing while all is
 * well, and one hole for a failure however long.
 */

#include <linux/slab.h>

#include "core/tag.h"
#include "egress/window.h"

#define spider_hole_of(ptr) rb_entry_safe(ptr, struct spider_hole, node)

static bool spider_hole_before(struct rb_node *a, const struct rb_node *b)
{
	return spider_hole_of(a)->first < spider_hole_of(b)->first;
}

static int spider_hole_compare(const void *key, const struct rb_node *node)
{
	const struct spider_hole *hole = spider_hole_of(node);
	const s64 *number = key;

	return *number < hole->first ? -1 : *number > hole->last;
}

static void spider_hole_free(struct spider_window *window,
			     struct spider_hole *hole)
{
	rb_erase(&hole->node, &window->holes);
	window->n_holes--;
	kfree(hole);
}

static void spider_hole_add(struct spider_window *window, s64 first, s64 last)
{
	struct spider_hole *hole;

	hole = kmalloc(sizeof(*hole), GFP_ATOMIC | __GFP_NOWARN);
	if (!hole) {
		window->floor = max(window->floor, last + 1);
		return;
	}

	hole->first = first;
	hole->last = last;
	rb_add(&hole->node, &window->holes, spider_hole_before);
	window->n_holes++;

	while (window->n_holes > window->max_holes) {
		hole = spider_hole_of(rb_first(&window->holes));
		window->floor = max(window->floor, hole->last + 1);
		spider_hole_free(window, hole);
	}
}

/* Returns false if @number is in no hole. */
static bool spider_window_fill(struct spider_window *window, s64 number)
{
	struct spider_hole *hole;
	struct rb_node *node;
	s64 last;

	node = rb_find(&number, &window->holes, spider_hole_compare);
	if (!node)
		return false;

	hole = spider_hole_of(node);
	last = hole->last;
	if (hole->first == last) {
		spider_hole_free(window, hole);
	} else if (number == hole->first) {
		hole->first++;
	} else {
		hole->last = number - 1;
		if (number < last)
			spider_hole_add(window, number + 1, last);
	}
	return true;
}

void spider_window_clear(struct spider_window *window)
{
	struct spider_hole *hole, *next;

	rbtree_postorder_for_each_entry_safe(hole, next, &window->holes, node)
		kfree(hole);
	window->holes = RB_ROOT;
	window->n_holes = 0;
	window->open = false;
}

static enum spider_verdict spider_window_restart(struct spider_window *window,
						 u32 sequence, ktime_t now)
{
	spider_window_clear(window);
	window->open = true;
	window->top = sequence;
	window->floor = window->top - SPIDER_WINDOW_LEAD;
	window->accepted = now;
	spider_hole_add(window, window->floor, window->top - 1);
	return SPIDER_WINDOW_FIRST;
}

/**
 * spider_window_check - note a frame's sequence number
 * @window: of its demand
 * @sequence: the number
 * @resent: the frame is a copy or a replay. Those are expected to be old, so
 *	they are no sign that the ingress has restarted.
 * @now: the time
 *
 * Return: what to make of the frame.
 */
enum spider_verdict spider_window_check(struct spider_window *window,
					u32 sequence, bool resent, ktime_t now)
{
	s32 ahead = spider_sequence_diff(sequence, window->top);
	bool far = abs(ahead) >= window->reach;
	s64 number = window->top + ahead;

	if (unlikely(!window->open || (far && !resent)))
		return spider_window_restart(window, sequence, now);

	if (likely(ahead > 0 && !far)) {
		if (unlikely(ahead > 1))
			spider_hole_add(window, window->top + 1, number - 1);
		window->top = number;
	} else if (!spider_window_fill(window, number)) {
		if (!resent && now - window->accepted >= SPIDER_WINDOW_PATIENCE)
			return spider_window_restart(window, sequence, now);
		return number < window->floor ? SPIDER_WINDOW_TOO_LATE :
						SPIDER_WINDOW_DUPLICATE;
	}

	window->accepted = now;
	return SPIDER_WINDOW_NEW;
}

/* Notes @count numbers from @first on, if all are beyond those seen. Otherwise
 * it returns false, and each needs its own verdict.
 */
bool spider_window_take_run(struct spider_window *window, u32 first,
			    unsigned int count, ktime_t now)
{
	s32 ahead = spider_sequence_diff(first, window->top);

	if (!window->open || ahead <= 0 || ahead >= window->reach)
		return false;

	spider_window_check(window, first, false, now);
	window->top += count - 1;
	return true;
}
