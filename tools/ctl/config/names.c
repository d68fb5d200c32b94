// SPDX-License-Identifier: GPL-2.0
/* Which files under /etc/mtxorb are meant for a port or a display, and in what order. */
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "config/config.h"
#include "port/port.h"

#define LINKS_DIR	"/dev/mtxorb"

/* The order of reading, which is also from the least lasting name to the most. */
enum rank { NOT_OURS, DEFAULT, PORT, PORT_ALIAS, BY_PATH, BY_USB_ID, BY_MODULE_ID, RANKS };

struct subject {
	char link[VALUE_SIZE];
	char port[VALUE_SIZE];
	/* The device numbers of the tty and of the display; 0 for none */
	dev_t tty;
	dev_t node;
};

static dev_t device_in(const char *folder, const char *name)
{
	char path[PATH_MAX];
	struct stat node;

	if (snprintf(path, sizeof(path), "%s/%s", folder, name) >= PATH_MAX)
		return 0;
	if (stat(path, &node) || !S_ISCHR(node.st_mode))
		return 0;
	return node.st_rdev;
}

/*
 * MODEL, SIZE and BAUD are needed before the display and its links exist. udev
 * names the port's own links after the same USB module and socket.
 */
static bool names_our_tty(const struct subject *subject, const char *name)
{
	static const char * const endings[] = { "", "-port0", "-if00", "-if00-port0" };
	char link[PATH_MAX];

	for (size_t i = 0; subject->tty && i < ARRAY_SIZE(endings); i++) {
		snprintf(link, sizeof(link), "%s%s", name, endings[i]);
		if (device_in("/dev/serial", link) == subject->tty)
			return true;
	}
	snprintf(link, sizeof(link), "by-path/%s-%s", subject->link, subject->port);
	return !strcmp(name, link);
}

static enum rank rank_of(const struct subject *subject, const char *name)
{
	if (!strcmp(name, "default"))
		return DEFAULT;
	if (!strcmp(name, subject->port))
		return PORT;
	if (subject->tty && device_in("/dev", name) == subject->tty)
		return PORT_ALIAS;
	if (!(subject->node && device_in(LINKS_DIR, name) == subject->node) &&
	    !names_our_tty(subject, name))
		return NOT_OURS;
	if (!strncmp(name, "by-path/", strlen("by-path/")))
		return BY_PATH;
	if (!strncmp(name, "by-id/usb-", strlen("by-id/usb-")))
		return BY_USB_ID;
	return BY_MODULE_ID;
}

/* The port or display that a @file is meant for. @name has PATH_MAX bytes. */
char *config_name_of_file(const char *file, char *name)
{
	snprintf(name, PATH_MAX, "%s", file + strlen(CONFIG_DIR "/"));
	name[strlen(name) - strlen(CONFIG_SUFFIX)] = '\0';
	return name;
}

/* The caller frees @files with globfree(). */
void config_list_files(glob_t *files)
{
	*files = (glob_t){ };
	glob(CONFIG_DIR "/*" CONFIG_SUFFIX, 0, NULL, files);
	glob(CONFIG_DIR "/*/*" CONFIG_SUFFIX, GLOB_APPEND, NULL, files);
	glob(CONFIG_DIR "/*/*/*" CONFIG_SUFFIX, GLOB_APPEND, NULL, files);
}

static void read_files(struct config *config, const struct subject *subject)
{
	char name[PATH_MAX];
	glob_t files;

	config_list_files(&files);
	for (enum rank rank = DEFAULT; rank < RANKS; rank++) {
		for (char **file = files.gl_pathv; file && *file; file++) {
			if (rank_of(subject, config_name_of_file(*file, name)) == rank)
				config_read(config, *file);
		}
	}
	globfree(&files);
}

/* For a tty that has no display yet. */
void config_read_for_port(struct config *config, const char *path)
{
	struct subject subject = { .link = "tty" };
	char real[PATH_MAX];

	if (!realpath(path, real))
		return;
	snprintf(subject.port, sizeof(subject.port), "%s", port_name(real));
	subject.tty = device_in("", real);
	read_files(config, &subject);
}

static struct subject subject_of(const struct display *display)
{
	struct subject subject = { .node = device_in("/dev", display->name) };

	if (!display_get(display, "link", subject.link) ||
	    !display_get(display, "port", subject.port))
		display_die(display, "read", ENODEV);
	if (!strcmp(subject.link, "tty"))
		subject.tty = device_in("/dev", subject.port);
	return subject;
}

void config_read_for_display(struct config *config, const struct display *display)
{
	struct subject subject = subject_of(display);

	read_files(config, &subject);
}

/* @path has PATH_MAX bytes. The file need not exist. */
void config_lasting_file(const struct display *display, char *path)
{
	struct subject subject = subject_of(display);
	enum rank best = PORT;
	glob_t links;

	snprintf(path, PATH_MAX, CONFIG_DIR "/%s" CONFIG_SUFFIX, subject.port);
	if (glob(LINKS_DIR "/by-*/*", 0, NULL, &links))
		return;
	for (char **link = links.gl_pathv; *link; link++) {
		const char *name = *link + strlen(LINKS_DIR "/");
		enum rank rank = rank_of(&subject, name);

		if (rank >= best) {
			best = rank;
			snprintf(path, PATH_MAX, CONFIG_DIR "/%s" CONFIG_SUFFIX, name);
		}
	}
	globfree(&links);
}
