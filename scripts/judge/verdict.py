# SPDX-License-Identifier: GPL-2.0-only
"""Holds a trace's edges against the rules."""

from math import inf
from typing import NamedTuple, Optional, Sequence

from .limits import Rule
from .trace import Change


class Interval(NamedTuple):
    """One instance of a rule. An edge that never came is at infinity."""
    start_us: float
    end_us: float

    @property
    def ms(self) -> float:
        return (self.end_us - self.start_us) / 1000


class Verdict(NamedTuple):
    rule: Rule
    intervals: list[Interval]

    def margin(self, interval: Interval) -> float:
        if self.rule.max_ms == inf:
            return interval.ms - self.rule.min_ms
        return min(interval.ms - self.rule.min_ms, self.rule.max_ms - interval.ms)

    @property
    def worst(self) -> Optional[Interval]:
        return min(self.intervals, key=self.margin) if self.intervals else None

    @property
    def word(self) -> str:
        if not self.worst:
            return "NOT SEEN"
        return "ok" if self.margin(self.worst) >= 0 else "BROKEN"


def measure(rule: Rule, changes: Sequence[Change], end_of_trace_us: int) -> list[Interval]:
    intervals = []
    started: Optional[int] = None
    # Whether the start's signal is where the start leaves it; all begin low.
    ready = not rule.start.rising

    for index, (us, edge) in enumerate(changes):
        if edge == rule.end:
            if not ready:
                late = (later.us for later in changes[index:] if later.edge == rule.start)
                intervals.append(Interval(next(late, inf), us))
            elif started is not None:
                intervals.append(Interval(started, us))
            started = None
        if edge.signal == rule.start.signal:
            ready = edge == rule.start
            started = us if ready else None

    if started is not None and Interval(started, end_of_trace_us).ms > rule.max_ms:
        intervals.append(Interval(started, inf))
    return intervals


def judge(rules: Sequence[Rule], changes: Sequence[Change], end_of_trace_us: int) -> list[Verdict]:
    return [Verdict(rule, measure(rule, changes, end_of_trace_us)) for rule in rules]


def all_kept(verdicts: Sequence[Verdict]) -> bool:
    return bool(verdicts) and all(verdict.word == "ok" for verdict in verdicts)


def length(interval: Optional[Interval]) -> str:
    if not interval:
        return "-"
    return "never" if abs(interval.ms) == inf else f"{interval.ms:.3f}"


def table(verdicts: Sequence[Verdict]) -> str:
    """The closest or worst instance of each rule. A negative time is a wrong order."""
    lines = [f"{'rule':6}{'from':12}{'to':12}{'limit, ms':>9}{'measured':>10}  verdict"]
    for verdict in verdicts:
        rule = verdict.rule
        lines.append(f"{rule.name:6}{rule.start!s:12}{rule.end!s:12}{rule.limit():>9}"
                     f"{length(verdict.worst):>10}  {verdict.word}")
    return "\n".join(lines)
