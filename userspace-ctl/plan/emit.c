// SPDX-License-Identifier: GPL-2.0
#include <strings.h>

#include "plan/emit.h"
#include "util/hash.h"

static void flush(struct emitter *e)
{
	if (e->out)
		fwrite(e->buffer, 1, e->used, e->out);
	else
		e->digest = hash_bytes(e->digest, e->buffer, e->used);
	e->bytes += e->used;
	e->used = 0;
}

static inline void put_char(struct emitter *e, char c)
{
	if (e->used == sizeof(e->buffer))
		flush(e);
	e->buffer[e->used++] = c;
}

static void put(struct emitter *e, const char *text)
{
	while (*text)
		put_char(e, *text++);
}

static void put_line(struct emitter *e, size_t indent)
{
	put_char(e, '\n');
	while (indent--)
		put(e, "  ");
}

static bool is_letter(char c)
{
	return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

/* Whether every YAML reader takes @text for a string without quotes. */
static bool is_plain(const char *text)
{
	static const char *const reserved[] = { "y",	"n",	 "yes",
						"no",	"on",	 "off",
						"true", "false", "null" };
	bool letters = true;
	const char *at;

	if (!is_letter(*text))
		return false;
	for (at = text; *at; at++) {
		if (is_letter(*at))
			continue;
		if ((*at < '0' || *at > '9') && *at != '-' && *at != '.')
			return false;
		letters = false;
	}
	for (size_t i = 0;
	     letters && at - text <= 5 && i < ARRAY_SIZE(reserved); i++)
		if (!strcasecmp(text, reserved[i]))
			return false;
	return true;
}

static void put_text(struct emitter *e, const char *text)
{
	if (!e->json && is_plain(text)) {
		put(e, text);
		return;
	}
	put_char(e, '"');
	for (; *text; text++) {
		if (*text == '"' || *text == '\\')
			put_char(e, '\\');
		put_char(e, *text);
	}
	put_char(e, '"');
}

static void start_line(struct emitter *e, const struct emit_level *level)
{
	if (e->json) {
		put(e, level->empty ? "" : ",");
		put_line(e, e->depth);
		return;
	}
	/* A first key needs no new line at the top, or after a list's dash. */
	if (!level->empty || (e->depth > 1 && !(level[-1].style & EMIT_LIST)))
		put_line(e, e->depth - 1);
	if (level->style & EMIT_LIST)
		put(e, "- ");
}

static void start_item(struct emitter *e, const char *key, bool same_line)
{
	struct emit_level *level = &e->levels[e->depth - 1];

	if (!(level->style & EMIT_INLINE))
		start_line(e, level);
	else if (!level->empty)
		put(e, ", ");
	level->empty = false;
	e->values += key ? 2 : 1;
	if (key) {
		put_text(e, key);
		put(e, same_line ? ": " : ":");
	}
}

void emit_open(struct emitter *e, const char *key, unsigned int style)
{
	bool bracket;

	if (e->depth)
		style |= e->levels[e->depth - 1].style & EMIT_INLINE;
	bracket = e->json || (style & EMIT_INLINE);
	if (e->depth)
		start_item(e, key, bracket);
	else
		e->values++;
	if (bracket)
		put_char(e, style & EMIT_LIST ? '[' : '{');
	e->levels[e->depth++] = (struct emit_level){ style, true };
}

void emit_close(struct emitter *e)
{
	const struct emit_level *level = &e->levels[--e->depth];
	bool list = level->style & EMIT_LIST;

	if (e->json && !(level->style & EMIT_INLINE) && !level->empty)
		put_line(e, e->depth);
	if (e->json || (level->style & EMIT_INLINE))
		put_char(e, list ? ']' : '}');
	else if (level->empty)
		put(e, list ? " []" : " {}");
}

void emit_text(struct emitter *e, const char *key, const char *text)
{
	start_item(e, key, true);
	put_text(e, text);
}

void emit_raw(struct emitter *e, const char *key, const char *text)
{
	start_item(e, key, true);
	put(e, text);
}

void emit_word(struct emitter *e, const char *key, const char *text)
{
	if (e->json)
		emit_text(e, key, text);
	else
		emit_raw(e, key, text);
}

void emit_finish(struct emitter *e)
{
	put_char(e, '\n');
	flush(e);
}
