// SPDX-License-Identifier: GPL-2.0
/* Looks models up, and fits a model's row to the firmware that answered. */

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "model.h"

#define VERSION_PWM_FREQUENCY	0x11
#define VERSION_LATER		0x50

#define HAS(feature)	BIT(MTXORB_##feature)
#define LCD		(HAS(GRAPHS) | HAS(LCD))
#define VFD		(HAS(GRAPHS) | HAS(VFD))
#define SAVING		(HAS(SAVE_SCREEN) | HAS(SERIAL_NUMBER) | HAS(FLOW_CONTROL))
#define LINK_SETTINGS	(HAS(SAVE_BAUD) | HAS(SAVE_I2C_ADDRESS))
#define FAN_BOARD	(HAS(WRAP) | HAS(REMEMBER) | HAS(PWM_FREQUENCY))
#define LATER		(HAS(WRAP) | HAS(LATER_FIRMWARE))

#define KEYS_TO(last)	GENMASK((last) - MTXORB_FIRST_KEY, 0)
/* The first three columns and four rows of a matrix five wide. */
#define KEYS_3X4	(0x7 | 0x7 << 5 | 0x7 << 10 | 0x7 << 15)

#define MODEL(_name, _type, _columns, _rows, ...) \
	{ .name = _name, .type = _type, .columns = _columns, .rows = _rows, __VA_ARGS__ },

static const struct mtxorb_model mtxorb_models[] = {
#include "models.def"
	{ .name = MTXORB_GENERIC, .features = HAS(NO_ANSWER) },
};

/* The features that a command needs. Every model has the commands that are not listed. */
static const u32 mtxorb_cmd_needs[MTXORB_NR_CMDS] = {
	[MTXORB_CMD_WRAP_ON]		= HAS(WRAP),
	[MTXORB_CMD_WRAP_OFF]		= HAS(WRAP),
	[MTXORB_CMD_SCROLL_ON]		= HAS(GRAPHS),
	[MTXORB_CMD_GLYPH]		= HAS(GRAPHS),
	[MTXORB_CMD_HBAR_GLYPHS]	= HAS(GRAPHS),
	[MTXORB_CMD_HBAR]		= HAS(GRAPHS),
	[MTXORB_CMD_NARROW_VBAR_GLYPHS]	= HAS(GRAPHS),
	[MTXORB_CMD_WIDE_VBAR_GLYPHS]	= HAS(GRAPHS),
	[MTXORB_CMD_VBAR]		= HAS(GRAPHS),
	[MTXORB_CMD_DIGIT_GLYPHS]	= HAS(LARGE_DIGITS),
	[MTXORB_CMD_DIGIT]		= HAS(LARGE_DIGITS),
	[MTXORB_CMD_CONTRAST]		= HAS(LCD),
	[MTXORB_CMD_BRIGHTNESS]		= HAS(DIMMER),
	[MTXORB_CMD_VFD_BRIGHTNESS]	= HAS(VFD),
	[MTXORB_CMD_KEYS_SENT]		= HAS(KEYPAD),
	[MTXORB_CMD_KEYS_POLLED]	= HAS(KEYPAD),
	[MTXORB_CMD_POLL_KEY]		= HAS(KEYPAD) | HAS(ANSWERS),
	[MTXORB_CMD_CLEAR_KEYS]		= HAS(KEYPAD),
	[MTXORB_CMD_KEY_MODE]		= HAS(KEYPAD),
	[MTXORB_CMD_DEBOUNCE]		= HAS(KEYPAD),
	[MTXORB_CMD_PIN_MODE]		= HAS(PIN_MODE),
	[MTXORB_CMD_GPO_OFF]		= HAS(OUTPUTS),
	[MTXORB_CMD_GPO_ON]		= HAS(OUTPUTS),
	[MTXORB_CMD_PWM]		= HAS(PWMS),
	[MTXORB_CMD_PWM_FREQUENCY]	= HAS(PWM_FREQUENCY),
	[MTXORB_CMD_READ_FAN]		= HAS(FANS) | HAS(ANSWERS),
	[MTXORB_CMD_W1_TRANSFER]	= HAS(W1) | HAS(ANSWERS),
	[MTXORB_CMD_W1_SEARCH]		= HAS(W1) | HAS(ANSWERS),
	[MTXORB_CMD_FLOW_ON]		= HAS(FLOW_CONTROL) | HAS(ANSWERS),
	[MTXORB_CMD_FLOW_OFF]		= HAS(FLOW_CONTROL) | HAS(ANSWERS),
	[MTXORB_CMD_READ_TYPE]		= HAS(ANSWERS),
	[MTXORB_CMD_READ_VERSION]	= HAS(ANSWERS),
	[MTXORB_CMD_READ_SERIAL_NUMBER]	= HAS(SERIAL_NUMBER) | HAS(ANSWERS),
	/* The generic model has Remember only so that it can be turned off. */
	[MTXORB_CMD_REMEMBER_ON]	= HAS(REMEMBER) | HAS(GRAPHS),
	[MTXORB_CMD_REMEMBER_OFF]	= HAS(REMEMBER),
	[MTXORB_CMD_SAVE_SCREEN]	= HAS(SAVE_SCREEN),
	[MTXORB_CMD_SAVE_CONTRAST]	= HAS(SAVE_CONTRAST),
	[MTXORB_CMD_SAVE_BRIGHTNESS]	= HAS(SAVE_LEVELS),
	[MTXORB_CMD_SAVE_GLYPH]		= HAS(SAVE_LEVELS),
	[MTXORB_CMD_SAVE_OUTPUT]	= HAS(SAVE_LEVELS),
	[MTXORB_CMD_SAVE_PWM_FREQUENCY]	= HAS(SAVE_LEVELS) | HAS(PWM_FREQUENCY),
	[MTXORB_CMD_SAVE_BAUD]		= HAS(SAVE_BAUD) | HAS(ANSWERS),
	[MTXORB_CMD_SAVE_I2C_ADDRESS]	= HAS(SAVE_I2C_ADDRESS),
	[MTXORB_CMD_SAVE_SERIAL_NUMBER]	= HAS(SERIAL_NUMBER) | HAS(ANSWERS),
};

static bool mtxorb_model_is_generic(const struct mtxorb_model *model)
{
	return !model->type;
}

/**
 * mtxorb_model_at() - walk the model table
 * @index: a row's number, from 0
 *
 * Context: Any context.
 * Return: the row, or NULL past the end of the table.
 */
const struct mtxorb_model *mtxorb_model_at(unsigned int index)
{
	return index < ARRAY_SIZE(mtxorb_models) ? &mtxorb_models[index] : NULL;
}

/**
 * mtxorb_model_by_name() - look a model up by its name
 * @name: the name, in any case
 *
 * Context: Any context.
 * Return: the row, or NULL.
 */
const struct mtxorb_model *mtxorb_model_by_name(const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(mtxorb_models); i++)
		if (!strcasecmp(mtxorb_models[i].name, name))
			return &mtxorb_models[i];
	return NULL;
}

/**
 * mtxorb_model_by_type() - look a model up by its type byte
 * @type: a display's answer to MTXORB_CMD_READ_TYPE
 *
 * Context: Any context.
 * Return: the row, or NULL.
 */
const struct mtxorb_model *mtxorb_model_by_type(u8 type)
{
	unsigned int i;

	for (i = 0; type && i < ARRAY_SIZE(mtxorb_models); i++)
		if (mtxorb_models[i].type == type)
			return &mtxorb_models[i];
	return NULL;
}

/**
 * mtxorb_model_accepts() - check a model's name against the display's answer
 * @model: the model that the user named
 * @type: the type byte that the display gave
 *
 * Context: Any context.
 * Return: true if the display can be driven as @model.
 */
bool mtxorb_model_accepts(const struct mtxorb_model *model, u8 type)
{
	return mtxorb_model_is_generic(model) || type == model->type ||
	       (type && type == model->old_type);
}

static u32 mtxorb_model_features(const struct mtxorb_model *model,
				 const struct mtxorb_identity *identity)
{
	const struct mtxorb_model *real = mtxorb_model_by_type(identity->type);
	u32 features = model->features;

	if (identity->answered)
		features |= HAS(ANSWERS);

	if (mtxorb_model_is_generic(model)) {
		/* Remember has to go off, or the setup would write the memory. */
		if (real && (identity->version >= VERSION_LATER ||
			     real->features & (HAS(REMEMBER) | HAS(LATER_FIRMWARE))))
			features |= HAS(REMEMBER);
		return features;
	}

	if (identity->version >= VERSION_LATER)
		features |= HAS(LATER_FIRMWARE);
	if (identity->version < VERSION_PWM_FREQUENCY)
		features &= ~HAS(PWM_FREQUENCY);

	if (features & HAS(LATER_FIRMWARE))
		features |= HAS(REMEMBER) | (features & HAS(LCD) ? HAS(DIMMER) : 0);

	if (model->keys)
		features |= HAS(KEYPAD);
	/* Nobody knows whether later firmware wants the number of a lone output. */
	if (model->outputs > !!(features & HAS(LATER_FIRMWARE)))
		features |= HAS(OUTPUTS);
	if (model->pwms)
		features |= HAS(PWMS);
	if (model->fans)
		features |= HAS(FANS);
	return features;
}

/**
 * mtxorb_model_fit() - work out what one display can safely be sent
 * @model: a copy of its row, with the size filled in; loses what cannot be used
 * @identity: what the display said of itself
 * @cmds: gets its commands
 *
 * Context: Any context.
 */
void mtxorb_model_fit(struct mtxorb_model *model, const struct mtxorb_identity *identity,
		      struct mtxorb_cmdset *cmds)
{
	unsigned int id;

	model->features = mtxorb_model_features(model, identity);

	mtxorb_cmdset_init(cmds, mtxorb_model_has(model, MTXORB_LATER_FIRMWARE) ?
				 MTXORB_FAMILY_LATER : MTXORB_FAMILY_EARLY);
	/* A silent display may have later firmware too. */
	if (!identity->answered)
		mtxorb_cmdset_intersect(cmds, MTXORB_FAMILY_LATER);

	for (id = 0; id < MTXORB_NR_CMDS; id++)
		if (mtxorb_cmd_needs[id] & ~model->features)
			mtxorb_cmdset_remove(cmds, id);
	mtxorb_cmdset_resize(cmds, model->columns * model->rows, model->outputs);

	if (!mtxorb_cmdset_has(cmds, MTXORB_CMD_GPO_ON))
		model->outputs = 0;
	if (!mtxorb_cmdset_has(cmds, MTXORB_CMD_PWM))
		model->pwms = 0;
	if (!mtxorb_cmdset_has(cmds, MTXORB_CMD_READ_FAN))
		model->fans = 0;
}
