// SPDX-License-Identifier: GPL-2.0
/* Turns random bytes into what users do with a display, and checks every frame and pass. */

#include <linux/kernel.h>
#include <linux/limits.h>
#include <linux/string.h>

#include "rig.h"

struct player {
	struct mtxorb_rig *rig;
	const u8 *dice;
	size_t left;
	const char *fault;
};

/* A number below @limit, which is at most 256. */
static unsigned int roll(struct player *player, unsigned int limit)
{
	if (!player->left)
		return 0;
	player->left--;
	return *player->dice++ % limit;
}

static void say(struct player *player, const char *text)
{
	mtxorb_rig_write(player->rig, text, strlen(text));
}

static void say_byte(struct player *player, u8 byte)
{
	mtxorb_rig_write(player->rig, &byte, 1);
}

static void say_sequence(struct player *player, char letter, unsigned int number)
{
	char text[16];

	snprintf(text, sizeof(text), "\e[L%c%u;", letter, number);
	say(player, text);
}

static void go_somewhere(struct player *player)
{
	const struct mtxorb_caps *caps = &player->rig->screen.caps;
	bool stray = !roll(player, 16);

	say_sequence(player, 'x', roll(player, caps->columns + 2 * stray));
	say_sequence(player, 'y', roll(player, caps->rows + stray));
}

/* Few letters, so that old and new text have much in common. Some are harmful opcodes. */
static void write_word(struct player *player)
{
	unsigned int len = roll(player, player->rig->screen.caps.columns + 2);
	unsigned int first = roll(player, 8), step = roll(player, 4);

	while (len--)
		say_byte(player, "aQ W  d9"[(first + len * step) % 8]);
}

static void write_somewhere(struct player *player)
{
	go_somewhere(player);
	write_word(player);
}

static void touch_cell(struct player *player)
{
	go_somewhere(player);
	say_byte(player, '0' + roll(player, 10));
}

static void write_log_line(struct player *player)
{
	say(player, "\e[LS");
	say_sequence(player, 'y', player->rig->screen.caps.rows - 1);
	say(player, "\e[Lx40;\n");
	write_word(player);
}

/* More than there are slots. Some pairs have one glyph. */
static void write_drawn(struct player *player)
{
	static const char * const characters[] = {
		"Ä", "é", "€", "▁", "▃", "▇", "▏", "▌", "▋", "▉", "▊",
		"\\", "°", "ç", "↑", "ł", "█", "æ", "カ", "Ж", "К",
		"┼", "╔", "⣿", "Привет", "мир ", "сор", "βήμα ",
	};

	say(player, characters[roll(player, ARRAY_SIZE(characters))]);
}

static void show_glyph(struct player *player)
{
	go_somewhere(player);
	say_byte(player, roll(player, MTXORB_GLYPHS));
}

static void define_glyph(struct player *player)
{
	unsigned int slot = roll(player, 16), row = roll(player, 256);
	char text[24];

	/* Slots are never given back, so leave some to the drawn characters for long. */
	if (slot >= 8)
		slot = 0;
	snprintf(text, sizeof(text), "\e[LG%u%02x0e%02x;", slot, row, row / 2);
	say(player, text);
}

static void draw_hbar(struct player *player)
{
	char letter = "hH"[roll(player, 2)];
	unsigned int limit = 16;

	if (!roll(player, 4))
		limit = 256;
	go_somewhere(player);
	say_sequence(player, letter, roll(player, limit));
}

static void draw_narrow_vbar(struct player *player)
{
	go_somewhere(player);
	say_sequence(player, 'v', roll(player, 68));
}

static void draw_wide_vbar(struct player *player)
{
	go_somewhere(player);
	say_sequence(player, 'V', roll(player, 68));
}

static void draw_digits(struct player *player)
{
	go_somewhere(player);
	say_sequence(player, '#', roll(player, 256));
}

/* Its bytes are mostly FE, FF and the like, which a module must never take for a command. */
static void draw_bitmap(struct player *player)
{
	static const u8 bytes[] = { 0xfe, 0xfe, 0xff, 0x7f, 0xfd, 0xbf, 0x21, 0x00 };
	struct mtxorb_rig *rig = player->rig;
	unsigned int first, step, i;
	struct mtxorb_area area;
	u8 pixels[30 * 12];

	if (!rig->screen.picture)
		return;

	area.left = roll(player, rig->canvas.width);
	area.top = roll(player, rig->canvas.height);
	area.width = 1 + roll(player, rig->canvas.width - area.left);
	area.height = 1 + roll(player, min_t(unsigned int, rig->canvas.height - area.top, 12));

	first = roll(player, 256);
	step = roll(player, 256);
	for (i = 0; i < sizeof(pixels); i++)
		pixels[i] = bytes[(first + i * step / 16) % sizeof(bytes)];
	mtxorb_rig_draw(rig, area, pixels);
}

static void set_inverse(struct player *player)
{
	if (roll(player, 2))
		say(player, "\e[7m");
	else
		say(player, "\e[m");
}

static void send_letter(struct player *player)
{
	static const char letters[] = "DDDDdCcBbWwSslrLRkkI";

	say(player, "\e[L");
	say_byte(player, letters[roll(player, sizeof(letters) - 1)]);
}

static void send_control(struct player *player)
{
	say_byte(player, "\b\f\n\r"[roll(player, 4)]);
}

static void send_any_byte(struct player *player)
{
	player->rig->screen.raw = !roll(player, 4);
	say_byte(player, roll(player, 256));
	player->rig->screen.raw = false;
}

/* The display loses power, and the driver finds out. */
static void restart(struct player *player)
{
	mtxorb_rig_restart(player->rig);
	player->rig->effects.visible = true;
}

/* The user may name no font, but never a wrong one. */
static void change_settings(struct player *player)
{
	struct mtxorb_rig *rig = player->rig;

	rig->effects.visible = true;
	if (roll(player, 2))
		rig->screen.caps.font = glass_font(&rig->glass);
	else
		rig->screen.caps.font = MTXORB_FONT_AUTO;
	rig->screen.hardware_scroll = rig->screen.caps.autoscroll && roll(player, 4);
}

static void change_writer(struct player *player)
{
	if (roll(player, 4))
		player->rig->writer = roll(player, 2);
	else
		player->rig->writer = roll(player, RIG_WRITERS);
}

static void change_page(struct player *player)
{
	if (!roll(player, 8))
		mtxorb_rig_close(player->rig);
	else if (roll(player, 2))
		say(player, "\e[?1049h");
	else
		say(player, "\e[?1049l");
}

static void change_line(struct player *player)
{
	player->rig->interrupts = roll(player, 4);
	player->rig->refusals = 0;
	if (!roll(player, 4))
		player->rig->refusals = 5;
}

/* The display restarts, or will lose a byte, and nobody finds out. */
static void do_damage(struct player *player)
{
	struct mtxorb_rig *rig = player->rig;

	if (roll(player, 2))
		mtxorb_rig_damage(rig);
	else
		rig->lose_byte = 1 + roll(player, 32);
}

static const char *paint(struct mtxorb_rig *rig)
{
	bool visible = rig->effects.visible;
	const char *fault = mtxorb_rig_paint(rig);

	rig->effects.visible = false;
	if (!fault && !visible && rig->len && !rig->refusals)
		return "a covered writer caused bytes";
	return fault;
}

/* Starts a pass, starts it again, or goes on with it. */
static void resend(struct player *player)
{
	struct mtxorb_rig *rig = player->rig;
	unsigned int pieces = 1 + roll(player, 32);
	size_t want = 1;

	if (roll(player, 2)) {
		want += roll(player, RIG_MOST_WANTED);
		pieces = 1 + pieces / 4;
	}

	player->fault = paint(rig);
	if (player->fault)
		return;

	if (!mtxorb_paint_is_resending(&rig->painter) || !roll(player, 16))
		mtxorb_rig_start_resend(rig);
	player->fault = mtxorb_rig_resend(rig, pieces, want);
	/* The next frame may have to put the cursor back. */
	rig->effects.visible = true;
}

/* A damaged display is not judged, so it must not stay so for long. */
static void heal(struct player *player)
{
	struct mtxorb_rig *rig = player->rig;

	if (!rig->damaged)
		return;
	if (!rig->healing)
		mtxorb_rig_start_resend(rig);
	resend(player);
}

static void (* const moves[])(struct player *player) = {
	write_word, write_somewhere, write_somewhere, touch_cell, touch_cell, go_somewhere,
	write_log_line, write_log_line, write_drawn, write_drawn, show_glyph, define_glyph,
	draw_hbar, draw_hbar, draw_narrow_vbar, draw_wide_vbar, draw_digits,
	send_letter, send_letter, send_control, send_any_byte, restart, change_settings,
	change_line, change_writer, change_page, do_damage, resend, resend,
	draw_bitmap, draw_bitmap, set_inverse,
};

/* Plays until the dice run out. A move comes in a run, as the bars of a chart do. */
const char *mtxorb_rig_play(struct mtxorb_rig *rig, const u8 *dice, size_t len)
{
	struct player player = { rig, dice, len };

	rig->effects.visible = true;
	while (player.left && !player.fault) {
		unsigned int move = roll(&player, ARRAY_SIZE(moves)), run = 1 + roll(&player, 6);

		while (run-- && !player.fault) {
			moves[move](&player);
			if (!player.fault && roll(&player, 2))
				player.fault = paint(rig);
			if (!player.fault)
				heal(&player);
		}
	}
	if (player.fault)
		return player.fault;

	player.fault = mtxorb_rig_paint(rig);
	if (player.fault)
		return player.fault;

	/* Whatever has happened, one more pass leaves the display right. */
	rig->lose_byte = 0;
	if (!rig->healing)
		mtxorb_rig_start_resend(rig);
	return mtxorb_rig_resend(rig, UINT_MAX, RIG_MOST_WANTED);
}
