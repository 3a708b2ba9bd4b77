# SPDX-License-Identifier: GPL-2.0-only
"""Words a tree's edits as devicetree source, or as a list."""

import re
import textwrap
from itertools import groupby
from typing import Iterator

from ..text import printable
from .edits import Edit, Editor
from .tree import Cells, Node

# It is no number, so dtc stops there.
MARK = "FILL_IN"
# A blob may have any name, and source may not.
NAME = re.compile(r"[\w,.+@#?-]+", re.ASCII)
LABEL = re.compile(r"[A-Za-z_]\w*", re.ASCII)
WIDTH = 80


def reference(node: Node) -> str:
    symbols = node.root.symbols
    labels = [name for name in symbols.properties if LABEL.fullmatch(name)
              and symbols.strings(name) == [node.path]] if symbols else []
    return f"&{labels[0]}" if labels else f"&{{{node.path}}}"


def quoted(string: str) -> str:
    return '"' + "".join(chr(byte) if NAME.fullmatch(chr(byte)) or chr(byte) == " "
                         else f"\\x{byte:02x}" for byte in string.encode()) + '"'


def cells_in(cells: Cells) -> str:
    """What stands between the outer angle brackets. Each phandle starts an entry."""
    return "".join(f">, <{reference(each)}" if isinstance(each, Node) else f" {each}"
                   for each in cells).removeprefix(">, <").lstrip()


def value_of(edit: Edit) -> str:
    """With its equals sign, unless it is empty."""
    if isinstance(edit.value, list):
        return f" = {', '.join(map(quoted, edit.value))}"
    cells = cells_in(edit.value) if isinstance(edit.value, tuple) else ""
    cells = f"{cells} {MARK * edit.marked}".strip()
    return f" = <{cells}>" * bool(cells)


def is_new_child(edit: Edit) -> bool:
    return isinstance(edit.value, dict)


def listed(editor: Editor) -> Iterator[str]:
    """Of a new node's properties, only those that are marked are named."""
    for node, edits in editor.changes():
        if gone := [edit.name for edit in edits if edit.value is None]:
            yield f"{node.path}: delete {', '.join(gone)}"
        for edit in edits:
            if edit.marked:
                yield f"{node.path}: fill in {edit.name}. {edit.why}"
            elif is_new_child(edit):
                if edit.why or node not in editor.added:
                    yield f"{node.path}: add the node {edit.name[:-1]}. {edit.why}".rstrip(". ")
            elif edit.value is not None and node not in editor.added:
                value = re.sub(r"((?: \d+){8})(?: \d+){3,}( \d+>)", r"\1 ...\2", value_of(edit))
                yield f"{node.path}: set {edit.name}{value}"


def comment(words: str, depth: int) -> list[str]:
    # Text from the tree must not end the comment.
    lines = textwrap.wrap(printable(words).replace("*/", "* /").replace("/*", "/ *"),
                          WIDTH - 8 * depth - 6, break_long_words=False, break_on_hyphens=False)
    return [f"/* {lines[0]} */"] if len(lines) == 1 else [
        "/*", *(f" * {line}" for line in lines), " */"] * bool(lines)


def statement(editor: Editor, node: Node, edit: Edit, depth: int) -> list[str]:
    if is_new_child(edit):
        return block(editor, node.children[edit.name[:-1]], edit.name[:-1], depth)
    if edit.value is None:
        return [f"/delete-{'node' if edit.of_child else 'property'}/ {edit.name};"]
    # A line must not end within a string.
    if isinstance(edit.value, list):
        return [f"{edit.name}{value_of(edit)};"]
    return textwrap.wrap(f"{edit.name}{value_of(edit)};", WIDTH - 8 * depth, subsequent_indent="\t",
                         break_long_words=False, break_on_hyphens=False)


def block(editor: Editor, node: Node, head: str, depth: int = 0) -> list[str]:
    """Source has a node's properties before its children."""
    edits = sorted(editor.edits.get(node, {}).values(),
                   key=lambda edit: 2 * is_new_child(edit) + edit.of_child)
    lines: list[str] = []
    for why, group in groupby(edits, lambda edit: edit.why):
        lines += [""] * bool(lines) + comment(why, depth + 1)
        lines += (line for edit in group for line in statement(editor, node, edit, depth + 1))
    return [f"{head} {{", *(f"\t{line}" * bool(line) for line in lines), "};"]


def check_names(editor: Editor) -> None:
    for node, edits in editor.changes():
        named = [each for edit in edits for each in edit.value or () if isinstance(each, Node)]
        names = [above.name for each in (node, *named) for above in each.lineage() if above.parent]
        for name in names + [edit.name.removesuffix("/" * is_new_child(edit)) for edit in edits]:
            if not NAME.fullmatch(name):
                raise ValueError(f"the name {name!r} cannot be written in source, allowed is "
                                 "letters, digits and ,._+@#?-")


def source(editor: Editor, title: str) -> str:
    check_names(editor)
    title += " Include this at the end of the board's own source."
    if editor.marks:
        title += (f" It does not compile until each {MARK} is replaced, as the tree does not show "
                  "what belongs there.")
    blocks = [comment(title, 0), *(block(editor, node, reference(node) if node.parent else "/")
                                   for node, _ in editor.changes() if node not in editor.added)]
    return "\n".join("".join(f"{line}\n" for line in lines) for lines in blocks)
