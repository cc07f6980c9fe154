// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "plan/plan.h"
#include "plan/scan.h"

#define BYTE_ORDER_MARK "\xef\xbb\xbf"
#define ESCAPE_LEN	(sizeof("\\uXXXX") - 1)
#define NO_LIST		SIZE_MAX

static bool is_json(const char *text, size_t size)
{
	size_t at = 0;

	if (size >= 3 && !memcmp(text, BYTE_ORDER_MARK, 3))
		at = 3;
	while (at < size && isspace((uint8_t)text[at]))
		at++;
	return at + 1 < size && text[at] == '{' && text[at + 1];
}

/* Only the outermost list is counted: all within an entry is indented more. */
static size_t scan_block_lists(const char *text, size_t size, size_t limit)
{
	const char *end = text + size, *line, *next;
	size_t list = NO_LIST, count = 0;

	for (line = text; (next = memchr(line, '\n', end - line));
	     line = next + 1) {
		const char *first = line;
		size_t indent;

		while (*first == ' ')
			first++;
		indent = first - line;
		if (indent > list || *first == '#' || isspace((uint8_t)*first))
			continue;
		if (*first != '-' || !isspace((uint8_t)first[1])) {
			list = NO_LIST;
			continue;
		}
		count = indent == list ? count + 1 : 1;
		list = indent;
		if (count > limit)
			return first - text;
	}
	return 0;
}

/* Returns the offset of the quote that ends the string which starts at @at. */
static size_t skip_string(const char *text, size_t size, size_t at)
{
	while (++at < size && text[at] != '"')
		at += text[at] == '\\';
	return at;
}

static size_t scan_arrays(const char *text, size_t size, size_t limit)
{
	size_t counts[PLAN_MAX_DEPTH + 1] = { NO_LIST }, depth = 0;

	for (size_t at = 0; at < size; at++) {
		switch (text[at]) {
		case '"':
			at = skip_string(text, size, at);
			break;
		case '{':
		case '[':
			if (counts[depth] != NO_LIST && ++counts[depth] > limit)
				return at;
			if (depth == PLAN_MAX_DEPTH)
				return 0;
			counts[++depth] = text[at] == '[' ? 0 : NO_LIST;
			break;
		case '}':
		case ']':
			depth -= !!depth;
			break;
		case '#':
		case '\'':
			return 0; /* it is YAML after all */
		default:
			break;
		}
	}
	return 0;
}

size_t scan_long_list(const char *text, size_t size, size_t limit)
{
	if (is_json(text, size))
		return scan_arrays(text, size, limit);
	return scan_block_lists(text, size, limit);
}

/* The ten bits of an escape for one of the surrogates from @first, or -1. */
static long surrogate(const char *text, long first)
{
	char digits[5] = {};
	long code;

	memcpy(digits, text + 2, 4);
	code = strtol(digits, NULL, 16) - first;
	return !memcmp(text, "\\u", 2) && code >= 0 && code < 0x400 ? code : -1;
}

int scan_join_surrogates(const char *text, size_t *size, char **copy)
{
	const char *end = text + *size;
	char *out;

	*copy = NULL;
	if (!is_json(text, *size) || !memmem(text, *size, "\\u", 2))
		return 0;
	out = malloc(*size);
	if (!out)
		return -1;
	for (*copy = out; text < end;) {
		long high = -1, low = -1;

		if (*text == '\\' && (size_t)(end - text) >= 2 * ESCAPE_LEN) {
			high = surrogate(text, 0xd800);
			low = surrogate(text + ESCAPE_LEN, 0xdc00);
		}
		if (high >= 0 && low >= 0) {
			out += sprintf(out, "\\U%08lx",
				       0x10000 + (high << 10) + low);
			text += 2 * ESCAPE_LEN;
			continue;
		}
		if (*text == '\\' && text + 1 < end)
			*out++ = *text++;
		*out++ = *text++;
	}
	*size = out - *copy;
	return 0;
}
