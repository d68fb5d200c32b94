# SPDX-License-Identifier: GPL-2.0
"""What the built-in screens say of servers like those that owners have."""

import errno

import pytest

from ctl.machines import DEPRECATED, GIB, TEMPORARY

pytestmark = pytest.mark.slow


def addresses(machine):
    (name, *lines), problems = machine.look("host")
    assert name == "nas"
    return lines, problems


def test_bridges_that_only_containers_use_are_left_out(machine):
    for number, name in enumerate(["docker0", "br-1a2b", "br-3c4d", "br-5e6f"]):
        machine.link(name, f"172.{17 + number}.0.1/16", kind="bridge", carrier=number < 2)
    machine.link("veth12", "169.254.7.7/16", kind="veth", master="docker0")
    machine.link("eth0", "192.0.2.10/24")
    machine.route("eth0")
    assert addresses(machine) == (["192.0.2.10 eth0"], [])


def test_a_vpn_comes_second_though_it_takes_all_traffic(machine):
    machine.link("tailscale0", "100.101.102.103/32", kind="tun")
    machine.link("vmbr0", "192.0.2.10/24", kind="bridge")
    machine.link("eno1", master="vmbr0")
    machine.route("tailscale0", table=52)
    machine.route("tailscale0", length=1)
    machine.route("vmbr0", metric=100)
    assert addresses(machine) == (["192.0.2.10 vmbr0", "100.101.102.103 tailscale0"], [])
    assert machine.look("host", "20x4")[0] == ["nas", "192.0.2.10 vmbr0", "tailscale0:",
                                               "100.101.102.103"]


@pytest.mark.parametrize("multipath", [False, True])
def test_the_route_with_the_lowest_metric_wins(machine, multipath):
    machine.link("wlan0", "198.51.100.7/24")
    machine.link("eth0", "192.0.2.10/24")
    machine.route("wlan0", "198.51.100.1", metric=600)
    machine.route("eth0", metric=100, multipath=multipath)
    assert addresses(machine)[0] == ["192.0.2.10 eth0", "198.51.100.7 wlan0"]


def test_the_address_that_reaches_the_gateway_comes_first(machine):
    machine.link("eth0", "10.9.9.9/24", "169.254.3.3/16", "192.0.2.10/24")
    machine.route("eth0")
    assert addresses(machine)[0] == ["192.0.2.10 eth0", "10.9.9.9 eth0"]


def test_a_fixed_address_without_its_cable(machine):
    machine.link("eth0", "192.0.2.10/24", carrier=False)
    machine.route("eth0")
    assert addresses(machine) == (["eth0: no link", "192.0.2.10"], ["WARNING: eth0 has no link"])
    assert machine.look("overview", "20x2")[0] == ["nas WARNING", "192.0.2.10 no link"]
    assert machine.look("overview", "8x2")[0] == ["nas WARN", "No link"]


def test_dhcp_without_its_cable_and_a_vpn_that_keeps_its_address(machine):
    machine.link("wg0", "10.8.0.2/24", kind="wireguard")
    machine.link("eth0", carrier=False)
    assert addresses(machine) == (["eth0: no link", "10.8.0.2 wg0"], ["WARNING: eth0 has no link"])
    assert machine.look("overview", "20x2")[0][1] == "No link"


def test_spare_sockets_are_no_problem(machine):
    machine.link("eno1", "192.0.2.10/24")
    machine.link("eno2", carrier=False)
    machine.link("eno3", "10.0.0.3/24", up=False)
    assert addresses(machine) == (["192.0.2.10 eno1"], [])
    assert machine.look("network")[0] == ["eno1 ↓0 B/s ↑0 B/s"]


def test_a_vlan_on_a_bridge_whose_guests_keep_its_carrier_up(machine):
    machine.link("vmbr0", kind="bridge")
    machine.link("eno1", master="vmbr0", carrier=False)
    machine.link("tap100i0", kind="tun", master="vmbr0")
    machine.link("vmbr0.5", "192.0.2.10/24", kind="vlan", parent="vmbr0")
    machine.route("vmbr0.5")
    assert addresses(machine)[1] == ["WARNING: vmbr0.5 has no link"]


def test_a_bond_that_has_lost_a_port(machine):
    machine.link("bond0", "192.0.2.10/24", kind="bond", rates=(1200, 30))
    machine.link("eth0", master="bond0", rates=(1200, 30))
    machine.link("eth1", master="bond0", carrier=False)
    machine.route("bond0")
    assert machine.look("network") == (
        ["bond0 ↓1.2 MB/s ↑30 kB/s", "eth0 ↓1.2 MB/s ↑30 kB/s", "eth1 no link"],
        ["WARNING: eth1 of bond0 has no link"])


def test_only_a_self_assigned_address(machine):
    machine.link("eth0", "169.254.123.234/16", "fe80::1/64")
    assert addresses(machine) == (["169.254.123.234 eth0"], [])


def test_no_address(machine):
    machine.link("eth0", "fe80::1/64")
    assert addresses(machine) == (["No address"], [])


def test_lasting_ipv6_addresses_follow_ipv4(machine):
    machine.link("eth0", "fd00::10/64", "2001:db8::10/64", "fe80::10/64", "192.0.2.10/24")
    machine.address("eth0", "2001:db8::7e3f/64", TEMPORARY)
    machine.address("eth0", "2001:db8:1::10/64", DEPRECATED)
    assert addresses(machine)[0] == ["192.0.2.10 eth0", "2001:db8::10 eth0", "fd00::10 eth0"]


def test_a_machine_with_only_an_ipv6_route(machine):
    machine.link("eth0", "10.0.0.1/24")
    machine.link("eth1", "2001:db8::10/64")
    machine.route("eth1", "fe80::1")
    assert addresses(machine)[0] == ["2001:db8::10 eth1", "10.0.0.1 eth0"]


def test_a_tunnel_shows_our_end(machine):
    machine.link("ppp0", kind="ppp")
    machine.address("ppp0", "192.0.2.10/32", peer="198.51.100.1")
    assert addresses(machine)[0] == ["192.0.2.10 ppp0"]


@pytest.mark.parametrize("name, shown", [("-n", "-n"), (r"a\033[Lh9;", r"a\033[Lh9;"),
                                         ("a\033[2Jb\tc", "a?[2Jb?c"), ("%s%n", "%s%n")])
def test_the_hosts_name_is_text(machine, name, shown):
    machine.write("proc/sys/kernel/hostname", f"{name}\n")
    assert machine.look("host")[0][0] == shown


def test_a_container(machine):
    machine.link("eth0", "172.17.0.2/16", kind="veth")
    machine.route("eth0", "172.17.0.1")
    machine.mount("/", 40, "overlay", "overlay", "rw,lowerdir=/l,upperdir=/u")
    machine.mount("/dev/shm", 100, "shm", "tmpfs")
    machine.mount("/etc/hosts", str(errno.ENOTDIR), root="/var/lib/docker/hosts")
    machine.memory(2, 1)
    machine.write("proc/spl/kstat/zfs/arcstats", f"name\nc_min 4 {GIB}\nsize 4 {26 * GIB}\n")
    assert machine.look("overview", "20x4") == (
        ["nas OK", "172.17.0.2", "CPU 12% Mem 50%", "/ 40%"], [])
    assert machine.look("disks")[0] == ["/ 40%"]


def test_a_pool_stands_for_its_datasets(machine):
    machine.mount("/", 3, "rpool/ROOT/pve-1", "zfs")
    machine.mount("/tank", 1, "tank", "zfs")
    machine.mount("/tank/media", 89, "tank/media", "zfs")
    machine.pool("rpool", 35)
    machine.pool("tank", 90)
    assert machine.look("disks") == (["rpool 35%", "tank 90%"], ["WARNING: tank is 90% full"])


def test_a_container_on_zfs_has_no_zpool(machine):
    machine.mount("/", 60, "rpool/data/subvol-101-disk-0", "zfs")
    machine.write("proc/spl/kstat/zfs/rpool/state", "ONLINE\n")
    assert machine.look("disks") == (["/ 60%"], [])


@pytest.mark.parametrize("full, lines, problems", [
    (89, ["/ 20%"], []), (95, ["/ 20%", "efi 95%"], ["WARNING: efi is 95% full"])])
def test_the_systems_small_mounts_show_only_when_nearly_full(machine, full, lines, problems):
    machine.mount("/", 20, "/dev/mapper/pve-root")
    machine.mount("/boot/efi", full, kind="vfat")
    machine.mount("/boot/firmware", 30, "/dev/mmcblk0p1", "vfat")
    machine.mount("/etc/pve", 1, "/dev/fuse", "fuse")
    machine.mount("/run", 99, "tmpfs", "tmpfs")
    machine.mount("/snap/core/1", 100, "/dev/loop0", "squashfs", "ro")
    machine.mount("/var/lib/docker/overlay2/a/merged", 95, "overlay", "overlay")
    assert machine.look("disks") == (lines, problems)


def test_made_up_and_shared_names_give_way_to_labels_and_devices(machine):
    machine.mount("/srv/dev-disk-by-uuid-1111", 11, "/dev/sdb1")
    machine.mount("/srv/dev-disk-by-uuid-2222", 22, "/dev/sdc1")
    machine.label("sdb1", r"My\x20films")
    machine.mount("/a/data", 33, "/dev/mapper/vg-a")
    machine.label("dm-0", "fast")
    machine.symlink("dev/mapper/vg-a", "../dm-0")
    machine.mount("/b/data", 44, "nas:/b", "nfs4")
    machine.mount("/media/me/0b7e55aa-3f1c", 55, "/dev/sdd1")
    assert machine.look("disks")[0] == ["fast 33%", "/b/data 44%", "sdd1 55%", "My films 11%",
                                        "sdc1 22%"]


def test_names_are_cut_between_characters(machine):
    machine.mount("/srv/Música", 10)
    machine.mount("/srv/Coleccio\u0301n-de-fotos", 20)
    machine.mount("/srv/a b\nc\udcff", 95)
    lines, problems = machine.look("disks", "15x4")
    assert lines[:2] == ["Coleccio\u0301n-d 20%", "Música 10%"]
    assert problems[0].startswith("WARNING: a b?c") and len(problems) == 1


def test_a_mergerfs_pool_is_listed(machine):
    machine.mount("/mnt/storage", 70, "1:2", "fuse.mergerfs")
    assert machine.look("disks")[0] == ["storage 70%"]


@pytest.mark.parametrize("kind", ["overlay", "squashfs", "erofs"])
def test_a_read_only_root_gives_way_to_the_disk_that_can_be_written(machine, kind):
    machine.mount("/", 100, "composefs", kind, "ro")
    machine.mount("/etc", 42, "/dev/sda4", device="8:40", root="/ostree/deploy/etc")
    machine.mount("/sysroot", 42, "/dev/sda4", options="ro", device="8:40")
    machine.mount("/var", 42, "/dev/sda4", device="8:40", root="/ostree/var")
    assert machine.look("disks") == (["var 42%"], [])


def test_bind_mounts_and_subvolumes_are_one_file_system(machine):
    machine.mount("/", 20, "/dev/sda2", "btrfs", device="0:31", root="/@")
    machine.mount("/home", 20, "/dev/sda2", "btrfs", device="0:31", root="/@home")
    machine.mount("/ftp", 50, "/dev/sdb1", device="8:17", root="/pub")
    machine.mount("/srv/data", 50, "/dev/sdb1", device="8:17")
    assert machine.look("disks")[0] == ["/ 20%", "data 50%"]


def test_a_mount_that_another_covers_is_left_out(machine):
    machine.mount("/", 20)
    machine.mount("/mnt/a", 1)
    machine.mount("/mnt/a", 30)
    machine.mount("/srv/hidden", 40)
    machine.mount("/srv", 50)
    assert machine.look("disks")[0] == ["/ 20%", "a 30%", "srv 50%"]


def test_an_automount_is_neither_started_nor_kept_from_ending(machine):
    machine.mount("/idle", "hangs", "systemd-1", "autofs", "rw,timeout=0")
    machine.mount("/nightly", "hangs", "systemd-1", "autofs", "rw,timeout=600")
    machine.mount("/nightly", "hangs")
    machine.mount("/stays", 1, "systemd-1", "autofs", "rw,timeout=0")
    machine.mount("/stays", 30)
    assert machine.look("disks") == (["stays 30%"], [])


def test_dead_mounts_say_so_and_the_others_show(machine):
    machine.mount("/", 20)
    for name in "abc":
        machine.mount(f"/mnt/{name}", "hangs", f"{name}:/", "nfs4")
    machine.mount("/mnt/a/beneath", "hangs")
    machine.mount("/mnt/gone", str(errno.ENOTCONN), "me@far:", "fuse.sshfs")
    machine.mount("/mnt/private", str(errno.EACCES), "you@far:", "fuse.sshfs")
    machine.mount("/mnt/well", 30, "well:/", "nfs4")
    assert machine.look("disks") == (
        ["/ 20%", "a hangs", "b hangs", "c hangs", "gone fails", "well 30%"],
        [*(f"WARNING: {name} hangs" for name in "abc"), "WARNING: gone gives errors"])


@pytest.mark.parametrize("figures, problems", [
    ("1000 110 110 100 99", []),
    ("1000 109 109 100 99", ["WARNING: / is 90% full"]),
    ("1000 40 40 100 99", ["WARNING: / is 96% full"]),
    ("1000 30 30 100 99", ["CRITICAL: / is 97% full"]),
    ("1000 50 0 100 99", ["CRITICAL: / is 100% full"]),
    ("1000 500 500 100 2", ["CRITICAL: / uses 98% of its inodes"]),
    ("1000 500 500 0 0", [])])
def test_fullness_is_counted_as_df_does(machine, figures, problems):
    machine.mount("/", figures)
    assert machine.look("disks")[1] == problems


def test_the_owner_chooses_orders_and_names_the_disks(machine):
    machine.mount("/", 20)
    machine.mount("/scratch", 99)
    machine.mount("/srv/my media", 30)
    machine.mount("/tank/vm", 5, "tank/vm", "zfs")
    machine.pool("tank", 60)
    machine.pool("other", 99)
    machine.write("etc/mtxorb/default.conf",
                  "PANEL_DISKS=tank /srv/my\\040media/=Films /tank/vm / /usb=Backup\r\n")
    assert machine.look("disks") == (["tank 60%", "Films 30%", "vm 60%", "/ 20%", "Backup absent"],
                                     ["WARNING: Backup is not mounted"])


@pytest.mark.parametrize("mdstat, lines, problems", [
    ("md0 : active raid1 sdb[1] sda[0]\n      100 blocks super 1.2 [2/2] [UU]\n"
     "      [=>...]  check =  9.9% (9/100) finish=1.0min speed=1K/sec\n"
     "      bitmap: 0/1 pages [0KB], 65536KB chunk\n",
     ["md0 raid1 OK", "md0 check 9%"], []),
    ("md0 : active (auto-read-only) raid5 sdc[2](F) sdb[1] sda[0]\n"
     "      100 blocks level 5, 64k chunk, algorithm 2 [3/2] [UU_]\n      \tresync=DELAYED\n",
     ["md0 raid5 DEGRADED 2/3", "md0 resync waits"], ["CRITICAL: md0 is degraded"]),
    ("md0 : active raid1 sdc[2] sdb[1](F) sda[0]\n      100 blocks [2/2] [UU]\n",
     ["md0 raid1 OK"], []),
    ("md0 : broken raid0 sdb[1] sda[0]\n      100 blocks super 1.2 512k chunks\n",
     ["md0 raid0 FAILED"], ["CRITICAL: md0 has failed"]),
    ("md127 : inactive sdb[1](S)\n      100 blocks super 1.2\n",
     ["md127 INACTIVE"], ["WARNING: md127 is inactive"]),
    ("md126 : active raid1 sda[1] sdb[0]\n      100 blocks super external:/md127/0 [2/2] [UU]\n\n"
     "md127 : inactive sdb[1](S) sda[0](S)\n      10 blocks super external:imsm\n",
     ["md126 raid1 OK"], []),
    ("", [], [])], ids=["check", "degraded", "spare", "broken", "inactive", "imsm", "none"])
def test_md_arrays(machine, mdstat, lines, problems):
    machine.write("proc/mdstat", f"Personalities : [raid1]\n{mdstat}\nunused devices: <none>\n")
    assert machine.look("arrays") == (lines, problems)


def test_pools_that_are_not_well(machine):
    machine.pool("good", 10)
    machine.pool("tank", 50, "DEGRADED",
                 "  scan: resilver in progress since Sun Jul 25 16:07:49 2021\n"
                 "\t403M scanned at 100M/s, 68.4M issued at 10.0M/s, 405M total\n"
                 "\t68M resilvered, 16.91% done, 00:00:04 to go\n")
    machine.pool("usb", 0, "SUSPENDED")
    assert machine.look("arrays") == (
        ["usb zfs FAILED", "tank zfs DEGRADED", "tank rebuild 16%", "good zfs OK"],
        ["CRITICAL: tank is degraded", "CRITICAL: usb has failed"])


@pytest.mark.full
def test_a_zpool_that_hangs(machine):
    machine.pool("tank", 50, "SUSPENDED")
    machine.write("bin/zpool", "#!/bin/sh\nexec /bin/sleep 600\n").chmod(0o755)
    assert machine.look("disks") == (["tank hangs"],
                                     ["CRITICAL: tank has failed", "WARNING: tank hangs"])


def test_no_zpool_is_added_to_one_that_is_stuck(machine):
    machine.pool("tank", 50, "SUSPENDED")
    machine.write("proc/9999999/stat", "9999999 (zpool) D 1 9999999\n")
    assert machine.look("disks")[0] == ["tank hangs"]
    assert not (machine.root / "run/made-up/zpool-calls").exists()


def test_the_cache_of_zfs_counts_as_free(machine):
    machine.memory(32, 2, 8, 6)
    machine.write("proc/spl/kstat/zfs/arcstats", "9 1 0x01 147 39984\nname type data\n" + "".join(
        f"{name:32}4    {size * GIB}\n"
        for name, size in [("c", 27), ("c_min", 1), ("l2_size", 99), ("size", 26)]))
    assert machine.look("load", "20x4")[0] == ["CPU 12%", "Mem 16%", "Swap 25%", "Load 0.08"]


@pytest.mark.parametrize("unwired", [112, 127, 85])
def test_unwired_inputs_of_a_super_io_chip(machine, unwired):
    machine.chip("nct6798", temp1_label="SYSTIN", temp1_input=33000, temp1_max=0, temp1_alarm=1,
                 temp3_label="AUXTIN0", temp3_input=unwired * 1000, temp3_max=80000, temp3_alarm=1,
                 temp4_label="PCH_CHIP_TEMP", temp4_input=0,
                 in1_input=1000, in1_min=0, in1_max=500, in1_alarm=1)
    machine.chip("it8728", temp1_input=-128000, temp2_input=127000, temp2_crit=100000)
    assert machine.look("sensors") == (["nct6798 33°C"], [])


def test_nvme_drives(machine):
    machine.chip("nvme", "nvme1", temp1_label="Composite", temp1_input=40850)
    machine.chip("nvme", "nvme0", temp1_label="Composite", temp1_input=33850, temp1_crit=80000,
                 temp3_label="Sensor 2", temp3_input=81850)
    assert machine.look("sensors") == (["nvme0 34°C", "nvme1 41°C"], [])


def test_fans(machine):
    machine.chip("nct6775", fan1_input=812, fan1_min=300, fan1_alarm=0,
                 fan2_input=0, fan2_min=0, fan2_alarm=1, fan3_input=0, fan3_min=300, fan3_alarm=1,
                 fan4_input=0)
    machine.chip("amdgpu", power="active", fan1_input=1500)
    assert machine.look("sensors") == (
        ["fan3 ALARM 0 rpm", "GPU fan1 1500 rpm", "nct6775 fan1 812 rpm"],
        ["CRITICAL: fan3 is at 0 rpm"])


def test_processors(machine):
    machine.chip("acpitz", temp1_input=28000)
    machine.chip("k10temp", temp1_label="Tctl", temp1_input=78000, temp2_label="Tdie",
                 temp2_input=51000)
    machine.chip("k10temp", temp1_label="Tctl", temp1_input=100000, temp1_crit=100000)
    assert machine.look("sensors") == (["CPU1 ALARM 100°C", "CPU0 51°C", "acpitz 28°C"],
                                       ["CRITICAL: CPU1 is at 100°C"])


def test_a_processor_that_was_once_too_hot_is_well_again(machine):
    machine.chip("coretemp", temp1_input=45000, temp1_crit=100000, temp1_crit_alarm=1)
    assert machine.look("sensors") == (["CPU 45°C"], [])


def test_a_raspberry_pi_with_a_weak_supply(machine):
    machine.chip("cpu_thermal", temp1_input=61300)
    machine.chip("rpi_volt", in0_lcrit_alarm=1)
    assert machine.look("sensors") == (["Voltage ALARM", "CPU 61°C"],
                                       ["CRITICAL: Voltage is out of range"])


def test_nothing_that_sleeps_is_read(machine):
    sleepers = [machine.chip("amdgpu", power="suspended", temp1_input=40000),
                machine.disk("sdc", 25, rotational=True)]
    machine.disk("sda", 30, rotational=False)
    machine.disk("sdb", 35, rotational=True, is_busy=True)
    # Whoever opened such a file would wait for a writer for ever.
    for folder in sleepers:
        machine.block(f"{folder}/temp1_input")
    assert machine.look("sensors") == (["sda 30°C", "sdb 35°C"], [])


def test_the_owners_labels_and_ignore_lines_count(machine):
    machine.chip("nct6798", temp1_label="SYSTIN", temp1_input=33000, temp2_label="CPUTIN",
                 temp2_input=99000, temp3_label="AUXTIN0", temp3_input=24000, fan1_input=900)
    machine.write("etc/sensors.d/mine", 'chip "nct6798-*"\n ignore temp2\n'
                  ' label temp3 "Intake"\n label fan1 "Rear"\n')
    assert machine.look("sensors") == (["Intake 24°C", "nct6798 33°C", "Rear 900 rpm"], [])


def test_failed_units(machine):
    machine.systemd(["nginx.service", "a.mount"])
    assert machine.look("units") == (["2 failed units:", "a.mount", "nginx"],
                                     ["WARNING: a.mount has failed", "WARNING: nginx has failed"])


def test_a_systemd_that_cannot_be_asked(machine):
    assert machine.look("units") == ([], [])
    machine.write("run/systemd/system/x", "")
    assert machine.look("units") == (["Units", "unknown"], ["WARNING: No answer from systemd"])


def test_disks_that_no_process_is_left_to_ask(machine):
    machine.mount("/", 99)
    machine.write("run/made-up/no-processes", "")
    assert machine.look("disks") == (["/ ?"], ["WARNING: / cannot be read"])


def test_a_pool_that_zpool_does_not_list(machine):
    machine.mount("/tank/vm", 5, "tank/vm", "zfs")
    machine.pool("tank", 99)
    machine.write("bin/zpool", "#!/bin/sh\nexit 1\n").chmod(0o755)
    assert machine.look("disks") == (["tank ?"], ["WARNING: tank cannot be read"])
    machine.write("etc/mtxorb/default.conf", "PANEL_DISKS=/tank/vm\n")
    assert machine.look("disks") == (["vm ?"], ["WARNING: vm cannot be read"])


@pytest.mark.parametrize("options", ["ro,errors=remount-ro", "rw,emergency_ro"])
def test_a_disk_that_errors_have_made_read_only(machine, options):
    machine.mount("/", 99, options=options, own_options="rw")
    machine.mount("/image", 100, kind="squashfs", options="ro", own_options="rw")
    assert machine.look("disks") == (
        ["/ 99%"], ["CRITICAL: / is 99% full", "WARNING: / has turned read-only"])


def test_a_dead_mount_does_not_hide_its_neighbour(machine):
    for path, full in ("", 10), ("/a", "hangs"), ("/a/beneath", "hangs"), ("/b", 99):
        machine.mount(f"/nfs{path}", full, f"far:{path}/", "nfs4")
    assert machine.look("disks") == (["nfs 10%", "a hangs", "b 99%"],
                                     ["CRITICAL: b is 99% full", "WARNING: a hangs"])


def test_a_bridge_comes_before_a_vpn_without_a_default_route(machine):
    machine.link("tailscale0", "100.101.102.103/32", kind="tun")
    machine.link("vmbr0", "192.0.2.10/24", kind="bridge")
    machine.link("eno1", master="vmbr0")
    assert addresses(machine) == (["192.0.2.10 vmbr0", "100.101.102.103 tailscale0"], [])


def test_a_pool_that_is_well_is_not_asked_for_its_progress(machine):
    """That can wake its disks."""
    machine.pool("tank", 50, status="  scan: resilver in progress since Sun Jul 25 16:07:49 2021\n"
                 "\t68M resilvered, 16.91% done, 00:00:04 to go\n")
    assert machine.look("arrays") == (["tank zfs OK"], [])


def test_five_hundred_of_each(machine):
    machine.mount("/", 1)
    for number in range(500):
        machine.mount(f"/srv/volume-number-{number}", 97 if number == 321 else 50)
        machine.link(f"enp1s0v{number}", f"10.{number // 250}.{number % 250}.1/24")
        machine.chip("tmp102", temp1_input=20000 + number)
    machine.route("enp1s0v499", "10.1.249.254")
    status = machine.status("--size", "20x4")
    assert status.problems == ["CRITICAL: volume-number-321 is 97% full"]
    assert status.screens["00-overview"][1] == "10.1.249.1"
    for name, count in ("30-disks", 501), ("40-sensors", 500):
        assert len({line.split()[0] for line in status.screens[name]}) == count
    assert len(status.screens["25-network"]) == 501
