# SPDX-License-Identifier: GPL-2.0-only
"""The notes under the tables: what a verdict rests on, and what to capture next."""

from typing import Iterator

from ..judging import pwm
from ..judging.result import Finding, Result
from ..judging.survey import NO_RAMP, Survey
from ..judging.verdict import fine_ms
from ..limits import RAILS, pin_of, ramped
from ..recording import rate


def benefit(found: Finding, ends: str) -> Iterator[str]:
    rule, interval = found.rule, found.interval
    if (rule and interval and found.check.word == "ok"
            and not rule.min_ms <= interval.ms <= rule.max_ms):
        blur_ms = interval.blur_us / 1000
        yield (f"{rule.name} is kept with the benefit of the doubt: its {ends} were "
               f"{interval.min_ms - blur_ms:.3f}-{interval.max_ms + blur_ms:.3f} ms apart")


def of_whole(result: Result) -> Iterator[str]:
    [recording] = result.recordings
    yield from (f"{signal} ({source}) never comes on"
                for signal, source in recording.sources.items() if not recording.edges(signal))
    for each in result.times:
        yield from benefit(each, "switch commands")
    yield from recording.notes


def too_slow(survey: Survey) -> Iterator[str]:
    for capture in survey.recordings:
        slow = [each for each in survey.times + survey.checks
                if each.recording is capture and each.check.word == "TOO SLOW"]
        times = [each.rule for each in slow if each.rule
                 and not {each.rule.start.signal, each.rule.end.signal} & capture.too_fast]
        if times:
            needed_ms = min(fine_ms(limit) for rule in times
                            for limit in (rule.min_ms, rule.max_ms))
            yield (f"{capture.name}: {rate(capture.sample_us)} is too slow to tell "
                   f"{', '.join(rule.name for rule in times)} from the limit; sample at "
                   f"{rate(min(needed_ms * 500, capture.sample_us / 2))} or faster")
        if len(times) < len(slow):
            yield (f"{capture.name}: {rate(capture.sample_us)} is too slow for the PWM; its "
                   "edges need 2 samples in the shortest pulse, and a duty at its limit 50")


def still_to_probe(survey: Survey) -> Iterator[str]:
    pairs: dict[str, list[str]] = {}
    for rule, each in zip(survey.rules, survey.times):
        if each.check.word == "NOT SEEN":
            pins = " and ".join(sorted({pin_of(rule.start), pin_of(rule.end)}, key=str.lower))
            when = "on" if rule.start.rising else "off and on" if rule.end.rising else "off"
            pairs.setdefault(f"{pins} going {when}", []).append(rule.name)
    for what, unseen in pairs.items():
        yield f"to see {', '.join(unseen)}, capture {what}"


def of_survey(survey: Survey) -> Iterator[str]:
    for capture in survey.recordings:
        yield from map(capture.about, capture.notes)
        yield from (capture.about(NO_RAMP.format(rail)) for rail in RAILS
                    if survey.with_ramps and rail in capture.at_start
                    and ramped(rail) not in capture.at_start)
    yield from too_slow(survey)
    for each in survey.times:
        if each.check.word == "ok":
            yield from benefit(each, "edges")
            yield from (f"{other.recording.name}: {other.check.name} measures "
                        f"{other.check.measured} ms, but is sampled too slowly to count"
                        for other in survey.shown
                        if other.rule == each.rule and other.margin < 0 and other.recording
                        and other.check.word == "TOO SLOW" and not other.recording.too_fast)
    yield from still_to_probe(survey)
    if survey.pwm_steady:
        yield pwm.STEADY
    if survey.hidden:
        ends, them = ("end", "them") if len(survey.hidden) > 1 else ("ends", "it")
        yield f"{' and '.join(survey.hidden)} {ends} inside the panel, so no probe sees {them}"
    yield from survey.gaps
    if survey.with_ramps and not survey.sheet.pwm_high_mv[1] and not survey.sheet.users_file:
        yield "this panel's logic levels are not known, so they are not checked"
