// SPDX-License-Identifier: GPL-2.0
/* Takes writes to any setting, and tells which command carries each. */

#include <linux/limits.h>
#include <linux/minmax.h>

#include "state.h"

#define DEFAULT_CONTRAST	128
#define DEFAULT_DEBOUNCE	8
#define DEFAULT_PWM_FREQUENCY	6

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
	 * These stay unset, so they are sent only once. The first two write the memory,
	 * and the third would drop keys that the user has pressed since the attach.
	 * On I2C, identifying has turned Remember off already.
	 */
	if (!i2c)
		mtxorb_setting_send(state, MTXORB_SET_REMEMBER_OFF);
	mtxorb_setting_send(state, MTXORB_SET_SCROLL_OFF);
	mtxorb_setting_send(state, MTXORB_SET_CLEAR_KEYS);

	mtxorb_setting_update(state, MTXORB_SET_REPLIES_ON_I2C, i2c);
	mtxorb_setting_update(state, MTXORB_SET_WRAP_ON, true);
	mtxorb_setting_update(state, MTXORB_SET_KEYS_POLLED, i2c);
	mtxorb_setting_update(state, MTXORB_SET_KEY_MODE, true);
	mtxorb_setting_update(state, MTXORB_SET_FLOW_CONTROL, cmds->window && !i2c);
	mtxorb_setting_update(state, MTXORB_SET_BACKLIGHT, true);
}

/* Changes a setting and those that depend on it. -EBUSY means that a GPIO line is in the way. */
int mtxorb_state_write(struct mtxorb_state *state, enum mtxorb_setting setting, u8 value,
		       ktime_t now)
{
	switch (setting) {
	case MTXORB_SET_PIN_MODE:
	case MTXORB_SET_PWM ... MTXORB_SET_LAST_PWM:
	case MTXORB_SET_GPO ... MTXORB_SET_LAST_GPO:
	case MTXORB_SET_LEDS_INVERTED:
		return mtxorb_outputs_write(state, setting, value, now);
	case MTXORB_SET_BACKLIGHT:
	case MTXORB_SET_BACKLIGHT_TIMEOUT:
	case MTXORB_SET_LEVEL:
	case MTXORB_SET_INVERTED:
	case MTXORB_SET_RED:
	case MTXORB_SET_GREEN:
	case MTXORB_SET_BLUE:
		mtxorb_backlight_write(state, setting, value, now);
		return 0;
	default:
		mtxorb_setting_update(state, setting, value);
		return 0;
	}
}

/* Returns the command that brings a setting to the display, which may lack it. */
struct mtxorb_setting_cmd mtxorb_state_command(const struct mtxorb_state *state,
					       enum mtxorb_setting setting, ktime_t now)
{
	u8 value = mtxorb_state_get(state, setting);

	switch (setting) {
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
		if (!value)
			return MTXORB_SETTING_CMD(MTXORB_CMD_FLOW_OFF);
		return MTXORB_SETTING_CMD(MTXORB_CMD_FLOW_ON, state->cmds->flow_marks[0],
					  state->cmds->flow_marks[1]);
	case MTXORB_SET_PIN_MODE:
		return MTXORB_SETTING_CMD(MTXORB_CMD_PIN_MODE, value);
	case MTXORB_SET_PWM_FREQUENCY:
		return MTXORB_SETTING_CMD(MTXORB_CMD_PWM_FREQUENCY, value);
	case MTXORB_SET_PWM ... MTXORB_SET_LAST_PWM:
		return MTXORB_SETTING_CMD(MTXORB_CMD_PWM, setting - MTXORB_SET_PWM + 1, value);
	case MTXORB_SET_GPO ... MTXORB_SET_LAST_GPO:
		return mtxorb_outputs_command(state, setting - MTXORB_SET_GPO);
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

/* Returns the flags of the command that carries a setting, or 0 if the display lacks it. */
unsigned int mtxorb_state_flags(const struct mtxorb_state *state, enum mtxorb_setting setting)
{
	enum mtxorb_cmd_id id;

	if (setting == MTXORB_SET_GREEN || setting == MTXORB_SET_BLUE)
		setting = MTXORB_SET_RED;

	/* The time changes only a command's arguments. */
	id = mtxorb_state_command(state, setting, 0).id;
	if (!mtxorb_cmdset_has(state->cmds, id))
		return 0;
	return state->cmds->cmds[id].flags;
}

static bool mtxorb_state_is_stored(const struct mtxorb_state *state, enum mtxorb_setting setting)
{
	return mtxorb_state_flags(state, setting) & MTXORB_CMD_STORED;
}

/* For a setup: has all sent that a restart of the display would have lost. */
void mtxorb_state_replay(struct mtxorb_state *state, ktime_t now)
{
	unsigned int setting;

	for_each_set_bit(setting, state->wanted.is_set, MTXORB_NR_SETTINGS)
		if (!mtxorb_state_is_stored(state, setting))
			mtxorb_setting_send(state, setting);
	mtxorb_backlight_replay_color(state, now);
}

/* Tells whether a setting can be sent again and again, with nothing stored and nothing seen. */
bool mtxorb_state_may_resend(const struct mtxorb_state *state, enum mtxorb_setting setting)
{
	unsigned int flags = mtxorb_state_flags(state, setting);

	if (!flags || !mtxorb_state_is_set(state, setting))
		return false;

	/* A duty that only ended the PWM of a GPIO line has done its job, and could lose a byte. */
	if (setting >= MTXORB_SET_PWM && setting <= MTXORB_SET_LAST_PWM)
		return mtxorb_outputs_is_fan(state, setting - MTXORB_SET_PWM);

	return !(flags & (MTXORB_CMD_STORED | MTXORB_CMD_OPTIONAL));
}

/* Undoes the modes that would confuse the display's next user. */
void mtxorb_state_release(struct mtxorb_state *state)
{
	/* The next user would take the display's warnings for input. */
	if (mtxorb_state_get(state, MTXORB_SET_FLOW_CONTROL))
		mtxorb_setting_update(state, MTXORB_SET_FLOW_CONTROL, false);
	if (mtxorb_cmdset_has(state->cmds, MTXORB_CMD_REPLIES_TO_SERIAL))
		mtxorb_setting_update(state, MTXORB_SET_REPLIES_ON_I2C, false);
}

/* Tells whether the default may be sent in the place of a first write that has failed. */
static bool mtxorb_state_has_default(const struct mtxorb_state *state, enum mtxorb_setting setting,
				     const struct mtxorb_values *before)
{
	unsigned int output = setting - MTXORB_SET_GPO;

	switch (setting) {
	case MTXORB_SET_PWM ... MTXORB_SET_LAST_PWM:
		/* An unset duty holds 0, which would stop a fan that runs at its saved speed. */
		return false;
	case MTXORB_SET_GPO ... MTXORB_SET_LAST_GPO:
		/* Switching off an output that has a duty would stop it too. */
		if (output >= MTXORB_MAX_PWMS)
			return true;
		return !test_bit(MTXORB_SET_PWM + output, before->is_set);
	default:
		/* A default must never replace a value that the display has stored. */
		return !mtxorb_state_is_stored(state, setting);
	}
}

/* Takes back a write whose writer gets an error. It led from @before to @written. */
void mtxorb_state_undo(struct mtxorb_state *state, const struct mtxorb_values *before,
		       const struct mtxorb_values *written, ktime_t now)
{
	bool light_has_changed = false;
	unsigned int setting;

	for (setting = 0; setting < MTXORB_NR_SETTINGS; setting++) {
		bool has_default = mtxorb_state_has_default(state, setting, before);

		if (!mtxorb_setting_undo(state, setting, before, written, has_default))
			continue;
		if (setting == MTXORB_SET_BACKLIGHT || setting == MTXORB_SET_BACKLIGHT_TIMEOUT)
			light_has_changed = true;
	}

	if (light_has_changed)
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
