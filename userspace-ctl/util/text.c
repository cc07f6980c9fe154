// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <string.h>

#include "util/base.h"
#include "util/text.h"

size_t utf8_decode(const char *text, unsigned int *code)
{
	static const unsigned int least[] = { 0, 0, 0x80, 0x800, 0x10000 };
	const unsigned char *byte = (const unsigned char *)text;
	size_t len;

	*code = byte[0];
	if (byte[0] < 0x80)
		return 1;
	if (byte[0] < 0xc0 || byte[0] > 0xf4)
		return 0;
	len = 2 + (byte[0] >= 0xe0) + (byte[0] >= 0xf0);
	*code &= 0x7f >> len;
	for (size_t i = 1; i < len; i++) {
		if ((byte[i] & 0xc0) != 0x80)
			return 0;
		*code = *code << 6 | (byte[i] & 0x3f);
	}
	if (*code < least[len] || *code > 0x10ffff ||
	    (*code >= 0xd800 && *code <= 0xdfff))
		return 0;
	return len;
}

size_t printable_length(const char *text)
{
	unsigned int code;
	size_t len = utf8_decode(text, &code);

	if (code < ' ' || (code >= 0x7f && code < 0xa0))
		return 0;
	/* YAML breaks lines at the first two, and forbids the others. */
	if (code == 0x2028 || code == 0x2029 || code == 0xfeff ||
	    code == 0xfffe || code == 0xffff)
		return 0;
	return len;
}

/* Edits from one to the other, whatever their case; a swap counts as one. */
static size_t edit_distance(const char *a, const char *b)
{
	enum {
		LONGEST = 40
	};
	size_t n = strnlen(a, LONGEST), m = strnlen(b, LONGEST);
	uint8_t d[LONGEST + 1][LONGEST + 1];

	for (size_t i = 0; i <= n; i++) {
		for (size_t j = 0; j <= m; j++) {
			size_t best = i + j;

			if (i && j) {
				best = d[i - 1][j - 1] +
				       (tolower((uint8_t)a[i - 1]) !=
					tolower((uint8_t)b[j - 1]));
				best = min_u64(best, d[i - 1][j] + 1);
				best = min_u64(best, d[i][j - 1] + 1);
			}
			if (i > 1 && j > 1 && a[i - 1] == b[j - 2] &&
			    a[i - 2] == b[j - 1])
				best = min_u64(best, d[i - 2][j - 2] + 1);
			d[i][j] = best;
		}
	}
	return d[n][m];
}

void nearest_try(struct nearest *nearest, const char *known)
{
	size_t distance = edit_distance(nearest->word, known);

	if (nearest->best && distance >= nearest->distance)
		return;
	nearest->best = known;
	nearest->distance = distance;
}
