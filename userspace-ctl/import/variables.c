// SPDX-License-Identifier: GPL-2.0
/* $NAME, ${NAME} and ${NAME:-word} with its kin, as containerlab has them. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "import/import.h"
#include "import/readers.h"

struct expander {
	struct topology *topo;
	FILE *out;
	struct dict seen;
	struct tally used;
};

static size_t name_length(const char *text)
{
	size_t len = 0;

	if (isdigit((unsigned char)*text))
		return 0;
	while (isalnum((unsigned char)text[len]) || text[len] == '_')
		len++;
	return len;
}

/* The file alone does not tell the result, so each use is noted. */
static const char *look_up(struct expander *e, const char *text, size_t len)
{
	char *name = topology_text(e->topo, text, len);
	const char *value = getenv(name);

	if (value && !dict_get(&e->seen, name)) {
		dict_add(&e->seen, name, name);
		tally_add(&e->used, "%s", name);
	}
	return value;
}

/* These three write what @text starts with, and return its length. */
static size_t put_plain(struct expander *e, const char *text)
{
	size_t len = *text == '$' ? name_length(text + 1) : 0;
	const char *value = len ? look_up(e, text + 1, len) : NULL;

	if (value)
		fputs(value, e->out);
	else
		fwrite(text, 1, len + 1, e->out);
	return len + 1;
}

static size_t put_braced(struct expander *e, const char *text)
{
	size_t len = name_length(text + 2);
	const char *sign = text + 2 + len, *end, *value;
	bool colon = *sign == ':';
	bool set;

	sign += colon;
	end = sign + strcspn(sign, "{}\n");
	if (!len || *end != '}' || !strchr(colon ? "-=+" : "-=+}", *sign))
		return put_plain(e, text);
	value = look_up(e, text + 2, len);
	set = value && (*value || !colon);
	if (*sign == '}' && !set)
		return put_plain(e, text);
	if (set && *sign != '+')
		fputs(value, e->out);
	else if (set || *sign != '+')
		for (const char *word = sign + 1; word < end;)
			word += put_plain(e, word);
	return end + 1 - text;
}

static size_t put_any(struct expander *e, const char *text)
{
	size_t len = strcspn(text, "$");

	if (len) {
		fwrite(text, 1, len, e->out);
		return len;
	}
	if (text[1] == '$') {
		fputc('$', e->out);
		return 2;
	}
	return text[1] == '{' ? put_braced(e, text) : put_plain(e, text);
}

char *expand_variables(struct topology *topo, const char *text)
{
	struct expander e = { .topo = topo };
	char *result;
	size_t size;

	e.out = cli_need(open_memstream(&result, &size));
	while (*text && ftell(e.out) <= IMPORT_MAX_FILE)
		text += put_any(&e, text);
	fclose(e.out);
	dict_free(&e.seen);
	tally_note(topo, &e.used, "variables taken from the environment");
	if (!*text)
		return result;
	free(result);
	topology_fail(topo, 0, "its variables make the file larger than %d MiB",
		      IMPORT_MAX_FILE >> 20);
	return NULL;
}
