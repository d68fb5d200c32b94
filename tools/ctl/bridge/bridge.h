/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The bridge: a pty that behaves as a module's serial port. loop.c joins the parts.
 *
 *   program <-> port.c <-> module/ <-> display.c     the screen and the keys  <-> the driver
 *                                      attributes.c  settings and outputs
 *                                      fans.c        their speeds
 *                                      watch.c       what others write
 *                                      identity.c    which module it is
 */
#ifndef MTXORBCTL_BRIDGE_H
#define MTXORBCTL_BRIDGE_H

#include <limits.h>
#include <pthread.h>
#include <unistd.h>

#include "bridge/module/settings.h"
#include "lib/lib.h"

/* Under this name the bridge requests GPIO lines. */
#define BRIDGE_CONSUMER	"mtxorbctl bridge"
#define BRIDGE_REFUSES_GRAPHIC \
	"%s is a graphic module, and the bridge knows only the commands of character modules; " \
	"write text to its device, or detach it and give the program its own port"

static inline void close_file(int *fd)
{
	if (*fd >= 0)
		close(*fd);
	*fd = -1;
}

/* log.c */
void bridge_log(const char *format, ...);
void bridge_go_to_background(void);

/* identity.c */
struct bridge_display;

bool bridge_is_graphic(const struct display *display);
bool bridge_is_vfd(const struct display *display);
struct bridge_identity bridge_identify(const struct bridge_display *through);
void bridge_read_owners_files(const struct display *display, struct bridge_identity *identity);
bool bridge_may_inherit_outputs(const struct bridge_identity *old,
				const struct bridge_identity *new);

/* port.c */
struct bridge_port {
	char link[PATH_MAX];
	char lock[PATH_MAX];
	char terminal[NAME_SIZE];
	int master;
	int opens;		/* readable when a program has opened or closed the terminal */
	unsigned int nr_open;	/* by those events */
	bool in_use;
	bool was_used;
	bool is_continued;	/* some program has had it open ever since the last open */
};

void bridge_port_create(struct bridge_port *port, const char *link);
void bridge_port_remove(struct bridge_port *port);
bool bridge_port_take_opens(struct bridge_port *port);
bool bridge_port_note_open(struct bridge_port *port);
size_t bridge_port_read(struct bridge_port *port, uint8_t *bytes, size_t size);
void bridge_port_write(struct bridge_port *port, const uint8_t *bytes, size_t length);

/* watch.c */
#define BRIDGE_WATCHES		64
#define SETTING_BIT(setting)	(1U << (setting))

struct bridge_watch {
	int files;		/* inotify */
	int lines;		/* the GPIO chip */
	unsigned int settings_of[BRIDGE_WATCHES];
};

void bridge_watch_start(struct bridge_watch *watch, const struct display *display,
			bool with_outputs);
unsigned int bridge_watch_take(struct bridge_watch *watch);

/* display.c */
struct bridge_display {
	const char *wanted;	/* the name that the user gave */
	struct display found;
	struct bridge_watch watch;
	int reader;		/* -1 while the display is away */
	int writer;
	int keypad;
	struct udev *udev;
	struct udev_monitor *monitor;
	int events;		/* readable when a display or a keypad comes or goes */
	uint8_t scanned_key;
	bool polls_keys;	/* for as long as the keypad is open */
};

enum bridge_news {
	NO_NEWS,
	DISPLAY_CHANGED,	/* it has been there all along, but has a new part or new files */
	DISPLAY_ADDED,
};

void bridge_display_init(struct bridge_display *display, const char *wanted);
int bridge_display_open(struct bridge_display *display);
bool bridge_display_has_gone(const struct bridge_display *display);
enum bridge_news bridge_display_take_events(struct bridge_display *display);
int bridge_display_write(struct bridge_display *display, const char *text, size_t length);
void bridge_display_paint(struct bridge_display *display, struct bridge_screen *screen);
void bridge_display_open_keypad(struct bridge_display *display);
void bridge_display_read_keys(struct bridge_display *display, struct bridge_module *module);

static inline bool bridge_display_is_there(const struct bridge_display *display)
{
	return display->reader >= 0;
}

/* attributes.c */
int bridge_attributes_write(struct bridge_display *display, enum bridge_setting setting,
			    unsigned int value);
void bridge_attributes_complain(const struct display *display, enum bridge_setting setting,
				int reason);
bool bridge_find_in_hwmon(const struct display *display, const char *kind, unsigned int number,
			  const char *suffix, char *attribute);

/* fans.c */
struct bridge_fan {
	struct bridge_fans *fans;
	unsigned int period;
	long long wanted_until_ms;
	bool has_thread;
	bool is_old;			/* the thread has yet to replace the period */
};

struct bridge_fans {
	pthread_mutex_t lock;		/* for all the rest */
	struct display display;
	unsigned int generation;	/* counts the displays */
	struct bridge_fan fan[BRIDGE_MAX_OUTPUTS];
};

void bridge_fans_init(struct bridge_fans *fans);
void bridge_fans_use_display(struct bridge_fans *fans, const struct display *display);
void bridge_fans_forget(struct bridge_fans *fans);
unsigned int bridge_fans_period(struct bridge_fans *fans, unsigned int number);

/* loop.c */
#define BRIDGE_BACKLOG_SIZE	16384

/**
 * struct bridge - all of the bridge's state, which never grows
 * @port: the programs' side
 * @module: what they believe they talk to
 * @display: the driver's side
 * @settings: what they have set
 * @fans: the speeds that they poll
 * @signals: those that end the bridge; they are blocked but for its wait
 * @backlog: what came before the first display, whose model decides what the bytes mean
 * @backlog_length: more than BRIDGE_BACKLOG_SIZE once it has overflowed, or has been used
 * @replaying: the backlog is being read again, and its questions are too old to answer
 * @repeat_at_ms: when the held key is sent again, or 0
 * @deserted_at_ms: when the program that has closed the port is taken to be gone, or 0
 * @keypad_at_ms: when the keypad is opened at the latest, or 0
 * @hurry_at_ms: when a bridge that was told to end stops waiting for the display, or 0
 */
struct bridge {
	struct bridge_port port;
	struct bridge_module module;
	struct bridge_display display;
	struct bridge_settings settings;
	struct bridge_fans fans;
	sigset_t signals;
	uint8_t backlog[BRIDGE_BACKLOG_SIZE];
	size_t backlog_length;
	bool replaying;
	long long repeat_at_ms;
	long long deserted_at_ms;
	long long keypad_at_ms;
	long long hurry_at_ms;
};

void bridge_init(struct bridge *bridge, bool may_switch_outputs, bool may_store);
void bridge_serve(struct bridge *bridge, const sigset_t *unblocked);

#endif /* MTXORBCTL_BRIDGE_H */
