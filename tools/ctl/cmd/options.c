// SPDX-License-Identifier: GPL-2.0
/* The options of commands whose operands are free text: getopt() would take "-5 C" for one. */
#include <string.h>

#include "cmd/options.h"

#define LONGEST_SECONDS	1000000

/* Returns the number of arguments that the @option takes from @next: 0 if it is not there. */
static int take_option(const struct text_option *option, char **next)
{
	size_t length = strlen(option->name);

	if (!strcmp(*next, option->name) && option->flag) {
		*option->flag = true;
		return 1;
	}
	if (strncmp(*next, option->name, length) || option->flag)
		return 0;
	if ((*next)[length] == '=') {
		*option->value = *next + length + 1;
		return 1;
	}
	if ((*next)[length])
		return 0;
	if (!next[1])
		die_usage("%s needs a value", option->name);
	*option->value = next[1];
	return 2;
}

/* Leaves the command's name and the operands in @argv, and returns their number. */
int take_options(int argc, char **argv, const struct text_option *options)
{
	char **next = argv, **end = argv + argc;

	argc = 0;
	while (next < end && strcmp(*next, "--")) {
		int taken = 0;

		for (size_t i = 0; options[i].name && !taken; i++)
			taken = take_option(&options[i], next);
		if (taken)
			next += taken;
		else
			argv[argc++] = *next++;
	}
	while (next < end)
		argv[argc++] = *next++;
	argv[argc] = NULL;
	return take_operands(argc, argv);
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
