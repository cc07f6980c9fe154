// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "plan/error.h"
#include "util/text.h"

static void copy_printable(char *to, size_t room, const char *text)
{
	const char *end = to + room - sizeof("\\xff");

	while (*text && to < end) {
		size_t len = printable_length(text);

		if (len) {
			to = mempcpy(to, text, len);
			text += len;
		} else {
			to += sprintf(to, "\\x%02x", (uint8_t)*text++);
		}
	}
	*to = '\0';
}

void plan_vreport(struct plan_error *err, const char *source, unsigned int line,
		  const char *fmt, va_list args)
{
	char text[sizeof(err->text)];
	int len = 0;

	if (source && line)
		len = snprintf(text, sizeof(text), "%.400s:%u: ", source, line);
	else if (source)
		len = snprintf(text, sizeof(text), "%.400s: ", source);
	else if (line)
		len = snprintf(text, sizeof(text), "line %u: ", line);

	vsnprintf(text + len, sizeof(text) - len, fmt, args);
	copy_printable(err->text, sizeof(err->text), text);
	err->line = line;
	err->unlike_a_plan = false;
}

void plan_report(struct plan_error *err, const char *source, unsigned int line,
		 const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	plan_vreport(err, source, line, fmt, args);
	va_end(args);
}
