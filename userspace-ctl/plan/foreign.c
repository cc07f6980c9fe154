// SPDX-License-Identifier: GPL-2.0
/* This only chooses a message, so a look at the start of the file will do. The
 * importers, which may not be installed, have the last word.
 */
#include <regex.h>
#include <stdlib.h>
#include <string.h>

#include "plan/foreign.h"

#define HEAD (256 << 10) /* bytes */

#define BLANK	  "[ \t\r]*"
/* At the top of a YAML file, or anywhere in JSON. */
#define KEY(name) "(^|^\\{" BLANK "|\")(" name ")\"?" BLANK ":"

static const struct {
	const char *name, *pattern;
} formats[] = {
	{ "GraphML", "<([a-z]+:)?graphml" },
	{ "SNDlib XML", "xmlns.*sndlib|<networkStructure" },
	{ "SNDlib text", "^\\?SNDlib|^" BLANK "NODES" BLANK "\\(" },
	{ "DOT", "^" BLANK "(strict +)?(di)?graph( [^:[{]*)?[[:space:]]*\\{" },
	{ "GML", "^" BLANK "graph[[:space:]]*\\[" },
	{ "a containerlab topology", KEY("topology") },
	{ "node-link JSON", "\"(directed|multigraph|source)\"" BLANK ":" },
	{ "a netlab topology",
	  KEY("defaults[^ :]*|provider|module|groups|addressing|plugin") },
};

static bool holds(const char *text, const char *pattern)
{
	regex_t regex;
	bool found;

	if (regcomp(&regex, pattern,
		    REG_EXTENDED | REG_NEWLINE | REG_NOSUB | REG_ICASE))
		return false;
	found = !regexec(&regex, text, 0, NULL, 0);
	regfree(&regex);
	return found;
}

/* The ASCII in the start of a text in any encoding. The caller frees it. */
static char *ascii_head(const char *data, size_t size)
{
	char *text = calloc(1, HEAD + 1), *end = text;

	for (size_t i = 0; text && i < size && i < HEAD; i++)
		if ((signed char)data[i] > 0)
			*end++ = data[i];
	return text;
}

void foreign_explain(const char *data, size_t size, const char *source,
		     struct plan_error *err)
{
	char *text = ascii_head(data, size);
	bool versioned;

	if (!text)
		return;
	versioned = holds(text,
			  KEY("version") BLANK "\"?1\"?" BLANK "($|[,}#])");
	err->unlike_a_plan = !versioned || !strstr(text, "nodes") ||
			     !strstr(text, "endpoints");
	for (size_t i = 0; !versioned && i < ARRAY_SIZE(formats); i++) {
		if (!holds(text, formats[i].pattern))
			continue;
		plan_report(err, source, 0,
			    "not a plan, but %s; \"spiderctl import\" makes a plan of it",
			    formats[i].name);
		break;
	}
	free(text);
}
