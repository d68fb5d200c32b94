// SPDX-License-Identifier: GPL-2.0
/*
 * Each chip's highest temperature, each input that has a label of the owner's, each fan that is
 * there, and whatever is in alarm. Chips raise alarms against limits that nobody has set, which
 * are 0, so an alarm counts only if its limit makes sense.
 */
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "readings/chips.h"

/* An open or shorted input reads near an end of its range, such as -128, -55 or 127. */
#define COLDEST			(-50)
#define HOTTEST			126
#define HOTTEST_ON_SUPER_IO	110
/* An alarm lasts until the reading is so far clear of its limit, so that it does not flap. */
#define CLEARANCE_DEGREES	3
#define CLEARANCE_PERCENT	10

static bool read_value(const struct chip *chip, const struct input *input,
		       sensors_subfeature_type type, double *value)
{
	const sensors_subfeature *file;

	list_for_each(file, &input->files)
		if (file->type == type)
			return !sensors_get_value(chip->handle, file->number, value);
	return false;
}

static bool is_set(const struct chip *chip, const struct input *input,
		   sensors_subfeature_type flag)
{
	double value;

	return read_value(chip, input, flag, &value) && value;
}

/* A chip that does not tell its limit is taken at its word. */
static bool is_alarm(const struct chip *chip, const struct input *input,
		     sensors_subfeature_type flag, sensors_subfeature_type limit)
{
	double value;

	if (!is_set(chip, input, flag))
		return false;
	return !read_value(chip, input, limit, &value) || value > 0;
}

static struct sensor *add_sensor(struct list *sensors, const struct chip *chip,
				 const struct input *input, enum sensor_kind kind, double value)
{
	struct sensor *sensor = list_add(sensors, sizeof(*sensor));
	char id[2 * VALUE_SIZE];

	snprintf(id, sizeof(id), "%s/%s", chip->name, input->feature->name);
	COPY(sensor->id, id);
	COPY(sensor->name, input->label);
	sensor->kind = kind;
	sensor->value = value + 0.5;
	if (value < 0)
		sensor->value = value - 0.5;
	return sensor;
}

static bool is_wired(const struct chip *chip, const struct input *input, double degrees)
{
	if (degrees <= COLDEST || degrees >= HOTTEST)
		return false;
	if (chip->kind == CHIP_SUPER_IO && !input->is_labelled &&
	    (degrees <= 0 || degrees >= HOTTEST_ON_SUPER_IO))
		return false;
	return !is_set(chip, input, SENSORS_SUBFEATURE_TEMP_FAULT);
}

static bool is_too_hot(const struct chip *chip, struct input *input, double degrees)
{
	if (!input->knows_critical)
		read_value(chip, input, SENSORS_SUBFEATURE_TEMP_CRIT, &input->critical);
	input->knows_critical = true;
	if (input->critical > 0 && degrees >= input->critical) {
		input->passed_limit = input->critical;
		return true;
	}
	/* Intel's processors keep this flag until the next boot, so the limit has the say. */
	if (!input->critical && is_alarm(chip, input, SENSORS_SUBFEATURE_TEMP_CRIT_ALARM,
					 SENSORS_SUBFEATURE_TEMP_CRIT))
		return true;
	if (is_alarm(chip, input, SENSORS_SUBFEATURE_TEMP_ALARM, SENSORS_SUBFEATURE_TEMP_MAX) ||
	    is_alarm(chip, input, SENSORS_SUBFEATURE_TEMP_MAX_ALARM, SENSORS_SUBFEATURE_TEMP_MAX)) {
		read_value(chip, input, SENSORS_SUBFEATURE_TEMP_MAX, &input->passed_limit);
		return true;
	}
	if (degrees <= input->passed_limit - CLEARANCE_DEGREES)
		input->passed_limit = 0;
	return input->passed_limit > 0;
}

/* One line stands for the inputs that have no label: the highest in alarm, or else the highest. */
static void add_temperatures(struct list *sensors, const struct chip *chip)
{
	struct input *input, *worst = NULL;
	bool worst_is_too_hot = false;
	double degrees, highest = 0;
	struct sensor *sensor;

	list_for_each(input, &chip->inputs) {
		bool too_hot;

		if (input->feature->type != SENSORS_FEATURE_TEMP ||
		    !read_value(chip, input, SENSORS_SUBFEATURE_TEMP_INPUT, &degrees) ||
		    !is_wired(chip, input, degrees))
			continue;
		too_hot = is_too_hot(chip, input, degrees);
		if (input->is_labelled) {
			sensor = add_sensor(sensors, chip, input, SENSOR_TEMPERATURE, degrees);
			sensor->is_in_alarm = too_hot;
		} else if (!worst || (too_hot && !worst_is_too_hot) ||
			   (too_hot == worst_is_too_hot && degrees > highest)) {
			worst = input;
			worst_is_too_hot = too_hot;
			highest = degrees;
		}
	}
	if (!worst)
		return;
	sensor = add_sensor(sensors, chip, worst, SENSOR_TEMPERATURE, highest);
	sensor->is_in_alarm = worst_is_too_hot;
	COPY(sensor->id, chip->name);
	COPY(sensor->name, chip->name);
}

/* The owner may have lowered it since the alarm. */
static bool is_near_minimum(const struct chip *chip, const struct input *input, double rpm)
{
	double minimum;

	return read_value(chip, input, SENSORS_SUBFEATURE_FAN_MIN, &minimum) &&
	       rpm * 100 < minimum * (100 + CLEARANCE_PERCENT);
}

/* A header with no fan reads 0, as a fan that has stopped does. Only the latter has a minimum. */
static void add_fan(struct list *sensors, const struct chip *chip, struct input *input)
{
	double rpm, minimum = 0;
	bool is_in_alarm;

	if (!read_value(chip, input, SENSORS_SUBFEATURE_FAN_INPUT, &rpm))
		return;
	is_in_alarm = is_set(chip, input, SENSORS_SUBFEATURE_FAN_ALARM) ||
		      is_set(chip, input, SENSORS_SUBFEATURE_FAN_MIN_ALARM);
	if (is_in_alarm) {
		if (read_value(chip, input, SENSORS_SUBFEATURE_FAN_MIN, &minimum))
			is_in_alarm = rpm < minimum;
		else
			is_in_alarm = rpm > 0;
	}
	if (is_in_alarm)
		input->passed_limit = minimum;
	else if (input->passed_limit && is_near_minimum(chip, input, rpm))
		is_in_alarm = true;
	else
		input->passed_limit = 0;
	if (rpm > 0 || is_in_alarm)
		add_sensor(sensors, chip, input, SENSOR_FAN, rpm)->is_in_alarm = is_in_alarm;
}

/* A Raspberry Pi reports a weak power supply with the first of these. */
static void add_voltage(struct list *sensors, const struct chip *chip, const struct input *input)
{
	static const sensors_subfeature_type alarms[][2] = {
		{ SENSORS_SUBFEATURE_IN_LCRIT_ALARM, SENSORS_SUBFEATURE_IN_LCRIT },
		{ SENSORS_SUBFEATURE_IN_CRIT_ALARM, SENSORS_SUBFEATURE_IN_CRIT },
		{ SENSORS_SUBFEATURE_IN_MIN_ALARM, SENSORS_SUBFEATURE_IN_MIN },
		{ SENSORS_SUBFEATURE_IN_MAX_ALARM, SENSORS_SUBFEATURE_IN_MAX },
		{ SENSORS_SUBFEATURE_IN_ALARM, SENSORS_SUBFEATURE_IN_MAX },
	};

	for (size_t i = 0; i < ARRAY_SIZE(alarms); i++) {
		struct sensor *sensor;

		if (!is_alarm(chip, input, alarms[i][0], alarms[i][1]))
			continue;
		sensor = add_sensor(sensors, chip, input, SENSOR_VOLTAGE, 0);
		sensor->is_in_alarm = true;
		if (!strcmp(input->label, input->feature->name))
			COPY(sensor->name, "Voltage");
		return;
	}
}

static void add_chips_sensors(struct list *sensors, const struct chip *chip)
{
	struct input *input;

	add_temperatures(sensors, chip);
	list_for_each(input, &chip->inputs) {
		if (input->feature->type == SENSORS_FEATURE_FAN)
			add_fan(sensors, chip, input);
		if (input->feature->type == SENSORS_FEATURE_IN)
			add_voltage(sensors, chip, input);
	}
}

static int compare_names(const void *a, const void *b)
{
	return strcmp((*(struct sensor * const *)a)->name, (*(struct sensor * const *)b)->name);
}

/* The fan1 of two chips become "GPU fan1" and "nct6775 fan1". */
static void tell_namesakes_apart(struct list *sensors)
{
	char previous[LABEL_SIZE] = "", name[2 * LABEL_SIZE];
	struct sensor *sensor, **sorted;
	struct list by_name = { };

	list_for_each(sensor, sensors)
		list_append(&by_name, &sensor, sizeof(sensor));
	list_sort(&by_name, sizeof(sensor), compare_names);
	sorted = by_name.items;

	for (size_t i = 0; i < by_name.count; i++) {
		bool is_shared = !strcmp(sorted[i]->name, previous);

		if (i + 1 < by_name.count && !compare_names(&sorted[i], &sorted[i + 1]))
			is_shared = true;
		sensor = sorted[i];
		COPY(previous, sensor->name);
		if (!is_shared || !strchr(sensor->id, '/'))
			continue;
		snprintf(name, sizeof(name), "%.*s %s", (int)strcspn(sensor->id, "/"), sensor->id,
			 sensor->name);
		COPY(sensor->name, name);
	}
	free(by_name.items);
}

static void *read_sensors(void *state)
{
	/* libsensors has one state for the whole process, so all of our watchers share ours. */
	static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
	static struct chips chips;
	struct list *sensors = list_new();
	struct sensor *sensor;
	struct chip *chip;

	(void)state;
	pthread_mutex_lock(&lock);
	chips_update(&chips);
	if (chips.is_misconfigured) {
		sensor = list_add(sensors, sizeof(*sensor));
		sensor->kind = SENSOR_BAD_CONFIGURATION;
	}
	list_for_each(chip, &chips.all)
		if (chip_may_be_read(chip))
			add_chips_sensors(sensors, chip);
	pthread_mutex_unlock(&lock);
	tell_namesakes_apart(sensors);
	return sensors;
}

const struct source sensors_source = {
	.name = "the sensors",
	.read = read_sensors,
	.free = list_free,
};
