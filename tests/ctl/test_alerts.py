# SPDX-License-Identifier: GPL-2.0
"""`mtxorbctl alert` and its store, on the host, with a /run and a /var/lib of the test's own."""

import fcntl
import os
import subprocess

import pytest

import vm
from support.alerts import recipe
from support.tool import check_refusal

# A namespace has no group but its own.
ENTER = """set -e; cd "$0"; mount -n --bind lib /var/lib; mount -n --bind run /run
    mount -n --bind group /etc/group; set +e\n"""
READ_ONLY = "mount -n -o remount,bind,ro /var/lib; "
FULL = "mount -n -t tmpfs -o size=4k full {0}; fallocate -l 4k {0}/big; "
NO_PANEL = "no panel runs"
# The FNV-1a hashes of "a" and "foobar", from its authors' test vectors
A, FOOBAR = "af63dc4c8601ec8c", "85944171f73967e8"


class Store:
    def __init__(self, root):
        self.root = root
        self.inbox, self.disk = root / "run/mtxorb-alerts", root / "lib/mtxorb/alerts"
        for folder in "run", "lib":
            (root / folder).mkdir()
        (root / "group").write_text("mtxorb:x:0:\n")
        (root / "mtxorbctl").symlink_to(vm.build_tool())

    def shell(self, script, *arguments, stdin=b""):
        done = subprocess.run(
            ["unshare", "--map-root-user", "--mount", "sh", "-c", ENTER + script, self.root,
             *arguments], input=stdin, capture_output=True,
            env={"PATH": f"{self.root}:/usr/bin:/bin", "TZ": "UTC"})
        return vm.Result(done.returncode, done.stdout.decode(), done.stderr.decode())

    def alert(self, *arguments, before="", stdin=b""):
        return self.shell(before + 'mtxorbctl alert "$@"', *arguments, stdin=stdin)

    def listed(self):
        """The ID, the level and the text of each"""
        result = self.alert("--list")
        assert (result.status, result.stderr) == (0, "")
        rows = [line.split("\t") for line in result.stdout.splitlines()]
        return [(name, level, text) for name, level, _, text in rows]

    def reboot(self):
        for file in self.inbox.iterdir():
            file.unlink()


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path)


def test_raising_replacing_and_clearing(store):
    assert store.listed() == []
    said = store.alert("--id", "a", "Disk", "is  full")
    assert (said.status, said.stdout) == (0, "") and NO_PANEL in said.stderr
    store.alert("--critical", "--id=b", stdin=b"Fire\n")
    store.alert("--id", "c", "Later")
    store.reboot()
    assert store.listed() == [("b", "critical", "Fire"), ("c", "warning", "Later"),
                              ("a", "warning", "Disk is  full")]
    store.alert("--id", "b", "Smoke")
    for name in "a", "a", "never":
        assert store.alert("--clear", name) == (0, "", "")
    store.reboot()
    assert store.listed() == [("b", "warning", "Smoke"), ("c", "warning", "Later")]


def test_the_documented_format_is_read_and_written(store):
    documented = recipe("stored-alert")
    assert documented.startswith("mtxorb-alert 1\nid=backup\nlevel=critical\ntime_us=")
    store.alert("--id", "foobar", "--critical", "Two\nlines")
    head, _, rest = (store.disk / FOOBAR).read_text().partition("time_us=")
    assert (head, rest.lstrip("0123456789")) == (
        "mtxorb-alert 1\nid=foobar\nlevel=critical\n", "\n\nTwo\nlines")

    store.alert("--clear", "foobar")
    (store.disk / A).write_text(
        "mtxorb-alert 1\nid=a\nlevel=critical\nnew=field\ntime_us=1700000000123456\n\nOld\n\nnews")
    assert store.alert("--list").stdout == "a\tcritical\t2023-11-14T22:13:20+0000\tOld news\n"


@pytest.mark.parametrize("content", ["", "\0" * 99, "mtxorb-alert 2\nid=a\n\nx",
                                     "mtxorb-alert 1\nid=\033c\n\nx"], ids=range(4))
def test_a_damaged_file_is_reported_and_costs_no_other(store, content):
    store.alert("--id", "foobar", "Good")
    (store.disk / A).write_text(content)
    assert store.listed() == [
        ("foobar", "warning", "Good"),
        (A, "warning", "A stored alert is damaged, or is from a later release")]
    store.alert("--clear", A)
    assert os.listdir(store.disk) == [FOOBAR]


@pytest.mark.parametrize("text, shown", [
    ("\ufeffTür\r\noffen\r\n".encode(), "Tür offen"), (b"Caf\xe9 a\0b", "Caf? a?b"),
    (b"\033[31mred\033[0m\t\033]0;title\a\033[L-%s\f\xc2\x9b", "red %s"),
    (b"x" * 4096, "x" * 4096), ("ガ".encode() * 1365, "カ\u3099" * 1365)], ids=range(5))
def test_a_text_is_only_text(store, text, shown):
    assert store.alert("--id", "a", stdin=text).status == 0
    assert store.listed() == [("a", "warning", shown)]


def test_an_id_is_no_path(store):
    names = ["../../../escaped", "/run/escaped", ".", "-x y", "é" * 127 + "x", "$(id)", "%n\\x2d"]
    for name in names:
        assert store.alert(f"--id={name}", "Text").status == 0
    assert [name for name, _, _ in store.listed()] == names[::-1]
    assert len(os.listdir(store.disk)) == len(names) and not list(store.root.rglob("escaped"))


@pytest.mark.parametrize("arguments, stdin, status, cause", [
    ([], b"x" * 4097, 1, "over 4096 bytes"), (["x" * 4096, ""], b"", 1, "over 4096 bytes"),
    (["x" * 99999, "x"], b"", 1, "over 4096 bytes"), ([], b"", 1, "empty"),
    ([" \n\033[0m"], b"", 1, "empty"), ([], "Wide".encode("utf-16-le"), 1, "UTF-16"),
    *((["--id", name, "x"], b"", 2, "1 to 255 bytes")
      for name in ("", "x" * 256, "a\nb", "a\tb", "\033c", "\x9b", b"\xff")),
    (["--list", "x"], b"", 2, "no text"), (["--clear", "a", "--critical"], b"", 2, "no other"),
    (["--clear"], b"", 2, "needs a value")], ids=range(16))
def test_refusals(store, arguments, stdin, status, cause):
    check_refusal(store.alert(*arguments, stdin=stdin), status, [cause])
    assert store.listed() == []


def test_endless_input_is_refused(store):
    check_refusal(store.alert(before="yes | "), 1, ["over 4096 bytes"])


def test_a_flood_loses_nothing_that_was_accepted_and_leaves_room_for_a_critical_alert(store):
    flood = store.shell('for n in $(seq 110); do mtxorbctl alert $n && echo $n & done; wait')
    store.reboot()
    assert sorted(text for _, _, text in store.listed()) == sorted(flood.stdout.split())
    assert len(flood.stdout.split()) == 100
    assert flood.stderr.count("100 warnings are waiting, so this one was not raised") == 10

    assert store.alert("--critical", "--id", "a", "Fire").status == 0
    assert store.alert("--id", store.listed()[-1][0], "Replaced").status == 0
    check_refusal(store.alert("--id", "a", "Milder"), 1, ["100 warnings"])
    assert [text for _, _, text in store.listed()[:2]] == ["Fire", "Replaced"]


@pytest.mark.parametrize("before, cause", [
    (READ_ONLY, "Read-only"), (FULL.format("/var/lib"), "No space")], ids=["read-only", "full"])
def test_a_bad_disk_takes_the_alert_later(store, before, cause):
    said = store.alert("--id", "a", "Text", before=before)
    assert said.status == 0 and cause in said.stderr and "a reboot would undo" in said.stderr
    assert store.listed() == [("a", "warning", "Text")]
    store.alert("--id", "b", "More")
    store.reboot()
    assert len(store.listed()) == 2


def test_a_read_only_disk_does_not_bring_back_what_was_replaced_or_cleared(store):
    for name in "ab":
        store.alert("--id", name, "Old")
    store.alert("--id", "a", "New", before=READ_ONLY)
    store.alert("--id", "c", "Brief", before=READ_ONLY)
    for name in "bc":
        assert store.alert("--clear", name, before=READ_ONLY).status == 0
    assert store.listed() == [("a", "warning", "New")]
    assert len(os.listdir(store.inbox)) == 2


def test_a_full_run_does_not_stop_an_alert_but_two_full_folders_do(store):
    assert store.alert("--id", "a", "Text", before=FULL.format("/run")).status == 0
    check_refusal(store.alert("More", before=FULL.format("/run") + READ_ONLY), 1, ["Read-only"])
    assert store.listed() == [("a", "warning", "Text")]


def test_a_sender_that_hangs_on_the_disk_holds_no_alert_back(store):
    store.alert("--id", "a", "First")
    disk = os.open(store.disk, os.O_RDONLY)
    fcntl.flock(disk, fcntl.LOCK_EX)
    said = store.shell("""mtxorbctl alert Second &
        until mtxorbctl alert --list | grep Second; do kill -0 $! || exit; done; kill $!""")
    os.close(disk)
    assert said.status == 0 and len(store.listed()) == 2


@pytest.mark.parametrize("call", ["flock", "write", "fsync", "renameat", "unlinkat"])
def test_a_kill_at_any_step_leaves_the_old_alert_or_the_new(store, call):
    for number in range(1, 99):
        store.alert("--id", "a", "Old")
        killed = store.alert("--id", "a", "New", before=(
            f"strace -o /dev/null -e inject={call}:signal=KILL:when={number} ")).status
        for after in lambda: None, store.reboot:
            after()
            assert store.listed() in ([("a", "warning", "Old")], [("a", "warning", "New")])
        if not killed:
            break
    assert 2 < number < 98 and store.listed() == [("a", "warning", "New")]
    assert os.listdir(store.disk) == [A]


@pytest.mark.parametrize("plant", [os.symlink, os.link, lambda _, path: os.mkfifo(path)],
                         ids=["symlink", "link", "fifo"])
def test_what_is_planted_in_the_folders_leads_to_no_other_file(store, plant):
    store.alert("--id", "foobar", "Good")
    private, content = store.root / "private", "mtxorb-alert 1\nid=private\n\nPrivate"
    private.write_text(content)
    for folder in store.inbox, store.disk:
        for name in A, ".new":
            plant(private, folder / name)
    store.alert("--id", "foobar", "Better")
    assert store.listed() == [("foobar", "warning", "Better")]
    store.alert("--id", "a", "Text")
    assert store.listed()[0] == ("a", "warning", "Text") and private.read_text() == content


def test_the_recipe_for_zed(store):
    script = recipe("alert-from-zed")
    for state, disk in ("FAULTED", "sda1"), ("ONLINE", "sdb1"):
        assert store.shell(f"""export ZEVENT_POOL=tank ZEVENT_VDEV_PATH=/dev/{disk}
            export ZEVENT_VDEV_STATE_STR={state}\n{script}""").status == 0
    assert store.listed() == [("tank /dev/sda1", "critical", "tank /dev/sda1 is FAULTED")]
