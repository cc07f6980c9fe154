/* SPDX-License-Identifier: GPL-2.0 */
/* The queue of a search: least distance first, and then least item. */
#ifndef SPIDER_PLAN_HEAP_H
#define SPIDER_PLAN_HEAP_H

#include <stddef.h>
#include <stdint.h>

#define HEAP_ITEM_BITS 16

/* The owner provides the room. */
struct heap {
	uint64_t *keys;
	size_t count;
};

static inline void heap_push(struct heap *heap, uint64_t distance,
			     uint32_t item)
{
	uint64_t key = distance << HEAP_ITEM_BITS | item;
	size_t at = heap->count++;

	for (; at && heap->keys[(at - 1) / 2] > key; at = (at - 1) / 2)
		heap->keys[at] = heap->keys[(at - 1) / 2];
	heap->keys[at] = key;
}

static inline uint32_t heap_pop(struct heap *heap, uint64_t *distance)
{
	uint64_t top = heap->keys[0], last = heap->keys[--heap->count];
	size_t at = 0, child;

	while ((child = 2 * at + 1) < heap->count) {
		child += heap->keys[child + 1] < heap->keys[child];
		if (heap->keys[child] >= last)
			break;
		heap->keys[at] = heap->keys[child];
		at = child;
	}
	heap->keys[at] = last;
	*distance = top >> HEAP_ITEM_BITS;
	return top & ((1U << HEAP_ITEM_BITS) - 1);
}

#endif /* SPIDER_PLAN_HEAP_H */
