# SPDX-License-Identifier: GPL-2.0
"""The fixtures for tests that need a kernel; vm/__init__.py describes what they return.

    guest                               the running guest, shared with other tests: undo what you
                                        change in it. 6.12, or each of @pytest.mark.kernels(...)
    attach(model, kind="pty", ...)      a new module, wired and attached -> Display
    connect(model, kind="pty", ...)     a new module, only wired -> Link
    boot(kernel, **options)             a guest for this test alone, at the price of a boot
    wire(guest, model, kind, ...)       connect(), for such a guest
    opcodes_seen                        {model: opcodes} of the whole run, for @pytest.mark.last

`model` is a name or an emulator.Module. Other keywords are firmware=, quirks={"font": "european"}
and the link's options. After each test its jobs, files and links are closed, and it fails on a
kernel splat, on a violation in any module, and on a display that will not go away.

attach() turns the periodic resending off, unless it is given resends=True. A test that counts bytes
would otherwise fail whenever the machine is slow enough for the interval to pass.

Under @pytest.mark.quirky, each module that is made from a name gets a mix of quirks, which follows
from the test's id. The marker's keywords, like quirks=, fix some of them. --quirks=WORD or
MTXORB_QUIRKS=WORD picks other mixes, and the word "none" gives each model its usual quirks.
"""

import collections
import json
import os
from pathlib import Path

import pytest

import emulator
import vm
from support.systemd import SLOW
from support.udev import running_udev

DEFAULT_KERNEL = "6.12"
GUEST_FIXTURES = {"guest", "boot"}
# On these a transfer ends only once the emulator has its bytes, however busy the host is.
EXACTLY_TIMED = {"usb", "i2c"}


def pytest_addoption(parser):
    parser.addoption("--kernel", choices=[*vm.STOCK, "sid", "debug"],
                     help="run every test that uses the guest fixture on this kernel alone")
    parser.addoption("--short", action="store_true",
                     help="run only the tests of `make test`, unless files or folders are named")
    parser.addoption("--quick", action="store_true", help="run only the tests of `make check`")
    parser.addoption("--quirks", default=os.environ.get("MTXORB_QUIRKS", ""), metavar="WORD",
                     help="a seed for other mixes of the emulator's quirks, or 'none'")


def pytest_configure(config):
    config.addinivalue_line("markers", "quirky(**fixed): its modules get a seeded mix of quirks")


def pytest_generate_tests(metafunc):
    if "kernel" in metafunc.fixturenames:
        marker = metafunc.definition.get_closest_marker("kernels")
        chosen = metafunc.config.getoption("kernel")
        metafunc.parametrize(
            "kernel", [chosen] if chosen else marker.args if marker else [DEFAULT_KERNEL])


def kernel_of(item):
    return getattr(item, "callspec", None) and item.callspec.params.get("kernel") or ""


def is_short(item):
    return kernel_of(item) in ("", DEFAULT_KERNEL) and not item.get_closest_marker("full")


def is_quick(item):
    if item.get_closest_marker("quick"):
        return kernel_of(item) in ("", DEFAULT_KERNEL)
    return is_short(item) and not (GUEST_FIXTURES & set(item.fixturenames)
                                   or item.get_closest_marker("slow")
                                   or item.get_closest_marker("last"))


def pytest_collection_modifyitems(config, items):
    if config.getoption("quick"):
        items[:] = filter(is_quick, items)
    elif config.getoption("short") and not config.getoption("file_or_dir"):
        items[:] = filter(is_short, items)
    # Files are dealt to the workers in this order, so the long ones come first.
    slow = {item.path for item in items
            if item.get_closest_marker("slow") or "boot" in item.fixturenames}
    items.sort(key=lambda item: (bool(item.get_closest_marker("last")), item.path not in slow))


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item):
    report = (yield).get_result()
    if report.skipped or hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"a test may not be skipped or expected to fail: {report.longrepr}"
        vars(report).pop("wasxfail", None)
    if report.failed and report.when == "call" and "rig" in item.funcargs:
        report.sections += item.funcargs["rig"].evidence()


class Rig:
    """The guests and modules of one test."""

    def __init__(self):
        self.guests = []
        self.links = []

    def evidence(self):
        for guest in self.guests:
            try:
                yield "kernel log", "\n".join(guest.log()[-30:])
                yield "blocked tasks", guest.call("blocked_tasks")
            except vm.GuestDied:
                yield "console", guest.machine.console()[-3000:]
        for link in self.links[:4]:
            yield f"last bytes to the {link.module.model.name}", link.sent[-200:].hex(" ")
            yield f"quirks of the {link.module.model.name}", str(link.module.quirks)

    def clear(self, guest, shared):
        """Returns what is wrong with the guest; it is not fit for another test if anything is."""
        faults = []
        try:
            if shared:
                guest.close_all()
                for link in reversed(self.links):
                    if link.guest is guest:
                        link.close()
                vm.wait_equal(lambda: guest.glob("/sys/class/mtxorb/mtxorb*"), [])
                guest.restore_driver()
        except Exception as error:
            faults.append(f"cleaning up: {error}")
        if splats := guest.splats():
            faults.append(f"kernel splat:\n{splats}")
        if faults or not shared:
            guest.close()
        return faults


@pytest.fixture(scope="session")
def run_folder(tmp_path_factory):
    """Shared by all the processes of one `make test`."""
    return Path(os.environ.get("MTXORB_RUN") or tmp_path_factory.mktemp("run"))


@pytest.fixture(scope="session")
def shared_guests():
    guests = {}
    yield guests
    for guest in guests.values():
        guest.close()


@pytest.fixture
def rig(shared_guests, run_folder):
    rig = Rig()
    yield rig
    faults = [fault for guest in rig.guests
              for fault in rig.clear(guest, guest in shared_guests.values())]
    with open(run_folder / f"opcodes-{os.getpid()}", "a") as record:
        for module in dict.fromkeys(link.module for link in rig.links):
            module.close()
            faults += [f"{module.model.name}: {violation}" for violation in module.violations]
            print(json.dumps([module.model.name, sorted(module.opcodes_seen)]), file=record)
    if faults:
        pytest.fail("\n".join(faults[:20]), pytrace=False)


@pytest.fixture
def guest(kernel, shared_guests, rig):
    if kernel not in shared_guests or not shared_guests[kernel].machine.running:
        # Races need a second CPU, and only the debug kernel would notice them. Counting lines needs
        # none, and on a busy host two CPUs wait for each other so long that tests time out.
        seeks_races = kernel == "debug" and not vm.gcov.is_counted(kernel)
        shared_guests[kernel] = vm.Guest(kernel, cpus=2 if seeks_races else 1)
    rig.guests.append(shared_guests[kernel])
    shared_guests[kernel].restart_log()
    return shared_guests[kernel]


@pytest.fixture
def udev(guest):
    """Runs udev for one test only. Gives a function that waits until it has seen every event."""
    with running_udev(guest):
        yield lambda: guest.run("udevadm settle", timeout=SLOW)


@pytest.fixture
def tracefs(guest):
    """Mounts it for one test only, since the next one gets the same guest."""
    guest.run("mount -t tracefs tracefs /sys/kernel/tracing")
    yield
    guest.run("umount --lazy /sys/kernel/tracing")


@pytest.fixture
def tracing(guest, tracefs):
    """The folder of an instance that records the driver's events."""
    folder = "/sys/kernel/tracing/instances/test"
    guest.call("os.mkdir", folder)
    guest.write(f"{folder}/events/mtxorb/enable", "1")
    yield folder
    guest.call("os.rmdir", folder)


@pytest.fixture
def boot(rig):
    def boot(kernel, **options):
        rig.guests.append(vm.Guest(kernel, **options))
        return rig.guests[-1]
    return boot


def mixed_quirks(request, model, kind):
    marker, word = request.node.get_closest_marker("quirky"), request.config.getoption("quirks")
    if not marker or word == "none":
        return marker.kwargs if marker else {}
    seed = f"{word} {request.node.nodeid} {model.name}"
    return emulator.mix(model, seed, kind in EXACTLY_TIMED) | marker.kwargs


@pytest.fixture
def wire(rig, request):
    def wire(guest, model, kind="pty", firmware=None, quirks=None, **options):
        if isinstance(model, str):
            mixed = mixed_quirks(request, emulator.find_model(model, firmware), kind)
            model = emulator.Module(model, firmware, **mixed | (quirks or {}))
        rig.links.append(vm.connect(guest, model, kind, **options))
        return rig.links[-1]
    return wire


@pytest.fixture
def connect(guest, wire):
    return lambda *arguments, **options: wire(guest, *arguments, **options)


@pytest.fixture
def attach(connect):
    def attach(*arguments, resends=False, **options):
        display = connect(*arguments, **options).attach()
        if not resends:
            display.set("refresh_interval", 0)
        return display
    return attach


@pytest.fixture
def opcodes_seen(run_folder):
    seen = collections.defaultdict(set)
    for record in run_folder.glob("opcodes-*"):
        for model, opcodes in map(json.loads, record.read_text().splitlines()):
            seen[model].update(opcodes)
    return dict(seen)
