# SPDX-License-Identifier: GPL-2.0
"""The driver on kernels that no guest boots: other processors, compilers and configurations.

These kernels are prepared but never compiled, so modpost cannot tell what they export. The tests
look at the symbols that the modules need instead. lint/ builds for the stock kernels.
"""

import os
import re
import shutil
from pathlib import Path

import pytest

import vm
from vm import tree
from vm.build import SOURCE, host_command, mirror

pytestmark = [pytest.mark.slow, pytest.mark.full]

CONFIG = re.findall(r"(?m)^CONFIG_(\w+)=y", Path(__file__).with_name("kernel.config").read_text())
TOOLCHAINS = {
    "arm": {"ARCH": "arm", "CROSS_COMPILE": "arm-linux-gnueabihf-"},
    "arm64": {"ARCH": "arm64", "CROSS_COMPILE": "aarch64-linux-gnu-"},
    "clang": {"ARCH": "arm64", "LLVM": "1"},
}
STRICT = {"W": "1", "KCFLAGS": "-Werror", "KBUILD_MODPOST_WARN": "1"}
MODULES = {"mtxorb", "mtxorb-tty", "mtxorb-serdev", "mtxorb-i2c"}
# subsystem: the options that turn it off, its symbols, and the modules that go with it
SUBSYSTEMS = {
    "serdev": ("SERIAL_DEV_BUS", r"_*serdev_", {"mtxorb-serdev"}),
    "i2c": ("I2C", r"i2c_", {"mtxorb-i2c"}),
    "tty": ("TTY SERIAL_DEV_BUS", r"tty_", {"mtxorb-tty", "mtxorb-serdev"}),
    "input": ("INPUT INPUT_SPARSEKMAP VT", r"input_|sparse_keymap_", set()),
    "gpio": ("GPIOLIB", r"(devm_)?gpiochip_", set()),
    "leds": ("NEW_LEDS LEDS_CLASS", r"led_", set()),
    "hwmon": ("HWMON", r"devm_hwmon_", set()),
    "w1": ("W1", r"w1_", set()),
    "tracing": ("FTRACE ENABLE_DEFAULT_TRACERS", r"trace_event_", set()),
    "pm": ("PM SUSPEND", None, set()),
}
# Each optional front end's Kconfig symbol, and a function that only it calls
FRONT_ENDS = {"CHARLCD": "charlcd_register", "DEBUGFS": "debugfs_create_dir",
              "GPIO": "devm_gpiochip_add_data_with_key",
              "HWMON": "devm_hwmon_device_register_with_info",
              "KEYPAD": "input_register_device", "LED": "led_classdev_unregister",
              "W1": "w1_add_master_device"}
# What a compiler calls for 64-bit division and floating point; a 32-bit kernel has none of it.
NOT_IN_THE_KERNEL = r"__aeabi_(u?ldivmod|[df]|u?[il]2[df])|__u?(div|mod)di3"


def make(source, build, toolchain, *arguments):
    settings = [f"{name}={value}" for name, value in TOOLCHAINS[toolchain].items()]
    return host_command(["make", f"-j{os.cpu_count()}", "-C", source, f"O={build}", *settings,
                         *arguments])


def configure(source, build, toolchain, wanted):
    """Sets the options in `wanted` to y, m or n, and fails if Kconfig will not have that."""
    with open(build / ".config", "a") as config:
        config.writelines(f"CONFIG_{name}={value}\n" for name, value in wanted.items())
    make(source, build, toolchain, "olddefconfig")
    have = dict(re.findall(r"(?m)^CONFIG_(\w+)=(.*)", (build / ".config").read_text()))
    assert {name: have.get(name, "n") for name in wanted} == wanted


def prepared(toolchain, off=()):
    def fill(source, folder):
        build = folder / "build"
        if off:
            # A copy has the host's tools built already.
            host_command(["cp", "-a", prepared(toolchain) / "build", build])
        else:
            make(source, build, toolchain, "tinyconfig")
        configure(source, build, toolchain, dict.fromkeys(CONFIG, "y") | dict.fromkeys(off, "n"))
        make(source, build, toolchain, "modules_prepare")
        (build / "Module.symvers").touch()

    with tree.cached("-".join([toolchain, *off[:1]]), fill, CONFIG, off) as folder:
        return folder


def symbols(files, which):
    return set(host_command(["llvm-nm", "--just-symbol-name", which, *files]).split())


def build(toolchain, off=()):
    """Returns the modules' names, and the symbols that they need from the kernel."""
    out = vm.build_modules(prepared(toolchain, off), TOOLCHAINS[toolchain] | STRICT)
    warnings = re.findall(r"(?im)^.*warning.*", (out.parent / "make.log").read_text())
    assert [line for line in warnings if not re.search("undefined!|unresolved symbol", line)] == []
    modules = list(out.glob("*.ko"))
    needed = symbols(modules, "--undefined-only") - symbols(modules, "--defined-only")
    assert not [name for name in needed if re.match(f"mtxorb_|{NOT_IN_THE_KERNEL}", name)]
    return {module.stem for module in modules}, needed


@pytest.mark.parametrize("toolchain", TOOLCHAINS)
def test_everything_builds_without_a_warning(toolchain):
    modules, needed = build(toolchain)
    assert modules == MODULES
    for subsystem, (_, pattern, _) in SUBSYSTEMS.items():
        assert not pattern or any(re.match(pattern, name) for name in needed), subsystem


@pytest.mark.parametrize("command", [
    "make KDIR=$kernel_source_dir", '. ./dkms.conf; eval "${MAKE[0]:?}"'], ids=["make", "dkms"])
def test_a_kernel_that_was_built_with_clang_gets_it_unasked(tmp_path, command):
    version, = re.findall(r'PACKAGE_VERSION="(.*)"', (SOURCE / "dkms.conf").read_text())
    folder = tmp_path / f"mtxorb/{version}/build"
    mirror(["Makefile", "Kbuild", "dkms.conf", "drivers", "include", "tools/system"], folder)
    host_command(["env", "ARCH=arm64", "KBUILD_MODPOST_WARN=1", f"dkms_tree={tmp_path}",
                  f"kernel_source_dir={prepared('clang')}/build", "bash", "-c", command], folder)
    assert {module.stem for module in folder.rglob("*.ko")} == MODULES
    assert "clang" in host_command(["llvm-readelf", "-p", ".comment", *folder.rglob("mtxorb.ko")])


def test_make_names_the_packages_that_such_a_kernel_needs(tmp_path):
    for program in "dirname", "grep", "sed", "uname":
        (tmp_path / program).symlink_to(shutil.which(program))
    with pytest.raises(RuntimeError, match="clang is missing; install the packages clang, lld"):
        host_command(["env", f"PATH={tmp_path}", shutil.which("make"),
                      f"KDIR={prepared('clang')}/build"], SOURCE)


@pytest.mark.parametrize("subsystem", SUBSYSTEMS)
def test_a_missing_subsystem_drops_its_own_part_and_nothing_else(subsystem):
    options, _, dropped = SUBSYSTEMS[subsystem]
    off = options.split()
    modules, needed = build("arm", off)
    assert modules == MODULES - dropped
    for other, (its_options, pattern, _) in SUBSYSTEMS.items():
        if pattern:
            used = any(re.match(pattern, name) for name in needed)
            assert used == (its_options.split()[0] not in off), other


@pytest.mark.parametrize("how, optional", [("m", "n"), ("y", "y")])
def test_the_folder_builds_inside_a_kernel_tree(how, optional):
    front_ends = {f"MTXORB_{name}": optional for name in FRONT_ENDS}
    with tree.with_driver("in-tree") as source:
        out = source.parent / how
        out.mkdir(exist_ok=True)
        shutil.copy(prepared("arm") / "build/.config", out)
        configure(source, out, "arm", {
            "AUXDISPLAY": "y", "MTXORB": how, "MTXORB_TTY": how, "MTXORB_SERDEV": how,
            "MTXORB_I2C": how, **front_ends})
        printed = make(source, out, "arm", "KCFLAGS=-Werror", "drivers/auxdisplay/")
    assert "warning" not in printed.lower()

    folder = out / "drivers/auxdisplay"
    objects = ([folder / "built-in.a"] if how == "y"
               else [folder / f"mtxorb/{module}.o" for module in MODULES])
    used, defined = symbols(objects, "--undefined-only"), symbols(objects, "--defined-only")
    assert {"tty_register_ldisc", "i2c_register_driver", "__serdev_device_driver_register"} <= used
    for name, symbol in FRONT_ENDS.items():
        assert (symbol in used) == (optional == "y"), name
    assert not [name for name in used - defined if re.match("mtxorb_|charlcd_", name)]
