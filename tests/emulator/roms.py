# SPDX-License-Identifier: GPL-2.0
"""The character that each code shows, in each font that a display may have."""

from .quirks import Quirks

UNKNOWN = "\ufffd"  # no source says what is there
_ASCII = "".join(map(chr, range(0x20, 0x7F)))
_LATIN_1 = "".join(map(chr, range(0xA0, 0x100)))
_KATAKANA = "".join(map(chr, range(0xFF61, 0xFF9F)))


def _rom(runs: dict[int, str], rest: str = UNKNOWN) -> str:
    """Each run counts up from its code."""
    characters = [rest] * 256
    for code, run in ({0x20: _ASCII} | runs).items():
        characters[code:code + len(run)] = run
    return "".join(characters)


ROMS = {
    "a00": _rom({0x5C: "¥", 0x7E: "→←", 0xA1: _KATAKANA,
                 0xDF: "°αäßεµσρg√⁻jˣ¢£ñöpqθ∞ΩüΣπxy千万円÷ █"}, rest=" "),
    "european": _rom({
        0x10: "±", 0x1D: "≈²³", 0x80: "ÇüéâäàåçêëèïîìÄÅ", 0x90: "ÉæÆôöòûùÿÖÜñÑªº¿",
        0xA0: "áíóú¢£¥", 0xA9: "¡ÃãÕõØø", 0xB1: "¨°", 0xB4: "´½¼×÷≤≥«»", 0xBE: "√¯", 0xC2: "∞",
        0xC4: "↵↑↓→←", 0xCE: "®©", 0xD2: "§¶", 0xDA: "Σ", 0xDE: "Ωαβγδε", 0xE5: "ηθ", 0xEA: "µ",
        0xED: "πρσ", 0xF3: "ψω", 0xFF: "Ԁ"}),
    "vfd": _rom({
        0x10: "▎▍▋▊█▐▐▕▕", 0x1A: "℃℉▼▶◀▲", 0x5C: "¥", 0x7E: "→←", 0x80: "Ä", 0x82: "Åáå",
        0x86: "ÖöØøÜü\\≠~§Ææ£", 0x94: "●○", 0x98: "¦Ç", 0x9B: "≤≥↵↑↓", 0xA5: "·", 0xDF: "°",
        0xE1: "äß", 0xE4: "µ", 0xE8: "√", 0xEC: "¢", 0xEE: "ñ", 0xFD: "÷"}),
    # What all fonts agree on, for a glass of which nothing is known.
    "ascii": _rom({0x5C: UNKNOWN, 0x7E: UNKNOWN}),
    "latin1": _rom({0x5C: UNKNOWN, 0x7E: UNKNOWN, 0xA0: _LATIN_1}),
}


def rom_of(quirks: Quirks) -> str:
    rom = ROMS[quirks.font]
    return rom[:-1] + " " if quirks.lacks_full_block and rom[-1] == "█" else rom
