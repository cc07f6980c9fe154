// SPDX-License-Identifier: GPL-2.0
/* A fabric is mesh:N, ring:N, grid:ROWSxCOLUMNS, random:N or a plan's file. */
#include <err.h>
#include <stdio.h>

#include "rescue.h"

struct net net;

static struct plan_error error;

static void must(bool worked)
{
	if (!worked)
		errx(2, "%s", error.text);
}

static void add_nodes(long count)
{
	char name[24];

	if (count < 3 || count > MAX_NODES)
		errx(2, "%s: a fabric has 3 to %d nodes", net.name, MAX_NODES);

	for (long id = 1; id <= count; id++) {
		snprintf(name, sizeof(name), "n%ld", id);
		must(plan_add_node(net.plan, name, id, &error));
	}
}

static struct plan_link *add_link(long a, long b)
{
	struct plan_link *link;
	char port[24];

	snprintf(port, sizeof(port), "link%zu", net.plan->n_links);
	link = plan_add_link(net.plan, net.plan->nodes[a], port,
			     net.plan->nodes[b], port, &error);
	must(link);
	return link;
}

static void make_mesh(long count)
{
	add_nodes(count);
	for (long a = 0; a < count; a++)
		for (long b = 0; b < a; b++)
			add_link(b, a);
}

static void make_ring(long count)
{
	add_nodes(count);
	for (long a = 0; a < count; a++)
		add_link(a, (a + 1) % count);
}

static void make_grid(long rows, long columns)
{
	add_nodes(rows * columns);
	for (long a = 0; a < rows * columns; a++) {
		if (a % columns)
			add_link(a - 1, a);
		if (a >= columns)
			add_link(a - columns, a);
	}
}

/* A tree and as many links again, with unequal costs. Some may be parallel. */
static void make_random(long count)
{
	add_nodes(count);
	for (long a = 1; a < count; a++) {
		long b = (a + 1 + random_below(count - 1)) % count;

		add_link(a, random_below(a))->cost = 1 + random_below(5);
		add_link(a, b)->cost = 1 + random_below(5);
	}
}

static void make_plan(const char *name)
{
	const char *colon = strchr(name, ':');
	char *rest;
	long size;

	if (!colon) {
		net.plan = plan_read_file(name, &error);
		return must(net.plan);
	}

	net.plan = plan_new(&error);
	must(net.plan);

	size = strtol(colon + 1, &rest, 10);
	if (!strncmp(name, "mesh:", 5) && !*rest)
		make_mesh(size);
	else if (!strncmp(name, "ring:", 5) && !*rest)
		make_ring(size);
	else if (!strncmp(name, "random:", 7) && !*rest)
		make_random(size);
	else if (!strncmp(name, "grid:", 5) && size > 0 && *rest == 'x')
		make_grid(size, strtol(rest + 1, NULL, 10));
	else
		errx(2, "%s: no such fabric", name);
	must(!plan_finish(net.plan, &error));
}

static void compile(int plan)
{
	struct node *node;

	for_each_node(node) {
		node->shares[plan] = share_compile(net.plan, node->planned,
						   &error);
		must(node->shares[plan]);
	}
}

void net_open(const char *name)
{
	net = (struct net){ .name = name };
	make_plan(name);
	if (net.plan->n_nodes > MAX_NODES)
		errx(2, "%s: more than %d nodes", name, MAX_NODES);

	net.n_nodes = net.plan->n_nodes;
	net.n_links = net.plan->n_links;
	net.nodes = standin_alloc(net.n_nodes * sizeof(*net.nodes));
	net.ends = standin_alloc(2L * net.n_links * sizeof(*net.ends));

	for (int i = 0; i < net.n_nodes; i++) {
		struct node *node = &net.nodes[i];

		node->planned = net.plan->nodes[i];
		for (size_t slot = 0; slot < node->planned->n_ports; slot++) {
			end_of(node, slot)->node = node;
			end_of(node, slot)->planned =
				node->planned->ports[slot];
		}
	}

	compile(0);
	for (int link = 0; link < net.n_links; link += 2)
		net.plan->links[link]->cost += 3;
	compile(1);
}

void net_close(void)
{
	struct node *node;

	for_each_node(node)
		for (int plan = 0; plan < PLANS; plan++)
			share_free((struct share *)node->shares[plan]);
	kfree(net.nodes);
	kfree(net.ends);
	plan_free(net.plan);
}
