/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One reader for each format. The text is UTF-8 and ends with a NUL. A reader
 * returns 0, or -1 after topology_fail().
 */
#ifndef SPIDER_IMPORT_READERS_H
#define SPIDER_IMPORT_READERS_H

#include <libxml/tree.h>

#include "import/topology.h"
#include "plan/doc.h"

/* Makes such text of a file. The caller frees it. */
char *decode_text(struct topology *topo, const void *data, size_t size);

int read_dot(struct topology *topo, const char *text, size_t size);
int read_gml(struct topology *topo, const char *text);
int read_sndlib_text(struct topology *topo, const char *text);

/* Goes on to one of the next two, as the root element says. */
int read_xml(struct topology *topo, const char *text, size_t size);
int read_graphml(struct topology *topo, xmlNodePtr root);
int read_sndlib_xml(struct topology *topo, xmlNodePtr root);

/* Reads JSON too, and goes on to one of the next three, as the keys say. */
int read_yaml(struct topology *topo, const char *text);
int read_containerlab(struct topology *topo, const struct doc *root);
int read_netlab(struct topology *topo, const struct doc *root);
int read_node_link(struct topology *topo, const struct doc *root);

/* For a file that is none of these. */
int unknown_format(struct topology *topo);

/* @text with its variables expanded as by containerlab, which leaves those that
 * have no value as they are. The caller frees it. NULL after topology_fail().
 */
char *expand_variables(struct topology *topo, const char *text);

#endif /* SPIDER_IMPORT_READERS_H */
