// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cmd/host.h"
#include "cmd/words.h"
#include "fleet/agent.h"
#include "fleet/saved.h"

#define RECONNECT    (250 * NS_PER_MS)
#define RENEW	     (LEASE_SECONDS * NS_PER_S / 3)
#define RETRY	     (5 * NS_PER_S)
/* Frames of the old plan may be on their way. A commit drops the plan before
 * the last, so the next change waits for them too, if less generously.
 */
#define BEFORE_PRUNE NS_PER_S
#define BEFORE_STAGE (100 * NS_PER_MS)
#define PATIENCE     (500 * NS_PER_MS)
/* Nodes take turns to offer a change, or all would write it at once. */
#define TURN	     (20 * NS_PER_MS)
#define MAX_TURNS    16

static bool is_due(struct agent *agent, uint64_t when)
{
	if (agent->now < when)
		agent->wake = min_u64(agent->wake, when);
	return agent->now >= when;
}

/* Whether @condition has held for @time, which @since keeps track of. */
static bool has_lasted(struct agent *agent, bool condition, uint64_t *since,
		       uint64_t time)
{
	*since = condition ? *since ?: agent->now : 0;
	return condition && is_due(agent, *since + time);
}

static void log_trouble(struct agent *agent, const char *text)
{
	if (strcmp(agent->logged, text) != 0)
		cli_warn("%s", text);
	snprintf(agent->logged, sizeof(agent->logged), "%s", text);
}

static void set_problem(struct agent *agent, const char *text)
{
	/* One of etcd's may have a line for each member. */
	snprintf(agent->problem, sizeof(agent->problem), "%.*s",
		 (int)strcspn(text, "\n"), text);
	log_trouble(agent, agent->problem);
	agent->retry_at = now_ns() + RETRY;
}

static bool exists(const char *path)
{
	return !access(path, F_OK) || errno != ENOENT;
}

/* Free it. */
static char *find_saved(const struct agent *agent)
{
	char *path;

	if (agent->named_by_host) {
		path = saved_path(agent->state_dir, host_full_name());
		if (exists(path))
			return path;
		free(path);
	}
	return saved_path(agent->state_dir, agent->node.name);
}

static void load_saved(struct agent *agent, const char *path)
{
	struct node *node = &agent->node;
	struct plan *plan;

	plan = plan_read_file(path, &node->error);
	if (agent->named_by_host)
		node->name = host_name_in(plan) ?: node->name;
	if (!plan || node_load(node, plan, false)) {
		cli_warn("starting without the saved plan: %s",
			 node->error.text);
	} else {
		agent->saved_id = plan_id(plan);
		cli_warn("loaded the saved plan %s",
			 say_plan_id(agent->saved_id).text);
	}
	plan_free(plan);
}

void agent_boot(struct agent *agent)
{
	char *path = find_saved(agent);

	if (!agent->node.held.active && exists(path))
		load_saved(agent, path);
	free(path);
}

static int write_saved(struct agent *agent, const struct plan *plan)
{
	char *path = saved_path(agent->state_dir, agent->node.name), *first;
	int err = saved_write(path, plan, &agent->save_error);

	/* One from when the node had its full name would be booted instead. */
	first = find_saved(agent);
	if (!err && strcmp(first, path) != 0)
		unlink(first);
	free(first);
	free(path);
	return err;
}

static void save(struct agent *agent)
{
	const struct target *active = &agent->targets.active;
	struct plan_error *err = &agent->save_error;

	if (!active->plan || active->id != agent->node.held.active ||
	    active->id == agent->saved_id || !is_due(agent, agent->save_at))
		return;
	if (write_saved(agent, active->plan)) {
		log_trouble(agent, err->text);
		agent->save_at = agent->now + RETRY;
	} else {
		err->text[0] = '\0';
		agent->saved_id = active->id;
	}
}

static void log_step(const struct agent *agent, enum step step)
{
	const struct target *target = &agent->targets.active;

	if (step == STEP_PRUNE)
		return;
	if (step == STEP_STAGE)
		target = &agent->targets.next;
	cli_warn("%s version %" PRIu64 ", plan %s, without %s",
		 step == STEP_COMMIT ? "committed" : "staged",
		 target->version.serial, say_plan_id(target->id).text,
		 compact_json(target->version.without));
}

/* Takes one step at most, as etcd may have moved on meanwhile. */
static void follow(struct agent *agent, const struct situation *now)
{
	const struct targets *targets = &agent->targets;
	struct node *node = &agent->node;
	enum step step;

	step = rollout_step(&node->held,
			    rollout_id_for(&targets->active, node->name),
			    rollout_id_for(&targets->next, node->name),
			    has_lasted(agent, rollout_settled(now),
				       &agent->settled_at, BEFORE_PRUNE));
	if (!step || !is_due(agent, agent->retry_at))
		return;
	if (step == STEP_STAGE &&
	    !is_due(agent, agent->committed_at + BEFORE_STAGE))
		return;

	agent->wake = agent->now;
	if (node_take_step(node, step, targets)) {
		set_problem(agent, node->error.text);
		return;
	}
	if (step == STEP_COMMIT)
		agent->committed_at = now_ns();
	log_step(agent, step);
}

static uint64_t own_turn(const struct agent *agent, const struct survey *survey)
{
	const struct plan_node *self;
	uint64_t turn = 0;

	self = plan_find_node(survey->plan, agent->node.name);
	if (!self)
		return MAX_TURNS;
	for (uint32_t i = 0; i < self->index; i++)
		turn += survey->nodes[i].report &&
			survey->nodes[i].island == survey->mainland;
	return min_u64(turn, MAX_TURNS);
}

static int advance(struct agent *agent, const struct situation *now)
{
	struct session *session = &agent->session;
	struct etcd *etcd = &session->etcd;
	struct rollout after = {};
	int result = 0;

	if (has_lasted(agent, rollout_advance(now, &after),
		       &agent->advanceable_at,
		       TURN * own_turn(agent, now->survey))) {
		result = txn_run(etcd,
				 view_replace(&session->view, etcd, &after));
		/* Whoever won, the watch is about to tell. */
		agent->advanceable_at = now_ns() + RENEW;
	}
	rollout_clear(&after);
	return result < 0 ? -1 : 0;
}

static int take_part(struct agent *agent)
{
	const struct plan *plan = targets_newest(&agent->targets)->plan;
	const struct view *view = &agent->session.view;
	struct plan_error absent;
	struct survey survey;
	const struct situation now = {
		.rollout = &view->rollout,
		.targets = &agent->targets,
		.survey = &survey,
		.patient = !is_due(agent, agent->revised_at + PATIENCE),
	};
	int err;

	if (!plan)
		return 0;
	if (!plan_need_node(plan, agent->node.name, &absent))
		log_trouble(agent, absent.text);
	survey_take(&survey, plan, view);
	err = advance(agent, &now);
	follow(agent, &now);
	survey_free(&survey);
	return err;
}

static int publish(struct agent *agent)
{
	struct json_object *report = js_new_object();
	const struct node *node = &agent->node;
	int err;

	js_string(report, "plan",
		  node->held.active ? say_plan_id(node->held.active).text :
				      NULL);
	rollout_report(report, &agent->targets, node->name, &node->held);
	js_bool(report, "rescue", node->rescues);
	if (*agent->problem)
		js_string(report, "error", agent->problem);
	else if (*agent->save_error.text)
		js_string(report, "error", agent->save_error.text);
	else if (node->down)
		js_string(report, "error",
			  "its device is down, and forwards nothing");
	holds_report(&node->holds, report, agent->now, &agent->wake);
	err = session_publish(&agent->session, node->name,
			      compact_json(report));
	json_object_put(report);
	return err;
}

static void read_kernel(struct agent *agent)
{
	if (agent->node.stale && node_read(&agent->node))
		set_problem(agent, agent->node.error.text);
}

/* A problem lasts until the next try, which a new rollout brings forward. */
static void note_revision(struct agent *agent)
{
	if (agent->revision != agent->session.view.revision) {
		agent->revision = agent->session.view.revision;
		agent->revised_at = agent->now;
		agent->retry_at = 0;
		agent->settled_at = 0;
		agent->advanceable_at = 0;
	}
	if (is_due(agent, agent->retry_at))
		agent->problem[0] = '\0';
}

static int stay_connected(struct agent *agent)
{
	struct session *session = &agent->session;

	if (!session_is_up(session)) {
		if (session_connect(session))
			return -1;
		agent->renew_at = 0;
		agent->retry_at = 0;
	}
	if (!is_due(agent, agent->renew_at))
		return 0;
	agent->renew_at = agent->now + RENEW;
	/* A device that is deleted sends no event. */
	agent->node.stale = true;
	return session_renew(session, agent->node.name);
}

static int choose_name(struct agent *agent)
{
	const char *name = host_name_in(agent->targets.next.plan) ?:
				   host_name_in(agent->targets.active.plan);

	if (!agent->named_by_host || !name || !strcmp(name, agent->node.name))
		return 0;
	agent->node.name = name;
	session_withdraw(&agent->session);
	return session_renew(&agent->session, name);
}

/* Only a write shows that: with an alarm, etcd still lets us read and watch. */
static void end_outage(struct agent *agent)
{
	const struct etcd *etcd = &agent->session.etcd;

	if (!agent->following)
		cli_warn("following %s", etcd->endpoints[etcd->current].url);
	agent->following = true;
	free(agent->outage);
	agent->outage = NULL;
}

static int work(struct agent *agent)
{
	struct session *session = &agent->session;

	if (stay_connected(agent))
		return -1;
	note_revision(agent);
	read_kernel(agent);
	if (is_due(agent, agent->retry_at) &&
	    targets_follow(&agent->targets, &session->view, &session->etcd)) {
		set_problem(agent, session->etcd.error);
		targets_clear(&agent->targets);
	}
	if (choose_name(agent) || take_part(agent))
		return -1;
	read_kernel(agent);
	if (publish(agent))
		return -1;
	end_outage(agent);
	save(agent);
	is_due(agent, agent->renew_at);
	return 0;
}

static void lose_etcd(struct agent *agent)
{
	const struct etcd *etcd = &agent->session.etcd;

	if (!agent->outage || strcmp(agent->outage, etcd->error) != 0) {
		etcd_warn(etcd);
		free(agent->outage);
		agent->outage = cli_need(strdup(etcd->error));
	}
	agent->following = false;
	session_drop(&agent->session);
	agent->connect_at = now_ns() + RECONNECT;
	agent->wake = agent->connect_at;
}

static int wait_ms(const struct agent *agent)
{
	uint64_t now = now_ns();

	if (agent->wake <= now)
		return 0;
	return (int)((agent->wake - now + NS_PER_MS - 1) / NS_PER_MS);
}

void agent_run(struct agent *agent, int stop_fd)
{
	struct curl_waitfd fds[] = {
		{ .fd = stop_fd, .events = CURL_WAIT_POLLIN },
		{ .fd = nl_socket_get_fd(agent->node.events),
		  .events = CURL_WAIT_POLLIN },
	};

	while (!fds[0].revents) {
		agent->now = now_ns();
		agent->wake = agent->now + RENEW;
		node_take_events(&agent->node);
		read_kernel(agent);
		if (is_due(agent, agent->connect_at) && work(agent))
			lose_etcd(agent);
		if (watch_wait(&agent->session.watch, fds, ARRAY_SIZE(fds),
			       wait_ms(agent)))
			lose_etcd(agent);
	}
}
