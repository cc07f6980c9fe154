// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "util/dict.h"
#include "util/hash.h"

struct dict_slot {
	const char *key;
	void *value;
};

static struct dict_slot *dict_find(const struct dict *dict, const char *key)
{
	size_t i = hash_text(0, key) & (dict->room - 1);

	while (dict->slots[i].key && strcmp(dict->slots[i].key, key) != 0)
		i = (i + 1) & (dict->room - 1);
	return &dict->slots[i];
}

void *dict_get(const struct dict *dict, const char *key)
{
	return dict->room ? dict_find(dict, key)->value : NULL;
}

static int dict_grow(struct dict *dict)
{
	struct dict old = *dict;

	dict->room = old.room ? 2 * old.room : 16;
	dict->slots = calloc(dict->room, sizeof(*dict->slots));
	if (!dict->slots) {
		*dict = old;
		return -1;
	}
	for (size_t i = 0; i < old.room; i++)
		if (old.slots[i].key)
			*dict_find(dict, old.slots[i].key) = old.slots[i];
	free(old.slots);
	return 0;
}

int dict_set(struct dict *dict, const char *key, void *value)
{
	struct dict_slot *slot;

	if (dict->count >= dict->room / 2 && dict_grow(dict))
		return -1;
	slot = dict_find(dict, key);
	dict->count += !slot->key;
	*slot = (struct dict_slot){ key, value };
	return 0;
}

void dict_free(struct dict *dict)
{
	free(dict->slots);
}
