// SPDX-License-Identifier: GPL-2.0
/* The command "attach": identifies the module, then holds its port open. */
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "cmd/cmd.h"
#include "config/config.h"
#include "port/port.h"

/* Time enough for another mtxorbctl to try every rate */
#define OTHER_ATTACH_MS	30000

/* One LK204-25 has been seen to give this type too. */
#define PK204_TYPE	0x4d

/* Of the USB vendor 1B3D, only the products 01xx speak our protocol. */
#define OUR_PRODUCT_SERIES	0x01
#define FIRST_GX_PRODUCT	0x000a
#define LAST_GX_PRODUCT		0x000c

static const char * const silent_models[] = {
	"lk204-25", "generic", "adafruit-backpack", "minimal", NULL
};

static void take_value(struct request *request, const char *key, const char *value)
{
	char cause[VALUE_SIZE];

	if (value && !request_take(request, key, value, cause))
		die_usage("%s", cause);
}

/* Returns the port's path. */
static const char *parse_options(struct request *request, bool *foreground, int argc, char **argv)
{
	char *model = NULL, *size = NULL, *baud = NULL;
	const struct text_option options[] = {
		{ "--model", .value = &model },
		{ "--size", .value = &size },
		{ "--baud", .value = &baud },
		{ "--foreground", .flag = foreground },
		{ }
	};
	static char path[PATH_MAX];

	argc = take_options(argc, argv, options);
	take_value(request, "model", model);
	take_value(request, "size", size);
	take_value(request, "baud", baud);
	if (argc != 2)
		die_usage("attach needs one port, such as /dev/ttyUSB0");

	if (*argv[1] == '/' || !access(argv[1], F_OK))
		return argv[1];
	snprintf(path, sizeof(path), "/dev/%s", argv[1]);
	return path;
}

static noreturn void die_unknown_model(const char *model)
{
	char models[TEXT_SIZE];

	read_text(MODULE_DIR "/parameters/models", models, sizeof(models));
	for (char *letter = models; *letter; letter++)
		if (*letter == '\n')
			*letter = ' ';
	die("unknown model '%s'; choose one of: %s", model, models);
}

static noreturn void die_of_size(const char *path, const struct mtxorb_attach *result)
{
	const char *model = result->model;

	if (!*model)
		model = result->found;
	if (result->columns)
		die("the %s cannot be %ux%u; %s, and none is above 40x4 or 24x6", model,
		    result->columns, result->rows, "give a size only to a model that has none");
	die("the model '%s' has no size of its own; pass --size 20x4 or the like, %s%s.conf",
	    model, "or put SIZE=20x4 in " CONFIG_DIR "/", port_name(path));
}

/* Names a graphic module that the driver has refused. */
static const char *graphic_kind(const struct mtxorb_attach *result)
{
	switch (result->graphic_kind) {
	case MTXORB_GRAPHIC_EARLY:
		return "an early board, with firmware before 5.0";
	case MTXORB_GRAPHIC_240X128:
		return "a GLK240128 or GLT240128, of 240x128 pixels";
	case MTXORB_GRAPHIC_TOO_WIDE:
		return "a module that is over 255 pixels wide";
	case MTXORB_GRAPHIC_GOK:
		return "a GOK model";
	default:
		return "a model that is not known";
	}
}

/* These speak other protocols, so they get not even a question. */
static void refuse_foreign_product(const struct port *port)
{
	const char *kind = "a module such as a GTT or an EVE";
	unsigned int product = port->later_product;

	if (!product || product >> 8 == OUR_PRODUCT_SERIES)
		return;
	if (product >= FIRST_GX_PRODUCT && product <= LAST_GX_PRODUCT)
		kind = "a GX module";
	die("%s is USB product %04X, %s, which this driver does not support; %s", port->path,
	    product, kind, "use another program, or pass --model if it is a character module");
}

static noreturn void die_of_other_model(const char *path, const struct mtxorb_attach *result)
{
	const char *found = result->found, *cure = "leave out --model";

	if (!*found)
		found = "another model";
	if (result->type == PK204_TYPE)
		cure = "pass --model pk204-25 or, if it is an LCD, --model lk204-25";
	die("the module on %s says that it is %s (type 0x%02x), not %s; %s", path, found,
	    result->type, result->model, cure);
}

static noreturn void die_attaching(const char *path, const struct request *request,
				   const struct mtxorb_attach *result, int error)
{
	if (request->find_rate && (error == ETIMEDOUT || error == EPROTO))
		die("no answer on %s at any baud rate; check cable and power, or %s", path,
		    "pass --model and --baud (the lk204-25 never answers)");

	switch (error) {
	case ETIMEDOUT:
		die("no answer on %s at %u baud; pass --model (the lk204-25 never answers), %s",
		    path, request->rate->baud, "or check cable and power and try --baud auto");
	case EPROTO:
		die("garbled answers on %s at %u baud; try --baud auto, and let go of the keys",
		    path, request->rate->baud);
	case ENOENT:
		die_unknown_model(result->model);
	case EINVAL:
		die_of_size(path, result);
	case EMEDIUMTYPE:
		die_of_other_model(path, result);
	case EPROTONOSUPPORT:
		if (!strcmp(result->found, "graphic"))
			die("the module on %s has type 0x%02x, so it is a graphic one: %s, %s; %s",
			    path, result->type, graphic_kind(result),
			    "which this driver does not support", "use another program");
		die("the module on %s has type 0x%02x, which is graphic or unknown; %s", path,
		    result->type, "if it shows characters, pass --model generic and --size");
	case ECOMM:
		die("%s does not take bytes; check the adapter, or plug it in again", path);
	case ENODEV:
	case EIO:
		die("%s hung up; plug the module in again", path);
	case EINTR:
		die("interrupted before %s was attached; run this again", path);
	default:
		die("cannot attach %s: %s; see dmesg", path, strerror(error));
	}
}

/* Returns the display's number, or -errno. @request ends up with the last rate that was tried. */
static int identify(const struct port *port, struct request *request, struct mtxorb_attach *result)
{
	for (;;) {
		int number;

		*result = request->ioctl;
		number = ioctl(port->fd, MTXORB_IOC_ATTACH, result);
		if (number >= 0)
			return number;
		if (interrupted)
			return -EINTR;

		if (errno == EINVAL && request->size_is_default) {
			request->size_is_default = false;
			request->ioctl.columns = 0;
			request->ioctl.rows = 0;
		} else if ((errno == ETIMEDOUT || errno == EPROTO) && request->find_rate &&
			   request->rate[1].baud) {
			request->ioctl.flags = MTXORB_ATTACH_MUST_ANSWER;
			request->rate++;
			port_set_rate(port, request->rate);
		} else {
			return -errno;
		}
	}
}

/* The user may have forgotten a file that has a say in a failure. */
static void name_lines_in_force(const struct config *config)
{
	for (size_t i = 0; i < config->count; i++) {
		const struct entry *entry = &config->entries[i];

		if (request_has_key(entry->key) && config_find(config, entry->key) == entry)
			warnx("%s:%u has %s=%s", entry->file, entry->line, config_key_name(entry),
			      entry->value);
	}
}

/* Returns the display's number. */
static int attach(const struct port *port, int ldisc, struct request *request,
		  const struct config *config)
{
	bool was_asked_to_search = request->find_rate;
	struct mtxorb_attach result;
	int number;

	if (request->find_rate)
		request->ioctl.flags = MTXORB_ATTACH_MUST_ANSWER;
	/* These always answer, and nobody is there to give the rate when one is plugged in. */
	if (port->is_later_usb && !request->rate && !*request->ioctl.model)
		request->find_rate = true;
	if (!request->rate)
		request->rate = rates;
	port_set_rate(port, request->rate);
	port_set_ldisc(port, ldisc);

	number = identify(port, request, &result);
	if (number < 0) {
		name_lines_in_force(config);
		die_attaching(port->path, request, &result, -number);
	}

	/* A USB chip would hold this byte back for longer than a graphic module takes to draw. */
	if (result.pacing_byte)
		port_set_event_char(port, result.pacing_byte);
	if (was_asked_to_search)
		warnx("the module answers at %u baud", request->rate->baud);
	else if (request->find_rate && request->rate != rates)
		warnx("the module answers at %u baud; to skip the search, put BAUD=%u in %s%s.conf",
		      request->rate->baud, request->rate->baud, CONFIG_DIR "/",
		      port_name(port->path));
	if (!result.answered && !is_among(result.model, silent_models))
		warnx("the %s did not answer, so it is attached by name; %s", result.model,
		      "if it shows nothing, check cable, power and --baud");
	return number;
}

/*
 * udev attaches the later USB modules by itself, while their owners' scripts do
 * so by hand. Whichever comes second uses the display that the first has made.
 */
static bool share_display(const struct port *port, const char *wanted, bool foreground)
{
	long long deadline = now_ms() + OTHER_ATTACH_MS;
	char model[VALUE_SIZE];
	struct display display;

	for (;;) {
		if (!flock(port->fd, LOCK_EX | LOCK_NB))
			return false;
		if (display_on_port(port->device, &display))
			break;
		if (!pause_until(deadline))
			return false;
	}
	if (!display_get(&display, "model", model) ||
	    (*wanted && strcmp(wanted, model) && strcmp(wanted, "generic")))
		return false;

	warnx("%s was attached already, as the %s", port->path, model);
	warn_of_lcd_link();
	printf("/dev/%s\n", display.name);
	fflush(stdout);
	/* The lock comes free when the holder ends. */
	if (foreground && flock(port->fd, LOCK_EX))
		port_detach(port);
	return true;
}

/* If a misspelt key makes the attach fail, "apply" never runs to report it. */
static void report_unknown_keys(struct config *config)
{
	char cause[VALUE_SIZE];

	for (size_t i = 0; i < config->count; i++)
		if (!setting_is_known(config->entries[i].key, cause))
			config_report(config, &config->entries[i], cause);
}

int cmd_attach(int argc, char **argv)
{
	struct request request = { };
	struct config config = { };
	bool foreground = false;
	struct display display;
	const char *path;
	struct port port;
	sigset_t signals;
	int ldisc, number;

	path = parse_options(&request, &foreground, argc, argv);
	config_read_for_port(&config, path);
	report_unknown_keys(&config);
	request_complete(&request, &config);

	port = port_find(path);
	if (!*request.ioctl.model)
		refuse_foreign_product(&port);
	ldisc = ldisc_load();
	/* Before we open it, or an exclusive flag would outlast the program that set it. */
	port_wait_until_unused(path);
	catch_signals(&signals);

	/*
	 * A tty echoes from its open until its rate is set, so a key would go back to the
	 * module. All that takes time is done by now, and only a few ioctls come in between.
	 */
	port_open(&port);
	if (port.is_later_usb && share_display(&port, request.ioctl.model, foreground))
		return EXIT_SUCCESS;
	port_claim(&port, ldisc);
	number = attach(&port, ldisc, &request, &config);
	config_free(&config);
	if (display_on_port(port.device, &display))
		display_restore_nodes(&display);
	hold_port(&port, number, foreground, &signals);
	return EXIT_SUCCESS;
}
