/* SPDX-License-Identifier: GPL-2.0 */
/* Memory for many small things. */
#ifndef SPIDER_UTIL_ARENA_H
#define SPIDER_UTIL_ARENA_H

#include <stddef.h>

/* Zeroed memory that is freed all at once. Starts zeroed itself. */
struct arena {
	struct arena_block *block;
	size_t size; /* of all blocks */
};

void *arena_alloc(struct arena *arena, size_t count, size_t size);
void *arena_copy(struct arena *arena, const void *items, size_t count,
		 size_t size);
char *arena_text(struct arena *arena, const char *text);
void arena_free(struct arena *arena);

/* Makes room for one more in an array of @count items that has only ever grown
 * by this function. Returns the array, or NULL and leaves it as it was.
 */
void *array_grow(void *items, size_t count, size_t size);

#endif /* SPIDER_UTIL_ARENA_H */
