# SPDX-License-Identifier: GPL-2.0-only
"""A devicetree in memory. No property is trusted to have the form that its binding gives it."""

import struct
from dataclasses import dataclass, field
from functools import cached_property
from typing import Iterator, Optional, Union


@dataclass(eq=False)
class Node:
    name: str
    parent: Optional["Node"] = field(repr=False)
    properties: dict[str, bytes] = field(default_factory=dict)
    children: dict[str, "Node"] = field(default_factory=dict, repr=False)
    # The root's node of labels, if it has one. They would pass for a device's properties.
    symbols: Optional["Node"] = field(default=None, repr=False)

    def copy(self, parent: Optional["Node"] = None) -> "Node":
        node = Node(self.name, parent, dict(self.properties))
        node.symbols = self.symbols and self.symbols.copy()
        node.children = {name: child.copy(node) for name, child in self.children.items()}
        return node

    def has(self, *names: str) -> bool:
        """Whether it has any of these properties."""
        return any(name in self.properties for name in names)

    def cells(self, name: str) -> list[int]:
        value = self.properties.get(name, b"")
        return list(struct.unpack_from(f">{len(value) // 4}I", value))

    def cell(self, name: str, default: int = 0) -> int:
        return (self.cells(name) or [default])[0]

    def strings(self, name: str) -> list[str]:
        return self.properties.get(name, b"").decode(errors="backslashreplace").split("\0")[:-1]

    def quoted(self, name: str) -> str:
        return ", ".join(f'"{each}"' for each in self.strings(name)) or "no string"

    def size(self, name: str) -> str:
        """In words, for a property that has the wrong one."""
        cells = len(self.properties.get(name, b"")) / 4
        return f"{cells:g} cell{'s' * (cells != 1)} long" if self.has(name) else "missing"

    def is_a(self, *compatibles: str) -> bool:
        """The kernel compares compatibles in any case."""
        return any(each.lower() in compatibles for each in self.strings("compatible"))

    @property
    def kind(self) -> str:
        """The name without the unit address."""
        return self.name.partition("@")[0]

    @property
    def path(self) -> str:
        return "/" + "/".join(node.name for node in [*self.lineage()][-2::-1])

    @property
    def enabled(self) -> bool:
        return not self.has("status") or self.strings("status")[:1] in (["okay"], ["ok"])

    @property
    def disabled_by(self) -> Optional["Node"]:
        """No device is made of a node if it, or one above it, is disabled."""
        return next((node for node in self.lineage() if not node.enabled), None)

    @property
    def root(self) -> "Node":
        return self.parent.root if self.parent else self

    def lineage(self) -> Iterator["Node"]:
        """This node, and then each one above it."""
        yield self
        if self.parent:
            yield from self.parent.lineage()

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children.values():
            yield from child.walk()

    def in_use(self) -> Iterator["Node"]:
        """As walk(), without what is disabled."""
        if self.enabled:
            yield self
            for child in self.children.values():
                yield from child.in_use()

    @cached_property
    def phandles(self) -> dict[int, "Node"]:
        return {node.cell(name): node for node in self.walk()
                for name in ("linux,phandle", "phandle") if node.cell(name)}

    def with_phandle(self, phandle: int) -> Optional["Node"]:
        return self.root.phandles.get(phandle)

    def follow(self, name: str) -> Optional["Node"]:
        """The node that the property's first cell names."""
        return self.with_phandle(self.cell(name))

    def names_enabled(self, name: str) -> bool:
        """As for the driver, a phandle to a disabled node counts as absent."""
        target = self.follow(name)
        return self.has(name) and (not target or target.enabled)


# A property's new value: its strings, or its cells, in which a node stands for its phandle. No
# cells make an empty property. None deletes the property or child, and a dict makes a new child.
Cells = tuple[Union[int, Node], ...]
Value = Union[None, list[str], Cells, dict[str, "Value"]]
