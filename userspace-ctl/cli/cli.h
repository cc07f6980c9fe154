/* SPDX-License-Identifier: GPL-2.0 */
/* What all commands share: exit status, arguments and messages. */
#ifndef SPIDER_CLI_H
#define SPIDER_CLI_H

#include <stdio.h>

#include "plan/units.h"
#include "util/base.h"

enum {
	EXIT_DONE,
	EXIT_BAD_INPUT,
	EXIT_REFUSED, /* by the kernel */
};

/* The options that every command takes, before or after its name. */
struct cli_options {
	bool json;
	bool pretty;
	bool stats;
	bool help;
	bool version;
	const char *dev; /* NULL unless given */
};

extern struct cli_options cli;

struct cli_list {
	const char **items; /* the caller frees the array */
	size_t count;
};

/* An option of one command. Set one of @flag, @value and @list; the last is for
 * an option that may be repeated. A table of them ends with an empty entry.
 */
struct cli_option {
	const char *name; /* without dashes */
	bool *flag;
	const char **value;
	struct cli_list *list;
};

struct cli_command {
	const char *name;
	const char *program; /* instead, if it is no command of spiderctl */
	/* Gets the words after the name, and returns the exit status. */
	int (*run)(int argc, char **argv);
	const char *usage; /* what follows the name */
	const char *summary;
	const char *help; /* details and options, or NULL */
	bool takes_dev;	  /* understands "dev NAME" */
	bool may_use_dev; /* only --dev: its arguments are names, "dev" too */
	bool takes_urls;  /* so a stray "a:b@c" may be one with a password */
};

/* The command being run, for help and usage errors. */
extern const struct cli_command *cli_command;

static inline const char *cli_program(void)
{
	return cli_command && cli_command->program ? cli_command->program :
						     "spiderctl";
}

/* Takes out the common options and those of @options, which may be NULL, and
 * moves the other words to the front of @argv. Returns how many there are, from
 * @min to @max. Exits after --help or a mistake.
 */
int cli_parse(int argc, char **argv, const struct cli_option *options, int min,
	      int max);

/* Takes the common options that lead @argv. Returns how many words they are. */
int cli_parse_leading(int argc, char **argv);

/* The index of the name that @word is, or is the only prefix of. Exits with a
 * message about the unknown or ambiguous @what if there is none.
 */
size_t cli_keyword(const char *what, const char *word, const char *const *names,
		   size_t count);

/* Reads the value of @option, or exits with a usage error. */
uint64_t cli_quantity(const char *option, const char *text, enum plan_unit unit,
		      uint64_t min, uint64_t max);

void cli_print_help(const struct cli_command *command);
/* Returns the exit status. */
int cli_print_version(void);

/* Runs @program in place of this one. Says so and returns if it is missing. */
void cli_hand_over(char *program, int argc, char **argv);

/* These print "spiderctl: ", the text and a newline on standard error, with
 * control characters escaped and passwords hidden. cli_hint() adds an indented
 * line to the last one.
 */
__printf(1, 2) void cli_warn(const char *fmt, ...);
__printf(1, 2) void cli_hint(const char *fmt, ...);
/* Returns @status. */
__printf(2, 3) int cli_error(int status, const char *fmt, ...);
/* Points to the help as well, and exits with EXIT_BAD_INPUT. */
__printf(1, 2) _Noreturn void cli_usage_error(const char *fmt, ...);

/* Writes @text so that it cannot steer a terminal: control characters and bytes
 * that are not UTF-8 become \xNN. Returns the columns used; @out may be NULL.
 */
size_t cli_put_text(FILE *out, const char *text);

/* A copy of @text, or NULL, with "***" for the login of each URL. With @bare,
 * even of one that lacks its scheme.
 */
char *cli_hide_passwords(const char *text, bool bare);

/* Prints a line on standard output in that way, and its newline. */
__printf(1, 2) void cli_line(const char *fmt, ...);

/* Returns @ptr, or exits for want of memory if it is NULL. */
void *cli_need(void *ptr);

/* Flushes standard output. Returns @status, or a failure if output was lost. */
int cli_finish(int status);

#endif /* SPIDER_CLI_H */
