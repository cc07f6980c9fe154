// SPDX-License-Identifier: GPL-2.0
/* The command line, in iproute2's grammar: options take one dash or two, and
 * any word may be cut short as long as it stays unambiguous.
 */
#include <stdlib.h>
#include <string.h>

#include "cli/cli.h"
#include "cli/json.h"

struct cli_options cli;
const struct cli_command *cli_command;

static const struct cli_option common_options[] = {
	{ "json", .flag = &cli.json },	     { "j", .flag = &cli.json },
	{ "pretty", .flag = &cli.pretty },   { "p", .flag = &cli.pretty },
	{ "stats", .flag = &cli.stats },     { "s", .flag = &cli.stats },
	{ "help", .flag = &cli.help },	     { "h", .flag = &cli.help },
	{ "version", .flag = &cli.version }, { "V", .flag = &cli.version },
	{ "dev", .value = &cli.dev },	     {},
};

size_t cli_keyword(const char *what, const char *word, const char *const *names,
		   size_t count)
{
	size_t len = strlen(word), found = count, other = count;

	for (size_t i = 0; len && i < count; i++) {
		if (strncmp(names[i], word, len) != 0)
			continue;
		if (!names[i][len])
			return i;
		other = found;
		found = i;
	}
	if (found == count)
		cli_usage_error("unknown %s \"%s\"", what, word);
	if (other != count)
		cli_usage_error("%s \"%s\" is ambiguous: %s or %s?", what, word,
				names[other], names[found]);
	return found;
}

static const struct cli_option *find_option(const char *word, size_t len,
					    const struct cli_option *own)
{
	const struct cli_option *tables[] = { own, common_options };
	const struct cli_option *found = NULL, *other = NULL, *option;
	int dashes = word[1] == '-' ? 2 : 1;
	const char *name = word + dashes;
	int shown = (int)strcspn(word, "=:");

	len -= dashes;
	for (size_t i = 0; len && i < ARRAY_SIZE(tables); i++) {
		for (option = tables[i]; option && option->name; option++) {
			if (strncmp(option->name, name, len) != 0)
				continue;
			if (!option->name[len])
				return option;
			other = found;
			found = option;
		}
	}
	/* Not its value, which may be a password meant for another program. */
	if (!found)
		cli_usage_error("unknown option \"%.*s\"", shown, word);
	if (other)
		cli_usage_error("option \"%.*s\" is ambiguous: --%s or --%s?",
				shown, word, other->name, found->name);
	return found;
}

static void store(const struct cli_option *option, const char *value)
{
	struct cli_list *list = option->list;

	if (list) {
		list->items = cli_need(reallocarray(list->items,
						    list->count + 1,
						    sizeof(*list->items)));
		list->items[list->count++] = value;
		return;
	}
	if (*option->value && option->value == &cli.dev)
		cli_usage_error("the device is given twice");
	*option->value = value;
}

/* Returns how many words the option at the start of @argv takes up. */
static int take_option(int argc, char **argv, const struct cli_option *own)
{
	const char *equals = strchrnul(argv[0], '=');
	const struct cli_option *option;

	option = find_option(argv[0], equals - argv[0], own);
	if (option->flag) {
		if (*equals)
			cli_usage_error("--%s takes no value", option->name);
		*option->flag = true;
		return 1;
	}
	if (!*equals && argc < 2)
		cli_usage_error("--%s needs a value", option->name);
	store(option, *equals ? equals + 1 : argv[1]);
	return *equals ? 1 : 2;
}

static bool is_option(const char *word)
{
	return word[0] == '-' && word[1];
}

int cli_parse_leading(int argc, char **argv)
{
	int i = 0;

	while (i < argc && is_option(argv[i]))
		i += take_option(argc - i, argv + i, NULL);
	return i;
}

int cli_parse(int argc, char **argv, const struct cli_option *options, int min,
	      int max)
{
	static const struct cli_option dev = { "dev", .value = &cli.dev };
	bool takes_dev = cli_command && cli_command->takes_dev;
	int count = 0, i = 0;

	while (i < argc && strcmp(argv[i], "--") != 0) {
		if (is_option(argv[i])) {
			i += take_option(argc - i, argv + i, options);
		} else if (takes_dev && !strcmp(argv[i], "dev")) {
			if (++i == argc)
				cli_usage_error("\"dev\" needs a name");
			store(&dev, argv[i++]);
		} else {
			argv[count++] = argv[i++];
		}
	}
	while (++i < argc)
		argv[count++] = argv[i];

	if (cli.version)
		exit(cli_finish(cli_print_version()));
	if (cli.help && cli_command) {
		cli_print_help(cli_command);
		exit(cli_finish(EXIT_DONE));
	}
	if (cli.dev && !takes_dev && !(cli_command && cli_command->may_use_dev))
		cli_usage_error("this command takes no device");
	if (count < min)
		cli_usage_error("an argument is missing");
	if (count > max)
		cli_usage_error("unexpected argument \"%s\"", argv[max]);
	return count;
}

uint64_t cli_quantity(const char *option, const char *text, enum plan_unit unit,
		      uint64_t min, uint64_t max)
{
	uint64_t value;
	const char *problem = plan_parse_quantity(unit, text, &value);

	if (problem)
		cli_usage_error("--%s: \"%s\" %s", option, text, problem);
	if (value < min || value > max)
		cli_usage_error("--%s: %s is not between %s and %s", option,
				text, plan_format_quantity(unit, min).text,
				plan_format_quantity(unit, max).text);
	return value;
}

void cli_print_help(const struct cli_command *command)
{
	printf("Usage: %s%s%s%s\n\n%s.\n", command->program ?: "spiderctl ",
	       command->program ? "" : command->name,
	       *command->usage ? " " : "", command->usage, command->summary);
	if (command->help)
		printf("\n%s", command->help);
}

int cli_print_version(void)
{
	struct json_object *root;

	if (!cli.json) {
		printf("%s " SPIDER_VERSION "\n", cli_program());
		return EXIT_DONE;
	}
	root = js_new_object();
	js_string(root, "version", SPIDER_VERSION);
	js_print(root);
	return EXIT_DONE;
}
