# SPDX-License-Identifier: GPL-2.0-only
"""Reads text as people save it, a block at a time, and makes it safe to show."""

import io
from math import inf
from pathlib import Path
from typing import IO, Iterator

MIB = 1 << 20
BLOCK_BYTES = MIB // 4
MAX_LINE = MIB // 16
# A kernel trace or an archive is read into memory; an analyser's file is not.
MAX_TRACE_BYTES = 64 * MIB
MAX_FILE_BYTES = 2048 * MIB
# The seconds since 1970 fit, and so do their nanoseconds in 64 bits.
MAX_SECONDS = 9 * 10**9
MAX_NS = MAX_SECONDS * 10**9
MAX_DIGITS = 30
# With more candidates, a Windows file's "µs" passes for Big5, and a VCD's symbols for UTF-16.
ENCODINGS = ["utf_8", "cp1252"]
ENCODINGS_WITH_NULS = ["utf_16", "utf_16_le", "utf_16_be", "utf_32"]

NO_LINE_END = "the last line has no line end, so the file is cut off; if it is whole, add one"


def check_size(size: int, limit: int, what: str) -> None:
    if size > limit:
        raise ValueError(f"{what} is too large, allowed is {limit // MIB} MiB")


def whole_number(digits: str, what: str) -> int:
    if len(digits) > MAX_DIGITS:
        raise ValueError(f"{what} has {len(digits)} digits, allowed is {MAX_DIGITS}")
    return int(digits)


def check_time(ns: float) -> None:
    if not abs(ns) <= MAX_NS:
        raise ValueError(f"a time is {ns / 1e9:.3g} s, allowed is up to {MAX_SECONDS:.0e} s")


def as_text(file: IO[bytes], sample: bytes) -> IO[str]:
    try:
        from charset_normalizer import from_bytes
    except ImportError:
        raise ValueError("charset-normalizer is needed to read a text file: sudo apt install "
                         "python3-charset-normalizer") from None
    # Data looks less like prose than the default threshold allows.
    best = from_bytes(sample, threshold=inf,
                      cp_isolation=ENCODINGS_WITH_NULS if b"\0" in sample else ENCODINGS).best()
    return io.TextIOWrapper(file, best.encoding if best else "utf_8", "backslashreplace")


def decode(data: bytes) -> str:
    """Without a byte-order mark, or the Ctrl-Z with which DOS ends a file."""
    return as_text(io.BytesIO(data), data).read().removeprefix("\ufeff").removesuffix("\x1a")


def blocks(file: IO[bytes], start: bytes) -> Iterator[str]:
    """Whole lines that end in \\n, but for the file's last. `start` is a copy of its start."""
    # The sample must not end within a character.
    sample, size = start[:len(start) & ~3], 0
    while sample[-1:] > b"\x7f":
        sample = sample[:-4]
    with as_text(file, sample) as lines:
        while block := lines.read(BLOCK_BYTES) + lines.readline(MAX_LINE + 1):
            size += len(block)
            check_size(size, MAX_FILE_BYTES, "the file")
            block, end, rest = block.removeprefix("\ufeff").rpartition("\n")
            if len(rest) > MAX_LINE or "\0" in block + rest:
                raise ValueError(f"not text: it has a NUL byte or a line of over {MAX_LINE} "
                                 "characters. Export an instrument's own format as CSV or VCD")
            yield from filter(None, [block + end, rest.strip(" \t\x1a")])


def open_bytes(path: Path) -> io.BufferedReader:
    """Its peek() shows the first block without a seek, which a pipe does not allow."""
    return io.BufferedReader(io.FileIO(str(path)), BLOCK_BYTES)


def blocks_of(path: Path) -> Iterator[str]:
    with open_bytes(path) as file:
        yield from blocks(file, file.peek())


def save(path: Path, content: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(content, "utf-8")


def whole(parts: Iterator[str]) -> str:
    size, read = 0, []
    for part in parts:
        size += len(part)
        check_size(size, MAX_TRACE_BYTES, "the trace")
        read.append(part)
    return "".join(read)


def printable(words: str) -> str:
    """With an escape for each character that a terminal would obey or XML would refuse."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in words)
