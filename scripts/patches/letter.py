# SPDX-License-Identifier: GPL-2.0-only
"""Fills in the cover letters and the commit messages, and works out their figures."""

import subprocess
from contextlib import suppress
from pathlib import Path
from string import Template
from typing import Iterable, Mapping, Sequence

from ..datasheets import DATASHEETS, Datasheet
from ..judge.limits import HPD, SIGNALS, rules_for
from . import benchmark
from .repo import TEXTS, output

NO_HARDWARE = """\
*** SUBMITTER: give your results on real hardware here, naming the board
and the panel, or say that there are none. ***"""
CHANGES = """\
Changes in v{}:
*** SUBMITTER: list what has changed since v{}, and link to it. ***"""
UTF8 = "MIME-Version: 1.0\nContent-Type: text/plain; charset=UTF-8\nContent-Transfer-Encoding: 8bit"


def span(values: Iterable[int]) -> str:
    low, *others = sorted(set(values))
    return f"{low} to {others[-1]}" if others else str(low)


def panel_list(sheets: Iterable[Datasheet]) -> str:
    return "\n".join(sorted(f"- {sheet.name} ({'eDP' if sheet.edp else 'LVDS'})"
                            for sheet in sheets))


def facts(sheets: Sequence[Datasheet]) -> dict[str, str]:
    """What any text may say about a series with these panels."""
    steps = [step for sheet in sheets for step in sheet.sequence if step.name.startswith("T")]
    values = "".join(step.grades[:2] for step in steps).replace("-", "")
    edges = "".join(step.grades[2] for step in steps)
    return {
        "panels": panel_list(sheets),
        "rule_count": span(len(rules_for(panel, set(SIGNALS) - {HPD}))
                           for panel, sheet in DATASHEETS.items() if sheet in sheets),
        "vdd_limit": span(limit for sheet in sheets
                          if not sheet.edp and (limit := sheet.pins["video_to_vdd"][1])),
        "supply_delay": span(sheet.pins["pwm_to_vled"][0] for sheet in sheets),
        "values": str(len(values)), "own_values": str(values.count("D")),
        "edges": str(len(edges)), "own_edges": str(edges.count("D")),
        "kernel": benchmark.kernel(),
    }


def from_template(name: str, words: Mapping[str, str]) -> str:
    return Template((TEXTS / name).read_text("utf-8")).substitute(words).strip()


def text(series: str, words: Mapping[str, str], hardware: str, version: int) -> str:
    return from_template(f"{series}/cover-letter", {
        **words, "hardware": hardware or NO_HARDWARE, "disclosure": from_template("disclosure", {}),
        "changes": CHANGES.format(version, version - 1) if version > 1 else ""})


def fill(letter: Path, message: str, tree: Path) -> None:
    """Put the message in the place of git's placeholders."""
    subject, blurb = message.split("\n\n", 1)
    head, body = letter.read_text("utf-8").split("\n\n", 1)
    head = head.replace("*** SUBJECT HERE ***", subject, 1)
    body = body.replace("*** BLURB HERE ***", blurb, 1)
    if not body.isascii() and "\nContent-Type:" not in head:
        head += f"\n{UTF8}"
    if (tree / ".git").exists():
        with suppress(subprocess.CalledProcessError):
            body += f"base-commit: {output('git', 'rev-parse', 'HEAD', cwd=tree)}"
    letter.write_text(f"{head}\n\n{body}", "utf-8")
