/* SPDX-License-Identifier: GPL-2.0 */
/* Choosing classes and generations. */
#ifndef SPIDER_PLAN_LABEL_H
#define SPIDER_PLAN_LABEL_H

#include <stdbool.h>
#include <stdint.h>

/* The 16-bit values in use for one kind of label. Starts zeroed. */
struct label_set {
	uint64_t bits[(UINT16_MAX + 1) / 64];
};

static inline bool label_taken(const struct label_set *set, uint16_t label)
{
	return set->bits[label / 64] >> (label % 64) & 1;
}

static inline void label_take(struct label_set *set, uint16_t label)
{
	set->bits[label / 64] |= 1ULL << (label % 64);
}

static inline void label_release(struct label_set *set, uint16_t label)
{
	set->bits[label / 64] &= ~(1ULL << (label % 64));
}

/* Takes the first free value from @hash on. There must be one. */
static inline uint16_t label_choose(struct label_set *set, uint64_t hash)
{
	uint16_t label = hash >> 48;

	while (label_taken(set, label))
		label++;
	label_take(set, label);
	return label;
}

#endif /* SPIDER_PLAN_LABEL_H */
