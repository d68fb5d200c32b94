# SPDX-License-Identifier: GPL-2.0
"""Prints the tables, and collects the targets that are missed."""

misses: list[str] = []


def target(met: bool, what: str) -> None:
    if not met:
        misses.append(what)


def heading(title: str, *columns: str) -> None:
    print()
    row(title, *columns)
    print("-" * (44 + 12 * len(columns)), flush=True)


def row(label: str, *cells: object, digits: int = 1) -> None:
    texts = [f"{cell:.{digits}f}" if isinstance(cell, float) else str(cell) for cell in cells]
    print(f"{label:44}" + "".join(f"{text:>12}" for text in texts), flush=True)
