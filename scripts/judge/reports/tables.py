# SPDX-License-Identifier: GPL-2.0-only
"""The tables of rules and of checks. A negative time is a wrong order."""

from typing import Iterator, Sequence

from ..judging.result import Finding
from ..text import printable


def last_columns(word: str, file: str) -> str:
    return f"  {word:10}{printable(file)}".rstrip()


def verdict_and_file(each: Finding) -> str:
    return last_columns(each.check.word, each.recording.name if each.recording else "")


def of_times(times: Sequence[Finding], with_files: bool) -> Iterator[str]:
    yield (f"{'rule':6}{'from':12}{'to':12}{'limit, ms':>9}{'measured':>10}"
           + last_columns("verdict", "file" * with_files))
    for each in times:
        if rule := each.rule:
            yield (f"{rule.name:5} {rule.start!s:12}{rule.end!s:12}{rule.limit():>9}"
                   f"{each.check.measured:>10}{verdict_and_file(each)}")


def of_checks(checks: Sequence[Finding], with_files: bool) -> Iterator[str]:
    yield (f"{'check':17}{'limit':>16}{'measured':>16}"
           + last_columns("verdict", "file" * with_files))
    for each in checks:
        name, limit, measured, _ = each.check
        yield f"{name:17}{limit:>16}{measured:>16}{verdict_and_file(each)}"
