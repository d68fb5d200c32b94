/* SPDX-License-Identifier: GPL-2.0 */
/* What is still known of a display after its link has refused a byte. */
#ifndef MTXORB_REWIND_H
#define MTXORB_REWIND_H

#include "frame.h"

#define MTXORB_HISTORY_STEPS	2

/**
 * struct mtxorb_past_step - a step that was handed out
 * @step: the step
 * @cursor: the cursor before it
 */
struct mtxorb_past_step {
	struct mtxorb_step step;
	u8 cursor;
};

/**
 * struct mtxorb_history - the steps that a link error can leave in doubt
 * @steps: the last ones since the last rewind, the oldest first
 * @count: their number
 * @strayed: a bit for each column of each row that MTXORB_CURSOR_STRAYED may mean
 */
struct mtxorb_history {
	struct mtxorb_past_step steps[MTXORB_HISTORY_STEPS];
	unsigned int count;
	u64 strayed[MTXORB_MAX_ROWS];
};

void mtxorb_history_add(struct mtxorb_history *history, const struct mtxorb_frame *shown,
			const struct mtxorb_step *step);
bool mtxorb_rewind(struct mtxorb_history *history, struct mtxorb_frame *shown,
		   const struct mtxorb_cmdset *cmds, unsigned int nr_pads);

#endif /* MTXORB_REWIND_H */
