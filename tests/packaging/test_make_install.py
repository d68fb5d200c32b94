# SPDX-License-Identifier: GPL-2.0
"""`make install` and `make uninstall` from a clone, through the real dkms, in a clean root."""

import re

import pytest

import vm
from vm.build import host_command

pytestmark = [pytest.mark.slow, pytest.mark.full]

MODULES = ("mtxorb", "mtxorb-tty", "mtxorb-serdev", "mtxorb-i2c")
# Debian 11's. Like that of Ubuntu 22.04, it cleans any headers that it is pointed at.
OLD_DKMS = ("pool/main/d/dkms/dkms_2.8.4-3_all.deb",
            "SHA256:34f45872c4c164e838092ddfb098b800d9fd38c25aaf7a262481d6c8b87dffdf")


def add_kernel(root, kernel):
    """Gives the root another kernel's headers, and returns its release."""
    folder = vm.kernel_folder(kernel)
    release = (folder / "release").read_text().strip()
    root.run(f"mkdir /lib/modules/{release}; cd /lib/modules/{release}; ln -s {folder}/build;"
             f"cp {folder}/lib/modules/{release}/modules.order .; depmod {release}")
    return release


def downgrade_dkms(root):
    path, checksum = OLD_DKMS
    archive = host_command(["apt-get", "indextargets", "--format", "$(REPO_URI)",
                            "Release: bookworm"]).split()[0]
    host_command(["/usr/lib/apt/apt-helper", "download-file", archive + path,
                  root / "tmp/dkms.deb", checksum])
    root.run("dpkg --remove dh-dkms; dpkg --install --force-depends /tmp/dkms.deb")
    assert root.run("dkms --version") == "dkms:2.8\n"


def test_install_over_an_old_version_boot_and_uninstall(clean, version, boot, wire):
    newer_kernel = add_kernel(clean, "6.12")
    before = clean.files()
    clean.run("make install-files VERSION=0.0.1; cd /usr/src/mtxorb-0.0.1;"
              f"sed -i 's/{version}/0.0.1/' dkms.conf; dkms add mtxorb/0.0.1")

    clean.run(r"mkdir /etc/mtxorb; printf '# T\374r\n' >/etc/mtxorb/default.conf")
    assert "/etc/mtxorb/default.conf is now UTF-8" in clean.run("make install")
    assert (clean / "etc/mtxorb/default.conf").read_text() == "# Tür\n"
    clean.run("rm -r /etc/mtxorb /var/backups/mtxorb-before-utf8")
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
    assert {path for path in staged if not re.search("/share/(doc|mtxorb)/|/usr/src/", path)} == {
        f"{prefix}/bin/mtxorbctl", f"{prefix}/share/man/man1/mtxorbctl.1",
        f"{prefix}/share/bash-completion/completions/mtxorbctl",
        f"{system}/udev/rules.d/70-mtxorb.rules", f"{system}/systemd/system/mtxorb@.service",
        f"{system}/systemd/system/mtxorb-bridge@.service",
        f"{system}/systemd/system/mtxorb-bridges.service",
        f"{system}/systemd/system/mtxorb-panel@.service",
        f"{system}/systemd/system/mtxorb-alert@.service", f"{system}/tmpfiles.d/mtxorb.conf",
        f"{'/usr/share' if prefix == '/usr' else '/etc'}/terminfo/m/mtxorb",
        f"{'/usr' if prefix == '/usr' else '/usr/local'}/include/linux/mtxorb.h",
        f"{system}/sysusers.d/mtxorb.conf", f"{prefix}/libexec/mtxorb/ports",
        f"{prefix}/libexec/mtxorb/convert",
        f"{prefix}/libexec/mtxorb/share"}
    assert {f"/usr/src/mtxorb-{version}/dkms.conf", f"{prefix}/share/doc/mtxorb/manual/index.rst",
            f"{prefix}/share/doc/mtxorb/examples/clock.sh"} <= staged
    unit = (clean / f"{stage}{system}/systemd/system/mtxorb@.service").read_text()
    assert f"ExecStart={prefix}/bin/mtxorbctl " in unit
    assert f"ExecCondition={prefix}/libexec/mtxorb/ports " in unit
    units = clean / f"{stage}{system}/systemd/system"
    for program in "lcdproc.service", "lcdd.service", "LCDd.service", "lcd4linux.service":
        bridges = (units / f"{program}.wants/mtxorb-bridges.service").read_text()
        assert program in bridges.partition("\nBefore=")[2].splitlines()[0].split()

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
    listed = clean.run("""mkdir -p /tmp/include/config
        echo 'CONFIG_MODULES=y\nCONFIG_TTY=y\nCONFIG_I2C=m' >/tmp/include/config/auto.conf
        kernel_source_dir=/tmp bash -c '. ./dkms.conf; echo "${BUILT_MODULE_NAME[@]}"'""")
    assert listed.split() == ["mtxorb", "mtxorb-tty", "mtxorb-i2c"]


@pytest.mark.parametrize("variables", ["", "KDIR=/usr/src/linux-headers-$(uname -r)"])
def test_an_old_dkms_leaves_the_headers_alone(clean, version, variables):
    downgrade_dkms(clean)
    listing = "find /usr/src/linux-* -type f -printf '%p %s %T@\\n' | sort"
    before = clean.run(listing)
    assert "mrproper" not in clean.run(f"make install {variables}")
    assert clean.drivers() == dict.fromkeys(MODULES, version)
    assert clean.run(listing) == before


@pytest.mark.parametrize("suite, old_dkms", [
    ("bookworm", True), ("bookworm", False), ("trixie", False)])
def test_dkms_skips_a_kernel_before_6_1_and_make_refuses_it(fresh, version, suite, old_dkms):
    clean = fresh(suite)
    if old_dkms:
        downgrade_dkms(clean)
    old = "5.15.0-1-generic"
    clean.run(f"""folder=/lib/modules/{old}/build/include/generated/uapi/linux; mkdir -p $folder
        echo '#define LINUX_VERSION_CODE {0x050F00}' >$folder/version.h""")
    for target in "modules", "install":
        said, _ = clean.run(f"make {target} KVER={old}", fails=True).splitlines()
        assert "needs Linux 6.1 or later" in said and "is for 5.15;" in said

    clean.run(f"make install-files; dkms add mtxorb/{version}")
    # This is what a kernel's package runs, and its failure would be the package's.
    hook = "/etc/kernel/postinst.d/dkms"
    assert ("BUILD_EXCLUSIVE" if old_dkms else "needs Linux 6.1") in clean.run(f"{hook} {old}")
    clean.run(f"{hook} {clean.release}; {hook} {old}")
    assert clean.drivers() == dict.fromkeys(MODULES, version)
    assert clean.drivers(old) == {}
    assert "BUILD_EXCLUSIVE" in clean.run(f"dkms build mtxorb/{version} -k {old}", fails=True)


def test_which_kernels_dkms_builds_for(clean):
    new = ["6.1.0-9-amd64", "6.6.51+rpt-rpi-v8", "6.10.1", "6.12.9+deb13", "7.0-amd64", "10.0.1"]
    old = ["4.19.0-6-amd64", "5.10.0-6.1-amd64", "5.15.0-71-generic", "6.0.19"]
    assert clean.run(f"""bash -c '. ./dkms.conf; for kernel in {' '.join(old + new)}; do
        [[ ! $kernel =~ $BUILD_EXCLUSIVE_KERNEL ]] || echo $kernel; done'""").split() == new
