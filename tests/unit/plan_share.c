// SPDX-License-Identifier: GPL-2.0
/* What a node is told: entries, labels and timers. */
#include "plan_test.h"

#define A_TO_D(text) FIVE_NODES "demands:\n- {from: a, to: d, " text "}\n"

/* As FIVE_NODES, with delays. */
#define FAR_NODES                                       \
	"version: 1\n"                                  \
	"nodes: {a: {id: 1}, b: {id: 2}, c: {id: 3},\n" \
	"        d: {id: 4}, e: {id: 5}}\n"             \
	"links:\n"                                      \
	"- {endpoints: [a:eth1, b:eth1], delay: 1ms}\n" \
	"- {endpoints: [b:eth2, c:eth1], delay: 2ms}\n" \
	"- {endpoints: [c:eth2, d:eth1], delay: 3ms}\n" \
	"- {endpoints: [b:eth3, e:eth1], delay: 5ms}\n" \
	"- {endpoints: [e:eth2, d:eth2], delay: 7ms}\n"

static struct plan *plan;
static struct share *share;

static int release(void **state)
{
	(void)state;
	share_free(share);
	plan_free(plan);
	share = NULL;
	plan = NULL;
	return 0;
}

static void compile(const char *text, const char *node)
{
	struct plan_error err;

	release(NULL);
	plan = load(text);
	share = must(share_compile(plan, node_of(plan, node), &err), &err);
}

/* The first entry of the demand from a to d. */
static const struct share_path *entry(void)
{
	for (size_t i = 0; i < share->n_paths; i++)
		if (share->paths[i].ingress == 1 && share->paths[i].egress == 4)
			return &share->paths[i];
	return must(NULL, NULL);
}

static const struct share_demand *demand(size_t skip)
{
	for (size_t i = 0; i < share->n_demands; i++)
		if (share->demands[i].ingress == 1 &&
		    share->demands[i].egress == 4 && !skip--)
			return &share->demands[i];
	return must(NULL, NULL);
}

static const struct share_fault *fault(size_t index)
{
	assert_true(index < entry()->n_faults);
	return &share->faults[entry()->first_fault + index];
}

static const char *port(uint16_t index)
{
	return index == SHARE_NO_PORT ? "none" : share->ports[index].name;
}

static void each_node_gets_its_part(void **state)
{
	uint16_t primary, detour;

	(void)state;
	compile(FIVE_NODES, "a");
	primary = entry()->generation;
	assert_int_equal(share->n_nodes, 5);
	assert_string_equal(port(entry()->prev), "none");
	assert_false(entry()->bounce || entry()->n_faults);
	assert_int_equal(demand(0)->choices[0].generation, primary);
	assert_int_equal(share->ports[1].role, SPIDER_ROLE_EDGE);

	compile(FIVE_NODES, "b");
	detour = fault(0)->generation;
	assert_int_equal(share->n_demands, 0);
	assert_int_equal(entry()->probe, 100000);
	assert_int_equal(fault(0)->hop, 1);
	assert_int_equal(fault(1)->hop, 2);
	assert_int_equal(fault(1)->generation, detour);
	assert_string_equal(port(fault(1)->port), "eth3");

	compile(FIVE_NODES, "c");
	assert_true(entry()->bounce);
	assert_int_equal(entry()->hop, 2);
	assert_string_equal(port(entry()->prev), "eth1");

	compile(FIVE_NODES, "e");
	assert_int_equal(share->n_paths, 2);
	assert_true(entry()->detour && entry()->merges);
	assert_int_equal(entry()->generation, detour);
	assert_int_equal(entry()->merge, primary);
	assert_string_equal(port(entry()->prev), "eth1");
	assert_string_equal(port(entry()->next), "eth2");

	compile(FIVE_NODES, "d");
	assert_string_equal(port(entry()->next), "none");
	assert_int_equal(demand(0)->n_choices, 0);
}

static void a_detour_lists_its_nodes_once(void **state)
{
	const uint16_t by_e[] = { 5, 4 };

	(void)state;
	compile(FIVE_NODES, "b");
	assert_int_equal(fault(0)->n_via, 2);
	assert_memory_equal(&share->via[fault(0)->first_via], by_e,
			    sizeof(by_e));
	assert_int_equal(fault(1)->n_via, 0);

	compile("version: 1\nnodes: {a: {id: 1}, d: {id: 4}}\nlinks:\n"
		"- {endpoints: [a:eth1, d:eth1]}\n"
		"- {endpoints: [a:eth2, d:eth2], cost: 7}\n",
		"a");
	assert_int_equal(fault(0)->n_via, 0);
	assert_int_equal(share->ports[0].cost, 1);
	assert_int_equal(share->ports[1].cost, 7);
}

static void what_is_excluded_costs_the_most(void **state)
{
	static const char text[] =
		"version: 1\nnodes: {a: {id: 1}, b: {id: 2, exclude: true}, d: {id: 4}}\n"
		"links:\n"
		"- {endpoints: [a:eth1, b:eth1]}\n"
		"- {endpoints: [a:eth2, d:eth2]}\n"
		"- {endpoints: [a:eth3, d:eth3], cost: 2, exclude: true}\n";

	(void)state;
	compile(text, "a");
	assert_int_equal(share->ports[0].cost, PLAN_MAX_COST);
	assert_int_equal(share->ports[1].cost, 1);
	assert_int_equal(share->ports[2].cost, PLAN_MAX_COST);
	compile(text, "b");
	assert_int_equal(share->ports[0].cost, PLAN_MAX_COST);
}

/* Nodes that run different releases must agree on these. */
static void labels_never_change(void **state)
{
	(void)state;
	compile(FIVE_NODES, "e");
	assert_int_equal(entry()->merge, 0x7639);
	assert_int_equal(entry()->generation, 0xbf38);
	compile(A_TO_D("match: {vlan: 7}"), "a");
	assert_int_equal(demand(1)->class, 0x6fb4);
}

static void generation_follows_the_primary_alone(void **state)
{
	uint16_t generation;

	(void)state;
	compile(FIVE_NODES, "a");
	generation = entry()->generation;
	compile(A_TO_D("backup: none, timers: {preset: fast}"), "a");
	assert_int_equal(entry()->generation, generation);
	compile(A_TO_D("primary: [a, b, e, d]"), "a");
	assert_int_not_equal(entry()->generation, generation);
}

static void flowlet_timeouts_follow_the_delays(void **state)
{
	(void)state;
	compile(FAR_NODES, "b");
	assert_int_equal(fault(0)->detour_idle, 1000);
	assert_int_equal(fault(1)->detour_idle, 2 * 2000 + 1000);
	assert_int_equal(fault(1)->detour_hard, 50000);
	assert_int_equal(fault(1)->return_idle, 12000 - 5000 + 1000);
	assert_int_equal(fault(1)->return_hard, 80000);

	compile(FAR_NODES
		"timers: {detour-idle: 9ms, return-hard: 2ms}\n"
		"demands: [{from: a, to: d, timers: {detour-idle: 3ms}}]",
		"b");
	assert_int_equal(fault(1)->detour_idle, 3000);
	assert_int_equal(fault(1)->detour_hard, 30000);
	assert_int_equal(fault(1)->return_idle, 2000);
	assert_int_equal(fault(1)->return_hard, 2000);
}

static void reorder_wait_outlasts_the_recovery(void **state)
{
	(void)state;
	compile(FAR_NODES "protection: lossless", "d");
	assert_int_equal(demand(0)->protection, SPIDER_PROTECTION_LOSSLESS);
	assert_int_equal(demand(0)->reorder,
			 40000 + 6000 + 4000 + 12000 + 5000);
	compile(A_TO_D("timers: {preset: fast}"), "d");
	assert_int_equal(demand(0)->reorder, 10000);
	compile(A_TO_D("timers: {reorder: 1s}"), "d");
	assert_int_equal(demand(0)->reorder, 1000000);
}

static void nearest_timers_win(void **state)
{
	const struct share_port *ports;

	(void)state;
	compile(FIVE_NODES
		"    timers: {preset: fast, misses: 9, loss: off}\n"
		"    replay-buffer: 8KiB\n"
		"    end-timers: {d: {timeout: auto, restore: never}}\n"
		"timers: {preset: paper, heartbeat: 5ms, floor: 2ms}",
		"d");
	ports = share->ports;
	assert_int_equal(ports[0].settings.heartbeat, 5000);
	assert_int_equal(ports[0].settings.timeout, 1000);
	assert_int_equal(ports[0].settings.misses, 1);
	assert_int_equal(ports[0].settings.loss_mode, SPIDER_LOSS_COUNTERS);
	assert_int_equal(ports[0].settings.replay_size, 4 << 20);
	assert_int_equal(ports[1].settings.heartbeat, 200);
	assert_int_equal(ports[1].settings.misses, 9);
	assert_int_equal(ports[1].settings.timeout, 2000);
	assert_true(ports[1].settings.auto_timeout &&
		    ports[1].settings.no_revert);
	assert_int_equal(ports[1].settings.loss_mode, SPIDER_LOSS_OFF);
	assert_int_equal(ports[1].settings.replay_size, 8192);
}

static void demand_only_tightens_its_primary(void **state)
{
	(void)state;
	compile(A_TO_D("timers: {preset: paper}"), "d");
	assert_int_equal(share->ports[0].settings.heartbeat, 2000);
	assert_int_equal(share->ports[1].settings.heartbeat, 10000);
	compile(A_TO_D("timers: {heartbeat: 1s}"), "d");
	assert_int_equal(share->ports[0].settings.heartbeat, 10000);
}

static void specific_match_wins_unless_outranked(void **state)
{
	(void)state;
	compile(FIVE_NODES
		"demands:\n"
		"- &a {from: a, to: d}\n"
		"- {<<: *a, class: 1, match: {dst-ip: 10.0.0.0/8}}\n"
		"- {<<: *a, class: 2, match: {dst-ip: 10.0.0.0/24}}\n"
		"- {<<: *a, class: 3, match: {vlan: 1}, priority: 1}",
		"a");
	assert_null(demand(0)->match);
	assert_int_equal(demand(2)->match->dst_ip.bits, 24);
	assert_true(demand(2)->priority > demand(1)->priority);
	assert_true(demand(3)->priority > demand(2)->priority);
}

static void many_matches_get_distinct_classes(void **state)
{
	enum {
		COUNT = 10000
	};
	char *text = NULL;
	size_t size;
	FILE *out;

	(void)state;
	out = must(open_memstream(&text, &size), NULL);
	fputs(FIVE_NODES "demands:\n", out);
	for (int i = 1; i <= COUNT; i++)
		fprintf(out, "- {from: a, to: d, match: {dst-port: %d}}\n", i);
	fclose(out);
	compile(text, "a");
	free(text);
	assert_int_equal(share->n_demands, COUNT + 2);
	for (size_t i = 2; i < share->n_demands; i++)
		assert_true(share->demands[i].class >
			    share->demands[i - 1].class);
}

static void weights_reach_the_ingress(void **state)
{
	(void)state;
	compile(A_TO_D("balance: {select: hash, fields: [src-ip, dst-ip]},\n"
		       "paths: [{primary: [a, b, e, d], weight: 3},\n"
		       "{primary: [a, b, c, d]}]"),
		"a");
	assert_int_equal(demand(0)->n_choices, 2);
	assert_int_equal(demand(0)->choices[0].weight, 3);
	assert_int_equal(demand(0)->choices[1].weight, 1);
	assert_int_equal(demand(0)->select, SPIDER_SELECT_HASH);
	assert_int_equal(demand(0)->flow_fields,
			 SPIDER_FIELD_SRC_IP | SPIDER_FIELD_DST_IP);
}

static void excluded_node_keeps_only_its_ports(void **state)
{
	(void)state;
	compile("version: 1\n"
		"nodes: {a: {id: 1, exclude: true}, b: {id: 2}}\n"
		"links: [endpoints: [a:p, b:p]]",
		"a");
	assert_int_equal(share->n_ports, 1);
	assert_int_equal(share->n_paths + share->n_demands, 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_node_gets_its_part),
		cmocka_unit_test(labels_never_change),
		cmocka_unit_test(generation_follows_the_primary_alone),
		cmocka_unit_test(a_detour_lists_its_nodes_once),
		cmocka_unit_test(what_is_excluded_costs_the_most),
		cmocka_unit_test(flowlet_timeouts_follow_the_delays),
		cmocka_unit_test(reorder_wait_outlasts_the_recovery),
		cmocka_unit_test(nearest_timers_win),
		cmocka_unit_test(demand_only_tightens_its_primary),
		cmocka_unit_test(specific_match_wins_unless_outranked),
		cmocka_unit_test(many_matches_get_distinct_classes),
		cmocka_unit_test(weights_reach_the_ingress),
		cmocka_unit_test(excluded_node_keeps_only_its_ports),
	};

	return cmocka_run_group_tests(tests, NULL, release);
}
