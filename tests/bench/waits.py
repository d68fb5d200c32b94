# SPDX-License-Identifier: GPL-2.0
"""What a user waits for, other than frames and keys. This runs in the guest, after furnish().

Each measurement gives "ms". One that ends with a screen also gives that screen, from which
wait_table.py works out the least time.
"""

import fcntl
import os
import random
import struct
import subprocess
import time
import zlib
from array import array
from pathlib import Path
from statistics import median

import emulator
from emulator import Op

from . import i2c, meters
from .contenders import CONTENDERS, Contender, Driver, Lcdproc, wait_until
from .graphic import ChipPort
from .panel import LcdprocPanel, Panel, in_memory

SAMPLES = 9
#: Longer than any screen takes, and shorter than the time after which a panel turns it
SCREEN_SECONDS = 2
I2C_SLAVE, I2C_SMBUS, BYTE_DATA = 0x0703, 0x0720, 2
WORDS = ("backup", "pool", "scrub", "restart", "mirror", "network", "update", "volume", "camera",
         "printer", "job", "queue", "failed", "ready", "7", "42", "2031")

chance = random.Random(34)


def phrase(length):
    """Of that many characters at most."""
    return " ".join(chance.choices(WORDS, k=length))[:length].rstrip().capitalize()


def pause():
    """So that nothing falls in step with a daemon's or a chip's timer."""
    time.sleep(chance.uniform(0.2, 0.4))


def last_change(module, transfers):
    """Gives all that a module got to a fresh one. Returns the time of the last that showed."""
    twin = emulator.Module(module.model.name, module.model.firmware, **vars(module.quirks))
    look = twin.pixels if twin.model.graphic else twin.cells
    shown, changed = look(), None
    for crossed, data in transfers:
        twin.replay(data)
        if look() != shown:
            shown, changed = look(), crossed
    twin.close()
    return changed


def screen_result(module, start, text, transfers=None, margin=0):
    """Once the screen has had time to come. It must have that text."""
    time.sleep(SCREEN_SECONDS)
    rows = module.read_pixels(margin) if margin else module.screen()
    assert text in "\n".join(rows), (text, rows)
    end = last_change(module, transfers or [(sent.crossed, sent.data) for sent in module.wire])
    assert end > start, "the screen was there before"
    result = {"ms": 1000 * (end - start), "rows": rows}
    if module.model.graphic:
        result |= {"pixels": module.pixels(), "inverse": module.inverse()}
    return result


def middle(results):
    return sorted(results, key=lambda result: result["ms"])[len(results) // 2]


def run(*command, **options):
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL, **options)


def attach_wait(model, is_usb, *options):
    """From the start of `mtxorbctl attach` until the boot message shows."""
    with Contender(model) as port, in_memory():
        if is_usb:
            ChipPort(port, None)
        start = time.monotonic()
        run("mtxorbctl", "attach", *options, port.port)
        result = screen_result(port.module, start, "Linux-")
        run("mtxorbctl", "detach", *os.listdir("/sys/class/mtxorb"))
    return result


def give_answers(bus, model):
    """The stub answers a read with the register that the last byte has named: the question's."""
    run("modprobe", "i2c_dev")
    with open(f"/dev/{bus.name}", "wb") as device:
        fcntl.ioctl(device, I2C_SLAVE, i2c.ADDRESS)
        for question, answer in (Op.READ_TYPE, model.type_byte), (Op.READ_VERSION, model.firmware):
            data = array("B", [answer])
            fcntl.ioctl(device, I2C_SMBUS,
                        struct.pack("BBIP", 0, question, BYTE_DATA, data.buffer_info()[0]))


def i2c_attach_wait(model):
    """From the making of the I2C device until the boot message shows."""
    module = emulator.Module(model)
    with i2c.stub_bus() as bus:
        if module.model.later:
            give_answers(bus, module.model)
        with meters.tracing("smbus_write", kilobytes=2048) as trace:
            start = time.monotonic()
            (bus / "new_device").write_text(f"{model} {i2c.ADDRESS:#x}")
            wait_until(lambda: os.listdir("/sys/class/mtxorb"), "the display", 0.1)
    transfers = [(when, bytes([byte])) for when, byte in i2c.bytes_in(trace)]
    module.replay(b"".join(data for _, data in transfers))
    return screen_result(module, start, "Linux-", transfers)


def lcdd_start_wait(name, model):
    """From the start of LCDd until it shows a client's text."""
    text = f"Linux-{os.uname().release}"[:16]
    with in_memory(), CONTENDERS[name](model) as lcdd:
        lcdd.show([text])
        return screen_result(lcdd.module, lcdd.start_time, text, margin=lcdd.margin)


def until_command(module, opcodes, act):
    """The median time from act(number) until one of those commands has arrived."""
    delays = []
    for number in range(SAMPLES):
        pause()
        module.clear_logs()
        start = time.monotonic()
        act(number)
        time.sleep(0.3)
        delays.append(next(command.time for command in module.commands
                           if command.opcode in opcodes) - start)
    return {"ms": 1000 * median(delays)}


def setting_wait(model):
    with Driver(model) as driver:
        contrast = Path(driver.sysfs, "contrast")
        return until_command(driver.module, {Op.CONTRAST},
                             lambda number: contrast.write_text(str(101 + number)))


def output_wait(model):
    with Driver(model) as driver, in_memory():
        return until_command(driver.module, {Op.OUTPUT_ON, Op.OUTPUT_OFF}, lambda number: run(
            "gpioset", Path(driver.node).name, f"0={number % 2}"))


def lcdd_output_wait(model):
    """LCDd sets all outputs again with every frame, so only a change of the level counts."""
    with in_memory(), Lcdproc(model) as lcdd:
        delays = []
        time.sleep(SCREEN_SECONDS)
        for number in range(1, SAMPLES + 1):
            pause()
            start = time.monotonic()
            lcdd.send(f"output {number % 2}")
            time.sleep(0.3)
            delays.append(next(change.time for change in lcdd.module.output_changes
                               if change.time > start and bool(change.level) == number % 2) - start)
    return {"ms": 1000 * median(delays)}


def reading_wait(path, expected, seconds_apart):
    delays = []
    for _ in range(SAMPLES):
        time.sleep(seconds_apart)
        start = time.monotonic()
        value = path.read_text()
        delays.append(time.monotonic() - start)
        assert int(value) == expected, value
    return {"ms": 1000 * median(delays)}


def fan_wait(model):
    with Driver(model) as driver:
        hwmon, = Path(driver.sysfs).glob("hwmon*")
        (hwmon / "pwm1").write_text("255")
        # Within two seconds, the driver gives the last reading again.
        return reading_wait(hwmon / "fan1_input", driver.module.fans[0].full_rpm, 2.5)


def probe_wait(model):
    run("modprobe", "w1_therm")
    probe = emulator.Probe(emulator.DS18B20, 0xC0FFEE, 21.5)
    with Driver(model) as driver:
        driver.module.onewire.probes.append(probe)
        master, = Path("/sys/bus/w1/devices").glob("w1_bus_master*")
        (master / "w1_master_search").write_text("1")
        temperature = master / probe.name / "temperature"
        wait_until(temperature.exists, "the probe", 1)
        return reading_wait(temperature, 1000 * probe.celsius, 1)


def command_wait(*command):
    """Until it has ended."""
    delays = []
    with in_memory():
        for _ in range(SAMPLES):
            start = time.monotonic()
            run(*command)
            delays.append(time.monotonic() - start)
    return {"ms": 1000 * median(delays)}


def tool_wait(model, arguments, text, given=b""):
    """From the start of mtxorbctl, with a blank display and that input, until its screen shows."""
    with Driver(model) as driver, in_memory():
        os.write(driver.files[0], b"\f")
        os.fsync(driver.files[0])
        Path("/run/input").write_bytes(given)
        pause()
        with open("/run/input") as file:
            start = time.monotonic()
            tool = subprocess.Popen(["mtxorbctl", arguments[0], driver.node, *arguments[1:]],
                                    stdin=file)
        result = screen_result(driver.module, start, text)
        assert tool.poll() in (None, 0)
        tool.kill()
        tool.wait()
    return result


def lines_for(model):
    size = emulator.find_model(model)
    return [phrase(size.columns - row % 3) for row in range(size.rows)]


def print_wait(model):
    lines = lines_for(model)
    return tool_wait(model, ["print", *lines], lines[-1])


class LcdprocWithMenu(Lcdproc):
    keys = LcdprocPanel.keys


def lcdd_wait(model, act, text):
    """The median of several, each with a new LCDd that has finished starting."""
    results = []
    for _ in range(SAMPLES):
        with in_memory(), LcdprocWithMenu(model) as lcdd:
            time.sleep(SCREEN_SECONDS)
            pause()
            start = time.monotonic()
            act(lcdd)
            results.append(screen_result(lcdd.module, start, text))
    return middle(results)


def lcdd_print_wait(model):
    lines = lines_for(model)
    return lcdd_wait(model, lambda lcdd: lcdd.show(lines), lines[-1])


def items_of(count):
    """They fit the narrowest display, so that none scrolls."""
    return [f"{phrase(8)} {number}" for number in range(count)]


def menu_wait(model, count):
    items = items_of(count)
    return tool_wait(model, ["menu"], items[0], "\n".join(items).encode())


def lcdd_menu_wait(model, count):
    items = items_of(count)

    def open_menu(lcdd):
        replies = lcdd.socket.makefile()
        lcdd.send("client_set -name Choose")
        # It drops what does not fit its buffer, so a client must wait for the replies.
        for first in range(0, count, 100):
            batch = list(enumerate(items[first:first + 100], first))
            lcdd.send(*[f'menu_add_item "" {number} action "{item}"' for number, item in batch],
                      "noop")
            next(line for line in replies if line.startswith("noop"))
        lcdd.send('menu_set_main ""', 'menu_goto ""')

    return lcdd_wait(model, open_menu, items[0])


def grey_png(width, height):
    """A photograph's worst case: a gradient with grain, which leaves no line of pixels alone."""
    def chunk(kind, data):
        return (struct.pack(">I", len(data)) + kind + data
                + struct.pack(">I", zlib.crc32(kind + data)))

    grain = chance.randbytes(width + height).translate(bytes(range(32)) * 8)
    line = bytes(32 + 160 * x // width for x in range(width))
    # Each line has the filter 0. As two large numbers, its pixels are added without a carry.
    sums = (int.from_bytes(line, "big") + int.from_bytes(grain[y:y + width], "big")
            for y in range(height))
    lines = b"".join(b"\0" + pixels.to_bytes(width, "big") for pixels in sums)
    header = struct.pack(">2I5B", width, height, 8, 0, 0, 0, 0)
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", zlib.compress(lines))
            + chunk(b"IEND", b""))


def image_wait(model, width, height):
    return tool_wait(model, ["image"], "", grey_png(width, height))


def alert_wait():
    """From the start of `mtxorbctl alert` until a running panel shows it."""
    with Panel() as panel, in_memory():
        time.sleep(7)
        start = time.monotonic()
        run("mtxorbctl", "alert", "--id", "bench", "The mirror of volume 7 is ready")
        result = screen_result(panel.module, start, "The mirror")
        run("mtxorbctl", "alert", "--clear", "bench")
    return result
