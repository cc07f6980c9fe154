// SPDX-License-Identifier: GPL-2.0
#include "containers.h"

unsigned int find_next_bit(const unsigned long *map, unsigned int size,
			   unsigned int bit)
{
	for (; bit < size; bit = (bit | 63) + 1) {
		unsigned long rest = map[bit / 64] >> bit % 64;

		if (rest)
			return min(bit + __builtin_ctzl(rest), size);
	}
	return size;
}

void list_add_tail(struct list_head *entry, struct list_head *head)
{
	*entry = (struct list_head){ head, head->prev };
	head->prev->next = entry;
	head->prev = entry;
}

void list_del_init(struct list_head *entry)
{
	entry->prev->next = entry->next;
	entry->next->prev = entry->prev;
	INIT_LIST_HEAD(entry);
}

void list_move_tail(struct list_head *entry, struct list_head *head)
{
	list_del_init(entry);
	list_add_tail(entry, head);
}

void rb_add_cached(struct rb_node *node, struct rb_root_cached *root,
		   bool (*less)(struct rb_node *a, const struct rb_node *b))
{
	struct rb_node **at = &root->first;

	while (*at && !less(node, *at))
		at = &(*at)->next;
	node->next = *at;
	*at = node;
}

void rb_erase_cached(struct rb_node *node, struct rb_root_cached *root)
{
	struct rb_node **at = &root->first;

	for (; *at != node; at = &(*at)->next)
		assert(*at);
	*at = node->next;
}

void *standin_xa_store(struct xarray *xa, unsigned long index, void *entry)
{
	void *old = xa_load(xa, index);

	if (index >= xa->size) {
		void **slots = standin_alloc((index + 1) * sizeof(*slots));

		if (xa->size)
			memcpy(slots, xa->slots, xa->size * sizeof(*slots));
		kfree(xa->slots);
		*xa = (struct xarray){ slots, index + 1 };
	}
	xa->slots[index] = entry;
	return old;
}

void *standin_xa_find(const struct xarray *xa, unsigned long *index,
		      unsigned long last)
{
	for (; *index < xa->size && *index <= last; ++*index)
		if (xa->slots[*index])
			return xa->slots[*index];
	return NULL;
}

void xa_destroy(struct xarray *xa)
{
	kfree(xa->slots);
	xa_init(xa);
}
