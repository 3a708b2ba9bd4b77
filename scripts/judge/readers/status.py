# SPDX-License-Identifier: GPL-2.0-only
"""Reads from the driver's status file the power sequence that the panel's node gave."""

import re

from ...datasheets import Datasheet, Step, sequence
from ..devicetree.steps import EDGES

EDGE_OF = {names.in_status: edge for edge, names in EDGES.items()}
# A rule, its two edges, its limit, and the grade of a row that comes from the devicetree.
ROW = re.compile(r"^(\w+) +(\S+) +(\S+) +(\S+) +T[T-]T ", re.M)


def rows_from_node(status: str) -> list[Step]:
    try:
        return [sequence.step(f"{name} {EDGE_OF.get(start, start)}, {EDGE_OF.get(end, end)}: {ms}")
                for name, start, end, ms in ROW.findall(status)]
    except ValueError as error:
        raise ValueError(f"status: {error}") from None


def with_nodes_figures(sheet: Datasheet, status: str) -> Datasheet:
    """The status file has no figure of the node but its sequence, in tenths of a ms."""
    if rows := rows_from_node(status):
        sheet = sheet._replace(from_node=True).with_sequence(rows)
    elif sheet.is_generic:
        raise ValueError(f"the panel is a {sheet.compatible}, but the archive's status has none of "
                         "its rules; give --limits")
    label = re.search(r"^label: +(.*\S)", status, re.M)
    return sheet._replace(name=label[1]) if label and sheet.is_generic else sheet
