# SPDX-License-Identifier: GPL-2.0-only
"""The command line."""

import argparse
import re
from pathlib import Path
from typing import Any, Optional

from ..datasheets import DATASHEETS
from . import version
from .limits import SIGNALS
from .readers import cells, names, trace
from .readers.inputs import Source


class InOrder(argparse.Action):
    """Keeps the files and the signals' flags in their order, which tells what goes with what."""

    def __call__(self, parser: argparse.ArgumentParser, namespace: argparse.Namespace,
                 value: Any, option: Optional[str] = None) -> None:
        namespace.order = [*namespace.order, (self.dest if option else None, value)]


class Version(argparse.Action):
    """Unlike argparse's own, it looks the version up only when it is asked for."""

    def __call__(self, parser: argparse.ArgumentParser, namespace: argparse.Namespace,
                 value: Any, option: Optional[str] = None) -> None:
        print("panel-judge", version.find())
        parser.exit()


def panel(wanted: str) -> str:
    """In any case, with or without its maker, by its compatible or as it is printed."""
    def bare(name: str) -> str:
        return re.sub(r"[\W_]", "", name.lower())

    for name, sheet in DATASHEETS.items():
        if bare(wanted) in map(bare, (name, sheet.compatible, sheet.name, sheet.maker + name,
                                      sheet.name.removeprefix(sheet.maker))):
            return name
    raise argparse.ArgumentTypeError(f"it is {wanted!r}, allowed is {', '.join(DATASHEETS)}")


def parser_for(prog: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=prog, usage="%(prog)s FILE... [--panel PANEL | --limits FILE] [--vdd SOURCE] ... "
                         "[options]",
        description="Check a recording against a panel's power sequence, and draw it.",
        epilog="In VCD or CSV, a SOURCE is a channel's name, or not:NAME for one that is low when "
               "on. In CSV with no header, it is the column's number, from 1. "
               "A channel that is named after its signal needs no flag. Several captures add "
               "up; a signal's flag goes with the files just before it. In a trace, a SOURCE is "
               f"{trace.SOURCE_FORMS}. An archive names its panel and its sources itself.")
    parser.set_defaults(order=[])
    parser.add_argument("FILE", action=InOrder, help="an oscilloscope's CSV, or a folder with one "
                        "for each channel; a logic analyser's VCD or CSV; the capture script's "
                        "archive; a copy of /sys/kernel/tracing/trace; or, to check a board's "
                        "wiring, its DTB or /sys/firmware/devicetree/base")
    limits = parser.add_mutually_exclusive_group()
    limits.add_argument("--panel", type=panel,
                        help=f"{', '.join(DATASHEETS)}; in any case, with or without the maker")
    limits.add_argument("--limits", type=Path, metavar="FILE",
                        help="a TOML file with the name and the sequence of any panel; for "
                             "--write, also with its mode and its voltages")
    for signal in SIGNALS:
        parser.add_argument(names.flag(signal), dest=signal, metavar="SOURCE", action=InOrder,
                            help=f"where {signal} is")
    parser.add_argument("--write", type=Path, metavar="FILE", help="move a devicetree to the "
                        "panel: a .dtsi for the end of the board's source, or a whole .dtb")
    parser.add_argument("--node", metavar="PATH", help="for --write, if the tree has several: "
                        "the panel's node, or the host that gets a new one")
    parser.add_argument("--svg", type=Path, help="where to write the waveform")
    parser.add_argument("--letter", type=Path, help="where to write the cover letter's paragraph")
    parser.add_argument("--vcd", type=Path, help="where to write a trace or an archive as VCD")
    parser.add_argument("--time-unit", choices=cells.UNITS, help="of a CSV file's time column")
    parser.add_argument("--samplerate", help="of a CSV file that counts samples, such as 1MHz")
    parser.add_argument("--ramp-ms", type=float, help="the rails' ramp, if a logic analyser is on "
                        "them and not their enables")
    parser.add_argument("--version", action=Version, nargs=0, help="print the version and exit")
    return parser


def sources(order: list[tuple[Optional[str], str]]) -> list[Source]:
    """Flags go with the files just before them. Those before the first file go with all."""
    groups: list[tuple[list[Path], dict[str, str]]] = [([], {})]
    for signal, value in order:
        if signal:
            groups[-1][1][signal] = value
            continue
        if groups[-1][1] or len(groups) == 1:
            groups.append(([], {}))
        groups[-1][0].append(Path(value))
    (_, common), *rest = groups
    if common and len(rest) > 1:
        raise ValueError("signals are named both before the first file and between the files; put "
                         "each file's flags after its name")
    return [Source(path, common | flags) for paths, flags in rest for path in paths]


def parse(parser: argparse.ArgumentParser, arguments: Optional[list[str]]) -> argparse.Namespace:
    # argparse takes a list of files only in one piece, so each further one becomes an argument.
    for count, word in enumerate(parser.parse_known_args(arguments)[1]):
        if not word.startswith("-"):
            parser.add_argument(f"FILE{count}", action=InOrder, help=argparse.SUPPRESS)
    args = parser.parse_args(arguments)
    if args.node is not None and not args.write:
        parser.error("--node needs --write")
    return args
