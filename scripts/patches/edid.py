# SPDX-License-Identifier: GPL-2.0-only
"""Reads the EDID that a user saved, as raw bytes or as a hex dump.

The dump may be plain hex, a C array, or the output of xxd, hexdump, od, edid-decode or
"xrandr --verbose".
"""

import re
from itertools import takewhile

from ..datasheets.edid import BLOCK, HEADER, Edid
from . import saved
from .repo import Refusal

HEX_WORD = re.compile(r"(?:0x)?((?:[0-9a-f]{2})+)", re.I)


def hex_bytes(words: list[str]) -> bytes:
    """Up to the first word that is not hex."""
    matches = takewhile(bool, map(HEX_WORD.fullmatch, words))
    return bytes.fromhex("".join(match[1] for match in matches if match))


def swap_pairs(data: bytes) -> bytes:
    return bytes(data[at ^ 1] for at in range(len(data) & ~1))


def dump_body(rows: list[list[str]], skip: int) -> bytes:
    """The bytes of a dump whose rows each begin with `skip` words, the last being an offset."""
    width = len(hex_bytes(rows[0][skip:]))
    # Later rows of a column of characters can look like hex; the header's cannot.
    has_characters = not HEX_WORD.fullmatch(rows[0][-1])
    data = b""
    for row, following in zip(rows, rows[1:] + [[]]):
        if row == ["*"] and following and re.fullmatch(r"[0-9a-f]+", following[0]):
            # hexdump and od print this for equal rows. Only od counts in octal, in 7 digits.
            octal = rows[1][0] == f"{width:07o}" and max(following[0]) < "8"
            end = min(int(following[0], 8 if octal else 16), 256 * BLOCK)
            data += data[-width:] * ((end - len(data)) // width)
        elif found := hex_bytes(row[skip:]):
            data += found[:width] if has_characters else found
        else:
            break
    return data


def could_be_header(words: list[str]) -> bool:
    start = hex_bytes(words)[:2]
    return start in (b"\0\xff", b"\xff\0") or (start == b"\0" and len(words) == 1)


def from_dump(text: str) -> list[bytes]:
    """Each EDID in the text. What stands around a dump is ignored."""
    rows = [words for line in text.splitlines()
            if (words := re.findall(r"[^\s,;:=\"'{}\[\]<>]+", line.replace("\\x", " ")))]
    found = []
    for index, row in enumerate(rows):
        for skip in range(len(row)):
            if not could_be_header(row[skip:skip + 2]):
                continue
            # Words before the header are an offset on every row, or a label on this one.
            if skip and re.fullmatch(r"(0x)?0+", row[skip - 1]):
                body = dump_body(rows[index:], skip)
            else:
                body = dump_body([row[skip:], *rows[index + 1:]], 0)
            # hexdump's default is little-endian words.
            found += [data for data in (body, swap_pairs(body)) if data.startswith(HEADER)]
    return found


def read(name: str) -> Edid:
    data = saved.read_bytes("EDID", name)
    found = [data] if data.startswith(HEADER) else from_dump(saved.decode(data))
    if not found:
        raise Refusal(f"EDID is {name!r}, which lacks the header {HEADER.hex(' ')}; "
                      "allowed is an EDID as raw bytes or as a hex dump")
    if len({each[:BLOCK] for each in found}) > 1:
        raise Refusal(f"EDID is {name!r}, which holds {len(found)} EDIDs; keep only the panel's")

    data = found[0]
    # The base block says how many follow, so it is checked first.
    length = BLOCK * (1 + (data[126] if len(data) >= BLOCK else 0))
    for at in range(0, length, BLOCK):
        if len(data) < at + BLOCK:
            raise Refusal(f"EDID is {name!r}, which is cut off after {len(data)} of {length} bytes")
        if sum(data[at:at + BLOCK]) % 256:
            raise Refusal(f"EDID is {name!r}, which has a wrong checksum in block {at // BLOCK}; "
                          "read it from the panel again")
    return Edid(data[:length])
