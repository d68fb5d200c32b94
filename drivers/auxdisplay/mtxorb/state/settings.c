// SPDX-License-Identifier: GPL-2.0
/* The settings' values, and which of them the display lacks. */

#include <linux/bitmap.h>

#include "state.h"

static_assert(MTXORB_NR_SETTINGS <= 32, "the masks must fit a long on 32-bit machines");

static void mtxorb_values_assign(struct mtxorb_values *values, enum mtxorb_setting setting,
				 u8 value, bool is_set)
{
	WRITE_ONCE(values->value[setting], value);
	WRITE_ONCE(values->is_set,
		   is_set ? values->is_set | BIT(setting) : values->is_set & ~BIT(setting));
}

static bool mtxorb_values_differ(const struct mtxorb_values *a, const struct mtxorb_values *b,
				 enum mtxorb_setting setting)
{
	return a->value[setting] != b->value[setting] || (a->is_set ^ b->is_set) & BIT(setting);
}

/* Has settings sent with their exact values, because a user has asked for that. */
void mtxorb_settings_send(struct mtxorb_state *state, unsigned long mask)
{
	state->dirty |= mask;
	state->exact |= mask;
}

/* Has settings sent although nobody asked, and so in the way that no lost byte makes harmful. */
void mtxorb_settings_resend(struct mtxorb_state *state, unsigned long mask)
{
	state->exact &= ~mask | state->dirty;
	state->dirty |= mask;
}

/* The value is sent even if it is the same. */
void mtxorb_settings_update(struct mtxorb_state *state, enum mtxorb_setting setting, u8 value)
{
	mtxorb_values_assign(&state->wanted, setting, value, true);
	mtxorb_settings_send(state, BIT(setting));
}

void mtxorb_settings_unset(struct mtxorb_state *state, unsigned long mask)
{
	unsigned int setting;

	for_each_set_bit(setting, &mask, MTXORB_NR_SETTINGS)
		mtxorb_values_assign(&state->wanted, setting, 0, false);
	state->dirty &= ~mask;
	state->unconfirmed &= ~mask;
}

/*
 * Takes back the step from @before to @written, except where somebody has written
 * since, and returns the settings that changed. A port cannot give a command back.
 * So the old value is sent after it: for those in @has_default, even if it was unset.
 */
unsigned long mtxorb_settings_undo(struct mtxorb_state *state, const struct mtxorb_values *before,
				   const struct mtxorb_values *written, unsigned long has_default)
{
	unsigned long is_set = before->is_set | (state->sent & has_default), undone = 0;
	unsigned int setting;

	for (setting = 0; setting < MTXORB_NR_SETTINGS; setting++) {
		if (!mtxorb_values_differ(before, written, setting) ||
		    mtxorb_values_differ(&state->wanted, written, setting))
			continue;

		mtxorb_values_assign(&state->wanted, setting, before->value[setting],
				     is_set & BIT(setting));
		undone |= BIT(setting);
	}

	state->dirty &= ~undone;
	state->unconfirmed &= ~undone;
	mtxorb_settings_resend(state, state->sent & state->wanted.is_set);
	return undone;
}
