# SPDX-License-Identifier: GPL-2.0
"""One picture of three screens: a large one, and two at half its size beneath."""

import re

GAP = 12


def _placed(svg: str, x: float, y: float, width: float, height: float) -> str:
    return re.sub(r'width="\d+" height="\d+"',
                  f'x="{x:g}" y="{y:g}" width="{width:g}" height="{height:g}"', svg, count=1)


def compose(large: str, left: str, right: str) -> str:
    """Each is a picture of the same module, from render.svg()."""
    width, height = map(int, re.findall(r'width="(\d+)" height="(\d+)"', large)[0])
    small_width = (width - GAP) / 2
    small_height = round(height * small_width / width)
    return "".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}"'
        f' height="{height + GAP + small_height}">\n',
        _placed(large, 0, 0, width, height),
        _placed(left, 0, height + GAP, small_width, small_height),
        _placed(right, small_width + GAP, height + GAP, small_width, small_height),
        "</svg>\n"])
