# SPDX-License-Identifier: GPL-2.0
"""The syntax of the files under /etc/mtxorb, and how `set --keep` rewrites one. On the host."""

import resource
import signal
import subprocess
from pathlib import Path

import pytest

import vm
from vm.build import SOURCE, host_command

PLAIN = "MODEL=lk204-25\nBAUD=9600\n"


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    path, ctl = tmp_path_factory.mktemp("ctl") / "files", SOURCE / "tools/ctl"
    host_command(["cc", "-D_GNU_SOURCE", "-fsanitize=address,undefined", "-fno-sanitize-recover",
                  f"-I{ctl}", f"-I{SOURCE}/include/uapi", "-o", path,
                  Path(__file__).with_name("files.c"),
                  *(ctl / f"{name}.c" for name in ("config/config", "config/syntax",
                                                   "config/keep", "lib/encoding", "lib/util"))])
    return path


@pytest.fixture
def file(tmp_path):
    return tmp_path / "a.conf"


@pytest.fixture
def run(program, file):
    def run(content, *setting, **options):
        if content is not None:
            file.write_bytes(content.encode() if isinstance(content, str) else content)
        done = subprocess.run([program, file, *setting], capture_output=True, text=True, **options)
        return vm.Result(done.returncode, done.stdout, done.stderr)
    return run


@pytest.mark.parametrize("content", [
    PLAIN, PLAIN.rstrip(), PLAIN.replace("\n", "\r"), PLAIN + "\x1a",
    *(f"{mark}{PLAIN}".replace("\n", "\r\n").encode(encoding)
      for mark in ("", "\ufeff") for encoding in ("utf-8", "utf-16-le", "utf-16-be")),
    "MODEL=lk204-25 # Tür\nBAUD=9600\n".encode("cp1252"),
    "  model = 'lk204-25'\t# mine\nexport Baud=\"9600\"# fast\n\n; old\n#BAUD=1200\n",
    "MODEL=\u201clk204-25\u201d\nBAUD\u00a0=\u00a09600\u00a0 ; fast\n",
], ids=range(13))
def test_a_file_means_the_same_however_it_was_saved(run, content):
    assert run(content) == (0, "1 model=[lk204-25]\n2 baud=[9600]\n", "")


@pytest.mark.parametrize("written, value", [
    ("", ""), (" # none", ""), ("B:up H:down  ", "B:up H:down"), ("No#4", "No#4"),
    ("'Rack #4'", "Rack #4"), (r'"a\n\"b\"\\ \x"', 'a\n"b"\\ \\x'), (r"'a\n'", r"a\n"),
    ("a=b", "a=b")])
def test_values(run, written, value):
    assert run(f"KEY={written}\n") == (0, f"1 key=[{value}]\n", "")


def test_a_bad_line_is_named_and_the_others_count(run, file):
    status, entries, errors = run(
        f"CONTRAST 160\r\nMODE=raw\r\nFONT='a00\r\n[display]\r\nA='b' c\r\nB={'x' * 5000}\r\nC=1")
    assert (status, entries) == (1, "2 mode=[raw]\n7 c=[1]\n")
    assert [line.partition(";")[0] for line in errors.splitlines()] == [
        f"{file}:1: CONTRAST: this is not KEY=VALUE", f"{file}:3: FONT: the quote is not closed",
        f"{file}:4: this is not KEY=VALUE", f"{file}:5: A: there is more after the closing quote",
        f"{file}:6: B: the line is too long"]


@pytest.mark.parametrize("content, cause", [
    (b"MODE=raw\n\0\0\0", "it is not text"), (b"#\n" * 40000, "File too large")],
    ids=["binary", "huge"])
def test_a_file_that_cannot_be_read_is_neither_used_nor_replaced(run, file, content, cause):
    for setting in [], ["mode", "text"]:
        status, entries, errors = run(content, *setting)
        assert (status, entries) == (1, "") and str(file) in errors and cause in errors
    assert file.read_bytes() == content


@pytest.mark.parametrize("before, after", [
    (None, "CONTRAST=7\n"),
    ("# Mine\n#CONTRAST=1\nMODE=raw", "# Mine\n#CONTRAST=1\nMODE=raw\nCONTRAST=7\n"),
    ("CONTRAST=1\nexport contrast = '2'  # dim\nwhat?\n",
     "CONTRAST=1\nexport contrast = 7  # dim\nwhat?\n"),
    ("CONTRAST= # unset\n", "CONTRAST=7 # unset\n"),
    ("CONTRAST='2'# dim\n", "CONTRAST=7 # dim\n"),
    ("# Tür\r\n".encode("utf-16"), "\ufeff# Tür\r\nCONTRAST=7\r\n"),
], ids=["new", "added", "changed", "empty", "close comment", "Notepad"])
def test_keeping_changes_only_the_value(run, file, before, after):
    run(before, "contrast", "7")
    assert file.read_bytes().decode() == after


@pytest.mark.parametrize("value", ["", " two  words ", "#1 ; 'a' \"b\" \\n", "one\ntwo", "21°C"])
def test_a_kept_value_reads_back(run, value):
    assert run("KEY=old # note\n", "key", value) == (0, f"1 key=[{value}]\n", "")


def test_keeping_replaces_the_file_but_not_its_mode_or_a_link_to_it(run, file):
    real = file.with_name("real")
    real.write_text("MODE=raw\n")
    real.chmod(0o640)
    file.symlink_to(real)
    with real.open() as reader:
        run(None, "mode", "text")
        assert reader.read() == "MODE=raw\n"
    assert (file.is_symlink(), real.read_text(), real.stat().st_mode & 0o777) == (
        True, "MODE=text\n", 0o640)


def test_a_full_disk_leaves_the_old_file(run, file):
    def limit_file_size():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10))

    status, _, errors = run(PLAIN, "mode", "raw", preexec_fn=limit_file_size)
    assert status == 1 and "it is as it was" in errors
    assert (file.read_text(), list(file.parent.iterdir())) == (PLAIN, [file])


@pytest.mark.parametrize("example", sorted((vm.CHECKOUT / "examples").glob("*.conf")),
                         ids=lambda path: path.name)
def test_the_examples_are_well_formed(run, example):
    status, entries, errors = run(example.read_bytes())
    assert (status, errors) == (0, "") and entries
