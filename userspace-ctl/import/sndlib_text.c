// SPDX-License-Identifier: GPL-2.0
/* SNDlib's native format: sections, each a name and its entries in brackets. */
#include <math.h>
#include <string.h>

#include "import/attributes.h"
#include "import/readers.h"
#include "import/sndlib.h"

struct reader {
	struct sndlib file;
	struct topology *topo;
	const char *at;
	const char *word; /* the next one; "" at the end */
	long line;	  /* of that word */
};

/* Returns the word that was next. A bracket is a word by itself. */
static const char *take(struct reader *r)
{
	const char *word = r->word;
	size_t len;

	while (*r->at && strchr(" \t\r\n#", *r->at)) {
		r->line += *r->at == '\n';
		r->at += *r->at == '#' ? strcspn(r->at, "\n") : 1;
	}
	len = strcspn(r->at, " \t\r\n#()");
	if (!len && *r->at)
		len = 1;
	r->word = topology_text(r->topo, r->at, len);
	r->at += len;
	return word;
}

static bool next_is(const struct reader *r, const char *word)
{
	return !strcmp(r->word, word);
}

static int expected(struct reader *r, const char *what)
{
	if (!*r->word)
		return topology_fail(r->topo, r->line,
				     "the file ends where %s should be", what);
	return topology_fail(r->topo, r->line,
			     "\"%s\" stands where %s should be", r->word, what);
}

static int take_bracket(struct reader *r, const char *bracket)
{
	if (!next_is(r, bracket))
		return expected(r, bracket);
	take(r);
	return 0;
}

static int take_name(struct reader *r, const char *what, const char **name)
{
	*name = r->word;
	if (strchr("()", *r->word))
		return expected(r, what);
	take(r);
	return 0;
}

static int take_number(struct reader *r, const char *what, double *value)
{
	*value = parse_number(r->word);
	if (isnan(*value))
		return expected(r, what);
	take(r);
	return 0;
}

static int skip_number(struct reader *r, const char *what)
{
	double unused;

	return take_number(r, what, &unused);
}

/* ( source target ) */
static int take_ends(struct reader *r, struct site *ends[2])
{
	if (take_bracket(r, "("))
		return -1;
	for (int i = 0; i < 2; i++) {
		long line = r->line;
		const char *name;

		if (take_name(r, "a node", &name))
			return -1;
		ends[i] = topology_get_site(r->topo, name, line);
		if (!ends[i])
			return -1;
	}
	return take_bracket(r, ")");
}

/* key = any text up to the end of the line */
static int read_meta(struct reader *r)
{
	const char *start = r->at - strlen(r->word);
	size_t len = strcspn(start, "#\n");
	char *entry = topology_text(r->topo, start, len);
	char *value = strchr(entry, '='), *end = entry + len;

	if (!value)
		return expected(r, "key = value");
	while (strchr(" \t\r", end[-1]))
		*--end = '\0';
	value += 1 + strspn(value + 1, " \t");
	entry[strcspn(entry, " \t=")] = '\0';
	if (!strcasecmp(entry, "unit") &&
	    sndlib_set_unit(&r->file, value, r->line))
		return -1;
	r->at = start + len;
	take(r);
	return 0;
}

/* id [( longitude latitude )] */
static int read_node(struct reader *r)
{
	long line = r->line;
	struct site *site;
	const char *name;
	double x, y;

	if (take_name(r, "a node", &name))
		return -1;
	site = topology_add_site(r->topo, name, line);
	if (!site)
		return -1;
	if (!next_is(r, "("))
		return 0;
	take(r);
	if (take_number(r, "a longitude", &x) ||
	    take_number(r, "a latitude", &y))
		return -1;
	site_place(site, x, y);
	return take_bracket(r, ")");
}

/* id ( source target ) capacity, three costs ( {capacity cost}... ) */
static int read_link(struct reader *r)
{
	struct sndlib_link link = { .line = r->line };

	if (take_name(r, "a link", &link.id) || take_ends(r, link.ends) ||
	    take_number(r, "a capacity", &link.installed) ||
	    skip_number(r, "the capacity's cost") ||
	    skip_number(r, "a routing cost") ||
	    skip_number(r, "a setup cost") || take_bracket(r, "("))
		return -1;
	while (!next_is(r, ")")) {
		double size;

		if (take_number(r, "a module's capacity", &size) ||
		    skip_number(r, "a module's cost"))
			return -1;
		link.largest = fmax(link.largest, size);
	}
	take(r);
	return sndlib_add_link(&r->file, &link);
}

/* id ( source target ) routing-unit value {most-hops | UNLIMITED} */
static int read_demand(struct reader *r)
{
	struct site *ends[2] = {};
	long line = r->line;
	const char *id;
	double rate;

	if (take_name(r, "a demand", &id) || take_ends(r, ends) ||
	    skip_number(r, "a routing unit") ||
	    take_number(r, "a demand's value", &rate))
		return -1;
	if (rate < 0)
		return topology_fail(r->topo, line, "this demand is negative");
	topology_add_traffic(r->topo,
			     (struct traffic){ ends[0], ends[1], rate });
	if (!next_is(r, "UNLIMITED"))
		return skip_number(r, "a path's length or UNLIMITED");
	take(r);
	return 0;
}

/* demand ( {path ( link... )}... ), which nodes compute for themselves */
static int skip_paths(struct reader *r)
{
	const char *id;

	if (take_name(r, "a demand", &id) || take_bracket(r, "("))
		return -1;
	for (size_t depth = 1; depth; take(r)) {
		if (!*r->word)
			return expected(r, ")");
		depth += next_is(r, "(") - next_is(r, ")");
	}
	return 0;
}

static int read_section(struct reader *r)
{
	static const struct {
		const char *name;
		int (*read_entry)(struct reader *r);
	} sections[] = {
		{ "META", read_meta },
		{ "NODES", read_node },
		{ "LINKS", read_link },
		{ "DEMANDS", read_demand },
		{ "ADMISSIBLE_PATHS", skip_paths },
	};

	for (size_t i = 0; i < ARRAY_SIZE(sections); i++) {
		if (!next_is(r, sections[i].name))
			continue;
		take(r);
		if (take_bracket(r, "("))
			return -1;
		while (!next_is(r, ")"))
			if (sections[i].read_entry(r))
				return -1;
		return take_bracket(r, ")");
	}
	return expected(r, "a section such as NODES");
}

/* ?SNDlib native format; type: network; version: 1.0 */
static int read_header(struct reader *r)
{
	size_t len = strcspn(r->at, "\n");
	const char *type = strstr(topology_text(r->topo, r->at, len), "type:");

	if (type) {
		type += strlen("type:");
		type += strspn(type, " \t");
	}
	if (type && strncmp(type, "network", strlen("network")) != 0)
		return topology_fail(r->topo, r->line,
				     "this is SNDlib's \"%.*s\", not a network",
				     (int)strcspn(type, ";\r"), type);
	r->at += len;
	take(r);
	return 0;
}

int read_sndlib_text(struct topology *topo, const char *text)
{
	struct reader r = { { .topo = topo }, topo, text, "", 1 };
	bool has_links = false;

	topo->format = "SNDlib";
	topo->geographic = true;
	take(&r);
	if (next_is(&r, "?SNDlib") && read_header(&r))
		return -1;
	while (*r.word || !has_links) {
		if (!*r.word)
			return expected(&r, "the LINKS");
		has_links |= next_is(&r, "LINKS");
		if (read_section(&r))
			return -1;
	}
	return sndlib_finish(&r.file);
}
