# SPDX-License-Identifier: GPL-2.0
"""Runs the driver's KUnit suites, and reports each case as a test.

kunit.py runs them in User Mode Linux. The full run repeats them in a guest, where they have two
CPUs and UBSAN, and count for `make coverage`.
"""

import re
import subprocess
import sys
from pathlib import Path

import pytest

import vm
from vm import tree
from vm.guest import SPLAT

CASES = [(path.stem.removesuffix("_test"), case)
         for path in sorted((vm.CHECKOUT / tree.DRIVER / "tests").glob("*_test.c"))
         for case in re.findall(r"KUNIT_CASE(?:_PARAM)?\((\w+)", path.read_text())]

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def uml_log():
    with tree.with_driver("kunit") as source:
        done = subprocess.run(
            [sys.executable, "tools/testing/kunit/kunit.py", "run", "--raw_output=all",
             # Its default of 5 minutes is too short for a busy machine.
             "--timeout=1800", f"--build_dir={source.parent}/build",
             f"--kunitconfig={tree.DRIVER}",
             f"--kunitconfig={Path(__file__).with_name('checks.config')}", "mtxorb-*"],
            cwd=source, env=vm.build.host_environment(), text=True, errors="replace",
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if "mtxorb-" not in done.stdout.partition("KTAP version")[2]:
        pytest.fail(done.stdout[-6000:], pytrace=False)
    return done.stdout


def check_case(log, suite, case):
    results = re.search(rf"(?s)# Subtest: mtxorb-{suite}\n.*?ok \d+ mtxorb-{suite}", log)
    if not results:
        pytest.fail(f"the suite did not finish:\n{log[-4000:]}", pytrace=False)
    if not re.search(rf"(?m)(?<!not )ok \d+ {case}$", results[0]):
        pytest.fail(results[0], pytrace=False)


@pytest.mark.parametrize("suite, case", CASES)
def test_case(uml_log, suite, case):
    check_case(uml_log, suite, case)


def test_no_splat(uml_log):
    if splat := SPLAT.search(uml_log):
        pytest.fail(uml_log[splat.start():][:6000], pytrace=False)


@pytest.mark.full
def test_every_case_on_the_debug_kernel(boot):
    guest = boot("debug", make={"MTXORB_KUNIT": "1"}, load=False, cpus=2)
    # modprobe sleeps through each case, which KUnit itself ends after 300 s.
    guest.write("/proc/sys/kernel/hung_task_timeout_secs", "360")
    guest.run(["modprobe", "mtxorb"], timeout=3600)
    log = "\n".join(guest.log())
    for suite, case in CASES:
        check_case(log, suite, case)
