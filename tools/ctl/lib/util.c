// SPDX-License-Identifier: GPL-2.0
/* Options, signals, small files, words and waiting. */
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <getopt.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "lib/lib.h"

#define PAUSE_US	50000

atomic_bool interrupted;
int failure_status = EXIT_FAILURE;

/* @result is what getopt_long() returned for an option string of ":". */
void die_bad_option(int result, char **argv)
{
	if (result == ':')
		die_usage("%s needs a value", argv[optind - 1]);
	if (optopt > ' ')
		die_usage("unknown option '-%c'", optopt);
	die_usage("unknown option '%s'", argv[optind - 1]);
}

/* A line such as "-----" or "-5 C" cannot be a mistyped option, so it needs no "--". */
static bool looks_like_option(const char *argument)
{
	size_t dashes = strspn(argument, "-");

	return (dashes == 1 || dashes == 2) && isalpha((unsigned char)argument[dashes]) &&
	       argument[strcspn(argument, " =")] != ' ';
}

/* For a command that has no options: refuses any, takes "--" out, and returns the new @argc. */
int take_operands(int argc, char **argv)
{
	for (int i = 1; i < argc; i++) {
		if (!strcmp(argv[i], "--")) {
			memmove(argv + i, argv + i + 1, (argc - i) * sizeof(*argv));
			return argc - 1;
		}
		if (looks_like_option(argv[i]))
			die_usage("unknown option '%s' (text like this goes after '--')", argv[i]);
	}
	return argc;
}

static void on_signal(int number)
{
	interrupted = number;
}

/* From now on a request to end sets @interrupted and breaks off a blocking call. */
void catch_signals(sigset_t *caught)
{
	static const int numbers[] = { SIGHUP, SIGINT, SIGTERM };
	struct sigaction action = { .sa_handler = on_signal };

	sigemptyset(caught);
	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++) {
		sigaddset(caught, numbers[i]);
		sigaction(numbers[i], &action, NULL);
	}
	signal(SIGPIPE, SIG_IGN);
}

/* Returns the length of @text, which has lost its last newline, or -errno. */
ssize_t read_text(const char *path, char *text, size_t size)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	ssize_t length;

	text[0] = '\0';
	if (fd < 0)
		return -errno;
	length = read(fd, text, size - 1);
	if (length < 0)
		length = -errno;
	close(fd);

	if (length > 0 && text[length - 1] == '\n')
		length--;
	if (length >= 0)
		text[length] = '\0';
	return length;
}

/* For sysfs and the like, which take a value in one write. Returns 0 or an errno. */
int write_value(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY | O_CLOEXEC), error = 0;

	if (fd < 0)
		return errno;
	if (write(fd, text, strlen(text)) < 0)
		error = errno;
	close(fd);
	return error;
}

/* Waits for the program, which says itself what went wrong, and returns whether it succeeded. */
bool run_program(const char * const *argv)
{
	int status = -1;
	pid_t child;

	errno = posix_spawnp(&child, argv[0], NULL, NULL, (char **)argv, environ);
	if (errno)
		warnx("cannot run %s: %s; install it", argv[0], strerror(errno));
	else
		waitpid(child, &status, 0);
	return !status;
}

/* In any case. NULL ends the @words. */
bool is_among(const char *word, const char * const *words)
{
	while (*words && strcasecmp(word, *words))
		words++;
	return *words;
}

/* Returns 1 for yes, on and the like, 0 for their opposites, and -1 for any other word. */
int parse_switch(const char *word)
{
	static const char * const yeses[] = { "yes", "on", "true", "1", NULL };
	static const char * const noes[] = { "no", "off", "false", "0", NULL };

	if (is_among(word, yeses))
		return 1;
	return is_among(word, noes) ? 0 : -1;
}

void to_lower(char *text)
{
	for (char *letter = text; *letter; letter++)
		*letter = tolower((unsigned char)*letter);
}

void *must(void *allocated)
{
	if (!allocated)
		die("out of memory; free some and try again");
	return allocated;
}

long long now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

/* The pause between two looks at what cannot be polled. False once it is time to give up. */
bool pause_until(long long deadline_ms)
{
	if (interrupted || now_ms() >= deadline_ms)
		return false;
	usleep(PAUSE_US);
	return true;
}
