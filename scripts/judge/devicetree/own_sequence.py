# SPDX-License-Identifier: GPL-2.0-only
"""Reads and checks the power sequence that a panel's node gives."""

import re
from math import inf
from typing import Iterator, Optional

from ...datasheets import Step
from . import steps
from .findings import Panel
from .steps import Refusal
from .tree import Node

CHILD = "power-sequence"
PROPERTIES = ("from-edge", "to-edge", "min-us", "max-us", "label")
OF_ANY_NODE = ("name", "phandle", "status")
NAME_LENGTH = 5
NAME = re.compile(f"[A-Za-z0-9]{{1,{NAME_LENGTH}}}")
EDGES = {names.in_node: edge for edge, names in steps.EDGES.items()}


def of(panel: Node) -> Optional[Node]:
    """One that is disabled counts as absent."""
    child = next((child for child in panel.children.values() if child.kind == CHILD), None)
    return child if child and child.enabled else None


def row_nodes(sequence: Node) -> list[Node]:
    return [row for row in sequence.children.values() if row.enabled]


def name_of(row: Node) -> str:
    return (row.strings("label") or [row.name.upper()])[0]


def faults_of_form(row: Node) -> Iterator[Refusal]:
    for name in row.properties:
        if name not in (*PROPERTIES, *OF_ANY_NODE):
            yield Refusal(name, f"it is not known, allowed is {', '.join(PROPERTIES)}")
    if not NAME.fullmatch(name_of(row)):
        yield Refusal("label", f'the row\'s name is "{name_of(row)}", allowed is 1-{NAME_LENGTH} '
                      "letters and digits; give it such a label")
    for name in "from-edge", "to-edge":
        if "".join(row.strings(name)[:1]) not in EDGES:
            yield Refusal(name, f"it is {row.quoted(name) if row.has(name) else 'missing'}, "
                          f"allowed is {', '.join(EDGES)}")
    for name in "min-us", *filter(row.has, ["max-us"]):
        if len(row.properties.get(name, b"")) != 4:
            yield Refusal(name, f"it is {row.size(name)}, allowed is one cell")


def step_of(row: Node) -> Step:
    start, end = (EDGES[row.strings(name)[0]] for name in ("from-edge", "to-edge"))
    return Step(name_of(row), start, end, row.cell("min-us") / 1000,
                row.cell("max-us") / 1000 if row.has("max-us") else inf, "")


def readable_rows(sequence: Node) -> dict[Node, Step]:
    return {row: step_of(row) for row in row_nodes(sequence) if not any(faults_of_form(row))}


def check(panel: Panel, sequence: Node) -> None:
    faults = [(row, fault) for row in row_nodes(sequence) for fault in faults_of_form(row)]
    rows = readable_rows(sequence)
    for at, refusal in steps.refusals([*rows.values()], panel.own, steps.OF_NODE):
        if at is not None:
            panel.error([*rows][at], *refusal)
        # A row that seems to be missing may be one that cannot be read.
        elif not faults:
            panel.error(panel.node, *refusal)
    for row, fault in faults:
        panel.error(row, *fault)
