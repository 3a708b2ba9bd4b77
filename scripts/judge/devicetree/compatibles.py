# SPDX-License-Identifier: GPL-2.0-only
"""Finds our panels in a tree, those whose compatible is mistyped, and the stock ones."""

import re
from typing import Optional

from ...datasheets import DATASHEETS, GENERIC_SHEETS, Datasheet
from . import graph, outputs
from .tree import Node

GENERIC = ("panel-lvds", "edp-panel", "simple-panel", "panel-dpi")
NO_PANEL = re.compile("backlight|bridge|coder|connector|controller|display$|ldb|regulator")
# What each of the full driver's compatibles says, before the node's own figures are read.
SHEETS = {sheet.compatible: sheet for sheet in DATASHEETS.values()} | GENERIC_SHEETS


def generic(edp: bool) -> Datasheet:
    return next(sheet for sheet in GENERIC_SHEETS.values() if sheet.edp == edp)


def sheet_of(node: Node) -> Optional[Datasheet]:
    return next((SHEETS[compatible] for compatible in map(str.lower, node.strings("compatible"))
                 if compatible in SHEETS), None)


def bare(words: str) -> str:
    return re.sub(r"[\W_]", "", words.lower())


def one_slip_apart(one: str, other: str) -> bool:
    """A character is missing, added or wrong, or two have changed places."""
    same = next((at for at, pair in enumerate(zip(one, other)) if pair[0] != pair[1]),
                min(len(one), len(other)))
    one, other = one[same:], other[same:]
    return (one[1:] in (other, other[1:]) or one == other[1:]
            or one[1::-1] + one[2:] == other)


def nearly(node: Node) -> Optional[Datasheet]:
    """Stock panels come as near as two slips, such as auo,b116xw03."""
    for compatible in map(bare, node.strings("compatible")):
        for model, sheet in (DATASHEETS | GENERIC_SHEETS).items():
            if bare(model) in compatible or one_slip_apart(compatible, bare(sheet.compatible)):
                return sheet
    return None


def is_foreign(node: Node) -> bool:
    return not sheet_of(node) and not nearly(node)


def is_stock_panel(node: Node) -> bool:
    """By its looks, since the kernel knows hundreds. One with a reg is on DSI or SPI."""
    if node.is_a(*GENERIC):
        return True
    if not node.has("compatible") or node.has("reg") or len(graph.ports(node)) > 2:
        return False
    if outputs.known(node):
        return False
    if node.has("backlight") or graph.aux_controller(node):
        return True
    return bool(re.search("panel|lcd|lvds|display", node.name)
                and not any(map(NO_PANEL.search, node.strings("compatible")))
                and (len(graph.ports(node)) == 1 or node.has("power-supply")))


def is_parallel(node: Node) -> bool:
    """Such a panel's connector is of no use to ours."""
    return bool(node.is_a("panel-dpi") or re.search("dpi|rgb", node.name)
                or any(each.is_a("fsl,imx-parallel-display") for each in graph.sources(node)))


def stock_panels(root: Node) -> list[Node]:
    nodes = list(filter(is_stock_panel, root.walk()))
    return [node for node in nodes if not is_parallel(node)] or nodes
