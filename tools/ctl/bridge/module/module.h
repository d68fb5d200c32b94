/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The module that an old program believes it talks to. Nothing in this folder
 * does I/O, so the tests and the fuzzer run it as it is.
 */
#ifndef MTXORBCTL_BRIDGE_MODULE_H
#define MTXORBCTL_BRIDGE_MODULE_H

#include "bridge/module/screen.h"

#define BRIDGE_MAX_OUTPUTS	8
#define BRIDGE_BANKS		5
#define BRIDGE_KEYS		25
#define BRIDGE_KEY_BUFFER	10
#define NO_READING		0xffff

/* What the bridge knows of the real display. With no columns, it has not seen one yet. */
struct bridge_identity {
	const struct bridge_dialect *dialect;
	uint16_t serial_number;	/* or NO_READING */
	uint8_t columns, rows;
	uint8_t type;
	uint8_t version;	/* 0 if the module does not tell */
	uint8_t max_brightness;
	bool vfd;
	bool keyless;
	bool seven_keys;
	bool outputs_are_leds;
	bool wrap, scroll;	/* at power-up, which its owner may have changed */
	bool owner_allows_storing;
	char usb_serial[128];	/* that of the module's own USB chip, or empty */
};

enum bridge_key_mode {
	KEYS_ONCE,
	KEYS_REPEAT,
	KEYS_DOWN_AND_UP,
};

struct bridge_keys {
	enum bridge_key_mode mode;
	bool polled;
	uint8_t repeating;	/* the letter of the key that is held, or 0 */
	uint8_t count;
	uint8_t buffer[BRIDGE_KEY_BUFFER];
};

/* What a key sends; negative for nothing */
struct bridge_key_codes {
	int16_t press, release;
};

enum bridge_setting {
	SET_CONTRAST,
	SET_LIGHT_MINUTES,
	SET_LIGHT,		/* 0 or 1 */
	SET_LEVEL,		/* 0 to 255, or LEVEL_VFD_STEP plus 0 to 3 */
	SET_COLOR,		/* 0xRRGGBB */
	SET_KEYPAD_LIGHT,
	SET_DEBOUNCE,		/* in the module's steps */
	SET_SAVED_CONTRAST,	/* what it powers up with */
	SET_SAVED_LEVEL,
	SET_PWM_FREQUENCY,	/* an index */
	SET_OUTPUT,		/* one each: 0, 1, or OUTPUT_PWM plus 0 to 255 */
	SETTING_COUNT = SET_OUTPUT + BRIDGE_MAX_OUTPUTS,
};

#define LEVEL_VFD_STEP	256
#define OUTPUT_PWM	256

/**
 * struct bridge_ops - how the module reaches the world
 * @send: passes bytes to the program
 * @set: passes a setting to the display, repeats too
 * @fan_period: of a fan from 1, as the module would give it, or NO_READING
 * @note: says what became of a command; it is called once an opcode at most
 */
struct bridge_ops {
	void (*send)(void *context, const uint8_t *bytes, size_t length);
	void (*set)(void *context, enum bridge_setting setting, unsigned int value);
	unsigned int (*fan_period)(void *context, unsigned int fan);
	void (*note)(void *context, unsigned int opcode, const char *outcome);
};

struct bridge_module {
	const struct bridge_ops *ops;
	void *context;
	struct bridge_identity identity;
	struct bridge_screen screen;
	struct bridge_keys keys;
	struct bridge_key_codes key_codes[BRIDGE_KEYS];
	struct bridge_glyphs banks[BRIDGE_BANKS];
	bool noted[256];

	/* The command under way: prefix, opcode, arguments. The start-up screen is the longest. */
	uint8_t command[2 + BRIDGE_MAX_COLUMNS * BRIDGE_MAX_ROWS];
	size_t length;
	bool switched_early;
};

/* keys.c */
void bridge_keys_assign(struct bridge_module *module, const char *key_codes);
void bridge_keys_report(struct bridge_module *module, uint8_t key, bool down);
void bridge_keys_repeat(struct bridge_module *module);
uint8_t bridge_keys_poll(struct bridge_keys *keys);

/* commands.c */
void bridge_module_init(struct bridge_module *module, const struct bridge_identity *identity,
			const struct bridge_ops *ops, void *context);
void bridge_module_identify(struct bridge_module *module, const struct bridge_identity *identity);
void bridge_module_obey(struct bridge_module *module, enum bridge_action action,
			const uint8_t *args);

/* parser.c */
void bridge_module_feed(struct bridge_module *module, const uint8_t *bytes, size_t length);
bool bridge_module_abandon(struct bridge_module *module);

#endif /* MTXORBCTL_BRIDGE_MODULE_H */
