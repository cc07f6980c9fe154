// SPDX-License-Identifier: GPL-2.0
/* Finding nodes and links by the names that people give them. */
#include <string.h>

#include "plan/model.h"
#include "util/text.h"

#define MAX_TYPOS 2

struct plan_node *plan_find_node(const struct plan *plan, const char *name)
{
	return dict_get(&plan->store->nodes, name);
}

static struct plan_node *find_prefix(const struct plan *plan, const char *text,
				     const char *end)
{
	char name[SPIDER_MAX_NAME + 1];
	size_t len = end - text;

	if (len >= sizeof(name))
		return NULL;
	memcpy(name, text, len);
	name[len] = '\0';
	return plan_find_node(plan, name);
}

static const char *source_of(const struct plan *plan, unsigned int line)
{
	return line ? plan->source : NULL;
}

static int unknown(const struct plan *plan, unsigned int line, const char *what,
		   const char *name, struct plan_error *err)
{
	struct nearest nearest = { .word = name };

	for (size_t i = 0; i < plan->n_nodes; i++)
		nearest_try(&nearest, plan->nodes[i]->name);
	if (nearest.best && nearest.distance <= MAX_TYPOS &&
	    nearest.distance < strlen(name))
		return plan_fail(err, source_of(plan, line), line,
				 "the plan has no %s \"%.255s\"; did you mean \"%s\"?",
				 what, name, nearest.best);
	return plan_fail(err, source_of(plan, line), line,
			 "the plan has no %s \"%.255s\"", what, name);
}

struct plan_node *plan_node_at(const struct plan *plan, unsigned int line,
			       const char *name, struct plan_error *err)
{
	struct plan_node *node = plan_find_node(plan, name);

	if (!node)
		unknown(plan, line, "node", name, err);
	return node;
}

struct plan_node *plan_need_node(const struct plan *plan, const char *name,
				 struct plan_error *err)
{
	return plan_node_at(plan, 0, name, err);
}

struct plan_node *plan_split_end(const struct plan *plan, unsigned int line,
				 const char *text, const char **port,
				 struct plan_error *err)
{
	const char *colon = strrchr(text, ':');
	char name[SPIDER_MAX_NAME + 2];

	if (!colon) {
		plan_report(err, source_of(plan, line), line,
			    "\"%.255s\" must be NODE:PORT, as in \"a:eth1\"",
			    text);
		return NULL;
	}
	*port = colon + 1;
	snprintf(name, sizeof(name), "%.*s", (int)(colon - text), text);
	return plan_node_at(plan, line, name, err);
}

const struct plan_port *plan_port_toward(const struct plan_node *from,
					 const struct plan_node *to,
					 const struct plan_link *except)
{
	for (size_t i = 0; i < from->n_ports; i++)
		if (from->ports[i]->neighbour == to &&
		    from->ports[i]->link != except)
			return from->ports[i];
	return NULL;
}

static struct plan_link *find_by_port(const struct plan_node *node,
				      const char *name)
{
	for (size_t i = 0; node && i < node->n_ports; i++)
		if (!strcmp(node->ports[i]->name, name))
			return node->ports[i]->link;
	return NULL;
}

/* Names may hold dashes and commas too, so each one is tried as the divider. */
static int find_by_ends(const struct plan *plan, unsigned int line,
			const char *text, struct plan_element *element,
			struct plan_error *err)
{
	const struct plan_node *a = NULL, *b = NULL;
	const struct plan_port *found = NULL;

	for (const char *at = text; (at = strpbrk(at, "-,")); at++) {
		const struct plan_node *right = plan_find_node(plan, at + 1);
		const struct plan_node *left = find_prefix(plan, text, at);
		const struct plan_port *port;

		if (!left || !right)
			continue;
		a = left;
		b = right;
		port = plan_port_toward(a, b, NULL);
		if (port && (found || port->parallel))
			return plan_fail(err, source_of(plan, line), line,
					 "\"%s\" fits several links; name one by a port, as in \"%s:%s\"",
					 text, a->name, port->name);
		found = port ?: found;
	}
	if (found) {
		element->link = found->link;
		return 0;
	}
	if (a)
		return plan_fail(err, source_of(plan, line), line,
				 "no link joins \"%s\" and \"%s\"", a->name,
				 b->name);
	return unknown(plan, line, "node or link", text, err);
}

int plan_element_at(const struct plan *plan, unsigned int line,
		    const char *text, struct plan_element *element,
		    struct plan_error *err)
{
	const char *colon = strrchr(text, ':');

	*element = (struct plan_element){};
	if (colon)
		element->link = find_by_port(find_prefix(plan, text, colon),
					     colon + 1);
	if (!element->link)
		element->link = dict_get(&plan->store->links, text);
	if (!element->link)
		element->node = plan_find_node(plan, text);
	if (element->link || element->node)
		return 0;
	return find_by_ends(plan, line, text, element, err);
}

int plan_find_element(const struct plan *plan, const char *text,
		      struct plan_element *element, struct plan_error *err)
{
	return plan_element_at(plan, 0, text, element, err);
}

int plan_exclude(struct plan *plan, const char *text, struct plan_error *err)
{
	struct plan_element element;

	if (plan_find_element(plan, text, &element, err))
		return -1;
	if (element.node)
		element.node->excluded = true;
	else
		element.link->excluded = true;
	return 0;
}
