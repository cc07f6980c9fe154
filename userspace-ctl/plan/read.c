// SPDX-License-Identifier: GPL-2.0
/* Reads a plan's settings, nodes, links and demands. */
#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "plan/foreign.h"
#include "plan/geneve.h"
#include "plan/reader.h"

#define USEC_PER_SEC 1000000

/* With a decimal point, whatever the program's locale. */
static int read_coordinate(const struct reader *r, const struct doc *doc,
			   double *value)
{
	const char *text = read_text(r, doc, "a coordinate");
	locale_t locale;
	char *end;

	if (!text)
		return -1;
	locale = newlocale(LC_ALL_MASK, "C", NULL);
	if (!locale)
		return plan_no_memory(r->err);
	*value = strtod_l(text, &end, locale);
	freelocale(locale);
	if (end == text || *end || !isfinite(*value))
		return read_fail(r, doc, "position: \"%.64s\" is not a number",
				 text);
	if (fabs(*value) > PLAN_MAX_POSITION)
		return read_fail(r, doc,
				 "position: %.64s is not between -1e9 and 1e9",
				 text);
	return 0;
}

static int read_position(const struct reader *r, const struct doc *doc,
			 struct plan_node *node)
{
	if (doc->kind != DOC_LIST || doc->count != 2)
		return read_fail(r, doc,
				 "position must be two numbers: [x, y]");
	node->has_position = true;
	if (read_coordinate(r, &doc->items[0], &node->x))
		return -1;
	return read_coordinate(r, &doc->items[1], &node->y);
}

static int read_node(const struct reader *r, const struct doc *name,
		     const struct doc *map)
{
	struct plan_node *node = plan_find_node(r->plan, name->text);
	const struct doc *found[MAX_KEYS], *edges;
	size_t count;

	if (node)
		return read_fail(r, name,
				 "duplicate node \"%s\", first given at line %u",
				 node->name, node->line);
	node = plan_add_node(r->plan, name->text, 0, r->err);
	if (!node)
		return read_blame(r, name);
	node->line = name->line;
	if (read_keys(r, map, "a node", plan_node_keys, node, found))
		return -1;

	count = read_items(found[NODE_EDGE], &edges);
	for (size_t i = 0; i < count; i++) {
		const char *port = read_text(r, &edges[i], "an edge port");

		if (!port)
			return -1;
		if (plan_add_edge(r->plan, node, port, r->err))
			return read_blame(r, &edges[i]);
	}
	if (found[NODE_POSITION])
		return read_position(r, found[NODE_POSITION], node);
	return 0;
}

static int read_offload(const struct reader *r, const struct doc *doc,
			const struct plan_node *node)
{
	const char *name = read_text(r, doc, "a port to offload");

	if (!name)
		return -1;
	for (size_t i = 0; i < node->n_ports; i++) {
		if (!strcmp(node->ports[i]->name, name)) {
			node->ports[i]->offload = true;
			return 0;
		}
	}
	return read_fail(r, doc, "offload: no link ends at %s:%.64s",
			 node->name, name);
}

/* A second look at a node, once it has its ports. */
static int read_offloads(const struct reader *r, const struct doc *name,
			 const struct doc *map)
{
	struct plan_node *node = plan_find_node(r->plan, name->text);
	const struct doc *found[MAX_KEYS], *ports;
	size_t count;

	if (read_keys(r, map, "a node", plan_node_keys, node, found))
		return -1;
	count = read_items(found[NODE_OFFLOAD], &ports);
	for (size_t i = 0; i < count; i++)
		if (read_offload(r, &ports[i], node))
			return -1;
	return 0;
}

static struct plan_link *read_endpoints(const struct reader *r,
					const struct doc *list)
{
	struct plan_node *nodes[2];
	struct plan_link *link;
	const char *ports[2];

	for (int i = 0; i < 2; i++) {
		const struct doc *end = &list->items[i];
		const char *text = read_text(r, end, "an endpoint, NODE:PORT,");

		if (!text)
			return NULL;
		nodes[i] = plan_split_end(r->plan, end->line, text, &ports[i],
					  r->err);
		if (!nodes[i])
			return NULL;
	}
	link = plan_add_link(r->plan, nodes[0], ports[0], nodes[1], ports[1],
			     r->err);
	if (!link)
		read_blame(r, list);
	return link;
}

static int check_link_timers(const struct reader *r, const struct doc *doc,
			     const struct plan_timers *timers)
{
	if (!plan_timer_given(timers, PLAN_REORDER))
		return 0;
	return read_fail(r, doc,
			 "\"reorder\" is a timer of a demand, not of a link");
}

static int read_end_timers(const struct reader *r, const struct doc *map,
			   struct plan_link *link)
{
	const struct doc *found[MAX_KEYS];
	bool seen[2] = {};

	if (read_expect_map(r, map, "end-timers"))
		return -1;
	for (size_t i = 0; map && i < map->count; i += 2) {
		const struct doc *name = &map->items[i];
		const struct plan_node *node = read_node_name(r, name);
		int side = node == link->end[1].node;
		struct plan_port *port = &link->end[side];

		if (!node)
			return -1;
		if (node != port->node)
			return read_fail(r, name,
					 "end-timers: \"%s\" is at neither end of the link",
					 node->name);
		if (seen[side])
			return read_fail(r, name, "duplicate key \"%s\"",
					 node->name);
		seen[side] = true;
		if (read_keys(r, name + 1, "timers", plan_timer_keys,
			      &port->timers, found) ||
		    check_link_timers(r, name, &port->timers))
			return -1;
	}
	return 0;
}

static int read_address(const struct reader *r, const struct doc *doc,
			struct plan_prefix *address)
{
	const char *text = read_text(r, doc, "an address"), *problem;

	if (!text)
		return -1;
	if (!parse_prefix(text, address))
		problem = "is not an IP address";
	else if (strchr(text, '/'))
		problem = "has a prefix length; give the address alone";
	else
		problem = plan_address_problem(address);
	if (!problem)
		return 0;
	return read_fail(r, doc, "addresses: \"%.64s\" %s", text, problem);
}

static int read_addresses(const struct reader *r, const struct doc *list,
			  struct plan_link *link)
{
	struct plan_prefix *a = &link->end[0].address;
	struct plan_prefix *b = &link->end[1].address;

	if (list->kind != DOC_LIST || list->count != 2)
		return read_fail(r, list,
				 "addresses must be one for each endpoint, as in [192.0.2.1, 198.51.100.1]");
	if (read_address(r, &list->items[0], a) ||
	    read_address(r, &list->items[1], b))
		return -1;
	if (a->size != b->size)
		return read_fail(r, list, "addresses mix IPv4 and IPv6");
	if (!memcmp(a, b, sizeof(*a)))
		return read_fail(r, list, "addresses: both ends have %s",
				 list->items->text);
	return 0;
}

static int read_link(const struct reader *r, const struct doc *map)
{
	struct plan_link given = { .cost = 1 }, *link;
	const struct doc *found[MAX_KEYS], *ends;

	if (read_keys(r, map, "a link", plan_link_keys, &given, found) ||
	    check_link_timers(r, map, &given.timers))
		return -1;
	ends = found[LINK_ENDPOINTS];
	if (!ends || ends->kind != DOC_LIST || ends->count != 2)
		return read_fail(r, ends ?: map,
				 "a link needs two endpoints, as in [\"a:eth1\", \"b:eth1\"]");
	link = read_endpoints(r, ends);
	if (!link)
		return -1;
	memcpy(given.end, link->end, sizeof(given.end));
	*link = given;
	link->line = map->line;

	if (found[LINK_NAME]) {
		const char *name = read_text(r, found[LINK_NAME], "name");

		if (!name)
			return -1;
		if (plan_name_link(r->plan, link, name, r->err))
			return read_blame(r, found[LINK_NAME]);
	}
	if (found[LINK_ADDRESSES] &&
	    read_addresses(r, found[LINK_ADDRESSES], link))
		return -1;
	return read_end_timers(r, found[LINK_END_TIMERS], link);
}

static int read_demand(const struct reader *r, const struct doc *map)
{
	struct plan_demand given = { .line = map->line }, *demand;
	const struct doc *found[MAX_KEYS];

	if (read_keys(r, map, "a demand", plan_demand_keys, &given, found))
		return -1;
	if (!found[DEMAND_FROM] || !found[DEMAND_TO])
		return read_fail(r, map, "a demand needs \"from\" and \"to\"");
	if (given.policy.timers.given >> PLAN_LOSS_MODE)
		return read_fail(r, map,
				 "\"loss\" is a setting of a link, not of a demand");
	given.from = read_node_name(r, found[DEMAND_FROM]);
	given.to = given.from ? read_node_name(r, found[DEMAND_TO]) : NULL;
	if (!given.to)
		return -1;
	demand = plan_add_demand(r->plan, given.from, given.to, r->err);
	if (!demand)
		return read_blame(r, map);
	*demand = given;

	if (found[DEMAND_MATCH] &&
	    read_match(r, found[DEMAND_MATCH], &demand->match))
		return -1;
	return read_primaries(r, found, demand);
}

static int read_fdb(const struct reader *r, const struct doc *map)
{
	const struct doc *found[MAX_KEYS];
	uint64_t ageing;

	if (read_keys(r, map, "fdb", plan_fdb_keys, r->plan, found))
		return -1;
	if (!found[FDB_AGEING])
		return 0;
	if (read_value(r, found[FDB_AGEING], &plan_fdb_keys[FDB_AGEING],
		       &ageing))
		return -1;
	r->plan->fdb_ageing = (ageing + USEC_PER_SEC - 1) / USEC_PER_SEC;
	return 0;
}

/* Comes first, as a later version's keys would be unknown. */
static int check_version(const struct reader *r, const struct doc *root)
{
	const struct key *key = &plan_top_keys[TOP_VERSION];
	uint64_t version;

	if (root->kind != DOC_MAP)
		return read_fail(r, root,
				 "not a plan, which has the keys version, nodes and links");
	for (size_t i = 0; i < root->count; i += 2) {
		const struct doc *value = &root->items[i + 1];

		if (strcmp(root->items[i].text, key->name) != 0)
			continue;
		if (read_value(r, value, key, &version))
			return -1;
		if (version != PLAN_VERSION)
			return read_fail(r, value,
					 "version %s is unknown; this program reads version %d",
					 value->text, PLAN_VERSION);
	}
	return 0;
}

static int read_top(const struct reader *r, const struct doc *root)
{
	const struct doc *found[MAX_KEYS], *nodes, *links, *demands;

	if (check_version(r, root) ||
	    read_keys(r, root, "the plan", plan_top_keys, r->plan, found))
		return -1;
	nodes = found[TOP_NODES];
	links = found[TOP_LINKS];
	demands = found[TOP_DEMANDS];
	if (!found[TOP_VERSION])
		return read_fail(r, root, "the plan needs \"version: %d\"",
				 PLAN_VERSION);
	if (read_fdb(r, found[TOP_FDB]) || read_expect_map(r, nodes, "nodes") ||
	    read_expect_list(r, links, "links") ||
	    read_expect_list(r, demands, "demands"))
		return -1;
	if (!nodes || !nodes->count)
		return read_fail(r, nodes ?: root, "the plan has no nodes");

	for (size_t i = 0; i < nodes->count; i += 2)
		if (read_node(r, &nodes->items[i], &nodes->items[i + 1]))
			return -1;
	for (size_t i = 0; links && i < links->count; i++)
		if (read_link(r, &links->items[i]))
			return -1;
	if (plan_finish_topology(r->plan, r->err))
		return -1;
	for (size_t i = 0; i < nodes->count; i += 2)
		if (read_offloads(r, &nodes->items[i], &nodes->items[i + 1]))
			return -1;
	for (size_t i = 0; demands && i < demands->count; i++)
		if (read_demand(r, &demands->items[i]))
			return -1;
	return plan_finish_demands(r->plan, r->err);
}

static int too_large(const char *source, struct plan_error *err)
{
	return plan_fail(err, source, 0,
			 "the file is larger than %d MiB, which is the limit",
			 PLAN_MAX_FILE >> 20);
}

static int read_into(struct plan *plan, const void *data, size_t size,
		     const char *source, struct plan_error *err)
{
	struct reader r = { plan, err };
	struct arena arena = {};
	struct doc root;
	int ret;

	if (size > PLAN_MAX_FILE)
		return too_large(source, err);
	if (source) {
		plan->source = arena_text(&plan->store->arena, source);
		if (!plan->source)
			return plan_no_memory(err);
	}
	ret = doc_load(&root, &arena, data, size, source, err);
	if (!ret)
		ret = read_top(&r, &root);
	arena_free(&arena);
	return ret;
}

struct plan *plan_read(const void *data, size_t size, const char *source,
		       struct plan_error *err)
{
	struct plan *plan = plan_new(err);

	if (plan && !read_into(plan, data, size, source, err))
		return plan;
	plan_free(plan);
	return NULL;
}

/* The caller frees @data, whatever the result. */
static int slurp(FILE *file, const char *source, char **data, size_t *size,
		 struct plan_error *err)
{
	struct stat status = {};
	size_t room = 0;

	if (!fstat(fileno(file), &status) && status.st_size > PLAN_MAX_FILE)
		return too_large(source, err);
	while (*size == room && *size <= PLAN_MAX_FILE) {
		char *larger;

		room = max_u64(2 * room + BUFSIZ, status.st_size + 1);
		room = min_u64(room, PLAN_MAX_FILE + 1);
		larger = realloc(*data, room);
		if (!larger)
			return plan_no_memory(err);
		*data = larger;
		*size += fread(*data + *size, 1, room - *size, file);
	}
	return ferror(file) ? plan_fail(err, source, 0, "%m") : 0;
}

struct plan *plan_read_file(const char *path, struct plan_error *err)
{
	bool piped = !strcmp(path, "-");
	const char *source = piped ? "(standard input)" : path;
	FILE *file = piped ? stdin : fopen(path, "re");
	struct plan *plan = NULL;
	char *data = NULL;
	size_t size = 0;

	if (!file) {
		plan_report(err, source, 0, "%m");
		return NULL;
	}
	if (!slurp(file, source, &data, &size, err)) {
		plan = plan_read(data, size, source, err);
		if (!plan)
			foreign_explain(data, size, source, err);
	}
	if (!piped)
		fclose(file);
	free(data);
	return plan;
}
