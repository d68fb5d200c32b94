// SPDX-License-Identifier: GPL-2.0
/* The backlight, or a VFD's whole display: level, colour, timeout and flashing. */

#include <linux/limits.h>
#include <linux/minmax.h>

#include "state.h"

#define VFD_STEPS	4
#define FLASH_MS	4000
/* If the driver goes away during a flash, the display ends it after this time. */
#define FLASH_MINUTES	1
#define COLOR_REPLAY_MS	(60 * 60 * MSEC_PER_SEC)

static u8 mtxorb_backlight_get(const struct mtxorb_state *state, enum mtxorb_setting setting)
{
	return mtxorb_settings_get(&state->settings, setting);
}

/**
 * mtxorb_backlight_max() - get the greatest brightness
 * @state: the state
 *
 * Context: Any context.
 * Return: the number of levels, which is 1 if the backlight can only be switched.
 */
unsigned int mtxorb_backlight_max(const struct mtxorb_state *state)
{
	if (mtxorb_cmdset_has(state->cmds, MTXORB_CMD_VFD_BRIGHTNESS))
		return VFD_STEPS;
	return mtxorb_cmdset_has(state->cmds, MTXORB_CMD_BRIGHTNESS) ? U8_MAX : 1;
}

/**
 * mtxorb_backlight_brightness() - get the brightness as users see it
 * @state: the state
 *
 * Context: Any context.
 * Return: the level, or 0 if the backlight is off.
 */
unsigned int mtxorb_backlight_brightness(const struct mtxorb_state *state)
{
	if (!mtxorb_backlight_get(state, MTXORB_SET_BACKLIGHT))
		return 0;
	return mtxorb_backlight_get(state, MTXORB_SET_LEVEL);
}

/**
 * mtxorb_backlight_is_timed() - tell whether the backlight is on with a timeout
 * @state: the state
 *
 * Context: Any context.
 * Return: true if the display may have turned it off by itself.
 */
bool mtxorb_backlight_is_timed(const struct mtxorb_state *state)
{
	return mtxorb_backlight_get(state, MTXORB_SET_BACKLIGHT) &&
	       mtxorb_backlight_get(state, MTXORB_SET_BACKLIGHT_TIMEOUT);
}

/**
 * mtxorb_backlight_restart_timeout() - light a backlight that has a timeout for that long again
 * @state: the state
 * @now: the time
 *
 * Context: Under the worker's lock.
 */
void mtxorb_backlight_restart_timeout(struct mtxorb_state *state, ktime_t now)
{
	unsigned int minutes = mtxorb_backlight_get(state, MTXORB_SET_BACKLIGHT_TIMEOUT);

	if (!mtxorb_backlight_is_timed(state))
		return;

	state->timeout_end = ktime_add_ms(now, minutes * 60 * MSEC_PER_SEC);
	state->enforce_timeout |= minutes > state->cmds->max_timeout;
	mtxorb_settings_mark_dirty(&state->settings, BIT(MTXORB_SET_BACKLIGHT));
}

void mtxorb_backlight_write(struct mtxorb_state *state, enum mtxorb_setting setting, u8 value,
			    ktime_t now)
{
	struct mtxorb_settings *settings = &state->settings;

	mtxorb_settings_update(settings, setting, value);

	if (setting == MTXORB_SET_INVERTED)
		mtxorb_settings_mark_dirty(settings,
					   settings->wanted.is_set & BIT(MTXORB_SET_LEVEL));

	/* On the backpack, a colour also turns the backlight on. */
	if (setting == MTXORB_SET_RED && !mtxorb_backlight_get(state, MTXORB_SET_BACKLIGHT))
		mtxorb_settings_mark_dirty(settings, BIT(MTXORB_SET_BACKLIGHT));
	if (setting == MTXORB_SET_RED && mtxorb_backlight_is_timed(state))
		mtxorb_settings_mark_dirty(settings, BIT(MTXORB_SET_BACKLIGHT_EXPIRED));

	if ((setting == MTXORB_SET_BACKLIGHT || setting == MTXORB_SET_BACKLIGHT_TIMEOUT) &&
	    mtxorb_backlight_get(state, MTXORB_SET_BACKLIGHT)) {
		state->flash_end = KTIME_MAX;
		mtxorb_settings_mark_dirty(settings, BIT(MTXORB_SET_BACKLIGHT));
		mtxorb_backlight_restart_timeout(state, now);
	}
}

/**
 * mtxorb_backlight_flash() - light a backlight that is off for a few seconds
 * @state: the state
 * @now: the time
 *
 * Context: Under the worker's lock.
 */
void mtxorb_backlight_flash(struct mtxorb_state *state, ktime_t now)
{
	if (mtxorb_backlight_get(state, MTXORB_SET_BACKLIGHT)) {
		mtxorb_backlight_restart_timeout(state, now);
		return;
	}

	state->flash_end = ktime_add_ms(now, FLASH_MS);
	mtxorb_settings_mark_dirty(&state->settings, BIT(MTXORB_SET_BACKLIGHT));
}

/**
 * mtxorb_backlight_suspend() - turn the backlight off for a system suspend, or bring it back
 * @state: the state
 * @suspended: which of the two
 * @now: the time
 *
 * Context: Under the worker's lock.
 */
void mtxorb_backlight_suspend(struct mtxorb_state *state, bool suspended, ktime_t now)
{
	state->suspended = suspended;
	/* The display may be without power meanwhile, and suspends are rare. */
	state->color_replay_time = 0;
	mtxorb_settings_mark_dirty(&state->settings, BIT(MTXORB_SET_BACKLIGHT));
	mtxorb_backlight_restart_timeout(state, now);
}

/* Nobody knows whether later firmware stores the colour, so it is replayed, but seldom. */
void mtxorb_backlight_replay_color(struct mtxorb_state *state, ktime_t now)
{
	struct mtxorb_settings *settings = &state->settings;

	if (!state->color_replay_due || ktime_before(now, state->color_replay_time))
		return;

	state->color_replay_due = false;
	state->color_replay_time = ktime_add_ms(now, COLOR_REPLAY_MS);
	settings->replayed |= BIT(MTXORB_SET_RED) & ~settings->dirty;
	settings->dirty |= BIT(MTXORB_SET_RED);
}

/**
 * mtxorb_backlight_tick() - end a flash or a timeout, or replay the colour, if it is time
 * @state: the state
 * @now: the time
 *
 * Context: Under the worker's lock.
 * Return: when to call again, or KTIME_MAX.
 */
ktime_t mtxorb_backlight_tick(struct mtxorb_state *state, ktime_t now)
{
	mtxorb_backlight_replay_color(state, now);

	if (!ktime_before(now, state->flash_end)) {
		state->flash_end = KTIME_MAX;
		mtxorb_settings_mark_dirty(&state->settings, BIT(MTXORB_SET_BACKLIGHT));
	}

	if (state->enforce_timeout && !ktime_before(now, state->timeout_end)) {
		state->enforce_timeout = false;
		mtxorb_settings_mark_dirty(&state->settings, BIT(MTXORB_SET_BACKLIGHT_EXPIRED));
	}

	return min3(state->flash_end, state->enforce_timeout ? state->timeout_end : KTIME_MAX,
		    state->color_replay_due ? state->color_replay_time : KTIME_MAX);
}

struct mtxorb_setting_cmd mtxorb_backlight_command(const struct mtxorb_state *state,
						   enum mtxorb_setting setting, ktime_t now)
{
	u8 timeout = mtxorb_backlight_get(state, MTXORB_SET_BACKLIGHT_TIMEOUT);
	u8 value = mtxorb_backlight_get(state, setting);

	/* The driver itself ends a timeout that is too long for the firmware. */
	if (timeout > state->cmds->max_timeout)
		timeout = 0;

	switch (setting) {
	case MTXORB_SET_RED:
		return MTXORB_SETTING_CMD(MTXORB_CMD_BACKLIGHT_COLOR, value,
					  mtxorb_backlight_get(state, MTXORB_SET_GREEN),
					  mtxorb_backlight_get(state, MTXORB_SET_BLUE));
	case MTXORB_SET_LEVEL:
		if (!mtxorb_cmdset_has(state->cmds, MTXORB_CMD_VFD_BRIGHTNESS))
			return MTXORB_SETTING_CMD(MTXORB_CMD_BRIGHTNESS, value);
		if (mtxorb_backlight_get(state, MTXORB_SET_INVERTED))
			return MTXORB_SETTING_CMD(MTXORB_CMD_VFD_BRIGHTNESS, VFD_STEPS - value);
		return MTXORB_SETTING_CMD(MTXORB_CMD_VFD_BRIGHTNESS, value - 1);
	case MTXORB_SET_BACKLIGHT:
		if (state->suspended)
			return MTXORB_SETTING_CMD(MTXORB_CMD_BACKLIGHT_OFF);
		if (value)
			return MTXORB_SETTING_CMD(MTXORB_CMD_BACKLIGHT_ON, timeout);
		if (state->flash_end != KTIME_MAX)
			return MTXORB_SETTING_CMD(MTXORB_CMD_BACKLIGHT_ON, FLASH_MINUTES);
		return MTXORB_SETTING_CMD(MTXORB_CMD_BACKLIGHT_OFF);
	case MTXORB_SET_BACKLIGHT_EXPIRED:
		/* A key may have restarted the timeout since it expired. */
		if (mtxorb_backlight_is_timed(state) && !ktime_before(now, state->timeout_end))
			return MTXORB_SETTING_CMD(MTXORB_CMD_BACKLIGHT_OFF);
		fallthrough;
	default:
		return MTXORB_SETTING_CMD(MTXORB_NR_CMDS);
	}
}
