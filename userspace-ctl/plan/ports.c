// SPDX-License-Identifier: GPL-2.0
/* Gives each port of a node a name of its own. That is its interface's, but for
 * the routed links that share one.
 */
#include <net/if.h>
#include <stdlib.h>
#include <string.h>

#include "plan/model.h"

/* A use of an interface of the node. */
struct claim {
	const char *interface;
	unsigned int line;
	struct plan_port *routed; /* NULL if it takes the whole interface */
};

/* Links are in the order of their nodes' ids, whatever the file's. */
static int compare_claims(const void *left, const void *right)
{
	const struct claim *a = left, *b = right;
	int order = strcmp(a->interface, b->interface);

	if (order || !a->routed != !b->routed)
		return order ?: compare_u64(!!a->routed, !!b->routed);
	if (a->routed)
		return compare_u64(a->routed->index, b->routed->index);
	return compare_u64(a->line, b->line);
}

static size_t list_claims(const struct plan_node *node, struct claim *claims)
{
	size_t count = 0;

	for (size_t i = 0; i < node->n_edges; i++)
		claims[count++] = (struct claim){ node->edges[i], node->line,
						  NULL };
	for (size_t i = 0; i < node->n_ports; i++) {
		struct plan_port *port = node->ports[i];

		claims[count++] =
			(struct claim){ port->interface, port->link->line,
					port->address.size ? port : NULL };
	}
	qsort(claims, count, sizeof(*claims), compare_claims);
	return count;
}

static int used_twice(const struct plan *plan, const struct plan_node *node,
		      const struct claim *a, const struct claim *b,
		      struct plan_error *err)
{
	const char *hint = "; only links with \"addresses\" can share one";
	char first[32] = "";

	if (a->line != b->line)
		snprintf(first, sizeof(first), ", first at line %u",
			 (unsigned int)min_u64(a->line, b->line));
	return plan_fail(err, plan->source, max_u64(a->line, b->line),
			 "port %s:%s is used twice%s%s", node->name,
			 a->interface, first, b->routed ? hint : "");
}

/* As in "eth0+7" toward node 7, and then "eth0+7.2". */
static void compose(char *name, const struct plan_port *port, unsigned int nth)
{
	char suffix[IFNAMSIZ];
	size_t len;

	snprintf(suffix, sizeof(suffix), "+%u.%u", port->neighbour->id, nth);
	if (nth == 1)
		*strchr(suffix, '.') = '\0';
	len = strnlen(port->interface, IFNAMSIZ - 1 - strlen(suffix));
	/* Not within a character. */
	while ((port->interface[len] & 0xc0) == 0x80)
		len--;
	memcpy(name, port->interface, len);
	memcpy(name + len, suffix, strlen(suffix) + 1);
}

/* @taken gains every name. Returns -1 for want of memory. */
static int name_sharers(struct plan *plan, const struct claim *claims,
			size_t count, struct dict *taken)
{
	unsigned int nth = 0;
	char name[IFNAMSIZ];

	for (size_t i = 0; i < count; i++)
		if (dict_set(taken, claims[i].interface, plan))
			return -1;
	for (size_t i = 1; i < count; i++) {
		struct plan_port *port = claims[i].routed;

		if (strcmp(claims[i - 1].interface, claims[i].interface) != 0) {
			nth = 0;
			continue;
		}
		if (port->neighbour != claims[i - 1].routed->neighbour)
			nth = 0;
		do {
			compose(name, port, ++nth);
		} while (dict_get(taken, name));
		port->name = arena_text(&plan->store->arena, name);
		if (!port->name || dict_set(taken, port->name, plan))
			return -1;
	}
	return 0;
}

int plan_name_ports(struct plan *plan, const struct plan_node *node,
		    struct plan_error *err)
{
	struct claim claims[SPIDER_MAX_PORTS];
	size_t count = list_claims(node, claims);
	struct dict taken = {};
	bool shared = false;
	int ret;

	for (size_t i = 1; i < count; i++) {
		if (strcmp(claims[i - 1].interface, claims[i].interface) != 0)
			continue;
		if (!claims[i - 1].routed)
			return used_twice(plan, node, &claims[i - 1],
					  &claims[i], err);
		shared = true;
	}
	ret = shared ? name_sharers(plan, claims, count, &taken) : 0;
	dict_free(&taken);
	return ret ? plan_no_memory(err) : 0;
}
