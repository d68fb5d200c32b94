# SPDX-License-Identifier: GPL-2.0
"""How one unit may differ from the next: known faults, and what the evidence leaves open."""

import random
from dataclasses import dataclass, field, replace
from typing import Any

from .graphic_models import FIRST_A_FIRMWARE
from .model import Model
from .opcodes import Op
from .stored_fonts import STORED_FONTS

# Far shorter than the 200 ms that a host should wait after a memory write.
BRIEFLY_DEAF = 0.05
BACKPACK_START_SECONDS = 1.25


@dataclass
class Quirks:
    """Those that say "starts" are in the factory's memory, so give them when making the module."""

    font: str  # "a00", "european", "vfd"; "latin1" on some sketches; "ascii" if not known
    type_byte: int | None  # the answer to FE 37, if there is one
    zero_is_brightest: bool  # on a VFD
    runs_on: bool  # without wrap, text goes on in the row order 1, 3, 2, 4 and is not dropped
    wrap_starts_off: bool
    scroll_starts_on: bool
    scroll_needs_wrap: bool = True
    ignores_unlisted_wrap: bool = False  # FE 43 does nothing unless the model lists it
    left_miscounts: bool = True  # each cursor left brings wrap and scroll one cell earlier
    block_starts_on: bool = True  # the manuals disagree with themselves
    lacks_full_block: bool = False  # FF is blank, even in the A00 font
    bars_blank_above: bool = False  # a vertical bar blanks the cells above it
    deaf_seconds: float = 0.0  # bytes that come this soon after a memory write are lost
    start_seconds: float = 0.0  # and those that come this soon after a restart
    baud_jumper: bool = False  # it runs at 19200, whatever rate it has stored
    stores_remember: bool = False  # FE 93 outlasts a restart
    stores_pin_mode: bool = True
    misses_question_after_brightness: bool = False  # when it comes straight after FE 99
    cursor_commands_print: bool = False  # FE 4A, 4B, 53 and 54 each print a space
    cursor_needs_character: bool = False  # turned on over an empty screen, it waits for one
    never_scrolls: bool = False  # FE 51 is taken, but text goes from the last cell to the first
    has_remember: bool = False  # of an early model that has FE 93 in only some of its manuals
    remember_starts_on: bool = False  # its owner left it on, if it has Remember
    # The codes that an owner gave to keys, as in {"A": (0x31, 0x51), "B": (0x32, None)}: that of
    # the press, and that of the release if it sends one.
    key_codes: dict[str, tuple[int, int | None]] = field(default_factory=dict)

    # Later boards
    bare_reads: bool = False  # over I2C, a read gives a held key even without FE 26
    doubles_baud: bool = False  # it takes the graphic modules' codes, which mean twice the rate
    customer_bytes: int = 16
    plain_backlight: bool = False  # it does not know FE 82
    unlit_keypad: bool = False  # nor FE 9B and FE 9C
    stores_colour: bool = False  # FE 82 writes the memory even without Remember
    leds_inverted: bool = False  # dark with both outputs off and yellow with both on

    # Graphic modules
    stalled_bitmap: str = "waits"  # or after 2.1 s the module "gives up", or "restarts"
    colour_affects_bitmaps: bool = False  # after FE 63 00, a bitmap has no ink
    pads_rows: bool = False  # each row of a bitmap starts on a byte
    wraps_at_edge: bool = False  # what is drawn beyond an edge comes in at the other
    scrolls_backwards: bool = False  # FE 59 moves the pixels left and up for positive numbers
    scroll_leaves_copy: bool = False  # and does not clear where they were
    fill_stops_short: bool = False  # FE 78 leaves out its second corner's column and row
    pixel_seconds: float = 0.0  # that it spends on each pixel that it draws
    beep_blocks: bool = False  # it takes no byte while it beeps
    odd_output_lights_red: bool = False  # while off, as in the libraries for the GLK19264
    empty_mark_counts_free: bool = False  # the second number of FE 3A, and not the used bytes
    tells_version: bool = True
    tells_screen: bool = True  # it answers FE B8
    screen_has_size: bool = True  # that reply starts with the width and the height
    pads_screen_rows: bool = False  # and each of its rows starts on a byte

    # Their text
    stored_font: str = "usual"  # font 1 starts as this one of STORED_FONTS
    adds_column: bool = False  # after each character, so a spacing of 0 gives a pitch of 6
    clears_spacing: bool = False  # a character's box includes the space to its right and below
    pixels_count_from_1: bool = False  # in FE 79
    cells_have_spacing: bool = True  # those that FE 47 counts; or they are as large as a glyph
    wraps_last_column: bool = False  # a character and its spacing must end before the last pixel

    # Clones
    clone_keys: str = ""  # keys that it has, though it has no command for them
    clone_sends_releases: bool = False

    # Sketches. Also, one has type_byte 7, and three have the font "latin1".
    swallows_after_unknown: bool = False  # the byte after an unknown opcode is lost


def _fonts(model: Model) -> list[str]:
    """Those that it may have, the usual one first."""
    if model.name == "minimal":
        return ["ascii", "latin1"]
    return {"lcd": ["a00", "european"], "vfd": ["vfd"]}.get(model.glass, ["ascii"])


def quirks_of(model: Model, **chosen: Any) -> Quirks:
    """What the evidence makes most likely for the model, but for those chosen."""
    backpack, sketch = model.name == "adafruit-backpack", model.name == "minimal"
    usual: dict[str, Any] = {
        "font": _fonts(model)[0],
        "type_byte": model.type_byte if model.tells_type else None,
        "zero_is_brightest": model.vfd and (model.later or model.name != "vk202-25"),
        "runs_on": model.later or sketch,
        "wrap_starts_off": sketch or model.name in ("lcd2041", "vfd2041") and not model.later,
        "scroll_starts_on": model.later or backpack,
        "start_seconds": BACKPACK_START_SECONDS * backpack,
        "odd_output_lights_red": model.graphic and model.firmware < FIRST_A_FIRMWARE,
    }
    return Quirks(**usual | chosen)


def as_built(model: Model, quirks: Quirks) -> Model:
    """The model with what only this unit has."""
    if quirks.clone_keys and not model.clone:
        raise ValueError(f"{model.name} is no clone")
    if quirks.has_remember and model.may_remember:
        return replace(model, opcodes=model.opcodes | {Op.REMEMBER})
    return replace(model, keys=quirks.clone_keys or model.keys)


def mix(model: Model, seed: str, exact_timing: bool = False) -> dict[str, Any]:
    """A choice among the quirks that a host must get right without being told of them.

    Deafness needs exact timing: a link on which the host knows when its bytes have arrived. On any
    other, a busy test machine can bring bytes together that the host sent far apart.
    """
    chance = random.Random(seed)
    chosen: dict[str, Any] = {name: chance.random() < 0.5 for name in (
        "runs_on", "wrap_starts_off", "scroll_needs_wrap", "ignores_unlisted_wrap",
        "left_miscounts", "block_starts_on", "lacks_full_block", "bars_blank_above",
        "stores_remember", "cursor_needs_character")}
    # A module that can never wrap may never scroll, and only its owner can tell the host that.
    chosen["ignores_unlisted_wrap"] &= not chosen["wrap_starts_off"]
    chosen["font"] = chance.choice(_fonts(model))
    chosen["deaf_seconds"] = chance.choice([0, BRIEFLY_DEAF]) * exact_timing
    if model.later:
        chosen["bare_reads"] = chance.random() < 0.5
    if model.graphic:
        chosen |= {name: chance.random() < 0.5 for name in (
            "colour_affects_bitmaps", "pads_rows", "wraps_at_edge", "scrolls_backwards",
            "scroll_leaves_copy", "fill_stops_short", "beep_blocks", "empty_mark_counts_free",
            "screen_has_size", "pads_screen_rows", "adds_column", "clears_spacing",
            "pixels_count_from_1")}
        # Each of these can keep a host from using the stored font, so they are rarer.
        chosen["stored_font"] = chance.choice(STORED_FONTS) if chance.random() < 0.25 else "usual"
        chosen["wraps_last_column"] = chance.random() < 0.25
        chosen["cells_have_spacing"] = chance.random() > 0.1
        chosen["tells_screen"] = chance.random() > 0.1
    if model.name == "minimal":
        chosen["swallows_after_unknown"] = chance.random() < 0.5
    return chosen
