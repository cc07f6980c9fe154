// SPDX-License-Identifier: GPL-2.0
/* netlab's topology file: its shorthand, and its nodes. */
#include <string.h>

#include "import/netlab.h"
#include "import/readers.h"

/* Adds @count keys and values to @slot. Fails if that is no map, nor empty. */
static bool merge(struct topology *topo, struct doc *slot,
		  const struct doc *items, size_t count)
{
	if (slot->kind == DOC_NULL)
		*slot = (struct doc){ .line = slot->line, .kind = DOC_MAP };
	if (slot->kind != DOC_MAP)
		return false;
	for (size_t i = 0; i < count; i++)
		tree_append(topo, slot, items[i]);
	return true;
}

/* @rest is what follows the first dot in the key of @pair, or NULL. */
static bool fill(struct topology *topo, struct doc *slot, const char *rest,
		 const struct doc *pair)
{
	struct doc inner[] = { pair[0], pair[1] };

	inner[0].text = rest;
	if (rest)
		return merge(topo, slot, inner, 2);
	if (pair[1].kind == DOC_MAP)
		return merge(topo, slot, pair[1].items, pair[1].count);
	if (slot->kind != DOC_NULL)
		return pair[1].kind == DOC_NULL;
	*slot = pair[1];
	return true;
}

const struct doc *netlab_unfold(struct topology *topo, const struct doc *doc)
{
	struct dict slots = {};
	struct doc *map, *items;

	if (!tree_is(doc, DOC_MAP))
		return doc;
	map = cli_need(arena_alloc(&topo->arena, doc->count + 1, sizeof(*map)));
	items = map + 1;
	*map = (struct doc){ .items = items,
			     .line = doc->line,
			     .kind = DOC_MAP };
	for (size_t i = 0; i < doc->count; i += 2) {
		const struct doc *pair = &doc->items[i];
		const char *dot = strchrnul(pair->text, '.');
		char *key = topology_text(topo, pair->text, dot - pair->text);
		struct doc *slot = dict_get(&slots, key);

		if (!slot) {
			items[map->count++] =
				(struct doc){ .text = key, .line = pair->line };
			slot = &items[map->count++];
			*slot = (struct doc){ .text = "", .line = pair->line };
			slot->kind = DOC_NULL;
			dict_add(&slots, key, slot);
		}
		if (!fill(topo, slot, *dot ? dot + 1 : NULL, pair))
			topology_fail(topo, pair->line, "\"%s\" is given twice",
				      key);
	}
	dict_free(&slots);
	return map;
}

/* What these keys add is made by netlab's own code, or is in another file. */
static int refuse_generated(struct topology *topo, const struct doc *map)
{
	static const char *const keys[] = { "_include", "include", "clone",
					    "fabric" };

	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		const struct doc *value = tree_get(topo, map, keys[i]);

		if (tree_given(value))
			return topology_fail(topo, value->line,
					     "only netlab can expand \"%s\"; import the clab.yml that \"netlab create -p clab\" writes",
					     keys[i]);
	}
	return 0;
}

static int read_node(struct topology *topo, const struct doc *name,
		     const struct doc *settings)
{
	if (!*tree_text(name))
		return topology_fail(topo, settings->line,
				     "a node has no name");
	if (refuse_generated(topo, settings))
		return -1;
	return topology_add_site(topo, name->text, name->line) ? 0 : -1;
}

static int read_nodes(struct topology *topo, const struct doc *nodes)
{
	bool by_name = tree_is(nodes, DOC_MAP);

	if (!tree_given(nodes))
		return 0;
	if (nodes->kind == DOC_TEXT)
		return topology_fail(topo, nodes->line,
				     "\"nodes\" must be a list or a mapping");
	for (size_t i = 0; i < nodes->count; i += 1 + by_name) {
		const struct doc *name = &nodes->items[i];
		const struct doc *settings = netlab_unfold(topo,
							   name + by_name);

		if (name->kind == DOC_MAP)
			name = tree_get(topo, settings, "name");
		if (!strcmp(tree_text(name), "_include"))
			return refuse_generated(topo, nodes);
		if (read_node(topo, name, settings))
			return -1;
	}
	return 0;
}

/* A member may also be a group, or a pattern for nodes that exist. */
static int create_members(struct topology *topo, const struct doc *groups,
			  const struct doc *members)
{
	for (size_t i = 0; tree_is(members, DOC_LIST) && i < members->count;
	     i++) {
		const struct doc *member = &members->items[i];
		const char *name = tree_text(member);

		if (dict_get(&topo->keys, name) || strpbrk(name, "*?[~") ||
		    tree_get(topo, groups, name))
			continue;
		if (read_node(topo, member, member))
			return -1;
	}
	return 0;
}

static int read_groups(struct topology *topo, const struct doc *root)
{
	const struct doc *defaults = netlab_get(topo, root, "defaults");
	const struct doc *groups = netlab_get(topo, root, "groups");
	bool all = tree_flag(topo, netlab_get(topo, defaults, "groups"),
			     "_auto_create", false);

	all = tree_flag(topo, groups, "_auto_create", all);
	for (size_t i = 1; tree_is(groups, DOC_MAP) && i < groups->count;
	     i += 2) {
		const struct doc *group = netlab_unfold(topo,
							&groups->items[i]);
		const char *type = tree_text(tree_get(topo, group, "type"));
		const struct doc *members = tree_get(topo, group, "members");

		if (refuse_generated(topo, group))
			return -1;
		if ((*type && strcmp(type, "node") != 0) ||
		    !tree_flag(topo, group, "_auto_create", all))
			continue;
		if (create_members(topo, groups, members ? members : group))
			return -1;
	}
	return 0;
}

int read_netlab(struct topology *topo, const struct doc *root)
{
	topo->format = "netlab";
	topo->lab = true;
	root = netlab_unfold(topo, root);
	if (refuse_generated(topo, root) ||
	    read_nodes(topo, netlab_get(topo, root, "nodes")) ||
	    read_groups(topo, root) || netlab_read_links(topo, root))
		return -1;
	if (topo->n_sites > 1 && !topo->n_cables)
		return topology_fail(topo, 0, "no \"links\" join the nodes");
	return 0;
}
