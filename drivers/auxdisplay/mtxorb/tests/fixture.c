// SPDX-License-Identifier: GPL-2.0
/* Writes to a rig, and looks at it, with the faults going to KUnit. */

#include <linux/string.h>

#include "fixture.h"

const struct mtxorb_caps mtxorb_lcd = {
	.columns = 20, .rows = 4,
	.glyphs = true, .autoscroll = true, .likely_a00 = true,
};

const struct mtxorb_caps mtxorb_vfd = {
	.columns = 20, .rows = 2, .glyphs = true, .autoscroll = true,
};

int mtxorb_fixture_init(struct kunit *test)
{
	test->priv = kunit_kmalloc(test, sizeof(struct mtxorb_rig), GFP_KERNEL);
	if (!test->priv)
		return -ENOMEM;
	mtxorb_rig_init(test->priv, &mtxorb_lcd);
	return 0;
}

void mtxorb_say(struct kunit *test, const char *text)
{
	KUNIT_EXPECT_EQ(test, mtxorb_rig_write(test->priv, text, strlen(text)), 0);
}

void mtxorb_paint(struct kunit *test)
{
	const char *fault = mtxorb_rig_paint(test->priv);

	KUNIT_ASSERT_NULL_MSG(test, fault, "%s", fault);
}

/* Paints, and so checks the display against the screen buffer, and then reads the screen buffer. */
const char *mtxorb_shown(struct kunit *test)
{
	struct mtxorb_rig *rig = test->priv;
	size_t size = MTXORB_READ_SIZE(rig->screen.caps.columns, rig->screen.caps.rows);
	char *text = kunit_kzalloc(test, size + 1, GFP_KERNEL);
	size_t len, kept = 0, i;

	KUNIT_ASSERT_NOT_NULL(test, text);
	mtxorb_paint(test);

	len = mtxorb_screen_read(&rig->screen, rig->screen.raw, text);
	for (i = 0; i < len; i++) {
		while (text[i] == '\n' && kept && text[kept - 1] == ' ')
			kept--;
		text[kept++] = text[i];
	}
	while (kept && text[kept - 1] == '\n')
		kept--;
	text[kept] = '\0';
	return text;
}

/* Tries each as one write, and as a write for each byte. An empty example ends them. */
void mtxorb_try_examples(struct kunit *test, bool raw, const struct mtxorb_example *examples)
{
	struct mtxorb_rig *rig = test->priv;

	for (; examples->text; examples++) {
		const size_t sizes[] = { examples->len, 1 };
		const char *text = examples->text;
		size_t i, at;

		for (i = 0; i < ARRAY_SIZE(sizes); i++) {
			mtxorb_rig_init(rig, &mtxorb_lcd);
			rig->screen.raw = raw;
			for (at = 0; at < examples->len; at += sizes[i])
				KUNIT_EXPECT_EQ(test, 0,
						mtxorb_rig_write(rig, text + at, sizes[i]));
			KUNIT_EXPECT_STREQ_MSG(test, mtxorb_shown(test), examples->shows,
					       "for \"%*pE\", in writes of %zu",
					       (int)examples->len, text, sizes[i]);
		}
	}
}

/* Writes @text, and expects the frame for it to be @bytes. */
void mtxorb_expect_plan(struct kunit *test, const char *text, const char *bytes)
{
	struct mtxorb_rig *rig = test->priv;
	size_t len = strlen(bytes);

	mtxorb_say(test, text);
	mtxorb_paint(test);
	KUNIT_EXPECT_TRUE_MSG(test, rig->len == len && !memcmp(rig->wire, bytes, len),
			      "\"%*pE\" became %*ph", (int)strlen(text), text, (int)rig->len,
			      rig->wire);
}

size_t mtxorb_cost_of(struct kunit *test, const char *text)
{
	struct mtxorb_rig *rig = test->priv;

	mtxorb_say(test, text);
	mtxorb_paint(test);
	return rig->len;
}

/* Expects the first row to start with @codes. */
void mtxorb_expect_codes(struct kunit *test, const char *codes)
{
	struct mtxorb_rig *rig = test->priv;
	int x;

	mtxorb_paint(test);
	for (x = 0; codes[x]; x++)
		KUNIT_EXPECT_EQ_MSG(test, rig->glass.cells[0][x], (u8)codes[x], "column %d", x);
}
