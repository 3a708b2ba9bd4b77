# SPDX-License-Identifier: GPL-2.0-only
"""Checks each panel in a board's devicetree, and prints what it finds."""

from pathlib import Path
from typing import Iterator, Optional

from ...datasheets import Datasheet
from ..limits import SIGNALS
from ..text import printable
from . import checks, compatibles, differences, figures, files, fragment, from_limits, move, plain
from .findings import ERROR, WARNING, Finding, Panel
from .tree import Node


def is_stock(panel: Panel) -> bool:
    return compatibles.is_foreign(panel.node)


def fitted(nodes: list[Node]) -> list[Node]:
    """A disabled panel is an option that is not fitted, unless there is no other."""
    return [node for node in nodes if not node.disabled_by] or nodes


def check_compatible(panel: Panel) -> None:
    node, sheet, own = panel.node, panel.sheet, compatibles.sheet_of(panel.node)
    value = f"it is {node.quoted('compatible')}"
    mend = f"set it to {', '.join(map(fragment.quoted, panel.compatibles))} alone"
    if own and own.compatible != sheet.compatible:
        panel.error(node, "compatible", f"{value}, but the panel is said to be the {sheet.name}; "
                    + mend)
    elif own and sheet.compatible not in node.strings("compatible"):
        panel.error(node, "compatible", f"{value}, and no module is loaded for a name in capitals; "
                    + mend)
    elif own and "panel-lvds" in panel.compatibles and not node.is_a("panel-lvds"):
        panel.error(node, "compatible", f"{value}, so sun4i would send parallel RGB; {mend}")
    elif own and len(node.strings("compatible")) > 1 + panel.needs.panel_lvds:
        panel.warn(node, "compatible", f"{value}, and a stock driver that loads first takes the "
                   f"panel; {mend}")
    elif not own and compatibles.nearly(node):
        panel.error(node, "compatible", f"{value}, which nearly matches, but the driver does not "
                    f"bind to it; {mend}")


def own_sheet(node: Node) -> Optional[Datasheet]:
    """With the node's own figures, if it has or nearly has one of our compatibles."""
    named = compatibles.sheet_of(node) or compatibles.nearly(node)
    return named and figures.sheet_of(node, named.compatible)


def panel_nodes(root: Node, with_stock: bool) -> list[Node]:
    ours = fitted([node for node in root.walk() if node.parent and own_sheet(node)])
    return ours or (fitted(compatibles.stock_panels(root)) if with_stock else [])


def held_against(node: Node, wanted: Datasheet) -> Datasheet:
    """A file needs all the keys of a node only for a stock panel, whose move is listed."""
    if not wanted.users_file:
        return wanted
    if not (own := own_sheet(node)):
        return from_limits.as_panel(wanted)
    if own.edp != wanted.edp:
        raise ValueError(f"{node.path} is an {'eDP' if own.edp else 'LVDS'} panel, but edp is "
                         f"{str(wanted.edp).lower()} in {wanted.users_file}; mend that, or let "
                         "--write replace the node")
    return differences.filled_in(wanted, own)


def panels(root: Node, wanted: Optional[Datasheet] = None) -> list[Panel]:
    """Ours. With `wanted`, a tree that has none gives its stock panels, as that one.

    If some of several nodes are for `wanted`, the others are checked as what they are.
    """
    sheets = {node: own_sheet(node) for node in panel_nodes(root, bool(wanted))}
    if wanted:
        compatible = from_limits.compatible_for(wanted) if wanted.users_file else wanted.compatible
        meant = [node for node, own in sheets.items() if own and own.compatible == compatible]
        named = [node for node in meant if node.strings("label") == [wanted.name]]
        alike = [node for node, own in sheets.items()
                 if wanted.users_file and own and own.edp == wanted.edp]
        sheets |= {node: held_against(node, wanted) for node in named or meant or alike or sheets}

    found = [checks.check(node, sheet) for node, sheet in sheets.items() if sheet]
    for panel in found:
        check_compatible(panel)
        if wanted and not wanted.users_file and panel.node.is_a(wanted.compatible):
            differences.check_against_table(panel, wanted)
    return found


def no_panel(root: Node) -> Finding:
    stock = fitted(compatibles.stock_panels(root))
    ours = ", ".join(compatibles.SHEETS)
    if stock:
        return Finding(ERROR, stock[0].path, "compatible",
                       f"it is {stock[0].quoted('compatible')}, and no node has one of {ours}; "
                       "--panel lists the changes that move it, and so does --limits")
    return Finding(ERROR, "/", "compatible", f"no node has one of {ours}, and none looks like "
                   "another panel; add one with --panel and --write, or apply your overlay first")


def lines(panel: Panel) -> Iterator[str]:
    node, stock = panel.node, is_stock(panel)
    yield (f"{node.path}: {node.quoted('compatible')}, checked as the {panel.sheet.name}" if stock
           else f"{node.path}: {panel.sheet.name}")
    for name in dict.fromkeys([*SIGNALS, *panel.wiring]):
        if name in panel.wiring:
            yield f"  {name:<10} {panel.wiring[name]}"
    if stock:
        yield "To move it to this driver, which --write does:"
        editor = move.of_panel(node, panel.sheet).editor
        yield from (f"  {change}" for change in fragment.listed(editor))
        yield f"With only its compatible {'and figures ' * bool(panel.sheet.users_file)}changed:"
    for level in ERROR, WARNING:
        yield from (str(each) for each in panel.findings if each.level == level)
    yield plain.verdict(panel)
    yield ""


def board_in(path: Path) -> Node:
    root = files.read(path)
    if any("__overlay__" in child.children for child in root.children.values()):
        raise ValueError("it is an overlay; put it on its board first: "
                         "fdtoverlay -i board.dtb -o both.dtb overlay.dtbo")
    return root


def totals(findings: list[Finding]) -> int:
    """Returns an exit status."""
    errors = sum(each.level == ERROR for each in findings)
    print(f"errors: {errors}, warnings: {len(findings) - errors}")
    return 1 if errors else 0


def show_panels(found: list[Panel]) -> int:
    for panel in found:
        print(*map(printable, lines(panel)), sep="\n")
    return totals([each for panel in found for each in panel.findings])


def show(path: Path, wanted: Optional[Datasheet]) -> int:
    root = board_in(path)
    if found := panels(root, wanted):
        return show_panels(found)
    print(printable(str(finding := no_panel(root))))
    return totals([finding])
