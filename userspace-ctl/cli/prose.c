// SPDX-License-Identifier: GPL-2.0
/* A JSON value as a line for people, so that one description serves both. */
#include <stdlib.h>
#include <string.h>

#include "cli/cli.h"
#include "cli/json.h"
#include "plan/units.h"

static const char *const suffixes[] = {
	[PLAN_DURATION] = "_us",
	[PLAN_SIZE] = "_bytes",
	[PLAN_PERCENT] = "_percent",
};

static void put_value(FILE *out, struct json_object *value, bool bracket);

/* Returns the length of @key without the suffix that gives its @unit. */
static size_t split_key(const char *key, enum plan_unit *unit)
{
	const char *suffix = strrchr(key, '_');

	for (*unit = 0; suffix && *unit < ARRAY_SIZE(suffixes); ++*unit)
		if (suffixes[*unit] && !strcmp(suffix, suffixes[*unit]))
			return suffix - key;
	*unit = PLAN_NUMBER;
	return strlen(key);
}

static void put_member(FILE *out, const char *key, struct json_object *value)
{
	enum plan_unit unit;
	size_t len = split_key(key, &unit);

	for (size_t i = 0; i < len; i++)
		fputc(key[i] == '_' ? '-' : key[i], out);
	if (json_object_is_type(value, json_type_boolean) &&
	    json_object_get_boolean(value))
		return;

	fputc(' ', out);
	if (unit == PLAN_NUMBER || !value)
		put_value(out, value, true);
	else
		fputs(plan_format_quantity(unit, json_object_get_uint64(value))
			      .text,
		      out);
}

static void put_members(FILE *out, struct json_object *object)
{
	struct json_object_iter member;
	const char *gap = "";

	json_object_object_foreachC(object, member) {
		if (json_object_is_type(member.val, json_type_boolean) &&
		    !json_object_get_boolean(member.val))
			continue;
		fputs(gap, out);
		put_member(out, member.key, member.val);
		gap = " ";
	}
}

static void put_value(FILE *out, struct json_object *value, bool bracket)
{
	switch (json_object_get_type(value)) {
	case json_type_object:
		fputs(bracket ? "(" : "", out);
		put_members(out, value);
		fputs(bracket ? ")" : "", out);
		break;
	case json_type_array:
		for (size_t i = 0; i < json_object_array_length(value); i++) {
			fputs(i ? "," : "", out);
			put_value(out, json_object_array_get_idx(value, i),
				  true);
		}
		break;
	case json_type_null:
		fputs("none", out);
		break;
	default:
		fputs(json_object_get_string(value), out);
	}
}

char *js_prose(struct json_object *value)
{
	char *text = NULL;
	size_t size;
	FILE *out;

	out = cli_need(open_memstream(&text, &size));
	put_value(out, value, false);
	fclose(out);
	return cli_need(text);
}

void js_put_prose(struct json_object *value)
{
	char *text = js_prose(value);

	cli_put_text(stdout, text);
	free(text);
}
