// SPDX-License-Identifier: GPL-2.0
/* The model table, and looking a model up by its name or by a display's answer. */

#include <linux/kernel.h>
#include <linux/string.h>
#include <uapi/linux/mtxorb.h>

#include "model.h"

#define HAS(feature)	BIT_ULL(MTXORB_##feature)

/* The kinds of glass. How OLED and PLED models are dimmed is not known. */
#define LCD		(HAS(GRAPHS) | HAS(LCD) | HAS(COLOR))
#define VFD		(HAS(GRAPHS) | HAS(VFD))
#define OLED		HAS(GRAPHS)

/* Features that come together */
#define USB		HAS(NO_I2C)
#define REUSED		HAS(REUSED_TYPE)
#define CLONE		(HAS(CLONE) | HAS(NO_I2C))
#define SHARED_PINS	(HAS(PIN_MODE) | HAS(MAY_SHARE_PINS))
#define SAVING		(HAS(SAVE_SCREEN) | HAS(SERIAL_NUMBER) | HAS(FLOW_CONTROL))
#define LINK_SETTINGS	(HAS(SAVE_BAUD) | HAS(SAVE_I2C_ADDRESS))
#define SAVED_LEVELS	(HAS(DIMMER) | HAS(SAVE_CONTRAST) | HAS(SAVE_LEVELS))
#define REMEMBERS	(HAS(MAY_REMEMBER) | HAS(REMEMBER))

/* Kinds of board: the 7T front panels, those with fans and 1-Wire, and the early PLEDs */
#define PANEL		(LCD | HAS(INDICATORS) | HAS(KEYPAD_LIGHT))
#define FAN_BOARD	(HAS(WRAP) | REMEMBERS | HAS(W1) | HAS(MAY_NOT_SCROLL))
#define EARLY_PLED	(OLED | HAS(WRAP) | HAS(MAY_REMEMBER) | HAS(SAVE_BAUD))

/* Keypads: one with the codes from A to @last, and 3 columns by 4 rows of a matrix five wide */
#define KEYS_TO(last)	GENMASK((last) - MTXORB_FIRST_KEY, 0)
#define KEYS_3X4	(0x7 | 0x7 << 5 | 0x7 << 10 | 0x7 << 15)

/* Fields that many rows share. ANY_KEYS is for a keypad whose codes are not known. */
#define ANY_KEYS \
	.keys = KEYS_TO('Y')
#define KEYPAD_25 \
	.keys = KEYS_TO('Y'), .outputs = 6
#define THREE_FANS \
	.keys = KEYS_TO('X'), .outputs = 6, .pwms = 3, .fans = 3, .pwm_frequency_since = 0x21
#define LATER(_features) \
	.family = MTXORB_FAMILY_LATER, .features = (_features)
#define GRAPHIC(_features) \
	.family = MTXORB_FAMILY_GRAPHIC, \
	.features = HAS(LCD) | SAVED_LEVELS | HAS(SAVE_BAUD) | HAS(MAY_REMEMBER) | (_features)
#define GRAPHIC_PANEL(_features) \
	.keys = KEYS_TO('H'), .outputs = 6, \
	GRAPHIC(HAS(INDICATORS) | HAS(RED_FIRST) | HAS(COLOR) | HAS(KEYPAD_LIGHT) | (_features))

#define MODEL(_name, _type, _columns, _rows, ...) \
	{ .name = _name, .type = _type, .columns = _columns, .rows = _rows, __VA_ARGS__ },

static const struct mtxorb_model mtxorb_models[] = {
#include "models.def"
	{ .name = MTXORB_GENERIC, .features = HAS(NO_ANSWER) },
};

/* Returns a row of the table, or NULL past its end. */
const struct mtxorb_model *mtxorb_model_at(unsigned int index)
{
	if (index >= ARRAY_SIZE(mtxorb_models))
		return NULL;
	return &mtxorb_models[index];
}

/* @name may be in any case. Returns NULL if no model has it. */
const struct mtxorb_model *mtxorb_model_by_name(const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(mtxorb_models); i++)
		if (!strcasecmp(mtxorb_models[i].name, name))
			return &mtxorb_models[i];
	return NULL;
}

static bool mtxorb_model_has_type(const struct mtxorb_model *model, u8 type)
{
	if (model->last_type)
		return type >= model->type && type <= model->last_type;
	return type == model->type;
}

static const struct mtxorb_model *mtxorb_model_by_type(u8 type, u8 version)
{
	unsigned int i;

	/* In the table, 0 stands for no type at all. */
	if (!type)
		return NULL;

	for (i = 0; i < ARRAY_SIZE(mtxorb_models); i++) {
		const struct mtxorb_model *model = &mtxorb_models[i];

		if (mtxorb_model_has_type(model, type) && version >= model->since)
			return model;
	}
	return NULL;
}

/* The early graphic boards lack commands that we need, and give others another meaning. */
static bool mtxorb_is_early_graphic(const struct mtxorb_model *model, u8 version)
{
	return model->family == MTXORB_FAMILY_GRAPHIC && !mtxorb_version_is_later(version);
}

/* Returns the model that gives this answer, or NULL if the driver serves none that does. */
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

/* Tells whether @type is a graphic module's, even one that the table lacks. */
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

	if (mtxorb_model_is_generic(model))
		return true;
	if (model->other_type && identity->type == model->other_type)
		return true;
	if (!found || mtxorb_is_early_graphic(model, identity->version))
		return false;

	/* The sources disagree on which model without a size has which type. */
	if (!found->columns && !model->columns)
		return true;
	return found->type == model->type;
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
	if (named && named->family == MTXORB_FAMILY_GRAPHIC)
		mtxorb_cmdset_init(cmds, MTXORB_FAMILY_GRAPHIC);
	else
		mtxorb_cmdset_init(cmds, MTXORB_FAMILY_LATER);
}
