// SPDX-License-Identifier: GPL-2.0
/* Bare "spiderctl": is all well on this node? */
#include <inttypes.h>
#include <stdlib.h>

#include "cmd/device.h"
#include "cmd/show.h"
#include "cmd/trouble.h"
#include "util/text.h"

/* More troubles of ports than this would not fit the screen. */
#define MAX_EXPLAINED 6

struct summary {
	const struct snl_state *state;
	struct troubles troubles;
	size_t ports[SPIDER_HEALTH_DOWN + 1];
	size_t mismatches;
	size_t paths[SNL_COVERS];
	size_t nodes[SNL_REACHES];
	size_t links[SNL_SPAN_STATES];
	uint64_t drops;
};

static void summarise(struct summary *sum, const struct snl_state *state)
{
	for (size_t i = 0; i < state->n_ports; i++) {
		const struct snl_port *port = &state->ports[i];

		if (port->health < ARRAY_SIZE(sum->ports))
			sum->ports[port->health]++;
		sum->mismatches += snl_plan_mismatch(state, port);
	}
	for (size_t i = 0; i < state->n_paths; i++)
		sum->paths[snl_path_cover(state, &state->paths[i])]++;
	for (size_t i = 0; i < ARRAY_SIZE(snl_drops); i++)
		sum->drops += snl_drops[i].name ? state->dev.drops[i] : 0;
	snl_fabric_count(&state->fabric, sum->nodes, sum->links);

	sum->state = state;
	find_troubles(&sum->troubles, state);
}

static void js_trouble(struct json_object *to, const struct trouble *trouble)
{
	js_string(to, "reason", trouble->reason);
	js_string(to, "port", trouble->port ? trouble->port->name : NULL);
	js_string(to, "text", trouble->what.text);
	if (trouble->advice.text[0])
		js_string(to, "advice", trouble->advice.text);
}

static void js_fabric(struct json_object *to, const struct summary *sum)
{
	struct json_object *part = js_object(to, "nodes");

	for (size_t i = 0; i < SNL_REACHES; i++)
		js_uint(part, snl_reach_name(i), sum->nodes[i]);
	part = js_object(to, "links");
	for (size_t i = 0; i < SNL_SPAN_STATES; i++)
		js_uint(part, snl_span_state_name(i), sum->links[i]);
}

static void js_summary(struct json_object *to, const struct summary *sum)
{
	const struct snl_state *state = sum->state;
	const struct snl_dev *dev = &state->dev;
	struct json_object *part;

	js_string(to, "device", dev->name);
	js_bool(to, "ok", !sum->troubles.count);
	js_bool(to, "up", state->up);
	js_string(to, "node", snl_node_name(state, dev->active.node));
	js_plan_id(to, "active", &dev->active);
	js_plan_id(to, "staged", &dev->staged);
	js_plan_id(to, "previous", &dev->previous);
	js_uint(to, "plan_mismatches", sum->mismatches);
	part = js_object(to, "ports");
	for (size_t i = 0; i < ARRAY_SIZE(sum->ports); i++)
		js_uint(part, snl_health_name(i), sum->ports[i]);
	part = js_object(to, "paths");
	js_uint(part, "total", state->n_paths);
	js_uint(part, "protected", sum->paths[SNL_COVER_PROTECTED]);
	js_uint(part, "no_backup", sum->paths[SNL_COVER_NO_BACKUP]);
	js_uint(part, "unprotected", sum->paths[SNL_COVER_UNPROTECTED]);
	js_uint(part, "on_backup", sum->paths[SNL_COVER_ON_BACKUP]);
	js_uint(part, "rescued", sum->paths[SNL_COVER_RESCUED]);
	js_uint(part, "down", sum->paths[SNL_COVER_DOWN]);
	if (state->fabric.n_members)
		js_fabric(js_object(to, "fabric"), sum);
	else
		js_string(to, "fabric", NULL);
	js_uint(to, "fdb_entries", dev->fdb_count);
	js_uint(to, "drops", sum->drops);
	js_stranger(to, dev);
	part = js_array(to, "troubles");
	for (size_t i = 0; i < sum->troubles.count; i++)
		js_trouble(js_object(part, NULL), &sum->troubles.list[i]);
}

/* Continues a line with a count, unless that is zero. */
static void print_count(const char **gap, uint64_t count, const char *what)
{
	if (!count)
		return;
	printf("%s%" PRIu64 " %s", *gap, count, what);
	*gap = ", ";
}

static void print_fabric(const struct summary *sum)
{
	const struct snl_fabric *fabric = &sum->state->fabric;
	const char *gap = ": ";

	if (!fabric->n_members)
		return;
	printf("  fabric     %zu node%s", fabric->n_members,
	       plural(fabric->n_members));
	for (size_t i = SNL_REACH_NO; i < SNL_REACHES; i++)
		print_count(&gap, sum->nodes[i], snl_reach_name(i));
	printf("; %zu link%s", fabric->n_spans, plural(fabric->n_spans));
	gap = ": ";
	for (size_t i = 0; i < SNL_SPAN_STATES; i++)
		print_count(&gap, sum->links[i], snl_span_state_name(i));
	putchar('\n');
}

static void print_counts(const struct summary *sum)
{
	static const char *const covers[SNL_COVERS] = {
		[SNL_COVER_DELIVERS] = "ending here",
		[SNL_COVER_READY] = "of detours",
		[SNL_COVER_PROTECTED] = "protected",
		[SNL_COVER_NO_BACKUP] = "with no backup planned",
		[SNL_COVER_UNPROTECTED] = "unprotected",
		[SNL_COVER_ON_BACKUP] = "on a backup",
		[SNL_COVER_RESCUED] = "rescued",
		[SNL_COVER_DOWN] = "down",
	};
	const struct snl_state *state = sum->state;
	const char *gap = ": ";

	printf("  ports      %zu", state->n_ports);
	for (size_t i = 0; i < ARRAY_SIZE(sum->ports); i++)
		print_count(&gap, sum->ports[i], snl_health_name(i));
	printf("\n  paths      %zu", state->n_paths);
	gap = ": ";
	for (size_t i = SNL_COVERS; i--;)
		print_count(&gap, sum->paths[i], covers[i]);
	printf("\n  addresses  %u\n  drops      %" PRIu64, state->dev.fdb_count,
	       sum->drops);
	gap = ": ";
	for (size_t i = 0; i < ARRAY_SIZE(snl_drops); i++) {
		if (snl_drops[i].name)
			print_count(&gap, state->dev.drops[i],
				    snl_drops[i].name);
	}
	putchar('\n');
	if (state->dev.stranger.size)
		printf("  stranger   %s, last %s\n",
		       say_ip(&state->dev.stranger).text,
		       say_ago(state->dev.drop_ages.ms[SPIDER_A_DROP_STRANGER])
			       .text);
}

static void print_plans(const struct snl_state *state)
{
	const struct snl_dev *dev = &state->dev;

	if (dev->active.present) {
		cli_line("  node       %s, one of %zu",
			 say_node(state, dev->active.node).text,
			 state->n_nodes);
		printf("  plan       %s, loaded %s ago\n",
		       say_plan_id(dev->active.id).text,
		       say_duration(ns_since(dev->active.time)).text);
	}
	if (dev->staged.present)
		printf("  staged     %s, until \"spiderctl commit\"\n",
		       say_plan_id(dev->staged.id).text);
	if (dev->previous.present)
		printf("  previous   %s, until \"spiderctl prune\"\n",
		       say_plan_id(dev->previous.id).text);
}

static void print_troubles(const struct troubles *troubles)
{
	size_t of_ports = 0;

	for (size_t i = 0; i < troubles->count; i++) {
		const struct trouble *trouble = &troubles->list[i];

		if (!trouble->port || ++of_ports <= MAX_EXPLAINED)
			print_trouble(trouble);
	}
	if (of_ports > MAX_EXPLAINED)
		printf("\"spiderctl show ports\" explains %zu more.\n",
		       of_ports - MAX_EXPLAINED);
}

static void print_summary(const struct summary *sum)
{
	cli_line("%s: %s", sum->state->dev.name,
		 sum->troubles.count ? "needs attention" : "all is well");
	print_plans(sum->state);
	print_fabric(sum);
	print_counts(sum);
	if (!sum->troubles.count)
		return;
	putchar('\n');
	print_troubles(&sum->troubles);
}

static void show_devices(const struct devices *devices)
{
	struct json_object *root = js_new_object(), *array = js_new_array();
	bool well = devices->count;

	for (size_t i = 0; i < devices->count; i++) {
		struct summary sum = {};

		summarise(&sum, &devices->states[i]);
		well &= !sum.troubles.count;
		js_summary(js_object(array, NULL), &sum);
		if (i && !cli.json)
			putchar('\n');
		if (!cli.json)
			print_summary(&sum);
		free(sum.troubles.list);
	}
	js_bool(root, "ok", well);
	js_add(root, "devices", array);
	if (cli.json) {
		js_print(root);
		return;
	}
	json_object_put(root);
	if (!devices->count)
		puts("There is no SPIDER device here.\n"
		     "\"spiderctl apply FILE\" makes one; \"spiderctl help\" lists the commands.");
}

int show_summary(void)
{
	struct devices devices = {};
	struct snl snl;
	int status;

	status = kernel_open(&snl);
	if (status)
		cli_hint("Commands on files work: see \"spiderctl help\".");
	else
		status = devices_read(&snl, TROUBLE_TABLES, &devices);
	if (!status)
		show_devices(&devices);
	devices_free(&devices);
	snl_close(&snl);
	return status;
}
