# SPDX-License-Identifier: GPL-2.0
"""A display's 1-Wire bus, as the kernel's w1 core and w1_therm show it."""

import emulator
import vm
from support.checks import reading

DEVICES = "/sys/bus/w1/devices"


def module_with(*probes):
    module = emulator.Module("lk204-24-usb")
    module.onewire.probes += probes
    return module


class Master:
    """The only bus in the guest, once the core has found the probes. It searches no more."""

    def __init__(self, lcd, probes):
        self.guest = lcd.guest
        self.folder, = vm.wait_for(lambda: self.guest.glob(f"{DEVICES}/w1_bus_master*"), "a bus")
        # The core runs modprobe for each probe.
        vm.wait_equal(self.names, sorted(probe.name for probe in probes), timeout=300)
        self.guest.write(f"{self.folder}/w1_master_search", "0")

    def names(self):
        return sorted(name for name in self.guest.listdir(self.folder) if name[2] == "-")

    def search(self):
        """Has the core search once. The first time, it sits out its pause of ten seconds."""
        self.guest.write(f"{self.folder}/w1_master_search", "1")
        # It counts down when the search is over.
        vm.wait_equal(lambda: self.guest.read(f"{self.folder}/w1_master_search"), "0")

    def search_until(self, probes):
        def found():
            self.search()
            return self.names()
        vm.wait_equal(found, sorted(probe.name for probe in probes))

    def hwmon(self, probe):
        pattern = f"{DEVICES}/{probe.name}/hwmon/hwmon*"
        return vm.wait_for(lambda: self.guest.glob(pattern), f"w1_therm to take {probe.name}")[0]

    def attempt(self, probe):
        """Millidegrees, or None for an error."""
        return reading(self.guest, f"{self.hwmon(probe)}/temp1_input")

    def celsius(self, probe):
        """The first reading that is not an error."""
        def attempt():
            value = self.attempt(probe)
            return value is not None and [value]
        return vm.wait_for(attempt, f"a reading of {probe.name}")[0] / 1000
