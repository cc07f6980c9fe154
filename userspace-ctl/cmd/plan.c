// SPDX-License-Identifier: GPL-2.0
/* spiderctl plan: prints a plan with nothing left to compute. */
#include <unistd.h>

#include "cmd/commands.h"
#include "cmd/planfile.h"
#include "plan/geneve.h"

static void print_wiring(const struct plan *plan)
{
	for (size_t i = 0; i < plan->n_nodes; i++) {
		const struct plan_node *node = plan->nodes[i];

		printf("node\t%s\t%u\t%s", node->name, node->id,
		       node->transit ? "transit" : "endpoint");
		for (size_t e = 0; e < node->n_edges; e++)
			printf("\t%s", node->edges[e]);
		putchar('\n');
	}
	for (size_t i = 0; i < plan->n_links; i++) {
		const struct plan_port *port = plan->links[i]->first;

		printf("link\t%s\t%s\t%s\t%s\t%u", port->node->name, port->name,
		       port->neighbour->name, port->peer->name,
		       port->link->delay);
		if (port->address.size)
			printf("\t%s\t%s\t%s\t%s", port->interface,
			       plan_format_address(&port->address).text,
			       port->peer->interface,
			       plan_format_address(&port->peer->address).text);
		putchar('\n');
	}
}

static int run_plan(int argc, char **argv)
{
	unsigned int flags = PLAN_WRITE_COMPLETE;
	struct cli_list without = {};
	bool wiring = false;
	const struct cli_option options[] = {
		{ "without", .list = &without },
		{ "wiring", .flag = &wiring },
		{},
	};
	const char *excess = NULL;
	int status = EXIT_DONE;
	struct plan_error err;
	struct plan *plan;

	cli_parse(argc, argv, options, 1, 1);
	if (wiring && cli.json)
		cli_usage_error("--wiring has no JSON form");
	plan = planfile_load(argv[0], &without);
	if (!plan)
		return EXIT_BAD_INPUT;
	/* There the plan itself shows the progress. */
	if (isatty(STDOUT_FILENO))
		plan->progress = NULL;
	if (cli.json)
		flags |= PLAN_WRITE_JSON;

	if (wiring)
		print_wiring(plan);
	else if (plan_write_checked(plan, stdout, flags, &excess, &err))
		status = planfile_error(&err);
	if (excess && status == EXIT_DONE) {
		cli_warn("written out, the plan has %s, so it cannot be loaded",
			 excess);
		cli_hint("The short file makes the same paths: use that.");
	}
	plan_free(plan);
	return status;
}

const struct cli_command cmd_plan = {
	.name = "plan",
	.run = run_plan,
	.usage = "FILE [--without WHAT]... [--wiring]",
	.summary = "Print a plan with every demand and backup written out",
	.help = "Paths that FILE gives are kept, and the others computed. The\n"
		"output is a plan too. FILE may be \"-\", for standard input.\n"
		"\n" PLANFILE_WITHOUT_HELP
		"  --wiring        print only the topology, with tabs between fields:\n"
		"                    node NAME ID endpoint|transit [EDGE-PORT...]\n"
		"                    link NODE PORT NODE PORT MICROSECONDS\n"
		"                  A routed link's line goes on:\n"
		"                    INTERFACE ADDRESS INTERFACE ADDRESS\n",
};
