# SPDX-License-Identifier: GPL-2.0
"""The linters, over every file of the project."""

import hashlib
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import vm

NOT_OURS = {".git", "__pycache__", ".mypy_cache", ".pytest_cache"}


def project_files():
    for folder, folders, names in os.walk(vm.CHECKOUT):
        here = Path(folder).relative_to(vm.CHECKOUT)
        folders[:] = [name for name in folders
                      if name not in NOT_OURS and here / name != Path("build")]
        yield from (here / name for name in names
                    if not name.endswith(".mod.c") and not name.startswith("."))


def is_shell(path):
    with open(vm.CHECKOUT / path, "rb") as file:
        return path.suffix in (".sh", ".bash") or re.match(rb"#!.*sh\b", file.readline(80))


FILES = sorted(project_files())
C = [path for path in FILES if path.suffix in (".c", ".h")]
PYTHON = [path for path in FILES if path.suffix == ".py"]
SHELL = [path for path in FILES if is_shell(path)]


def run(*command, cwd=vm.CHECKOUT):
    return subprocess.run(command, cwd=cwd, text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT)


def lint(*command, files, cwd=vm.CHECKOUT):
    assert files
    done = run(*command, *files, cwd=cwd)
    if done.returncode:
        pytest.fail(done.stdout, pytrace=False)


@pytest.mark.slow
@pytest.mark.parametrize("top", sorted({path.parts[0] for path in C}))
def test_checkpatch(top):
    """checkpatch is slow, so the cache remembers the contents that it has passed."""
    script = vm.kernel_folder("source") / "scripts/checkpatch.pl"
    passed = vm.CACHE / "checkpatch"
    passed.mkdir(exist_ok=True)
    faults = ""
    for path in (path for path in C if path.parts[0] == top):
        command = [script, "--strict", "--no-tree", "--terse", "--show-types", "--no-summary",
                   "--file", path]
        # Testing the kernel's version is what that one file is for.
        if path.name == "compat.h":
            command.append("--ignore=LINUX_VERSION_CODE,CONSTANT_COMPARISON")
        stamp = passed / hashlib.sha256(b"".join(
            [script.read_bytes(), str(command).encode(), (vm.CHECKOUT / path).read_bytes()]
        )).hexdigest()
        if not stamp.exists():
            done = run(*command)
            if done.returncode:
                faults += done.stdout or f"{path}: checkpatch failed\n"
            else:
                stamp.touch()
    if faults:
        pytest.fail(faults, pytrace=False)


def test_flake8():
    lint(sys.executable, "-m", "flake8", "--max-line-length=100", files=PYTHON)


def test_shellcheck():
    lint("shellcheck", "--external-sources", files=SHELL)


def test_mypy():
    files = [path.relative_to("tests") for path in PYTHON
             if path.parent.name in ("demo", "emulator", "vm")
             and not path.name.startswith("test_")]
    lint(sys.executable, "-m", "mypy", "--strict", f"--cache-dir={vm.CACHE}/mypy", files=files,
         cwd=vm.CHECKOUT / "tests")


@pytest.mark.slow
@pytest.mark.parametrize("release", [pytest.param("6.1", marks=pytest.mark.full), "6.12"])
def test_compiler_and_sparse_have_no_warnings(release):
    tree = vm.build_modules(release, {"W": "1", "C": "2", "KCFLAGS": "-Werror"}).parent
    log = (tree / "make.log").read_text()
    assert not re.findall(r"(?im)^.*\b(?:warning|error):.*", log)
    compiled = {str(path.relative_to(tree).with_suffix(".c")) for path in tree.rglob("*.o")}
    for source in compiled & set(map(str, C)):
        assert re.search(rf"CHECK +\S*{source}", log), f"sparse did not see {source}"
    assert "CHECK" in log


def test_every_source_names_its_licence():
    assert not [str(path) for path in C + PYTHON + SHELL
                if "SPDX-License-Identifier: GPL-2.0" not in (vm.CHECKOUT / path).read_text()[:200]]
