// SPDX-License-Identifier: GPL-2.0
/* Makes UTF-8 of a topology file. Unlike a plan, one may be in a legacy code:
 * GML is defined as Latin-1, and XML may declare any.
 */
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#include "import/readers.h"
#include "util/text.h"

#define ENCODING_MAX 40

static long line_at(const char *text, size_t offset)
{
	long line = 1;

	for (size_t i = 0; i < offset; i++)
		line += text[i] == '\n';
	return line;
}

/* Returns NULL, with the line at fault, if @data is not in @encoding. That line
 * is 0 if there is no converter.
 */
static char *convert(const char *encoding, const char *data, size_t size,
		     long *line)
{
	iconv_t converter = iconv_open("UTF-8", encoding);
	size_t room = 3 * size, used;
	char *in = (char *)data;
	char *text, *out;

	*line = 0;
	if ((intptr_t)converter == -1)
		return NULL;
	text = cli_need(calloc(room + 1, 1));
	out = text;
	iconv(converter, &in, &size, &out, &room);
	iconv_close(converter);
	used = strlen(text);
	if (!size && text + used == out)
		return text;
	*line = line_at(text, used);
	free(text);
	return NULL;
}

/* The encoding that the first bytes give away, by a mark or by their zeros. */
static const char *evident_encoding(const char *data, size_t size)
{
	if (size < 4)
		return NULL;
	if (!memcmp(data, "\xff\xfe\0\0", 4) ||
	    !memcmp(data, "\0\0\xfe\xff", 4))
		return "UTF-32";
	if (!memcmp(data, "\xff\xfe", 2) || !memcmp(data, "\xfe\xff", 2))
		return "UTF-16";
	if (!memcmp(data, "\xef\xbb\xbf", 3))
		return "UTF-8";
	if (data[0] && !data[1])
		return "UTF-16LE";
	return !data[0] && data[1] ? "UTF-16BE" : NULL;
}

static bool declared_encoding(const char *data, size_t size,
			      char name[static ENCODING_MAX + 1])
{
	char *head = cli_need(strndup(data, size < 200 ? size : 200));
	const char *key = strstr(head, "encoding");
	bool found;

	found = !strncmp(head, "<?xml", strlen("<?xml")) && key &&
		sscanf(key, "encoding = %*[\"']%40[-_A-Za-z0-9]", name) == 1;
	free(head);
	return found;
}

/* Latin-1 seldom happens to spell a character of UTF-8. */
static bool mostly_utf8(const char *data, size_t size)
{
	char *text = cli_need(strndup(data, size));
	size_t good = 0, bad = 0;

	for (const char *at = text; *at;) {
		unsigned int code;
		size_t len = utf8_decode(at, &code);

		good += len > 1;
		bad += !len;
		at += len ? len : 1;
	}
	free(text);
	return good && good >= bad;
}

/* Drops byte-order marks, and ends lines in a way that every reader knows. */
static void tidy(char *text)
{
	const char *in = text;

	while (!strncmp(in, "\xef\xbb\xbf", 3))
		in += 3;
	for (; *in; in++)
		*text++ = *in == '\r' && in[1] != '\n' ? '\n' : *in;
	*text = '\0';
}

char *decode_text(struct topology *topo, const void *data, size_t size)
{
	const char *encoding = evident_encoding(data, size);
	char declared[ENCODING_MAX + 1];
	char *text;
	long line;

	/* UTF-8 goes first, as editors convert but leave the declaration. */
	text = convert(encoding ? encoding : "UTF-8", data, size, &line);
	if (!text && !encoding && declared_encoding(data, size, declared)) {
		encoding = declared;
		text = convert(encoding, data, size, &line);
	} else if (!text && !encoding && mostly_utf8(data, size)) {
		encoding = "UTF-8";
	} else if (!text && !encoding) {
		topology_note(topo, "line %ld is not UTF-8; read as Latin-1",
			      line);
		text = convert("WINDOWS-1252", data, size, &line);
	}
	if (!text && !line) {
		topology_fail(topo, 0,
			      "the converter for %s is missing, or does not fit in memory",
			      encoding ? encoding : "Latin-1");
		return NULL;
	}
	if (!text) {
		topology_fail(topo, line, "this is not %s text",
			      encoding ? encoding : "UTF-8 or Latin-1");
		return NULL;
	}
	tidy(text);
	return text;
}
