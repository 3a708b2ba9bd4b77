# SPDX-License-Identifier: GPL-2.0-only
"""Fills in a cover letter, with its figures from the manual's benchmark page."""

import re
import subprocess
from contextlib import suppress
from pathlib import Path
from string import Template

from .repo import TEXTS, TOP, output

NO_HARDWARE = """\
*** SUBMITTER: give your results on real hardware here, naming the board
and the panel, or say that there are none. ***"""
UTF8 = "MIME-Version: 1.0\nContent-Type: text/plain; charset=UTF-8\nContent-Transfer-Encoding: 8bit"


def figures() -> dict[str, str]:
    """Each block that "make bench" writes into the page, by its name, as plain text."""
    page = (TOP / "Documentation/benchmark.md").read_text("utf-8")
    return {name: "\n".join(line.strip("| ").replace(" | ", " ") for line in block.splitlines()
                            if not line.startswith("```")).strip()
            for name, block in re.findall(r"<!-- bench: (\w+) -->\n(.*?)<!-- end -->", page, re.S)}


def fill(letter: Path, template: str, tree: Path, hardware: str) -> None:
    text = Template((TEXTS / template).read_text("utf-8")).substitute(
        figures(), hardware=hardware or NO_HARDWARE,
        disclosure=(TEXTS / "disclosure").read_text("utf-8").strip())
    subject, blurb = text.strip().split("\n\n", 1)
    head, body = letter.read_text("utf-8").split("\n\n", 1)
    head = head.replace("*** SUBJECT HERE ***", subject, 1)
    body = body.replace("*** BLURB HERE ***", blurb, 1)
    if not body.isascii() and "\nContent-Type:" not in head:
        head += f"\n{UTF8}"
    if (tree / ".git").exists():
        with suppress(subprocess.CalledProcessError):
            body += f"base-commit: {output('git', 'rev-parse', 'HEAD', cwd=tree)}"
    letter.write_text(f"{head}\n\n{body}", "utf-8")
