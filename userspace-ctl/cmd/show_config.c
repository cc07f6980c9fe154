// SPDX-License-Identifier: GPL-2.0
/* The running plan, and this node's share of it. */
#include "cmd/config.h"
#include "cmd/show.h"

static void print_object(const char *lead, struct json_object *object)
{
	printf("%s ", lead);
	js_put_prose(object);
	putchar('\n');
	json_object_put(object);
}

/* Adds the records to @array, or prints them if there is none. */
static void show_table(const struct snl_state *state,
		       const struct config_table *table,
		       struct json_object *array)
{
	size_t count;
	const char *record = table->records(state, &count);

	for (; count; count--, record += table->size) {
		struct json_object *to = js_new_object();

		table->identify(to, state, record);
		table->describe(to, state, record);
		if (array)
			js_add(array, NULL, to);
		else
			print_object(table->name, to);
	}
}

void show_config(const struct snl_state *state)
{
	struct json_object *root = js_new_object(), *plan = NULL;
	const struct config_table *table;

	js_string(root, cli.json ? "device" : "name", state->dev.name);
	js_plan_id(root, "active", &state->dev.active);
	js_plan_id(root, "staged", &state->dev.staged);
	js_plan_id(root, "previous", &state->dev.previous);
	if (state->dev.active.present) {
		plan = js_new_object();
		config_describe_plan(plan, state);
	}

	if (cli.json) {
		js_add(root, "plan", plan);
		for (table = config_tables; table->name; table++)
			show_table(state, table, js_array(root, table->names));
		js_print(root);
		return;
	}
	print_object("device", root);
	if (plan)
		print_object("plan", plan);
	for (table = config_tables; table->name; table++)
		show_table(state, table, NULL);
}
