// SPDX-License-Identifier: GPL-2.0
/* Backups assume that links fail one at a time. Those on one interface do not,
 * and a plan can tell only from the names of their ports.
 */
#include <net/if.h>
#include <regex.h>
#include <stdlib.h>
#include <string.h>

#include "plan/model.h"
#include "plan/warning.h"

#define MAX_NAMED 4 /* ports in one warning */

/* Kinds of device that lie on another. */
#define UPPER "(vlan|vl|qinq|macvlan|macvtap|mv|ipvlan|iv|macsec|vf)"
/* Kinds whose name says nothing of what they lie on. */
#define VIRTUAL \
	"(" UPPER "|vxlan|vx|vni|geneve|gre|gretap|l2tpeth|tun|tap|veth|irb)"
#define ORDINAL "[a-z].*[0-9]"

/* The first that fits decides. @parent is its group that names the parent. */
static const struct {
	const char *pattern;
	int parent;
} rules[] = {
	/* vlan10@eth1, as ip shows it */
	{ "^.+@(.+)$", 1 },
	/* vlan.10, vxlan.20 */
	{ "^" VIRTUAL "\\.[0-9]+$", 0 },
	/* mv-eth1, vlan10_eth1, macsec.eth1 */
	{ "^" UPPER "[0-9]*[-_.](" ORDINAL ")$", 2 },
	/* eth1.10, wan.10, eth1.10.20 */
	{ "^(.+)\\.[0-9]+$", 1 },
	/* eth1-vlan10, eth1macsec */
	{ "^(" ORDINAL ")[-_.]?" UPPER "[-_]?[0-9]*$", 1 },
	/* wan-vlan10 */
	{ "^(.+)[-_.]" UPPER "[-_]?[0-9]*$", 1 },
	/* eth1.blue, and the virtual functions of udev: enp1s0f0v1 */
	{ "^((en|eth|em|bond|team|swp).*[0-9])(\\.[a-z][^.]*|[-_]?v[0-9]+)$",
	  1 },
	/* The virtual functions of biosdevname: em1_0, p2p1_0 */
	{ "^(em[0-9]+|p[0-9]+p[0-9]+)_[0-9]+$", 1 },
	/* The lanes of a breakout cable: swp1s0, enp1s0np1s0 */
	{ "^(swp[0-9]+|sw[0-9]+p[0-9]+|en.*np[0-9]+)s[0-9]+$", 1 },
};

struct rooted {
	const struct plan_port *port;
	char root[IFNAMSIZ]; /* the lowest interface that its name shows */
};

/* Replaces @name with its parent's, if it shows one. */
static bool descend(const regex_t *patterns, char *name)
{
	regmatch_t groups[3];

	for (size_t i = 0; i < ARRAY_SIZE(rules); i++) {
		const regmatch_t *parent = &groups[rules[i].parent];

		if (regexec(&patterns[i], name, ARRAY_SIZE(groups), groups, 0))
			continue;
		name[parent->rm_eo] = '\0';
		memmove(name, name + parent->rm_so,
			parent->rm_eo - parent->rm_so + 1);
		return rules[i].parent;
	}
	return false;
}

static int compare_roots(const void *left, const void *right)
{
	const struct rooted *a = left, *b = right;

	return strcmp(a->root, b->root) ?: strcmp(a->port->name, b->port->name);
}

static bool all_routed(const struct rooted *ports, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (!ports[i].port->address.size)
			return false;
	return true;
}

static void warn(const struct rooted *ports, size_t count,
		 struct warnings *warnings)
{
	static const char together[] =
		"they fail together, so one is no backup for another";
	static const char beyond[] =
		"one is a backup for another only against failures beyond it";
	char list[MAX_NAMED * (IFNAMSIZ + sizeof(" and "))];
	unsigned int line = 0;
	size_t len = 0;

	for (size_t i = 0; i < count && i < MAX_NAMED; i++) {
		const char *comma = i + 1 == count ? " and " : ", ";

		len += sprintf(list + len, "%s%s", i ? comma : "",
			       ports[i].port->name);
		line = max_u64(line, ports[i].port->link->line);
	}
	warning_add(warnings, WARNING_SHARED_PARENT, line,
		    "the links on %s%s of %s %s depend on %s: %s", list,
		    count > MAX_NAMED ? " and others" : "",
		    ports->port->node->name, count == 2 ? "both" : "all",
		    ports->root, all_routed(ports, count) ? beyond : together);
}

static void check_node(const struct plan_node *node, const regex_t *patterns,
		       struct warnings *warnings)
{
	struct rooted ports[SPIDER_MAX_PORTS];
	size_t count = 0, end;

	for (size_t i = 0; i < node->n_ports; i++) {
		struct rooted *at = &ports[count];

		if (!plan_port_usable(node->ports[i]))
			continue;
		at->port = node->ports[i];
		snprintf(at->root, sizeof(at->root), "%s", at->port->interface);
		while (descend(patterns, at->root))
			;
		count++;
	}
	qsort(ports, count, sizeof(*ports), compare_roots);
	for (size_t i = 0; i < count; i = end) {
		end = i + 1;
		while (end < count && !strcmp(ports[i].root, ports[end].root))
			end++;
		/* A host with one NIC and routed links has no better choice. */
		if (end - i > 1 &&
		    (end - i < count || !all_routed(ports, count)))
			warn(ports + i, end - i, warnings);
	}
}

void warn_of_parents(const struct plan *plan, struct warnings *warnings)
{
	regex_t patterns[ARRAY_SIZE(rules)];
	size_t ready = 0;

	while (ready < ARRAY_SIZE(rules) &&
	       !regcomp(&patterns[ready], rules[ready].pattern,
			REG_EXTENDED | REG_ICASE))
		ready++;
	warnings->no_memory |= ready < ARRAY_SIZE(rules);
	for (size_t i = 0; !warnings->no_memory && i < plan->n_nodes; i++)
		if (!plan->nodes[i]->excluded)
			check_node(plan->nodes[i], patterns, warnings);
	while (ready)
		regfree(&patterns[--ready]);
}
