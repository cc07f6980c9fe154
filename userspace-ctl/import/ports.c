// SPDX-License-Identifier: GPL-2.0
/* Gives each port a Linux interface name, and each endpoint an edge. */
#include <net/if.h>
#include <stdlib.h>
#include <string.h>

#include "import/import.h"

struct namer {
	struct topology *topo;
	struct dict given; /* "node:port", as the file spells each port */
	struct tally changed, added;
	unsigned int *last; /* for each site: eth1 up to this are taken */
};

static const char *next_free(struct namer *namer, const struct site *site)
{
	unsigned int *last = &namer->last[site - namer->topo->sites];
	char name[IFNAMSIZ];

	do {
		snprintf(name, IFNAMSIZ, "eth%u", ++*last);
	} while (dict_get(&site->ports, name));
	return topology_keep(namer->topo, name);
}

/* Linux refuses these characters, or reads % as a pattern. */
static bool respell(char *port)
{
	bool changed = false;

	for (; *port; port++) {
		if (*port > ' ' && *port <= '~' && !strchr("/:%", *port))
			continue;
		*port = '-';
		changed = true;
	}
	return changed;
}

/* A port takes one cable. To find another for the second would be to invent. */
static int claim(struct namer *namer, struct site *site, const char *port,
		 long line)
{
	size_t size = strlen(site->name) + strlen(port) + 2;
	char *both = cli_need(arena_alloc(&namer->topo->arena, size, 1));

	snprintf(both, size, "%s:%s", site->name, port);
	if (dict_get(&namer->given, both))
		return topology_fail(namer->topo, line,
				     "port %s has more than one link", both);
	dict_add(&namer->given, both, site);
	return 0;
}

/* Keeps the file's name for a port if Linux can have it, else clears it. */
static int keep_given(struct namer *namer, struct site *site, const char **port,
		      long line)
{
	const char *given = *port;
	char name[IFNAMSIZ];
	bool fits, changed;

	*port = NULL;
	if (!given || !*given)
		return 0;
	if (claim(namer, site, given, line))
		return -1;
	fits = snprintf(name, sizeof(name), "%s", given) < IFNAMSIZ &&
	       name[strspn(name, ".")];
	changed = respell(name);
	if (fits && !dict_get(&site->ports, name)) {
		*port = topology_keep(namer->topo, name);
		site_reserve(site, *port);
	}
	if (changed || !*port)
		tally_add(&namer->changed, "%s:%s", site->name, given);
	return 0;
}

/* So far, only ports whose links are left out of the plan are reserved. */
static int check_unreserved(struct namer *namer, struct site *site,
			    const char **port, long line)
{
	if (!*port || !dict_get(&site->ports, *port))
		return 0;
	return topology_fail(namer->topo, line,
			     "port %s:%s has more than one link", site->name,
			     *port);
}

typedef int port_visitor(struct namer *namer, struct site *site,
			 const char **port, long line);

static int visit_ports(struct namer *namer, port_visitor *visit)
{
	struct topology *topo = namer->topo;

	for (size_t i = 0; i < 2 * topo->n_cables; i++) {
		struct cable *cable = &topo->cables[i / 2];

		if (visit(namer, cable->site[i % 2], &cable->port[i % 2],
			  cable->line))
			return -1;
	}
	for (size_t i = 0; i < topo->n_sites; i++) {
		struct site *site = &topo->sites[i];

		for (size_t j = 0; j < site->n_edges; j++)
			if (visit(namer, site, &site->edges[j], 0))
				return -1;
	}
	return 0;
}

static int fill_in(struct namer *namer, struct site *site, const char **port,
		   long line)
{
	(void)line;
	if (!*port)
		*port = next_free(namer, site);
	return 0;
}

static void give_edges(struct namer *namer)
{
	struct topology *topo = namer->topo;

	/* The machines exist, and eth0 is likely the way to log in to them. */
	if (namer->given.count && !topo->lab) {
		topology_note(topo,
			      "no edge ports, as the file names its ports; add those that face hosts");
		return;
	}
	for (size_t i = 0; i < topo->n_sites; i++) {
		struct site *site = &topo->sites[i];

		if (site->n_edges || site->transit)
			continue;
		site_add_edge(site,
			      topo->lab ? next_free(namer, site) : "eth0");
		if (topo->lab)
			tally_add(&namer->added, "%s:%s", site->name,
				  site->edges[0]);
	}
}

int name_ports(struct topology *topo)
{
	struct namer namer = { .topo = topo };
	bool failed;

	namer.last = cli_need(calloc(topo->n_sites, sizeof(*namer.last)));
	failed = visit_ports(&namer, check_unreserved) ||
		 visit_ports(&namer, keep_given) ||
		 visit_ports(&namer, fill_in);
	if (!failed)
		give_edges(&namer);
	tally_note(topo, &namer.changed, "ports renamed to suit Linux");
	tally_note(topo, &namer.added, "edge ports that the lab lacks added");
	dict_free(&namer.given);
	free(namer.last);
	return failed ? -1 : 0;
}
