/* SPDX-License-Identifier: GPL-2.0 */
/* Which of the programs' settings reach the display, and when. */
#ifndef MTXORBCTL_BRIDGE_SETTINGS_H
#define MTXORBCTL_BRIDGE_SETTINGS_H

#include "bridge/module/module.h"

/* In place of a brightness: on, at whatever level the display has. */
#define LIGHT_AS_IT_WAS		256

/* The bridge's own reasons for dropping a setting, which are no errno */
enum bridge_refusal {
	NEEDS_OUTPUTS_OPTION = 1,
	NEEDS_STORE_OPTION,
	STORED_TOO_OFTEN,
};

/**
 * struct bridge_settings_ops - how the settings reach the display
 * @write: returns 0 or -errno; SET_LIGHT has the driver's brightness, or LIGHT_AS_IT_WAS
 * @is_lit: tells whether the display's brightness is above 0
 * @has_watchdog: tells whether a fan goes to full speed unless its duty is written again
 * @complain: says why a setting was dropped, with an enum bridge_refusal or -errno
 * @now_ms: the time
 */
struct bridge_settings_ops {
	int (*write)(void *context, enum bridge_setting setting, unsigned int value);
	bool (*is_lit)(void *context);
	bool (*has_watchdog)(void *context);
	void (*complain)(void *context, enum bridge_setting setting, int reason);
	long long (*now_ms)(void);
};

struct bridge_value {
	int wanted;		/* -1 until a program sets it */
	int sent;		/* -1 unless the display has it from us */
	bool pending;
	bool overruled;		/* somebody else has set it since a program did */
	bool complained;
};

struct bridge_settings {
	const struct bridge_settings_ops *ops;
	void *context;
	const struct bridge_identity *identity;
	bool may_switch_outputs;
	bool store_option;
	/* Nothing goes out but through bridge_settings_send(), and so only the last of each. */
	bool deferred;

	struct bridge_value values[SETTING_COUNT];
	bool told_of_outputs;
	bool light_in_doubt;
	long long lit_at_ms;
	int stored_level;
	long long budget_full_at_ms;
};

void bridge_settings_clear(struct bridge_settings *settings);
void bridge_settings_forget_outputs(struct bridge_settings *settings);
void bridge_settings_set(struct bridge_settings *settings, enum bridge_setting setting,
			 unsigned int value);
void bridge_settings_send(struct bridge_settings *settings);
void bridge_settings_overrule(struct bridge_settings *settings, enum bridge_setting setting);
void bridge_settings_start_program(struct bridge_settings *settings);
void bridge_settings_restore(struct bridge_settings *settings);

#endif /* MTXORBCTL_BRIDGE_SETTINGS_H */
