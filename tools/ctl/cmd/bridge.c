// SPDX-License-Identifier: GPL-2.0
/* The command "bridge": its options and its start. */
#include <errno.h>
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
	struct options options = { };
	char *link = NULL;
	const struct text_option known[] = {
		{ "--link", .value = &link },
		{ "--outputs", .flag = &options.outputs },
		{ "--store", .flag = &options.store },
		{ "--foreground", .flag = &options.foreground },
		{ "--unit", .flag = &options.is_unit },
		{ "--all", .flag = &options.all },
		{ }
	};
	int operands = take_options(argc, argv, known) - 1;

	if (link && !*link)
		die_usage("--link needs a value");
	if (link)
		options.link = absolute(link);
	if (options.all && argc != 2)
		die_usage("--all goes with no display and no other option");
	if (options.all)
		return options;

	if (operands != 1)
		die_usage("bridge needs one display, such as mtxorb0");
	options.display = argv[1];
	if (*options.display == '.')
		options.display = absolute(options.display);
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
		return exit_status(bridge_start_all());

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
	if (!options.link)
		options.link = default_link(&bridge.display);
	bridge_port_create(&bridge.port, options.link);
	bridge_init(&bridge, options.outputs, options.store);

	puts(bridge.port.link);
	fflush(stdout);
	if (!options.foreground)
		bridge_go_to_background();
	bridge_serve(&bridge, &unblocked);
	return EXIT_SUCCESS;
}
