// SPDX-License-Identifier: GPL-2.0
/* spiderctl-import: what "spiderctl import" runs. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "cmd/commands.h"
#include "import/import.h"
#include "util/text.h"

/* Reads more than a file may have, so that an excess shows. */
static char *read_file(const char *path, size_t *size)
{
	FILE *in = strcmp(path, "-") != 0 ? fopen(path, "re") : stdin;
	size_t room = 0;
	char *data = NULL;
	int error;

	if (!in)
		return NULL;
	for (*size = 0; *size == room && room <= IMPORT_MAX_FILE;) {
		room = min_u64(2 * room + BUFSIZ, IMPORT_MAX_FILE + 1);
		data = cli_need(realloc(data, room));
		*size += fread(data + *size, 1, room - *size, in);
	}
	error = ferror(in) ? errno : 0;
	fclose(in);
	if (!error)
		return data;
	free(data);
	errno = error;
	return NULL;
}

static int print_error(const struct topology *topo, const char *source)
{
	if (!topo->error_line)
		return cli_error(EXIT_BAD_INPUT, "%s: %s", source, topo->error);
	return cli_error(EXIT_BAD_INPUT, "%s:%ld: %s", source, topo->error_line,
			 topo->error);
}

static void print_notes(const struct topology *topo, const struct plan *plan,
			const char *source)
{
	cli_warn("%s: %s, %zu node%s, %zu link%s", source, topo->format,
		 plan->n_nodes, plural(plan->n_nodes), plan->n_links,
		 plural(plan->n_links));
	for (size_t i = 0; i < topo->n_notes; i++)
		cli_hint("%s", topo->notes[i]);
}

static int import(const char *source, const char *data, size_t size, bool quiet)
{
	struct topology topo;
	int status = EXIT_DONE;
	struct plan_error err;
	struct plan *plan;

	topology_init(&topo);
	plan = import_plan(&topo, data, size);
	if (!plan)
		status = print_error(&topo, source);
	else if (plan_write(plan, stdout, cli.json ? PLAN_WRITE_JSON : 0, &err))
		status = cli_error(EXIT_BAD_INPUT, "%s", err.text);
	else if (!quiet)
		print_notes(&topo, plan, source);
	plan_free(plan);
	topology_free(&topo);
	return status;
}

int main(int argc, char **argv)
{
	bool quiet = false;
	const struct cli_option options[] = {
		{ "quiet", .flag = &quiet },
		{},
	};
	const char *path, *source;
	size_t size;
	char *data;
	int status;

	setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
	cli_command = &cmd_import;
	cli_parse(argc - 1, argv + 1, options, 1, 1);
	path = argv[1];
	source = strcmp(path, "-") != 0 ? path : "standard input";

	data = read_file(path, &size);
	if (!data)
		return cli_error(EXIT_BAD_INPUT, "%s: %s", source,
				 strerror(errno));
	status = import(source, data, size, quiet);
	free(data);
	return cli_finish(status);
}
