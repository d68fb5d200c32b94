// SPDX-License-Identifier: GPL-2.0
/*
 * Characters in text mode: valid UTF-8 is mapped to the font, and any other
 * byte is a ROM code.
 *
 * When a write ends inside what may be UTF-8, nobody can tell which it is: E4
 * is the micro sign of old programs, and the first byte of many characters. Such
 * bytes are shown as ROM codes, and taken back if the character completes.
 */

#include <linux/ctype.h>
#include <linux/string.h>

#include "parser.h"

/* Joins a combining @accent to the letter before the cursor, if we know that pair. */
static void add_accent(struct mtxorb_utf8 *utf8, struct mtxorb_screen *screen, u32 accent)
{
	u32 accented = mtxorb_accent_compose(utf8->base, accent);
	u16 *cell, plain;

	if (!accented)
		return;

	/* Another writer may have moved the cursor since the letter, or replaced that. */
	if (!screen->x || screen->x > screen->caps.columns || screen->y >= screen->caps.rows)
		return;
	cell = &screen->cells[screen->y][screen->x - 1];
	plain = mtxorb_cell_plain(&screen->caps, *cell);
	if (plain != mtxorb_charset_cell(utf8->base))
		return;

	/* Inverse text stays so. */
	*cell = (*cell & ~plain) | mtxorb_charset_cell(accented);
}

static void put_visible(struct mtxorb_utf8 *utf8, struct mtxorb_screen *screen, u32 ch)
{
	if (mtxorb_screen_put_cell(screen, mtxorb_charset_cell(ch)))
		utf8->base = ch;
	else
		utf8->base = 0;
}

static void put_character(struct mtxorb_utf8 *utf8, struct mtxorb_screen *screen, u32 ch)
{
	if (mtxorb_charset_is_newline(ch)) {
		mtxorb_screen_newline(screen);
		utf8->base = 0;
	} else if (mtxorb_charset_is_invisible(ch)) {
		add_accent(utf8, screen, ch);
		utf8->base = 0;
	} else {
		put_visible(utf8, screen, ch);
	}
}

static bool cursor_follows_shown(const struct mtxorb_utf8 *utf8, const struct mtxorb_screen *screen)
{
	return screen->x == utf8->x + utf8->shown && screen->y == utf8->y;
}

/* Uncovers the cells under the bytes shown, unless another writer has changed them. */
static bool take_back(const struct mtxorb_utf8 *utf8, struct mtxorb_screen *screen)
{
	u16 *cells = &screen->cells[utf8->y][utf8->x];
	unsigned int i;

	for (i = 0; i < utf8->shown; i++)
		if (mtxorb_cell_plain(&screen->caps, cells[i]) != utf8->bytes[i])
			return false;

	memcpy(cells, utf8->under, utf8->shown * sizeof(*cells));
	return true;
}

/* Puts the cursor where it was before the first of the bytes was shown. */
static void move_back(const struct mtxorb_utf8 *utf8, struct mtxorb_screen *screen)
{
	unsigned int rows = screen->caps.rows;
	unsigned int row_above = (utf8->y + rows - 1) % rows;

	/* The character may turn out to be an accent or a newline, which would not have wrapped. */
	if (utf8->wrapped && screen->wrap)
		mtxorb_screen_move(screen, screen->caps.columns, row_above);
	else
		mtxorb_screen_move(screen, utf8->x, utf8->y);
}

static void complete_character(struct mtxorb_utf8 *utf8, struct mtxorb_screen *screen, u32 ch)
{
	bool moved = !cursor_follows_shown(utf8, screen);
	unsigned int x = screen->x;
	unsigned int y = screen->y;

	if (!utf8->shown || !take_back(utf8, screen)) {
		put_character(utf8, screen, ch);
		return;
	}

	move_back(utf8, screen);
	put_character(utf8, screen, ch);

	/* The cursor belongs to whoever moved it last. */
	if (moved)
		mtxorb_screen_move(screen, x, y);
}

/* Returns false if @byte does not continue the character, which is then ROM codes. */
bool mtxorb_unicode_continue(struct mtxorb_utf8 *utf8, struct mtxorb_screen *screen, u8 byte)
{
	unsigned int i;
	u32 ch;
	int ret;

	utf8->bytes[utf8->len] = byte;
	ret = mtxorb_utf8_decode(utf8->bytes, utf8->len + 1, &ch);
	if (!ret) {
		utf8->len++;
		return true;
	}

	if (ret > 0) {
		complete_character(utf8, screen, ch);
	} else {
		for (i = utf8->shown; i < utf8->len; i++)
			mtxorb_screen_put(screen, utf8->bytes[i]);
		utf8->base = 0;
	}
	utf8->len = 0;
	utf8->shown = 0;
	return ret > 0;
}

/* Takes a byte that is no control and continues nothing. */
void mtxorb_unicode_start(struct mtxorb_utf8 *utf8, struct mtxorb_screen *screen, u8 byte)
{
	u32 ch;

	if (isascii(byte)) {
		put_visible(utf8, screen, byte);
	} else if (mtxorb_utf8_decode(&byte, 1, &ch) == 0) {
		/* It can start a character, so the next byte decides what it is. */
		utf8->bytes[0] = byte;
		utf8->len = 1;
	} else {
		mtxorb_screen_put(screen, byte);
		utf8->base = 0;
	}
}

/* At the end of a write: shows the bytes of an unfinished character, as far as the row goes. */
void mtxorb_unicode_pause(struct mtxorb_utf8 *utf8, struct mtxorb_screen *screen)
{
	if (!utf8->len)
		return;

	if (!utf8->shown) {
		utf8->wrapped = screen->x == screen->caps.columns;
		if (!mtxorb_screen_make_room(screen))
			return;
		utf8->x = screen->x;
		utf8->y = screen->y;
	}

	while (utf8->shown < utf8->len) {
		if (screen->x >= screen->caps.columns || !cursor_follows_shown(utf8, screen))
			return;

		mtxorb_screen_remove_figure(screen, screen->x, screen->y);
		utf8->under[utf8->shown] = screen->cells[screen->y][screen->x];
		mtxorb_screen_put(screen, utf8->bytes[utf8->shown]);
		utf8->shown++;
	}
}
