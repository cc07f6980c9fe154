// SPDX-License-Identifier: GPL-2.0
/* Gives every site a name of its own, fit to type and to be a host's name. */
#include <ctype.h>
#include <iconv.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <wctype.h>

#include "import/import.h"
#include "util/text.h"

/* Leaves room for a number within the 63 bytes of a host name. */
#define STEM_MAX 56

struct namer {
	iconv_t to_ascii;
	struct dict taken;
	struct tally respelled, unnamed, repeated;
};

/* Writes the character at @text, of @len bytes, as a name may hold it: without
 * its accent, unchanged if it is a letter of another script, else as a dash.
 */
static void spell(struct namer *namer, const char *text, size_t len,
		  unsigned int code, char out[static 16])
{
	size_t left = len, room = 15;
	char *in = (char *)text;
	char *end = out;

	memset(out, 0, 16);
	if (code == '\'' || (code >= 0x300 && code < 0x370))
		return; /* an apostrophe or a combining accent splits no word */
	if (code == '_' || code == '.') {
		*out = (char)code;
		return;
	}
	if (!iswalnum(code)) {
		*out = '-';
		return;
	}
	iconv(namer->to_ascii, &in, &left, &end, &room);
	for (end = out; isalnum((unsigned char)*end);)
		end++;
	if (end == out || *end) {
		memcpy(out, text, len);
		out[len] = '\0';
	}
}

/* Only the first line counts, whether it ends in a newline or in DOT's \n. */
static void make_stem(struct namer *namer, const char *label,
		      char stem[static STEM_MAX + 1])
{
	size_t used = 0;

	while (*label) {
		unsigned int code;
		size_t len = utf8_decode(label, &code);
		char piece[16];

		if (!len ||
		    (used && (code == '\n' || !strncmp(label, "\\n", 2))))
			break;
		spell(namer, label, len, code, piece);
		label += len;
		if ((*piece == '-' || *piece == '.') &&
		    (!used || strchr("-.", stem[used - 1])))
			continue;
		if (used + strlen(piece) > STEM_MAX)
			break;
		used = stpcpy(stem + used, piece) - stem;
	}
	while (used && strchr("-.", stem[used - 1]))
		used--;
	stem[used] = '\0';
}

static bool claim(struct namer *namer, struct site *site, const char *name)
{
	if (dict_get(&namer->taken, name))
		return false;
	site->name = cli_need(strdup(name));
	dict_add(&namer->taken, site->name, site);
	return true;
}

static void claim_numbered(struct namer *namer, struct site *site,
			   const char *stem, size_t number)
{
	char name[STEM_MAX + 24];

	do {
		snprintf(name, sizeof(name), "%s-%zu", stem, number++);
	} while (!claim(namer, site, name));
}

static void rename_site(struct namer *namer, struct site *site, size_t id)
{
	char stem[STEM_MAX + 1];

	make_stem(namer, site->label, stem);
	/* Topology Zoo has Python's None where a place has no name. */
	if (!*stem || !strcmp(stem, "None")) {
		claim_numbered(namer, site, site->transit ? "junction" : "node",
			       id);
		tally_add(&namer->unnamed, "%s", site->name);
	} else if (claim(namer, site, stem)) {
		tally_add(&namer->respelled, "\"%s\" as %s", site->label, stem);
	} else {
		claim_numbered(namer, site, stem, 2);
		tally_add(&namer->repeated, "%s", site->name);
	}
}

static void name_all(struct namer *namer, struct topology *topo)
{
	/* Labels that are good names go first, so that nobody takes theirs. */
	for (size_t i = 0; i < topo->n_sites; i++) {
		struct site *site = &topo->sites[i];
		char stem[STEM_MAX + 1];

		/* Among nodes with names, a mere number is none. */
		if (topo->labelled && !site->labelled &&
		    !site->key[strspn(site->key, "0123456789")])
			site_set_label(site, "");
		make_stem(namer, site->label, stem);
		if (*stem && !strcmp(stem, site->label) &&
		    strcmp(stem, "None") != 0)
			claim(namer, site, stem);
	}
	for (size_t i = 0; i < topo->n_sites; i++)
		if (!topo->sites[i].name)
			rename_site(namer, &topo->sites[i], i + 1);

	tally_note(topo, &namer->respelled, "names respelled");
	tally_note(topo, &namer->repeated, "repeated names numbered");
	tally_note(topo, &namer->unnamed, "unnamed nodes named");
}

static bool all_ascii(const struct topology *topo)
{
	for (size_t i = 0; i < topo->n_sites; i++)
		for (const char *at = topo->sites[i].label; *at; at++)
			if (!isascii(*at))
				return false;
	return true;
}

int name_sites(struct topology *topo)
{
	/* The same names whatever the user's locale. */
	locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
	struct namer namer = {};
	locale_t before;

	if (!utf8 && !all_ascii(topo))
		return topology_fail(topo, 0,
				     "its names need the locale C.UTF-8, which is missing or does not fit in memory");
	before = uselocale(utf8);
	namer.to_ascii = iconv_open("ASCII//TRANSLIT", "UTF-8");
	name_all(&namer, topo);
	dict_free(&namer.taken);
	iconv_close(namer.to_ascii);
	uselocale(before);
	if (utf8)
		freelocale(utf8);
	return 0;
}
