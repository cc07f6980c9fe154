// SPDX-License-Identifier: GPL-2.0
/* spiderctl check: validates a plan, and reports what it leaves unprotected. */
#include <inttypes.h>
#include <stdlib.h>

#include "cmd/check.h"
#include "cmd/commands.h"
#include "plan/geneve.h"
#include "plan/share.h"

#define MIN_FRAME 14

const struct plan_port *check_port(const struct check *check, size_t index)
{
	const struct plan_port *first = check->plan->links[index / 2]->first;

	return index % 2 ? first->peer : first;
}

struct plan_quantity check_say_rate(double rate)
{
	uint64_t scale = 1;

	for (; rate >= 1000 && scale < PLAN_MAX_RATE; scale *= 10)
		rate /= 10;
	return plan_format_quantity(PLAN_RATE, (uint64_t)(rate + 0.5) * scale);
}

static void find_mtus(struct check *check)
{
	const struct plan *plan = check->plan;

	for (size_t i = 0; i < plan->n_links; i++) {
		const struct plan_link *link = plan->links[i];
		enum check_framing framing = CHECK_RAW;

		if (plan_link_geneve(plan, link))
			framing = link->end->address.size == 16 ? CHECK_IPV6 :
								  CHECK_IPV4;
		check->mtu[framing] = plan_link_mtu(plan, link);
	}
}

static int judge(const struct audit *audit)
{
	fflush(stdout);
	if (audit->unreachable)
		return cli_error(EXIT_BAD_INPUT,
				 "no path for %" PRIu64 " of %" PRIu64
				 " demands",
				 audit->unreachable, audit->demands);
	if (audit->unprotected)
		return cli_error(EXIT_BAD_INPUT,
				 "no backup for %" PRIu64 " of %" PRIu64
				 " hops",
				 audit->unprotected, audit->hops);
	return EXIT_DONE;
}

static int report(struct check *check, bool strict)
{
	struct plan_error err;
	struct audit *audit = audit_plan(check->plan, &err);
	int status;

	if (!audit)
		return planfile_error(&err);
	check->audit = audit;
	for (int kind = 0; kind < CUT_KINDS; kind++)
		if (cut_find(check->plan, kind, &check->cuts[kind], &err))
			cli_need(NULL);
	check->frame = check->frame ?: audit_full_frame(check->plan);
	find_mtus(check);
	check->warnings = &audit->warnings;
	check_warn_of_lossless(check);
	if (audit->warnings.no_memory)
		cli_need(NULL);
	warnings_sort(check->warnings);
	if (cli.json)
		check_print_json(check);
	else
		check_print_text(check);
	status = strict ? judge(audit) : EXIT_DONE;
	for (int kind = 0; kind < CUT_KINDS; kind++)
		free(check->cuts[kind].elements);
	audit_free(audit);
	return status;
}

static void print_share(const struct plan_node *node, const struct share *share)
{
	struct json_object *root;

	if (!cli.json) {
		printf("%s: ports %zu, entries %zu, faults %zu, demands %zu\n",
		       node->name, share->n_ports, share->n_paths,
		       share->n_faults, share->n_demands);
		return;
	}
	root = js_new_object();
	js_string(root, "node", node->name);
	js_uint(root, "ports", share->n_ports);
	js_uint(root, "entries", share->n_paths);
	js_uint(root, "faults", share->n_faults);
	js_uint(root, "demands", share->n_demands);
	js_print(root);
}

static int report_share(const struct plan *plan, const char *name)
{
	const struct plan_node *node;
	struct plan_error err;
	struct share *share;

	node = plan_need_node(plan, name, &err);
	share = node ? share_compile(plan, node, &err) : NULL;
	if (!share)
		return planfile_error(&err);
	print_share(node, share);
	share_free(share);
	return EXIT_DONE;
}

static int run_check(int argc, char **argv)
{
	const char *rate = NULL, *frame = NULL, *node = NULL;
	struct cli_list without = {};
	bool strict = false;
	const struct cli_option options[] = {
		{ "strict", .flag = &strict },
		{ "without", .list = &without },
		{ "node", .value = &node },
		{ "rate", .value = &rate },
		{ "frame-size", .value = &frame },
		{},
	};
	struct check check = {};
	struct plan *plan;
	int status;

	cli_parse(argc, argv, options, 1, 1);
	if (node && (strict || rate || frame))
		cli_usage_error("--node goes with no option but --without");
	if (rate)
		check.rate = cli_quantity("rate", rate, PLAN_RATE, 1,
					  PLAN_MAX_RATE);
	if (frame)
		check.frame = cli_quantity("frame-size", frame, PLAN_SIZE,
					   MIN_FRAME, UINT16_MAX);
	plan = planfile_load(argv[0], &without);
	if (!plan)
		return EXIT_BAD_INPUT;
	check.plan = plan;
	status = node ? report_share(plan, node) : report(&check, strict);
	plan_free(plan);
	return status;
}

const struct cli_command cmd_check = {
	.name = "check",
	.run = run_check,
	.usage = "FILE [OPTIONS]",
	.summary = "Validate a plan, and report what is unprotected and why",
	.help = "Also gives the fewest failures that split the fabric, the\n"
		"MTU that links need, the longest bounce, the backups' stretch,\n"
		"the state on each node (-s lists them all), the busiest link if\n"
		"demands have rates, and the rates up to which lossless demands\n"
		"are covered. Warns of links that share an interface, of keys\n"
		"that do nothing, and of the bounds that lossless would exceed.\n"
		"\n"
		"  --strict        fail if a hop has no backup, or a demand no path\n"
	/* This says how to name a link. */
	PLANFILE_WITHOUT_HELP
		"  --rate RATE     size replay buffers for this rate, as in 1Gbit\n"
		"  --frame-size N  and for frames of N bytes, not of the whole MTU\n"
		"  --node NAME     only compile this node's share, and print its size\n",
};
