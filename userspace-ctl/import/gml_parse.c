// SPDX-License-Identifier: GPL-2.0
/* GML's syntax: keys, each with a number, a string or a list of more keys. */
#include <ctype.h>
#include <libxml/HTMLparser.h>
#include <libxml/parserInternals.h>
#include <stdlib.h>
#include <string.h>

#include "import/gml_parse.h"

#define BLANKS " \t\r\n\f\v"

struct parser {
	struct topology *topo;
	const char *at;
	unsigned int line;
};

static void advance(struct parser *p, size_t len)
{
	while (len--)
		p->line += *p->at++ == '\n';
}

static void skip_blanks(struct parser *p)
{
	for (;;) {
		advance(p, strspn(p->at, BLANKS));
		if (*p->at != '#')
			return;
		p->at += strcspn(p->at, "\n");
	}
}

static char *take(struct parser *p, size_t len)
{
	char *text = topology_text(p->topo, p->at, len);

	advance(p, len);
	return text;
}

static char *take_word(struct parser *p)
{
	return take(p, strcspn(p->at, BLANKS "[]\"#"));
}

/* The character that "&#243;", "&#xf3;" or "&oacute;" stands for, or 0. */
static int entity_at(const char *text, size_t *len)
{
	const htmlEntityDesc *entity;
	char name[12], *end;
	int used = 0;
	long code;

	*len = 0;
	if (*text != '&')
		return 0;
	while (used < (int)sizeof(name) && text[used] && text[used] != ';')
		used++;
	if (text[used] != ';')
		return 0;
	*len = used + 1;
	snprintf(name, sizeof(name), "%.*s", used - 1, text + 1);
	if (*name != '#') {
		entity = htmlEntityLookup(BAD_CAST name);
		return entity ? (int)entity->value : 0;
	}
	if (tolower((unsigned char)name[1]) == 'x')
		code = strtol(name + 2, &end, 16);
	else
		code = strtol(name + 1, &end, 10);
	return !*end && IS_CHAR(code) ? (int)code : 0;
}

/* Topology Zoo leaves an "&" bare, so one that starts no entity is kept. */
static char *decode_entities(char *text)
{
	char *out = text;

	for (const char *in = text; *in;) {
		size_t len;
		int code = entity_at(in, &len);

		if (code) {
			out += xmlCopyCharMultiByte((xmlChar *)out, code);
			in += len;
		} else {
			*out++ = *in++;
		}
	}
	*out = '\0';
	return text;
}

static int parse_string(struct parser *p, struct doc *value)
{
	size_t len = strcspn(++p->at, "\"");

	if (!p->at[len])
		return topology_fail(p->topo, p->line,
				     "broken GML: this string has no end");
	value->text = decode_entities(take(p, len));
	p->at++;
	return 0;
}

/* NetworkX lets these be bare words. */
static bool is_name(const char *key)
{
	return !strcmp(key, "id") || !strcmp(key, "label") ||
	       !strcmp(key, "source") || !strcmp(key, "target");
}

static int parse_word(struct parser *p, const char *key, struct doc *value)
{
	const char *word = take_word(p);
	char *end;

	if (!*word)
		return topology_fail(p->topo, p->line,
				     "broken GML: \"%s\" has no value", key);
	(void)strtod(word, &end);
	if (*end && !is_name(key))
		return topology_fail(p->topo, p->line,
				     "broken GML: %s has %s, which is neither a number nor in quotes",
				     key, word);
	value->text = word;
	return 0;
}

static int parse_key(struct parser *p, struct doc *key)
{
	char first[] = { *p->at, '\0' };

	*key = (struct doc){ .text = take_word(p), .line = p->line };
	if (isalpha((unsigned char)*first) || *first == '_')
		return 0;
	return topology_fail(p->topo, p->line,
			     "broken GML: a key is missing before %s",
			     *key->text ? key->text : first);
}

static int parse_list(struct parser *p, struct doc *map, int depth)
{
	*map = (struct doc){ .line = p->line, .kind = DOC_MAP };
	if (depth > PLAN_MAX_DEPTH)
		return topology_fail(p->topo, p->line,
				     "nested more than %d deep",
				     PLAN_MAX_DEPTH);
	p->at += !!depth;
	for (skip_blanks(p); *p->at != (depth ? ']' : '\0'); skip_blanks(p)) {
		struct doc key, value;
		int err;

		if (!*p->at)
			return topology_fail(p->topo, map->line,
					     "broken GML: the file ends before this [ is closed");
		if (parse_key(p, &key))
			return -1;
		skip_blanks(p);
		value = (struct doc){ .line = p->line, .kind = DOC_TEXT };
		if (*p->at == '[')
			err = parse_list(p, &value, depth + 1);
		else if (*p->at == '"')
			err = parse_string(p, &value);
		else
			err = parse_word(p, key.text, &value);
		if (err)
			return err;
		tree_append(p->topo, map, key);
		tree_append(p->topo, map, value);
	}
	p->at += !!depth;
	return 0;
}

int gml_parse(struct topology *topo, const char *text, struct doc *root)
{
	struct parser parser = { topo, text, 1 };

	return parse_list(&parser, root, 0);
}
