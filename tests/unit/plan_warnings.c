// SPDX-License-Identifier: GPL-2.0
/* Valid plans that will not do what they seem to say, and others like them that
 * will, and so get no warning.
 */
#include "plan/audit.h"
#include "plan_test.h"

/* Holds @text to one warning of @kind, with @part in it; or to none. */
static void assert_warns(const char *text, enum warning_kind kind,
			 const char *part)
{
	struct plan *plan = load(text);
	struct plan_error err;
	struct audit *audit;
	size_t count = 0;

	audit = must(audit_plan(plan, &err), &err);
	for (size_t i = 0; i < audit->warnings.count; i++) {
		const struct warning *warning = &audit->warnings.items[i];

		if (warning->kind != kind)
			continue;
		if (!part || count++ || !strstr(warning->text, part))
			fail_msg("unexpected: %s, for:\n%s", warning->text,
				 text);
	}
	if (part && !count)
		fail_msg("no warning with: %s, for:\n%s", part, text);
	audit_free(audit);
	plan_free(plan);
}

static void links_on_one_interface(void **state)
{
	static const char *const cases[][3] = {
		{ "eth1.10", "eth1.20", "eth1" },
		{ "eth1", "eth1.20", "eth1" },
		{ "bond0.10.7", "bond0.20", "bond0" },
		{ "wan.10", "wan.20", "wan" },
		{ "Ethernet1-1.5", "Ethernet1-1.6", "Ethernet1-1" },
		{ "vlan10@eth1", "blue@eth1", "eth1" },
		{ "eth1.blue", "eth1.red", "eth1" },
		{ "eth1-vlan10", "eth1_vlan20", "eth1" },
		{ "vlan10-eth1", "mv-eth1", "eth1" },
		{ "wan-vlan10", "wan-macsec", "wan" },
		{ "enp1s0f0v0", "enp1s0f0v1.10", "enp1s0f0" },
		{ "p2p1_0", "p2p1_1", "p2p1" },
		{ "swp1s0", "swp1s3", "swp1" },
		{ "eth1.10", "eth2.10" },
		{ "eth1.10", "eth11.10" },
		{ "eth1", "eth10" },
		{ "vlan.10", "vlan.20" },
		{ "vlan10", "vlan20" },
		{ "vxlan.10", "vxlan.20" },
		{ "enp1s0f0", "enp1s0f1" },
		{ "enp1s0", "enp1s1" },
		{ "e1-1", "e1-2" },
		{ "eth1_1", "eth1_2" },
		{ "to.b", "to.c" },
		{ "to-r1", "to-r2" },
	};
	char text[256], part[64];

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		const char *parent = cases[i][2];

		snprintf(text, sizeof(text),
			 "version: 1\nnodes: {a: {id: 1}, b: {id: 2}, c: {id: 3}}\n"
			 "links: [endpoints: ['a:%s', b:p], endpoints: ['a:%s', c:p]]",
			 cases[i][0], cases[i][1]);
		snprintf(part, sizeof(part), "both depend on %s: they",
			 parent ?: "");
		assert_warns(text, WARNING_SHARED_PARENT, parent ? part : NULL);
	}
}

#define PLAN(first, second, rest)                               \
	"version: 1\nnodes: {a: {id: 1}, b: {id: 2}}\nlinks:\n" \
	"- {endpoints: [a:p, b:p], " first "}\n"                \
	"- {endpoints: [a:q, b:q], " second "}\n" rest
#define PAIR(first, second) PLAN(first, second, "")
#define TOP(text)	    PLAN("", "", text)
#define LINK(text)	    PAIR(text, "")
#define DEMAND(text)	    TOP("demands:\n- {from: a, to: b, " text "}\n")
#define ALSO(text)	    "- {from: a, to: b, " text "}\n"
#define BOTH_PATHS \
	"paths: [{primary: [a, b], via: a:p}, {primary: [a, b], via: a:q}]"

#define OFFLOADED(kind)                                             \
	"version: 1\nnodes: {a: {id: 1, offload: p}, b: {id: 2}}\n" \
	"links: [{endpoints: [a:p, b:p], encapsulation: " kind "}]"

#define ONE_NIC                                                        \
	"version: 1\nencapsulation: geneve\n"                          \
	"nodes: {a: {id: 1}, b: {id: 2}, c: {id: 3}}\nlinks:\n"        \
	"- {endpoints: [a:p, b:p], addresses: [10.0.0.1, 10.0.0.2]}\n" \
	"- {endpoints: [a:p, c:p], addresses: [10.0.0.1, 10.0.0.3]}\n"

static void routed_links_on_one_interface(void **state)
{
	(void)state;
	assert_warns(ONE_NIC, WARNING_SHARED_PARENT, NULL);
	assert_warns(ONE_NIC "- endpoints: [a:q, b:q]", WARNING_SHARED_PARENT,
		     "p and p+3 of a both depend on p: one is a backup");
}

static void keys_that_do_nothing(void **state)
{
	static const char *const cases[][2] = {
		{ TOP("") },
		{ TOP("balance: {select: hash}"),
		  "at the top level does nothing without \"paths\"" },
		{ TOP("balance: {fields: vlan}"), "\"fields\"" },
		{ TOP("balance: {idle: 1s, paths: 1}"), "\"idle\"" },
		{ TOP("flows: 10"), "\"flows\"" },
		{ TOP("flows: 10\nbalance: {paths: 2, select: random}") },
		{ TOP("balance: {paths: 2, idle: 1s, fields: vlan}") },
		{ TOP("balance: {paths: 2, select: hash, idle: 1s}"),
		  "\"idle\"" },
		{ TOP("balance: {paths: 2, select: hash}\nflows: 10"),
		  "\"flows\"" },
		{ LINK("cost: 2") "balance: {paths: 2}", "same cost" },
		{ DEMAND("balance: {select: hash}"),
		  "\"select\" of the demand from a to b" },
		{ DEMAND("balance: {select: hash}") "balance: {paths: 2}" },
		{ DEMAND(BOTH_PATHS) "balance: {select: hash}" },
		{ DEMAND(BOTH_PATHS ", balance: {paths: 4}"), "\"paths\"" },
		{ DEMAND("primary: [a, b], balance: {paths: 2}"), "\"paths\"" },
		{ DEMAND("paths: [{primary: [a, b], weight: 3}]"),
		  "\"weight\"" },

		{ TOP("replay-buffer: 8MiB"), "without a lossless demand" },
		{ TOP("replay-buffer: 8MiB\nprotection: lossless") },
		{ TOP("protection: lossless\nbackup: none") },
		{ PAIR("", "replay-buffer: 1MiB") "protection: lossless",
		  "of the link at a:q" },
		{ PAIR("", "replay-buffer: 1GiB") "protection: lossless" },
		{ TOP("timers: {reorder: 1s}\nprotection: preempt"),
		  "\"reorder\"" },
		{ DEMAND("protection: lossless") "timers: {reorder: 1s}" },
		{ TOP("protection: preempt\nbackup: none"),
		  "without a backup" },
		{ TOP("protection: reroute\nbackup: none") },

		{ TOP("timers: {floor: 5ms}"), "without \"timeout: auto\"" },
		{ LINK("timers: {timeout: auto}") "timers: {floor: 5ms}" },
		{ DEMAND("timers: {timeout: auto}") "timers: {floor: 5ms}" },
		{ TOP("timers: {loss: {mode: off, count: 5}}"), "\"count\"" },
		{ LINK("timers: {loss: {threshold: 5%}}") "timers: {loss: off}",
		  "\"threshold\" of the link" },
		{ PLAN("timers: {loss: counters}", "",
		       "timers: {loss: {mode: off, count: 5}}") },
		{ TOP("timers: {detour-idle: 5ms}"), "bounce" },
		{ FIVE_NODES "timers: {detour-idle: 5ms}" },
		{ TOP("timers: {return-idle: 5ms}") },
		{ TOP("timers: {return-hard: 5ms}\nbackup: none"),
		  "\"return-hard\"" },
		{ TOP("timers: {preset: fast, heartbeat: 1s,\n"
		      "  timeout: 1s, misses: 1}"),
		  "\"preset\"" },
		{ TOP("timers: {preset: fast, heartbeat: 1s, timeout: 1s}") },
		{ PAIR("timers: {preset: fast}",
		       "timers: {misses: 2}") "timers: {misses: 5}",
		  "overridden" },
		{ LINK("timers: {misses: 2},\n"
		       "  end-timers: {a: {misses: 1}, b: {misses: 1}}"),
		  "\"misses\" of the link" },
		{ LINK("end-timers: {b: {floor: 2ms}}"), "of the end b:p" },
		{ LINK("exclude: true, timers: {floor: 2ms}") },

		{ DEMAND("timers: {heartbeat: 1s}"), "can only tighten" },
		{ DEMAND("timers: {heartbeat: 10ms}") },
		{ DEMAND("timers: {preset: default}") "timers: {preset: paper}",
		  "can only tighten" },
		{ DEMAND("timers: {preset: paper, restore: 1s}") },
		{ DEMAND("timers: {restore: 1s}") "timers: {restore: 2s}",
		  "\"restore\" of the demand" },
		{ DEMAND("timers: {probe: 1s}, backup: none"), "\"probe\"" },

		{ TOP("udp-port: 1"), "without \"encapsulation: geneve\"" },
		{ LINK("udp-port: 1"), "\"udp-port\" of the link at a:p" },
		{ LINK("encapsulation: geneve") "udp-port: 1" },
		{ LINK("encapsulation: geneve, udp-port: 2") "udp-port: 1",
		  "overridden" },
		{ LINK("encapsulation: raw") "encapsulation: geneve" },
		{ PAIR("encapsulation: raw",
		       "encapsulation: raw") "encapsulation: geneve",
		  "\"encapsulation\" at the top level" },
		{ OFFLOADED("raw") },
		{ OFFLOADED("geneve"), "\"offload\" of a:p" },

		{ DEMAND("match: {dscp: ef}, priority: 1")
			  ALSO("match: {dscp: 46, pcp: 5}"),
		  "line 7 takes all" },
		{ DEMAND("match: {pcp: 5}, priority: 1")
			  ALSO("match: {dscp: 46, pcp: 5}"),
		  "line 7 takes all" },
		{ DEMAND("match: {pcp: 0}, priority: 1")
			  ALSO("match: {dscp: 0}") },
		{ DEMAND("match: {pcp: 4}, priority: 1")
			  ALSO("match: {dscp: 46, pcp: 5}") },
		{ DEMAND("match: {vlan: 1}, priority: 1") ALSO(""),
		  "\"priority\"" },
		{ DEMAND("match: {vlan: 1}, priority: 1")
			  ALSO("match: {protocol: udp}") },
		{ DEMAND("match: {vlan: 1}, priority: 1")
			  ALSO("match: {vlan: 1, protocol: udp}"),
		  "line 7 takes all" },
		{ DEMAND("match: {vlan: 1}, priority: 1")
			  ALSO("match: {vlan: 2, protocol: udp}") },
		{ DEMAND("match: {vlan: 1}")
			  ALSO("match: {vlan: 1, protocol: udp}") },
		{ DEMAND("match: {dst-ip: 10.0.0.0/9}, priority: 2")
			  ALSO("match: {dst-ip: 10.127.0.1}, priority: 1"),
		  "\"match\"" },
		{ DEMAND("match: {dst-ip: 10.0.0.0/9}, priority: 2")
			  ALSO("match: {dst-ip: 10.128.0.1}") },
		{ DEMAND("match: {dst-ip: 0.0.0.0/0}, priority: 2")
			  ALSO("match: {dst-ip: '::1'}") },
	};

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		assert_warns(cases[i][0], WARNING_NO_EFFECT, cases[i][1]);
}

#define SLOW_B LINK("end-timers: {b: {timeout: 1s}}")

static void waits_that_end_before_the_recovery(void **state)
{
	static const char *const cases[][2] = {
		{ TOP("protection: lossless") },
		{ TOP("protection: lossless\ntimers: {reorder: 40ms}") },
		{ TOP("protection: lossless\ntimers: {reorder: 39ms}"),
		  "take 40ms" },
		{ TOP("protection: lossless\ntimers: {timeout: 4s}"),
		  "at its limit of 10s" },
		{ TOP("timers: {timeout: 4s}") },
		{ DEMAND("protection: lossless, timers: {reorder: 1ms}"),
		  "1ms for the demand from a to b" },
		/* If only a's frames are lost, it is b that notices. */
		{ SLOW_B "protection: lossless" },
		{ SLOW_B "protection: lossless\ntimers: {reorder: 1s}",
		  "take 3.01s" },
	};

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		assert_warns(cases[i][0], WARNING_REORDER_TIME, cases[i][1]);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(links_on_one_interface),
		cmocka_unit_test(routed_links_on_one_interface),
		cmocka_unit_test(keys_that_do_nothing),
		cmocka_unit_test(waits_that_end_before_the_recovery),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
