/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the display should be like, apart from its screen. Nothing in state/
 * does I/O, locks or reads a clock: callers hold the worker's lock, and pass
 * the time in.
 */
#ifndef MTXORB_STATE_H
#define MTXORB_STATE_H

#include <linux/ktime.h>

#include "../protocol/model.h"
#include "settings.h"

/**
 * struct mtxorb_state - the settings, and the rules between them
 * @cmds: the display's commands
 * @settings: the values
 * @requested: the outputs that are requested as GPIO lines
 * @suspended: the machine sleeps, so the backlight is off
 * @flash_end: when a flash of the backlight ends, or KTIME_MAX
 * @timeout_end: when the display's own timeout turns the backlight off
 * @enforce_timeout: the display may not be counting down, so the driver ends the timeout
 * @color_replay_time: until then, the backlight's colour is not replayed
 * @color_replay_due: a replay is waiting for that time
 * @nvm_refill_time: when the rate limit on memory writes is back to its full burst
 */
struct mtxorb_state {
	const struct mtxorb_cmdset *cmds;
	struct mtxorb_settings settings;
	unsigned long requested;
	bool suspended;
	ktime_t flash_end;
	ktime_t timeout_end;
	bool enforce_timeout;
	ktime_t color_replay_time;
	bool color_replay_due;
	time64_t nvm_refill_time;
};

/**
 * struct mtxorb_setting_cmd - the command that carries a setting
 * @id: the command, or MTXORB_NR_CMDS if there is nothing to send
 * @args: its arguments
 */
struct mtxorb_setting_cmd {
	enum mtxorb_cmd_id id;
	u8 args[3];
};

#define MTXORB_SETTING_CMD(_id, ...) \
	((struct mtxorb_setting_cmd){ .id = (_id), .args = { __VA_ARGS__ } })

/* state.c */
void mtxorb_state_init(struct mtxorb_state *state, const struct mtxorb_model *model,
		       const struct mtxorb_cmdset *cmds, bool i2c);
int mtxorb_state_write(struct mtxorb_state *state, enum mtxorb_setting setting, u8 value,
		       ktime_t now);
struct mtxorb_setting_cmd mtxorb_state_command(const struct mtxorb_state *state,
					       enum mtxorb_setting setting, ktime_t now);
unsigned int mtxorb_state_flags(const struct mtxorb_state *state, enum mtxorb_setting setting);
void mtxorb_state_replay(struct mtxorb_state *state, ktime_t now);
bool mtxorb_state_release(struct mtxorb_state *state);
void mtxorb_state_revert(struct mtxorb_state *state, ktime_t now);

/* backlight.c */
unsigned int mtxorb_backlight_max(const struct mtxorb_state *state);
unsigned int mtxorb_backlight_brightness(const struct mtxorb_state *state);
bool mtxorb_backlight_is_timed(const struct mtxorb_state *state);
void mtxorb_backlight_write(struct mtxorb_state *state, enum mtxorb_setting setting, u8 value,
			    ktime_t now);
void mtxorb_backlight_restart_timeout(struct mtxorb_state *state, ktime_t now);
void mtxorb_backlight_flash(struct mtxorb_state *state, ktime_t now);
void mtxorb_backlight_replay_color(struct mtxorb_state *state, ktime_t now);
void mtxorb_backlight_suspend(struct mtxorb_state *state, bool suspended, ktime_t now);
ktime_t mtxorb_backlight_tick(struct mtxorb_state *state, ktime_t now);
struct mtxorb_setting_cmd mtxorb_backlight_command(const struct mtxorb_state *state,
						   enum mtxorb_setting setting, ktime_t now);

/* outputs.c */
int mtxorb_outputs_write(struct mtxorb_state *state, enum mtxorb_setting setting, u8 value);
int mtxorb_outputs_request(struct mtxorb_state *state, unsigned int output);
void mtxorb_outputs_free(struct mtxorb_state *state, unsigned int output);
u8 mtxorb_outputs_duty(const struct mtxorb_state *state, unsigned int output);
bool mtxorb_outputs_is_set(const struct mtxorb_state *state, unsigned int output);

/* pwm.c */
unsigned int mtxorb_pwm_decihertz(unsigned int index);
u8 mtxorb_pwm_nearest(u64 millihertz);

/* ratelimit.c */
#define MTXORB_NVM_BURST	20
unsigned int mtxorb_nvm_ratelimit(struct mtxorb_state *state, time64_t now);

#endif /* MTXORB_STATE_H */
