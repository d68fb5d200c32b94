// SPDX-License-Identifier: GPL-2.0
/* The outputs, which GPIO lines, PWM and, on some models, the keypad share. */

#include <linux/errno.h>
#include <linux/limits.h>

#include "state.h"

static bool mtxorb_outputs_has_duty(const struct mtxorb_state *state, unsigned int output)
{
	return output < MTXORB_MAX_PWMS &&
	       mtxorb_settings_is_set(&state->settings, MTXORB_SET_PWM + output);
}

int mtxorb_outputs_write(struct mtxorb_state *state, enum mtxorb_setting setting, u8 value)
{
	struct mtxorb_settings *settings = &state->settings;
	unsigned int output;

	if (setting == MTXORB_SET_PIN_MODE) {
		if (state->requested)
			return -EBUSY;
		/* A replay must not drive pins that belong to the keypad. */
		if (!value)
			mtxorb_settings_unset(settings, MTXORB_GPO_SETTINGS);
	} else if (BIT(setting) & MTXORB_PWM_SETTINGS) {
		output = setting - MTXORB_SET_PWM;
		if (state->requested & BIT(output))
			return -EBUSY;
		mtxorb_settings_unset(settings, BIT(MTXORB_SET_GPO + output));
	} else {
		output = setting - MTXORB_SET_GPO;
		/* The manual does not say that switching an output ends its PWM. */
		if (mtxorb_outputs_has_duty(state, output))
			mtxorb_settings_update(settings, MTXORB_SET_PWM + output,
					       value ? U8_MAX : 0);
	}

	mtxorb_settings_update(settings, setting, value);
	return 0;
}

/**
 * mtxorb_outputs_request() - reserve an output for a GPIO line
 * @state: the state
 * @output: its number, from 0
 *
 * Context: Under the worker's lock.
 * Return: 0, or -EBUSY if its pin serves the keypad.
 */
int mtxorb_outputs_request(struct mtxorb_state *state, unsigned int output)
{
	if (mtxorb_cmdset_has(state->cmds, MTXORB_CMD_PIN_MODE) &&
	    !mtxorb_settings_get(&state->settings, MTXORB_SET_PIN_MODE))
		return -EBUSY;

	state->requested |= BIT(output);
	return 0;
}

/**
 * mtxorb_outputs_free() - undo mtxorb_outputs_request(); the output keeps its level
 * @state: the state
 * @output: its number, from 0
 *
 * Context: Under the worker's lock.
 */
void mtxorb_outputs_free(struct mtxorb_state *state, unsigned int output)
{
	state->requested &= ~BIT(output);
}

/**
 * mtxorb_outputs_duty() - get an output's level, whichever way it was set
 * @state: the state
 * @output: its number, from 0
 *
 * Context: Any context.
 * Return: 0 for off to 255 for on.
 */
u8 mtxorb_outputs_duty(const struct mtxorb_state *state, unsigned int output)
{
	if (mtxorb_settings_get(&state->settings, MTXORB_SET_GPO + output))
		return U8_MAX;
	if (!mtxorb_outputs_has_duty(state, output))
		return 0;
	return mtxorb_settings_get(&state->settings, MTXORB_SET_PWM + output);
}

/**
 * mtxorb_outputs_is_set() - tell whether an output's level is known
 * @state: the state
 * @output: its number, from 0
 *
 * Context: Any context.
 * Return: true if a user has set it.
 */
bool mtxorb_outputs_is_set(const struct mtxorb_state *state, unsigned int output)
{
	return mtxorb_settings_is_set(&state->settings, MTXORB_SET_GPO + output) ||
	       mtxorb_outputs_has_duty(state, output);
}
