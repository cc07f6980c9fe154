// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "table.h"

void *resize(void *array, size_t count, size_t size)
{
	array = reallocarray(array, count ?: 1, size);
	if (!array)
		errx(2, "out of memory");
	return array;
}

static uint32_t hash(const char *item, size_t size)
{
	uint64_t sum = 0, word;

	for (size_t i = 0; i < size; i += sizeof(word)) {
		memcpy(&word, item + i, sizeof(word));
		sum = (sum ^ sum >> 29 ^ word) * 0x9e3779b97f4a7c15;
	}
	return sum >> 32;
}

static void grow(struct table *table)
{
	size_t n_slots = 2 * table->n_slots ?: 1024;
	uint64_t *slots = resize(NULL, n_slots, sizeof(*slots));

	memset(slots, 0, n_slots * sizeof(*slots));
	for (size_t i = 0; i < table->n_slots; i++) {
		size_t at = table->slots[i] >> 32;

		if (!table->slots[i])
			continue;
		while (slots[at & (n_slots - 1)])
			at++;
		slots[at & (n_slots - 1)] = table->slots[i];
	}

	free(table->slots);
	table->slots = slots;
	table->n_slots = n_slots;
	table->items = resize(table->items, n_slots / 2, table->size);
}

/* Returns the item's number, which is the old count if it is new. */
uint32_t table_add(struct table *table, const void *item)
{
	uint64_t key = hash(item, table->size), *slot;

	if (table->count == table->n_slots / 2)
		grow(table);

	for (size_t at = key;; at++) {
		uint32_t number;

		slot = &table->slots[at & (table->n_slots - 1)];
		if (!*slot)
			break;

		number = *slot - 1;
		if (*slot >> 32 == key &&
		    !memcmp(table_item(table, number), item, table->size))
			return number;
	}

	memcpy(table->items + table->count * table->size, item, table->size);
	*slot = key << 32 | ++table->count;
	return table->count - 1;
}

void table_clear(struct table *table)
{
	free(table->items);
	free(table->slots);
	*table = (struct table){ .size = table->size };
}
