// SPDX-License-Identifier: GPL-2.0
/* The settings' values, and which of them the display has yet to be sent. */

#include "state.h"

static void mtxorb_values_assign(struct mtxorb_values *values, enum mtxorb_setting setting,
				 u8 value, bool is_set)
{
	/* Readers take no lock. */
	WRITE_ONCE(values->value[setting], value);
	assign_bit(setting, values->is_set, is_set);
}

static bool mtxorb_values_differ(const struct mtxorb_values *a, const struct mtxorb_values *b,
				 enum mtxorb_setting setting)
{
	return a->value[setting] != b->value[setting] ||
	       test_bit(setting, a->is_set) != test_bit(setting, b->is_set);
}

/* Has the worker send a setting, with the value that it has by then. */
void mtxorb_setting_send(struct mtxorb_state *state, enum mtxorb_setting setting)
{
	set_bit(setting, state->dirty);
}

/* The value is sent even if it is the same, since the display may have restarted. */
void mtxorb_setting_update(struct mtxorb_state *state, enum mtxorb_setting setting, u8 value)
{
	mtxorb_values_assign(&state->wanted, setting, value, true);
	mtxorb_setting_send(state, setting);
}

static void mtxorb_setting_withdraw(struct mtxorb_state *state, enum mtxorb_setting setting)
{
	clear_bit(setting, state->dirty);
	__clear_bit(setting, state->unconfirmed);
}

void mtxorb_setting_unset(struct mtxorb_state *state, enum mtxorb_setting setting)
{
	mtxorb_values_assign(&state->wanted, setting, 0, false);
	mtxorb_setting_withdraw(state, setting);
}

/**
 * mtxorb_setting_undo() - take back what a failed write did to one setting
 * @state: the state
 * @setting: the setting
 * @before: the values before that write
 * @written: those after it. A setting that somebody has written since is left alone.
 * @has_default: the default may be sent, if the setting had never been written before
 *
 * A port cannot give a command back. So if it has taken one, the old value is sent after it.
 *
 * Return: whether the setting has changed.
 */
bool mtxorb_setting_undo(struct mtxorb_state *state, enum mtxorb_setting setting,
			 const struct mtxorb_values *before, const struct mtxorb_values *written,
			 bool has_default)
{
	bool was_sent = test_bit(setting, state->sent);
	bool is_undone = mtxorb_values_differ(before, written, setting) &&
			 !mtxorb_values_differ(&state->wanted, written, setting);

	if (is_undone) {
		bool is_set = test_bit(setting, before->is_set) || (was_sent && has_default);

		mtxorb_values_assign(&state->wanted, setting, before->value[setting], is_set);
		mtxorb_setting_withdraw(state, setting);
	}

	if (was_sent && mtxorb_state_is_set(state, setting))
		mtxorb_setting_send(state, setting);
	return is_undone;
}

/* A transfer has succeeded, so the setting that was sent before it has arrived whole. */
void mtxorb_settings_confirm(struct mtxorb_state *state)
{
	bitmap_zero(state->unconfirmed, MTXORB_NR_SETTINGS);
}

/* A transfer has failed, so the setting that was sent before it may have lost its last byte. */
void mtxorb_settings_doubt(struct mtxorb_state *state)
{
	unsigned int setting;

	for_each_set_bit(setting, state->unconfirmed, MTXORB_NR_SETTINGS)
		mtxorb_setting_send(state, setting);
	mtxorb_settings_confirm(state);
}
