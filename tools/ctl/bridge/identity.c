// SPDX-License-Identifier: GPL-2.0
/* Which module a display is, from its attributes and from what its owner says in the files. */
#include <string.h>

#include "bridge/bridge.h"
#include "config/config.h"

#define TYPE_LCD2041		0x05
#define TYPE_VFD2041		0x0c
#define FIRST_LATER_VERSION	0x50
#define BLANK_VERSION		0xff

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

static unsigned int get_hex(const struct display *display, const char *attribute,
			    unsigned int otherwise)
{
	char value[VALUE_SIZE];

	return display_get(display, attribute, value) ? strtoul(value, NULL, 16) : otherwise;
}

/* A module that does not answer, as an early one on I2C, is given the type of its model. */
static unsigned int type_of(const struct display *display)
{
	static const char variable[] = "MTXORB_TYPE=";
	char text[VALUE_SIZE];
	const char *found;

	if (display_has(display, "type"))
		return get_hex(display, "type", 0);
	if (display_find_in_child(display, "input*", "id/product", text))
		return get_hex(display, text, 0);
	display_get(display, "uevent", text);
	found = strstr(text, variable);
	return found ? strtoul(found + strlen(variable), NULL, 16) : 0;
}

/* After an upgrade, a driver that does not tell the family may still be loaded. */
static const char *guess_family(const char *model, unsigned int version)
{
	if (strstr(model, "backpack"))
		return "backpack";
	if (!version)
		return model;
	return version >= FIRST_LATER_VERSION && version < BLANK_VERSION ? "later" : "early";
}

static const struct bridge_dialect *dialect_of(const struct display *display, unsigned int version)
{
	char told[VALUE_SIZE], model[VALUE_SIZE];
	const char *family = told;

	display_get(display, "model", model);
	if (!display_get(display, "firmware_family", told))
		family = guess_family(model, version);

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
	int is_on = entry ? parse_switch(entry->value) : -1;

	return is_on < 0 ? otherwise : is_on;
}

static void take_owners_word(const struct display *display, struct bridge_identity *identity)
{
	struct config config = { .is_quiet = true };

	config_read_for_display(&config, display);
	identity->wrap = configured(&config, "bridge_wrap", identity->wrap);
	identity->scroll = configured(&config, "bridge_scroll", identity->scroll);
	identity->owner_allows_storing = configured(&config, "bridge_store", false);
	config_free(&config);
}

/* This may take a while, as the driver asks for the serial number. No program waits for it then. */
struct bridge_identity bridge_identify(const struct display *display)
{
	struct bridge_identity identity = {
		.serial_number = get_hex(display, "serial_number", NO_READING),
		.type = type_of(display),
		.version = display_get_version(display),
		.max_brightness = display_get_number(display, "max_brightness"),
		.vfd = bridge_is_vfd(display),
		.keyless = !has_child(display, "input*"),
		.seven_keys = has_child(display, "*::keypad"),
		.outputs_are_leds = has_child(display, "*:indicator-1"),
	};
	const struct bridge_dialect *dialect = dialect_of(display, identity.version);
	bool starts_unwrapped = dialect == &bridge_early &&
				(identity.type == TYPE_LCD2041 || identity.type == TYPE_VFD2041);

	identity.dialect = dialect;
	identity.wrap = dialect->text.wrap && !starts_unwrapped;
	identity.scroll = dialect->text.scroll;
	take_owners_word(display, &identity);
	/* These come last, so that they are 0 if the display went away meanwhile. */
	identity.columns = display_get_number(display, "columns");
	identity.rows = display_get_number(display, "rows");
	return identity;
}
