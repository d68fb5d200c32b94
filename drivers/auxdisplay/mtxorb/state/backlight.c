// SPDX-License-Identifier: GPL-2.0
/*
 * The backlight, or a VFD's whole display: level, colour, timeout and flashing.
 *
 * The light is on if it is switched on and its timeout has not ended, or else
 * during a "flash", which lights it for a time without changing any setting.
 *
 * The driver ends each timeout itself, at the exact time. The display is told the
 * minutes too, in case we go away, but it may have restarted, may not count that
 * far, or may have been sent a minute or two more because that byte was safer.
 */

#include <linux/limits.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "state.h"

#define VFD_STEPS	4
#define MS_PER_MINUTE	(60 * MSEC_PER_SEC)
/* The display's own timeout during a flash, which is shorter than that */
#define FLASH_MINUTES	1
#define COLOR_REPLAY_MS	(60 * MS_PER_MINUTE)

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

/* This leaves a flash out of account. */
static bool mtxorb_backlight_is_on(const struct mtxorb_state *state)
{
	return mtxorb_state_get(state, MTXORB_SET_BACKLIGHT) && !state->timed_out;
}

static bool mtxorb_backlight_flashes(const struct mtxorb_state *state)
{
	return state->flash_end != KTIME_MAX;
}

/* Tells whether the display is unlit, for whatever reason. */
bool mtxorb_backlight_is_dark(const struct mtxorb_state *state)
{
	if (!mtxorb_cmdset_has(state->cmds, MTXORB_CMD_BACKLIGHT_OFF))
		return false;
	if (state->suspended)
		return true;
	return !mtxorb_backlight_is_on(state) && !mtxorb_backlight_flashes(state);
}

void mtxorb_backlight_restart_timeout(struct mtxorb_state *state, ktime_t now)
{
	unsigned int minutes = mtxorb_state_get(state, MTXORB_SET_BACKLIGHT_TIMEOUT);

	state->timed_out = false;
	state->timeout_end = KTIME_MAX;
	if (mtxorb_backlight_is_timed(state)) {
		state->timeout_end = ktime_add_ms(now, minutes * MS_PER_MINUTE);
		mtxorb_setting_send(state, MTXORB_SET_BACKLIGHT);
	}
}

void mtxorb_backlight_write(struct mtxorb_state *state, enum mtxorb_setting setting, u8 value,
			    ktime_t now)
{
	mtxorb_setting_update(state, setting, value);

	switch (setting) {
	case MTXORB_SET_INVERTED:
		if (mtxorb_state_is_set(state, MTXORB_SET_LEVEL))
			mtxorb_setting_send(state, MTXORB_SET_LEVEL);
		break;
	case MTXORB_SET_RED:
		/* On the backpack, a colour also turns the backlight on. */
		if (!mtxorb_backlight_is_on(state))
			mtxorb_setting_send(state, MTXORB_SET_BACKLIGHT);
		break;
	case MTXORB_SET_BACKLIGHT:
	case MTXORB_SET_BACKLIGHT_TIMEOUT:
		/* The command that turns the light on carries the timeout. */
		if (mtxorb_state_get(state, MTXORB_SET_BACKLIGHT))
			mtxorb_setting_send(state, MTXORB_SET_BACKLIGHT);
		mtxorb_backlight_restart_timeout(state, now);
		break;
	default:
		break;
	}
}

/*
 * Lights a dark backlight for at least @ms, under a minute, whether a user or a
 * timeout has turned it off. One that is on by its settings restarts its timeout.
 */
void mtxorb_backlight_flash(struct mtxorb_state *state, ktime_t now, unsigned int ms)
{
	ktime_t end = ktime_add_ms(now, ms);

	/* A trigger that blinks the light may have it on just now, so a flash still goes on. */
	if (mtxorb_backlight_flashes(state))
		state->flash_end = max(state->flash_end, end);

	if (mtxorb_backlight_is_on(state)) {
		mtxorb_backlight_restart_timeout(state, now);
		return;
	}

	if (!mtxorb_backlight_flashes(state))
		state->flash_end = end;
	mtxorb_setting_send(state, MTXORB_SET_BACKLIGHT);
}

/* Lets a long flash end as soon as a usual one that began now would. */
void mtxorb_backlight_shorten_flash(struct mtxorb_state *state, ktime_t now)
{
	if (mtxorb_backlight_flashes(state))
		state->flash_end = min(state->flash_end, ktime_add_ms(now, MTXORB_FLASH_MS));
}

/* Turns the backlight off for a system suspend, or brings it back. */
void mtxorb_backlight_suspend(struct mtxorb_state *state, bool suspended, ktime_t now)
{
	state->suspended = suspended;
	/* The display may be without power meanwhile, and suspends are rare. */
	state->color_replay_time = 0;
	mtxorb_setting_send(state, MTXORB_SET_BACKLIGHT);
	mtxorb_backlight_restart_timeout(state, now);
}

/* Ends a flash or a timeout, or replays the colour, if it is time. Returns when to call again. */
ktime_t mtxorb_backlight_tick(struct mtxorb_state *state, ktime_t now)
{
	ktime_t next;

	if (state->color_replay_due && !ktime_before(now, state->color_replay_time)) {
		state->color_replay_due = false;
		state->color_replay_time = ktime_add_ms(now, COLOR_REPLAY_MS);
		mtxorb_setting_send(state, MTXORB_SET_RED);
	}

	if (!ktime_before(now, state->flash_end)) {
		state->flash_end = KTIME_MAX;
		mtxorb_setting_send(state, MTXORB_SET_BACKLIGHT);
	}

	if (!ktime_before(now, state->timeout_end)) {
		state->timeout_end = KTIME_MAX;
		state->timed_out = true;
		mtxorb_setting_send(state, MTXORB_SET_BACKLIGHT);
	}

	next = min(state->flash_end, state->timeout_end);
	if (state->color_replay_due)
		next = min(next, state->color_replay_time);
	return next;
}

/* Nobody knows whether later firmware stores the colour, so it is replayed, but seldom. */
void mtxorb_backlight_replay_color(struct mtxorb_state *state, ktime_t now)
{
	if (mtxorb_state_is_set(state, MTXORB_SET_RED) &&
	    state->cmds->cmds[MTXORB_CMD_BACKLIGHT_COLOR].flags & MTXORB_CMD_OPTIONAL)
		state->color_replay_due = true;
	mtxorb_backlight_tick(state, now);
}

/*
 * Returns the display's own timeout, or 0 for none. That is what is left of ours,
 * rounded up, so sending the command again does not put the end off.
 */
static u8 mtxorb_backlight_minutes_left(const struct mtxorb_state *state, ktime_t now)
{
	s64 ms;

	if (state->timeout_end == KTIME_MAX)
		return 0;

	ms = max_t(s64, ktime_ms_delta(state->timeout_end, now), 1);
	if (ms > state->cmds->max_timeout * MS_PER_MINUTE)
		return 0;
	return DIV_ROUND_UP_ULL(ms, MS_PER_MINUTE);
}

static struct mtxorb_setting_cmd mtxorb_backlight_switch(const struct mtxorb_state *state,
							 ktime_t now)
{
	if (mtxorb_backlight_is_dark(state))
		return MTXORB_SETTING_CMD(MTXORB_CMD_BACKLIGHT_OFF);
	if (!mtxorb_backlight_is_on(state))
		return MTXORB_SETTING_CMD(MTXORB_CMD_BACKLIGHT_ON, FLASH_MINUTES);
	return MTXORB_SETTING_CMD(MTXORB_CMD_BACKLIGHT_ON,
				  mtxorb_backlight_minutes_left(state, now));
}

struct mtxorb_setting_cmd mtxorb_backlight_command(const struct mtxorb_state *state,
						   enum mtxorb_setting setting, ktime_t now)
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
		return mtxorb_backlight_switch(state, now);
	default:
		return MTXORB_SETTING_CMD(MTXORB_CMD_NONE);
	}
}
