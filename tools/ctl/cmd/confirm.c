// SPDX-License-Identifier: GPL-2.0
/* The command "confirm": asks yes or no at the keypad. */
#include "cmd/cmd.h"
#include "cmd/dialog.h"

int cmd_confirm(int argc, char **argv)
{
	struct dialog dialog = { };
	const struct text_option options[] = { { "--timeout", .value = &dialog.timeout }, { } };
	int count = dialog_take_options(&dialog, argc, argv, options);
	struct question question;

	if (!count)
		die_usage("confirm needs a display and a question");
	dialog_begin(&dialog, argv[1], argv + 2, count);
	question_init(&question, dialog.page.size, &dialog.text);
	if (!dialog_ask(&dialog, &question.widget))
		return EXIT_DECLINED;
	return EXIT_SUCCESS;
}
