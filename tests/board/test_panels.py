# SPDX-License-Identifier: GPL-2.0-only
"""Each panel as the demo runs it."""

import re

import pytest

from scripts.judge.limits import PANELS
from tests.board.checks import assert_all_off, assert_rules_kept, times_lit
from tests.cache import TOP, Failure, make
from tests.emulator import demo, emulator
from tests.emulator.kernels import KERNELS, OLDEST
from tests.emulator.verdicts import judge_trace
from tests.emulator.wiring import Board


@pytest.mark.kernels(*KERNELS, OLDEST)
@pytest.mark.parametrize("panel", PANELS)
def test_demo_keeps_every_rule_and_debugfs_agrees(boot, kernel, panel):
    board = Board(panel)
    result = boot(board, demo.scenario(board) + "section debugfs; status")

    assert result.sections["connector"].startswith(f"connector {board.sheet.connector} stripes\n")
    assert_rules_kept(result)
    assert_all_off(result)
    assert times_lit(result) == 3
    assert result.messages == []
    if board.is_edp and result.board.aux_bus:
        assert "2 lanes in done_probing" in result.log and "no AUX" not in result.log

    # The driver reads the clock just after an edge. Under KASAN, an RCU softirq in between
    # takes about 1 ms. Half of the shortest wait still tells one edge from the next.
    slack_ms = 5 if kernel == "debug" else 1
    shown = dict(re.findall(r"^(T\d+) .* ([\d.]+) ok$", result.sections["debugfs"], re.M))
    for verdict in judge_trace(result.trace, panel, result.sources):
        if verdict.rule.name != "T4-6":
            traced_ms = verdict.intervals[-1].ms
            assert float(shown[verdict.rule.name]) == pytest.approx(traced_ms, abs=slack_ms)


def test_a_boot_repeats_itself():
    board = Board("g156han02.0")
    first, second = (emulator.boot(board, demo.scenario(board)) for _ in range(2))
    assert first.trace.splitlines() == second.trace.splitlines()


def test_demo_fails_on_a_broken_rule(tmp_path, capsys):
    """The fault is the board's: a VDD whose regulator returns long after the video is due."""
    board = Board("b140xw03", extra="&vdd { startup-delay-us = <70000>; };")
    assert demo.show(emulator.boot(board, demo.scenario(board)), "6.12", tmp_path) == 1
    assert re.search(r"T2 +VDD on +video on +10-50 +7\d\.\d+ +BROKEN", capsys.readouterr().out)
    assert "broken" in (tmp_path / "b140xw03.svg").read_text()


def test_demo_takes_the_manuals_own_node_as_windows_saves_it(tmp_path):
    manual = (TOP / "Documentation/checking-a-board.md").read_text().split("## Trying your node")[1]
    source = re.search(r"```dts\n(.*?)```", manual, re.S)[1]
    (tmp_path / "my.dtsi").write_bytes(source.replace("\n", "\r\n").encode("utf-8-sig"))
    with pytest.raises(Failure) as failure:
        make("-C", TOP, "demo", "PANEL=b140xtn06.0", f"DTS={tmp_path}/my.dtsi", f"OUT={tmp_path}")
    assert "set post-pwm-on-delay-ms to 10" in str(failure.value)
    assert "7 of 9 rules kept" in str(failure.value)


def test_demo_runs_a_stock_driver(tmp_path, capsys):
    board = Board("b140xw03", "panel-simple")
    result = emulator.boot(board, demo.scenario(board))
    demo.show(result, "6.12", tmp_path)
    assert times_lit(result) == 3 and re.search(r"\d of \d+ rules kept", capsys.readouterr().out)
    assert (tmp_path / "b140xw03-panel-simple.svg").exists()
