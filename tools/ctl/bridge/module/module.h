/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The module that an old program believes it talks to. It does no I/O, so the
 * tests and the fuzzer run it as it is. bridge.h has the rest of the bridge.
 */
#ifndef MTXORBCTL_BRIDGE_MODULE_H
#define MTXORBCTL_BRIDGE_MODULE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define BRIDGE_PREFIX		0xfe
#define BRIDGE_MAX_COLUMNS	40
#define BRIDGE_MAX_ROWS		6
#define BRIDGE_MAX_OUTPUTS	8
#define BRIDGE_GLYPHS		8
#define BRIDGE_GLYPH_ROWS	8
#define BRIDGE_CELL_WIDTH	5
#define BRIDGE_DIGIT_COLUMNS	3
#define BRIDGE_BANKS		5
#define BRIDGE_KEY_BUFFER	10
/* More than bridge_paint() ever gives. */
#define BRIDGE_PAINT_SIZE	8192

/* What the bridge knows of the real display. With no columns, it has not seen one yet. */
struct bridge_identity {
	uint8_t columns, rows;
	uint8_t type;
	uint8_t version;	/* 0 if the module does not tell */
	bool vfd;
	bool single_output;	/* FE 56 and FE 57 take no number */
	bool fan_board;		/* an early board of this model has PWM */
	bool stores_levels;	/* each new contrast, level or colour goes to its memory */
};

static inline bool bridge_is_later_board(const struct bridge_identity *identity)
{
	return identity->version >= 0x50 && identity->version != 0xff;
}

/* Later boards gave the opcodes for PWM and fans to their banks of glyphs. */
static inline bool bridge_has_banks(const struct bridge_identity *identity)
{
	return identity->version ? bridge_is_later_board(identity) : !identity->fan_board;
}

/* screen.c; columns and rows count from 0 */
enum bridge_cell_kind {
	CELL_TEXT,		/* value: a ROM code */
	CELL_BAR_RIGHT,		/* value: this cell's pixels */
	CELL_BAR_LEFT,
	CELL_BAR_NARROW,
	CELL_BAR_WIDE,
	CELL_DIGIT,		/* value: the digit */
};

struct bridge_cell {
	uint8_t kind;
	uint8_t value;
	uint8_t origin;		/* the column where its bar or digit starts */
};

struct bridge_glyphs {
	uint8_t rows[BRIDGE_GLYPHS][BRIDGE_GLYPH_ROWS];
	bool defined[BRIDGE_GLYPHS];
};

struct bridge_screen {
	struct bridge_cell cells[BRIDGE_MAX_ROWS][BRIDGE_MAX_COLUMNS];
	struct bridge_glyphs glyphs;
	uint8_t columns, rows;
	uint8_t x, y;		/* text is dropped while these are off the screen */
	bool wrap, scroll, underline, block;
	bool changed;		/* since it was last painted */
	bool was_painted;
};

static inline unsigned int bridge_digit_rows(const struct bridge_screen *screen)
{
	return screen->rows >= 4 ? 4 : 2;
}

void bridge_screen_clear(struct bridge_screen *screen);
void bridge_screen_move(struct bridge_screen *screen, unsigned int x, unsigned int y);
void bridge_screen_step(struct bridge_screen *screen, int cells);
void bridge_screen_text(struct bridge_screen *screen, uint8_t code);
void bridge_screen_define(struct bridge_screen *screen, unsigned int slot, const uint8_t *rows);
void bridge_screen_hbar(struct bridge_screen *screen, unsigned int x, unsigned int y,
			bool leftwards, unsigned int pixels);
void bridge_screen_vbar(struct bridge_screen *screen, unsigned int x, bool wide,
			unsigned int pixels);
void bridge_screen_large_digit(struct bridge_screen *screen, unsigned int x, unsigned int digit);
void bridge_screen_load_medium_digits(struct bridge_screen *screen);
void bridge_screen_medium_digit(struct bridge_screen *screen, unsigned int x, unsigned int y,
				unsigned int digit);

/* paint.c */
size_t bridge_paint(const struct bridge_screen *screen, bool spell_as_a00, char *text);

/* keys.c */
enum bridge_key_mode {
	KEYS_ONCE,
	KEYS_REPEAT,
	KEYS_DOWN_AND_UP,
};

struct bridge_keys {
	enum bridge_key_mode mode;
	bool polled;
	uint8_t repeating;	/* the key that is held, or 0 */
	uint8_t count;
	uint8_t buffer[BRIDGE_KEY_BUFFER];
};

struct bridge_module;

void bridge_keys_report(struct bridge_module *module, uint8_t key, bool down);
void bridge_keys_repeat(struct bridge_module *module);
uint8_t bridge_keys_poll(struct bridge_keys *keys);

/* commands.c */
enum bridge_setting {
	SET_CONTRAST,
	SET_LIGHT_MINUTES,
	SET_LIGHT,		/* 0 or 1 */
	SET_LEVEL,		/* 0 to 255, or LEVEL_VFD_STEP plus 0 to 3 */
	SET_COLOR,		/* 0xRRGGBB */
	SET_KEYPAD_LIGHT,
	SET_DEBOUNCE,		/* in the module's steps */
	SET_PWM_FREQUENCY,	/* an index */
	SET_OUTPUT,		/* one each: 0, 1, or OUTPUT_PWM plus 0 to 255 */
	SETTING_COUNT = SET_OUTPUT + BRIDGE_MAX_OUTPUTS,
};

#define LEVEL_VFD_STEP	256
#define OUTPUT_PWM	256
#define NO_READING	0xffff

/**
 * struct bridge_ops - how the module reaches the world
 * @send: passes bytes to the program
 * @set: passes a setting to the display, repeats too
 * @fan_period: of a fan from 1, as the module would give it, or NO_READING
 * @serial_number: the display's, or NO_READING
 * @note: says what became of a command; it is called once an opcode at most
 */
struct bridge_ops {
	void (*send)(void *context, const uint8_t *bytes, size_t length);
	void (*set)(void *context, enum bridge_setting setting, unsigned int value);
	unsigned int (*fan_period)(void *context, unsigned int fan);
	unsigned int (*serial_number)(void *context);
	void (*note)(void *context, unsigned int opcode, const char *outcome);
};

struct bridge_module {
	const struct bridge_ops *ops;
	void *context;
	struct bridge_identity identity;
	struct bridge_screen screen;
	struct bridge_keys keys;
	struct bridge_glyphs banks[BRIDGE_BANKS];
	bool wide_bars;
	bool noted[256];

	/* The command under way: prefix, opcode, arguments. The start-up screen is the longest. */
	uint8_t command[2 + BRIDGE_MAX_COLUMNS * BRIDGE_MAX_ROWS];
	size_t length;
	bool switched_early;
};

void bridge_module_init(struct bridge_module *module, const struct bridge_identity *identity,
			const struct bridge_ops *ops, void *context);
void bridge_module_identify(struct bridge_module *module, const struct bridge_identity *identity);
void bridge_module_obey(struct bridge_module *module, uint8_t opcode, const uint8_t *args);

/* parser.c */
void bridge_module_feed(struct bridge_module *module, const uint8_t *bytes, size_t length);
bool bridge_module_abandon(struct bridge_module *module);

#endif /* MTXORBCTL_BRIDGE_MODULE_H */
