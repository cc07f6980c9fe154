/* SPDX-License-Identifier: GPL-2.0 */
/* A hash table of names. */
#ifndef SPIDER_UTIL_DICT_H
#define SPIDER_UTIL_DICT_H

#include <stddef.h>

/* From strings, which it does not copy, to pointers. Starts zeroed. */
struct dict {
	struct dict_slot *slots;
	size_t room;
	size_t count;
};

void *dict_get(const struct dict *dict, const char *key);
int dict_set(struct dict *dict, const char *key, void *value);
void dict_free(struct dict *dict);

#endif /* SPIDER_UTIL_DICT_H */
