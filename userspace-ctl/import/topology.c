// SPDX-License-Identifier: GPL-2.0
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "import/topology.h"
#include "plan/plan.h"

#define TALLY_EXAMPLES 3
#define ERROR_MAX      500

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

static void free_site(struct site *site)
{
	free(site->key);
	free(site->label);
	free(site->name);
	free(site->edges);
	dict_free(&site->ports);
}

void topology_free(struct topology *topo)
{
	dict_free(&topo->keys);
	for (size_t i = 0; i < topo->n_sites; i++)
		free_site(&topo->sites[i]);
	free(topo->sites);
	free(topo->cables);
	free(topo->traffic);
	for (size_t i = 0; i < topo->n_notes; i++)
		free(topo->notes[i]);
	free(topo->notes);
	free(topo->error);
	dict_free(&topo->groups);
	arena_free(&topo->arena);
}

char *topology_text(struct topology *topo, const char *text, size_t len)
{
	return memcpy(cli_need(arena_alloc(&topo->arena, len + 1, 1)), text,
		      len);
}

const char *topology_keep(struct topology *topo, const char *text)
{
	return text ? topology_text(topo, text, strlen(text)) : NULL;
}

int topology_fail(struct topology *topo, long line, const char *fmt, ...)
{
	va_list ap;

	if (topo->error)
		return -1;
	va_start(ap, fmt);
	topo->error = format(fmt, ap);
	va_end(ap);
	/* It may quote a value of any length. */
	if (strlen(topo->error) > ERROR_MAX)
		memcpy(topo->error + ERROR_MAX - 3, "...", sizeof("..."));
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

static int check_new(struct topology *topo, const char *key, long line)
{
	if (!dict_get(&topo->keys, key) && !dict_get(&topo->groups, key))
		return 0;
	return topology_fail(topo, line, "node \"%s\" is defined twice", key);
}

int topology_add_group(struct topology *topo, const char *key, long line)
{
	if (check_new(topo, key, line))
		return -1;
	dict_add(&topo->groups, topology_keep(topo, key), topo);
	tally_add(&topo->boxes, "%s", key);
	return 0;
}

struct site *topology_add_site(struct topology *topo, const char *key,
			       long line)
{
	struct site *site;

	if (check_new(topo, key, line))
		return NULL;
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

	if (dict_get(&topo->groups, key))
		topology_fail(topo, line,
			      "a link ends at the group \"%s\", not at a node in it",
			      key);
	else if (!site)
		topology_fail(topo, line, "node \"%s\" is not defined", key);
	return site;
}

struct cable *topology_add_cable(struct topology *topo, struct site *a,
				 struct site *b, long line)
{
	if (topo->n_cables == PLAN_MAX_LINKS) {
		topology_fail(topo, line, "a plan holds at most %d links",
			      PLAN_MAX_LINKS);
		return NULL;
	}
	topo->cables = grow(topo->cables, topo->n_cables, sizeof(struct cable));
	topo->cables[topo->n_cables] = (struct cable){
		.site = { a, b },
		.line = line,
		.directed = topo->directed,
	};
	return &topo->cables[topo->n_cables++];
}

void topology_sweep_cables(struct topology *topo)
{
	size_t kept = 0;

	for (size_t i = 0; i < topo->n_cables; i++)
		if (!topo->cables[i].dropped)
			topo->cables[kept++] = topo->cables[i];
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
	site->edges[site->n_edges++] = port;
}

void site_reserve(struct site *site, const char *port)
{
	dict_add(&site->ports, port, site);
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
