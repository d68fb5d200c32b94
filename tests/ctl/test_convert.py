# SPDX-License-Identifier: GPL-2.0
"""How installing converts the files of /etc/mtxorb to UTF-8. On the host, in another folder."""

import os
from pathlib import Path

import pytest

import vm
from vm.build import host_command

CONVERT = vm.CHECKOUT / "tools/system/convert.sh"
SETTINGS = "# Tür\r\nSHUTDOWN_MESSAGE=“Tschüß, 5 €”\r\nBAUD=9600"
SCRIPT = "#!/bin/sh\necho 'Küche: 21°C'\n"


@pytest.fixture
def etc(tmp_path):
    (tmp_path / "etc/panel/screens").mkdir(parents=True)
    return tmp_path / "etc"


@pytest.fixture
def kept(tmp_path):
    return tmp_path / "kept"


@pytest.fixture
def convert(etc, kept):
    return lambda: host_command([CONVERT, etc, kept])


@pytest.mark.parametrize("name", ["default.conf", "panel/my *note.txt"])
@pytest.mark.parametrize("encoding, mark", [("cp1252", ""), *(
    (encoding, mark) for encoding in ("utf-16-le", "utf-16-be") for mark in ("", "\ufeff"))])
def test_a_file_is_converted_and_its_original_kept(etc, kept, convert, name, encoding, mark):
    content = (mark + SETTINGS).encode(encoding)
    (etc / name).write_bytes(content)
    assert convert() == f"mtxorb: {etc / name} is now UTF-8. The original is {kept / name}.\n"
    assert (etc / name).read_bytes() == (mark + SETTINGS).encode()
    assert (kept / name).read_bytes() == content
    assert [path for path in etc.rglob("*") if path.is_file()] == [etc / name]


@pytest.mark.parametrize("end", [b"\n", b"\r\n", b"\r"])
def test_each_line_has_its_own_encoding(etc, convert, end):
    legacy = ["KEY=Küche", "KEY=„Gruß“", "KEY\xa0= “5 €” # Tür", "KEY=“CAFÉ”", "KEY=ARRÊTÉ…",
              'KEY="«\xa0Fermé\xa0»"', "", "KEY=%s\\n'`é`"]
    unchanged = ["A=Привет".encode(), "B=Küche 😀".encode(), 'C="С'.encode() + b'\xd0" # cut',
                 "D=Сир # ".encode() + b"\xfc", b"E=\x81", b""]
    file = etc / "a.conf"
    file.write_bytes(end.join([*(line.encode("cp1252") for line in legacy), *unchanged]))
    convert()
    assert file.read_bytes() == end.join([*map(str.encode, legacy), *unchanged])


def test_damage_costs_a_file_of_settings_no_other_line(etc, convert):
    (etc / "a.conf").write_bytes(b"#\0\0\0\nA=K\xfcche\n")
    (etc / "b.conf").write_bytes("A=ü\n#\ud800\nC=3\n#".encode("utf-16", "surrogatepass")[:-1])
    convert()
    assert (etc / "a.conf").read_bytes().endswith("\nA=Küche\n".encode())
    assert (etc / "b.conf").read_text("utf-8-sig") == "A=ü\n#\nC=3\n"


def test_a_script_keeps_its_owner_and_mode_and_only_root_reaches_the_original(etc, kept, convert):
    script = etc / "panel/screens/10-kitchen"
    script.write_bytes(SCRIPT.encode("cp1252"))
    owner = os.getuid(), os.getgid()
    if not os.getuid():
        owner = 1234, 5678
    os.chown(script, *owner)
    script.chmod(0o750)
    convert()
    assert host_command([script]) == "Küche: 21°C\n"
    assert (script.stat().st_uid, script.stat().st_gid, script.stat().st_mode & 0o7777) == (
        *owner, 0o750)
    assert kept.stat().st_mode & 0o777 == 0o700


@pytest.mark.parametrize("name, content", [
    ("a.conf", b""), ("a.conf", b"A=1\n"), ("a.conf", f"\ufeff{SETTINGS}".encode()),
    ("a.conf", "A=Gru\u07d3".encode()), ("a.conf", b"#\0# Panel\nCONTRAST=7\nMODE=raw\n"),
    ("a.conf", SETTINGS.encode("utf-32")), ("a.conf", SETTINGS.encode("utf-32-be")),
    ("program", Path("/bin/true").read_bytes()), ("archive", b"#!/bin/sh\nexit\n\x1f\x8b\xfc"),
    ("logo.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\xfc"), ("logo.pbm", b"P4\n8 2\n\xfc\xe4"),
    ("python", b"#!/usr/bin/python3\n# coding: latin-1\nprint('\xfc')\n"),
    ("huge", b"\xfc\n" * 600_000), (".hidden", b"\xfc"),
], ids=range(14))
def test_what_is_no_old_text_is_not_touched(etc, kept, convert, name, content):
    (etc / name).write_bytes(content)
    inode = (etc / name).stat().st_ino
    assert convert() == "" and not kept.exists()
    assert ((etc / name).read_bytes(), (etc / name).stat().st_ino) == (content, inode)


def test_nothing_outside_the_folder_changes(tmp_path, etc, convert):
    (tmp_path / "other").mkdir()
    outside = tmp_path / "other/file"
    for file in outside, etc / "real.conf":
        file.write_bytes(b"A=\xfc\n")
    (etc / "alias.conf").symlink_to("real.conf")
    (etc / "folder").symlink_to(outside.parent)
    (etc / "hard.conf").hardlink_to(outside)
    (etc / "link.conf").symlink_to(outside)
    (etc / "panel/screens/10-host").symlink_to("/dev/null")
    os.mkfifo(etc / "pipe")

    assert [line.split()[1:4] for line in convert().splitlines()] == [
        [f"{etc}/hard.conf", "is", "now"], [f"{etc}/link.conf", "is", "a"],
        [f"{etc}/real.conf", "is", "now"]]
    assert outside.read_bytes() == b"A=\xfc\n"
    assert (etc / "alias.conf").is_symlink() and (etc / "alias.conf").read_text() == "A=ü\n"


def test_a_file_is_converted_only_once(etc, kept, convert):
    (etc / "a.conf").write_bytes(b"A=\xfc\n")
    convert()
    (etc / "a.conf").write_bytes(b"A=\xe4\n")
    assert convert() == ""
    assert [(folder / "a.conf").read_bytes() for folder in (etc, kept)] == [
        b"A=\xe4\n", b"A=\xfc\n"]


def test_a_file_whose_original_cannot_be_kept_stays(etc, kept, convert):
    (etc / "a.conf").write_bytes(b"A=\xfc\n")
    kept.touch()
    assert "could not be replaced" in convert()
    assert (etc / "a.conf").read_bytes() == b"A=\xfc\n"


def test_no_folder_is_no_error(tmp_path):
    assert host_command([CONVERT, tmp_path / "none", tmp_path / "kept"]) == ""
