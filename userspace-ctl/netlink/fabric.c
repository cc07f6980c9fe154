// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "netlink/fabric.h"
#include "util/arena.h"
#include "util/islands.h"

#define NODE_IDS (SPIDER_MAX_NODE_ID + 1)

/* What is known under one id. */
struct known {
	const struct snl_node *news; /* or NULL */
	bool listed;
	bool old;
};

/* The links of one record to one neighbour, the best first. */
struct run {
	const struct snl_told_link *links;
	size_t count;
};

static struct run run_to(const struct snl_node *node, uint32_t peer)
{
	struct run run = {};

	for (size_t i = 0; node && i < node->n_links; i++) {
		if (node->links[i].peer == peer && !run.count++)
			run.links = &node->links[i];
	}
	return run;
}

static bool starts_run(const struct snl_node *node, size_t i)
{
	return !i || node->links[i - 1].peer != node->links[i].peer;
}

/* What any other node last said may be long out of date. */
static bool is_in_reach(const struct snl_node *node)
{
	return node && snl_has(node, SPIDER_A_NODE_HOPS);
}

static bool leads_to_old(const struct snl_told_link *link)
{
	return link->old && link->health != SPIDER_HEALTH_DOWN;
}

/* The kernel keeps the record of a node that has left the plan, so a record
 * alone does not list one. Returns whether news comes from all that is joined.
 */
static bool list_nodes(struct known *known, const struct snl_node *news,
		       size_t count)
{
	bool whole = true;

	for (const struct snl_node *node = news; node < news + count; node++) {
		known[node->id].news = node;
		if (!is_in_reach(node))
			continue;
		known[node->id].listed = true;
		for (size_t i = 0; i < node->n_links; i++) {
			const struct snl_told_link *link = &node->links[i];

			known[link->peer].listed = true;
			known[link->peer].old |= leads_to_old(link);
			whole &= !leads_to_old(link);
		}
	}
	return whole;
}

static int add_member(struct snl_fabric *fabric, uint32_t id,
		      const struct known *known, bool whole)
{
	struct snl_member *new;

	new = array_grow(fabric->members, fabric->n_members, sizeof(*new));
	if (!new)
		return -ENOMEM;
	fabric->members = new;
	new += fabric->n_members++;
	*new = (struct snl_member){ .id = id };

	if (is_in_reach(known->news)) {
		new->hops = known->news->hops;
		new->reach = new->hops ? SNL_REACH_YES : SNL_REACH_SELF;
		memcpy(new->port, known->news->port, sizeof(new->port));
	} else if (known->old) {
		new->reach = SNL_REACH_OLD;
	} else {
		new->reach = whole ? SNL_REACH_NO : SNL_REACH_UNKNOWN;
	}
	return 0;
}

static enum snl_span_state judge(const struct snl_span *span)
{
	unsigned int speakers = 0, vouchers = 0;
	bool degraded = false;

	for (const struct snl_span_end *end = span->end; end < span->end + 2;
	     end++) {
		speakers += end->speaks;
		vouchers += end->speaks && end->health != SPIDER_HEALTH_DOWN;
		degraded |= end->speaks && end->health != SPIDER_HEALTH_UP;
	}
	if (!speakers)
		return SNL_SPAN_UNKNOWN;
	if (!vouchers)
		return SNL_SPAN_DOWN;
	if (vouchers == 1 && !span->old)
		return SNL_SPAN_ONE_SIDED;
	return degraded ? SNL_SPAN_DEGRADED : SNL_SPAN_UP;
}

static void hear_end(struct snl_span *span, struct snl_span_end *end,
		     const struct snl_node *node,
		     const struct snl_told_link *link)
{
	end->speaks = is_in_reach(node);
	end->health = link->health;
	span->old |= end->speaks && leads_to_old(link);
	span->cost = max_u64(span->cost, link->cost);
}

/* Records name no ports, so parallel links are paired off, best with best. */
static int add_spans(struct snl_fabric *fabric, const struct known *known,
		     uint32_t low, uint32_t high)
{
	const struct snl_node *nodes[] = { known[low].news, known[high].news };
	struct run runs[] = { run_to(nodes[0], high), run_to(nodes[1], low) };
	bool heard = is_in_reach(nodes[0]) || is_in_reach(nodes[1]);
	size_t count = 0;

	for (int side = 0; side < 2; side++) {
		if (!heard || is_in_reach(nodes[side]))
			count = max_u64(count, runs[side].count);
	}
	for (size_t i = 0; i < count; i++) {
		struct snl_span *new;

		new = array_grow(fabric->spans, fabric->n_spans, sizeof(*new));
		if (!new)
			return -ENOMEM;
		fabric->spans = new;
		new += fabric->n_spans++;
		*new = (struct snl_span){
			.end = { { .node = low }, { .node = high } },
			.index = i,
		};
		for (int side = 0; side < 2; side++) {
			if (i < runs[side].count)
				hear_end(new, &new->end[side], nodes[side],
					 &runs[side].links[i]);
		}
		new->state = judge(new);
	}
	return 0;
}

/* The lower of two nodes adds their links, unless it lists none. */
static int add_spans_of(struct snl_fabric *fabric, const struct known *known,
			const struct snl_node *node)
{
	int err = 0;

	for (size_t i = 0; !err && node && i < node->n_links; i++) {
		uint32_t peer = node->links[i].peer;

		if (!starts_run(node, i) || !known[peer].listed)
			continue;
		if (peer > node->id)
			err = add_spans(fabric, known, node->id, peer);
		else if (!run_to(known[peer].news, node->id).count)
			err = add_spans(fabric, known, peer, node->id);
	}
	return err;
}

static int compare_spans(const void *a, const void *b)
{
	const struct snl_span *x = a, *y = b;

	for (int side = 0; side < 2; side++) {
		if (x->end[side].node != y->end[side].node)
			return compare_u64(x->end[side].node,
					   y->end[side].node);
	}
	return compare_u64(x->index, y->index);
}

int snl_fabric_build(struct snl_fabric *fabric, const struct snl_node *planned,
		     size_t n_planned, const struct snl_node *news,
		     size_t n_news)
{
	struct known *known;
	int err = 0;
	bool whole;

	*fabric = (struct snl_fabric){};
	if (!n_news)
		return 0;
	known = calloc(NODE_IDS, sizeof(*known));
	if (!known)
		return -ENOMEM;

	for (size_t i = 0; i < n_planned; i++)
		known[planned[i].id].listed = true;
	whole = list_nodes(known, news, n_news);
	for (uint32_t id = 1; !err && id < NODE_IDS; id++) {
		if (known[id].listed)
			err = add_member(fabric, id, &known[id], whole) ?:
				      add_spans_of(fabric, known,
						   known[id].news);
	}
	free(known);
	if (fabric->n_spans)
		qsort(fabric->spans, fabric->n_spans, sizeof(*fabric->spans),
		      compare_spans);
	snl_fabric_find_sound(fabric, 0);
	return err;
}

void snl_fabric_free(struct snl_fabric *fabric)
{
	free(fabric->members);
	free(fabric->spans);
	*fabric = (struct snl_fabric){};
}

static int compare_members(const void *a, const void *b)
{
	const struct snl_member *x = a, *y = b;

	return compare_u64(x->id, y->id);
}

struct snl_member *snl_fabric_member(const struct snl_fabric *fabric,
				     uint32_t id)
{
	const struct snl_member key = { .id = id };

	if (!fabric->n_members)
		return NULL;
	return bsearch(&key, fabric->members, fabric->n_members, sizeof(key),
		       compare_members);
}

enum snl_reach snl_fabric_reach(const struct snl_fabric *fabric, uint32_t id)
{
	const struct snl_member *member = snl_fabric_member(fabric, id);

	return member ? member->reach : SNL_REACH_UNKNOWN;
}

void snl_fabric_find_sound(struct snl_fabric *fabric, uint32_t without)
{
	uint32_t islands[NODE_IDS], self = 0;

	for (size_t i = 0; i < fabric->n_members; i++) {
		if (fabric->members[i].reach == SNL_REACH_SELF)
			self = fabric->members[i].id;
	}
	islands_init(islands, NODE_IDS);
	for (size_t i = 0; i < fabric->n_spans; i++) {
		const struct snl_span *span = &fabric->spans[i];
		uint32_t low = span->end[0].node, high = span->end[1].node;

		if (span->state != SNL_SPAN_UP || span->old)
			continue;
		if (low == min_u64(self, without) &&
		    high == max_u64(self, without))
			without = 0;
		else
			islands_join(islands, low, high);
	}
	self = island_of(islands, self);
	for (size_t i = 0; i < fabric->n_members; i++) {
		struct snl_member *member = &fabric->members[i];

		member->sound = island_of(islands, member->id) == self;
	}
}

void snl_fabric_count(const struct snl_fabric *fabric, size_t *members,
		      size_t *spans)
{
	for (size_t i = 0; i < fabric->n_members; i++)
		members[fabric->members[i].reach]++;
	for (size_t i = 0; i < fabric->n_spans; i++)
		spans[fabric->spans[i].state]++;
}

static void compare_runs(uint32_t peer, struct run before, struct run now,
			 snl_change_fn *fn, void *arg)
{
	size_t old = 0;

	for (size_t i = 0; i < now.count; i++) {
		uint32_t health = now.links[i].health;

		while (old < before.count && before.links[old].health < health)
			old++;
		if (old < before.count && before.links[old].health == health)
			old++;
		else
			fn(peer, &now.links[i], arg);
	}
	for (size_t i = now.count; i < before.count; i++)
		fn(peer, NULL, arg);
}

void snl_news_compare(const struct snl_node *before, const struct snl_node *now,
		      snl_change_fn *fn, void *arg)
{
	for (size_t i = 0; i < now->n_links; i++) {
		uint32_t peer = now->links[i].peer;

		if (starts_run(now, i))
			compare_runs(peer, run_to(before, peer),
				     run_to(now, peer), fn, arg);
	}
	for (size_t i = 0; i < before->n_links; i++) {
		if (!run_to(now, before->links[i].peer).count)
			fn(before->links[i].peer, NULL, arg);
	}
}
