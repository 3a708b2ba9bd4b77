# SPDX-License-Identifier: GPL-2.0-only
"""Assertions that the board's tests share."""

import re
from pathlib import Path
from typing import Mapping, Optional, Sequence

from scripts.datasheets.edid import Timing
from scripts.judge.judging import verdict
from scripts.judge.limits import LIGHT, PANELS, SIGNALS, VIDEO, Edge, Rule
from scripts.judge.readers.trace import changes
from scripts.judge.recording import Change, Recording
from scripts.patches import benchmark
from tests.cache import TOP, Failure, make
from tests.emulator.emulator import Run
from tests.emulator.verdicts import all_kept, judge_trace, verdict_table

# On from cold, off, on again within the off time, and off.
TWO_CYCLES = "kms 2000 on 600 off 100 on 600 off 100\n"


def judge_edges(rules: Sequence[Rule], edges: list[Change], end_us: int) -> list[verdict.Verdict]:
    """For edges that a test has picked from a trace."""
    return verdict.judge(rules, Recording.of_whole(dict.fromkeys(SIGNALS, ""), edges, end_us))


def assert_rules_kept(result: Run, sources: Optional[Mapping[str, str]] = None, *,
                      panel: str = "") -> None:
    """Every rule has been seen, and kept."""
    verdicts = judge_trace(result.trace, panel or result.board.panel, sources or result.sources)
    assert all_kept(verdicts), verdict_table(verdicts)


def changes_with_pattern(result: Run) -> list[Change]:
    """With the self-test pin as the signal "pattern"."""
    return changes(result.trace, result.sources | {"pattern": f"gpio:{result.gpio_base() + 6}"})


def assert_rules_kept_with_pattern(result: Run) -> None:
    """The built-in pattern counts as video."""
    edges = [Change(us, Edge(VIDEO, edge.rising) if edge.signal == "pattern" else edge)
             for us, edge in changes_with_pattern(result)]
    verdicts = judge_edges(PANELS[result.board.panel], edges, 0)
    assert all_kept(verdicts), verdict_table(verdicts)


def assert_all_off(result: Run) -> None:
    last = {change.edge.signal: change.edge.rising for change in result.changes}
    users = result.table("regulator-users")
    assert not any(last.values()), last
    assert (users["vdd"], users["vled"]) == (0, 0), users


def times(result: Run, edge: Edge) -> list[int]:
    return [us for us, found in result.changes if found == edge]


def times_lit(result: Run) -> int:
    return len(times(result, Edge(LIGHT, True)))


def make_demo(out: Path, *variables: str) -> tuple[int, str]:
    """The demo's exit status, which make only prints, and its output."""
    try:
        return 0, make("-C", TOP, "demo", f"OUT={out}", *variables)
    except Failure as failure:
        return int(re.findall(r"demo\] Error (\d+)", str(failure))[-1]), str(failure)


def describe(timing: Timing) -> str:
    """As the board's KMS client prints a mode."""
    khz, h, v = timing
    return (f"mode {h.active}x{v.active}, {khz} kHz, h {h.front_porch} {h.sync} {h.back_porch}, "
            f"v {v.front_porch} {v.sync} {v.back_porch}")


def published(panel: str, name: str) -> int:
    """How many rules the manual and the letters say that a set-up breaks."""
    head, *rows = benchmark.figures()["rules"]
    assert panel in head, "run: python3 -m tests.emulator.bench --write"
    [row] = [row for row in rows if row[0] == name]
    return int(row[head.index(panel)])
