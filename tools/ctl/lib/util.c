// SPDX-License-Identifier: GPL-2.0
/* Signals, small files, words and waiting. */
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "lib/lib.h"

#define PAUSE_US	50000

atomic_bool interrupted;
int failure_status = EXIT_FAILURE;
int usage_status = 2;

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
	if (is_among(word, noes))
		return 0;
	return -1;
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

/* Since 1970 */
long long wall_clock_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

long long clamp(long long value, long long least, long long most)
{
	if (value < least)
		return least;
	if (value > most)
		return most;
	return value;
}

/* The pause between two looks at what cannot be polled. False once it is time to give up. */
bool pause_until(long long deadline_ms)
{
	if (interrupted || now_ms() >= deadline_ms)
		return false;
	usleep(PAUSE_US);
	return true;
}
