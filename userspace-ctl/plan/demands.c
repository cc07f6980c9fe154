// SPDX-License-Identifier: GPL-2.0
/* Checks the listed demands as a whole, and gives each its class. */
#include <stdlib.h>
#include <string.h>

#include "plan/label.h"
#include "plan/model.h"
#include "util/hash.h"
#include "util/islands.h"

uint32_t plan_match_bits(const struct plan_match *match)
{
	/* An address counts one more than its prefix, for its IP version. */
	static const uint8_t bits[] = { 48, 48, 12, 1, 1, 8, 16, 16, 6, 3 };
	uint32_t sum = match->src_ip.bits + match->dst_ip.bits;

	for (size_t i = 0; i < ARRAY_SIZE(bits); i++)
		if (match->fields & (1U << i))
			sum += bits[i];
	return sum;
}

void plan_prefix_shorten(struct plan_prefix *prefix, uint8_t bits)
{
	while (prefix->bits > bits) {
		prefix->bits--;
		prefix->addr[prefix->bits / 8] &= ~(0x80 >> prefix->bits % 8);
	}
}

/* Classes are hashes of this and the numbers: later fields take spare bits. */
uint64_t plan_match_shape(const struct plan_match *match)
{
	uint64_t size = match->src_ip.size | match->dst_ip.size;

	return (uint64_t)(match->fields >> 8) << 32 | size << 24 |
	       (uint64_t)match->src_ip.bits << 16 |
	       (uint64_t)match->dst_ip.bits << 8 | (match->fields & 0xff);
}

/* A match is numbers and then bytes; only the former have a byte order. */
#define MATCH_BYTES \
	(sizeof(struct plan_match) - offsetof(struct plan_match, src_mac))

static uint64_t match_numbers(const struct plan_match *match)
{
	return (uint64_t)match->pcp << 60 | (uint64_t)match->vlan << 48 |
	       (uint64_t)match->dscp << 40 | (uint64_t)match->protocol << 32 |
	       (uint64_t)match->src_port << 16 | match->dst_port;
}

static const void *match_bytes(const struct plan_match *match)
{
	return (const char *)(match + 1) - MATCH_BYTES;
}

int plan_match_compare(const struct plan_match *a, const struct plan_match *b)
{
	if (plan_match_shape(a) != plan_match_shape(b))
		return compare_u64(plan_match_shape(a), plan_match_shape(b));
	if (match_numbers(a) != match_numbers(b))
		return compare_u64(match_numbers(a), match_numbers(b));
	return memcmp(match_bytes(a), match_bytes(b), MATCH_BYTES);
}

static uint64_t hash_match(const struct plan_match *match)
{
	uint64_t hash = hash_add(0, plan_match_shape(match));

	return hash_bytes(hash_add(hash, match_numbers(match)),
			  match_bytes(match), MATCH_BYTES);
}

static int compare_pairs(const struct plan_demand *a,
			 const struct plan_demand *b)
{
	if (a->from != b->from)
		return compare_u64(a->from->id, b->from->id);
	return compare_u64(a->to->id, b->to->id);
}

int plan_demand_compare(const struct plan_demand *a,
			const struct plan_demand *b)
{
	return compare_pairs(a, b) ?: compare_u64(a->class, b->class);
}

static int by_class(const void *left, const void *right)
{
	return plan_demand_compare(*(struct plan_demand *const *)left,
				   *(struct plan_demand *const *)right);
}

static int by_match(const void *left, const void *right)
{
	const struct plan_demand *a = *(struct plan_demand *const *)left;
	const struct plan_demand *b = *(struct plan_demand *const *)right;
	int order = compare_pairs(a, b);

	order = order ?: plan_match_compare(&a->match, &b->match);
	return order ?: compare_u64(a->line, b->line);
}

static int refuse(const struct plan *plan, const struct plan_demand *demand,
		  const char *problem, struct plan_error *err)
{
	return plan_fail(err, plan->source, demand->line,
			 "the demand from \"%s\" to \"%s\" %s",
			 demand->from->name, demand->to->name, problem);
}

static const char *demand_problem(const struct plan_demand *demand,
				  uint32_t *islands)
{
	if (demand->from->transit)
		return "starts at a transit node";
	if (demand->to->transit)
		return "ends at a transit node";
	if (island_of(islands, demand->from->index) !=
	    island_of(islands, demand->to->index))
		return "has no path: no links lead from one to the other";
	if (!demand->match.fields && (demand->class || demand->priority))
		return "needs a match to have a class or a priority";
	if (demand->rate > PLAN_MAX_RATE)
		return "has a rate above 1000Tbit";
	return NULL;
}

/* @demands are those of one pair of nodes, sorted by match. */
static int check_pair(const struct plan *plan, struct plan_demand **demands,
		      size_t count, struct plan_error *err)
{
	size_t shapes = !!demands[0]->match.fields;
	char problem[64] = "is given twice";

	if (count + shapes > UINT16_MAX + 1)
		return refuse(plan, demands[count - 1],
			      "is one of more than 65535 with a match", err);
	for (size_t i = 1; i < count; i++) {
		const struct plan_match *before = &demands[i - 1]->match;
		const struct plan_match *match = &demands[i]->match;

		shapes += plan_match_shape(before) != plan_match_shape(match);
		if (shapes > SPIDER_MAX_SHAPES)
			return refuse(plan, demands[i],
				      "exceeds 256 combinations of fields and prefix lengths",
				      err);
		if (plan_match_compare(before, match))
			continue;
		if (demands[i - 1]->line)
			snprintf(problem, sizeof(problem),
				 "repeats that of line %u",
				 demands[i - 1]->line);
		return refuse(plan, demands[i], problem, err);
	}
	return 0;
}

/* A class that comes from the match alone stays when other demands change. */
static int assign_classes(const struct plan *plan, struct plan_demand **demands,
			  size_t count, struct label_set *classes,
			  struct plan_error *err)
{
	for (size_t i = 0; i < count; i++) {
		uint16_t class = demands[i]->class;

		if (class && label_taken(classes, class))
			return refuse(plan, demands[i],
				      "has the class of another between them",
				      err);
		label_take(classes, class);
	}
	label_take(classes, 0);
	for (size_t i = 0; i < count; i++) {
		const struct plan_match *match = &demands[i]->match;

		if (match->fields && !demands[i]->class)
			demands[i]->class = label_choose(classes,
							 hash_match(match));
	}
	for (size_t i = 0; i < count; i++)
		label_release(classes, demands[i]->class);
	return 0;
}

int plan_finish_demands(struct plan *plan, struct plan_error *err)
{
	struct plan_demand **demands = plan->demands;
	uint32_t islands[SPIDER_MAX_NODE_ID];
	size_t total = plan->n_demands, end;
	struct label_set classes = {};

	if (!total)
		return 0;
	islands_init(islands, plan->n_nodes);
	for (size_t i = 0; i < plan->n_links; i++)
		islands_join(islands, plan->links[i]->end[0].node->index,
			     plan->links[i]->end[1].node->index);
	for (size_t i = 0; i < total; i++) {
		const char *problem = demand_problem(demands[i], islands);

		if (problem)
			return refuse(plan, demands[i], problem, err);
	}

	qsort(demands, total, sizeof(void *), by_match);
	for (size_t i = 0; i < total; i = end) {
		end = i + 1;
		while (end < total && !compare_pairs(demands[i], demands[end]))
			end++;
		if (check_pair(plan, demands + i, end - i, err) ||
		    assign_classes(plan, demands + i, end - i, &classes, err))
			return -1;
	}
	qsort(demands, total, sizeof(void *), by_class);
	return 0;
}
