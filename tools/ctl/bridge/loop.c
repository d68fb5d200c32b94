// SPDX-License-Identifier: GPL-2.0
/* The loop that joins the port, the module and the display. */
#include <errno.h>
#include <poll.h>
#include <string.h>

#include "bridge/bridge.h"

#define REPEAT_PERIOD_MS	200
/* A shell script may open the port once for each part of a command. */
#define DESERTED_MS		1000
/* How long the keypad stays closed for a program that has not written yet */
#define FIRST_WORD_MS		20
/* More than a pty holds, so the last words all count, but a flood cannot delay the end. */
#define LAST_READS		32
/* After this, outputs get only their last state. */
#define LAST_WAIT_MS		1000

static void on_send(void *context, const uint8_t *bytes, size_t length)
{
	struct bridge *bridge = context;

	if (!bridge->replaying)
		bridge_port_write(&bridge->port, bytes, length);
}

/* ppoll() lets no signal in while a descriptor is ready, as one always is in a flood. */
static bool is_told_to_end(struct bridge *bridge)
{
	if (!bridge->hurry_at_ms &&
	    (interrupted || sigtimedwait(&bridge->signals, NULL, &(struct timespec){}) > 0))
		bridge->hurry_at_ms = now_ms() + LAST_WAIT_MS;
	return bridge->hurry_at_ms;
}

/* Each command for an output waits for the display, and a pty holds thousands. */
static bool may_wait_for_display(struct bridge *bridge)
{
	return !bridge->replaying && bridge_display_is_there(&bridge->display) &&
	       (!is_told_to_end(bridge) || now_ms() < bridge->hurry_at_ms);
}

static void on_set(void *context, enum bridge_setting setting, unsigned int value)
{
	struct bridge *bridge = context;

	bridge->settings.deferred = !may_wait_for_display(bridge);
	bridge_settings_set(&bridge->settings, setting, value);
}

static unsigned int on_fan_period(void *context, unsigned int fan)
{
	struct bridge *bridge = context;

	if (bridge->replaying || !bridge_display_is_there(&bridge->display))
		return NO_READING;
	return bridge_fans_period(&bridge->fans, fan);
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
	.note = on_note,
};

/* @own has the bit of a setting that the bridge has just written itself. */
static void yield_to_others(struct bridge *bridge, unsigned int own)
{
	unsigned int written = bridge_watch_take(&bridge->display.watch) & ~own;

	for (enum bridge_setting setting = 0; setting < SETTING_COUNT; setting++)
		if (written & SETTING_BIT(setting))
			bridge_settings_overrule(&bridge->settings, setting);
}

static int on_write(void *context, enum bridge_setting setting, unsigned int value)
{
	struct bridge *bridge = context;
	int error = bridge_attributes_write(&bridge->display, setting, value);

	yield_to_others(bridge, SETTING_BIT(setting));
	return error;
}

static bool is_above_zero(const struct bridge *bridge, const char *attribute)
{
	return bridge_display_is_there(&bridge->display) &&
	       display_get_number(&bridge->display.found, attribute);
}

static bool on_is_lit(void *context)
{
	return is_above_zero(context, "brightness");
}

static bool on_has_watchdog(void *context)
{
	return is_above_zero(context, "fan_watchdog");
}

/* Until a display has been seen, nobody knows what it would store or what its outputs are. */
static void on_complain(void *context, enum bridge_setting setting, int reason)
{
	struct bridge *bridge = context;

	if (bridge->module.identity.columns)
		bridge_attributes_complain(&bridge->display.found, setting, reason);
}

static const struct bridge_settings_ops settings_ops = {
	.write = on_write,
	.is_lit = on_is_lit,
	.has_watchdog = on_has_watchdog,
	.complain = on_complain,
	.now_ms = now_ms,
};

/* Outputs take their last state only, and not every one on the way to it. */
static void replay_backlog(struct bridge *bridge, const struct bridge_identity *identity)
{
	bridge->replaying = true;
	bridge_settings_clear(&bridge->settings);
	bridge_module_init(&bridge->module, identity, &ops, bridge);
	bridge_module_feed(&bridge->module, bridge->backlog, bridge->backlog_length);
	bridge->replaying = false;
}

/* Where keys are not polled, the keypad stays open to hold keys for the next program. */
static bool needs_keypad(const struct bridge *bridge)
{
	if (bridge->display.polls_keys)
		return bridge->port.in_use;
	return bridge->port.was_used;
}

static void take_up_display(struct bridge *bridge)
{
	struct bridge_display *display = &bridge->display;
	struct bridge_identity identity = bridge_identify(display);
	bool is_first = !bridge->module.identity.columns;

	/* It has gone again already. */
	if (!identity.columns || !identity.rows)
		return;

	if (bridge->backlog_length <= BRIDGE_BACKLOG_SIZE)
		replay_backlog(bridge, &identity);
	bridge->backlog_length = BRIDGE_BACKLOG_SIZE + 1;

	if (!is_first && !bridge_may_inherit_outputs(&bridge->module.identity, &identity)) {
		bridge_settings_forget_outputs(&bridge->settings);
		if (bridge->settings.may_switch_outputs)
			bridge_log("no serial number shows that %s is the same module, so %s",
				   display->found.name, "its outputs are left as they are");
	}
	bridge_module_identify(&bridge->module, &identity);
	bridge_fans_use_display(&bridge->fans, &display->found);
	bridge_watch_start(&display->watch, &display->found,
			   bridge->settings.may_switch_outputs || identity.outputs_are_leds);
	bridge_settings_restore(&bridge->settings);
	bridge->module.screen.changed |= bridge->module.screen.was_painted;
}

static void on_display_added(struct bridge *bridge)
{
	const char *name = bridge->display.found.name;
	int error = bridge_display_open(&bridge->display);

	if (!error) {
		take_up_display(bridge);
		bridge_log("%s is there", bridge->display.wanted);
	} else if (error == -EPROTONOSUPPORT) {
		bridge_log(BRIDGE_REFUSES_GRAPHIC, name);
	} else if (error != -ENODEV) {
		bridge_log("cannot open %s: %s; join the group mtxorb", name, strerror(-error));
	}
}

static void on_events(struct bridge *bridge)
{
	enum bridge_news news = bridge_display_take_events(&bridge->display);

	if (!bridge_display_is_there(&bridge->display))
		bridge_fans_forget(&bridge->fans);
	if (news == DISPLAY_ADDED)
		on_display_added(bridge);
	if (news == DISPLAY_CHANGED)
		bridge_read_owners_files(&bridge->display.found, &bridge->module.identity);
	/* A clone gets its keypad only once its key codes are set. */
	if (news && needs_keypad(bridge))
		bridge_display_open_keypad(&bridge->display);
}

static void on_port_opened(struct bridge *bridge)
{
	if (bridge_port_note_open(&bridge->port))
		bridge_settings_start_program(&bridge->settings);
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
	if (needs_keypad(bridge))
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
		bridge->deserted_at_ms = 0;
	else if (!bridge->port.in_use)
		bridge->deserted_at_ms = now_ms() + DESERTED_MS;
	return length;
}

static void on_port_deserted(struct bridge *bridge)
{
	if (!needs_keypad(bridge))
		close_file(&bridge->display.keypad);
	/* The backlog must lose it too. */
	if (bridge->backlog_length <= BRIDGE_BACKLOG_SIZE)
		bridge->backlog_length -= bridge->module.length;
	if (bridge_module_abandon(&bridge->module))
		bridge_log("a program ended in the middle of a command, which is dropped");
	bridge->deserted_at_ms = 0;
}

static void read_keys(struct bridge *bridge)
{
	struct bridge_module *module = &bridge->module;
	uint8_t held = module->keys.repeating;

	bridge_display_read_keys(&bridge->display, module);
	if (module->keys.repeating != held)
		bridge->repeat_at_ms = now_ms() + module->identity.dialect->repeat_delay_ms;
}

static void run_timers(struct bridge *bridge)
{
	long long now = now_ms();

	if (bridge->deserted_at_ms && now >= bridge->deserted_at_ms)
		on_port_deserted(bridge);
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
	long long timers[] = { bridge->repeat_at_ms, bridge->deserted_at_ms, bridge->keypad_at_ms };
	long long next = 0, ms;

	for (size_t i = 0; i < ARRAY_SIZE(timers); i++)
		if (timers[i] && (!next || timers[i] < next))
			next = timers[i];
	if (!next)
		return NULL;

	ms = clamp(next - now_ms(), 0, LLONG_MAX);
	timeout->tv_sec = ms / 1000;
	timeout->tv_nsec = ms % 1000 * 1000000;
	return timeout;
}

static void update_display(struct bridge *bridge)
{
	bridge_display_paint(&bridge->display, &bridge->module.screen);
	if (bridge_display_is_there(&bridge->display))
		bridge_settings_send(&bridge->settings);
}

static void serve_once(struct bridge *bridge, const sigset_t *unblocked)
{
	enum { EVENTS, OPENS, PORT, KEYPAD, FILES, LINES };
	struct pollfd watches[] = {
		[EVENTS] = { bridge->display.events, POLLIN, 0 },
		[OPENS] = { bridge->port.opens, POLLIN, 0 },
		[PORT] = { bridge->port.master, POLLIN, 0 },
		[KEYPAD] = { bridge->display.keypad, POLLIN, 0 },
		[FILES] = { bridge->display.watch.files, POLLIN, 0 },
		[LINES] = { bridge->display.watch.lines, POLLIN, 0 },
	};
	struct timespec timeout;

	/* A port that nobody has open reports a hang-up all the time. */
	if (!bridge->port.in_use)
		watches[PORT].fd = -1;

	ppoll(watches, ARRAY_SIZE(watches), time_to_next_timer(bridge, &timeout), unblocked);
	if (watches[FILES].revents || watches[LINES].revents)
		yield_to_others(bridge, 0);
	if (watches[OPENS].revents && bridge_port_take_opens(&bridge->port))
		on_port_opened(bridge);
	if (watches[KEYPAD].revents)
		read_keys(bridge);
	if (watches[EVENTS].revents)
		on_events(bridge);
	if (watches[PORT].revents)
		read_port(bridge);
	run_timers(bridge);
	update_display(bridge);
}

void bridge_serve(struct bridge *bridge, const sigset_t *unblocked)
{
	while (!is_told_to_end(bridge))
		serve_once(bridge, unblocked);

	for (int i = 0; i < LAST_READS && read_port(bridge); i++)
		;
	update_display(bridge);
	bridge_port_remove(&bridge->port);
}

/* The display must be initialised, and is taken up if it is open. */
void bridge_init(struct bridge *bridge, bool may_switch_outputs, bool may_store)
{
	struct bridge_identity unseen = { .dialect = &bridge_unknown, .wrap = true };

	bridge_module_init(&bridge->module, &unseen, &ops, bridge);
	bridge->settings = (struct bridge_settings){
		.ops = &settings_ops,
		.context = bridge,
		.identity = &bridge->module.identity,
		.may_switch_outputs = may_switch_outputs,
		.store_option = may_store,
	};
	bridge_settings_clear(&bridge->settings);
	bridge_fans_init(&bridge->fans);

	if (bridge_display_is_there(&bridge->display))
		take_up_display(bridge);
	else
		bridge_log("%s is not there; waiting for it", bridge->display.wanted);
}
