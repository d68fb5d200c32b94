// SPDX-License-Identifier: GPL-2.0
/* The memory that programs could not get back, and the swap in use. */
#include <string.h>

#include "readings/readings.h"

/* Returns what follows @key on its line, which is not the first unless @key has no newline. */
static const char *after_key(const char *text, const char *key)
{
	const char *found = strstr(text, key);

	if (!found)
		return "";
	return found + strlen(key);
}

static uint64_t meminfo_bytes(const char *text, const char *key)
{
	return 1024 * strtoull(after_key(text, key), NULL, 10);
}

/* A line has a name, the number of a type, and the value. */
static uint64_t kstat_value(const char *text, const char *key)
{
	char *value;

	strtoul(after_key(text, key), &value, 10);
	return strtoull(value, NULL, 10);
}

/* The kernel counts the cache of ZFS as used, though it gives way down to its minimum. */
static uint64_t spare_zfs_cache(void)
{
	char *text = read_whole("/proc/spl/kstat/zfs/arcstats");
	uint64_t size, minimum;

	if (!text)
		return 0;
	size = kstat_value(text, "\nsize ");
	minimum = kstat_value(text, "\nc_min ");
	free(text);
	if (size < minimum)
		return 0;
	return size - minimum;
}

static void *read_memory(void *state)
{
	struct memory *memory = must(calloc(1, sizeof(*memory)));
	uint64_t available, cache = spare_zfs_cache();
	char text[TEXT_SIZE];

	(void)state;
	read_text("/proc/meminfo", text, sizeof(text));
	memory->total = meminfo_bytes(text, "MemTotal:");
	available = meminfo_bytes(text, "\nMemAvailable:");
	if (available < memory->total)
		memory->used = memory->total - available;
	/* A container sees its own memory, and its host's cache, which is no part of that. */
	if (cache < memory->used)
		memory->used -= cache;

	memory->swap_total = meminfo_bytes(text, "\nSwapTotal:");
	memory->swap_used = memory->swap_total - meminfo_bytes(text, "\nSwapFree:");
	return memory;
}

const struct source memory_source = {
	.name = "the memory",
	.read = read_memory,
	.free = free,
	.is_quick = true,
};
