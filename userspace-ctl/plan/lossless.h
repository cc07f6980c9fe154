/* SPDX-License-Identifier: GPL-2.0 */
/* The rates up to which the kernel's buffers keep a demand lossless. */
#ifndef SPIDER_PLAN_LOSSLESS_H
#define SPIDER_PLAN_LOSSLESS_H

#include "plan/plan.h"

/* Microseconds allowed for a port's own queue, of which a plan says nothing. */
#define LOSSLESS_QUEUE 1000

/* A buffer that must take all that is sent for a while. */
struct lossless_buffer {
	uint64_t bytes;
	uint64_t time;
	enum {
		LOSSLESS_REPLAY,
		LOSSLESS_FIRST_REPLAY, /* that of a node of the first release */
		LOSSLESS_REORDER,
	} kind;
};

/* The size that it needs for @rate in hosts' frames of @frame bytes, and the
 * rate that the size it has will do for.
 */
uint64_t lossless_need(const struct lossless_buffer *buffer, double rate,
		       uint32_t frame);
uint64_t lossless_rate(const struct lossless_buffer *buffer, uint32_t frame);

/* The same in frames a second, for the smallest that Ethernet carries. */
uint64_t lossless_small_frames(const struct lossless_buffer *buffer);

#endif /* SPIDER_PLAN_LOSSLESS_H */
