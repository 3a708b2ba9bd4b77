# SPDX-License-Identifier: GPL-2.0-only
"""Turns a file of limits into the figures of a panel's node."""

import re
from itertools import count
from math import inf
from typing import Optional

from ...datasheets import DATASHEETS, Datasheet, Step, reader
from ...datasheets.sequence import EDP_EDGES, PICTURES
from . import clock, compatibles, figures, own_sequence, steps
from .edits import Editor
from .findings import Panel
from .tree import Value

# What a file may change in one of our panels, and still keep that panel's compatible. The driver
# reads the sequence from the node, and has no use for the others.
MAY_DIFFER = {"name", "compatible", "like", "users_file", "sequence", "pins", "light_ms", "off_ms",
              "max_vdd_mv", "max_vled_mv", "pwm_high_mv", "led_en_high_mv", "max_low_mv"}
# The driver counts these mins from the end of the ramp, which keeps them from its start too.
FROM_RAMPS_END = {("VDD on", "video on"): "VDD good", ("VLED off", "video off"): "VLED down",
                  ("VDD off", "VDD on"): "VDD down"}


def compatible_for(file: Datasheet) -> str:
    """That of the panel that the file is like or is a copy of, if only the sequence differs."""
    for panel, ours in DATASHEETS.items():
        if (panel == reader.panel_of(file.like) or ours.compatible == file.compatible) and all(
                getattr(file, key) == getattr(ours, key) for key in {*file._fields} - MAY_DIFFER):
            return ours.compatible
    return compatibles.generic(file.edp).compatible


def is_up_to_others(line: Step) -> bool:
    """The host or the panel times this step, and the driver has no part in it."""
    return line.start in EDP_EDGES or line.end in PICTURES


def is_only_our_order(line: Step) -> bool:
    order = [*steps.EDGES]
    return (line.min_ms, line.max_ms) == (0, inf) and (
        order.index(line.start) < order.index(line.end))


def row_for(line: Step, file: Datasheet) -> Optional[Step]:
    """None for a line that the driver would refuse, and that asks nothing of it."""
    if line.max_ms == inf:
        line = line._replace(start=FROM_RAMPS_END.get((line.start, line.end), line.start))
    if (is_up_to_others(line) or is_only_our_order(line)) and steps.refusal_alone(
            line, file, steps.OF_FILE):
        return None
    return line


def rows_for(file: Datasheet) -> list[Step]:
    return [row for line in file.sequence if (row := row_for(line, file))]


def left_to_others(file: Datasheet) -> list[Step]:
    """The lines with a limit that a node cannot have."""
    return [line for line in file.sequence
            if not row_for(line, file) and not is_only_our_order(line)]


def needs_sequence(sheet: Datasheet) -> bool:
    def limits(each: Datasheet) -> set[Step]:
        return {line._replace(grades="") for line in each.sequence}

    return limits(sheet) != limits(compatibles.SHEETS[sheet.compatible])


def check_keys(file: Datasheet) -> None:
    missing = [each.key for each in figures.ALL if each is not figures.SLOW_DUTY
               and getattr(file, each.key) in (0, (0, 0))]
    missing += ["data_mapping"] * (not file.edp and not file.data_mapping)
    missing += [f"a mode (edid, or {', '.join(reader.MODE)})"] * (not file.timing)
    if missing:
        raise ValueError(f"it lacks {', '.join(missing)}, which the panel's node needs")

    for each in figures.ALL:
        value = getattr(file, each.key)
        ends = [*value] if each.cells == 2 else [value]
        if ends[0] < each.low or ends[-1] > each.high:
            raise ValueError(f"{each.key} is {ends if each.cells == 2 else value}, allowed in a "
                             f"node is {each.low}-{each.high}")


def check_mode(file: Datasheet) -> None:
    hz, htotal, vtotal = clock.own_mode(file)
    if not hz or not htotal * vtotal:
        raise ValueError("edid has no timing in its first descriptor; give "
                         f"{', '.join(reader.MODE)} in its place")
    for key, value, (low, high), inferred in (
            ("clock_khz", hz // 1000, file.clock_khz, file.clock_inferred),
            ("htotal", htotal, file.htotal, file.totals_inferred),
            ("vtotal", vtotal, file.vtotal, file.totals_inferred),
            ("refresh_hz", round(hz / (htotal * vtotal)), file.refresh_hz, False),
            ("max_frame_clocks", htotal * vtotal, (0, file.max_frame_clocks), False)):
        if not inferred and not low <= value <= (high or inf):
            raise ValueError(f"the mode has {value} for {key}, allowed by that key is "
                             + (f"{low}-{high}" if high else f"{low} or more"))


def check_sequence(file: Datasheet) -> None:
    rows = rows_for(file)
    if found := steps.refusals(rows, file, steps.OF_FILE):
        raise ValueError("the driver would refuse its sequence: " + "; ".join(
            words if at is None else f"in the rule {rows[at].name}, {words}"
            for at, (_, words) in found))


def as_panel(file: Datasheet) -> Datasheet:
    """The file with the compatible that its node gets. It must have all that such a node needs."""
    sheet = file._replace(compatible=compatible_for(file))
    try:
        if sheet.is_generic:
            check_keys(sheet)
            check_mode(sheet)
        check_sequence(sheet)
    except ValueError as error:
        raise ValueError(f"{file.users_file}: {error}") from None
    return sheet


def short_name(name: str, number: int) -> str:
    """A name that the driver takes. Its digits stay, as they tell the rows apart."""
    plain = re.sub("[^A-Za-z0-9]", "", name) or f"row{number}"
    letters = plain.rstrip("0123456789")
    digits = plain[len(letters):][1 - own_sequence.NAME_LENGTH:]
    return letters[:own_sequence.NAME_LENGTH - len(digits)] + digits


def row_nodes(file: Datasheet) -> dict[str, Value]:
    nodes: dict[str, Value] = {}
    for number, row in enumerate(rows_for(file), 1):
        label = short_name(row.name, number)
        first = label.lower() if re.fullmatch(r"(?i)t\w*", label) else f"t-{label.lower()}"
        name = next(each for n in count(1) if (each := first + f"-{n}" * (n > 1)) not in nodes)
        node: dict[str, Value] = {"label": [label]} if label != name.upper() else {}
        node |= {"from-edge": [steps.EDGES[row.start].in_node],
                 "to-edge": [steps.EDGES[row.end].in_node],
                 "min-us": (int(steps.us(row.min_ms)),)}
        nodes[name] = node | ({"max-us": (int(steps.us(row.max_ms)),)} if row.max_ms < inf else {})
    return nodes


def cells_of(file: Datasheet, figure: figures.Figure) -> tuple[int, ...]:
    value = getattr(file, figure.key)
    return tuple(end * figure.scale for end in (value if figure.cells == 2 else [value]))


def give_whole_panel(editor: Editor, panel: Panel, why: str) -> None:
    node, file = panel.node, panel.sheet
    unwanted = [figures.SLOW_DUTY] * (file.min_duty_below_1khz == file.min_duty)
    if "panel-lvds" in panel.compatibles:
        unwanted += figures.SIZE
    editor.set(node, "label", [file.name], why)
    for each in figures.ALL:
        editor.set(node, each.name, None if each in unwanted else cells_of(file, each), why)
    if not file.edp:
        editor.set(node, "data-mapping", [file.data_mapping], why)
    editor.set(node, "panel-timing", clock.timing_node(file, clock.own_mode(file)), why)


def give(editor: Editor, panel: Panel) -> None:
    """`panel` has been checked as a file that as_panel() has passed."""
    file, why = panel.sheet, f"This comes from {panel.sheet.users_file}."
    if file.is_generic:
        give_whole_panel(editor, panel, why)
    if (old := own_sequence.of(panel.node)) and old.name != own_sequence.CHILD:
        editor.delete(panel.node, old.name, why)
    editor.set(panel.node, own_sequence.CHILD, row_nodes(file) if needs_sequence(file) else None,
               why)
