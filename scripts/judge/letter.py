# SPDX-License-Identifier: GPL-2.0-only
"""Writes the cover letter's paragraph on hardware. It claims what the archive shows, no more."""

import textwrap
from typing import Iterator, Sequence

from ..datasheets import DATASHEETS
from . import board
from .archive import Archive
from .limits import BACKLIGHT, VDD, VIDEO, on
from .result import Result
from .text import printable
from .verdict import length

WIDTH = 72
VIDEO_ORIGINS = {"gpio": "a GPIO", "regmap": "register writes", "event": "the calls to the panel"}


def listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def set_up(archive: Archive, panel: str) -> Iterator[str]:
    name, model = DATASHEETS[panel].name, archive.manifest["model"] or "board"
    software = f"Linux {archive.manifest['kernel']} and {archive.manifest['driver']}"
    if sign := board.emulator_sign(archive):
        yield (f"Tested on an emulated {model} ({sign}), so on no real panel, with "
               f"{software} set up for the {name}.")
    else:
        yield f"Tested with the {name} on the {model}, with {software}."
    edid = board.edid_id(archive)
    yield f"The EDID's id is {edid}." if edid else "No EDID was read."


def timing(result: Result) -> Iterator[str]:
    sources = result.recording.sources
    cycles = sum(edge == on(VIDEO) for _, edge in result.recording.changes)
    yield (f"In the kernel's trace of {cycles} display cycles, {result.kept} of "
           f"{len(result.verdicts)} timing rules were kept.")
    for each in result.verdicts:
        rule = f"{each.rule.name} ({each.rule.start} to {each.rule.end})"
        if each.word == "NOT SEEN":
            yield f"{rule} was not seen."
        elif each.word != "ok":
            took = "an edge never came" if length(each.worst) == "never" else None
            yield (f"{rule} was broken: {took or length(each.worst) + ' ms'}, against "
                   f"{each.rule.limit()} ms.")
    origin = VIDEO_ORIGINS.get(sources[VIDEO].split(":")[0].removesuffix("-low"), sources[VIDEO])
    yield f"These are times of commands, not of voltages; the video's are those of {origin}."
    if absent := [signal for signal in (VDD, *BACKLIGHT) if signal not in sources]:
        yield f"No switch was found for {listed(absent)}, whose rules were not checked."
    for note in result.recording.notes:
        yield f"{note[0].upper()}{note[1:]}."


def rates(archive: Archive, result: Result) -> Iterator[str]:
    for name, limit, measured, word in result.checks:
        what, unit = name.replace("PWM duty", "lowest PWM duty").split(", ")
        unit = unit if unit == "%" else " " + unit
        limit = f"min {limit[:-1]}{unit}" if limit.endswith("+") else limit + unit
        if measured == "-":
            yield f"The {what} was {word.lower()}."
            continue
        clock = board.pixel_clock(archive) if what == "pixel clock" else None
        where = "within the" if word == "ok" else "outside the"
        yield (f"The {what}{f' ({clock.name})' if clock else ''} was {measured}{unit}, {where} "
               f"{'inferred ' * ('inferred' in word)}limit of {limit}.")
    if khz := board.mode_khz(archive):
        yield f"The mode asks for {khz} kHz."
    if board.lacks_vblank(archive):
        yield "The log has time-outs waiting for vblank."


def paragraph(archive: Archive, panel: str, result: Result) -> str:
    faults = [f"This is no pass: {fault}." for fault in result.recording.faults]
    sentences = [*set_up(archive, panel), *faults, *timing(result), *rates(archive, result)]
    return textwrap.fill(printable(" ".join(sentences)), WIDTH, break_on_hyphens=False) + "\n"
