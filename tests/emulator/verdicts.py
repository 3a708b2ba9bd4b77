# SPDX-License-Identifier: GPL-2.0-only
"""Calls of the judge that only the demo and the tests make."""

from pathlib import Path
from typing import Mapping, Optional, Sequence, Union

from scripts.datasheets import DATASHEETS, Datasheet
from scripts.judge.__main__ import show
from scripts.judge.judging.result import Result, finding
from scripts.judge.judging.verdict import Verdict, judge
from scripts.judge.limits import rules_for, rules_of
from scripts.judge.readers import trace
from scripts.judge.reports.tables import of_times


def judge_trace(text: str, panel: str, sources: Mapping[str, str]) -> list[Verdict]:
    return judge(rules_for(panel, sources), trace.record(text, sources))


def report(text: str, panel: Union[str, Datasheet], sources: Mapping[str, str],
           svg: Optional[Path], title: str, vcd: Optional[Path] = None) -> int:
    """Print a kernel trace's verdicts and write its waveforms. Returns an exit status."""
    rules = rules_of(DATASHEETS[panel] if isinstance(panel, str) else panel, sources)
    return show(Result(rules, [trace.record(text, sources)]), title, svg, vcd)


def all_kept(verdicts: Sequence[Verdict]) -> bool:
    return bool(verdicts) and all(verdict.word == "ok" for verdict in verdicts)


def verdict_table(verdicts: Sequence[Verdict]) -> str:
    return "\n".join(of_times([*map(finding, verdicts)], with_files=False))
