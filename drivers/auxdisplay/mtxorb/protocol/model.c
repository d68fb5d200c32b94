// SPDX-License-Identifier: GPL-2.0
/* Looks models up, and fits a model's row to the firmware that answered. */

#include <linux/kernel.h>
#include <linux/string.h>
#include <uapi/linux/mtxorb.h>

#include "model.h"

#define HAS(feature)	BIT_ULL(MTXORB_##feature)
#define LCD		(HAS(GRAPHS) | HAS(LCD))
#define VFD		(HAS(GRAPHS) | HAS(VFD))
/* How OLED and PLED models are dimmed is not known. */
#define OLED		HAS(GRAPHS)
#define PANEL		(LCD | HAS(INDICATORS) | HAS(KEYPAD_LIGHT))
#define USB		HAS(NO_I2C)
#define REUSED		HAS(REUSED_TYPE)
#define CLONE		(HAS(CLONE) | HAS(NO_I2C))
#define SHARED_PINS	(HAS(PIN_MODE) | HAS(MAY_SHARE_PINS))
#define SAVING		(HAS(SAVE_SCREEN) | HAS(SERIAL_NUMBER) | HAS(FLOW_CONTROL))
#define LINK_SETTINGS	(HAS(SAVE_BAUD) | HAS(SAVE_I2C_ADDRESS))
#define SAVED_LEVELS	(HAS(DIMMER) | HAS(SAVE_CONTRAST) | HAS(SAVE_LEVELS))
#define REMEMBERS	(HAS(MAY_REMEMBER) | HAS(REMEMBER))
#define FAN_BOARD	(HAS(WRAP) | REMEMBERS | HAS(W1) | HAS(MAY_NOT_SCROLL))
#define EARLY_PLED	(OLED | HAS(WRAP) | HAS(MAY_REMEMBER) | HAS(SAVE_BAUD))
#define LATER(_features) .family = MTXORB_FAMILY_LATER, .features = (_features)
#define GRAPHIC(_features) .family = MTXORB_FAMILY_GRAPHIC, \
	.features = HAS(LCD) | SAVED_LEVELS | HAS(MAY_REMEMBER) | (_features)
#define GRAPHIC_PANEL(_features) .keys = KEYS_TO('H'), .outputs = 6, \
	GRAPHIC(HAS(INDICATORS) | HAS(RED_FIRST) | (_features))

/* What later firmware has on every model whose size is known */
#define EVERY_LATER	(HAS(WRAP) | REMEMBERS | HAS(SAVE_SCREEN) | HAS(SAVE_LEVELS) | \
			 HAS(SAVE_BAUD) | HAS(MAY_DOUBLE_BAUD))

/* The graphic firmware that brought the command for the LEDs, and that with a larger buffer */
#define INDICATOR_CMD_SINCE	0x80
#define LARGE_BUFFER_SINCE	0x83
#define SMALL_BUFFER		128
#define LARGE_BUFFER		256
/* A piece leaves this much of the buffer, which fills while the reply to a marker comes. */
#define BYTES_UNTIL_MARKER	50

#define KEYS_TO(last)	GENMASK((last) - MTXORB_FIRST_KEY, 0)
/* The first three columns and four rows of a matrix five wide. */
#define KEYS_3X4	(0x7 | 0x7 << 5 | 0x7 << 10 | 0x7 << 15)
/* For a keypad whose codes are not known */
#define ANY_KEYS	.keys = KEYS_TO('Y')
#define KEYPAD_25	.keys = KEYS_TO('Y'), .outputs = 6
#define THREE_FANS	.keys = KEYS_TO('X'), .outputs = 6, .pwms = 3, .fans = 3, \
			.pwm_frequency_since = 0x21

#define MODEL(_name, _type, _columns, _rows, ...) \
	{ .name = _name, .type = _type, .columns = _columns, .rows = _rows, __VA_ARGS__ },

static const struct mtxorb_model mtxorb_models[] = {
#include "models.def"
	{ .name = MTXORB_GENERIC, .features = HAS(NO_ANSWER) },
};

/* The features that a command needs. Every model has the commands that are not listed. */
static const u64 mtxorb_cmd_needs[MTXORB_NR_CMDS] = {
	/* Autoscroll needs wrap. The command does no harm where it is unknown. */
	[MTXORB_CMD_WRAP_ON]		= HAS(GRAPHS),
	[MTXORB_CMD_WRAP_OFF]		= HAS(WRAP),
	[MTXORB_CMD_SCROLL_ON]		= HAS(GRAPHS),
	[MTXORB_CMD_GLYPH]		= HAS(GRAPHS),
	[MTXORB_CMD_CONTRAST]		= HAS(LCD),
	[MTXORB_CMD_BRIGHTNESS]		= HAS(DIMMER),
	[MTXORB_CMD_VFD_BRIGHTNESS]	= HAS(VFD),
	[MTXORB_CMD_BACKLIGHT_COLOR]	= HAS(LCD),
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

static bool mtxorb_model_is_generic(const struct mtxorb_model *model)
{
	return !model->type && !mtxorb_model_has(model, MTXORB_CLONE);
}

/* Returns a row of the table, or NULL past its end. */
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

static const struct mtxorb_model *mtxorb_model_by_type(u8 type, u8 version)
{
	const struct mtxorb_model *model;
	unsigned int i;

	for (i = 0; type && (model = mtxorb_model_at(i)); i++)
		if (type >= model->type && type <= max(model->type, model->last_type) &&
		    version >= model->since)
			return model;
	return NULL;
}

/* The early graphic boards lack commands that we need, and give others another meaning. */
static bool mtxorb_is_early_graphic(const struct mtxorb_model *model, u8 version)
{
	return model->family == MTXORB_FAMILY_GRAPHIC && !mtxorb_version_is_later(version);
}

const struct mtxorb_model *mtxorb_model_by_identity(const struct mtxorb_identity *identity)
{
	const struct mtxorb_model *model = mtxorb_model_by_type(identity->type, identity->version);

	if (!model || mtxorb_is_early_graphic(model, identity->version))
		return NULL;
	if (mtxorb_model_has(model, MTXORB_REUSED_TYPE) &&
	    !mtxorb_version_is_later(identity->version))
		return NULL;
	return model;
}

/* This includes those that the table lacks. */
bool mtxorb_type_is_graphic(u8 type)
{
	switch (type) {
	case 0x13 ... 0x15:
	case 0x1e ... 0x2a:
	case 0x5d ... 0x62:
	case 0x68 ... 0x70:
	case 0x72:
	case 0x78 ... 0x81:
		return true;
	default:
		return false;
	}
}

/* Tells why the table lacks the graphic module that gave this answer. */
static u8 mtxorb_graphic_kind(const struct mtxorb_identity *identity)
{
	switch (identity->type) {
	case 0x68:
	case 0x6c:
	case 0x6f ... 0x70:
	case 0x72:
	case 0x7a ... 0x7b:
		return MTXORB_GRAPHIC_240X128;
	case 0x78 ... 0x79:
	case 0x7c:
		return MTXORB_GRAPHIC_TOO_WIDE;
	case 0x7d ... 0x81:
		return MTXORB_GRAPHIC_GOK;
	}

	if (!mtxorb_version_is_later(identity->version))
		return MTXORB_GRAPHIC_EARLY;
	return MTXORB_GRAPHIC_UNKNOWN;
}

/* For a display that has no model. Returns what it is, and what its owner can do. */
const char *mtxorb_match_refuse(struct mtxorb_match *match)
{
	if (!mtxorb_type_is_graphic(match->identity.type))
		return "an unknown module: for text only, try the model generic with a size";

	match->found = "graphic";
	match->graphic_kind = mtxorb_graphic_kind(&match->identity);
	if (mtxorb_version_is_later(match->identity.version))
		return "a graphic module of 240x128 pixels or more: use another program";
	return "a graphic module with firmware before 5.0: use another program";
}

/* Tells whether a display that gave this answer can be driven as the @model that the user named. */
bool mtxorb_model_accepts(const struct mtxorb_model *model, const struct mtxorb_identity *identity)
{
	const struct mtxorb_model *found = mtxorb_model_by_type(identity->type, identity->version);

	if (mtxorb_model_is_generic(model) ||
	    (identity->type && identity->type == model->other_type))
		return true;
	if (!found || mtxorb_is_early_graphic(model, identity->version))
		return false;

	/* The sources disagree on which model without a size has which type. */
	return found->type == model->type || (!found->columns && !model->columns);
}

/* For a fitted model. A silent display may have later firmware, whatever it was made with. */
const char *mtxorb_model_family_name(const struct mtxorb_model *model)
{
	if (model->family == MTXORB_FAMILY_EARLY && !mtxorb_model_has(model, MTXORB_ANSWERS))
		return "unknown";
	return mtxorb_families[model->family].name;
}

/*
 * Tells whether the firmware of a fitted model may scroll by default. Autoscroll
 * works only with wrap on, and some early modules start with wrap off, so a model
 * needs the command that turns it on.
 */
bool mtxorb_model_scrolls_reliably(const struct mtxorb_model *model)
{
	if (mtxorb_model_has(model, MTXORB_MAY_NOT_SCROLL))
		return false;
	return mtxorb_model_has(model, MTXORB_WRAP);
}

/* Returns how many bytes a start-up screen may take, before the firmware is known. */
unsigned int mtxorb_model_startup_cells(const struct mtxorb_model *model)
{
	if (model->family != MTXORB_FAMILY_LATER && !mtxorb_model_has(model, MTXORB_SAVE_SCREEN))
		return 0;
	return model->columns * model->rows;
}

/* Gives the commands to identify a display with. The queries are the same in all families. */
void mtxorb_model_identify_cmds(const struct mtxorb_model *named, struct mtxorb_cmdset *cmds)
{
	bool graphic = named && named->family == MTXORB_FAMILY_GRAPHIC;

	mtxorb_cmdset_init(cmds, graphic ? MTXORB_FAMILY_GRAPHIC : MTXORB_FAMILY_LATER);
}

/* Returns the features that later firmware adds to @model. */
static u64 mtxorb_later_features(const struct mtxorb_model *model)
{
	u64 features = EVERY_LATER;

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

/* Returns the features that follow from the other fields and from the answer. */
static u64 mtxorb_derived_features(const struct mtxorb_model *model,
				   const struct mtxorb_identity *identity)
{
	const struct mtxorb_model *real = mtxorb_model_by_identity(identity);
	bool later = model->family == MTXORB_FAMILY_LATER;
	u64 features = identity->answered ? HAS(ANSWERS) : 0;

	/* Remember has to go off, or the setup would write the memory. */
	if (mtxorb_model_is_generic(model) && real &&
	    (mtxorb_model_has(real, MTXORB_MAY_REMEMBER) ||
	     ((later || real->family == MTXORB_FAMILY_LATER) && mtxorb_later_features(real))))
		features |= HAS(MAY_REMEMBER);

	if (model->family == MTXORB_FAMILY_EARLY && mtxorb_model_has(model, MTXORB_LCD))
		features |= HAS(LIKELY_A00);
	if (identity->version >= INDICATOR_CMD_SINCE)
		features |= HAS(INDICATOR_CMD);
	if (model->keys)
		features |= HAS(KEYPAD);
	/* Nobody knows whether later firmware wants the number of a lone output. */
	if (model->outputs > later)
		features |= HAS(OUTPUTS);
	if (model->pwms)
		features |= HAS(PWMS);
	if (model->fans)
		features |= HAS(FANS);
	if (model->pwm_frequency_since && identity->version >= model->pwm_frequency_since &&
	    identity->version != U8_MAX)
		features |= HAS(PWM_FREQUENCY);
	return features;
}

static void mtxorb_fit_lengths(const struct mtxorb_model *model, u8 version,
			       struct mtxorb_cmdset *cmds)
{
	if (mtxorb_cmdset_has(cmds, MTXORB_CMD_SAVE_SCREEN))
		cmds->cmds[MTXORB_CMD_SAVE_SCREEN].nargs = model->columns * model->rows;
	if (model->outputs == 1) {
		cmds->cmds[MTXORB_CMD_GPO_OFF].nargs = 0;
		cmds->cmds[MTXORB_CMD_GPO_ON].nargs = 0;
	}
	if (model->family == MTXORB_FAMILY_GRAPHIC) {
		cmds->window = version >= LARGE_BUFFER_SINCE ? LARGE_BUFFER : SMALL_BUFFER;
		cmds->max_piece = min(cmds->window - BYTES_UNTIL_MARKER, MTXORB_MAX_PIECE);
	}
}

/* Works out the @cmds of one display. @model is a copy of its row, and loses what is unsafe. */
void mtxorb_model_fit(struct mtxorb_model *model, const struct mtxorb_identity *identity,
		      bool i2c, struct mtxorb_cmdset *cmds)
{
	unsigned int id;

	if (model->family == MTXORB_FAMILY_EARLY && mtxorb_version_is_later(identity->version))
		model->family = MTXORB_FAMILY_LATER;
	if (model->family == MTXORB_FAMILY_LATER) {
		model->features |= mtxorb_later_features(model);
		model->features &= ~HAS(VFD_ASCENDING);
	}
	model->features |= mtxorb_derived_features(model, identity);
	model->features |= i2c ? HAS(ON_I2C) : HAS(ON_SERIAL);
	if (model->family == MTXORB_FAMILY_GRAPHIC && !i2c)
		model->features |= HAS(FLOW_CONTROL);

	mtxorb_cmdset_init(cmds, model->family);
	/* A silent display may have later firmware too. */
	if (model->family == MTXORB_FAMILY_EARLY && !identity->answered)
		mtxorb_cmdset_intersect(cmds, MTXORB_FAMILY_LATER);
	if (!mtxorb_model_has(model, MTXORB_MAY_SHARE_PINS) && !mtxorb_model_is_generic(model))
		cmds->pin_mode_opcode = 0;
	/* Under the name "generic" too, it has files to lose. */
	if (mtxorb_type_is_graphic(identity->type))
		cmds->harmful = mtxorb_families[MTXORB_FAMILY_GRAPHIC].harmful;

	for (id = 0; id < MTXORB_NR_CMDS; id++)
		if (mtxorb_cmd_needs[id] & ~model->features)
			mtxorb_cmdset_remove(cmds, id);
	mtxorb_fit_lengths(model, identity->version, cmds);

	if (!mtxorb_cmdset_has(cmds, MTXORB_CMD_GPO_ON))
		model->outputs = 0;
	if (!mtxorb_cmdset_has(cmds, MTXORB_CMD_PWM))
		model->pwms = 0;
	if (!mtxorb_cmdset_has(cmds, MTXORB_CMD_READ_FAN))
		model->fans = 0;
}
