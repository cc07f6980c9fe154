/* SPDX-License-Identifier: GPL-2.0 */
/* What the two halves of the netlab reader share. */
#ifndef SPIDER_IMPORT_NETLAB_H
#define SPIDER_IMPORT_NETLAB_H

#include "import/tree.h"

/* netlab lets "a.b: c" stand for "a: {b: c}". This returns a map whose own keys
 * have no dots. Anything but a map comes back as it is.
 */
const struct doc *netlab_unfold(struct topology *topo, const struct doc *doc);

/* The unfolded value of @key in the unfolded @map, or NULL. */
static inline const struct doc *
netlab_get(struct topology *topo, const struct doc *map, const char *key)
{
	return netlab_unfold(topo, tree_get(topo, map, key));
}

/* @root is unfolded, and the nodes have been read. */
int netlab_read_links(struct topology *topo, const struct doc *root);

#endif /* SPIDER_IMPORT_NETLAB_H */
