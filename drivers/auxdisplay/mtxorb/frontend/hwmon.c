// SPDX-License-Identifier: GPL-2.0
/* Fans: their speeds, and the PWM outputs that drive them. */

#include <linux/hwmon.h>
#include <linux/kernel.h>
#include <linux/sched/signal.h>

#include "frontend.h"

/* Each reading interrupts the fan's PWM, and the manual allows one in this time. */
#define READING_INTERVAL_MS	2000
#define RPM_TIMES_PERIOD	37500000U
#define NO_PERIOD		0xffff
#define DEFAULT_PULSES		2
#define MAX_PULSES		4

/* The values of pwmN_enable */
#define PWM_FULL_SPEED		0
#define PWM_MANUAL		1

struct mtxorb_fan {
	u8 pulses;
	bool manual;		/* the last write was to pwmN, or 1 to pwmN_enable */
	int period;		/* or the errno of the last reading */
	ktime_t fresh_until;
};

struct mtxorb_hwmon {
	struct mtxorb_worker *worker;
	struct device *parent;
	/* Guards the fans' readings. */
	struct mutex lock;
	struct mtxorb_fan fans[MTXORB_MAX_PWMS];
};

static int mtxorb_fan_period(struct mtxorb_hwmon *hwmon, int channel)
{
	struct mtxorb_fan *fan = &hwmon->fans[channel];
	int ret;

	if (mutex_lock_killable(&hwmon->lock))
		return -EINTR;

	/* A killed reader leaves no reading, but the fan may have been measured for it. */
	while (fan->period == -EINTR && ktime_before(ktime_get(), fan->fresh_until) &&
	       !fatal_signal_pending(current))
		schedule_timeout_killable(HZ / 10);

	if (!ktime_before(ktime_get(), fan->fresh_until)) {
		fan->period = mtxorb_read_fan(hwmon->worker, channel);
		fan->fresh_until = ktime_add_ms(ktime_get(), READING_INTERVAL_MS);
	}

	ret = fan->period;
	mutex_unlock(&hwmon->lock);
	return ret;
}

static int mtxorb_fan_read(struct mtxorb_hwmon *hwmon, u32 attr, int channel, long *value)
{
	unsigned int pulses = READ_ONCE(hwmon->fans[channel].pulses);
	int period;

	if (attr == hwmon_fan_pulses) {
		*value = pulses;
		return 0;
	}

	period = mtxorb_fan_period(hwmon, channel);
	if (period < 0)
		return period;

	if (!period || period == NO_PERIOD)
		*value = 0;
	else
		*value = DIV_ROUND_CLOSEST(RPM_TIMES_PERIOD, period * pulses);
	return 0;
}

/* The steps below 1 Hz read as 1, since 0 would say that there is no PWM. */
static long mtxorb_pwm_hertz(struct mtxorb_worker *worker)
{
	u8 index = mtxorb_get(worker, MTXORB_SET_PWM_FREQUENCY);
	unsigned int hertz = DIV_ROUND_CLOSEST(mtxorb_pwm_decihertz(index), 10);

	return max(hertz, 1U);
}

/* A fan that nobody has set may well be running. fancontrol restores what it reads here. */
static long mtxorb_pwm_duty(struct mtxorb_hwmon *hwmon, int channel)
{
	const struct mtxorb_state *state = mtxorb_wanted(hwmon->worker);

	return mtxorb_outputs_is_set(state, channel) ? mtxorb_outputs_duty(state, channel) : U8_MAX;
}

/* An output that nobody has set is under no control. One may have been switched off as a GPIO. */
static long mtxorb_pwm_enable(struct mtxorb_hwmon *hwmon, int channel)
{
	if (READ_ONCE(hwmon->fans[channel].manual) || mtxorb_pwm_duty(hwmon, channel) != U8_MAX)
		return PWM_MANUAL;
	return PWM_FULL_SPEED;
}

static int mtxorb_hwmon_read(struct device *dev, enum hwmon_sensor_types type, u32 attr,
			     int channel, long *value)
{
	struct mtxorb_hwmon *hwmon = dev_get_drvdata(dev);
	struct mtxorb_worker *worker = hwmon->worker;

	if (mtxorb_is_closing(worker))
		return -ENODEV;
	if (type == hwmon_fan)
		return mtxorb_fan_read(hwmon, attr, channel, value);

	if (attr == hwmon_pwm_freq)
		*value = mtxorb_pwm_hertz(worker);
	else if (attr == hwmon_pwm_enable)
		*value = mtxorb_pwm_enable(hwmon, channel);
	else
		*value = mtxorb_pwm_duty(hwmon, channel);
	return 0;
}

static int mtxorb_pwm_write(struct mtxorb_hwmon *hwmon, int channel, long duty, bool manual)
{
	struct mtxorb_worker *worker = hwmon->worker;
	int ret;

	if (duty < 0 || duty > U8_MAX)
		return mtxorb_reject(hwmon->parent, -EINVAL, "pwm%d takes 0 to 255", channel + 1);

	ret = mtxorb_set(worker, MTXORB_SET_PWM + channel, duty);
	if (ret == -EBUSY)
		return mtxorb_reject(hwmon->parent, ret,
				     "output %d is held as a GPIO: gpioinfo names the holder",
				     channel + 1);
	if (!ret)
		WRITE_ONCE(hwmon->fans[channel].manual, manual);
	return ret;
}

static int mtxorb_pwm_write_enable(struct mtxorb_hwmon *hwmon, int channel, long value)
{
	if (value == PWM_FULL_SPEED)
		return mtxorb_pwm_write(hwmon, channel, U8_MAX, false);
	if (value != PWM_MANUAL)
		return mtxorb_reject(hwmon->parent, -EINVAL,
				     "pwm%d_enable takes 0 for full speed or 1 for manual control",
				     channel + 1);
	if (mtxorb_is_closing(hwmon->worker))
		return -ENODEV;

	/* The fan keeps its speed, which the driver may not know. */
	WRITE_ONCE(hwmon->fans[channel].manual, true);
	return 0;
}

static int mtxorb_pwm_write_frequency(struct mtxorb_hwmon *hwmon, long hertz)
{
	if (hertz < 1)
		return mtxorb_reject(hwmon->parent, -EINVAL,
				     "a PWM frequency starts at 1 here: pwm_base_frequency takes the steps below");

	return mtxorb_set(hwmon->worker, MTXORB_SET_PWM_FREQUENCY,
			  mtxorb_pwm_nearest(min_t(u64, hertz, U32_MAX) * 1000));
}

static int mtxorb_hwmon_write(struct device *dev, enum hwmon_sensor_types type, u32 attr,
			      int channel, long value)
{
	struct mtxorb_hwmon *hwmon = dev_get_drvdata(dev);

	if (type == hwmon_pwm) {
		if (attr == hwmon_pwm_freq)
			return mtxorb_pwm_write_frequency(hwmon, value);
		if (attr == hwmon_pwm_enable)
			return mtxorb_pwm_write_enable(hwmon, channel, value);
		return mtxorb_pwm_write(hwmon, channel, value, true);
	}

	if (value < 1 || value > MAX_PULSES)
		return mtxorb_reject(hwmon->parent, -EINVAL, "fan%d_pulses takes 1 to %u",
				     channel + 1, MAX_PULSES);

	WRITE_ONCE(hwmon->fans[channel].pulses, value);
	return 0;
}

static umode_t mtxorb_hwmon_mode(const void *data, enum hwmon_sensor_types type, u32 attr,
				 int channel)
{
	const struct mtxorb_hwmon *hwmon = data;
	const struct mtxorb_worker *worker = hwmon->worker;

	if (channel >= (type == hwmon_fan ? worker->model.fans : worker->model.pwms))
		return 0;
	if (type == hwmon_fan)
		return attr == hwmon_fan_input ? 0444 : 0644;
	if (attr == hwmon_pwm_freq && !mtxorb_has_cmd(worker, MTXORB_CMD_PWM_FREQUENCY))
		return 0;
	return 0644;
}

static const struct hwmon_ops mtxorb_hwmon_ops = {
	.is_visible = mtxorb_hwmon_mode,
	.read = mtxorb_hwmon_read,
	.write = mtxorb_hwmon_write,
};

#define FAN	(HWMON_F_INPUT | HWMON_F_PULSES)
#define PWM	(HWMON_PWM_INPUT | HWMON_PWM_ENABLE | HWMON_PWM_FREQ)

static const struct hwmon_channel_info *mtxorb_hwmon_channels[] = {
	HWMON_CHANNEL_INFO(fan, FAN, FAN, FAN, FAN),
	HWMON_CHANNEL_INFO(pwm, PWM, PWM, PWM, PWM),
	NULL
};

static const struct hwmon_chip_info mtxorb_hwmon_chip = {
	.ops = &mtxorb_hwmon_ops,
	.info = mtxorb_hwmon_channels,
};

int mtxorb_hwmon_add(struct mtxorb *lcd)
{
	struct mtxorb_hwmon *hwmon;
	unsigned int i;

	if (!lcd->worker.model.pwms)
		return 0;

	hwmon = devm_kzalloc(&lcd->dev, sizeof(*hwmon), GFP_KERNEL);
	if (!hwmon)
		return -ENOMEM;

	hwmon->worker = &lcd->worker;
	hwmon->parent = &lcd->dev;
	mutex_init(&hwmon->lock);
	for (i = 0; i < ARRAY_SIZE(hwmon->fans); i++)
		hwmon->fans[i].pulses = DEFAULT_PULSES;

	return PTR_ERR_OR_ZERO(devm_hwmon_device_register_with_info(&lcd->dev, "mtxorb", hwmon,
								    &mtxorb_hwmon_chip, NULL));
}
