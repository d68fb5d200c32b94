// SPDX-License-Identifier: GPL-2.0
/*
 * A script's "# mtxorb:" line. No script gets root, or goes without its question, unless it says
 * so in its first five lines. The times stay in range, and a CR before a newline changes nothing.
 */
#include <assert.h>
#include <string.h>

#include "panel/header.h"

#define START		"#!/bin/sh\n# mtxorb: "
#define LATE_LINES	"\n\n\n\n\n# mtxorb: user=root every=7 confirm=no\n"

/* libFuzzer's entry point, under a name in the kernel's style. */
int mtxorb_fuzz(const char *data, size_t len) __asm__("LLVMFuzzerTestOneInput");

static void check_values(const struct header *header, enum script_kind kind, const char *script)
{
	assert(header->timeout >= 1 && header->timeout <= HEADER_SECONDS);
	assert(kind == SCRIPT_ACTION || (header->every >= 1 && header->every <= HEADER_SECONDS));
	assert(!header->fault == !*header->cure);
	assert(kind == SCRIPT_ACTION || !header->wants_root || strcasestr(script, "user=root"));
	assert(kind != SCRIPT_ACTION || header->confirms || strcasestr(script, "confirm="));
}

static void check_alike(const struct header *header, enum script_kind kind, const char *script)
{
	struct header other;

	header_parse(&other, kind, script, strlen(script));
	assert(other.fault == header->fault && !strcmp(other.cure, header->cure));
	assert(other.every == header->every && other.timeout == header->timeout);
	assert(other.wants_root == header->wants_root && other.confirms == header->confirms);
}

/* The line after START, and those that follow, end in CR LF. */
static void convert(const char *script, char *converted)
{
	converted = stpcpy(converted, START);
	for (script += strlen(START); *script; script++) {
		if (*script == '\n')
			*converted++ = '\r';
		*converted++ = *script;
	}
	*converted = '\0';
}

int mtxorb_fuzz(const char *data, size_t len)
{
	char raw[HEADER_BYTES / 4] = "", script[HEADER_BYTES], changed[HEADER_BYTES];
	struct header header;

	memcpy(raw, data, clamp(len, 0, sizeof(raw) - 1));
	stpcpy(stpcpy(script, START), raw);

	for (enum script_kind kind = SCRIPT_SCREEN; kind <= SCRIPT_ACTION; kind++) {
		header_parse(&header, kind, data, len);
		if (len < sizeof(raw))
			check_values(&header, kind, raw);

		header_parse(&header, kind, script, strlen(script));
		check_values(&header, kind, script);
		stpcpy(stpcpy(changed, script), LATE_LINES);
		check_alike(&header, kind, changed);
		convert(script, changed);
		check_alike(&header, kind, changed);
	}
	return 0;
}
