/* SPDX-License-Identifier: GPL-2.0 */
/* The parser of what users write. */
#ifndef MTXORB_ESCAPE_H
#define MTXORB_ESCAPE_H

#include "parser.h"

/**
 * struct mtxorb_effects - what a write asks for beyond the screen
 * @page: what the caller must do before it feeds the rest; set by every call
 * @visible: it reached the screen that shows, or changed which one does
 * @light_set: it switched the light
 * @light_on: to this, in the end
 * @flash: it asked for the light for a moment
 * @reinit: it asked for the set-up to be sent again
 * @took_keys: it made its page take the keys
 */
struct mtxorb_effects {
	enum mtxorb_page_request page;
	bool visible, light_set, light_on, flash, reinit, took_keys;
};

int mtxorb_escape_feed(struct mtxorb_parser *parser, struct mtxorb_screen *screen, const u8 *buf,
		       size_t len, struct mtxorb_effects *effects);
bool mtxorb_escape_glyph(struct mtxorb_screen *screen, const char *sequence);

#endif /* MTXORB_ESCAPE_H */
