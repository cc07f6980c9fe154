// SPDX-License-Identifier: GPL-2.0
/* Graphviz's DOT, with "node":"port" ends as cabling plans have them. */
#include <cgraph.h>
#include <stdlib.h>
#include <string.h>

#include "import/attributes.h"
#include "import/readers.h"

static const char *get_attribute(void *object, const char *name)
{
	return agget(object, (char *)name);
}

static void get_attributes(struct topology *topo, void *object, int kind,
			   struct attributes *attrs)
{
	Agsym_t *symbol = NULL;

	while ((symbol = agnxtattr(agroot(object), kind, symbol)))
		attributes_set(topo, attrs, symbol->name,
			       agxget(object, symbol));
}

/* What is invisible only steers the layout. */
static bool is_invisible(void *object)
{
	const char *style = get_attribute(object, "style");

	return style && strstr(style, "invis");
}

static bool is_spacer(Agraph_t *graph, Agnode_t *node)
{
	Agedge_t *edge;

	if (!is_invisible(node))
		return false;
	for (edge = agfstedge(graph, node); edge;
	     edge = agnxtedge(graph, edge, node))
		if (!is_invisible(edge))
			return false;
	return true;
}

/* NULL if there is none. A compass point only says where to draw the line. */
static const char *port_of(struct topology *topo, Agedge_t *edge,
			   const char *attribute)
{
	static const char *const compass[] = { "",   "n", "ne", "e",
					       "se", "s", "sw", "w",
					       "nw", "c", "_",	"center" };
	const char *value = get_attribute(edge, attribute);
	char *port, *last;

	if (!value)
		return NULL;
	port = topology_text(topo, value, strlen(value));
	last = strrchr(port, ':');
	for (size_t i = 0; i < ARRAY_SIZE(compass); i++) {
		if (strcmp(last ? last + 1 : port, compass[i]) != 0)
			continue;
		if (!last)
			return NULL;
		*last = '\0';
		break;
	}
	return port;
}

static int add_site(struct topology *topo, Agnode_t *node)
{
	struct site *site = topology_add_site(topo, agnameof(node), 0);
	struct attributes attrs = {};
	char *label = agget(node, "label");

	if (!site)
		return -1;
	/* A label is decoration, unless the node itself is only a number. */
	if (!site->key[strspn(site->key, "0123456789")] && label && *label &&
	    !aghtmlstr(label) && strcmp(label, "\\N") != 0)
		site_set_label(site, label);
	get_attributes(topo, node, AGNODE, &attrs);
	describe_site(topo, site, &attrs);
	return 0;
}

static int add_cable(struct topology *topo, Agedge_t *edge)
{
	struct site *tail = topology_get_site(topo, agnameof(agtail(edge)), 0);
	struct site *head = topology_get_site(topo, agnameof(aghead(edge)), 0);
	struct attributes attrs = {};
	struct cable *cable;

	if (!tail || !head)
		return -1;
	cable = topology_add_cable(topo, tail, head, 0);
	if (!cable)
		return -1;
	cable->port[0] = port_of(topo, edge, "tailport");
	cable->port[1] = port_of(topo, edge, "headport");
	get_attributes(topo, edge, AGEDGE, &attrs);
	describe_cable(topo, cable, &attrs);
	return 0;
}

static int read_graph(struct topology *topo, Agraph_t *graph)
{
	struct tally invisible = {};
	Agnode_t *node;
	Agedge_t *edge;

	topo->directed = agisdirected(graph);
	for (node = agfstnode(graph); node; node = agnxtnode(graph, node))
		if (is_spacer(graph, node))
			tally_add(&invisible, "%s", agnameof(node));
		else if (add_site(topo, node))
			return -1;
	for (node = agfstnode(graph); node; node = agnxtnode(graph, node))
		for (edge = agfstout(graph, node); edge;
		     edge = agnxtout(graph, edge))
			if (is_invisible(edge))
				tally_add(&invisible, "%s -- %s",
					  agnameof(node),
					  agnameof(aghead(edge)));
			else if (add_cable(topo, edge))
				return -1;
	tally_note(topo, &invisible, "invisible nodes and links left out");
	return 0;
}

static int refuse(struct topology *topo, const char *said)
{
	const char *line = strstr(said, "line ");
	const char *colon = strstr(said, ": ");

	if (colon)
		said = colon + 2; /* after "Error" or "Warning" */
	return topology_fail(topo, line ? strtol(line + 5, NULL, 10) : 0,
			     "%.*s", (int)strcspn(said, "\n"),
			     *said ? said : "broken DOT");
}

/*
 * Returns the first graph, and sets @said to Graphviz's messages. It can also
 * give those to a function or keep them, but the one way crashes on a long
 * message and the other needs a temporary file.
 */
static Agraph_t *parse(struct topology *topo, FILE *in, char **said)
{
	FILE *terminal = stderr;
	Agraph_t *graph, *other;
	size_t size;

	stderr = cli_need(open_memstream(said, &size));
	agseterr(AGWARN);
	agreadline(1);
	graph = agread(in, NULL);
	for (topo->graphs = 1; graph && (other = agread(in, NULL));
	     topo->graphs++)
		agclose(other);
	fclose(stderr);
	stderr = terminal;
	return graph;
}

int read_dot(struct topology *topo, const char *text, size_t size)
{
	FILE *in = cli_need(fmemopen((void *)text, size, "r"));
	Agraph_t *graph;
	char *said;
	int err;

	topo->format = "DOT";
	graph = parse(topo, in, &said);
	fclose(in);
	/* Graphviz only warns that it took 10.0.0.1 for three nodes. */
	if (!graph || *said)
		err = refuse(topo, said);
	else
		err = read_graph(topo, graph);
	free(said);
	if (graph)
		agclose(graph);
	return err;
}
