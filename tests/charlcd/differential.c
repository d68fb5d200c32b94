// SPDX-License-Identifier: GPL-2.0
/*
 * differential STREAMS [DIFFERENCE]
 *
 * Writes each stream to the kernel's core and to our text layer, and compares
 * the two displays after every write. A difference that is named is not allowed.
 */

#include "tests/rig.h"
#include "differential.h"

static const char * const names[DIFFERENCES] = {
	[OFF_SCREEN] = "off-screen",
	[ROW_RINGS] = "row-rings",
	[ROW_END] = "row-end",
	[REINIT_HOMES] = "reinit-homes",
	[FIXED_FONT] = "fixed-font",
};

/* One HD44780 drives 80 cells at most. */
static const struct {
	u8 columns, rows;
} sizes[] = { { 20, 4 }, { 40, 2 }, { 20, 2 }, { 16, 2 }, { 8, 2 }, { 16, 4 }, { 16, 1 } };

static struct mtxorb_rig rig;
static unsigned long writes, bytes;

/* What the module shows, and not just what the driver thinks it does. */
static void look(struct sight *sight)
{
	const struct mtxorb_glass *glass = &rig.glass;
	int cursor = glass->y * glass->caps.columns + glass->x, y;

	for (y = 0; y < glass->caps.rows; y++)
		memcpy(sight->cells[y], glass->cells[y], glass->caps.columns * sizeof(int));
	static_assert(NOT_DEFINED == GLASS_UNKNOWN, "");
	memcpy(sight->glyphs, glass->glyphs, sizeof(sight->glyphs));
	sight->underline = glass->underline ? cursor : NOWHERE;
	sight->block = glass->block ? cursor : NOWHERE;
	sight->x = min_t(unsigned long, rig.screen.x, FAR_AWAY);
	sight->y = min_t(unsigned long, rig.screen.y, FAR_AWAY);
}

static void print_code(int code)
{
	printf(isprint(code) && code != '\\' ? "%c" : "\\x%02x", code);
}

static void print_sight(const char *whose, const struct sight *sight)
{
	int x, y;

	printf("\n%s: at x%d y%d, underline %d, block %d\n", whose, sight->x, sight->y,
	       sight->underline, sight->block);
	for (y = 0; y < rig.screen.caps.rows; y++) {
		for (x = 0; x < rig.screen.caps.columns; x++)
			print_code(sight->cells[y][x]);
		puts("|");
	}
	for (x = 0; x < MTXORB_GLYPHS * MTXORB_GLYPH_ROWS; x++)
		printf(x % 8 ? "%02x" : " %02x", (u8)sight->glyphs[x / 8][x % 8]);
}

static bool agree_after(const u8 *stream, size_t len)
{
	const char *fault = mtxorb_rig_paint(&rig);
	struct sight ours = {}, theirs = {};
	size_t i;

	look(&ours);
	mtxorb_reference_look(&theirs);
	if (!fault && !memcmp(&ours, &theirs, sizeof(ours)))
		return true;

	printf("%s after ", fault ? fault : "the displays differ");
	for (i = 0; i < len; i++)
		print_code(stream[i]);
	print_sight("ours", &ours);
	print_sight("the kernel's", &theirs);
	return false;
}

static bool try_stream(unsigned int seed, unsigned long allowed)
{
	struct mtxorb_caps caps = {
		.columns = sizes[seed % ARRAY_SIZE(sizes)].columns,
		.rows = sizes[seed % ARRAY_SIZE(sizes)].rows,
		.glyphs = true, .autoscroll = true, .likely_a00 = true,
	};
	u8 stream[STREAM_MAX];
	size_t len = mtxorb_make_stream(seed, caps.columns, caps.rows, stream), at, size;
	bool agree = true;

	mtxorb_rig_init(&rig, &caps);
	rig.screen.raw = true;
	mtxorb_reference_open(caps.columns, caps.rows, allowed);
	for (at = 0; at < len && agree; at += size) {
		size = min(len - at, 1UL + mtxorb_roll(mtxorb_roll(2) ? 8 : 48));
		mtxorb_reference_write(stream + at, size);
		assert(!mtxorb_rig_write(&rig, stream + at, size));
		agree = agree_after(stream, at + size);
		writes++;
	}
	mtxorb_reference_close();
	bytes += len;
	return agree;
}

int main(int argc, char **argv)
{
	unsigned long allowed = BIT(DIFFERENCES) - 1;
	int streams = argc > 1 ? atoi(argv[1]) : 0, seed, i;

	for (i = 0; argc > 2 && i < DIFFERENCES; i++)
		if (!strcmp(argv[2], names[i]))
			allowed &= ~BIT(i);

	for (seed = 0; seed < streams; seed++) {
		if (!try_stream(seed, allowed)) {
			printf("\nin stream %d\n", seed);
			return EXIT_FAILURE;
		}
	}
	printf("%d streams agree: %lu writes, %lu bytes\n", seed, writes, bytes);
	return EXIT_SUCCESS;
}
