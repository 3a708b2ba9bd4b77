# SPDX-License-Identifier: GPL-2.0-only
"""Follows a property to the node that provides a supply, a GPIO or a PWM."""

from typing import Iterator, NamedTuple, Optional

from .findings import Panel
from .tree import Cells, Node


class Specifier(NamedTuple):
    provider: Node
    cells: tuple[int, ...]


def as_written(node: Node, name: str, count: str) -> Iterator[Optional[Specifier]]:
    """The entries of a list, as far as it can be read. `count` is such as #gpio-cells."""
    cells, at = node.cells(name), 0
    while at < len(cells):
        # A phandle of 0 is a gap in the list.
        if not cells[at]:
            at += 1
            yield None
            continue
        provider = node.with_phandle(cells[at])
        if not provider or not provider.has(count):
            return
        start, at = at + 1, at + 1 + provider.cell(count)
        if at <= len(cells):
            yield Specifier(provider, tuple(cells[start:at]))


def cells_of(entry: Optional[Specifier]) -> Cells:
    """None is a gap in a list."""
    return (entry.provider, *entry.cells) if entry else (0,)


def through_map(entry: Specifier, kind: str) -> Optional[Specifier]:
    """What a connector's gpio-map or pwm-map makes of the entry, if a row matches it."""
    nexus, given = entry
    rows, size, at = nexus.cells(f"{kind}-map"), len(given), 0
    mask = nexus.cells(f"{kind}-map-mask") + [-1] * size
    passed = (nexus.cells(f"{kind}-map-pass-thru") + [0] * size)[:size]
    while at + size < len(rows) and (parent := nexus.with_phandle(rows[at + size])):
        start = at + size + 1
        row, at = rows[at:at + size], start + parent.cell(f"#{kind}-cells")
        if at <= len(rows) and not any((a ^ b) & bits for a, b, bits in zip(row, given, mask)):
            cells = rows[start:at]
            cells[:size] = (own & ~bits | cell & bits
                            for own, cell, bits in zip(cells, given, passed))
            return Specifier(parent, tuple(cells))
    return None


def resolved(entry: Optional[Specifier], kind: str) -> Optional[Specifier]:
    """The entry at its real controller. `kind` is such as gpio. Maps in a loop lead nowhere."""
    seen = set()
    while entry and entry.provider.has(f"{kind}-map"):
        if entry.provider in seen:
            return None
        seen.add(entry.provider)
        entry = through_map(entry, kind)
    return entry


def specifiers(node: Node, name: str, kind: str) -> Iterator[Specifier]:
    return filter(None, (resolved(each, kind) for each in as_written(node, name, f"#{kind}-cells")))


def check_enabled(panel: Panel, node: Node, name: str, target: Node) -> bool:
    if off := target.disabled_by:
        where = "its status" if off is target else f"the status of {off.path}"
        panel.error(node, name, f"it needs {target.path}, but {where} is {off.quoted('status')}; "
                    'set that to "okay"')
        panel.enable(target)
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
    entry = resolved(Specifier(provider, tuple(given[:wanted])), kind.lower())
    if not entry:
        panel.error(node, name, f"it is <{' '.join(map(str, given[:wanted]))}> of {provider.path}, "
                    f"whose {kind.lower()}-map has no such row; use one that it has")
    elif entry.provider is not provider:
        check_enabled(panel, node, name, entry.provider)
    return entry


def length_at(node: Node, name: str, kind: str, at: int = 0) -> int:
    """The number of cells of the entry that starts there, with its phandle."""
    provider = node.with_phandle(node.cells(name)[at])
    return 1 + (provider.cell(f"#{kind.lower()}-cells") if provider else 0)


def entries(panel: Panel, node: Node, name: str, kind: str) -> Iterator[Specifier]:
    """As specifiers(), with an error where the list cannot be read."""
    cells, at = node.cells(name), 0
    while at < len(cells) or not cells:
        if not cells or cells[at]:
            if not (entry := entry_at(panel, node, name, kind, at)):
                return
            yield entry
        at += length_at(node, name, kind, at)
