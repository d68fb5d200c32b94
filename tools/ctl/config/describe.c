// SPDX-License-Identifier: GPL-2.0
/* Printing a display's attributes, for "show" and the self-test. sysfs says which there are. */
#include <dirent.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "config/config.h"

/* These say which display it is, and so come first. */
static const char * const first[] = { "model", "columns", "rows", "link", "port", NULL };

/* These are the kernel's own, a mere list of choices, or printed in a form of their own. */
static const char * const skipped[] = {
	"dev", "uevent", "pwm_base_frequency_available", "key_codes", "leds", "pages", NULL
};

/* Scripts read two columns, so there is no line without a value, and no value of several lines. */
static void print_row(const char *name, const char *value)
{
	if (!value[strspn(value, "\r\n\t ")])
		return;

	printf("%-20s ", name);
	for (; *value; value++) {
		if (*value == '\n')
			fputs("\\n", stdout);
		else if ((unsigned char)*value < ' ' || *value == 0x7f)
			putchar('?');
		else
			putchar(*value);
	}
	putchar('\n');
}

/* A folder, or a file that can only be written, gives no value and so no row. */
static void print_attribute(const struct display *display, const char *attribute)
{
	char path[PATH_MAX], value[TEXT_SIZE];

	read_text(display_path(display, attribute, path), value, sizeof(value));
	print_row(attribute, value);
}

/* Joins lines with commas, and words with @for_blank. */
static void print_as_one_word(const struct display *display, const char *attribute, char for_blank)
{
	char path[PATH_MAX], value[TEXT_SIZE];

	read_text(display_path(display, attribute, path), value, sizeof(value));
	for (char *letter = value; *letter; letter++) {
		if (*letter == '\n')
			*letter = ',';
		else if (*letter == ' ')
			*letter = for_blank;
	}
	print_row(attribute, value);
}

static int is_other_attribute(const struct dirent *entry)
{
	return !is_among(entry->d_name, first) && !is_among(entry->d_name, skipped);
}

void print_attributes(const struct display *display)
{
	char folder[PATH_MAX], keymap[TEXT_SIZE];
	struct dirent **others = NULL;
	int count;

	for (size_t i = 0; first[i]; i++)
		print_attribute(display, first[i]);

	count = scandir(display_path(display, "", folder), &others, is_other_attribute, alphasort);
	for (int i = 0; i < count; i++) {
		print_attribute(display, others[i]->d_name);
		free(others[i]);
	}
	free(others);

	print_as_one_word(display, "key_codes", ',');
	if (keymap_describe(display, keymap))
		print_row("keymap", keymap);
	print_as_one_word(display, "leds", ',');
	print_as_one_word(display, "pages", ':');
}
