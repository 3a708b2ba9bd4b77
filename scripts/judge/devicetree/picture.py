# SPDX-License-Identifier: GPL-2.0-only
"""Checks what the node says of the picture: its timing, bit mapping and rotation."""

from typing import Iterator

from ...datasheets import Datasheet
from .findings import ERROR, WARNING, Mode, Panel
from .tree import Node

PARTS = ("active", "front-porch", "sync-len", "back-porch")
NEEDED = ("clock-frequency", *(axis + part for axis in "hv" for part in PARTS))
U16_MAX = 65535


def typical(timing: Node, name: str) -> int:
    """A value is one cell, or a min, a typical and a max."""
    cells = timing.cells(name)
    return cells[len(cells) // 2]


def mode_of(timing: Node) -> Mode:
    return Mode(typical(timing, "clock-frequency"),
                *(sum(typical(timing, axis + part) for part in PARTS) for axis in "hv"))


def fields(sheet: Datasheet, timing: Node) -> Iterator[tuple[str, int, int, int, bool]]:
    """Each one's name, value, min and max, and whether those are inferred. 0 is no max."""
    clock, htotal, vtotal = mode_of(timing)
    if sheet.timing:
        for name, size in zip(("hactive", "vactive"), sheet.timing.pixels):
            yield name, typical(timing, name), size, size, False
    low, high = sheet.clock_khz
    yield "clock-frequency", clock, low * 1000, high * 1000, sheet.clock_inferred
    for name, total, (low, high) in (("htotal", htotal, sheet.htotal),
                                     ("vtotal", vtotal, sheet.vtotal)):
        yield name, total, low, high or U16_MAX, sheet.totals_inferred
    yield "clock-frequency", clock, 1000, 2**31 - 1, False
    yield "the larger total", max(htotal, vtotal), 1, U16_MAX, False
    yield "htotal times vtotal", htotal * vtotal, 1, sheet.max_frame_clocks, False
    for name in "hactive", "vactive", "hsync-len", "vsync-len":
        yield name, typical(timing, name), 1, U16_MAX, False
    low, high = sheet.refresh_hz
    yield "the frame rate", round(clock / (htotal * vtotal or 1)), low, high, False
    yield "de-active", min(timing.cell("de-active", 1), 1), 1, 1, False


def unreadable(timing: Node) -> list[str]:
    return [name for name in NEEDED if len(timing.cells(name)) not in (1, 3)]


def check_timing(panel: Panel, timing: Node) -> None:
    mend = "mend it" + ", or delete this node for the panel's own mode" * (
        not panel.sheet.is_generic)
    if missing := unreadable(timing):
        panel.error(timing, missing[0], f"it is missing, or has neither 1 nor 3 cells; {mend}")
        return
    for name in filter(timing.has, ("interlaced", "doublescan", "doubleclk")):
        panel.error(timing, name, "it is set, and the panel takes no such mode; delete it")
    broken = [(inferred, name, f"it is {value}, {'inferred' if inferred else 'allowed'} is "
               f"{low}{f'-{high}' * (high != low)}; {mend}")
              for name, value, low, high, inferred in fields(panel.sheet, timing)
              if value < low or 0 < high < value]
    # One wrong number breaks several limits, so the first of the datasheet's stands for all.
    if broken:
        inferred, name, words = min(broken, key=lambda each: each[0])
        panel.note(WARNING if inferred else ERROR, timing, name, words)


def mappings(sheet: Datasheet) -> list[str]:
    """The first three pairs of 24-bit JEIDA are those of 18 bits."""
    return [sheet.data_mapping] + ["jeida-24"] * (sheet.data_mapping == "jeida-18")


def check(panel: Panel) -> None:
    node, allowed = panel.node, mappings(panel.sheet)
    timing = node.children.get("panel-timing")
    if timing and timing.enabled:
        check_timing(panel, timing)
        if not any(each.path == timing.path for each in panel.errors):
            panel.mode = mode_of(timing)
        elif not panel.sheet.is_generic:
            panel.mend(node, "panel-timing", None, "The panel does not take this timing.")
    if (node.has("data-mapping") and not panel.sheet.edp and panel.own.data_mapping
            and "".join(node.strings("data-mapping")[:1]) not in allowed):
        panel.error(node, "data-mapping", f"it is {node.quoted('data-mapping')}, which would "
                    f"scramble the colours; set {' or '.join(allowed)}")
        panel.mend(node, "data-mapping", allowed[:1], "This is the panel's own mapping.")
    if node.has("rotation") and node.cell("rotation", -1) not in (0, 90, 180, 270):
        value = node.cell("rotation") if node.cells("rotation") else "empty"
        panel.error(node, "rotation", f"it is {value}, allowed is 0, 90, 180 or 270")
