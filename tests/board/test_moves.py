# SPDX-License-Identifier: GPL-2.0-only
"""Each shape of LVDS panel in the newest kernel's board trees, with only its compatible changed.

The judge must find an error exactly where the driver refuses the node, the panel stays dark or a
value is out of range, and must warn where the driver does. Its findings about the graph, the hosts
and pinctrl are tested in tests/judge/, on made-up trees that are not booted.
"""

import re

from scripts.datasheets import DATASHEETS
from scripts.judge.devicetree import compatibles, report
from tests.emulator import mainline, mistakes, moves

# They leave the panel lit and within its rules.
HARMLESS = ("these have no effect on this panel", "keeping the fixed mode")


def test_each_shape_keeps_the_rules_or_is_told_a_remedy_that_works():
    mistaken = mistakes.as_moves()
    moved = moves.move_all(mistaken)
    print(moves.counts(moved))
    boards = {board for move in moved for board in move.boards}
    # A board of each way to be found: by panel-simple, by panel-lvds, and in an overlay.
    assert {"imx6q-sabrelite", "tegra20-acer-a500-picasso"} <= boards and "+" in "".join(boards)
    assert len(boards) > 100 and len(moved) > 30
    assert list(mainline.boards().glob("*.no-board")) == []

    last = {move.boards[0]: move.boots[-1] for move in moved}
    assert {board: boot for board, boot in last.items() if boot.faults or not all(
        any(words in message for words in HARMLESS) for message in boot.messages)} == {}
    # The check can fail, and can pass unaided.
    assert {bool(move.boots[0].faults) for move in moved} == {True, False}

    # The judge's check of each devicetree foretold what the driver did with it.
    assert [(move.boards[0], wrong) for move in moved + mistaken for boot in move.boots
            for wrong in mistakes.disagreements(boot)] == []
    assert [move.boards[0] for move in mistaken if not mistakes.shows(move)] == []
    said = "\n".join(mistakes.driver_said(move.boots[0]) for move in moved + mistaken)
    assert [words for words, _ in mistakes.SAME if not re.search(words, said, re.M)] == []


def test_the_judge_finds_and_checks_each_panel_in_mainline():
    for index, (board, node) in enumerate(mainline.panels()):
        assert compatibles.is_stock_panel(node), board
        sheet = [*DATASHEETS.values()][index % len(DATASHEETS)]
        found = report.panels(node.root, sheet)
        assert found and all(f'set compatible = "{sheet.compatible}"' in "".join(report.lines(each))
                             for each in found), board
    assert index > 100
