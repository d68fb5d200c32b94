# SPDX-License-Identifier: GPL-2.0
"""Somebody who sits in front of a module during mtxorbctl selftest, and the report."""

import os
import re

import vm

STEPS = ["screen", "glyphs", "light", "keys", "outputs"]


class Owner:
    """Runs the self-test, and answers each question once it has been asked."""

    def __init__(self, lcd, *options):
        self.lcd, guest = lcd, lcd.guest
        guest.run("rm -f /tmp/answers; mkfifo /tmp/answers; : > /tmp/questions")
        self.answers = guest.open("/tmp/answers", os.O_RDWR)
        self.job = guest.start(
            f"exec mtxorbctl selftest {' '.join(options)} < /tmp/answers 2> /tmp/questions")

    def reads(self, text, times=1):
        vm.wait_for(lambda: self.lcd.guest.read("/tmp/questions").count(text) >= times,
                    lambda: f"{text!r} in {self.lcd.guest.read('/tmp/questions')!r}")
        self.lcd.link.settle()

    def says(self, answer):
        self.answers.write(f"{answer}\n")


def fields(report):
    return dict(re.findall(r"(?m)^(\w+) +(.*)$", report))


def results(report, steps=STEPS):
    return [fields(report)[step] for step in steps]


def to_keep(report):
    return re.search(r"(?m)^Settings to keep: (.*)$", report)[1]
