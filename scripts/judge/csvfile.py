# SPDX-License-Identifier: GPL-2.0-only
"""Reads a logic analyser's CSV export: a row for each change, or for each sample."""

import csv
import re
from functools import lru_cache
from itertools import chain, groupby, islice
from operator import countOf
from typing import Iterator, NamedTuple, Optional, Sequence

from .analyser import Extent
from .channels import Channel

SEPARATORS = ",;\t| "
MAX_PREAMBLE = 1000
MAX_KNOWN = 1024
COMMENT = ("#", ";", "//", "%", "```")
UNIT_NS = {"s": 1e9, "ms": 1e6, "us": 1e3, "ns": 1.0, "ps": 1e-3}
UNITS = (*UNIT_NS, "samples")
UNIT_WORDS = {"sec": "s", "seconds": "s", "milliseconds": "ms", "microseconds": "us",
              "nanoseconds": "ns", "picoseconds": "ps", "sample": "samples", "ticks": "samples"}
LEVELS = {"0": False, "1": True, "false": False, "true": True, "low": False, "high": True}
PREFIXES = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9}
# sigrok names the channels here, and heads each column "logic" unless it is told otherwise.
SIGROK_CHANNELS = re.compile(r"; Channels \(\d+/\d+\): (.*)")
# Thousands, or three decimals?
GROUPED = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")


class Layout(NamedTuple):
    separator: str
    width: int
    columns: list[int]
    time_column: Optional[int]
    # The length of the time column's unit, or of a row if there is no such column.
    unit_ns: Optional[float]


def samplerate(text: str) -> float:
    """In Hz, from the likes of "24 MHz", "1m" and "500000"."""
    match = re.fullmatch(r"(\d+(?:\.\d+)?) *([kmg]?)(?:hz)?", text.strip().lower())
    if not match or not float(match[1]):
        raise ValueError(f"the sample rate is {text!r}, allowed is a form like 1000000 or 1MHz")
    return float(match[1]) * PREFIXES[match[2]]


def unit_in(text: str) -> Optional[str]:
    words = re.findall(r"[a-z]+", re.sub(r"µ|μ|\\xb5", "u", text).lower())
    return next((unit for word in words[::-1] if (unit := UNIT_WORDS.get(word, word)) in UNITS),
                None)


def cells(line: str, separator: str) -> list[str]:
    try:
        row = next(csv.reader([line.strip(" ")], delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise ValueError(f"not CSV: {error}") from None
    found = [cell.strip() for cell in row]
    while found and not found[-1]:
        found.pop()
    return found


def is_data(row: Sequence[str]) -> bool:
    return len(row) > 1 and sum(cell.lower() in LEVELS for cell in row) >= len(row) - 1


def find_header(head: Sequence[str], channels: Sequence[Channel]) -> tuple[int, str, list[str]]:
    """The number of lines above the data, the separator, and the columns' names."""
    listed: list[str] = []
    best = (0, 0), 0, ",", listed
    for number, line in enumerate(head, 1):
        if match := SIGROK_CHANNELS.match(line):
            listed = cells(match[1], ",")
            continue
        for separator in SEPARATORS:
            row = cells(line.removeprefix("#"), separator)
            if listed and row.count("logic") == len(listed):
                names = iter(listed)
                return number, separator, [next(names) if c == "logic" else c for c in row]
            if len(row) == len(listed) and is_data(row) and row != listed:
                return number - 1, separator, listed
            # A title may name the channels too, but has no rows of its width below it.
            below = next((other for other in head[number:] if other.strip(SEPARATORS)
                          and not other.startswith(COMMENT)), "")
            fits = len(row) > 1 and len(row) in (len(cells(below, separator)),
                                                 below.count(separator) + 1)
            score = sum(bool(channel.find(row)) for channel in channels), int(fits)
            if score > best[0] and (score[0] or not is_data(row)):
                best = score, number, separator, row
        if best[0] == (len(channels), 1):
            break
    if not best[3]:
        raise ValueError(f"found no header with the channels' names in the first {MAX_PREAMBLE} "
                         "lines; allowed is a kernel trace, an archive, VCD or CSV")
    return best[1:]


def find_layout(head: Sequence[str], channels: Sequence[Channel], unit: Optional[str],
                rate: Optional[float]) -> tuple[int, Layout]:
    skip, separator, names = find_header(head, channels)
    columns = []
    for channel in channels:
        found = channel.find(names)
        if not found:
            raise channel.not_found(names)
        if len(found) > 1:
            raise ValueError(f"{channel.signal}: {len(found)} columns are {channel.name!r}")
        columns += found

    units = cells(head[skip], separator) if skip < len(head) else []
    if units and unit_in(units[0]) and not re.search(r"\d", head[skip]):
        names[0] += f" [{units[0]}]"
        skip += 1

    preamble = "\n".join(head[:skip])
    stated = re.search(r"sample ?rate: *([\d.]+ *[kmg]?(?:hz)?)", preamble, re.I)
    rate = rate or (samplerate(stated[1]) if stated and stated[1][0] != "0" else None)

    others = [i for i in range(len(names)) if i not in columns]
    times = ([i for i in others if re.match(r"time(?!r)|t\b|t_", names[i], re.I)]
             or [i for i in others if unit_in(names[i]) and (not i or len(names[i]) > 2)]
             or (others if unit else []))
    if not times or not unit and unit_in(names[times[0]]) == "samples":
        unit = "samples"
    if unit == "samples":
        if not rate:
            raise ValueError("no column has the time and no comment has the sample rate; give "
                             "--samplerate, or --time-unit if the first other column is the time")
        unit_ns: Optional[float] = 1e9 / rate
    elif not unit and rate and "generated by libsigrok " in preamble:
        unit_ns = sigrok_unit_ns(rate)
    else:
        unit_ns = UNIT_NS.get(unit or unit_in(names[times[0]]) or "")
    return skip, Layout(separator, len(names), columns, times[0] if times else None, unit_ns)


def sigrok_unit_ns(rate: float) -> float:
    """sigrok counts whole units for a sample: at 24 MHz, 41 "ns" stand for 41.67."""
    per_second: int = next(1000**power for power in range(99) if 1000**power >= rate)
    return 1e9 / rate / (per_second // rate)


class Rows:
    """Feeds the rows to the channels."""

    def __init__(self, layout: Layout, channels: Sequence[Channel]) -> None:
        self.layout, self.channels = layout, channels
        self.start_ns: Optional[int] = None
        self.ns = 0
        # The first time that may have its thousands grouped, until one shows that none has.
        self.grouped: Optional[str] = ""

    def parse(self, line: str) -> Optional[tuple[list[str], list[bool]]]:
        """The cells and the channels' levels, unless it is a comment or an empty row."""
        row = cells(line, self.layout.separator)
        if line.count(self.layout.separator) >= self.layout.width - 1 and row:
            row += [""] * (self.layout.width - len(row))
        # A whole row is data, though its time be a spreadsheet's "#N/A".
        if not row or line.lstrip().startswith(COMMENT) and not is_data(row):
            return None
        if len(row) != self.layout.width:
            raise ValueError(f"it has {len(row)} cells, and the header {self.layout.width}: the "
                             "file is cut off, or a decimal comma is taken for a separator")
        levels = []
        for channel, column in zip(self.channels, self.layout.columns):
            level = LEVELS.get(re.sub(r"[.,]0*$", "", row[column]).lower())
            if level is None:
                raise ValueError(f"{channel.name!r} is {row[column][:40]!r}, allowed is 0 or 1")
            levels.append(level != channel.inverted)
        return row, levels

    def time_ns(self, cell: str) -> int:
        match = re.fullmatch(r"([-+]?\d*[.,]?\d*(?:[eE][-+]?\d\d?)?)\s*(\S*s)?", cell)
        unit_ns = UNIT_NS.get(unit_in(match[2]) or "") if match and match[2] else None
        if not match or not re.search(r"\d", match[1]) or match[2] and not unit_ns:
            raise ValueError(f"the time is {cell[:40]!r}, allowed is a number with a decimal "
                             "point or comma and no thousands separator")
        if not (unit_ns := unit_ns or self.layout.unit_ns):
            raise ValueError("the time has no unit; put one in its header, as in 'Time [s]', "
                             "or give --time-unit")
        if self.grouped is not None and re.search("[.,]", match[1]):
            plain = self.layout.separator == "," and "." in cell
            self.grouped = self.grouped or cell if GROUPED.fullmatch(cell) and not plain else None
        return round(float(match[1].replace(",", ".")) * unit_ns)

    def feed(self, ns: int, levels: Sequence[bool]) -> None:
        if self.start_ns is None:
            self.start_ns = ns
        elif ns < self.ns:
            raise ValueError(f"the time goes back from {self.ns / 1e9:.9f} s to {ns / 1e9:.9f} s")
        self.ns = ns
        for channel, level in zip(self.channels, levels):
            if level != channel.level:
                channel.feed(ns, level)


def read(blocks: Iterator[str], channels: Sequence[Channel], unit: Optional[str] = None,
         rate: Optional[float] = None) -> Extent:
    lines = chain.from_iterable(block.removesuffix("\n").split("\n") for block in blocks)
    head = list(islice(lines, MAX_PREAMBLE))
    skip, layout = find_layout(head, channels, unit, rate)
    rows = Rows(layout, channels)
    (read_samples if layout.time_column is None else read_changes)(
        rows, chain(head[skip:], lines), skip)
    if rows.start_ns is None:
        raise ValueError("the file is cut off: there is no row below the header")
    if rows.grouped:
        raise ValueError(f"the time {rows.grouped!r} may have decimals or a thousands separator; "
                         "save the times with more than three decimals, or with none")
    return Extent(rows.start_ns, rows.ns, [])


def read_samples(rows: Rows, lines: Iterator[str], number: int) -> None:
    """Millions of rows are alike, so each is parsed once and each run is only counted."""
    parse = lru_cache(MAX_KNOWN)(rows.parse)
    sample, sample_ns = 0, rows.layout.unit_ns or 0
    for line, run in groupby(lines):
        try:
            parsed = parse(line)
        except ValueError as error:
            raise ValueError(f"line {number + 1}: {error}") from None
        count = countOf(run, line)
        number += count
        if parsed:
            rows.feed(round(sample * sample_ns), parsed[1])
            sample += count
    rows.ns = round((sample - 1) * sample_ns)


def read_changes(rows: Rows, lines: Iterator[str], skipped: int) -> None:
    """A row that differs from a known one only in a plain time at its start is not parsed."""
    separator, _, _, time_column, unit_ns = rows.layout
    known: dict[str, list[bool]] = {}
    for number, line in enumerate(lines, skipped + 1):
        time, _, rest = line.partition(separator)
        try:
            if rest in known and unit_ns and (rows.grouped is None or time.isdecimal()):
                try:
                    ns = round(float(time.strip('"').replace(",", ".")) * unit_ns)
                except (ValueError, OverflowError):
                    pass
                else:
                    rows.feed(ns, known[rest])
                    continue
            if parsed := rows.parse(line):
                rows.feed(rows.time_ns(parsed[0][time_column or 0]), parsed[1])
                if time_column == 0 and time.strip('" ') == parsed[0][0] and len(known) < MAX_KNOWN:
                    known[rest] = parsed[1]
        except ValueError as error:
            raise ValueError(f"line {number}: {error}") from None
