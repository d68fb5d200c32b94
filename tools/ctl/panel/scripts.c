// SPDX-License-Identifier: GPL-2.0
/* Finds the panel's scripts. */
#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/lib.h"
#include "panel/header.h"
#include "panel/scripts.h"

#define SHARED_FOLDER	"share/mtxorb/panel"

static char *join(const char *folder, const char *name)
{
	char *path = must(malloc(strlen(folder) + strlen(name) + 2));

	sprintf(path, "%s/%s", folder, name);
	return path;
}

/* Other software may put its screens under our own prefix, such as /usr/local. */
static char *folder_beside_program(void)
{
	char *prefix = realpath("/proc/self/exe", NULL);
	char *folder = NULL;

	if (!prefix)
		return NULL;
	for (int level = 0; level < 2 && strchr(prefix, '/'); level++)
		*strrchr(prefix, '/') = '\0';
	if (strcmp(prefix, "/usr"))
		folder = join(prefix, SHARED_FOLDER);
	free(prefix);
	return folder;
}

static char *resolve_folder(const char *folder)
{
	char *inside = join(folder, ".");
	char *path = NULL;

	/* An empty name would become the root. */
	errno = ENOENT;
	if (*folder)
		path = realpath(inside, NULL);
	if (!path)
		die("cannot use '%s': %s; give the folder that holds screens/ and actions/", folder,
		    strerror(errno));
	free(inside);
	return path;
}

/* The paths are absolute. @only, unless it is NULL, takes the place of the usual folders. */
void folders_init(struct folders *folders, const char *only)
{
	char **next = folders->paths;

	memset(folders, 0, sizeof(*folders));
	if (only) {
		*next = resolve_folder(only);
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
	const char *extension = strrchr(name, '.');

	if (*name == '.' || *name == '#' || name[strlen(name) - 1] == '~')
		return false;
	return !extension || !is_among(extension, leftovers);
}

static char *title_of(char *name)
{
	char *title = name + strspn(name, "0123456789");

	if (title > name)
		title += strspn(title, "-_. ");
	if (!*title)
		return name;
	return title;
}

/* One that lacks its run bit counts too, so that its owner is told. */
static bool is_script(const char *path, const struct stat *file)
{
	return S_ISREG(file->st_mode) && (file->st_mode & 0111 || header_is_of_program(path));
}

/* Whether one of the @paths has anything of that @name, even a link that leads nowhere */
bool folders_have(char * const *paths, const char *kind, const char *name)
{
	char path[PATH_MAX];
	struct stat file;

	for (; *paths; paths++) {
		snprintf(path, sizeof(path), "%s/%s/%s", *paths, kind, name);
		if (!lstat(path, &file))
			return true;
	}
	return false;
}

/* Takes the @path over. */
void script_init(struct script *script, char *path)
{
	char *name = strrchr(path, '/') + 1;

	*script = (struct script){ .path = path, .name = name, .title = title_of(name) };
}

static void add_if_wanted(struct scripts *scripts, const char *path, bool with_folders)
{
	struct script *script;
	struct stat file;

	if (stat(path, &file))
		return;
	if (!is_script(path, &file) && !(with_folders && S_ISDIR(file.st_mode)))
		return;
	scripts->all = must(realloc(scripts->all, (scripts->count + 1) * sizeof(*scripts->all)));
	script = &scripts->all[scripts->count++];
	script_init(script, must(strdup(path)));
	script->is_folder = S_ISDIR(file.st_mode);
	script->changed_at_ns = file.st_ctim.tv_sec * 1000000000LL + file.st_ctim.tv_nsec;
}

static int compare_names(const void *a, const void *b)
{
	return strcmp(((const struct script *)a)->name, ((const struct script *)b)->name);
}

static void find(struct scripts *scripts, const struct folders *folders, const char *kind,
		 bool with_folders)
{
	*scripts = (struct scripts){ };
	for (char * const *next = folders->paths; *next; next++) {
		char *folder = join(*next, kind);
		struct dirent **entries = NULL;
		int count = scandir(folder, &entries, is_candidate, NULL);

		for (int i = 0; i < count; i++) {
			const char *name = entries[i]->d_name;
			char *path = join(folder, name);

			if (!folders_have(next + 1, kind, name))
				add_if_wanted(scripts, path, with_folders);
			free(path);
			free(entries[i]);
		}
		free(entries);
		free(folder);
	}
	if (scripts->count)
		qsort(scripts->all, scripts->count, sizeof(*scripts->all), compare_names);
}

/* @kind is "screens" or "checks". */
void scripts_find(struct scripts *scripts, const struct folders *folders, const char *kind)
{
	find(scripts, folders, kind, false);
}

/* @kind is "actions", or a path such as "actions/Network". */
void scripts_find_with_folders(struct scripts *scripts, const struct folders *folders,
			       const char *kind)
{
	find(scripts, folders, kind, true);
}

void scripts_free(struct scripts *scripts)
{
	for (size_t i = 0; i < scripts->count; i++)
		free(scripts->all[i].path);
	free(scripts->all);
	*scripts = (struct scripts){ };
}
