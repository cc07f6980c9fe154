// SPDX-License-Identifier: GPL-2.0
/* netlab's links, in all their forms, with ports numbered as on Linux. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "import/netlab.h"

struct lab {
	struct topology *topo;
	const struct doc *custom; /* attributes that the file declares */
	bool (*taken)[SPIDER_MAX_PORTS + 1]; /* each site's interface numbers */
	int depth;
	struct tally stubs, lans, omitted;
};

/* What a group of links hands down to its members. */
struct settings {
	const char *type;
	double capacity;
};

struct end {
	struct site *site;
	const char *port;
	double capacity;
};

static bool is_listed(const struct doc *list, const char *name)
{
	for (size_t i = 0; list && !doc_is_scalar(list) && i < list->count; i++)
		if (!strcmp(tree_text(&list->items[i]), name))
			return true;
	return false;
}

/* A link's other keys are nodes, so one that is misspelt must not pass for an
 * attribute. A node's value is a mapping or empty.
 */
static bool is_attribute(const struct lab *lab, const struct doc *pair)
{
	static const char *const known[] = {
		"bfd",	"bgp",	   "bridge", "clab",  "dhcp",	 "eigrp",
		"evpn", "gateway", "isis",   "lag",   "libvirt", "mpls",
		"name", "ospf",	   "prefix", "ra",    "ripv2",	 "routing",
		"sr",	"srv6",	   "stp",    "tc",    "tunnel",	 "virtualbox",
		"vlan", "vrf",	   "vrrp",   "vxlan", "bonding", "firewall",
	};

	for (size_t i = 0; i < ARRAY_SIZE(known); i++)
		if (!strcmp(pair->text, known[i]))
			return true;
	return pair[1].kind == DOC_TEXT || is_listed(lab->custom, pair->text);
}

/* Leaves @value alone if @map has no such key. */
static int read_number(struct topology *topo, const struct doc *map,
		       const char *key, double scale, double *value)
{
	const struct doc *given = tree_get(topo, map, key);
	double number = parse_number(tree_text(given));

	if (!tree_given(given))
		return 0;
	if (number < 0 || number != round(number))
		return topology_fail(topo, given->line,
				     "\"%s\" must be a whole number", key);
	*value = number * scale;
	return 0;
}

static int read_bandwidth(struct topology *topo, const struct doc *map,
			  double *capacity)
{
	return read_number(topo, map, "bandwidth", 1e3, capacity); /* kbit/s */
}

/* @pair is a node's name and the settings of its interface. */
static int read_end(struct lab *lab, const struct doc *pair, struct end *end)
{
	struct topology *topo = lab->topo;
	const struct doc *settings = netlab_unfold(topo, &pair[1]);
	double index = 1;
	char port[32];
	bool *taken;

	end->site = topology_get_site(topo, tree_text(pair), pair->line);
	if (!end->site)
		return -1;
	taken = lab->taken[end->site - topo->sites];
	while (index <= SPIDER_MAX_PORTS && taken[(size_t)index])
		index++;
	if (index > SPIDER_MAX_PORTS)
		return topology_fail(topo, pair->line,
				     "node \"%s\" has more than %d ports",
				     end->site->key, SPIDER_MAX_PORTS);
	if (read_number(topo, settings, "ifindex", 1, &index) ||
	    read_bandwidth(topo, settings, &end->capacity))
		return -1;
	if (index <= SPIDER_MAX_PORTS)
		taken[(size_t)index] = true;
	snprintf(port, sizeof(port), "eth%.0f", index);
	end->port = tree_text(tree_get(topo, settings, "ifname"));
	if (!*end->port)
		end->port = topology_keep(topo, port);
	return 0;
}

static int join(struct topology *topo, struct end a, struct end b, long line)
{
	struct cable *cable = topology_add_cable(topo, a.site, b.site, line);

	if (!cable)
		return -1;
	cable->port[0] = a.port;
	cable->port[1] = b.port;
	cable->capacity = a.capacity && b.capacity ?
				  fmin(a.capacity, b.capacity) :
				  fmax(a.capacity, b.capacity);
	return 0;
}

/* netlab makes a bridge for a LAN. Links between its nodes would pass for
 * separate ways, which they are not.
 */
static struct site *add_bridge(struct lab *lab, long line)
{
	struct site *site;
	char key[32];

	/* No node of netlab's has a space in its name. */
	snprintf(key, sizeof(key), " lan%zu", lab->lans.count + 1);
	site = topology_add_site(lab->topo, key, line);
	if (!site)
		return NULL;
	site_set_label(site, key + 1);
	site->transit = true;
	tally_add(&lab->lans, "%s", site->label);
	return site;
}

/* @ends maps nodes to the settings of their interfaces. */
static int wire(struct lab *lab, const struct doc *ends, struct settings link)
{
	struct end hub = {};

	if (!ends->count)
		return topology_fail(lab->topo, ends->line,
				     "a link has no nodes");
	if (!strcmp(link.type, "loopback") || !strcmp(link.type, "tunnel")) {
		tally_add(&lab->omitted, "%s at line %u", link.type,
			  ends->line);
		return 0;
	}
	if (ends->count > 4) {
		hub.site = add_bridge(lab, ends->line);
		if (!hub.site)
			return -1;
	}
	for (size_t i = 0; i < ends->count; i += 2) {
		struct end end = { .capacity = link.capacity };

		if (read_end(lab, &ends->items[i], &end))
			return -1;
		if (!hub.site)
			hub = end;
		else if (join(lab->topo, hub, end, ends->line))
			return -1;
	}
	if (ends->count == 2) {
		site_add_edge(hub.site, hub.port);
		tally_add(&lab->stubs, "%s:%s", hub.site->key, hub.port);
	}
	return 0;
}

static void add_end(struct topology *topo, struct doc *ends, struct doc name,
		    struct doc settings)
{
	tree_append(topo, ends, name);
	tree_append(topo, ends, settings);
}

/* "a-b" */
static void ends_of_text(struct topology *topo, const struct doc *link,
			 struct doc *ends)
{
	const char *at = link->text;

	do {
		struct doc name = *link;
		size_t len;

		at += strspn(at, " ");
		len = strcspn(at, "-");
		while (len && at[len - 1] == ' ')
			len--;
		name.text = topology_text(topo, at, len);
		add_end(topo, ends, name, name);
		at += strcspn(at, "-");
	} while (*at++ && ends->count <= 2 * SPIDER_MAX_PORTS);
}

/* [a, b], or [{node: a}, {node: b}] */
static int ends_of_list(struct topology *topo, const struct doc *list,
			struct doc *ends)
{
	if (list->kind != DOC_LIST)
		return topology_fail(topo, list->line,
				     "\"interfaces\" must be a list");
	for (size_t i = 0; i < list->count; i++) {
		const struct doc *item = &list->items[i], *name = item;

		if (item->kind == DOC_MAP)
			name = tree_get(topo, item, "node");
		if (!tree_is(name, DOC_TEXT))
			return topology_fail(topo, item->line,
					     "an interface has no \"node\"");
		add_end(topo, ends, *name, *item);
	}
	return 0;
}

/* {a: , b: } */
static int ends_of_map(struct lab *lab, const struct doc *link,
		       struct doc *ends)
{
	const struct doc *interfaces = tree_get(lab->topo, link, "interfaces");

	if (interfaces)
		return ends_of_list(lab->topo, interfaces, ends);
	for (size_t i = 0; i < link->count; i += 2) {
		const struct doc *pair = &link->items[i];

		if (dict_get(&lab->topo->keys, pair->text))
			add_end(lab->topo, ends, pair[0], pair[1]);
		else if (!is_attribute(lab, pair))
			return topology_fail(lab->topo, pair->line,
					     "\"%s\" is neither a node nor an attribute of links",
					     pair->text);
	}
	return 0;
}

static int read_links(struct lab *lab, const struct doc *links,
		      struct settings settings);

static int read_link(struct lab *lab, const struct doc *link,
		     struct settings settings)
{
	struct doc ends = { .line = link->line, .kind = DOC_MAP };
	struct topology *topo = lab->topo;
	const struct doc *members;

	link = netlab_unfold(topo, link);
	if (tree_flag(topo, link, "disable", false)) {
		tally_add(&lab->omitted, "disabled at line %u", link->line);
		return 0;
	}
	if (tree_get(topo, link, "type"))
		settings.type = tree_text(tree_get(topo, link, "type"));
	if (read_bandwidth(topo, link, &settings.capacity))
		return -1;
	members = tree_get(topo, link, "members");
	if (members)
		return read_links(lab, members, settings);
	/* Each cable of an aggregate is a link, and has a part of its speed. */
	members = tree_get(topo, netlab_get(topo, link, "lag"), "members");
	if (members)
		return read_links(lab, members,
				  (struct settings){ .type = "" });

	if (link->kind == DOC_TEXT)
		ends_of_text(topo, link, &ends);
	if (link->kind == DOC_LIST && ends_of_list(topo, link, &ends))
		return -1;
	if (link->kind == DOC_MAP && ends_of_map(lab, link, &ends))
		return -1;
	return wire(lab, &ends, settings);
}

/* Lists may be sorted under headings. Each list's links go into @all. */
static int gather(struct lab *lab, const struct doc *links, struct doc *all,
		  int depth)
{
	if (!tree_given(links))
		return 0;
	if (depth > PLAN_MAX_DEPTH)
		return topology_fail(lab->topo, links->line,
				     "nested more than %d deep",
				     PLAN_MAX_DEPTH);
	if (links->kind == DOC_TEXT)
		tree_append(lab->topo, all, *links);
	for (size_t i = 0; links->kind == DOC_LIST && i < links->count; i++)
		tree_append(lab->topo, all, links->items[i]);
	for (size_t i = 0; links->kind == DOC_MAP && i < links->count; i += 2) {
		if (!strcmp(links->items[i].text, "_include"))
			return topology_fail(lab->topo, links->items[i].line,
					     "only netlab can expand \"_include\"");
		if (gather(lab, &links->items[i + 1], all, depth + 1))
			return -1;
	}
	return 0;
}

/* The members of groups get their ports after all other links. */
static int read_links(struct lab *lab, const struct doc *links,
		      struct settings settings)
{
	struct doc all = { .kind = DOC_LIST };

	if (gather(lab, links, &all, lab->depth++))
		return -1;
	for (int groups = 0; groups < 2; groups++)
		for (size_t i = 0; i < all.count; i++)
			if (!!tree_get(lab->topo, &all.items[i], "group") ==
				    groups &&
			    read_link(lab, &all.items[i], settings))
				return -1;
	lab->depth--;
	return 0;
}

static int read_links_of(struct lab *lab, const struct doc *owner)
{
	return read_links(lab, netlab_get(lab->topo, owner, "links"),
			  (struct settings){ .type = "" });
}

/* A VLAN or a VRF may bring links of its own. */
static int read_links_of_each(struct lab *lab, const struct doc *owners)
{
	for (size_t i = 1; tree_is(owners, DOC_MAP) && i < owners->count;
	     i += 2)
		if (read_links_of(lab,
				  netlab_unfold(lab->topo, &owners->items[i])))
			return -1;
	return 0;
}

int netlab_read_links(struct topology *topo, const struct doc *root)
{
	const struct doc *defaults = netlab_get(topo, root, "defaults");
	struct lab lab = { .topo = topo };
	bool failed;

	lab.custom = netlab_get(topo, netlab_get(topo, defaults, "attributes"),
				"link");
	lab.taken = cli_need(calloc(SPIDER_MAX_NODE_ID, sizeof(*lab.taken)));
	failed = read_links_of(&lab, root) ||
		 read_links_of_each(&lab, netlab_get(topo, root, "vlans")) ||
		 read_links_of_each(&lab, netlab_get(topo, root, "vrfs"));
	free(lab.taken);
	tally_note(topo, &lab.stubs, "stub links made edge ports");
	tally_note(topo, &lab.lans, "LANs made transit nodes");
	tally_note(topo, &lab.omitted, "links that are no cables left out");
	return failed ? -1 : 0;
}
