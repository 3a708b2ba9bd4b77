# SPDX-License-Identifier: GPL-2.0-only
"""Reads value change dumps (IEEE 1364).

We parse the format ourselves, because Debian 12 has no Python library for it.
"""

import re
from collections import deque
from itertools import chain, islice, takewhile
from typing import Iterator, NamedTuple, Sequence

from ..text import NO_LINE_END, check_time, whole_number
from . import names
from .analyser import Extent
from .channels import Channel

HEADER = re.compile(r"\$(timescale|var|scope|date|version)\s")
FEMTOSECONDS = {"s": 10**15, "ms": 10**12, "us": 10**9, "ns": 10**6, "ps": 10**3, "fs": 1}
MAX_HEADER_WORDS = 1000000
# Our own dumps say where they end, so that any cut shows.
LAST_TIME = "last-time=#"
VERSION = "panel-notebook's judge"


class Variable(NamedTuple):
    code: str
    bits: str
    name: str
    scope: str


def until_end(words: Iterator[str]) -> Iterator[str]:
    return takewhile("$end".__ne__, words)


def timescale_fs(text: str) -> int:
    match = re.fullmatch(r"([1-9]\d{0,9})([munpf]?s)", re.sub("[µμ]", "u", text.lower()))
    if not match:
        raise ValueError(f"$timescale is {text or 'missing'!r}, allowed is a whole number and one "
                         f"of {', '.join(FEMTOSECONDS)}")
    return int(match[1]) * FEMTOSECONDS[match[2]]


def read_header(all_words: Iterator[str]) -> tuple[int, int, list[Variable]]:
    """The tick in fs, the last tick if it is stated, and the channels."""
    words = islice(all_words, MAX_HEADER_WORDS)
    timescale, last_tick = "", 0
    variables: list[Variable] = []
    scopes: list[str] = []
    for word in words:
        # Anything else is a title, or what sigrok-cli prints ahead of the dump.
        fields = list(until_end(words)) if re.fullmatch(r"\$[a-z]+", word) else []
        if word == "$enddefinitions":
            return timescale_fs(timescale), last_tick, variables
        if word == "$timescale":
            timescale = "".join(fields)
        elif word == "$comment" and (stated := re.fullmatch(LAST_TIME + r"(\d+)", "".join(fields))):
            last_tick = whole_number(stated[1], "the last time")
        elif word == "$scope":
            scopes.append(" ".join(fields[1:]))
        elif word == "$upscope":
            del scopes[-1:]
        elif word == "$var" and len(fields) > 3:
            variables.append(Variable(fields[2], fields[1], " ".join(fields[3:]), ".".join(scopes)))
    raise ValueError("the file is cut off: there is no $enddefinitions in its first "
                     f"{MAX_HEADER_WORDS} words")


def code_of(channel: Channel, variables: Sequence[Variable]) -> tuple[str, bool]:
    """Also returns whether the signal is on while the channel is low."""
    short = [each.name for each in variables]
    paths = [f"{each.scope}.{each.name}" for each in variables]
    found, inverted = names.find(channel.name, short)
    if not found:
        found, inverted = names.find(channel.name, paths)
    if not found:
        raise names.not_found(channel.signal, channel.name, short)
    if len({variables[i].code for i in found}) > 1:
        raise ValueError(f"{channel.signal}: several channels are {channel.name!r}; name one of "
                         + ", ".join(f"'{paths[i]}'" for i in found))
    variable = variables[found[0]]
    if variable.bits != "1":
        raise ValueError(f"{channel.signal}: the channel {channel.name!r} has {variable.bits} "
                         "bits, allowed is 1")
    return variable.code, inverted


class Dump:
    """A file with its header read."""

    def __init__(self, blocks: Iterator[str]) -> None:
        first = next(blocks, "")
        self.is_ours = f"$version {VERSION}" in first
        self.faults: list[str] = []
        self.words = chain.from_iterable(map(self.split, chain([first], blocks)))
        self.tick_fs, self.last_tick, self.variables = read_header(self.words)
        self.names = [each.name for each in self.variables]

    def split(self, block: str) -> list[str]:
        if block.endswith("\n"):
            return block.split()
        self.faults.append(NO_LINE_END)
        return []


def read(dump: Dump, channels: Sequence[Channel]) -> Extent:
    words, variables, faults = dump.words, dump.variables, dump.faults
    tick_fs, last_tick = dump.tick_fs, dump.last_tick
    # What each word of the dump does. A floating pin (z) or one not yet known (x) is off.
    actions: dict[str, list[tuple[Channel, bool]]] = {
        value + variable.code: [] for variable in variables for value in "01xXzZ"}
    for channel in channels:
        code, inverted = code_of(channel, variables)
        for value in "01xXzZ":
            actions[value + code].append((channel, value == "10"[inverted]))

    start_ns, ns = None, 0
    for word in words:
        if word[0] == "#" and word[1:].isdecimal():
            earlier_ns, ns = ns, whole_number(word[1:], "a time") * tick_fs // 1000000
            if start_ns is None:
                start_ns = 0 if any(channel.level for channel in channels) else ns
            elif ns < earlier_ns:
                raise ValueError(f"the time goes back to {word}, after {earlier_ns / 1e9:.6f} s")
            continue
        if word not in actions:
            if word == "$comment":
                deque(until_end(words), 0)
            if word in ("$comment", "$dumpvars", "$dumpall", "$dumpon", "$end"):
                continue
            if word == "$dumpoff":
                raise ValueError(f"the dump has a gap ($dumpoff) at {ns / 1e9:.6f} s")
            if word[0] in "bBrRsS":
                # A vector's last bit is all of a one-bit channel, and no other can be named.
                word = (word[-1] if word[-1] in "01" else "z") + next(words, "")
            if word not in actions:
                raise ValueError(f"at {ns / 1e9:.6f} s the dump has {word[:40]!r}, allowed is a "
                                 "time or the value of a declared channel")
        for channel, level in actions[word]:
            if word[0] in "xX" and (channel.level or channel.changes):
                raise ValueError(f"{channel.signal}: the channel {channel.name!r} is unknown (x) "
                                 f"at {ns / 1e9:.6f} s, allowed is 0, 1 or z")
            channel.feed(ns, level)
    check_time(ns)
    if ns < last_tick * tick_fs // 1000000:
        faults.append(f"the file is cut off: its header says that it goes on to #{last_tick}")
    return Extent(start_ns or 0, ns, faults)
