// SPDX-License-Identifier: GPL-2.0
/* Reading configuration files into a list of entries, and reporting the bad ones. */
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <syslog.h>

#include "config/config.h"

/* The key as files have it, in capitals. It lasts until the next call. */
const char *config_key_name(const struct entry *entry)
{
	static char name[KEY_SIZE];

	for (size_t i = 0; i < KEY_SIZE; i++)
		name[i] = toupper((unsigned char)entry->key[i]);
	return name;
}

/* Line 0 stands for the whole file. */
void config_report(struct config *config, const struct entry *entry, const char *cause)
{
	char message[TEXT_SIZE], line[NAME_SIZE] = "", key[KEY_SIZE + 2] = "";

	config->has_errors = true;
	if (config->is_quiet)
		return;

	if (entry->line)
		sprintf(line, "%u:", entry->line);
	if (*entry->key)
		sprintf(key, "%s: ", config_key_name(entry));
	snprintf(message, sizeof(message), "%s:%s %s%s", entry->file, line, key, cause);
	fprintf(stderr, "%s\n", message);
	/* udev throws away what its programs print. */
	if (getenv("DEVPATH"))
		syslog(LOG_DAEMON | LOG_ERR, "%s", message);
}

static void add_entry(struct config *config, struct entry entry, const char *value)
{
	entry.file = must(strdup(entry.file));
	entry.value = must(strdup(value));
	config->entries = must(realloc(config->entries, (config->count + 1) * sizeof(entry)));
	config->entries[config->count++] = entry;
}

/* Adds the file's good lines to @config, and reports the others. */
void config_read(struct config *config, const char *path)
{
	struct entry entry = { .file = (char *)path };
	char *text, cause[VALUE_SIZE];
	struct line line;
	size_t length;

	text = config_load(path, &length);
	if (!text) {
		config_explain(errno, cause);
		config_report(config, &entry, cause);
		return;
	}

	for (const char *next = text; next < text + length;) {
		next = config_parse_line(next, text + length, &line);
		entry.line++;
		memcpy(entry.key, line.key, KEY_SIZE);
		if (line.fault)
			config_report(config, &entry, line.fault);
		else if (*line.key)
			add_entry(config, entry, line.value);
	}
	free(text);
}

/* The entry that wins, or NULL. @key is in lower case. */
const struct entry *config_find(const struct config *config, const char *key)
{
	for (size_t i = config->count; i--;)
		if (!strcmp(config->entries[i].key, key))
			return &config->entries[i];
	return NULL;
}

void config_free(struct config *config)
{
	while (config->count--) {
		free(config->entries[config->count].file);
		free(config->entries[config->count].value);
	}
	free(config->entries);
	memset(config, 0, sizeof(*config));
}
