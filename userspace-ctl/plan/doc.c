// SPDX-License-Identifier: GPL-2.0
/* The tree is built from libyaml's events, as its own loader takes ten times
 * the memory and checks no limit until the end.
 */
#include <stdlib.h>
#include <string.h>
#include <yaml.h>

#include "plan/doc.h"
#include "plan/scan.h"
#include "util/dict.h"

#define MAX_SCALAR 4096
#define MAX_MERGED 64 /* keys, which are compared pair by pair */

struct anchor {
	struct doc value;
	size_t size; /* in values; 0 while it is still open */
};

/* A list or mapping whose end has not come yet. */
struct open_doc {
	enum doc_kind kind;
	unsigned int line;
	size_t first;  /* of its items on the stack */
	size_t values; /* seen before it */
	struct anchor *anchor;
};

struct loader {
	yaml_parser_t parser;
	const uint8_t *data;
	size_t size;
	const char *source;
	struct plan_error *err;
	struct arena *arena;
	struct dict anchors;
	bool foreign; /* not a plan */

	struct open_doc open[PLAN_MAX_DEPTH];
	size_t depth;
	struct doc *stack; /* the items of all that are open */
	size_t count;
	size_t room;
	size_t values; /* so far, with aliases expanded */
	bool aliased;  /* some of them are not in the text */
};

static __printf(3, 4) void report(const struct loader *l, unsigned int line,
				  const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	plan_vreport(l->err, l->source, line, fmt, args);
	va_end(args);
}

#define fail(...) (report(__VA_ARGS__), -1)

/* Counting bytes is near enough for a message, in UTF-16 too. */
static unsigned int line_at(const struct loader *l, size_t offset)
{
	const uint8_t *end = l->data + min_u64(offset, l->size);
	unsigned int line = 1;

	for (const uint8_t *at = l->data; (at = memchr(at, '\n', end - at));
	     at++)
		line++;
	return line;
}

static size_t start_of(const struct loader *l, unsigned int line)
{
	size_t i = 0;

	for (; i < l->size && line > 1; i++)
		line -= l->data[i] == '\n';
	return i;
}

static bool indented_by_tab(const struct loader *l, unsigned int line)
{
	size_t i = start_of(l, line);

	while (i < l->size && (l->data[i] == ' ' || !l->data[i]))
		i++;
	return i < l->size && l->data[i] == '\t';
}

/* Text copied from a web page brings these, and they look like any space. */
static bool has_no_break_space(const struct loader *l, unsigned int line)
{
	for (size_t i = start_of(l, line);
	     i + 1 < l->size && l->data[i] != '\n'; i++)
		if (!memcmp(l->data + i, "\u00a0", 2))
			return true;
	return false;
}

static int syntax_error(const struct loader *l)
{
	const yaml_parser_t *parser = &l->parser;
	unsigned int line = parser->problem_mark.line + 1;

	if (parser->error == YAML_MEMORY_ERROR)
		return plan_no_memory(l->err);
	if (parser->error == YAML_READER_ERROR)
		return fail(l, line_at(l, parser->problem_offset),
			    "%s; a plan must be text in UTF-8 or UTF-16",
			    parser->problem);
	if (parser->error == YAML_SCANNER_ERROR && !parser->flow_level &&
	    indented_by_tab(l, line))
		return fail(l, line, "a tab indents this line; use spaces");
	/* The parser may notice only at the next line. */
	for (unsigned int at = line; at && at + 1 >= line; at--)
		if (has_no_break_space(l, at))
			return fail(l, at,
				    "a no-break space is not a space to YAML");
	if (parser->context)
		return fail(l, line, "%s, %s that starts at line %zu",
			    parser->problem, parser->context,
			    parser->context_mark.line + 1);
	return fail(l, line, "%s", parser->problem);
}

static int list_too_long(const struct loader *l, unsigned int line)
{
	return fail(l, line,
		    "more than %d entries in a list; the limits are %d demands and %d links",
		    PLAN_MAX_DEMANDS, PLAN_MAX_DEMANDS, PLAN_MAX_LINKS);
}

static int check_place(const struct loader *l, const struct doc *doc)
{
	const struct open_doc *parent;
	size_t place;

	if (!l->depth && l->count)
		return fail(l, doc->line, "a second YAML document starts here");
	if (!l->depth)
		return 0;
	parent = &l->open[l->depth - 1];
	place = l->count - parent->first;
	if (parent->kind == DOC_LIST && place >= PLAN_MAX_DEMANDS)
		return list_too_long(l, doc->line);
	if (parent->kind == DOC_MAP && place / 2 >= SPIDER_MAX_NODE_ID)
		return fail(l, doc->line,
			    "more than %d nodes or other keys, which is the limit",
			    SPIDER_MAX_NODE_ID);
	if (parent->kind == DOC_MAP && place % 2 == 0 && !doc_is_scalar(doc))
		return fail(l, doc->line,
			    "a key cannot be a list or a mapping");
	return 0;
}

static int push(struct loader *l, struct doc item, size_t values)
{
	if (!l->depth && item.kind == DOC_NULL)
		return 0;
	if (check_place(l, &item))
		return -1;
	l->values += values;
	if (l->values > PLAN_MAX_VALUES)
		return fail(l, item.line,
			    "more than %u keys and values%s, which is the limit",
			    PLAN_MAX_VALUES,
			    l->aliased ? " once aliases are expanded" : "");
	if (l->count == l->room) {
		size_t room = 2 * l->room + 64;
		struct doc *stack = reallocarray(l->stack, room, sizeof(item));

		if (!stack)
			return plan_no_memory(l->err);
		l->stack = stack;
		l->room = room;
	}
	l->stack[l->count++] = item;
	return 0;
}

static int add_anchor(struct loader *l, const yaml_char_t *name,
		      struct anchor **anchor)
{
	const char *key;

	*anchor = NULL;
	if (!name)
		return 0;
	key = arena_text(l->arena, (const char *)name);
	*anchor = arena_alloc(l->arena, 1, sizeof(**anchor));
	if (!key || !*anchor || dict_set(&l->anchors, key, *anchor))
		return plan_no_memory(l->err);
	return 0;
}

static int add_alias(struct loader *l, const char *name, unsigned int line)
{
	const struct anchor *anchor = dict_get(&l->anchors, name);
	struct doc doc;

	if (!anchor)
		return fail(l, line, "the alias *%.64s has no anchor before it",
			    name);
	if (!anchor->size)
		return fail(l, line,
			    "the alias *%.64s is inside its own anchor", name);
	doc = anchor->value;
	doc.line = line;
	l->aliased |= anchor->size > 1;
	return push(l, doc, anchor->size);
}

/* Other tags, such as !include, ask for work that would silently go undone. */
static int check_tag(const struct loader *l, const yaml_char_t *tag,
		     unsigned int line)
{
	static const char *const known[] = {
		YAML_STR_TAG,
		YAML_INT_TAG,
		YAML_FLOAT_TAG,
		YAML_BOOL_TAG,
		YAML_NULL_TAG,
		YAML_SEQ_TAG,
		YAML_MAP_TAG,
		"tag:yaml.org,2002:merge",
		"!",
	};

	for (size_t i = 0; i < ARRAY_SIZE(known); i++)
		if (!tag || !strcmp((const char *)tag, known[i]))
			return 0;
	return fail(l, line, "the YAML tag \"%.64s\" is not supported", tag);
}

/* Whether the scalar could be a null or a merge key. */
static bool is_plain(const yaml_event_t *event)
{
	const char *tag = (const char *)event->data.scalar.tag;

	return event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
	       (!tag || strcmp(tag, YAML_STR_TAG) != 0);
}

static bool is_null(const char *text)
{
	return !*text || !strcmp(text, "~") || !strcasecmp(text, "null");
}

/* Stands for an unquoted "<<", so that a node can still have that name. */
static const char merge_key[] = "<<";

static int add_scalar(struct loader *l, const yaml_event_t *event,
		      unsigned int line)
{
	const char *text = (const char *)event->data.scalar.value;
	size_t len = event->data.scalar.length;
	struct doc doc = { .line = line };
	bool plain = is_plain(event);
	struct anchor *anchor;

	if (check_tag(l, event->data.scalar.tag, line))
		return -1;
	if (len > MAX_SCALAR && !l->foreign)
		return fail(l, line,
			    "a value is longer than %d bytes, which is the limit",
			    MAX_SCALAR);
	if (strlen(text) != len)
		return fail(l, line, "a value holds a NUL character");
	doc.kind = plain && is_null(text) ? DOC_NULL : DOC_TEXT;
	if (plain && !strcmp(text, merge_key))
		doc.text = merge_key;
	else
		doc.text = arena_copy(l->arena, text, len + 1, 1);
	if (!doc.text)
		return plan_no_memory(l->err);
	if (add_anchor(l, event->data.scalar.anchor, &anchor))
		return -1;
	if (anchor)
		*anchor = (struct anchor){ doc, 1 };
	return push(l, doc, 1);
}

static int open_doc(struct loader *l, enum doc_kind kind,
		    const yaml_char_t *anchor, const yaml_char_t *tag,
		    unsigned int line)
{
	const struct doc empty = { .line = line, .kind = kind };
	struct open_doc *open;

	if (l->depth == PLAN_MAX_DEPTH)
		return fail(l, line,
			    "nested more than %d deep, which is the limit",
			    PLAN_MAX_DEPTH);
	if (check_place(l, &empty) || check_tag(l, tag, line))
		return -1;
	open = &l->open[l->depth++];
	*open = (struct open_doc){ kind, line, l->count, l->values, NULL };
	return add_anchor(l, anchor, &open->anchor);
}

struct merged {
	struct doc items[2 * MAX_MERGED];
	size_t count;
};

static int merge_pair(const struct loader *l, struct merged *merged,
		      const struct doc *pair)
{
	if (merged->count == ARRAY_SIZE(merged->items))
		return fail(l, pair->line,
			    "a mapping with \"<<\" has more than %d keys, which is the limit",
			    MAX_MERGED);
	merged->items[merged->count++] = pair[0];
	merged->items[merged->count++] = pair[1];
	return 0;
}

static int merge_map(const struct loader *l, struct merged *merged,
		     const struct doc *map)
{
	size_t before = merged->count;

	if (map->kind != DOC_MAP)
		return fail(l, map->line, "\"<<\" takes only mappings");
	for (size_t i = 0; i < map->count; i += 2) {
		const char *key = map->items[i].text;
		size_t j = 0;

		while (j < before && strcmp(merged->items[j].text, key) != 0)
			j += 2;
		if (j == before && merge_pair(l, merged, &map->items[i]))
			return -1;
	}
	return 0;
}

/* A mapping's own keys win, and then the mappings merged first. */
static int merge(const struct loader *l, struct doc *map, struct merged *merged)
{
	const struct doc *sources = NULL;
	size_t count = 1;

	for (size_t i = 0; i < map->count; i += 2) {
		if (map->items[i].text != merge_key)
			continue;
		if (sources)
			return fail(l, map->items[i].line,
				    "\"<<\" is given twice; use <<: [*a, *b]");
		sources = &map->items[i + 1];
	}
	if (!sources)
		return 0;

	merged->count = 0;
	for (size_t i = 0; i < map->count; i += 2)
		if (map->items[i].text != merge_key &&
		    merge_pair(l, merged, &map->items[i]))
			return -1;
	if (sources->kind == DOC_LIST) {
		count = sources->count;
		sources = sources->items;
	}
	for (size_t i = 0; i < count; i++)
		if (merge_map(l, merged, &sources[i]))
			return -1;
	map->items = merged->items;
	map->count = merged->count;
	return 0;
}

static int close_doc(struct loader *l)
{
	const struct open_doc *open = &l->open[--l->depth];
	struct doc doc = {
		.line = open->line,
		.count = l->count - open->first,
		.kind = open->kind,
	};
	struct merged merged;

	doc.items = doc.count ? l->stack + open->first : NULL;
	if (doc.kind == DOC_MAP && merge(l, &doc, &merged))
		return -1;
	doc.items = arena_copy(l->arena, doc.items, doc.count, sizeof(doc));
	if (!doc.items)
		return plan_no_memory(l->err);
	l->count = open->first;
	if (open->anchor) {
		open->anchor->value = doc;
		open->anchor->size = l->values - open->values + 1;
	}
	return push(l, doc, 1);
}

static int take_event(struct loader *l, const yaml_event_t *event)
{
	unsigned int line = event->start_mark.line + 1;

	switch (event->type) {
	case YAML_SCALAR_EVENT:
		return add_scalar(l, event, line);
	case YAML_ALIAS_EVENT:
		return add_alias(l, (char *)event->data.alias.anchor, line);
	case YAML_SEQUENCE_START_EVENT:
		return open_doc(l, DOC_LIST, event->data.sequence_start.anchor,
				event->data.sequence_start.tag, line);
	case YAML_MAPPING_START_EVENT:
		return open_doc(l, DOC_MAP, event->data.mapping_start.anchor,
				event->data.mapping_start.tag, line);
	case YAML_SEQUENCE_END_EVENT:
	case YAML_MAPPING_END_EVENT:
		return close_doc(l);
	default:
		return 0;
	}
}

static int take_events(struct loader *l)
{
	yaml_event_t event;
	bool last;
	int ret;

	do {
		if (!yaml_parser_parse(&l->parser, &event))
			return syntax_error(l);
		last = event.type == YAML_STREAM_END_EVENT;
		ret = take_event(l, &event);
		yaml_event_delete(&event);
	} while (!ret && !last);
	return ret;
}

/* libyaml knows UTF-16 only by its byte-order mark. */
static void detect_encoding(struct loader *l)
{
	if (l->size >= 2 && l->data[0] && !l->data[1])
		yaml_parser_set_encoding(&l->parser, YAML_UTF16LE_ENCODING);
	else if (l->size >= 2 && !l->data[0] && l->data[1])
		yaml_parser_set_encoding(&l->parser, YAML_UTF16BE_ENCODING);
}

static int parse(struct loader *l, struct doc *root)
{
	int ret;

	if (!yaml_parser_initialize(&l->parser))
		return plan_no_memory(l->err);
	yaml_parser_set_input_string(&l->parser, l->data, l->size);
	detect_encoding(l);
	ret = take_events(l);
	if (!ret && !l->count)
		ret = fail(l, 0, "the file is empty");
	if (!ret)
		*root = l->stack[0];
	yaml_parser_delete(&l->parser);
	dict_free(&l->anchors);
	free(l->stack);
	return ret;
}

static int load_text(struct loader *l, struct doc *root, const void *data,
		     size_t size)
{
	const char *text = size ? data : "";
	size_t excess;
	char *copy;
	int ret;

	l->data = (const uint8_t *)text;
	l->size = size;
	/* Parsing up to that entry could take many seconds. */
	excess = scan_long_list(text, size, PLAN_MAX_DEMANDS);
	if (excess)
		return list_too_long(l, line_at(l, excess));
	if (scan_join_surrogates(text, &l->size, &copy))
		return plan_no_memory(l->err);
	if (copy)
		l->data = (const uint8_t *)copy;
	ret = parse(l, root);
	free(copy);
	return ret;
}

int doc_load(struct doc *root, struct arena *arena, const void *data,
	     size_t size, const char *source, struct plan_error *err)
{
	struct loader l = { .source = source, .err = err, .arena = arena };

	return load_text(&l, root, data, size);
}

int doc_load_foreign(struct doc *root, struct arena *arena, const void *data,
		     size_t size, struct plan_error *err)
{
	struct loader l = { .err = err, .arena = arena, .foreign = true };

	return load_text(&l, root, data, size);
}
