// SPDX-License-Identifier: GPL-2.0
/* After any frame or pass, a display with any quirks shows the screen buffer. See tests/play.c. */

#include "tests/rig.h"
#include "fuzz.h"

/* The panel, the quirks and the firmware */
#define HEAD_BYTES	(PANEL_BYTES + 2)
/* No character module has more. The rig pads with a row's number, and 8 is a backspace. */
#define MOST_ROWS	6

int mtxorb_fuzz(const u8 *data, size_t len)
{
	static struct mtxorb_rig rig;
	struct mtxorb_panel panel;
	const char *fault;

	if (len < HEAD_BYTES)
		return 0;

	panel = panel_from(data);
	panel.rows = 1 + (panel.rows - 1) % MOST_ROWS;
	panel.font = MTXORB_FONT_AUTO;
	mtxorb_rig_init_as(&rig, &panel, data[PANEL_BYTES + 1] % NR_FIRMWARES);
	rig.glass.quirks = data[PANEL_BYTES];
	fault = mtxorb_rig_play(&rig, data + HEAD_BYTES, len - HEAD_BYTES);
	if (fault)
		fprintf(stderr, "frame %u: %s\n", rig.frames, fault);
	assert(!fault);
	return 0;
}
