# SPDX-License-Identifier: GPL-2.0-only
"""Says in words what came in the wrong order: a rule's edges, or an input and VDD."""

from math import inf
from typing import Iterator

from ..limits import LED_EN, PWM, VDD, VIDEO, Rule, off, on
from ..recording import Change, Recording
from .verdict import Interval, Verdict, between

# HPD is the panel's output, and VLED is a supply of its own.
INPUTS = (VIDEO, PWM, LED_EN)
UNPOWERED = "an input is driven without VDD"


def in_words(rule: Rule, interval: Interval) -> str:
    """Describes an interval whose end came before its start."""
    if interval.start_us == inf:
        return f"{rule.end} comes with no {rule.start} before it"
    if interval.end_us == -inf:
        return f"{rule.end} comes before the capture begins, and so before {rule.start}"
    return f"{rule.end} comes {-interval.ms:.3f} ms before {rule.start}"


def out_of_order(verdict: Verdict) -> Iterator[str]:
    """The worst of the rule's broken intervals whose end came first, if there is one."""
    if early := [each for each in verdict.broken if each.ms < 0]:
        worst = min(early, key=lambda each: each.ms)
        yield f"{verdict.rule.name} is out of order: {in_words(verdict.rule, worst)}"


def unpowered_spans(signal: str, recording: Recording) -> Iterator[Interval]:
    high, doubts = {each: recording.at_start[each] for each in (signal, VDD)}, recording.doubts
    since = Change(recording.start_us, on(signal)) if high[signal] and not high[VDD] else None
    for change in recording.changes:
        if change.edge.signal not in high:
            continue
        high[change.edge.signal] = change.edge.rising
        if high[signal] and not high[VDD]:
            since = since or change
        elif since:
            yield between(since, change, doubts)
            since = None
    if since:
        yield between(since, Change(recording.last_certain_us, off(signal)), doubts)


def unpowered(recording: Recording) -> Iterator[str]:
    """One finding for each input whose state is known."""
    for signal in INPUTS:
        if signal not in recording.at_start or VDD not in recording.at_start:
            continue
        # A video that never moves may be a clock that rests high.
        if signal == VIDEO and not recording.edges(VIDEO):
            continue
        certain = [span for span in unpowered_spans(signal, recording)
                   if span.min_ms > span.blur_us / 1000]
        if certain:
            longest = max(certain, key=lambda span: span.ms)
            yield (f"{UNPOWERED}: {signal} is on for {longest.ms:.3f} ms from "
                   f"{longest.start_us / 1e6:.6f} s"
                   + f", the longest of {len(certain)} times" * (len(certain) > 1))
