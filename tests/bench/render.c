// SPDX-License-Identifier: GPL-2.0
/* Usage: render [-j] [-s] PLAN NODE encode|demands|config|metrics|diff
 *
 * Does what spiderctl does for a share, without the kernel's part: encodes it,
 * decodes those messages as if they were a dump, and prints a view of that.
 */
#include "cmd/config.h"
#include "cmd/planfile.h"
#include "cmd/show.h"

static void show_nothing(const struct snl_state *state)
{
	(void)state;
}

static void show_own_metrics(const struct snl_state *state)
{
	struct snl_state copy = *state;

	show_metrics(&(struct devices){ &copy, 1 });
}

/* As "apply --dry-run" does before there is a device. */
static void show_diff(const struct snl_state *state)
{
	struct json_object *changes = config_diff(&(struct snl_state){}, state);

	config_print_diff(changes);
	json_object_put(changes);
}

int main(int argc, char **argv)
{
	static const char *const names[] = { "encode", "demands", "config",
					     "metrics", "diff" };
	static void (*const views[])(const struct snl_state *) = {
		show_nothing,	  show_demands, show_config,
		show_own_metrics, show_diff,
	};
	const struct plan_node *node;
	struct snl_state state;
	struct plan_error err;
	struct snl snl = {};
	struct share *share;
	struct plan *plan;
	size_t view;

	argv++;
	cli_parse(argc - 1, argv, NULL, 3, 3);
	view = cli_keyword("view", argv[2], names, ARRAY_SIZE(names));
	plan = plan_read_file(argv[0], &err);
	node = plan ? plan_need_node(plan, argv[1], &err) : NULL;
	share = node ? share_compile(plan, node, &err) : NULL;
	if (!share)
		return planfile_error(&err);
	if (snl_state_of_share(&snl, share, &state))
		return kernel_error(&snl, "cannot encode the share");
	share_free(share);
	plan_free(plan);
	views[view](&state);
	snl_state_free(&state);
	return cli_finish(EXIT_DONE);
}
