// SPDX-License-Identifier: GPL-2.0
/* Plans for regular topologies: rings, grids and fat trees. */
#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "cmd/commands.h"
#include "cmd/planfile.h"
#include "plan/suit.h"

#define MAX_NODES    SPIDER_MAX_NODE_ID
#define MAX_FAT_TREE 50 /* the largest with no more than PLAN_MAX_LINKS */

/* Nodes are numbered from 0 in the order that they are added. */
struct generator {
	struct plan *plan;
	struct plan_error err;
	struct plan_node *nodes[MAX_NODES];
	unsigned int ports[MAX_NODES]; /* how many each has so far */
	unsigned int n_nodes;

	bool outer;
	uint64_t delay;
	uint64_t capacity;
};

static void must(const struct generator *gen, bool worked)
{
	if (!worked)
		exit(planfile_error(&gen->err));
}

static __printf(5, 6) void add_node(struct generator *gen, bool transit,
				    double x, double y, const char *fmt, ...)
{
	struct plan_node *node;
	char name[32];
	va_list ap;

	va_start(ap, fmt);
	vsnprintf(name, sizeof(name), fmt, ap);
	va_end(ap);
	node = plan_add_node(gen->plan, name, gen->n_nodes + 1, &gen->err);
	must(gen, node);
	gen->nodes[gen->n_nodes++] = node;
	node->transit = transit;
	node->has_position = true;
	/* Whole numbers are not mistaken for a map's. Adding 0 mends -0. */
	node->x = round(x) + 0.0;
	node->y = round(y) + 0.0;
	if (!transit)
		must(gen, !plan_add_edge(gen->plan, node, "eth0", &gen->err));
}

static void add_link(struct generator *gen, unsigned int a, unsigned int b)
{
	char a_port[16], b_port[16];
	struct plan_link *link;

	snprintf(a_port, sizeof(a_port), "eth%u", ++gen->ports[a]);
	snprintf(b_port, sizeof(b_port), "eth%u", ++gen->ports[b]);
	link = plan_add_link(gen->plan, gen->nodes[a], a_port, gen->nodes[b],
			     b_port, &gen->err);
	must(gen, link);
	link->delay = gen->delay;
	link->capacity = gen->capacity;
}

/* Takes a number off the front of @text. Returns 0 if none is there. */
static unsigned int take_number(const char **text)
{
	unsigned long number;
	char *end;

	if (!isdigit((unsigned char)**text))
		return 0;
	number = strtoul(*text, &end, 10);
	*text = end;
	return number <= MAX_NODES ? number : 0;
}

static void make_ring(struct generator *gen, const char *size)
{
	unsigned int n = take_number(&size);

	/* With one link down, the way round must still fit in a path. */
	if (*size || n < 3 || n > SPIDER_MAX_HOPS)
		cli_usage_error("a ring has 3 to %d nodes", SPIDER_MAX_HOPS);
	for (unsigned int i = 0; i < n; i++) {
		double angle = 2 * M_PI * i / n, radius = 20.0 * n;

		add_node(gen, false, radius * sin(angle), radius * cos(angle),
			 "n%u", i + 1);
	}
	for (unsigned int i = 0; i < n; i++)
		add_link(gen, i, (i + 1) % n);
}

static void make_grid(struct generator *gen, const char *size)
{
	unsigned int rows = take_number(&size), columns = 0;

	if (*size == 'x' || *size == 'X') {
		size++;
		columns = take_number(&size);
	}
	if (*size || rows * columns < 2 || rows * columns > MAX_NODES)
		cli_usage_error("a grid is ROWSxCOLUMNS, with 2 to %d nodes",
				MAX_NODES);
	for (unsigned int i = 0; i < rows * columns; i++) {
		unsigned int row = i / columns + 1, column = i % columns + 1;
		bool inner = row > 1 && row < rows && column > 1 &&
			     column < columns;

		add_node(gen, gen->outer && inner, column, rows + 1 - row,
			 "r%uc%u", row, column);
		if (row > 1)
			add_link(gen, i - columns, i);
		if (column > 1)
			add_link(gen, i - 1, i);
	}
}

/* Al-Fares, Loukissas and Vahdat's tree of switches with K ports: K pods, each
 * of K/2 edge and K/2 aggregation switches, under (K/2)^2 core switches.
 */
static void make_fat_tree(struct generator *gen, const char *size)
{
	unsigned int k = take_number(&size), half = k / 2, row = k * half;
	unsigned int edge = 0, agg = row, core = 2 * row;

	if (*size || k < 2 || k > MAX_FAT_TREE || k % 2)
		cli_usage_error("a fat tree's K is even, from 2 to %d",
				MAX_FAT_TREE);
	for (unsigned int i = 0; i < row; i++)
		add_node(gen, false, 2 * i, 0, "edge%u", i + 1);
	for (unsigned int i = 0; i < row; i++)
		add_node(gen, true, 2 * i, half + 1, "agg%u", i + 1);
	for (unsigned int i = 0; i < half * half; i++)
		add_node(gen, true, 4 * i + 1, half + 1 + k, "core%u", i + 1);

	for (unsigned int i = 0; i < row; i++)
		for (unsigned int j = 0; j < half; j++)
			add_link(gen, edge + i, agg + i - i % half + j);
	for (unsigned int i = 0; i < row; i++)
		for (unsigned int j = 0; j < half; j++)
			add_link(gen, agg + i, core + i % half * half + j);
}

static int run_generate(int argc, char **argv)
{
	static void (*const makers[])(struct generator *, const char *) = {
		make_ring,
		make_grid,
		make_fat_tree,
	};
	static const char *const shapes[] = { "ring", "grid", "fat-tree" };
	const char *delay = "0s", *capacity = NULL;
	struct generator gen = {};
	const struct cli_option options[] = {
		{ "outer", .flag = &gen.outer },
		{ "delay", .value = &delay },
		{ "capacity", .value = &capacity },
		{},
	};
	size_t shape;

	cli_parse(argc, argv, options, 2, 2);
	shape = cli_keyword("shape", argv[0], shapes, ARRAY_SIZE(shapes));
	if (gen.outer && makers[shape] != make_grid)
		cli_usage_error("--outer is for a grid");
	gen.delay = cli_quantity("delay", delay, PLAN_DURATION, 0,
				 PLAN_MAX_DELAY);
	if (capacity)
		gen.capacity = cli_quantity("capacity", capacity, PLAN_RATE, 1,
					    PLAN_MAX_RATE);

	gen.plan = cli_need(plan_new(&gen.err));
	makers[shape](&gen, argv[1]);
	plan_suit_timers(gen.plan);
	must(&gen, !plan_finish(gen.plan, &gen.err));
	must(&gen, !plan_write(gen.plan, stdout, cli.json ? PLAN_WRITE_JSON : 0,
			       &gen.err));
	plan_free(gen.plan);
	return EXIT_DONE;
}

static const char generate_help[] =
	"A ring's nodes are n1, n2, ... and a grid's r1c1, r1c2, ... A fat tree of\n"
	"switches with K ports has the endpoints edge1, ... under the transit nodes\n"
	"agg1, ... and core1, ... Each endpoint has the edge port eth0.\n\n"
	"  --outer           only a grid's outer nodes are endpoints\n"
	"  --delay TIME      of every link, such as 2ms\n"
	"  --capacity RATE   of every link, such as 10Gbit\n";

const struct cli_command cmd_generate = {
	.name = "generate",
	.run = run_generate,
	.usage = "{ ring N | grid ROWSxCOLUMNS | fat-tree K } [OPTIONS]",
	.summary = "Print a plan for a ring, a grid or a fat tree",
	.help = generate_help,
};
