# SPDX-License-Identifier: GPL-2.0
"""How the scripts of checks/ are run, and with them the header of any script. On the host."""

import os
import subprocess
from pathlib import Path

import pytest

import vm
from ctl.programs import build

OK, WARNING, CRITICAL = 0, 1, 2
PANEL = "checks tasks job keeper launch strays state outcome header scripts trust".split()
PICTURE = "picture pbm png shrink dither bitmap".split()


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    return build(tmp_path_factory.mktemp("ctl"), "checks", "lib/text", "lib/encoding", "lib/util",
                 *(f"panel/{name}" for name in PANEL), *(f"picture/{name}" for name in PICTURE),
                 flags=["-lpng"])


@pytest.fixture
def start(program, tmp_path):
    """The program is not root in its namespace, so its state stays in the test's folder."""
    (tmp_path / "checks").mkdir()
    started = []

    def start(*arguments, **sources):
        for name, source in sources.items():
            path = tmp_path / "checks" / name
            path.write_bytes(source if isinstance(source, bytes) else
                             f"#!/bin/sh\n{source}\n".encode())
            path.chmod(0o755)
        started.append(subprocess.Popen(
            ["unshare", "--map-user=1000", program, tmp_path, *arguments], text=True,
            stdout=subprocess.PIPE, env=os.environ | {"XDG_RUNTIME_DIR": str(tmp_path)}))
        return started[-1]
    yield start
    for process in started:
        process.kill()
        process.communicate()


@pytest.fixture
def run(start):
    def run(**sources):
        process = start(**sources)
        lines = process.communicate(timeout=120)[0].splitlines()
        assert process.returncode == 0
        return [(name, int(level), text) for name, level, text in (x.split("\t") for x in lines)]
    return run


def test_the_status_is_the_level_and_the_first_line_is_the_text(run):
    assert run(a="echo 'PING OK | rta=1'; echo more", b="echo; echo Slow; exit 1",
               c=r"printf '\033[31mDown\033[0m\tnow\r\n'; exit 2", d="echo Unknown; exit 3",
               e="echo why >&2; exit 2", f="echo half; kill -SEGV $$", g="echo '| a=1'",
               h="echo Long; head -c 99999 /dev/zero | tr '\\0' x; exit 2") == [
        ("a", OK, "PING OK"), ("b", WARNING, "Slow"), ("c", CRITICAL, "Down now"),
        ("d", WARNING, "Unknown"), ("e", CRITICAL, "e: Failed: exit 2; why"),
        ("f", WARNING, "f: Failed: signal 11"), ("g", OK, "g: Done"), ("h", CRITICAL, "Long")]


def test_a_check_is_stopped_at_its_timeout_with_all_that_it_started(run, tmp_path):
    assert run(a=f"""# mtxorb: timeout=3
        trap '' TERM; echo Fine; setsid sleep 987 & echo $! >{tmp_path}/child; wait""") == [
        ("a", WARNING, "a: Stopped at 3 s")]
    assert not Path("/proc", (tmp_path / "child").read_text().strip()).exists()


def test_more_checks_than_may_run_at_once_all_get_a_result(run):
    names = [f"c{number:02}" for number in range(40)]
    assert run(**{name: f"echo {name}" for name in names}) == [(name, OK, name) for name in names]


def test_a_check_runs_again_and_one_that_is_removed_loses_its_result(start, tmp_path):
    (tmp_path / "status").write_text("2")
    process = start("follow", a=f"# mtxorb: every=1\necho Text; exit $(cat {tmp_path}/status)")

    def next_results():
        return list(iter(process.stdout.readline, "\n"))

    assert next_results() == ["a\t2\tText\n"]
    (tmp_path / "new").write_text("1")
    (tmp_path / "new").replace(tmp_path / "status")
    assert next_results() == ["a\t1\tText\n"]
    (tmp_path / "checks/a").unlink()
    # Until the folder is read again, a run may fail for the lack of its file.
    vm.wait_equal(next_results, [])


BAD = "Bad # mtxorb: line; "
SECONDS = "give whole seconds, from 1 to 86400"
WORDS = "give every=, timeout= or user="


@pytest.mark.parametrize("source, fault", [
    *((f"# mtxorb: {word}", f"{BAD}'{word}': {SECONDS}") for word in (
        "every=0", "every=", "every=1.5", "every=5m", "timeout=-1", "timeout=86401",
        "timeout=4294967297")),
    ("# mtxorb: user=alice", f"{BAD}'user=alice': give root or nobody"),
    ("# mtxorb: confirm=no", f"{BAD}'confirm=no': {WORDS}"),
    ("# mtxorb: evry=60", f"{BAD}'evry=60': {WORDS}"),
    ("# mtxorb: every 60", f"{BAD}'every': {WORDS}"),
    (f"#{'x' * 4065}\n# mtxorb: every=6000", f"{BAD}Move it into the first 4 KiB"),
    ("\n\n\n# mtxorb: user=root", "Needs root; Run mtxorbctl with sudo"),
    (b"#!/bin/sh\r\necho\r\n", "Saved with CR LF; Convert it with dos2unix"),
    (b"\xef\xbb\xbf#!/bin/sh\n", "Saved with a BOM; Remove it with dos2unix"),
    ("#!/bin/sh\n".encode("utf-16"), "Saved as UTF-16; Convert it with dos2unix"),
    (b"echo\n", "Failed: exit 126; Start it with #!/bin/sh"),
    (b"#!/bin/nothing\n", "Failed: exit 126; Install the program that its #! line names")],
    ids=lambda value: repr(value)[-30:])
def test_a_script_that_cannot_run_is_a_warning_that_says_why(run, source, fault):
    assert run(a=source) == [("a", WARNING, f"a: {fault}")]


@pytest.mark.parametrize("header", [
    "#mtxorb:every=86400\ttimeout=60 # user=root", "# mtxorb: every=60\r", "# mtxorb:",
    "# mtxorb: shows the weather", "\n\n\n\n# mtxorb: user=root", ": '# mtxorb: user=root'"])
def test_other_comments_are_no_fault(run, header):
    assert run(a=f"{header}\necho Fine") == [("a", OK, "Fine")]


def test_a_script_without_its_run_bit_says_so_but_a_note_is_no_script(run, tmp_path):
    (tmp_path / "checks/a").write_text("#!/bin/sh\n")
    (tmp_path / "checks/README").write_text("Checks go here.\n")
    assert run(**{"b~": "exit 2", "b.dpkg-old": "exit 2"}) == [
        ("a", WARNING, "a: Not executable; Run chmod 755 on it")]
