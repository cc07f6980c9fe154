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

static bool same_ports(const struct cable *a, const struct cable *b)
{
	bool turned = a->site[0] != b->site[0];

	return same_port(a->port[0], b->port[turned]) &&
	       same_port(a->port[1], b->port[!turned]);
}

static bool same_key(const struct cable *a, const struct cable *b)
{
	return a->key && b->key && !strcmp(a->key, b->key) &&
	       (!a->directed || a->site[0] == b->site[0]);
}

/* Whether @b, with the same ends, is @a again. A port takes only one cable. */
static bool is_repeat(const struct cable *a, const struct cable *b)
{
	return (a->port[0] || a->port[1] || same_key(a, b)) && same_ports(a, b);
}

/* Whether @b is the other direction of @a. */
static bool is_reverse(const struct cable *a, const struct cable *b)
{
	return a->directed && b->directed && a->site[0] != b->site[0] &&
	       same_ports(a, b);
}

/* Returns whether the two disagree. */
static bool merge_value(double *kept, double other, bool replace)
{
	bool differ = *kept && other && *kept != other;

	if (other && (replace || !*kept))
		*kept = other;
	return differ;
}

struct merges {
	struct tally repeats, reverses, disputed;
};

static void merge(struct merges *merges, struct cable *kept,
		  struct cable *other)
{
	const char *a = lower_end(kept)->name, *b = upper_end(kept)->name;
	bool replace = same_key(kept, other); /* as NetworkX does */
	bool differ;

	differ = merge_value(&kept->capacity, other->capacity, replace);
	differ |= merge_value(&kept->length, other->length, replace);
	differ |= merge_value(&kept->delay, other->delay, replace);
	differ |= merge_value(&kept->cost, other->cost, replace);
	other->dropped = true;
	tally_add(kept->site[0] == other->site[0] ? &merges->repeats :
						    &merges->reverses,
		  "%s -- %s", a, b);
	if (differ)
		tally_add(&merges->disputed, "%s -- %s (the %s)", a, b,
			  replace ? "last" : "first");
}

/* @bundle starts with a cable and goes on with any others of the same ends. */
static void merge_into_first(struct merges *merges, struct cable **bundle,
			     bool reverse)
{
	if (bundle[0]->dropped)
		return;
	for (size_t i = 1;
	     i < MAX_BUNDLE && bundle[i] && same_ends(*bundle, bundle[i]);
	     i++) {
		if (bundle[i]->dropped ||
		    !(reverse ? is_reverse : is_repeat)(*bundle, bundle[i]))
			continue;
		merge(merges, *bundle, bundle[i]);
		if (reverse)
			return;
	}
}

static void drop_loops(struct topology *topo)
{
	struct tally loops = {};

	for (size_t i = 0; i < topo->n_cables; i++) {
		struct cable *cable = &topo->cables[i];

		if (cable->site[0] != cable->site[1])
			continue;
		cable->dropped = true;
		tally_add(&loops, "%s", cable->site[0]->name);
		for (int end = 0; end < 2; end++)
			if (cable->port[end])
				site_reserve(cable->site[0], cable->port[end]);
	}
	tally_note(topo, &loops, "self-loops dropped");
}

void tidy_cables(struct topology *topo)
{
	struct cable **sorted, *previous = NULL;
	struct tally parallel = {};
	struct merges merges = {};

	drop_loops(topo);
	sorted = cli_need(calloc(topo->n_cables + 1, sizeof(struct cable *)));
	for (size_t i = 0; i < topo->n_cables; i++)
		sorted[i] = &topo->cables[i];
	qsort(sorted, topo->n_cables, sizeof(struct cable *), compare_cables);

	for (size_t i = 0; i < topo->n_cables; i++)
		merge_into_first(&merges, &sorted[i], false);
	for (size_t i = 0; i < topo->n_cables; i++) {
		struct cable *cable = sorted[i];

		if (cable->dropped)
			continue;
		merge_into_first(&merges, &sorted[i], true);
		if (previous && same_ends(previous, cable))
			tally_add(&parallel, "%s -- %s", lower_end(cable)->name,
				  upper_end(cable)->name);
		previous = cable;
	}
	free(sorted);
	topology_sweep_cables(topo);
	tally_note(topo, &merges.repeats, "links given twice merged");
	tally_note(topo, &merges.reverses,
		   "links given in both directions merged");
	tally_note(topo, &merges.disputed, "one of two values kept");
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
