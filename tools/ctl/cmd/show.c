// SPDX-License-Identifier: GPL-2.0
/* The commands "list" and "show". */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cmd/cmd.h"
#include "config/config.h"

static const char * const attributes[] = {
	"model", "columns", "rows", "link", "port", "firmware_version", "serial_number", "mode",
	"contrast", "brightness", "max_brightness", "brightness_inverted", "backlight_timeout",
	"debounce_ms", "pin_mode", "pwm_base_frequency", "flow_control", "refresh_interval",
	"font", "hardware_scroll", "backlight_color", "shutdown_message", "type",
	"firmware_family", "fan_watchdog", "leds_inverted", "font_guess",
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
		else
			putchar((unsigned char)*value < ' ' || *value == 0x7f ? '?' : *value);
	}
	putchar('\n');
}

/* Joins lines with commas, and words with @for_blank. */
static void print_as_one_word(const struct display *display, const char *attribute, char for_blank)
{
	char path[PATH_MAX], value[TEXT_SIZE];

	read_text(display_path(display, attribute, path), value, sizeof(value));
	for (char *gap = value; (gap = strpbrk(gap, "\n "));)
		*gap = *gap == ' ' ? for_blank : ',';
	print_row(attribute, value);
}

void print_attributes(const struct display *display)
{
	char path[PATH_MAX], value[TEXT_SIZE];

	for (size_t i = 0; i < ARRAY_SIZE(attributes); i++) {
		read_text(display_path(display, attributes[i], path), value, sizeof(value));
		print_row(attributes[i], value);
	}
	print_as_one_word(display, "key_codes", ',');
	if (keymap_describe(display, value))
		print_row("keymap", value);
	print_as_one_word(display, "pages", ':');
}

static void print_border(unsigned int columns)
{
	putchar('+');
	while (columns--)
		putchar('-');
	puts("+");
}

/* Glyphs, and ROM codes that are not ASCII, would upset a terminal: they become '?'. */
static void print_screen(const struct display *display)
{
	unsigned int columns = display_get_number(display, "columns");
	char screen[TEXT_SIZE], mode[VALUE_SIZE];
	size_t length = display_read_screen(display, screen);
	bool is_utf8 = display_get(display, "mode", mode) && !strcmp(mode, "text");

	print_border(columns);
	for (size_t i = 0; i < length; i++) {
		unsigned char byte = screen[i];

		if (!i || screen[i - 1] == '\n')
			putchar('|');
		if (byte == '\n')
			puts("|");
		else if (byte < ' ' || byte == 0x7f || (byte > 0x7f && !is_utf8))
			putchar('?');
		else
			putchar(byte);
	}
	print_border(columns);
}

int cmd_show(int argc, char **argv)
{
	struct display display;

	argc = take_operands(argc, argv);
	if (argc > 2)
		die_usage("show takes one display");
	display = display_find(argv[1]);
	print_screen(&display);
	print_attributes(&display);
	return EXIT_SUCCESS;
}

int cmd_list(int argc, char **argv)
{
	char model[VALUE_SIZE], link[VALUE_SIZE], port[VALUE_SIZE];
	struct display *displays;
	size_t count;

	argc = take_operands(argc, argv);
	if (argc > 1)
		die_usage("list takes no argument, but got '%s'", argv[1]);

	count = display_list(&displays);
	for (const struct display *display = displays; count--; display++) {
		/* One may be unplugged while we look. */
		if (display_get(display, "model", model) && display_get(display, "link", link) &&
		    display_get(display, "port", port))
			printf("%-9s %-14s %2ux%u  %-6s %s\n", display->name, model,
			       display_get_number(display, "columns"),
			       display_get_number(display, "rows"), link, port);
	}
	free(displays);
	warn_of_lcd_link();
	return EXIT_SUCCESS;
}
