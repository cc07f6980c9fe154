/* SPDX-License-Identifier: GPL-2.0 */
/* A YAML or JSON text as a tree, with aliases and merge keys resolved. */
#ifndef SPIDER_PLAN_DOC_H
#define SPIDER_PLAN_DOC_H

#include "plan/error.h"
#include "util/arena.h"

enum doc_kind {
	DOC_TEXT,
	DOC_NULL, /* has its text too, as a node may be named "null" */
	DOC_LIST,
	DOC_MAP,
};

/* Kept small: a completed plan has millions. */
struct doc {
	union {
		const char *text;
		const struct doc *items; /* a map's: key, value, key, ... */
	};
	unsigned int line;
	unsigned int count : 30; /* of items */
	unsigned int kind : 2;
};

static inline bool doc_is_scalar(const struct doc *doc)
{
	return doc->kind == DOC_TEXT || doc->kind == DOC_NULL;
}

/* The tree lives in @arena. Its keys are all scalars. */
int doc_load(struct doc *root, struct arena *arena, const void *data,
	     size_t size, const char *source, struct plan_error *err);

/* The same for another program's file, whose values may have any length. */
int doc_load_foreign(struct doc *root, struct arena *arena, const void *data,
		     size_t size, struct plan_error *err);

#endif /* SPIDER_PLAN_DOC_H */
