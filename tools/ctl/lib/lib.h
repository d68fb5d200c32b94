/* SPDX-License-Identifier: GPL-2.0 */
/* What every part of mtxorbctl uses: helpers, UTF-8 and the displays. */
#ifndef MTXORBCTL_LIB_H
#define MTXORBCTL_LIB_H

#include <err.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <stdnoreturn.h>
#include <sys/types.h>

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))

/* Every failure is one line of the form "cause; cure". */
#define die(...)		errx(failure_status, __VA_ARGS__)
#define die_usage(format, ...)	errx(usage_status, format "; see 'mtxorbctl --help'", ##__VA_ARGS__)

#define CLASS_DIR	"/sys/class/mtxorb"
#define MODULE_DIR	"/sys/module/mtxorb"
#define CONFIG_DIR	"/etc/mtxorb"
#define OPEN_PAGE	"\033[?1049h"
/* Lights a display for four seconds, whatever has turned it off, and changes no setting. */
#define FLASH		"\033[L*"
/* Within an action of the panel, this names a file in which each dialog notes how it ended. */
#define ANSWER_VARIABLE	"MTXORB_ANSWER_FILE"
#define ANSWER_GIVEN	"1"
#define ANSWER_DECLINED	"0"
/* It is set for the scripts that the panel repeats, which are its screens and checks. */
#define REPEATED_VARIABLE	"MTXORB_REPEATED"
#define NAME_SIZE	24
#define VALUE_SIZE	256
/* A page: the most that sysfs takes or gives, and more than any screen. */
#define TEXT_SIZE	4096

/* util.c */
extern atomic_bool interrupted;
/* A dialog keeps the status 1 for "no". */
extern int failure_status;
/* "status" keeps 2 for a critical problem. */
extern int usage_status;

void catch_signals(sigset_t *caught);
ssize_t read_text(const char *path, char *text, size_t size);
int write_value(const char *path, const char *text);
bool run_program(const char * const *argv);
bool is_among(const char *word, const char * const *words);
int parse_switch(const char *word);
void to_lower(char *text);
void *must(void *allocated);
long long now_ms(void);
long long wall_clock_us(void);
long long clamp(long long value, long long least, long long most);
bool pause_until(long long deadline_ms);

/* encoding.c */
/* UTF-8 has no such byte. */
#define BAD_BYTE	((char)0xff)
#define ICONV_CURE	"convert it with iconv, as in 'iconv -f WINDOWS-1252 -t UTF-8'"
#define ICONV_WIDE_CURE	"if it is UTF-16, convert it with 'iconv -f UTF-16 -t UTF-8'"

size_t utf8_take(const char *bytes, size_t length, wchar_t *ch);
char *utf8_put(char *end, wchar_t ch);
char *utf8_mark_bad_bytes(const char *bytes, size_t length);
bool is_utf8(const char *text);
bool is_binary(const char *bytes, size_t length);
size_t whole_characters(const char *bytes, size_t length);
size_t last_screen(const char *bytes, size_t length);

/* display.c */
/* Time enough for udev to set a new keypad up */
#define KEYPAD_MS	5000

struct display {
	char name[NAME_SIZE];
};

size_t display_list(struct display **displays);
bool display_on_port(dev_t port, struct display *display);
bool display_lookup(const char *name, struct display *display);
struct display display_find(const char *name);
char *display_path(const struct display *display, const char *attribute, char *path);
bool display_has(const struct display *display, const char *attribute);
bool display_get(const struct display *display, const char *attribute, char *value);
unsigned int display_get_number(const struct display *display, const char *attribute);
unsigned int display_get_version(const struct display *display);
bool display_has_trigger(const struct display *display, const char *attribute);
bool display_shows_kana(const struct display *display);
int display_set(const struct display *display, const char *attribute, const char *value);
int display_try_open(const struct display *display, int flags);
int display_open(const struct display *display, int flags);
size_t display_read_screen(const struct display *display, char *screen);
bool display_find_in_child(const struct display *display, const char *pattern, const char *file,
			   char *attribute);
int display_open_child(const struct display *display, const char *pattern, const char *folder);
int display_open_keypad(const struct display *display, int patience_ms);
noreturn void display_die(const struct display *display, const char *doing, int error);
noreturn void display_die_storing(const struct display *display, int error);

/* nodes.c */
void warn_of_lcd_link(void);
void display_restore_nodes(const struct display *display);

#endif /* MTXORBCTL_LIB_H */
