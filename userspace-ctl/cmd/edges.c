// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cmd/device.h"
#include "cmd/edges.h"
#include "cmd/words.h"
#include "netlink/holding.h"

/* @running is the device's state, which is empty if it does not exist. */
static bool becomes_edge(const struct snl_state *running,
			 const struct snl_link *link)
{
	/* The kernel will refuse another master's port, and say why. */
	if (!link->ifindex ||
	    (link->master && link->master != running->dev.ifindex))
		return false;
	for (size_t i = 0; i < running->n_ports; i++)
		if (running->ports[i].ifindex == link->ifindex)
			return running->ports[i].role != SPIDER_ROLE_EDGE;
	return true;
}

/* Netlink does not tell which interface a PPP device runs over. */
static bool carries_pppoe(const char *name)
{
	FILE *in = fopen("/proc/net/pppoe", "re");
	char line[128], found[IFNAMSIZ];
	bool any = false;

	if (!in)
		return false;
	/* After a heading: the session, the peer's address, the interface. */
	while (!any && fgets(line, sizeof(line), in))
		any = sscanf(line, "%*x %*s %15s", found) == 1 &&
		      !strcmp(found, name);
	fclose(in);
	return any;
}

static bool warn_of(struct snl *snl, const struct snl_link *link,
		    const char *dev)
{
	struct snl_holding has;
	char more[32] = "", what[160];

	if (snl_holding_read(snl, link->ifindex, &has)) {
		kernel_error(snl, "cannot tell whether the host uses %s",
			     link->name);
		return true;
	}
	if (has.addresses > 1)
		snprintf(more, sizeof(more), " (and %u more)",
			 has.addresses - 1);
	if (has.addresses)
		snprintf(what, sizeof(what), "the address %.64s%s%s",
			 say_prefix(&has.first, has.prefix).text, more,
			 has.default_route ? " and the default route" : "");
	else if (has.default_route)
		snprintf(what, sizeof(what), "the default route");
	else if (carries_pppoe(link->name))
		snprintf(what, sizeof(what), "a PPPoE session");
	else
		return false;

	cli_warn("warning: %s holds %s; as an edge port it cuts this host off there",
		 link->name, what);
	cli_hint("Addresses and routes belong on %s, or plan another port.",
		 dev);
	return true;
}

/* If this fails, no interface passes for an edge port already. */
static void read_running(struct snl *snl, uint32_t dev,
			 struct snl_state *running)
{
	*running = (struct snl_state){};
	if (dev)
		snl_state_read(snl, dev, SNL_PORTS, running);
	running->dev.ifindex = dev;
}

bool edges_warn_of_load(struct snl *snl, const struct snl_load *load)
{
	struct snl_state running;
	bool any = false;

	read_running(snl, load->dev.ifindex, &running);
	for (size_t i = 0; i < load->share->n_ports; i++)
		if (load->share->ports[i].role == SPIDER_ROLE_EDGE &&
		    becomes_edge(&running, &load->links[i]))
			any |= warn_of(snl, &load->links[i], load->dev.name);
	snl_state_free(&running);
	return any;
}

bool edges_warn_of_commit(struct snl *snl, uint32_t dev, const char *name)
{
	struct snl_state running;
	struct snl_link link;
	bool any = false;
	uint32_t *edges;
	size_t count;
	int err;

	err = snl_staged_edges(snl, dev, &edges, &count);
	/* An older module cannot tell; staging has warned. */
	if (err == -EOPNOTSUPP)
		return false;
	if (err) {
		kernel_error(snl, "cannot read the staged plan's edge ports");
		return true;
	}
	read_running(snl, dev, &running);
	for (size_t i = 0; i < count; i++)
		if (!snl_link_by_index(snl, edges[i], &link) &&
		    becomes_edge(&running, &link))
			any |= warn_of(snl, &link, name);
	snl_state_free(&running);
	free(edges);
	return any;
}

bool edges_stop(int fd, bool insist)
{
	if (insist || !isatty(fd))
		return false;
	cli_hint("Nothing was changed. To insist, add --take-edges.");
	return true;
}
