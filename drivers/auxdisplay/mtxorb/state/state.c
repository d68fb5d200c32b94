// SPDX-License-Identifier: GPL-2.0
/* Takes writes to any setting, and tells which command carries each. */

#include <linux/limits.h>

#include "state.h"

#define DEFAULT_CONTRAST	128
#define DEFAULT_DEBOUNCE	8
#define DEFAULT_PWM_FREQUENCY	6

/*
 * "Almost full" comes while this much of the buffer is free: room for what the
 * port holds, and for a USB adapter's delay in passing the warning on.
 */
#define FLOW_FREE_BYTES		60
#define FLOW_LEFT_BYTES		4

/**
 * mtxorb_state_init() - start with the defaults, and with the driver's own modes dirty
 * @state: the state
 * @model: the display's model
 * @cmds: its commands, which must outlive @state
 * @i2c: the display is on I2C
 *
 * Context: Under the worker's lock.
 */
void mtxorb_state_init(struct mtxorb_state *state, const struct mtxorb_model *model,
		       const struct mtxorb_cmdset *cmds, bool i2c)
{
	struct mtxorb_settings *settings = &state->settings;

	*state = (struct mtxorb_state){ .cmds = cmds, .flash_end = KTIME_MAX };

	settings->wanted.value[MTXORB_SET_CONTRAST] = DEFAULT_CONTRAST;
	settings->wanted.value[MTXORB_SET_DEBOUNCE] = DEFAULT_DEBOUNCE;
	settings->wanted.value[MTXORB_SET_PWM_FREQUENCY] = DEFAULT_PWM_FREQUENCY;
	settings->wanted.value[MTXORB_SET_LEVEL] = mtxorb_backlight_max(state);
	settings->wanted.value[MTXORB_SET_INVERTED] = !mtxorb_model_has(model,
									MTXORB_VFD_ASCENDING);
	settings->wanted.value[MTXORB_SET_RED] = U8_MAX;
	settings->wanted.value[MTXORB_SET_GREEN] = U8_MAX;
	settings->wanted.value[MTXORB_SET_BLUE] = U8_MAX;

	/*
	 * These stay unset, so they are sent only once: two write the memory, and
	 * later keys are the user's. On I2C, identifying has turned Remember off.
	 */
	mtxorb_settings_mark_dirty(settings, BIT(MTXORB_SET_SCROLL_OFF) |
					     BIT(MTXORB_SET_CLEAR_KEYS) |
					     (i2c ? 0 : BIT(MTXORB_SET_REMEMBER_OFF)));

	mtxorb_settings_update(settings, MTXORB_SET_REPLIES_ON_I2C, i2c);
	mtxorb_settings_update(settings, MTXORB_SET_WRAP_ON, true);
	mtxorb_settings_update(settings, MTXORB_SET_KEYS_POLLED, i2c);
	mtxorb_settings_update(settings, MTXORB_SET_KEY_MODE, true);
	mtxorb_settings_update(settings, MTXORB_SET_FLOW_CONTROL, false);
	mtxorb_settings_update(settings, MTXORB_SET_BACKLIGHT, true);
	settings->replayed = settings->dirty;
}

/**
 * mtxorb_state_write() - change a setting, and those that depend on it
 * @state: the state
 * @setting: which one
 * @value: a value within the setting's range
 * @now: the time
 *
 * Context: Under the worker's lock.
 * Return: 0, or -EBUSY if a requested GPIO line is in the way.
 */
int mtxorb_state_write(struct mtxorb_state *state, enum mtxorb_setting setting, u8 value,
		       ktime_t now)
{
	switch ((int)setting) {
	case MTXORB_SET_PIN_MODE:
	case MTXORB_SET_PWM ... MTXORB_SET_GPO + MTXORB_MAX_OUTPUTS - 1:
		return mtxorb_outputs_write(state, setting, value);
	case MTXORB_SET_RED ... MTXORB_SET_BLUE:
		mtxorb_backlight_write(state, setting, value, now);
		return 0;
	default:
		mtxorb_settings_update(&state->settings, setting, value);
		return 0;
	}
}

/**
 * mtxorb_state_command() - tell which command brings a setting to the display
 * @state: the state
 * @setting: which one
 * @now: the time
 *
 * Context: Under the worker's lock.
 * Return: the command, which the display may lack.
 */
struct mtxorb_setting_cmd mtxorb_state_command(const struct mtxorb_state *state,
					       enum mtxorb_setting setting, ktime_t now)
{
	u8 value = mtxorb_settings_get(&state->settings, setting);

	switch ((int)setting) {
	case MTXORB_SET_REMEMBER_OFF:
		return MTXORB_SETTING_CMD(MTXORB_CMD_REMEMBER_OFF);
	case MTXORB_SET_REPLIES_ON_I2C:
		return MTXORB_SETTING_CMD(value ? MTXORB_CMD_REPLIES_TO_I2C :
						  MTXORB_CMD_REPLIES_TO_SERIAL);
	case MTXORB_SET_SCROLL_OFF:
		return MTXORB_SETTING_CMD(MTXORB_CMD_SCROLL_OFF_STORED);
	case MTXORB_SET_WRAP_ON:
		return MTXORB_SETTING_CMD(MTXORB_CMD_WRAP_ON);
	case MTXORB_SET_CLEAR_KEYS:
		return MTXORB_SETTING_CMD(MTXORB_CMD_CLEAR_KEYS);
	case MTXORB_SET_KEYS_POLLED:
		return MTXORB_SETTING_CMD(value ? MTXORB_CMD_KEYS_POLLED : MTXORB_CMD_KEYS_SENT);
	case MTXORB_SET_KEY_MODE:
		return MTXORB_SETTING_CMD(MTXORB_CMD_KEY_MODE, value);
	case MTXORB_SET_FLOW_CONTROL:
		return MTXORB_SETTING_CMD(value ? MTXORB_CMD_FLOW_ON : MTXORB_CMD_FLOW_OFF,
					  FLOW_FREE_BYTES, FLOW_LEFT_BYTES);
	case MTXORB_SET_PIN_MODE:
		return MTXORB_SETTING_CMD(MTXORB_CMD_PIN_MODE, value);
	case MTXORB_SET_PWM_FREQUENCY:
		return MTXORB_SETTING_CMD(MTXORB_CMD_PWM_FREQUENCY, value);
	case MTXORB_SET_PWM ... MTXORB_SET_GPO - 1:
		return MTXORB_SETTING_CMD(MTXORB_CMD_PWM, setting - MTXORB_SET_PWM + 1, value);
	case MTXORB_SET_GPO ... MTXORB_SET_GPO + MTXORB_MAX_OUTPUTS - 1:
		return MTXORB_SETTING_CMD(value ? MTXORB_CMD_GPO_ON : MTXORB_CMD_GPO_OFF,
					  setting - MTXORB_SET_GPO + 1);
	case MTXORB_SET_CONTRAST:
		return MTXORB_SETTING_CMD(MTXORB_CMD_CONTRAST, value);
	case MTXORB_SET_DEBOUNCE:
		return MTXORB_SETTING_CMD(MTXORB_CMD_DEBOUNCE, value);
	case MTXORB_SET_KEYPAD_LIGHT:
		return MTXORB_SETTING_CMD(MTXORB_CMD_KEYPAD_LIGHT, value);
	default:
		return mtxorb_backlight_command(state, setting, now);
	}
}

/**
 * mtxorb_state_flags() - get the flags of the command that carries a setting
 * @state: the state
 * @setting: which one
 *
 * Context: Any context.
 * Return: MTXORB_CMD_* flags, which are 0 if the display lacks the command.
 */
unsigned int mtxorb_state_flags(const struct mtxorb_state *state, enum mtxorb_setting setting)
{
	enum mtxorb_cmd_id id;

	if (setting == MTXORB_SET_GREEN || setting == MTXORB_SET_BLUE)
		setting = MTXORB_SET_RED;

	id = mtxorb_state_command(state, setting, 0).id;
	return id == MTXORB_NR_CMDS ? 0 : state->cmds->cmds[id].flags;
}

static unsigned long mtxorb_stored_settings(const struct mtxorb_state *state)
{
	unsigned long mask = 0;
	unsigned int setting;

	for (setting = 0; setting < MTXORB_NR_SETTINGS; setting++)
		if (mtxorb_state_flags(state, setting) & MTXORB_CMD_STORED)
			mask |= BIT(setting);
	return mask;
}

/**
 * mtxorb_state_replay() - mark all that a restart of the display would have lost
 * @state: the state
 * @now: the time
 *
 * Context: Under the worker's lock.
 */
void mtxorb_state_replay(struct mtxorb_state *state, ktime_t now)
{
	struct mtxorb_settings *settings = &state->settings;
	unsigned long mask = settings->wanted.is_set & ~settings->dirty;

	mask &= ~mtxorb_stored_settings(state);

	if (mtxorb_settings_is_set(settings, MTXORB_SET_RED) &&
	    mtxorb_state_flags(state, MTXORB_SET_RED) & MTXORB_CMD_OPTIONAL) {
		state->color_replay_due = true;
		mtxorb_backlight_replay_color(state, now);
	}

	/* Turning the backlight on again would restart its timeout. */
	if (mtxorb_backlight_is_timed(state)) {
		mask &= ~BIT(MTXORB_SET_BACKLIGHT);
		state->enforce_timeout = true;
	}

	settings->dirty |= mask;
	settings->replayed |= mask;
}

/**
 * mtxorb_state_release() - undo the modes that would confuse the display's next user
 * @state: the state
 *
 * Context: Under the worker's lock.
 * Return: true if there is now something to send.
 */
bool mtxorb_state_release(struct mtxorb_state *state)
{
	struct mtxorb_settings *settings = &state->settings;

	/* The next user would take the display's warnings for input. */
	if (mtxorb_settings_get(settings, MTXORB_SET_FLOW_CONTROL))
		mtxorb_settings_update(settings, MTXORB_SET_FLOW_CONTROL, false);
	if (mtxorb_cmdset_has(state->cmds, MTXORB_CMD_REPLIES_TO_SERIAL))
		mtxorb_settings_update(settings, MTXORB_SET_REPLIES_ON_I2C, false);
	return settings->dirty;
}

/**
 * mtxorb_state_revert() - take back every write whose writer is about to get an error
 * @state: the state
 * @now: the time
 *
 * Context: Under the worker's lock.
 */
void mtxorb_state_revert(struct mtxorb_state *state, ktime_t now)
{
	const struct mtxorb_settings *settings = &state->settings;
	unsigned long pwms = settings->fallback.is_set & settings->pending & MTXORB_PWM_SETTINGS;
	bool new_timeout = settings->pending & BIT(MTXORB_SET_BACKLIGHT_TIMEOUT);

	/* This also runs before the model is known. */
	if (!settings->pending)
		return;

	/*
	 * An unset PWM reads as 0, and sending that would stop a fan that runs at
	 * its saved speed. Switching off an output that has a duty would too. And
	 * a default must never replace a value that the display has stored.
	 */
	mtxorb_settings_revert(&state->settings,
			       ~(MTXORB_PWM_SETTINGS | pwms << (MTXORB_SET_GPO - MTXORB_SET_PWM) |
				 mtxorb_stored_settings(state)));
	if (new_timeout)
		mtxorb_backlight_restart_timeout(state, now);
}
