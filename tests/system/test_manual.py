# SPDX-License-Identifier: GPL-2.0
"""Runs the manual's sh blocks, each by its :name:, and checks what they do to a module."""

import re
import signal
import textwrap

import pytest

import emulator
import vm
from support.checks import KEY_UP
from support.dialogs import answer
from support.probes import Master, module_with
from vm.build import host_command

EARLY, PANEL, TODAY = "lk204-24-usb", "lk204-7t-1u-usb", "lk204-25-usb"
# The guest's shell is root's already.
PRELUDE = 'set -e; cd /tmp/manual; sudo() { "$@"; }; reboot() { echo Rebooting; }\n'

NOT_RUN = {
    "enrol-key": "needs firmware with Secure Boot",
    "install-overlays": "needs a Raspberry Pi; build/test_boards.py runs its make",
    "rebuild-driver": "needs a network, and a kernel that came without its headers",
    "restart-bridges": "needs systemd; packaging/ stops and starts these units",
}


def find_blocks():
    """{name: commands}. A block without a name goes by its place."""
    blocks = {}
    for page in sorted((vm.CHECKOUT / "Documentation").glob("*.rst")):
        for number, (name, body) in enumerate(re.findall(
                r"code-block:: (?:ba)?sh\n(?: +:name: (.*)\n)?((?:(?: +.*)?\n)+)",
                page.read_text()), 1):
            assert name not in blocks, name
            blocks[name or f"{page.name}, block {number}"] = textwrap.dedent(body).strip()
    roff = re.search(r"(?s)\.SH EXAMPLES\n\.nf\n(.*?)\.fi",
                     (vm.CHECKOUT / "tools/mtxorbctl.1").read_text())[1]
    return blocks | {"man-page": roff.replace(r"\-", "-").replace(r"\(aq", "'")}


BLOCKS = find_blocks()
RUN = set()


def runs(*names):
    """Marks a test that takes each of these as its argument `block`."""
    RUN.update(names)
    return lambda test: pytest.mark.full(pytest.mark.parametrize(
        "block", [PRELUDE + BLOCKS[name] for name in names], ids=names)(test))


@pytest.fixture
def desk(guest, tracefs, tmp_path):
    """What installing would have left, and a directory to work in."""
    host_command(["make", "install-terminfo", f"DESTDIR={tmp_path}"], cwd=vm.CHECKOUT)
    guest.run(f"""mkdir -p /tmp/manual /etc/terminfo/m /etc/modprobe.d; cd /tmp/manual
        cp {vm.CHECKOUT}/examples/*.sh .; echo 'A title that is too long for a row' >now-playing.txt
        """)
    # The bridges of earlier tests were killed, so they could not remove their links.
    guest.run("rm -f /run/mtxorb/*.tty")
    guest.write("/etc/terminfo/m/mtxorb", (tmp_path / "etc/terminfo/m/mtxorb").read_bytes())
    yield guest
    guest.close_all()
    # A bridge has left its job's session.
    for pid in guest.holders("/dev/mtxorb0"):
        guest.call("os.kill", pid, int(signal.SIGTERM))
    vm.wait_equal(lambda: guest.glob("/run/mtxorb/*.tty"), [])
    guest.run("rm -rf /tmp/manual /etc/mtxorb /etc/terminfo/m/mtxorb /etc/modprobe.d/mtxorb.conf")


def shows(lcd, *starts):
    vm.wait_for(lambda: all(map(str.startswith, map(str.strip, lcd.module.screen()), starts)),
                lambda: f"{starts}, but have {lcd.module.screen()}")


def kept(lcd):
    return lcd.guest.run("find /etc/mtxorb -type f -exec cat {} +").stdout


def first_key(lcd):
    keypad = lcd.keypad()
    lcd.module.tap("B")
    return vm.wait_for(keypad.keys, "a key")[0][0]


# name: (the model, what to look at afterwards, how it must be)
EFFECTS = {
    "first-text": (TODAY, lambda lcd: lcd.module.screen()[0].strip(), "Hello"),
    "write-text": (TODAY, lambda lcd: [row.strip() for row in lcd.read()[:2]],
                   ["Outside: 21°C", "Müller 5 €"]),
    "use-tput": (TODAY, lambda lcd: lcd.module.screen()[1].rstrip(), "    Hello"),
    "find-font": (TODAY, lambda lcd: lcd.module.cells()[0].rstrip(), b"\xdf\xb2"),
    "set-font": (TODAY, lambda lcd: (lcd.get("font"), kept(lcd)), ("european", "FONT=european\n")),
    "set-raw": (TODAY, lambda lcd: (lcd.get("mode"), kept(lcd)), ("raw", "MODE=raw\n")),
    "define-glyph": (TODAY, lambda lcd: (lcd.module.cells()[0][:4], lcd.module.glyphs()[1].hex()),
                     (b"Up \1", "040e1f0404040400")),
    "draw-bar": (TODAY, lambda lcd: lcd.module.pixels()[3][25:].count("#"), 37),
    "draw-box": ("glk19264a-7t-1u-usb", lambda lcd: (
        lcd.module.pixels()[3].strip("."), lcd.module.inverse_text()), ("#" * 43, ["Menu"])),
    # The chart's frame, and the few places where the curve crosses one line
    "show-picture": ("glk19264a-7t-1u-usb", lambda lcd: (
        max(line.count("#") for line in lcd.module.pixels()) > 100,
        3 <= lcd.module.pixels()[28].count("#") <= 30), (True, True)),
    "gpioset-1": (TODAY, lambda lcd: lcd.module.sent(emulator.Op.OUTPUT_OFF) and
                  lcd.module.outputs()[:3], [True, False, False]),
    "panel-leds": (PANEL, lambda lcd: (lcd.module.leds(), lcd.module.keypad_light,
                                       tuple(lcd.module.settings.colour)),
                   (["green", "yellow", "red"], 128, (255, 128, 0))),
    "set-pin-mode": ("lk402-12", lambda lcd: lcd.module.settings.gpo_mode, True),
    "set-fan": (EARLY, lambda lcd: lcd.module.pwm()[0], 128),
    "change-settings": (TODAY, lambda lcd: (lcd.module.settings.contrast,
                                            lcd.get("backlight_timeout")), (170, "5")),
    "backlight-trigger": (TODAY, lambda lcd: len(lcd.module.sent(emulator.Op.LIGHT_OFF)) > 1, True),
    "keep-settings": (TODAY, lambda lcd: (lcd.module.settings.contrast, kept(lcd)),
                      (170, 'CONTRAST=170\nKEYMAP="B:up H:down E:enter"\n')),
    "save-in-module": (TODAY, lambda lcd: (lcd.module.saved.settings.contrast,
                                           lcd.module.saved.settings.brightness,
                                           bytes(lcd.module.saved.screen).split()),
                       (170, 200, [b"Please", b"wait", b"Booting..."])),
    "set-serial-number": (EARLY, lambda lcd: lcd.module.saved.serial_number, b"\x12\xab"),
    "choose-disks": (TODAY, kept, 'PANEL_DISKS="/ tank /srv/media=Films"\n'),
    "try-bridge": (TODAY, lambda lcd: lcd.module.screen()[0].strip(), "Hello"),
}

# For blocks that go on running: the starts of the first rows, at one moment after another.
SCREENS = {
    # Its first screen shows too briefly to be seen for sure.
    "print-screens": [("Disk full!",), ("A title",), ("title that",)],
    "show-page": [("Disk full!",)],
}


def test_every_block_is_run_or_has_a_reason():
    tests = "".join(path.read_text() for path in (vm.CHECKOUT / "tests").glob("*/test_*.py"))
    # packaging/ runs the README's copy of the installation.
    elsewhere = {"install-packages", *re.findall(r'(?:documented|commands)\("([\w-]+)"', tests)}
    assert sorted(BLOCKS) == sorted([*RUN, *EFFECTS, *SCREENS, *elsewhere, *NOT_RUN])


def test_the_readme_shows_only_the_manuals_blocks_and_make():
    blocks = re.findall(r"(?ms)^```sh\n(.*?)\n```", (vm.CHECKOUT / "README.md").read_text())
    assert [block for block in blocks if not block.startswith("make demo")] == [
        BLOCKS["install-packages"], BLOCKS["first-text"], BLOCKS["keep-panel"]]


@pytest.mark.full
@pytest.mark.parametrize("name", EFFECTS)
def test_effect(desk, attach, name):
    model, look, wanted = EFFECTS[name]
    lcd = attach(model)
    desk.run(PRELUDE + BLOCKS[name])
    vm.wait_equal(lambda: look(lcd), wanted)


@pytest.mark.full
@pytest.mark.parametrize("name", SCREENS)
def test_screens(desk, attach, name):
    lcd = attach(TODAY)
    job = desk.start(PRELUDE + BLOCKS[name] + "\nwait")
    for starts in SCREENS[name]:
        shows(lcd, *starts)
    assert job.poll() in (None, (0, "", ""))


@runs("read-keys")
def test_evtest(desk, attach, block):
    lcd = attach(TODAY)
    # This guest has no udev to make the link.
    job = desk.start(block.replace("/dev/mtxorb/keypad/mtxorb0", lcd.event_node()))
    vm.wait_for(lambda: "Testing" in job.output(), "evtest to start")
    lcd.module.tap("A")
    vm.wait_for(lambda: re.search(r"code 656 .*value 1", job.output()), job.output)


@runs("ask-at-keypad")
def test_dialogs(desk, attach, block):
    lcd = attach(PANEL)
    job = desk.start(block)
    answer(lcd, ["Backup", "→home", " etc"], "HE")
    answer(lcd, ["Copies", "3"], "BE")
    answer(lcd, ["Keep 4 of etc?", "", "", "    →No     Yes"], "CE")
    answer(lcd, ["Backup done"], "A")
    assert job.wait() == (0, "", "")


@runs("print-status")
def test_printing_the_status(desk, block):
    # The exit status tells the machine's health, so it must not end the block.
    result = desk.run(block.replace("set -e; ", ""), check=False)
    assert result.status < 3 and result.stderr == "" and result.stdout.count("overview]") == 2


@runs("learn-keys")
def test_learning_the_keys(desk, attach, block):
    lcd = attach(TODAY)
    job = desk.start(block)
    for name, key in zip("up down left right enter esc".split(), "BGFHKL"):
        vm.wait_equal(lambda: lcd.read()[1].rstrip(), "→" + name)
        lcd.module.tap(key)
    assert job.wait().status == 0 and "B:up" in kept(lcd) and first_key(lcd) == KEY_UP


@runs("read-page-keys")
def test_a_page_that_takes_the_keys(desk, attach, block):
    lcd = attach(TODAY)
    job = desk.start(block)
    lcd.expect("Press a key")
    lcd.module.tap("E")
    assert job.wait() == (0, "E 660 1\n", "")


@runs("follow-log")
def test_the_kernels_log(desk, attach, block):
    lcd = attach(TODAY)
    desk.start(block)
    vm.wait_for(lambda: desk.write("/dev/kmsg", "A line that is too long for a row\n")
                or "long for a row" in "".join(lcd.module.screen()), "a wrapped line")


@runs("read-probes")
def test_probes(desk, attach, block):
    probe = emulator.Probe(emulator.DS18B20, 1, 21.5)
    Master(attach(module_with(probe)), [probe]).hwmon(probe)
    vm.wait_equal(lambda: desk.run(block, check=False).stdout, "21500\n")


@runs("control-fan")
def test_fancontrol_and_the_watchdog(desk, attach, block):
    desk.run(["modprobe", "w1_therm"])
    probe = emulator.Probe(emulator.DS18B20, 1, 40)
    lcd = attach(module_with(probe), "usb")
    Master(lcd, [probe]).hwmon(probe)
    desk.run(block)
    fancontrol = desk.start(["fancontrol"])
    try:
        vm.wait_for(lambda: lcd.module.pwm()[0] == 153 or fancontrol.poll(), "its duty", 600)
        assert fancontrol.poll() is None and lcd.get("fan_watchdog") == "30"
        lcd.set("fan_watchdog", 2)
        fancontrol.kill(signal.SIGKILL)
        vm.wait_equal(lambda: lcd.module.pwm()[0], 255)
    finally:
        desk.run("rm -f /etc/fancontrol /var/run/fancontrol.pid")


@runs("undo-dark")
def test_a_display_that_was_left_dark(desk, attach, block):
    module = emulator.Module(TODAY)
    module.leave(b"\xfe\x99\x00\xfe\x50\x00")
    lcd = attach(module)
    lcd.settle()
    assert (module.brightness, lcd.get("brightness")) == (0, "255")
    desk.run(block)
    vm.wait_equal(lambda: (module.brightness, module.settings.contrast), (255, 128))


@runs("bridge-path")
def test_a_second_displays_bridge(desk, attach, block):
    attach(TODAY)
    lcd = attach(TODAY)
    desk.run(block)
    assert kept(lcd) == "BRIDGE=/run/mtxorb/front.tty\n"


@runs("attach-serial", "man-page")
def test_a_serial_port(desk, connect, block):
    link = connect("lk204-25", "ttyS", firmware=0x60)
    # The guest's console has ttyS0. With no answers, the self-test ends with status 1.
    desk.run(block.replace("ttyS0", link.port).replace("report.txt", "report.txt || [ $? = 1 ]"))
    assert link.display().get("model") == "lk204-25"


@runs("attach-clones")
def test_clones(desk, connect, block):
    backpack, sketch = connect("adafruit-backpack"), connect("minimal-20x4")
    desk.run(block.replace("/dev/ttyACM0", backpack.tty).replace("/dev/ttyUSB0", sketch.tty))
    for link in backpack, sketch:
        shows(link.display(), "Linux-")


@runs("backpack-size")
def test_the_backpacks_size(desk, connect, block):
    link = connect("adafruit-backpack-20x4")
    desk.run(block.replace("/dev/ttyACM0", link.tty))
    vm.wait_equal(lambda: link.sent, b"\xfe\xd1\x14\x04")
    # Only the driver's own commands belong in the record that test_commands.py judges.
    link.settle()
    link.module.opcodes_seen.clear()


@runs("give-size")
def test_a_model_of_many_sizes(desk, connect, block):
    link = connect("mou-20x4", "usb")
    desk.run(block)
    desk.run(["mtxorbctl", "attach", link.tty])
    assert link.display().get("rows") == "4"


@runs("attach-i2c")
def test_i2c(desk, connect, block):
    link = connect("lk204-25", "i2c", firmware=0x60)
    desk.run(block.replace("i2c-1", f"i2c-{link.bus}"))
    shows(link.display(), "Linux-")


@runs("change-address")
def test_another_i2c_address(desk, attach, block):
    link = attach("lk402-12", "i2c").link
    desk.run(block.replace("i2c-1", f"i2c-{link.bus}"))
    link.address = 0x2a
    link.display().write("Moved")
    link.display().expect("Moved")


@runs("change-ldisc")
def test_another_line_discipline(desk, connect, block):
    desk.unload_driver()
    desk.run(block)
    connect(TODAY).attach()
    assert re.search(r"mtxorb +28", desk.read("/proc/tty/ldiscs"))


@runs("run-selftest")
def test_the_report(desk, attach, block):
    attach("lcd4041")
    desk.run(block, stdin="y\n" * 20)
    assert re.search(r"(?s)mtxorb_tx.*Settings to keep", desk.read("/tmp/manual/report.txt"))


@runs("trace-wire")
def test_the_trace(desk, attach, block):
    lcd = attach(TODAY)
    job = desk.start(block)
    try:
        vm.wait_for(lambda: desk.exists("/tmp/manual/trace.txt") or job.poll(), "the trace")
        lcd.write("Hello")
        lcd.module.tap("A")
        vm.wait_equal(lambda: set(re.findall(r"mtxorb_[tr]x", desk.read("/tmp/manual/trace.txt"))),
                      {"mtxorb_tx", "mtxorb_rx"})
    finally:
        desk.write("/sys/kernel/tracing/events/mtxorb/enable", "0")
