// SPDX-License-Identifier: GPL-2.0
/*
 * The driver sends every write, and LCDd states its settings eight times a
 * second. So only changes are passed on, and what somebody else writes stays
 * until a program changes its mind or starts anew.
 */
#include <errno.h>
#include <sys/param.h>

#include "bridge/module/settings.h"

#define UNSET			(-1)
#define BRIGHTEST_STEP		3
#define TYPE_VK202_25		0x0e
#define RELIGHT_MS		10000
/* The bridge is root to the driver, so programs get half of root's burst and half of its rate. */
#define STORE_BURST		10
#define MS_PER_STORE		(2 * 60 * 60 * 1000LL)

static const struct bridge_value never_set = { .wanted = UNSET, .sent = UNSET };

static bool is_output(enum bridge_setting setting)
{
	return setting >= SET_OUTPUT || setting == SET_PWM_FREQUENCY;
}

static bool is_save(enum bridge_setting setting)
{
	return setting == SET_SAVED_CONTRAST || setting == SET_SAVED_LEVEL;
}

/* The switch and the level are sent together, as SET_LIGHT. */
static enum bridge_setting carrier_of(enum bridge_setting setting)
{
	if (setting == SET_LEVEL)
		return SET_LIGHT;
	return setting;
}

static void complain(struct bridge_settings *settings, enum bridge_setting setting, int reason)
{
	if (!settings->values[setting].complained)
		settings->ops->complain(settings->context, setting, reason);
	settings->values[setting].complained = true;
}

static bool may_store(const struct bridge_settings *settings)
{
	return settings->store_option || settings->identity->owner_allows_storing;
}

/* Counts a write to the module's memory. Returns 0, or the reason against it. */
static int take_from_budget(struct bridge_settings *settings)
{
	long long now = settings->ops->now_ms(), full_at = settings->budget_full_at_ms;

	if (!may_store(settings))
		return NEEDS_STORE_OPTION;

	full_at = MAX(full_at, now) + MS_PER_STORE;
	if (full_at - now > STORE_BURST * MS_PER_STORE)
		return STORED_TOO_OFTEN;
	settings->budget_full_at_ms = full_at;
	return 0;
}

/* Nobody knows whether later firmware stores a colour, so that counts everywhere. */
static bool writes_memory(const struct bridge_settings *settings, enum bridge_setting setting)
{
	return is_save(setting) || setting == SET_COLOR ||
	       (setting == SET_CONTRAST && settings->identity->dialect->stores_levels);
}

/* From 0 to 255. Only the early VK202-25 and programs that take an LCD for it count upwards. */
static unsigned int level_of_step(const struct bridge_identity *identity, unsigned int step)
{
	if (identity->vfd &&
	    (identity->type != TYPE_VK202_25 || identity->dialect == &bridge_later))
		step = BRIGHTEST_STEP - step;
	return (step + 1) * UINT8_MAX / (BRIGHTEST_STEP + 1);
}

static int brightness_of(const struct bridge_identity *identity, int level)
{
	if (level >= LEVEL_VFD_STEP)
		level = level_of_step(identity, level - LEVEL_VFD_STEP);
	/* An LCD without light can still be read, but a VFD cannot. */
	if (!level)
		return identity->vfd;
	return (level * identity->max_brightness + UINT8_MAX - 1) / UINT8_MAX;
}

/* Where each level goes to the memory, a light that may not have a new one is only switched. */
static int as_stored_brightness(struct bridge_settings *settings, int brightness)
{
	int reason;

	if (brightness == settings->stored_level)
		return LIGHT_AS_IT_WAS;

	reason = take_from_budget(settings);
	if (reason) {
		complain(settings, SET_LEVEL, reason);
		return LIGHT_AS_IT_WAS;
	}
	return brightness;
}

/* The protocol has a switch and a level where the driver has one brightness. */
static int wanted_brightness(const struct bridge_settings *settings)
{
	const struct bridge_value *level = &settings->values[SET_LEVEL];

	if (!settings->values[SET_LIGHT].wanted)
		return 0;
	if (level->wanted == UNSET || level->overruled)
		return LIGHT_AS_IT_WAS;
	return brightness_of(settings->identity, level->wanted);
}

static int write_light(struct bridge_settings *settings, int brightness)
{
	bool is_level = brightness && brightness != LIGHT_AS_IT_WAS;
	int error;

	if (is_level && settings->identity->dialect->stores_levels)
		brightness = as_stored_brightness(settings, brightness);
	settings->lit_at_ms = settings->ops->now_ms();
	error = settings->ops->write(settings->context, SET_LIGHT, brightness);
	if (is_level && brightness != LIGHT_AS_IT_WAS) {
		settings->stored_level = UNSET;
		if (!error)
			settings->stored_level = brightness;
	}
	return error;
}

/* Returns 0, an enum bridge_refusal or -errno. */
static int write_setting(struct bridge_settings *settings, enum bridge_setting setting, int value)
{
	long long full_at_ms = settings->budget_full_at_ms;
	int error = 0;

	if (setting == SET_LIGHT)
		return write_light(settings, value);

	if (writes_memory(settings, setting))
		error = take_from_budget(settings);
	if (!error)
		error = settings->ops->write(settings->context, setting, value);
	/* What the model lacks has not cost root anything. */
	if (error == -ENOENT || error == -EOPNOTSUPP)
		settings->budget_full_at_ms = full_at_ms;
	return error;
}

/* The driver saves the value that the display has, which for a light that is off is 0. */
static bool is_ready_to_save(const struct bridge_settings *settings, enum bridge_setting setting)
{
	int wanted = settings->values[setting].wanted;

	if (setting == SET_SAVED_CONTRAST)
		return settings->values[SET_CONTRAST].sent == wanted;
	return settings->values[SET_LIGHT].sent == brightness_of(settings->identity, wanted);
}

/* The driver drops a value that it could not send, so the bridge tries again when it next runs. */
static bool is_link_fault(int error)
{
	return error == -ECOMM || error == -EIO || error == -ENXIO || error == -EREMOTEIO ||
	       error == -ETIMEDOUT || error == -ENODEV;
}

/* Returns false if the display cannot be reached. */
static bool send_setting(struct bridge_settings *settings, enum bridge_setting setting)
{
	struct bridge_value *value = &settings->values[setting];
	int wanted = value->wanted, error = 0;

	if (!value->pending || (is_save(setting) && !is_ready_to_save(settings, setting)))
		return true;

	if (setting == SET_LIGHT)
		wanted = wanted_brightness(settings);
	if (wanted != value->sent)
		error = write_setting(settings, setting, wanted);

	value->sent = UNSET;
	if (!error)
		value->sent = wanted;
	value->pending = is_link_fault(error);
	/* It is tried again if the program repeats it. */
	if (error && !value->pending)
		value->wanted = UNSET;
	if (error && error != -ENODEV)
		complain(settings, setting, error);
	return !value->pending;
}

/* A broken link would make each of them wait, so the first fault ends the round. */
void bridge_settings_send(struct bridge_settings *settings)
{
	for (enum bridge_setting setting = 0; setting < SETTING_COUNT; setting++)
		if (!send_setting(settings, setting))
			return;
}

void bridge_settings_clear(struct bridge_settings *settings)
{
	for (enum bridge_setting setting = 0; setting < SETTING_COUNT; setting++)
		settings->values[setting] = never_set;
	settings->stored_level = UNSET;
	settings->told_of_outputs = false;
}

/* Another module may have a fan or a relay where this one had a light. */
void bridge_settings_forget_outputs(struct bridge_settings *settings)
{
	for (enum bridge_setting setting = 0; setting < SETTING_COUNT; setting++)
		if (is_output(setting))
			settings->values[setting] = never_set;
}

static bool may_use_output(struct bridge_settings *settings, enum bridge_setting setting)
{
	if (settings->may_switch_outputs || settings->identity->outputs_are_leds)
		return true;
	if (!settings->told_of_outputs)
		settings->ops->complain(settings->context, setting, NEEDS_OUTPUTS_OPTION);
	settings->told_of_outputs = true;
	return false;
}

/* Somebody else has written it. That must outlast the program's repeats, and a replug. */
void bridge_settings_overrule(struct bridge_settings *settings, enum bridge_setting setting)
{
	struct bridge_value *value = &settings->values[setting];

	value->overruled = true;
	value->pending = false;
	value->sent = UNSET;
	if (setting == SET_LIGHT) {
		settings->values[SET_LEVEL].overruled = true;
		settings->stored_level = UNSET;
	}
}

static void forget_overruled(struct bridge_settings *settings)
{
	for (enum bridge_setting setting = 0; setting < SETTING_COUNT; setting++) {
		if (settings->values[setting].overruled)
			settings->values[setting].wanted = UNSET;
		settings->values[setting].overruled = false;
	}
}

/* A program that starts anew does not repeat itself, so it gets what it asks for. */
void bridge_settings_start_program(struct bridge_settings *settings)
{
	forget_overruled(settings);
	settings->light_in_doubt = true;
}

/* An escape sequence or a trigger switches the light without a write that the bridge could see. */
static void check_light(struct bridge_settings *settings)
{
	struct bridge_value *light = &settings->values[SET_LIGHT];

	settings->light_in_doubt = false;
	if (light->sent != UNSET && !!light->sent != settings->ops->is_lit(settings->context)) {
		light->sent = UNSET;
		light->wanted = UNSET;
		light->pending = true;
	}
}

static void turn_light_on(struct bridge_settings *settings)
{
	struct bridge_value *light = &settings->values[SET_LIGHT];
	struct bridge_value *level = &settings->values[SET_LEVEL];

	/* Without a dimmer, level 0 only stood in for the switch. */
	if (!level->wanted && settings->identity->max_brightness == 1) {
		level->wanted = UNSET;
		light->pending = true;
	}

	/* A light that is timed must start again, though not at each of a burst of commands. */
	if (light->wanted && !light->pending && settings->values[SET_LIGHT_MINUTES].wanted > 0 &&
	    settings->ops->now_ms() - settings->lit_at_ms >= RELIGHT_MS &&
	    settings->ops->is_lit(settings->context))
		write_light(settings, LIGHT_AS_IT_WAS);
}

/* A duty that is stated again shows the fan's watchdog that its program is alive. */
static bool feeds_watchdog(struct bridge_settings *settings, enum bridge_setting setting,
			   int value)
{
	return setting >= SET_OUTPUT && value >= OUTPUT_PWM &&
	       !settings->values[setting].overruled &&
	       settings->ops->has_watchdog(settings->context);
}

void bridge_settings_set(struct bridge_settings *settings, enum bridge_setting setting,
			 unsigned int number)
{
	struct bridge_value *value = &settings->values[setting];
	struct bridge_value *carrier = &settings->values[carrier_of(setting)];

	if (is_output(setting) && !may_use_output(settings, setting))
		return;
	if (is_save(setting) && !may_store(settings)) {
		complain(settings, setting, NEEDS_STORE_OPTION);
		return;
	}
	if (carrier_of(setting) == SET_LIGHT && settings->light_in_doubt)
		check_light(settings);
	if (setting == SET_LIGHT && number)
		turn_light_on(settings);

	if (feeds_watchdog(settings, setting, number))
		value->sent = UNSET;
	else if (value->wanted == (int)number)
		return;

	value->wanted = number;
	value->overruled = false;
	carrier->overruled = false;
	carrier->pending = true;
	if (settings->deferred)
		return;

	/* Outputs keep their order and their pulses, and a save gets its own value. */
	if (is_output(setting))
		send_setting(settings, setting);
	else if (is_save(setting))
		bridge_settings_send(settings);
}

/* The display has come back without its settings, and with a new allowance. */
void bridge_settings_restore(struct bridge_settings *settings)
{
	forget_overruled(settings);
	settings->stored_level = UNSET;
	settings->budget_full_at_ms = 0;
	for (enum bridge_setting setting = 0; setting < SETTING_COUNT; setting++) {
		struct bridge_value *value = &settings->values[setting];

		value->sent = UNSET;
		/* What was saved is still there. */
		if (value->wanted != UNSET && !is_save(setting))
			settings->values[carrier_of(setting)].pending = true;
	}
}
