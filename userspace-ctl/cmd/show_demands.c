// SPDX-License-Identifier: GPL-2.0
/* A row for each path that touches this node: a demand's primaries, wherever
 * along them the node is, and the detours that cross it.
 */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "cmd/show.h"

static const char *role_of(const struct snl_path *path)
{
	if (path->detour)
		return "detour";
	if (!path->prev[0])
		return "ingress";
	return path->next[0] ? "transit" : "egress";
}

/* Only the ends of a primary know the demand's settings and counters. */
static const struct snl_demand *demand_of(const struct snl_state *state,
					  const struct snl_path *path)
{
	return path->detour ? NULL : snl_demand_of(state, path);
}

static const char *or_null(const char *text)
{
	return *text ? text : NULL;
}

static void js_backups(struct json_object *to, const struct snl_state *state,
		       const struct snl_path *path)
{
	for (uint32_t i = 0; i < path->n_faults; i++) {
		const struct snl_fault *fault = &path->faults[i];
		struct json_object *backup = js_object(to, NULL);

		js_uint(backup, "hop", fault->hop);
		js_string(backup, "port", fault->port);
		js_string(backup, "state",
			  snl_health_name(snl_port_health(state, fault->port)));
		js_bool(backup, "dead", fault->dead);
	}
}

static void js_demand(struct json_object *to, const struct snl_demand *demand,
		      const struct snl_path *path)
{
	js_string(to, "protection", snl_protection_name(demand->protection));
	if (demand->match.present)
		js_match(js_object(to, "match"), &demand->match);
	for (uint32_t i = 0; i < demand->n_choices; i++) {
		if (demand->choices[i].generation == path->generation)
			js_uint(to, "weight", demand->choices[i].weight);
	}
	js_uint(to, "packets", demand->packets);
	js_uint(to, "bytes", demand->bytes);
}

static struct json_object *js_path(const struct snl_state *state,
				   const struct snl_path *path)
{
	const struct snl_demand *demand = demand_of(state, path);
	struct json_object *to = js_new_object();

	js_node(to, "from", state, path->ingress);
	js_node(to, "to", state, path->egress);
	js_uint(to, "class", path->class);
	js_uint(to, "generation", path->generation);
	js_string(to, "role", role_of(path));
	js_string(to, "in", or_null(path->prev));
	js_string(to, "out", or_null(path->next));
	js_string(to, "status", snl_cover_name(snl_path_cover(state, path)));
	if (path->detour)
		return to;

	js_uint(to, "hop", path->hop);
	js_bool(to, "bounce", path->bounce);
	js_backups(js_array(to, "backups"), state, path);
	js_string(to, "state", snl_remote_state_name(path->state));
	if (path->state != SPIDER_REMOTE_NORMAL)
		js_uint(to, "failed_hop", path->failed_hop);
	js_uint(to, "failovers", path->failovers);
	if (demand)
		js_demand(to, demand, path);
	return to;
}

static bool seen_before(const struct snl_path *path, uint32_t fault)
{
	for (uint32_t i = 0; i < fault; i++) {
		if (!strcmp(path->faults[i].port, path->faults[fault].port))
			return true;
	}
	return false;
}

static void add_backup_cell(struct table *table, const struct snl_path *path)
{
	char *text = NULL;
	size_t size;
	FILE *out;

	out = cli_need(open_memstream(&text, &size));
	if (path->bounce)
		fputs(",bounce", out);
	for (uint32_t i = 0; i < path->n_faults; i++) {
		if (!seen_before(path, i))
			fprintf(out, ",%s", path->faults[i].port);
	}
	fclose(out);
	table_cell(table, "%s", size ? text + 1 : "-");
	free(text);
}

static void add_settings_cell(struct table *table,
			      const struct snl_demand *demand,
			      const struct snl_path *path)
{
	struct json_object *settings = js_new_object();
	char *text;

	if (demand->protection != SPIDER_PROTECTION_REROUTE)
		js_bool(settings, snl_protection_name(demand->protection),
			true);
	for (uint32_t i = 0; i < demand->n_choices; i++) {
		if (demand->n_choices > 1 &&
		    demand->choices[i].generation == path->generation)
			js_uint(settings, "weight", demand->choices[i].weight);
	}
	js_match(settings, &demand->match);
	text = js_prose(settings);
	table_cell(table, "%s", text);
	free(text);
	json_object_put(settings);
}

static void add_row(struct table *table, const struct snl_state *state,
		    const struct snl_path *path)
{
	const struct snl_demand *demand = demand_of(state, path);

	table_cell(table, "%s", say_node(state, path->ingress).text);
	table_cell(table, "%s", say_node(state, path->egress).text);
	table_cell(table, "%u", path->class);
	table_cell(table, "%s", role_of(path));
	table_cell(table, "%s", or_null(path->next) ?: "-");
	add_backup_cell(table, path);
	table_cell(table, "%s", snl_cover_name(snl_path_cover(state, path)));
	if (path->state != SPIDER_REMOTE_NORMAL)
		table_cell(table, "%s (hop %u)",
			   snl_remote_state_name(path->state),
			   path->failed_hop);
	else
		table_cell(table, path->n_faults ? "normal" : "-");
	if (cli.stats) {
		table_cell(table, "%u", path->failovers);
		if (demand)
			table_cell(table, "%" PRIu64, demand->packets);
		else
			table_cell(table, "-");
	}
	if (demand)
		add_settings_cell(table, demand, path);
	else
		table_cell(table, "%s", "");
}

void show_demands(const struct snl_state *state)
{
	struct table table = {};
	size_t count = 0;

	if (cli.json) {
		for (size_t i = 0; i < state->n_paths; i++)
			js_stream(&count, js_path(state, &state->paths[i]));
		js_stream_end(count);
		return;
	}

	table_columns(&table, "FROM|TO|>CLASS|ROLE|OUT|BACKUP|STATUS|STATE");
	if (cli.stats)
		table_columns(&table, ">FAILOVERS|>PACKETS");
	table_columns(&table, "SETTINGS");
	for (size_t i = 0; i < state->n_paths; i++)
		add_row(&table, state, &state->paths[i]);
	table_print(&table);
}
