// SPDX-License-Identifier: GPL-2.0
#include <math.h>
#include <string.h>

#include "import/sndlib.h"

int sndlib_set_unit(struct sndlib *file, const char *name, long line)
{
	static const char *const prefixes[] = { "", "K", "M", "G", "T" };

	if (!*name)
		return 0;
	for (size_t i = 0; i < ARRAY_SIZE(prefixes); i++) {
		size_t len = strlen(prefixes[i]);

		if (!strncasecmp(name, prefixes[i], len) &&
		    (!strcasecmp(name + len, "BITPERSEC") ||
		     !strcasecmp(name + len, "BITSPERSEC"))) {
			file->unit = pow(1000, (double)i);
			return 0;
		}
	}
	return topology_fail(file->topo, line,
			     "the unit \"%s\" is not BITPERSEC, with or without K, M, G or T before it",
			     name);
}

int sndlib_add_link(struct sndlib *file, const struct sndlib_link *link)
{
	struct cable *cable;

	if (link->installed < 0)
		return topology_fail(file->topo, link->line,
				     "this link's capacity is negative");
	cable = topology_add_cable(file->topo, link->ends[0], link->ends[1],
				   link->line);
	if (!cable)
		return -1;
	cable->key = topology_keep(file->topo, link->id);
	cable->capacity = link->installed;
	if (link->installed == 0 && link->largest > 0) {
		cable->capacity = link->largest;
		file->unbuilt++;
	}
	return 0;
}

int sndlib_finish(struct sndlib *file)
{
	double unit = file->unit ? file->unit : 1e6;
	struct topology *topo = file->topo;

	if (topo->n_traffic && !topo->n_cables)
		return topology_fail(topo, 0,
				     "this is a matrix of demands, with no links");
	for (size_t i = 0; i < topo->n_cables; i++)
		topo->cables[i].capacity *= unit;
	for (size_t i = 0; i < topo->n_traffic; i++)
		topo->traffic[i].rate *= unit;
	if (file->unbuilt)
		topology_note(topo,
			      "unbuilt links given their largest module (%zu)",
			      file->unbuilt);
	return 0;
}
