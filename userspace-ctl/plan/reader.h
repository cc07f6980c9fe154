/* SPDX-License-Identifier: GPL-2.0 */
/* From a document to a plan. @what names a value in messages. */
#ifndef SPIDER_PLAN_READER_H
#define SPIDER_PLAN_READER_H

#include "plan/doc.h"
#include "plan/keys.h"
#include "plan/model.h"

struct reader {
	struct plan *plan;
	struct plan_error *err;
};

__printf(3, 4) void read_report(const struct reader *r, const struct doc *doc,
				const char *fmt, ...);

#define read_fail(...) (read_report(__VA_ARGS__), -1)

/* Adds the place to an error from plan_add_*(), and returns -1. */
int read_blame(const struct reader *r, const struct doc *doc);

/* These pass a NULL @doc, and a null stands for an empty list or mapping. */
int read_expect_list(const struct reader *r, const struct doc *doc,
		     const char *what);
int read_expect_map(const struct reader *r, const struct doc *doc,
		    const char *what);

/* The items of a list, or @doc itself if it is not one. Returns how many. */
size_t read_items(const struct doc *doc, const struct doc **items);

const char *read_text(const struct reader *r, const struct doc *doc,
		      const char *what);
struct plan_node *read_node_name(const struct reader *r, const struct doc *doc);
int read_value(const struct reader *r, const struct doc *doc,
	       const struct key *key, uint64_t *value);

/* Stores a mapping's values in @object, but for those of custom keys. @found,
 * of MAX_KEYS entries, gets each key's value or NULL.
 */
int read_keys(const struct reader *r, const struct doc *map, const char *what,
	      const struct key *keys, void *object, const struct doc **found);

/* An IP address, which is a prefix of all its bits, or ADDRESS/BITS. */
bool parse_prefix(const char *text, struct plan_prefix *prefix);

int read_match(const struct reader *r, const struct doc *map,
	       struct plan_match *match);

/* @found is that of the demand's keys. */
int read_primaries(const struct reader *r, const struct doc **found,
		   struct plan_demand *demand);

#endif /* SPIDER_PLAN_READER_H */
