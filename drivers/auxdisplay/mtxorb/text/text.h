/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The text layer: from the bytes that users write to the bytes that make a
 * display show them.
 *
 *   write() -> parser -> screen buffer or page -> painter -> link
 *
 * Nothing here does I/O, sleeps, locks or allocates. The caller serializes all use of a
 * screen buffer with its pages, and of a painter. Other layers include only this header.
 */
#ifndef MTXORB_TEXT_H
#define MTXORB_TEXT_H

#include "paint.h"
#include "parser.h"

#endif /* MTXORB_TEXT_H */
