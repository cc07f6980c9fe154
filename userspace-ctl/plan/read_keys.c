// SPDX-License-Identifier: GPL-2.0
/* Reads values by the tables of keys. */
#include <string.h>
#include <strings.h>

#include "plan/reader.h"
#include "util/text.h"

void read_report(const struct reader *r, const struct doc *doc, const char *fmt,
		 ...)
{
	va_list args;

	va_start(args, fmt);
	plan_vreport(r->err, r->plan->source, doc->line, fmt, args);
	va_end(args);
}

int read_blame(const struct reader *r, const struct doc *doc)
{
	struct plan_error cause = *r->err;

	return read_fail(r, doc, "%s", cause.text);
}

int read_expect_list(const struct reader *r, const struct doc *doc,
		     const char *what)
{
	if (!doc || doc->kind == DOC_LIST || doc->kind == DOC_NULL)
		return 0;
	return read_fail(r, doc, "%s must be a list", what);
}

int read_expect_map(const struct reader *r, const struct doc *doc,
		    const char *what)
{
	if (!doc || doc->kind == DOC_MAP || doc->kind == DOC_NULL)
		return 0;
	return read_fail(r, doc, "%s must be a mapping of \"key: value\"",
			 what);
}

size_t read_items(const struct doc *doc, const struct doc **items)
{
	if (!doc || doc->kind == DOC_NULL)
		return 0;
	*items = doc->kind == DOC_LIST ? doc->items : doc;
	return doc->kind == DOC_LIST ? doc->count : 1;
}

const char *read_text(const struct reader *r, const struct doc *doc,
		      const char *what)
{
	if (doc_is_scalar(doc))
		return doc->text;
	read_report(r, doc, "%s must be one value, not a %s", what,
		    doc->kind == DOC_LIST ? "list" : "mapping");
	return NULL;
}

struct plan_node *read_node_name(const struct reader *r, const struct doc *doc)
{
	const char *name = read_text(r, doc, "a node's name");

	return name ? plan_node_at(r->plan, doc->line, name, r->err) : NULL;
}

static int read_word(const struct reader *r, const struct doc *doc,
		     const struct key *key, uint64_t *value)
{
	/* Tools for YAML 1.1 rewrite an unquoted "off" as "false". */
	const char *text = strcasecmp(doc->text, "false") ? doc->text : "off";
	char known[128] = "";

	for (size_t i = 0; key->words[i]; i++) {
		*value = key->min + i;
		if (!strcasecmp(text, key->words[i]))
			return 0;
	}
	for (size_t i = 0; key->words[i]; i++) {
		const char *comma = key->words[i + 1] ? ", " : " or ";
		size_t len = strlen(known);

		snprintf(known + len, sizeof(known) - len, "%s%s",
			 i ? comma : "", key->words[i]);
	}
	return read_fail(r, doc, "%s: \"%.64s\" is not %s", key->name,
			 doc->text, known);
}

static int read_bool(const struct reader *r, const struct doc *doc,
		     const struct key *key, uint64_t *value)
{
	static const char *const words[] = { "false", "true", "no",
					     "yes",   "off",  "on" };

	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		*value = i % 2;
		if (!strcasecmp(doc->text, words[i]))
			return 0;
	}
	return read_fail(r, doc, "%s: \"%.64s\" is not true or false",
			 key->name, doc->text);
}

int read_value(const struct reader *r, const struct doc *doc,
	       const struct key *key, uint64_t *value)
{
	const char *text = read_text(r, doc, key->name), *problem;

	if (!text)
		return -1;
	if (!*text)
		return read_fail(r, doc, "%s has no value", key->name);
	if (key->words)
		return read_word(r, doc, key, value);
	if (key->type == KEY_BOOL)
		return read_bool(r, doc, key, value);
	if (key->special && !strcasecmp(text, key->special)) {
		*value = UINT32_MAX;
		return 0;
	}

	problem = plan_parse_quantity(key->unit, text + (*text == '-'), value);
	if (problem)
		return read_fail(r, doc, "%s: \"%.64s\" %s", key->name, text,
				 problem);
	if (*text != '-' && *value >= key->min && *value <= key->max)
		return 0;
	return read_fail(r, doc, "%s: %.64s is not between %s and %s",
			 key->name, text,
			 plan_format_quantity(key->unit, key->min).text,
			 plan_format_quantity(key->unit, key->max).text);
}

static int read_set(const struct reader *r, const struct doc *doc,
		    const struct key *key, uint32_t *set)
{
	const struct doc *items;
	size_t count = read_items(doc, &items);
	uint64_t bit;

	if (!count)
		return read_fail(r, doc, "%s is empty", key->name);
	for (size_t i = 0; i < count; i++) {
		if (!read_text(r, &items[i], key->name) ||
		    read_word(r, &items[i], key, &bit))
			return -1;
		*set |= 1U << bit;
	}
	return 0;
}

static int store(const struct reader *r, const struct doc *doc,
		 const struct key *key, void *object)
{
	void *field = (char *)object + key->offset;
	const struct doc *found[MAX_KEYS];
	uint64_t value;

	if (key->type == KEY_SET)
		return read_set(r, doc, key, field);
	if (key->shorthand && doc->kind == DOC_TEXT)
		return store(r, doc, key->keys, field);
	if (key->type == KEY_GROUP)
		return read_keys(r, doc, key->name, key->keys, field, found);

	if (read_value(r, doc, key, &value))
		return -1;
	if (key->type == KEY_TIMER)
		plan_timer_set(object, key->offset, value);
	else if (key->type == KEY_BOOL)
		*(bool *)field = value;
	else if (key->type == KEY_U32)
		*(uint32_t *)field = value;
	else
		*(uint64_t *)field = value;
	return 0;
}

static int unknown_key(const struct reader *r, const struct doc *name,
		       const char *what, const struct key *keys)
{
	struct nearest nearest = { .word = name->text };

	for (const struct key *key = keys; key->name; key++) {
		for (const struct key *in = key->keys; in && in->name; in++)
			if (!strcmp(in->name, name->text))
				return read_fail(r, name,
						 "unknown key \"%s\" in %s; it belongs under \"%s\"",
						 in->name, what, key->name);
		nearest_try(&nearest, key->name);
	}
	return read_fail(r, name,
			 "unknown key \"%.64s\" in %s; the nearest known key is \"%s\"",
			 name->text, what, nearest.best);
}

static int repeated_key(const struct reader *r, const struct doc *name,
			const struct doc *first)
{
	return read_fail(r, name,
			 "duplicate key \"%s\", first given at line %u",
			 name->text, first->line);
}

int read_keys(const struct reader *r, const struct doc *map, const char *what,
	      const struct key *keys, void *object, const struct doc **found)
{
	memset(found, 0, MAX_KEYS * sizeof(void *));
	if (read_expect_map(r, map, what))
		return -1;
	for (size_t i = 0; map && i < map->count; i += 2) {
		const struct doc *name = &map->items[i], *value = name + 1;
		size_t k = 0;

		/* These give anchors a home. */
		if (keys == plan_top_keys && !strncmp(name->text, "x-", 2))
			continue;
		while (keys[k].name && strcmp(keys[k].name, name->text) != 0)
			k++;
		if (!keys[k].name)
			return unknown_key(r, name, what, keys);
		if (found[k])
			return repeated_key(r, name, found[k] - 1);
		found[k] = value;
		if (keys[k].type != KEY_CUSTOM &&
		    store(r, value, &keys[k], object))
			return -1;
	}
	return 0;
}
