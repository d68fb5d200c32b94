// SPDX-License-Identifier: GPL-2.0
/*
 * No setting can be read back from a display, so the values here are the only
 * record of them. A write that waits for the display is staged: it is confirmed
 * once its command has left the port, and reverted if the writer gets an error.
 */

#include <linux/bitmap.h>

#include "settings.h"

static_assert(MTXORB_NR_SETTINGS <= 32, "the masks must fit a long on 32-bit machines");

static void mtxorb_values_assign(struct mtxorb_values *values, enum mtxorb_setting setting,
				 u8 value, bool is_set)
{
	WRITE_ONCE(values->value[setting], value);
	WRITE_ONCE(values->is_set,
		   is_set ? values->is_set | BIT(setting) : values->is_set & ~BIT(setting));
}

static void mtxorb_values_copy(struct mtxorb_values *to, const struct mtxorb_values *from,
			       enum mtxorb_setting setting)
{
	mtxorb_values_assign(to, setting, from->value[setting], from->is_set & BIT(setting));
}

static bool mtxorb_values_differ(const struct mtxorb_values *a, const struct mtxorb_values *b,
				 enum mtxorb_setting setting)
{
	return a->value[setting] != b->value[setting] || (a->is_set ^ b->is_set) & BIT(setting);
}

/**
 * mtxorb_settings_mark_dirty() - have settings sent with their exact values
 * @settings: the settings
 * @mask: a bit for each
 *
 * Context: Under the worker's lock.
 */
void mtxorb_settings_mark_dirty(struct mtxorb_settings *settings, unsigned long mask)
{
	settings->dirty |= mask;
	settings->replayed &= ~mask;
}

/**
 * mtxorb_settings_update() - set a value, and have it sent even if it is the same
 * @settings: the settings
 * @setting: which one
 * @value: its value
 *
 * Context: Under the worker's lock.
 */
void mtxorb_settings_update(struct mtxorb_settings *settings, enum mtxorb_setting setting, u8 value)
{
	mtxorb_values_assign(&settings->wanted, setting, value, true);
	mtxorb_settings_mark_dirty(settings, BIT(setting));
	settings->pending &= ~BIT(setting);
}

void mtxorb_settings_unset(struct mtxorb_settings *settings, unsigned long mask)
{
	unsigned int setting;

	for_each_set_bit(setting, &mask, MTXORB_NR_SETTINGS)
		mtxorb_values_assign(&settings->wanted, setting, 0, false);
	settings->dirty &= ~mask;
	settings->sent &= ~mask;
}

/**
 * mtxorb_settings_stage() - make the latest changes depend on the next flush
 * @settings: the settings
 * @before: a copy from before those changes
 *
 * Context: Under the worker's lock.
 */
void mtxorb_settings_stage(struct mtxorb_settings *settings, const struct mtxorb_settings *before)
{
	unsigned int setting;

	settings->pending = before->pending;
	for (setting = 0; setting < MTXORB_NR_SETTINGS; setting++) {
		if (settings->pending & BIT(setting) ||
		    !mtxorb_values_differ(&settings->wanted, &before->wanted, setting))
			continue;
		mtxorb_values_copy(&settings->fallback, &before->wanted, setting);
		settings->pending |= BIT(setting);
	}
}

/**
 * mtxorb_settings_confirm() - record that a flush has succeeded
 * @settings: the settings
 * @sent: the wanted values when the flush began
 *
 * Context: Under the worker's lock.
 */
void mtxorb_settings_confirm(struct mtxorb_settings *settings, const struct mtxorb_values *sent)
{
	unsigned int setting;

	for_each_set_bit(setting, &settings->pending, MTXORB_NR_SETTINGS) {
		mtxorb_values_copy(&settings->fallback, sent, setting);
		if (!mtxorb_values_differ(&settings->wanted, sent, setting))
			settings->pending &= ~BIT(setting);
	}
}

/*
 * A port cannot give a command back. If one of @undoable has reached the port,
 * its old value is sent after it, even if that was only the default.
 */
void mtxorb_settings_revert(struct mtxorb_settings *settings, unsigned long undoable)
{
	unsigned int setting;

	settings->fallback.is_set |= settings->sent & undoable;
	for_each_set_bit(setting, &settings->pending, MTXORB_NR_SETTINGS)
		mtxorb_values_copy(&settings->wanted, &settings->fallback, setting);

	settings->dirty &= ~settings->pending;
	mtxorb_settings_mark_dirty(settings,
				   settings->pending & settings->wanted.is_set & settings->sent);
	settings->pending = 0;
}
