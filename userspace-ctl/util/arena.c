// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "util/arena.h"
#include "util/base.h"

#define ARENA_MIN_BLOCK 4096
#define ARENA_MAX_BLOCK (1 << 20)

struct arena_block {
	struct arena_block *previous;
	size_t room;
	size_t used;

	_Alignas(8) char data[];
};

void *arena_alloc(struct arena *arena, size_t count, size_t size)
{
	struct arena_block *block = arena->block;
	size_t bytes, room;

	if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 2)
		return NULL;
	bytes = (bytes + 7) & ~(size_t)7;
	if (!block || block->room - block->used < bytes) {
		room = min_u64(arena->size / 4, ARENA_MAX_BLOCK);
		room = max_u64(max_u64(room, ARENA_MIN_BLOCK), bytes);
		block = calloc(1, sizeof(*block) + room);
		if (!block)
			return NULL;
		block->previous = arena->block;
		block->room = room;
		arena->block = block;
		arena->size += room;
	}
	block->used += bytes;
	return block->data + block->used - bytes;
}

void *arena_copy(struct arena *arena, const void *items, size_t count,
		 size_t size)
{
	void *copy = arena_alloc(arena, count, size);

	return copy && count ? memcpy(copy, items, count * size) : copy;
}

char *arena_text(struct arena *arena, const char *text)
{
	return arena_copy(arena, text, strlen(text) + 1, 1);
}

void arena_free(struct arena *arena)
{
	while (arena->block) {
		struct arena_block *block = arena->block;

		arena->block = block->previous;
		free(block);
	}
	arena->size = 0;
}

void *array_grow(void *items, size_t count, size_t size)
{
	if (count & (count - 1))
		return items;
	return reallocarray(items, count ? 2 * count : 1, size);
}
