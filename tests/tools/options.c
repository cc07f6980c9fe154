// SPDX-License-Identifier: GPL-2.0
/* The command line, read by tables. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "traffic.h"

#define MAX_TIME (86400 * SEC)

long parse_number(const char *what, const char *text, long min, long max)
{
	char *end;
	long value;

	errno = 0;
	value = strtol(text, &end, strncmp(text, "0x", 2) ? 10 : 16);
	if (errno || end == text || *end || value < min || value > max)
		errx(1, "%s takes a number from %ld to %ld", what, min, max);
	return value;
}

static long parse_time(const char *what, const char *text)
{
	double value;
	char *unit;

	value = strtod(text, &unit);
	if (!strcmp(unit, "us"))
		value *= USEC;
	else if (!strcmp(unit, "ms"))
		value *= MSEC;
	else if (!strcmp(unit, "s"))
		value *= SEC;
	else
		value = -1;
	if (unit == text || !(value >= 0 && value <= MAX_TIME))
		errx(1, "%s takes a time such as 250us, 20ms or 1.5s", what);
	return (long)value;
}

static void append(struct arguments *words, char *word)
{
	words->word = reallocarray(words->word, words->count + 1, sizeof(word));
	if (!words->word)
		err(1, "realloc");
	words->word[words->count++] = word;
}

static const struct option_spec *find(const struct option_spec *spec,
				      const char *name)
{
	for (; spec && spec->name; spec++)
		if (!strcmp(spec->name, name))
			return spec;
	return NULL;
}

static void store(const struct option_spec *spec, char *text)
{
	long *number = spec->value;

	if (!text)
		errx(1, "%s needs a value", spec->name);
	if (spec->type == OPTION_NUMBER)
		*number = parse_number(spec->name, text, spec->min, spec->max);
	else if (spec->type == OPTION_TIME)
		*number = parse_time(spec->name, text);
	else if (spec->type == OPTION_TEXT)
		*(char **)spec->value = text;
	else
		append(spec->value, text);
}

/* Returns the words that are not options. */
struct arguments parse_options(char **argv, const struct option_spec *own,
			       const struct option_spec *shared)
{
	const struct option_spec *spec;
	struct arguments rest = {};

	for (; *argv; argv++) {
		spec = find(own, *argv) ?: find(shared, *argv);
		if (spec && spec->type == OPTION_FLAG)
			*(bool *)spec->value = true;
		else if (spec)
			store(spec, *++argv);
		else if (**argv == '-')
			errx(1, "unknown option %s; try --help", *argv);
		else
			append(&rest, *argv);
	}
	return rest;
}
