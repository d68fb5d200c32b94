// SPDX-License-Identifier: GPL-2.0
/* What "menu", "confirm", "input" and "getkey" have in common. */
#include <stdint.h>
#include <string.h>

#include "cmd/dialog.h"

/* Returns the number of operands after the display, which start at @argv[2]. */
int dialog_take_options(struct dialog *dialog, int argc, char **argv,
			const struct text_option *options)
{
	failure_status = EXIT_DIALOG_FAILED;
	argc = take_options(argc, argv, options);
	dialog->patience_ms = option_ms("--timeout", dialog->timeout);
	if (argc < 2)
		die_usage("%s needs a display", argv[0]);
	return argc - 2;
}

/* The first @count of the @lines are the dialog's text. */
void dialog_begin(struct dialog *dialog, const char *display, char **lines, int count)
{
	page_init(&dialog->page, display);
	page_require_dialogs(&dialog->page);
	page_open(&dialog->page, PAGE_DIALOG);
	for (int i = 0; i < count; i++)
		text_must_add(&dialog->text, lines[i], strlen(lines[i]), TEXT_PLAIN);
	text_warn_of_bad_bytes(&dialog->text, "the text");
	page_spell(&dialog->page, &dialog->text, SIZE_MAX);
}

/* By this the panel tells an action that its user cancelled from one that failed. */
static void note_answer(const char *answer)
{
	const char *path = getenv(ANSWER_VARIABLE);

	if (path)
		write_value(path, answer);
}

bool dialog_ask(struct dialog *dialog, struct widget *widget)
{
	if (page_ask(&dialog->page, widget, dialog->patience_ms) != ANSWERED) {
		note_answer(ANSWER_DECLINED);
		return false;
	}
	note_answer(ANSWER_GIVEN);
	return true;
}
