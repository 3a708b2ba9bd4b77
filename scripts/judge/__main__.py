# SPDX-License-Identifier: GPL-2.0-only
"""Check a recording against a panel's power sequence, and draw it."""

import argparse
import io
import re
import sys
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Iterator, Mapping, Optional

from ..datasheets import DATASHEETS
from . import analyser, archive, board, csvfile, letter, pwm, result, text, trace, vcd, verdict
from .limits import PANELS, PWM, RAMP_MS, SIGNALS, VDD, VIDEO, rules_for

# The options that only some kinds of file have a use for.
KINDS = {"an archive": {"vcd", "letter"}, "a kernel trace": {"vcd"}, "VCD": {"ramp_ms"},
         "CSV": {"ramp_ms", "time_unit", "samplerate"}}


def judge_trace(text: str, panel: str, sources: Mapping[str, str]) -> list[verdict.Verdict]:
    return verdict.judge(rules_for(panel, sources), trace.changes(text, sources),
                         trace.end_us(text))


def report(text: str, panel: str, sources: Mapping[str, str], svg: Optional[Path],
           title: str, vcd: Optional[Path] = None) -> int:
    """Print a kernel trace's verdicts and write its waveforms. Returns an exit status."""
    judged = result.judge(trace.record(text, sources), rules_for(panel, sources))
    return result.show(judged, title, svg, vcd)


def report_archive(saved: archive.Archive, sources: dict[str, str],
                   args: argparse.Namespace) -> int:
    warn_of_unused("an archive", args)
    panel = args.panel or board.panel_of(saved)
    judged = board.judge(saved, panel, saved.sources | sources)
    paragraph = letter.paragraph(saved, panel, judged)

    path = args.file.resolve() if args.file.is_dir() else args.file
    stem = re.sub(r"(\.tar)?(\.t?gz)?$", "", str(path))
    where = "an emulated " * bool(board.emulator_sign(saved)) + saved.manifest["model"]
    status = result.show(judged, f"{panel.upper()} on {where}", args.svg or Path(f"{stem}.svg"),
                         args.vcd)
    path = args.letter or Path(f"{stem}-hardware.txt")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(paragraph, "utf-8")
    print(f"paragraph for the letter: {path}\n\n{paragraph}", end="")
    return status


def report_analyser(kind: str, blocks: Iterator[str], names: dict[str, str], title: str,
                    args: argparse.Namespace) -> int:
    sheet, ramp_ms = DATASHEETS[args.panel], args.ramp_ms or 0
    if not 0 <= ramp_ms <= RAMP_MS:
        raise ValueError(f"--ramp-ms is {ramp_ms:g}, allowed is 0-{RAMP_MS}")
    rate = csvfile.samplerate(args.samplerate) if args.samplerate else None
    read = (partial(vcd.read, blocks) if kind == "VCD" else
            partial(csvfile.read, blocks, unit=args.time_unit, rate=rate))
    recording = analyser.record(read, names, sheet, ramp_ms)

    checks = []
    if recording.pwm_steady:
        recording.notes.append("the PWM is steady at 100%, so its frequency and min duty are not "
                               "checked; dim the panel during the capture")
    elif PWM in names:
        checks = pwm.checks(sheet, recording.pwm, sampled=True)
        if recording.pwm and any(check.failed for check in checks):
            shortest_us = min(each.duty_ns for each in recording.pwm) / 1000
            recording.notes.append(f"the PWM's shortest pulses measure {shortest_us:.1f} us; the "
                                   "checks need 50 samples in each")
    judged = result.judge(recording, rules_for(args.panel, names), checks)
    return result.show(judged, title, args.svg, None, names)


def kind_of(start: str, sources: Mapping[str, str]) -> str:
    if vcd.HEADER.search(start):
        return "VCD"
    if (not start.strip() or "# tracer:" in start or trace.EVENT.search(start)
            or trace.SOURCE.fullmatch(sources[VIDEO])):
        return "a kernel trace"
    return "CSV"


def warn_of_unused(kind: str, args: argparse.Namespace) -> None:
    for option in sorted(set.union(*KINDS.values()) - KINDS[kind]):
        if getattr(args, option) is not None:
            print(f"--{option.replace('_', '-')} is ignored, as the file is {kind}",
                  file=sys.stderr)


def run(args: argparse.Namespace) -> int:
    sources = {signal: getattr(args, signal) for signal in SIGNALS if getattr(args, signal)}
    if args.file.is_dir():
        return report_archive(archive.from_folder(args.file), sources, args)

    with args.file.open("rb") as file:
        start = file.read(text.BLOCK_BYTES)
        if archive.is_archive(start):
            return report_archive(archive.from_file(file, start), sources, args)
        if start.startswith(b"PK\3\4"):
            raise ValueError("it is a zip file, such as a sigrok session; export it as VCD or CSV")
        if not args.panel or VIDEO not in sources:
            raise ValueError("it is no archive, so --panel and --video are required")
        if VDD not in sources:
            print("no --vdd: its rules are not checked")

        text.check_size(args.file.stat().st_size, text.MAX_FILE_BYTES, "the file")
        blocks = text.blocks(file, start)
        first = next(blocks, "")
        if not first.strip():
            print(f"{text.printable(str(args.file))} is empty", file=sys.stderr)
        kind, blocks = kind_of(first, sources), chain([first], blocks)
        warn_of_unused(kind, args)
        title = f"{args.panel.upper()}, from {args.file.name}"
        if kind == "a kernel trace":
            return report(text.whole(blocks), args.panel, sources, args.svg, title, args.vcd)
        return report_analyser(kind, blocks, sources, title, args)


def main(arguments: Optional[list[str]] = None) -> int:
    parser = argparse.ArgumentParser(
        prog="python3 -m scripts.judge", description=__doc__,
        epilog=f"In a trace, a SOURCE is {trace.SOURCE_FORMS}. In VCD or CSV it is a channel's "
               "name, or not:NAME for one that is low when on. Leave out a signal that is "
               "hard-wired. An archive names its panel and its sources itself.")
    parser.add_argument("file", type=Path, help="an archive from scripts/capture, a copy of "
                        "/sys/kernel/tracing/trace, or a logic analyser's VCD or CSV")
    parser.add_argument("--panel", choices=PANELS)
    parser.add_argument("--svg", type=Path, help="where to write the waveform")
    for signal in SIGNALS:
        parser.add_argument("--" + signal.lower().replace("_", "-"), dest=signal, metavar="SOURCE")
    parser.add_argument("--vcd", type=Path, help="where to write a trace or an archive as VCD")
    parser.add_argument("--letter", type=Path, help="where to write an archive's paragraph")
    parser.add_argument("--time-unit", choices=csvfile.UNITS, help="of a CSV file's time column")
    parser.add_argument("--samplerate", help="of a CSV file that counts samples, such as 1MHz")
    parser.add_argument("--ramp-ms", type=float,
                        help="the rails' ramp, if the analyser is on them and not their enables")
    args = parser.parse_args(arguments)
    try:
        return run(args)
    except (OSError, ValueError) as error:
        name = "" if isinstance(error, OSError) else f"{args.file}: "
        parser.exit(2, f"{parser.prog}: error: {text.printable(name + str(error))}\n")


if __name__ == "__main__":
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    sys.exit(main())
