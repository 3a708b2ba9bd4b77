# SPDX-License-Identifier: GPL-2.0-only
"""Reads a panel's figures from its node, and checks them as the full driver's probe does."""

from typing import Any, NamedTuple, Optional

from ...datasheets import Datasheet
from ...datasheets.edid import Axis, Timing
from . import compatibles, graph, own_sequence, picture, steps
from .findings import Panel
from .tree import Node


class Figure(NamedTuple):
    """A property of a whole panel's node, and the same figure in a file of limits."""
    name: str
    key: str
    cells: int
    # What the driver takes, in the key's unit.
    low: int
    high: int
    # The property's units in one of the key's.
    scale: int = 1


SLOW_DUTY = Figure("pwm-min-duty-below-1khz-percent", "min_duty_below_1khz", 1, 1, 99)
INPUTS = (Figure("vdd-range-microvolt", "vdd_mv", 2, 1000, 24000, 1000),
          Figure("vled-range-microvolt", "vled_mv", 2, 1000, 60000, 1000),
          Figure("pwm-range-hz", "pwm_hz", 2, 20, 200000),
          Figure("pwm-min-duty-percent", "min_duty", 1, 1, 99), SLOW_DUTY)
SIZE = (Figure("width-mm", "width_mm", 1, 1, 65535), Figure("height-mm", "height_mm", 1, 1, 65535))
ALL = (*INPUTS, *SIZE)
BPC = {"jeida-18": 6, "jeida-24": 8, "vesa-24": 8}


def value_of(node: Node, figure: Figure) -> Any:
    """As a file has it, or None if the driver refuses it. A range is rounded inwards."""
    cells, scale = node.cells(figure.name), figure.scale
    bounded = [figure.low * scale, *cells, figure.high * scale]
    if len(node.properties.get(figure.name, b"")) != 4 * figure.cells or bounded != sorted(bounded):
        return None
    return cells[0] if figure.cells == 1 else (-(-cells[0] // scale), cells[1] // scale)


def whole_timing(node: Node) -> Optional[Node]:
    timing = node.children.get("panel-timing")
    return timing if timing and timing.enabled and not picture.unreadable(timing) else None


def ranges(timing: Node) -> dict[str, tuple[int, int, int]]:
    """The min, the typical value and the max of each, by its key in a file."""
    def summed(*names: str) -> tuple[int, int, int]:
        return (sum(timing.cell(name) for name in names),
                sum(picture.typical(timing, name) for name in names),
                sum(timing.cells(name)[-1] for name in names))

    low, typical, high = summed("clock-frequency")
    return {"clock_khz": (low // 1000, typical // 1000, -(-high // 1000)),
            **{f"{axis}total": summed(*(axis + part for part in picture.PARTS)) for axis in "hv"}}


def stated_ranges(timing: Node) -> dict[str, Any]:
    """A single value says what to send, and not what else the panel would take."""
    return {key: (low, high) for key, (low, typical, high) in ranges(timing).items()
            if low <= typical <= high and high - low > (key == "clock_khz")}


def mode_of(timing: Node) -> Timing:
    def axis(letter: str) -> Axis:
        active, front, sync, back = (picture.typical(timing, letter + p) for p in picture.PARTS)
        return Axis(active, front, sync, back, bool(timing.cell(f"{letter}sync-active")))

    return Timing(picture.typical(timing, "clock-frequency") // 1000, axis("h"), axis("v"))


def whole_panel(node: Node, kind: Datasheet) -> Datasheet:
    """In place of a figure that is refused it has the widest, so that the other checks go on."""
    found: dict[str, Any] = {
        each.key: value_of(node, each) or ((each.low, each.high) if each.cells == 2 else 0)
        for each in ALL}
    found[SLOW_DUTY.key] = found[SLOW_DUTY.key] or found["min_duty"]
    if timing := whole_timing(node):
        found.update(stated_ranges(timing), own_timing=mode_of(timing))
    mapping = "".join(node.strings("data-mapping")[:1])
    if mapping in BPC and not kind.edp:
        found |= {"data_mapping": mapping, "bpc": BPC[mapping]}
    return kind._replace(name="".join(node.strings("label")[:1]).strip() or kind.name,
                         dual_link=graph.splits_pixels(node), **found)


def sheet_of(node: Node, compatible: str) -> Datasheet:
    """What the driver makes of the node, if it has this compatible."""
    sheet = compatibles.SHEETS[compatible]
    if sheet.is_generic:
        sheet = whole_panel(node, sheet)
    if sequence := own_sequence.of(node):
        rows = own_sequence.readable_rows(sequence).values()
        sheet = sheet._replace(from_node=True).with_sequence(
            [row for row in rows if not steps.refusal_alone(row, sheet, steps.OF_NODE)])
    return sheet


def check_figure(panel: Panel, figure: Figure) -> None:
    node, name = panel.node, figure.name
    if value_of(node, figure) is None:
        fits = len(node.properties.get(name, b"")) == 4 * figure.cells
        value = f"<{' '.join(map(str, node.cells(name)))}>" if fits else node.size(name)
        panel.error(node, name, f"it is {value}, allowed is "
                    f"{'one cell' if figure.cells == 1 else 'a min and then a max'} within "
                    f"{figure.low * figure.scale}-{figure.high * figure.scale}; take it from the "
                    "datasheet")


def check_size(panel: Panel) -> None:
    """panel-lvds cannot probe without the size, and so leaves the node to our driver."""
    node = panel.node
    is_ours = node.is_a(panel.sheet.compatible)
    if not (node.is_a("panel-lvds") if is_ours else "panel-lvds" in panel.compatibles):
        for figure in SIZE:
            check_figure(panel, figure)
    elif node.has("width-mm"):
        panel.error(node, "width-mm", 'it is given beside "panel-lvds", whose driver could then '
                    "take the panel; delete it and height-mm")
        for figure in SIZE:
            panel.mend(node, figure.name, None, "With a size, panel-lvds could take the panel.")


def check_ranges(panel: Panel, timing: Node) -> None:
    for key, (low, typical, high) in ranges(timing).items():
        # The driver rounds the clock's range outwards, and holds the exact clock against that.
        name, scale, value = (key, 1, typical) if key != "clock_khz" else (
            "clock-frequency", 1000, picture.typical(timing, "clock-frequency"))
        if not low * scale <= value <= high * scale:
            panel.error(timing, name, f"it is {value}, allowed by the node's own min and max is "
                        f"{low * scale}-{high * scale}; write each value as <min typical max>")


def check_whole_panel(panel: Panel) -> None:
    node = panel.node
    for figure in INPUTS:
        if figure is not SLOW_DUTY or node.has(figure.name):
            check_figure(panel, figure)
    check_size(panel)
    if not panel.own.edp and not panel.own.data_mapping:
        value = node.quoted("data-mapping") if node.has("data-mapping") else "missing"
        panel.error(node, "data-mapping", f"it is {value}, allowed is {' or '.join(BPC)}")
    if timing := whole_timing(node):
        check_ranges(panel, timing)
    elif not ("panel-timing" in node.children and node.children["panel-timing"].enabled):
        panel.error(node, "panel-timing", "it is missing; give the datasheet's timing")
    if not own_sequence.of(node):
        panel.error(node, own_sequence.CHILD, "it is missing; give the datasheet's rows")


def check(panel: Panel) -> None:
    if panel.sheet.is_generic:
        check_whole_panel(panel)
    if sequence := own_sequence.of(panel.node):
        own_sequence.check(panel, sequence)
    if panel.own.from_node:
        panel.wiring["figures"] = ("all from the node" if panel.sheet.is_generic else
                                   "the sequence from the node, the rest from the driver's table")
