// SPDX-License-Identifier: GPL-2.0
/* GraphML, with the captions and positions in yEd's graphics. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "import/attributes.h"
#include "import/readers.h"
#include "import/xml.h"

/* Nodes, or edges. A key's id may mean something else in each. */
struct domain {
	struct dict keys; /* <key> elements by id */
	struct attributes defaults;
};

struct graphml {
	struct topology *topo;
	struct domain nodes, edges;
	struct dict keys; /* of any domain */
};

typedef int item_reader(struct graphml *file, xmlNodePtr item);

static bool has_value(xmlNodePtr element, const char *name, const char *value)
{
	const char *given = xml_attribute(element, name);

	return given && !strcmp(given, value);
}

static const char *name_of(xmlNodePtr key)
{
	const char *name = xml_attribute(key, "attr.name");

	return name ? name : xml_attribute(key, "id");
}

static bool is_numeric(xmlNodePtr key)
{
	static const char *const types[] = { "int", "integer", "long", "float",
					     "double" };

	for (size_t i = 0; i < ARRAY_SIZE(types); i++)
		if (has_value(key, "attr.type", types[i]))
			return true;
	return false;
}

/* @holder is a <data> or a <default>. */
static int read_value(struct graphml *file, xmlNodePtr key, xmlNodePtr holder,
		      struct attributes *attrs)
{
	const char *text;
	char *end;

	if (!attribute_is_read(name_of(key)))
		return 0;
	text = xml_text(holder);
	(void)strtod(text, &end);
	if (*end && is_numeric(key))
		return topology_fail(file->topo, xmlGetLineNo(holder),
				     "\"%s\" is not a number", text);
	attributes_set(file->topo, attrs, name_of(key), text);
	return 0;
}

static int add_key(struct graphml *file, struct domain *domain, xmlNodePtr key)
{
	const char *id = xml_attribute(key, "id");
	xmlNodePtr other = dict_get(&domain->keys, id);

	if (other && strcmp(name_of(other), name_of(key)) != 0)
		return topology_fail(file->topo, xmlGetLineNo(key),
				     "key \"%s\" is defined twice", id);
	/* NetworkX may repeat an id for each type of a value. */
	if (!other || is_numeric(other))
		dict_add(&domain->keys, id, key);
	return read_value(file, key, xml_child(key, "default"),
			  &domain->defaults);
}

static int read_key(struct graphml *file, xmlNodePtr key)
{
	bool all = !xml_attribute(key, "for") || has_value(key, "for", "all");
	const char *id = xml_attribute(key, "id");

	if (!id)
		return topology_fail(file->topo, xmlGetLineNo(key),
				     "<key> has no id");
	dict_add(&file->keys, id, key);
	if ((all || has_value(key, "for", "node")) &&
	    add_key(file, &file->nodes, key))
		return -1;
	if (all || has_value(key, "for", "edge"))
		return add_key(file, &file->edges, key);
	return 0;
}

static double number_at(xmlNodePtr element, const char *name, double absent)
{
	const char *text = xml_attribute(element, name);

	return text ? parse_number(text) : absent;
}

/* yEd Live has a <Label.Text>, or a <Label Text="">. */
static const char *caption_of(xmlNodePtr element)
{
	const char *name = (const char *)element->name;

	if (!strcmp(name, "NodeLabel") || !strcmp(name, "EdgeLabel") ||
	    !strcmp(name, "Label.Text"))
		return xml_text(element);
	return !strcmp(name, "Label") ? xml_attribute(element, "Text") : NULL;
}

static void read_graphics(xmlNodePtr parent, struct attributes *attrs)
{
	xmlNodePtr item;

	for (item = xmlFirstElementChild(parent); item;
	     item = xmlNextElementSibling(item)) {
		const char *caption;

		if (!strstr(xml_namespace(item), "yworks.com/"))
			continue;
		caption = caption_of(item);
		if (caption && *caption && !attrs->caption)
			attrs->caption = caption;
		if (xmlStrEqual(item->name, BAD_CAST "Geometry")) {
			/* The top left corner; y grows downwards. */
			attrs->x = number_at(item, "x", NAN) +
				   number_at(item, "width", 0) / 2;
			attrs->y = 0 - number_at(item, "y", NAN) -
				   number_at(item, "height", 0) / 2;
			attrs->drawn = true;
		}
		read_graphics(item, attrs);
	}
}

static int read_data(struct graphml *file, const struct domain *domain,
		     xmlNodePtr item, struct attributes *attrs)
{
	xmlNodePtr data, key;

	for (data = xml_child(item, "data"); data; data = xml_next(data)) {
		const char *id = xml_attribute(data, "key");

		if (!id)
			return topology_fail(file->topo, xmlGetLineNo(data),
					     "<data> has no key");
		key = dict_get(&domain->keys, id);
		if (!key)
			key = dict_get(&file->keys, id);
		if (!key)
			return topology_fail(file->topo, xmlGetLineNo(data),
					     "key \"%s\" is not defined", id);
		if (read_value(file, key, data, attrs))
			return -1;
		read_graphics(data, attrs);
	}
	attributes_inherit(attrs, &domain->defaults);
	return 0;
}

static int read_node(struct graphml *file, xmlNodePtr node)
{
	const char *id = xml_attribute(node, "id");
	long line = xmlGetLineNo(node);
	struct attributes attrs = {};
	struct site *site;

	if (!id)
		return topology_fail(file->topo, line, "<node> has no id");
	if (xml_child(node, "graph"))
		return topology_add_group(file->topo, id, line);
	site = topology_add_site(file->topo, id, line);
	if (!site || read_data(file, &file->nodes, node, &attrs))
		return -1;
	label_site(file->topo, site, &attrs);
	describe_site(file->topo, site, &attrs);
	return 0;
}

static bool is_directed(xmlNodePtr edge)
{
	if (!xml_attribute(edge, "directed"))
		return !has_value(edge->parent, "edgedefault", "undirected");
	return has_value(edge, "directed", "true") ||
	       has_value(edge, "directed", "1");
}

static int read_edge(struct graphml *file, xmlNodePtr edge)
{
	static const char *const ports[] = { "sourceport", "targetport" };
	static const char *const ends[] = { "source", "target" };
	const char *key = xml_attribute(edge, "id");
	struct topology *topo = file->topo;
	long line = xmlGetLineNo(edge);
	struct attributes attrs = {};
	struct cable *cable;

	cable = topology_add_cable(topo, NULL, NULL, line);
	if (!cable)
		return -1;
	for (int i = 0; i < 2; i++) {
		const char *id = xml_attribute(edge, ends[i]);

		if (!id)
			return topology_fail(topo, line, "<edge> has no %s",
					     ends[i]);
		cable->site[i] = topology_get_site(topo, id, line);
		if (!cable->site[i])
			return -1;
		cable->port[i] = topology_keep(topo,
					       xml_attribute(edge, ports[i]));
	}
	cable->key = topology_keep(topo, key);
	cable->directed = is_directed(edge);
	if (read_data(file, &file->edges, edge, &attrs))
		return -1;
	describe_cable(topo, cable, &attrs);
	return 0;
}

/* Whether GraphML lets the parent of @item hold it. */
static bool belongs(xmlNodePtr item)
{
	if (xml_is(item, "data") || xml_is(item, "desc"))
		return true;
	if (xml_is(item->parent, "graph"))
		return xml_is(item, "node") || xml_is(item, "edge") ||
		       xml_is(item, "key");
	if (xml_is(item->parent, "node"))
		return xml_is(item, "graph") || xml_is(item, "port");
	return xml_is(item->parent, "graphml") &&
	       (xml_is(item, "graph") || xml_is(item, "key"));
}

static bool is_structure(xmlNodePtr item)
{
	return xml_is(item, "graph") || xml_is(item, "node") ||
	       xml_is(item, "edge");
}

/* An element that was passed over might hold a part of the network. */
static int check_structure(struct topology *topo, xmlNodePtr parent)
{
	xmlNodePtr item;

	for (item = xmlFirstElementChild(parent); item;
	     item = xmlNextElementSibling(item)) {
		int err = 0;

		if (!xml_is_own(item))
			err = xml_check_extension(topo, item);
		else if (xml_is(item, "hyperedge"))
			err = topology_fail(topo, xmlGetLineNo(item),
					    "a <hyperedge> is no link; make it a node");
		else if (!belongs(item))
			err = topology_fail(topo, xmlGetLineNo(item),
					    "a <%s> in a <%s> cannot be read",
					    item->name, parent->name);
		else if (is_structure(item))
			err = check_structure(topo, item);
		if (err)
			return err;
	}
	return 0;
}

/* In the graphs that nodes hold too. */
static int read_all(struct graphml *file, xmlNodePtr parent, const char *name,
		    item_reader *read)
{
	xmlNodePtr item;

	for (item = xmlFirstElementChild(parent); item;
	     item = xmlNextElementSibling(item)) {
		if (xml_is(item, name) && read(file, item))
			return -1;
		if (is_structure(item) && read_all(file, item, name, read))
			return -1;
	}
	return 0;
}

int read_graphml(struct topology *topo, xmlNodePtr root)
{
	xmlNodePtr graph = xml_child(root, "graph");
	struct graphml file = { .topo = topo };
	bool failed;

	topo->format = "GraphML";
	if (check_structure(topo, root))
		return -1;
	if (!graph)
		return topology_fail(topo, xmlGetLineNo(root),
				     "<graphml> holds no <graph> in its namespace \"%s\"",
				     xml_namespace(root));
	topo->graphs = xml_next(graph) ? 2 : 1;
	failed = read_all(&file, root, "key", read_key) ||
		 read_all(&file, graph, "node", read_node) ||
		 read_all(&file, graph, "edge", read_edge);
	dict_free(&file.keys);
	dict_free(&file.nodes.keys);
	dict_free(&file.edges.keys);
	return failed ? -1 : 0;
}
