// SPDX-License-Identifier: GPL-2.0
/*
 * The bridge's module, of any model. What it does may not depend on where the
 * writes end, and nothing that a program sends may become a sequence, a
 * control or a character of UTF-8 in what is written to the driver.
 */
#include <assert.h>
#include <linux/types.h>
#include <string.h>

#include "bridge/module/module.h"

#define MODEL_BYTES	3
#define DIALECTS	5

/* libFuzzer's entry point, under a name in the kernel's style. */
int mtxorb_fuzz(const __u8 *data, size_t len) __asm__("LLVMFuzzerTestOneInput");

/* A hash of all that a module has done to the world. */
static void record(void *context, unsigned int value)
{
	unsigned long *hash = context;

	*hash = *hash * 1000003 + value + 1;
}

static void on_send(void *context, const __u8 *bytes, size_t length)
{
	while (length--)
		record(context, *bytes++);
}

static void on_set(void *context, enum bridge_setting setting, unsigned int value)
{
	assert(setting < SETTING_COUNT);
	assert((setting != SET_LEVEL && setting != SET_SAVED_LEVEL) || value < LEVEL_VFD_STEP + 4);
	/* A model with one output switches it at the end of a write, if no number has come. */
	if (setting != SET_OUTPUT)
		record(context, setting << 24 | value);
}

static unsigned int on_fan_period(void *context, unsigned int fan)
{
	return fan;
}

static void on_note(void *context, unsigned int opcode, const char *outcome)
{
	record(context, opcode);
}

static const struct bridge_ops ops = { on_send, on_set, on_fan_period, on_note };

/* Returns what follows the sequence, which must be one of the few that the bridge means. */
static const char *skip_sequence(const char *text)
{
	assert(!strncmp(text, "\033[L", 3) && text[3]);
	if (strchr("CcBb", text[3]))
		return text + 4;
	assert(strchr("xGhH#", text[3]));
	text += 4 + strspn(text + 4, "0123456789abcdefy");
	assert(*text == ';');
	return text + 1;
}

static void check_paint(const struct bridge_screen *screen)
{
	char text[BRIDGE_PAINT_SIZE];
	size_t length = bridge_paint(screen, text);
	unsigned int cells = 0;

	/* So much of a write takes effect at once. */
	assert(length <= 4096 && text[0] == '\f');
	for (const char *at = text + 1; at < text + length;) {
		__u8 code = *at;

		if (code == '\033') {
			at = skip_sequence(at);
			continue;
		}
		assert((code < '\b' || code > 0x0f) && code != BRIDGE_PREFIX);
		cells++;
		at++;
	}
	assert(cells == screen->columns * screen->rows);
}

/* Some bytes also press a key, so that the key modes have something to work on. */
static void run(struct bridge_module *module, const __u8 *data, size_t len, size_t write_size)
{
	while (len) {
		size_t part = len < 16 ? len : 16;

		for (size_t done = 0; done < part; done += write_size)
			bridge_module_feed(module, data + done,
					   part - done < write_size ? part - done : write_size);
		bridge_keys_report(module, 'A' + *data % 25, !(*data & 0x80));
		bridge_keys_repeat(module);
		assert(module->keys.count <= BRIDGE_KEY_BUFFER);
		assert(module->length < sizeof(module->command));
		data += part;
		len -= part;
	}
}

int mtxorb_fuzz(const __u8 *data, size_t len)
{
	static const struct bridge_dialect * const dialects[DIALECTS] = {
		&bridge_early, &bridge_later, &bridge_backpack, &bridge_minimal, &bridge_unknown,
	};
	static struct bridge_module whole, split;
	unsigned long whole_hash = 0, split_hash = 0;
	struct bridge_identity identity;

	if (len < MODEL_BYTES)
		return 0;

	/* Sizes of 0 and beyond the largest are among these. */
	identity = (struct bridge_identity){
		.columns = data[0] % (BRIDGE_MAX_COLUMNS + 2),
		.rows = data[1] % (BRIDGE_MAX_ROWS + 2),
		.dialect = dialects[(data[2] & 7) % DIALECTS],
		.vfd = data[2] & 8,
		.keyless = data[2] & 16,
		.seven_keys = data[2] & 32,
		.wrap = data[2] & 64,
		.scroll = data[2] & 128,
	};
	bridge_module_init(&whole, &identity, &ops, &whole_hash);
	bridge_module_init(&split, &identity, &ops, &split_hash);
	run(&whole, data + MODEL_BYTES, len - MODEL_BYTES, 16);
	run(&split, data + MODEL_BYTES, len - MODEL_BYTES, 1);
	assert(whole_hash == split_hash);
	assert(!memcmp(&whole.screen, &split.screen, sizeof(whole.screen)));
	check_paint(&whole.screen);

	/* The display comes back as another model, perhaps in the middle of a command. */
	identity.columns = 1 + data[len - 1] % BRIDGE_MAX_COLUMNS;
	identity.dialect = dialects[len % DIALECTS];
	bridge_module_identify(&whole, &identity);
	run(&whole, data, len, 16);
	check_paint(&whole.screen);
	return 0;
}
