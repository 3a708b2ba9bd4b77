# SPDX-License-Identifier: GPL-2.0-only
"""Changes a copy of a tree, and remembers each change with its reason."""

import struct
from typing import Iterator, NamedTuple, Optional

from .tree import Cells, Node, Value


class Edit(NamedTuple):
    name: str
    value: Value
    why: str
    # It deletes a child, and not a property.
    of_child: bool = False
    # The tree cannot tell the value, or its last cell. `why` asks for it.
    marked: bool = False


def phandles_in(node: Node, name: str) -> Cells:
    return tuple(node.with_phandle(cell) or cell for cell in node.cells(name))


class Editor:
    def __init__(self, original: Node) -> None:
        self.root = original.copy()
        # For each node, its last edit of each name.
        self.edits: dict[Node, dict[str, Edit]] = {}
        self.added: set[Node] = set()

    def at(self, path: str) -> Node:
        return next(node for node in self.root.walk() if node.path == path)

    def phandle(self, node: Node) -> int:
        known = self.root.phandles
        if not (own := node.cell("phandle") or node.cell("linux,phandle")):
            own = next(each for each in range(1, len(known) + 2) if each not in known)
            node.properties["phandle"], known[own] = struct.pack(">I", own), node
        return own

    def encoded(self, value: Value) -> bytes:
        if isinstance(value, list):
            return b"".join(each.encode() + b"\0" for each in value)
        return b"".join(struct.pack(">I", self.phandle(each) if isinstance(each, Node) else each)
                        for each in value or ())

    def record(self, node: Node, edit: Edit) -> None:
        self.edits.setdefault(node, {})[edit.name] = edit

    def delete(self, node: Node, name: str, why: str = "") -> None:
        if node.properties.pop(name, None) is not None:
            self.record(node, Edit(name, None, why))
        elif child := node.children.pop(name, None):
            if child not in self.added:
                self.record(node, Edit(name, None, why, of_child=True))
            gone = {*child.walk()}
            if symbols := self.root.symbols:
                paths = [[each.path] for each in gone]
                symbols.properties = {label: path for label, path in symbols.properties.items()
                                      if symbols.strings(label) not in paths}
            for other in self.root.walk():
                if other.follow("remote-endpoint") in gone:
                    self.delete(other, "remote-endpoint", why)

    def add(self, node: Node, name: str, why: str = "") -> Node:
        """An empty child, in place of any that has the name."""
        self.delete(node, name, why)
        child = node.children[name] = Node(name, node)
        self.added.add(child)
        self.record(node, Edit(f"{name}/", {}, why))
        return child

    def child(self, node: Node, name: str) -> Node:
        return node.children.get(name) or self.add(node, name)

    def is_as(self, node: Optional[Node], value: dict[str, Value]) -> bool:
        """Whether the node has just these properties and children."""
        if not node or {*node.properties, *node.children} - {"name"} != {*value}:
            return False
        return all(self.is_as(node.children.get(name), each) if isinstance(each, dict)
                   else node.properties.get(name) == self.encoded(each)
                   for name, each in value.items())

    def set(self, node: Node, name: str, value: Value, why: str = "") -> None:
        if value is None:
            self.delete(node, name, why)
        elif isinstance(value, dict):
            if self.is_as(node.children.get(name), value):
                return
            child = self.add(node, name, why)
            for each, its_value in value.items():
                self.set(child, each, its_value)
        elif node.properties.get(name) != (encoded := self.encoded(value)):
            node.properties[name] = encoded
            old = self.edits.get(node, {}).get(name)
            # A question about the last cell stays open.
            self.record(node, old._replace(value=value[:-1]) if old and old.marked and old.value
                        else Edit(name, value, why))

    def mark(self, node: Node, name: str, question: str, known: Cells = ()) -> None:
        """`known` has all cells but the last, which counts as 0 until it is filled in."""
        if known:
            node.properties[name] = self.encoded((*known, 0))
        self.record(node, Edit(name, known, question, marked=True))

    def changes(self) -> Iterator[tuple[Node, list[Edit]]]:
        """The edits of each node that is still there. That of a new child has a / in its name."""
        there = {*self.root.walk()}
        return ((node, [*edits.values()]) for node, edits in self.edits.items() if node in there)

    @property
    def marks(self) -> list[tuple[Node, Edit]]:
        return [(node, edit) for node, edits in self.changes() for edit in edits if edit.marked]
