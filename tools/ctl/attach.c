// SPDX-License-Identifier: GPL-2.0
/* The command "attach": identifies the module, then holds its port open. */
#include <ctype.h>
#include <errno.h>
#include <getopt.h>
#include <linux/mtxorb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>

#include "ctl.h"

/* Time enough for another mtxorbctl to try every rate */
#define OTHER_ATTACH_MS	30000

struct options {
	struct mtxorb_attach request;
	const struct rate *rate;
	/* --baud auto */
	bool find_rate;
	bool has_rate;
	bool foreground;
};

static const char * const silent_models[] = {
	"lk204-25", "generic", "adafruit-backpack", "minimal", NULL
};

static void parse_model(struct options *options, const char *text)
{
	char *model = options->request.model;

	if (snprintf(model, MTXORB_NAME_SIZE, "%s", text) >= MTXORB_NAME_SIZE)
		die_usage("unknown model '%s'", text);
	for (; *model; model++)
		*model = tolower((unsigned char)*model);
}

static void parse_size(struct options *options, const char *text)
{
	unsigned int columns, rows;
	char extra;

	if (sscanf(text, "%3ux%3u%c", &columns, &rows, &extra) != 2 ||
	    !columns || columns > 255 || !rows || rows > 255)
		die_usage("'%s' is not a size such as 20x4", text);
	options->request.columns = columns;
	options->request.rows = rows;
}

static void parse_baud(struct options *options, const char *text)
{
	char known[VALUE_SIZE] = "", *end;
	unsigned long baud = strtoul(text, &end, 10);

	options->rate = rates;
	options->has_rate = true;
	options->find_rate = !strcmp(text, "auto");
	if (options->find_rate)
		return;
	for (; options->rate->baud; options->rate++) {
		if (options->rate->baud == baud && !*end)
			return;
		sprintf(known + strlen(known), " %u", options->rate->baud);
	}
	die_usage("the baud rate '%s' is not one of%s auto", text, known);
}

/* Returns the port's path. */
static const char *parse_options(struct options *options, int argc, char **argv)
{
	enum { MODEL = 1, SIZE, BAUD, FOREGROUND };
	static const struct option known[] = {
		{ "model", required_argument, NULL, MODEL },
		{ "size", required_argument, NULL, SIZE },
		{ "baud", required_argument, NULL, BAUD },
		{ "foreground", no_argument, NULL, FOREGROUND },
		{ }
	};
	int option;

	while ((option = getopt_long(argc, argv, ":", known, NULL)) != -1) {
		if (option == FOREGROUND)
			options->foreground = true;
		else if (option > FOREGROUND)
			die_bad_option(option, argv);
		else if (!*optarg)
			continue; /* The systemd unit passes unset variables like this. */
		else if (option == MODEL)
			parse_model(options, optarg);
		else if (option == SIZE)
			parse_size(options, optarg);
		else
			parse_baud(options, optarg);
	}
	if (argc - optind != 1)
		die_usage("attach needs one port, such as /dev/ttyUSB0");
	return argv[optind];
}

static noreturn void die_unknown_model(const char *model)
{
	char models[TEXT_SIZE];

	read_text("/sys/module/mtxorb/parameters/models", models, sizeof(models));
	for (char *end = models; (end = strchr(end, '\n'));)
		*end = ' ';
	die("unknown model '%s'; choose one of: %s", model, models);
}

static noreturn void die_of_size(const char *path, const struct mtxorb_attach *result)
{
	const char *model = *result->model ? result->model : result->found;

	if (result->columns)
		die("the %s cannot be %ux%u; %s, and none is above 40x4 or 24x6", model,
		    result->columns, result->rows, "give a size only to a model that has none");
	die("the model '%s' has no size of its own; pass --size 20x4 or the like, %s%s.conf",
	    model, "or put SIZE=20x4 in " CONFIG_DIR "/", port_name(path));
}

static noreturn void die_attaching(const char *path, const struct options *options,
				   const struct mtxorb_attach *result, int error)
{
	if (options->find_rate && (error == ETIMEDOUT || error == EPROTO))
		die("no answer on %s at any baud rate; check cable and power, or %s", path,
		    "pass --model and --baud (the lk204-25 never answers)");

	switch (error) {
	case ETIMEDOUT:
		die("no answer on %s at %u baud; pass --model (the lk204-25 never answers), %s",
		    path, options->rate->baud, "or check cable and power and try --baud auto");
	case EPROTO:
		die("garbled answers on %s at %u baud; try --baud auto, and let go of the keys",
		    path, options->rate->baud);
	case ENOENT:
		die_unknown_model(result->model);
	case EINVAL:
		die_of_size(path, result);
	case EMEDIUMTYPE:
		die("the module on %s says that it is %s (type 0x%02x), not %s; leave out --model",
		    path, *result->found ? result->found : "another model", result->type,
		    result->model);
	case EPROTONOSUPPORT:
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

/* Returns the display's number. */
static int attach(const struct port *port, int ldisc, struct options *options)
{
	struct mtxorb_attach result;
	int number;

	if (options->find_rate)
		options->request.flags = MTXORB_ATTACH_MUST_ANSWER;
	/* These always answer, and nobody is there to give the rate when one is plugged in. */
	if (port->is_later_usb && !options->has_rate && !*options->request.model)
		options->find_rate = true;
	port_set_rate(port, options->rate);
	port_set_ldisc(port, ldisc);

	for (;;) {
		result = options->request;
		number = ioctl(port->fd, MTXORB_IOC_ATTACH, &result);
		if (number >= 0)
			break;
		if (interrupted)
			errno = EINTR;
		if (!options->find_rate || (errno != ETIMEDOUT && errno != EPROTO) ||
		    !options->rate[1].baud)
			die_attaching(port->path, options, &result, errno);
		options->request.flags = MTXORB_ATTACH_MUST_ANSWER;
		port_set_rate(port, ++options->rate);
	}

	if (options->find_rate && options->has_rate)
		warnx("the module answers at %u baud", options->rate->baud);
	else if (options->find_rate && options->rate != rates)
		warnx("the module answers at %u baud; to skip the search, put BAUD=%u in %s%s.conf",
		      options->rate->baud, options->rate->baud, CONFIG_DIR "/",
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
static bool share_display(const struct port *port, const struct options *options)
{
	const char *wanted = options->request.model;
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
	printf("/dev/%s\n", display.name);
	fflush(stdout);
	/* The lock comes free when the holder ends. */
	if (options->foreground && flock(port->fd, LOCK_EX))
		port_detach(port);
	return true;
}

int cmd_attach(int argc, char **argv)
{
	struct options options = { .rate = rates };
	const char *path = parse_options(&options, argc, argv);
	struct port port;
	sigset_t signals;
	int number;

	/* Before we open it, or an exclusive flag would outlast the program that set it. */
	port_wait_until_unused(path);
	port = port_open(path);
	catch_signals(&signals);
	if (port.is_later_usb && share_display(&port, &options))
		return EXIT_SUCCESS;
	port_claim(&port, ldisc_number());
	number = attach(&port, ldisc_load(), &options);
	hold_port(&port, number, options.foreground, &signals);
	return EXIT_SUCCESS;
}
