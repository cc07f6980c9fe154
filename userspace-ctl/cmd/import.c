// SPDX-License-Identifier: GPL-2.0
/* The importers are a program of their own, so that a router needs none of
 * their libraries. This only hands over to it.
 */
#include "cmd/commands.h"

static int run_import(int argc, char **argv)
{
	cli_hand_over("spiderctl-import", argc, argv);
	cli_hint("Install the importers' package, or build again");
	cli_hint("with the headers of Graphviz and libxml2 present.");
	return EXIT_BAD_INPUT;
}

static const char import_help[] =
	"FILE is GraphML, GML, Graphviz DOT, node-link JSON, SNDlib (XML or\n"
	"text), containerlab or netlab, told apart by its content; - is standard\n"
	"input. What had to be resolved, such as repeated names or islands, is\n"
	"reported on standard error.\n\n"
	"Options:\n"
	"  --quiet  report nothing but errors\n";

const struct cli_command cmd_import = {
	.name = "import",
	.run = run_import,
	.usage = "FILE [--quiet]",
	.summary = "Print a plan for a topology file of another format",
	.help = import_help,
};
