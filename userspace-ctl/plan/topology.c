// SPDX-License-Identifier: GPL-2.0
/* Checks nodes and links as a whole, and puts them in their one order. */
#include <stdlib.h>
#include <string.h>

#include "plan/geneve.h"
#include "plan/model.h"
#include "util/hash.h"

static int compare_nodes(const void *left, const void *right)
{
	const struct plan_node *a = *(struct plan_node *const *)left;
	const struct plan_node *b = *(struct plan_node *const *)right;

	return compare_u64(a->id, b->id) ?: compare_u64(a->line, b->line);
}

static int compare_links(const void *left, const void *right, void *plan)
{
	const struct plan_port *a = (*(struct plan_link *const *)left)->first;
	const struct plan_port *b = (*(struct plan_link *const *)right)->first;

	if (a->node != b->node)
		return compare_u64(a->node->id, b->node->id);
	if (a->neighbour != b->neighbour)
		return compare_u64(a->neighbour->id, b->neighbour->id);
	return strcmp(a->interface, b->interface) ?:
		       plan_compare_tunnels(plan, a, b);
}

static int compare_ports(const void *left, const void *right)
{
	const struct plan_port *a = *(struct plan_port *const *)left;
	const struct plan_port *b = *(struct plan_port *const *)right;

	if (a->neighbour != b->neighbour)
		return compare_u64(a->neighbour->id, b->neighbour->id);
	if (a->link->cost != b->link->cost)
		return compare_u64(a->link->cost, b->link->cost);
	return compare_u64(a->index, b->index);
}

static int compare_names(const void *left, const void *right)
{
	return strcmp(*(const char *const *)left, *(const char *const *)right);
}

static int order_nodes(struct plan *plan, struct plan_error *err)
{
	if (!plan->n_nodes)
		return plan_fail(err, plan->source, 0, "the plan has no nodes");
	qsort(plan->nodes, plan->n_nodes, sizeof(void *), compare_nodes);
	for (size_t i = 0; i < plan->n_nodes; i++) {
		struct plan_node *node = plan->nodes[i];

		if (!node->id || node->id > SPIDER_MAX_NODE_ID)
			return plan_fail(err, plan->source, node->line,
					 "node \"%s\" needs an id from 1 to %d",
					 node->name, SPIDER_MAX_NODE_ID);
		if (i && plan->nodes[i - 1]->id == node->id)
			return plan_fail(err, plan->source, node->line,
					 "nodes \"%s\" and \"%s\" both have id %u",
					 plan->nodes[i - 1]->name, node->name,
					 node->id);
		if (node->transit && node->n_edges)
			return plan_fail(err, plan->source, node->line,
					 "transit node \"%s\" cannot have edge ports",
					 node->name);
		node->index = i;
		node->n_ports = 0;
	}
	return 0;
}

static int check_link(const struct plan *plan, const struct plan_link *link,
		      struct plan_error *err)
{
	const char *problem = NULL;

	if (!link->cost || link->cost > PLAN_MAX_COST)
		problem = "a cost outside 1 to 16777215";
	else if (link->delay > PLAN_MAX_DELAY)
		problem = "a delay above 10s";
	else if (link->capacity > PLAN_MAX_RATE)
		problem = "a capacity above 1000Tbit";
	else if (link->name && plan_find_node(plan, link->name))
		problem = "the name of a node";
	else if (link->end->address.size && !plan_link_geneve(plan, link))
		problem = "\"addresses\", which need \"encapsulation: geneve\"";
	if (!problem)
		return 0;
	return plan_fail(err, plan->source, link->line,
			 "the link at %s:%s has %s", link->end[0].node->name,
			 link->end[0].name, problem);
}

static int order_links(struct plan *plan, struct plan_error *err)
{
	for (size_t i = 0; i < plan->n_links; i++) {
		struct plan_link *link = plan->links[i];
		struct plan_port *end = link->end;

		if (check_link(plan, link, err))
			return -1;
		link->first = &end[end[0].node->id > end[1].node->id];
		end[0].node->n_ports++;
		end[1].node->n_ports++;
	}
	if (plan->n_links)
		qsort_r(plan->links, plan->n_links, sizeof(void *),
			compare_links, plan);
	return 0;
}

static void attach_port(struct plan_port *port)
{
	port->index = 2 * port->link->index + (port != port->link->first);
	port->node->ports[port->node->n_ports++] = port;
}

static int attach_ports(struct plan *plan, struct plan_error *err)
{
	for (size_t i = 0; i < plan->n_nodes; i++) {
		struct plan_node *node = plan->nodes[i];

		if (node->n_ports + node->n_edges > SPIDER_MAX_PORTS)
			return plan_fail(err, plan->source, node->line,
					 "node \"%s\" has more than %d ports, which is the limit",
					 node->name, SPIDER_MAX_PORTS);
		node->ports = arena_alloc(&plan->store->arena, node->n_ports,
					  sizeof(void *));
		if (!node->ports)
			return plan_no_memory(err);
		node->n_ports = 0;
	}
	for (size_t i = 0; i < plan->n_links; i++) {
		plan->links[i]->index = i;
		attach_port(&plan->links[i]->end[0]);
		attach_port(&plan->links[i]->end[1]);
	}
	return 0;
}

static void order_ports(struct plan_node *node)
{
	struct plan_port **ports = node->ports;

	if (node->n_edges)
		qsort(node->edges, node->n_edges, sizeof(*node->edges),
		      compare_names);
	qsort(ports, node->n_ports, sizeof(void *), compare_ports);
	for (size_t i = 0; i < node->n_ports; i++) {
		ports[i]->slot = i;
		if (i && ports[i]->neighbour == ports[i - 1]->neighbour) {
			ports[i - 1]->parallel = true;
			ports[i]->parallel = true;
		}
	}
}

static void hash_port(struct plan_port *port)
{
	uint64_t hash = hash_text(port->node->id, port->name);

	port->hash = hash_text(hash_add(hash, port->neighbour->id),
			       port->peer->name);
}

int plan_finish_topology(struct plan *plan, struct plan_error *err)
{
	if (order_nodes(plan, err) || order_links(plan, err) ||
	    attach_ports(plan, err))
		return -1;
	for (size_t i = 0; i < plan->n_nodes; i++) {
		order_ports(plan->nodes[i]);
		if (plan_name_ports(plan, plan->nodes[i], err) ||
		    plan_check_tunnels(plan, plan->nodes[i], err))
			return -1;
	}
	for (size_t i = 0; i < 2 * plan->n_links; i++)
		hash_port(&plan->links[i / 2]->end[i % 2]);
	return 0;
}
