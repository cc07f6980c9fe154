// SPDX-License-Identifier: GPL-2.0
/* containerlab's topology file. Only the wiring matters here. */
#include <string.h>

#include "import/readers.h"
#include "import/tree.h"

struct lab {
	struct topology *topo;
	struct tally edges, management;
};

/* One end of a link. It has no site if it is outside the lab. */
struct end {
	struct site *site;
	const char *node, *port;
};

/* What is left of a variable or a template would pass for a name. */
static int check_expanded(struct topology *topo, const char *text, long line)
{
	const char *variable = strchr(text, '$');

	if (strstr(text, "{{"))
		return topology_fail(topo, line,
				     "\"%s\" is a template; render it first",
				     text);
	if (variable)
		return topology_fail(topo, line,
				     "the variable in \"%s\" is not set",
				     variable);
	return 0;
}

static int read_node(struct topology *topo, const struct doc *name,
		     const struct doc *settings)
{
	const struct doc *labels = tree_get(topo, settings, "labels");
	const char *x = tree_text(tree_get(topo, labels, "graph-posX"));
	const char *y = tree_text(tree_get(topo, labels, "graph-posY"));
	struct site *site;

	if (check_expanded(topo, name->text, name->line))
		return -1;
	if (tree_is(settings, DOC_LIST))
		return topology_fail(topo, name->line,
				     "node \"%s\" holds a list; is it indented too far?",
				     name->text);
	site = topology_add_site(topo, name->text, name->line);
	if (!site)
		return -1;
	/* Its y grows downwards. */
	site_place(site, parse_number(x), 0 - parse_number(y));
	return 0;
}

static bool is_outside(const char *name)
{
	return !strcmp(name, "host") || !strcmp(name, "mgmt-net") ||
	       !strcmp(name, "macvlan");
}

/* "node:interface", or a mapping with those two keys. */
static int read_end(struct topology *topo, const struct doc *doc,
		    struct end *end)
{
	const char *text = tree_text(doc), *colon = strchr(text, ':');

	if (colon) {
		end->node = topology_text(topo, text, colon - text);
		end->port = colon + 1;
	} else {
		end->node = tree_text(tree_get(topo, doc, "node"));
		end->port = tree_text(tree_get(topo, doc, "interface"));
	}
	if (check_expanded(topo, text, doc->line))
		return -1;
	if (!*end->port)
		return topology_fail(topo, doc->line,
				     "an endpoint must be \"node:interface\"");
	if (check_expanded(topo, end->node, doc->line) ||
	    check_expanded(topo, end->port, doc->line))
		return -1;
	if (!dict_get(&topo->keys, end->node) && is_outside(end->node))
		return 0;
	end->site = topology_get_site(topo, end->node, doc->line);
	return end->site ? 0 : -1;
}

/* A port on the management network must stay out of the fabric. */
static void leave_lab(struct lab *lab, const struct end *inside,
		      const char *beyond)
{
	if (!strcasecmp(beyond, "mgmt-net")) {
		site_reserve(inside->site, inside->port);
		tally_add(&lab->management, "%s:%s", inside->node,
			  inside->port);
	} else {
		site_add_edge(inside->site, inside->port);
		tally_add(&lab->edges, "%s:%s", inside->node, inside->port);
	}
}

static bool has_one_end(const char *type)
{
	static const char *const types[] = {
		"mgmt-net", "host", "macvlan", "vxlan", "dummy", "vxlan-stitch"
	};

	for (size_t i = 0; i < ARRAY_SIZE(types); i++)
		if (!strcasecmp(type, types[i]))
			return true;
	return false;
}

static int read_link(struct lab *lab, const struct doc *link)
{
	struct topology *topo = lab->topo;
	const char *type = tree_text(tree_get(topo, link, "type"));
	const struct doc *both = tree_get(topo, link, "endpoints");
	const struct doc *only = tree_get(topo, link, "endpoint");
	struct end ends[2] = {};
	struct cable *cable;

	if (only && (both || !has_one_end(type)))
		return topology_fail(topo, link->line,
				     "a link of type \"%s\" cannot have this \"endpoint\"",
				     *type ? type : "veth");
	if (!only && (!tree_is(both, DOC_LIST) || both->count != 2))
		return topology_fail(topo, link->line,
				     "a link needs two endpoints");
	ends[1].node = type;
	for (int i = 0; i < (only ? 1 : 2); i++)
		if (read_end(topo, only ? only : &both->items[i], &ends[i]))
			return -1;

	if (!ends[0].site || !ends[1].site) {
		for (int i = 0; i < 2; i++)
			if (ends[i].site)
				leave_lab(lab, &ends[i], ends[!i].node);
		return 0;
	}
	cable = topology_add_cable(topo, ends[0].site, ends[1].site,
				   link->line);
	if (!cable)
		return -1;
	cable->port[0] = ends[0].port;
	cable->port[1] = ends[1].port;
	return 0;
}

/* containerlab refuses these too: links under a wrong key would be lost. */
static int check_keys(struct topology *topo, const struct doc *root,
		      const struct doc *topology)
{
	const struct doc *stray = tree_get(topo, root, "links");

	if (stray)
		return topology_fail(topo, stray->line,
				     "\"links\" belongs under \"topology\"");
	for (size_t i = 0; i < topology->count; i += 2) {
		const struct doc *key = &topology->items[i];

		if (tree_is(key + 1, DOC_LIST) &&
		    strcmp(key->text, "links") != 0)
			return topology_fail(topo, key->line,
					     "\"topology\" has no list \"%s\"",
					     key->text);
	}
	return 0;
}

int read_containerlab(struct topology *topo, const struct doc *root)
{
	const struct doc *topology = tree_get(topo, root, "topology");
	const struct doc *nodes = tree_get(topo, topology, "nodes");
	const struct doc *links = tree_get(topo, topology, "links");
	struct lab lab = { .topo = topo };

	topo->format = "containerlab";
	topo->lab = true;
	if (!tree_is(nodes, DOC_MAP))
		return topology_fail(topo, topology->line,
				     "\"topology\" must map \"nodes\" by name");
	if (check_keys(topo, root, topology))
		return -1;
	for (size_t i = 0; i < nodes->count; i += 2)
		if (read_node(topo, &nodes->items[i], &nodes->items[i + 1]))
			return -1;

	if (!tree_given(links))
		return 0;
	if (links->kind != DOC_LIST)
		return topology_fail(topo, links->line,
				     "\"links\" must be a list");
	for (size_t i = 0; i < links->count; i++)
		if (read_link(&lab, &links->items[i]))
			return -1;
	tally_note(topo, &lab.edges, "links out of the lab made edge ports");
	tally_note(topo, &lab.management, "management ports left out");
	return 0;
}
