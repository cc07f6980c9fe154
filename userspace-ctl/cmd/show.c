// SPDX-License-Identifier: GPL-2.0
/* spiderctl show, and the views that are too short for a file of their own. */
#include <inttypes.h>
#include <string.h>

#include "cmd/commands.h"
#include "cmd/device.h"
#include "cmd/show.h"

static struct json_object *js_fdb(const struct snl_state *state,
				  const struct snl_fdb *entry)
{
	struct json_object *to = js_new_object();

	js_string(to, "mac", say_mac(entry->addr).text);
	js_uint(to, "vlan", entry->vlan);
	js_node(to, "node", state, entry->node ?: state->dev.active.node);
	if (entry->node)
		js_string(to, "port", NULL);
	else
		js_string(to, "port",
			  entry->port[0] ? entry->port : state->dev.name);
	js_uint(to, "age_s", entry->age);
	js_bool(to, "permanent", entry->local);
	return to;
}

static void add_fdb_row(struct table *table, const struct snl_state *state,
			const struct snl_fdb *entry)
{
	const char *port = entry->port[0] ? entry->port : state->dev.name;

	table_cell(table, "%s", say_mac(entry->addr).text);
	if (entry->vlan)
		table_cell(table, "%u", entry->vlan);
	else
		table_cell(table, "-");
	table_cell(table, "%s",
		   say_node(state, entry->node ?: state->dev.active.node).text);
	table_cell(table, "%s", entry->node ? "-" : port);
	if (entry->local)
		table_cell(table, "permanent");
	else
		table_cell(table, "%us", entry->age);
}

static void show_fdb(const struct snl_state *state)
{
	struct table table = {};
	size_t count = 0;

	if (cli.json) {
		for (size_t i = 0; i < state->n_fdb; i++)
			js_stream(&count, js_fdb(state, &state->fdb[i]));
		js_stream_end(count);
		return;
	}
	table_columns(&table, "MAC|>VLAN|NODE|PORT|>AGE");
	for (size_t i = 0; i < state->n_fdb; i++)
		add_fdb_row(&table, state, &state->fdb[i]);
	table_print(&table);
}

static void js_counters(struct json_object *to, const struct snl_counter *names,
			const uint64_t *values, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		if (names[i].name)
			js_uint(to, names[i].name, values[i]);
	}
}

static void js_ages(struct json_object *to, const struct snl_counter *names,
		    const struct snl_ages *ages, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		if (names[i].name && snl_has(ages, i))
			js_uint(to, names[i].name, ages->ms[i]);
	}
}

static void print_counters(const char *headings,
			   const struct snl_counter *names,
			   const uint64_t *values, const struct snl_ages *ages,
			   size_t count)
{
	struct table table = {};

	table_columns(&table, headings);
	for (size_t i = 0; i < count; i++) {
		if (!names[i].name)
			continue;
		table_cell(&table, "%s", names[i].name);
		table_cell(&table, "%" PRIu64, values[i]);
		if (snl_has(ages, i))
			table_cell(&table, "%s; last %s", names[i].meaning,
				   say_ago(ages->ms[i]).text);
		else
			table_cell(&table, "%s", names[i].meaning);
	}
	table_print(&table);
}

static void show_stats(const struct snl_state *state)
{
	const struct snl_dev *dev = &state->dev;
	struct json_object *root, *ages;

	if (!cli.json) {
		print_counters("EVENT|>COUNT|MEANING", snl_stats, dev->stats,
			       &dev->stat_ages, ARRAY_SIZE(snl_stats));
		putchar('\n');
		print_counters("DROPPED|>COUNT|CAUSE", snl_drops, dev->drops,
			       &dev->drop_ages, ARRAY_SIZE(snl_drops));
		return;
	}
	root = js_new_object();
	js_string(root, "device", dev->name);
	js_uint(root, "fdb_entries", dev->fdb_count);
	js_stranger(root, dev);
	js_counters(root, snl_stats, dev->stats, ARRAY_SIZE(snl_stats));
	js_counters(js_object(root, "drops"), snl_drops, dev->drops,
		    ARRAY_SIZE(snl_drops));
	ages = js_object(root, "last_ago_ms");
	js_ages(ages, snl_stats, &dev->stat_ages, ARRAY_SIZE(snl_stats));
	js_ages(ages, snl_drops, &dev->drop_ages, ARRAY_SIZE(snl_drops));
	js_print(root);
}

static const struct view {
	const char *name;
	unsigned int tables;
	void (*show)(const struct snl_state *state);
} views[] = {
	{ "ports", SNL_NODES | SNL_PORTS, show_ports },
	{ "demands", SNL_SHARE | SNL_FABRIC, show_demands },
	{ "fabric", SNL_FABRIC, show_fabric },
	{ "fdb", SNL_NODES | SNL_FDB, show_fdb },
	{ "stats", 0, show_stats },
	{ "config", SNL_SHARE, show_config },
};

static int show(struct snl *snl, const struct snl_state *state, const void *arg)
{
	const struct view *view = arg;

	if (view->show == show_fabric && snl->lacks_rescue)
		return kernel_lacks_fabric();
	view->show(state);
	return EXIT_DONE;
}

static int run_show(int argc, char **argv)
{
	const char *names[ARRAY_SIZE(views)];
	const struct view *view;
	const char *word;

	if (!cli_parse(argc, argv, NULL, 0, 1))
		return show_summary();
	for (size_t i = 0; i < ARRAY_SIZE(views); i++)
		names[i] = views[i].name;
	/* It was short for "fdb" before there was a "fabric". */
	word = strcmp(argv[0], "f") ? argv[0] : "fdb";
	view = &views[cli_keyword("object", word, names, ARRAY_SIZE(names))];
	return device_run(view->tables, show, view);
}

const struct cli_command cmd_show = {
	.name = "show",
	.run = run_show,
	.takes_dev = true,
	.usage = "[ports|demands|fabric|fdb|stats|config] [dev NAME]",
	.summary = "Show what this node is doing",
	.help = "  (nothing)  whether all is well, on one screen\n"
		"  ports      each port's neighbour and status, since when, and why\n"
		"  demands    each path that touches this node, and whether it is protected\n"
		"  fabric     every node and link, as this node knows them\n"
		"  fdb        the learned addresses\n"
		"  stats      what was done with frames, and drops by cause\n"
		"  config     the running plan's id, and this node's share of it\n"
		"\n"
		"-s adds counters to the tables of ports and demands. JSON always has them.\n",
};
