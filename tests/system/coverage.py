# SPDX-License-Identifier: GPL-2.0
"""Runs KUnit and the system tests on the debug kernel, and counts the driver's lines that ran."""

import collections
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import run
from vm.gcov import VARIABLE

DRIVER = "drivers/auxdisplay/mtxorb/"
TARGET_PERCENT = 90
# The debug kernel lacks /dev/port, through which two tests read the UART, and the function tracer.
# Two tests unload what it has built in. The last three files boot a stock kernel, which counts
# nothing.
SUITES = ["system", "charlcd/test_adapter.py",
          "kunit/test_kunit.py::test_every_case_on_the_debug_kernel", "--kernel=debug",
          "-k", "not (6.12 or compatible_loads or speed_keycodes or before_a_closing_port"
          " or attach_loads_the_driver or (test_ctl_settings and test_leds)"
          " or test_alert_sources.py or test_set_address.py or test_status.py)"]


def lines_run(folder):
    """{file: {line: whether any guest ran it}}"""
    files = collections.defaultdict(dict)
    for counts in folder.rglob("*.gcda"):
        report = subprocess.check_output(["gcov", "--json-format", "--stdout", counts.name],
                                         cwd=counts.parent)
        for source in json.loads(report)["files"]:
            _, ours, name = os.path.normpath(source["file"]).partition(DRIVER)
            for line in source["lines"] if ours and not name.startswith("tests/") else []:
                number = line["line_number"]
                files[name][number] = files[name].get(number, False) or line["count"] > 0
    return files


def main(arguments):
    with tempfile.TemporaryDirectory(prefix="mtxorb-gcov-") as folder:
        os.environ[VARIABLE] = folder
        failed = run.main(arguments or SUITES)
        files = lines_run(Path(folder))

    for name, lines in sorted(files.items()):
        missed = " ".join(str(number) for number, ran in sorted(lines.items()) if not ran)
        print(f"{name:26} {sum(lines.values()):4} of {len(lines):4}   {missed}")
    outcomes = [ran for lines in files.values() for ran in lines.values()]
    percent = 100 * sum(outcomes) / max(len(outcomes), 1)
    print(f"{sum(outcomes)} of {len(outcomes)} lines ran: {percent:.1f}%")
    return failed or percent < TARGET_PERCENT


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
