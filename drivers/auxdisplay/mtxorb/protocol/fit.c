// SPDX-License-Identifier: GPL-2.0
/*
 * Fits a row of the model table to one display: to the firmware that answered, and to
 * the link. The result is the set of commands that this display can safely be sent. A
 * display prints the arguments of a command that it lacks, and later firmware gives some
 * opcodes another meaning, so a command that is in doubt is left out.
 */

#include <linux/kernel.h>

#include "model.h"

#define HAS(feature)	BIT_ULL(MTXORB_##feature)

/* What later firmware has on every model whose size is known */
#define EVERY_LATER	(HAS(WRAP) | HAS(MAY_REMEMBER) | HAS(REMEMBER) | HAS(SAVE_SCREEN) | \
			 HAS(SAVE_LEVELS) | HAS(SAVE_BAUD) | HAS(MAY_DOUBLE_BAUD))

/* The graphic firmware that brought each of these */
#define INDICATOR_CMD_SINCE	0x80
#define COLOR_SINCE		0x80
#define LARGE_BUFFER_SINCE	0x83
#define KEYPAD_LIGHT_SINCE	0x84

/* That which can send its screen back, and that which gives a font's number two bytes */
#define READS_BACK_SINCE	0x81
#define LONG_FONT_NUMBER_SINCE	0x85
#define SMALL_BUFFER		128
#define LARGE_BUFFER		256

/*
 * A frame goes to a graphic module in pieces, each followed by a question whose answer
 * shows that the module has caught up. A piece is this much smaller than the buffer, so
 * that the next can start while that answer is on its way.
 */
#define BUFFER_HEADROOM		50

/* The features that a command needs. Every model has the commands that are not listed. */
static const u64 mtxorb_cmd_needs[MTXORB_NR_CMDS] = {
	/* Autoscroll needs wrap. The command does no harm where it is unknown. */
	[MTXORB_CMD_WRAP_ON]		= HAS(GRAPHS),
	[MTXORB_CMD_WRAP_OFF]		= HAS(WRAP),
	[MTXORB_CMD_SCROLL_ON]		= HAS(GRAPHS),
	[MTXORB_CMD_GLYPH]		= HAS(GRAPHS),
	/* Nothing is known of this one on I2C. */
	[MTXORB_CMD_READ_SCREEN]	= HAS(READS_BACK) | HAS(ANSWERS) | HAS(ON_SERIAL),
	[MTXORB_CMD_CONTRAST]		= HAS(LCD),
	[MTXORB_CMD_BRIGHTNESS]		= HAS(DIMMER),
	[MTXORB_CMD_VFD_BRIGHTNESS]	= HAS(VFD),
	[MTXORB_CMD_BACKLIGHT_COLOR]	= HAS(COLOR),
	[MTXORB_CMD_KEYPAD_LIGHT]	= HAS(KEYPAD_LIGHT),
	[MTXORB_CMD_KEYS_SENT]		= HAS(KEYPAD),
	[MTXORB_CMD_KEYS_POLLED]	= HAS(KEYPAD),
	[MTXORB_CMD_POLL_KEY]		= HAS(KEYPAD) | HAS(ANSWERS),
	[MTXORB_CMD_CLEAR_KEYS]		= HAS(KEYPAD),
	[MTXORB_CMD_KEY_MODE]		= HAS(KEYPAD),
	[MTXORB_CMD_DEBOUNCE]		= HAS(KEYPAD),
	[MTXORB_CMD_PIN_MODE]		= HAS(PIN_MODE),
	[MTXORB_CMD_GPO_OFF]		= HAS(OUTPUTS),
	[MTXORB_CMD_GPO_ON]		= HAS(OUTPUTS),
	[MTXORB_CMD_INDICATOR]		= HAS(INDICATORS) | HAS(INDICATOR_CMD),
	[MTXORB_CMD_PWM]		= HAS(PWMS),
	[MTXORB_CMD_PWM_FREQUENCY]	= HAS(PWM_FREQUENCY),
	[MTXORB_CMD_READ_FAN]		= HAS(FANS) | HAS(ANSWERS),
	[MTXORB_CMD_W1_TRANSFER]	= HAS(W1) | HAS(ANSWERS),
	[MTXORB_CMD_W1_SEARCH]		= HAS(W1) | HAS(ANSWERS),
	[MTXORB_CMD_FLOW_ON]		= HAS(FLOW_CONTROL) | HAS(ANSWERS),
	[MTXORB_CMD_FLOW_OFF]		= HAS(FLOW_CONTROL) | HAS(ANSWERS),
	[MTXORB_CMD_REPLIES_TO_I2C]	= HAS(ON_I2C) | HAS(ANSWERS),
	[MTXORB_CMD_REPLIES_TO_SERIAL]	= HAS(ON_I2C) | HAS(ANSWERS),
	[MTXORB_CMD_READ_TYPE]		= HAS(ANSWERS),
	[MTXORB_CMD_READ_VERSION]	= HAS(ANSWERS),
	[MTXORB_CMD_READ_SERIAL_NUMBER]	= HAS(SERIAL_NUMBER) | HAS(ANSWERS),
	[MTXORB_CMD_REMEMBER_ON]	= HAS(REMEMBER),
	/* A unit that lacks it prints a glyph, which the first frame clears. */
	[MTXORB_CMD_REMEMBER_OFF]	= HAS(MAY_REMEMBER),
	[MTXORB_CMD_SAVE_SCREEN]	= HAS(SAVE_SCREEN),
	[MTXORB_CMD_SAVE_CONTRAST]	= HAS(SAVE_CONTRAST),
	[MTXORB_CMD_SAVE_BRIGHTNESS]	= HAS(SAVE_LEVELS) | HAS(LCD),
	[MTXORB_CMD_SAVE_VFD_BRIGHTNESS] = HAS(SAVE_LEVELS) | HAS(VFD),
	[MTXORB_CMD_SAVE_GLYPH]		= HAS(SAVE_LEVELS),
	[MTXORB_CMD_SAVE_OUTPUT]	= HAS(SAVE_LEVELS) | HAS(OUTPUTS),
	[MTXORB_CMD_SAVE_PWM_FREQUENCY]	= HAS(SAVE_LEVELS) | HAS(PWM_FREQUENCY),
	[MTXORB_CMD_SAVE_BAUD]		= HAS(SAVE_BAUD) | HAS(ANSWERS) | HAS(ON_SERIAL),
	[MTXORB_CMD_SAVE_I2C_ADDRESS]	= HAS(SAVE_I2C_ADDRESS),
	[MTXORB_CMD_SAVE_SERIAL_NUMBER]	= HAS(SERIAL_NUMBER) | HAS(ANSWERS),
};

/* Returns the features that later firmware adds to @model. */
static u64 mtxorb_later_features(const struct mtxorb_model *model)
{
	u64 features = EVERY_LATER;

	/* What the models that get only text lack is not known. */
	if (!mtxorb_model_has(model, MTXORB_GRAPHS))
		return 0;

	if (mtxorb_model_has(model, MTXORB_LCD))
		features |= HAS(DIMMER) | HAS(SAVE_CONTRAST);
	if (mtxorb_model_has(model, MTXORB_LATER_DIMMER))
		features |= HAS(DIMMER);
	if (!mtxorb_model_has(model, MTXORB_NO_I2C))
		features |= HAS(SAVE_I2C_ADDRESS);
	return features;
}

/* One name covers a model's early and later firmware, and only the version tells which. */
static void mtxorb_fit_family(struct mtxorb_model *model, u8 version)
{
	if (model->family == MTXORB_FAMILY_EARLY && mtxorb_version_is_later(version))
		model->family = MTXORB_FAMILY_LATER;
	if (model->family != MTXORB_FAMILY_LATER)
		return;

	model->features |= mtxorb_later_features(model);
	model->features &= ~HAS(VFD_ASCENDING);
}

/*
 * A display that is driven as the generic model may really be one that has Remember.
 * That has to go off, or the setup would write the memory.
 */
static bool mtxorb_generic_may_remember(const struct mtxorb_identity *identity)
{
	const struct mtxorb_model *real = mtxorb_model_by_identity(identity);

	if (!real)
		return false;
	if (mtxorb_model_has(real, MTXORB_MAY_REMEMBER))
		return true;
	if (real->family != MTXORB_FAMILY_LATER && !mtxorb_version_is_later(identity->version))
		return false;
	return mtxorb_later_features(real) & HAS(MAY_REMEMBER);
}

static bool mtxorb_can_switch_outputs(const struct mtxorb_model *model)
{
	/* Early firmware takes no number for a lone output. Whether later does is not known. */
	if (model->outputs == 1)
		return model->family != MTXORB_FAMILY_LATER;
	return model->outputs > 0;
}

static bool mtxorb_can_set_pwm_frequency(const struct mtxorb_model *model, u8 version)
{
	if (!model->pwm_frequency_since || version == MTXORB_BLANK_VERSION)
		return false;
	return version >= model->pwm_frequency_since;
}

/* Adds the features that follow from the row's other fields and from the answer. */
static void mtxorb_fit_features(struct mtxorb_model *model, const struct mtxorb_identity *identity)
{
	if (identity->answered)
		model->features |= HAS(ANSWERS);
	if (mtxorb_model_is_generic(model) && mtxorb_generic_may_remember(identity))
		model->features |= HAS(MAY_REMEMBER);
	if (model->family == MTXORB_FAMILY_EARLY && mtxorb_model_has(model, MTXORB_LCD))
		model->features |= HAS(LIKELY_A00);
	if (identity->version >= INDICATOR_CMD_SINCE)
		model->features |= HAS(INDICATOR_CMD);
	if (identity->version >= READS_BACK_SINCE)
		model->features |= HAS(READS_BACK);
	if (model->keys)
		model->features |= HAS(KEYPAD);
	if (mtxorb_can_switch_outputs(model))
		model->features |= HAS(OUTPUTS);
	if (model->pwms)
		model->features |= HAS(PWMS);
	if (model->fans)
		model->features |= HAS(FANS);
	if (mtxorb_can_set_pwm_frequency(model, identity->version))
		model->features |= HAS(PWM_FREQUENCY);
}

/* The version decides, and not the name: an owner can hardly tell a GLK19264 from its A. */
static void mtxorb_fit_graphic_lights(struct mtxorb_model *model, u8 version)
{
	if (version < COLOR_SINCE)
		model->features &= ~HAS(COLOR);
	if (version < KEYPAD_LIGHT_SINCE)
		model->features &= ~HAS(KEYPAD_LIGHT);
}

static void mtxorb_fit_link(struct mtxorb_model *model, bool i2c)
{
	if (i2c) {
		model->features |= HAS(ON_I2C);
		return;
	}

	model->features |= HAS(ON_SERIAL);
	if (model->family == MTXORB_FAMILY_GRAPHIC)
		model->features |= HAS(FLOW_CONTROL);
}

/* Starts from the commands of the family, and removes those that @model cannot take. */
static void mtxorb_fit_cmds(const struct mtxorb_model *model,
			    const struct mtxorb_identity *identity, struct mtxorb_cmdset *cmds)
{
	unsigned int id;

	mtxorb_cmdset_init(cmds, model->family);

	/* A silent display may have later firmware too, so it gets only what both kinds have. */
	if (model->family == MTXORB_FAMILY_EARLY && !identity->answered)
		mtxorb_cmdset_intersect(cmds, MTXORB_FAMILY_LATER);

	/* Only where the pin mode may exist must its opcode be kept out of arguments. */
	if (!mtxorb_model_has(model, MTXORB_MAY_SHARE_PINS) && !mtxorb_model_is_generic(model))
		cmds->pin_mode_opcode = 0;

	/* A graphic module has files that a stray opcode can erase, under any model's name. */
	if (mtxorb_type_is_graphic(identity->type))
		mtxorb_cmdset_set_harmful(cmds, mtxorb_families[MTXORB_FAMILY_GRAPHIC].harmful);

	for (id = 0; id < MTXORB_NR_CMDS; id++)
		if (mtxorb_cmd_needs[id] & ~model->features)
			mtxorb_cmdset_remove(cmds, id);
}

/* The number of arguments of these commands depends on the model, or on its firmware. */
static void mtxorb_fit_lengths(const struct mtxorb_model *model, u8 version,
			       struct mtxorb_cmdset *cmds)
{
	if (version < LONG_FONT_NUMBER_SINCE)
		cmds->cmds[MTXORB_CMD_FIRST_FONT].nargs = 0;
	if (mtxorb_cmdset_has(cmds, MTXORB_CMD_SAVE_SCREEN))
		cmds->cmds[MTXORB_CMD_SAVE_SCREEN].nargs = model->columns * model->rows;
	if (model->outputs == 1) {
		cmds->cmds[MTXORB_CMD_GPO_OFF].nargs = 0;
		cmds->cmds[MTXORB_CMD_GPO_ON].nargs = 0;
	}
}

static void mtxorb_fit_graphic_buffer(u8 version, struct mtxorb_cmdset *cmds)
{
	if (version >= LARGE_BUFFER_SINCE)
		cmds->window = LARGE_BUFFER;
	else
		cmds->window = SMALL_BUFFER;
	cmds->max_piece = min(cmds->window - BUFFER_HEADROOM, MTXORB_MAX_PIECE);
}

/**
 * mtxorb_model_fit() - work out what one display can safely be sent
 * @model: a copy of its row, with the size filled in; it loses what cannot be used
 * @identity: what the display said of itself
 * @i2c: the display is on I2C
 * @cmds: gets its commands
 */
void mtxorb_model_fit(struct mtxorb_model *model, const struct mtxorb_identity *identity,
		      bool i2c, struct mtxorb_cmdset *cmds)
{
	mtxorb_fit_family(model, identity->version);
	mtxorb_fit_features(model, identity);
	if (model->family == MTXORB_FAMILY_GRAPHIC)
		mtxorb_fit_graphic_lights(model, identity->version);
	mtxorb_fit_link(model, i2c);

	mtxorb_fit_cmds(model, identity, cmds);
	mtxorb_fit_lengths(model, identity->version, cmds);
	if (model->family == MTXORB_FAMILY_GRAPHIC)
		mtxorb_fit_graphic_buffer(identity->version, cmds);

	/* The front ends offer what these counts say, so none may count what has no command. */
	if (!mtxorb_cmdset_has(cmds, MTXORB_CMD_GPO_ON))
		model->outputs = 0;
	if (!mtxorb_cmdset_has(cmds, MTXORB_CMD_PWM))
		model->pwms = 0;
	if (!mtxorb_cmdset_has(cmds, MTXORB_CMD_READ_FAN))
		model->fans = 0;
}
