# SPDX-License-Identifier: GPL-2.0-only
"""Reads the cells of a CSV file: numbers, levels, times and their units."""

import csv
import re
from datetime import datetime, timezone
from typing import Iterable, Optional

UNIT_NS = {"s": 1e9, "ms": 1e6, "us": 1e3, "ns": 1.0, "ps": 1e-3}
UNITS = (*UNIT_NS, "samples")
UNIT_WORDS = {"sec": "s", "second": "s", "seconds": "s", "milliseconds": "ms",
              "microseconds": "us", "nanoseconds": "ns", "picoseconds": "ps",
              "sample": "samples", "ticks": "samples", "sequence": "samples"}
VOLTS = {"v": 1.0, "v dc": 1.0, "volt": 1.0, "volts": 1.0, "mv": 1e-3, "uv": 1e-6}
LEVELS = {"0": False, "1": True, "false": False, "true": True, "low": False, "high": True}
PREFIXES = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9}

NUMBER = r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d\d?\d?)?"
QUANTITY = re.compile(rf"({NUMBER})\s*(\S*s|[mu]?V)?")
OVER_RANGE = re.compile(r"[-+]?(∞|inf(inity)?)", re.I)
ISO_TIME = re.compile(r"(\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d)(?:[.,](\d{1,12}))?"
                      r"(Z|[-+]\d\d:?\d\d)?")
# Thousands, or three decimals?
GROUPED = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")
# As in "4.647 800 ms".
SPACED_DECIMALS = re.compile(r"(\d+\.\d{3})((?: \d{3})+)")
# A semicolon may also follow an empty first cell.
COMMENT = re.compile(r"\s*(#|//|%|```|;(?![;\d+-]))")


def split(line: str, separator: str) -> list[str]:
    """Without the empty cells at the end."""
    try:
        row = next(csv.reader([line.strip(" ")], delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise ValueError(f"not CSV: {error}") from None
    found = [cell.strip() for cell in row]
    while found and not found[-1]:
        found.pop()
    return found


def row_of(line: str, separator: str, width: int) -> Optional[list[str]]:
    """A row of data, unless it is a comment or empty."""
    row = split(line, separator)
    if line.count(separator) >= width - 1 and row:
        row += [""] * (width - len(row))
    # A whole row is data, though its time be a spreadsheet's "#N/A".
    if not row or COMMENT.match(line) and not (len(row) > 1 and all(map(is_value, row[1:]))):
        return None
    if len(row) != width:
        raise ValueError(f"it has {len(row)} cells, and the header {width}: the file is cut off, "
                         "or a decimal comma is taken for a separator")
    return row


def joined(cell: str) -> str:
    return SPACED_DECIMALS.sub(lambda match: match[1] + match[2].replace(" ", ""), cell)


def is_value(cell: str) -> bool:
    return bool(QUANTITY.fullmatch(joined(cell)) or cell.lower() in LEVELS
                or ISO_TIME.fullmatch(cell) or OVER_RANGE.fullmatch(cell)
                or re.fullmatch(r"-?\d+([ .,']\d{3})+[.,]?\d*", cell))


def level(cell: str) -> Optional[bool]:
    return LEVELS.get(re.sub(r"([.,]0*)?(e\+?0+)?$", "", cell.lower()))


def number(text: str) -> float:
    return float(text.replace(",", "."))


def are_whole(times: Iterable[str]) -> bool:
    """Such times count samples or small units, and are not taken for seconds."""
    return all(number(cell).is_integer() for cell in times if re.fullmatch(NUMBER, cell))


def plain_unit(text: str) -> str:
    return re.sub(r"Â?µ|μ|\\xb5", "u", text).lower().strip("()[] ")


def time_unit(text: str) -> Optional[str]:
    # A "µ" that an encoding has lost must not leave "s".
    words = re.findall(r"[a-zà-ÿ?\ufffd]+", plain_unit(text))
    return next((unit for word in words[::-1] if (unit := UNIT_WORDS.get(word, word)) in UNITS),
                None)


def samplerate(text: str) -> float:
    """In Hz, from the likes of "24 MHz", "1m", "50 kSa/s" and "500000"."""
    match = re.fullmatch(r"(\d+(?:\.\d+)?(?:e[-+]?\d\d?)?) *([kmg]?)(?:hz|sa?/s)?",
                         text.strip().lower())
    if not match or not 1e-6 <= float(match[1]) <= 1e15:
        raise ValueError(f"the sample rate is {text[:40]!r}, allowed is a form like 1000000 or "
                         "1MHz")
    return float(match[1]) * PREFIXES[match[2]]


class Times:
    """Reads the time column. A date counts from the first one's second."""

    def __init__(self, unit_ns: Optional[float], separator: str) -> None:
        self.unit_ns, self.separator = unit_ns, separator
        # The first time that may have its thousands grouped, until one shows that none has.
        self.grouped: Optional[str] = ""
        self.first_date: Optional[datetime] = None
        self.second, self.second_ns = ("", ""), 0

    def date_ns(self, date: "re.Match[str]") -> int:
        second, fraction, zone = date.groups("")
        if (second, zone) != self.second:
            when = datetime.fromisoformat(second + re.sub(r":?(\d\d)$", r":\1", zone.strip("Z")))
            when = when.replace(tzinfo=when.tzinfo or timezone.utc)
            self.first_date = self.first_date or when
            self.second = second, zone
            self.second_ns = int((when - self.first_date).total_seconds()) * 10**9
        return self.second_ns + int(fraction[:9].ljust(9, "0"))

    def ns(self, cell: str) -> int:
        if date := ISO_TIME.fullmatch(cell):
            return self.date_ns(date)
        match = QUANTITY.fullmatch(joined(cell))
        unit_ns = UNIT_NS.get(time_unit(match[2]) or "") if match and match[2] else None
        if not match or match[2] and not unit_ns or abs(number(match[1])) > 1e30:
            raise ValueError(f"the time is {cell[:40]!r}, allowed is an ISO date, or a number with "
                             "a decimal point or comma and no thousands separator")
        if not (unit_ns := unit_ns or self.unit_ns):
            raise ValueError("the time has no unit; put one in its header, as in 'Time [s]', "
                             "or give --time-unit")
        if self.grouped is not None and re.search("[.,]", match[1]):
            plain = self.separator == "," and "." in cell
            self.grouped = self.grouped or cell if GROUPED.fullmatch(cell) and not plain else None
        return round(number(match[1]) * unit_ns)

    def check_grouping(self) -> None:
        if self.grouped:
            raise ValueError(f"the time {self.grouped!r} may have decimals or a thousands "
                             "separator; save the times with more than three decimals, or none")
