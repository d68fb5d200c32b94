// SPDX-License-Identifier: GPL-2.0
/* The command "status": the panel's own screens and the present problems, as text. */
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cmd/cmd.h"
#include "cmd/options.h"
#include "config/config.h"
#include "panel/builtin.h"
#include "panel/problems.h"

/* As for a monitoring plug-in, whose 1 and 2 are a warning and a critical problem */
#define EXIT_UNKNOWN	3
#define SETTLE_S	30
/* By then it ends, whatever it is waiting for. */
#define LIMIT_S		35
#define FEWEST_COLUMNS	8
#define MOST_COLUMNS	40
#define FEWEST_ROWS	2
#define MOST_ROWS	8

struct extent {
	unsigned long columns;
	unsigned long rows;
};

static struct extent parse_size(const char *text)
{
	struct extent size = { };
	char *end;

	size.columns = strtoul(text, &end, 10);
	if (*end == 'x' || *end == 'X')
		size.rows = strtoul(end + 1, &end, 10);
	if (*end || size.columns < FEWEST_COLUMNS || size.columns > MOST_COLUMNS ||
	    size.rows < FEWEST_ROWS || size.rows > MOST_ROWS)
		die_usage("--size takes COLUMNSxROWS, from %dx%d to %dx%d, but got '%s'",
			  FEWEST_COLUMNS, FEWEST_ROWS, MOST_COLUMNS, MOST_ROWS, text);
	return size;
}

/* "disks" will do for "30-disks". */
static enum builtin_screen find_screen(const char *name)
{
	char names[VALUE_SIZE] = "";

	for (int screen = 0; screen < BUILTIN_SCREENS; screen++) {
		const char *title = strchr(builtin_name(screen), '-') + 1;

		if (!strcmp(name, builtin_name(screen)) || !strcmp(name, title))
			return screen;
		sprintf(names + strlen(names), " %s", title);
	}
	die("there is no screen '%s'; give any of:%s", name, names);
}

/* As the first display that sets PANEL_DISKS has it, or else as default.conf does */
static struct builtin *create_as_configured(void)
{
	struct config config = { .is_quiet = true };
	const struct entry *disks = NULL;
	struct display *displays;
	struct builtin *builtin;
	size_t count = display_list(&displays);

	for (size_t i = 0; i < count && !disks; i++) {
		config_read_for_display(&config, &displays[i]);
		disks = config_find(&config, "panel_disks");
	}
	free(displays);
	if (!disks) {
		config_read(&config, DEFAULT_FILE);
		disks = config_find(&config, "panel_disks");
	}

	if (disks)
		builtin = builtin_create(disks->value);
	else
		builtin = builtin_create(NULL);
	config_free(&config);
	return builtin;
}

/* A file of its name that the panel cannot run hides it. Usually that is a link to /dev/null. */
static bool is_hidden(enum builtin_screen screen)
{
	char path[PATH_MAX];
	struct stat file;

	snprintf(path, sizeof(path), CONFIG_DIR "/panel/screens/%s", builtin_name(screen));
	if (lstat(path, &file))
		return false;
	return stat(path, &file) || !S_ISREG(file.st_mode) || !(file.st_mode & 0111);
}

static void print_line(const struct text_line *line)
{
	for (size_t i = 0; i < line->length; i++) {
		char bytes[NAME_SIZE];

		fwrite(bytes, 1, text_put_cell(bytes, line->cells[i]) - bytes, stdout);
	}
	putchar('\n');
}

static void print_screen(const struct builtin *builtin, enum builtin_screen screen,
			 struct extent size)
{
	struct text text = { };

	builtin_render(builtin, screen, size.columns, size.rows, &text);
	if (text.count) {
		printf("[%s]\n", builtin_name(screen));
		for (size_t i = 0; i < text.count; i++)
			print_line(&text.lines[i]);
		putchar('\n');
	}
	text_free(&text);
}

static enum health print_problems(const struct builtin *builtin, bool is_settled)
{
	static const char * const levels[] = {
		[HEALTH_WARNING] = "WARNING",
		[HEALTH_CRITICAL] = "CRITICAL",
	};
	const struct problem *problems;
	size_t count = builtin_problems(builtin, &problems);

	for (size_t i = 0; i < count; i++)
		printf("%s: %s\n", levels[problems[i].level], problems[i].text);
	if (count)
		return problems[0].level;
	if (is_settled)
		puts("OK: no problems");
	return HEALTH_OK;
}

static void add_checks_and_alerts(struct builtin *builtin, const struct checks *checks)
{
	const struct check *results;
	size_t result_count = checks_results(checks, &results), count = 0;
	struct problem *others;
	struct alerts alerts;

	alerts_read(&alerts);
	if (alerts.error == EACCES)
		warnx("any alerts are left out; join the group mtxorb, or run this as root");
	else if (alerts.error)
		die("cannot read the alerts: %s; check %s and %s", strerror(alerts.error),
		    ALERT_INBOX, ALERT_DISK);

	others = must(calloc(alerts.count + result_count + 1, sizeof(*others)));
	for (size_t i = 0; i < alerts.count; i++)
		problem_of_alert(&others[count++], &alerts.all[i]);
	for (size_t i = 0; i < result_count; i++)
		if (results[i].level != HEALTH_OK)
			problem_of_check(&others[count++], &results[i]);
	builtin_set_others(builtin, others, count);
	free(others);
	alerts_free(&alerts);
}

/*
 * Takes the readings while the checks run, and returns whether all have ended in time. Called by a
 * screen, it would run the checks every two seconds, and called by a check it would never end.
 */
static bool gather(struct builtin *builtin)
{
	long long deadline_ms = now_ms() + SETTLE_S * 1000;
	bool runs_checks = !getenv(REPEATED_VARIABLE), is_settled;
	static struct folders folders;
	struct checks *checks;

	/* If this were inherited as ignored, no check's status could be had. */
	signal(SIGCHLD, SIG_DFL);
	folders_init(&folders, NULL);
	checks = checks_create(&folders);
	if (runs_checks)
		checks_work(checks);
	is_settled = builtin_settle(builtin, SETTLE_S * 1000);
	if (runs_checks && !checks_settle(checks, deadline_ms))
		is_settled = false;
	add_checks_and_alerts(builtin, checks);
	checks_destroy(checks);
	return is_settled;
}

static void give_up(int number)
{
	static const char message[] = "mtxorbctl: status has stalled, and gives up; see dmesg\n";
	ssize_t written = write(STDERR_FILENO, message, sizeof(message) - 1);

	(void)number;
	(void)written;
	_exit(EXIT_UNKNOWN);
}

int cmd_status(int argc, char **argv)
{
	char *size_text = NULL;
	const struct text_option options[] = { { "--size", .value = &size_text }, { } };
	struct extent size = { MOST_COLUMNS, MOST_ROWS };
	struct builtin *builtin;
	bool is_settled;
	int status;

	failure_status = EXIT_UNKNOWN;
	usage_status = EXIT_UNKNOWN;
	signal(SIGALRM, give_up);
	alarm(LIMIT_S);
	argc = take_options(argc, argv, options);
	if (size_text)
		size = parse_size(size_text);
	for (int i = 1; i < argc; i++)
		if (is_hidden(find_screen(argv[i])))
			die("the screen '%s' is hidden; remove %s/panel/screens/%s", argv[i],
			    CONFIG_DIR, builtin_name(find_screen(argv[i])));

	builtin = create_as_configured();
	for (int screen = 0; screen < BUILTIN_SCREENS; screen++)
		if (is_hidden(screen))
			builtin_set_use(builtin, screen, BUILTIN_HIDDEN);
	is_settled = gather(builtin);

	for (int i = 1; i < argc; i++)
		print_screen(builtin, find_screen(argv[i]), size);
	for (int screen = 0; argc == 1 && screen < BUILTIN_SCREENS; screen++)
		print_screen(builtin, screen, size);
	status = print_problems(builtin, is_settled);
	fflush(stdout);

	if (!is_settled) {
		warnx("some readings or checks took over %d s, and are left out; %s", SETTLE_S,
		      "see dmesg, and the checks' timeouts");
		if (status != HEALTH_CRITICAL)
			status = EXIT_UNKNOWN;
	}
	builtin_destroy(builtin);
	return status;
}
