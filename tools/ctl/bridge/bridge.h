/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The bridge: a pty that behaves as a module's serial port.
 *
 *   program <-> port.c <-> module/ <-> display.c  <-> the driver
 *                                      settings.c
 */
#ifndef MTXORBCTL_BRIDGE_H
#define MTXORBCTL_BRIDGE_H

#include <limits.h>

#include "bridge/module/module.h"
#include "lib/lib.h"

/* bridge.c */
void bridge_log(const char *format, ...);

/* port.c */
struct bridge_port {
	char link[PATH_MAX];
	char terminal[NAME_SIZE];
	int master;
	int opens;		/* readable when a program has opened the terminal */
	bool in_use;
	bool was_used;
};

void bridge_port_create(struct bridge_port *port, const char *link);
void bridge_port_remove(struct bridge_port *port);
bool bridge_port_take_opens(const struct bridge_port *port);
void bridge_port_note_open(struct bridge_port *port);
size_t bridge_port_read(struct bridge_port *port, uint8_t *bytes, size_t size);
void bridge_port_write(struct bridge_port *port, const uint8_t *bytes, size_t length);

/* display.c */
struct bridge_display {
	const char *wanted;	/* the name that the user gave */
	struct display found;
	int reader;		/* -1 while the display is away */
	int writer;
	int keypad;
	int events;		/* readable when any device comes or goes */
	uint8_t scanned_key;
	unsigned int serial_number;
};

void bridge_display_init(struct bridge_display *display, const char *wanted);
int bridge_display_open(struct bridge_display *display);
bool bridge_display_take_events(struct bridge_display *display);
struct bridge_identity bridge_display_identify(const struct bridge_display *display);
unsigned int bridge_display_serial_number(struct bridge_display *display);
int bridge_display_write(struct bridge_display *display, const char *text, size_t length);
void bridge_display_paint(struct bridge_display *display, struct bridge_screen *screen);
void bridge_display_open_keypad(struct bridge_display *display);
void bridge_display_read_keys(struct bridge_display *display, struct bridge_module *module);

static inline bool bridge_display_is_there(const struct bridge_display *display)
{
	return display->reader >= 0;
}

/* settings.c */
struct bridge_value {
	int wanted;		/* -1 until a program sets it */
	int sent;		/* -1 until this display has it */
	bool pending;
	bool in_doubt;		/* someone else may have changed it since it was sent */
	bool complained;
};

struct bridge_settings {
	struct bridge_display *display;
	const struct bridge_identity *identity;
	bool may_switch_outputs;
	bool told_of_outputs;
	long long lit_at_ms;
	struct bridge_value values[SETTING_COUNT];
};

void bridge_settings_clear(struct bridge_settings *settings);
void bridge_settings_set(struct bridge_settings *settings, enum bridge_setting setting,
			 unsigned int value);
void bridge_settings_doubt(struct bridge_settings *settings);
void bridge_settings_restore(struct bridge_settings *settings, bool is_new_display);
void bridge_settings_send(struct bridge_settings *settings);
unsigned int bridge_settings_fan_period(struct bridge_settings *settings, unsigned int fan);

/* loop.c */
#define BRIDGE_BACKLOG_SIZE	16384

/**
 * struct bridge - all of the bridge's state, which never grows
 * @port: the programs' side
 * @module: what they believe they talk to
 * @display: the driver's side
 * @settings: what they have set
 * @backlog: what came before the first display, whose model decides what the bytes mean
 * @backlog_length: more than BRIDGE_BACKLOG_SIZE once it has overflowed, or has been used
 * @replaying: the backlog is being read again, and its questions are too old to answer
 * @repeat_at_ms: when the held key is sent again, or 0
 * @abandon_at_ms: when a command that a program left unfinished is dropped, or 0
 * @keypad_at_ms: when the keypad is opened at the latest, or 0
 */
struct bridge {
	struct bridge_port port;
	struct bridge_module module;
	struct bridge_display display;
	struct bridge_settings settings;
	uint8_t backlog[BRIDGE_BACKLOG_SIZE];
	size_t backlog_length;
	bool replaying;
	long long repeat_at_ms;
	long long abandon_at_ms;
	long long keypad_at_ms;
};

void bridge_init(struct bridge *bridge, bool may_switch_outputs);
void bridge_serve(struct bridge *bridge, const sigset_t *signals, const sigset_t *unblocked);

#endif /* MTXORBCTL_BRIDGE_H */
