# SPDX-License-Identifier: GPL-2.0-only
"""Checks a recording's edges against the rules. Every verdict on a time is made here."""

from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import Iterator, Mapping, NamedTuple, Optional, Sequence

from ..limits import RAILS, VIDEO, Rule, off, ramped
from ..recording import Change, Doubt, Recording

# A time that is closer to a limit than the samples can tell passes only if they are this fine.
FINE_MS, FINE_SHARE = 0.1, 0.02


class Interval(NamedTuple):
    """One instance of a rule. An edge that never came is at infinity."""
    start_us: float
    end_us: float
    # By how much the doubts about its edges let it be shorter or longer.
    shorter_us: int = 0
    longer_us: int = 0
    blur_us: float = 0

    @property
    def ms(self) -> float:
        return (self.end_us - self.start_us) / 1000

    @property
    def min_ms(self) -> float:
        return (self.end_us - self.start_us - self.shorter_us) / 1000

    @property
    def max_ms(self) -> float:
        return (self.end_us - self.start_us + self.longer_us) / 1000


def fine_ms(limit_ms: float) -> float:
    return min(FINE_MS, FINE_SHARE * limit_ms or inf)


@dataclass(frozen=True)
class Verdict:
    """What one recording shows of one rule."""
    rule: Rule
    intervals: list[Interval]
    whole: bool
    # The pulses of one of its signals fall between the samples.
    too_fast: bool

    def margin(self, interval: Interval) -> float:
        if self.rule.max_ms == inf:
            return interval.max_ms - self.rule.min_ms
        return min(interval.max_ms - self.rule.min_ms, self.rule.max_ms - interval.min_ms)

    def grade(self, interval: Interval) -> str:
        if self.too_fast:
            return "TOO SLOW"
        rule, blur_ms = self.rule, interval.blur_us / 1000
        margins = []
        if rule.min_ms > 0 or not rule.is_ramp:
            margins.append((interval.max_ms - rule.min_ms, rule.min_ms))
        if rule.max_ms < inf:
            margins.append((rule.max_ms - interval.min_ms, rule.max_ms))
        if any(margin < -blur_ms for margin, _ in margins):
            return "BROKEN"
        close = any(margin < blur_ms and blur_ms > 1.01 * fine_ms(limit)
                    for margin, limit in margins)
        return "TOO SLOW" if close else "ok"

    @cached_property
    def worst(self) -> Optional[Interval]:
        """An instance that is too close to tell decides, even if all the others are kept."""
        def rank(interval: Interval) -> tuple[int, bool, float]:
            # A time that was measured says more than an edge which a capture does not have.
            return (("BROKEN", "TOO SLOW", "ok").index(self.grade(interval)),
                    not self.whole and length(interval) == "never", self.margin(interval))

        return min(self.intervals, key=rank) if self.intervals else None

    @property
    def broken(self) -> list[Interval]:
        return [each for each in self.intervals if self.grade(each) == "BROKEN"]

    @property
    def word(self) -> str:
        return self.grade(self.worst) if self.worst else "NOT SEEN"


def between(start: Change, end: Change, doubts: Mapping[Change, Doubt]) -> Interval:
    first, last = doubts.get(start, Doubt()), doubts.get(end, Doubt())
    return Interval(start.us, end.us, first.later_us + last.earlier_us,
                    first.earlier_us + last.later_us, first.blur_us + last.blur_us)


def measure(rule: Rule, changes: Sequence[Change], end_of_trace_us: int,
            doubts: Mapping[Change, Doubt], begins_on: bool,
            end_begins_on: bool) -> list[Interval]:
    """`begins_on` is about the signal that starts the rule, `end_begins_on` about the other."""
    intervals = []
    starts = [change for change in changes if change.edge == rule.start]
    starts_passed = 0
    started: Optional[Change] = None
    # Whether the start's signal is where the start leaves it.
    ready = begins_on == rule.start.rising
    # The end that its signal still stands at, and whether it came ahead of its start.
    ended: Optional[Change] = None
    ended_early, ended_before_capture = False, end_begins_on and rule.end.rising
    # A start that shows after its end, though it may have come before.
    swapped: Optional[Change] = None
    # From the start back to an end that was there already. A wait for the next one is no delay.
    backwards: Optional[Interval] = None

    for change in changes:
        if change.edge.signal == rule.end.signal:
            ended, ended_early, ended_before_capture = None, False, False
        if change.edge == rule.end:
            ended, ended_early = change, not ready
            if not ready:
                late = starts[starts_passed] if starts_passed < len(starts) else None
                found = between(late, change, doubts) if late else Interval(inf, change.us)
                intervals.append(found)
                swapped = late if found.max_ms + found.blur_us / 1000 >= 0 else None
            elif started:
                found = between(started, change, doubts)
                intervals.append(backwards if backwards and found.min_ms > rule.max_ms else found)
            started = None
        if change.edge.signal == rule.start.signal:
            # A long pause leaves VDD without video, as a late cut of VDD does.
            if (rule.start == off(VIDEO) and started and not backwards
                    and between(started, change, doubts).min_ms > rule.max_ms):
                intervals.append(between(started, change, doubts))
            ready = change.edge == rule.start
            started = change if ready and change != swapped and not ended_early else None
            if ready:
                starts_passed, ended_early = starts_passed + 1, False
                backwards = (between(change, ended, doubts) if ended else
                             Interval(change.us, -inf) if ended_before_capture else None)

    if started and Interval(started.us, end_of_trace_us).ms > rule.max_ms:
        intervals.append(backwards or Interval(started.us, inf))
    return intervals


def ramps(rule: Rule, capture: Recording) -> Iterator[Interval]:
    rail = rule.start.signal
    edges = capture.edges(rail)
    reached = capture.at_start[ramped(rail)] == rule.end.rising
    for change, following in zip(edges, [*edges[1:], None]):
        if change.edge.signal == rule.end.signal:
            reached = change.edge == rule.end
        if change.edge != rule.start or reached:
            continue
        if following and following.edge == rule.end:
            yield between(change, following, capture.doubts)
        elif (following.us if following else capture.end_us) - change.us > rule.max_ms * 1000:
            yield Interval(change.us, inf)


def judge(rules: Sequence[Rule], recording: Recording, with_ramps: bool = False) -> list[Verdict]:
    """Gives a verdict on each rule whose two signals the recording has."""
    # A rule between voltages needs the rail itself, so the rail's enable pin does not count.
    known = {signal: state for signal, state in recording.at_start.items()
             if not with_ramps or signal not in RAILS or ramped(signal) in recording.at_start}
    last_us, found = recording.last_certain_us, []
    for rule in rules:
        first, last = rule.start.signal, rule.end.signal
        if first not in known or last not in known:
            continue
        intervals = ramps(rule, recording) if rule.is_ramp else measure(
            rule, recording.changes, last_us, recording.doubts, known[first], known[last])
        # Near the end of a capture, a start that is missing may just not have shown yet.
        certain = [each for each in intervals
                   if recording.whole or each.start_us != inf or each.end_us < last_us]
        found.append(Verdict(rule, certain, recording.whole,
                             too_fast=bool({first, last} & recording.too_fast)))
    return found


def length(interval: Optional[Interval]) -> str:
    if not interval:
        return "-"
    if interval.end_us == -inf:
        return "before"
    return "never" if abs(interval.ms) == inf else f"{interval.ms:.3f}"
