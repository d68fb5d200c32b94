// SPDX-License-Identifier: GPL-2.0
/*
 * mtxorbctl's reading and writing of a configuration file, with no display.
 *
 *   files FILE             prints each entry as LINE KEY=[VALUE]
 *   files FILE KEY VALUE   records that setting first
 */
#include <stdio.h>

#include "config/config.h"

int main(int argc, char **argv)
{
	struct config config = { };
	int status;

	if (argc == 4) {
		struct entry entry = { .value = argv[3] };

		config_take_key(argv[2], entry.key);
		config_keep(argv[1], &entry, 1);
	}

	config_read(&config, argv[1]);
	for (const struct entry *entry = config.entries; entry < config.entries + config.count;
	     entry++)
		printf("%u %s=[%s]\n", entry->line, entry->key, entry->value);
	status = config.has_errors;
	config_free(&config);
	return status;
}
