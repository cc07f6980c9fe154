// SPDX-License-Identifier: GPL-2.0
/* Every node and link, as the news that has reached this node has them. */
#include "cmd/show.h"

static bool has_hops(const struct snl_member *member)
{
	return member->reach == SNL_REACH_SELF ||
	       member->reach == SNL_REACH_YES;
}

void js_member(struct json_object *to, const struct snl_state *state,
	       const struct snl_member *member)
{
	js_node(to, "node", state, member->id);
	js_uint(to, "id", member->id);
	js_string(to, "state", snl_reach_name(member->reach));
	if (has_hops(member))
		js_uint(to, "hops", member->hops);
	else
		js_string(to, "hops", NULL);
	js_string(to, "port", member->port[0] ? member->port : NULL);
}

static const char *word_of(const struct snl_span_end *end)
{
	return end->speaks ? snl_health_name(end->health) : NULL;
}

static void js_span(struct json_object *to, const struct snl_state *state,
		    const struct snl_span *span)
{
	js_node(to, "from", state, span->end[0].node);
	js_node(to, "to", state, span->end[1].node);
	js_uint(to, "cost", span->cost);
	js_string(to, "state", snl_span_state_name(span->state));
	js_string(to, "from_says", word_of(&span->end[0]));
	js_string(to, "to_says", word_of(&span->end[1]));
}

static void print_json(const struct snl_state *state)
{
	struct json_object *root = js_new_object(), *list;
	const struct snl_fabric *fabric = &state->fabric;

	js_string(root, "device", state->dev.name);
	list = js_array(root, "nodes");
	for (size_t i = 0; i < fabric->n_members; i++)
		js_member(js_object(list, NULL), state, &fabric->members[i]);
	list = js_array(root, "links");
	for (size_t i = 0; i < fabric->n_spans; i++)
		js_span(js_object(list, NULL), state, &fabric->spans[i]);
	js_print(root);
}

static void add_member_row(struct table *table, const struct snl_state *state,
			   const struct snl_member *member)
{
	table_cell(table, "%s", say_node(state, member->id).text);
	table_cell(table, "%u", member->id);
	table_cell(table, "%s", snl_reach_name(member->reach));
	if (has_hops(member))
		table_cell(table, "%u", member->hops);
	else
		table_cell(table, "-");
	table_cell(table, "%s", member->port[0] ? member->port : "-");
}

static struct words say_end(const struct snl_state *state,
			    const struct snl_span_end *end)
{
	struct words name = say_node(state, end->node);

	if (end->speaks)
		return say("%s says %s", name.text, word_of(end));
	if (has_hops(snl_fabric_member(&state->fabric, end->node)))
		return say("%s does not list it", name.text);
	return say("no news from %s", name.text);
}

static void add_span_row(struct table *table, const struct snl_state *state,
			 const struct snl_span *span)
{
	const struct snl_span_end *end = span->end;

	table_cell(table, "%s", say_node(state, end[0].node).text);
	table_cell(table, "%s", say_node(state, end[1].node).text);
	table_cell(table, "%u", span->cost);
	table_cell(table, "%s", snl_span_state_name(span->state));
	if (end[0].speaks && end[1].speaks && end[0].health == end[1].health)
		table_cell(table, "%s", "");
	else
		table_cell(table, "%s; %s", say_end(state, &end[0]).text,
			   say_end(state, &end[1]).text);
}

void show_fabric(const struct snl_state *state)
{
	const struct snl_fabric *fabric = &state->fabric;
	struct table nodes = {}, links = {};

	if (cli.json) {
		print_json(state);
		return;
	}
	table_columns(&nodes, "NODE|>ID|STATE|>HOPS|PORT");
	for (size_t i = 0; i < fabric->n_members; i++)
		add_member_row(&nodes, state, &fabric->members[i]);
	table_print(&nodes);
	putchar('\n');
	table_columns(&links, "FROM|TO|>COST|STATE|NOTE");
	for (size_t i = 0; i < fabric->n_spans; i++)
		add_span_row(&links, state, &fabric->spans[i]);
	table_print(&links);
}
