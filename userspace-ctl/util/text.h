/* SPDX-License-Identifier: GPL-2.0 */
/* Characters and words. */
#ifndef SPIDER_UTIL_TEXT_H
#define SPIDER_UTIL_TEXT_H

#include <stddef.h>
#include <stdint.h>

/* The length of the UTF-8 character at @text, or 0 if it is not one. */
size_t utf8_decode(const char *text, unsigned int *code);

/* The length of the printable UTF-8 character at @text, or 0. */
size_t printable_length(const char *text);

/* "s" unless @count is 1. */
static inline const char *plural(uint64_t count)
{
	return count == 1 ? "" : "s";
}

/* Finds the known word that @word is most likely a misspelling of. */
struct nearest {
	const char *word;
	const char *best;
	size_t distance;
};

void nearest_try(struct nearest *nearest, const char *known);

#endif /* SPIDER_UTIL_TEXT_H */
