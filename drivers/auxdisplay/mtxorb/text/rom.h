/* SPDX-License-Identifier: GPL-2.0 */
/* The fonts in the displays' ROMs. */
#ifndef MTXORB_ROM_H
#define MTXORB_ROM_H

#include "panel.h"

u8 mtxorb_rom_code(enum mtxorb_font font, u32 ch);
u16 mtxorb_rom_char(enum mtxorb_font font, u8 code);

#endif /* MTXORB_ROM_H */
