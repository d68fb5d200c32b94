/* SPDX-License-Identifier: GPL-2.0 */
/* Terminal sequences in text mode. */
#ifndef MTXORB_TERMINAL_H
#define MTXORB_TERMINAL_H

#include "parser.h"

bool mtxorb_terminal_byte(struct mtxorb_parser *parser, struct mtxorb_screen *screen, u8 byte);
bool mtxorb_terminal_draw(struct mtxorb_parser *parser, struct mtxorb_screen *screen, u8 byte);

#endif /* MTXORB_TERMINAL_H */
