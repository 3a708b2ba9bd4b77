# SPDX-License-Identifier: GPL-2.0-only
"""Takes a later patch's lines out of a source file, going by the file's indentation.

A block is a comment, the line that follows it, and whatever is indented under that line.
"""

import re
from typing import Iterator, NamedTuple

COMMENT = re.compile(r"\s*(/\*|\*|# )")
# The name of a file's own function, table, macro or list of test parameters.
LOCAL_NAME = re.compile(
    r"static (?:const struct (?:\w+ )?\{.*?^\} |[^=(\n{]*?)(\w+)(?:\(|\[\]| =|;)"
    r"|#define (\w+)|KUNIT_ARRAY_PARAM\w*\((\w+)", re.M | re.S)
# What goes whole if a word is anywhere in it.
SCHEMA_UNITS = r"  - (if:|\|)|dependencies:"
TEST_UNITS = r"static (?!const|struct kunit_).*\(|\t{\n"


class Block(NamedTuple):
    comment: list[str]
    head: list[str]
    body: list[str]
    end: list[str]


def depth(line: str) -> int:
    line = line.expandtabs()
    return len(line) - len(line.lstrip())


def goes_on(head: str, following: str) -> bool:
    """Whether a C statement, or a table with the type of its rows, has more before its body."""
    code = re.sub(r'"(\\.|[^"])*"', "", head)
    return (code.count("(") > code.count(")") or following == "{\n"
            or bool(re.search(r"([\\=?|&]| :)\n$", code))
            or bool(re.match(r"static const struct (\w+ )?{\n", code) and "\n}" not in code))


def blocks(lines: list[str], is_c: bool) -> Iterator[Block]:
    def is_in_body(at: int, head: str) -> bool:
        code = (line for line in lines[at:] if line.strip() and not COMMENT.match(line))
        return bool(head.strip()) and depth(next(code, "")) > depth(head)

    at = 0
    while at < len(lines):
        comment = at
        while at + 1 < len(lines) and COMMENT.match(lines[at]):
            at += 1
        head, at = at, at + 1
        while is_c and at < len(lines) and goes_on("".join(lines[head:at]), lines[at]):
            at += 1
        body = at
        while is_in_body(at, lines[head]):
            at += 1
        end = at
        # The brace after an "else" belongs to the whole chain.
        if (at < len(lines) and re.match(r"\s*}(?! else)", lines[at])
                and re.match(r"\s*[^\s}].*{\n$|\s*{\n$", "".join(lines[head:body]), re.S)):
            at += 1
        yield Block(lines[comment:head], lines[head:body], lines[body:end], lines[end:at])


def without(lines: list[str], words: str, units: str, is_c: bool) -> list[str]:
    """Drops each block whose head has one of the words, or whose whole body has gone."""
    kept: list[str] = []
    gone = ""
    for block in blocks(lines, is_c):
        head = "".join(block.head)
        body = without(block.body, words, units, is_c)
        searched = head + "".join(block.body) if re.match(units, head) else head
        checks_gone_call = head.strip() == "if (ret)" and re.match(r"\s*ret = (?!.*\bret\b)", gone)
        if re.search(words, searched) or checks_gone_call or (block.body and not body):
            gone = head
            continue

        if head.strip() == "else" and gone.lstrip().startswith("if "):
            kept += [line.removeprefix("\t") for line in body]
        else:
            kept += block.comment + block.head + body + block.end
        gone = ""
    return kept


def local_names(text: str) -> set[str]:
    matches = (LOCAL_NAME.match("".join(block.head))
               for block in blocks(text.splitlines(True), True))
    return {match[1] or match[2] or f"{match[3]}_gen_params" for match in matches if match}


def is_unused(name: str, text: str) -> bool:
    """A list of parameters is the one kind that is not defined under its name."""
    return len(re.findall(rf"\b{name}\b", text)) < (1 if name.endswith("_gen_params") else 2)


def tidy(text: str) -> str:
    for untidy, clean in [(r"\n{3,}", "\n\n"), (r"{\n\n", "{\n"), (r"\n\n(\t*})", r"\n\1"),
                          (r"\n+$", "\n")]:
        text = re.sub(untidy, clean, text)
    return text


def cut_schema(text: str, words: str) -> str:
    return tidy("".join(without(text.splitlines(True), words, SCHEMA_UNITS, False)))


def cut_code(file: str, text: str, words: str) -> str:
    """Also drops what only the dropped lines used. A test goes whole, and so do its users."""
    is_test = file.startswith("tests/")
    while words:
        had = local_names(text)
        shorter = "".join(without(text.splitlines(True), words, TEST_UNITS if is_test else "(?!)",
                                  True))
        if shorter == text:
            break
        text, left = shorter, local_names(shorter)
        names = {name for name in left if file.endswith(".c") and is_unused(name, text)}
        words = "|".join(rf"\b{name}\b|_PARAM\w*\({name.removesuffix('_gen_params')},"
                         for name in names | (had - left if is_test else set()))

    # The kernel-doc of members that have gone.
    for member in re.findall(r"^ \* @(\w+):", text, re.M):
        if not re.search(rf"^(?! \*).*\b{member}\b", text, re.M):
            text = re.sub(rf"^ \* @{member}:.*\n( \*\t.*\n)*", "", text, flags=re.M)
    return tidy(text)
