# SPDX-License-Identifier: GPL-2.0-only
"""--write: moves a tree to a panel, saves that, and judges the result."""

from pathlib import Path
from typing import Optional

from ...datasheets import Datasheet
from ..text import printable, save
from . import checks, compatibles, files, fragment, from_limits, graph, light, move, report
from .edits import Editor
from .findings import Panel
from .move import Move
from .tree import Node


def check_target(source: Path, target: Path) -> None:
    if target.suffix not in (".dtsi", ".dtb"):
        raise ValueError(f"--write is {str(target)!r}, allowed is a name that ends in .dtsi or "
                         ".dtb")
    if source.resolve() in target.resolve().parents or target.exists() and target.samefile(source):
        raise ValueError(f"--write is {str(target)!r}, which would change the input; name another "
                         "file")
    if source.is_dir() and target.suffix == ".dtb":
        raise ValueError("it is a folder, which has the bootloader's changes and lacks the "
                         "reserved memory; write a .dtsi, or give the board's own .dtb")


def plan(root: Node, wanted: Optional[Datasheet], path: Optional[str]) -> Move:
    nodes = report.panel_nodes(root, bool(wanted))
    if path:
        nodes = [node for node in root.walk() if node.path == path
                 and (node in nodes or compatibles.sheet_of(node)
                      or compatibles.is_stock_panel(node))]
    elif wanted and all(map(compatibles.is_parallel, nodes)) and not any(
            map(compatibles.sheet_of, nodes)):
        nodes = []
    if len(nodes) > 1:
        raise ValueError(f"it has {len(nodes)} panels, so choose one with --node; allowed is "
                         + ", ".join(node.path for node in nodes))
    sheet = wanted or next(map(report.own_sheet, nodes), None)
    if not sheet:
        raise ValueError("it has none of our panels, so --write needs --panel or --limits")
    if sheet.users_file:
        sheet = from_limits.as_panel(sheet)
    return move.of_panel(nodes[0], sheet) if nodes else move.with_new_panel(root, sheet, path)


def check_host(editor: Editor, panel: Panel) -> None:
    """No value that is filled in turns a host into another."""
    for node, edit in editor.marks:
        if edit.name == "compatible" and node is not panel.node:
            raise ValueError(f"{node.path}: compatible: {edit.why[0].lower()}{edit.why[1:-1]}")


def save_fragment(target: Path, source: str) -> None:
    """A tree that was built with the old fragment gives only what is still to change."""
    if target.is_file() and target.read_bytes() not in (b"", source.encode()):
        raise ValueError(f"--write is {str(target)!r}, which exists and may hold your answers; "
                         "name another file, or delete that one")
    save(target, source)


def backlight_line(panel: Panel, is_open: bool) -> str:
    """It has the name of the panel's device, which the kernel makes of the node's path."""
    node = panel.node
    if panel.backlight:
        return f"The backlight stays {panel.backlight.path}, and keeps its path in sysfs."
    if not light.max_level(panel) and not is_open:
        return "The panel has no backlight in sysfs until its node has a pin for the light."
    above = [each for each in node.lineage() if each.parent]
    name = ("aux-*" if graph.aux_controller(node) else
            f"*:{node.name}" if any(each.has("reg") for each in above) else
            ":".join(each.name for each in above[::-1]))
    return f"The backlight is now /sys/class/backlight/{name}."


def run(source: Path, target: Path, wanted: Optional[Datasheet], path: Optional[str]) -> int:
    """Returns an exit status."""
    check_target(source, target)
    editor, panel = plan(report.board_in(source), wanted, path)
    check_host(editor, panel)
    marks = len(editor.marks)
    places = f"{marks} marked place{'s' * (marks > 1)}"
    outcome = f"Wrote {target}" + f", which has {places} to fill in" * bool(marks)

    if target.suffix == ".dtsi":
        title = f"The {panel.sheet.name} for {source.name}, as written by panel-judge."
        save_fragment(target, fragment.source(editor, f"{title} It has not been booted."))
    elif marks:
        outcome = f"{target} is not written, as there would be {places}; write a .dtsi"
    else:
        blob = files.as_blob(editor.root, files.contents(source))
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(blob)
        [node] = (each for each in files.read(target).walk() if each.path == panel.node.path)
        panel = checks.check(node, panel.sheet)

    changes = [f"  {change}" for change in fragment.listed(editor)]
    for line in ("The changes:" if changes else "Nothing had to change.", *changes, f"{outcome}.",
                 backlight_line(panel, bool(marks)), "",
                 f"The result{', as it stands' * bool(marks)}:"):
        print(printable(line))
    return report.show_panels([panel]) or int(bool(marks))
