// SPDX-License-Identifier: GPL-2.0
/*
 * A stored alert, which any member of the group may have written. Whatever it holds, it gives an
 * alert that is safe to print, and that can be stored and read again.
 */
#include <assert.h>
#include <string.h>

#include "alerts/alerts.h"

#define NAME		"0123456789abcdef"
#define SMALL_SUMMARY	16

/* libFuzzer's entry point, under a name in the kernel's style. */
int mtxorb_fuzz(const char *data, size_t len) __asm__("LLVMFuzzerTestOneInput");

static void check_summary(const struct alert *alert, size_t size)
{
	char *line = must(malloc(size));

	alert_summarize(alert, line, size);
	assert(is_utf8(line));
	for (const char *at = line; *at; at++)
		assert((unsigned char)*at >= ' ' && *at != 0x7f);
	free(line);
}

/* The @data comes after the @start of a good file, so that it reaches each part. */
static void check_file(const char *start, const char *data, size_t len)
{
	size_t length = strlen(start) + len;
	char *file = must(malloc(length + 1)), bytes[LARGEST_ALERT_FILE];
	struct alert alert, again;

	memcpy(stpcpy(file, start), data, len);
	alert_decode(&alert, NAME, file, length);
	assert(alert_id_is_valid(alert.id) && !strcmp(alert.name, NAME));
	assert(alert.time_us >= 0 && strlen(alert.text) <= LONGEST_ALERT_TEXT);
	check_summary(&alert, SMALL_SUMMARY);
	check_summary(&alert, LONGEST_ALERT_TEXT);

	alert_decode(&again, NAME, bytes, alert_encode(&alert, bytes));
	assert(!strcmp(again.id, alert.id) && !strcmp(again.text, alert.text));
	assert(again.is_critical == alert.is_critical && again.time_us == alert.time_us);

	alert_set_id(&again, alert.id);
	assert(alert_name_is_valid(again.name));
	free(again.text);
	free(alert.text);
	free(file);
}

int mtxorb_fuzz(const char *data, size_t len)
{
	check_file("", data, len);
	check_file("mtxorb-alert 1\nid=", data, len);
	check_file("mtxorb-alert 1\nid=a\nlevel=critical\ntime_us=", data, len);
	check_file("mtxorb-alert 1\nid=a\n\n", data, len);
	return 0;
}
