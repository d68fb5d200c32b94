# SPDX-License-Identifier: GPL-2.0
"""How problems come and go while the panel runs, and what "mtxorbctl status" exits with."""

import pytest

import vm

pytestmark = pytest.mark.slow


def expect(machine, command, lines):
    machine.ask("go")
    vm.wait_equal(lambda: machine.ask(command), lines)


def expect_problems(machine, *problems):
    expect(machine, "problems", list(problems))


def test_problems_come_and_go_while_another_screen_shows(machine):
    failed = []
    machine.systemd(failed)
    machine.mount("/srv", 50)
    chip = machine.chip("tmp102", temp1_input=40000, temp1_crit=80000)
    machine.ask("show 60-uptime 20 4")
    assert machine.ask("problems") == []

    machine.space("/srv", 91)
    failed.append("nginx.service")
    machine.write(f"{chip}/temp1_input", "85000\n")
    expect_problems(machine, "2 sensor:tmp102 tmp102 is at 85°C", "1 full:/srv srv is 91% full",
                    "1 unit:nginx.service nginx has failed")
    machine.space("/srv", 50)
    failed.clear()
    machine.write(f"{chip}/temp1_input", "40000\n")
    expect_problems(machine)


def test_a_new_sensor_is_found(machine):
    machine.chip("tmp102", temp1_input=40000)
    assert machine.ask("show 40-sensors 16 2") == ["tmp102      40°C"]
    machine.chip("lm75", temp1_input=-5400)
    expect(machine, "show 40-sensors 16 2", ["lm75        -5°C", "tmp102      40°C"])


def test_zpool_runs_again_when_a_state_changes(machine):
    machine.pool("tank", 50)
    expect_problems(machine)
    machine.write("proc/spl/kstat/zfs/tank/state", "DEGRADED\n")
    expect_problems(machine, "2 array:tank tank is degraded")
    assert (machine.root / "run/made-up/zpool-calls").read_text().count("list") == 2


def test_a_mount_that_hangs_holds_up_nothing_and_can_recover(machine):
    machine.mount("/nfs", 50, "far:/", "nfs4")
    chip = machine.chip("tmp102", temp1_input=40000)
    expect_problems(machine)
    machine.space("/nfs", "hangs")
    vm.wait_for(lambda: "1 mount:/nfs nfs hangs" in machine.ask("problems"), "the hang")
    machine.write(f"{chip}/temp1_input", "41000\n")
    expect(machine, "show 40-sensors 16 2", ["tmp102      41°C"])
    machine.space("/nfs", 50)
    expect_problems(machine)


def test_a_sensor_that_stops_answering_does_not_keep_its_last_value(machine):
    chip = machine.chip("tmp102", temp1_input=40000)
    assert machine.ask("show 40-sensors 16 2") == ["tmp102      40°C"]
    machine.block(f"{chip}/temp1_input")
    expect_problems(machine, "1 silent:the sensors No answer from the sensors")
    assert machine.ask("show 40-sensors 16 2") == []


def test_a_failed_reading_of_the_network_is_a_problem_and_is_soon_repeated(machine):
    links = machine.root / "run/made-up/netlink-18-0"
    links.rename(machine.root / "links")
    assert machine.ask("problems") == ["1 silent:the network No answer from the network"]
    (machine.root / "links").rename(links)
    expect_problems(machine)


@pytest.mark.full
def test_status_ends_whatever_stalls(machine):
    machine.write("run/made-up/timer-stalls", "")
    status = machine.status()
    assert status.code == 3 and "status has stalled" in status.errors


def test_hiding_a_screen_hides_its_problems_and_its_part_of_the_overview(machine):
    machine.link("eth0", "192.0.2.10/24")
    machine.pool("tank", 95, "DEGRADED")
    expect_problems(machine, "2 array:tank tank is degraded", "1 full:tank tank is 95% full")
    machine.ask("hide 35-arrays")
    assert machine.ask("problems") == ["1 full:tank tank is 95% full"]
    for name in "30-disks", "10-host", "20-load":
        machine.ask(f"hide {name}")
    assert machine.ask("problems") == []
    assert machine.ask("show 00-overview 20 4") == ["nas               OK"]


@pytest.mark.parametrize("full, code, line", [
    (89, 0, "OK: no problems"), (90, 1, "WARNING: / is 90% full"),
    (97, 2, "CRITICAL: / is 97% full")])
def test_status_exits_as_a_monitoring_plug_in_does(machine, full, code, line):
    machine.mount("/", full)
    status = machine.status("60-uptime", "load")
    assert (status.code, list(status.screens), status.problems) == (
        code, ["60-uptime", "20-load"], [line])


@pytest.mark.parametrize("arguments, message", [
    (["disk"], "there is no screen 'disk'; give any of: overview host"),
    (["--size", "20"], "--size takes COLUMNSxROWS, from 8x2 to 40x8"),
    (["--size", "41x2"], "--size takes"), (["--size", "20x4x"], "--size takes"),
    (["--size"], "needs a value"), (["--all"], "unknown option")])
def test_a_wrong_command_line_is_not_taken_for_a_problem(machine, arguments, message):
    status = machine.status(*arguments)
    assert status.code == 3 and message in status.errors and not status.screens


def test_status_obeys_a_link_that_hides_a_screen(machine):
    machine.mount("/", 99)
    machine.symlink("etc/mtxorb/panel/screens/30-disks", "/dev/null")
    status = machine.status()
    assert status.code == 0 and "30-disks" not in status.screens
    assert "is hidden; remove /etc/mtxorb/panel/screens/30-disks" in machine.status("disks").errors


def test_a_volume_that_hovers_at_a_threshold_keeps_its_level(machine):
    machine.mount("/srv", 89)
    assert machine.ask("problems") == []
    machine.ask("show 30-disks 20 4")
    for full, level in (90, 1), (88, 1), (96, 1), (97, 2), (95, 2), (94, 1):
        machine.space("/srv", full)
        expect_problems(machine, f"{level} full:/srv srv is {full}% full")
    machine.space("/srv", 87)
    expect_problems(machine)


def test_a_sensor_that_hovers_at_its_limit_stays_in_alarm(machine):
    chip = machine.chip("lm63", temp1_input=79000, temp1_crit=80000, fan1_input=310, fan1_min=300,
                        fan1_alarm=0)
    assert machine.ask("problems") == []
    for degrees, rpm in (80, 290), (78, 320), (77, 330):
        machine.write(f"{chip}/fan1_input", f"{rpm}\n")
        machine.write(f"{chip}/fan1_alarm", f"{rpm < 300:d}\n")
        machine.write(f"{chip}/temp1_input", f"{degrees}000\n")
        problems = [f"2 sensor:lm63 lm63 is at {degrees}°C",
                    f"2 sensor:lm63/fan1 fan1 is at {rpm} rpm"]
        expect_problems(machine, *(problems if degrees > 77 else []))


def test_a_temperature_that_hovers_at_its_chips_alarm_stays_in_alarm(machine):
    chip = machine.chip("lm90", temp1_input=70000, temp1_max=70000, temp1_max_alarm=1)
    expect_problems(machine, "2 sensor:lm90 lm90 is at 70°C")
    machine.write(f"{chip}/temp1_max_alarm", "0\n")
    machine.write(f"{chip}/temp1_input", "68000\n")
    expect_problems(machine, "2 sensor:lm90 lm90 is at 68°C")
    machine.write(f"{chip}/temp1_input", "67000\n")
    expect_problems(machine)
