// SPDX-License-Identifier: GPL-2.0
/* The command "getkey": prints the next key that is pressed. */
#include <stdio.h>

#include "cmd/cmd.h"
#include "cmd/dialog.h"
#include "config/config.h"

int cmd_getkey(int argc, char **argv)
{
	struct dialog dialog = { };
	const struct text_option options[] = { { "--timeout", .value = &dialog.timeout }, { } };
	int count = dialog_take_options(&dialog, argc, argv, options);
	struct notice notice;
	const char *name;

	dialog_begin(&dialog, argv[1], argv + 2, count);
	notice_init(&notice, dialog.page.size, &dialog.text);
	if (!dialog_ask(&dialog, &notice.widget))
		return EXIT_DECLINED;

	name = keymap_key_name(notice.key.code);
	if (name && key_is_mapped(notice.key.letter, notice.key.code))
		puts(name);
	else
		printf("%c\n", notice.key.letter);
	return EXIT_SUCCESS;
}
