# SPDX-License-Identifier: GPL-2.0
"""Pictures of an emulated module: text for a terminal, SVG for a page.

A module knows only the pixels of a letter that its host has drawn. Where a function takes `meant`,
that is the host's own text, a string a row, which gives such letters their names.
"""

from collections.abc import Sequence
from itertools import zip_longest

from .display import CELL_HEIGHT, CELL_WIDTH
from .font import SLOTS
from .memory import WHITE
from .model import KEYS_7
from .module import Module
from .opcodes import LaterOp
from .roms import UNKNOWN

# The seven keys are arrows around a centre, with two more on the left.
_CROSS = "AB DECGH "
_KEYS_A_ROW = {len(_CROSS): 3, 12: 3, 24: 6, 25: 5}
# The most room that the pictures of the glyphs take.
GLYPH_LINES, GLYPH_COLUMNS = CELL_HEIGHT // 2, len(SLOTS) * (CELL_WIDTH + 1)
# The bit of each dot of a Braille character, by row and column.
_BRAILLE_BITS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))
_DOT = 4  # SVG units from one pixel to the next
_MARGIN = 14
_BEZEL = 12
_CAPTION = 24


def _title(module: Module) -> str:
    return f"{module.model.name.upper()} (emulated)"


def _thumbnail(glyph: bytes) -> str:
    """The glyph in one Braille character. Each dot stands for two rows of three pixels."""
    dots = 0
    for bits, upper, lower in zip(_BRAILLE_BITS, glyph[::2], glyph[1::2]):
        for bit, half in zip(bits, (0x1C, 0x07)):
            if (upper & half).bit_count() + (lower & half).bit_count() >= 2:
                dots |= bit
    return chr(0x2800 + dots)


def _enlarged(glyph: bytes) -> list[str]:
    return ["".join(" ▀▄█"[(upper >> shift & 1) + 2 * (lower >> shift & 1)]
                    for shift in reversed(range(CELL_WIDTH)))
            for upper, lower in zip(glyph[::2], glyph[1::2])]


def _text(module: Module, meant: Sequence[str]) -> list[str]:
    rows = [list(row) for row in module.screen()]
    graphic = module.model.graphic
    codes = [] if graphic else module.cells()
    for y, (row, names) in enumerate(zip(rows, meant)):
        for x, (shown, name) in enumerate(zip(row, names)):
            if graphic:  # By likeness alone, й is easily taken for a Latin letter.
                is_drawn = shown == UNKNOWN or shown != " " and not name.isascii()
            else:
                # A Cyrillic or Greek letter that looks like a Latin one is shown by that.
                is_twin = shown.isascii() and shown.isalpha() and not name.isascii()
                is_drawn = codes[y][x] < len(SLOTS) or is_twin and name.isalpha()
            if is_drawn and name.isprintable() and name != " ":
                row[x] = name
    return ["".join(row) for row in rows]


def _glyphs(module: Module, meant: Sequence[str]) -> list[str]:
    """The pixels of each glyph that the glass has only a thumbnail of, in reading order."""
    if module.model.graphic:
        return []
    glyphs = dict(zip(SLOTS, module.glyphs()))
    pictures = [_enlarged(glyphs[shown]) for shown in dict.fromkeys("".join(_text(module, meant)))
                if shown in glyphs]
    return [" ".join(parts).rstrip() for parts in zip(*pictures)]


def _braille(pixels: list[str]) -> list[str]:
    """A dot for each pixel, so a character for two by four."""
    def character(x: int, y: int) -> str:
        return chr(0x2800 + sum(bit for line, bits in zip(pixels[y:y + 4], _BRAILLE_BITS)
                                for pixel, bit in zip(line[x:x + 2], bits) if pixel == "#"))

    return ["".join(character(x, y) for x in range(0, len(pixels[0]), 2))
            for y in range(0, len(pixels), 4)]


def _glass_width(module: Module) -> int:
    return module.model.pixels[0] // 2 or module.model.columns


def _characters(module: Module, meant: Sequence[str]) -> list[str]:
    if module.model.vfd and not module.lit:
        return [" " * module.model.columns] * module.model.rows
    if module.model.graphic:
        return _text(module, meant)
    thumbnails = {ord(slot): _thumbnail(glyph) for slot, glyph in zip(SLOTS, module.glyphs())}
    return [row.translate(thumbnails) for row in _text(module, meant)]


def _framed(rows: list[str]) -> list[str]:
    edge = "─" * len(rows[0])
    return [f"┌{edge}┐", *(f"│{row}│" for row in rows), f"└{edge}┘"]


def _keypad(module: Module) -> list[str]:
    keys, held = module.model.keys, module.held_keys
    if keys == KEYS_7:
        keys = _CROSS
    caps = [f"[{key}]" if key in held else f" {key} " for key in keys]
    width = _KEYS_A_ROW.get(len(keys), 4)
    return ["".join(caps[start:start + width]) for start in range(0, len(caps), width)]


def key_at(module: Module, column: int, line: int) -> str:
    """The key that panel() draws at that place, if any. The keypad starts on its third line."""
    keypad, start = _keypad(module), column - (_glass_width(module) + 4)
    if not 0 <= line - 2 < len(keypad) or start < 0:
        return ""
    return keypad[line - 2][start // 3 * 3:][:3].strip(" []")


def _output(level: int) -> str:
    return {0: "○", 255: "●"}.get(level, f"{level / 255:.0%}")


def lights(module: Module) -> list[str]:
    """A line or two on the lights and the outputs."""
    status = f"light {'on' if module.lit else 'off'}"
    if module.settings.colour != WHITE:
        status += f" #{bytes(module.settings.colour).hex()}"
    outputs = [f"{number}:{_output(level)}" for number, level in enumerate(module.pwm(), 1)]
    lines = [f"{status}   GPO {' '.join(outputs)}" if outputs else status]
    if LaterOp.KEYPAD_BRIGHTNESS in module.model.opcodes or module.model.leds:
        leds = f"   LEDs {' '.join(module.leds())}" if module.model.leds else ""
        lines.append(f"keypad light {module.keypad_light}{leds}")
    return lines


def panel(module: Module, meant: Sequence[str] = ()) -> list[str]:
    """The display with the keypad beside it, and the lights and the outputs below."""
    glass = _framed(_braille(module.pixels()) if module.model.graphic
                    else _characters(module, meant))
    lines = [_title(module)]
    for left, right in zip_longest(glass, ["", *_keypad(module)], fillvalue=""):
        lines.append(f"{left:{len(glass[0])}}  {right}".rstrip())
    return lines + lights(module)


def draw(module: Module, meant: Sequence[str] = ()) -> str:
    """The panel, and below it up to GLYPH_LINES lines with pictures of the glyphs."""
    return "\n".join(panel(module, meant) + _glyphs(module, meant))


def as_text(module: Module, meant: Sequence[str] = ()) -> list[str]:
    """For a log: the display as characters, even a graphic one."""
    return _framed(_characters(module, meant))


def _dots(pixels: list[str], wanted: str, gap: int) -> str:
    """A path with a square for each such pixel, and a gap of so many between the cells."""
    edge = _BEZEL + _MARGIN
    # A graphic module's pixels are so many that lines between them would blur its letters.
    side = _DOT - 0.5 if gap else _DOT
    return "".join(
        f"M{edge + (x + x // CELL_WIDTH * gap) * _DOT} {edge + (y + y // CELL_HEIGHT * gap) * _DOT}"
        f"h{side}v{side}h-{side}z"
        for y, row in enumerate(pixels) for x, pixel in enumerate(row) if pixel == wanted)


def svg(module: Module) -> str:
    """The display, pixel by pixel, above a caption that says that it is emulated."""
    model, pixels = module.model, module.pixels()
    if model.vfd:
        glass, ink = "#0b1412", "#5ff5d2" if module.lit else "#0b1412"
    else:
        glass, ink = "#a9cf38" if module.lit else "#66753a", "#17230b"
    gap = 0 if model.graphic else 1
    width = (len(pixels[0]) + (model.columns - 1) * gap) * _DOT + 2 * _MARGIN
    height = (len(pixels) + (model.rows - 1) * gap) * _DOT + 2 * _MARGIN
    # The unlit pixels show where the cells are. A graphic module has none, and far more pixels.
    unlit = [f'<path fill="{ink}" opacity="0.08" d="{_dots(pixels, ".", gap)}"/>'] if gap else []
    full_width, full_height = width + 2 * _BEZEL, height + 2 * _BEZEL + _CAPTION
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{full_width}" height="{full_height}"'
        f' viewBox="0 0 {full_width} {full_height}">',
        f"<title>{_title(module)}</title>",
        f'<rect width="{full_width}" height="{full_height}" rx="8" fill="#1d1f21"/>',
        f'<rect x="{_BEZEL}" y="{_BEZEL}" width="{width}" height="{height}" rx="4"'
        f' fill="{glass}"/>',
        *unlit,
        f'<path fill="{ink}" d="{_dots(pixels, "#", gap)}"/>',
        f'<text x="{full_width // 2}" y="{full_height - 13}" fill="#c5c8c6" font-size="14"'
        f' font-family="sans-serif" text-anchor="middle">{_title(module)}</text>',
        "</svg>\n",
    ])
