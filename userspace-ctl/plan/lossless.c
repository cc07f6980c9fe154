// SPDX-License-Identifier: GPL-2.0
#include <net/ethernet.h>

#include "plan/lossless.h"
#include "util/base.h"

/* What the kernel keeps with each frame in a replay buffer. */
#define REPLAY_HEADER 16
#define REPLAY_ALIGN  8

/* How it packs those records, in kmod/link/replay.c. */
#define CHUNK_HEADER  40
#define CHUNK_RECORDS 3
#define MIN_CHUNK     (16 << 10)
#define MAX_CHUNK     (64 << 10)

/* An egress holds frames as their driver made them: typically a power of two
 * for the bytes, headroom and shared info, and the sk_buff.
 */
#define SKB_AROUND 384
#define SKB_SIZE   256

#define BITS_PER_BYTE_USEC 8e6

static uint64_t power_of_two(uint64_t least)
{
	uint64_t size = 1;

	while (size < least)
		size *= 2;
	return size;
}

/* An eighth of the buffer is allowed for what records leave empty in their
 * chunks. Jumbo frames can leave more, and are charged for it.
 */
static uint64_t packed_cost(uint64_t record)
{
	uint64_t chunk = max_u64(CHUNK_HEADER + CHUNK_RECORDS * record,
				 MIN_CHUNK);

	chunk = power_of_two(min_u64(chunk, MAX_CHUNK));
	chunk = max_u64(chunk, power_of_two(CHUNK_HEADER + record));
	return max_u64(record,
		       chunk * 6 / 7 / ((chunk - CHUNK_HEADER) / record));
}

static uint64_t frame_cost(const struct lossless_buffer *buffer, uint32_t frame)
{
	uint64_t size = frame + SPIDER_OVERHEAD;

	if (buffer->kind == LOSSLESS_REORDER)
		return power_of_two(size + SKB_AROUND) + SKB_SIZE;
	size = (size + REPLAY_HEADER + REPLAY_ALIGN - 1) / REPLAY_ALIGN *
	       REPLAY_ALIGN;
	return buffer->kind == LOSSLESS_REPLAY ? packed_cost(size) : size;
}

/* The rest of a replay buffer has frames that arrived and await confirmation,
 * and the space between them.
 */
static uint64_t usable_quarters(const struct lossless_buffer *buffer)
{
	return buffer->kind == LOSSLESS_REPLAY ? 3 : 4;
}

uint64_t lossless_need(const struct lossless_buffer *buffer, double rate,
		       uint32_t frame)
{
	uint64_t cost = frame_cost(buffer, frame);
	uint64_t quarters = usable_quarters(buffer);
	double frames = rate * (double)buffer->time /
			(BITS_PER_BYTE_USEC * frame);

	if (frames > (double)(INT64_MAX / 4 / cost))
		return INT64_MAX;
	return (((uint64_t)frames + 1) * cost * 4 + quarters - 1) / quarters;
}

uint64_t lossless_rate(const struct lossless_buffer *buffer, uint32_t frame)
{
	uint64_t frames = buffer->bytes * usable_quarters(buffer) / 4 /
			  frame_cost(buffer, frame);

	if (!frames)
		return 0;
	return (uint64_t)((double)(frames - 1) * frame * BITS_PER_BYTE_USEC /
			  (double)buffer->time);
}

uint64_t lossless_small_frames(const struct lossless_buffer *buffer)
{
	return lossless_rate(buffer, ETH_ZLEN) / (8 * ETH_ZLEN);
}
