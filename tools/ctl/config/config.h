/* SPDX-License-Identifier: GPL-2.0 */
/* The files under /etc/mtxorb, and the settings that they and "set" give. */
#ifndef MTXORBCTL_CONFIG_H
#define MTXORBCTL_CONFIG_H

#include <glob.h>
#include <linux/mtxorb.h>

#include "lib/lib.h"

#define KEY_SIZE	48
#define CONFIG_SUFFIX	".conf"
#define DEFAULT_FILE	CONFIG_DIR "/default.conf"

/* load.c */
#define LARGEST_FILE	65536

char *config_load(const char *path, size_t *length);
void config_explain(int error, char *cause);

/* syntax.c. Within double quotes, a backslash and a letter stand for the byte below it. */
#define ESCAPE_LETTERS	"nr\"\\"
#define ESCAPED		"\n\r\"\\"

struct line {
	/* In lower case; empty on a line that sets nothing */
	char key[KEY_SIZE];
	char value[TEXT_SIZE];
	/* Where the value stands in the file's bytes, with its quotes; NULL without one */
	const char *value_start;
	const char *value_end;
	/* What is wrong with the line, or NULL */
	const char *fault;
};

size_t config_take_key(const char *text, char *key);
const char *config_parse_line(const char *bytes, const char *end, struct line *line);

/* config.c */
struct entry {
	char *file;
	unsigned int line;
	char key[KEY_SIZE];
	char *value;
};

/* Starts out zeroed. The entries are in the order of reading, so the last of a key wins. */
struct config {
	struct entry *entries;
	size_t count;
	bool is_quiet;
	bool has_errors;
};

void config_read(struct config *config, const char *path);
const struct entry *config_find(const struct config *config, const char *key);
const char *config_key_name(const struct entry *entry);
void config_report(struct config *config, const struct entry *entry, const char *cause);
void config_free(struct config *config);

/* names.c */
void config_list_files(glob_t *files);
char *config_name_of_file(const char *file, char *name);
void config_read_for_port(struct config *config, const char *path);
void config_read_for_display(struct config *config, const struct display *display);
void config_lasting_file(const struct display *display, char *path);

/* keep.c */
void config_lock(void);
void config_check_keep(const char *path, const struct entry *entries, size_t count);
void config_keep(const char *path, const struct entry *entries, size_t count);

/* request.c: what "attach" is asked for. A @cause has VALUE_SIZE bytes, here and below. */
struct request {
	struct mtxorb_attach ioctl;
	/* NULL if none was given; the first one for "auto" */
	const struct rate *rate;
	bool find_rate;
	/* It is from default.conf, so it is meant only for models that need one. */
	bool size_is_default;
};

bool request_has_key(const char *key);
bool request_take(struct request *request, const char *key, const char *value, char *cause);
void request_complete(struct request *request, struct config *config);

enum outcome { DONE, LACKING, REFUSED };

/* keymap.c */
#define KEYMAP_FIRST	'A'
#define KEYMAP_LAST	'Y'

/* Key codes by the module's letter, and 0 for a key that is not there */
struct keymap {
	unsigned int codes[KEYMAP_LAST + 1];
};

int keymap_read(const struct display *display, struct keymap *map);
bool keymap_is_mapped(const struct keymap *map, int letter);
const char *keymap_key_name(unsigned int code);
bool keymap_describe(const struct display *display, char *text);
void keymap_explain_closed(int error, char *cause);
enum outcome keymap_write(const struct display *display, const char *text, char *cause);

/* describe.c */
void print_attributes(const struct display *display);

/* led.c; @brightness is the LED's attribute of that name */
int led_write(const struct display *display, const char *brightness, const char *value);

/* setting.c */
#define LONGEST_TURN	1000000
#define TURN_VALUES	"seconds, such as 5 or 0.5 and at most 1000000, or 0 for keys only"

#define BRIGHTEST	255

/* In minutes since midnight. It ends on the next day if @end is before @start. */
struct night {
	int start;
	int end;
};

bool setting_parse_dim(const char *value, int *dim);
bool setting_parse_night(const char *value, struct night *night);
bool setting_parse_turn(const char *value, long long *turn_ms);
bool setting_is_known(const char *key, char *cause);
bool setting_takes_empty(const char *key);
bool setting_goes_last(const char *key);
enum outcome setting_check(const struct display *display, const char *key, const char *value,
			   char *cause);
enum outcome setting_write(const struct display *display, const char *key, const char *value,
			   char *cause);

/* units.c */
bool may_start_units(void);
bool panel_switch(const struct display *display, const char *value, bool wait);
void bridge_tell_of_files(const struct display *display);
bool bridge_start_for(const struct display *display, bool wait_until_ready);
bool bridge_start_all(void);
const char *bridge_read_instance(const char *instance, const char **link);

#endif /* MTXORBCTL_CONFIG_H */
