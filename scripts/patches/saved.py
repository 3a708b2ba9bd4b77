# SPDX-License-Identifier: GPL-2.0-only
"""Reads the submitter's files, as editors and terminals save them."""

import re
from pathlib import Path

from ..judge import text
from .repo import Refusal

MAX_BYTES = 1 << 20


def read_bytes(variable: str, name: str) -> bytes:
    try:
        with Path(name).expanduser().open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise Refusal(f"{variable} is {name!r}, which cannot be read: {error.strerror}") from None
    if not 0 < len(data) <= MAX_BYTES:
        raise Refusal(f"{variable} is {name!r}, which is {'too long' if data else 'empty'}; "
                      f"allowed is 1 to {MAX_BYTES} bytes")
    return data


def decode(data: bytes) -> str:
    """Without a terminal's colours."""
    try:
        return re.sub(r"\x1b\[[\d;]*[mK]", "", text.decode(data))
    except ValueError as error:
        raise Refusal(error) from None


def read_paragraph(variable: str, name: str) -> str:
    lines = decode(read_bytes(variable, name)).splitlines()
    paragraph = "\n".join(line.rstrip() for line in lines).strip("\n")
    # A short binary file may pass for UTF-16, but then has no English in it.
    if (not re.search("[A-Za-z]", paragraph)
            or re.search(r"[\x00-\x08\x0e-\x1f\x7f-\x9f]", paragraph)):
        raise Refusal(f"{variable} is {name!r}, allowed is a file of plain text in UTF-8")
    return paragraph
