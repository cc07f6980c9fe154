// SPDX-License-Identifier: GPL-2.0
/* spiderctl fleet status: the fleet as etcd knows it. */
#include <stdlib.h>

#include "cmd/planfile.h"
#include "cmd/words.h"
#include "fleet/commands.h"
#include "fleet/cover.h"
#include "fleet/health.h"
#include "fleet/rollout.h"

static void add_version(struct json_object *status, const char *key,
			const struct target *target)
{
	struct json_object *version, *without;

	if (!target->plan) {
		js_add(status, key, NULL);
		return;
	}
	version = js_object(status, key);
	js_uint(version, "version", target->version.serial);
	js_string(version, "plan", say_plan_id(target->id).text);
	without = js_array(version, "without");
	for (size_t i = 0; i < target->plan->n_links; i++)
		if (target->without[i])
			js_string(without, NULL,
				  planfile_link(target->plan->links[i]->first)
					  .text);
}

static const char *node_state(const struct survey *survey,
			      const struct plan_node *node)
{
	const struct survey_node *seen = &survey->nodes[node->index];
	bool unknown = false;

	if (seen->island_size == 1 && node->n_ports) {
		for (size_t i = 0; i < node->n_ports; i++)
			unknown |= !survey->links[node->ports[i]->link->index]
					    .state;
		if (!unknown)
			return seen->report ? "isolated" : "dead";
	}
	if (!seen->report)
		return survey_is_silent(seen) ? "silent" : "unknown";
	return seen->island == survey->mainland ? "up" : "isolated";
}

static void copy_text(struct json_object *to, const struct json_object *from,
		      const char *key)
{
	const char *text = member_text(from, key);

	js_string(to, key, *text ? text : NULL);
}

/* An older spiderd may have reported a URL with its password. */
static void copy_error(struct json_object *to, const struct json_object *from)
{
	char *text =
		cli_need(cli_hide_passwords(member_text(from, "error"), false));

	js_string(to, "error", *text ? text : NULL);
	free(text);
}

static void add_node(struct json_object *nodes, const struct situation *now,
		     const struct plan_node *node)
{
	struct json_object *report = now->survey->nodes[node->index].report;
	struct json_object *to = js_object(nodes, NULL), *ports, *reported;

	js_string(to, "name", node->name);
	js_string(to, "state", node_state(now->survey, node));
	js_bool(to, "reporting", report);
	js_bool(to, "awaited", rollout_awaits_node(now, node));
	copy_text(to, report, "plan");
	copy_error(to, report);

	ports = js_array(to, "ports");
	reported = member(report, "ports", json_type_object);
	for (size_t i = 0; i < node->n_ports; i++) {
		const char *name = node->ports[i]->name;
		struct json_object *from, *port;

		from = member(reported, name, json_type_object);
		if (!from)
			continue;
		port = js_object(ports, NULL);
		js_string(port, "name", name);
		copy_text(port, from, "state");
		copy_text(port, from, "status");
	}
}

static void add_link(struct json_object *links, const struct situation *now,
		     const struct plan_link *link)
{
	struct json_object *to = js_object(links, NULL);

	js_string(to, "name", planfile_link(link->first).text);
	planfile_link_json(to, link->first);
	js_string(to, "state",
		  link_state_names[now->survey->links[link->index].state]);
	js_bool(to, "awaited", rollout_awaits_link(now, link));
}

static void add_topology(struct json_object *status, const struct view *view,
			 const struct targets *targets)
{
	const struct plan *plan = targets_newest(targets)->plan;
	struct json_object *nodes, *links;
	struct survey survey;
	const struct situation now = {
		.rollout = &view->rollout,
		.targets = targets,
		.survey = &survey,
	};

	survey_take(&survey, plan, view);
	js_bool(status, "settled", rollout_settled(&now));
	js_bool(status, "rescue", survey.rescues);
	nodes = js_array(status, "nodes");
	for (size_t i = 0; i < plan->n_nodes; i++)
		add_node(nodes, &now, plan->nodes[i]);
	links = js_array(status, "links");
	for (size_t i = 0; i < plan->n_links; i++)
		add_link(links, &now, plan->links[i]);
	survey_free(&survey);
}

struct tally {
	struct survey survey;
	struct json_object *list;
	uint64_t demands;
};

static int add_demand(const struct plan_route *route, void *arg,
		      struct plan_error *err)
{
	const struct plan_demand *demand = route->demand;
	struct tally *tally = arg;
	struct json_object *to;
	struct cover cover;

	(void)err;
	if (demand->from->excluded || demand->to->excluded)
		return 0;
	tally->demands++;
	cover = cover_of_route(&tally->survey, route);
	if (cover.state == DEMAND_PROTECTED)
		return 0;
	to = js_object(tally->list, NULL);
	js_string(to, "from", demand->from->name);
	js_string(to, "to", demand->to->name);
	js_uint(to, "class", demand->class);
	js_string(to, "state", demand_state_names[cover.state]);
	js_string(to, "link", cover.hop ? planfile_link(cover.hop).text : NULL);
	return 0;
}

static int add_demands(struct json_object *status, const struct view *view,
		       const struct plan *plan, struct plan_error *err)
{
	struct tally tally = { .list = js_array(status, "unprotected") };
	struct planner *planner;
	int result = 0;

	if (plan) {
		planner = planner_new(plan, err);
		if (!planner)
			return -1;
		survey_take(&tally.survey, plan, view);
		result = planner_each(planner, PLANNER_BY_INGRESS, add_demand,
				      &tally, err);
		survey_free(&tally.survey);
		planner_free(planner);
	}
	js_uint(status, "demands", tally.demands);
	return result;
}

static int report(const struct view *view, const struct targets *targets,
		  struct json_object *health)
{
	struct json_object *status = js_new_object();
	int result = EXIT_DONE;
	struct plan_error err;

	add_version(status, "active", &targets->active);
	add_version(status, "next", &targets->next);
	add_topology(status, view, targets);
	js_add(status, "etcd", json_object_get(health));
	if (health_has_alarm(health))
		result = EXIT_REFUSED;
	if (add_demands(status, view, targets->active.plan, &err))
		result = planfile_error(&err);
	else if (cli.json)
		js_print(json_object_get(status));
	else
		fleet_print_status(status);
	json_object_put(status);
	return result;
}

/* An alarm may be why there is no plan to show. */
static void report_only(struct json_object *health)
{
	struct json_object *status;

	health_say(health, cli_warn);
	if (!cli.json || !health_has_alarm(health))
		return;
	status = js_new_object();
	js_add(status, "etcd", json_object_get(health));
	js_print(status);
}

static int show_view(struct etcd *etcd, const struct view *view)
{
	struct json_object *health = health_ask(etcd);
	struct targets targets = {};
	int status;

	if (targets_follow(&targets, view, etcd)) {
		status = etcd_warn(etcd);
		report_only(health);
	} else if (!targets_newest(&targets)->plan) {
		status = cli_error(EXIT_BAD_INPUT,
				   "no plan has been pushed to %s", etcd->root);
		report_only(health);
	} else {
		status = report(view, &targets, health);
	}
	targets_clear(&targets);
	json_object_put(health);
	return status;
}

int fleet_status(struct etcd *etcd)
{
	struct view view = {};
	int status;

	if (view_load(&view, etcd) < 0)
		status = etcd_warn(etcd);
	else
		status = show_view(etcd, &view);
	view_clear(&view);
	return status;
}
