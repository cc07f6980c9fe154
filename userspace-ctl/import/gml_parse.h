/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SPIDER_IMPORT_GML_PARSE_H
#define SPIDER_IMPORT_GML_PARSE_H

#include "import/tree.h"

/* Each of GML's lists becomes a map, in which keys may repeat. */
int gml_parse(struct topology *topo, const char *text, struct doc *root);

#endif /* SPIDER_IMPORT_GML_PARSE_H */
