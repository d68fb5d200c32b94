// SPDX-License-Identifier: GPL-2.0
/*
 * An alert's file. Every later release must read this version:
 *
 *   mtxorb-alert 1
 *   id=backup
 *   level=critical
 *   time_us=1700000000123456
 *
 *   The text, up to the end of the file
 *
 * A reader passes over fields that it does not know, so a new one needs no new version.
 */
#include <stdio.h>
#include <string.h>
#include <wchar.h>

#include "alerts/alerts.h"
#include "lib/text.h"

#define FIRST_LINE	"mtxorb-alert 1"
#define FNV_BASIS	0xcbf29ce484222325
#define FNV_PRIME	0x100000001b3
/* The year 9999, up to which a date has its usual length */
#define LATEST_US	253400000000000000
/* In bytes of UTF-8 */
#define LONGEST_CELL	7

/* It is printed as it is, as a column of a list, so it has no control character or line end. */
bool alert_id_is_valid(const char *id)
{
	size_t length = strlen(id), used;
	wchar_t ch;

	for (size_t at = 0; at < length; at += used) {
		used = utf8_take(id + at, length - at, &ch);
		if (!used || ch < ' ' || (ch >= 0x7f && ch <= 0x9f) || wcschr(L"\u2028\u2029", ch))
			return false;
	}
	return length && length <= LONGEST_ALERT_ID;
}

bool alert_name_is_valid(const char *name)
{
	return strspn(name, "0123456789abcdef") == ALERT_NAME_LENGTH && !name[ALERT_NAME_LENGTH];
}

/* The file is named after the FNV-1a hash of the @id, so no ID is ever a path. */
void alert_set_id(struct alert *alert, const char *id)
{
	unsigned long long hash = FNV_BASIS;

	snprintf(alert->id, sizeof(alert->id), "%s", id);
	for (; *id; id++)
		hash = (hash ^ (unsigned char)*id) * FNV_PRIME;
	snprintf(alert->name, sizeof(alert->name), "%016llx", hash);
}

/* @bytes has room for LARGEST_ALERT_FILE. Returns their number. */
size_t alert_encode(const struct alert *alert, char *bytes)
{
	const char *level = "warning";

	if (alert->is_critical)
		level = "critical";
	return sprintf(bytes, FIRST_LINE "\nid=%s\nlevel=%s\ntime_us=%lld\n\n%.*s", alert->id,
		       level, alert->time_us, LONGEST_ALERT_TEXT, alert->text);
}

static void take_field(struct alert *alert, char *line)
{
	const char *key = strsep(&line, "=");

	if (!line)
		return;
	if (!strcmp(key, "id") && alert_id_is_valid(line))
		snprintf(alert->id, sizeof(alert->id), "%s", line);
	else if (!strcmp(key, "level"))
		alert->is_critical = !strcmp(line, "critical");
	else if (!strcmp(key, "time_us"))
		alert->time_us = clamp(strtoll(line, NULL, 10), 0, LATEST_US);
}

/* Returns the text, which is a part of the @file, or NULL. */
static const char *take_fields(struct alert *alert, char *file)
{
	if (strcmp(strsep(&file, "\n"), FIRST_LINE))
		return NULL;
	while (file && *file != '\n')
		take_field(alert, strsep(&file, "\n"));
	if (!file || !*alert->id)
		return NULL;
	return file + 1;
}

/* A file that makes no sense gives an alert that says so, since it may have been one. */
void alert_decode(struct alert *alert, const char *name, const char *bytes, size_t length)
{
	char *file = utf8_mark_bad_bytes(bytes, length);
	const char *text;

	*alert = (struct alert){ };
	snprintf(alert->name, sizeof(alert->name), "%s", name);
	text = take_fields(alert, file);
	if (!text)
		text = "A stored alert is damaged, or is from a later release";
	if (!*alert->id)
		snprintf(alert->id, sizeof(alert->id), "%s", name);
	alert->text = must(strndup(text, LONGEST_ALERT_TEXT));
	free(file);
}

/* Gives the text as one @line without control characters, as far as @size bytes hold it. */
void alert_summarize(const struct alert *alert, char *line, size_t size)
{
	const char *last = line + size - 1 - LONGEST_CELL;
	struct text text = { };

	text_add(&text, alert->text, strlen(alert->text), TEXT_PLAIN);
	text_join(&text, 1);
	for (size_t i = 0; text.count && i < text.lines->length && line <= last; i++)
		line = text_put_cell(line, text.lines->cells[i]);
	*line = '\0';
	text_free(&text);
}
