# SPDX-License-Identifier: GPL-2.0
"""What learn-keys makes of the bytes from a module, and which key gets which role. On the host."""

import ctypes
import os
import struct

import pytest

import vm
from support.checks import KEY_DOWN, KEY_F1, KEY_UP
from vm.build import SOURCE, host_command

UP, DOWN, LEFT, RIGHT, ENTER, ESC, NONE = range(7)
EV_MSC, MSC_RAW, MSC_SCAN = 4, 3, 4


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    path, ctl = tmp_path_factory.mktemp("ctl") / "keys.so", SOURCE / "tools/ctl"
    host_command(["cc", "-D_GNU_SOURCE", "-shared", "-fPIC", f"-I{ctl}", f"-I{SOURCE}/include/uapi",
                  "-o", path, ctl / "ui/keys.c", *ctl.glob("lib/*.c")])
    return ctypes.CDLL(path)


def events(code, values):
    return b"".join(struct.pack("16xHHi", EV_MSC, code, value) for value in values)


@pytest.mark.parametrize("sent, tap, letter", [
    (b"", b"", b""), (events(MSC_RAW, b"1Q2"), b"1Q", b""), (events(MSC_RAW, b"##"), b"##", b""),
    (events(MSC_RAW, b"\0\xfe1\xff\0"), b"1", b""), (events(MSC_RAW, b"\xb1Q"), b"\xb1Q", b""),
    (events(MSC_RAW, b"1") + events(MSC_SCAN, b"B") + events(MSC_RAW, b"Q"), b"1Q", b"B"),
    (events(MSC_SCAN, b"B") + events(MSC_RAW, b"1Q"), b"1Q", b"")], ids=range(7))
def test_only_a_keys_bytes_count(library, sent, tap, letter):
    keypad, feed = os.pipe()
    os.write(feed, sent)
    found, taken_for = ctypes.create_string_buffer(2), ctypes.create_string_buffer(1)
    library.key_tap_read.restype = ctypes.c_bool
    assert library.key_tap_read(None, keypad, ctypes.c_longlong(0), found, taken_for) == bool(tap)
    assert (found.raw, taken_for.value) == (tap.ljust(2, b"\0"), letter)
    os.close(keypad)
    os.close(feed)


@pytest.mark.parametrize("taps, codes", [
    (b"", ""), (b"1Q\0\00022\x0d\0", "31/51 - 32/32 0d"), (b"Aa" * 25, " ".join(["41/61"] * 25))])
def test_the_attributes_text(library, taps, codes):
    text = ctypes.create_string_buffer(256)
    library.key_codes_format(taps.ljust(50, b"\0"), text)
    assert text.value.decode() == codes


def test_the_7ts_letters_stand_in_for_what_the_keymap_leaves_out(library):
    def role(letter, code=None, mapped=0):
        return library.key_role(ord(letter), code or vm.keycode(letter), mapped)

    assert [role(letter) for letter in "ABCDEFGHY"] == [
        ESC, UP, RIGHT, LEFT, ENTER, NONE, ESC, DOWN, NONE]
    assert [role("B", mapped=1 << UP), role("B", mapped=1 << DOWN)] == [NONE, UP]
    assert [role("B", KEY_F1), role("B", KEY_DOWN, 1 << DOWN), role("Y", KEY_UP, 1 << UP)] == [
        NONE, DOWN, UP]
