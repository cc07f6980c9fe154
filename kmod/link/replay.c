// SPDX-License-Identifier: GPL-2.0
/*
 * A port's memory of the lossless frames that it has sent.
 *
 * It keeps their bytes and not their skbs. A clone would pin a socket's buffer
 * or a driver's pages, make the next hop copy the header, and cost what its
 * allocator pleased. Here the cap is exact, and at a steady rate the oldest
 * chunk becomes the newest with no allocation at all.
 */

#include <linux/log2.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "core/tag.h"
#include "link/replay.h"

struct spider_retained {
	ktime_t sent;
	u32 len;
	u32 priority;
	u8 frame[];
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

/* Returns false if this frame, or older ones that are needed, found no room. */
bool spider_replay_retain(struct spider_replay *replay,
			  const struct sk_buff *skb, ktime_t now)
{
	unsigned int room = spider_retained_size(skb->len);
	struct spider_chunk *chunk = NULL;
	struct spider_retained *record;
	bool overflow = false;

	spin_lock(&replay->lock);
	if (!list_empty(&replay->chunks))
		chunk = list_last_entry(&replay->chunks, struct spider_chunk,
					list);
	if (!chunk || chunk->size - chunk->tail < room)
		chunk = spider_replay_grow(replay, room, &overflow);

	/* Two CPUs may come here in another order than they read the clock. */
	now = max(now, atomic64_read(&replay->newest) + 1);

	if (chunk) {
		record = (void *)chunk + chunk->tail;
		record->sent = now;
		record->len = skb->len;
		record->priority = skb->priority;
		skb_copy_bits(skb, 0, record->frame, skb->len);
		chunk->tail += room;
		chunk->newest = now;
		atomic64_set(&replay->newest, now);
		WRITE_ONCE(replay->frames, replay->frames + 1);
		WRITE_ONCE(replay->bytes, replay->bytes + room);
	}
	spin_unlock(&replay->lock);

	return chunk && !overflow;
}

static struct sk_buff *
spider_retained_to_skb(const struct spider_retained *record)
{
	struct sk_buff *skb = spider_tag_alloc(record->len);

	if (!skb)
		return ERR_PTR(-ENOMEM);

	skb_copy_to_linear_data(skb, record->frame, record->len);
	skb->priority = record->priority;
	return skb;
}

/* Takes out the oldest frame that may have been lost, and tells when it was
 * @sent. NULL if there is none.
 */
struct sk_buff *spider_replay_next(struct spider_replay *replay, ktime_t *sent)
{
	const struct spider_retained *record;
	struct sk_buff *skb = NULL;
	struct spider_chunk *chunk;

	spin_lock(&replay->lock);
	while (!skb && (chunk = spider_replay_oldest(replay))) {
		record = (void *)chunk + chunk->head;
		if (record->sent > replay->until)
			break;

		*sent = record->sent;
		if (record->sent > atomic64_read(&replay->horizon))
			skb = spider_retained_to_skb(record);

		chunk->head += spider_retained_size(record->len);
		if (chunk->head == chunk->tail)
			spider_chunk_free(replay, chunk);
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
