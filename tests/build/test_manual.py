# SPDX-License-Identifier: GPL-2.0
"""The manual, the man page and the completion build, and keep up with the tool."""

import functools
import re
import shlex
import stat

import pytest

import vm
from vm.build import host_command

MAN_PAGE = vm.CHECKOUT / "tools/mtxorbctl.1"
TOOL = vm.CHECKOUT / "tools/ctl"
SOURCE = "".join(path.read_text() for path in TOOL.rglob("*.c"))
OPTION = r"--[a-z][a-z0-9-]*"


@pytest.fixture(scope="module")
def usage():
    """The commands and the options in --help."""
    text = host_command([vm.build_tool(), "--help"])
    return set(re.findall(r"(?m)^  ([a-z][a-z-]*)", text)), set(re.findall(OPTION, text))


def settings():
    """{name: kind} of what `set` and the files take"""
    return dict(re.findall(r'{ "(\w+)", (?:\.kind = )?([A-Z_]+)\b',
                           (TOOL / "config/setting.c").read_text()))


@pytest.fixture(scope="module")
def complete(tmp_path_factory):
    stage = tmp_path_factory.mktemp("completion")
    host_command(["make", "install-completion", f"DESTDIR={stage}"], cwd=vm.CHECKOUT)
    return functools.partial(offers, *stage.rglob("mtxorbctl"))


def offers(completion, *words):
    """What bash offers for the last word, on a machine that has two displays."""
    return set(host_command(["bash", "-c", f"""
        mtxorbctl() {{ printf 'mtxorb%d lk204-25 20x4 tty ttyS0\\n' 0 1; }}
        . {shlex.quote(str(completion))}
        COMP_WORDS=({shlex.join(["mtxorbctl", *words])}) COMP_CWORD={len(words)}
        $(complete -p mtxorbctl | cut -d' ' -f3)
        echo "${{COMPREPLY[@]}}"
    """]).split())


def test_sphinx_has_no_warnings(tmp_path):
    host_command(["make", "docs", f"BUILD={tmp_path}"], cwd=vm.CHECKOUT)
    assert {page.stem for page in (vm.CHECKOUT / "Documentation").glob("*.rst")} <= {
        page.stem for page in (tmp_path / "html").glob("*.html")}


def test_troubleshooting_quotes_the_tool_truly():
    page = (vm.CHECKOUT / "Documentation/troubleshooting.rst").read_text()
    quotes = re.findall(r"(?m)^``(.*?)``.*\n~~~", page)
    of_others = [quote for quote in quotes if quote.startswith("/dev/lcd")]
    assert len(quotes) - len(of_others) >= 5
    for quote in set(quotes) - set(of_others):
        assert re.search(re.sub(r"/dev/\w+|\b\d+\b", "%[sdu]", quote), SOURCE), quote


def test_the_help_has_every_command_and_option_of_the_source(usage):
    options = re.findall(r'{ "(?:--)?([\w-]+)", (?:\w+_argument|\.flag|\.value)\b', SOURCE)
    assert usage == (set(re.findall(r'{ "([\w-]+)", cmd_\w+ }', SOURCE)),
                     {f"--{name}" for name in ["help", "version", *options]})


def test_the_man_page_has_no_warnings_and_covers_the_tool(usage):
    text = host_command(["env", "LC_ALL=C", "MANWIDTH=200", "man", "--warnings=w", "--local-file",
                         MAN_PAGE])
    # The page's own text is indented, and groff's complaints are not.
    assert not re.findall(r"(?m)^[\w.]+:.*", text)
    commands, options = usage
    assert set(re.findall(r"(?m)^   ([a-z][a-z-]*)$", text)) == commands
    assert set(re.findall(OPTION, text)) == options


def test_completion_covers_the_tool(usage, complete):
    commands, options = usage
    assert complete("") == commands | {"--help", "--version"}
    assert complete("--").union(*(complete(command, "--") for command in commands)) == options


@pytest.mark.parametrize("words, offered", [
    (["attach", "--model", "lk402-1"], {"lk402-12"}),
    (["attach", "--baud", "=", "1"], {"1200", "14400", "19200", "115200"}),
    (["attach", "--size", "="], {"8x2", "16x2", "20x2", "20x4", "24x6", "40x2", "40x4"}),
    (["detach", ""], {"mtxorb0", "mtxorb1"}),
    (["detach", "mtxorb0", ""], set()),
    (["set", "--keep", "m"], {"mtxorb0", "mtxorb1"}),
    (["set", "mtxorb0", "c"], {"contrast="}),
    (["set", "mtxorb0", "font", "=", "e"], {"european"}),
    (["save", "mtxorb0", "c"], {"contrast"}),
])
def test_completion_of_arguments(complete, words, offered):
    assert complete(*words) == offered


@pytest.mark.quick
def test_completion_has_the_models_of_the_driver(complete, guest):
    assert complete("attach", "--model", "") == set(
        guest.read("/sys/module/mtxorb/parameters/models").split())


def test_the_man_page_and_the_completion_have_every_setting(complete):
    names = set(settings())
    assert complete("set", "mtxorb0", "") == {f"{name}=" for name in names}
    assert {name.upper() for name in names} <= set(re.findall(r"\w+", MAN_PAGE.read_text()))


def test_the_abi_file_and_the_tool_have_every_attribute_of_the_driver(guest, attach):
    modes = {}
    # Between them, these have all.
    for lcd in map(attach, ["lk204-24-usb", "lk402-12", "vk202-25", "lk204-7t-1u-usb"]):
        for path in guest.glob(f"{lcd.sysfs}/*") + guest.glob(f"{lcd.sysfs}/nvm/*"):
            if stat.S_ISREG(mode := guest.stat(path).st_mode):
                modes[path.removeprefix(f"{lcd.sysfs}/")] = mode
    del modes["dev"], modes["uevent"]

    abi = "".join(path.read_text() for path in (vm.CHECKOUT / "Documentation/ABI").glob("*/*"))
    assert set(re.findall(r"(?m)^What:.*mtxorb<N>/([\w/]*\w)$", abi)) == set(modes)
    assert {name for name, mode in modes.items() if mode & stat.S_IWUSR and "/" not in name} == {
        name for name, kind in settings().items() if kind in ("WORDS", "SWITCH", "TEXT")}
