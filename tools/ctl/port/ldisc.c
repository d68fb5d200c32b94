// SPDX-License-Identifier: GPL-2.0
/*
 * Finding the line discipline, and loading its module. The kernel lets a module
 * replace the owner of a discipline's number without a word, so look first.
 */
#include <errno.h>
#include <linux/mtxorb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "port/port.h"

#define LDISC_NAME	"mtxorb"
#define MODULE		"mtxorb_tty"
#define MODPROBE	"PATH=$PATH:/usr/sbin:/sbin LC_ALL=C modprobe 2>&1 "
#define RENUMBER	"put 'options mtxorb_tty ldisc=N', N free, in /etc/modprobe.d/mtxorb.conf"

struct ldisc {
	char name[NAME_SIZE];
	int number;
};

/* Looks for the discipline that has @name or @number. */
static bool find(const char *name, int number, struct ldisc *ldisc)
{
	FILE *list = fopen("/proc/tty/ldiscs", "re");
	bool found = false;

	if (!list)
		die("cannot read /proc/tty/ldiscs: %s; mount /proc", strerror(errno));
	while (!found && fscanf(list, "%23s %d", ldisc->name, &ldisc->number) == 2)
		found = !strcmp(ldisc->name, name) || ldisc->number == number;
	fclose(list);
	return found;
}

/* Our discipline's number, or -1 if it is not registered. */
int ldisc_number(void)
{
	struct ldisc ldisc;

	if (!find(LDISC_NAME, -1, &ldisc))
		return -1;
	return ldisc.number;
}

/* Runs a modprobe @command, and leaves the last line that it printed in @line. */
static void run_modprobe(const char *command, char *line)
{
	FILE *output = popen(command, "re");

	if (!output)
		die("cannot run modprobe: %s; load " MODULE " yourself", strerror(errno));
	line[0] = '\0';
	while (fgets(line, TEXT_SIZE, output))
		line[strcspn(line, "\n")] = '\0';
	if (!pclose(output))
		return;

	if (strstr(line, "Key was rejected") || strstr(line, "Required key not available"))
		die("Secure Boot rejects the driver's signature; enrol DKMS's key with mokutil");
	if (strstr(line, "not found in directory"))
		die("the driver is not built for this kernel; %s",
		    "install the kernel's headers and run 'dkms autoinstall'");
	if (strstr(line, "Unknown symbol") && access("/sys/bus/w1", F_OK) &&
	    system(MODPROBE "--quiet --dry-run wire"))
		die("the kernel's 1-Wire module wire.ko is missing; %s",
		    "on Ubuntu, run: sudo apt install linux-modules-extra-$(uname -r)");
	if (geteuid())
		die("only root may load the driver; run this with sudo");
	die("cannot load " MODULE " (%s); see dmesg", line);
}

/* The number that the module will take, given modprobe.d and the kernel's command line. */
static int configured_number(void)
{
	int number = MTXORB_LDISC_DEFAULT;
	char line[TEXT_SIZE];

	run_modprobe(MODPROBE "--show-depends " MODULE, line);
	for (char *option = line; (option = strstr(option, " ldisc=")); option++)
		number = strtol(option + strlen(" ldisc="), NULL, 0);
	return number;
}

/* Returns our discipline's number, having loaded the module if need be. */
int ldisc_load(void)
{
	int number = ldisc_number();
	char line[TEXT_SIZE];
	struct ldisc owner;

	if (number >= 0)
		return number;

	/* The owner is ours if another mtxorbctl has loaded the module just now. */
	if (access("/sys/module/" MODULE, F_OK) && find("", configured_number(), &owner) &&
	    strcmp(owner.name, LDISC_NAME))
		die("line discipline %d is taken by %s; " RENUMBER, owner.number, owner.name);
	run_modprobe(MODPROBE MODULE, line);

	number = ldisc_number();
	if (number < 0)
		die("another driver has replaced our line discipline; " RENUMBER " and reboot");
	return number;
}
