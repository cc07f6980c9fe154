// SPDX-License-Identifier: GPL-2.0
/*
 * A port's memory of the lossless frames that it has sent.
 *
 * It keeps their bytes and not their skbs. A clone would pin a socket's buffer
 * or a driver's pages, make the next hop copy the header, and cost what its
 * allocator pleased. Here the cap is exact, and at a steady rate the oldest
 * chunk becomes the newest with no allocation at all.
 *
 * A frame whose offloads are undone may be far longer than a chunk. It is kept
 * as a note of those, and then in pieces.
 */

#include <linux/log2.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "core/priority.h"
#include "link/replay.h"

/* The least that is worth a piece, but for a frame's last. */
#define SPIDER_MIN_PIECE 256

/* Any header that segmenting reads after the start of the checksum. */
#define SPIDER_MAX_L4_HLEN 60

enum spider_retained_kind {
	SPIDER_RETAINED_FRAME,
	SPIDER_RETAINED_UNDONE,
	SPIDER_RETAINED_PIECE,
};

struct spider_retained {
	ktime_t sent;
	u32 len;
	enum spider_retained_kind kind;
	u8 data[];
};

struct spider_undone {
	u32 len;
	u32 gso_type;
	u16 gso_size;
	u16 gso_segs;
	u16 csum_start;
	u16 csum_offset;
};

struct spider_chunk {
	struct list_head list;
	ktime_t newest;
	u32 size; /* all offsets are from the start of the chunk */
	u32 head; /* the oldest record */
	u32 tail; /* the end of the newest */
} __aligned(sizeof(ktime_t));

static unsigned int spider_retained_size(unsigned int len)
{
	return ALIGN(sizeof(struct spider_retained) + len, sizeof(ktime_t));
}

/* With three records or more, at most a quarter of a chunk is wasted. Beyond
 * 64 KiB it would be too hard to come by.
 */
static unsigned int spider_chunk_size(unsigned int room)
{
	unsigned int size = sizeof(struct spider_chunk) + 3 * room;

	return roundup_pow_of_two(clamp_t(unsigned int, size, SZ_16K, SZ_64K));
}

static struct spider_chunk *spider_replay_oldest(struct spider_replay *replay)
{
	return list_first_entry_or_null(&replay->chunks, struct spider_chunk,
					list);
}

static bool spider_chunk_is_needed(const struct spider_replay *replay,
				   const struct spider_chunk *chunk)
{
	return chunk->newest > atomic64_read(&replay->horizon);
}

static void spider_chunk_free(struct spider_replay *replay,
			      struct spider_chunk *chunk)
{
	replay->size -= chunk->size;
	list_del(&chunk->list);
	kfree(chunk);
}

/* Returns an empty chunk with @room bytes in it, at the end of the list. Sets
 * @overflow if that costs frames which may yet be needed.
 */
static struct spider_chunk *spider_replay_grow(struct spider_replay *replay,
					       unsigned int room,
					       bool *overflow)
{
	unsigned int limit = replay->limit;
	struct spider_chunk *chunk;
	unsigned int size;
	bool needed;

	/* Letting go of one chunk should not empty even a small buffer. */
	size = min_t(unsigned int, spider_chunk_size(room),
		     rounddown_pow_of_two(limit / 4 ?: 1));
	size = max_t(unsigned int, size,
		     roundup_pow_of_two(sizeof(*chunk) + room));
	if (size > limit)
		return NULL;

	while ((chunk = spider_replay_oldest(replay))) {
		needed = spider_chunk_is_needed(replay, chunk);
		if (needed && replay->size + size <= limit)
			break;

		*overflow |= needed;
		if (chunk->size == size) {
			list_move_tail(&chunk->list, &replay->chunks);
			goto empty;
		}
		spider_chunk_free(replay, chunk);
	}

	chunk = kmalloc(size, GFP_ATOMIC | __GFP_NOWARN);
	if (!chunk)
		return NULL;

	chunk->size = size;
	replay->size += size;
	list_add_tail(&chunk->list, &replay->chunks);
empty:
	chunk->head = sizeof(*chunk);
	chunk->tail = sizeof(*chunk);
	return chunk;
}

/* Adds a record of @least to @most bytes, to be filled in. Sets @overflow if
 * there is no room, or only at the cost of frames that may yet be needed.
 */
static struct spider_retained *
spider_replay_add(struct spider_replay *replay, enum spider_retained_kind kind,
		  unsigned int least, unsigned int most, bool *overflow)
{
	unsigned int room = spider_retained_size(least);
	struct spider_chunk *chunk = NULL;
	struct spider_retained *record;

	if (!list_empty(&replay->chunks))
		chunk = list_last_entry(&replay->chunks, struct spider_chunk,
					list);
	if (!chunk || chunk->size - chunk->tail < room)
		chunk = spider_replay_grow(replay, room, overflow);
	if (!chunk) {
		*overflow = true;
		return NULL;
	}

	record = (void *)chunk + chunk->tail;
	record->sent = atomic64_read(&replay->newest);
	record->len = min_t(u32, most,
			    chunk->size - chunk->tail - sizeof(*record));
	record->kind = kind;

	room = spider_retained_size(record->len);
	chunk->tail += room;
	chunk->newest = record->sent;
	WRITE_ONCE(replay->bytes, replay->bytes + room);
	return record;
}

static void spider_replay_add_undone(struct spider_replay *replay,
				     const struct sk_buff *skb, bool *overflow)
{
	const struct spider_undone undone = {
		.len = skb->len,
		.gso_type = skb_shinfo(skb)->gso_type,
		.gso_size = skb_shinfo(skb)->gso_size,
		.gso_segs = skb_shinfo(skb)->gso_segs,
		.csum_start = skb_checksum_start_offset(skb),
		.csum_offset = skb->csum_offset,
	};
	struct spider_retained *record;
	unsigned int left = skb->len;

	record = spider_replay_add(replay, SPIDER_RETAINED_UNDONE,
				   sizeof(undone), sizeof(undone), overflow);
	if (!record)
		return;

	memcpy(record->data, &undone, sizeof(undone));
	for (; left; left -= record->len) {
		record = spider_replay_add(replay, SPIDER_RETAINED_PIECE,
					   min_t(u32, left, SPIDER_MIN_PIECE),
					   left, overflow);
		if (!record)
			return;
		skb_copy_bits(skb, skb->len - left, record->data, record->len);
	}
}

/* Returns false if this frame, or older ones that are needed, found no room. */
bool spider_replay_retain(struct spider_replay *replay,
			  const struct sk_buff *skb, ktime_t now)
{
	struct spider_retained *record;
	bool overflow = false;

	spin_lock(&replay->lock);

	/* Two CPUs may come here in another order than they read the clock. */
	atomic64_set(&replay->newest,
		     max(now, atomic64_read(&replay->newest) + 1));
	WRITE_ONCE(replay->frames, replay->frames + spider_frame_segments(skb));

	if (skb->ip_summed == CHECKSUM_PARTIAL) {
		spider_replay_add_undone(replay, skb, &overflow);
	} else {
		record = spider_replay_add(replay, SPIDER_RETAINED_FRAME,
					   skb->len, skb->len, &overflow);
		if (record)
			skb_copy_bits(skb, 0, record->data, skb->len);
	}
	spin_unlock(&replay->lock);

	return !overflow;
}

static const struct spider_retained *
spider_replay_peek(struct spider_replay *replay)
{
	struct spider_chunk *chunk = spider_replay_oldest(replay);

	return chunk ? (void *)chunk + chunk->head : NULL;
}

static void spider_replay_pop(struct spider_replay *replay)
{
	struct spider_chunk *chunk = spider_replay_oldest(replay);

	chunk->head += spider_retained_size(spider_replay_peek(replay)->len);
	if (chunk->head == chunk->tail)
		spider_chunk_free(replay, chunk);
}

static struct sk_buff *spider_undone_alloc(const struct spider_undone *undone)
{
	unsigned int linear = min_t(u32, undone->len,
				    undone->csum_start + SPIDER_MAX_L4_HLEN);
	struct sk_buff *skb;
	int err;

	skb = alloc_skb_with_frags(NET_SKB_PAD + NET_IP_ALIGN + linear,
				   undone->len - linear, 0, &err,
				   GFP_ATOMIC | __GFP_NOWARN);
	if (!skb)
		return NULL;

	skb_reserve(skb, NET_SKB_PAD + NET_IP_ALIGN);
	__skb_put(skb, linear);
	skb->data_len = undone->len - linear;
	skb->len = undone->len;
	skb_shinfo(skb)->gso_type = undone->gso_type;
	skb_shinfo(skb)->gso_size = undone->gso_size;
	skb_shinfo(skb)->gso_segs = undone->gso_segs;
	return skb;
}

/* Takes out the note that is oldest, and its pieces. */
static struct sk_buff *spider_replay_take_undone(struct spider_replay *replay)
{
	const struct spider_retained *piece;
	struct spider_undone undone;
	unsigned int offset = 0;
	struct sk_buff *skb;

	memcpy(&undone, spider_replay_peek(replay)->data, sizeof(undone));
	spider_replay_pop(replay);

	skb = spider_undone_alloc(&undone);
	if (!skb)
		return NULL;

	while ((piece = spider_replay_peek(replay)) &&
	       piece->kind == SPIDER_RETAINED_PIECE) {
		skb_store_bits(skb, offset, piece->data, piece->len);
		offset += piece->len;
		spider_replay_pop(replay);
	}

	if (offset == skb->len &&
	    skb_partial_csum_set(skb, undone.csum_start, undone.csum_offset) &&
	    !spider_tag_set_offsets(skb))
		return skb;

	kfree_skb(skb);
	return NULL;
}

/* Takes out the frame that is oldest. */
static struct sk_buff *spider_replay_take(struct spider_replay *replay)
{
	const struct spider_retained *record = spider_replay_peek(replay);
	struct sk_buff *skb;

	if (record->kind == SPIDER_RETAINED_UNDONE) {
		skb = spider_replay_take_undone(replay);
	} else {
		skb = spider_tag_alloc(record->len);
		if (skb)
			skb_copy_to_linear_data(skb, record->data, record->len);
		spider_replay_pop(replay);
	}
	if (!skb)
		return ERR_PTR(-ENOMEM);

	spider_frame_reset(skb);
	spider_tag_prioritize(skb, spider_hdr(skb));
	return skb;
}

/* Takes out the oldest frame that may have been lost, and tells when it was
 * @sent. NULL if there is none.
 */
struct sk_buff *spider_replay_next(struct spider_replay *replay, ktime_t *sent)
{
	const struct spider_retained *record;
	struct sk_buff *skb = NULL;

	spin_lock(&replay->lock);
	while (!skb && (record = spider_replay_peek(replay)) &&
	       record->sent <= replay->until) {
		*sent = record->sent;
		if (record->kind != SPIDER_RETAINED_PIECE &&
		    record->sent > atomic64_read(&replay->horizon))
			skb = spider_replay_take(replay);
		else
			spider_replay_pop(replay);
	}
	if (!skb)
		WRITE_ONCE(replay->running, false);
	spin_unlock(&replay->lock);

	return skb;
}

/* Frames sent until @horizon have arrived, unless they are yet to be sent. */
void spider_replay_advance(struct spider_replay *replay, ktime_t horizon)
{
	if (!READ_ONCE(replay->running) &&
	    horizon > atomic64_read(&replay->horizon))
		atomic64_set(&replay->horizon, horizon);
}

/* Gives back what traffic that has slowed or stopped no longer needs, but for
 * one chunk that it can reuse.
 */
void spider_replay_trim(struct spider_replay *replay)
{
	struct spider_chunk *chunk;

	if (spider_replay_is_empty(replay))
		return;

	spin_lock(&replay->lock);
	while ((chunk = spider_replay_oldest(replay)) &&
	       !list_is_singular(&replay->chunks) &&
	       !spider_chunk_is_needed(replay, list_next_entry(chunk, list)))
		spider_chunk_free(replay, chunk);
	spin_unlock(&replay->lock);
}

void spider_replay_set_limit(struct spider_replay *replay, unsigned int limit)
{
	spin_lock_bh(&replay->lock);
	WRITE_ONCE(replay->limit, limit);
	while (replay->size > limit)
		spider_chunk_free(replay, spider_replay_oldest(replay));
	spin_unlock_bh(&replay->lock);
}

/* Has all that is retained by now replayed. That is left to a timer, or
 * failures could nest without limit.
 */
void spider_replay_begin(struct spider_replay *replay)
{
	spin_lock(&replay->lock);
	replay->until = atomic64_read(&replay->newest);
	if (!replay->running && !list_empty(&replay->chunks)) {
		WRITE_ONCE(replay->running, true);
		hrtimer_start(&replay->timer, 0, HRTIMER_MODE_REL_SOFT);
	}
	spin_unlock(&replay->lock);
}

void spider_replay_init(struct spider_replay *replay,
			enum hrtimer_restart (*send)(struct hrtimer *timer))
{
	spin_lock_init(&replay->lock);
	INIT_LIST_HEAD(&replay->chunks);
	hrtimer_setup(&replay->timer, send, CLOCK_MONOTONIC,
		      HRTIMER_MODE_REL_SOFT);
}

/* With nothing left to send, the timer does not start itself again. */
void spider_replay_destroy(struct spider_replay *replay)
{
	spider_replay_set_limit(replay, 0);
	hrtimer_cancel(&replay->timer);
}
