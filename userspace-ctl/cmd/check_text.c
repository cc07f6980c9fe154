// SPDX-License-Identifier: GPL-2.0
/* The report of "spiderctl check", for people. A plan's names are printable. */
#include <inttypes.h>

#include "cli/table.h"
#include "cmd/check.h"
#include "cmd/words.h"
#include "util/text.h"

#define BUFFER_COLUMNS ">WINDOW|>RATE|>NEEDS|>HAS|ENOUGH FOR"
#define MAX_OF_KIND    10 /* warnings */
#define MAX_OF_CUT     6

static const char *const reasons[] = {
	[AUDIT_NO_PATH] = "there is no way round it",
	[AUDIT_TOO_LONG] = "the way round exceeds 255 links, with its bounce",
	[AUDIT_NO_BACKUP] = "the plan says \"backup: none\"",
	[AUDIT_CROSSED] = "a given backup passes through it",
};

static void print_count(uint64_t count, const char *noun, const char *after)
{
	printf("%" PRIu64 " %s%s%s", count, noun, plural(count), after);
}

static void add_quantity(struct table *table, enum plan_unit unit,
			 uint64_t value)
{
	table_cell(table, "%s", plan_format_quantity(unit, value).text);
}

static void print_place(const struct audit_place *place)
{
	printf(" (%s to %s", place->from->name, place->to->name);
	if (place->class)
		printf(", class %u,", place->class);
	printf(" when %s fails)\n", planfile_link(place->hop).text);
}

static void print_coverage(const struct check *check)
{
	const struct audit *audit = check->audit;
	uint64_t covered = audit->hops - audit->unprotected, permille;

	printf("Plan:            ");
	print_count(check->plan->n_nodes, "node", ", ");
	print_count(check->plan->n_links, "link", ", ");
	print_count(audit->demands, "demand", "; ");
	printf("id %s\n", say_plan_id(plan_id(check->plan)).text);
	if (audit->unreachable) {
		printf("Unreachable:     ");
		print_count(audit->unreachable, "demand", "");
		printf(" without a path, such as %s to %s\n",
		       audit->first_unreachable.from->name,
		       audit->first_unreachable.to->name);
	}
	if (!audit->hops)
		return;
	/* Rounded down, so that 100% means all. */
	permille = 1000 * covered / audit->hops;
	printf("Coverage:        %" PRIu64 " of %" PRIu64
	       " hops protected (%.1f%%), %" PRIu64
	       " against the next node's failure too\n",
	       covered, audit->hops, (double)permille / 10,
	       audit->node_protected);
	if (!covered)
		return;

	printf("Longest bounce:  ");
	print_count(audit->longest_bounce, "link",
		    audit->longest_bounce ? "" : "\n");
	if (audit->longest_bounce)
		print_place(&audit->bounce_place);
	printf("Stretch:         mean %.2f, worst %.2f", audit->mean_stretch,
	       audit->max_stretch);
	print_place(&audit->stretch_place);
}

static void print_cut(const char *heading, const char *noun,
		      const struct cut *cut)
{
	size_t shown = cli.stats ? cut->count : min_u64(cut->count, MAX_OF_CUT);

	fputs(heading, stdout);
	print_count(cut->count, noun, ", such as ");
	for (size_t i = 0; i < shown; i++) {
		const struct plan_element *element = &cut->elements[i];

		if (i)
			fputs(i + 1 == cut->count ? " and " : ", ", stdout);
		if (element->node)
			fputs(element->node->name, stdout);
		else
			fputs(planfile_link(element->link->first).text, stdout);
	}
	if (shown < cut->count)
		printf(" and %zu more", cut->count - shown);
	printf(" (%s from %s)\n", cut->from->name, cut->to->name);
}

/* A fabric that is split already has its unreachable demands to show for it. */
static void print_cuts(const struct cut *cuts)
{
	if (!cuts[CUT_LINKS].count)
		return;
	print_cut("Split by:        ", "failed link", &cuts[CUT_LINKS]);
	if (cuts[CUT_NODES].from)
		print_cut("Or by:           ", "failed node", &cuts[CUT_NODES]);
	else
		puts("Or by:           no nodes; all endpoints are neighbours");
}

static void print_mtus(const struct check *check)
{
	static const char *const framings[] = {
		[CHECK_RAW] = "on raw links",
		[CHECK_IPV4] = "for Geneve over IPv4",
		[CHECK_IPV6] = "for Geneve over IPv6",
	};
	bool any = false;

	for (int i = 0; i < CHECK_FRAMINGS; i++) {
		if (!check->mtu[i])
			continue;
		printf("%s%u %s",
		       any ? ", " : "MTU needed:      ", check->mtu[i],
		       framings[i]);
		any = true;
	}
	if (any)
		putchar('\n');
}

static void print_state(const struct check *check)
{
	const struct audit_node *nodes = check->audit->nodes;
	size_t count = check->plan->n_nodes, most = 0;
	uint64_t entries = 0, faults = 0;

	for (size_t i = 0; i < count; i++) {
		entries += nodes[i].entries;
		faults += nodes[i].faults;
		if (nodes[i].entries + nodes[i].faults >
		    nodes[most].entries + nodes[most].faults)
			most = i;
	}
	printf("State per node:  mean %.1f entries and %.1f fault records; ",
	       (double)entries / (double)count, (double)faults / (double)count);
	printf("most %" PRIu64 " and %" PRIu64 ", at %s\n", nodes[most].entries,
	       nodes[most].faults, check->plan->nodes[most]->name);
}

static void print_load(const char *heading, const struct audit_load *load)
{
	uint64_t capacity = load->port->link->capacity;

	printf("%s%s carries %s", heading, planfile_link(load->port).text,
	       check_say_rate(load->rate).text);
	if (capacity)
		printf(", %.0f%% of %s", 100 * load->rate / (double)capacity,
		       check_say_rate((double)capacity).text);
	if (load->failed.node)
		printf(", when node %s fails", load->failed.node->name);
	if (load->failed.link)
		printf(", when %s fails",
		       planfile_link(load->failed.link->first).text);
	putchar('\n');
}

/* Returns whether rescue may find a way where the plan has none. */
static bool add_exposure(struct table *table, const char *kind,
			 const char *name,
			 const struct audit_exposure *exposure)
{
	bool rescued = false;

	for (int reason = 0; reason < AUDIT_REASONS; reason++) {
		const struct audit_place *example = &exposure->example[reason];

		if (!exposure->paths[reason])
			continue;
		if (!table->columns)
			table_columns(table,
				      "UNPROTECTED|>PATHS|SUCH AS|REASON");
		table_cell(table, "%s %s", kind, name);
		table_cell(table, "%" PRIu64, exposure->paths[reason]);
		table_cell(table, "%s to %s", example->from->name,
			   example->to->name);
		table_cell(table, "%s", reasons[reason]);
		rescued |= reason != AUDIT_NO_PATH;
	}
	return rescued;
}

static void print_table(struct table *table)
{
	if (!table->columns)
		return;
	putchar('\n');
	table_print(table);
}

static void print_unprotected(const struct check *check)
{
	const struct plan *plan = check->plan;
	struct table table = {};
	bool rescued = false;

	for (size_t i = 0; i < plan->n_links; i++)
		rescued |=
			add_exposure(&table, "link",
				     planfile_link(plan->links[i]->first).text,
				     &check->audit->links[i].exposure);
	for (size_t i = 0; i < plan->n_nodes; i++)
		rescued |= add_exposure(&table, "node", plan->nodes[i]->name,
					&check->audit->nodes[i].exposure);
	print_table(&table);
	if (rescued)
		puts("Where a way round is left, rescue takes it instead.");
}

static void print_slow(const struct check *check)
{
	const struct audit_port *ports = check->audit->ports;
	struct table table = {};

	for (size_t i = 0; i < check->plan->n_links; i++) {
		const struct plan_link *link = check->plan->links[i];
		uint64_t round_trip = 2ULL * link->delay;

		if (!ports[2 * i].slow && !ports[2 * i + 1].slow)
			continue;
		if (!table.columns)
			table_columns(&table, "TOO SLOW|>ROUND TRIP|ADVICE");
		table_cell(&table, "link %s", planfile_link(link->first).text);
		add_quantity(&table, PLAN_DURATION, round_trip);
		table_cell(&table, "raise its timeout, or make that \"auto\"");
	}
	print_table(&table);
}

/* Adds all but the first cell of a row. */
static void add_buffer(struct table *table, const struct check_buffer *figures)
{
	const struct lossless_buffer *buffer = figures->buffer;
	uint64_t kibibytes = (figures->need + 1023) / 1024;

	add_quantity(table, PLAN_DURATION, buffer->time);
	if (figures->basis) {
		table_cell(table, "%s",
			   check_say_rate((double)figures->rate).text);
		table_cell(table, "%" PRIu64 "KiB", kibibytes);
	} else {
		table_cell(table, "-");
		table_cell(table, "-");
	}
	add_quantity(table, PLAN_SIZE, buffer->bytes);
	table_cell(table, "%s%s, or %" PRIu64 " small frames/s",
		   figures->need > buffer->bytes ? "too small: only " : "",
		   check_say_rate((double)figures->max_rate).text,
		   lossless_small_frames(buffer));
}

static void print_replay(const struct check *check)
{
	struct check_buffer figures;
	struct table table = {};

	for (size_t i = 0; i < 2 * check->plan->n_links; i++) {
		const struct plan_port *port = check_port(check, i);

		if (!check_replay(check, i, &figures))
			continue;
		if (!table.columns)
			table_columns(&table, "REPLAY AT|" BUFFER_COLUMNS);
		table_cell(&table, "%s:%s", port->node->name, port->name);
		add_buffer(&table, &figures);
	}
	if (!table.columns && check->rate)
		puts("\nNo replay buffer: no lossless demand has a backup.");
	print_table(&table);
}

static void print_reorder(const struct check *check)
{
	struct check_buffer figures;
	struct table table = {};

	for (size_t i = 0; i < check->plan->n_nodes; i++) {
		if (!check_reorder(check, i, &figures))
			continue;
		if (!table.columns)
			table_columns(&table, "REORDER AT|" BUFFER_COLUMNS);
		table_cell(&table, "%s", check->plan->nodes[i]->name);
		add_buffer(&table, &figures);
	}
	print_table(&table);
}

static void print_warnings(const struct warnings *warnings)
{
	const struct warning *items = warnings->items;
	size_t of_kind[WARNING_KINDS] = {}, hidden = 0;

	if (warnings->count)
		putchar('\n');
	for (size_t i = 0; i < warnings->count; i++) {
		if (++of_kind[items[i].kind] > MAX_OF_KIND && !cli.stats)
			hidden++;
		else if (items[i].line)
			printf("Warning: line %u: %s\n", items[i].line,
			       items[i].text);
		else
			printf("Warning: %s\n", items[i].text);
	}
	if (hidden)
		print_count(hidden, "more warning",
			    " of these kinds; -s lists them all.\n");
}

static void print_nodes(const struct check *check)
{
	struct table table = {};

	table_columns(&table, "NODE|>ENTRIES|>FAULTS|>DEMANDS");
	for (size_t i = 0; i < check->plan->n_nodes; i++) {
		const struct audit_node *node = &check->audit->nodes[i];

		table_cell(&table, "%s", check->plan->nodes[i]->name);
		table_cell(&table, "%" PRIu64, node->entries);
		table_cell(&table, "%" PRIu64, node->faults);
		table_cell(&table, "%" PRIu64, node->demands);
	}
	print_table(&table);
}

void check_print_text(const struct check *check)
{
	print_coverage(check);
	print_cuts(check->cuts);
	print_mtus(check);
	print_state(check);
	if (check->audit->normal_load.port) {
		print_load("Busiest link:    ", &check->audit->normal_load);
		print_load("At worst:        ", &check->audit->failure_load);
	}
	print_unprotected(check);
	print_slow(check);
	print_replay(check);
	print_reorder(check);
	if (cli.stats)
		print_nodes(check);
	print_warnings(check->warnings);
}
