/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the display should be like, apart from its screen. Nothing in state/
 * does I/O, locks or reads a clock. Callers pass the time in, and hold the
 * worker's lock for each call that can change the state.
 */
#ifndef MTXORB_STATE_H
#define MTXORB_STATE_H

#include <linux/bitmap.h>
#include <linux/compiler.h>
#include <linux/ktime.h>

#include "../protocol/model.h"

/* The worker sends dirty settings in this order. */
enum mtxorb_setting {
	/* The modes that the driver itself relies on */
	MTXORB_SET_REMEMBER_OFF,
	MTXORB_SET_REPLIES_ON_I2C,
	MTXORB_SET_SCROLL_OFF,
	MTXORB_SET_WRAP_ON,
	MTXORB_SET_CLEAR_KEYS,
	MTXORB_SET_KEYS_POLLED,
	MTXORB_SET_KEY_MODE,

	MTXORB_SET_FLOW_CONTROL,
	MTXORB_SET_PIN_MODE,
	MTXORB_SET_PWM_FREQUENCY,
	MTXORB_SET_PWM,
	MTXORB_SET_LAST_PWM = MTXORB_SET_PWM + MTXORB_MAX_PWMS - 1,
	MTXORB_SET_GPO,
	MTXORB_SET_LAST_GPO = MTXORB_SET_GPO + MTXORB_MAX_OUTPUTS - 1,
	MTXORB_SET_CONTRAST,
	MTXORB_SET_DEBOUNCE,
	MTXORB_SET_KEYPAD_LIGHT,
	MTXORB_SET_RED,		/* its command carries green and blue too */
	MTXORB_SET_LEVEL,	/* the brightness while the backlight is on: never 0 */
	MTXORB_SET_BACKLIGHT,

	/* These have no command of their own. They change those of others. */
	MTXORB_SET_BACKLIGHT_TIMEOUT,
	MTXORB_SET_INVERTED,
	MTXORB_SET_GREEN,
	MTXORB_SET_BLUE,
	MTXORB_SET_LEDS_INVERTED,

	MTXORB_NR_SETTINGS
};

/*
 * No setting can be read back from a display, so this is the only record of them.
 * One that was never written reads as the factory default, and is never sent,
 * since the display may hold a saved value.
 */
struct mtxorb_values {
	u8 value[MTXORB_NR_SETTINGS];
	DECLARE_BITMAP(is_set, MTXORB_NR_SETTINGS);
};

struct mtxorb_state {
	const struct mtxorb_model *model;
	const struct mtxorb_cmdset *cmds;

	/* settings.c */
	struct mtxorb_values wanted;
	/* The worker has yet to send these. */
	DECLARE_BITMAP(dirty, MTXORB_NR_SETTINGS);
	/* The port has taken their command, whole or in part, since the present write began. */
	DECLARE_BITMAP(sent, MTXORB_NR_SETTINGS);
	/* The one that was sent last, while a NAK may yet say that its last byte was lost */
	DECLARE_BITMAP(unconfirmed, MTXORB_NR_SETTINGS);

	/* backlight.c; a time is KTIME_MAX while there is nothing to end */
	bool suspended;
	bool timed_out;
	bool color_replay_due;
	ktime_t flash_end;		/* till then the light is on, whatever the settings say */
	ktime_t timeout_end;
	ktime_t color_replay_time;	/* until then, the colour is not replayed */

	/* outputs.c; each mask has a bit for each output */
	u8 requested;			/* as GPIO lines */
	u8 indicators;			/* last set as LEDs */
	unsigned int fan_watchdog;	/* seconds, or 0 */
	ktime_t pwm_time[MTXORB_MAX_PWMS];

	/* state.c: when each allowance of memory writes is whole again, by privilege */
	time64_t nvm_refill_time[2];
};

/* The command that carries a setting. Its id is MTXORB_CMD_NONE if there is none. */
struct mtxorb_setting_cmd {
	enum mtxorb_cmd_id id;
	u8 args[3];
};

#define MTXORB_SETTING_CMD(_id, ...) \
	((struct mtxorb_setting_cmd){ .id = (_id), .args = { __VA_ARGS__ } })

/* These three may be called without the lock, for an answer that may be out of date at once. */
static inline u8 mtxorb_state_get(const struct mtxorb_state *state, enum mtxorb_setting setting)
{
	return READ_ONCE(state->wanted.value[setting]);
}

static inline bool mtxorb_state_is_set(const struct mtxorb_state *state,
				       enum mtxorb_setting setting)
{
	return test_bit(setting, state->wanted.is_set);
}

static inline bool mtxorb_state_is_dirty(const struct mtxorb_state *state,
					 enum mtxorb_setting setting)
{
	return test_bit(setting, state->dirty);
}

static inline bool mtxorb_state_has_dirty(const struct mtxorb_state *state)
{
	return !bitmap_empty(state->dirty, MTXORB_NR_SETTINGS);
}

/* settings.c */
void mtxorb_setting_send(struct mtxorb_state *state, enum mtxorb_setting setting);
void mtxorb_setting_update(struct mtxorb_state *state, enum mtxorb_setting setting, u8 value);
void mtxorb_setting_unset(struct mtxorb_state *state, enum mtxorb_setting setting);
bool mtxorb_setting_undo(struct mtxorb_state *state, enum mtxorb_setting setting,
			 const struct mtxorb_values *before, const struct mtxorb_values *written,
			 bool has_default);
void mtxorb_settings_confirm(struct mtxorb_state *state);
void mtxorb_settings_doubt(struct mtxorb_state *state);

/* backlight.c */
#define MTXORB_FLASH_MS		4000

unsigned int mtxorb_backlight_max(const struct mtxorb_state *state);
unsigned int mtxorb_backlight_brightness(const struct mtxorb_state *state);
bool mtxorb_backlight_is_timed(const struct mtxorb_state *state);
bool mtxorb_backlight_is_dark(const struct mtxorb_state *state);
void mtxorb_backlight_write(struct mtxorb_state *state, enum mtxorb_setting setting, u8 value,
			    ktime_t now);
void mtxorb_backlight_restart_timeout(struct mtxorb_state *state, ktime_t now);
void mtxorb_backlight_flash(struct mtxorb_state *state, ktime_t now, unsigned int ms);
void mtxorb_backlight_shorten_flash(struct mtxorb_state *state, ktime_t now);
void mtxorb_backlight_replay_color(struct mtxorb_state *state, ktime_t now);
void mtxorb_backlight_suspend(struct mtxorb_state *state, bool suspended, ktime_t now);
ktime_t mtxorb_backlight_tick(struct mtxorb_state *state, ktime_t now);
struct mtxorb_setting_cmd mtxorb_backlight_command(const struct mtxorb_state *state,
						   enum mtxorb_setting setting, ktime_t now);

/* outputs.c; outputs count from 0, and so do LEDs: green and red of the first, and so on */
int mtxorb_outputs_write(struct mtxorb_state *state, enum mtxorb_setting setting, u8 value,
			 ktime_t now);
int mtxorb_outputs_request(struct mtxorb_state *state, unsigned int output, bool request);
u8 mtxorb_outputs_duty(const struct mtxorb_state *state, unsigned int output);
bool mtxorb_outputs_is_set(const struct mtxorb_state *state, unsigned int output);
bool mtxorb_outputs_is_fan(const struct mtxorb_state *state, unsigned int output);
struct mtxorb_setting_cmd mtxorb_outputs_command(const struct mtxorb_state *state,
						 unsigned int output);
unsigned int mtxorb_indicator_output(const struct mtxorb_state *state, unsigned int led);
void mtxorb_indicator_write(struct mtxorb_state *state, unsigned int led, bool lit);
const char *mtxorb_indicator_color(const struct mtxorb_state *state, unsigned int indicator);
void mtxorb_fans_watch(struct mtxorb_state *state, unsigned int seconds, ktime_t now);
unsigned long mtxorb_fans_watched(const struct mtxorb_state *state);
void mtxorb_fan_set_full_speed(struct mtxorb_state *state, unsigned int output, ktime_t now);
ktime_t mtxorb_fan_deadline(const struct mtxorb_state *state, unsigned int output);
unsigned int mtxorb_pwm_decihertz(unsigned int index);
u8 mtxorb_pwm_nearest(u64 millihertz);

/* state.c */
#define MTXORB_NVM_BURST	20

void mtxorb_state_init(struct mtxorb_state *state, const struct mtxorb_model *model,
		       const struct mtxorb_cmdset *cmds);
int mtxorb_state_write(struct mtxorb_state *state, enum mtxorb_setting setting, u8 value,
		       ktime_t now);
struct mtxorb_setting_cmd mtxorb_state_command(const struct mtxorb_state *state,
					       enum mtxorb_setting setting, ktime_t now);
unsigned int mtxorb_state_flags(const struct mtxorb_state *state, enum mtxorb_setting setting);
void mtxorb_state_replay(struct mtxorb_state *state, ktime_t now);
bool mtxorb_state_may_resend(const struct mtxorb_state *state, enum mtxorb_setting setting);
void mtxorb_state_release(struct mtxorb_state *state);
void mtxorb_state_undo(struct mtxorb_state *state, const struct mtxorb_values *before,
		       const struct mtxorb_values *written, ktime_t now);
unsigned int mtxorb_nvm_ratelimit(struct mtxorb_state *state, bool privileged, time64_t now);

#endif /* MTXORB_STATE_H */
