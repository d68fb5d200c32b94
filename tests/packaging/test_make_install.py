# SPDX-License-Identifier: GPL-2.0
"""`make install` and `make uninstall` from a clone, through the real dkms, in a clean root."""

import pytest

import vm

pytestmark = [pytest.mark.slow, pytest.mark.full]

MODULES = ("mtxorb", "mtxorb-tty", "mtxorb-serdev", "mtxorb-i2c")


def add_kernel(root, kernel):
    """Gives the root another kernel's headers, and returns its release."""
    folder = vm.kernel_folder(kernel)
    release = (folder / "release").read_text().strip()
    root.run(f"mkdir /lib/modules/{release}; cd /lib/modules/{release}; ln -s {folder}/build;"
             f"cp {folder}/lib/modules/{release}/modules.order .; depmod {release}")
    return release


def test_install_over_an_old_version_boot_and_uninstall(clean, version, boot, wire):
    newer_kernel = add_kernel(clean, "6.12")
    before = clean.files()
    clean.run("make install-files VERSION=0.0.1; cd /usr/src/mtxorb-0.0.1;"
              f"sed -i 's/{version}/0.0.1/' dkms.conf; dkms add mtxorb/0.0.1")

    clean.run("make install")
    assert clean.drivers() == clean.drivers(newer_kernel) == dict.fromkeys(MODULES, version)
    assert "0.0.1" not in clean.run("dkms status; ls /usr/src")
    assert clean.run("systemd-analyze verify --man=no mtxorb@ttyS0.service") == ""
    clean.run("getent group mtxorb; tput -T mtxorb clear; systemctl enable mtxorb@ttyS1")

    guest = boot("6.12", driver=False, modules=clean / f"usr/lib/modules/{newer_kernel}/updates",
                 files={"/tmp/mtxorbctl": (clean / "usr/local/bin/mtxorbctl").read_bytes()})
    link = wire(guest, "lk204-24-usb", "usb")
    guest.run(f"chmod +x /tmp/mtxorbctl; /tmp/mtxorbctl attach {link.tty}; echo Hello >/dev/lcd")
    link.display().expect("Hello")
    for model, kind in ("vk202-25", "serdev"), ("lk204-25", "i2c"):
        display = wire(guest, model, kind).attach()
        display.write("Hello")
        display.expect("Hello")

    clean.run("make uninstall")
    assert clean.drivers() == clean.drivers(newer_kernel) == {}
    # Shared folders such as /usr/local/lib/udev stay, as they do for any other program.
    left = {path for path in clean.files() ^ before
            if "mtxorb" in path or not (clean / path).is_dir()}
    assert left == set()
    clean.run("! getent group mtxorb")


@pytest.mark.parametrize("prefix, system", [
    ("/usr", "/usr/lib"), ("/usr/local", "/usr/local/lib"), ("/opt/lcd", "/etc")])
def test_destdir_and_prefix(clean, version, prefix, system):
    before, stage = clean.files(), "/home/user/a stage"
    variables = f"DESTDIR='{stage}' PREFIX={prefix}"
    clean.run(f"make install {variables}", user="user")
    assert clean.files() == before

    staged = set(clean.run(f"cd '{stage}'; find . -type f | cut -c2-").splitlines())
    assert {path for path in staged if "/examples/" not in path and "/usr/src/" not in path} == {
        f"{prefix}/bin/mtxorbctl", f"{prefix}/share/man/man1/mtxorbctl.1",
        f"{prefix}/share/bash-completion/completions/mtxorbctl",
        f"{system}/udev/rules.d/70-mtxorb.rules", f"{system}/systemd/system/mtxorb@.service",
        f"{system}/systemd/system/mtxorb-bridge@.service",
        f"{system}/systemd/system/mtxorb-bridges.service",
        f"{'/usr/share' if prefix == '/usr' else '/etc'}/terminfo/m/mtxorb",
        f"{system}/sysusers.d/mtxorb.conf", f"{prefix}/libexec/mtxorb/ports"}
    assert {f"/usr/src/mtxorb-{version}/dkms.conf",
            f"{prefix}/share/doc/mtxorb/examples/clock.sh"} <= staged
    unit = (clean / f"{stage}{system}/systemd/system/mtxorb@.service").read_text()
    assert f"ExecStart={prefix}/bin/mtxorbctl " in unit
    assert f"ExecCondition={prefix}/libexec/mtxorb/ports " in unit
    examples = f"{prefix}/share/doc/mtxorb/examples"
    assert f"ExecStart={examples}/status.sh " in (
        clean / f"{stage}{examples}/mtxorb-status@.service").read_text()

    clean.run(f"make uninstall {variables}", user="user")
    assert clean.run(f"find '{stage}' ! -type d") == ""


def test_what_is_missing_is_named_before_anything_is_installed(clean):
    assert "use sudo" in clean.run("make install", user="user", fails=True)

    clean.run(f"rm /lib/modules/{clean.release}/build")
    for target in "modules", "install":
        assert f"install the package linux-headers-{clean.release}" in clean.run(
            f"make {target}", fails=True)

    clean.run("rm /usr/sbin/dkms")
    assert "install the package dkms" in clean.run("make install", fails=True)
    assert [path for path in clean.files() if "mtxorb" in path] == []


def test_dkms_is_told_only_of_the_links_that_a_kernel_has(clean):
    listed = clean.run("""echo 'CONFIG_MODULES=y\nCONFIG_TTY=y\nCONFIG_I2C=m' >/tmp/.config
        kernel_source_dir=/tmp bash -c '. ./dkms.conf; echo "${BUILT_MODULE_NAME[@]}"'""")
    assert listed.split() == ["mtxorb", "mtxorb-tty", "mtxorb-i2c"]
