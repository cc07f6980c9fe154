// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "import/tree.h"

const struct doc *tree_get(struct topology *topo, const struct doc *map,
			   const char *key)
{
	const struct doc *value = NULL;

	for (size_t i = 0; tree_is(map, DOC_MAP) && i < map->count; i += 2) {
		if (strcmp(map->items[i].text, key) != 0)
			continue;
		if (value)
			topology_fail(topo, map->items[i].line,
				      "\"%s\" is given twice", key);
		value = &map->items[i + 1];
	}
	return value;
}

bool tree_flag(struct topology *topo, const struct doc *map, const char *key,
	       bool absent)
{
	static const char *const words[] = { "false", "true", "0",   "1",
					     "no",    "yes",  "off", "on" };
	const struct doc *value = tree_get(topo, map, key);

	if (!tree_given(value))
		return absent;
	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		if (!strcasecmp(tree_text(value), words[i]))
			return i % 2;
	topology_fail(topo, value->line, "\"%s\" must be true or false", key);
	return absent;
}

const char *tree_join(struct topology *topo, const struct doc *doc)
{
	size_t size = 1;
	char *text, *end;

	if (!tree_is(doc, DOC_LIST))
		return tree_text(doc);
	for (size_t i = 0; i < doc->count; i++)
		size += strnlen(tree_text(&doc->items[i]), 4096) + 1;
	if (size > 4096)
		return "[...]";
	text = cli_need(arena_alloc(&topo->arena, size, 1));
	end = text;
	for (size_t i = 0; i < doc->count; i++)
		end = stpcpy(stpcpy(end, i ? "," : ""),
			     tree_text(&doc->items[i]));
	return text;
}

void tree_append(struct topology *topo, struct doc *parent, struct doc item)
{
	struct doc *items = (struct doc *)parent->items;
	size_t count = parent->count;

	if (!(count & (count - 1))) {
		items = cli_need(arena_alloc(&topo->arena,
					     count ? 2 * count : 1,
					     sizeof(item)));
		if (count)
			memcpy(items, parent->items, count * sizeof(item));
		parent->items = items;
	}
	items[parent->count++] = item;
}

void tree_attributes(struct topology *topo, const struct doc *map,
		     struct attributes *attrs)
{
	for (size_t i = 0; i < map->count; i += 2) {
		const struct doc *value = &map->items[i + 1];
		const char *name = map->items[i].text;

		if (!attribute_is_read(name))
			continue;
		if (value->kind == DOC_MAP)
			tally_add(&topo->unreadable, "%s {...}", name);
		else
			attributes_set(topo, attrs, name,
				       tree_join(topo, value));
	}
}
