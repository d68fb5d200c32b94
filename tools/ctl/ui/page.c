// SPDX-License-Identifier: GPL-2.0
/*
 * A key acts only on what its user can see. The driver gives a page no press unless it is
 * in front, painted and lit. Three gaps are left, and are closed here:
 *
 * - A new screen on the same page takes time to cross the wire. page_present() drops what
 *   is pressed meanwhile.
 * - The module may have restarted, or its wire may be broken or noisy, and that shows only
 *   after the press. page_press() has the driver confirm the key of each decision.
 * - A finger that presses twice is quicker than the eye. After an answer page_linger() keeps
 *   the keys for a moment, so that the next page, of whatever program, does not get the second.
 */
#include <errno.h>
#include <fcntl.h>
#include <linux/mtxorb.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "ui/page.h"

#define TAKE_KEYS	"\033[LK"
#define LOWER_PAGE	"\033[6t"
#define HIDE_CURSOR	"\033[Lc\033[Lb"

#define FIRST_STEP_MS	1000
/* Any faster, and the letters of an LCD smear. */
#define STEP_MS		350
#define DOUBLE_PRESS_MS	250

/* Each goes out with the first frame, in one write, so that no blank page ever shows. */
static const char * const openings[] = {
	[PAGE_SHARED] = "",
	[PAGE_ALERT] = OPEN_PAGE FLASH,
	[PAGE_DIALOG] = OPEN_PAGE TAKE_KEYS FLASH,
	[PAGE_PANEL] = OPEN_PAGE LOWER_PAGE TAKE_KEYS,
};

void page_init(struct page *page, const char *display)
{
	*page = (struct page){ .display = display_find(display), .step_ms = STEP_MS };
	page->step_at_ms = NEVER;
	page->size.columns = display_get_number(&page->display, "columns");
	page->size.rows = display_get_number(&page->display, "rows");
	page->shows_kana = display_shows_kana(&page->display);
	if (!page->size.columns || !page->size.rows)
		display_die(&page->display, "open", ENODEV);
	if (page->size.columns > MAX_COLUMNS)
		page->size.columns = MAX_COLUMNS;
	if (page->size.rows > MAX_ROWS)
		page->size.rows = MAX_ROWS;
}

/* Gives the attribute that lists the codes of the keymap, if there is a keypad. */
static bool find_keypad(const struct page *page, char *attribute)
{
	return display_find_in_child(&page->display, "input*", "capabilities/key", attribute);
}

bool page_fits_dialogs(const struct page *page)
{
	return page->size.columns >= MIN_COLUMNS && page->size.rows >= MIN_ROWS;
}

void page_require_dialogs(const struct page *page)
{
	char value[VALUE_SIZE];

	if (!find_keypad(page, value))
		die("%s has no keypad; use a display that has one", page->display.name);
	if (display_get(&page->display, "pin_mode", value) && !strcmp(value, "gpo"))
		die("the keypad of %s is off; set pin_mode=keypad, if one is wired to it",
		    page->display.name);
	if (!page_fits_dialogs(page))
		die("%s is too small for a dialog; use a display of %dx%d or more",
		    page->display.name, MIN_COLUMNS, MIN_ROWS);
}

static bool takes_keys(const struct page *page)
{
	return page->kind == PAGE_DIALOG || page->kind == PAGE_PANEL;
}

void page_open(struct page *page, enum page_kind kind)
{
	struct winsize window;

	page->kind = kind;
	page->fd = display_open(&page->display, takes_keys(page) ? O_RDWR | O_NONBLOCK : O_WRONLY);
	if (ioctl(page->fd, MTXORB_IOC_TEXT) || ioctl(page->fd, TIOCGWINSZ, &window))
		display_die(&page->display, "open", errno);
	page->size.pixel_width = clamp(window.ws_xpixel, 0, MAX_COLUMNS * DRAWN_WIDTH);
}

/* Gives the display and the keys up. page_wait() still works, and page_open() may follow. */
void page_close(struct page *page)
{
	close(page->fd);
	page->fd = -1;
	page->is_open = false;
	page->step_at_ms = NEVER;
	page->repeater = (struct repeater){ };
	page->line_length = 0;
}

/* @room is the most cells that a line may then have. */
void page_spell(const struct page *page, struct text *text, size_t room)
{
	for (size_t i = 0; i < text->count && page->shows_kana; i++)
		text_spell_voicing(&text->lines[i], room);
}

static void send_text(struct page *page, const char *start, const char *end)
{
	while (start < end) {
		ssize_t written = write(page->fd, start, end - start);

		if (written < 0 && errno == ENOSPC)
			die("%s has no free page; end a program that 'mtxorbctl show' lists",
			    page->display.name);
		if (written < 0)
			display_die(&page->display, "write to", errno);
		start += written;
	}
	page->is_open = true;
}

void page_put_bitmap(struct page *page, const struct bitmap *bitmap)
{
	const char *opening = openings[page->kind];
	const struct mtxorb_bitmap request = {
		.pixels = (uintptr_t)bitmap->bits,
		.x = bitmap->area.x,
		.y = bitmap->area.y,
		.width = bitmap->area.width,
		.height = bitmap->area.height,
	};

	if (!page->is_open)
		send_text(page, opening, opening + strlen(opening));
	if (ioctl(page->fd, MTXORB_IOC_BITMAP, &request))
		display_die(&page->display, "write to", errno);
}

static void take_bitmap(void *page, const struct bitmap *bitmap)
{
	page_put_bitmap(page, bitmap);
}

static void send_frame(struct page *page, const struct frame *frame)
{
	char bytes[FRAME_BYTES], *end = bytes;

	if (!page->is_open)
		end = stpcpy(end, openings[page->kind]);
	if (!frame_has_drawings(frame))
		end = stpcpy(end, "\f");
	if (takes_keys(page))
		end = stpcpy(end, HIDE_CURSOR);
	send_text(page, bytes, frame_encode(frame, end));
	frame_encode_pixels(frame, take_bitmap, page);
}

/* Waits until the module has all that was sent. */
void page_sync(struct page *page)
{
	if (fsync(page->fd))
		display_die(&page->display, "write to", errno);
}

static void draw(struct page *page, struct frame *frame, bool rewind)
{
	if (rewind) {
		page->step = 0;
		page->step_at_ms = NEVER;
	}
	frame_init(frame, page->size, page->step);
	page->widget->draw(page->widget, frame);
	if (!frame->moves)
		page->step_at_ms = NEVER;
	else if (page->step_at_ms == NEVER)
		page->step_at_ms = now_ms() + FIRST_STEP_MS;
}

/* Draws the widget again. With @rewind, its long lines show from their start. */
void page_update(struct page *page, bool rewind)
{
	struct frame frame;

	draw(page, &frame, rewind);
	send_frame(page, &frame);
}

/* The keymap can change at any time, and the input device's node may be closed to us. */
static unsigned int mapped_roles(const struct page *page)
{
	const unsigned int word_bits = sizeof(long) * CHAR_BIT;
	char attribute[VALUE_SIZE], words[VALUE_SIZE];
	unsigned int mapped = 0;

	if (!find_keypad(page, attribute) || !display_get(&page->display, attribute, words))
		return 0;
	/* A bitmap in hex, whose lowest word comes last */
	for (unsigned int word = 0; *words; word++) {
		char *blank = strrchr(words, ' ');
		char *last = blank ? blank : words;
		unsigned long bits = strtoul(last, NULL, 16);

		for (enum key_role role = 0; role < ROLE_NONE; role++) {
			unsigned int code = roles[role].code;

			if (code / word_bits == word && bits & 1UL << code % word_bits)
				mapped |= 1U << role;
		}
		*last = '\0';
	}
	return mapped;
}

/* False if no whole line waits. It reads no further, so that poll() tells of the rest. */
static bool read_line(struct page *page)
{
	char byte;

	while (read(page->fd, &byte, 1) == 1) {
		if (byte == '\n') {
			page->line[page->line_length] = '\0';
			page->line_length = 0;
			return true;
		}
		if (page->line_length < sizeof(page->line) - 1)
			page->line[page->line_length++] = byte;
	}
	return false;
}

/* False if no press waits. */
static bool read_press(struct page *page, struct key *key)
{
	unsigned int is_press;

	*key = (struct key){ };
	while (takes_keys(page) && read_line(page)) {
		if (sscanf(page->line, "%c %u %u", &key->letter, &key->code, &is_press) != 3)
			continue;
		if (is_press) {
			key->role = key_role(key->letter, key->code, mapped_roles(page));
			repeater_press(&page->repeater, key, now_ms());
			return true;
		}
		repeater_release(&page->repeater, key->letter);
	}
	return false;
}

static void drop_keys(struct page *page)
{
	while (takes_keys(page) && read_line(page))
		continue;
	page->repeater = (struct repeater){ };
}

/*
 * Shows another @widget, which must last until the next call. Its arrow or cursor comes
 * last, so keys count as soon as that shows.
 */
void page_present(struct page *page, const struct widget *widget)
{
	struct frame frame;
	enum focus focus;

	page->widget = widget;
	draw(page, &frame, true);
	focus = frame.focus;
	frame.focus = FOCUS_NONE;
	send_frame(page, &frame);
	page_sync(page);
	drop_keys(page);

	frame.focus = focus;
	if (focus != FOCUS_NONE)
		send_frame(page, &frame);
}

/* Returns whether one of the @watches is ready. Ends the program if the display goes. */
static bool sleep_until(struct page *page, long long wake_ms, struct pollfd *watches, size_t count)
{
	struct pollfd files[1 + PAGE_WATCHES] = { { page->fd, takes_keys(page) ? POLLIN : 0, 0 } };
	long long left = earlier(wake_ms - now_ms(), INT_MAX);
	bool is_ready = false;

	for (size_t i = 0; i < count; i++)
		files[1 + i] = (struct pollfd){ watches[i].fd, watches[i].events, 0 };
	poll(files, 1 + count, left > 0 ? left : 0);
	if (files[0].revents & ~POLLIN)
		display_die(&page->display, "use", ENODEV);
	for (size_t i = 0; i < count; i++) {
		watches[i].revents = files[1 + i].revents;
		is_ready |= watches[i].revents;
	}
	return is_ready;
}

/* Sleeps until a @key, the deadline or one of the @watches, and moves long lines meanwhile. */
enum page_event page_wait(struct page *page, long long deadline_ms, struct pollfd *watches,
			  size_t count, struct key *key)
{
	for (;;) {
		long long own_ms = earlier(page->step_at_ms, repeater_deadline(&page->repeater));
		bool is_ready = sleep_until(page, earlier(own_ms, deadline_ms), watches, count);
		long long now = now_ms();

		if (read_press(page, key))
			return PAGE_KEY;
		if (now >= repeater_deadline(&page->repeater)) {
			*key = repeater_repeat(&page->repeater, now);
			return PAGE_KEY;
		}
		if (now >= deadline_ms)
			return PAGE_DEADLINE;
		if (now >= page->step_at_ms) {
			page->step++;
			page->step_at_ms = now + page->step_ms;
			page_update(page, false);
		}
		if (is_ready)
			return PAGE_WATCH_READY;
	}
}

void page_linger(struct page *page)
{
	usleep(DOUBLE_PRESS_MS * 1000);
	drop_keys(page);
}

/* Waits for the release of the @key, and tells whether its user could see the page. */
static bool was_pressed_in_sight(struct page *page, const struct key *key)
{
	int result;

	do
		result = ioctl(page->fd, MTXORB_IOC_CONFIRM_KEY, (unsigned long)key->letter);
	while (result && errno == EINTR);

	/* EAGAIN: the machine has been asleep meanwhile. */
	if (result && errno != ESTALE && errno != EAGAIN)
		display_die(&page->display, "use", errno);
	return !result;
}

/* Gives a @key to the dialog that shows. Every answer of a user passes through here. */
enum verdict page_press(struct page *page, struct widget *widget, const struct key *key)
{
	enum verdict verdict = widget->press(widget, key);

	/* The driver sends the screen again, and the dialog goes on as it was. */
	if (verdict == ANSWERED && widget->decides && !was_pressed_in_sight(page, key)) {
		drop_keys(page);
		return UNDECIDED;
	}

	if (verdict == UNDECIDED)
		page_update(page, widget->rewinds);
	else
		page_linger(page);
	return verdict;
}

/* Runs a dialog. It is declined after @patience_ms without a key, unless that is 0. */
enum verdict page_ask(struct page *page, struct widget *widget, long long patience_ms)
{
	struct key key;

	page_present(page, widget);
	while (page_wait(page, patience_ms ? now_ms() + patience_ms : NEVER, NULL, 0, &key) ==
	       PAGE_KEY) {
		enum verdict verdict = page_press(page, widget, &key);

		if (verdict != UNDECIDED)
			return verdict;
	}
	return DECLINED;
}
