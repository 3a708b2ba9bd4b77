# SPDX-License-Identifier: GPL-2.0-only
"""Each panel as the demo runs it, and the benchmark's targets."""

import re

import pytest

from scripts.judge.__main__ import judge_trace
from scripts.judge.limits import PANELS
from tests.board import bench, demo, emulator
from tests.board.checks import assert_all_off, assert_rules_kept, times_lit
from tests.board.kernels import KERNELS
from tests.board.wiring import OURS, Board


@pytest.mark.kernels(*KERNELS)
@pytest.mark.parametrize("panel", PANELS)
def test_demo_keeps_every_rule_and_debugfs_agrees(boot, panel):
    board = Board(panel)
    result = boot(board, demo.scenario(board) + "section debugfs; status")

    assert result.sections["connector"].startswith(f"connector {board.sheet.connector} stripes\n")
    assert_rules_kept(result)
    assert_all_off(result)
    assert times_lit(result) == 3
    assert result.messages == []
    if board.is_edp:
        assert "2 lanes in done_probing" in result.log and "no AUX" not in result.log

    shown = dict(re.findall(r"^(T\d+) .* ([\d.]+) ok$", result.sections["debugfs"], re.M))
    for verdict in judge_trace(result.trace, panel, result.sources):
        if verdict.rule.name != "T4-6":
            traced_ms = verdict.intervals[-1].ms
            assert float(shown[verdict.rule.name]) == pytest.approx(traced_ms, abs=1)


@pytest.mark.parametrize("panel", PANELS)
def test_benchmark_targets(panel):
    board = Board(panel)
    ours, *stock = (bench.measure(Board(panel, driver), "6.12") for driver in board.drivers)
    light_floor, off_floor = bench.floors(board)

    assert ours.broken == []
    assert light_floor <= ours.light_ms <= 1.01 * light_floor
    assert off_floor <= ours.vdd_off_ms <= 1.01 * off_floor
    assert ours.steady_wakeups == 0 < ours.all_wakeups
    if not board.is_edp:
        assert ours.blocked_ms <= 0.06 * stock[0].blocked_ms

    # The same judge on the same board has to fail them: their PWM comes before VLED.
    for theirs in stock:
        assert len(theirs.broken) >= 3 and PANELS[panel][2].name in theirs.broken


def test_module_is_smaller_than_the_stock_pair():
    assert bench.module_bytes("6.12", OURS) < bench.module_bytes("6.12", "panel-edp", "pwm_bl")


def test_demo_fails_on_a_broken_rule(tmp_path, capsys):
    board = Board("b140xw03", "panel-simple")
    assert demo.show(emulator.boot(board, demo.scenario(board)), "6.12", tmp_path) == 1
    assert re.search(r"T11 +video off +VDD off +0-50 +1\d{3}\.\d+ +BROKEN", capsys.readouterr().out)
    assert "broken" in (tmp_path / "b140xw03-panel-simple.svg").read_text()
