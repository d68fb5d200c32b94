/* SPDX-License-Identifier: GPL-2.0 */
/* What each model can do. No I/O and no locks. */
#ifndef MTXORB_MODEL_H
#define MTXORB_MODEL_H

#include <linux/bits.h>
#include <linux/types.h>

#include "command.h"

/* The model for a display that the table lacks: text only, in a given size. */
#define MTXORB_GENERIC		"generic"

#define MTXORB_MODEL_NAME_SIZE	20
#define MTXORB_KEYS		25
#define MTXORB_FIRST_KEY	'A'

#define MTXORB_FIRST_LATER_VERSION	0x50
/* A module with blank memory gives this, which has been seen only with early firmware. */
#define MTXORB_BLANK_VERSION		0xff

/* What the hardware has. Whether its firmware can use it shows in the command set. */
enum mtxorb_feature {
	MTXORB_GRAPHS,		/* glyphs and autoscroll */
	MTXORB_WRAP,		/* its manual lists the commands that switch wrap */
	MTXORB_MAY_NOT_SCROLL,	/* autoscroll has failed on a board of its kind */
	MTXORB_LCD,		/* contrast */
	MTXORB_VFD,		/* four steps of brightness */
	MTXORB_VFD_ASCENDING,	/* of which, with early firmware, the last is the brightest */
	MTXORB_DIMMER,		/* 255 steps of backlight */
	MTXORB_LATER_DIMMER,	/* the same, but only with later firmware */
	MTXORB_COLOR,		/* its backlight may have three colours */
	MTXORB_KEYPAD_LIGHT,	/* its keys may have a backlight */
	MTXORB_INDICATORS,	/* each pair of outputs drives a two-colour LED */
	MTXORB_RED_FIRST,	/* whose red half has the first of the two */
	MTXORB_TOUCH,		/* it may have a touch panel, which reports unasked */
	MTXORB_PIN_MODE,	/* keypad and outputs share their pins */
	MTXORB_MAY_SHARE_PINS,	/* it may obey the command that switches those pins */
	MTXORB_W1,		/* a bridge to a 1-Wire bus */
	MTXORB_FLOW_CONTROL,
	MTXORB_SERIAL_NUMBER,
	MTXORB_MAY_REMEMBER,	/* an owner may have left Remember on, which stores settings */
	MTXORB_REMEMBER,	/* it surely has Remember, so we can use that to save */
	MTXORB_SAVE_SCREEN,
	MTXORB_SAVE_CONTRAST,
	MTXORB_SAVE_LEVELS,	/* brightness, glyphs, outputs and PWM frequency */
	MTXORB_SAVE_BAUD,
	MTXORB_SAVE_I2C_ADDRESS,
	MTXORB_NO_ANSWER,	/* silence when asked its type is normal */
	MTXORB_NO_I2C,
	MTXORB_REUSED_TYPE,	/* with early firmware, its type byte is another model's */
	MTXORB_CLONE,		/* must not be asked its type, and is slow to start */
	MTXORB_ASCII_ONLY,	/* it may garble any text but printable ASCII */

	/* mtxorb_model_fit() sets these from the other fields and from the answer. */
	MTXORB_KEYPAD,
	MTXORB_OUTPUTS,
	MTXORB_PWMS,
	MTXORB_PWM_FREQUENCY,
	MTXORB_FANS,
	MTXORB_INDICATOR_CMD,	/* a command sets an LED's colour by name */
	MTXORB_READS_BACK,	/* a graphic module can send its pixels back */
	MTXORB_LIKELY_A00,	/* the font of the early LCDs */
	MTXORB_MAY_DOUBLE_BAUD,	/* some units take a rate's code for twice that rate */
	MTXORB_ANSWERS,		/* it has told its type and its version */
	MTXORB_ON_I2C,
	MTXORB_ON_SERIAL,
};

/* A row of the model table */
struct mtxorb_model {
	const char *name;	/* in lower case */
	u64 features;		/* a bit for each enum mtxorb_feature */
	u32 keys;		/* bit n is set if the keypad has the code 'A' + n */
	enum mtxorb_family family; /* a model made with early firmware may have later too */
	u8 type;		/* the answer to MTXORB_CMD_READ_TYPE, or 0 if it has none */
	u8 last_type;		/* the last of a range of answers that starts at @type, or 0 */
	u8 other_type;		/* another model's answer that some units give, or 0 */
	u8 since;		/* with an older version than this, @type is the next row's */
	u8 columns, rows;	/* 0 if the user must give the size */
	u8 outputs;		/* the commands for a lone one take no number */
	u8 pwms;		/* how many of the first outputs have PWM */
	u8 fans;		/* how many of those have a tachometer */
	u8 pwm_frequency_since;	/* the first firmware that can change that, or 0 */
};

/* What a display said of itself. If it said nothing, all fields are 0. */
struct mtxorb_identity {
	bool answered;
	u8 type;
	u8 version;		/* major and minor in a nibble each */
};

/**
 * struct mtxorb_match - what the user or the firmware says of a display, and what it says itself
 * @model: a model's name, or NULL to go by the display's answer
 * @columns: the width, for a model that has no size of its own, else 0
 * @rows: the height, likewise
 * @must_answer: refuse a silent display even if @model is given
 * @identity: out: the display's answer, also on failure
 * @found: out: the model that gives this answer, "graphic", or NULL
 * @graphic_kind: out: if @found is "graphic", one of MTXORB_GRAPHIC_*
 */
struct mtxorb_match {
	const char *model;
	u32 columns;
	u32 rows;
	bool must_answer;
	struct mtxorb_identity identity;
	const char *found;
	u8 graphic_kind;
};

static inline bool mtxorb_version_is_later(u8 version)
{
	return version >= MTXORB_FIRST_LATER_VERSION && version != MTXORB_BLANK_VERSION;
}

static inline bool mtxorb_model_has(const struct mtxorb_model *model, enum mtxorb_feature feature)
{
	return model->features & BIT_ULL(feature);
}

/* Only the clones have no type either. */
static inline bool mtxorb_model_is_generic(const struct mtxorb_model *model)
{
	return !model->type && !mtxorb_model_has(model, MTXORB_CLONE);
}

/* model.c */
const struct mtxorb_model *mtxorb_model_at(unsigned int index);
const struct mtxorb_model *mtxorb_model_by_name(const char *name);
const struct mtxorb_model *mtxorb_model_by_identity(const struct mtxorb_identity *identity);
bool mtxorb_type_is_graphic(u8 type);
const char *mtxorb_match_refuse(struct mtxorb_match *match);
bool mtxorb_model_accepts(const struct mtxorb_model *model, const struct mtxorb_identity *identity);
const char *mtxorb_model_family_name(const struct mtxorb_model *model);
bool mtxorb_model_scrolls_reliably(const struct mtxorb_model *model);
unsigned int mtxorb_model_startup_cells(const struct mtxorb_model *model);
void mtxorb_model_identify_cmds(const struct mtxorb_model *named, struct mtxorb_cmdset *cmds);

/* fit.c */
void mtxorb_model_fit(struct mtxorb_model *model, const struct mtxorb_identity *identity,
		      bool i2c, struct mtxorb_cmdset *cmds);

#endif /* MTXORB_MODEL_H */
