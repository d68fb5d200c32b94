/* SPDX-License-Identifier: GPL-2.0 */
/* What a cell looks like: between Unicode, ROM codes and pixels. */
#ifndef MTXORB_CHARSET_H
#define MTXORB_CHARSET_H

#include "cell.h"

#define MTXORB_UTF8_MAX		4

/* Ends a text file that DOS saved. */
#define MTXORB_CTRL_Z		0x1a

/* utf8.c */
int mtxorb_utf8_decode(const u8 *bytes, size_t len, u32 *ch);
size_t mtxorb_utf8_encode(u16 ch, u8 *bytes);

/* charset.c */
bool mtxorb_charset_is_newline(u32 ch);
bool mtxorb_charset_is_invisible(u32 ch);
u8 mtxorb_charset_safe(u8 code);
u16 mtxorb_charset_cell(u32 ch);
u16 mtxorb_charset_char(u16 cell);
u8 mtxorb_charset_spelling(u16 cell);
bool mtxorb_charset_wants_slot(const struct mtxorb_caps *caps, u16 cell);
u8 mtxorb_charset_code(const struct mtxorb_caps *caps, u16 cell);
u16 mtxorb_charset_unicode(const struct mtxorb_caps *caps, u8 code);

/* fallback.c */
u8 mtxorb_charset_homoglyph(u32 ch);
u8 mtxorb_charset_transliterate(u32 ch);
u8 mtxorb_charset_ascii(u32 ch);

/* rom.c */
u8 mtxorb_rom_code(enum mtxorb_font font, u32 ch);
u16 mtxorb_rom_char(enum mtxorb_font font, u8 code);

/* bitmap.c */
bool mtxorb_bitmap_draw(u32 ch, u8 *rows);
u8 mtxorb_bitmap_ascii(u32 ch);

/* accent.c */
u8 mtxorb_accent_remove(u32 ch);
bool mtxorb_accent_draw(u32 ch, u8 *rows);
u32 mtxorb_accent_compose(u32 letter, u32 combining);

/* shape.c */
u16 mtxorb_figure_pack(struct mtxorb_figure figure);
struct mtxorb_figure mtxorb_figure_unpack(u16 cell);
u16 mtxorb_shape_cell(const struct mtxorb_caps *caps, u16 cell, unsigned int x, unsigned int y);
void mtxorb_shape_draw(u16 cell, u8 *rows);

/* startup.c */
int mtxorb_text_to_cells(const struct mtxorb_caps *caps, const u8 *text, size_t len, u8 *cells);

#endif /* MTXORB_CHARSET_H */
