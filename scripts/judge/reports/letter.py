# SPDX-License-Identifier: GPL-2.0-only
"""Writes the cover letter's paragraph on hardware. It claims what the files show, no more."""

import textwrap
from typing import Iterator, Optional, Sequence

from ...datasheets import Datasheet
from ..judging import order
from ..judging.result import Result
from ..judging.survey import Survey
from ..judging.verdict import Interval, length
from ..limits import BACKLIGHT, SIGNALS, VDD, VIDEO, Rule, on
from ..readers import board
from ..readers.archive import Archive
from ..recording import NO_INSTRUMENT, Check, rate
from ..text import printable

WIDTH = 72
VIDEO_ORIGINS = {"gpio": "a GPIO", "regmap": "register writes", "event": "the calls to the panel"}


def listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def origin(sheet: Datasheet) -> list[str]:
    if sheet.users_file:
        return [f"The limits are those of the file {sheet.users_file}."]
    return ["The power sequence is that of the panel's devicetree node."] * sheet.from_node


def set_up(archive: Archive, sheet: Datasheet) -> Iterator[str]:
    name, model = sheet.name, archive.manifest["model"] or "board"
    software = f"Linux {archive.manifest['kernel']} and {archive.manifest['driver']}"
    if sign := board.emulator_sign(archive):
        yield (f"Tested on an emulated {model} ({sign}), so on no real panel, with "
               f"{software} set up for the {name}.")
    else:
        yield f"Tested with the {name} on the {model}, with {software}."
    edid = board.edid_id(archive)
    yield f"The EDID's id is {edid}." if edid else "No EDID was read."


def not_kept(rule: Rule, interval: Optional[Interval]) -> str:
    name = f"{rule.name} ({rule.start} to {rule.end})"
    if not interval:
        return f"{name} was not seen."
    if interval.ms < 0:
        return f"{name} was broken, as it is out of order: {order.in_words(rule, interval)}."
    measured = length(interval)
    took = "an edge never came" if measured == "never" else f"{measured} ms"
    return f"{name} was broken: {took}, against {rule.limit()} ms."


def rules(result: Result, where: str) -> Iterator[str]:
    cycles = sum(edge == on(VIDEO) for _, edge in result.recordings[0].changes)
    yield (f"In {where} of {cycles} display cycles, {result.kept} of {len(result.times)} timing "
           "rules were kept.")
    yield from (not_kept(each.rule, each.interval) for each in result.times
                if each.rule and each.check.word != "ok")


def remarks(result: Result, lacking: str) -> Iterator[str]:
    if absent := [s for s in (VDD, *BACKLIGHT) if s not in result.recordings[0].sources]:
        yield f"No {lacking} was found for {listed(absent)}, whose rules were not checked."
    for note in result.recordings[0].notes:
        yield f"{note[0].upper()}{note[1:]}."


def timing(result: Result) -> Iterator[str]:
    sources = result.recordings[0].sources
    yield from rules(result, "the kernel's trace")
    video = VIDEO_ORIGINS.get(sources[VIDEO].split(":")[0].removesuffix("-low"), sources[VIDEO])
    yield f"These are times of commands, not of voltages; the video's are those of {video}."
    yield from remarks(result, "switch")


def checked(check: Check, which: str = "") -> str:
    name, limit, measured, word = check
    what, unit = name.replace("PWM duty", "lowest PWM duty").split(", ")
    unit = unit if unit == "%" else " " + unit
    limit = f"min {limit[:-1]}{unit}" if limit.endswith("+") else limit + unit
    if measured == "-":
        return f"The {what} was {word.lower()}."
    where = "within the" if word == "ok" else "outside the"
    what += " level" if what.endswith((" high", " low")) else " supply" if unit == " V" else ""
    return (f"The {what}{which} was {measured}{unit}, {where} "
            f"{'inferred ' * ('inferred' in word)}limit of {limit}.")


def rates(archive: Archive, result: Result) -> Iterator[str]:
    for check in result.recordings[0].checks:
        clock = board.pixel_clock(archive) if check.name.startswith("pixel clock") else None
        yield checked(check, f" ({clock.name})" if clock else "")
    if khz := board.mode_khz(archive):
        yield f"The mode asks for {khz} kHz."
    if board.lacks_vblank(archive):
        yield "The log has time-outs waiting for vblank."


def filled(opening: Sequence[str], faults: Sequence[str], rest: Sequence[str]) -> str:
    sentences = [*opening, *(f"This is no pass: {fault}." for fault in faults), *rest]
    return textwrap.fill(printable(" ".join(sentences)), WIDTH, break_on_hyphens=False) + "\n"


def paragraph(archive: Archive, sheet: Datasheet, result: Result) -> str:
    return filled([*set_up(archive, sheet), *origin(sheet)],
                  result.unpowered + result.faults,
                  [*timing(result), *rates(archive, result)])


def probed(instrument: str, signals: Sequence[str], sheet: Datasheet, how: str = "") -> str:
    if instrument == NO_INSTRUMENT:
        return (f"The edges of {listed(signals)} for the {sheet.name} were redrawn from a kernel's "
                "trace, and measured with no instrument.")
    verb = "were" if len(signals) > 1 else "was"
    return f"{listed(signals)} of the {sheet.name} {verb} measured with {instrument}{how}."


NO_VOLTAGES = "These are times of logic edges; no ramp and no voltage was measured."


def of_analyser(sheet: Datasheet, result: Result) -> str:
    [recording] = result.recordings
    return filled([probed(recording.instrument, list(recording.sources), sheet), *origin(sheet)],
                  result.unpowered + result.faults,
                  [*rules(result, "a capture"), NO_VOLTAGES, *remarks(result, "channel"),
                   *map(checked, recording.checks)])


def instruments(survey: Survey) -> Iterator[str]:
    for instrument in dict.fromkeys(each.instrument for each in survey.recordings):
        captures = [each for each in survey.recordings if each.instrument == instrument]
        how = f", in {len(captures)} capture{'s' * (len(captures) > 1)}"
        if intervals := sorted(each.sample_us for each in captures if each.sample_us):
            how += " at " + " to ".join(dict.fromkeys(map(rate, (intervals[-1], intervals[0]))))
        signals = [s for s in SIGNALS if any(s in each.sources for each in captures)]
        yield probed(instrument, signals, survey.sheet, how)


def findings(survey: Survey) -> Iterator[str]:
    yield f"Of its power sequence, {survey.tally()} were shown to be kept."
    ramps = [f"{each.check.name} {each.check.measured} ms" for each in survey.times
             if each.rule and each.rule.is_ramp and each.check.word == "ok"]
    if ramps:
        yield f"Between 10% and 90%, the ramps took: {listed(ramps)}."
    if not survey.with_ramps:
        yield NO_VOLTAGES
    yield from (not_kept(each.rule, each.interval) for each in survey.times
                if each.rule and each.check.word == "BROKEN")
    yield from (checked(each.check) for each in survey.checks
                if each.check.word in ("ok", "BROKEN"))
    if slow := survey.named("TOO SLOW"):
        yield f"Sampled too slowly to tell: {listed(slow)}."
    if unseen := survey.named("NOT SEEN"):
        yield f"Not seen: {listed(unseen)}."
    if survey.pwm_steady:
        yield "The PWM was steady at 100%, so its frequency and min duty were not checked."
    if survey.hidden:
        ends, were = ("end", "were") if len(survey.hidden) > 1 else ("ends", "was")
        yield f"{listed(survey.hidden)} {ends} inside the panel, and {were} not measured."
    yield from (f"{gap[0].upper()}{gap[1:]}." for gap in survey.gaps)


def of_survey(survey: Survey) -> str:
    why = ["a limit was broken"] * bool(survey.named("BROKEN"))
    why += [order.UNPOWERED] * bool(survey.unpowered)
    why = why or ["a file is cut off" if survey.faults else "the captures show only a part"]
    return filled([*instruments(survey), *origin(survey.sheet)], why * (not survey.passed),
                  [*findings(survey)])
