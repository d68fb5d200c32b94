// SPDX-License-Identifier: GPL-2.0
/* The model, size and baud rate to attach with, from options and from the files. */
#include <stdio.h>
#include <string.h>

#include "config/config.h"
#include "port/port.h"

static const char * const keys[] = { "model", "size", "baud", NULL };

bool request_has_key(const char *key)
{
	return is_among(key, keys);
}

static bool take_model(struct request *request, const char *text, char *cause)
{
	char *model = request->ioctl.model;

	snprintf(cause, VALUE_SIZE, "unknown model '%.80s'", text);
	if (snprintf(model, MTXORB_NAME_SIZE, "%s", text) >= MTXORB_NAME_SIZE)
		return false;
	to_lower(model);
	return true;
}

/* Which sizes a model can have is for the driver to say. */
static bool take_size(struct request *request, const char *text, char *cause)
{
	static const char * const signs[] = { "x", "*", "\u00d7", NULL };
	unsigned int columns, rows;
	char sign[3], extra;

	snprintf(cause, VALUE_SIZE, "'%.80s' is not a size such as 20x4", text);
	if (sscanf(text, "%3u %2[^0-9 ] %3u %c", &columns, sign, &rows, &extra) != 3 ||
	    !is_among(sign, signs) || !columns || columns > 255 || !rows || rows > 255)
		return false;
	request->ioctl.columns = columns;
	request->ioctl.rows = rows;
	return true;
}

static bool take_baud(struct request *request, const char *text, char *cause)
{
	char *end;
	unsigned long baud = strtoul(text, &end, 10);

	request->rate = rates;
	request->find_rate = !strcasecmp(text, "auto");
	if (request->find_rate)
		return true;

	cause += sprintf(cause, "the baud rate '%.80s' is not one of", text);
	for (; request->rate->baud; request->rate++) {
		if (request->rate->baud == baud && !*end)
			return true;
		cause += sprintf(cause, " %u", request->rate->baud);
	}
	sprintf(cause, " auto");
	return false;
}

/* An empty @value counts as not given. In a file, that cancels an earlier file's value. */
bool request_take(struct request *request, const char *key, const char *value, char *cause)
{
	if (!*value)
		return true;
	if (!strcmp(key, "model"))
		return take_model(request, value, cause);
	if (!strcmp(key, "size"))
		return take_size(request, value, cause);
	return take_baud(request, value, cause);
}

static void take_entry(struct request *request, struct config *config, const struct entry *entry)
{
	char cause[VALUE_SIZE];

	if (!entry || request_take(request, entry->key, entry->value, cause))
		return;
	/* A guess could send the module noise, or another model's commands. */
	config_report(config, entry, cause);
	die("nothing was attached; correct that line");
}

/* Takes from the files what no option has given. */
void request_complete(struct request *request, struct config *config)
{
	const struct entry *model = config_find(config, "model");
	const struct entry *size = config_find(config, "size");
	char cause[VALUE_SIZE];

	if (!*request->ioctl.model)
		take_entry(request, config, model);
	else if (model && *model->value && strcasecmp(model->value, request->ioctl.model))
		size = NULL; /* It is another model's. */

	if (size && !request->ioctl.columns) {
		take_entry(request, config, size);
		request->size_is_default = !strcmp(size->file, DEFAULT_FILE);
	}
	if (!request->rate)
		take_entry(request, config, config_find(config, "baud"));
	/* It comes set to this rate, and cannot be searched for since it never answers. */
	if (!request->rate && !strcmp(request->ioctl.model, "adafruit-backpack"))
		take_baud(request, "9600", cause);
}
