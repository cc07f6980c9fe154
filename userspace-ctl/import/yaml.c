// SPDX-License-Identifier: GPL-2.0
/* The formats in YAML or JSON share one parse, and differ in their keys. */
#include <stdlib.h>
#include <string.h>

#include "import/readers.h"
#include "import/tree.h"

/* The message without the "line N: " that leads it. */
static const char *cause_of(const struct plan_error *err)
{
	const char *colon = strstr(err->text, ": ");

	return err->line && colon ? colon + 2 : err->text;
}

static int load(struct topology *topo, const char *text, struct doc *root,
		struct plan_error *err)
{
	return doc_load_foreign(root, &topo->arena, text, strlen(text), err);
}

/* Braces in a containerlab file are likely what YAML stumbled on. */
static int refuse_lab(struct topology *topo, const char *text,
		      const struct plan_error *err)
{
	const char *line = text, *variable;

	for (unsigned int i = 1; i < err->line && strchr(line, '\n'); i++)
		line = strchr(line, '\n') + 1;
	variable = memmem(line, strcspn(line, "\n"), "${", 2);
	if (variable)
		return topology_fail(topo, err->line, "%s; is %.*s} not set?",
				     cause_of(err),
				     (int)strcspn(variable, "}\n"), variable);
	return topology_fail(topo, err->line, "%s%s", cause_of(err),
			     strstr(text, "{{") ?
				     "; if a template, render it first" :
				     "");
}

/* Until its variables are expanded, a containerlab file may not be YAML. */
static int parse(struct topology *topo, const char *text, struct doc *root)
{
	struct plan_error err;
	int ret = load(topo, text, root, &err);
	char *expanded;

	if (ret && !strstr(text, "topology"))
		return topology_fail(topo, err.line, "%s", cause_of(&err));
	if (!ret && !tree_get(topo, root, "topology"))
		return 0;
	expanded = expand_variables(topo, text);
	if (!expanded)
		return -1;
	if (strcmp(expanded, text) != 0)
		ret = load(topo, expanded, root, &err);
	if (ret)
		refuse_lab(topo, expanded, &err);
	free(expanded);
	return ret;
}

static const struct doc *first_of(const struct doc *list)
{
	return tree_is(list, DOC_LIST) && list->count ? list->items : NULL;
}

static bool is_node_link(struct topology *topo, const struct doc *root)
{
	const struct doc *node = first_of(tree_get(topo, root, "nodes"));
	const struct doc *link = first_of(tree_get(topo, root, "links"));

	if (tree_get(topo, root, "directed") || tree_get(topo, root, "edges") ||
	    tree_get(topo, root, "multigraph"))
		return true;
	/* In netlab, these would be nodes, with no value or a mapping. */
	if (*tree_text(tree_get(topo, link, "source")) ||
	    *tree_text(tree_get(topo, link, "target")))
		return true;
	return tree_get(topo, node, "id") && (!tree_get(topo, node, "name") ||
					      tree_get(topo, link, "source"));
}

/* netlab's own version has dots. */
static bool is_plan(struct topology *topo, const struct doc *root)
{
	const struct doc *link = first_of(tree_get(topo, root, "links"));
	const char *version = tree_text(tree_get(topo, root, "version"));

	return (*version && !version[strspn(version, "0123456789")]) ||
	       (tree_get(topo, link, "endpoints") &&
		tree_get(topo, root, "version"));
}

static bool is_netlab(const struct doc *root)
{
	static const char *const keys[] = {
		"links",  "defaults", "provider", "module",    "plugin",
		"groups", "vlans",    "vrfs",	  "components"
	};

	for (size_t i = 0; root->kind == DOC_MAP && i < root->count; i += 2) {
		const char *key = root->items[i].text;
		size_t len = strcspn(key, ".");

		for (size_t j = 0; j < ARRAY_SIZE(keys); j++)
			if (strlen(keys[j]) == len &&
			    !memcmp(key, keys[j], len))
				return true;
	}
	return false;
}

int read_yaml(struct topology *topo, const char *text)
{
	struct doc root;

	if (parse(topo, text, &root))
		return -1;
	if (tree_get(topo, &root, "topology") &&
	    !tree_get(topo, &root, "nodes"))
		return read_containerlab(topo, &root);
	if (is_node_link(topo, &root))
		return read_node_link(topo, &root);
	if (is_plan(topo, &root))
		return topology_fail(topo, 0, "a plan needs no import");
	if (is_netlab(&root))
		return read_netlab(topo, &root);
	return unknown_format(topo);
}
