// SPDX-License-Identifier: GPL-2.0
/* A display's firmware, a byte at a time. It draws text and bitmaps, but no glyphs. */

#include <linux/string.h>

#include "fake.h"

#define STORE_MS	190
#define STORE_CELL_MS	9

static bool is_later(const struct mtxorb_fake_display *display)
{
	return display->version >= 0x50 && display->version != 0xff;
}

static void clear_cells(struct mtxorb_fake_display *display)
{
	memset(display->cells, ' ', sizeof(display->cells));
	memset(display->pixels, 0, sizeof(display->pixels));
	display->x = 0;
	display->y = 0;
}

void mtxorb_fake_power_up(struct mtxorb_fake *fake)
{
	struct mtxorb_fake_display *display = &fake->display;

	display->set = (struct mtxorb_fake_settings){
		.contrast = 128, .lit = true, .scroll = true,
	};
	display->in_command = false;
	display->pixel_bytes_due = 0;
	display->nr_keys = 0;
	clear_cells(display);
	display->cells[0][0] = '?';
	display->pixels[FAKE_HEIGHT / 4][3] = display->graphic ? 0xff : 0;
}

/* Pixels run from left to right and then down, and those beyond the glass are dropped. */
static void take_pixels(struct mtxorb_fake_display *display, u8 byte)
{
	const u8 *args = display->command + 1;
	unsigned int width = args[2], height = args[3];
	u8 mask;

	for (mask = 0x80; mask && display->pixels_taken < width * height; mask >>= 1) {
		unsigned int x = args[0] + display->pixels_taken % width;
		unsigned int y = args[1] + display->pixels_taken / width;

		display->pixels_taken++;
		if (x >= display->columns * 6 || y >= display->rows * 8)
			continue;

		display->pixels[y][x / 8] &= ~(0x80 >> x % 8);
		if (byte & mask)
			display->pixels[y][x / 8] |= 0x80 >> x % 8;
	}

	display->pixel_bytes_due--;
	display->in_command = display->pixel_bytes_due;
}

static void take_text(struct mtxorb_fake_display *display, u8 code)
{
	unsigned int bottom = display->rows - 1;

	if (display->graphic)
		display->pixels[display->y * 8][display->x * 6 / 8] ^= 0xff;

	display->cells[display->y][display->x++] = code;
	if (display->x < display->columns)
		return;

	display->x = 0;
	if (display->y < bottom || !display->set.scroll || !display->set.wrap) {
		display->y = (display->y + 1) % display->rows;
		return;
	}
	memmove(display->cells[0], display->cells[1], bottom * sizeof(display->cells[0]));
	memset(display->cells[bottom], ' ', sizeof(display->cells[0]));
}

static unsigned int count_arguments(const struct mtxorb_fake *fake)
{
	static const u8 graphic_counts[256] = { [0x5a] = 2, [0x63] = 1, [0x64] = 4 };
	static const u8 counts[256] = {
		[0x23] = 2, [0x25] = 1, [0x33] = 1, [0x34] = 2, [0x39] = 1, [0x3a] = 2, [0x3d] = 2,
		[0x42] = 1, [0x47] = 2, [0x4e] = 9, [0x50] = 1, [0x55] = 1, [0x56] = 1, [0x57] = 1,
		[0x59] = 1, [0x7c] = 4, [0x7e] = 1, [0x82] = 3, [0x91] = 1, [0x93] = 1, [0x98] = 1,
		[0x99] = 1, [0x9c] = 1, [0xc0] = 2, [0xc1] = 1, [0xc2] = 9, [0xc3] = 2, [0xc4] = 1,
		[0xc5] = 1, [0xc8] = 1,
	};
	const struct mtxorb_fake_display *display = &fake->display;
	const u8 *command = display->command;

	if (display->graphic && graphic_counts[command[0]])
		return graphic_counts[command[0]];
	if (fake->faults.lacks_options && (command[0] == 0x82 || command[0] == 0x9c))
		return 0;
	if (command[0] == 0x40)
		return display->columns * display->rows;
	if (command[0] == 0xa0)
		return is_later(display);
	if (command[0] == 0xc8 && display->command_len > 1 && command[1] == 1)
		return 4 + (display->command_len > 3 ? DIV_ROUND_UP(command[3], 8) : 0);
	return counts[command[0]];
}

static void reply(struct mtxorb_fake *fake, const u8 *bytes, size_t len)
{
	struct mtxorb_fake_faults *faults = &fake->faults;
	unsigned int ms = faults->reply_delay_ms;

	/* A query is answered once all before it is drawn. */
	if (fake->display.graphic && ktime_after(fake->busy_until, fake->now))
		ms += ktime_ms_delta(fake->busy_until, fake->now) + 1;

	if (faults->lost_replies) {
		faults->lost_replies--;
		return;
	}
	if (faults->before_reply)
		mtxorb_fake_transmit(fake, (const u8 *)faults->before_reply,
				     strlen(faults->before_reply), ms);
	mtxorb_fake_transmit(fake, bytes, len, ms);
}

#define REPLY(fake, ...) reply(fake, (const u8[]){ __VA_ARGS__ }, sizeof((u8[]){ __VA_ARGS__ }))

u8 mtxorb_fake_poll(struct mtxorb_fake *fake)
{
	struct mtxorb_fake_display *display = &fake->display;
	u8 code = display->keys[0];

	if (!display->nr_keys)
		return 0;
	memmove(display->keys, display->keys + 1, --display->nr_keys);
	return display->nr_keys ? code | 0x80 : code;
}

void mtxorb_fake_send_key(struct mtxorb_fake *fake, u8 code)
{
	struct mtxorb_fake_display *display = &fake->display;

	if (!display->set.polled)
		mtxorb_fake_transmit(fake, &code, 1, 0);
	else if (display->nr_keys < sizeof(display->keys))
		display->keys[display->nr_keys++] = code;
}

void mtxorb_fake_tap(struct mtxorb_fake *fake, char key)
{
	mtxorb_fake_send_key(fake, key);
	if (fake->display.set.releases)
		mtxorb_fake_send_key(fake, key | 0x20);
}

static void drive(struct mtxorb_fake_display *display, u8 number, u8 level)
{
	if (number < 1 || number > 7 || display->set.outputs[number] == level)
		return;
	display->set.outputs[number] = level;
	display->output_changes++;
}

/* Returns false for a command that Remember does not apply to. */
static bool obey_setting(struct mtxorb_fake_settings *set, u8 opcode, u8 value)
{
	switch (opcode) {
	case 0x41:
	case 0x4f:
		set->polled = opcode == 0x4f;
		return true;
	case 0x42:
		set->minutes = value;
		fallthrough;
	case 0x46:
		set->lit = opcode == 0x42;
		return true;
	case 0x43:
	case 0x44:
		set->wrap = opcode == 0x43;
		return true;
	case 0x50:
		set->contrast = value;
		return true;
	case 0x51:
	case 0x52:
		set->scroll = opcode == 0x51;
		return true;
	case 0x55:
		set->debounce = value;
		return true;
	case 0x59:
	case 0x99:
		set->brightness = value;
		return true;
	case 0x7e:
		set->releases = value == 1;
		return true;
	}
	return opcode == 0x4a || opcode == 0x4b || opcode == 0x53 || opcode == 0x54;
}

/* A fan's period is 1000 times its number. The one probe's ROM is all 'A's. */
static void obey_query(struct mtxorb_fake *fake, u8 opcode, const u8 *args)
{
	struct mtxorb_fake_display *display = &fake->display;

	switch (opcode) {
	case 0x26:
		REPLY(fake, mtxorb_fake_poll(fake));
		break;
	case 0x34:
		if (display->serial_number == 0xffff)
			display->serial_number = args[0] << 8 | args[1];
		fallthrough;
	case 0x35:
		REPLY(fake, display->serial_number >> 8, display->serial_number & 0xff);
		break;
	case 0x36:
		REPLY(fake, display->version);
		break;
	case 0x37:
		REPLY(fake, display->type);
		break;
	case 0xc1:
		REPLY(fake, '#', '*', 3, 0x52, args[0], args[0] * 1000 >> 8, args[0] * 1000 & 0xff);
		break;
	case 0xc8:
		if (args[0] == 2)
			REPLY(fake, '#', '*', 10, 0x31, 0,
			      'A', 'A', 'A', 'A', 'A', 'A', 'A', 'A', 0);
		else
			/* The byte that is read is the first that was written. */
			REPLY(fake, '#', '*', 2, 0x31, 0, args[4]);
		break;
	}
}

static unsigned int baud_of(const struct mtxorb_fake_display *display, u8 code)
{
	if (is_later(display))
		return code == 0x67 ? 9600 : code == 0x33 ? 19200 : code == 0x08 ? 115200 : 300;
	return code == 0x20 ? 9600 : code == 0x0f ? 19200 : 300;
}

static void obey(struct mtxorb_fake *fake, u8 opcode, const u8 *args)
{
	static const u8 stored[] = {
		0x25, 0x33, 0x34, 0x39, 0x40, 0x91, 0x93, 0x98, 0xc2, 0xc3, 0xc5,
	};
	struct mtxorb_fake_display *display = &fake->display;
	struct mtxorb_fake_settings *set = &display->set;

	display->uses[opcode]++;
	if ((obey_setting(set, opcode, args[0]) && set->remember) ||
	    memchr(stored, opcode, sizeof(stored))) {
		display->memory_writes++;
		display->deaf_until = ktime_add_ms(fake->now, STORE_MS);
		memcpy(display->stored, display->command, sizeof(display->stored));
	}
	obey_query(fake, opcode, args);

	switch (opcode) {
	case 0x33:
		display->address = args[0] >> 1;
		break;
	case 0x39:
		if (!fake->faults.jumper)
			display->baud = baud_of(display, args[0]);
		break;
	case 0x3a:
	case 0x3b:
		set->flow_control = opcode == 0x3a;
		set->free_bytes = set->flow_control ? args[0] : 0;
		set->left_bytes = set->flow_control ? args[1] : 0;
		break;
	case 0x45:
		display->nr_keys = 0;
		break;
	case 0x47:
		display->x = (u8)(args[0] - 1) % display->columns;
		display->y = (u8)(args[1] - 1) % display->rows;
		break;
	case 0x48:
		display->x = 0;
		display->y = 0;
		break;
	case 0x56:
	case 0x57:
		drive(display, args[0], opcode == 0x57 ? 255 : 0);
		break;
	case 0x58:
		clear_cells(display);
		break;
	case 0x5a:
		if (args[0] < ARRAY_SIZE(set->indicators))
			set->indicators[args[0]] = args[1];
		break;
	case 0x64:
		if (display->graphic)
			display->pixel_bytes_due = DIV_ROUND_UP(args[2] * args[3], 8);
		display->pixels_taken = 0;
		display->in_command = display->pixel_bytes_due;
		break;
	case 0x93:
		set->remember = args[0];
		break;
	case 0xa0:
		set->replies_on_i2c = is_later(display) && !args[0];
		break;
	case 0xc0:
		if (args[0] <= 4)
			drive(display, args[0], args[1]);
		break;
	case 0xc4:
		set->pwm_frequency = args[0];
		break;
	}
}

static void take_byte(struct mtxorb_fake *fake, u8 byte)
{
	struct mtxorb_fake_display *display = &fake->display;

	if (display->pixel_bytes_due) {
		take_pixels(display, byte);
		return;
	}

	if (!display->in_command) {
		display->in_command = byte == 0xfe;
		display->command_len = 0;
		if (!display->in_command)
			take_text(display, byte);
		return;
	}

	display->command[display->command_len++] = byte;
	if (display->command_len > count_arguments(fake)) {
		display->in_command = false;
		obey(fake, display->command[0], display->command + 1);
	} else if (display->command[0] == 0x40 && display->command_len > 1) {
		display->deaf_until = ktime_add_ms(fake->now, STORE_CELL_MS);
	}
}

void mtxorb_fake_take(struct mtxorb_fake *fake, u8 byte)
{
	if (fake->faults.restart_at && !--fake->faults.restart_at)
		mtxorb_fake_power_up(fake);
	if (fake->faults.lose_at && !--fake->faults.lose_at)
		return;
	if (fake->faults.dead || ktime_before(fake->now, fake->display.deaf_until))
		return;

	take_byte(fake, byte);
	if (fake->watcher)
		fake->watcher(fake);
}
