// SPDX-License-Identifier: GPL-2.0
/* How the importers read speeds, spell names and derive delays. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "import/attributes.h"
#include "import/import.h"

static void speeds_are_found_in_labels(void **state)
{
	static const struct {
		const char *label;
		uint64_t kbit;
	} cases[] = {
		{ "10 Gbps", 10000000 },
		{ "2.5Gb/s", 2500000 },
		{ "100 Mbit/s", 100000 },
		{ "10GE", 10000000 },
		{ "backup (64k)", 64 },
		{ "OC-192c", 9953280 },
		{ "OC3 and below/STM1", 155520 },
		{ "STM-16", 2488320 },
		{ "TAT-14", 0 },
		{ "120 km", 0 },
		{ "5 ms", 0 },
		{ "OCEAN", 0 },
		{ "", 0 },
		{ "3m DAC", 0 },
		{ "0.5 m", 0 },
		{ "5m 25G", 25000000 },
		{ "100M", 100000 },
		{ "100mbps", 100000 },
		{ "swp1 100G", 100000000 },
		{ "Ethernet1/1 100G", 100000000 },
		{ "uplink\\n40G", 40000000 },
		{ "OC-48 (2.5 Gbps)", 2488320 },
		{ "OC--1", 0 },
	};

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		assert_int_equal(speed_in_label(cases[i].label) / 1000 + 0.5,
				 cases[i].kbit);
}

static void doubtful_speeds_are_not_guessed(void **state)
{
	static const char *const labels[] = {
		"3M DAC", "10M fibre",	 "1G/10G",   "10/100M",	   "4 x 10G",
		"2x25G",  "34-155 Mbps", "2,5 Gbps", "2 500 Mbps", "100 MB/s",
	};

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(labels); i++)
		if (!isnan(speed_in_label(labels[i])))
			fail_msg("%s", labels[i]);
}

static void names_are_plain_and_distinct(void **state)
{
	static const char *const cases[][2] = {
		{ "New York", "New-York-2" },
		{ "New-York", "New-York" },
		{ "Køln", "Koln" },
		{ "Gießen", "Giessen" },
		{ "Colo\xcc\x81n", "Colon" },
		{ "東京", "東京" },
		{ "St. John's", "St.Johns" },
		{ " {[a:b]} ", "a-b" },
		{ "--help", "help" },
		{ "first\nsecond", "first" },
		{ "", "node-11" },
		{ "???", "node-12" },
		{ "x", "x" },
		{ "x", "x-3" },
		{ "x-2", "x-2" },
	};
	struct topology topo;

	(void)state;
	topology_init(&topo);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		char key[] = { (char)('a' + i), 0 };

		site_set_label(topology_add_site(&topo, key, 0), cases[i][0]);
	}
	name_sites(&topo);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		assert_string_equal(topo.sites[i].name, cases[i][1]);
	topology_free(&topo);
}

static struct plan *import_text(const char *text)
{
	struct topology topo;
	struct plan *plan;

	topology_init(&topo);
	plan = import_plan(&topo, text, strlen(text));
	if (!plan)
		fail_msg("%s", topo.error);
	topology_free(&topo);
	return plan;
}

/* A degree of the equator is 111.195 km, which is 556 us of fibre. */
static void delay_crosses_the_date_line(void **state)
{
	struct plan *plan = import_text("graph { a [lon=179, lat=0];"
					"b [lon=-179, lat=0]; a -- m -- b }");

	(void)state;
	assert_int_equal(plan->links[0]->delay, 556);
	assert_int_equal(plan->links[1]->delay, 556);
	assert_false(plan_find_node(plan, "m")->has_position);
	plan_free(plan);
}

static void only_long_links_change_the_timeout(void **state)
{
	struct plan *near = import_text("graph { a -- b [dist=500] }");
	struct plan *far = import_text("graph { a -- b [dist=501] }");

	(void)state;
	assert_int_equal(near->links[0]->delay, 2500);
	assert_int_equal(near->policy.timers.given, 0);
	assert_int_equal(far->policy.timers.value[PLAN_TIMEOUT], PLAN_AUTO);
	assert_int_equal(far->policy.timers.value[PLAN_FLOOR], 10000);
	plan_free(near);
	plan_free(far);
}

static void opposite_arcs_are_one_link(void **state)
{
	static const struct {
		const char *text;
		size_t links;
	} cases[] = {
		{ "digraph { a -> b; b -> a }", 1 },
		{ "digraph { a -> b; a -> b; b -> a }", 2 },
		{ "digraph { a:p1 -> b:p1; b:p2 -> a:p2 }", 2 },
		{ "graph { a -- b; b -- a }", 2 },
		{ "graph { a:p1 -- b:p2; b:p2 -- a:p1 }", 1 },
		{ "graph { a:p1 -- b:p2; a:p1 -- b:p2; a:p1 -- b:p2 }", 1 },
		{ "digraph { a:p1 -> b; a:p1 -> b; b -> a:p1 }", 1 },
	};

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct plan *plan = import_text(cases[i].text);

		assert_int_equal(plan->n_links, cases[i].links);
		plan_free(plan);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(speeds_are_found_in_labels),
		cmocka_unit_test(doubtful_speeds_are_not_guessed),
		cmocka_unit_test(names_are_plain_and_distinct),
		cmocka_unit_test(delay_crosses_the_date_line),
		cmocka_unit_test(only_long_links_change_the_timeout),
		cmocka_unit_test(opposite_arcs_are_one_link),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
