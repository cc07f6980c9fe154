/* SPDX-License-Identifier: GPL-2.0 */
/*
 * GraphML, GML, DOT and node-link JSON hang free-form attributes on nodes and
 * links. This gives them meaning, the same in all four.
 */
#ifndef SPIDER_IMPORT_ATTRIBUTES_H
#define SPIDER_IMPORT_ATTRIBUTES_H

#include "import/topology.h"

#define ATTRIBUTE_NAMES 31

/* Those of one node or link. Starts zeroed, and copies no text. */
struct attributes {
	const char *values[ATTRIBUTE_NAMES];

	/* What an editor's graphics show, for want of an attribute. */
	const char *caption;
	double x, y;
	bool drawn; /* at x, y */
};

bool attribute_is_read(const char *name);
/* Does nothing if @value is empty, or @name is not read. */
void attributes_set(struct topology *topo, struct attributes *attrs,
		    const char *name, const char *value);
void attributes_inherit(struct attributes *attrs,
			const struct attributes *defaults);

void label_site(struct topology *topo, struct site *site,
		const struct attributes *attrs);
void describe_site(struct topology *topo, struct site *site,
		   const struct attributes *attrs);
void describe_cable(struct topology *topo, struct cable *cable,
		    const struct attributes *attrs);

/* NAN unless the whole of @text is a finite number. */
double parse_number(const char *text);

/* Bit/s in a label such as "2.5 Gbps", "10GE" or "OC-192c". 0 if there is none,
 * and NAN if the label can be read in more than one way.
 */
double speed_in_label(const char *label);

#endif /* SPIDER_IMPORT_ATTRIBUTES_H */
