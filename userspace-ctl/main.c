// SPDX-License-Identifier: GPL-2.0
/* spiderctl: finds the command and runs it. */
#include "cmd/commands.h"
#include "cmd/show.h"

static const struct cli_command cmd_help;

static const struct cli_command *const commands[] = {
	/* On files. */
	&cmd_plan,
	&cmd_check,
	&cmd_trace,
	&cmd_import,
	&cmd_generate,
	&cmd_draw,

	/* On the kernel. */
	&cmd_apply,
	&cmd_commit,
	&cmd_prune,
	&cmd_delete,
	&cmd_show,
	&cmd_monitor,
	&cmd_metrics,
	&cmd_drain,
	&cmd_undrain,
	&cmd_flush,

	/* On etcd. */
	&cmd_fleet,

	&cmd_help,
};

static const struct cli_command *find_command(const char *word)
{
	const char *names[ARRAY_SIZE(commands)];

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		names[i] = commands[i]->name;
	return commands[cli_keyword("command", word, names, ARRAY_SIZE(names))];
}

static int print_overview(void)
{
	puts("Usage: spiderctl [OPTIONS] [COMMAND [ARGUMENTS]]\n\n"
	     "Without a command, says whether all is well on this node.\n\n"
	     "Commands:");
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		printf("  %-10s%s\n", commands[i]->name, commands[i]->summary);
	puts("\nOptions, before or after the command:\n"
	     "  -j, --json     print JSON\n"
	     "  -p, --pretty   indent it\n"
	     "  -s, --stats    show more counters\n"
	     "  --dev NAME     use this device; also \"dev NAME\" after the command\n"
	     "  -h, --help     explain the command\n"
	     "  -V, --version  print the version\n\n"
	     "Exit status: 0 done, 1 bad input, 2 refused by the kernel.");
	return EXIT_DONE;
}

static int run_help(int argc, char **argv)
{
	if (!cli_parse(argc, argv, NULL, 0, 1))
		return print_overview();
	cli_command = NULL;
	cli_print_help(find_command(argv[0]));
	return EXIT_DONE;
}

static const struct cli_command cmd_help = {
	.name = "help",
	.run = run_help,
	.usage = "[COMMAND]",
	.summary = "List the commands, or explain one",
};

static int run(int argc, char **argv)
{
	int used = cli_parse_leading(argc, argv);

	if (cli.version)
		return cli_print_version();
	if (used == argc)
		return cli.help ? print_overview() : show_summary();

	cli_command = find_command(argv[used++]);
	if (!cli.help)
		return cli_command->run(argc - used, argv + used);
	cli_print_help(cli_command);
	return EXIT_DONE;
}

int main(int argc, char **argv)
{
	/* Whole lines, so that several processes' messages do not mingle. */
	setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
	return cli_finish(run(argc - 1, argv + 1));
}
