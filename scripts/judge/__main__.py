# SPDX-License-Identifier: GPL-2.0-only
"""Check a recording against a panel's power sequence, and draw it."""

import argparse
import io
import os
import re
import sys
from pathlib import Path
from typing import Callable, Mapping, Optional, Sequence, Union

from ..datasheets import DATASHEETS, Datasheet, reader
from . import options, text
from .devicetree import command as devicetree
from .judging import gaps
from .judging.result import Result
from .judging.survey import Survey
from .limits import HPD, RAMP_MS, SIGNALS, VDD, VIDEO, rules_at_rails, rules_of
from .readers import analyser, archive, board, cells, inputs, names, trace
from .readers.analyser import Reading
from .readers.inputs import ARCHIVE, CSV, TRACE, VCD, Source
from .recording import Recording
from .reports import console, dump, letter, plot, waveform

VOLTAGES = "a capture of voltages"
# The options that only some kinds of file have a use for.
KINDS = {ARCHIVE: {"vcd", "letter"}, TRACE: {"vcd"}, VCD: {"ramp_ms", "letter"},
         CSV: {"ramp_ms", "letter", "time_unit", "samplerate"},
         VOLTAGES: {"letter", "time_unit", "samplerate"}}


def show(result: Result, title: str, svg: Optional[Path], vcd: Optional[Path],
         channels: Optional[Mapping[str, str]] = None) -> int:
    """Print a whole recording's verdicts and write its waveforms. Returns an exit status."""
    [recording], [verdicts] = result.recordings, result.verdicts
    print(*console.of_whole(result), sep="\n")
    if svg:
        write_svg(svg, waveform.draw(title, recording.changes, verdicts, channels or {}))
    if vcd:
        vcd.parent.mkdir(parents=True, exist_ok=True)
        for note in dump.write(vcd, recording):
            print("note:", note)
        print(text.printable(f"for PulseView or GTKWave: {vcd}"))
    return 0 if result.passed else 1


def warn_of_unused(kind: str, args: argparse.Namespace) -> None:
    for option in sorted(set.union(*KINDS.values()) - KINDS[kind]):
        if getattr(args, option) is not None:
            print(f"--{option.replace('_', '-')} is ignored, as the file is {kind}",
                  file=sys.stderr)


def given(source: Source) -> dict[str, str]:
    return {signal: source.flags[signal] for signal in SIGNALS if source.flags.get(signal)}


def title_of(sheet: Datasheet) -> str:
    if sheet.users_file or sheet.is_generic:
        return sheet.name
    return sheet.compatible.split(",")[1].upper()


def stem_of(path: Path) -> str:
    """The path without its endings, after which the waveform and the paragraph are named."""
    return re.sub(r"(?i)((\.tar)?(\.t?gz)?|\.csv|\.vcd)$", "",
                  str(path.resolve() if path.is_dir() else path))


def write_letter(path: Path, paragraph: str) -> None:
    text.save(path, paragraph)
    print(text.printable(f"paragraph for the letter: {path}"), paragraph, sep="\n\n", end="")


def write_svg(path: Path, svg: str) -> None:
    text.save(path, svg)
    print(text.printable(f"waveform: {path}"))


def report_archive(saved: archive.Archive, source: Source, args: argparse.Namespace) -> int:
    warn_of_unused(ARCHIVE, args)
    sheet = args.sheet or board.sheet_of(saved)
    recording, rules = board.record(saved, sheet, saved.sources | given(source))
    judged = Result(rules, [recording])
    paragraph, stem = letter.paragraph(saved, sheet, judged), stem_of(source.path)

    where = "an emulated " * bool(board.emulator_sign(saved)) + saved.manifest["model"]
    status = show(judged, f"{title_of(sheet)} on {where}", args.svg or Path(f"{stem}.svg"),
                  args.vcd)
    write_letter(args.letter or Path(f"{stem}-hardware.txt"), paragraph)
    return status


def report_trace(file: inputs.Opened, source: Source, args: argparse.Namespace) -> int:
    sources = given(source)
    if not args.sheet or VIDEO not in sources:
        raise ValueError("it is no archive, so --panel and --video are required; --limits may "
                         "stand for --panel")
    if VDD not in sources:
        print("no --vdd: its rules are not checked")
    warn_of_unused(TRACE, args)
    recording, rules = trace.record(text.whole(file.blocks), sources), rules_of(args.sheet, sources)
    recording.notes.extend(gaps.between_switches(args.sheet, rules, sources))
    return show(Result(rules, [recording]), f"{title_of(args.sheet)}, from {source.path.name}",
                args.svg, args.vcd)


def report_analyser(reading: Reading, source: Source, args: argparse.Namespace) -> int:
    sheet = args.sheet
    if VIDEO in source.flags:
        reading = analyser.without_idle(reading, keep=source.flags)
    recording = analyser.record(reading, sheet, args.ramp_ms or 0)
    for signal in SIGNALS:
        if signal not in recording.sources and signal != HPD:
            print(f"no {names.flag(signal)}: its rules are not checked")
    rules = rules_of(sheet, recording.sources)
    recording.notes.extend(gaps.between_switches(sheet, rules, recording.sources,
                                                 gaps.keys_for(recording.sources)))
    judged = Result(rules, [recording])
    status = show(judged, f"{title_of(sheet)}, from {source.path.name}", args.svg, None,
                  recording.sources)
    if args.letter:
        write_letter(args.letter, letter.of_analyser(sheet, judged))
    return status


def report_survey(found: Sequence[Union[Reading, Recording]], sources: Sequence[Source],
                  args: argparse.Namespace) -> int:
    sheet = args.sheet
    with_volts = any(isinstance(each, Recording) for each in found)
    warn_of_unused(VOLTAGES if with_volts else CSV, args)
    captures = [each if isinstance(each, Recording) else
                analyser.capture_of(each, str(source.path), sheet, args.ramp_ms or 0)
                for each, source in zip(found, sources)]
    probed = {signal for each in captures for signal in each.sources}
    survey = Survey(sheet, rules_at_rails(sheet) if with_volts else
                    rules_of(sheet, set(SIGNALS) - {HPD} | probed), captures, with_volts)
    print(*console.of_survey(survey), sep="\n")

    stem = stem_of(sources[0].path)
    outputs: list[tuple[Callable[[Path, str], None], Optional[Path], str, str]] = [
        (write_svg, args.svg, ".svg", plot.draw(sheet.name, survey)),
        (write_letter, args.letter, "-hardware.txt", letter.of_survey(survey))]
    for write, path, suffix, content in outputs:
        try:
            write(path or Path(stem + suffix), content)
        except OSError as error:
            # Only warn if a default path fails, because a scope's drive may be read-only.
            if path:
                raise
            print(text.printable(f"{error}; --svg and --letter choose other paths"),
                  file=sys.stderr)
    return 0 if survey.passed else 1


def reader_for(args: argparse.Namespace) -> inputs.Reader:
    if not args.sheet:
        raise ValueError(f"it is no archive, so --panel is required: {', '.join(DATASHEETS)}. "
                         "For another panel, give --limits")
    if not 0 <= (args.ramp_ms or 0) <= RAMP_MS:
        raise ValueError(f"--ramp-ms is {args.ramp_ms:g}, allowed is 0-{RAMP_MS}")
    return inputs.Reader(args.sheet, args.time_unit,
                         cells.samplerate(args.samplerate) if args.samplerate else None)


def run(sources: Sequence[Source], args: argparse.Namespace) -> int:
    if args.write or devicetree.is_asked_for(sources):
        return devicetree.run(sources, args)
    alone = len(sources) == 1
    found: list[Union[Reading, Recording]] = []
    for source in sources:
        if source.path.is_dir():
            with inputs.blame(source.path):
                if alone and not inputs.channel_files(source.path):
                    return report_archive(archive.from_folder(source.path), source, args)
                found.append(reader_for(args).read_folder(source))
            continue
        with inputs.opened(source) as file:
            if alone and file.kind == ARCHIVE:
                return report_archive(archive.from_file(file.file), source, args)
            if alone and file.kind == TRACE:
                return report_trace(file, source, args)
            found.append(reader_for(args).read(source, file, alone))
        if alone and isinstance(found[0], Reading):
            warn_of_unused(file.kind, args)
            return report_analyser(found[0], source, args)
    return report_survey(found, sources, args)


def main(arguments: Optional[list[str]] = None, prog: str = "python3 -m scripts.judge") -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    parser = options.parser_for(prog)
    args = options.parse(parser, arguments)
    try:
        args.sheet = reader.read(args.limits) if args.limits else DATASHEETS.get(args.panel)
        status = run(options.sources(args.order), args)
        print(end="", flush=True)
        return status
    except BrokenPipeError:
        # The reader has left, as head does. Python would flush again at exit, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 2
    except (OSError, ValueError) as error:
        message = str(error)
    except MemoryError:
        message = "out of memory; judge a shorter capture, or use a machine with more"
    except Exception as error:
        # Catch the rest too, because Python would exit with 1, which means a broken rule.
        message = f"cannot judge this input ({type(error).__name__}: {error})"
    # Report the error only here, because its traceback keeps the memory in use until now.
    parser.exit(2, f"{parser.prog}: error: {text.printable(message)}\n")


if __name__ == "__main__":
    sys.exit(main())
