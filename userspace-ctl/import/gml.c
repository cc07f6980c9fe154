// SPDX-License-Identifier: GPL-2.0
/* GML, the Graph Modelling Language. */
#include <math.h>
#include <string.h>

#include "import/gml_parse.h"
#include "import/readers.h"

struct gml {
	struct topology *topo;
	bool multigraph;
	bool y_down; /* as in yEd */
};

/* One spelling for each number, as 7, 07 and 7.0 are the same node. */
static const char *id_of(struct topology *topo, const struct doc *item,
			 const char *key)
{
	const char *id = tree_text(tree_get(topo, item, key));
	double number = parse_number(id);
	char text[32];

	if (number != round(number) || fabs(number) > 1e15)
		return id;
	snprintf(text, sizeof(text), "%.0f", number);
	return topology_text(topo, text, strlen(text));
}

static int read_node(struct gml *file, const struct doc *node)
{
	struct topology *topo = file->topo;
	const struct doc *graphics = tree_get(topo, node, "graphics");
	const char *id = id_of(topo, node, "id");
	struct attributes attrs = { .drawn = true };
	struct site *site;

	if (!*id)
		return topology_fail(topo, node->line, "a node has no id");
	if (tree_flag(topo, node, "isGroup", false))
		return topology_add_group(topo, id, node->line);
	site = topology_add_site(topo, id, node->line);
	if (!site)
		return -1;
	attrs.x = parse_number(tree_text(tree_get(topo, graphics, "x")));
	attrs.y = parse_number(tree_text(tree_get(topo, graphics, "y")));
	if (file->y_down)
		attrs.y = 0 - attrs.y;
	tree_attributes(topo, node, &attrs);
	label_site(topo, site, &attrs);
	describe_site(topo, site, &attrs);
	return 0;
}

static int read_edge(struct gml *file, const struct doc *edge)
{
	static const char *const names[] = { "source", "target" };
	struct topology *topo = file->topo;
	struct attributes attrs = {};
	struct site *ends[2];
	struct cable *cable;
	bool swap;

	for (int i = 0; i < 2; i++) {
		const char *id = id_of(topo, edge, names[i]);

		if (!*id)
			return topology_fail(topo, edge->line,
					     "an edge has no %s", names[i]);
		ends[i] = topology_get_site(topo, id, edge->line);
		if (!ends[i])
			return -1;
	}
	/* Any order would do, but a file must keep giving the same plan. */
	swap = topo->directed || ends[0] > ends[1];
	cable = topology_add_cable(topo, ends[swap], ends[!swap], edge->line);
	if (!cable)
		return -1;
	if (file->multigraph && tree_get(topo, edge, "key"))
		cable->key = id_of(topo, edge, "key");
	tree_attributes(topo, edge, &attrs);
	describe_cable(topo, cable, &attrs);
	return 0;
}

static int read_all(struct gml *file, const struct doc *parent,
		    const char *name,
		    int (*read)(struct gml *, const struct doc *))
{
	for (size_t i = 0; i < parent->count; i += 2) {
		const struct doc *key = &parent->items[i], *value = key + 1;
		bool exact = !strcmp(key->text, name);

		if (exact && value->kind != DOC_MAP)
			return topology_fail(file->topo, key->line,
					     "%s must be followed by [", name);
		if (value->kind != DOC_MAP || strcasecmp(key->text, name) != 0)
			continue;
		if (!exact)
			return topology_fail(file->topo, key->line,
					     "%s must be spelt %s", key->text,
					     name);
		if (read(file, value))
			return -1;
	}
	return 0;
}

static int read_graph(struct gml *file, const struct doc *graph)
{
	struct topology *topo = file->topo;

	if (topo->graphs++)
		return 0;
	topo->directed = tree_flag(topo, graph, "directed", false);
	file->multigraph = tree_flag(topo, graph, "multigraph", false);
	if (read_all(file, graph, "node", read_node))
		return -1;
	return read_all(file, graph, "edge", read_edge);
}

static int refuse_stray(struct gml *file, const struct doc *item)
{
	return topology_fail(file->topo, item->line,
			     "this node or edge is outside the graph");
}

int read_gml(struct topology *topo, const char *text)
{
	struct gml file = { .topo = topo };
	struct doc root;

	topo->format = "GML";
	if (gml_parse(topo, text, &root))
		return -1;
	for (size_t i = 0; i < root.count; i += 2)
		if (!strcmp(root.items[i].text, "Creator") &&
		    !strcmp(tree_text(&root.items[i + 1]), "yFiles"))
			file.y_down = true;
	if (read_all(&file, &root, "node", refuse_stray) ||
	    read_all(&file, &root, "edge", refuse_stray))
		return -1;
	return read_all(&file, &root, "graph", read_graph);
}
