// SPDX-License-Identifier: GPL-2.0
/* The command "bridge": its options and its start. */
#include <errno.h>
#include <getopt.h>
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "bridge/bridge.h"
#include "cmd/cmd.h"
#include "config/config.h"

#define DEFAULT_LINK	"/run/mtxorb/%s.tty"

struct options {
	const char *display;
	const char *link;
	bool outputs;
	bool store;
	bool foreground;
	bool is_unit;
	bool all;
};

/* The bridge leaves its working directory, and uses its paths again later. */
static const char *absolute(const char *path)
{
	char folder[PATH_MAX], *whole;

	if (*path == '/')
		return path;
	if (!getcwd(folder, sizeof(folder)) || asprintf(&whole, "%s/%s", folder, path) < 0)
		die("cannot tell where %s is: %s; give its full path", path, strerror(errno));
	return whole;
}

static struct options parse_options(int argc, char **argv)
{
	enum { LINK = 1, OUTPUTS, STORE, FOREGROUND, UNIT, ALL };
	static const struct option known[] = {
		{ "link", required_argument, NULL, LINK },
		{ "outputs", no_argument, NULL, OUTPUTS },
		{ "store", no_argument, NULL, STORE },
		{ "foreground", no_argument, NULL, FOREGROUND },
		{ "unit", no_argument, NULL, UNIT },
		{ "all", no_argument, NULL, ALL },
		{ }
	};
	struct options options = {};
	int option;

	while ((option = getopt_long(argc, argv, ":", known, NULL)) != -1) {
		if (option == LINK && !*optarg)
			die_usage("--link needs a value");
		else if (option == LINK)
			options.link = absolute(optarg);
		else if (option == OUTPUTS)
			options.outputs = true;
		else if (option == STORE)
			options.store = true;
		else if (option == FOREGROUND)
			options.foreground = true;
		else if (option == UNIT)
			options.is_unit = true;
		else if (option == ALL)
			options.all = true;
		else
			die_bad_option(option, argv);
	}
	if (options.all && argc != 2)
		die_usage("--all goes with no display and no other option");
	if (options.all)
		return options;

	if (argc - optind != 1)
		die_usage("bridge needs one display, such as mtxorb0");
	options.display = *argv[optind] == '.' ? absolute(argv[optind]) : argv[optind];
	if (options.is_unit)
		options.display = bridge_read_instance(options.display, &options.link);
	return options;
}

static bool is_numbered_name(const char *name)
{
	int end = 0;

	return sscanf(name, "mtxorb%*5[0-9]%n", &end) != EOF && end && !name[end];
}

static const char *default_link(const struct bridge_display *display)
{
	static char link[VALUE_SIZE];
	const char *name = display->wanted;

	if (bridge_display_is_there(display))
		name = display->found.name;
	else if (!is_numbered_name(name))
		die("there is no display '%s'; 'mtxorbctl list' names those that are attached, %s",
		    name, "and with --link the bridge waits for one");
	snprintf(link, sizeof(link), DEFAULT_LINK, name);
	return link;
}

int cmd_bridge(int argc, char **argv)
{
	static struct bridge bridge;
	struct options options = parse_options(argc, argv);
	sigset_t unblocked;
	int error;

	if (options.all)
		return bridge_start_all() ? EXIT_SUCCESS : EXIT_FAILURE;

	/* Our caller may wait on a pipe. */
	if (!options.foreground)
		syscall(SYS_close_range, STDERR_FILENO + 1, ~0U, 0);
	catch_signals(&bridge.signals);
	sigprocmask(SIG_BLOCK, &bridge.signals, &unblocked);

	bridge_display_init(&bridge.display, options.display);
	error = bridge_display_open(&bridge.display);
	if (error == -EPROTONOSUPPORT)
		die(BRIDGE_REFUSES_GRAPHIC, bridge.display.found.name);
	if (error && error != -ENODEV)
		display_die(&bridge.display.found, "open", -error);
	bridge_port_create(&bridge.port, options.link ?: default_link(&bridge.display));
	bridge_init(&bridge, options.outputs, options.store);

	puts(bridge.port.link);
	fflush(stdout);
	if (!options.foreground)
		bridge_go_to_background();
	bridge_serve(&bridge, &unblocked);
	return EXIT_SUCCESS;
}
