// SPDX-License-Identifier: GPL-2.0
/* Which module a display is, from its attributes and from what its owner says in the files. */
#include <libudev.h>
#include <stdio.h>
#include <string.h>

#include "bridge/bridge.h"
#include "config/config.h"
#include "port/port.h"

#define TYPE_LCD2041		0x05
#define TYPE_VFD2041		0x0c

bool bridge_is_graphic(const struct display *display)
{
	char family[VALUE_SIZE];

	return display_get(display, "firmware_family", family) && !strcmp(family, "graphic");
}

bool bridge_is_vfd(const struct display *display)
{
	return display_has(display, "brightness_inverted");
}

static bool has_child(const struct display *display, const char *pattern)
{
	char attribute[VALUE_SIZE];

	return display_find_in_child(display, pattern, "", attribute);
}

/* @text is NULL if the device lacks the attribute or the property. */
static unsigned int hex_or(const char *text, unsigned int otherwise)
{
	if (!text)
		return otherwise;
	return strtoul(text, NULL, 16);
}

/* A module that does not answer, as an early one on I2C, is given the type of its model. */
static unsigned int type_of(struct udev_device *device)
{
	unsigned int of_model = hex_or(udev_device_get_property_value(device, "MTXORB_TYPE"), 0);

	return hex_or(udev_device_get_sysattr_value(device, "type"), of_model);
}

/* The serial number of an adapter does not count, since any module can be wired to that. */
static void read_usb_serial(struct udev_device *device, struct bridge_identity *identity)
{
	struct udev_device *usb;
	const char *serial;

	usb = udev_device_get_parent_with_subsystem_devtype(device, "usb", "usb_device");
	if (!usb)
		return;
	if (!usb_id_is_module(hex_or(udev_device_get_sysattr_value(usb, "idVendor"), 0),
			      hex_or(udev_device_get_sysattr_value(usb, "idProduct"), 0)))
		return;
	serial = udev_device_get_sysattr_value(usb, "serial");
	if (serial)
		snprintf(identity->usb_serial, sizeof(identity->usb_serial), "%s", serial);
}

static void read_numbers(const struct bridge_display *display, struct bridge_identity *identity)
{
	struct udev_device *device;

	device = udev_device_new_from_subsystem_sysname(display->udev, "mtxorb",
							display->found.name);
	if (!device)
		return;
	identity->type = type_of(device);
	identity->serial_number = hex_or(udev_device_get_sysattr_value(device, "serial_number"),
					 NO_READING);
	read_usb_serial(device, identity);
	udev_device_unref(device);
}

static const struct bridge_dialect *dialect_of(const struct display *display)
{
	char family[VALUE_SIZE], model[VALUE_SIZE];

	display_get(display, "model", model);
	display_get(display, "firmware_family", family);

	if (!strcmp(family, "backpack"))
		return &bridge_backpack;
	if (!strcmp(family, "minimal"))
		return &bridge_minimal;
	if (!strcmp(family, "later"))
		return &bridge_later;
	/* A silent module may have either firmware, but those with PWM had only the early one. */
	if (!strcmp(family, "early") || strstr(model, "-24-usb") || strstr(model, "-25pc"))
		return &bridge_early;
	return &bridge_unknown;
}

static bool configured(const struct config *config, const char *key, bool otherwise)
{
	const struct entry *entry = config_find(config, key);

	if (!entry || parse_switch(entry->value) < 0)
		return otherwise;
	return parse_switch(entry->value);
}

void bridge_read_owners_files(const struct display *display, struct bridge_identity *identity)
{
	struct config config = { .is_quiet = true };

	config_read_for_display(&config, display);
	identity->wrap = configured(&config, "bridge_wrap", identity->wrap);
	identity->scroll = configured(&config, "bridge_scroll", identity->scroll);
	identity->owner_allows_storing = configured(&config, "bridge_store", false);
	config_free(&config);
}

/* This may take a while, as the driver asks for the serial number. No program waits for it then. */
struct bridge_identity bridge_identify(const struct bridge_display *through)
{
	const struct display *display = &through->found;
	struct bridge_identity identity = {
		.serial_number = NO_READING,
		.version = display_get_version(display),
		.max_brightness = display_get_number(display, "max_brightness"),
		.vfd = bridge_is_vfd(display),
		.keyless = !has_child(display, "input*"),
		.seven_keys = has_child(display, "*::keypad"),
		.outputs_are_leds = has_child(display, "*:indicator-1"),
	};
	const struct bridge_dialect *dialect = dialect_of(display);
	bool starts_unwrapped;

	read_numbers(through, &identity);
	starts_unwrapped = dialect == &bridge_early &&
			   (identity.type == TYPE_LCD2041 || identity.type == TYPE_VFD2041);
	identity.dialect = dialect;
	identity.wrap = dialect->text.wrap && !starts_unwrapped;
	identity.scroll = dialect->text.scroll;
	bridge_read_owners_files(display, &identity);
	/* These come last, so that they are 0 if the display went away meanwhile. */
	identity.columns = display_get_number(display, "columns");
	identity.rows = display_get_number(display, "rows");
	return identity;
}

/* Blank memory reads as all zeros or all ones. */
static bool has_serial_number(const struct bridge_identity *identity)
{
	return identity->serial_number != 0 && identity->serial_number != NO_READING;
}

/*
 * An output may drive a relay or a fan, so it is not enough that two modules look alike:
 * a serial number must say that they are one. LEDs mean the same on any module of a model.
 */
bool bridge_may_inherit_outputs(const struct bridge_identity *old,
				const struct bridge_identity *new)
{
	if (old->type != new->type || old->version != new->version ||
	    old->outputs_are_leds != new->outputs_are_leds)
		return false;
	if (new->outputs_are_leds)
		return true;

	if (has_serial_number(old) && has_serial_number(new) &&
	    old->serial_number != new->serial_number)
		return false;
	if (*old->usb_serial && *new->usb_serial)
		return !strcmp(old->usb_serial, new->usb_serial);
	return has_serial_number(old) && has_serial_number(new);
}
