# SPDX-License-Identifier: GPL-2.0
"""An emulated Matrix Orbital module, written from manuals and owners' reports.

It shares no table with the driver. Where the manuals are silent it takes the unkind reading, so
that a driver which depends on luck fails. Every method of Module may be called from any thread.

Making one
    Module(model, firmware=None, **quirks), with a name from ALL_MODELS:
        MANUAL_MODELS, EARLY_MODELS     early boards; firmware from 0x50 to 0xFE makes a later one
        LATER_MODELS                    later boards; the PK202-25 and PK162-12 also take early
                                        firmware
        ANY_SIZE_MODELS, the clones     16x2, or as in "mos-20x4" and "adafruit-backpack-20x4"
        GRAPHIC_MODELS                  8.6, but 5.7 on the GLK19264; below 0x50, an early board
    or from TALL_MODELS, the graphic ones of 240x128, or "type-7f" or "type-7f-16x2" for a module
    of which nothing is known but that type byte.
    .quirks has the fields of Quirks: firmware faults, the font and open questions.
    stored_font is one of STORED_FONTS, of which only "usual" is read as text.
    mix(model, seed) picks some that a host must get right unaided.
    .model has name, type_byte, columns, rows, keys, outputs, leds, links, i2c_address, usb_id,
    glass, later, graphic, pixels, touch, buffer_bytes and opcodes, which are values of Op, LaterOp,
    BackpackOp or GraphicOp.
    .close() stops its timers.

Transports
    .serial_in(data, baud=None), .connect_serial(send or None), .i2c_write(address, byte),
    .i2c_read(address). Serial bytes queue in the host's UART and cross at line rate; .backlog is
    how many still wait there, .peak_backlog the most that ever did, and .idle says that all have
    been acted on. Bytes at a wrong rate turn into rubbish and count in .garbled. send is called
    from one timer thread that all modules share, with no lock held; it must not block.

Looking
    .screen()       rows of Unicode. A glyph shows as the block that it is, or as the one of
                    ° ä ö ü Ü ñ µ → ← ~ and the backslash that it looks like, else as its slot (₃).
                    A graphic module's cells are read by likeness: letters, inverse or not, and
                    blocks, box lines and Braille that join. What is like nothing is PICTURE
    .inverse()      rows of "#" for each inverse cell of a graphic module, and "." for the others.
                    Solid cells are inverse spaces if they touch an inverse letter, and else █
    .inverse_text() the stripped text of the inverse cells, for each row that has some
    .pixels()       rows of "#" and ".", 5 by 8 a cell; a graphic module's whole glass, with 6 by 8
    .read_pixels(margin)   the same as .screen(), for cells that start that far from the left edge
    .cell(column, row)     those of one cell
    .cells()        rows of character codes; this and the next two are for character modules
    .glyphs()       eight bitmaps of eight bytes
    .cursor         (column, row), from 0; .cursor_shows says whether one can be seen
    .brightness     as the eye sees it, higher is brighter: 1 to 4 on a VFD, else 0 to 255
    .lit            whether the light is on, its timeout counted; .elapse(seconds) hurries that
    .keypad_light   its level, 0 while it is off; .leds() gives each LED's colour, or "dark"
    .outputs()      True or False for each output; .pwm() gives their levels, 0 to 255
    .settings       a copy of the Settings in force: contrast, brightness, light, light_minutes,
                    wrap, autoscroll, underline, block, auto_transmit, repeat, debounce, pwm_index,
                    gpo_mode, baud, i2c_address, remember, flow_control, replies_to_i2c, colour,
                    and for a graphic module's text font, metrics and clears_box
    .saved          the Memory that outlasts .power_cycle(): settings, screen, glyphs, outputs,
                    .bank(n), serial_number, customer_data, files.
                    A test may change it, then power-cycle.

Logs, stamped with time.monotonic(); .clear_logs() empties all but the last two
    .wire           Transfer(time, data, crossed) from the host; .received() joins the bytes
    .replies        Transfer to the host
    .commands       Command(time, opcode, arguments, offset into .received()); .sent(opcode) lists
                    the arguments of each use of one opcode
    .memory_writes  each Command that wrote the module's memory, FE 93 and the pin mode included
    .saves()        those but the one FE 93 00 that an attach may send; .saves(attaches=2)
    .harms          each Command that, on a graphic module, wrote or erased files, cut the link,
                    flooded the host or stalled, even after a lost byte
    .overflowed     how many bytes found the buffer full; .printed counts a graphic module's text,
                    and .beeps its beeps
    .output_changes OutputChange(time, number from 1, level)
    .opcodes_seen   each opcode that arrived whole and valid
    .violations     what no host should do: a command that the model lacks, a bad argument, a bar
                    without its glyphs, cursor left, a lock, an overflow of the buffer, and on a
                    graphic module an argument FE and drawing beyond the edge.
                    Harmless where the model lacks them are FE 43 (but on a sketch), FE 93 and FE A0
                    on I2C, FE 3B on a later board, and FE 93 on a model that .may_remember

Acting
    .press(key), .release(key), .tap(keys), .held_keys
    .touch(x, y, "press", "release" or "drag")   on a GLT
    .power_cycle()  it restarts, while its port stays up
    .fans[i]        a Fan for each tachometer; .fan_rpm(i) follows its output's PWM
    .onewire        a Bus: append Probe(DS18B20 or DS18S20, serial, celsius) to its .probes

Faults
    .faults         the knobs of Faults, set at any time
    .stall(seconds) it takes nothing from its buffer for so long
    .inject(data)   noise towards the host
    .leave(data)    what an earlier program sent: it acts at once and stays out of the logs
    .replay(data, lose=None)   a recorded stream, at once and logged, less the byte at that offset
    .nak(n, lose_previous=False)   refuse the n-th I2C byte from now; .nak_pending until then
    .lose(n)        the n-th byte from now never arrives, and the host is not told; .loss_pending
                    until then. .unheard counts such bytes, and those that came while it was deaf
    .interrupt()    the stream may have been cut here
    A command that was cut (by those four or by a disconnection) may be completed with anything,
    without a violation. What it then does still shows in the state and in the logs.
"""

from .faults import Faults
from .glyph_sets import large_digit, medium_digit
from .graphic_opcodes import GraphicOp
from .model import Model
from .models import (ALL_MODELS, ANY_SIZE_MODELS, EARLY_MODELS, GRAPHIC_MODELS, LATER_MODELS,
                     MANUAL_MODELS, MANUAL_OPCODES, TALL_MODELS, find_model)
from .module import Module
from .onewire import DS18B20, DS18S20, Probe
from .opcodes import BackpackOp, LaterOp, Op
from .quirks import BRIEFLY_DEAF, mix
from .reading import PICTURE
from .stored_fonts import STORED_FONTS

__all__ = [
    "ALL_MODELS", "ANY_SIZE_MODELS", "BRIEFLY_DEAF", "BackpackOp", "DS18B20", "DS18S20",
    "EARLY_MODELS", "Faults", "GRAPHIC_MODELS", "GraphicOp", "LATER_MODELS", "LaterOp",
    "MANUAL_MODELS", "MANUAL_OPCODES", "Model", "Module", "Op", "PICTURE", "Probe", "STORED_FONTS",
    "TALL_MODELS", "find_model", "large_digit", "medium_digit", "mix",
]
