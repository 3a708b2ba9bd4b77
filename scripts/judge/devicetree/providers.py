# SPDX-License-Identifier: GPL-2.0-only
"""Follows a property to the node that provides a supply, a GPIO or a PWM."""

from typing import Iterator, NamedTuple, Optional

from .findings import Panel
from .tree import Node


class Specifier(NamedTuple):
    provider: Node
    cells: tuple[int, ...]


def specifiers(node: Node, name: str, count: str) -> Iterator[Specifier]:
    """The entries of a list, as far as it can be read. `count` is such as #gpio-cells."""
    cells, at = node.cells(name), 0
    while at < len(cells):
        # A phandle of 0 is a gap in the list.
        if not cells[at]:
            at += 1
            continue
        provider = node.with_phandle(cells[at])
        if not provider or not provider.has(count):
            return
        start, at = at + 1, at + 1 + provider.cell(count)
        if at <= len(cells):
            yield Specifier(provider, tuple(cells[start:at]))


def check_enabled(panel: Panel, node: Node, name: str, target: Node) -> bool:
    if off := target.disabled_by:
        where = "its status" if off is target else f"the status of {off.path}"
        panel.error(node, name, f"it needs {target.path}, but {where} is {off.quoted('status')}; "
                    'set that to "okay"')
    return not off


def named(panel: Panel, node: Node, name: str, what: str, at: int = 0) -> Optional[Node]:
    """The node that this cell names. It is an error if that is missing or disabled."""
    phandle = node.cells(name)[at:at + 1]
    if target := node.with_phandle(sum(phandle)):
        check_enabled(panel, node, name, target)
    else:
        value = f"<{phandle[0]:#x}>" if phandle else "empty"
        panel.error(node, name, f"it is {value}, which is no node's phandle; name {what}")
    return target


def entry_at(panel: Panel, node: Node, name: str, kind: str, at: int = 0) -> Optional[Specifier]:
    """The entry that starts at this cell. `kind` is GPIO or PWM."""
    count = f"#{kind.lower()}-cells"
    if not (provider := named(panel, node, name, f"a {kind} controller", at)):
        return None
    if not provider.has(count):
        panel.error(node, name, f"it names {provider.path}, which has no {count}; "
                    f"name a {kind} controller")
        return None
    given, wanted = node.cells(name)[at + 1:], provider.cell(count)
    if len(given) < wanted:
        panel.error(node, name, f"there are {len(given)} cells after the phandle, but "
                    f"{provider.path} takes {wanted}; add the missing ones")
        return None
    return Specifier(provider, tuple(given[:wanted]))


def entries(panel: Panel, node: Node, name: str, kind: str) -> Iterator[Specifier]:
    """As specifiers(), with an error where the list cannot be read."""
    cells, at = node.cells(name), 0
    while at < len(cells) or not cells:
        if not cells or cells[at]:
            if not (entry := entry_at(panel, node, name, kind, at)):
                return
            yield entry
            at += len(entry.cells)
        at += 1
