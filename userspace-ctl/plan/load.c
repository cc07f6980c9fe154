// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "plan/load.h"

struct load {
	const struct plan *plan;
	double *normal; /* by port index */
	/* What a failure adds to that: by link index, and then by node index.
	 * NULL for one that moves no traffic.
	 */
	double **changes;
};

struct load *load_new(const struct plan *plan)
{
	struct load *load = calloc(1, sizeof(*load));

	if (!load)
		return NULL;
	load->plan = plan;
	load->normal = calloc(2 * plan->n_links + 1, sizeof(double));
	load->changes = calloc(plan->n_links + plan->n_nodes, sizeof(void *));
	if (load->normal && load->changes)
		return load;
	load_free(load);
	return NULL;
}

void load_free(struct load *load)
{
	if (!load)
		return;
	for (size_t i = 0; i < load->plan->n_links + load->plan->n_nodes; i++)
		free(load->changes ? load->changes[i] : NULL);
	free(load->changes);
	free(load->normal);
	free(load);
}

static void add_hops(double *rates, const struct plan_path *path, uint32_t from,
		     uint32_t to, double rate)
{
	for (uint32_t i = from; i < to; i++)
		rates[path->hops[i]->index] += rate;
}

/* Has @failure move the traffic to @backup if that is at least @needed. */
static int move(struct load *load, size_t failure, const struct plan_path *path,
		const struct plan_backup *backup, enum plan_cover needed,
		double rate)
{
	double **change = &load->changes[failure];

	if (!*change)
		*change = calloc(2 * load->plan->n_links, sizeof(double));
	if (!*change)
		return -1;
	if (backup->cover < needed) {
		add_hops(*change, path, 0, path->len, -rate);
		return 0;
	}
	add_hops(*change, path, backup->reroute, backup->merge, -rate);
	add_hops(*change, &backup->detour, 0, backup->detour.len, rate);
	return 0;
}

int load_add(struct load *load, const struct plan_primary *primary, double rate)
{
	static const struct plan_backup none = { .cover = PLAN_COVER_NONE };
	const struct plan_path *path = &primary->path;
	size_t nodes = load->plan->n_links;

	add_hops(load->normal, path, 0, path->len, rate);
	for (uint32_t i = 0; i < path->len; i++) {
		const struct plan_backup *backup = &primary->backups[i];
		const struct plan_port *hop = path->hops[i];

		if (move(load, hop->link->index, path, backup, PLAN_COVER_LINK,
			 rate) ||
		    move(load, nodes + hop->neighbour->index, path, backup,
			 PLAN_COVER_NODE, rate))
			return -1;
	}
	return move(load, nodes + path->hops[0]->node->index, path, &none,
		    PLAN_COVER_NODE, rate);
}

static bool busier(const struct audit_load *a, const struct audit_load *b)
{
	uint64_t a_capacity, b_capacity;

	/* Less than this is what rounding leaves of traffic that has moved. */
	if (a->rate < 0.5 || !b->port)
		return a->rate >= 0.5;
	a_capacity = a->port->link->capacity;
	b_capacity = b->port->link->capacity;
	if (!a_capacity != !b_capacity)
		return a_capacity;
	return a->rate / (double)(a_capacity ?: 1) >
	       b->rate / (double)(b_capacity ?: 1);
}

static void find_busiest(const struct load *load, const double *change,
			 struct plan_element failed, struct audit_load *worst)
{
	for (size_t i = 0; i < 2 * load->plan->n_links; i++) {
		const struct plan_port *first = load->plan->links[i / 2]->first;
		struct audit_load found = {
			.port = i % 2 ? first->peer : first,
			.rate = load->normal[i] + (change ? change[i] : 0),
			.failed = failed,
		};

		if (busier(&found, worst))
			*worst = found;
	}
}

void load_find_worst(const struct load *load, struct audit_load *normal,
		     struct audit_load *failure)
{
	const struct plan *plan = load->plan;

	find_busiest(load, NULL, (struct plan_element){}, normal);
	*failure = *normal;
	for (size_t i = 0; i < plan->n_links + plan->n_nodes; i++) {
		struct plan_element failed = {};

		if (i < plan->n_links)
			failed.link = plan->links[i];
		else
			failed.node = plan->nodes[i - plan->n_links];
		if (load->changes[i])
			find_busiest(load, load->changes[i], failed, failure);
	}
}
