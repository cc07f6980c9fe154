// SPDX-License-Identifier: GPL-2.0
/* Node-link JSON, as NetworkX, D3 and NetJSON have it. */
#include <string.h>

#include "import/readers.h"
#include "import/tree.h"

/* To Python, 4.0 is the same node as 4. */
static const char *id_of(struct topology *topo, const struct doc *doc)
{
	const char *id = tree_join(topo, doc);
	size_t len = strspn(id, "0123456789");

	return len && !strcmp(id + len, ".0") ? topology_text(topo, id, len) :
						id;
}

static int read_node(struct topology *topo, const struct doc *node,
		     size_t index)
{
	const struct doc *id = tree_get(topo, node, "id");
	struct attributes attrs = {};
	struct site *site;
	char number[24];

	if (node->kind != DOC_MAP)
		return topology_fail(topo, node->line,
				     "a node must be an object");
	/* Links refer to a node without an id by its place in the list. */
	snprintf(number, sizeof(number), "%zu", index);
	site = topology_add_site(topo, id ? id_of(topo, id) : number,
				 node->line);
	if (!site)
		return -1;
	tree_attributes(topo, node, &attrs);
	label_site(topo, site, &attrs);
	describe_site(topo, site, &attrs);
	return 0;
}

static struct site *end_of(struct topology *topo, const struct doc *link,
			   const char *name)
{
	const struct doc *end = tree_get(topo, link, name);

	/* D3 puts the node in place of its id once it has run. */
	if (tree_is(end, DOC_MAP))
		end = tree_get(topo, end, "id");
	if (tree_given(end))
		return topology_get_site(topo, id_of(topo, end), end->line);
	topology_fail(topo, link->line, "a link has no \"%s\"", name);
	return NULL;
}

static int read_link(struct topology *topo, const struct doc *link,
		     bool multigraph)
{
	const struct doc *key = tree_get(topo, link, "key");
	struct site *source = end_of(topo, link, "source");
	struct site *target = end_of(topo, link, "target");
	struct attributes attrs = {};
	struct cable *cable;

	if (!source || !target)
		return -1;
	cable = topology_add_cable(topo, source, target, link->line);
	if (!cable)
		return -1;
	if (!multigraph)
		cable->key = "";
	else if (tree_given(key))
		cable->key = tree_join(topo, key);
	tree_attributes(topo, link, &attrs);
	describe_cable(topo, cable, &attrs);
	return 0;
}

int read_node_link(struct topology *topo, const struct doc *root)
{
	bool multigraph = tree_flag(topo, root, "multigraph", true);
	const struct doc *nodes = tree_get(topo, root, "nodes");
	const struct doc *links = tree_get(topo, root, "links");
	const struct doc *edges = tree_get(topo, root, "edges");

	topo->format = "node-link JSON";
	topo->directed = tree_flag(topo, root, "directed", false);
	if (links && edges)
		return topology_fail(topo, edges->line,
				     "give \"links\" or \"edges\", not both");
	if (!links)
		links = edges;
	if (!tree_is(nodes, DOC_LIST) || !tree_is(links, DOC_LIST))
		return topology_fail(topo, 0,
				     "node-link JSON needs a list of \"nodes\", and one of \"links\" or \"edges\"");
	for (size_t i = 0; i < nodes->count; i++)
		if (read_node(topo, &nodes->items[i], i))
			return -1;
	for (size_t i = 0; i < links->count; i++)
		if (read_link(topo, &links->items[i], multigraph))
			return -1;
	return 0;
}
