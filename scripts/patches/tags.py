# SPDX-License-Identifier: GPL-2.0-only
"""The Assisted-by tag, whose form differs from one kernel to the next."""

import re
import sys
from pathlib import Path

from .repo import Refusal

RULES = "Documentation/process/coding-assistants.rst"


def assisted_by(tree: Path, value: str) -> str:
    """The value is 1, or AGENT:MODEL, or names of tools, or AGENT:MODEL and then tools."""
    rules = (tree / RULES).read_text("utf-8") if (tree / RULES).is_file() else ""
    form = re.search(r"^\s+Assisted-by: ((\S+).*)", rules, re.M)
    if not form:
        raise Refusal(f"ASSISTED_BY is {value!r}, but KERNEL_TREE asks for no such tag in {RULES}; "
                      "leave ASSISTED_BY out")
    if not value.isprintable() or not value.strip():
        raise Refusal(f"ASSISTED_BY is {value!r}, allowed is 1 or one line of words")

    words = [] if value == "1" else value.split()
    agent = words.pop(0) if words and re.fullmatch(r"LLM|[^:]+:[^:]+", words[0]) else ""
    if form[2] == "LLM":
        if ":" in agent:
            print(f"patches: {agent} is left out, as KERNEL_TREE asks for "
                  f"'Assisted-by: {form[1]}'", file=sys.stderr)
        return " ".join(["Assisted-by: LLM", *words])
    # Of a form that we do not know, we can only check that the submitter has filled it in.
    if value == "1" or ":" in form[2] and ":" not in agent:
        raise Refusal(f"ASSISTED_BY is {value!r}, allowed by KERNEL_TREE's {RULES} is {form[1]!r}")
    return " ".join(["Assisted-by:", *value.split()])
