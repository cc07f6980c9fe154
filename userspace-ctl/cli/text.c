// SPDX-License-Identifier: GPL-2.0
/* Text for people: names made safe for a terminal, and messages. */
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "cli/cli.h"
#include "util/text.h"

size_t cli_put_text(FILE *out, const char *text)
{
	size_t columns = 0;

	while (*text) {
		size_t len = printable_length(text);

		if (!len) {
			if (out)
				fprintf(out, "\\x%02x", (unsigned char)*text);
			columns += strlen("\\xNN");
			text++;
			continue;
		}
		if (out)
			fwrite(text, 1, len, out);
		columns++;
		text += len;
	}
	return columns;
}

/* Where the login starts in a word that ends with its "@", or NULL. */
static const char *find_login(const char *word, size_t len, bool bare)
{
	const char *colon = memmem(word, len, "://", strlen("://"));

	if (colon && (!bare || colon == memchr(word, ':', len)))
		return colon + strlen("://");
	colon = bare ? memchr(word, ':', len) : NULL;
	return colon ? colon + 1 : NULL;
}

char *cli_hide_passwords(const char *text, bool bare)
{
	char *copy = NULL;
	size_t size;
	FILE *out;

	out = open_memstream(&copy, &size);
	if (!out)
		return NULL;
	while (*text) {
		size_t len = strcspn(text, " ") ?: 1;
		const char *at = memrchr(text, '@', len), *end = text + len;
		const char *login = at ? find_login(text, at - text, bare) :
					 NULL;

		if (login) {
			fprintf(out, "%.*s***", (int)(login - text), text);
			text = at;
		}
		fwrite(text, 1, end - text, out);
		text = end;
	}
	fclose(out);
	return copy;
}

static __printf(2, 0) void put_line(FILE *out, const char *fmt, va_list ap)
{
	char *text, *whole;

	if (vasprintf(&text, fmt, ap) < 0)
		text = NULL;
	/* A message may quote any word of the command line. */
	if (text && out == stderr && strchr(text, '@')) {
		whole = text;
		text = cli_hide_passwords(whole,
					  cli_command &&
						  cli_command->takes_urls);
		free(whole);
	}
	cli_put_text(out, text ? text : fmt);
	fputc('\n', out);
	free(text);
}

void cli_line(const char *fmt, ...)
{
	va_list ap;

	va_start(ap, fmt);
	put_line(stdout, fmt, ap);
	va_end(ap);
}

static __printf(2, 0) void say(const char *lead, const char *fmt, va_list ap)
{
	fflush(stdout);
	fputs(lead, stderr);
	put_line(stderr, fmt, ap);
}

static __printf(1, 0) void say_signed(const char *fmt, va_list ap)
{
	fflush(stdout);
	fputs(cli_program(), stderr);
	say(": ", fmt, ap);
}

void cli_warn(const char *fmt, ...)
{
	va_list ap;

	va_start(ap, fmt);
	say_signed(fmt, ap);
	va_end(ap);
}

void cli_hint(const char *fmt, ...)
{
	va_list ap;

	va_start(ap, fmt);
	say("  ", fmt, ap);
	va_end(ap);
}

int cli_error(int status, const char *fmt, ...)
{
	va_list ap;

	va_start(ap, fmt);
	say_signed(fmt, ap);
	va_end(ap);
	return status;
}

void cli_usage_error(const char *fmt, ...)
{
	va_list ap;

	va_start(ap, fmt);
	say_signed(fmt, ap);
	va_end(ap);
	if (cli_command && cli_command->program)
		cli_hint("Try \"%s --help\".", cli_command->program);
	else if (cli_command)
		cli_hint("Try \"spiderctl help %s\".", cli_command->name);
	else
		cli_hint("Try \"spiderctl help\".");
	exit(EXIT_BAD_INPUT);
}

void *cli_need(void *ptr)
{
	if (!ptr)
		exit(cli_error(EXIT_REFUSED, "out of memory"));
	return ptr;
}

int cli_finish(int status)
{
	if (!fflush(stdout) && !ferror(stdout))
		return status;
	return cli_error(status ? status : EXIT_BAD_INPUT,
			 "cannot write the output: %s", strerror(errno));
}
