// SPDX-License-Identifier: GPL-2.0
/* After any frame or pass a graphic module shows the screen buffer, and no lost byte does harm. */

#include "tests/rig.h"
#include "fuzz.h"

int mtxorb_fuzz(const u8 *data, size_t len)
{
	static struct mtxorb_rig rig;
	const char *fault;

	if (!len)
		return 0;

	mtxorb_rig_init_graphic(&rig, (*data >> 4) % RIG_GRAPHIC_SIZES, *data & 1);
	rig.canvas.pads_rows = *data & 2;
	if (*data & 4)
		mtxorb_rig_use_stored_font(&rig, *data & 8);
	fault = mtxorb_rig_play(&rig, data + 1, len - 1);
	if (fault)
		fprintf(stderr, "frame %u: %s\n", rig.frames, fault);
	assert(!fault);
	return 0;
}
