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
	    isalnum((unsigned char)text[len]))
		return NULL;
	return skip_blanks(text + len);
}

/* Whether some line has @word first, and @mark after it. */
static bool has_key(const char *text, const char *word, char mark)
{
	while (*(text = skip_blanks(text))) {
		const char *rest = after_word(text, word);

		if (rest && *rest == mark)
			return true;
		text += strcspn(text, "\n");
	}
	return false;
}

static bool is_dot(const char *start)
{
	const char *rest = after_word(start, "graph");

	if (rest)
		return *rest != '[';
	return after_word(start, "digraph") || after_word(start, "strict");
}

static int read_text(struct topology *topo, const char *text, size_t size)
{
	const char *start = skip_blanks(text);

	if (!*start)
		return topology_fail(topo, 0,
				     "the file is empty, or all comment");
	if (*start == '<')
		return read_xml(topo, text, size);
	if (is_dot(start))
		return read_dot(topo, text, size);
	if (has_key(start, "graph", '['))
		return read_gml(topo, text, size);
	if (has_key(start, "topology", ':') ||
	    (*start == '{' && strstr(start, "\"topology\"")))
		return read_containerlab(topo, text, size);

	if (has_key(start, "version", ':') ||
	    (*start == '{' && strstr(start, "\"version\"")))
		return topology_fail(topo, 0, "a plan needs no import");
	if (!strncmp(start, "?SNDlib", strlen("?SNDlib")))
		return topology_fail(topo, 1,
				     "use SNDlib's XML, not its native format");
	return topology_fail(topo, 0,
			     "not GraphML, GML, SNDlib XML, DOT or containerlab");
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
	return err;
}
