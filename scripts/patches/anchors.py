# SPDX-License-Identifier: GPL-2.0-only
"""Edits a kernel file at places that short patterns find, so that we hold none of its code."""

import re
from pathlib import Path
from typing import NoReturn

from .repo import Refusal, read_from_tree


class Source:
    def __init__(self, tree: Path, path: Path) -> None:
        self.path, self.text = path, read_from_tree(tree, path)

    def moved(self, what: str) -> NoReturn:
        raise Refusal(f"KERNEL_TREE has moved: {self.path} {what}. The small series fits Linux "
                      "6.12 to 7.3. Write it against one of those and rebase it, or update "
                      "scripts/patches/generic.py.")

    def refuse_if_present(self, words: str) -> None:
        if re.search(rf"(?<![\w.-]){re.escape(words)}(?![\w.-])", self.text):
            raise Refusal(f"KERNEL_TREE has {words} in {self.path} already")

    def find_all(self, pattern: str, within: str = "") -> list[re.Match[str]]:
        """At least one match, in the whole file or in the function, struct or array `within`."""
        start, end = 0, len(self.text)
        if within:
            block = re.search(rf"^(?=\w).*\b{within}\b[^;{{]*{{\n(?s:.*?)^}}", self.text, re.M)
            if not block:
                self.moved(f"has no {within}")
            start, end = block.span()
        matches = list(re.compile(pattern, re.M).finditer(self.text, start, end))
        if not matches:
            self.moved(f"has nothing like '{pattern}'" + (within and f" in {within}"))
        return matches

    def find(self, pattern: str, within: str = "") -> re.Match[str]:
        match, *others = self.find_all(pattern, within)
        if others:
            self.moved(f"has '{pattern}' more than once" + (within and f" in {within}"))
        return match

    def insert(self, at: int, text: str) -> None:
        self.text = self.text[:at] + text + self.text[at:]

    def replace(self, match: re.Match[str], text: str) -> None:
        self.text = self.text[:match.start()] + text + self.text[match.end():]

    def insert_sorted(self, pattern: str, key: str, text: str, within: str = "") -> None:
        """After the last of the entries whose group 1 does not sort after the key.

        The kernel's lists have a few strays, so count the entries rather than trust the first.
        """
        entries = self.find_all(pattern, within)
        before = [entry[1] <= key for entry in entries]
        place = min(range(len(entries) + 1),
                    key=lambda at: before[:at].count(False) + before[at:].count(True))
        self.insert(entries[place - 1].end() if place else entries[0].start(), text)
