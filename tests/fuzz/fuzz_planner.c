// SPDX-License-Identifier: GPL-2.0
/* After any plan, a model of the display shows the screen buffer. See tests/rig.c. */

#include "tests/rig.h"
#include "fuzz.h"

int mtxorb_fuzz(const u8 *data, size_t len)
{
	static struct mtxorb_rig rig;
	struct mtxorb_panel panel;
	const char *fault;

	if (len < PANEL_BYTES)
		return 0;

	panel = panel_from(data);
	mtxorb_rig_init(&rig, &panel);
	fault = mtxorb_rig_play(&rig, data + PANEL_BYTES, len - PANEL_BYTES);
	if (fault)
		fprintf(stderr, "frame %u: %s\n", rig.frames, fault);
	assert(!fault);
	return 0;
}
