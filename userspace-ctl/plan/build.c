// SPDX-License-Identifier: GPL-2.0
/* Putting a plan together, with the checks that need only the new part. */
#include <net/if.h>
#include <stdlib.h>
#include <string.h>

#include "plan/model.h"
#include "util/text.h"

struct plan *plan_new(struct plan_error *err)
{
	struct plan *plan = calloc(1, sizeof(*plan));

	if (plan)
		plan->store = calloc(1, sizeof(*plan->store));
	if (plan && plan->store)
		return plan;
	free(plan);
	plan_no_memory(err);
	return NULL;
}

void plan_free(struct plan *plan)
{
	if (!plan)
		return;
	for (size_t i = 0; i < plan->n_nodes; i++)
		free(plan->nodes[i]->edges);
	free(plan->nodes);
	free(plan->links);
	free(plan->demands);
	dict_free(&plan->store->nodes);
	dict_free(&plan->store->links);
	arena_free(&plan->store->arena);
	free(plan->store);
	free(plan);
}

const char *plan_name_problem(const char *name)
{
	size_t len;

	if (!*name)
		return "is empty";
	if (strlen(name) > SPIDER_MAX_NAME)
		return "is longer than 255 bytes";
	for (; *name; name += len) {
		len = printable_length(name);
		if (!len)
			return "holds a control character, or is not UTF-8";
	}
	return NULL;
}

static const char *port_problem(const char *name)
{
	if (strlen(name) >= IFNAMSIZ)
		return "is longer than the 15 bytes of an interface name";
	/* To the kernel, the byte 0xa0 is a space wherever it stands. */
	if (strpbrk(name, "/:% \xa0"))
		return "holds '/', ':', '%' or a space, as no interface does";
	if (!strcmp(name, ".") || !strcmp(name, ".."))
		return "is not an interface name";
	return plan_name_problem(name);
}

static const char *copy_name(struct plan *plan, const char *what,
			     const char *name, const char *problem,
			     struct plan_error *err)
{
	const char *copy;

	if (problem) {
		plan_report(err, NULL, 0, "the %s name \"%.64s\" %s", what,
			    name, problem);
		return NULL;
	}
	copy = arena_text(&plan->store->arena, name);
	if (!copy)
		plan_no_memory(err);
	return copy;
}

static int check_room(size_t count, size_t limit, const char *what,
		      struct plan_error *err)
{
	if (count < limit)
		return 0;
	return plan_fail(err, NULL, 0, "more than %zu %s, which is the limit",
			 limit, what);
}

struct plan_node *plan_add_node(struct plan *plan, const char *name,
				uint32_t id, struct plan_error *err)
{
	struct plan_node **nodes, *node;

	if (check_room(plan->n_nodes, SPIDER_MAX_NODE_ID, "nodes", err))
		return NULL;
	if (plan_find_node(plan, name)) {
		plan_report(err, NULL, 0, "node \"%s\" is given twice", name);
		return NULL;
	}
	name = copy_name(plan, "node", name, plan_name_problem(name), err);
	if (!name)
		return NULL;

	nodes = array_grow(plan->nodes, plan->n_nodes, sizeof(void *));
	if (nodes)
		plan->nodes = nodes;
	node = arena_alloc(&plan->store->arena, 1, sizeof(*node));
	if (!nodes || !node || dict_set(&plan->store->nodes, name, node)) {
		plan_no_memory(err);
		return NULL;
	}
	node->name = name;
	node->id = id;
	nodes[plan->n_nodes++] = node;
	return node;
}

int plan_add_edge(struct plan *plan, struct plan_node *node, const char *port,
		  struct plan_error *err)
{
	const char **edges;

	if (check_room(node->n_edges, SPIDER_MAX_PORTS, "ports on a node", err))
		return -1;
	port = copy_name(plan, "port", port, port_problem(port), err);
	if (!port)
		return -1;
	edges = array_grow(node->edges, node->n_edges, sizeof(*edges));
	if (!edges)
		return plan_no_memory(err);
	node->edges = edges;
	edges[node->n_edges++] = port;
	return 0;
}

static int set_end(struct plan *plan, struct plan_link *link, int side,
		   struct plan_node *node, const char *name,
		   struct plan_error *err)
{
	struct plan_port *port = &link->end[side];

	port->node = node;
	port->link = link;
	port->peer = &link->end[!side];
	port->peer->neighbour = node;
	port->name = copy_name(plan, "port", name, port_problem(name), err);
	port->interface = port->name;
	return port->name ? 0 : -1;
}

struct plan_link *plan_add_link(struct plan *plan, struct plan_node *a,
				const char *a_port, struct plan_node *b,
				const char *b_port, struct plan_error *err)
{
	struct plan_link **links, *link;

	if (check_room(plan->n_links, PLAN_MAX_LINKS, "links", err))
		return NULL;
	if (a == b) {
		plan_report(err, NULL, 0, "the link joins \"%s\" to itself",
			    a->name);
		return NULL;
	}
	links = array_grow(plan->links, plan->n_links, sizeof(void *));
	if (links)
		plan->links = links;
	link = arena_alloc(&plan->store->arena, 1, sizeof(*link));
	if (!links || !link) {
		plan_no_memory(err);
		return NULL;
	}
	if (set_end(plan, link, 0, a, a_port, err) ||
	    set_end(plan, link, 1, b, b_port, err))
		return NULL;
	link->cost = 1;
	links[plan->n_links++] = link;
	return link;
}

int plan_name_link(struct plan *plan, struct plan_link *link, const char *name,
		   struct plan_error *err)
{
	if (dict_get(&plan->store->links, name))
		return plan_fail(err, NULL, 0, "two links are named \"%s\"",
				 name);
	name = copy_name(plan, "link", name, plan_name_problem(name), err);
	if (!name)
		return -1;
	if (dict_set(&plan->store->links, name, link))
		return plan_no_memory(err);
	link->name = name;
	return 0;
}

struct plan_demand *plan_add_demand(struct plan *plan,
				    const struct plan_node *from,
				    const struct plan_node *to,
				    struct plan_error *err)
{
	struct plan_demand **demands, *demand;

	if (check_room(plan->n_demands, PLAN_MAX_DEMANDS, "demands", err))
		return NULL;
	if (from == to) {
		plan_report(err, NULL, 0,
			    "the demand starts and ends at \"%s\"", from->name);
		return NULL;
	}
	demands = array_grow(plan->demands, plan->n_demands, sizeof(void *));
	if (demands)
		plan->demands = demands;
	demand = arena_alloc(&plan->store->arena, 1, sizeof(*demand));
	if (!demands || !demand) {
		plan_no_memory(err);
		return NULL;
	}
	demand->from = from;
	demand->to = to;
	demands[plan->n_demands++] = demand;
	return demand;
}

int plan_finish(struct plan *plan, struct plan_error *err)
{
	if (plan_finish_topology(plan, err))
		return -1;
	return plan_finish_demands(plan, err);
}
