// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "cli/cli.h"
#include "cli/json.h"
#include "util/text.h"

#define REPLACEMENT "\xef\xbf\xbd"

struct json_object *js_new_object(void)
{
	return cli_need(json_object_new_object());
}

struct json_object *js_new_array(void)
{
	return cli_need(json_object_new_array());
}

struct json_object *js_add(struct json_object *parent, const char *key,
			   struct json_object *value)
{
	if (key ? json_object_object_add(parent, key, value) :
		  json_object_array_add(parent, value))
		cli_need(NULL);
	return value;
}

/* An interface's name may hold any bytes, but JSON must be UTF-8. */
static struct json_object *new_string(const char *text)
{
	char *clean = cli_need(malloc(strlen(text) * strlen(REPLACEMENT) + 1));
	struct json_object *string;
	char *end = clean;

	while (*text) {
		unsigned int code;
		size_t len = utf8_decode(text, &code);

		end = len ? mempcpy(end, text, len) : stpcpy(end, REPLACEMENT);
		text += len ? len : 1;
	}
	*end = '\0';
	string = cli_need(json_object_new_string(clean));
	free(clean);
	return string;
}

void js_string(struct json_object *parent, const char *key, const char *text)
{
	js_add(parent, key, text ? new_string(text) : NULL);
}

void js_uint(struct json_object *parent, const char *key, uint64_t value)
{
	js_add(parent, key, cli_need(json_object_new_uint64(value)));
}

void js_bool(struct json_object *parent, const char *key, bool value)
{
	js_add(parent, key, cli_need(json_object_new_boolean(value)));
}

void js_double(struct json_object *parent, const char *key, double value,
	       int decimals)
{
	char text[64];

	snprintf(text, sizeof(text), "%.*f", decimals, value);
	js_add(parent, key, cli_need(json_object_new_double_s(value, text)));
}

struct json_object *js_object(struct json_object *parent, const char *key)
{
	return js_add(parent, key, js_new_object());
}

struct json_object *js_array(struct json_object *parent, const char *key)
{
	return js_add(parent, key, js_new_array());
}

static void put(struct json_object *value)
{
	int flags = JSON_C_TO_STRING_NOSLASHESCAPE;

	if (cli.pretty)
		flags |= JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED;
	fputs(cli_need((char *)json_object_to_json_string_ext(value, flags)),
	      stdout);
	json_object_put(value);
}

void js_print(struct json_object *root)
{
	put(root);
	putchar('\n');
}

void js_stream(size_t *count, struct json_object *element)
{
	putchar((*count)++ ? ',' : '[');
	if (cli.pretty)
		putchar('\n');
	put(element);
}

void js_stream_end(size_t count)
{
	if (!count)
		putchar('[');
	else if (cli.pretty)
		putchar('\n');
	puts("]");
}
