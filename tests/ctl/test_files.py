# SPDX-License-Identifier: GPL-2.0
"""The syntax of the files under /etc/mtxorb, and how `set --keep` rewrites one. On the host."""

import os
import random
import re
import resource
import signal
import subprocess

import pytest

import vm
from ctl.programs import build

PLAIN = "MODEL=lk204-25\nBAUD=9600\n"
LIMIT = 65536


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    return build(tmp_path_factory.mktemp("ctl"), "files", "config/config", "config/load",
                 "config/syntax", "config/keep", "lib/encoding", "lib/util")


@pytest.fixture
def file(tmp_path):
    return tmp_path / "a.conf"


@pytest.fixture
def run(program, file):
    def run(content, *setting, **options):
        if content is not None:
            file.write_bytes(content.encode() if isinstance(content, str) else content)
        done = subprocess.run([program, file, *setting], capture_output=True, **options)
        return vm.Result(done.returncode, done.stdout.decode(), done.stderr.decode())
    return run


@pytest.mark.parametrize("content", [
    PLAIN, PLAIN.rstrip(), PLAIN.replace("\n", "\r"), PLAIN + "\x1a",
    *(f"{mark}{PLAIN}".replace("\n", "\r\n") for mark in ("", "\ufeff")),
    "MODEL=lk204-25 # Tür\nBAUD=9600\n".encode("cp1252"),
    "  model = 'lk204-25'\t# mine\nexport Baud=\"9600\"# fast\n\n; old\n#BAUD=1200\n",
    "MODEL=\u201clk204-25\u201d\nBAUD\u00a0=\u00a09600\u00a0 ; fast\n",
], ids=range(9))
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
    ("MODE=raw\n".encode("utf-32"), "it is not text"), (bytes(100), "it is not text"),
    ("MODE=raw\n".encode("utf-16"), "iconv"), ("MODE=raw\n".encode("utf-16-be"), "iconv"),
    (b"#" * (LIMIT + 1), "64 KiB"), (("#\n" * LIMIT).encode("utf-16"), "64 KiB")],
    ids=["UTF-32", "zeros", "UTF-16", "UTF-16 without a mark", "huge", "huge UTF-16"])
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
    ("\ufeff# Tür\r\n", "\ufeff# Tür\r\nCONTRAST=7\r\n"),
], ids=["new", "added", "changed", "empty", "close comment", "Notepad"])
def test_keeping_changes_only_the_value(run, file, before, after):
    run(before, "contrast", "7")
    assert file.read_bytes().decode() == after


@pytest.mark.parametrize("value", ["", " two  words ", "#1 ; 'a' \"b\" \\n", "one\r\ntwo", "21°C"])
def test_a_kept_value_reads_back(run, value):
    assert run("KEY=old # note\n", "key", value) == (0, f"1 key=[{value}]\n", "")


@pytest.mark.parametrize("line", [
    "KEY=Küche", "KEY=„Gruß“", "KEY\xa0= 5", "KÜCHE=1", 'KEY="#1 Fermé"'])
def test_a_line_in_another_encoding_is_named_and_spoils_no_other(run, file, line):
    content = "A=Привет\n".encode() + line.encode("cp1252") + "\nB=Küche\n".encode()
    status, entries, errors = run(content)
    assert (status, entries) == (1, "1 a=[Привет]\n3 b=[Küche]\n")
    assert re.fullmatch(rf"{file}:2: \w+: the line is not UTF-8; .*iconv.*\n", errors)


@pytest.mark.parametrize("locale", ["C", "POSIX", "de_DE.ISO-8859-1", "nowhere"])
def test_the_users_locale_does_not_matter(run, locale):
    assert run("A=Küche\n", env={"LC_ALL": locale}) == (0, "1 a=[Küche]\n", "")


@pytest.mark.parametrize("bad", [b"\0", b"\x81", b"\xd0", b"\xff"])
def test_a_bad_byte_costs_at_most_its_line_wherever_it_is(run, bad):
    lines = ["A=1\n", "B=Сир # ж\n", "C=ü\n"]
    content = "".join(lines).encode()
    entries = ["1 a=[1]", "2 b=[Сир]", "3 c=[ü]"]
    for place in 0, 1, *range(content.index(b"B"), content.index(b"C")):
        spoiled = content[:place].count(b"\n")
        read = run(content[:place] + bad + content[place:]).stdout.splitlines()
        assert set(entries) - set(read) <= {entries[spoiled]}, place
        if place > content.index(b"#"):
            assert read == entries


@pytest.mark.parametrize("start", ["", "#"])
@pytest.mark.parametrize("count", range(1, 12))
def test_a_run_of_zeros_costs_only_its_line(run, file, start, count):
    content = (start + "\0" * count + "# Panel\nCONTRAST=7\nMODE=raw\n").encode()
    assert run(content, "font", "a00").stdout == "2 contrast=[7]\n3 mode=[raw]\n4 font=[a00]\n"
    assert file.read_bytes() == content + b"FONT=a00\n"


@pytest.mark.parametrize("length", range(3, 14, 2))
def test_a_value_that_was_cut_within_a_letter_is_refused_named_and_repaired(run, file, length):
    cut = "Система".encode()[:length]
    clean = "# Küche\nKEY=ok # note\nMODE=raw\n".encode()
    status, _, errors = run(clean, "key", cut)
    assert (status, file.read_bytes()) == (1, clean) and "not UTF-8" in errors

    status, entries, errors = run(clean.replace(b"ok", b'"%s"' % cut))
    assert (status, entries) == (1, "3 mode=[raw]\n")
    assert f"{file}:2: KEY: the line is not" in errors
    assert run(None, "key", "ok").status == 0 and file.read_bytes() == clean


def test_a_file_grows_up_to_the_limit_and_no_further(run, file):
    assert run("#" * (LIMIT - 5) + "\n", "a", "1") == (0, "2 a=[1]\n", "")
    assert file.stat().st_size == LIMIT
    status, _, errors = run(None, "a", "12")
    assert status == 1 and "64 KiB" in errors and run(None).stdout == "2 a=[1]\n"


PIECES = ["a", "B:up", "/", " ", "\t", "#", " #", ";", "=", '"', "'", "\\", "\\n", "\\r", "\n",
          "\r", "\x1a", "\x01", "\xa0", "\ufeff", "\u200b", "“", "”", "ü", "ß", "с", "日", "😀",
          "x" * 2100]
LINES = ["", "# Küche", "; KEY=1", "MODE=raw", "FONT = 'a00'# Tür", "what?", "KEY='open", "KEY=",
         "KEY=old", " export key\xa0= “alt” # Größe", 'KEY="a";b', "KEY= # ü", "KEYS=1"]


def random_file(chance):
    end = chance.choice([b"\n", b"\r\n", b"\r"])
    lines = [line.encode(chance.choice(["utf-8", "cp1252"]))
             for line in chance.choices(LINES, k=chance.randrange(6))]
    if chance.random() < 0.3:
        lines.insert(chance.randint(0, len(lines)), b"NOTE=\xd1\x81\xd1 # \x81")
    return end.join(lines) + chance.choice([end, b""])


@pytest.mark.parametrize("seed", range(4))
def test_what_is_kept_reads_back_the_same_and_the_rest_is_unchanged(run, file, seed):
    chance, kept = random.Random(seed), 0
    for _ in range(40):
        before = random_file(chance)
        text = "".join(chance.choices(PIECES, k=chance.randrange(7)))
        value = text.encode() + chance.choice([b""] * 8 + [b"\xd1", b"\xfc"])
        _, entries, errors = run(before, "key", value)
        after = file.read_bytes()
        if value != text.encode() or len(value) > 4000:
            assert after == before and errors.startswith("mtxorbctl: key: the value is")
            continue

        kept += 1
        old, new = before.splitlines(True), after.splitlines(True)
        number, _, rest = entries.rpartition(" key=[")
        number = int(number.rpartition("\n")[2])
        assert rest.startswith(f"{text}]\n"), (before, value)
        if number > len(old):
            assert after.startswith(before) and number == len(new) == len(old) + 1
        else:
            was, now = old.pop(number - 1), new.pop(number - 1)
            comment = was[len(was.rstrip(b"\r\n").partition(b"#")[0].partition(b";")[0]):]
            assert old == new and now.endswith(comment), (before, value)
            assert now.partition(b"=")[0] == was.partition(b"=")[0]
    assert kept > 20


SIGNAL_IN_FSYNC = """#include <signal.h>
#include <stdlib.h>
int fsync(int fd) { return raise(atoi(getenv("SIGNAL"))); }
"""


def test_a_signal_while_keeping_leaves_no_other_file(run, file, tmp_path_factory):
    library = tmp_path_factory.mktemp("signal") / "signal.so"
    subprocess.run(["cc", "-shared", "-fPIC", "-xc", "-o", library, "-"], check=True,
                   input=SIGNAL_IN_FSYNC.encode())
    for number in signal.SIGTERM, signal.SIGINT, signal.SIGHUP, signal.SIGUSR1:
        env = {**os.environ, "LD_PRELOAD": str(library), "SIGNAL": str(int(number)),
               "ASAN_OPTIONS": "verify_asan_link_order=0"}
        # An ignored signal is inherited: SIGHUP from nohup, SIGINT from a background job.
        status = run("MODE=raw\n", "mode", "text", env=env,
                     preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)).status
        assert (status, file.read_text()) == (-number, "MODE=text\n")
        assert list(file.parent.iterdir()) == [file]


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
