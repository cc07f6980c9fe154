// SPDX-License-Identifier: GPL-2.0
/* All arithmetic is on integers: "0.002s" is exactly "2ms", in any locale. */
#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "plan/units.h"
#include "util/base.h"

#define MICRO_SIGN     "\u00b5"
#define GREEK_MU       "\u03bc"
#define NO_BREAK_SPACE "\u00a0"
#define NARROW_SPACE   "\u202f"
#define MAX_EXPONENT   100

/* Worth @factor times ten to the @exponent. */
struct suffix {
	const char *name;
	int exponent;
	uint32_t factor;
};

static const struct suffix no_suffix[] = { { "", 0, 1 }, {} };
static const struct suffix percents[] = { { "%", 0, 1 }, { "", 0, 1 }, {} };

static const struct suffix durations[] = {
	{ "ns", -3, 1 },
	{ "us", 0, 1 },
	{ MICRO_SIGN "s", 0, 1 },
	{ GREEK_MU "s", 0, 1 },
	{ "usec", 0, 1 },
	{ "ms", 3, 1 },
	{ "msec", 3, 1 },
	{ "s", 6, 1 },
	{ "sec", 6, 1 },
	{ "m", 6, 60 },
	{ "min", 6, 60 },
	{ "h", 6, 3600 },
	{},
};

/* Followed by one of rate_units[]. */
static const struct suffix rates[] = {
	{ "", 0, 1 },  { "k", 3, 1 },  { "M", 6, 1 },
	{ "G", 9, 1 }, { "T", 12, 1 }, {},
};

static const char *const rate_units[] = { "", "bit", "bit/s", "bps", "b/s" };

static const struct suffix sizes[] = {
	{ "", 0, 1 },	       { "B", 0, 1 },	      { "kB", 3, 1 },
	{ "MB", 6, 1 },	       { "GB", 9, 1 },	      { "KiB", 0, 1 << 10 },
	{ "MiB", 0, 1 << 20 }, { "GiB", 0, 1 << 30 }, {},
};

static const struct {
	const struct suffix *suffixes;
	const char *problem;
} units[] = {
	[PLAN_NUMBER] = { no_suffix, "is not a whole number" },
	[PLAN_DURATION] = { durations,
			    "is not a duration such as 2ms or 1.5s" },
	[PLAN_RATE] = { rates, "is not a rate such as 100Mbit or 2.5Gbit" },
	[PLAN_SIZE] = { sizes, "is not a size such as 512KiB or 4MiB" },
	[PLAN_PERCENT] = { percents, "is not a whole percentage such as 25%" },
};

/* Worth @digits times ten to the @exponent. */
struct decimal {
	uint64_t digits;
	int exponent;
};

static const char *parse_exponent(const char *text, struct decimal *number)
{
	const char *at = text;
	int sign, exponent = 0;

	if (*at != 'e' && *at != 'E')
		return text;
	sign = *++at == '-' ? -1 : 1;
	at += *at == '-' || *at == '+';
	if (!isdigit((uint8_t)*at))
		return text;
	for (; isdigit((uint8_t)*at); at++)
		exponent = (int)min_u64(exponent * 10 + *at - '0',
					MAX_EXPONENT);
	number->exponent += sign * exponent;
	return at;
}

/* Returns what follows the number, or NULL if there is none. */
static const char *parse_decimal(const char *text, struct decimal *number)
{
	bool fraction = false, any = false;

	*number = (struct decimal){};
	for (text += *text == '+';; text++) {
		if (*text == '.' && !fraction) {
			fraction = true;
			continue;
		}
		if (!isdigit((uint8_t)*text))
			return any ? parse_exponent(text, number) : NULL;
		any = true;
		if (number->digits < UINT64_MAX / 10) {
			number->digits = number->digits * 10 + (*text - '0');
			number->exponent -= fraction;
		} else {
			number->exponent += !fraction;
		}
	}
}

static const char *skip_spaces(const char *text)
{
	for (;;) {
		if (*text == ' ')
			text++;
		else if (!strncmp(text, NO_BREAK_SPACE, strlen(NO_BREAK_SPACE)))
			text += strlen(NO_BREAK_SPACE);
		else if (!strncmp(text, NARROW_SPACE, strlen(NARROW_SPACE)))
			text += strlen(NARROW_SPACE);
		else
			return text;
	}
}

static bool is_rate_unit(const char *text)
{
	/* "MBps" and "MB/s" are bytes, unlike "Mbps" and "MBit". */
	if (*text == 'B' && strncasecmp(text, "bit", 3) != 0)
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(rate_units); i++)
		if (!strcasecmp(text, rate_units[i]))
			return true;
	return false;
}

static const struct suffix *find_suffix(enum plan_unit unit, const char *text)
{
	for (const struct suffix *s = units[unit].suffixes; s->name; s++) {
		size_t len = strlen(s->name);

		if (strncasecmp(text, s->name, len) != 0)
			continue;
		if (unit == PLAN_RATE ? is_rate_unit(text + len) : !text[len])
			return s;
	}
	return NULL;
}

const char *plan_parse_quantity(enum plan_unit unit, const char *text,
				uint64_t *value)
{
	const struct suffix *suffix = NULL;
	bool exact = true, up = false;
	struct decimal number;
	int exponent;

	text = parse_decimal(skip_spaces(text), &number);
	if (text && unit == PLAN_DURATION && !*text)
		suffix = number.digits ? NULL : no_suffix;
	else if (text)
		suffix = find_suffix(unit, skip_spaces(text));
	if (!suffix && text && !*text)
		return "needs a unit: us, ms or s";
	if (!suffix)
		return units[unit].problem;

	if (__builtin_mul_overflow(number.digits, suffix->factor, value))
		return "has too many digits";
	exponent = number.exponent + suffix->exponent;
	for (; exponent > 0; exponent--)
		if (__builtin_mul_overflow(*value, 10, value))
			return "is too large";
	for (; exponent < 0; exponent++) {
		exact &= *value % 10 == 0;
		up = *value % 10 >= 5;
		*value /= 10;
	}
	*value += up;
	if (!exact && (unit == PLAN_NUMBER || unit == PLAN_PERCENT))
		return units[unit].problem;
	return NULL;
}

/* In the largest of @names, each a thousand times the last, that fits. */
static void format_decimal(struct plan_quantity *out, uint64_t value,
			   const char *const *names)
{
	char fraction[14] = "", *at = fraction;
	uint64_t scale = 1, whole;

	for (; names[1] && value / scale >= 1000; names++)
		scale *= 1000;
	whole = value / scale;
	if (value % scale)
		*at++ = '.';
	for (; value % scale; scale /= 10)
		*at++ = "0123456789"[value % scale / (scale / 10)];
	snprintf(out->text, sizeof(out->text), "%" PRIu64 "%s%s", whole,
		 fraction, *names);
}

struct plan_quantity plan_format_quantity(enum plan_unit unit, uint64_t value)
{
	static const char *const bits[] = { "bit",  "kbit", "Mbit",
					    "Gbit", "Tbit", NULL };
	static const char *const bytes[] = { "B", "KiB", "MiB", "GiB", NULL };
	static const char *const seconds[] = { "us", "ms", "s", NULL };
	const char *name = unit == PLAN_PERCENT ? "%" : "";
	struct plan_quantity out;

	if (unit == PLAN_DURATION) {
		format_decimal(&out, value, value ? seconds : seconds + 2);
		return out;
	}
	if (unit == PLAN_RATE) {
		format_decimal(&out, value, bits);
		return out;
	}
	for (size_t i = 0; unit == PLAN_SIZE; i++, value /= 1024) {
		name = bytes[i];
		if (!value || value % 1024 || !bytes[i + 1])
			break;
	}
	snprintf(out.text, sizeof(out.text), "%" PRIu64 "%s", value, name);
	return out;
}
