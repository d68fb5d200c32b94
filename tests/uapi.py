# SPDX-License-Identifier: GPL-2.0
"""include/uapi/linux/mtxorb.h as programs were built with it, so that a change fails the tests."""

import struct

LDISC = 29
REQUEST = struct.Struct("32sIBBBBB7s32s")
ATTACH, DETACH, SHUTDOWN = 0xC000FE60 | REQUEST.size << 16, 0xFE61, 0xFE62
MUST_ANSWER = 1
IOC_TEXT, IOC_RAW, IOC_SHARED_AGE, IOC_CONFIRM_KEY = 0xFE63, 0xFE64, 0xFE65, 0xFE66
BITMAP = struct.Struct("Q4H")
IOC_BITMAP = 0x4000FE67 | BITMAP.size << 16
