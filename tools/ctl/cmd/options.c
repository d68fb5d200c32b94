// SPDX-License-Identifier: GPL-2.0
/* Every command's options, through getopt_long(). */
#include <ctype.h>
#include <getopt.h>
#include <string.h>

#include "cmd/options.h"

#define LONGEST_SECONDS	1000000
/* For the first option of a list. getopt_long() uses the numbers below it for letters. */
#define FIRST_OPTION	256

/* A line such as "-----" or "-5 C" cannot be a mistyped option, so it needs no "--". */
static bool looks_like_option(const char *argument)
{
	size_t dashes = strspn(argument, "-");

	if (dashes != 1 && dashes != 2)
		return false;
	if (!isalpha((unsigned char)argument[dashes]))
		return false;
	/* A blank may only come in the value, after an equals sign. */
	return argument[strcspn(argument, " =")] != ' ';
}

/* Returns the @options as getopt_long() takes them. The caller frees that. */
static struct option *for_getopt(const struct text_option *options)
{
	struct option *known;
	size_t count = 0;

	while (options[count].name)
		count++;
	known = must(calloc(count + 1, sizeof(*known)));

	for (size_t i = 0; i < count; i++) {
		known[i].name = options[i].name + strlen("--");
		known[i].val = FIRST_OPTION + i;
		if (options[i].value)
			known[i].has_arg = required_argument;
	}
	return known;
}

/* Takes the option at argv[optind], and its value. */
static void take_option(int argc, char **argv, const struct text_option *options,
			const struct option *known)
{
	const char *argument = argv[optind];
	int found = getopt_long(argc, argv, "+:", known, NULL);
	const struct text_option *option;

	if (found == ':')
		die_usage("%s needs a value", argument);
	if (found < FIRST_OPTION)
		die_usage("unknown option '%s' (text like this goes after '--')", argument);

	option = &options[found - FIRST_OPTION];
	if (option->value)
		*option->value = optarg;
	else
		*option->flag = true;
}

/* Leaves the command's name and the operands in @argv, and returns their number. */
int take_options(int argc, char **argv, const struct text_option *options)
{
	struct option *known = for_getopt(options);
	int kept = 1;

	while (optind < argc && strcmp(argv[optind], "--")) {
		if (looks_like_option(argv[optind]))
			take_option(argc, argv, options, known);
		else
			argv[kept++] = argv[optind++];
	}
	for (int i = optind + 1; i < argc; i++)
		argv[kept++] = argv[i];
	argv[kept] = NULL;
	free(known);
	return kept;
}

/* The same, for a command that has no options. */
int take_operands(int argc, char **argv)
{
	static const struct text_option none[] = { { } };

	return take_options(argc, argv, none);
}

/* Returns 0 if the @value is NULL. */
long long option_ms(const char *name, const char *value)
{
	double seconds;
	char *end;

	if (!value)
		return 0;
	seconds = strtod(value, &end);
	if (*end || !(seconds >= 0.001 && seconds <= LONGEST_SECONDS))
		die_usage("%s takes seconds, such as 5 or 0.5 and at most %d, but got '%s'", name,
			  LONGEST_SECONDS, value);
	return seconds * 1000;
}
