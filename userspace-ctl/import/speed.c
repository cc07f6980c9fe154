// SPDX-License-Identifier: GPL-2.0
/* Finds a link's speed in a label, which may say anything else as well. */
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "import/attributes.h"

/* SONET's OC-1; SDH's STM-1 is three of them. */
#define OC_1 51.84e6

static const char digits[] = "0123456789";

static double carrier_at(const char *word)
{
	bool stm = !strncmp(word, "STM", 3);

	if (!stm && strncmp(word, "OC", 2) != 0)
		return 0;
	word += stm ? 3 : 2;
	word += *word == '-' || *word == ' ';
	if (!isdigit((unsigned char)*word))
		return 0;
	return (double)strtoul(word, NULL, 10) * (stm ? 3 * OC_1 : OC_1);
}

static bool names_a_cable(const char *label)
{
	static const char *const words[] = {
		"DAC",	 "AOC",	  "cable", "cat", "cord",   "copper",
		"fiber", "fibre", "MMF",   "SMF", "twinax", "UTP",
		"patch", "OM3",	  "OM4",   "OS2"
	};

	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		const char *at = strcasestr(label, words[i]);

		if (at && (at == label || !isalpha((unsigned char)at[-1])))
			return true;
	}
	return false;
}

/* Bit/s in one @unit, such as "Gbps". 0 for any other word; NAN if in doubt. */
static double scale_of(const char *unit, bool of_cable)
{
	static const char *const bits[] = { "b",  "bps", "bit", "bits",
					    "bE", "E",	 "ig",	"igE" };
	static const char prefixes[] = "kmgt";
	const char *prefix = strchr(prefixes, tolower((unsigned char)*unit));
	const char *rest = unit + 1;
	size_t len = 0;
	double scale;

	if (!prefix || !*prefix)
		return 0;
	scale = pow(1000, (double)(prefix - prefixes + 1));
	while (isalnum((unsigned char)rest[len]))
		len++;
	/* "3m" is a length, and so may "3M DAC" be. */
	if (!len && *unit == 'm')
		return 0;
	if (!len)
		return *unit == 'M' && of_cable ? NAN : scale;
	/* Bytes, if the writer was careful. */
	if (!strncmp(rest, "Bps", 3) || !strncmp(rest, "B/s", 3))
		return NAN;
	for (size_t i = 0; i < ARRAY_SIZE(bits); i++)
		if (strlen(bits[i]) == len && !strncasecmp(rest, bits[i], len))
			return scale;
	return 0;
}

/* The length of what joins a number to one that follows: "4 x 10G", "10/100M",
 * "34-155 Mbps", "2,5 Gbps" or "2 500 Mbps". 0 if there is no such thing.
 */
static size_t joint_at(const char *text)
{
	size_t len = strspn(text, " ");

	if (len == 1 && strspn(text + 1, digits) == 3 &&
	    scale_of(text + 4 + (text[4] == ' '), false) < 1e9)
		return 1;
	if (!strncmp(text + len, "\u00d7", 2))
		len += 2;
	else if (text[len] && strchr(len ? "xX*-" : "xX*-/,", text[len]))
		len++;
	else
		return 0;
	if (text[len - 1] != ',')
		len += strspn(text + len, " ");
	return isdigit((unsigned char)text[len]) ? len : 0;
}

/* Moves @text past the numbers that it starts with. */
static double speed_at(const char **text, bool of_cable)
{
	const char *number = *text, *at = number;
	bool several = false;
	double scale;
	size_t joint;

	for (;; at += joint, several = true) {
		at += strspn(at, "0123456789.");
		joint = joint_at(at);
		if (!joint)
			break;
	}
	*text = at;
	scale = scale_of(at + (*at == ' '), of_cable);
	if (scale == 0)
		return 0;
	return several ? NAN : strtod(number, NULL) * scale;
}

/* DOT ends a label's lines with \n, \l or \r. */
static bool starts_word(const char *label, const char *at)
{
	return at == label || strchr(" \t\n([/-<>=", at[-1]) ||
	       (at > label + 1 && at[-2] == '\\' && strchr("nlr", at[-1]));
}

double speed_in_label(const char *label)
{
	bool of_cable = names_a_cable(label);
	double found = 0;

	for (const char *at = label; *at;) {
		double speed = 0;

		if (!starts_word(label, at))
			at++;
		else if (isdigit((unsigned char)*at))
			speed = speed_at(&at, of_cable);
		else
			speed = carrier_at(at++);
		if (speed == 0)
			continue;
		/* "OC-48 (2.5 Gbps)" says one thing twice. */
		if (isnan(speed) || (found && fabs(speed / found - 1) > 0.05))
			return NAN;
		if (!found)
			found = speed;
	}
	return found;
}
