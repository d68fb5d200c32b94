// SPDX-License-Identifier: GPL-2.0
/*
 * mtxorbctl's running of checks, with no display.
 *
 *   checks FOLDER          prints each check's name, level and text, once all have a result
 *   checks FOLDER follow   prints them at each change, and then an empty line, until it is killed
 */
#include <poll.h>
#include <stdio.h>

#include "lib/lib.h"
#include "panel/checks.h"

static void print_results(const struct checks *checks)
{
	const struct check *results;
	size_t count = checks_results(checks, &results);

	for (size_t i = 0; i < count; i++)
		printf("%s\t%d\t%s\n", results[i].name, results[i].level, results[i].text);
}

static noreturn void follow(struct checks *checks)
{
	struct pollfd watch = { checks_fd(checks), POLLIN, 0 };

	for (;;) {
		poll(&watch, 1, clamp(checks_deadline(checks) - now_ms(), 0, INT_MAX));
		if (!checks_work(checks))
			continue;
		print_results(checks);
		putchar('\n');
		fflush(stdout);
	}
}

int main(int argc, char **argv)
{
	static struct folders folders;
	struct checks *checks;

	folders_init(&folders, argv[1]);
	checks = checks_create(&folders);
	if (argc > 2)
		follow(checks);
	checks_settle(checks, LLONG_MAX);
	print_results(checks);
	checks_destroy(checks);
	return 0;
}
