/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of mtxorbctl share. */
#ifndef MTXORBCTL_H
#define MTXORBCTL_H

#include <err.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <stdnoreturn.h>
#include <sys/types.h>

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))

/* Every failure is one line of the form "cause; cure". */
#define die(...)		errx(EXIT_FAILURE, __VA_ARGS__)
#define die_usage(format, ...)	errx(2, format "; see 'mtxorbctl --help'", ##__VA_ARGS__)

#define CLASS_DIR	"/sys/class/mtxorb"
#define CONFIG_DIR	"/etc/mtxorb"
#define OPEN_PAGE	"\033[?1049h"
#define NAME_SIZE	24
#define VALUE_SIZE	256
/* A page: the most that sysfs takes or gives, and more than any screen. */
#define TEXT_SIZE	4096

/* The commands. argv[0] is the command's name; each returns the exit status. */
int cmd_attach(int argc, char **argv);
int cmd_detach(int argc, char **argv);
int cmd_list(int argc, char **argv);
int cmd_show(int argc, char **argv);
int cmd_print(int argc, char **argv);
int cmd_splash(int argc, char **argv);
int cmd_save(int argc, char **argv);
int cmd_set(int argc, char **argv);
int cmd_apply(int argc, char **argv);
int cmd_selftest(int argc, char **argv);
int cmd_bridge(int argc, char **argv);

/* util.c */
extern atomic_bool interrupted;

noreturn void die_bad_option(int result, char **argv);
int take_operands(int argc, char **argv);
void catch_signals(sigset_t *caught);
ssize_t read_text(const char *path, char *text, size_t size);
bool is_among(const char *word, const char * const *words);
void to_lower(char *text);
void *must(void *allocated);
long long now_ms(void);
bool pause_until(long long deadline_ms);

/* encoding.c */
char *decode_text(char *bytes, size_t length);

/* display.c */
struct display {
	char name[NAME_SIZE];
};

size_t display_list(struct display **displays);
bool display_on_port(dev_t port, struct display *display);
bool display_lookup(const char *name, struct display *display);
struct display display_find(const char *name);
bool display_has(const struct display *display, const char *attribute);
bool display_get(const struct display *display, const char *attribute, char *value);
unsigned int display_get_number(const struct display *display, const char *attribute);
bool display_shows_kana(const struct display *display);
int display_set(const struct display *display, const char *attribute, const char *value);
int display_try_open(const struct display *display, int flags);
int display_open(const struct display *display, int flags);
size_t display_read_screen(const struct display *display, char *screen);
bool display_find_in_child(const struct display *display, const char *pattern, const char *file,
			   char *attribute);
int display_open_child(const struct display *display, const char *pattern, const char *folder);
noreturn void display_die(const struct display *display, const char *doing, int error);

/* nodes.c */
void display_restore_nodes(const struct display *display);

/* show.c */
void print_attributes(const struct display *display);

/* ldisc.c */
int ldisc_number(void);
int ldisc_load(void);

/* port.c */
struct port {
	const char *path;
	dev_t device;
	int fd;
	/* It has the USB vendor ID of the later modules. */
	bool is_later_usb;
};

struct rate {
	unsigned int baud;
	unsigned int code;
};

/* The modules' rates, likeliest first; a zero ends the list. */
extern const struct rate rates[];

const char *port_name(const char *path);
struct port port_open(const char *path);
void port_claim(const struct port *port, int ldisc);
void port_set_rate(const struct port *port, const struct rate *rate);
void port_set_ldisc(const struct port *port, int ldisc);
void port_keep_settings(void);
void port_release(const struct port *port);
int port_detach(const struct port *port);

/* users.c */
void port_wait_until_unused(const char *path);

/* holder.c */
void hold_port(struct port *port, int number, bool foreground, const sigset_t *signals);

/* bridge_units.c */
bool bridge_start_for(const struct display *display, bool wait_until_ready);

#endif /* MTXORBCTL_H */
