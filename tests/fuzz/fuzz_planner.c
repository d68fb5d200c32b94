// SPDX-License-Identifier: GPL-2.0
/* After any frame or pass, a display with any quirks shows the screen buffer. See tests/play.c. */

#include "tests/rig.h"
#include "fuzz.h"

/* The capabilities, the quirks and the firmware */
#define HEAD_BYTES	(CAPS_BYTES + 2)
/* No character module has more. The rig pads with a row's number, and 8 is a backspace. */
#define MOST_ROWS	6

int mtxorb_fuzz(const u8 *data, size_t len)
{
	static struct mtxorb_rig rig;
	struct mtxorb_caps caps;
	const char *fault;

	if (len < HEAD_BYTES)
		return 0;

	caps = caps_from(data);
	caps.rows = 1 + (caps.rows - 1) % MOST_ROWS;
	caps.font = MTXORB_FONT_AUTO;
	mtxorb_rig_init_as(&rig, &caps, data[CAPS_BYTES + 1] % NR_FIRMWARES);
	rig.glass.quirks = data[CAPS_BYTES];
	fault = mtxorb_rig_play(&rig, data + HEAD_BYTES, len - HEAD_BYTES);
	if (fault)
		fprintf(stderr, "frame %u: %s\n", rig.frames, fault);
	assert(!fault);
	return 0;
}
