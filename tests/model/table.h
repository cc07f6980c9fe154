/* SPDX-License-Identifier: GPL-2.0 */
#ifndef MODEL_TABLE_H
#define MODEL_TABLE_H

#include <stddef.h>
#include <stdint.h>

/* Numbers distinct items from 0. It compares them whole, not just by hash. */
struct table {
	size_t size; /* of an item; a multiple of eight */
	uint32_t count;
	char *items;
	uint64_t *slots; /* the hash's upper half, and the number plus one */
	size_t n_slots;
};

static inline const void *table_item(const struct table *table, uint32_t number)
{
	return table->items + number * table->size;
}

uint32_t table_add(struct table *table, const void *item);
void table_clear(struct table *table);
void *resize(void *array, size_t count, size_t size);

#endif /* MODEL_TABLE_H */
