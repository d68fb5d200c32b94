// SPDX-License-Identifier: GPL-2.0
/*
 * The backlight, or a VFD's whole display: level, colour, timeout and flashing.
 *
 * The driver ends each timeout itself, since the display may have restarted, or
 * may not count that far. The display is told the time too, in case we go away.
 */

#include <linux/limits.h>
#include <linux/minmax.h>

#include "state.h"

#define VFD_STEPS	4
#define FLASH_MS	4000
#define FLASH_MINUTES	1
#define COLOR_REPLAY_MS	(60 * 60 * MSEC_PER_SEC)

/* Returns the number of levels, which is 1 if the backlight can only be switched. */
unsigned int mtxorb_backlight_max(const struct mtxorb_state *state)
{
	if (mtxorb_cmdset_has(state->cmds, MTXORB_CMD_VFD_BRIGHTNESS))
		return VFD_STEPS;
	return mtxorb_cmdset_has(state->cmds, MTXORB_CMD_BRIGHTNESS) ? U8_MAX : 1;
}

/* Returns the level as users see it, which is 0 if they have turned the backlight off. */
unsigned int mtxorb_backlight_brightness(const struct mtxorb_state *state)
{
	if (!mtxorb_state_get(state, MTXORB_SET_BACKLIGHT))
		return 0;
	return mtxorb_state_get(state, MTXORB_SET_LEVEL);
}

/* Tells whether the backlight is on with a timeout, which may have ended. */
bool mtxorb_backlight_is_timed(const struct mtxorb_state *state)
{
	return mtxorb_state_get(state, MTXORB_SET_BACKLIGHT) &&
	       mtxorb_state_get(state, MTXORB_SET_BACKLIGHT_TIMEOUT);
}

static bool mtxorb_backlight_is_lit(const struct mtxorb_state *state)
{
	return mtxorb_state_get(state, MTXORB_SET_BACKLIGHT) && !state->timed_out;
}

/* Returns true if the timeout had left the display dark. */
bool mtxorb_backlight_restart_timeout(struct mtxorb_state *state, ktime_t now)
{
	unsigned int minutes = mtxorb_state_get(state, MTXORB_SET_BACKLIGHT_TIMEOUT);
	bool was_dark = state->timed_out && state->flash_end == KTIME_MAX;

	state->timed_out = false;
	state->timeout_end = KTIME_MAX;
	if (mtxorb_backlight_is_timed(state)) {
		state->flash_end = KTIME_MAX;
		state->timeout_end = ktime_add_ms(now, minutes * 60 * MSEC_PER_SEC);
		mtxorb_settings_resend(state, BIT(MTXORB_SET_BACKLIGHT));
	}
	return was_dark;
}

void mtxorb_backlight_write(struct mtxorb_state *state, enum mtxorb_setting setting, u8 value,
			    ktime_t now)
{
	mtxorb_settings_update(state, setting, value);

	if (setting == MTXORB_SET_INVERTED)
		mtxorb_settings_send(state, state->wanted.is_set & BIT(MTXORB_SET_LEVEL));

	/* On the backpack, a colour also turns the backlight on. */
	if (setting == MTXORB_SET_RED && !mtxorb_backlight_is_lit(state))
		mtxorb_settings_resend(state, BIT(MTXORB_SET_BACKLIGHT));

	if (setting != MTXORB_SET_BACKLIGHT && setting != MTXORB_SET_BACKLIGHT_TIMEOUT)
		return;

	if (mtxorb_state_get(state, MTXORB_SET_BACKLIGHT)) {
		state->flash_end = KTIME_MAX;
		mtxorb_settings_send(state, BIT(MTXORB_SET_BACKLIGHT));
	}
	mtxorb_backlight_restart_timeout(state, now);
}

/* Lights a dark backlight for a few seconds, whether a user or a timeout has turned it off. */
void mtxorb_backlight_flash(struct mtxorb_state *state, ktime_t now)
{
	if (mtxorb_backlight_is_lit(state)) {
		mtxorb_backlight_restart_timeout(state, now);
		return;
	}

	state->flash_end = ktime_add_ms(now, FLASH_MS);
	mtxorb_settings_resend(state, BIT(MTXORB_SET_BACKLIGHT));
}

/* Turns the backlight off for a system suspend, or brings it back. */
void mtxorb_backlight_suspend(struct mtxorb_state *state, bool suspended, ktime_t now)
{
	state->suspended = suspended;
	/* The display may be without power meanwhile, and suspends are rare. */
	state->color_replay_time = 0;
	mtxorb_settings_resend(state, BIT(MTXORB_SET_BACKLIGHT));
	mtxorb_backlight_restart_timeout(state, now);
}

/* Ends a flash or a timeout, or replays the colour, if it is time. Returns when to call again. */
ktime_t mtxorb_backlight_tick(struct mtxorb_state *state, ktime_t now)
{
	if (state->color_replay_due && !ktime_before(now, state->color_replay_time)) {
		state->color_replay_due = false;
		state->color_replay_time = ktime_add_ms(now, COLOR_REPLAY_MS);
		mtxorb_settings_resend(state, BIT(MTXORB_SET_RED));
	}

	if (!ktime_before(now, state->flash_end)) {
		state->flash_end = KTIME_MAX;
		mtxorb_settings_resend(state, BIT(MTXORB_SET_BACKLIGHT));
	}

	if (!ktime_before(now, state->timeout_end)) {
		state->timeout_end = KTIME_MAX;
		state->timed_out = true;
		mtxorb_settings_resend(state, BIT(MTXORB_SET_BACKLIGHT));
	}

	return min3(state->flash_end, state->timeout_end,
		    state->color_replay_due ? state->color_replay_time : KTIME_MAX);
}

/* The backlight's part of a replay. Returns the settings that the rest must leave out. */
unsigned long mtxorb_backlight_replay(struct mtxorb_state *state, ktime_t now)
{
	/* Nobody knows whether later firmware stores the colour, so it is replayed, but seldom. */
	if (mtxorb_state_is_set(state, MTXORB_SET_RED) &&
	    state->cmds->cmds[MTXORB_CMD_BACKLIGHT_COLOR].flags & MTXORB_CMD_OPTIONAL)
		state->color_replay_due = true;
	mtxorb_backlight_tick(state, now);

	/* Turning the backlight on again would restart the display's own timeout. */
	return state->timeout_end == KTIME_MAX ? 0 : BIT(MTXORB_SET_BACKLIGHT);
}

static struct mtxorb_setting_cmd mtxorb_backlight_switch(const struct mtxorb_state *state)
{
	u8 timeout = mtxorb_state_get(state, MTXORB_SET_BACKLIGHT_TIMEOUT);

	if (!state->suspended && mtxorb_backlight_is_lit(state))
		return MTXORB_SETTING_CMD(MTXORB_CMD_BACKLIGHT_ON,
					  timeout > state->cmds->max_timeout ? 0 : timeout);
	if (!state->suspended && state->flash_end != KTIME_MAX)
		return MTXORB_SETTING_CMD(MTXORB_CMD_BACKLIGHT_ON, FLASH_MINUTES);
	return MTXORB_SETTING_CMD(MTXORB_CMD_BACKLIGHT_OFF);
}

struct mtxorb_setting_cmd mtxorb_backlight_command(const struct mtxorb_state *state,
						   enum mtxorb_setting setting)
{
	u8 value = mtxorb_state_get(state, setting);

	switch (setting) {
	case MTXORB_SET_RED:
		return MTXORB_SETTING_CMD(MTXORB_CMD_BACKLIGHT_COLOR, value,
					  mtxorb_state_get(state, MTXORB_SET_GREEN),
					  mtxorb_state_get(state, MTXORB_SET_BLUE));
	case MTXORB_SET_LEVEL:
		if (!mtxorb_cmdset_has(state->cmds, MTXORB_CMD_VFD_BRIGHTNESS))
			return MTXORB_SETTING_CMD(MTXORB_CMD_BRIGHTNESS, value);
		if (mtxorb_state_get(state, MTXORB_SET_INVERTED))
			return MTXORB_SETTING_CMD(MTXORB_CMD_VFD_BRIGHTNESS, VFD_STEPS - value);
		return MTXORB_SETTING_CMD(MTXORB_CMD_VFD_BRIGHTNESS, value - 1);
	case MTXORB_SET_BACKLIGHT:
		return mtxorb_backlight_switch(state);
	default:
		return MTXORB_SETTING_CMD(MTXORB_NR_CMDS);
	}
}
