/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Writes YAML or JSON as it goes. A completed plan can run to gigabytes, which
 * rules out building json-c's tree, and one writer keeps both layouts alike.
 */
#ifndef SPIDER_PLAN_EMIT_H
#define SPIDER_PLAN_EMIT_H

#include "plan/error.h"

enum emit_style {
	EMIT_MAP = 0,
	EMIT_LIST = 1 << 0,
	EMIT_INLINE = 1 << 1, /* on one line, and so is all inside it */
};

/* Starts zeroed, but for the first two. */
struct emitter {
	FILE *out; /* NULL to compute the digest instead */
	bool json;
	uint64_t digest;
	uint64_t bytes, values; /* so far, as a reader would count them */
	uint64_t demands;	/* for the caller to count */

	struct emit_level {
		unsigned int style;
		bool empty;
	} levels[PLAN_MAX_DEPTH];
	size_t depth;
	char buffer[8192];
	size_t used;
};

/* @key is NULL in a list. Texts hold no control characters. */
void emit_open(struct emitter *e, const char *key, unsigned int style);
void emit_close(struct emitter *e);
void emit_text(struct emitter *e, const char *key, const char *text);

/* A number or a truth value. */
void emit_raw(struct emitter *e, const char *key, const char *text);

/* A text that every YAML reader takes for one, such as "2ms". */
void emit_word(struct emitter *e, const char *key, const char *text);

void emit_finish(struct emitter *e);

#endif /* SPIDER_PLAN_EMIT_H */
