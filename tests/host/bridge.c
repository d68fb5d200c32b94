// SPDX-License-Identifier: GPL-2.0
/* Where the bridge's module and its settings are, for Python's ctypes. */

#include "bridge/module/settings.h"

struct bridge_module bridge_test_module;
struct bridge_settings bridge_test_settings;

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

void bridge_test_init_settings(const struct bridge_settings_ops *ops, bool outputs, bool store)
{
	bridge_test_settings = (struct bridge_settings){
		.ops = ops,
		.identity = &bridge_test_module.identity,
		.may_switch_outputs = outputs,
		.store_option = store,
	};
	bridge_settings_clear(&bridge_test_settings);
}
