/* SPDX-License-Identifier: GPL-2.0 */
/* The planner: the steps from the frame that is shown to the frame that is wanted. */
#ifndef MTXORB_PLAN_H
#define MTXORB_PLAN_H

#include "frame.h"

/**
 * struct mtxorb_plan - the way from one frame to another
 * @cmds: the display's commands
 * @wanted: where it ends
 * @shown: where it has got to
 * @clear: the screen is still to be cleared
 * @scrolls: how many rows are still to be scrolled
 * @phase: the first phase that may have steps left
 * @first: the cell at which this phase started
 * @checked: how many cells it has found to be right
 */
struct mtxorb_plan {
	const struct mtxorb_cmdset *cmds;
	const struct mtxorb_frame *wanted;
	struct mtxorb_frame *shown;
	bool clear;
	u8 scrolls, phase, first, checked;
};

bool mtxorb_plan_can_draw(const struct mtxorb_cmdset *cmds, const struct mtxorb_frame *wanted);
void mtxorb_plan_start(struct mtxorb_plan *plan, struct mtxorb_frame *trial);
void mtxorb_plan_stop(struct mtxorb_plan *plan);
bool mtxorb_plan_peek(struct mtxorb_plan *plan, struct mtxorb_step *step);
void mtxorb_plan_take(struct mtxorb_plan *plan, const struct mtxorb_step *step);

#endif /* MTXORB_PLAN_H */
