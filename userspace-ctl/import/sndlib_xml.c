// SPDX-License-Identifier: GPL-2.0
/* SNDlib's XML network format. */
#include <math.h>
#include <string.h>

#include "import/attributes.h"
#include "import/readers.h"
#include "import/sndlib.h"
#include "import/xml.h"

/* Leaves @value alone if @parent has no such child. */
static int read_number(struct sndlib *file, xmlNodePtr parent, const char *name,
		       double *value)
{
	xmlNodePtr element = xml_child(parent, name);

	if (!element)
		return 0;
	*value = parse_number(xml_text(element));
	if (isnan(*value))
		return topology_fail(file->topo, xmlGetLineNo(element),
				     "<%s> must be a number, not \"%s\"", name,
				     xml_text(element));
	return 0;
}

static int read_ends(struct sndlib *file, xmlNodePtr parent,
		     struct site *ends[2])
{
	static const char *const names[] = { "source", "target" };

	for (int i = 0; i < 2; i++) {
		xmlNodePtr end = xml_child(parent, names[i]);

		if (!end)
			return topology_fail(file->topo, xmlGetLineNo(parent),
					     "<%s> has no <%s>", parent->name,
					     names[i]);
		ends[i] = topology_get_site(file->topo, xml_text(end),
					    xmlGetLineNo(end));
		if (!ends[i])
			return -1;
	}
	return 0;
}

static int read_node(struct sndlib *file, xmlNodePtr node)
{
	xmlNodePtr coordinates = xml_child(node, "coordinates");
	const char *id = xml_attribute(node, "id");
	long line = xmlGetLineNo(node);
	double x = NAN, y = NAN;
	struct site *site;

	if (!id)
		return topology_fail(file->topo, line, "<node> has no id");
	site = topology_add_site(file->topo, id, line);
	if (!site || read_number(file, coordinates, "x", &x) ||
	    read_number(file, coordinates, "y", &y))
		return -1;
	site_place(site, x, y);
	return 0;
}

static int read_link(struct sndlib *file, xmlNodePtr link)
{
	xmlNodePtr installed = xml_child(link, "preInstalledModule");
	xmlNodePtr offered = xml_child(link, "additionalModules");
	struct sndlib_link found = {
		.id = xml_attribute(link, "id"),
		.line = xmlGetLineNo(link),
	};
	xmlNodePtr module;

	if (read_ends(file, link, found.ends) ||
	    read_number(file, installed, "capacity", &found.installed))
		return -1;
	for (module = xml_child(offered, "addModule"); module;
	     module = xml_next(module)) {
		double size = 0;

		if (read_number(file, module, "capacity", &size))
			return -1;
		found.largest = fmax(found.largest, size);
	}
	return sndlib_add_link(file, &found);
}

static int read_demand(struct sndlib *file, xmlNodePtr demand)
{
	struct site *ends[2] = {};
	struct traffic traffic;
	double value = 0;

	if (read_ends(file, demand, ends) ||
	    read_number(file, demand, "demandValue", &value))
		return -1;
	if (value < 0)
		return topology_fail(file->topo, xmlGetLineNo(demand),
				     "<demandValue> is negative");
	traffic = (struct traffic){ ends[0], ends[1], value };
	topology_add_traffic(file->topo, traffic);
	return 0;
}

/* At any depth: files that were edited by hand have links outside <links>. */
static int read_all(struct sndlib *file, xmlNodePtr parent, const char *name,
		    int (*read)(struct sndlib *, xmlNodePtr))
{
	xmlNodePtr child = xmlFirstElementChild(parent);
	int err = 0;

	for (; child && !err; child = xmlNextElementSibling(child))
		if (!xml_is_own(child))
			err = xml_check_extension(file->topo, child);
		else if (xml_is(child, name))
			err = read(file, child);
		else if (!xmlStrcasecmp(child->name, BAD_CAST name))
			err = topology_fail(file->topo, xmlGetLineNo(child),
					    "<%s> must be spelt <%s>",
					    child->name, name);
		else
			err = read_all(file, child, name, read);
	return err;
}

int read_sndlib_xml(struct topology *topo, xmlNodePtr root)
{
	xmlNodePtr unit = xml_child(xml_child(root, "meta"), "unit");
	xmlNodePtr structure = xml_child(root, "networkStructure");
	struct sndlib file = { .topo = topo };
	xmlNodePtr nodes = xml_child(structure, "nodes");
	const char *type = xml_attribute(nodes, "coordinatesType");

	topo->format = "SNDlib";
	if (!nodes)
		return topology_fail(topo, xmlGetLineNo(root),
				     "no <networkStructure> with <nodes>");
	topo->geographic = type && !strcmp(type, "geographical");

	if (sndlib_set_unit(&file, xml_text(unit), xmlGetLineNo(unit)) ||
	    read_all(&file, root, "node", read_node) ||
	    read_all(&file, root, "link", read_link) ||
	    read_all(&file, root, "demand", read_demand))
		return -1;
	return sndlib_finish(&file);
}
