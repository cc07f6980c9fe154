// SPDX-License-Identifier: GPL-2.0
/* spiderctl trace: follows a frame through the tables of a plan. */
#include <stdlib.h>

#include "cli/table.h"
#include "cmd/commands.h"
#include "cmd/planfile.h"
#include "plan/route.h"
#include "plan/walk.h"

static const char *const legs[] = {
	[WALK_PRIMARY] = "primary",
	[WALK_BOUNCE] = "bounce",
	[WALK_DETOUR] = "detour",
	[WALK_RESCUE] = "rescue",
};

static const struct {
	const char *word;
	const char *cause;
} outcomes[] = {
	[WALK_DELIVERED] = { "delivered", NULL },
	[WALK_NO_DEMAND] = { "no-path", "no path leads to the egress" },
	[WALK_INGRESS_DOWN] = { "ingress-down", "the node has failed" },
	[WALK_NO_BACKUP] = { "no-backup", "is down, and has no backup" },
	[WALK_SECOND_FAILURE] = { "second-failure",
				  "is down too, on the way round" },
	[WALK_UNKNOWN_PATH] = { "unknown-path", "the node has no such path" },
	[WALK_TTL] = { "ttl", "the frame has crossed 255 links" },
};

static struct plan_quantity say_time(uint64_t time)
{
	return plan_format_quantity(PLAN_DURATION, time);
}

static uint64_t walk_delay(const struct walk *walk)
{
	uint64_t delay = 0;

	for (size_t i = 0; i < walk->n_steps; i++)
		delay += walk->steps[i].port->link->delay;
	return delay;
}

static void print_steps(const struct walk *walk)
{
	struct table table = {};

	table_columns(&table, "FROM|TO|WAY");
	for (size_t i = 0; i < walk->n_steps; i++) {
		const struct walk_step *step = &walk->steps[i];
		const struct plan_port *down = step->down ?: step->broken;
		const struct plan_port *port = step->port;

		table_cell(&table, "%s:%s", port->node->name, port->name);
		table_cell(&table, "%s:%s", port->neighbour->name,
			   port->peer->name);
		if (step->down && step->broken)
			table_cell(&table, "%s, as %s and %s are down",
				   legs[step->leg],
				   planfile_link(step->down).text,
				   planfile_link(step->broken).text);
		else if (down)
			table_cell(&table, "%s, as %s is down", legs[step->leg],
				   planfile_link(down).text);
		else
			table_cell(&table, "%s", legs[step->leg]);
	}
	table_print(&table);
}

static void print_reroute(const struct walk_step *step)
{
	const struct share_fault *fault = step->fault;

	printf("%s is the reroute node.\n", step->port->node->name);
	/* Without a bounce there are no frames to overtake. */
	if (!step->down)
		printf("Frames turn off there after a gap of %s, or in %s.\n",
		       say_time(fault->detour_idle).text,
		       say_time(fault->detour_hard).text);
	printf("On repair frames return after a gap of %s, or in %s.\n",
	       say_time(fault->return_idle).text,
	       say_time(fault->return_hard).text);
}

static void print_walk(const struct walk_query *query, const struct walk *walk)
{
	if (walk->n_steps) {
		print_steps(walk);
		putchar('\n');
	}
	for (size_t i = 0; i < walk->n_steps; i++)
		if (walk->steps[i].fault)
			print_reroute(&walk->steps[i]);

	if (walk->outcome != WALK_DELIVERED) {
		printf("Dropped at %s: ", walk->end->name);
		if (walk->down)
			printf("%s ", planfile_link(walk->down).text);
		printf("%s.\n", outcomes[walk->outcome].cause);
		if (walk_found_no_way(walk))
			printf("No rescue: %s is out of reach.\n",
			       query->to->name);
		return;
	}
	printf("Delivered: %s", query->from->name);
	for (size_t i = 0; i < walk->n_steps; i++)
		printf(" > %s", walk->steps[i].port->neighbour->name);
	if (walk_delay(walk))
		printf(", in %s", say_time(walk_delay(walk)).text);
	putchar('\n');
}

static void add_step(struct json_object *object, const struct walk_step *step)
{
	const struct share_fault *fault = step->fault;

	planfile_link_json(object, step->port);
	js_string(object, "way", legs[step->leg]);
	if (step->down)
		js_string(object, "down_port", step->down->name);
	if (step->broken)
		planfile_link_json(js_object(object, "broken_backup"),
				   step->broken);
	if (!fault)
		return;
	js_uint(object, "detour_idle_us", fault->detour_idle);
	js_uint(object, "detour_hard_us", fault->detour_hard);
	js_uint(object, "return_idle_us", fault->return_idle);
	js_uint(object, "return_hard_us", fault->return_hard);
}

static void add_walk(struct json_object *object, const struct walk_query *query,
		     const struct walk *walk)
{
	struct json_object *nodes, *steps;

	js_string(object, "outcome", outcomes[walk->outcome].word);
	if (walk->down)
		js_string(object, "down_port", walk->down->name);
	js_bool(object, "unreachable", walk_found_no_way(walk));
	js_uint(object, "delay_us", walk_delay(walk));
	nodes = js_array(object, "nodes");
	steps = js_array(object, "steps");
	js_string(nodes, NULL, query->from->name);
	for (size_t i = 0; i < walk->n_steps; i++) {
		js_string(nodes, NULL, walk->steps[i].port->neighbour->name);
		add_step(js_object(steps, NULL), &walk->steps[i]);
	}
}

static int trace(const struct fabric *fabric, struct walk_query *query)
{
	const struct share_demand *demand = fabric_demand(fabric, query);
	uint32_t count = demand ? demand->n_choices : 1;
	struct json_object *list = NULL;
	struct walk walk;

	if (!demand && query->class)
		return cli_error(EXIT_BAD_INPUT,
				 "no path from \"%s\" to \"%s\" has class %u",
				 query->from->name, query->to->name,
				 query->class);
	if (cli.json)
		list = js_new_array();
	for (query->choice = 0; query->choice < count; query->choice++) {
		uint32_t weight =
			demand ? demand->choices[query->choice].weight : 1;

		fabric_walk(fabric, query, &walk);
		if (list) {
			struct json_object *object = js_object(list, NULL);

			js_uint(object, "weight", weight);
			add_walk(object, query, &walk);
			continue;
		}
		if (count > 1)
			printf("%sPrimary %u of %u, weight %u:\n",
			       query->choice ? "\n" : "", query->choice + 1,
			       count, weight);
		print_walk(query, &walk);
	}
	if (list)
		js_print(list);
	return EXIT_DONE;
}

static int trace_plan(const struct plan *plan, char **ends, uint32_t class,
		      const struct planfile_failures *failed)
{
	struct walk_query query = { .class = class,
				    .failed = failed->elements,
				    .n_failed = failed->count };
	struct plan_error err;
	struct fabric *fabric;
	int status;

	query.from = plan_need_node(plan, ends[0], &err);
	query.to = query.from ? plan_need_node(plan, ends[1], &err) : NULL;
	if (!query.to)
		return planfile_error(&err);
	fabric = fabric_compile(plan, query.from, query.to, &err);
	if (!fabric)
		return planfile_error(&err);
	status = trace(fabric, &query);
	fabric_free(fabric);
	return status;
}

static int run_trace(int argc, char **argv)
{
	struct cli_list without = {}, fail = {};
	const char *class = "0";
	const struct cli_option options[] = {
		{ "fail", .list = &fail },
		{ "without", .list = &without },
		{ "class", .value = &class },
		{},
	};
	struct planfile_failures failed = {};
	int status = EXIT_BAD_INPUT;
	struct plan *plan;
	uint32_t number;

	cli_parse(argc, argv, options, 3, 3);
	number = cli_quantity("class", class, PLAN_NUMBER, 0, UINT16_MAX);
	plan = planfile_load(argv[0], &without);
	if (plan && !planfile_find_failures(plan, &fail, &failed))
		status = trace_plan(plan, argv + 1, number, &failed);
	plan_free(plan);
	free(failed.elements);
	free(fail.items);
	return status;
}

const struct cli_command cmd_trace = {
	.name = "trace",
	.run = run_trace,
	.usage =
		"FILE FROM TO [--fail WHAT]... [--without WHAT]... [--class N]",
	.summary =
		"Print a frame's way from one node to another, after any failures",
	.help = "Follows the tables that the plan gives each node, once for\n"
		"each primary of the demand. It sends nothing, and a dropped\n"
		"frame is not an error. The way includes the bounce, and rescue.\n"
		"\n" PLANFILE_WITHOUT_HELP
		"  --fail WHAT     one that has failed; may be repeated, or be a list\n"
		"                  such as a-b,c-d. But a,b alone is a link\n"
		"  --class N       follow the demand with a match that has this class\n",
};
