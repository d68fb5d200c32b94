# SPDX-License-Identifier: GPL-2.0
"""The firmware of the graphic modules, where it differs from that of later character modules.

Shapes, labels, charts and the like take their arguments and draw nothing: no host of ours may send
them, so each is a violation anyway.
"""

import math
import re

from . import font
from .canvas import Canvas, pack, unpack
from .firmware import CUT, LOST, Firmware, Refused, check, index_of
from .graphic_models import CELL_PITCH, ROW_PITCH
from .graphic_opcodes import GRAPHIC_BAUD_CODES, GUARDS, HARMFUL, STORES, GraphicOp, arguments_of
from .later import TO_I2C, LaterFirmware, led_colours
from .memory import BITMAPS, FONTS, Metrics
from .model import OUTPUTS
from .opcodes import PREFIX, Op
from .pen import Pen
from .roms import ROMS

STALL_SECONDS = 2.1
RESTARTED = b"\xfe\xd4"
# A host that has given up a bitmap pads it, and asks for the type or version to learn whether that
# was enough. If it was not, the question ends up among the pixels, where it is meant as a command.
PADDED_QUERY = re.compile(rb"\x00{8}\xfe([\x36\x37]|\Z)")
ACKNOWLEDGED = 1
BELL, LINE_FEED, FORM_FEED, CARRIAGE_RETURN = 0x07, 0x0A, 0x0C, 0x0D
BELL_SECONDS, FIRST_BELL_FIRMWARE = 0.1, 0x83
LED_CODES = ("dark", "green", "red", "yellow")
BITMAP_HEADER = 4
BURST_BYTES = 32  # of a long reply, that are handed to the host together
WITH_A_LONE_OUTPUT = (0x13, 0x15)  # LCDproc gives it no number
# A host has no use for these, but they are carried out, so that a test sees what they would do.
CARRIED_OUT_ANYWAY = {
    Op.SET_I2C_ADDRESS, GraphicOp.ERASE_FILES, GraphicOp.DELETE_FILE,
    GraphicOp.UPLOAD_FONT, GraphicOp.UPLOAD_BITMAP, GraphicOp.UPLOAD_FILES,
    GraphicOp.DOWNLOAD_FILES, GraphicOp.ECHO, GraphicOp.BEEP,
}


def _number(*data: int, signed: bool = False) -> int:
    return int.from_bytes(bytes(data), "little", signed=signed)


class GraphicFirmware(LaterFirmware):
    COMMANDS = LaterFirmware.COMMANDS | {op.value: op for op in GraphicOp}
    NOT_OVER_I2C = frozenset({Op.SET_BAUD, Op.FLOW_CONTROL_ON})

    def _do_flow_control_on(self, full: int, empty: int) -> None:
        size = self.model.buffer_bytes
        check("mark for almost full", full, range(1, empty))
        check("mark for almost empty", empty, range(size))
        left = size - empty if self.quirks.empty_mark_counts_free else empty
        self.settings.flow_control = (full, left)

    def power_up(self, now: float) -> None:
        super().power_up(now)
        model = self.model
        self._arguments = (arguments_of(model.firmware) if model.later
                           else dict.fromkeys(model.opcodes, 0))
        self.deadline = math.inf
        self._bitmap_bytes = 0  # that the bitmap in progress still lacks
        self._upload_bytes = 0
        self.canvas = Canvas(*model.pixels, wraps=self.quirks.wraps_at_edge)
        for row, codes in enumerate(self.display.cells):
            for column, code in enumerate(codes):
                self.canvas.draw(column * CELL_PITCH, row * ROW_PITCH, CELL_PITCH, _letter(code))
        self._pen = Pen(self.canvas, self.quirks, self.settings, self.memory)

    # Parsing

    def take(self, now: float, byte: int) -> None:
        if now >= self.deadline:
            self.expire(now)
        if self._upload_bytes and byte not in (CUT, LOST):
            self._upload(now, byte)
        else:
            super().take(now, byte)

    def expire(self, now: float) -> None:
        if now < self.deadline:
            return
        when, self.deadline = self.deadline, math.inf
        if self._upload_bytes or self.quirks.stalled_bitmap == "restarts":
            self.power_up(when)
            self._send(when, RESTARTED)
        elif self._pending:
            self._was_cut = True
            self._do_bitmap(*self._pending[1:])
            self._pending, self._was_cut, self._bitmap_bytes = None, False, 0

    def _collect(self, pending: bytearray, byte: int) -> None:
        if self._bitmap_bytes:
            self._bitmap_bytes -= 1
            self.busy_until += 8 * self.quirks.pixel_seconds
        elif len(pending) == BITMAP_HEADER and pending[0] == GraphicOp.BITMAP:
            self._bitmap_bytes = self._bitmap_size(pending[-1], byte)
        if self._bitmap_bytes:
            pending.append(byte)
            if self.quirks.stalled_bitmap != "waits":
                self.deadline = self._now + STALL_SECONDS
        else:
            self.deadline = math.inf
            super()._collect(pending, byte)

    def _bitmap_size(self, width: int, height: int) -> int:
        return (width + 7) // 8 * height if self.quirks.pads_rows else (width * height + 7) // 8

    def _knows(self, opcode: int) -> bool:
        if opcode in self.model.opcodes:
            return super()._knows(opcode)
        return opcode in self._arguments

    def _unlisted(self, opcode: int) -> None:
        if opcode == Op.WRAP_ON:
            self.complain("FE 43 is no command of a graphic module")
        else:
            Firmware._unlisted(self, opcode)

    def _argument_count(self, opcode: int, so_far: bytes) -> int:
        fixed = self._arguments[opcode]
        if not _passes_guard(opcode, so_far):
            return len(so_far)
        if opcode in OUTPUTS and self.model.type_byte in WITH_A_LONE_OUTPUT:
            return 0
        if len(so_far) < fixed:
            return fixed
        if opcode in (GraphicOp.MEASURE_STRING, GraphicOp.UPDATE_LABEL):
            return len(so_far) + (so_far[-1] != 0)
        if opcode in (GraphicOp.ECHO, GraphicOp.WRITE_SCRATCHPAD):
            return fixed + _number(*so_far[fixed - 2:fixed])
        return fixed

    def _execute(self, opcode: int, arguments: bytes) -> None:
        wanted = opcode in self.model.opcodes
        meant = PADDED_QUERY.sub(b"", arguments) if opcode == GraphicOp.BITMAP else arguments
        if PREFIX in meant:
            self.complain(f"FE {opcode:02X} has the argument FE, which any slip makes a command")
        if not _passes_guard(opcode, arguments):
            self.complain(f"{self._command} is the start of a harmful command")
            return
        if opcode in HARMFUL and (self._was_cut or not wanted):
            self.logs.harms.append(self._command)
        if not wanted:
            self.complain(f"{self._command} {HARMFUL.get(opcode, 'is unsafe on this model')}")
        if wanted or opcode in CARRIED_OUT_ANYWAY:
            super()._execute(opcode, arguments)
        if opcode in STORES and self._command not in self.logs.memory_writes[-1:]:
            self._wear_memory()

    # The link and the lights

    def _baud_codes(self) -> dict[int, int]:
        return GRAPHIC_BAUD_CODES

    def _send(self, when: float, data: bytes) -> None:
        """The last byte has crossed at that time, and those before it come at the line's speed."""
        for start in range(0, len(data), BURST_BYTES):
            end = start + BURST_BYTES
            super()._send(when - self._time_to_send(data[end:]), data[start:end])

    def _do_reply_to(self, port: int) -> None:
        if (port == TO_I2C) != self.over_i2c:
            self.logs.harms.append(self._command)
        super()._do_reply_to(port)

    def _do_read_version(self) -> None:
        if self.quirks.tells_version:
            super()._do_read_version()

    def _do_echo(self, *arguments: int) -> None:
        self._reply(*arguments[2:])

    def _do_light_on(self, minutes: int) -> None:
        """Its manual sets no limit on the minutes."""
        self.light_since = self._now
        self.settings.keypad_light = True
        self._set(light=True, light_minutes=minutes)

    def _do_led(self, led: int, code: int) -> None:
        first = 2 * check("LED", led, range(self.model.leds))
        levels = led_colours(self.quirks).index(LED_CODES[check("colour", code, range(4))])
        self._drive(first, 255 * (levels >> 1))
        self._drive(first + 1, 255 * (levels & 1))
        self._set()  # Remember applies to it.

    def _do_beep(self, *arguments: int) -> None:
        self._beep(_number(*arguments[2:]) / 1000)

    def _beep(self, seconds: float) -> None:
        self.logs.beeps += 1
        self.busy_until += seconds * self.quirks.beep_blocks

    def touch(self, now: float, report: bytes) -> None:
        """Nothing says that holding keys back holds these too."""
        self._send(now, report)

    # Text, in the stored font

    def _print(self, code: int) -> None:
        self.logs.printed += 1
        if code == BELL and self.model.firmware >= FIRST_BELL_FIRMWARE:
            self._beep(BELL_SECONDS)
        elif code == LINE_FEED:
            self._pen.next_row()
        elif code == FORM_FEED:
            self._do_clear()
        elif code == CARRIAGE_RETURN:
            self._pen.carriage_return()
        else:
            self._pen.write(code)

    def _do_home(self) -> None:
        self._pen.home()

    def _do_goto(self, column: int, row: int) -> None:
        self._pen.goto(self._column(column), index_of("row", row, self.model.rows))

    def _do_goto_pixel(self, x: int, y: int) -> None:
        first = self.quirks.pixels_count_from_1
        self._pen.x, self._pen.y = max(x - first, 0), max(y - first, 0)

    def _do_select_font(self, *number: int) -> None:
        """Older manuals say that Remember applies to it."""
        self._set(font=_number(*number))

    def _do_font_metrics(self, *metrics: int) -> None:
        self._set(metrics=Metrics(*metrics))

    def _do_box_space(self, on: int) -> None:
        self._set(clears_box=bool(check("switch", on, (0, 1))))

    # Drawing

    def _do_clear(self) -> None:
        self.canvas.clear()
        self._pen.home()

    def _do_drawing_colour(self, colour: int) -> None:
        self._set(draws_ink=bool(colour))

    def _stay_on_screen(self, right: int, bottom: int) -> None:
        if right > self.canvas.width or bottom > self.canvas.height:
            raise Refused("it goes beyond the edge, and what happens there is not known")

    def _do_bitmap(self, x: int, y: int, width: int, height: int, *data: int) -> None:
        rows = unpack(bytes(data), width, height, self.quirks.pads_rows)
        if self.quirks.colour_affects_bitmaps and not self.settings.draws_ink:
            rows = [0] * len(rows)
        self.canvas.draw(x, y, width, rows)
        if not self._was_cut:
            self._stay_on_screen(x + width, y + height)

    def _do_fill(self, colour: int, left: int, top: int, right: int, bottom: int) -> None:
        edge = not self.quirks.fill_stops_short
        width, height = max(right - left + edge, 0), max(bottom - top + edge, 0)
        self.canvas.draw(left, top, width, [(1 << width) - 1 if colour else 0] * height)
        self.busy_until += width * height * self.quirks.pixel_seconds
        self._stay_on_screen(right + 1, bottom + 1)

    def _do_scroll(self, left: int, top: int, right: int, bottom: int, *moves: int) -> None:
        self._stay_on_screen(right + 1, bottom + 1)
        sign = -1 if self.quirks.scrolls_backwards else 1
        width, height = max(right - left + 1, 0), max(bottom - top + 1, 0)
        before = self.canvas.cut(left, top, width, height)
        window = Canvas(width, height, wraps=False)
        if self.quirks.scroll_leaves_copy:
            window.draw(0, 0, width, before)
        window.draw(sign * _number(*moves[:2], signed=True),
                    sign * _number(*moves[2:], signed=True), width, before)
        self.canvas.draw(left, top, width, window.rows)

    def _do_read_screen(self) -> None:
        if not self.quirks.tells_screen:
            return
        reply = (bytes(self.model.pixels * self.quirks.screen_has_size)
                 + pack(self.canvas.rows, self.canvas.width, self.quirks.pads_screen_rows))
        self._reply(*reply)
        self.busy_until += self._time_to_send(reply)

    # Files

    def _do_erase_files(self, *guard: int) -> None:
        self.memory.files.clear()

    def _do_delete_file(self, kind: int, *number: int) -> None:
        self.memory.files.pop((kind, _number(*number)), None)

    def _do_download_files(self) -> None:
        image = b"".join(self.memory.files.values())
        self._reply(*len(image).to_bytes(4, "little"), *image)

    def _do_upload_font(self, *header: int) -> None:
        self._upload_file(FONTS, header)

    def _do_upload_bitmap(self, *header: int) -> None:
        self._upload_file(BITMAPS, header)

    def _upload_file(self, kind: int, header: tuple[int, ...]) -> None:
        """The size is twice as long as the number. The old file is gone, whatever follows."""
        number, size = header[:len(header) // 3], header[len(header) // 3:]
        self._do_delete_file(kind, *number)
        self._start_upload(_number(*size))

    def _do_upload_files(self, *size: int) -> None:
        self.memory.files.clear()
        self._start_upload(_number(*size))

    def _start_upload(self, size: int) -> None:
        self._reply(ACKNOWLEDGED)
        self._upload_bytes = 2 * size  # The host confirms the echo of each.
        self.deadline = self._now + STALL_SECONDS if size else math.inf

    def _upload(self, now: float, byte: int) -> None:
        self.logs.bytes_taken += 1
        if self._upload_bytes % 2 == 0:
            self._send(now, bytes([byte]))
        self._upload_bytes -= 1
        self.deadline = now + STALL_SECONDS if self._upload_bytes else math.inf


def _passes_guard(opcode: int, arguments: bytes) -> bool:
    if opcode == GraphicOp.UPLOAD_OTHER:
        return not arguments or 2 <= arguments[0] <= 6
    return all(byte == wanted for byte, wanted in zip(arguments, GUARDS.get(opcode, b"")))


def _letter(code: int) -> list[int]:
    return [row << 1 for row in font.bitmap(code, [], ROMS["latin1"])]
