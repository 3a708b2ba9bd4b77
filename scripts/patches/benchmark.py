# SPDX-License-Identifier: GPL-2.0-only
"""Reads the figures for the letters from where the benchmark has written them."""

import re
import sys

from ..datasheets import DATASHEETS
from .repo import TEXTS, TOP

PAGE = TOP / "Documentation/benchmark.md"
# The judge's tables for the small series, which only its cover letter shows.
VERDICTS = TEXTS / "generic/verdicts"
FULL_ROW, PLAIN_ROW = "panel-notebook", "panel-notebook, plain"


def blocks() -> dict[str, str]:
    """Each block that "make bench" writes into the page, by its name."""
    return dict(re.findall(r"<!-- bench: (\w+) -->\n(.*?)<!-- end -->", PAGE.read_text("utf-8"),
                           re.S))


def rules_cells() -> list[list[str]]:
    """The table of broken rules: its head, and then a row for each set-up."""
    head, _, *rows = ([cell.strip() for cell in line.strip("|").split("|")]
                      for line in blocks()["rules"].strip().splitlines())
    return [head, *rows]


def kernel() -> str:
    return str(re.findall(r"Linux (\d+\.\d+)", blocks()["kernel"])[0])


def rules_table(name_of_plain: str) -> str:
    """The rules that each set-up breaks. The full driver is in no series, so it is left out."""
    head, *rows = rules_cells()
    measured = {*head, *(row[0] for row in rows)}
    if missing := [name for name in (PLAIN_ROW, *DATASHEETS) if name not in measured]:
        print(f"patches: the letter's table has no figures for {' or '.join(map(repr, missing))}. "
              "To measure them, run: python3 -m tests.emulator.bench --write", file=sys.stderr)

    ours = [[name_of_plain, *row[1:]] for row in rows if row[0] == PLAIN_ROW]
    table = [head, *ours, *(row for row in rows if not row[0].startswith(FULL_ROW))]
    widths = [max(map(len, column)) for column in zip(*table)]
    return "\n".join(" ".join(map(str.ljust, row, widths)).rstrip() for row in table)
