# SPDX-License-Identifier: GPL-2.0-only
"""Checks that the kernel selects a node's pin groups."""

from . import rockchip
from .findings import Panel
from .tree import Node


def states(node: Node) -> dict[str, str]:
    """The property of each state. A state that has no name is called by its number."""
    names = node.strings("pinctrl-names")
    return {names[at] if at < len(names) else str(at): f"pinctrl-{at}"
            for at in range(max(len(names), 1)) if node.has(f"pinctrl-{at}")}


def check(panel: Panel, node: Node) -> None:
    selected = {"default", "init", *["active"] * rockchip.is_vendors(node.root)}
    if states(node) and not selected & {*states(node)}:
        value = node.quoted("pinctrl-names") if node.has("pinctrl-names") else "missing"
        panel.warn(node, "pinctrl-names", f"it is {value}, so the kernel does not select "
                   'pinctrl-0, and the signal may not reach its pad; name that state "default"')
