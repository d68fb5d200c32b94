// SPDX-License-Identifier: GPL-2.0
/*
 * The outputs, which GPIO lines, fans, LEDs and, on some models, the keypad share.
 *
 * An indicator has a green and a red LED, on two outputs:
 *
 *	first, second output	off, off	off, on	on, off	on, on
 *	character panel		yellow		green	red	dark
 *	with leds_inverted	dark		green	red	yellow
 *	graphic panel		yellow		red	green	dark
 */

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/limits.h>
#include <linux/minmax.h>

#include "state.h"

/*
 * Nothing confirms that a command has arrived, and the display can restart. So the
 * watchdog repeats a fan's full speed this often, for as long as nobody writes another.
 */
#define FULL_SPEED_REPEAT_SECONDS	5U

#define MILLI_PER_DECI			100

/* The values of MTXORB_SET_PWM_FREQUENCY, in tenths of a hertz */
static const unsigned int mtxorb_pwm_frequencies[] = {
	3, 6, 12, 24, 48, 96, 191, 382, 763, 1526, 3052, 6104, 12207, 24414, 48829, 97658,
};

/* Returns 0 past the last index. */
unsigned int mtxorb_pwm_decihertz(unsigned int index)
{
	return index < ARRAY_SIZE(mtxorb_pwm_frequencies) ? mtxorb_pwm_frequencies[index] : 0;
}

/* Returns the index of the nearest frequency. */
u8 mtxorb_pwm_nearest(u64 millihertz)
{
	u8 i;

	for (i = 0; i < ARRAY_SIZE(mtxorb_pwm_frequencies) - 1; i++) {
		unsigned int this = mtxorb_pwm_frequencies[i] * MILLI_PER_DECI;
		unsigned int next = mtxorb_pwm_frequencies[i + 1] * MILLI_PER_DECI;

		if (millihertz <= (this + next) / 2)
			break;
	}
	return i;
}

static bool mtxorb_outputs_has_duty(const struct mtxorb_state *state, unsigned int output)
{
	return output < MTXORB_MAX_PWMS && mtxorb_state_is_set(state, MTXORB_SET_PWM + output);
}

static bool mtxorb_output_is_on(const struct mtxorb_state *state, unsigned int output)
{
	return mtxorb_state_get(state, MTXORB_SET_GPO + output);
}

/* Returns 0 for off to 255 for on, whichever way the output was set. */
u8 mtxorb_outputs_duty(const struct mtxorb_state *state, unsigned int output)
{
	if (mtxorb_output_is_on(state, output))
		return U8_MAX;
	if (!mtxorb_outputs_has_duty(state, output))
		return 0;
	return mtxorb_state_get(state, MTXORB_SET_PWM + output);
}

bool mtxorb_outputs_is_set(const struct mtxorb_state *state, unsigned int output)
{
	return mtxorb_state_is_set(state, MTXORB_SET_GPO + output) ||
	       mtxorb_outputs_has_duty(state, output);
}

/* An output that was last set as a GPIO line may drive anything, and so does not count. */
bool mtxorb_outputs_is_fan(const struct mtxorb_state *state, unsigned int output)
{
	return mtxorb_outputs_has_duty(state, output) &&
	       !mtxorb_state_is_set(state, MTXORB_SET_GPO + output);
}

/* Finds the output of an LED. The same call finds the LED of an output. */
unsigned int mtxorb_indicator_output(const struct mtxorb_state *state, unsigned int led)
{
	bool red_first = mtxorb_model_has(state->model, MTXORB_RED_FIRST);
	bool inverted = mtxorb_state_get(state, MTXORB_SET_LEDS_INVERTED);

	/* Either of these exchanges the two of each pair. */
	return red_first != inverted ? led ^ 1 : led;
}

void mtxorb_indicator_write(struct mtxorb_state *state, unsigned int led, bool lit)
{
	bool dark = !mtxorb_state_get(state, MTXORB_SET_LEDS_INVERTED);
	unsigned int output = mtxorb_indicator_output(state, led), other = output ^ 1;

	/* Both LEDs may be lit from the factory, while both read as off. */
	if (!(state->requested & BIT(other))) {
		state->indicators |= BIT(other);
		if (!mtxorb_outputs_is_set(state, other))
			mtxorb_setting_update(state, MTXORB_SET_GPO + other, dark);
	}
	state->indicators |= BIT(output);
	mtxorb_setting_update(state, MTXORB_SET_GPO + output, dark ^ lit);
}

static bool mtxorb_indicator_is_lit(const struct mtxorb_state *state, unsigned int led)
{
	bool dark = !mtxorb_state_get(state, MTXORB_SET_LEDS_INVERTED);

	return mtxorb_output_is_on(state, mtxorb_indicator_output(state, led)) != dark;
}

/* Names the colour of an indicator, of which 0 is the top one. The module cannot be asked. */
const char *mtxorb_indicator_color(const struct mtxorb_state *state, unsigned int indicator)
{
	static const char * const colors[2][2] = { { "dark", "red" }, { "green", "yellow" } };
	unsigned int green = 2 * indicator, red = green + 1;

	if (!mtxorb_outputs_is_set(state, green) || !mtxorb_outputs_is_set(state, red))
		return "unknown";
	return colors[mtxorb_indicator_is_lit(state, green)][mtxorb_indicator_is_lit(state, red)];
}

/* Gives the indicators the levels that mean the same under the other wiring. */
static void mtxorb_indicators_invert(struct mtxorb_state *state)
{
	unsigned int first;

	for (first = 0; first + 1 < MTXORB_MAX_OUTPUTS; first += 2) {
		bool levels[] = {
			mtxorb_output_is_on(state, first), mtxorb_output_is_on(state, first + 1),
		};

		if (!(state->indicators & GENMASK(first + 1, first)))
			continue;
		mtxorb_setting_update(state, MTXORB_SET_GPO + first, !levels[1]);
		mtxorb_setting_update(state, MTXORB_SET_GPO + first + 1, !levels[0]);
	}
}

struct mtxorb_setting_cmd mtxorb_outputs_command(const struct mtxorb_state *state,
						 unsigned int output)
{
	unsigned int first = output & ~1, pair = GENMASK(first + 1, first);
	bool on = mtxorb_output_is_on(state, output), green, red;

	if (!mtxorb_cmdset_has(state->cmds, MTXORB_CMD_INDICATOR) ||
	    (state->indicators & pair) != pair)
		return MTXORB_SETTING_CMD(on ? MTXORB_CMD_GPO_ON : MTXORB_CMD_GPO_OFF, output + 1);

	/* The sources disagree on which output is red, so name the colour where we can. */
	green = !mtxorb_output_is_on(state, mtxorb_indicator_output(state, first));
	red = !mtxorb_output_is_on(state, mtxorb_indicator_output(state, first + 1));
	return MTXORB_SETTING_CMD(MTXORB_CMD_INDICATOR, first / 2, green + 2 * red);
}

static int mtxorb_outputs_write_duty(struct mtxorb_state *state, unsigned int output, u8 duty,
				     ktime_t now)
{
	if (state->requested & BIT(output))
		return -EBUSY;

	mtxorb_setting_unset(state, MTXORB_SET_GPO + output);
	mtxorb_setting_update(state, MTXORB_SET_PWM + output, duty);
	state->pwm_time[output] = now;
	return 0;
}

static void mtxorb_outputs_switch(struct mtxorb_state *state, unsigned int output, bool on)
{
	/* The manual does not say that switching an output ends its PWM. */
	if (mtxorb_outputs_has_duty(state, output))
		mtxorb_setting_update(state, MTXORB_SET_PWM + output, on ? U8_MAX : 0);

	state->indicators &= ~BIT(output);
	mtxorb_setting_update(state, MTXORB_SET_GPO + output, on);
}

static int mtxorb_outputs_write_pin_mode(struct mtxorb_state *state, bool as_outputs)
{
	unsigned int output;

	if (state->requested)
		return -EBUSY;

	/* Sending the outputs again must not drive pins that belong to the keypad. */
	if (!as_outputs)
		for (output = 0; output < MTXORB_MAX_OUTPUTS; output++)
			mtxorb_setting_unset(state, MTXORB_SET_GPO + output);

	mtxorb_setting_update(state, MTXORB_SET_PIN_MODE, as_outputs);
	return 0;
}

static int mtxorb_indicators_write_wiring(struct mtxorb_state *state, bool inverted)
{
	if (inverted != mtxorb_state_get(state, MTXORB_SET_LEDS_INVERTED)) {
		if (state->requested)
			return -EBUSY;
		mtxorb_indicators_invert(state);
	}

	mtxorb_setting_update(state, MTXORB_SET_LEDS_INVERTED, inverted);
	return 0;
}

/* Returns -EBUSY if a requested GPIO line is in the way. */
int mtxorb_outputs_write(struct mtxorb_state *state, enum mtxorb_setting setting, u8 value,
			 ktime_t now)
{
	switch (setting) {
	case MTXORB_SET_PWM ... MTXORB_SET_LAST_PWM:
		return mtxorb_outputs_write_duty(state, setting - MTXORB_SET_PWM, value, now);
	case MTXORB_SET_GPO ... MTXORB_SET_LAST_GPO:
		mtxorb_outputs_switch(state, setting - MTXORB_SET_GPO, value);
		return 0;
	case MTXORB_SET_PIN_MODE:
		return mtxorb_outputs_write_pin_mode(state, value);
	default:
		return mtxorb_indicators_write_wiring(state, value);
	}
}

/* Reserves an output for a GPIO line, or frees it. -EBUSY means that its pin serves the keypad. */
int mtxorb_outputs_request(struct mtxorb_state *state, unsigned int output, bool request)
{
	if (request && mtxorb_cmdset_has(state->cmds, MTXORB_CMD_PIN_MODE) &&
	    !mtxorb_state_get(state, MTXORB_SET_PIN_MODE))
		return -EBUSY;

	if (request)
		state->requested |= BIT(output);
	else
		state->requested &= ~BIT(output);
	return 0;
}

/* Sets the fans' watchdog, and gives each fan the whole time from now. */
void mtxorb_fans_watch(struct mtxorb_state *state, unsigned int seconds, ktime_t now)
{
	unsigned int output;

	WRITE_ONCE(state->fan_watchdog, seconds);
	for (output = 0; output < MTXORB_MAX_PWMS; output++)
		state->pwm_time[output] = now;
}

/* Returns a bit for each output that the watchdog looks after. */
unsigned long mtxorb_fans_watched(const struct mtxorb_state *state)
{
	unsigned long fans = 0;
	unsigned int output;

	for (output = 0; output < MTXORB_MAX_PWMS; output++)
		if (state->fan_watchdog && mtxorb_outputs_is_fan(state, output))
			fans |= BIT(output);
	return fans;
}

/* Unlike a user's write, this also holds while the output is a GPIO line that was never set. */
void mtxorb_fan_set_full_speed(struct mtxorb_state *state, unsigned int output, ktime_t now)
{
	mtxorb_setting_update(state, MTXORB_SET_PWM + output, U8_MAX);
	state->pwm_time[output] = now;
}

/* Returns when a watched fan must be set to full speed, for the first time or again. */
ktime_t mtxorb_fan_deadline(const struct mtxorb_state *state, unsigned int output)
{
	unsigned int seconds = state->fan_watchdog;

	if (mtxorb_outputs_duty(state, output) == U8_MAX)
		seconds = min(seconds, FULL_SPEED_REPEAT_SECONDS);
	return ktime_add_ms(state->pwm_time[output], seconds * MSEC_PER_SEC);
}
