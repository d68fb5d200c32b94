# SPDX-License-Identifier: GPL-2.0
"""What learn-keys makes of the bytes from a module, and which key gets which role. On the host."""

import ctypes

import pytest

import vm
from support.checks import KEY_DOWN, KEY_F1, KEY_UP
from vm.build import SOURCE, host_command

UP, DOWN, LEFT, RIGHT, ENTER, ESC, NONE = range(7)
FAN_REPLY = b"#*\x03R\x01AB"


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    path, ctl = tmp_path_factory.mktemp("ctl") / "keys.so", SOURCE / "tools/ctl"
    host_command(["cc", "-D_GNU_SOURCE", "-shared", "-fPIC", f"-I{ctl}", f"-I{SOURCE}/include/uapi",
                  "-o", path, ctl / "ui/keys.c", *ctl.glob("lib/*.c")])
    return ctypes.CDLL(path)


@pytest.mark.parametrize("sent, is_i2c, tap", [
    (b"", False, b""), (b"1Q", False, b"1Q"), (b"##", False, b"##"), (b"#", False, b"#"),
    (b"\0\xfe1\xff\0", False, b"1"), (FAN_REPLY + b"1" + FAN_REPLY + b"Q", False, b"1Q"),
    (FAN_REPLY[:-1], False, b""), (b"\xb1Q", False, b"\xb1Q"), (b"\xb1Q", True, b"1Q")])
def test_only_a_keys_bytes_count(library, sent, is_i2c, tap):
    found = ctypes.create_string_buffer(2)
    assert library.key_tap_parse(sent, ctypes.c_size_t(len(sent)), is_i2c, found) == len(tap)
    assert found.raw == tap.ljust(2, b"\0")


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
