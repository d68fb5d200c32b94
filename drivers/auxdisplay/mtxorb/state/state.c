// SPDX-License-Identifier: GPL-2.0
/* Takes writes to any setting, and tells which command carries each. */

#include <linux/limits.h>
#include <linux/minmax.h>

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

/* A display's memory lasts for about 100,000 writes, which at this pace is eleven years. */
#define SECONDS_PER_NVM_WRITE	3600

/* Starts with the defaults, and with the driver's own modes dirty. Keeps both pointers. */
void mtxorb_state_init(struct mtxorb_state *state, const struct mtxorb_model *model,
		       const struct mtxorb_cmdset *cmds)
{
	bool i2c = mtxorb_model_has(model, MTXORB_ON_I2C);
	u8 *value = state->wanted.value;

	*state = (struct mtxorb_state){
		.model = model, .cmds = cmds, .flash_end = KTIME_MAX, .timeout_end = KTIME_MAX,
	};

	value[MTXORB_SET_CONTRAST] = DEFAULT_CONTRAST;
	value[MTXORB_SET_DEBOUNCE] = DEFAULT_DEBOUNCE;
	value[MTXORB_SET_PWM_FREQUENCY] = DEFAULT_PWM_FREQUENCY;
	value[MTXORB_SET_LEVEL] = mtxorb_backlight_max(state);
	value[MTXORB_SET_INVERTED] = !mtxorb_model_has(model, MTXORB_VFD_ASCENDING);
	value[MTXORB_SET_RED] = U8_MAX;
	value[MTXORB_SET_GREEN] = U8_MAX;
	value[MTXORB_SET_BLUE] = U8_MAX;

	/*
	 * These stay unset, so they are sent only once: two write the memory, and
	 * later keys are the user's. On I2C, identifying has turned Remember off.
	 */
	mtxorb_settings_resend(state, BIT(MTXORB_SET_SCROLL_OFF) | BIT(MTXORB_SET_CLEAR_KEYS) |
				      (i2c ? 0 : BIT(MTXORB_SET_REMEMBER_OFF)));

	mtxorb_settings_update(state, MTXORB_SET_REPLIES_ON_I2C, i2c);
	mtxorb_settings_update(state, MTXORB_SET_WRAP_ON, true);
	mtxorb_settings_update(state, MTXORB_SET_KEYS_POLLED, i2c);
	mtxorb_settings_update(state, MTXORB_SET_KEY_MODE, true);
	mtxorb_settings_update(state, MTXORB_SET_FLOW_CONTROL, cmds->window && !i2c);
	mtxorb_settings_update(state, MTXORB_SET_BACKLIGHT, true);
	state->exact = 0;
}

/* Changes a setting and those that depend on it. -EBUSY means that a GPIO line is in the way. */
int mtxorb_state_write(struct mtxorb_state *state, enum mtxorb_setting setting, u8 value,
		       ktime_t now)
{
	switch ((int)setting) {
	case MTXORB_SET_PIN_MODE:
	case MTXORB_SET_PWM ... MTXORB_SET_GPO + MTXORB_MAX_OUTPUTS - 1:
	case MTXORB_SET_LEDS_INVERTED:
		return mtxorb_outputs_write(state, setting, value, now);
	case MTXORB_SET_RED ... MTXORB_SET_BLUE:
		mtxorb_backlight_write(state, setting, value, now);
		return 0;
	default:
		mtxorb_settings_update(state, setting, value);
		return 0;
	}
}

/* Returns the command that brings a setting to the display, which may lack it. */
struct mtxorb_setting_cmd mtxorb_state_command(const struct mtxorb_state *state,
					       enum mtxorb_setting setting)
{
	u8 value = mtxorb_state_get(state, setting);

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
		return mtxorb_outputs_command(state, setting - MTXORB_SET_GPO);
	case MTXORB_SET_CONTRAST:
		return MTXORB_SETTING_CMD(MTXORB_CMD_CONTRAST, value);
	case MTXORB_SET_DEBOUNCE:
		return MTXORB_SETTING_CMD(MTXORB_CMD_DEBOUNCE, value);
	case MTXORB_SET_KEYPAD_LIGHT:
		return MTXORB_SETTING_CMD(MTXORB_CMD_KEYPAD_LIGHT, value);
	default:
		return mtxorb_backlight_command(state, setting);
	}
}

/* Returns the flags of the command that carries a setting, or 0 if the display lacks it. */
unsigned int mtxorb_state_flags(const struct mtxorb_state *state, enum mtxorb_setting setting)
{
	enum mtxorb_cmd_id id;

	if (setting == MTXORB_SET_GREEN || setting == MTXORB_SET_BLUE)
		setting = MTXORB_SET_RED;

	id = mtxorb_state_command(state, setting).id;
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

/* Marks all that a restart of the display would have lost. */
void mtxorb_state_replay(struct mtxorb_state *state, ktime_t now)
{
	unsigned long left_out = mtxorb_backlight_replay(state, now);

	left_out |= mtxorb_stored_settings(state);
	mtxorb_settings_resend(state, state->wanted.is_set & ~left_out);
}

/* Undoes the modes that would confuse the display's next user. */
void mtxorb_state_release(struct mtxorb_state *state)
{
	/* The next user would take the display's warnings for input. */
	if (mtxorb_state_get(state, MTXORB_SET_FLOW_CONTROL))
		mtxorb_settings_update(state, MTXORB_SET_FLOW_CONTROL, false);
	if (mtxorb_cmdset_has(state->cmds, MTXORB_CMD_REPLIES_TO_SERIAL))
		mtxorb_settings_update(state, MTXORB_SET_REPLIES_ON_I2C, false);
}

/* Takes back a write whose writer gets an error. It led from @before to @written. */
void mtxorb_state_undo(struct mtxorb_state *state, const struct mtxorb_values *before,
		       const struct mtxorb_values *written, ktime_t now)
{
	/*
	 * An unset PWM holds 0, and sending that would stop a fan that runs at its
	 * saved speed. Switching off an output that has a duty would too. And a
	 * default must never replace a value that the display has stored.
	 */
	unsigned long with_duty = (before->is_set & MTXORB_PWM_SETTINGS) << MTXORB_MAX_PWMS;
	unsigned long no_default = MTXORB_PWM_SETTINGS | with_duty | mtxorb_stored_settings(state);

	if (mtxorb_settings_undo(state, before, written, ~no_default) &
	    (BIT(MTXORB_SET_BACKLIGHT) | BIT(MTXORB_SET_BACKLIGHT_TIMEOUT)))
		mtxorb_backlight_restart_timeout(state, now);
}

/*
 * Counts one write to the display's memory and returns 0, or else returns the
 * seconds until one is allowed. @now is in seconds since boot. Users without
 * privilege have an allowance of their own, so that they cannot use up root's.
 */
unsigned int mtxorb_nvm_ratelimit(struct mtxorb_state *state, bool privileged, time64_t now)
{
	time64_t refill_time = max(state->nvm_refill_time[privileged], now) + SECONDS_PER_NVM_WRITE;
	time64_t excess = refill_time - now - MTXORB_NVM_BURST * SECONDS_PER_NVM_WRITE;

	if (excess > 0)
		return excess;

	state->nvm_refill_time[privileged] = refill_time;
	return 0;
}
