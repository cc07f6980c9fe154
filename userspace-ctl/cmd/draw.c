// SPDX-License-Identifier: GPL-2.0
/* A picture of a plan and of one demand's way through it, or of the fabric as
 * this node knows it.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "cli/json.h"
#include "cmd/commands.h"
#include "cmd/device.h"
#include "cmd/fleet.h"
#include "cmd/live.h"
#include "cmd/planfile.h"
#include "cmd/words.h"

enum format {
	FORMAT_DOT,
	FORMAT_SVG,
};

static const char *const formats[] = {
	[FORMAT_DOT] = "dot",
	[FORMAT_SVG] = "svg",
};

struct drawing {
	const char *output; /* NULL for standard output */
	const char *fleet;  /* a file with its status, or NULL */
	enum format format;
	struct cli_list fail;
	struct planfile_failures failed;
	struct walk_query query; /* without @from if no demand is shown */
	const struct plan_node *dropped_at; /* or NULL */
	struct plan *plan;
	struct picture *picture;
};

static int find_failures(struct drawing *drawing)
{
	struct planfile_failures *failed = &drawing->failed;
	int status;

	status = planfile_find_failures(drawing->plan, &drawing->fail, failed);
	for (size_t i = 0; i < failed->count; i++)
		picture_fail(drawing->picture, &failed->elements[i]);
	return status;
}

static void show_primaries(struct drawing *drawing, const struct fabric *fabric,
			   uint32_t count)
{
	struct walk_query query = drawing->query;
	struct walk healthy, walk;

	query.failed = drawing->failed.elements;
	for (query.choice = 0; query.choice < count; query.choice++) {
		query.n_failed = 0;
		fabric_walk(fabric, &query, &healthy);
		query.n_failed = drawing->failed.count;
		fabric_walk(fabric, &query, &walk);
		picture_show_walk(drawing->picture, &walk, &healthy);
		if (walk.outcome != WALK_DELIVERED)
			drawing->dropped_at = walk.end;
	}
}

static int show_demand(struct drawing *drawing, char **ends)
{
	struct walk_query *query = &drawing->query;
	const struct plan *plan = drawing->plan;
	const struct share_demand *demand;
	struct fabric *fabric;
	struct plan_error err;

	query->from = plan_need_node(plan, ends[0], &err);
	query->to = query->from ? plan_need_node(plan, ends[1], &err) : NULL;
	if (!query->to)
		return planfile_error(&err);
	fabric = fabric_compile(plan, query->from, query->to, &err);
	if (!fabric)
		return planfile_error(&err);
	demand = fabric_demand(fabric, query);
	if (demand)
		show_primaries(drawing, fabric, demand->n_choices);
	else
		cli_warn("no path of class %u leads from \"%s\" to \"%s\"",
			 query->class, ends[0], ends[1]);
	fabric_free(fabric);
	return demand ? EXIT_DONE : EXIT_BAD_INPUT;
}

/* Such as "a to d, link c-d down". The caller frees it. */
static char *make_title(const struct drawing *drawing)
{
	const struct walk_query *query = &drawing->query;
	char *title = NULL;
	size_t size;
	FILE *out = cli_need(open_memstream(&title, &size));

	if (query->from)
		fprintf(out, "%s to %s", query->from->name, query->to->name);
	for (size_t i = 0; i < drawing->failed.count; i++) {
		const struct plan_element *failed =
			&drawing->failed.elements[i];

		fputs(ftell(out) ? ", " : "", out);
		if (failed->node)
			fprintf(out, "node %s down", failed->node->name);
		else
			fprintf(out, "link %s down",
				planfile_link(failed->link->first).text);
	}
	if (drawing->dropped_at)
		fprintf(out, ": dropped at %s", drawing->dropped_at->name);
	fclose(out);
	return cli_need(title);
}

static void write_picture(const struct drawing *drawing, FILE *out)
{
	if (drawing->format == FORMAT_SVG)
		picture_write_svg(drawing->picture, out);
	else
		picture_write_dot(drawing->picture, out);
}

static void print_json(const struct drawing *drawing)
{
	struct json_object *root = js_new_object();
	char *text = NULL;
	size_t size;
	FILE *out = cli_need(open_memstream(&text, &size));

	write_picture(drawing, out);
	fclose(out);
	js_string(root, "format", formats[drawing->format]);
	js_string(root, "picture", text);
	js_print(root);
	free(text);
}

static int publish(const struct drawing *drawing, const char *title)
{
	if (drawing->output && !freopen(drawing->output, "w", stdout))
		return cli_error(EXIT_BAD_INPUT, "%s: %s", drawing->output,
				 strerror(errno));
	drawing->picture->title = *title ? title : NULL;
	if (cli.json)
		print_json(drawing);
	else
		write_picture(drawing, stdout);
	return EXIT_DONE;
}

static enum format choose_format(const char *name, const char *output)
{
	const char *suffix = output ? strrchr(output, '.') : NULL;

	if (name)
		return cli_keyword("format", name, formats,
				   ARRAY_SIZE(formats));
	if (suffix &&
	    (!strcasecmp(suffix, ".png") || !strcasecmp(suffix, ".pdf")))
		cli_usage_error("for that, pipe the output into \"dot -T%s\"",
				suffix + 1);
	return suffix && !strcasecmp(suffix, ".svg") ? FORMAT_SVG : FORMAT_DOT;
}

/* @ends is FROM and TO, or NULL. */
static int draw(struct drawing *drawing, char **ends)
{
	int status;

	drawing->picture = picture_new(drawing->plan);
	status = find_failures(drawing);
	if (!status && drawing->fleet)
		status = fleet_colour(drawing->picture, drawing->fleet);
	if (!status && ends)
		status = show_demand(drawing, ends);
	if (!status) {
		char *title = make_title(drawing);

		status = publish(drawing, title);
		free(title);
	}
	picture_free(drawing->picture);
	free(drawing->failed.elements);
	return status;
}

static int draw_live(struct snl *snl, const struct snl_state *state,
		     const void *arg)
{
	struct words self = say_node(state, state->dev.active.node);
	struct drawing drawing = *(const struct drawing *)arg;
	int status = EXIT_REFUSED;

	if (snl->lacks_rescue)
		return kernel_lacks_fabric();
	if (!state->fabric.n_members)
		return cli_error(EXIT_BAD_INPUT, "%s has no plan",
				 state->dev.name);
	drawing.picture = live_picture(state, &drawing.plan);
	if (drawing.picture) {
		status = publish(&drawing,
				 say("As %s knows it", self.text).text);
		picture_free(drawing.picture);
	}
	plan_free(drawing.plan);
	return status;
}

static int run_draw(int argc, char **argv)
{
	const char *format = NULL, *class = NULL;
	struct cli_list without = {};
	struct drawing drawing = {};
	const struct cli_option options[] = {
		{ "fail", .list = &drawing.fail },
		{ "fleet", .value = &drawing.fleet },
		{ "without", .list = &without },
		{ "class", .value = &class },
		{ "format", .value = &format },
		{ "output", .value = &drawing.output },
		{ "o", .value = &drawing.output },
		{},
	};
	int status = EXIT_BAD_INPUT;

	argc = cli_parse(argc, argv, options, 0, 3);
	if (argc == 2 && !cli.dev && !strcmp(argv[0], "dev")) {
		cli.dev = argv[1];
		argc = 0;
	}
	if (argc && cli.dev)
		cli_usage_error("give a FILE or a device, not both");
	if (!argc &&
	    (drawing.fail.count || without.count || drawing.fleet || class))
		cli_usage_error("%s need a FILE",
				"--fail, --without, --fleet and --class");
	if (argc == 2)
		cli_usage_error("FROM needs a TO");
	if (drawing.output && !strcmp(drawing.output, "-"))
		drawing.output = NULL;
	drawing.format = choose_format(format, drawing.output);
	if (!argc)
		return device_run(SNL_FABRIC, draw_live, &drawing);
	drawing.query.class = cli_quantity("class", class ?: "0", PLAN_NUMBER,
					   0, UINT16_MAX);
	drawing.plan = planfile_load(argv[0], &without);
	if (drawing.plan)
		status = draw(&drawing, argc == 3 ? argv + 1 : NULL);
	plan_free(drawing.plan);
	free(drawing.fail.items);
	return status;
}

static const char draw_help[] =
	"FROM and TO add that demand's primary, bounce, detour and rescue.\n"
	"Without FILE, draws the running fabric as this node knows it.\n\n"
	"Options:\n"
	"  --format FORM   dot or svg; dot unless the output's name ends in .svg\n"
	"  -o, --output FILE\n"
	"                  write there instead of to standard output\n"
	"  --class N       show the demand with a match that has this class\n"
	"  --fail WHAT     a node or link that has failed; may be repeated\n"
	"  --fleet FILE    colour it by the output of \"spiderctl -j fleet status\"\n"
	/* This says how to name a link. */
	PLANFILE_WITHOUT_HELP;

const struct cli_command cmd_draw = {
	.name = "draw",
	.run = run_draw,
	.may_use_dev = true,
	.usage = "[FILE [FROM TO] | dev NAME] [OPTIONS]",
	.summary = "Draw a plan, or the running fabric, as DOT or SVG",
	.help = draw_help,
};
