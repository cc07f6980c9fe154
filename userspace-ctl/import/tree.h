/* SPDX-License-Identifier: GPL-2.0 */
/* The tree of a GML, YAML or JSON file. The docs passed in may be NULL. */
#ifndef SPIDER_IMPORT_TREE_H
#define SPIDER_IMPORT_TREE_H

#include "import/attributes.h"
#include "plan/doc.h"

static inline bool tree_is(const struct doc *doc, enum doc_kind kind)
{
	return doc && doc->kind == kind;
}

/* Whether it is there, and not null. */
static inline bool tree_given(const struct doc *doc)
{
	return doc && doc->kind != DOC_NULL;
}

/* "" unless it is text. */
static inline const char *tree_text(const struct doc *doc)
{
	return tree_is(doc, DOC_TEXT) ? doc->text : "";
}

/* The value of @key, or NULL. Records an error if @map has the key twice. */
const struct doc *tree_get(struct topology *topo, const struct doc *map,
			   const char *key);
/* That value as a truth. Records an error if it is none. */
bool tree_flag(struct topology *topo, const struct doc *map, const char *key,
	       bool absent);
/* The text of a scalar, or that of a list's scalars with commas between. */
const char *tree_join(struct topology *topo, const struct doc *doc);

/* Adds to a list or map that has only ever grown by this function. */
void tree_append(struct topology *topo, struct doc *parent, struct doc item);

void tree_attributes(struct topology *topo, const struct doc *map,
		     struct attributes *attrs);

#endif /* SPIDER_IMPORT_TREE_H */
