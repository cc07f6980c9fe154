// SPDX-License-Identifier: GPL-2.0
/* The fleet's status for people. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "cli/table.h"
#include "fleet/commands.h"
#include "fleet/health.h"

#define MAX_DEMANDS 20 /* to list without -s */

static struct json_object *item(const struct json_object *array, size_t index)
{
	return json_object_array_get_idx(array, index);
}

static const char *text_or(const struct json_object *object, const char *key,
			   const char *otherwise)
{
	const char *text = member_text(object, key);

	return *text ? text : otherwise;
}

static void print_version(const char *title, const struct json_object *version)
{
	struct json_object *without = member(version, "without",
					     json_type_array);

	if (!version)
		return;
	printf("%s version %" PRIu64 ", plan %s", title,
	       member_number(version, "version"), member_text(version, "plan"));
	for (size_t i = 0; i < array_length(without); i++) {
		fputs(i ? ", " : ", without ", stdout);
		cli_put_text(stdout, json_object_get_string(item(without, i)));
	}
	putchar('\n');
}

/* Such as "2 of 3 up, eth1 failed". Free it. */
static char *describe_ports(const struct json_object *ports)
{
	size_t count = array_length(ports), up = 0, size;
	char *text = NULL;
	FILE *out = cli_need(open_memstream(&text, &size));

	for (size_t i = 0; i < count; i++)
		up += !strcmp(member_text(item(ports, i), "state"), "up");
	if (count)
		fprintf(out, "%zu of %zu up", up, count);
	else
		fputc('-', out);
	for (size_t i = 0; i < count; i++)
		if (strcmp(member_text(item(ports, i), "state"), "up") != 0)
			fprintf(out, ", %s %s",
				member_text(item(ports, i), "name"),
				member_text(item(ports, i), "status"));
	fclose(out);
	return cli_need(text);
}

static void print_nodes(const struct json_object *nodes)
{
	struct table table = {};

	table_columns(&table, "NODE|STATE|PLAN|PORTS");
	for (size_t i = 0; i < array_length(nodes); i++) {
		const struct json_object *node = item(nodes, i);
		char *ports;

		ports = describe_ports(member(node, "ports", json_type_array));
		table_cell(&table, "%s", member_text(node, "name"));
		table_cell(&table, "%s", member_text(node, "state"));
		table_cell(&table, "%s", text_or(node, "plan", "-"));
		table_cell(&table, "%s", ports);
		free(ports);
	}
	table_print(&table);
}

static void explain_node(const struct json_object *node)
{
	bool silent = !strcmp(member_text(node, "state"), "silent");
	bool awaited = member_flag(node, "awaited");
	const char *error = member_text(node, "error");
	const char *name = member_text(node, "name");

	if (*error)
		cli_line("%s: %s", name, error);
	if (awaited && silent)
		cli_line("Changes wait for %s, which forwards but is silent.",
			 name);
	else if (awaited)
		cli_line("Waiting for %s to load the plan.", name);
	else if (silent)
		cli_line("Changes go ahead without %s, which is silent.", name);
}

static void print_demands(const struct json_object *list, uint64_t all)
{
	size_t count = array_length(list), shown = count;
	struct table table = {};

	printf("%" PRIu64 " of %" PRIu64 " demands are protected.\n",
	       all - count, all);
	if (!count)
		return;
	if (!cli.stats && count > MAX_DEMANDS)
		shown = MAX_DEMANDS;
	putchar('\n');
	table_columns(&table, "FROM|TO|>CLASS|STATE|AT");
	for (size_t i = 0; i < shown; i++) {
		const struct json_object *demand = item(list, i);

		table_cell(&table, "%s", member_text(demand, "from"));
		table_cell(&table, "%s", member_text(demand, "to"));
		table_cell(&table, "%" PRIu64, member_number(demand, "class"));
		table_cell(&table, "%s", member_text(demand, "state"));
		table_cell(&table, "%s", text_or(demand, "link", "no path"));
	}
	table_print(&table);
	if (shown < count)
		printf("And %zu more, which -s lists.\n", count - shown);
}

static void print_health(const struct json_object *health)
{
	if (!health_say(health, cli_line))
		return;
	if (health_has_alarm(health))
		puts("No plan can change, and the reports below may be old.");
	putchar('\n');
}

void fleet_print_status(struct json_object *status)
{
	struct json_object *active = member(status, "active", json_type_object);
	struct json_object *nodes = member(status, "nodes", json_type_array);
	struct json_object *links = member(status, "links", json_type_array);

	print_health(member(status, "etcd", json_type_object));
	print_version("Active:", active);
	print_version("Next:  ", member(status, "next", json_type_object));
	putchar('\n');
	print_nodes(nodes);
	putchar('\n');
	for (size_t i = 0; i < array_length(nodes); i++)
		explain_node(item(nodes, i));
	for (size_t i = 0; i < array_length(links); i++)
		if (member_flag(item(links, i), "awaited"))
			cli_line("Waiting for link %s to come up.",
				 member_text(item(links, i), "name"));
	if (active)
		print_demands(member(status, "unprotected", json_type_array),
			      member_number(status, "demands"));
	else
		puts("No version is in use yet.");
}
