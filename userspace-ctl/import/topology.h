/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A topology as a foreign file gives it. A reader fills it in, flaws and all;
 * the passes of import.h then repair it until it can become a plan.
 */
#ifndef SPIDER_IMPORT_TOPOLOGY_H
#define SPIDER_IMPORT_TOPOLOGY_H

#include "cli/cli.h"
#include "util/arena.h"
#include "util/dict.h"

struct site {
	char *key;   /* how the file refers to the site */
	char *label; /* what the file calls it; may be empty or repeated */
	char *name;  /* what the plan calls it */
	const char **edges;
	size_t n_edges;
	struct dict ports; /* names that are taken */
	double x, y;	   /* longitude and latitude in a geographic topology */
	bool labelled;	   /* by an attribute */
	bool placed;
	bool transit;
};

struct cable {
	struct site *site[2];
	const char *port[2]; /* NULL where the file names none */
	const char *key;     /* the same, between the same ends, is a repeat */
	long line;	     /* 0 if unknown */
	double capacity; /* bit/s; this and the next three are 0 if unknown */
	double length;	 /* km */
	double delay;	 /* microseconds */
	double cost;
	bool directed;
	bool dropped;
};

struct traffic {
	struct site *from, *to;
	double rate; /* bit/s */
};

/* Counts cases of one kind and keeps the first few, so that one note does. */
struct tally {
	size_t count;
	char examples[256];
};

struct topology {
	struct site *sites; /* never moves, so that others can point into it */
	size_t n_sites;
	struct dict keys; /* of the sites */
	struct cable *cables;
	size_t n_cables;
	struct traffic *traffic;
	size_t n_traffic;
	struct arena arena; /* holds the file's tree, and the names of ports */
	struct dict groups; /* boxes that an editor draws round nodes */
	const char *format; /* its name */
	size_t graphs;	    /* in the file, if it can have several */
	bool directed;	    /* what a new cable is */
	bool geographic;
	bool labelled; /* some site is */
	bool lab;      /* its nodes have a port eth0 that manages them */

	struct tally unreadable; /* attribute values that were ignored */
	struct tally overruled;	 /* values that replaced an earlier one */
	struct tally unitless;	 /* capacities whose unit was assumed */
	struct tally weights;	 /* which were not taken for costs */
	struct tally boxes;	 /* the groups */
	char **notes;		 /* what was resolved on the user's behalf */
	size_t n_notes;
	char *error;
	long error_line; /* 0 if unknown */
};

void topology_init(struct topology *topo);
void topology_free(struct topology *topo);

/* Records the error, unless there is one already, and returns -1. */
__printf(3, 4) int topology_fail(struct topology *topo, long line,
				 const char *fmt, ...);
__printf(2, 3) void topology_note(struct topology *topo, const char *fmt, ...);

/* These fail, returning NULL, if the key is taken or unknown. */
struct site *topology_add_site(struct topology *topo, const char *key,
			       long line);
struct site *topology_get_site(struct topology *topo, const char *key,
			       long line);

/* A group has a key as a site does, but is no part of the network. */
int topology_add_group(struct topology *topo, const char *key, long line);

/* Good until the next cable is added. Fails if there are too many. */
struct cable *topology_add_cable(struct topology *topo, struct site *a,
				 struct site *b, long line);
/* Removes the cables that are marked as dropped. */
void topology_sweep_cables(struct topology *topo);
void topology_add_traffic(struct topology *topo, struct traffic traffic);

/* Copies that last as long as @topo: of @len bytes; of a string, or NULL. */
char *topology_text(struct topology *topo, const char *text, size_t len);
const char *topology_keep(struct topology *topo, const char *text);

/* dict_set(), but exits if memory runs out. */
void dict_add(struct dict *dict, const char *key, void *value);

void site_set_label(struct site *site, const char *label);
/* @port must last as long as the topology. */
void site_add_edge(struct site *site, const char *port);
/* Keeps @port from being given to a link or an edge. */
void site_reserve(struct site *site, const char *port);
/* Does nothing if a coordinate is NAN, or too large for a plan. */
void site_place(struct site *site, double x, double y);

__printf(2, 3) void tally_add(struct tally *tally, const char *fmt, ...);
/* Notes "@what (count): examples", unless there was no case. */
void tally_note(struct topology *topo, const struct tally *tally,
		const char *what);

#endif /* SPIDER_IMPORT_TOPOLOGY_H */
