// SPDX-License-Identifier: GPL-2.0
/* The sixteen PWM frequencies, which are the values of MTXORB_SET_PWM_FREQUENCY. */

#include <linux/kernel.h>

#include "state.h"

/* In tenths of a hertz */
static const unsigned int mtxorb_pwm_frequencies[] = {
	3, 6, 12, 24, 48, 96, 191, 382, 763, 1526, 3052, 6104, 12207, 24414, 48829, 97658,
};

/**
 * mtxorb_pwm_decihertz() - look a frequency up
 * @index: a value of the setting
 *
 * Context: Any context.
 * Return: the frequency in tenths of a hertz, or 0 past the last index.
 */
unsigned int mtxorb_pwm_decihertz(unsigned int index)
{
	return index < ARRAY_SIZE(mtxorb_pwm_frequencies) ? mtxorb_pwm_frequencies[index] : 0;
}

/**
 * mtxorb_pwm_nearest() - find the frequency that is nearest to a wanted one
 * @millihertz: the wanted frequency
 *
 * Context: Any context.
 * Return: its index.
 */
u8 mtxorb_pwm_nearest(u64 millihertz)
{
	u8 i;

	for (i = 0; i < ARRAY_SIZE(mtxorb_pwm_frequencies) - 1; i++)
		if (millihertz <= (mtxorb_pwm_frequencies[i] + mtxorb_pwm_frequencies[i + 1]) * 50)
			break;
	return i;
}
