// SPDX-License-Identifier: GPL-2.0
/* Where the bridge's module is and has its screen, for Python's ctypes. */

#include "bridge/module/module.h"

struct bridge_module bridge_test_module;

struct bridge_screen *bridge_test_screen(void)
{
	return &bridge_test_module.screen;
}

/* Tells whether there is anything to paint, as the bridge asks after each read. */
bool bridge_test_take_change(void)
{
	bool changed = bridge_test_module.screen.changed;

	bridge_test_module.screen.changed = false;
	return changed;
}
