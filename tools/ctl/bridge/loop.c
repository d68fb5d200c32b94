// SPDX-License-Identifier: GPL-2.0
/* The loop that joins the port, the module and the display. */
#include <errno.h>
#include <poll.h>
#include <string.h>

#include "bridge/bridge.h"

#define REPEAT_DELAY_MS		500
#define LATER_REPEAT_DELAY_MS	1000
#define REPEAT_PERIOD_MS	200
/* A shell script may open the port once for each part of a command. */
#define ABANDON_MS		1000
/* How long the keypad stays closed for a program that has not written yet */
#define FIRST_WORD_MS		20
/* More than a pty holds, so the last words all count, but a flood cannot delay the end. */
#define LAST_READS		32

static void on_send(void *context, const uint8_t *bytes, size_t length)
{
	struct bridge *bridge = context;

	if (!bridge->replaying)
		bridge_port_write(&bridge->port, bytes, length);
}

static void on_set(void *context, enum bridge_setting setting, unsigned int value)
{
	struct bridge *bridge = context;

	bridge_settings_set(&bridge->settings, setting, value);
}

static unsigned int on_fan_period(void *context, unsigned int fan)
{
	struct bridge *bridge = context;

	return bridge_settings_fan_period(&bridge->settings, fan);
}

static unsigned int on_serial_number(void *context)
{
	struct bridge *bridge = context;

	return bridge_display_serial_number(&bridge->display);
}

static void on_note(void *context, unsigned int opcode, const char *outcome)
{
	struct bridge *bridge = context;

	if (!bridge->replaying)
		bridge_log("FE %02X %s", opcode, outcome);
}

static const struct bridge_ops ops = {
	.send = on_send,
	.set = on_set,
	.fan_period = on_fan_period,
	.serial_number = on_serial_number,
	.note = on_note,
};

static void replay_backlog(struct bridge *bridge, const struct bridge_identity *identity)
{
	struct bridge_display away = { .reader = -1 };

	/* Outputs must take their last state only, and not every one on the way to it. */
	bridge->settings.display = &away;
	bridge->replaying = true;
	bridge_settings_clear(&bridge->settings);
	bridge_module_init(&bridge->module, identity, &ops, bridge);
	bridge_module_feed(&bridge->module, bridge->backlog, bridge->backlog_length);
	bridge->replaying = false;
	bridge->settings.display = &bridge->display;
}

/* A display's parts come one by one, so this runs several times for each. */
static void take_up_display(struct bridge *bridge, bool is_new)
{
	struct bridge_identity identity = bridge_display_identify(&bridge->display);

	/* It has gone again already. */
	if (!identity.columns || !identity.rows)
		return;

	if (bridge->backlog_length <= BRIDGE_BACKLOG_SIZE)
		replay_backlog(bridge, &identity);
	bridge->backlog_length = BRIDGE_BACKLOG_SIZE + 1;

	bridge_module_identify(&bridge->module, &identity);
	bridge_settings_restore(&bridge->settings, is_new);
	if (is_new)
		bridge->module.screen.changed |= bridge->module.screen.was_painted;
	if (bridge->port.was_used)
		bridge_display_open_keypad(&bridge->display);
}

static void on_device_added(struct bridge *bridge)
{
	bool is_new = !bridge_display_is_there(&bridge->display);
	int error = is_new ? bridge_display_open(&bridge->display) : 0;

	if (!error && is_new)
		bridge_log("%s is there", bridge->display.wanted);
	if (!error)
		take_up_display(bridge, is_new);
	else if (error != -ENODEV)
		bridge_log("cannot open %s: %s; join the group mtxorb", bridge->display.found.name,
			   strerror(-error));
}

static void on_port_opened(struct bridge *bridge)
{
	bridge_port_note_open(&bridge->port);
	bridge_settings_doubt(&bridge->settings);
	/*
	 * On I2C an open keypad is polled, so it is not opened sooner. Opening it waits
	 * for the bus, while lcd4linux gives its first question only 10 ms.
	 */
	if (bridge->display.keypad < 0)
		bridge->keypad_at_ms = now_ms() + FIRST_WORD_MS;
}

static void open_keypad(struct bridge *bridge)
{
	bridge->keypad_at_ms = 0;
	bridge_display_open_keypad(&bridge->display);
}

static void keep_in_backlog(struct bridge *bridge, const uint8_t *bytes, size_t length)
{
	if (bridge->backlog_length > BRIDGE_BACKLOG_SIZE)
		return;
	if (bridge->backlog_length + length <= BRIDGE_BACKLOG_SIZE)
		memcpy(bridge->backlog + bridge->backlog_length, bytes, length);
	bridge->backlog_length += length;
}

/* Returns false if there was nothing to read. */
static bool read_port(struct bridge *bridge)
{
	uint8_t bytes[TEXT_SIZE];
	size_t length = bridge_port_read(&bridge->port, bytes, sizeof(bytes));

	/* A new program may have come since the poll, or while the port was being tidied up. */
	if (bridge_port_take_opens(&bridge->port) || (!length && bridge->port.in_use))
		on_port_opened(bridge);

	keep_in_backlog(bridge, bytes, length);
	bridge_module_feed(&bridge->module, bytes, length);
	if (length && bridge->keypad_at_ms)
		open_keypad(bridge);

	if (length)
		bridge->abandon_at_ms = 0;
	else if (!bridge->port.in_use && bridge->module.length && !bridge->abandon_at_ms)
		bridge->abandon_at_ms = now_ms() + ABANDON_MS;
	return length;
}

static void abandon_command(struct bridge *bridge)
{
	/* The backlog must lose it too. */
	if (bridge->backlog_length <= BRIDGE_BACKLOG_SIZE)
		bridge->backlog_length -= bridge->module.length;
	if (bridge_module_abandon(&bridge->module))
		bridge_log("a program ended in the middle of a command, which is dropped");
	bridge->abandon_at_ms = 0;
}

static void read_keys(struct bridge *bridge)
{
	struct bridge_module *module = &bridge->module;
	uint8_t held = module->keys.repeating;

	bridge_display_read_keys(&bridge->display, module);
	if (module->keys.repeating != held)
		bridge->repeat_at_ms = now_ms() + (bridge_is_later_board(&module->identity) ?
						   LATER_REPEAT_DELAY_MS : REPEAT_DELAY_MS);
}

static void run_timers(struct bridge *bridge)
{
	long long now = now_ms();

	if (bridge->abandon_at_ms && now >= bridge->abandon_at_ms)
		abandon_command(bridge);
	if (bridge->keypad_at_ms && now >= bridge->keypad_at_ms)
		open_keypad(bridge);

	if (bridge->display.keypad < 0)
		bridge->module.keys.repeating = 0;
	if (!bridge->module.keys.repeating)
		bridge->repeat_at_ms = 0;
	if (bridge->repeat_at_ms && now >= bridge->repeat_at_ms) {
		bridge_keys_repeat(&bridge->module);
		bridge->repeat_at_ms = now + REPEAT_PERIOD_MS;
	}
}

/* Returns @timeout, or NULL if no timer runs. */
static struct timespec *time_to_next_timer(const struct bridge *bridge, struct timespec *timeout)
{
	long long timers[] = { bridge->repeat_at_ms, bridge->abandon_at_ms, bridge->keypad_at_ms };
	long long next = 0, ms;

	for (size_t i = 0; i < ARRAY_SIZE(timers); i++)
		if (timers[i] && (!next || timers[i] < next))
			next = timers[i];
	if (!next)
		return NULL;

	ms = next - now_ms();
	*timeout = ms > 0 ? (struct timespec){ ms / 1000, ms % 1000 * 1000000 } :
			    (struct timespec){};
	return timeout;
}

static void update_display(struct bridge *bridge)
{
	bridge_display_paint(&bridge->display, &bridge->module.screen);
	bridge_settings_send(&bridge->settings);
}

static void serve_once(struct bridge *bridge, const sigset_t *unblocked)
{
	enum { EVENTS, OPENS, PORT, KEYPAD };
	/* A port that nobody has open reports a hang-up all the time. */
	struct pollfd watches[] = {
		[EVENTS] = { bridge->display.events, POLLIN, 0 },
		[OPENS] = { bridge->port.opens, POLLIN, 0 },
		[PORT] = { bridge->port.in_use ? bridge->port.master : -1, POLLIN, 0 },
		[KEYPAD] = { bridge->display.keypad, POLLIN, 0 },
	};
	struct timespec timeout;

	ppoll(watches, ARRAY_SIZE(watches), time_to_next_timer(bridge, &timeout), unblocked);
	if (watches[OPENS].revents && bridge_port_take_opens(&bridge->port))
		on_port_opened(bridge);
	if (watches[KEYPAD].revents)
		read_keys(bridge);
	if (watches[EVENTS].revents && bridge_display_take_events(&bridge->display))
		on_device_added(bridge);
	if (watches[PORT].revents)
		read_port(bridge);
	run_timers(bridge);
	update_display(bridge);
}

/* ppoll() lets no signal in while a descriptor is ready, as one always is in a flood. */
static bool is_told_to_end(const sigset_t *signals)
{
	return interrupted || sigtimedwait(signals, NULL, &(struct timespec){}) > 0;
}

void bridge_serve(struct bridge *bridge, const sigset_t *signals, const sigset_t *unblocked)
{
	while (!is_told_to_end(signals))
		serve_once(bridge, unblocked);

	for (int i = 0; i < LAST_READS && read_port(bridge); i++)
		;
	update_display(bridge);
	bridge_port_remove(&bridge->port);
}

/* The display must be initialised, and is taken up if it is open. */
void bridge_init(struct bridge *bridge, bool may_switch_outputs)
{
	bridge_module_init(&bridge->module, &(struct bridge_identity){}, &ops, bridge);
	bridge->settings.display = &bridge->display;
	bridge->settings.identity = &bridge->module.identity;
	bridge->settings.may_switch_outputs = may_switch_outputs;
	bridge_settings_clear(&bridge->settings);

	if (bridge_display_is_there(&bridge->display))
		take_up_display(bridge, true);
	else
		bridge_log("%s is not there; waiting for it", bridge->display.wanted);
}
