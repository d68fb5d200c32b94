/* SPDX-License-Identifier: GPL-2.0 */
/* An open display that shows a widget, and the keys that its user presses on seeing it. */
#ifndef MTXORBCTL_PAGE_H
#define MTXORBCTL_PAGE_H

#include <limits.h>
#include <poll.h>

#include "lib/lib.h"
#include "ui/widgets.h"

#define NEVER		LLONG_MAX
/* The most files that page_wait() watches for its caller */
#define PAGE_WATCHES	8

enum page_kind {
	PAGE_SHARED,	/* no page, but the screen that all programs share */
	PAGE_ALERT,	/* in front, without keys */
	PAGE_DIALOG,	/* in front, with the keys */
	PAGE_PANEL,	/* behind the other pages, with the keys if there are any */
};

enum page_event { PAGE_KEY, PAGE_WATCH_READY, PAGE_DEADLINE };

struct page {
	struct display display;
	/* Its pixel_width is known once the page has been opened. */
	struct size size;
	bool shows_kana;
	/* The time that a long line takes to move by a cell */
	long long step_ms;

	/* The rest is page.c's. */
	enum page_kind kind;
	int fd;
	bool is_open;
	const struct widget *widget;
	size_t step;
	long long step_at_ms;
	struct repeater repeater;
	char line[NAME_SIZE];
	size_t line_length;
};

static inline long long earlier(long long a_ms, long long b_ms)
{
	return a_ms < b_ms ? a_ms : b_ms;
}

void page_init(struct page *page, const char *display);
bool page_fits_dialogs(const struct page *page);
void page_require_dialogs(const struct page *page);
void page_open(struct page *page, enum page_kind kind);
void page_close(struct page *page);
void page_spell(const struct page *page, struct text *text, size_t room);

void page_put_bitmap(struct page *page, const struct bitmap *bitmap);
void page_sync(struct page *page);
void page_present(struct page *page, const struct widget *widget);
void page_update(struct page *page, bool rewind);
enum page_event page_wait(struct page *page, long long deadline_ms, struct pollfd *watches,
			  size_t count, struct key *key);
void page_linger(struct page *page);
enum verdict page_press(struct page *page, struct widget *widget, const struct key *key);
enum verdict page_ask(struct page *page, struct widget *widget, long long patience_ms);

#endif /* MTXORBCTL_PAGE_H */
