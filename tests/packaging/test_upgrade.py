# SPDX-License-Identifier: GPL-2.0
"""Upgrading from the packages of each earlier release."""

from pathlib import Path

import pytest

import vm
from support.checks import KEY_UP
from support.dialogs import answer, listening, shows
from support.systemd import SLOW, SYSTEMD, appears, finish_booting, vanishes
from vm.build import host_command

pytestmark = [pytest.mark.slow, pytest.mark.full]

MODULES = ("mtxorb", "mtxorb-tty", "mtxorb-serdev", "mtxorb-i2c")
COMMITS = {"0.1.0": "6a8f766", "0.2.0": "b0f4e0d", "0.3.0": "f7e32e7"}
CONFIG = "/etc/mtxorb/ttyS1.conf"
BRIDGE = "/run/front/tty"
ORIGINALS = "/var/backups/mtxorb-before-utf8"
# What 0.3.0 read, by its name under /etc/mtxorb: the text, and its encoding
OLD_TEXTS = {
    "default.conf": ("\ufeffSHUTDOWN_MESSAGE=Tschüß\r\n", "utf-16-le"),
    "by-id/spare.conf": ("CONTRAST=“99” # für später\n", "cp1252"),
    "panel/screens/70-kitchen": ("#!/bin/sh\necho 'Küche 21°C'\n", "cp1252"),
}
# By its name under /etc/mtxorb: a file of each of the three formats, a screen and an action
OWNERS_FILES = {
    "ttyUSB0.conf": "MODEL=lk204-7t-1u-usb\nBAUD=19200\n",
    "by-id/spare.conf": "CONTRAST=99\n",
    "default.conf": "CONTRAST=170\nPANEL=yes\nLED_GREEN_1=on\n",
    "panel/screens/00-mine": "#!/bin/sh\necho My screen\n",
    "panel/actions/10-Count": "#!/bin/sh\necho x >>/run/counted; wc -l </run/counted\n",
}


def install_release(root, release):
    host_command(["git", "archive", "--prefix=old/", "-o", root / "tmp/old.tar", COMMITS[release]],
                 cwd=vm.CHECKOUT)
    root.run("cd; tar -xf /tmp/old.tar; make -C old deb", user="user")
    root.run("apt install ../old/build/mtxorb-*.deb")
    assert root.drivers() == dict.fromkeys(MODULES, release)
    root.run(rf"""usermod -aG mtxorb user; systemctl enable mtxorb@ttyS1
        mkdir /etc/mtxorb; printf '# The front panel\nMODEL="lk204-25"\nBAUD=19200\n' >{CONFIG}""")
    for name, (text, encoding) in old_texts(release).items():
        path = root / f"etc/mtxorb/{name}"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode(encoding))
        path.chmod(0o755)


def old_texts(release):
    return OLD_TEXTS if release == "0.3.0" else {}


def check_conversion(release, said, read):
    """`read` gives a file's bytes."""
    assert said.count("is now UTF-8") == len(old_texts(release))
    for name, (text, encoding) in old_texts(release).items():
        assert f"/etc/mtxorb/{name} is now UTF-8. The original is {ORIGINALS}/{name}." in said
        assert read(f"/etc/mtxorb/{name}") == text.encode()
        assert read(f"{ORIGINALS}/{name}") == text.encode(encoding)


def other_files(guest, release):
    excluded = [f"--exclude={Path(name).name}" for name in old_texts(release)]
    return guest.run(["grep", "-r", *excluded, "", "/etc/mtxorb"]).stdout


def loaded_version(guest):
    """The first release did not tell."""
    assert guest.exists("/sys/module/mtxorb")
    return guest.run("cat /sys/module/mtxorb/version || echo 0.1.0").stdout.strip()


def install_the_new_tool(guest, packaged):
    return guest.run(f"dpkg --install --force-depends /host{packaged / packaged.clone}/build/"
                     "mtxorb-tools_*.deb", timeout=SLOW).stdout


def load_the_new_driver(display, packaged, port="ttyS1"):
    """As a reboot would. DKMS is too slow in a guest, so the modules come from another root."""
    guest, tree = display.guest, f"usr/lib/modules/{packaged.release}"
    guest.run(f"systemctl stop 'mtxorb-panel@*' 'mtxorb-bridge@*' mtxorb@{port}", timeout=SLOW)
    vanishes(display)
    display.module.power_cycle()
    guest.run(f"""set -e; modprobe -r mtxorb_tty mtxorb
        cd /host{packaged.path}/{tree}; cp -r updates modules.* /{tree}
        systemctl start mtxorb-bridges mtxorb@{port}""", timeout=SLOW)


def upgrade_while_running(link, packaged, release, version):
    guest, has_bridge = link.guest, release != "0.1.0"
    display = appears(link)
    if has_bridge:
        guest.run("mtxorbctl set --keep ttyS1 contrast=170 keymap=B:up "
                  f"bridge={BRIDGE}", timeout=SLOW)
    program = guest.open(BRIDGE if has_bridge else display.dev)
    program.write("Before")
    display.expect("Before")
    files = other_files(guest, release)

    said = install_the_new_tool(guest, packaged)
    program.write(", after")
    display.expect("Before, after")
    program.close()
    assert other_files(guest, release) == files
    check_conversion(release, said, guest.read_bytes)

    # The new tool meets the old driver.
    assert loaded_version(guest) == release
    assert "lk204-25" in guest.run("mtxorbctl list").stdout
    guest.run("systemctl stop mtxorb@ttyS1", timeout=SLOW)
    vanishes(display)
    guest.run("systemctl start mtxorb@ttyS1", timeout=SLOW)
    display = appears(link)
    guest.run("mtxorbctl set mtxorb0 debounce_ms=13 && printf '\\fNew tool' >/dev/lcd")
    display.expect("New tool")
    assert link.module.settings.debounce == 2
    assert "reboot" in guest.run("mtxorbctl confirm mtxorb0 Go", check=False).stderr
    if release == "0.3.0":
        assert display.get("shutdown_message") == "Tschüß"
        guest.run("mtxorbctl print mtxorb0 \"$(/etc/mtxorb/panel/screens/70-kitchen)\"")
        display.expect("Küche 21°C")
        guest.run("systemctl restart 'mtxorb-bridge@*'", timeout=SLOW)
        guest.write(BRIDGE, "New bridge")
        display.expect("New bridge")
    else:
        assert "reboot" in guest.run("mtxorbctl print mtxorb0 Hi", check=False).stderr

    load_the_new_driver(display, packaged)
    display = appears(link)
    assert loaded_version(guest) == version
    guest.write(BRIDGE if has_bridge else display.dev, "New driver")
    display.expect("New driver")
    if has_bridge:
        keypad = display.keypad()
        link.module.tap("B")
        keypad.expect([(KEY_UP, 1), (KEY_UP, 0)])
        assert link.module.settings.contrast == 170
    assert guest.run("systemctl --failed --no-legend").stdout == ""


@pytest.mark.parametrize("release, suite, lib", [
    ("0.1.0", "bookworm", "/lib"), ("0.2.0", "bookworm", "/lib"), ("0.3.0", "bookworm", "/lib"),
    ("0.1.0", "trixie", "/usr/lib")])
def test_upgrade_then_purge(request, fresh, boot, wire, version, release, suite, lib):
    root = fresh(suite)
    before = root.files()
    install_release(root, release)
    if suite == "bookworm":
        packaged = request.getfixturevalue("packaged")
        guest = boot(root.kernel, root=root.path, boot=False, serdev={}, **SYSTEMD)
        link = wire(guest, "lk204-25", "ttyS")
        guest.boot()
        finish_booting(guest)
        upgrade_while_running(link, packaged, release, version)
        # What the guest did is gone with it, so the root still has the old release.
        host_command(["cp", "-r", packaged / f"{packaged.clone}/build", root / root.clone])
    else:
        root.run("make deb", user="user")

    root.run(r"printf '[MtxOrb]\nDevice=/dev/ttyS1\n' >/etc/LCDd.conf")
    said = root.run("apt install ./build/mtxorb-*.deb; rm /etc/LCDd.conf")
    assert "/etc/LCDd.conf:2 names /dev/ttyS1" in said
    check_conversion(release, said, lambda path: (root / path).read_bytes())
    assert root.drivers() == dict.fromkeys(MODULES, version)
    assert root.run("ls -d /usr/src/mtxorb*") == f"/usr/src/mtxorb-{version}\n"
    assert root.run("mtxorbctl --version") == f"mtxorbctl {version}\n"
    assert "mtxorb" in root.run("id -Gn user").split()
    assert root.run("systemctl is-enabled mtxorb@ttyS1") == "enabled\n"
    assert root.run("dpkg --verify mtxorb-dkms mtxorb-tools") == ""
    assert {f"{lib}/udev/rules.d/70-mtxorb.rules", f"{lib}/systemd/system/mtxorb@.service"} <= set(
        root.run("dpkg --listfiles mtxorb-tools").split())

    root.run("apt purge -y mtxorb-dkms mtxorb-tools")
    assert root.drivers() == {}
    left = {"/etc/mtxorb", CONFIG}
    for name in map(Path, old_texts(release)):
        left |= {str(top / part) for top in ("/etc/mtxorb", ORIGINALS)
                 for part in (name, *name.parents)}
    assert root.files() ^ before == left
    assert root.run(f"grep -l mtxorb /etc/group /etc/gshadow /lib/modules/{root.release}/modules.*",
                    fails=True) == ""


def use_the_owners_panel(display, runs):
    vm.wait_for(lambda: display.module.screen()[0].startswith("My screen"), display.module.screen,
                SLOW)
    listening(display)
    display.module.tap("E")
    answer(display, ["→Count"], "E")
    answer(display, ["Count?", "", "", "    →No     Yes"], "CE")
    shows(display, str(runs), timeout=SLOW)
    assert (display.module.settings.contrast, display.module.leds()[0]) == (170, "green")


def test_an_owners_panel_works_before_and_after_the_reboot(fresh, packaged, boot, wire):
    root = fresh("bookworm")
    install_release(root, "0.3.0")
    root.run("systemctl disable mtxorb@ttyS1; rm -r /etc/mtxorb")
    for name, text in OWNERS_FILES.items():
        path = root / f"etc/mtxorb/{name}"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        path.chmod(0o755)

    guest = boot(root.kernel, root=root.path, serdev={}, **SYSTEMD)
    finish_booting(guest)
    link = wire(guest, "lk204-7t-1u-usb", "usb")
    display = appears(link)
    vm.wait_for(lambda: display.get("pages"), "the old panel", SLOW)
    install_the_new_tool(guest, packaged)
    use_the_owners_panel(display, 1)

    # The new tool attaches it to the old driver.
    link.unplug()
    vanishes(display)
    link.module.power_cycle()
    link.plug()
    display = appears(link)
    assert loaded_version(guest) == "0.3.0"
    vm.wait_equal(lambda: link.module.settings.contrast, 170)
    vm.wait_for(lambda: "reboot" in guest.run("journalctl -u 'mtxorb-panel@*'").stdout,
                "the panel's advice", SLOW)
    display.write("\fReplugged")
    display.expect("Replugged")

    load_the_new_driver(display, packaged, "ttyUSB0")
    use_the_owners_panel(appears(link), 2)
    assert {name: guest.read(f"/etc/mtxorb/{name}") for name in OWNERS_FILES} == {
        name: text.strip() for name, text in OWNERS_FILES.items()}
