# SPDX-License-Identifier: GPL-2.0-only
"""Finds a CSV file's data, and the names, units and settings around it.

In an ordinary file, the data begins with the first row that has numbers where the last rows have
them. The header is the nearest row above it that has a cell for each column; one that names a
wanted channel goes first, and a comment last. A row of units may follow it. Whatever else stands
above the data, or to its left, is settings. layouts.py has what an instrument does otherwise.
"""

import re
from collections import Counter
from typing import Collection, NamedTuple, Optional, Sequence

from ..limits import SIGNALS
from . import cells, layouts, names
from .layouts import Layout

SEPARATORS = ",;\t| "
MAX_PREAMBLE = 1000
RATE, INTERVAL = "sampl(?:e|ing) ?rate", "sample ?interval"
SETTING = re.compile(rf"{RATE}|{INTERVAL}|[^(\[]*=|(model|(model|serial) number|\w+ version)$",
                     re.I)
OTHER_UNIT = re.compile(r"[\[(].*[\])]|value|amperes?|m?a|", re.I)
# Such a heading says what a column holds, but not which channel that is.
NAMELESS = re.compile(r"(logic|v|volts?|voltage)? ?(\(.*\))?", re.I)
NO_HEADER = (f"found no header with the channels' names, and numbers below it, in the first "
             f"{MAX_PREAMBLE} lines; allowed is a kernel trace, an archive, VCD, or CSV with a "
             "line such as 'Time [s],VDD,video'. Bare numbers go by their column, as in --vdd 2")

Row = list[str]


class Header(NamedTuple):
    """The lists have an entry for each column."""
    layout: Layout
    skip: int
    separator: str
    names: Row
    units: Row
    labels: Row
    # All that is no data, with tabs between its cells.
    settings: str

    def setting(self, name: str, value: str = cells.NUMBER) -> Optional[str]:
        match = name and re.search(
            rf"(?<![a-z])(?:{name}) *[:=\t]\s*(?:\w+: *)?({value})(?!\d|\t\d{{3}}\b)",
            self.settings, re.I)
        return match[1] if match else None


def pick(row: Row, columns: Sequence[int]) -> Row:
    return [row[i] if i < len(row) else "" for i in columns]


def is_units(row: Row) -> bool:
    known = [cells.plain_unit(cell) in (*cells.UNITS, *cells.UNIT_WORDS, *cells.VOLTS)
             for cell in row]
    return any(known) and all(ok or OTHER_UNIT.fullmatch(cell) for ok, cell in zip(known, row))


class Head:
    """A file's first lines, split into cells. They go by their index."""

    def __init__(self, lines: Sequence[str], wanted: Collection[str]) -> None:
        self.lines = [line.replace("\N{NO-BREAK SPACE}", " ") for line in lines]
        self.wanted, self.layout = wanted, layouts.find(self.lines)
        filled = [n for n, line in enumerate(self.lines) if line.strip(SEPARATORS + '"')]
        self.uncommented = [n for n in filled if not cells.COMMENT.match(self.lines[n])]
        self.separator, self.columns = self.shape()
        self.rows = {n: [" ".join(cell.split()) if "\t" in cell else cell for cell in cells.split(
            re.sub(r"^\s*(#|%|//)", "", self.lines[n]), self.separator)] for n in filled}
        self.start = self.first_of_data()
        self.above = [n for n in filled if n < self.start]
        self.beside = [[cell * (i not in self.columns) for i, cell in enumerate(self.rows[n])]
                       for n in filled if self.start <= n < self.start + 30 and self.columns[0] > 1]

    def is_value(self, cell: str) -> bool:
        return cells.is_value(cell) or bool(cell and re.fullmatch(self.layout.value, cell, re.I))

    def shape(self) -> tuple[str, tuple[int, ...]]:
        """The separator that finds the most values in the last lines, and their usual columns."""
        def rows(separator: str) -> list[Row]:
            return [cells.split(self.lines[n], separator) for n in self.uncommented[:-10:-1]]

        def values_and_fewest_cells(separator: str) -> tuple[int, int]:
            found = [self.is_value(cell) for row in rows(separator) for cell in row if cell]
            return sum(found), -len(found)

        separator = max(SEPARATORS, key=values_and_fewest_cells)
        shapes = Counter(tuple(i for i, cell in enumerate(row) if self.is_value(cell))
                         for row in rows(separator))
        if not any(shapes):
            raise ValueError(NO_HEADER)
        return separator, max(shapes, key=lambda columns: shapes[columns] * len(columns))

    def at_data(self, n: int) -> Row:
        return pick(self.rows[n], self.columns)

    def first_of_data(self) -> int:
        def is_data(n: int, following: int) -> bool:
            row = self.at_data(n)
            return (self.is_value(row[0]) and all(self.is_value(cell) or not cell for cell in row)
                    and self.lines[n].count(self.separator) >= self.columns[-1]
                    and any(map(self.is_value, self.at_data(following))))

        last = self.uncommented[-1]
        start = next((n for n, following in zip(self.uncommented, [*self.uncommented[1:], last])
                      if is_data(n, following)), last)
        # A header of channels that are only numbered looks like data.
        row = self.rows[start]
        listed = self.listed("\n".join(self.lines[:start]).replace(", ", "\t"), len(row))
        return start + (row == listed or len(set(row)) == len(row) > 2
                        and all(map(str.isdecimal, row)) and len({*self.wanted} & {*row}) > 1)

    def listed(self, settings: str, count: int) -> Row:
        """The channels' names, if the settings have so many."""
        parts = re.findall(self.layout.channels, settings) if self.layout.channels else []
        found = [name for part in dict.fromkeys(parts) for name in re.split(r"\t|, ", part)]
        return found if len(found) == count else []

    def may_be_header(self, n: int) -> bool:
        row = [cell for cell in self.at_data(n) if cell]
        values = [*filter(cells.is_value, row)]
        return (bool(row) and not SETTING.match(row[0]) and len(set(values)) == len(values)
                and not (self.layout.no_header
                         and re.match(self.layout.no_header, "\t".join(self.at_data(n)), re.I)))

    def names_a_channel(self, n: int) -> bool:
        words = [cell for cell in self.rows[n] if not cells.is_value(cell)]
        return any(names.find(name, words)[0] for name in (*self.wanted, *SIGNALS))

    def header_and_units(self) -> tuple[int, int]:
        """-1 for a row that the file lacks."""
        units = max((n for n in self.above if is_units(self.at_data(n))), default=-1)
        rows = [n for n in self.above[::-1] if n != units and self.may_be_header(n)]
        wide = sorted((n for n in rows if len(self.rows[n]) > self.columns[-1]),
                      key=lambda n: n not in self.uncommented)
        # A header that is too short leads to a better message than none.
        short = [n for n in rows if n > units and not self.beside]
        header = [*filter(self.names_a_channel, wide), *wide, *short, -1][0]

        below = next((n for n in self.above if n > header >= 0), -1)
        if below >= 0 and (cells.time_unit(self.rows[below][0])
                           and not re.search(r"\d", self.lines[below])):
            units = below
        return header, units if units > header else -1

    def is_bare(self) -> bool:
        """It has nothing but numbers, and perhaps a title."""
        width = self.columns[-1] + 1
        return self.layout is layouts.ORDINARY and not self.beside and not any(
            len(self.rows[n]) == width or len(self.rows[n]) > width and n in self.uncommented
            or re.search(f"{RATE}|{INTERVAL}", self.lines[n], re.I) for n in self.above)


def numbered(head: Head) -> Header:
    """For bare numbers. The first column is the time if it keeps rising, as no voltage does."""
    rows = [head.rows[n] for n in head.uncommented if n >= head.start]
    width = max(map(len, rows[:2]))
    if head.separator == "," and not any("." in cell for row in rows for cell in row) and any(
            cells.level(cell) is None for row in rows for cell in row[1:]):
        raise ValueError("it has no header and no decimal point, so its commas may be decimal "
                         "commas; save it with decimal points")
    first = [row[0] for row in rows if row and re.fullmatch(cells.NUMBER, row[0])]
    steps = [cells.number(later) - cells.number(each) for each, later in zip(first, first[1:])]
    found, units = [str(count) for count in range(1, width + 1)], [""] * width
    if width > 1 and sum(step > 0 for step in steps) > 0.9 * len(steps):
        found[0], units[0] = "Time", "" if cells.are_whole(first) else "s"
    return Header(head.layout, head.start, head.separator, found, units, [""] * width, "")


def without_header(head: Head, settings: str, units: Row) -> Row:
    """Each group of columns begins with its time, unless the settings name every column."""
    columns = head.columns
    if listed := head.listed(settings, len(columns)):
        return listed
    if not (units or head.layout.time_unit or re.search(f"{RATE}|{INTERVAL}", settings, re.I)):
        raise ValueError(NO_HEADER)
    times = [i for i in columns if i - 1 not in columns and i + 1 in columns]
    channels = [i for i in columns if i not in times]
    listed = head.listed(settings, len(channels)) or [
        f"value {count}" for count, _ in enumerate(channels, 1)]
    found = dict.fromkeys(times, "Time") | dict(zip(channels, listed))
    return [found.get(i, "") for i in range(columns[-1] + 1)]


def per_column(rows: Sequence[Row], title: str, columns: Row) -> Row:
    """A setting that stands above each channel, or to its left."""
    found = [""] * len(columns)
    for row in rows if title else ():
        heads = [i for i, cell in enumerate(row) if re.fullmatch(title, cell, re.I)]
        for head, end in zip(heads, [*heads[1:], len(row)]):
            below = [i for i in range(head + 1, len(columns)) if columns[i] not in ("", "Time")]
            values = re.findall(r"CH\d: ?(\S+)", " ".join(row[head:end])) or row[head + 1:end]
            for i, value in zip(below, values[:2 if not columns[0] else None]):
                found[i] = value if not cells.is_value(value) and value else found[i]
    return found


def unit_in(name: str) -> str:
    match = names.UNIT.search(name)
    return match[1] or match[2] or "" if match else ""


def find(lines: Sequence[str], wanted: Collection[str]) -> Header:
    """`wanted` are the channels that the user named."""
    head = Head(lines, wanted)
    # "CH2" is refused, as it would be taken for column 2, which may be channel 1.
    if head.is_bare() and all(re.fullmatch(rf"({names.INVERTED})?\d+", each) for each in wanted):
        return numbered(head)

    layout, around = head.layout, [head.rows[n] for n in head.above] + head.beside
    settings = "\n".join("\t".join(row) for row in around)
    header_at, units_at = head.header_and_units()
    units = head.rows.get(units_at, [])
    found = [*head.rows.get(header_at, ())] or without_header(head, settings, units)
    units = pick(units, range(len(found)))

    # A setting among the names has its value after "=", or in the row of units.
    for i, (name, below) in enumerate(zip(found, units)):
        if i not in head.columns and ("=" in name or cells.is_value(below)
                                      or head.beside and i < head.columns[0]):
            settings += f"\n{name}\t{below}"
            found[i] = units[i] = ""
    while not found[-1]:
        found = found[:-1]

    nameless = [i for i in head.columns if i < len(found) and NAMELESS.fullmatch(found[i])]
    above = next((pick(row, nameless) for row in around for cell in row
                  if cell and re.fullmatch(layout.names_setting, cell, re.I)), None)
    listed = dict(zip(nameless, above or head.listed(settings, len(nameless))))
    units = [unit * (unit.lower() != "value") or unit_in(name) or stated
             or layout.volts * (name != "Time")
             for name, unit, stated in zip(found, units,
                                           per_column(around, layout.volts_setting, found))]
    found = [listed.get(i) or name for i, name in enumerate(found)]
    skip = max(header_at, units_at) + 1 or head.start
    return Header(layout, skip, head.separator, found, units,
                  per_column(around, layout.label_setting, found), settings)
