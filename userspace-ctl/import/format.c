// SPDX-License-Identifier: GPL-2.0
/* Tells the formats apart by their content, and calls the right reader. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "import/import.h"
#include "import/readers.h"

/* A comment that is left open takes the rest, so that it is searched once. */
static const char *skip_comment(const char *text)
{
	const char *end = strstr(text, "*/");

	return end ? end + 2 : text + strlen(text);
}

/* Skips white space and the comments of GML, DOT and YAML. */
static const char *skip_blanks(const char *text)
{
	for (;;) {
		text += strspn(text, " \t\r\n");
		if (*text == '#' || !strncmp(text, "//", 2))
			text += strcspn(text, "\n");
		else if (!strncmp(text, "/*", 2))
			text = skip_comment(text + 2);
		else
			return text;
	}
}

/* What follows @word, if @text starts with that whole word; else NULL. */
static const char *after_word(const char *text, const char *word)
{
	size_t len = strlen(word);

	if (strncasecmp(text, word, len) != 0 ||
	    isalnum((unsigned char)text[len]) || text[len] == '_')
		return NULL;
	return skip_blanks(text + len);
}

static bool is_dot(const char *start)
{
	const char *rest = after_word(start, "graph");

	if (rest)
		return *rest != '[' && *rest != ':';
	return after_word(start, "digraph") || after_word(start, "strict");
}

/* JSON, a directive, a document's start, or a key. */
static bool is_yaml(const char *start)
{
	const char *end = start + strcspn(start, ": \t\n");

	return strchr("{%\"'", *start) || !strncmp(start, "---", 3) ||
	       end[strspn(end, " \t")] == ':';
}

static bool is_sndlib(const char *start)
{
	const char *rest = after_word(start, "META");

	if (!rest)
		rest = after_word(start, "NODES");
	return after_word(start, "?SNDlib") || (rest && *rest == '(');
}

/* Other keys, such as Creator, may come before the graph. */
static bool is_gml(const char *text)
{
	while (*(text = skip_blanks(text))) {
		const char *rest = after_word(text, "graph");

		if (rest && *rest == '[')
			return true;
		text += strcspn(text, " \t\r\n");
	}
	return false;
}

int unknown_format(struct topology *topo)
{
	return topology_fail(topo, 0,
			     "not GraphML, GML, DOT, node-link JSON, SNDlib, containerlab or netlab");
}

static int read_text(struct topology *topo, const char *text, size_t size)
{
	const char *start = skip_blanks(text);

	if (!*start)
		return topology_fail(topo, 0,
				     "the file is empty, or all comment");
	if (!strncmp(start, "```", 3))
		return topology_fail(topo, 0,
				     "remove the lines of ``` round the text");
	if (*start == '<')
		return read_xml(topo, text, size);
	if (is_dot(start))
		return read_dot(topo, text, size);
	if (is_yaml(start))
		return read_yaml(topo, text);
	if (is_sndlib(start))
		return read_sndlib_text(topo, text);
	if (is_gml(start))
		return read_gml(topo, text);
	return unknown_format(topo);
}

int read_topology(struct topology *topo, const void *data, size_t size)
{
	char *text;
	int err;

	if (size > IMPORT_MAX_FILE)
		return topology_fail(topo, 0, "the file is larger than %d MiB",
				     IMPORT_MAX_FILE >> 20);
	text = decode_text(topo, data, size);
	if (!text)
		return -1;
	err = read_text(topo, text, strlen(text));
	free(text);
	return err || topo->error ? -1 : 0;
}
