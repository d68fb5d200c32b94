/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The text layer: from the bytes that users write to the bytes that make a
 * display show them.
 *
 *   write() -> parser -> screen buffer or page -> painter -> link
 *
 * Nothing here does I/O, sleeps, locks or allocates. The caller serializes all
 * use of one screen buffer with its pages, and all use of one painter. Other
 * layers include only this header, and call only functions that have kernel-doc.
 */
#ifndef MTXORB_TEXT_H
#define MTXORB_TEXT_H

#include "compose.h"
#include "escape.h"
#include "paint.h"
#include "screen.h"
#include "startup.h"
#include "view.h"

#endif /* MTXORB_TEXT_H */
