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
	char **edges;
	size_t n_edges;
	double x, y; /* longitude and latitude in a geographic topology */
	bool placed;
	bool transit;
};

struct cable {
	struct site *site[2];
	char *port[2];	 /* NULL where the file names none */
	double capacity; /* bit/s; this and the next three are 0 if unknown */
	double length;	 /* km */
	double delay;	 /* microseconds */
	double cost;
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
	const char *format; /* its name */
	bool directed;
	bool geographic;
	bool eth0_reserved; /* eth0 manages the node, so cannot be its edge */

	struct tally unreadable; /* attribute values that were ignored */
	struct tally unitless;	 /* capacities whose unit was assumed */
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

/* The result is good until the next cable is added. */
struct cable *topology_add_cable(struct topology *topo, struct site *a,
				 struct site *b);
/* Removes the cables that are marked as dropped. */
void topology_sweep_cables(struct topology *topo);
void topology_add_traffic(struct topology *topo, struct traffic traffic);

/* dict_set(), but exits if memory runs out. */
void dict_add(struct dict *dict, const char *key, void *value);

void site_set_label(struct site *site, const char *label);
void site_add_edge(struct site *site, const char *port);
/* Does nothing if a coordinate is NAN, or too large for a plan. */
void site_place(struct site *site, double x, double y);

__printf(2, 3) void tally_add(struct tally *tally, const char *fmt, ...);
/* Notes "@what (count): examples", unless there was no case. */
void tally_note(struct topology *topo, const struct tally *tally,
		const char *what);

#endif /* SPIDER_IMPORT_TOPOLOGY_H */
