// SPDX-License-Identifier: GPL-2.0
/*
 * Breadth first, in layers: layer n has the states that take n mishaps to
 * reach, at any moments of a run of any length. If a layer is empty, no number
 * of mishaps leads anywhere new.
 *
 * A run whose mishaps have ceased ends up going round within one layer. So all
 * comes right in the end, in whatever order things happen and whether or not
 * data flows, if no cycle in a layer leads to an unsettled state.
 */
#include <stdio.h>

#include "model.h"
#include "table.h"

#define MAX_STATES 100000000

/* How much of a run that does not settle is shown. */
#define SHOWN_MOVES 30

struct origin {
	u32 parent;
	struct move move;
} __packed;

struct edge {
	u32 to : 31; /* from the layer's first state */
	u32 tick : 1;
};

/* The moves within a layer, but for repairs, which need not come. */
struct layer {
	u32 first;
	u32 count;
	u32 *starts; /* of each state's edges, and the end of the last one's */
	struct edge *edges;
	u32 n_edges;
};

static struct table states = { .size = sizeof(struct state) };
static struct origin *origins;

/* Makes room for item @index in an array that doubles. */
static void *extend(void *array, u32 index, size_t size)
{
	return index & (index - 1) ? array : resize(array, 2UL * index, size);
}

static void load(u32 number)
{
	state_load(table_item(&states, number));
}

static void show_move(struct move move)
{
	struct state state;

	print_move(move);
	world_move(move);
	state_save(&state, true);
	print_world();
}

static void show_trace(u32 number)
{
	if (number) {
		show_trace(origins[number].parent);
		show_move(origins[number].move);
	} else {
		load(0);
	}
}

static u32 add_state(u32 parent, struct move move)
{
	u32 count = states.count, number;
	struct state state;

	state_save(&state, true);
	number = table_add(&states, &state);
	if (number == count) {
		origins = extend(origins, number, sizeof(*origins));
		origins[number] = (struct origin){ parent, move };
	}
	return number;
}

static void add_edge(struct layer *layer, u32 to, struct move move)
{
	if (to < layer->first || move.kind == REPAIR)
		return;

	layer->edges = extend(layer->edges, layer->n_edges,
			      sizeof(struct edge));
	layer->edges[layer->n_edges++] =
		(struct edge){ to - layer->first, move.kind == TICK_PASSES };
}

/* Makes the moves that stay in @layer, or without one the mishaps. */
static bool expand(u32 from, struct layer *layer)
{
	struct move moves[MAX_MOVES];
	const char *violation;
	int count;
	u32 to;

	load(from);
	count = world_moves(moves, !layer);
	for (int i = 0; i < count; i++) {
		if (i)
			load(from);
		violation = world_move(moves[i]);
		if (!violation && states.count == MAX_STATES)
			violation = "too many states";
		if (violation) {
			printf("%s:\n", violation);
			show_trace(from);
			show_move(moves[i]);
			return false;
		}

		to = add_state(from, moves[i]);
		if (layer)
			add_edge(layer, to, moves[i]);
	}
	return true;
}

static bool fill(struct layer *layer)
{
	for (;; layer->count++) {
		layer->starts = extend(layer->starts, layer->count,
				       sizeof(u32));
		layer->starts[layer->count] = layer->n_edges;
		if (layer->first + layer->count == states.count)
			return true;
		if (!expand(layer->first + layer->count, layer))
			return false;
	}
}

/* Strips away states that nothing leads to. Returns a count for each state,
 * which is not 0 if a cycle leads to it.
 */
static u32 *find_recurrent(const struct layer *layer, bool with_ticks)
{
	u32 *entries = resize(NULL, layer->count, sizeof(u32));
	u32 *stack = resize(NULL, layer->count, sizeof(u32));
	const struct edge *edges = layer->edges;
	u32 depth = 0;

	memset(entries, 0, layer->count * sizeof(u32));
	for (u32 i = 0; i < layer->n_edges; i++)
		entries[edges[i].to] += with_ticks || !edges[i].tick;
	for (u32 i = 0; i < layer->count; i++)
		if (!entries[i])
			stack[depth++] = i;

	while (depth) {
		u32 from = stack[--depth];

		for (u32 i = layer->starts[from]; i < layer->starts[from + 1];
		     i++)
			if ((with_ticks || !edges[i].tick) &&
			    !--entries[edges[i].to])
				stack[depth++] = edges[i].to;
	}
	free(stack);
	return entries;
}

/* Shows one way in which the loaded state goes on by itself. */
static void show_sequel(void)
{
	struct move moves[MAX_MOVES];

	printf("and then, for instance:\n");
	for (int i = 0; i < SHOWN_MOVES && world_moves(moves, false); i++)
		show_move(moves[0]);
}

static bool check_cycles(const struct layer *layer, bool with_ticks)
{
	u32 *recurrent = find_recurrent(layer, with_ticks);
	const char *violation = NULL;

	for (u32 i = 0; i < layer->count && !violation; i++) {
		if (!recurrent[i])
			continue;

		load(layer->first + i);
		violation = with_ticks ? world_unsettled() : "no time passes";
		if (violation) {
			printf("however long one waits, %s:\n", violation);
			show_trace(layer->first + i);
			show_sequel();
		}
	}
	free(recurrent);
	return !violation;
}

static bool search_layer(u32 first)
{
	struct layer layer = { .first = first };
	bool good = fill(&layer) && check_cycles(&layer, false) &&
		    check_cycles(&layer, true);

	free(layer.starts);
	free(layer.edges);
	return good;
}

static bool search_layers(int max_mishaps)
{
	u32 first = 0, end;

	for (int mishaps = 0; first < states.count; mishaps++) {
		if (!search_layer(first))
			return false;
		if (mishaps == max_mishaps) {
			printf("%u states, with up to %d mishaps\n",
			       states.count, mishaps);
			return true;
		}

		for (end = states.count; first < end; first++)
			if (!expand(first, NULL))
				return false;
	}

	printf("%u states, with any number of mishaps\n", states.count);
	return true;
}

bool search(const struct scenario *scenario, int max_mishaps)
{
	bool good;

	printf("%s: ", scenario->name);
	fflush(stdout);

	world_init(scenario);
	add_state(0, (struct move){});

	good = search_layers(max_mishaps);

	table_clear(&states);
	state_clear();
	five_free();
	return good;
}
