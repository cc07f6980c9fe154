/* SPDX-License-Identifier: GPL-2.0 */
/* For the commands that take a plan file. */
#ifndef SPIDER_CMD_PLANFILE_H
#define SPIDER_CMD_PLANFILE_H

#include "cli/cli.h"
#include "cli/json.h"
#include "plan/plan.h"

#define PLANFILE_WITHOUT_HELP                                             \
	"  --without WHAT  plan around a node, or a link given as a-b,\n" \
	"                  as a:eth1 or by name; may be repeated\n"

/* Reads a plan that shows its progress on a terminal, and excludes all that
 * @without names, whose array it frees. Says why if it returns NULL.
 */
struct plan *planfile_load(const char *path, struct cli_list *without);

struct planfile_failures {
	struct plan_element *elements; /* the caller frees the array */
	size_t count;
};

/* Adds what the values of --fail name to @failed, which starts zeroed. Says why
 * if the exit status that it returns is not 0.
 */
int planfile_find_failures(const struct plan *plan, const struct cli_list *fail,
			   struct planfile_failures *failed);

struct planfile_label {
	char text[2 * (SPIDER_MAX_NAME + 1)];
};

/* The link that leaves by @port: "a-b", or "a:eth1" if that is ambiguous. */
struct planfile_label planfile_link(const struct plan_port *port);

/* Adds "from", "from_port", "to" and "to_port" to @object. */
void planfile_link_json(struct json_object *object,
			const struct plan_port *port);

/* Prints the error, and returns the exit status. */
int planfile_error(const struct plan_error *err);

#endif /* SPIDER_CMD_PLANFILE_H */
