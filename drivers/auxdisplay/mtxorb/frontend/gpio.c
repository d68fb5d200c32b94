// SPDX-License-Identifier: GPL-2.0
/* The general-purpose outputs as a GPIO chip. */

#include <linux/bitops.h>
#include <linux/gpio/driver.h>

#include "../compat.h"
#include "frontend.h"

#define LINE_NAME_SIZE	24

struct mtxorb_gpio {
	struct gpio_chip chip;
	const char *names[MTXORB_MAX_OUTPUTS];
	char text[MTXORB_MAX_OUTPUTS][LINE_NAME_SIZE];	/* what @names point to */
};

/* On a front panel, an output is either a GPIO line or an LED. */
static int mtxorb_gpio_claim_from_led(struct mtxorb *lcd, unsigned int offset, bool claim)
{
	if (!IS_ENABLED(CONFIG_MTXORB_LED) || !lcd->leds)
		return 0;
	return mtxorb_led_claim_output(lcd->leds, offset, claim);
}

static int mtxorb_gpio_request(struct gpio_chip *chip, unsigned int offset)
{
	struct mtxorb *lcd = to_mtxorb(chip->parent);
	int ret;

	ret = mtxorb_request_output(&lcd->worker, offset, true);
	if (ret == -EBUSY)
		return mtxorb_reject(chip->parent, ret,
				     "the outputs' pins serve the keypad: write gpo to pin_mode first");
	if (ret)
		return ret;

	ret = mtxorb_gpio_claim_from_led(lcd, offset, true);
	if (ret)
		mtxorb_request_output(&lcd->worker, offset, false);
	return ret;
}

static void mtxorb_gpio_free(struct gpio_chip *chip, unsigned int offset)
{
	struct mtxorb *lcd = to_mtxorb(chip->parent);

	/* While the output is requested, leds_inverted cannot give it to the other LED. */
	mtxorb_gpio_claim_from_led(lcd, offset, false);
	mtxorb_request_output(&lcd->worker, offset, false);
}

static int mtxorb_gpio_get_direction(struct gpio_chip *chip, unsigned int offset)
{
	return GPIO_LINE_DIRECTION_OUT;
}

static int mtxorb_gpio_direction_input(struct gpio_chip *chip, unsigned int offset)
{
	return -EINVAL;
}

static int mtxorb_gpio_write(struct gpio_chip *chip, unsigned long mask, unsigned long bits)
{
	struct mtxorb_worker *worker = gpiochip_get_data(chip);
	struct mtxorb_change changes[MTXORB_MAX_OUTPUTS];
	unsigned int offset, count = 0, i;
	int ret;

	for_each_set_bit(offset, &mask, chip->ngpio) {
		changes[count].setting = MTXORB_SET_GPO + offset;
		changes[count].value = test_bit(offset, &bits);
		count++;
	}

	ret = mtxorb_set_multiple(worker, changes, count);
	if (ret != -EAGAIN)
		return ret;

	/* The display is suspended, and another driver sets its line. The resume will send it. */
	for (i = 0; i < count; i++)
		mtxorb_set_nowait(worker, changes[i].setting, changes[i].value);
	return 0;
}

static int mtxorb_gpio_direction_output(struct gpio_chip *chip, unsigned int offset, int value)
{
	unsigned long bits = 0;

	if (value)
		bits = BIT(offset);
	return mtxorb_gpio_write(chip, BIT(offset), bits);
}

static int mtxorb_gpio_get(struct gpio_chip *chip, unsigned int offset)
{
	struct mtxorb_worker *worker = gpiochip_get_data(chip);

	/* An output cannot be read back, so this is the level that was last set. */
	return mtxorb_outputs_duty(mtxorb_wanted(worker), offset) != 0;
}

static mtxorb_gpio_result_t mtxorb_gpio_set(struct gpio_chip *chip, unsigned int offset, int value)
{
	return (mtxorb_gpio_result_t)mtxorb_gpio_direction_output(chip, offset, value);
}

static mtxorb_gpio_result_t mtxorb_gpio_set_multiple(struct gpio_chip *chip, unsigned long *mask,
						     unsigned long *bits)
{
	return (mtxorb_gpio_result_t)mtxorb_gpio_write(chip, *mask, *bits);
}

static const struct gpio_chip mtxorb_gpio_template = {
	/* No owner: 6.1 keeps that reference for good if a requested line is unplugged. */
	.request = mtxorb_gpio_request,
	.free = mtxorb_gpio_free,
	.get_direction = mtxorb_gpio_get_direction,
	.direction_input = mtxorb_gpio_direction_input,
	.direction_output = mtxorb_gpio_direction_output,
	.get = mtxorb_gpio_get,
	.set = mtxorb_gpio_set,
	.set_multiple = mtxorb_gpio_set_multiple,
	.base = -1,
	.can_sleep = true,
};

int mtxorb_gpio_add(struct mtxorb *lcd)
{
	struct mtxorb_gpio *gpio;
	struct gpio_chip *chip;
	int ret;
	u8 i;

	if (!lcd->worker.model.outputs)
		return 0;

	gpio = devm_kzalloc(&lcd->dev, sizeof(*gpio), GFP_KERNEL);
	if (!gpio)
		return -ENOMEM;

	chip = &gpio->chip;
	*chip = mtxorb_gpio_template;
	chip->label = dev_name(&lcd->dev);
	chip->parent = &lcd->dev;
	chip->ngpio = lcd->worker.model.outputs;

	for (i = 0; i < MTXORB_MAX_OUTPUTS; i++) {
		snprintf(gpio->text[i], sizeof(gpio->text[i]), "%s-GPO%u", chip->label, i + 1);
		gpio->names[i] = gpio->text[i];
	}

	ret = mtxorb_quirk_gpio_name_lines(chip, gpio->names);
	if (ret)
		return ret;

	return devm_gpiochip_add_data(&lcd->dev, chip, &lcd->worker);
}
