// SPDX-License-Identifier: GPL-2.0
/* Finding the panel's scripts, and telling whether one is safe to run as root. */
#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "panel/panel.h"

#define SHARED_FOLDER	"share/mtxorb/panel"
/* The kernel follows no more links for one path. */
#define MOST_LINKS	40

static char *join(const char *folder, const char *name)
{
	char *path = must(malloc(strlen(folder) + strlen(name) + 2));

	sprintf(path, "%s/%s", folder, name);
	return path;
}

/* "make install" puts the screens under the program's own prefix, such as /usr/local. */
static char *folder_beside_program(void)
{
	char *prefix = realpath("/proc/self/exe", NULL), *folder;

	if (!prefix)
		return NULL;
	for (int level = 0; level < 2 && strchr(prefix, '/'); level++)
		*strrchr(prefix, '/') = '\0';
	folder = strcmp(prefix, "/usr") ? join(prefix, SHARED_FOLDER) : NULL;
	free(prefix);
	return folder;
}

/* The paths are absolute. @only, unless it is NULL, takes the place of the usual folders. */
void folders_init(struct folders *folders, const char *only)
{
	char **next = folders->paths;

	memset(folders, 0, sizeof(*folders));
	if (only) {
		char *inside = join(only, ".");

		*next = *only ? realpath(inside, NULL) : NULL;
		if (!*next)
			die("cannot use '%s': %s; give the folder that holds screens/ and actions/",
			    only, strerror(*only ? errno : ENOENT));
		free(inside);
		return;
	}
	*next++ = "/usr/" SHARED_FOLDER;
	*next = folder_beside_program();
	if (*next)
		next++;
	*next = CONFIG_DIR "/panel";
}

/* What editors and package managers leave beside a file is no script. */
static int is_candidate(const struct dirent *entry)
{
	static const char * const leftovers[] = {
		".bak", ".dpkg-dist", ".dpkg-new", ".dpkg-old", ".orig", ".pacnew", ".pacsave",
		".rpmnew", ".rpmsave", ".save", NULL
	};
	const char *name = entry->d_name;

	return !strchr(".#", *name) && name[strlen(name) - 1] != '~' &&
	       !is_among(strrchr(name, '.') ?: "", leftovers);
}

static char *title_of(char *name)
{
	char *title = name + strspn(name, "0123456789");

	if (title > name)
		title += strspn(title, "-_. ");
	return *title ? title : name;
}

static bool is_executable(const char *path)
{
	struct stat file;

	return !stat(path, &file) && S_ISREG(file.st_mode) && file.st_mode & 0111;
}

static bool is_replaced(char * const *later_folders, const char *kind, const char *name)
{
	char path[PATH_MAX];
	struct stat file;

	for (; *later_folders; later_folders++) {
		snprintf(path, sizeof(path), "%s/%s/%s", *later_folders, kind, name);
		if (!lstat(path, &file))
			return true;
	}
	return false;
}

/* Takes the @path over. */
static void add_script(struct scripts *scripts, char *path)
{
	char *name = strrchr(path, '/') + 1;

	scripts->all = must(realloc(scripts->all, (scripts->count + 1) * sizeof(*scripts->all)));
	scripts->all[scripts->count++] = (struct script){ path, name, title_of(name) };
}

static int compare_names(const void *a, const void *b)
{
	return strcmp(((const struct script *)a)->name, ((const struct script *)b)->name);
}

/* @kind is "screens" or "actions". */
void scripts_find(struct scripts *scripts, const struct folders *folders, const char *kind)
{
	*scripts = (struct scripts){ };
	for (char * const *next = folders->paths; *next; next++) {
		char *folder = join(*next, kind);
		struct dirent **entries = NULL;
		int count = scandir(folder, &entries, is_candidate, NULL);

		for (int i = 0; i < count; i++) {
			char *path = join(folder, entries[i]->d_name);

			if (is_executable(path) && !is_replaced(next + 1, kind, entries[i]->d_name))
				add_script(scripts, path);
			else
				free(path);
			free(entries[i]);
		}
		free(entries);
		free(folder);
	}
	if (scripts->count)
		qsort(scripts->all, scripts->count, sizeof(*scripts->all), compare_names);
}

void scripts_free(struct scripts *scripts)
{
	for (size_t i = 0; i < scripts->count; i++)
		free(scripts->all[i].path);
	free(scripts->all);
}

/* An ACL that lets anybody write shows in the group's bits. */
static bool only_we_can_change(const struct stat *file)
{
	/* In a sticky folder, such as /tmp, others cannot replace what is ours. */
	bool ignores_mode = S_ISLNK(file->st_mode) ||
			    (S_ISDIR(file->st_mode) && file->st_mode & S_ISVTX);

	return (!file->st_uid || file->st_uid == geteuid()) &&
	       (ignores_mode || !(file->st_mode & 0022));
}

static bool walk(const char *path, unsigned int *links, char *culprit);

/* @culprit holds the link's path. */
static bool walk_link(unsigned int *links, char *culprit)
{
	char target[PATH_MAX], path[PATH_MAX];
	ssize_t length = readlink(culprit, target, sizeof(target) - 1);
	int folder_length = strrchr(culprit, '/') + 1 - culprit;

	if (length < 0 || ++*links > MOST_LINKS)
		return false;
	target[length] = '\0';
	return snprintf(path, sizeof(path), "%.*s%s", *target == '/' ? 0 : folder_length, culprit,
			target) < PATH_MAX && walk(path, links, culprit);
}

static bool walk(const char *path, unsigned int *links, char *culprit)
{
	for (size_t length = 1; length <= strlen(path); length++) {
		struct stat file;

		if (length > 1 && path[length] && path[length] != '/')
			continue;
		snprintf(culprit, PATH_MAX, "%.*s", (int)length, path);
		if (lstat(culprit, &file) || !only_we_can_change(&file))
			return false;
		if (S_ISLNK(file.st_mode) && !walk_link(links, culprit))
			return false;
	}
	return true;
}

/*
 * Whoever can change a folder or a link on the way to a script can replace it. So all of them
 * must be root's or ours, and then nobody else can change the answer before the script runs.
 * @path is absolute. @culprit, of PATH_MAX bytes, gets the first that is not safe.
 */
bool script_is_trusted(const char *path, char *culprit)
{
	unsigned int links = 0;

	return walk(path, &links, culprit);
}
