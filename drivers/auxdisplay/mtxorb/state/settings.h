/* SPDX-License-Identifier: GPL-2.0 */
/* The wanted value of everything but the screen. */
#ifndef MTXORB_SETTINGS_H
#define MTXORB_SETTINGS_H

#include <linux/bits.h>
#include <linux/compiler.h>
#include <linux/types.h>

#include "../protocol/command.h"

/* The worker sends dirty settings in this order. */
enum mtxorb_setting {
	/* The modes that the driver itself relies on */
	MTXORB_SET_REMEMBER_OFF,
	MTXORB_SET_REPLIES_ON_I2C,
	MTXORB_SET_SCROLL_OFF,
	MTXORB_SET_WRAP_ON,
	MTXORB_SET_CLEAR_KEYS,
	MTXORB_SET_KEYS_POLLED,
	MTXORB_SET_KEY_MODE,

	MTXORB_SET_FLOW_CONTROL,
	MTXORB_SET_PIN_MODE,
	MTXORB_SET_PWM_FREQUENCY,
	MTXORB_SET_PWM,
	MTXORB_SET_GPO = MTXORB_SET_PWM + MTXORB_MAX_PWMS,
	MTXORB_SET_CONTRAST = MTXORB_SET_GPO + MTXORB_MAX_OUTPUTS,
	MTXORB_SET_DEBOUNCE,
	MTXORB_SET_KEYPAD_LIGHT,
	MTXORB_SET_RED,		/* its command carries green and blue too */
	MTXORB_SET_LEVEL,	/* the brightness while the backlight is on: never 0 */
	MTXORB_SET_BACKLIGHT,
	MTXORB_SET_BACKLIGHT_EXPIRED,

	/* These have no command of their own. They change those of the backlight. */
	MTXORB_SET_BACKLIGHT_TIMEOUT,
	MTXORB_SET_INVERTED,
	MTXORB_SET_GREEN,
	MTXORB_SET_BLUE,

	MTXORB_NR_SETTINGS
};

#define MTXORB_PWM_SETTINGS	GENMASK(MTXORB_SET_GPO - 1, MTXORB_SET_PWM)
#define MTXORB_GPO_SETTINGS	GENMASK(MTXORB_SET_CONTRAST - 1, MTXORB_SET_GPO)

/**
 * struct mtxorb_values - a value for each setting
 * @value: by &enum mtxorb_setting
 * @is_set: the settings that were written. The others read as the factory
 *	default and are never sent, since the display may hold saved ones.
 */
struct mtxorb_values {
	u8 value[MTXORB_NR_SETTINGS];
	unsigned long is_set;
};

/**
 * struct mtxorb_settings - the values, and how far the display has them
 * @wanted: the values
 * @dirty: the settings that the worker has yet to send
 * @replayed: those of @dirty that no user has asked for since the last send
 * @sent: the settings whose command has reached the port, whole or in part
 * @pending: the settings whose writer still waits for the outcome
 * @fallback: what @pending settings go back to if that is an error
 */
struct mtxorb_settings {
	struct mtxorb_values wanted;
	unsigned long dirty;
	unsigned long replayed;
	unsigned long sent;
	unsigned long pending;
	struct mtxorb_values fallback;
};

/* These two need no lock. */
static inline u8 mtxorb_settings_get(const struct mtxorb_settings *settings,
				     enum mtxorb_setting setting)
{
	return READ_ONCE(settings->wanted.value[setting]);
}

static inline bool mtxorb_settings_is_set(const struct mtxorb_settings *settings,
					  enum mtxorb_setting setting)
{
	return READ_ONCE(settings->wanted.is_set) & BIT(setting);
}

void mtxorb_settings_mark_dirty(struct mtxorb_settings *settings, unsigned long mask);
void mtxorb_settings_update(struct mtxorb_settings *settings, enum mtxorb_setting setting,
			    u8 value);
void mtxorb_settings_unset(struct mtxorb_settings *settings, unsigned long mask);
void mtxorb_settings_stage(struct mtxorb_settings *settings, const struct mtxorb_settings *before);
void mtxorb_settings_confirm(struct mtxorb_settings *settings, const struct mtxorb_values *sent);
void mtxorb_settings_revert(struct mtxorb_settings *settings, unsigned long undoable);

#endif /* MTXORB_SETTINGS_H */
