// SPDX-License-Identifier: GPL-2.0
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "import/topology.h"
#include "plan/plan.h"

#define TALLY_EXAMPLES 3

static void *grow(void *items, size_t count, size_t size)
{
	return cli_need(array_grow(items, count, size));
}

void dict_add(struct dict *dict, const char *key, void *value)
{
	cli_need(dict_set(dict, key, value) ? NULL : dict);
}

static __printf(1, 0) char *format(const char *fmt, va_list ap)
{
	char *text;

	return cli_need(vasprintf(&text, fmt, ap) < 0 ? NULL : text);
}

void topology_init(struct topology *topo)
{
	*topo = (struct topology){};
	topo->sites = cli_need(calloc(SPIDER_MAX_NODE_ID, sizeof(struct site)));
}

static void free_strings(char **strings, size_t count)
{
	for (size_t i = 0; i < count; i++)
		free(strings[i]);
	free(strings);
}

static void free_site(struct site *site)
{
	free(site->key);
	free(site->label);
	free(site->name);
	free_strings(site->edges, site->n_edges);
}

static void free_cable(struct cable *cable)
{
	free(cable->port[0]);
	free(cable->port[1]);
}

void topology_free(struct topology *topo)
{
	dict_free(&topo->keys);
	for (size_t i = 0; i < topo->n_sites; i++)
		free_site(&topo->sites[i]);
	free(topo->sites);
	for (size_t i = 0; i < topo->n_cables; i++)
		free_cable(&topo->cables[i]);
	free(topo->cables);
	free(topo->traffic);
	free_strings(topo->notes, topo->n_notes);
	free(topo->error);
}

int topology_fail(struct topology *topo, long line, const char *fmt, ...)
{
	va_list ap;

	if (topo->error)
		return -1;
	va_start(ap, fmt);
	topo->error = format(fmt, ap);
	va_end(ap);
	topo->error_line = line;
	return -1;
}

void topology_note(struct topology *topo, const char *fmt, ...)
{
	va_list ap;

	topo->notes = grow(topo->notes, topo->n_notes, sizeof(*topo->notes));
	va_start(ap, fmt);
	topo->notes[topo->n_notes++] = format(fmt, ap);
	va_end(ap);
}

struct site *topology_add_site(struct topology *topo, const char *key,
			       long line)
{
	struct site *site;

	if (dict_get(&topo->keys, key)) {
		topology_fail(topo, line, "node \"%s\" is defined twice", key);
		return NULL;
	}
	if (topo->n_sites == SPIDER_MAX_NODE_ID) {
		topology_fail(topo, line, "a plan holds at most %d nodes",
			      SPIDER_MAX_NODE_ID);
		return NULL;
	}
	site = &topo->sites[topo->n_sites++];
	site->key = cli_need(strdup(key));
	site_set_label(site, key);
	dict_add(&topo->keys, site->key, site);
	return site;
}

struct site *topology_get_site(struct topology *topo, const char *key,
			       long line)
{
	struct site *site = dict_get(&topo->keys, key);

	if (!site)
		topology_fail(topo, line, "node \"%s\" is not defined", key);
	return site;
}

struct cable *topology_add_cable(struct topology *topo, struct site *a,
				 struct site *b)
{
	topo->cables = grow(topo->cables, topo->n_cables, sizeof(struct cable));
	topo->cables[topo->n_cables] = (struct cable){ .site = { a, b } };
	return &topo->cables[topo->n_cables++];
}

void topology_sweep_cables(struct topology *topo)
{
	size_t kept = 0;

	for (size_t i = 0; i < topo->n_cables; i++) {
		if (topo->cables[i].dropped)
			free_cable(&topo->cables[i]);
		else
			topo->cables[kept++] = topo->cables[i];
	}
	topo->n_cables = kept;
}

void topology_add_traffic(struct topology *topo, struct traffic traffic)
{
	topo->traffic = grow(topo->traffic, topo->n_traffic, sizeof(traffic));
	topo->traffic[topo->n_traffic++] = traffic;
}

void site_set_label(struct site *site, const char *label)
{
	free(site->label);
	site->label = cli_need(strdup(label));
}

void site_add_edge(struct site *site, const char *port)
{
	site->edges = grow(site->edges, site->n_edges, sizeof(*site->edges));
	site->edges[site->n_edges++] = cli_need(strdup(port));
}

void site_place(struct site *site, double x, double y)
{
	if (isnan(x) || isnan(y) || fmax(fabs(x), fabs(y)) > PLAN_MAX_POSITION)
		return;
	site->x = x;
	site->y = y;
	site->placed = true;
}

void tally_add(struct tally *tally, const char *fmt, ...)
{
	size_t used = strlen(tally->examples);
	char *example;
	va_list ap;

	if (++tally->count > TALLY_EXAMPLES)
		return;
	va_start(ap, fmt);
	example = format(fmt, ap);
	va_end(ap);
	snprintf(tally->examples + used, sizeof(tally->examples) - used,
		 "%s%.80s", used ? ", " : "", example);
	free(example);
}

void tally_note(struct topology *topo, const struct tally *tally,
		const char *what)
{
	if (tally->count)
		topology_note(topo, "%s (%zu): %s%s", what, tally->count,
			      tally->examples,
			      tally->count > TALLY_EXAMPLES ? ", ..." : "");
}
