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

/* What the hardware has. Whether its firmware can use it shows in the command set. */
enum mtxorb_feature {
	MTXORB_GRAPHS,		/* glyphs, bars and autoscroll */
	MTXORB_LARGE_DIGITS,
	MTXORB_WRAP,
	MTXORB_LCD,		/* contrast, and the A00 font */
	MTXORB_VFD,		/* four steps of brightness */
	MTXORB_DIMMER,		/* 255 steps of backlight */
	MTXORB_PIN_MODE,	/* keypad and outputs share their pins */
	MTXORB_PWM_FREQUENCY,
	MTXORB_W1,
	MTXORB_FLOW_CONTROL,
	MTXORB_SERIAL_NUMBER,
	MTXORB_REMEMBER,
	MTXORB_SAVE_SCREEN,
	MTXORB_SAVE_CONTRAST,
	MTXORB_SAVE_LEVELS,	/* brightness, glyphs, outputs and PWM frequency */
	MTXORB_SAVE_BAUD,
	MTXORB_SAVE_I2C_ADDRESS,
	MTXORB_NO_ANSWER,	/* silence when asked its type is normal */
	MTXORB_NO_I2C,
	MTXORB_LATER_FIRMWARE,	/* was never made with early firmware */

	/* mtxorb_model_fit() sets these from the other fields and from the answer. */
	MTXORB_KEYPAD,
	MTXORB_OUTPUTS,
	MTXORB_PWMS,
	MTXORB_FANS,
	MTXORB_ANSWERS,
};

/**
 * struct mtxorb_model - a row of the model table
 * @name: in lower case
 * @features: a bit for each &enum mtxorb_feature
 * @keys: bit n is set if the keypad has the code 'A' + n
 * @type: the answer to MTXORB_CMD_READ_TYPE
 * @old_type: an earlier answer that other models have since been given, or 0
 * @columns: the width, 0 for the generic model
 * @rows: the height, likewise
 * @outputs: the number of outputs; the commands for a lone one take no number
 * @pwms: how many of the first outputs have PWM
 * @fans: how many of those have a tachometer
 */
struct mtxorb_model {
	const char *name;
	u32 features;
	u32 keys;
	u8 type;
	u8 old_type;
	u8 columns;
	u8 rows;
	u8 outputs;
	u8 pwms;
	u8 fans;
};

/**
 * struct mtxorb_identity - what a display said of itself
 * @answered: whether it said anything; if not, the other fields are 0
 * @type: its type byte
 * @version: its firmware version, major and minor in a nibble each
 */
struct mtxorb_identity {
	bool answered;
	u8 type;
	u8 version;
};

/**
 * struct mtxorb_match - what the user or the firmware says of a display, and what it says itself
 * @model: a model's name, or NULL to go by the display's answer
 * @columns: the width, for a model that has no size of its own, else 0
 * @rows: the height, likewise
 * @must_answer: refuse a silent display even if @model is given
 * @identity: out: the display's answer, also on failure
 * @found: out: the model that gives this answer, or NULL
 */
struct mtxorb_match {
	const char *model;
	u32 columns;
	u32 rows;
	bool must_answer;
	struct mtxorb_identity identity;
	const char *found;
};

static inline bool mtxorb_model_has(const struct mtxorb_model *model, enum mtxorb_feature feature)
{
	return model->features & BIT(feature);
}

const struct mtxorb_model *mtxorb_model_at(unsigned int index);
const struct mtxorb_model *mtxorb_model_by_name(const char *name);
const struct mtxorb_model *mtxorb_model_by_type(u8 type);
bool mtxorb_model_accepts(const struct mtxorb_model *model, u8 type);
void mtxorb_model_fit(struct mtxorb_model *model, const struct mtxorb_identity *identity,
		      struct mtxorb_cmdset *cmds);

#endif /* MTXORB_MODEL_H */
