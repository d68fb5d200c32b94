/* SPDX-License-Identifier: GPL-2.0 */
/* The commands, for main.c. */
#ifndef MTXORBCTL_CMD_H
#define MTXORBCTL_CMD_H

#include "cmd/options.h"
#include "lib/lib.h"

static inline int exit_status(bool has_succeeded)
{
	if (has_succeeded)
		return EXIT_SUCCESS;
	return EXIT_FAILURE;
}

/* argv[0] is the command's name; each returns the exit status. */
int cmd_attach(int argc, char **argv);
int cmd_detach(int argc, char **argv);
int cmd_list(int argc, char **argv);
int cmd_show(int argc, char **argv);
int cmd_print(int argc, char **argv);
int cmd_image(int argc, char **argv);
int cmd_menu(int argc, char **argv);
int cmd_confirm(int argc, char **argv);
int cmd_input(int argc, char **argv);
int cmd_getkey(int argc, char **argv);
int cmd_learn_keys(int argc, char **argv);
int cmd_panel(int argc, char **argv);
int cmd_status(int argc, char **argv);
int cmd_alert(int argc, char **argv);
int cmd_splash(int argc, char **argv);
int cmd_save(int argc, char **argv);
int cmd_set(int argc, char **argv);
int cmd_apply(int argc, char **argv);
int cmd_selftest(int argc, char **argv);
int cmd_bridge(int argc, char **argv);

#endif /* MTXORBCTL_CMD_H */
