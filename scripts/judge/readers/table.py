# SPDX-License-Identifier: GPL-2.0-only
"""A CSV file with its header read: where its channels are, and how it tells the time."""

import re
from collections import Counter
from itertools import chain
from typing import Collection, Iterator, Mapping, NamedTuple, Optional

from . import cells, header, layouts, names

RADIXES = {"hex": 16, "dec": 10, "bin": 2}
PACKED_CHANNELS = 16
TIME = re.compile(r"time(?!r)|t\b|t_", re.I)


class Column(NamedTuple):
    """Where a signal is. In a column of packed numbers it is one bit."""
    at: int
    name: str
    inverted: bool
    bit: Optional[int]


class Timing(NamedTuple):
    # None if the rows are evenly spaced. Several if the channels have one each.
    columns: list[int]
    # The length of the time column's unit, or of a row if there is no such column.
    unit_ns: Optional[float]
    origin_ns: float


def rounded_unit_ns(rate: float) -> float:
    """sigrok counts whole units for a sample: at 24 MHz, 41 "ns" stand for 41.67."""
    per_second: int = next(1000**power for power in range(99) if 1000**power >= rate)
    return 1e9 / rate / (per_second // rate)


class Table:
    def __init__(self, blocks: Iterator[str], wanted: Collection[str], stem: str) -> None:
        start = ""
        for block in blocks:
            start += block
            if start.count("\n") >= header.MAX_PREAMBLE:
                break
        head = start.split("\n", header.MAX_PREAMBLE)[:header.MAX_PREAMBLE]
        self.header = found = header.find(head, wanted)
        self.first_rows = [cells.split(line, found.separator) for line in head[found.skip:]
                           if not cells.COMMENT.match(line)]
        self.blocks = chain(start.split("\n", found.skip)[found.skip:], blocks)

        # Each name that a channel goes by, with its column and its bit.
        self.places: list[tuple[str, int, Optional[int]]] = []
        self.radix = 0
        times = self.time_columns(())
        for at, name in enumerate(found.names):
            if packed := re.fullmatch(layouts.PACKED, name, re.I):
                self.radix = RADIXES[packed[1].lower()]
                self.places += [(f"Channel {bit}", at, bit) for bit in range(PACKED_CHANNELS)]
            elif name and at not in times:
                self.places.append((name, at, None))
        self.channels = [name for name, _, _ in self.places]
        more = [(label, at) for at, label in enumerate(found.labels)]
        more += [(stem, self.places[0][1])] if len(self.places) == 1 else []
        for name, at in more:
            if name and not names.find(name, self.names)[0]:
                self.places.append((name, at, None))

    @property
    def names(self) -> list[str]:
        return [name for name, _, _ in self.places]

    def columns(self, wanted: Mapping[str, str]) -> dict[str, Column]:
        # What looks like a time's name may be a channel's, if the user says so.
        places = self.places + [(name, at, None) for at, name in enumerate(self.header.names)
                                if name in wanted.values() and at in self.time_columns(())]
        columns = {}
        for signal, name in wanted.items():
            found, inverted = names.find(name, [each for each, _, _ in places])
            if not found:
                raise names.not_found(signal, name, self.names)
            if len(found) > 1:
                raise ValueError(f"{signal}: {len(found)} columns are {name!r}")
            columns[signal] = Column(places[found[0]][1], name, inverted, places[found[0]][2])
        return columns

    def time_unit(self, at: int) -> Optional[str]:
        return cells.time_unit(self.header.units[at]) or cells.time_unit(self.header.names[at])

    def time_columns(self, taken: Collection[int]) -> list[int]:
        """The first that looks like the time, and those that are named like it."""
        titles = self.header.names
        others = [at for at in range(len(titles)) if at not in taken]
        unusual = self.header.layout.time
        times = ([at for at in others if unusual and re.fullmatch(unusual, titles[at], re.I)]
                 or [at for at in others if TIME.match(titles[at])]
                 or [at for at in others if self.time_unit(at)
                     and (not at or len(titles[at]) > 2 or self.header.units[at])]
                 or [at for at in others if names.key(titles[at]) in ("x", "xaxis")])
        return [at for at in times if names.key(titles[at]) == names.key(titles[times[0]])]

    def stated_rate(self) -> Optional[float]:
        interval = self.header.setting(self.header.layout.interval_setting or header.INTERVAL,
                                       cells.NUMBER + " *(?:[munp]?s)?")
        if interval and (interval_ns := cells.QUANTITY.fullmatch(interval.lower().strip())):
            ns = cells.number(interval_ns[1]) * cells.UNIT_NS[interval_ns[2] or "s"]
            if not 0 < ns < 1e12:
                raise ValueError(f"the sample interval is {interval!r}, allowed is a time above 0")
            return 1e9 / ns
        rate = self.header.setting(header.RATE, cells.NUMBER + " *[kmg]?")
        return cells.samplerate(rate.replace(",", ".")) if rate and rate.strip("0.,") else None

    def stated_unit(self, at: int) -> Optional[str]:
        """The time's unit. Whole numbers are not taken for seconds on the layout's word alone."""
        layout = self.header.layout
        setting = self.header.setting(layout.time_unit_setting, r"\w+")
        if unit := self.time_unit(at) or cells.time_unit(setting or ""):
            return unit
        times = (row[at] for row in self.first_rows if at < len(row))
        return None if layout.time_unit == "s" and cells.are_whole(times) else layout.time_unit

    def timing(self, columns: Collection[Column], unit: Optional[str],
               rate: Optional[float]) -> Timing:
        taken = {column.at for column in columns}
        times = self.time_columns(taken) or [
            at for at in range(len(self.header.names)) if at not in taken and unit][:1]
        times = sorted({max((at for at in times if at < column.at), default=times[0])
                        for column in columns}) if times else []
        own_unit = self.stated_unit(times[0]) if times else None

        if not times or (unit or own_unit) == "samples":
            if not (rate := rate or self.stated_rate()):
                raise ValueError("no column has the time and no comment has the sample rate; give "
                                 "--samplerate, or --time-unit if the first other column is the "
                                 "time")
            origin = self.header.setting(self.header.layout.start_setting)
            return Timing(times, 1e9 / rate, cells.number(origin or "0") * 1e9)
        if not unit and self.header.layout.rounds_interval:
            if rate := rate or self.stated_rate():
                return Timing(times, rounded_unit_ns(rate), 0)
        return Timing(times, cells.UNIT_NS.get(unit or own_unit or ""), 0)

    def first_levels(self, column: Column) -> list[Optional[bool]]:
        """In the first rows. None stands for a number that is no level."""
        found = Counter(row[column.at] for row in self.first_rows if column.at < len(row))
        return [level for cell, count in found.items() if cells.is_value(cell)
                for level in [cells.level(cell)] * count]

    def has_volts(self, columns: Collection[Column]) -> bool:
        """The unit decides only if the first rows are all zeros."""
        levels = [self.first_levels(column) for column in columns if column.bit is None]
        if any(each.count(None) or each.count(True) for each in levels):
            return any(each.count(None) > each.count(True) for each in levels)
        return any(cells.plain_unit(self.header.units[column.at]) in cells.VOLTS
                   for column in columns)
