// SPDX-License-Identifier: GPL-2.0
/* spiderctl fleet push: checks a plan, and makes it the next version. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cmd/planfile.h"
#include "cmd/words.h"
#include "fleet/commands.h"
#include "fleet/rollout.h"
#include "plan/audit.h"

#define MAX_TRIES 20
#define POLL_US	  100000

/* Routes every demand, so that no node finds fault with the plan later. */
static int read_plan(const char *file, struct plan_text *text)
{
	struct cli_list without = {};
	struct plan_error err;
	struct audit *audit;
	struct plan *plan;
	int status;
	FILE *out;

	plan = planfile_load(file, &without);
	if (!plan)
		return EXIT_BAD_INPUT;
	audit = audit_plan(plan, &err);
	out = cli_need(open_memstream(&text->data, &text->size));
	status = audit ? plan_write(plan, out, 0, &err) : -1;
	fclose(out);
	audit_free(audit);
	plan_free(plan);
	if (status)
		return planfile_error(&err);
	if (text->size > PLAN_MAX_FILE)
		return cli_error(EXIT_BAD_INPUT, "%s: the plan is too large",
				 file);
	plan_text_seal(text);
	return EXIT_DONE;
}

/* Links that have failed stay out of the new plan too. */
static int propose(struct etcd *etcd, const struct view *view,
		   const struct plan_text *text)
{
	struct json_object *without = rollout_newest(&view->rollout)->without;
	struct version version = {};
	struct rollout after = {};
	struct json_object *txn;
	int result;

	version.without = json_object_get(without) ?: js_new_array();
	result = store_put(etcd, text, &version);
	if (!result && rollout_propose(&view->rollout, &version, &after)) {
		txn = view_replace(view, etcd, &after);
		store_need(etcd, txn, &version);
		result = txn_run(etcd, txn);
	}
	rollout_clear(&after);
	version_clear(&version);
	return result < 0 ? -1 : 0;
}

static bool is_newest(const struct view *view, const struct plan_text *text)
{
	return !strcmp(rollout_newest(&view->rollout)->digest, text->digest);
}

static int reload(struct view *view, struct etcd *etcd)
{
	return view_load(view, etcd) < 0 ? -1 : view_check(view, etcd);
}

static int publish(struct etcd *etcd, struct view *view,
		   const struct plan_text *text)
{
	if (reload(view, etcd))
		return -1;
	for (int i = 0; i < MAX_TRIES; i++) {
		if (propose(etcd, view, text) || reload(view, etcd))
			return -1;
		if (is_newest(view, text)) {
			/* What this leaves, the next push takes. */
			store_sweep(etcd, view);
			return 0;
		}
	}
	return etcd_fail(etcd, "the rollout keeps changing; try again");
}

static bool is_settled(const struct view *view, const struct targets *targets)
{
	struct survey survey;
	const struct situation now = {
		.rollout = &view->rollout,
		.targets = targets,
		.survey = &survey,
		.patient = true,
	};
	bool settled;

	survey_take(&survey, targets_newest(targets)->plan, view);
	settled = rollout_settled(&now);
	survey_free(&survey);
	return settled;
}

static void warn_of_silent(const struct view *view, const struct plan *plan)
{
	struct survey survey;

	survey_take(&survey, plan, view);
	for (size_t i = 0; i < plan->n_nodes; i++)
		if (survey_is_silent(&survey.nodes[i]))
			cli_warn("warning: %s is silent, and keeps its plan until it reaches etcd",
				 plan->nodes[i]->name);
	survey_free(&survey);
}

static int await(struct etcd *etcd, struct view *view,
		 const struct plan_text *text, uint64_t wait)
{
	uint64_t end = now_ns() + wait * NS_PER_US;
	struct targets targets = {};
	int err;

	err = targets_follow(&targets, view, etcd);
	while (!err && !is_settled(view, &targets)) {
		usleep(POLL_US);
		if (now_ns() > end)
			err = etcd_fail(etcd,
					"the plan is published, but not yet in use everywhere; \"spiderctl fleet status\" says why");
		else if (reload(view, etcd))
			err = -1;
		else if (!is_newest(view, text))
			err = etcd_fail(etcd, "another plan has been pushed");
		else
			err = targets_follow(&targets, view, etcd);
	}
	if (!err)
		warn_of_silent(view, targets_newest(&targets)->plan);
	targets_clear(&targets);
	return err;
}

static void print_result(const struct view *view)
{
	uint64_t serial = rollout_newest(&view->rollout)->serial;
	struct json_object *result;

	if (!cli.json) {
		printf("Published as version %" PRIu64 ".\n", serial);
		return;
	}
	result = js_new_object();
	js_uint(result, "version", serial);
	js_print(result);
}

int fleet_push(struct etcd *etcd, const char *file, uint64_t wait)
{
	struct plan_text text = {};
	struct view view = {};
	int status;

	status = read_plan(file, &text);
	if (!status && (publish(etcd, &view, &text) ||
			(wait && await(etcd, &view, &text, wait))))
		status = etcd_warn(etcd);
	if (!status)
		print_result(&view);
	view_clear(&view);
	free(text.data);
	return status;
}
