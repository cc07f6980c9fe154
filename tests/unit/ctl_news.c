// SPDX-License-Identifier: GPL-2.0
/* What is concluded from the nodes' news. This node is always number 1. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "cmd/live.h"
#include "cmd/trouble.h"

/* A record reads "2:1u3g": node 2 is in reach, and its link to node 1 is up and
 * to node 3 degraded. The others are d for down and o for up to an old node.
 * With "!" for the colon, the node is out of reach.
 */
static struct snl_node parse_record(const char *text)
{
	struct snl_node node = { .id = text[0] - '0' };

	node.hops = node.id != 1;
	if (text[1] == ':')
		node.present = 1ULL << SPIDER_A_NODE_HOPS;
	node.links = calloc(strlen(text), sizeof(*node.links));
	for (text += 2; *text && *text != ' '; text += 2) {
		struct snl_told_link *link = &node.links[node.n_links++];

		link->peer = text[0] - '0';
		link->old = text[1] == 'o';
		if (text[1] == 'g')
			link->health = SPIDER_HEALTH_DEGRADED;
		if (text[1] == 'd')
			link->health = SPIDER_HEALTH_DOWN;
	}
	return node;
}

/* The plan has @planned nodes, which are called a, b and so on. */
static void hear(struct snl_state *state, size_t planned, const char *news)
{
	*state = (struct snl_state){
		.up = true,
		.dev.active = { .present = 1, .node = 1 },
		.nodes = calloc(planned, sizeof(*state->nodes)),
		.n_nodes = planned,
	};
	for (size_t i = 0; i < planned; i++) {
		state->nodes[i].id = i + 1;
		state->nodes[i].name[0] = (char)('a' + i);
	}
	while (*news) {
		struct snl_node record = parse_record(news);

		assert_int_equal(snl_state_swap_news(state, &record), 0);
		free(record.links);
		news += strcspn(news, " ");
		news += strspn(news, " ");
	}
	assert_int_equal(snl_fabric_build(&state->fabric, state->nodes, planned,
					  state->news, state->n_news),
			 0);
}

static void append(struct words *to, struct words more)
{
	*to = say("%s%s%s", to->text, to->text[0] ? " " : "", more.text);
}

static void news_is_pieced_together(void **unused)
{
	static const struct {
		const char *news, *nodes, *links;
	} cases[] = {
		{ "", "", "" },
		{ "3:2u 1:2u 2:1u3g", "a=self b=reachable c=reachable",
		  "12=up 23=degraded" },
		/* What c said before it was cut off does not count. */
		{ "1:2u 2:1u3d 3!2u", "a=self b=reachable c=unreachable",
		  "12=up 23=down" },
		{ "1:2d 2!1u3u 3!2u", "a=self b=unreachable c=unreachable",
		  "12=down 23=unknown" },
		{ "1:2u3u 2:1u3u 3:1u2d", "a=self b=reachable c=reachable",
		  "12=up 13=up 23=one-sided" },
		{ "1:2u3u 2:1u 3:1u2u", "a=self b=reachable c=reachable",
		  "12=up 13=up 23=one-sided" },
		{ "1:2u2d 2:1u1d", "a=self b=reachable c=unreachable",
		  "12=up 12=down" },
		{ "1:2o", "a=self b=old-release c=unknown", "12=up" },
		/* Node 4 is of a later plan, and node 5 of an earlier one. */
		{ "1:2u4u 2:1u 4:1u 5!2u",
		  "a=self b=reachable c=unreachable #4=reachable",
		  "12=up 14=up" },
		{ "1:1u2u 2:1u 3!2u", "a=self b=reachable c=unreachable",
		  "12=up" },
	};

	(void)unused;
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct words nodes = {}, links = {};
		const struct snl_member *member;
		const struct snl_span *span;
		struct snl_state state;

		hear(&state, 3, cases[i].news);
		for (size_t k = 0; k < state.fabric.n_members; k++) {
			member = &state.fabric.members[k];
			append(&nodes,
			       say("%s=%s", say_node(&state, member->id).text,
				   snl_reach_name(member->reach)));
		}
		for (size_t k = 0; k < state.fabric.n_spans; k++) {
			span = &state.fabric.spans[k];
			append(&links, say("%u%u=%s", span->end[0].node,
					   span->end[1].node,
					   snl_span_state_name(span->state)));
		}
		assert_string_equal(nodes.text, cases[i].nodes);
		assert_string_equal(links.text, cases[i].links);
		snl_state_free(&state);
	}
}

static void a_sound_way_avoids_a_drained_link(void **unused)
{
	static const struct {
		const char *news;
		bool sound;
	} cases[] = {
		{ "1:2u 2:1u", false },
		{ "1:2u2u 2:1u1u", true },
		{ "1:2u3u 2:1u3u 3:1u2u", true },
		{ "1:2u3u 2:1u3u 3:1u2g", false },
	};

	(void)unused;
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct snl_state state;

		hear(&state, 3, cases[i].news);
		assert_true(state.fabric.members[1].sound);
		snl_fabric_find_sound(&state.fabric, 2);
		assert_int_equal(state.fabric.members[1].sound, cases[i].sound);
		snl_state_free(&state);
	}
}

static void note_change(uint32_t peer, const struct snl_told_link *link,
			void *changes)
{
	append(changes, say("%u=%s", peer,
			    link ? snl_health_name(link->health) : "gone"));
}

static void only_changed_links_are_news(void **unused)
{
	static const struct {
		const char *before, *now, *changes;
	} cases[] = {
		{ "2:1u3d", "2:1u3d", "" },
		{ "2:", "2:1u3d", "1=up 3=down" },
		{ "2:1u3u", "2:1u3g", "3=degraded" },
		{ "2:1u3u", "2:3u", "1=gone" },
		{ "2:1u1u", "2:1u1d", "1=down" },
		{ "2:1g1d", "2:1u1g", "1=up" },
		{ "2:1u1d", "2:1u", "1=gone" },
	};

	(void)unused;
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct snl_node before = parse_record(cases[i].before);
		struct snl_node now = parse_record(cases[i].now);
		struct words changes = {};

		snl_news_compare(&before, &now, note_change, &changes);
		assert_string_equal(changes.text, cases[i].changes);
		free(before.links);
		free(now.links);
	}
}

/* Gives a the path to b, by port "b" and with a backup by port "c". */
static void add_path(struct snl_state *state, bool dead)
{
	state->n_ports = 2;
	state->ports = calloc(2, sizeof(*state->ports));
	for (size_t i = 0; i < 2; i++) {
		state->ports[i].name[0] = (char)('b' + i);
		state->ports[i].health = state->news[0].links[i].health;
	}
	state->n_paths = 1;
	state->paths = malloc(sizeof(*state->paths));
	*state->paths = (struct snl_path){
		.ingress = 1,
		.egress = 2,
		.next = "b",
		.n_faults = 1,
		.faults = malloc(sizeof(struct snl_fault)),
	};
	*state->paths->faults = (struct snl_fault){ .port = "c", .dead = dead };
}

static struct words troubles_of(const struct snl_state *state)
{
	struct troubles found = {};
	struct words all = {};

	find_troubles(&found, state);
	for (size_t i = 0; i < found.count; i++)
		append(&all, found.list[i].what);
	free(found.list);
	return all;
}

/* a is joined to b directly, and by way of c and of d. */
#define ALL_UP "1:2u3u4u 2:1u3u4u 3:1u2u 4:1u2u"
#define CUT    "1:2d3u4u 2:1d3u4u 3:1u2u 4:1u2u"

static void paths_fare_by_the_news(void **unused)
{
	static const struct {
		const char *news;
		bool dead;
		const char *cover, *troubles;
	} cases[] = {
		{ ALL_UP, false, "protected", "" },
		{ CUT, false, "on-backup", "" },
		{
			"1:2u3u4g 2:1u3d4u 3:1u2d 4:1g2u",
			true,
			"unprotected",
			"A backup of 1 path is dead further along: link b-c is out.",
		},
		{
			"1:2d3d4u 2:1d3u4u 3:1d2u 4:1u2u",
			true,
			"rescued",
			"Traffic of 1 path is on a rescue path: links a-b, a-c are out.",
		},
		{
			"1:2d3u4u 2:1d3d4u 3:1u2d 4:1u2u",
			true,
			"rescued",
			"Traffic of 1 path is on a rescue path: links a-b, b-c are out. A backup of 1 path is dead further along: links a-b, b-c are out.",
		},
		{
			"1:2g3d4u 2:1g3u4u 3:1d2u 4:1u2u",
			true,
			"rescued",
			"Traffic of 1 path is on a rescue path: links a-b, a-c are out.",
		},
		{ "1:2g3d4g 2:1g3u4u 3:1d2u 4:1g2u", true, "unprotected", "" },
		{
			"1:2d3d4u 2!1u3u4u 3!1u2u 4:1u2d",
			true,
			"down",
			"The fabric is split, and b, c are out of reach: links a-b, a-c, b-d are out.",
		},
	};

	(void)unused;
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct snl_state state;

		hear(&state, 4, cases[i].news);
		add_path(&state, cases[i].dead);
		assert_string_equal(snl_cover_name(snl_path_cover(&state,
								  state.paths)),
				    cases[i].cover);
		assert_string_equal(troubles_of(&state).text,
				    cases[i].troubles);
		snl_state_free(&state);
	}
}

static void a_node_without_paths_goes_by_its_counters(void **unused)
{
	static const char split[] = "1:2u 2:1u3d4d 3!2u 4!2u";
	static const struct {
		const char *news;
		unsigned int stat, age_ms;
		const char *troubles;
	} cases[] = {
		{
			CUT,
			SPIDER_A_STAT_RESCUED,
			4000,
			"Traffic came by on a rescue path 4s ago (rescued, 7 in all): link a-b is out.",
		},
		{ CUT, SPIDER_A_STAT_RESCUED, 5000, "" },
		{
			ALL_UP,
			SPIDER_A_STAT_RESCUED,
			0,
			"Traffic came by on a rescue path just now (rescued, 7 in all): a link has just come back, or the nodes' plans differ.",
		},
		{ ALL_UP, SPIDER_A_STAT_RESCUED, 1000, "" },
		{
			split,
			SPIDER_A_STAT_UNREACHABLE,
			0,
			"Traffic was dropped just now (unreachable, 7 in all), as c, d are out of reach: links b-c, b-d are out.",
		},
		{ split, SPIDER_A_STAT_UNREACHABLE, 5000, "" },
		{ ALL_UP, SPIDER_A_STAT_UNREACHABLE, 0, "" },
	};

	(void)unused;
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct snl_state state;

		hear(&state, 4, cases[i].news);
		state.dev.stats[cases[i].stat] = 7;
		state.dev.stat_ages.present = 1ULL << cases[i].stat;
		state.dev.stat_ages.ms[cases[i].stat] = cases[i].age_ms;
		assert_string_equal(troubles_of(&state).text,
				    cases[i].troubles);
		snl_state_free(&state);
	}
}

static void the_picture_marks_what_is_out(void **unused)
{
	struct picture *picture;
	struct snl_state state;
	struct plan *plan;

	(void)unused;
	hear(&state, 2, "1:2u2g 2:1u1g7d");
	picture = live_picture(&state, &plan);
	assert_non_null(picture);
	assert_int_equal(plan->n_nodes, 3);
	assert_string_equal(plan->nodes[2]->name, "#7");
	assert_int_equal(plan->n_links, 3);
	for (size_t i = 0; i < 3; i++) {
		assert_int_equal(picture->nodes[i].failed, i == 2);
		assert_int_equal(picture->links[i].failed, i == 2);
		assert_int_equal(picture->links[i].troubled, i == 1);
	}
	picture_free(picture);
	plan_free(plan);
	snl_state_free(&state);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(news_is_pieced_together),
		cmocka_unit_test(a_sound_way_avoids_a_drained_link),
		cmocka_unit_test(only_changed_links_are_news),
		cmocka_unit_test(paths_fare_by_the_news),
		cmocka_unit_test(a_node_without_paths_goes_by_its_counters),
		cmocka_unit_test(the_picture_marks_what_is_out),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
