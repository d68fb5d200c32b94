// SPDX-License-Identifier: GPL-2.0
/* Looks models up, and fits a model's row to the firmware that answered. */

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "command.h"
#include "model.h"

#define VERSION_PWM_FREQUENCY	0x11
#define VERSION_LATER_BOARD	0x50

#define HAS(feature)	BIT(MTXORB_##feature)
#define LCD		(HAS(GRAPHS) | HAS(LCD))
#define VFD		(HAS(GRAPHS) | HAS(VFD))
#define SAVING		(HAS(SAVE_SCREEN) | HAS(SERIAL_NUMBER) | HAS(FLOW_CONTROL))
#define LINK_SETTINGS	(HAS(SAVE_BAUD) | HAS(SAVE_I2C_ADDRESS))
#define FAN_BOARD	(HAS(WRAP) | HAS(REMEMBER) | HAS(PWM_FREQUENCY))
#define LATER		(HAS(WRAP) | HAS(LATER_BOARD))

/* On a later board these opcodes mean something else, or may. */
#define EARLY_ONLY	(HAS(PWM_FREQUENCY) | HAS(W1) | HAS(SERIAL_NUMBER) | HAS(SAVE_LEVELS))

#define KEYS_TO(last)	GENMASK((last) - MTXORB_FIRST_KEY, 0)
/* The first three columns and four rows of a matrix five wide. */
#define KEYS_3X4	(0x7 | 0x7 << 5 | 0x7 << 10 | 0x7 << 15)

#define MODEL(_name, _type, _columns, _rows, ...) \
	{ .name = _name, .type = _type, .columns = _columns, .rows = _rows, __VA_ARGS__ },

static const struct mtxorb_model mtxorb_models[] = {
#include "models.def"
	{ .name = MTXORB_GENERIC, .features = HAS(NO_ANSWER) },
};

static const struct mtxorb_baud mtxorb_early_bauds[] = {
	{ 1200, 0xff }, { 2400, 0x81 }, { 9600, 0x20 }, { 19200, 0x0f }, { }
};

static const struct mtxorb_baud mtxorb_later_bauds[] = {
	{ 1200, 0x53 }, { 2400, 0x29 }, { 4800, 0xcf }, { 9600, 0x67 }, { 19200, 0x33 },
	{ 28800, 0x22 }, { 38400, 0x19 }, { 57600, 0x10 }, { 115200, 0x08 }, { }
};

static bool mtxorb_model_is_generic(const struct mtxorb_model *model)
{
	return !model->type;
}

/* Returns NULL past the table's end. */
const struct mtxorb_model *mtxorb_model_at(unsigned int index)
{
	return index < ARRAY_SIZE(mtxorb_models) ? &mtxorb_models[index] : NULL;
}

const struct mtxorb_model *mtxorb_model_by_name(const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(mtxorb_models); i++)
		if (!strcasecmp(mtxorb_models[i].name, name))
			return &mtxorb_models[i];
	return NULL;
}

const struct mtxorb_model *mtxorb_model_by_type(u8 type)
{
	unsigned int i;

	for (i = 0; type && i < ARRAY_SIZE(mtxorb_models); i++)
		if (mtxorb_models[i].type == type)
			return &mtxorb_models[i];
	return NULL;
}

/* Can a module that answers @type be driven as @model? */
bool mtxorb_model_accepts(const struct mtxorb_model *model, u8 type)
{
	return mtxorb_model_is_generic(model) || type == model->type ||
	       (type && type == model->old_type);
}

/* Leaves in @model, a copy of a row, only what is safe on this very module. */
void mtxorb_model_fit(struct mtxorb_model *model, const struct mtxorb_identity *identity)
{
	const struct mtxorb_model *real = mtxorb_model_by_type(identity->type);
	bool later = identity->version >= VERSION_LATER_BOARD;

	if (mtxorb_model_is_generic(model)) {
		/* Remember has to go off, or the set-up would write the memory. */
		if (real && (later || real->features & (HAS(REMEMBER) | HAS(LATER_BOARD))))
			model->features |= HAS(REMEMBER);
		return;
	}

	if (later)
		model->features |= HAS(LATER_BOARD);

	if (mtxorb_model_has(model, MTXORB_LATER_BOARD)) {
		model->features |= HAS(REMEMBER);
		if (mtxorb_model_has(model, MTXORB_LCD))
			model->features |= HAS(DIMMER);
		/* Whether its lone output takes a number is not known. */
		if (model->outputs == 1)
			model->outputs = 0;
	}

	/* A silent module may be a later board too. */
	if (mtxorb_model_has(model, MTXORB_LATER_BOARD) || !identity->answered) {
		model->features &= ~EARLY_ONLY;
		model->pwms = 0;
		model->fans = 0;
	}

	if (!identity->answered)
		model->features &= ~(HAS(FLOW_CONTROL) | HAS(SAVE_BAUD));

	if (identity->version < VERSION_PWM_FREQUENCY)
		model->features &= ~HAS(PWM_FREQUENCY);
}

/* Returns the argument of FE 39 for @baud, or -EINVAL. */
int mtxorb_model_baud_code(const struct mtxorb_model *model, unsigned int baud)
{
	const struct mtxorb_baud *entry = mtxorb_early_bauds;

	if (mtxorb_model_has(model, MTXORB_LATER_BOARD))
		entry = mtxorb_later_bauds;

	for (; entry->rate; entry++)
		if (entry->rate == baud)
			return entry->code;
	return -EINVAL;
}

const char *mtxorb_model_baud_list(const struct mtxorb_model *model)
{
	if (mtxorb_model_has(model, MTXORB_LATER_BOARD))
		return "1200 2400 4800 9600 19200 28800 38400 57600 115200";
	return "1200 2400 9600 19200";
}
