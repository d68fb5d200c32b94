/* SPDX-License-Identifier: GPL-2.0 */
/* What must outlast a replug, and so the panel's process, but not a reboot. */
#ifndef MTXORBCTL_STATE_H
#define MTXORBCTL_STATE_H

#include <stdbool.h>

bool state_path(const char *name, char *path);
int state_open(const char *name);
int state_open_nameless(void);

#endif /* MTXORBCTL_STATE_H */
