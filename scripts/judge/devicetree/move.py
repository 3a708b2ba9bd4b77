# SPDX-License-Identifier: GPL-2.0-only
"""Moves a board's devicetree to one of our panels, or to that of a file of limits.

It makes the changes that no check asks for, and then each mend that the checks know. An error
that is left becomes a marked place.
"""

from typing import NamedTuple, Optional

from ...datasheets import Datasheet
from ..limits import VDD, off, on, rules_at_pins
from . import checks, compatibles, from_limits, ignored, move_light, move_link, rails
from .edits import Editor
from .findings import Panel
from .tree import Node

# A mend can bring a finding to light, as an enabled host does its clock.
MAX_ROUNDS = 8


class Move(NamedTuple):
    editor: Editor
    # The panel in the changed tree, without what is still to be filled in.
    panel: Panel


def mend_all(editor: Editor, panel: Panel) -> Panel:
    for _ in range(MAX_ROUNDS):
        for mend in panel.mends:
            editor.set(*mend)
        if not (panel := checks.check(panel.node, panel.sheet)).mends:
            break
    return panel


def set_off_time(editor: Editor, panel: Panel) -> None:
    """On a shared switch it would hold up the other users too."""
    vdd = panel.node.follow("power-supply")
    switch = vdd and rails.switch(vdd)
    if vdd and switch and rails.is_fixed(switch) and not rails.other_users(vdd, [panel.node]):
        for rule in rules_at_pins(panel.sheet):
            if (rule.start, rule.end) == (off(VDD), on(VDD)):
                editor.set(switch, "off-on-delay-us", (round(rule.min_ms * 1000),),
                           f"This is the panel's off time, {rule.name}.")


def mark_the_rest(editor: Editor, panel: Panel) -> None:
    marked = {(node.path, edit.name) for node, edit in editor.marks}
    vdd = panel.node.follow("power-supply")
    for each in panel.errors:
        if (each.path, each.name) not in marked:
            # A timing's error may be of no property, such as "the frame rate".
            editor.mark(editor.at(each.path), each.name.replace(" ", "-"),
                        f"{each.words[0].upper()}{each.words[1:]}.")
    if vdd and 0 < (millivolts := rails.millivolts(vdd)[1]) < panel.sheet.vdd_mv[0]:
        editor.mark(panel.node, "power-supply", f"{vdd.path} gives only {millivolts} mV. Name "
                    "VDD's regulator.")


def finish(editor: Editor, node: Node, sheet: Datasheet) -> Move:
    panel = checks.check(node, sheet)
    editor.set(node, "compatible", panel.compatibles)
    if sheet.users_file:
        from_limits.give(editor, panel)
    # Some of these mends are for the backlight's node, which is about to go.
    panel.mends.clear()
    move_light.take(editor, panel)
    panel = mend_all(editor, panel)
    set_off_time(editor, panel)
    mark_the_rest(editor, panel)
    return Move(editor, panel)


def of_panel(original: Node, sheet: Datasheet) -> Move:
    """The original's tree is left as it is."""
    editor = Editor(original.root)
    node = editor.at(original.path)
    move_link.mend(editor, node, sheet)
    if not node.is_a(sheet.compatible):
        panel = checks.check(node, sheet)
        editor.set(node, "compatible", panel.compatibles)
        # A node whose compatible is only mistyped keeps the figures that it has.
        old = () if sheet.from_node else ("panel-timing", "power-sequence")
        named = compatibles.sheet_of(original)
        old += ("label",) * bool(named and named.is_generic)
        for name in sorted({*ignored.unused(panel), *old}):
            editor.delete(node, name, "These were the old panel's.")
    return finish(editor, node, sheet)


def with_new_panel(root: Node, sheet: Datasheet, host_path: Optional[str]) -> Move:
    editor = Editor(root)
    output = move_link.choose(editor.root, sheet, host_path)
    node = move_link.new_node(editor, output)
    editor.set(node, "compatible", [sheet.compatible])
    editor.mark(node, "power-supply", "Name the regulator that switches VDD, which must give "
                f"{sheet.vdd_mv[0]}-{sheet.vdd_mv[1]} mV. README.md has an example of one.")
    move_light.ask(editor, node)
    move_link.link_to(editor, node, output, sheet)
    move_link.ask_for_pads(editor, output)
    return finish(editor, node, sheet)
