// SPDX-License-Identifier: GPL-2.0
/* Telling new frames from duplicates: the packet elimination of RFC 8655. */

#include "core/tag.h"
#include "egress/window.h"

static void spider_window_advance(struct spider_window *window, u32 count)
{
	u32 first = (window->top + 1) % SPIDER_WINDOW_SIZE;
	u32 to_end;

	count = min_t(u32, count, SPIDER_WINDOW_SIZE);
	to_end = min_t(u32, count, SPIDER_WINDOW_SIZE - first);
	bitmap_clear(window->seen, first, to_end);
	bitmap_clear(window->seen, 0, count - to_end);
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
	bool far = abs(ahead) >= SPIDER_WINDOW_RESTART;
	enum spider_verdict verdict = SPIDER_WINDOW_NEW;
	u32 bit = sequence % SPIDER_WINDOW_SIZE;

	if (window->open && !far && ahead > 0) {
		if (ahead > 1)
			spider_window_advance(window, ahead);
		window->top = sequence;
	} else if (!window->open || far || ahead <= -SPIDER_WINDOW_SIZE ||
		   test_bit(bit, window->seen)) {
		if (window->open &&
		    (resent ||
		     (!far && now - window->accepted < SPIDER_WINDOW_PATIENCE)))
			return SPIDER_WINDOW_DUPLICATE;

		bitmap_zero(window->seen, SPIDER_WINDOW_SIZE);
		window->open = true;
		window->top = sequence;
		verdict = SPIDER_WINDOW_FIRST;
	}

	__set_bit(bit, window->seen);
	window->accepted = now;
	return verdict;
}
