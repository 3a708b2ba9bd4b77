# SPDX-License-Identifier: GPL-2.0-only
"""Reads the figures for the letters from where the benchmark has written them."""

import json
import sys
from typing import Any

from ..datasheets import DATASHEETS
from .repo import TEXTS

# The kernel's version, and two tables that each have a head and then a row for each set-up.
FIGURES = TEXTS / "figures.json"
# The judge's tables for the small series, which only its cover letter shows.
VERDICTS = TEXTS / "generic/verdicts"
FULL_ROW, PLAIN_ROW = "panel-notebook", "panel-notebook, plain"


def figures() -> Any:
    return json.loads(FIGURES.read_text("utf-8"))


def kernel() -> str:
    return str(figures()["kernel"])


def for_letter(cells: list[list[str]], name_of_plain: str) -> str:
    """The full driver is in no series, so it is left out."""
    head, *rows = cells
    ours = [[name_of_plain, *row[1:]] for row in rows if row[0] == PLAIN_ROW]
    table = [head, *ours, *(row for row in rows if not row[0].startswith(FULL_ROW))]
    widths = [max(map(len, column)) for column in zip(*table)]
    return "\n".join(" ".join(map(str.ljust, row, widths)).rstrip() for row in table)


def rules_table(name_of_plain: str) -> str:
    """The rules that each set-up breaks."""
    head, *rows = cells = figures()["rules"]
    measured = {*head, *(row[0] for row in rows)}
    if missing := [name for name in (PLAIN_ROW, *DATASHEETS) if name not in measured]:
        print(f"patches: the letter's table has no figures for {' or '.join(map(repr, missing))}. "
              "To measure them, run: python3 -m tests.emulator.bench --write", file=sys.stderr)
    return for_letter(cells, name_of_plain)


def cases_table(name_of_plain: str) -> str:
    """What the plain driver and the small series do in the cases beyond a modeset."""
    return for_letter(figures()["cases"], name_of_plain)
