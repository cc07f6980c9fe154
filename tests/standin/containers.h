/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's containers, each in the plainest form that behaves the same. */
#ifndef STANDIN_CONTAINERS_H
#define STANDIN_CONTAINERS_H

#include "kernel.h"

#define sort(base, count, size, compare, ...) qsort(base, count, size, compare)

/* Bitmaps. */

static inline void __set_bit(unsigned int bit, unsigned long *map)
{
	map[bit / 64] |= BIT(bit % 64);
}

static inline void __clear_bit(unsigned int bit, unsigned long *map)
{
	map[bit / 64] &= ~BIT(bit % 64);
}

#define for_each_set_bit(bit, map, size)                          \
	for (unsigned int *_bit = memset(&(bit), 0, sizeof(int)), \
			  _size = (size);                         \
	     (*_bit = find_next_bit(map, _size, *_bit)) < _size; ++*_bit)

unsigned int find_next_bit(const unsigned long *map, unsigned int size,
			   unsigned int bit);

static inline bool bitmap_empty(const unsigned long *map, unsigned int size)
{
	return find_next_bit(map, size, 0) == size;
}

#define bitmap_copy(to, from, size) memcpy(to, from, 8 * DIV_ROUND_UP(size, 64))

/* Lists. */

struct list_head {
	struct list_head *next;
	struct list_head *prev;
};

static inline void INIT_LIST_HEAD(struct list_head *head)
{
	*head = (struct list_head){ head, head };
}

static inline bool list_empty(const struct list_head *head)
{
	return head->next == head;
}

#define list_for_each_entry(entry, head, member)                        \
	for (struct list_head *_head = (head), *_at = _head->next;      \
	     _at != _head &&                                            \
	     ((entry) = container_of(_at, typeof((entry)[0]), member)); \
	     _at = _at->next)

static inline bool list_is_singular(const struct list_head *head)
{
	return !list_empty(head) && head->next == head->prev;
}

#define list_last_entry(head, type, member) \
	container_of((head)->prev, type, member)
#define list_next_entry(entry, ...) \
	container_of((entry)->__VA_ARGS__.next, typeof((entry)[0]), __VA_ARGS__)
#define list_first_entry_or_null(head, type, member)                         \
	({                                                                   \
		struct list_head *_head = (head);                            \
		list_empty(_head) ? NULL :                                   \
				    container_of(_head->next, type, member); \
	})
#define list_del list_del_init

void list_move_tail(struct list_head *entry, struct list_head *head);
void list_add_tail(struct list_head *entry, struct list_head *head);
void list_del_init(struct list_head *entry);

/* A tree is a sorted list. */

struct rb_node {
	struct rb_node *next;
};

struct rb_root_cached {
	struct rb_node *first;
};

#define RB_ROOT_CACHED	      ((struct rb_root_cached){})
#define rb_entry	      container_of
#define rb_first_cached(root) ((root)->first)

void rb_add_cached(struct rb_node *node, struct rb_root_cached *root,
		   bool (*less)(struct rb_node *a, const struct rb_node *b));
void rb_erase_cached(struct rb_node *node, struct rb_root_cached *root);

/* An xarray is an array. */

struct xarray {
	void **slots;
	unsigned long size;
};

#define xa_init(xa)			(*(xa) = (struct xarray){})
#define xa_is_err			IS_ERR
#define xa_store(xa, index, entry, ...) standin_xa_store(xa, index, entry)
#define xa_for_each(xa, index, entry) \
	xa_for_each_range(xa, index, entry, 0, ~0UL)
#define xa_for_each_range(xa, index, entry, first, last)                     \
	for (unsigned long *_index = &(index), _next = (first);              \
	     *_index = _next, ((entry) = standin_xa_find(xa, _index, last)); \
	     _next = *_index + 1)

static inline void *xa_load(const struct xarray *xa, unsigned long index)
{
	return index < xa->size ? xa->slots[index] : NULL;
}

void *standin_xa_store(struct xarray *xa, unsigned long index, void *entry);
void *standin_xa_find(const struct xarray *xa, unsigned long *index,
		      unsigned long last);
void xa_destroy(struct xarray *xa);

#endif /* STANDIN_CONTAINERS_H */
