// SPDX-License-Identifier: GPL-2.0
/* Plans as people write them, mistakes included. */
#include "plan/scan.h"
#include "plan_test.h"

#define TOP(text)    FIVE_NODES text "\n"
#define LINK(text)   FIVE_NODES "  - " text "\n"
#define NODE(text)   "version: 1\nnodes:\n  a: {id: 1}\n  " text "\n"
#define DEMANDS	     FIVE_NODES "demands:\n"
#define DEMAND(text) DEMANDS "- {from: a, to: d, " text "}\n"
#define BACKUP(text) DEMAND("primary: [a, b, c, d], backups: [" text "]")
#define ROUTED(ends, addresses) \
	"  - {endpoints: [" ends "], addresses: [" addresses "]}\n"
#define GENEVE(links)	FIVE_NODES links "encapsulation: geneve\n"
#define ADDRESSES(text) GENEVE(ROUTED("a:p, c:p", text))

static const struct {
	const char *text;
	unsigned int line;
	const char *cause;
} mistakes[] = {
	{ "", 0, "empty" },
	{ "# nothing\n---\n", 0, "empty" },
	{ "<graphml/>", 1, "not a plan" },
	{ "nodes: {a: {id: 1}}", 1, "needs \"version: 1\"" },
	{ "novel: 1\nversion: 2", 2, "version 2 is unknown" },
	{ "version: 1", 1, "no nodes" },
	{ "version: 1\nnodes:\n\ta: {id: 1}", 3, "tab" },
	{ "version: 1\nnodes:\n  Z\xfcrich: {id: 1}", 3, "UTF-8" },
	{ "version: 1\nnodes: {a: {id: 1}\nlinks: []", 3, "starts at line 2" },
	{ TOP("---\nversion: 1"), 15, "second YAML document" },
	{ TOP("timer: {}"), 14, "nearest known key is \"timers\"" },
	{ TOP("heartbeat: 1ms"), 14, "belongs under \"timers\"" },
	{ TOP("timers:\n  haertbeat: 1ms"), 15, "key is \"heartbeat\"" },
	{ TOP("\"\\e[2J\": 1"), 14, "\\x1b[2J" },
	{ TOP("links: []"), 14,
	  "duplicate key \"links\", first given at line 8" },
	{ TOP("timers: {heartbeat: 2}"), 14, "needs a unit" },
	{ TOP("timers: {heartbeat: 1us}"), 14, "between 10us and 3600s" },
	{ TOP("timers: {restore: -1s}"), 14, "between" },
	{ TOP("timers: {misses: 0}"), 14, "between 1 and 255" },
	{ TOP("timers: {preset: quick}"), 14, "default, paper or fast" },
	{ TOP("timers: [1]"), 14, "must be a mapping" },
	{ TOP("timers:\n\u00a0 misses: 1: 2"), 15, "no-break space" },
	{ TOP("mtu:"), 14, "has no value" },
	{ TOP("mtu: [1]"), 14, "not a list" },
	{ TOP("mtu: *big"), 14, "no anchor" },
	{ TOP("x-a: &a [*a]"), 14, "inside its own anchor" },
	{ TOP("timers: {<<: 1}"), 14, "only mappings" },
	{ TOP("mtu: !ENV 9000"), 14, "tag \"!ENV\" is not supported" },
	{ TOP("fdb: !include {}"), 14, "tag \"!include\"" },
	{ TOP("demands: !!set []"), 14, "is not supported" },
	{ "{\"x-a\": \"\\ud83d\\u0041\"}", 1, "invalid Unicode" },
	{ TOP("[a]: 1"), 14, "a key cannot be" },
	{ NODE("a: {id: 2}"), 4,
	  "duplicate node \"a\", first given at line 3" },
	{ NODE("b: {id: 1}"), 4, "both have id 1" },
	{ NODE("b: {id: 4096}"), 4, "between 1 and 4095" },
	{ NODE("b:"), 4, "needs an id" },
	{ NODE("\"b\\n\": {id: 2}"), 4, "control character" },
	{ NODE("\"b\\0\": {id: 2}"), 4, "NUL" },
	{ NODE("b: {id: 2, transit: true, edge: e}"), 4, "cannot have edge" },
	{ NODE("b: {id: 2, transit: maybe}"), 4, "true or false" },
	{ NODE("b: {id: 2, edge: [e, e]}"), 4, "b:e is used twice" },
	{ NODE("b: {id: 2, edge: [a/b]}"), 4, "no interface" },
	{ NODE("b: {id: 2, edge: abcdefghijklmnop}"), 4, "15 bytes" },
	{ NODE("b: {id: 2, position: [1, nan]}"), 4, "not a number" },
	{ NODE("b: {id: 2, position: [1e308, 0]}"), 4, "not between" },
	{ LINK("endpoints: [a:p]"), 14, "two endpoints" },
	{ LINK("endpoints: [a, b]"), 14, "NODE:PORT" },
	{ LINK("endpoints: [a:p, a:q]"), 14, "to itself" },
	{ LINK("endpoints: [a:p, bb:q]"), 14, "did you mean \"b\"" },
	{ LINK("endpoints: [a:p, c:eth2]"), 14,
	  "used twice, first at line 11" },
	{ LINK("endpoints: [a:eth0, c:p]"), 14, "used twice, first at line 3" },
	{ LINK("{endpoints: [a:p, c:p], cost: 0}"), 14, "between 1 and" },
	{ LINK("{endpoints: [a:p, c:p], name: b}"), 14, "name of a node" },
	{ LINK("{endpoints: [a:p, c:p], end-timers: {b: {}}}"), 14, "neither" },
	{ LINK("{endpoints: [a:p, c:p], timers: {reorder: 1s}}"), 14,
	  "of a demand" },
	{ TOP("encapsulation: vxlan"), 14, "is not raw or geneve" },
	{ TOP("udp-port: 0"), 14, "between 1 and 65535" },
	{ LINK("{endpoints: [a:p, c:p], udp-port: 65536}"), 14, "between" },
	{ NODE("b: {id: 2, edge: e, offload: [e]}"), 4, "no link ends at b:e" },
	{ NODE("b: {id: 2, offload: {e: true}}"), 4, "not a mapping" },
	{ FIVE_NODES ROUTED("a:p, c:p", "10.0.0.1, 10.0.0.2"), 14,
	  "need \"encapsulation: geneve\"" },
	{ GENEVE("  - {endpoints: [a:p, c:p], encapsulation: raw,\n"
		 "     addresses: [10.0.0.1, 10.0.0.2]}\n"),
	  14, "need \"encapsulation: geneve\"" },
	{ ADDRESSES(""), 14, "one for each endpoint" },
	{ ADDRESSES("10.0.0.1"), 14, "one for each endpoint" },
	{ ADDRESSES("10.0.0.1, c.example"), 14, "not an IP address" },
	{ ADDRESSES("'fe80::1', 'fe80::2%p'"), 14, "not an IP address" },
	{ ADDRESSES("10.0.0.1/24, 10.0.0.2/24"), 14, "the address alone" },
	{ ADDRESSES("10.0.0.1, '2001:db8::1'"), 14, "mix IPv4 and IPv6" },
	{ ADDRESSES("10.0.0.1, 10.0.0.1"), 14, "both ends have 10.0.0.1" },
	{ ADDRESSES("0.0.0.0, 10.0.0.1"), 14, "not a unicast" },
	{ ADDRESSES("10.0.0.1, 239.1.1.1"), 14, "not a unicast" },
	{ ADDRESSES("10.0.0.1, 255.255.255.255"), 14, "not a unicast" },
	{ ADDRESSES("10.0.0.1, 127.0.0.2"), 14, "loopback" },
	{ ADDRESSES("'::', 'fd00::1'"), 14, "not a unicast" },
	{ ADDRESSES("'fd00::1', 'ff02::1'"), 14, "not a unicast" },
	{ ADDRESSES("'fd00::1', '::1'"), 14, "loopback" },
	{ ADDRESSES("'fd00::1', '::ffff:10.0.0.1'"), 14, "write it as one" },
	{ GENEVE(ROUTED("a:eth1, c:p", "10.0.0.1, 10.0.0.2")), 14,
	  "first at line 9; only links with \"addresses\"" },
	{ GENEVE(ROUTED("a:eth0, c:p", "10.0.0.1, 10.0.0.2")), 14,
	  "a:eth0 is used twice" },
	{ GENEVE(ROUTED("a:p, c:p", "10.0.0.1, 10.0.0.2")
			 ROUTED("c:q, a:q", "10.0.0.2, 10.0.0.1")),
	  15, "addresses of that at line 14" },
	{ DEMANDS "- {from: a}", 15, "needs \"from\" and \"to\"" },
	{ DEMANDS "- {from: a, to: a}", 15, "starts and ends" },
	{ DEMANDS "- {from: a, to: b}", 15, "transit" },
	{ NODE("b: {id: 2}\ndemands: [{from: a, to: b}]"), 5, "has no path" },
	{ DEMAND("") "- {from: a, to: d}", 16, "repeats that of line 15" },
	{ DEMAND("class: 1"), 15, "needs a match" },
	{ DEMANDS "- &a {from: a, to: d, class: 1, match: {vlan: 1}}\n"
		  "- {<<: *a, match: {vlan: 2}}",
	  16, "class of another" },
	{ DEMAND("timers: {loss: off}"), 15, "of a link" },
	{ DEMAND("match: {}"), 15, "empty" },
	{ DEMAND("match: {src-mac: \"02:00:00:00:00\"}"), 15, "MAC" },
	{ DEMAND("match: {src-ip: 10.0.0.0/33}"), 15, "prefix" },
	{ DEMAND("match: {src-ip: 10.0.0.1, dst-ip: \"::1\"}"), 15, "mixes" },
	{ DEMAND("match: {protocol: icmp, dst-port: 1}"), 15, "has none" },
	{ DEMAND("match: {dscp: 64}"), 15, "between 0 and 63" },
	{ DEMAND("match: {dscp: cs8}"), 15, "unknown; give ef" },
	{ DEMAND("match: {dscp: af14}"), 15, "unknown; give ef" },
	{ DEMAND("match: {dscp: af}"), 15, "unknown; give ef" },
	{ DEMAND("match: {pcp: 8}"), 15, "between 0 and 7" },
	{ DEMAND("match: {dscp: ef}") "- {from: a, to: d, match: {dscp: 46}}",
	  16, "repeats" },
	{ DEMAND("balance: {fields: dscp}"), 15, "is not src-mac" },
	{ DEMAND("primary: [b, c, d]"), 15, "starts at \"b\"" },
	{ DEMAND("primary: [a, b, c]"), 15, "ends at \"c\"" },
	{ DEMAND("primary: [a, c, d]"), 15, "no link joins \"a\" and \"c\"" },
	{ DEMAND("primary: [a, b, c, b, e, d]"), 15, "visits \"b\" twice" },
	{ DEMAND("primary: [a, b, c, d], via: b:eth3"), 15,
	  "no two successive" },
	{ DEMAND("backups: [{}]"), 15, "needs a \"primary\"" },
	{ DEMAND("paths: [{primary: [a, b, c, d]}, {primary: [a, b, c, d]}]"),
	  15, "twice" },
	{ BACKUP("{link: [b, e], path: [a, b, c, d]}"), 15,
	  "not on the primary" },
	{ BACKUP("{link: [c, d], path: [a, b, c, d]}"), 15, "stands in for" },
	{ BACKUP("{link: [c, d]}"), 15, "needs \"link\" and \"path\"" },
	{ BACKUP("&b {link: [c, d], path: [a, b, e, d]}, *b"), 15,
	  "two backups" },
};

static void assert_refused(const char *text, unsigned int line,
			   const char *cause)
{
	struct plan_error err;

	if (plan_read(text, strlen(text), "my.yaml", &err))
		fail_msg("accepted, instead of: %s", cause);
	assert_contains(err.text, cause);
	assert_contains(err.text, "my.yaml:");
	if (err.line != line)
		fail_msg("not at line %u: %s", line, err.text);
}

static void names_line_and_cause(void **state)
{
	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(mistakes); i++)
		assert_refused(mistakes[i].text, mistakes[i].line,
			       mistakes[i].cause);
}

static uint64_t id_of(const char *text)
{
	struct plan *plan = load(text);
	uint64_t id = plan_id(plan);

	plan_free(plan);
	return id;
}

static void spelling_makes_no_difference(void **state)
{
	static const char *const pairs[][2] = {
		{ TOP(""),
		  "\xef\xbb\xbf---\r\n" TOP("demands: # none\r\n...") },
		{ TOP("timers: {probe: 1s, misses: 2}"),
		  TOP("x-t: &t {probe: 1000 ms, misses: 5}\n"
		      "timers: {misses: 2, <<: *t}") },
		{ TOP("timers: {loss: {mode: \"off\"}}"),
		  TOP("timers: {loss: false}") },
		{ NODE("b: {id: 2, edge: [x]}"),
		  "{\n\t\"nodes\":{\"b\":{\"edge\":\"x\",\"id\":\"2\"},\n"
		  "\t\"a\":{\"id\":1,\"transit\":false}},\"version\":1}" },
		{ NODE("b: {id: 2, edge: \"null\"}"),
		  NODE("b: !!map {id: !!int 2, edge: !!str null}") },
		{ NODE("'\U0001f577\\ud83d\\udd77': {id: 2}"),
		  "{\"version\": 1, \"nodes\": {\"a\": {\"id\": 1},\n"
		  "\"\\uD83D\\udd77\\\\ud83d\\\\udd77\": {\"id\": 2}}}" },
		{ LINK("{endpoints: [a:p, c:q], cost: 1, capacity: 1G}"),
		  LINK("endpoints: ['c:q', \"a:p\"]") },
		{ DEMAND("match: {src-mac: \"0a:0b:00:00:00:ff\"}"),
		  DEMAND("match: {src-mac: 0A-0B-00-00-00-FF}") },
		{ DEMAND("match: {src-mac: \"a:b:0:0:0:1\"}"),
		  DEMAND("match: {src-mac: 0a0b.0000.0001}") },
		{ DEMAND("match: {dst-ip: \"2001:DB8:0::1/32\", protocol: 6}"),
		  DEMAND("match: {protocol: TCP, dst-ip: \"2001:db8::/32\"}") },
		{ DEMAND("match: {dscp: EF}"), DEMAND("match: {dscp: 46}") },
		{ DEMAND("match: {dscp: af11}"), DEMAND("match: {dscp: 10}") },
		{ DEMAND("match: {dscp: af43}"), DEMAND("match: {dscp: 38}") },
		{ DEMAND("match: {dscp: cs7}"), DEMAND("match: {dscp: 56}") },
		{ DEMAND("match: {dscp: cs0}"), DEMAND("match: {dscp: 0}") },
		{ ADDRESSES("'FD00:0::1', 'fd00::2'"),
		  GENEVE(ROUTED("c:p, a:p", "'fd00::2', 'fd00::1'")) },
		{ ADDRESSES("'fd00::2', 'fd00::1'"),
		  GENEVE(ROUTED("c:p, a:p", "'fd00::1', 'fd00::2'")) },
		{ BACKUP("{link: [c, d], path: [a, b, e, d]}"),
		  BACKUP("{link: d:eth1, path: [a, b, e, d]}") },
	};

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(pairs); i++) {
		assert_int_equal(id_of(pairs[i][0]), id_of(pairs[i][1]));
		if (i)
			assert_int_not_equal(id_of(pairs[i][0]),
					     id_of(pairs[i - 1][0]));
	}
}

static void reads_utf16(void **state)
{
	static const char text[] = FIVE_NODES;
	uint8_t wide[2 * sizeof(text)];
	struct plan_error err;

	(void)state;
	for (int form = 0; form < 4; form++) {
		size_t big = form % 2, skip = form / 2 * 2;
		struct plan *plan;

		memset(wide, 0, sizeof(wide));
		wide[big] = 0xff;
		wide[!big] = 0xfe;
		for (size_t i = 0; text[i]; i++)
			wide[2 + 2 * i + big] = text[i];
		plan = plan_read(wide + skip, sizeof(wide) - skip, NULL, &err);
		assert_int_equal(plan_id(must(plan, &err)), id_of(text));
		plan_free(plan);
	}
}

static void odd_names_survive_writing(void **state)
{
	static const char *const names[] = {
		"no", "1",	     "null",	   "~",	  "<<", "a: b",
		"#",  "\"\\",	     " x ",	   "1e3", "*a", "[",
		"- ", "Troms\u00f8", "\U0001f577", "a:p", "a",
	};
	struct plan_node *last = NULL;
	struct plan_error err;
	struct plan *plan;

	(void)state;
	plan = must(plan_new(&err), &err);
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		struct plan_node *node;

		node = must(plan_add_node(plan, names[i], i + 1, &err), &err);
		if (last) {
			must(plan_add_link(plan, last, "p", node, "0", &err),
			     &err);
			must(plan_add_link(plan, last, "#", node, "\"", &err),
			     &err);
		}
		last = node;
	}
	assert_int_equal(plan_finish(plan, &err), 0);
	for (unsigned int json = 0; json <= PLAN_WRITE_JSON; json++) {
		char *text = written(plan, json | PLAN_WRITE_COMPLETE), *again;
		struct plan *copy = load(text);

		for (size_t i = 0; i < ARRAY_SIZE(names); i++)
			assert_string_equal(copy->nodes[i]->name, names[i]);
		again = written(copy, json);
		assert_string_equal(again, text);
		free(again);
		free(text);
		plan_free(copy);
	}
	plan_free(plan);
}

/* Refuses @head and then @count items, numbered if they have an @after. */
static void assert_too_many(const char *head, const char *before,
			    const char *after, size_t count, unsigned int line,
			    const char *cause)
{
	char *text = NULL;
	size_t size;
	FILE *out;

	out = must(open_memstream(&text, &size), NULL);
	fputs(head, out);
	for (size_t i = 1; i <= count; i++) {
		fputs(before, out);
		if (after)
			fprintf(out, "%zu%s", i, after);
	}
	fclose(out);
	assert_refused(text, line, cause);
	free(text);
}

static void states_its_limits(void **state)
{
	(void)state;
	assert_too_many("x-a: ", "[", NULL, 100000, 1, "more than 32 deep");
	assert_too_many("x-a: ", "a", NULL, 5000, 1, "longer than 4096");
	assert_too_many("nodes:\n", "  n", ": {}\n", 4096, 4097, "4095 nodes");
	assert_too_many("demands: [\n", "a,\n", NULL, PLAN_MAX_DEMANDS + 1,
			PLAN_MAX_DEMANDS + 2, "150000 demands");
	assert_too_many("x-a: &a [1, 1]\n",
			"x-a: &b [*a, *a]\nx-a: &a [*b, *b]\n", NULL, 20, 23,
			"aliases are expanded");
	assert_too_many("version: 1\nnodes:\n a:\n  id: 1\n  edge:\n", "  - e",
			"\n", 1025, 1030, "1024 ports");
}

/* The parser would stop at the alias, so these have not waited for it. */
static void refuses_a_long_list_unparsed(void **state)
{
	(void)state;
	assert_too_many("x-a: *a\ndemands:\n", "- a\n", NULL,
			PLAN_MAX_DEMANDS + 1, PLAN_MAX_DEMANDS + 3,
			"150000 demands");
	assert_too_many("{\"x-a\": *a, \"demands\": [\n", "{},\n", NULL,
			PLAN_MAX_DEMANDS + 1, PLAN_MAX_DEMANDS + 2,
			"150000 demands");
}

static void counts_only_entries(void **state)
{
	static const struct {
		const char *text;
		size_t entries;
	} cases[] = {
		{ "a:\n- b:\n  - c\n  - d\n  - e\n# - f\n\r\n-\r\n  g\n", 2 },
		{ "a:\n  b:\n  - c\n  - d\n  e:\n  - f\n---\n-1\n", 2 },
		{ " {\"a\": [{\"b\": \"\\\"{{{\"}, {\"c\": {}, \"d\": {}}]}",
		  2 },
		{ "{a: [{}, {}], b: [{}, {}, {}], c: ['{{{{']}", 3 },
	};

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		size_t size = strlen(cases[i].text), count = cases[i].entries;

		assert_false(scan_long_list(cases[i].text, size, count));
		assert_true(scan_long_list(cases[i].text, size, count - 1));
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(names_line_and_cause),
		cmocka_unit_test(spelling_makes_no_difference),
		cmocka_unit_test(reads_utf16),
		cmocka_unit_test(odd_names_survive_writing),
		cmocka_unit_test(states_its_limits),
		cmocka_unit_test(refuses_a_long_list_unparsed),
		cmocka_unit_test(counts_only_entries),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
