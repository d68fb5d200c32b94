# SPDX-License-Identifier: GPL-2.0
"""mtxorbctl's attach, detach, list, show, splash and save, and how a user can get them wrong."""

import itertools
import re
import signal
import termios

import pytest

import vm
from support.tool import check_refusal, ctl, lcd_linked_to, ldattach, on_host, refused

NOWHERE = "/nonexistent/tty"
TIOCGEXCL = 0x80045440


def port_state(file):
    """Its discipline, exclusive flag and termios."""
    return [file.ioctl(request, bytes(size))[1]
            for request, size in [(termios.TIOCGETD, 4), (TIOCGEXCL, 4), (termios.TCGETS, 36)]]


def test_help_and_version():
    text = on_host("--help").stdout
    for command in ("attach", "detach", "list", "show", "set", "apply", "splash", "save",
                    "selftest", "print"):
        assert f"\n  {command} " in text
        for arguments in ["--help"], ["nowhere", "--help"], ["nowhere", "-h", "more"]:
            assert on_host(command, *arguments) == (0, text, "")
    version, = re.findall(r'PACKAGE_VERSION="(.*)"', (vm.CHECKOUT / "dkms.conf").read_text())
    assert on_host("--version") == (0, f"mtxorbctl {version}\n", "")


def test_wrong_command_lines():
    for line, cause in {
        "": "no command",
        "frobnicate": "unknown command 'frobnicate'",
        "attach": "needs one port",
        f"attach {NOWHERE} {NOWHERE}": "needs one port",
        f"attach --speed 9600 {NOWHERE}": "unknown option '--speed'",
        f"attach -s 9600 {NOWHERE}": "unknown option '-s'",
        f"attach {NOWHERE} --model": "--model needs a value",
        f"attach --model {'x' * 32} {NOWHERE}": "unknown model",
        f"attach --baud 300 {NOWHERE}": "'300' is not one of 19200 9600",
        f"attach --baud 9600x {NOWHERE}": "'9600x' is not one of",
        **{f"attach --size {size} {NOWHERE}": f"'{size}' is not a size"
           for size in ("20", "0x4", "20x4x1", "276x4", "-1x4")},
        "detach": "needs one display",
        "list all": "takes no argument",
        "show a b": "takes one display",
        "set mtxorb0": "needs a display and a setting",
        "apply": "needs one display",
        "splash": "needs a display",
        "save mtxorb0": "needs a display and what to save",
        "selftest --all": "unknown option '--all'",
        "selftest a b": "takes one display",
        **{f"{command} nowhere {option}": f"unknown option '{option}'"
           for command in ("detach", "list", "show", "set", "apply", "splash", "save")
           for option in ("--force", "-f")},
    }.items():
        check_refusal(on_host(*line.split()), 2, [cause, "mtxorbctl --help"])


@pytest.mark.parametrize("line", ["detach", "show", "splash", "selftest", "save nowhere"])
def test_two_dashes_end_the_options(line):
    check_refusal(on_host(*line.split(), "--", "--help"), 1, ["there is no display"])


@pytest.mark.quick
def test_attach_holds_the_port_raw_until_detach(guest, connect):
    link = connect("lk204-24-usb", "usb")
    # Through a pipe, which the holder must not keep open.
    assert guest.run(f"mtxorbctl attach {link.tty} 2>&1 | cat").stdout == "/dev/mtxorb0\n"
    assert link.chip.baud == 19200
    holder, = guest.holders(link.tty)
    assert guest.realpath(f"/proc/{holder}/cwd") == "/"
    guest.call("os.chmod", link.tty, 0o666)
    assert "busy" in guest.run(f": < {link.tty}", user="nobody", check=False).stderr

    assert ctl(guest, "detach", "mtxorb0") == (0, "", "")
    assert not link.find() and not guest.holders(link.tty)
    settings = guest.run(["stty", "-a", "-F", link.tty], user="nobody").stdout
    assert {"-echo", "-opost", "-icanon", "cs8", "-crtscts"} <= set(settings.split())
    assert "line = 0;" in settings


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT, signal.SIGHUP])
def test_signal_detaches_in_good_order(guest, connect, number):
    link = connect("vk202-25", "ttyS")
    holder = guest.start(["mtxorbctl", "attach", "--foreground", link.tty])
    vm.wait_equal(holder.output, "/dev/mtxorb0\n")
    lcd = link.display()
    lcd.set("flow_control", 1)
    guest.open(lcd.dev).write("Last words")
    holder.kill(number)
    assert holder.wait() == (0, "/dev/mtxorb0\n", "")
    link.settle()
    assert link.module.screen()[0].rstrip() == "Last words"
    assert not link.module.settings.flow_control and not link.find()


@pytest.mark.parametrize("kind", ["usb", "pty"])
def test_holder_ends_when_the_port_hangs_up(guest, connect, kind):
    link = connect("lk204-24-usb", kind)
    holder = guest.start(["mtxorbctl", "attach", "--foreground", link.tty])
    vm.wait_for(holder.output, "the display's name")
    link.unplug()
    assert holder.wait() == (0, "/dev/mtxorb0\n", "")


def test_attach_options(guest, connect):
    link = connect("vk202-25")
    assert link.attach("--model=", "--size=", "--baud", "").get("model") == "vk202-25"
    assert connect("lk402-12").attach("--model", "LK402-12", "--size", "40x2").get("rows") == "2"
    lcd = connect("type-7f-16x2").attach("--model", "generic", "--size", "16x2")
    lcd.write("\nGeneric")
    lcd.expect("", "Generic")


@pytest.mark.full
def test_named_module_that_should_answer_gets_a_warning(guest, connect):
    assert ctl(guest, "attach", "--model", "lk204-25", connect("lk204-25").tty).stderr == ""
    link = connect("vk202-25")
    link.module.faults.silent = True
    result = ctl(guest, "attach", "--model", "vk202-25", link.tty)
    assert result.stdout == "/dev/mtxorb1\n" and "vk202-25 did not answer" in result.stderr


@pytest.mark.full
@pytest.mark.parametrize("model, baud", [("vk202-25", 9600), ("lk402-25", 28800)])
def test_baud_rate_is_given_or_found(guest, connect, model, baud):
    link = connect(model, "usb")
    link.module.saved.settings.baud = baud
    link.module.power_cycle()
    assert link.attach("--baud", f"{baud}").get("model") == model
    assert not link.module.garbled
    link.detach()

    result = ctl(guest, "attach", "--baud", "auto", link.tty)
    assert result == (0, "/dev/mtxorb0\n", f"mtxorbctl: the module answers at {baud} baud\n")
    lcd = link.display()
    lcd.write("In tune")
    lcd.expect("In tune")


def test_bad_ports(guest, connect):
    refused(guest, ["attach", "/dev/ttyUSB9"], "there is no port /dev/ttyUSB9", "cable")
    refused(guest, ["attach", "/etc/passwd"], "/etc/passwd is not a serial port")
    refused(guest, ["attach", "/dev/null"], "/dev/null is not a serial port")
    refused(guest, ["attach", "/dev/ttyS3"], "cannot use /dev/ttyS3", "dmesg")

    link = connect("vk202-25")
    refused(guest, ["attach", link.tty], "no permission to open", "sudo", user="nobody")
    guest.call("os.chmod", link.tty, 0o666)
    refused(guest, ["attach", link.tty], "no permission to attach", "sudo", user="nobody")
    refused(guest, f"flock {link.tty} mtxorbctl attach {link.tty}", "in use by another program")
    with guest.open(link.tty) as file:
        file.ioctl(termios.TIOCEXCL)
        refused(guest, ["attach", link.tty], "in use by another program", "fuser")
        refused(guest, ["attach", link.tty], "is in use", "fuser", user="nobody")
        file.ioctl(termios.TIOCNXCL)
    link.settle()
    assert not link.sent


def test_second_attach_does_not_disturb_the_first(guest, attach):
    lcd = attach("lk204-24-usb", "usb")
    refused(guest, ["attach", "--baud", "9600", lcd.link.tty],
            f"{lcd.link.tty} is already attached as mtxorb0", "mtxorbctl detach mtxorb0")
    lcd.write("Undisturbed")
    lcd.expect("Undisturbed")
    assert lcd.link.chip.baud == 19200


@pytest.mark.quick
def test_wrong_models_and_sizes_leave_the_port_as_it_was(guest, connect):
    link = connect("vk202-25")
    file = guest.open(link.tty)
    before = port_state(file)
    for options, parts in {
        "--model lk999": ["unknown model 'lk999'", "lk402-12 vk202-25 lk204-25", "generic"],
        "--model lcd4041": ["says that it is vk202-25 (type 0x0e), not lcd4041"],
        "--model generic": ["no size of its own", "--size 20x4"],
        "--model generic --size 80x25": ["cannot be 80x25", "40x4"],
        "--size 20x4": ["cannot be 20x4"],
    }.items():
        refused(guest, ["attach", *options.split(), link.tty], *parts)
        assert port_state(file) == before, options


@pytest.mark.full
def test_modules_that_give_no_useful_answer(guest, connect):
    noisy, noise = connect("lk402-12"), itertools.cycle(range(1, 0x20))
    noisy.module.faults.reply_filter = lambda reply: bytes([next(noise)])
    refused(guest, ["attach", noisy.tty], "garbled answers", "--baud auto")
    refused(guest, ["attach", connect("type-72").tty], "type 0x72", "another program")


@pytest.mark.full
def test_modules_that_give_no_answer(guest, connect):
    """All at once, since each waits for its time-outs. The load would make an answer late."""
    silent, stopped = connect("lk204-25"), connect("vk202-25")
    guest.open(stopped.tty).ioctl(termios.TCXONC, termios.TCOOFF)
    cases = [([stopped.tty], "does not take bytes"),
             ([silent.tty], f"no answer on {silent.tty} at 19200 baud; pass --model"),
             (["--baud", "auto", connect("lk204-25").tty], "at any baud rate", "--model")]
    jobs = [guest.start(["mtxorbctl", "attach", *arguments]) for arguments, *_ in cases]
    for job, (_, *parts) in zip(jobs, cases):
        check_refusal(job.wait(), 1, parts)


@pytest.mark.parametrize("how, cause", [("unplug", "hung up"), ("signal", "interrupted")])
def test_attach_is_cut_short(guest, connect, how, cause):
    link = connect("lk204-25")
    job = guest.start(["mtxorbctl", "attach", "--baud", "auto", link.tty])
    vm.wait_for(lambda: link.sent, "the first question")
    if how == "unplug":
        link.unplug()
    else:
        job.kill(signal.SIGINT)
    check_refusal(job.wait(), 1, [cause])


@pytest.mark.full
def test_attach_loads_the_driver_or_says_why_not(guest, connect):
    link = connect("vk202-25")
    guest.unload_driver()
    assert ctl(guest, "list") == (0, "", "")
    attach = f"mtxorbctl attach {link.tty}"
    refused(guest, f"MODPROBE_OPTIONS='-S 0.1' {attach}", "not built for this kernel", "dkms")
    guest.write("/tmp/bad.conf", "options mtxorb_tty ldisc=999\n")
    refused(guest, f"MODPROBE_OPTIONS='-C /tmp/bad.conf' {attach}", "cannot load mtxorb_tty")
    guest.call("os.chmod", link.tty, 0o666)
    refused(guest, attach, "only root may load the driver", user="nobody")

    # The guest has no Secure Boot, so a script says what modprobe says there.
    guest.call("os.makedirs", "/tmp/secure", 0o755, True)
    guest.write("/tmp/secure/modprobe", "#!/bin/sh\necho \"modprobe: ERROR: could not insert "
                "'mtxorb_tty': Key was rejected by service\" >&2; exit 1\n")
    guest.call("os.chmod", "/tmp/secure/modprobe", 0o755)
    refused(guest, f"PATH=/tmp/secure:$PATH {attach}", "Secure Boot", "mokutil")

    # As on an Ubuntu without linux-modules-extra: depmod has never seen wire.ko.
    guest.run("""set -e; modprobe -r -a mtxorb w1_therm wire
        folder=/tmp/lean/lib/modules/$(uname -r)
        mkdir -p $folder; cp $(modinfo -n mtxorb mtxorb_tty) $folder; depmod -b /tmp/lean""")
    refused(guest, f"MODPROBE_OPTIONS='-d /tmp/lean' {attach}", "wire.ko", "linux-modules-extra")

    assert guest.run(attach).stdout == "/dev/mtxorb0\n"


def test_an_old_link_at_dev_lcd_is_named_with_its_cure(guest, connect):
    link = connect("vk202-25")
    with lcd_linked_to(guest, link.tty):
        for command in ["attach", link.tty], ["list"]:
            assert f"/dev/lcd is a link to {link.tty}" in ctl(guest, *command).stderr
        guest.run("ln -sf mtxorb0 /dev/lcd")
        assert ctl(guest, "list").stderr == ""
        guest.run("rm /dev/lcd; mtxorbctl apply mtxorb0; echo Cured >/dev/lcd")
    link.display().expect("Cured")


def test_list_and_the_names_of_a_display(guest, attach):
    assert ctl(guest, "list") == (0, "", "")
    for command in ("detach mtxorb0", "show", "show /dev/null", "show ..", "splash mtxorb7 x",
                    "save lcd contrast", "selftest"):
        refused(guest, command.split(), "there is no display", "mtxorbctl list")

    tty, serdev = attach("vk202-25"), attach("lcd4041", "serdev")
    assert [line.split() for line in ctl(guest, "list", user="nobody").stdout.splitlines()] == [
        ["mtxorb0", "vk202-25", "20x2", "tty", tty.link.port],
        ["mtxorb1", "lcd4041", "40x4", "serdev", serdev.link.port]]
    refused(guest, "mtxorbctl list > /dev/full", "cannot write the output")

    guest.run(["ln", "-sf", serdev.dev, "/tmp/front-panel"])
    for name, model in {"/dev/lcd": "vk202-25", tty.link.tty: "vk202-25", "mtxorb1": "lcd4041",
                        "/tmp/front-panel": "lcd4041", serdev.link.port: "lcd4041"}.items():
        assert re.search(rf"\nmodel +{model}\n", ctl(guest, "show", name).stdout), name


def test_detach_refusals_and_their_advice(guest, attach):
    tty, serdev = attach("vk202-25"), attach("vk202-25", "serdev")
    refused(guest, ["detach", tty.name], "no permission", "sudo", user="nobody")
    assert tty.link.find()

    result = ctl(guest, "detach", serdev.name, check=False)
    check_refusal(result, 1, ["is on serdev"])
    guest.write(*reversed(re.search(r"write (\S+) to (\S+)", result.stderr).groups()))
    assert not serdev.link.find()


def test_detach_frees_a_port_of_ldattach(guest, connect):
    link = connect("vk202-25", "ttyS")
    ldattach(link)
    ctl(guest, "detach", link.display().name)
    assert not link.find()
    assert link.attach().get("model") == "vk202-25"


@pytest.mark.quick
def test_show(guest, attach):
    lcd = attach("vk202-25")
    lcd.write("\033[LG01f;Hello \0\nsecond row")
    lcd.set("brightness", 2)
    lines = ctl(guest, "show").stdout.splitlines()
    assert lines[:4] == ["+--------------------+",
                         "|Hello ?             |",
                         "|second row          |",
                         "+--------------------+"]
    settings = {line[:20].rstrip(): line[21:] for line in lines[4:]}
    assert settings["brightness"] == "2" and settings["model"] == "vk202-25"
    readable = set(guest.python(
        "import os; result = [entry.name for entry in os.scandir(folder) "
        "if entry.is_file() and entry.stat().st_mode & 0o400]", folder=lcd.sysfs))
    assert settings == {"keymap": "default", **{
        name: lcd.get(name) for name in readable - {"dev", "uevent"} if lcd.get(name)}}
    refused(guest, ["show"], "cannot open mtxorb0", "group mtxorb", user="nobody")


def test_show_prints_only_what_a_terminal_can_take(guest, attach):
    lcd = attach("lk402-12")
    lcd.set("font", "a00")
    lcd.write("21°C")
    assert ctl(guest, "show").stdout.splitlines()[1] == f"|{'21°C':40}|"
    lcd.set("mode", "raw")
    assert ctl(guest, "show").stdout.splitlines()[1] == f"|{'21?C':40}|"


def test_splash(guest, attach):
    lcd = attach("vk202-25")
    for arguments, stdin, rows in [(["Starting", "  up"], "", ["Starting", "  up"]),
                                   ([], "From a\r\nfile\r\n", ["From a", "file"]),
                                   ([], "\ufeff“8”\rbit\r\r\r", ['"8"', "bit"]),
                                   ([""], "", [])]:
        assert ctl(guest, "splash", lcd.name, *arguments, stdin=stdin) == (0, "", "")
        lcd.settle()
        lcd.module.power_cycle()
        lcd.expect(*rows)

    lcd.module.clear_logs()
    splash = ["splash", lcd.name]
    for lines in (["x" * 21], ["1", "2", "3"], ["x" * 5000]):
        refused(guest, splash + lines, "does not fit", "2 lines of 20 characters")
    refused(guest, splash, "does not fit", stdin="x" * 5000)
    refused(guest, splash, "no text on standard input")
    refused(guest, splash, "not UTF-8", "iconv", stdin="Hello".encode("utf-32"))
    refused(guest, f"mtxorbctl splash {lcd.name} < /tmp", "cannot read the text")
    refused(guest, splash + ["x"], "only root", user="nobody")
    refused(guest, ["splash", attach("lk204-25").name, "x"], "has no start-up screen")
    lcd.settle()
    assert not lcd.module.memory_writes


@pytest.mark.full
def test_splash_keeps_glyphs_and_voicing_marks(guest, attach):
    lcd = attach("lk402-12")
    lcd.set("font", "a00")
    ctl(guest, "splash", lcd.name, "\1ガス", "21°C")
    lcd.settle()
    assert lcd.module.saved.screen == b"\1\xb6\xde\xbd".ljust(40) + b"21\xdfC".ljust(40)


def test_splash_stores_no_option_but_any_text(guest, attach):
    lcd = attach("vk202-25")
    assert ctl(guest, "splash", lcd.name, "--help").stdout.startswith("Usage:")
    assert ctl(guest, "splash", lcd.name, "Hi", "--center", check=False).status == 2
    lcd.settle()
    assert not lcd.module.memory_writes

    for arguments, rows in [(["--", "--help", "--"], ["--help", "--"]),
                            (["-- Hello --", "-5 C"], ["-- Hello --", "-5 C"])]:
        ctl(guest, "splash", lcd.name, *arguments)
        lcd.settle()
        lcd.module.power_cycle()
        lcd.expect(*rows)


@pytest.mark.full
def test_save(guest, attach):
    lcd = attach("lk204-24-usb")
    save = ["save", lcd.name]
    refused(guest, save + ["contrast"], "'contrast' has not been set")
    lcd.set("contrast", 70)
    lcd.set("brightness", 60)
    refused(guest, save + ["contrast", "colour"], "unknown item", "glyphs outputs")
    refused(guest, save + ["contrast"], "only root", user="nobody")
    refused(guest, ["save", attach("lk402-12").name, "outputs"], "cannot save 'outputs'")
    refused(guest, ["save", attach("lk204-25").name, "contrast"], "cannot save 'contrast'")
    lcd.settle()
    assert not lcd.module.saves()

    assert ctl(guest, *save, "contrast", "brightness") == (0, "", "")
    lcd.settle()
    assert (lcd.module.saved.settings.contrast, lcd.module.saved.settings.brightness) == (70, 60)
    refused(guest, f"for n in $(seq 30); do mtxorbctl save {lcd.name} contrast || exit; done",
            "written too often", "in an hour")
