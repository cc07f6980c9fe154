// SPDX-License-Identifier: GPL-2.0
/* Shares into messages and back, and what is concluded from the records.
 *
 *	a --- b --- c --- d
 *	       \         /
 *	        `-- e --'
 */
#include <errno.h>
#include <linux/genetlink.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "cli/cli.h"
#include "cmd/config.h"
#include "cmd/trouble.h"
#include "netlink/change.h"
#include "netlink/encode.h"

#define MANY 10000

static const char *const topology[] = {
	"version: 1",
	"nodes:",
	"  a: {id: 1, edge: [eth0]}",
	"  b: {id: 2, transit: true}",
	"  c: {id: 3, transit: true}",
	"  d: {id: 4, edge: [eth0]}",
	"  e: {id: 5, transit: true}",
	"links:",
	"  - endpoints: ['a:b', 'b:a']",
	"  - endpoints: ['b:c', 'c:b']",
	"  - endpoints: ['c:d', 'd:c']",
	"  - endpoints: ['b:e', 'e:b']",
	"  - {endpoints: ['e:d', 'd:e'], cost: 2}",
};

/* Loads @node's share of the topology, with @more and some matched demands. */
static void load(struct snl_state *state, const char *node, const char *more,
		 int demands)
{
	struct plan_error err = {};
	struct snl snl = {};
	struct share *share;
	struct plan *plan;
	size_t size;
	char *text;
	FILE *out;

	out = open_memstream(&text, &size);
	for (size_t i = 0; i < ARRAY_SIZE(topology); i++)
		fprintf(out, "%s\n", topology[i]);
	fprintf(out, "%s\n%s", more, demands ? "demands:\n" : "");
	for (int i = 1; i <= demands; i++)
		fprintf(out,
			"- {from: a, to: d, class: %d, match: {protocol: udp, dst-port: %d, dst-ip: '2001:db8::/32'}}\n",
			i, i);
	fclose(out);

	plan = plan_read(text, size, NULL, &err);
	assert_string_equal(err.text, "");
	share = share_compile(plan, plan_find_node(plan, node), &err);
	assert_non_null(share);
	assert_int_equal(snl_state_of_share(&snl, share, state), 0);
	assert_int_equal(state->dev.active.id, share->id);
	assert_int_equal(state->n_ports, share->n_ports);
	assert_int_equal(state->n_paths, share->n_paths);
	assert_int_equal(state->n_demands, share->n_demands);
	share_free(share);
	plan_free(plan);
	free(text);
}

static void no_record_is_cut_between_messages(void **unused)
{
	struct snl_state state;

	(void)unused;
	load(&state, "a", "", MANY);
	assert_int_equal(state.n_demands, MANY + 2);
	for (uint32_t i = 1; i <= MANY; i++) {
		const struct snl_demand *demand = &state.demands[i];
		const struct snl_match *match = &demand->match;

		assert_int_equal(demand->class, i);
		assert_int_equal(match->dst_port, i);
		assert_false(snl_has(match, SPIDER_A_MATCH_VLAN));
		assert_string_equal(say_prefix(&match->dst_ip,
					       match->dst_prefix)
					    .text,
				    "2001:db8::/32");
		assert_int_equal(demand->choices[0].generation,
				 state.paths[i].generation);
		assert_true(snl_has(demand, SPIDER_A_DEMAND_FLOW_IDLE));
	}
	snl_state_free(&state);
}

struct sent {
	int costs, faults, vias;
};

static int count_in(const struct nlattr *nest, int type)
{
	return !!nla_find(nla_data(nest), nla_len(nest), type);
}

static int count_sent(struct nl_msg *msg, void *arg)
{
	struct nlattr *record, *attr;
	struct sent *sent = arg;
	int left, inner;

	nlmsg_for_each_attr(record, nlmsg_hdr(msg), GENL_HDRLEN, left) {
		if (nla_type(record) == SPIDER_A_PORT)
			sent->costs += count_in(record, SPIDER_A_PORT_COST);
		if (nla_type(record) != SPIDER_A_PATH)
			continue;
		nla_for_each_nested(attr, record, inner) {
			if (nla_type(attr) != SPIDER_A_PATH_FAULT)
				continue;
			sent->faults++;
			sent->vias += count_in(attr, SPIDER_A_FAULT_VIA);
		}
	}
	nlmsg_free(msg);
	return 0;
}

/* One path, with as many faults as can be, and @len nodes on each detour. */
static struct sent send_largest_path(uint16_t len, bool lacks_rescue)
{
	static struct share_fault faults[SPIDER_MAX_HOPS];
	static uint16_t via[SPIDER_MAX_HOPS];
	struct share_port port = {
		.name = "fifteen-letters",
		.role = SPIDER_ROLE_TRANSPORT,
		.peer_port = "eth0",
		.cost = 3,
	};
	struct share_path path = { .bounce = true,
				   .n_faults = SPIDER_MAX_HOPS };
	const struct share share = {
		.ports = &port,
		.n_ports = 1,
		.paths = &path,
		.n_paths = 1,
		.faults = faults,
		.via = via,
	};
	struct snl snl = { .lacks_rescue = lacks_rescue };
	struct sent sent = {};

	for (size_t i = 0; i < ARRAY_SIZE(faults); i++)
		faults[i].n_via = len;
	assert_int_equal(snl_encode_share(&snl, 1, &share, NULL, count_sent,
					  &sent),
			 0);
	assert_int_equal(sent.faults, SPIDER_MAX_HOPS);
	return sent;
}

static void detours_are_listed_as_far_as_they_fit(void **unused)
{
	(void)unused;
	assert_int_equal(send_largest_path(2, false).vias, SPIDER_MAX_HOPS);
	for (uint16_t len = 3; len <= SPIDER_MAX_HOPS; len++)
		assert_in_range(send_largest_path(len, false).vias, 20,
				SPIDER_MAX_HOPS);
}

static void an_old_module_is_sent_nothing_new(void **unused)
{
	(void)unused;
	assert_int_equal(send_largest_path(2, false).costs, 1);
	assert_int_equal(send_largest_path(2, true).costs, 0);
	assert_int_equal(send_largest_path(2, true).vias, 0);
}

static void expect_too_old(const struct share *share, const char *key)
{
	struct snl snl = { .lacks_rescue = true };
	struct snl_load load;

	assert_int_equal(snl_load_prepare(&snl, "spider0", share, &load),
			 -EOPNOTSUPP);
	assert_non_null(strstr(snl.error.text, key));
	snl_load_free(&load);
}

static void an_old_module_is_not_left_to_refuse_new_keys(void **unused)
{
	struct plan_match match = { .fields = PLAN_FIELD_DSCP };
	struct share_demand demand = { .match = &match };
	struct share_port port = { .geneve = 6081 };
	const struct share share = {
		.ports = &port,
		.n_ports = 1,
		.demands = &demand,
		.n_demands = 1,
	};

	(void)unused;
	expect_too_old(&share, "too old for \"encapsulation: geneve\"");
	port = (struct share_port){ .offload = true };
	expect_too_old(&share, "offload");
	port.offload = false;
	expect_too_old(&share, "dscp");
	match.fields = PLAN_FIELD_PCP;
	expect_too_old(&share, "pcp");
}

static void set_health(struct snl_state *state, const char *down,
		       const char *degraded)
{
	for (size_t i = 0; i < state->n_ports; i++) {
		struct snl_port *port = &state->ports[i];

		if (strstr(down, port->name))
			port->health = SPIDER_HEALTH_DOWN;
		if (strstr(degraded, port->name))
			port->health = SPIDER_HEALTH_DEGRADED;
	}
}

static void cover_follows_the_ports(void **unused)
{
	/* Of the demand from a to d. A port is named after its neighbour. */
	static const struct {
		const char *node, *down, *degraded;
		uint32_t failed_hop;
		const char *cover;
	} cases[] = {
		{ "a", "", "", 0, "no-backup" },
		{ "a", "b", "", 0, "down" },
		{ "b", "", "", 0, "protected" },
		{ "b", "e", "", 0, "unprotected" },
		{ "b", "c", "", 0, "on-backup" },
		{ "b", "", "c", 0, "on-backup" },
		{ "b", "e", "c", 0, "unprotected" },
		{ "b", "ce", "", 0, "down" },
		{ "b", "", "", 2, "on-backup" },
		{ "b", "e", "", 2, "down" },
		{ "c", "", "", 0, "protected" },
		{ "c", "d", "", 0, "on-backup" },
		{ "c", "bd", "", 0, "down" },
		{ "d", "c", "", 0, "delivers" },
		{ "e", "", "", 0, "ready" },
		{ "e", "d", "", 0, "unprotected" },
	};

	(void)unused;
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct snl_state state;
		struct snl_path *path;
		enum snl_cover cover;

		load(&state, cases[i].node, "", 0);
		set_health(&state, cases[i].down, cases[i].degraded);
		path = &state.paths[0];
		path->failed_hop = cases[i].failed_hop;
		if (path->failed_hop)
			path->state = SPIDER_REMOTE_DETOUR_ENABLED;
		cover = snl_path_cover(&state, path);
		assert_string_equal(snl_cover_name(cover), cases[i].cover);
		snl_state_free(&state);
	}
}

/* Returns the only reason for attention, or "" if all is well. */
static const char *reason(const struct snl_state *state)
{
	struct troubles found = {};
	const char *first;

	find_troubles(&found, state);
	assert_in_range(found.count, 0, 1);
	first = found.count ? found.list[0].reason : "";
	free(found.list);
	return first;
}

static void only_recent_loss_needs_attention(void **unused)
{
	static const struct {
		unsigned int cause, age_ms, failures;
		const char *reason;
	} cases[] = {
		{ SPIDER_A_DROP_TOO_BIG, 0, 0, "too_big" },
		{ SPIDER_A_DROP_TOO_BIG, 4999, 0, "too_big" },
		{ SPIDER_A_DROP_TOO_BIG, 5000, 0, "" },
		{ SPIDER_A_DROP_UNKNOWN_PATH, 0, 0, "unknown_path" },
		{ SPIDER_A_DROP_TTL, 0, 0, "ttl" },
		{ SPIDER_A_DROP_TX_FAILED, 0, 0, "tx_failed" },
		{ SPIDER_A_DROP_NO_MEMORY, 0, 0, "no_memory" },
		{ SPIDER_A_DROP_TOO_LATE, 0, 0, "too_late" },
		{ SPIDER_A_DROP_NO_BACKUP, 0, 1, "no_backup" },
		{ SPIDER_A_DROP_NO_BACKUP, 0, 0, "" },
		{ SPIDER_A_DROP_SECOND_FAILURE, 0, 1, "second_failure" },
		{ SPIDER_A_DROP_WRONG_NEIGHBOUR, 0, 1, "" },
		{ SPIDER_A_DROP_VERSION, 0, 1, "" },
		{ SPIDER_A_DROP_MALFORMED, 0, 1, "" },
		{ SPIDER_A_DROP_NO_PLAN, 0, 1, "" },
		{ SPIDER_A_DROP_STOPPED, 0, 1, "" },
		{ SPIDER_A_DROP_RECURSION, 0, 1, "" },
	};
	struct snl_state state;

	(void)unused;
	load(&state, "a", "", 0);
	assert_string_equal(reason(&state), "stopped");
	state.up = true;
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		state.dev.drop_ages.present = 1ULL << cases[i].cause;
		state.dev.drop_ages.ms[cases[i].cause] = cases[i].age_ms;
		state.ports[0].failures = cases[i].failures;
		assert_string_equal(reason(&state), cases[i].reason);
	}
	snl_state_free(&state);
}

static void a_small_port_needs_attention(void **unused)
{
	struct snl_port *link, *edge;
	struct snl_state state;

	(void)unused;
	load(&state, "a", "mtu: 2000", 0);
	state.up = true;
	link = &state.ports[0];
	edge = &state.ports[1];
	link->mtu = 2032;
	edge->mtu = 2000;
	assert_string_equal(reason(&state), "");
	edge->mtu--;
	assert_string_equal(reason(&state), "too-small");
	edge->mtu++;
	link->mtu--;
	link->status = SPIDER_STATUS_TOO_SMALL;
	assert_string_equal(reason(&state), "too-small");
	assert_string_equal(say_cause(&state, link).text,
			    "its MTU is 2031, and the plan needs 2032");
	snl_state_free(&state);
}

static void expect_change(struct json_object *changes, size_t index,
			  const char *start)
{
	char *text = js_prose(json_object_array_get_idx(changes, index));

	text[strnlen(text, strlen(start))] = '\0';
	assert_string_equal(text, start);
	free(text);
}

static void diff_names_only_what_differs(void **unused)
{
	struct snl_state old, same, new;
	struct json_object *changes;

	(void)unused;
	load(&old, "a", "", 2);
	load(&same, "a", "# a comment", 2);
	load(&new, "a", "timers: {probe: 1s}", 1);

	changes = config_diff(&old, &same);
	assert_int_equal(json_object_array_length(changes), 0);
	json_object_put(changes);

	changes = config_diff(&old, &new);
	assert_int_equal(json_object_array_length(changes), 4);
	expect_change(changes, 0, "action change kind plan id () old (id ");
	expect_change(changes, 1,
		      "action change kind port id (name b) old (probe 100ms)");
	expect_change(changes, 2,
		      "action remove kind demand id (from a to d class 2)");
	expect_change(changes, 3,
		      "action remove kind path id (from a to d class 2");
	json_object_put(changes);
	snl_state_free(&old);
	snl_state_free(&same);
	snl_state_free(&new);
}

#define TO_C(address)                                                   \
	"  - {endpoints: ['a:wan', 'c:wan'], encapsulation: geneve,\n"  \
	"     addresses: ['fd00::1', '" address "']}\n"                 \
	"  - {endpoints: ['e:wan', 'a:wan'], encapsulation: geneve,\n"  \
	"     addresses: [10.0.0.5, 10.0.0.1], udp-port: 7, cost: 9}\n" \
	"demands: [{from: a, to: d, match: {dscp: cs0, pcp: 5}}]"

static void geneve_comes_back_as_it_was_sent(void **unused)
{
	const struct snl_port *port;
	struct json_object *changes;
	struct snl_state old, new;

	(void)unused;
	load(&old, "a", TO_C("fd00::3"), 0);
	assert_false(snl_has(snl_find_port(&old, "b"), SPIDER_A_PORT_GENEVE));
	port = snl_find_port(&old, "wan");
	assert_int_equal(port->geneve, 6081);
	assert_int_equal(snl_port_need(&old, port), 1594);
	port = snl_find_port(&old, "wan+5");
	assert_int_equal(port->geneve, 7);
	assert_int_equal(snl_port_need(&old, port), 1574);
	assert_string_equal(port->interface, "wan");
	assert_string_equal(say_ip(&port->local_ip).text, "10.0.0.1");
	assert_string_equal(say_ip(&port->remote_ip).text, "10.0.0.5");
	assert_true(snl_has(&old.demands[1].match, SPIDER_A_MATCH_DSCP));
	assert_int_equal(old.demands[1].match.pcp, 5);

	load(&new, "a", TO_C("fd00::33"), 0);
	changes = config_diff(&old, &new);
	assert_int_equal(json_object_array_length(changes), 2);
	expect_change(changes, 1,
		      "action change kind port id (name wan) old (remote-address fd00::3)");
	json_object_put(changes);
	snl_state_free(&old);
	snl_state_free(&new);

	load(&new, "e", TO_C("fd00::3"), 0);
	assert_string_equal(snl_find_port(&new, "wan")->peer_port, "wan+5");
	snl_state_free(&new);
}

static int decode_port(int type, int size, struct snl_port *port)
{
	static const char payload[32] = "an-overlong-interface-name";
	struct nl_msg *msg = nlmsg_alloc();
	struct nlattr *nest;
	int err;

	nest = nla_nest_start(msg, SPIDER_A_PORT);
	nla_put(msg, type, size, payload);
	nla_put_u32(msg, SPIDER_A_PORT_MISSES, 3);
	nla_nest_end(msg, nest);
	*port = (struct snl_port){};
	err = snl_decode(nest, port);
	nlmsg_free(msg);
	return err;
}

static void odd_attributes(void **unused)
{
	struct snl_port port;

	(void)unused;
	assert_int_equal(decode_port(SPIDER_A_PORT_MAX + 100, 4, &port), 0);
	assert_int_equal(port.settings.misses, 3);
	assert_int_equal(decode_port(SPIDER_A_PORT_RTT, 4, &port), -EBADMSG);
	assert_int_equal(decode_port(SPIDER_A_PORT_ROLE, 8, &port), -EBADMSG);
	assert_int_equal(decode_port(SPIDER_A_PORT_NAME, 32, &port), -EBADMSG);
}

static void refusals_keep_their_reasons(void **unused)
{
	static const struct {
		int type, flags;
		size_t body;
	} cases[] = {
		{ NLMSG_ERROR, NLM_F_CAPPED, sizeof(struct nlmsgerr) },
		{ NLMSG_ERROR, 0, sizeof(struct nlmsgerr) + 8 },
		{ NLMSG_DONE, NLM_F_MULTI, sizeof(int) },
	};
	struct {
		struct nlmsgerr head;
		char request[8];
	} body = { .head = { -EMSGSIZE, { .nlmsg_len = NLMSG_LENGTH(8) } } };

	(void)unused;
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		int flags = cases[i].flags | NLM_F_ACK_TLVS;
		struct snl_error error;
		struct nl_msg *msg;

		msg = nlmsg_alloc_simple(cases[i].type, flags);
		nlmsg_append(msg, &body, cases[i].body, NLMSG_ALIGNTO);
		nla_put_string(msg, NLMSGERR_ATTR_MSG, "too small");
		nla_put_u64(msg, NLMSGERR_ATTR_COOKIE, 7);
		assert_int_equal(snl_read_ack(nlmsg_hdr(msg), &error),
				 -EMSGSIZE);
		assert_string_equal(error.text, "too small");
		assert_int_equal(error.ifindex, 7);
		nlmsg_free(msg);
	}
}

static void every_counter_has_a_name(void **unused)
{
	(void)unused;
	for (int i = SPIDER_A_STAT_PAD + 1; i <= SPIDER_A_STAT_MAX; i++)
		assert_non_null(snl_stats[i].name);
	for (int i = SPIDER_A_DROP_PAD + 1; i <= SPIDER_A_DROP_MAX; i++)
		assert_non_null(snl_drops[i].name);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(no_record_is_cut_between_messages),
		cmocka_unit_test(detours_are_listed_as_far_as_they_fit),
		cmocka_unit_test(an_old_module_is_sent_nothing_new),
		cmocka_unit_test(an_old_module_is_not_left_to_refuse_new_keys),
		cmocka_unit_test(cover_follows_the_ports),
		cmocka_unit_test(only_recent_loss_needs_attention),
		cmocka_unit_test(a_small_port_needs_attention),
		cmocka_unit_test(diff_names_only_what_differs),
		cmocka_unit_test(geneve_comes_back_as_it_was_sent),
		cmocka_unit_test(odd_attributes),
		cmocka_unit_test(refusals_keep_their_reasons),
		cmocka_unit_test(every_counter_has_a_name),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
