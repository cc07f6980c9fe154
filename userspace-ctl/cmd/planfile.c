// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cmd/planfile.h"
#include "util/clock.h"

/* Most plans are done before there is anything to show. */
#define PROGRESS_AFTER (300 * NS_PER_MS)
#define PROGRESS_EVERY (100 * NS_PER_MS)

static struct {
	uint64_t due;
	bool shown;
} progress;

static void clear_progress(void)
{
	if (progress.shown)
		fprintf(stderr, "\r%*s\r", (int)sizeof("Planning: 100%"), "");
	fflush(stderr);
	progress.shown = false;
}

static void show_progress(size_t done, size_t total)
{
	if (done == total) {
		clear_progress();
	} else if (now_ns() >= progress.due) {
		fprintf(stderr, "\rPlanning: %zu%%", 100 * done / total);
		fflush(stderr);
		progress.due = now_ns() + PROGRESS_EVERY;
		progress.shown = true;
	}
}

static void show_least_plan(void)
{
	cli_hint("A small plan is:");
	cli_hint("    version: %d", PLAN_VERSION);
	cli_hint("    nodes: {a: {id: 1}, b: {id: 2}}");
	cli_hint("    links: [{endpoints: [\"a:eth1\", \"b:eth1\"]}]");
	cli_hint("\"spiderctl generate ring 3\" prints a larger example.");
	cli_hint("\"spiderctl import\" reads other programs' topologies.");
}

int planfile_error(const struct plan_error *err)
{
	clear_progress();
	cli_warn("%s", err->text);
	if (err->unlike_a_plan)
		show_least_plan();
	return EXIT_BAD_INPUT;
}

struct plan *planfile_load(const char *path, struct cli_list *without)
{
	struct plan_error err;
	struct plan *plan = plan_read_file(path, &err);

	if (!plan)
		planfile_error(&err);
	for (size_t i = 0; plan && i < without->count; i++) {
		if (!plan_exclude(plan, without->items[i], &err))
			continue;
		cli_error(EXIT_BAD_INPUT, "--without: %s", err.text);
		plan_free(plan);
		plan = NULL;
	}
	free(without->items);
	*without = (struct cli_list){};

	if (plan && isatty(STDERR_FILENO)) {
		plan->progress = show_progress;
		progress.due = now_ns() + PROGRESS_AFTER;
	}
	return plan;
}

static int add_failure(const struct plan *plan, const char *text,
		       struct planfile_failures *failed, struct plan_error *err)
{
	struct plan_element element;

	if (plan_find_element(plan, text, &element, err))
		return -1;
	for (size_t i = 0; i < failed->count; i++)
		if (failed->elements[i].node == element.node &&
		    failed->elements[i].link == element.link)
			return 0;
	failed->elements = cli_need(reallocarray(failed->elements,
						 failed->count + 1,
						 sizeof(element)));
	failed->elements[failed->count++] = element;
	return 0;
}

/* Two nodes name the link between them, and are never a list. */
static int add_failures(const struct plan *plan, char *text,
			struct planfile_failures *failed)
{
	struct plan_error err;
	char *rest = text;
	bool pair;

	if (!add_failure(plan, text, failed, &err))
		return EXIT_DONE;
	strsep(&rest, ",");
	pair = rest && plan_find_node(plan, text) && plan_find_node(plan, rest);
	if (rest && !pair) {
		while (text && !add_failure(plan, text, failed, &err))
			text = strsep(&rest, ",");
		if (!text)
			return EXIT_DONE;
	}
	cli_warn("--fail: %s", err.text);
	if (pair)
		cli_hint("For the two nodes, give --fail twice.");
	return EXIT_BAD_INPUT;
}

int planfile_find_failures(const struct plan *plan, const struct cli_list *fail,
			   struct planfile_failures *failed)
{
	int status = EXIT_DONE;

	for (size_t i = 0; !status && i < fail->count; i++) {
		char *text = cli_need(strdup(fail->items[i]));

		status = add_failures(plan, text, failed);
		free(text);
	}
	return status;
}

struct planfile_label planfile_link(const struct plan_port *port)
{
	struct planfile_label label;

	snprintf(label.text, sizeof(label.text), "%s%c%s", port->node->name,
		 port->parallel ? ':' : '-',
		 port->parallel ? port->name : port->neighbour->name);
	return label;
}

void planfile_link_json(struct json_object *object,
			const struct plan_port *port)
{
	js_string(object, "from", port->node->name);
	js_string(object, "from_port", port->name);
	js_string(object, "to", port->neighbour->name);
	js_string(object, "to_port", port->peer->name);
}
