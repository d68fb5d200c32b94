# SPDX-License-Identifier: GPL-2.0
"""The root that the README's steps left behind, booted with its own systemd and udev."""

import re

import pytest

import emulator
import vm
from support.checks import KEY_DOWN, KEY_ENTER, KEY_LEFT, KEY_RIGHT, KEY_UP
from support.systemd import (SLOW, SYSTEMD, appears, documented, documented_text, finish_booting,
                             settle, vanishes)
from support.tool import open_as

pytestmark = [pytest.mark.slow, pytest.mark.full]

EXAMPLES = "/usr/share/doc/mtxorb-tools/examples"


def properties(guest, node):
    lines = guest.run(["udevadm", "info", "--query=property", node]).stdout.splitlines()
    return dict(line.split("=", 1) for line in lines)


def names(display):
    return [path.removeprefix("/dev/mtxorb/") for path in display.guest.glob("/dev/mtxorb/by-*/*")
            if display.guest.realpath(path) == display.dev]


def test_the_readme_ends_in_text_on_a_usb_module_also_after_a_replug(system, wire, readme):
    link = wire(system, "lk204-24-usb", "usb")
    display = appears(link)
    display.expect(f"Linux-{system.release}"[:20])
    command, = (line for line in readme("tee /dev/lcd") if "tee /dev/lcd" in line)
    system.run(command)
    display.expect("Hello")

    for _ in range(2):
        link.unplug()
        vanishes(display)
        link.module.power_cycle()
        link.plug()
        assert (appears(link).name, link.tty) == ("mtxorb0", "/dev/ttyUSB0")
        system.run(command)
        display.expect("Hello")

    link.unplug()
    vanishes(display)
    assert system.run("systemctl list-units --all --no-legend 'mtxorb@*'").stdout == ""


def test_only_the_modules_own_usb_ids_are_taken(system, wire):
    for products, ours in ((0xFA01, 0xFA02, 0xFA03), True), ((0x6001, 0xFA00, 0xFA06), False):
        links = [wire(system, "lk204-24-usb", "usb", product=product, serial=f"S{product:X}")
                 for product in products]
        settle(system)
        for link in links:
            flags = properties(system, link.tty)
            assert [flags.get(f"ID_MM_{what}_IGNORE") for what in ("DEVICE", "PORT")] == \
                ["1" if ours else None] * 2
            assert link.chip.latency_ms == 16
            if ours:
                appears(link)
            else:
                assert "SYSTEMD_WANTS" not in flags
                assert (link.find(), link.sent, system.holders(link.tty)) == (None, b"", [])
        for link in links:
            link.close()


def later(wire, guest, product=0x012C, module="lk204-7t-1u-usb"):
    return wire(guest, module, "usb", vendor=0x1B3D, product=product, serial=f"L{product:X}")


def test_a_later_module_is_attached_but_one_of_240x128_never_opened(system, wire):
    link, graphic = later(wire, system), later(wire, system, 0x016C, "type-6c")
    display = appears(link)
    link.unplug()
    vanishes(display)
    link.plug()
    appears(link).write("Hello")
    display.expect("Hello")
    led = system.stat(f"/sys/class/leds/{display.name}:red:indicator-1/brightness")
    assert (led.st_gid, led.st_mode & 0o020) == (system.stat(display.dev).st_gid, 0o020)
    assert "SYSTEMD_WANTS" not in properties(system, graphic.tty)
    assert (graphic.sent, graphic.chip.baud) == (b"", 9600)


def use_text_and_keys(display):
    display.expect(f"Linux-{display.guest.release}"[:20])
    display.guest.run("echo Hello >/dev/lcd")
    display.expect("Hello")
    keypad = display.keypad()
    display.module.tap("BE")
    keypad.expect(vm.taps("BE"))


def test_a_front_panel_gives_text_keys_and_leds_once_it_is_plugged_in(system, wire):
    display = appears(later(wire, system))
    use_text_and_keys(display)
    settle(system)
    system.run("usermod -aG mtxorb user")
    try:
        system.run(f"""set -e; cd /sys/class/leds; echo 9 >{display.name}::keypad/brightness
            echo 1 >{display.name}:green:indicator-1/brightness
            echo 1 >{display.name}:red:indicator-3/brightness""", user="user")
    finally:
        system.run("gpasswd -d user mtxorb")
    vm.wait_equal(lambda: (display.module.leds(), display.module.keypad_light),
                  (["green", "yellow", "red"], 9))


@pytest.mark.parametrize("vendor, product, model", [
    (0x1B3D, 0x0127, "glk19264a-7t-1u-usb"), (0x0403, 0xFA05, "glk12232-25-usb")])
def test_a_graphic_module_is_attached(system, wire, vendor, product, model):
    display = appears(wire(system, model, "usb", vendor=vendor, product=product))
    system.run("echo Hello >/dev/lcd")
    display.expect("Hello")


def test_a_later_board_on_i2c_needs_only_its_name(system, wire):
    link = wire(system, "lk204-25", "i2c", firmware=0x60)
    link.new_device()
    display = appears(link)
    use_text_and_keys(display)
    system.write(f"{display.led}/brightness", "40")
    vm.wait_equal(lambda: display.module.brightness, 40)


def test_a_later_module_stays_with_lcdd_or_with_its_own_unit(system, wire):
    name = "serial/by-id/usb-Matrix_Orbital_LK204-7T-1U-USB_L12C-if00-port0"
    system.write("/etc/LCDd.conf", f"[server]\nDriver=MtxOrb\n[MtxOrb]\nDevice=/dev/{name}\n")
    link = later(wire, system)
    settle(system)
    system.call("os.remove", "/etc/LCDd.conf")
    assert (link.find(), link.sent) == (None, b"")
    assert "/etc/LCDd.conf:4" in system.run("journalctl --sync; journalctl -u 'mtxorb@*'").stdout

    link.unplug()
    unit = f'"mtxorb@$(systemd-escape {name})"'
    system.run(f"systemctl enable {unit}")
    link.plug()
    appears(link)
    states = system.run(f"systemctl is-active mtxorb@ttyUSB0 {unit}", check=False).stdout
    system.run(f"systemctl disable {unit}")
    assert states == "inactive\nactive\n"


def test_names_follow_the_module_and_the_socket(system, wire):
    numbered = emulator.Module("lk204-24-usb")
    numbered.saved.serial_number = bytes.fromhex("12ab")
    first = wire(system, numbered, "usb", serial="FIRST")
    before = names(appears(first))
    assert re.fullmatch(r"by-id/lk204-24-usb-12ab by-id/usb-\S+_FIRST "
                        r"by-path/pci-0000:00:04.0-usb-0:1:1.0", " ".join(before))

    first.unplug()
    vanishes(vm.Display(first, "mtxorb0"))
    assert system.glob("/dev/mtxorb/*/*") == []
    second = appears(wire(system, "lk204-24-usb", "usb", serial="SECOND"))
    first.plug()
    assert (second.name, appears(first).name) == ("mtxorb0", "mtxorb1")
    assert names(first.display()) == before
    assert re.fullmatch(r"by-id/usb-\S+_SECOND by-path/pci-0000:00:04.0-usb-0:2:1.0",
                        " ".join(names(second)))


WAITER = """
[Unit]
After={0}
Requires={0}
[Service]
Type=oneshot
ExecStart=/bin/cp /sys/class/mtxorb/mtxorb0/mode /run/mode-seen
"""


def test_kept_settings_follow_a_module_to_another_socket(system, wire):
    first = wire(system, "lk204-24-usb", "usb", serial="KEPT")
    display = appears(first)
    path = system.run("mtxorbctl set --keep ttyUSB0 contrast=170 keymap=B:up").stdout.strip()
    assert re.fullmatch(r"/etc/mtxorb/by-id/usb-\S+_KEPT.conf", path)
    system.write(path, system.read(path) + "\nBRIGHTNESS=lots\n")
    first.unplug()
    vanishes(display)

    display = appears(wire(system, "lk204-24-usb", "usb", serial="KEPT"))
    system.call("os.remove", path)
    assert display.module.settings.contrast == 170
    keypad = display.keypad()
    display.module.tap("B")
    keypad.expect([(KEY_UP, 1), (KEY_UP, 0)])
    assert f"{path}:3: BRIGHTNESS:" in system.run(
        "journalctl --sync; journalctl -t mtxorbctl").stdout


@pytest.mark.parametrize("kind, unit", [("i2c", "dev-mtxorb0.device"),
                                        ("ttyS", "mtxorb@ttyS1.service")])
def test_a_unit_that_waits_for_the_display_finds_its_settings(system, wire, kind, unit):
    link = wire(system, "lk402-12", kind)
    system.write("/run/systemd/system/waiter.service", WAITER.format(unit))
    system.run("""mkdir -p /etc/mtxorb; echo MODE=raw >/etc/mtxorb/default.conf
        rm -f /run/mode-seen; systemctl daemon-reload; systemctl start --no-block waiter""")
    if kind == "i2c":
        link.new_device()
    appears(link)
    system.call("os.remove", "/etc/mtxorb/default.conf")
    assert system.read("/run/mode-seen") == "raw"


def test_the_unit_names_another_user_of_its_port(system, wire):
    link = wire(system, "vk202-25", "ttyS")
    system.call("os.chmod", link.tty, 0o666)
    lcdd = open_as(system, "LCDd", link.tty, user="user")
    assert system.run("systemctl start mtxorb@ttyS1", check=False).status
    assert f"LCDd (process {lcdd.pid})" in system.run(
        "systemctl reset-failed; journalctl --sync; journalctl -u 'mtxorb@*'").stdout


def test_naming_an_i2c_module_loads_its_driver(system, wire):
    link = wire(system, "lk204-25", "i2c")
    link.new_device()
    display = appears(link)
    display.write("Hello")
    display.expect("Hello")
    assert names(display) == ["by-path/pci-0000:00:04.0-usb-0:1:1.0-i2c-002e"]


def test_a_fixed_port_takes_its_model_from_a_file(system, wire):
    link = wire(system, "lk204-25", "ttyS")
    system.run("systemctl start mtxorb@ttyS1", check=False)
    assert "pass --model" in system.run("journalctl --sync; journalctl -u 'mtxorb@*'").stdout

    system.run(documented("fixed-port", "connecting"))
    display = link.find()
    display.write("Hello")
    display.expect("Hello")
    settle(system)
    assert names(display) == ["by-path/tty-ttyS1"]

    system.run("printf '\\fGoodbye' >/dev/lcd; systemctl disable --now mtxorb@ttyS1")
    vanishes(display)
    display.expect("Goodbye")


def test_any_adapter_can_be_enabled_by_its_lasting_name_and_at_another_rate(system, wire):
    module = emulator.Module("vk202-25")
    module.saved.settings.baud = 9600
    module.power_cycle()
    link = wire(system, module, "usb", product=0x6001)
    settle(system)
    port, = system.glob("/dev/serial/by-id/*")
    system.run(f"""set -e; name={port.removeprefix('/dev/')}
        mkdir -p /etc/mtxorb/serial/by-id; echo BAUD=9600 >"/etc/mtxorb/$name.conf"
        systemctl enable --now "mtxorb@$(systemd-escape $name)" """)
    display = link.find()
    link.unplug()
    vanishes(display)
    link.plug()
    appears(link).write("Hello")
    display.expect("Hello")


def test_the_group_may_use_the_display_but_not_change_it_for_good(system, wire):
    display = appears(wire(system, "lk204-24-usb", "usb"))
    assert "Permission denied" in system.run("echo x >/dev/lcd", user="user", check=False).stderr
    system.run(documented("join-group").replace("$USER", "user"))

    system.run(f"""set -e; printf One >/dev/lcd; printf Two >{display.dev}
        echo 77 >{display.sysfs}/contrast; mtxorbctl show | grep -q OneTwo""", user="user")
    display.expect("OneTwo")
    assert display.module.settings.contrast == 77
    writable = system.run(f"find {display.sysfs}/ -type f -writable -printf '%P\\n'", user="user")
    assert sorted(path for path in writable.stdout.split() if "::backlight/" not in path) == [
        "backlight_timeout", "brightness", "contrast", "debounce_ms", "font", "hardware_scroll",
        "key_codes", "mode", "refresh", "refresh_interval", "shutdown_message"]
    system.run(f"test ! -w /dev/{display.gpiochip()}", user="user")

    system.run("modprobe ledtrig-timer")
    system.run(f"echo timer >{display.led}/trigger", user="user")
    settle(system)
    system.run(f"set -e; cd {display.led}; echo 50 >delay_on; echo 0 >brightness", user="user")
    vm.wait_equal(lambda: display.module.lit, False)


@pytest.mark.parametrize("group", ["input", "mtxorb"])
def test_either_group_may_read_the_keypad(system, wire, group):
    display = appears(wire(system, "lk204-24-usb", "usb"))
    opening = f"setpriv --reuid=user --regid=user --groups=%s sh -c ': <{display.event_node()}'"
    system.run(opening % group)
    assert "Permission denied" in system.run(opening % "dialout", check=False).stderr


@pytest.mark.parametrize("kind", ["usb", "i2c"])
def test_files_that_root_left_in_place_of_the_nodes_are_replaced(system, wire, kind):
    def unload():
        system.run("modprobe -r mtxorb_tty mtxorb_i2c mtxorb")
        settle(system)

    unload()
    system.run("echo x >/dev/lcd && echo x >/dev/mtxorb0 && [ -f /dev/lcd ] && [ -f /dev/mtxorb0 ]")
    link = wire(system, "lk204-25" if kind == "i2c" else "lk204-24-usb", kind)
    if kind == "i2c":
        link.new_device()
    display = appears(link)
    system.run("printf One >/dev/lcd; printf Two >/dev/mtxorb0")
    display.expect("OneTwo")
    assert system.run("stat -c '%G %a' /dev/lcd /dev/mtxorb0").stdout == "mtxorb 660\n" * 2

    link.unplug()
    vanishes(display)
    assert not system.exists("/dev/mtxorb0")
    unload()
    assert not system.exists("/dev/lcd")


def test_the_example_keymap_gives_arrows_and_enter(system, wire):
    display = appears(wire(system, "lk204-24-usb", "usb"))
    # The rest of the database takes a minute to compile under emulation.
    system.run(f"""set -e; mount -t tmpfs tmpfs /lib/udev/hwdb.d; usermod -aG mtxorb user
        cp {EXAMPLES}/70-mtxorb-keypad.hwdb /etc/udev/hwdb.d/
        systemd-hwdb update; udevadm control --reload; udevadm trigger --subsystem-match=input""")
    settle(system)
    assert system.realpath("/dev/mtxorb/keypad/mtxorb0") == display.event_node()
    keypad = display.keypad()
    display.module.tap("BCDEH")
    keypad.expect([(key, value) for key in (KEY_UP, KEY_RIGHT, KEY_LEFT, KEY_ENTER, KEY_DOWN)
                   for value in (1, 0)])

    menu = system.start(["mtxorbctl", "menu", "mtxorb0", "One", "Two"], user="user")
    display.expect("→One", " Two")
    display.module.tap("HE")
    assert menu.wait() == (0, "Two\n", "")
    system.run("gpasswd -d user mtxorb")


def test_the_manuals_unit_returns_after_a_replug(system, wire):
    link = wire(system, "lk204-24-usb", "usb")
    display = appears(link)

    def shows(start):
        vm.wait_for(lambda: any(row.startswith(start) for row in link.module.screen()),
                    lambda: f"{start}:\n" + system.run("journalctl -n 20").stdout, SLOW)

    try:
        system.write("/etc/systemd/system/my-panel.service",
                     documented_text("own-unit", "connecting"))
        system.run("systemctl enable --now my-panel", timeout=SLOW)
        shows("CPU")
        link.unplug()
        vanishes(display)
        link.module.power_cycle()
        link.plug()
        shows("CPU")
        link.module.tap("E")
        shows("No actions")
    finally:
        system.run("systemctl disable --now my-panel", timeout=SLOW)
    assert display.get("pages") == ""


def test_a_module_can_be_left_to_another_program(system, wire):
    link = wire(system, "lk204-24-usb", "usb")
    display = appears(link)
    system.run("mtxorbctl detach mtxorb0")
    vanishes(display)
    assert system.run("systemctl is-active mtxorb@ttyUSB0", check=False).stdout == "inactive\n"

    link.unplug()
    link.sent.clear()
    system.run(f"cp {EXAMPLES}/69-mtxorb-ignore.rules /etc/udev/rules.d/; udevadm control --reload")
    link.plug()
    settle(system)
    system.run("rm /etc/udev/rules.d/69-mtxorb-ignore.rules; udevadm control --reload")
    assert (link.find(), link.sent, system.holders(link.tty)) == (None, b"", [])
    assert properties(system, link.tty)["ID_MM_DEVICE_IGNORE"] == "1"


def test_the_package_lets_go_of_a_module_and_takes_up_one_that_is_there(system, wire, packaged):
    link = wire(system, "lk204-24-usb", "usb")
    display = appears(link)
    system.run("dpkg --remove mtxorb-tools", timeout=SLOW)
    vanishes(display)
    assert not system.exists("/sys/module/mtxorb")

    link.unplug()
    link.plug()
    settle(system)
    assert link.find() is None
    busy = later(wire, system)
    open_as(system, "my-clock", busy.tty)
    said = system.run(f"dpkg --install {packaged.clone}/build/mtxorb-tools_*.deb", timeout=SLOW)
    assert f"my-clock has {busy.tty} open" in said.stdout
    appears(link).write("Hello")
    display.expect("Hello")

    system.close_all()
    busy.unplug()
    busy.plug()
    settle(system)
    system.run("rm /etc/udev/rules.d/69-mtxorb-kept.rules; udevadm control --reload")
    assert (busy.find(), busy.sent) == (None, b"")


@pytest.mark.full
def test_a_bridge_has_the_path_in_its_file_before_the_display_is_there(system, wire):
    link = wire(system, "lk204-24-usb", "usb", serial="BRIDGED")
    display = appears(link)
    kept = system.run(f"mtxorbctl set --keep {display.name} bridge=/run/front/tty").stdout.strip()
    try:
        assert system.run("stat -Lc '%G %a' /run/front/tty").stdout == "mtxorb 660\n"
        link.unplug()
        vanishes(display)
        system.run("systemctl stop 'mtxorb-bridge@*'; test ! -L /run/front/tty")
        system.run(r"""set -e; cd /run/systemd/system
            mkdir mtxorb-bridge@.service.d; cd mtxorb-bridge@.service.d
            printf '[Service]\nEnvironment=OPTIONS=--outputs\n' >a.conf
            systemctl daemon-reload; systemctl start mtxorb-bridges
            printf '\376XEarly\376W\5\376\221\7' >/run/front/tty""", timeout=SLOW)
        link.plug()
        appears(link).expect("Early")
        vm.wait_equal(lambda: link.module.outputs()[4], True)
        assert "FE 91" in system.run("journalctl --sync; journalctl -t mtxorbctl").stdout

        # udev starts it too.
        link.unplug()
        vanishes(display)
        system.run(f"systemctl stop 'mtxorb-bridge@*'; echo BRIDGE_STORE=yes >>'{kept}'")
        link.plug()
        vm.wait_for(lambda: system.exists("/run/front/tty"), "the bridge", SLOW)
        system.run(r"printf '\376\221\11' >/run/front/tty")
        vm.wait_for(lambda: link.module.saved.settings.contrast == 9, "the unit to save", SLOW)
    finally:
        system.run(f"rm -rf '{kept}' /run/systemd/system/mtxorb-bridge@.service.d;"
                   "systemctl stop 'mtxorb-bridge@*'")


LAST_WORDS = """
[Unit]
DefaultDependencies=no
After=shutdown.target umount.target
Before=final.target
[Service]
Type=oneshot
ExecStart=/bin/sh -c 'for display in /dev/mtxorb?; do echo Goodbye >$display; done'
[Install]
WantedBy=final.target
"""


def test_displays_are_there_from_boot_to_the_end_of_shutdown(packaged, copy, boot, wire):
    root = copy(packaged)
    root.run(documented("fixed-port", "connecting").replace(" --now", ""))
    (root / "etc/systemd/system/last-words.service").write_text(LAST_WORDS)
    root.run("systemctl enable last-words; echo DEBOUNCE_MS=13 >/etc/mtxorb/default.conf")
    guest = boot(root.kernel, root=root.path, boot=False,
                 serdev={"vk202-25": vm.SerdevPort("vk202-25")}, **SYSTEMD)
    links = [wire(guest, "lk204-24-usb", "usb"), wire(guest, "lk204-25", "ttyS"),
             wire(guest, "vk202-25", "serdev"), later(wire, guest)]
    guest.boot()
    finish_booting(guest)
    displays = [appears(link) for link in links]
    assert [display.module.settings.debounce for display in displays] == [2] * len(links)
    assert names(displays[2]) == [f"by-path/serdev-{links[2].port}"]

    # The holder of a port is ended before the kernel shuts down, unlike a display on serdev.
    with_message = displays[1:3]
    for display in with_message:
        display.set("shutdown_message", "Switched off")

    guest.start("systemctl poweroff")
    vm.wait_for(lambda: not guest.machine.running, "the power to go off", SLOW)
    for display in displays:
        display.expect("Switched off" if display in with_message else "Goodbye")
