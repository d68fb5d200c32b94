# SPDX-License-Identifier: GPL-2.0
"""Modules of USB vendor 1B3D: attaching them, and leaving them to others."""

import re

import pytest

import vm
from support.tool import ETC, ctl, lcd_linked_to, open_as, refused, removing
from vm.build import host_command

PORTS = vm.CHECKOUT / "tools/system/ports.sh"
KEPT = "/etc/udev/rules.d/69-mtxorb-kept.rules"
LCDD = """\
[server]
Driver={driver}
#Driver=MtxOrb
[CFontz]
Device=/dev/ttyUSB7
[MtxOrb]
#Device=/dev/ttyS0
 device = "{port}"  # the front panel
"""
LCD4LINUX = """\
Display Old {{
    Driver 'MatrixOrbital'
    Port '/dev/tts/0'
}}
Display Other {{ Driver 'Crystalfontz' Port '/dev/ttyUSB7' }}
Display Panel {{
#   Port '/dev/ttyS0'
    Port '{port}'
    Driver 'MatrixOrbital'
}}
Display '{display}'
"""


@pytest.fixture
def later(connect):
    return lambda product=0x012C, model="lk204-7t-1u-usb": connect(
        model, "usb", vendor=0x1B3D, product=product, serial=f"L{product:X}")


tidy = removing("/etc/LCDd.conf", "/etc/lcdproc", "/etc/lcd4linux.conf", ETC, KEPT)


def test_the_manual_lists_the_products_of_the_rules():
    rules = (vm.CHECKOUT / "tools/system/70-mtxorb.rules").read_text()
    page = (vm.CHECKOUT / "Documentation/connecting.rst").read_text()
    products = "|".join(re.findall(r'idProduct}=="(.*?)"', rules)).upper().split("|")
    table = page[page.index("Vendor Products"):].split("\n\n")[0]
    assert re.findall(r"(?<= )[0-9A-F]{4}\b", table) == products


@pytest.mark.parametrize("text, found", [
    (LCDD.format(driver="MtxOrb", port="/dev/ttyUSB0"), ["8 /dev/ttyUSB0"]),
    (LCDD.format(driver="mtxorb", port="/dev/panel").replace("\n", "\r\n"), ["8 /dev/panel"]),
    (LCDD.format(driver="CFontz", port="/dev/ttyUSB0"), []),
    ("[MtxOrb]\nDevice=/dev/ttyUSB1\n", ["2 /dev/ttyUSB1"]),
    ("[server]\nDriver=glk\n[glk]\nDevice=/dev/ttyUSB1\n[MtxOrb]\nDevice=/dev/ttyS0\n",
     ["4 /dev/ttyUSB1 glk"]),
    ("[server]\nDriver=MtxOrb\n[glk]\nDevice=/dev/ttyUSB1\n", ["2 /dev/lcd"]),
    (LCD4LINUX.format(display="Panel", port="/dev/ttyUSB0"), ["8 /dev/ttyUSB0"]),
    (LCD4LINUX.format(display="Other", port="/dev/ttyUSB0"), []),
], ids=["LCDd", "CR LF", "another driver", "no driver named", "glk", "no device", "lcd4linux",
        "another display"])
def test_only_the_chosen_display_of_another_program_counts(tmp_path, text, found):
    file = tmp_path / "conf"
    file.write_bytes(text.encode())
    assert host_command([PORTS, "named", file]).splitlines() == [f"{file} {at}" for at in found]


@pytest.mark.full
def test_a_port_that_another_program_is_set_up_for_is_left_alone(guest, udev, later, connect, tidy):
    def verdict(link):
        return guest.run([PORTS, "may-attach", link.port], check=False)[:2]

    link, early = later(), connect("lk204-24-usb", "usb")
    udev()
    guest.run(["ln", "-sf", link.tty, "/tmp/port"])
    guest.write("/etc/LCDd.conf", LCDD.format(driver="MtxOrb", port=early.tty))
    guest.write("/etc/lcd4linux.conf", LCD4LINUX.format(display="Panel", port="/tmp/port"))
    assert verdict(early) == (0, "")
    status, why = verdict(link)
    assert status == 1 and "/etc/lcd4linux.conf:8" in why

    guest.run(f"mkdir /etc/mtxorb; touch /etc/mtxorb/{link.port}.conf")
    assert verdict(link) == (0, "")


@pytest.mark.full
def test_installing_prints_the_lines_to_change_and_edits_nothing(guest, udev, connect, tidy):
    ours, adapter = connect("lk204-24-usb", "usb"), connect("vk202-25", "usb", product=0x6001)
    udev()
    lcdd = LCDD.format(driver="MtxOrb", port=ours.tty)
    guest.write("/etc/LCDd.conf", lcdd)
    guest.write("/etc/lcd4linux.conf", LCD4LINUX.format(display="Panel", port=adapter.tty))
    said = guest.run([PORTS, "advise"]).stdout
    for part in (f"/etc/LCDd.conf:8 names {ours.tty}", "mtxorb takes that port",
                 " Device=/run/mtxorb/mtxorb0.tty\n", " BRIDGE=yes\n"):
        assert part in said
    assert "lcd4linux" not in said and guest.read_bytes("/etc/LCDd.conf").decode() == lcdd

    assert "systemctl restart lcdproc\n" in said
    for name in "lcdd", "LCDd":  # Arch's and Fedora's
        unit = f"/usr/lib/systemd/system/{name}.service"
        said = guest.run(f"touch {unit}; {PORTS} advise; rm {unit}").stdout
        assert f"systemctl restart {name}\n" in said

    adapter.unplug()
    assert " Port '/run/mtxorb/mtxorb0.tty'\n" in guest.run([PORTS, "advise"]).stdout


@pytest.mark.full
def test_installing_sets_aside_only_a_listed_module_that_is_busy(guest, udev, later, tidy):
    busy, unlisted, attached = later(), later(0x016C, "type-27"), later(0x0157, "lk204-25-usb")
    later(0x0155, "lk202-25-usb")
    attached.attach()
    udev()
    open_as(guest, "my-clock", busy.tty)
    open_as(guest, "my-plotter", unlisted.tty)
    assert f"my-clock has {busy.tty} open" in guest.run([PORTS, "keep-busy"]).stdout
    assert guest.run([PORTS, "keep-busy"]).stdout == ""
    assert guest.read(KEPT).splitlines()[1:] == [
        'ATTRS{idVendor}=="1b3d", ATTRS{idProduct}=="012c", ATTRS{serial}=="L12C", '
        'ENV{MTXORB_IGNORE}="1"']


@pytest.mark.full
@pytest.mark.parametrize("vendor, product, file", [
    (0x1B3D, 0x0127, "/etc/LCDd.conf"), (0x0403, 0xFA05, "/etc/lcdproc/LCDd.conf")])
def test_a_graphic_module_stays_with_its_program(guest, udev, connect, tidy, vendor, product, file):
    link = connect("glk19264a-7t-1u-usb", "usb", vendor=vendor, product=product, serial="G")
    udev()
    assert guest.run([PORTS, "may-attach", link.port]).stdout == ""
    guest.call("os.mkdir", "/etc/lcdproc")
    guest.write(file, f"[server]\nDriver=glk\n[glk]\nDevice={link.tty}\n")
    status, why, _ = guest.run([PORTS, "may-attach", link.port], check=False)
    assert status == 1 and f"{file}:4" in why
    said = guest.run([PORTS, "advise"]).stdout
    assert "leaves that port alone" in said and "BRIDGE" not in said

    guest.call("os.remove", file)
    open_as(guest, "my-plotter", link.tty)
    guest.run([PORTS, "keep-busy"])
    assert f'{{idVendor}}=="{vendor:04x}", ATTRS{{idProduct}}=="{product:04x}"' in guest.read(KEPT)


def test_a_module_of_another_protocol_gets_no_byte(guest, later):
    link = later(0x9300)
    refused(guest, ["attach", link.tty], "USB product 9300", "GTT", "--model")
    link.settle()
    assert not link.sent


@pytest.mark.full
@pytest.mark.parametrize("model, firmware, name", [
    ("glk240128-25", None, "240x128"), ("glk12232-25", 0x21, "an early board")])
def test_a_graphic_module_that_is_not_served_is_named(guest, connect, model, firmware, name):
    refused(guest, ["attach", connect(model, firmware=firmware).tty], name, "another program")


def test_type_4d_may_be_either_of_two_models(guest, connect):
    link = connect("pk204-25")
    refused(guest, ["attach", "--model", "vk204-25", link.tty], "--model pk204-25",
            "--model lk204-25")
    assert link.attach("--model", "lk204-25").get("model") == "lk204-25"


def test_installing_names_the_package_that_has_the_1_wire_core(tmp_path):
    for release, w1, modules in [("6.8.0-1-generic", "m", "kernel/a.ko:"), ("6.8.0-2", "y", ""),
                                 ("6.8.0-3", "m", "kernel/drivers/w1/wire.ko.zst:")]:
        (config := tmp_path / release / "build/include/config").mkdir(parents=True)
        (config / "auto.conf").write_text(f"CONFIG_W1={w1}\n")
        (tmp_path / release / "modules.dep").write_text(modules)
    said = host_command(["sh", "-ec", f". {PORTS.parent}/activation.sh; advise_of_wire {tmp_path}"])
    assert re.findall(r"apt install (.*)", said) == ["linux-modules-extra-6.8.0-1-generic"]


@pytest.mark.full
def test_a_later_module_is_found_at_the_rate_that_it_was_left_at(guest, later):
    link = later()
    link.module.saved.settings.baud = 115200
    link.module.power_cycle()
    result = ctl(guest, "attach", link.tty)
    assert "BAUD=115200 in /etc/mtxorb/ttyUSB0.conf" in result.stderr
    lcd = link.display()
    lcd.write("In tune")
    lcd.expect("In tune")


def test_a_script_that_attaches_by_hand_gets_the_display_that_is_there(guest, later):
    link = later()
    racers = [guest.start(["mtxorbctl", "attach", link.tty]) for _ in range(2)]
    assert [job.wait()[:2] for job in racers] == [(0, "/dev/mtxorb0\n")] * 2
    assert link.attach("--model", "generic", "--size", "20x4").get("model") == "lk204-7t-1u-usb"
    refused(guest, ["attach", "--model", "vk202-25", link.tty], "already attached as mtxorb0")

    with lcd_linked_to(guest, link.tty):
        assert "/dev/lcd is a link" in guest.run(["mtxorbctl", "attach", link.tty]).stderr

    second = guest.start(["mtxorbctl", "attach", "--foreground", link.tty])
    vm.wait_equal(second.output, "/dev/mtxorb0\n")
    assert second.poll() is None
    link.detach()
    assert second.wait().status == 0


def test_a_module_that_cannot_tell_its_size_asks_for_one(guest, later):
    link = later(0x0153, "type-4f-20x2")
    refused(guest, ["attach", link.tty], "the model 'mos' has no size", "--size",
            "SIZE=20x4 in /etc/mtxorb/ttyUSB0.conf")


def test_a_size_in_the_file_is_enough_for_such_a_module(guest, later, tidy):
    link = later(0x0153, "mou")
    size = link.module.model.columns, link.module.model.rows
    guest.run(f"mkdir /etc/mtxorb; echo SIZE={size[0]}x{size[1]} >/etc/mtxorb/{link.port}.conf")
    lcd = link.attach("--")
    lcd.write("Sized")
    lcd.expect("Sized")
