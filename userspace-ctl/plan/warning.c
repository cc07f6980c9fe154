// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "plan/warning.h"
#include "util/arena.h"

void warning_add(struct warnings *warnings, enum warning_kind kind,
		 unsigned int line, const char *fmt, ...)
{
	struct warning *items;
	va_list args;
	char *text;

	items = array_grow(warnings->items, warnings->count, sizeof(*items));
	if (items)
		warnings->items = items;
	va_start(args, fmt);
	if (items && vasprintf(&text, fmt, args) >= 0)
		items[warnings->count++] = (struct warning){ kind, line, text };
	else
		warnings->no_memory = true;
	va_end(args);
}

static int compare_warnings(const void *left, const void *right)
{
	const struct warning *a = left, *b = right;

	if (a->kind != b->kind)
		return compare_u64(a->kind, b->kind);
	return compare_u64(a->line, b->line) ?: strcmp(a->text, b->text);
}

void warnings_sort(struct warnings *warnings)
{
	if (warnings->count)
		qsort(warnings->items, warnings->count, sizeof(struct warning),
		      compare_warnings);
}

void warnings_free(struct warnings *warnings)
{
	for (size_t i = 0; i < warnings->count; i++)
		free(warnings->items[i].text);
	free(warnings->items);
}
