// SPDX-License-Identifier: GPL-2.0
/* mtxorbctl: attaches Matrix Orbital modules on serial ports, and looks after them. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cmd/cmd.h"

static const struct command {
	const char *name;
	int (*run)(int argc, char **argv);
} commands[] = {
	{ "attach", cmd_attach },
	{ "detach", cmd_detach },
	{ "list", cmd_list },
	{ "show", cmd_show },
	{ "print", cmd_print },
	{ "image", cmd_image },
	{ "menu", cmd_menu },
	{ "confirm", cmd_confirm },
	{ "input", cmd_input },
	{ "getkey", cmd_getkey },
	{ "learn-keys", cmd_learn_keys },
	{ "panel", cmd_panel },
	{ "status", cmd_status },
	{ "alert", cmd_alert },
	{ "set", cmd_set },
	{ "apply", cmd_apply },
	{ "splash", cmd_splash },
	{ "save", cmd_save },
	{ "selftest", cmd_selftest },
	{ "bridge", cmd_bridge },
};

/*
 * An upgrade leaves the old driver loaded until the next boot. These commands rely on what a
 * release added to it. All others work with any driver, so that a replugged display comes back.
 */
static const struct need {
	const char *command;
	const char *driver_version;
	int failure_status;
} needs[] = {
	{ "print", "0.3.0", EXIT_FAILURE },
	{ "bridge", "0.3.0", EXIT_FAILURE },
	{ "image", "0.4.0", EXIT_FAILURE },
	{ "menu", "0.4.0", EXIT_DIALOG_FAILED },
	{ "confirm", "0.4.0", EXIT_DIALOG_FAILED },
	{ "input", "0.4.0", EXIT_DIALOG_FAILED },
	{ "getkey", "0.4.0", EXIT_DIALOG_FAILED },
	{ "learn-keys", "0.4.0", EXIT_DIALOG_FAILED },
	{ "panel", "0.4.0", EXIT_FAILURE },
	{ "selftest", "0.4.0", EXIT_FAILURE },
};

static const char help[] =
"Usage: mtxorbctl COMMAND [ARGUMENT...]\n"
"\n"
"  attach [OPTION...] TTY    make the module on TTY a /dev/mtxorbN\n"
"      --model MODEL         needed if the module does not answer (lk204-25)\n"
"      --size COLUMNSxROWS   for a model that has none, such as generic\n"
"      --baud RATE|auto      the module's rate; 19200 unless given\n"
"      --foreground          hold the port in this process\n"
"  detach DISPLAY            send what is pending and free the port\n"
"  list                      list the displays\n"
"  show [DISPLAY]            print the screen and the settings\n"
"  print [OPTION...] DISPLAY [LINE...]\n"
"                            show the lines, or standard input, as one screen\n"
"      --center              put each line in the middle of its row\n"
"      --scroll              move long lines, until this is stopped\n"
"      --speed CELLS         move them by so many cells a second\n"
"      --for SECONDS         cover the screen for that long, then give it back\n"
"      --until-key           cover the screen until a key is pressed; up and\n"
"                            down scroll a long text\n"
"      --follow              show standard input as it comes; a form feed starts\n"
"                            the next screen\n"
"  image [OPTION...] DISPLAY [FILE]\n"
"                            show a PNG or a PBM on a graphic module, scaled down\n"
"                            to fit; several on standard input show in turn\n"
"      --at X,Y              put its top left corner there, and keep the rest\n"
"      --for SECONDS         cover the screen for that long, then give it back\n"
"  menu [--title TEXT] DISPLAY [ITEM...]\n"
"                            print the item that is chosen at the keypad\n"
"  confirm DISPLAY LINE...   ask yes or no\n"
"  input [--ipv4] [--number MIN:MAX] [--pin] DISPLAY PROMPT [VALUE]\n"
"                            print the value that is entered\n"
"  getkey DISPLAY [LINE...]  show the lines, and print the key that is pressed\n"
"      --timeout SECONDS     these four give up after so long without a key\n"
"  learn-keys [--keep] DISPLAY\n"
"                            ask for the arrows, enter and esc, and set the keymap\n"
"  panel [OPTION...] DISPLAY\n"
"                            show status screens, and a menu of actions\n"
"      --dir DIR             take screens/ and actions/ from DIR alone\n"
"      --turn SECONDS        the time for each screen: 5 unless given, 0 for ever\n"
"  status [--size COLUMNSxROWS] [NAME...]\n"
"                            print the panel's own screens and the present problems\n"
"  alert [--id ID] [--critical] [TEXT...]\n"
"                            show the text, or standard input, on the panel until\n"
"                            somebody acknowledges it; the same ID replaces it\n"
"  alert --clear ID | --list end one alert, or print them all\n"
"  set [--keep] DISPLAY NAME=VALUE...\n"
"                            write settings; --keep also records them in\n"
"                            /etc/mtxorb, for every later attach\n"
"  apply DISPLAY             write the settings of /etc/mtxorb, as udev does\n"
"  splash DISPLAY [LINE...]  store the start-up screen; without a LINE, from\n"
"                            standard input\n"
"  save DISPLAY ITEM...      keep the current values over a power cycle: contrast\n"
"                            brightness glyphs outputs pwm_base_frequency settings\n"
"  selftest [--outputs] [DISPLAY]\n"
"                            check a module step by step and print a report\n"
"  bridge [OPTION...] DISPLAY\n"
"                            make a serial port for LCDd, lcd4linux or a script\n"
"      --link PATH           its name; /run/mtxorb/mtxorbN.tty unless given\n"
"      --outputs             let them switch outputs and fans\n"
"      --store               let them write the module's memory, a few times\n"
"      --foreground          stay in this process, and log to standard error\n"
"      --unit                for systemd: take the path from DISPLAY's file\n"
"  bridge --all              have systemd start a bridge for each BRIDGE= line\n"
"  --help, --version\n"
"\n"
"DISPLAY is mtxorbN, its device or its port; mtxorb0 where it may be left out.\n"
"Options may stand anywhere after the command, and '--' ends them.\n";

static bool asks_for_help(char **argv)
{
	for (; *argv && strcmp(*argv, "--"); argv++)
		if (!strcmp(*argv, "--help") || !strcmp(*argv, "-h"))
			return true;
	return false;
}

static void require_driver_for(const char *command)
{
	char loaded[VALUE_SIZE];

	if (access(MODULE_DIR, F_OK))
		return;
	/* If the driver does not tell its version, this is empty, and so older than any. */
	read_text(MODULE_DIR "/version", loaded, sizeof(loaded));

	for (const struct need *need = needs; need < needs + ARRAY_SIZE(needs); need++) {
		if (strcmp(command, need->command) || strverscmp(loaded, need->driver_version) >= 0)
			continue;
		failure_status = need->failure_status;
		die("the loaded driver is older than this program; reboot, or reload the driver");
	}
}

static int run(int argc, char **argv)
{
	if (!argc)
		die_usage("no command given");
	if (asks_for_help(argv)) {
		fputs(help, stdout);
		return EXIT_SUCCESS;
	}
	if (!strcmp(argv[0], "--version")) {
		puts("mtxorbctl " VERSION);
		return EXIT_SUCCESS;
	}
	require_driver_for(argv[0]);
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if (!strcmp(argv[0], commands[i].name))
			return commands[i].run(argc, argv);
	die_usage("unknown command '%s'", argv[0]);
}

int main(int argc, char **argv)
{
	int status = run(argc - 1, argv + 1);

	if (fflush(stdout))
		die("cannot write the output: %s; send it elsewhere", strerror(errno));
	return status;
}
