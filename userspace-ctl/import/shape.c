// SPDX-License-Identifier: GPL-2.0
/* Makes a fabric of any graph: loops, arcs, parallel links and islands. */
#include <stdlib.h>
#include <string.h>

#include "import/import.h"
#include "util/islands.h"

/* More cables than this between two sites are refused, merged or not. */
#define MAX_BUNDLE (2UL * SPIDER_MAX_PORTS)

static struct site *lower_end(const struct cable *cable)
{
	return cable->site[cable->site[1] < cable->site[0]];
}

static struct site *upper_end(const struct cable *cable)
{
	return cable->site[cable->site[1] >= cable->site[0]];
}

static bool same_ends(const struct cable *a, const struct cable *b)
{
	return lower_end(a) == lower_end(b) && upper_end(a) == upper_end(b);
}

static int compare_cables(const void *left, const void *right)
{
	const struct cable *a = *(struct cable *const *)left;
	const struct cable *b = *(struct cable *const *)right;

	if (lower_end(a) != lower_end(b))
		return lower_end(a) < lower_end(b) ? -1 : 1;
	if (upper_end(a) != upper_end(b))
		return upper_end(a) < upper_end(b) ? -1 : 1;
	return (a > b) - (a < b);
}

static bool same_port(const char *a, const char *b)
{
	return a && b ? !strcmp(a, b) : a == b;
}

/* Whether @b only says again, from the other end, that @a is there. */
static bool is_reverse(const struct topology *topo, const struct cable *a,
		       const struct cable *b)
{
	return (topo->directed || (a->port[0] && a->port[1])) &&
	       a->site[0] == b->site[1] && same_port(a->port[0], b->port[1]) &&
	       same_port(a->port[1], b->port[0]);
}

/* @bundle starts with a cable and goes on with any others of the same ends. */
static struct cable *find_reverse(const struct topology *topo,
				  struct cable **bundle)
{
	for (size_t i = 1;
	     i < MAX_BUNDLE && bundle[i] && same_ends(*bundle, bundle[i]); i++)
		if (!bundle[i]->dropped && is_reverse(topo, *bundle, bundle[i]))
			return bundle[i];
	return NULL;
}

void tidy_cables(struct topology *topo)
{
	struct tally loops = {}, merged = {}, parallel = {};
	struct cable **sorted, *previous = NULL;

	sorted = cli_need(calloc(topo->n_cables + 1, sizeof(struct cable *)));
	for (size_t i = 0; i < topo->n_cables; i++)
		sorted[i] = &topo->cables[i];
	qsort(sorted, topo->n_cables, sizeof(struct cable *), compare_cables);

	for (size_t i = 0; i < topo->n_cables; i++) {
		struct cable *cable = sorted[i], *reverse;
		const char *a = lower_end(cable)->name;
		const char *b = upper_end(cable)->name;

		if (a == b) {
			cable->dropped = true;
			tally_add(&loops, "%s", a);
		}
		if (cable->dropped)
			continue;
		reverse = find_reverse(topo, &sorted[i]);
		if (reverse) {
			reverse->dropped = true;
			tally_add(&merged, "%s -- %s", a, b);
		}
		if (previous && same_ends(previous, cable))
			tally_add(&parallel, "%s -- %s", a, b);
		previous = cable;
	}
	free(sorted);
	topology_sweep_cables(topo);
	tally_note(topo, &loops, "self-loops dropped");
	tally_note(topo, &merged, "links given in both directions merged");
	tally_note(topo, &parallel, "parallel links kept");
}

void settle_islands(struct topology *topo)
{
	uint32_t islands[SPIDER_MAX_NODE_ID], size[SPIDER_MAX_NODE_ID] = {};
	struct tally stranded = {};
	uint32_t mainland = 0;

	islands_init(islands, topo->n_sites);
	for (size_t i = 0; i < topo->n_cables; i++) {
		struct site **ends = topo->cables[i].site;

		islands_join(islands, ends[0] - topo->sites,
			     ends[1] - topo->sites);
	}
	for (size_t i = 0; i < topo->n_sites; i++) {
		uint32_t root = island_of(islands, i);

		if (++size[root] > size[mainland])
			mainland = root;
	}
	for (size_t i = 0; i < topo->n_sites; i++) {
		if (island_of(islands, i) == mainland)
			continue;
		topo->sites[i].transit = true;
		tally_add(&stranded, "%s", topo->sites[i].name);
	}
	tally_note(topo, &stranded, "nodes on islands made transit");
}

static int compare_traffic(const void *left, const void *right)
{
	const struct traffic *a = left, *b = right;

	if (a->from != b->from)
		return a->from < b->from ? -1 : 1;
	return (a->to > b->to) - (a->to < b->to);
}

void tidy_traffic(struct topology *topo)
{
	struct tally dropped = {}, summed = {};
	struct traffic *last = NULL;
	size_t kept = 0;

	if (!topo->n_traffic)
		return;
	qsort(topo->traffic, topo->n_traffic, sizeof(*last), compare_traffic);
	for (size_t i = 0; i < topo->n_traffic; i++) {
		struct traffic *traffic = &topo->traffic[i];
		struct site *from = traffic->from, *to = traffic->to;

		if (from == to || from->transit || to->transit) {
			tally_add(&dropped, "%s to %s", from->name, to->name);
		} else if (last && !compare_traffic(last, traffic)) {
			tally_add(&summed, "%s to %s", from->name, to->name);
			last->rate += traffic->rate;
		} else {
			last = &topo->traffic[kept++];
			*last = *traffic;
		}
	}
	topo->n_traffic = kept;
	tally_note(topo, &dropped, "demands with no path dropped");
	tally_note(topo, &summed, "repeated demands added up");
}
