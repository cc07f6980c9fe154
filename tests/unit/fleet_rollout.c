// SPDX-License-Identifier: GPL-2.0
/* The rules of a rollout, run by simulated nodes in random orders. */
#include "plan_test.h"

#include "fleet/base64.h"
#include "fleet/cover.h"
#include "fleet/hold.h"
#include "fleet/rollout.h"
#include "util/hash.h"

#define SIDE	3
#define NODES	(SIDE * SIDE)
#define LINKS	(2 * SIDE * (SIDE - 1))
#define HISTORY 4096

/*	a - b - c
 *	|   |   |
 *	d - e - f
 *	|   |   |
 *	g - h - i
 */
enum {
	A,
	B,
	C,
	D,
	E,
	F,
	G,
	H,
	I
};

struct sim_node {
	struct plan_ids held;
	struct view view; /* as it was after @seen writes */
	struct targets targets;
	size_t seen;
	char *report;
	bool stopped; /* its spiderd, or its way to etcd */
	bool rescues;
};

static struct sim {
	struct plan_text text;
	struct target wiring;
	struct sim_node nodes[NODES];
	struct survey_link links[LINKS];
	struct kv history[HISTORY];
	size_t writes;
	struct view etcd;
	bool lossless; /* to be checked after every step */
	uint64_t random;
} sim;

static uint64_t choose(uint64_t count)
{
	sim.random = hash_add(sim.random, 1);
	return sim.random % count;
}

static const char *name_of(size_t node)
{
	return sim.wiring.plan->nodes[node]->name;
}

static void write_key(const char *dir, const char *name, const char *value)
{
	struct kv *kv = &sim.history[sim.writes++];
	char *key;

	assert_true(sim.writes < HISTORY);
	assert_true(asprintf(&key, "%s%s", dir, name) > 0);
	kv->key = key;
	kv->value = value ? strdup(value) : NULL;
	kv->revision = sim.writes;
	view_update(kv, &sim.etcd);
}

static void write_rollout(struct rollout *rollout)
{
	struct json_object *json = rollout_json(rollout);

	write_key(KEY_ROLLOUT, "", compact_json(json));
	json_object_put(json);
	rollout_clear(rollout);
}

static void publish(size_t index)
{
	const struct plan_node *self = sim.wiring.plan->nodes[index];
	struct json_object *report = js_new_object(), *ports;
	struct sim_node *node = &sim.nodes[index];

	rollout_report(report, &node->targets, self->name, &node->held);
	if (node->rescues)
		js_bool(report, "rescue", true);
	ports = js_object(report, "ports");
	for (size_t i = 0; i < self->n_ports; i++) {
		struct survey_link link =
			sim.links[self->ports[i]->link->index];
		struct json_object *to = js_object(ports, self->ports[i]->name);

		js_string(to, "state", link_state_names[link.state]);
		js_string(to, "verdict", verdict_names[link.verdict]);
	}
	if (!node->report || strcmp(node->report, compact_json(report)) != 0) {
		free(node->report);
		node->report = strdup(compact_json(report));
		write_key(KEY_NODES, self->name, node->report);
	}
	json_object_put(report);
}

/* As the kernel does. */
static void take_step(struct sim_node *node, enum step step)
{
	struct plan_ids *held = &node->held;

	if (step == STEP_CATCH_UP)
		held->staged = node->targets.active.id;
	else if (step == STEP_STAGE)
		held->staged = node->targets.next.id;
	else if (step == STEP_COMMIT)
		*held = (struct plan_ids){ held->staged, 0, held->active };
	else if (step == STEP_PRUNE)
		*held = (struct plan_ids){ .active = held->active };
}

static void check_all_forward_what_any_sends(void)
{
	for (size_t i = 0; i < (size_t)NODES * NODES; i++) {
		const struct plan_ids *held = &sim.nodes[i % NODES].held;
		uint64_t id = sim.nodes[i / NODES].held.active;

		assert_true(id == held->active || id == held->staged ||
			    id == held->previous);
	}
}

static void run_node(size_t index, size_t news)
{
	struct sim_node *node = &sim.nodes[index];
	struct rollout after = {};
	struct etcd etcd = {};
	struct survey survey;
	const struct situation now = { &node->view.rollout, &node->targets,
				       &survey, false };

	if (node->stopped)
		return;
	for (; news && node->seen < sim.writes; news--)
		view_update(&sim.history[node->seen++], &node->view);
	assert_int_equal(targets_follow(&node->targets, &node->view, &etcd), 0);
	survey_take(&survey, targets_newest(&node->targets)->plan, &node->view);
	if (rollout_advance(&now, &after) &&
	    node->view.revision == sim.etcd.revision)
		write_rollout(&after);
	take_step(node,
		  rollout_step(&node->held, node->targets.active.id,
			       node->targets.next.id, rollout_settled(&now)));
	rollout_clear(&after);
	survey_free(&survey);
	publish(index);
	if (sim.lossless)
		check_all_forward_what_any_sends();
}

static void run_until_quiet(void)
{
	for (int quiet = 0; quiet < 3; quiet++) {
		size_t before = sim.writes;

		for (size_t i = 0; i < (size_t)NODES; i++)
			run_node(i, HISTORY);
		if (sim.writes != before)
			quiet = -1;
	}
}

static void set_link(const char *name, enum link_state state,
		     enum verdict verdict)
{
	const struct plan_link *link;

	link = must(link_by_name(sim.wiring.plan, name), NULL);
	sim.links[link->index] = (struct survey_link){ state, verdict };
}

static void end_lease(size_t node)
{
	write_key(KEY_NODES, name_of(node), NULL);
	free(sim.nodes[node].report);
	sim.nodes[node].report = NULL;
}

static void runs_without(size_t node, const char *names)
{
	const struct sim_node *own = &sim.nodes[node];

	assert_int_equal(sim.etcd.rollout.next.serial, 0);
	assert_string_equal(compact_json(sim.etcd.rollout.active.without),
			    names);
	assert_true(version_same(&own->targets.active.version,
				 &sim.etcd.rollout.active));
	assert_int_equal(own->held.active, own->targets.active.id);
	assert_int_equal(own->held.staged | own->held.previous, 0);
}

static void write_link(FILE *out, int a, int b)
{
	fprintf(out, "- endpoints: [%c:%c, %c:%c]\n", a, b, b, a);
}

static void write_grid(struct plan_text *text)
{
	FILE *out = must(open_memstream(&text->data, &text->size), NULL);

	fputs("version: 1\nnodes:\n", out);
	for (int i = 0; i < NODES; i++)
		fprintf(out, "  %c: {id: %d}\n", 'a' + i, i + 1);
	fputs("links:\n", out);
	for (int i = 0, c = 'a'; i < NODES; i++, c++) {
		if (i % SIDE < SIDE - 1)
			write_link(out, c, c + 1);
		if (i + SIDE < NODES)
			write_link(out, c, c + SIDE);
	}
	fclose(out);
	plan_text_seal(text);
}

static int start_fleet(void **state)
{
	struct version version = { .chunks = 1, .without = js_new_array() };
	struct rollout after = {};
	struct plan_error err;

	(void)state;
	memset(&sim, 0, sizeof(sim));
	write_grid(&sim.text);
	memcpy(version.digest, sim.text.digest, sizeof(version.digest));
	assert_int_equal(target_make(&sim.wiring, &version, &sim.text, &err),
			 0);
	assert_true(rollout_propose(&sim.etcd.rollout, &version, &after));
	write_rollout(&after);
	version_clear(&version);
	for (int i = 0; i < NODES; i++)
		write_grid(&sim.nodes[i].targets.text);
	for (int i = 0; i < LINKS; i++)
		sim.links[i] = (struct survey_link){ LINK_UP, VERDICT_GOOD };
	run_until_quiet();
	runs_without(I, "[]");
	sim.lossless = true;
	return 0;
}

static int end_fleet(void **state)
{
	(void)state;
	for (int i = 0; i < NODES; i++) {
		view_clear(&sim.nodes[i].view);
		targets_clear(&sim.nodes[i].targets);
		free(sim.nodes[i].report);
	}
	for (size_t i = 0; i < sim.writes; i++) {
		free((char *)sim.history[i].key);
		free((char *)sim.history[i].value);
	}
	view_clear(&sim.etcd);
	target_clear(&sim.wiring);
	free(sim.text.data);
	return 0;
}

/* Whichever of these four fail, the rest keeps the grid connected. */
static void no_order_of_events_loses_a_path(void **state)
{
	static const char *const names[] = { "b-e", "d-e", "e-f", "g-h" };
	uint64_t commits = 0, last = 0;

	(void)state;
	for (int turn = 0; turn < 6000; turn++) {
		if (!choose(90)) {
			bool fails = choose(2);

			set_link(names[choose(4)], fails ? LINK_DOWN : LINK_UP,
				 fails ? VERDICT_DEAD : VERDICT_GOOD);
		}
		if (!choose(200))
			end_lease(choose((uint64_t)NODES));
		run_node(choose((uint64_t)NODES), choose(16));
		commits += last != sim.etcd.rollout.active.serial;
		last = sim.etcd.rollout.active.serial;
	}
	assert_true(commits > 10);
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		set_link(names[i], LINK_UP, VERDICT_GOOD);
	run_until_quiet();
	for (int i = 0; i < NODES; i++)
		runs_without(i, "[]");
}

static void only_a_verdict_changes_the_plan(void **state)
{
	(void)state;
	set_link("a-b", LINK_DOWN, VERDICT_PENDING);
	run_until_quiet();
	runs_without(A, "[]");
	set_link("a-b", LINK_DOWN, VERDICT_DEAD);
	run_until_quiet();
	runs_without(A, "[\"a:b\"]");
	set_link("a-b", LINK_UP, VERDICT_PENDING);
	run_until_quiet();
	runs_without(A, "[\"a:b\"]");
	set_link("a-b", LINK_UP, VERDICT_GOOD);
	run_until_quiet();
	runs_without(A, "[]");
}

/* All nodes but @old, which may be NODES for none. */
static void upgrade_but(int old)
{
	for (int i = 0; i < NODES; i++)
		sim.nodes[i].rescues = i != old;
	run_until_quiet();
}

static void a_silent_node_is_left_to_rescue(void **state)
{
	(void)state;
	upgrade_but(NODES);
	sim.lossless = false;
	sim.nodes[E].stopped = true;
	set_link("a-b", LINK_DOWN, VERDICT_DEAD);
	run_until_quiet();
	assert_int_equal(sim.nodes[A].held.active, sim.wiring.id);
	end_lease(E);
	run_until_quiet();
	runs_without(A, "[\"a:b\"]");
	set_link("h-i", LINK_DOWN, VERDICT_DEAD);
	run_until_quiet();
	runs_without(A, "[\"a:b\",\"h:i\"]");
	assert_int_equal(sim.nodes[E].held.active, sim.wiring.id);
	sim.nodes[E].stopped = false;
	run_until_quiet();
	runs_without(E, "[\"a:b\",\"h:i\"]");
}

static void one_old_node_has_it_waited_for(void **state)
{
	(void)state;
	upgrade_but(I);
	sim.nodes[E].stopped = true;
	end_lease(E);
	run_until_quiet();
	runs_without(A, "[]");
	set_link("a-b", LINK_DOWN, VERDICT_DEAD);
	run_until_quiet();
	assert_int_equal(sim.nodes[A].held.active, sim.wiring.id);
	assert_int_not_equal(sim.nodes[A].held.staged, 0);
	sim.nodes[E].stopped = false;
	run_until_quiet();
	runs_without(E, "[\"a:b\"]");
}

/* Their reports stay behind, and call the link between them good. */
static void dead_nodes_are_not(void **state)
{
	static const char *const names[] = { "a-d", "b-c", "b-e" };

	(void)state;
	sim.lossless = false;
	sim.nodes[A].stopped = true;
	sim.nodes[B].stopped = true;
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		set_link(names[i], LINK_DOWN, VERDICT_DEAD);
	run_until_quiet();
	runs_without(I, "[\"a:d\",\"b:c\",\"b:e\"]");

	sim.nodes[A].stopped = false;
	sim.nodes[B].stopped = false;
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		set_link(names[i], LINK_UP, VERDICT_GOOD);
	run_until_quiet();
	runs_without(A, "[]");
}

static void a_lossy_link_stays_if_it_is_the_only_way(void **state)
{
	(void)state;
	set_link("a-b", LINK_DEGRADED, VERDICT_BAD);
	run_until_quiet();
	runs_without(A, "[\"a:b\"]");
	set_link("a-d", LINK_DOWN, VERDICT_DEAD);
	run_until_quiet();
	runs_without(A, "[\"a:d\"]");
}

static int keep_route(const struct plan_route *route, void *arg,
		      struct plan_error *err)
{
	(void)err;
	*(const struct plan_route **)arg = route;
	return 0;
}

static const struct plan_route *route_of(struct planner *planner,
					 const struct plan_node *from,
					 const struct plan_node *to)
{
	const struct plan_route *route = NULL;
	struct plan_error err;

	planner_each_between(planner, from, to, keep_route, &route, &err);
	return must(route, &err);
}

static enum demand_state state_of(size_t from, size_t to)
{
	const struct plan *plan = sim.nodes[A].targets.active.plan;
	struct planner *planner;
	struct plan_error err;
	struct survey survey;
	struct cover cover;

	planner = must(planner_new(plan, &err), &err);
	survey_take(&survey, plan, &sim.etcd);
	cover = cover_of_route(&survey, route_of(planner, plan->nodes[from],
						 plan->nodes[to]));
	survey_free(&survey);
	planner_free(planner);
	return cover.state;
}

static void demands_are_judged_from_end_to_end(void **state)
{
	(void)state;
	assert_int_equal(state_of(A, C), DEMAND_PROTECTED);
	set_link("d-e", LINK_DOWN, VERDICT_PENDING);
	run_until_quiet();
	assert_int_equal(state_of(A, C), DEMAND_UNPROTECTED);
	assert_int_equal(state_of(D, F), DEMAND_ON_BACKUP);
	set_link("a-b", LINK_DOWN, VERDICT_PENDING);
	run_until_quiet();
	assert_int_equal(state_of(A, C), DEMAND_DOWN);
	upgrade_but(NODES);
	assert_int_equal(state_of(A, C), DEMAND_RESCUED);
	set_link("a-d", LINK_DOWN, VERDICT_PENDING);
	run_until_quiet();
	assert_int_equal(state_of(A, C), DEMAND_DOWN);
	set_link("a-d", LINK_UP, VERDICT_GOOD);
	set_link("a-b", LINK_UP, VERDICT_PENDING);
	set_link("d-e", LINK_DOWN, VERDICT_DEAD);
	run_until_quiet();
	assert_int_equal(state_of(A, C), DEMAND_PROTECTED);
}

static void check_untouched(const struct plan_route *before,
			    const struct plan_route *after, size_t link)
{
	const struct plan_path *path = &before->primaries[0].path;

	for (uint32_t i = 0; i < path->len; i++)
		if (path->hops[i]->link->index == link)
			return;
	assert_int_equal(before->primaries[0].generation,
			 after->primaries[0].generation);
}

static void untouched_demands_keep_their_paths(void **state)
{
	const struct plan *whole = sim.wiring.plan;
	struct plan *less = load(sim.text.data);
	struct planner *old, *new;
	struct plan_error err;

	(void)state;
	old = must(planner_new(whole, &err), &err);
	for (int link = 0; link < LINKS; link++) {
		less->links[link]->excluded = true;
		new = must(planner_new(less, &err), &err);
		for (int i = 0; i < NODES * NODES; i++) {
			const struct plan_route *before, *after;
			int from = i / NODES, to = i % NODES;

			if (from == to)
				continue;
			before = route_of(old, whole->nodes[from],
					  whole->nodes[to]);
			after = route_of(new, less->nodes[from],
					 less->nodes[to]);
			check_untouched(before, after, link);
		}
		planner_free(new);
		less->links[link]->excluded = false;
	}
	planner_free(old);
	plan_free(less);
}

static void a_hold_outlasts_changes_between_bad_states(void **state)
{
	struct snl_port port = { .name = "eth1",
				 .role = SPIDER_ROLE_TRANSPORT,
				 .health = SPIDER_HEALTH_DEGRADED,
				 .changed = 100 };
	const struct snl_state ports = { .ports = &port, .n_ports = 1 };
	uint64_t wake = UINT64_MAX;
	struct holds holds = {};

	(void)state;
	holds_update(&holds, &ports);
	port.health = SPIDER_HEALTH_DOWN;
	port.changed = 105;
	holds_update(&holds, &ports);
	assert_int_equal(hold_verdict(holds.ports, 10, 109, &wake),
			 VERDICT_PENDING);
	assert_int_equal(wake, 110);
	assert_int_equal(hold_verdict(holds.ports, 10, 110, &wake),
			 VERDICT_BAD);
	assert_int_equal(hold_verdict(holds.ports, 10, 115, &wake),
			 VERDICT_DEAD);

	port.failures++;
	port.changed = 120;
	holds_update(&holds, &ports);
	assert_int_equal(hold_verdict(holds.ports, 10, 121, &wake),
			 VERDICT_PENDING);
	free(holds.ports);
}

/* The vectors are those of RFC 4648. */
static void base64_goes_both_ways(void **state)
{
	static const char *const texts[] = { "", "Zg==", "Zm8=", "Zm9v",
					     "Zm9vYg==" };

	(void)state;
	for (size_t len = 0, size; len < ARRAY_SIZE(texts); len++) {
		char *text = base64_encode("foobar", len);
		char *data = base64_decode(text, &size);

		assert_string_equal(text, texts[len]);
		assert_int_equal(size, len);
		assert_memory_equal(data, "foobar", len);
		free(data);
		free(text);
	}
}

#define fleet_test(test) \
	cmocka_unit_test_setup_teardown(test, start_fleet, end_fleet)

int main(void)
{
	const struct CMUnitTest tests[] = {
		fleet_test(no_order_of_events_loses_a_path),
		fleet_test(only_a_verdict_changes_the_plan),
		fleet_test(a_silent_node_is_left_to_rescue),
		fleet_test(one_old_node_has_it_waited_for),
		fleet_test(dead_nodes_are_not),
		fleet_test(a_lossy_link_stays_if_it_is_the_only_way),
		fleet_test(demands_are_judged_from_end_to_end),
		fleet_test(untouched_demands_keep_their_paths),
		cmocka_unit_test(a_hold_outlasts_changes_between_bad_states),
		cmocka_unit_test(base64_goes_both_ways),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
