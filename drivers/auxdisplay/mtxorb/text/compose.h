/* SPDX-License-Identifier: GPL-2.0 */
/* Pages: screens of their own that writers lay over the screen buffer. */
#ifndef MTXORB_COMPOSE_H
#define MTXORB_COMPOSE_H

#include "parser.h"

#define MTXORB_MAX_PAGES	32

int mtxorb_page_open(struct mtxorb_screen *screen, struct mtxorb_parser *parser,
		     struct mtxorb_screen *page);
struct mtxorb_screen *mtxorb_page_close(struct mtxorb_screen *screen, struct mtxorb_parser *parser);
void mtxorb_page_renew(struct mtxorb_screen *screen, struct mtxorb_parser *parser);
void mtxorb_page_move(struct mtxorb_screen *screen, struct mtxorb_screen *page, bool to_front);
const struct mtxorb_screen *mtxorb_page_top(const struct mtxorb_screen *screen);

#endif /* MTXORB_COMPOSE_H */
