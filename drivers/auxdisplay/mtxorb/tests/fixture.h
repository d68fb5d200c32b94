/* SPDX-License-Identifier: GPL-2.0 */
/* What the suites of the text layer share. Their test->priv is a struct mtxorb_rig. */
#ifndef MTXORB_FIXTURE_H
#define MTXORB_FIXTURE_H

#include <kunit/test.h>

#include "rig.h"

/* For string literals, which may hold zeroes. */
#define BYTES(literal)		.text = (literal), .len = sizeof(literal) - 1

/* Characters that cannot be seen in a source file, in UTF-8. */
#define NBSP			"\xc2\xa0"
#define THIN_NBSP		"\xe2\x80\xaf"
#define DIAERESIS		"\xcc\x88"
#define ACUTE			"\xcc\x81"
#define RING			"\xcc\x8a"
#define ZERO_WIDTH		"\xe2\x80\x8b"
#define AS_EMOJI		"\xef\xb8\x8f"
#define BOM			"\xef\xbb\xbf"
#define LINE_END		"\xe2\x80\xa8"
#define PARAGRAPH_END		"\xe2\x80\xa9"

/**
 * struct mtxorb_example - a text, and what a new 20x4 LCD makes of it
 * @text: what is written
 * @len: its length
 * @shows: what read() then gives, without blanks at the ends of rows or of the screen
 */
struct mtxorb_example {
	const char *text;
	size_t len;
	const char *shows;
};

extern const struct mtxorb_caps mtxorb_lcd, mtxorb_vfd;

int mtxorb_fixture_init(struct kunit *test);
void mtxorb_say(struct kunit *test, const char *text);
void mtxorb_paint(struct kunit *test);
const char *mtxorb_shown(struct kunit *test);
void mtxorb_expect_plan(struct kunit *test, const char *text, const char *bytes);
size_t mtxorb_cost_of(struct kunit *test, const char *text);
void mtxorb_expect_codes(struct kunit *test, const char *codes);
void mtxorb_try_examples(struct kunit *test, bool raw, const struct mtxorb_example *examples);

#endif /* MTXORB_FIXTURE_H */
