# SPDX-License-Identifier: GPL-2.0
"""The dialogs and the built-in screens on a graphic module. On the host."""

import re

import pytest

import vm
from ctl import drawn
from ctl.drawn import DRAWN, Frame
from ctl.machines import crowd
from ctl.test_layout import FACTS, SCREENS

SIZES = [(122, 4), (192, 8), (240, 8)]
every_size = pytest.mark.parametrize("size", SIZES, ids="{0[0]}".format)
SAMPLES_A_STEP = 5


@pytest.fixture
def dialog(drawn_program):
    return lambda size, *words: Frame(drawn.run(drawn_program, *size, *words), *size)


@pytest.fixture
def screen(machine):
    return lambda name, size: Frame(machine.ask(f"draw {name} {size[0]} {size[1]}"), *size)


def heights(lines):
    """Of each step in a graph that has an outline"""
    return [column[3:-3].count("#") for column in list(zip(*lines))[3:-3:2]]


@pytest.fixture
def graph(drawn_program):
    def graph(top, samples):
        return heights(drawn.bitmap(drawn.run(drawn_program, 24, 2, "graph", top, *samples)[0])[2])
    return graph


def steps(*values):
    return [value for value in values for _ in range(SAMPLES_A_STEP)]


@every_size
def test_the_title_and_the_choice_are_inverse_lines(dialog, size):
    frame = dialog(size, "list", 1, "Actions", "Backup", "Sleep", "Reboot")
    assert [row.strip() for row in frame.rows if row] == ["Actions", "Backup", "→Sleep", "Reboot"]
    assert [text.strip() for text in frame.inverse] == ["Actions", "→Sleep"]
    assert {len(text) for text in frame.inverse} == {size[0] // 6}
    # The choice is a pixel higher where no letters would touch it.
    above = frame.pixels[8 * frame.rows.index("→Sleep") - 1]
    assert above.count("#") == {4: 0, 8: size[0]}[size[1]]


def test_inverse_lines_reach_the_last_of_122_columns(dialog):
    frame = dialog((122, 4), "list", 0, "Actions", "Backup", "Sleep")
    assert [line[120:] for line in frame.pixels] == ["##"] * 7 + ["#."] + ["##"] * 8 + [".."] * 16


@every_size
def test_a_long_list_has_a_scroll_bar(dialog, size):
    items = [f"Item {number}" for number in range(30)]

    def thumb(downs):
        frame = dialog(size, "list", downs, "", *items)
        assert [text.strip() for text in frame.inverse] == [f"→Item {downs}"]
        return [y for y, line in enumerate(frame.pixels) if line[size[0] // 6 * 6 - 4] == "#"]
    assert thumb(0)[0] == 1 < thumb(15)[0] < thumb(29)[0] and thumb(29)[-1] == 8 * size[1] - 2


@every_size
def test_a_question_has_its_answer_inverse(dialog, size):
    frame = dialog(size, "question", "Power off?")
    assert [row.split() for row in frame.rows if row] == [["Power", "off?"], ["→No", "Yes"]]
    assert frame.inverse == ["→No "]


@every_size
def test_a_value_is_edited_in_a_box(dialog, size):
    frame = dialog(size, "input", 3, "Address", "192.168.1.20")
    assert [row.strip() for row in frame.rows if row] == ["Address",
                                                          "┌─────▲───────────┐",
                                                          "│ 192.168.001.020 │",
                                                          "└─────▼───────────┘"]


def test_a_long_text_scrolls_in_its_box_and_a_long_prompt_leaves_none(dialog, drawn_program):
    assert dialog((122, 4), "input", 20, "Name", "abcdefghijklmnopqrstuvwxyz").rows[1:] == [
        "┌───────────────▲──┐",
        "│ ←hijklmnopqrstu→ │",
        "└───────────────▼──┘"]
    text = drawn.run(drawn_program, 122, 4, "input", 1, "The name of the new share", "nas")[0]
    assert text.endswith("\033[Lx0y2;nas\033[Lx1y2;\033[LC\033[LB")


def test_a_graph_grows_from_the_right_and_then_moves(graph):
    assert graph(100, steps(0, 1, 50, 100)) == [0] * 6 + [1, 5, 10]
    assert graph(100, steps(*[100] * 200, 10, 20, 30, 40, 50, 60, 70, 80)) == [10, *range(1, 9)]


def test_a_step_is_the_mean_of_what_is_known_and_shows_once_complete(graph):
    assert graph(100, [100, 0, -1, 100, 0, *steps(-1), 100, 100, 100, 100])[-2:] == [5, 0]


def test_a_graphs_top_is_the_highest_step_that_shows(graph):
    assert graph(100, steps(10**12, *[500] * 7, 1000, 200)) == [5] * 7 + [10, 2]


@pytest.mark.slow
def test_the_overview_of_a_machine_that_is_well(machine, screen):
    machine.link("eth0", "192.0.2.10/24", rates=(1200, 300))
    machine.mount("/", 20)
    machine.pool("tank", 80)
    machine.chip("coretemp", temp1_input=51000, temp1_label="Package id 0")
    frame = screen("00-overview", (192, 8))
    assert [re.sub(r"\d\d:\d\d", "14:05", row) for row in frame.rows] == [
        " nas                  OK  14:05",
        *["▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒  ▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒"] * 3,
        "CPU 12%    51°C  Net ↓1.2M ↑300k",
        "Mem  41% ▒▒▒▒▒▒▒▒▒▒▒▒▒    of 32G",
        "tank 80% ▒▒▒▒▒▒▒▒▒▒▒▒▒ 2.0T free",
        "192.0.2.10           up 12 d 3 h"]
    assert frame.inverse == [frame.rows[0] + " "]
    edge, inside = "." + "#" * 75 + "..", "#" + "." * 75 + "#."
    assert [line.strip() for line in frame.pixels[48:56]] == [
        edge, inside, *["#." + "#" * 58 + "." * 16 + "#."] * 3, inside, edge, "." * 78]
    assert screen("00-overview", (122, 4)).rows == [" nas             OK",
                                                    "▒▒▒▒▒▒▒▒▒  ▒▒▒▒▒▒▒▒▒",
                                                    "CPU 12%    Net  1.5M",
                                                    "192.0.2.10   Mem 41%"]

    machine.ask("go")
    vm.wait_for(lambda: heights([line[102:] for line in
                                 screen("00-overview", (192, 8)).pixels[8:32]])[-1] == 18,
                "the traffic to fill its graph")
    frame = screen("25-network", (192, 8))
    assert frame.rows[2:] == ["eth0        ↓1.2 MB/s  ↑300 kB/s", *[DRAWN * 32] * 4,
                              "Last 15 min        Peak 1.5 MB/s"]
    assert heights(frame.pixels[24:56])[-1] == 26


@pytest.mark.slow
def test_every_screen_has_the_facts_at_every_size(machine, screen):
    crowd(machine)
    for size in SIZES:
        for name in SCREENS:
            frame = screen(name, size)
            text = "\n".join(frame.rows)
            assert not re.search("[█▏▍▌▊]", text), text
            if "▼" not in text:
                assert all(fact in text for fact in FACTS[name]), text
        assert screen("60-uptime", size).inverse[0].strip() == "Uptime"
        assert "".join(screen("20-load", size).rows).count(DRAWN) >= 40
    assert DRAWN not in "".join(screen("25-network", (192, 8)).rows)
    assert "md0 is degraded          +8 more" in screen("00-overview", (192, 8)).rows


@pytest.mark.slow
def test_a_hidden_screen_takes_its_part_of_the_overview_along(machine, screen):
    crowd(machine)
    machine.ask("hide 20-load")
    rows = screen("00-overview", (192, 8)).rows
    assert rows[1] == DRAWN * 32 and not re.search("CPU|Mem", "".join(rows))
    machine.ask("hide 25-network")
    for size in SIZES:
        rows = screen("00-overview", size).rows
        assert "100%" in rows[1] and "Net" not in "".join(rows)
        assert rows[-1].startswith("192.168.178.20")
    for name in SCREENS[1:]:
        machine.ask(f"hide {name}")
    assert " ".join(screen("00-overview", (192, 8)).rows).split() == ["pve-store1", "OK"]
