/* SPDX-License-Identifier: GPL-2.0 */
/* What SNDlib's XML and its native text have in common. */
#ifndef SPIDER_IMPORT_SNDLIB_H
#define SPIDER_IMPORT_SNDLIB_H

#include "import/topology.h"

/* Until sndlib_finish(), capacities and rates are in the file's own unit. */
struct sndlib {
	struct topology *topo;
	double unit;	/* in bit/s; 0 unless the file names one */
	size_t unbuilt; /* links that have no installed capacity */
};

struct sndlib_link {
	const char *id; /* may be NULL */
	long line;
	struct site *ends[2];
	double installed;
	double largest; /* of the modules that could be added */
};

int sndlib_set_unit(struct sndlib *file, const char *name, long line);
int sndlib_add_link(struct sndlib *file, const struct sndlib_link *link);
int sndlib_finish(struct sndlib *file);

#endif /* SPIDER_IMPORT_SNDLIB_H */
