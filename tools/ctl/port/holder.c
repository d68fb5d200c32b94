// SPDX-License-Identifier: GPL-2.0
/*
 * Holding an attached port open.
 *
 * A session leader with no terminal takes the first free tty that it opens for
 * its controlling terminal, and the kernel hangs that tty up when the leader
 * ends. So a mere "stty -F" from cron or a unit would remove the display. A tty
 * can control only one session, so the holder makes it the terminal of its own.
 */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>
#include <utmpx.h>

#include <linux/mtxorb.h>

#include "port/port.h"

#define BORROWED_US	20000
#define LAST_WORDS_MS	3000
#define LOOK_AGAIN_US	20000

/* The kernel makes a terminal of it only for the leader of a session that has none. */
static bool take_as_terminal(const struct port *port)
{
	return !ioctl(port->fd, TIOCSCTTY, 0);
}

/* Returns @fd's new number. Nothing else stays open: our caller may wait on a pipe. */
static int keep_only(int fd)
{
	int null;

	if (chdir("/"))
		warnx("cannot leave the working directory, which stays busy");
	fd = dup2(fd, STDERR_FILENO + 1);
	null = open("/dev/null", O_RDWR);
	for (int standard = STDIN_FILENO; standard <= STDERR_FILENO; standard++)
		dup2(null, standard);
	syscall(SYS_close_range, fd + 1, ~0U, 0);
	return fd;
}

static void wait_for_close(int fd)
{
	char byte;

	while (read(fd, &byte, 1) < 0 && errno == EINTR)
		;
}

/* As fork(), but returns only once the child leads a session that has the port. */
static pid_t fork_session(const struct port *port)
{
	int ready[2];
	pid_t child = -1;

	if (!pipe(ready))
		child = fork();
	if (child < 0)
		die("cannot start a process to hold %s: %s; end some others", port->path,
		    strerror(errno));
	if (!child) {
		setsid();
		take_as_terminal(port);
	}
	close(ready[1]);
	if (child)
		wait_for_close(ready[0]);
	close(ready[0]);
	return child;
}

/* Otherwise our own end would hang the port up, under its next user. */
static void give_up_terminal(int fd)
{
	ioctl(fd, TIOCNOTTY);
}

/*
 * A holder in the foreground keeps the user's terminal, for Ctrl-C. So a child
 * has the session, without the port open, until the descriptor that this
 * returns is closed.
 */
static int lend_to_child(const struct port *port)
{
	int alive[2];

	if (pipe(alive))
		die("cannot make a pipe: %s; close some files", strerror(errno));
	if (!fork_session(port)) {
		wait_for_close(keep_only(alive[0]));
		give_up_terminal(open("/dev/tty", O_RDONLY | O_NONBLOCK));
		_exit(EXIT_SUCCESS);
	}
	close(alive[0]);
	return alive[1];
}

/* By then systemd has made way for its shutdown program, and SysV init has changed runlevel. */
bool machine_is_stopping(void)
{
	const struct utmpx query = { .ut_type = RUN_LVL };
	FILE *init = fopen("/proc/1/comm", "r");
	const struct utmpx *level;
	char name[16] = "";

	if (init) {
		if (!fgets(name, sizeof(name), init))
			name[0] = '\0';
		fclose(init);
	}
	if (!strcmp(name, "systemd-shutdow"))
		return true;

	level = getutxid(&query);
	return level && (level->ut_pid % 256 == '0' || level->ut_pid % 256 == '6');
}

/* The panel gets the final SIGTERM when we do, and needs the display for its last words. */
static void wait_for_pages_to_close(int number)
{
	long long deadline_ms = now_ms() + LAST_WORDS_MS;
	char path[VALUE_SIZE], pages[VALUE_SIZE];

	snprintf(path, sizeof(path), CLASS_DIR "/mtxorb%d/pages", number);
	while (read_text(path, pages, sizeof(pages)) > 0 && now_ms() < deadline_ms)
		usleep(LOOK_AGAIN_US);
}

/* Sleeps until the port hangs up, the display is detached, or we are told to end. */
static void wait_for_end(const struct port *port, int number, const sigset_t *signals)
{
	/*
	 * A hang-up wakes only those who ask for input. Some comes only while
	 * "selftest" has borrowed the port, and is not ours.
	 */
	struct pollfd watch = { .fd = port->fd, .events = POLLIN };
	sigset_t unblocked;

	sigprocmask(SIG_BLOCK, signals, &unblocked);
	while (!interrupted && !(watch.revents & ~POLLIN)) {
		if (watch.revents)
			usleep(BORROWED_US);
		ppoll(&watch, 1, NULL, &unblocked);
	}
	if (!interrupted)
		return;
	if (machine_is_stopping()) {
		wait_for_pages_to_close(number);
		if (!ioctl(port->fd, MTXORB_IOC_SHUTDOWN))
			return;
	}
	port_detach(port);
}

/* Prints the node of display @number, and holds its port for as long as it is attached. */
void hold_port(struct port *port, int number, bool foreground, const sigset_t *signals)
{
	bool is_caller = foreground || fork_session(port);
	int child = -1;

	if (foreground && !take_as_terminal(port))
		child = lend_to_child(port);
	port_keep_settings();

	if (is_caller) {
		printf("/dev/mtxorb%d\n", number);
		fflush(stdout);
		if (!foreground)
			return;
	} else {
		port->fd = keep_only(port->fd);
	}

	wait_for_end(port, number, signals);
	port_release(port);
	if (child < 0) {
		give_up_terminal(port->fd);
	} else {
		close(child);
		wait(NULL);
	}
}
