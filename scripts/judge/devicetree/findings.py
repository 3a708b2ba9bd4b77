# SPDX-License-Identifier: GPL-2.0-only
"""What the checks have found out about one panel."""

from dataclasses import dataclass, field
from math import inf
from typing import NamedTuple, Optional

from ...datasheets import Datasheet
from ..known_hosts import Host, Needs
from ..limits import VDD, VIDEO, rules_at_pins
from .tree import Node, Value

ERROR, WARNING = "error", "warning"


class Finding(NamedTuple):
    level: str
    path: str
    name: str
    words: str

    def __str__(self) -> str:
        return f"{self.level}: {self.path}: {self.name}: {self.words}"


class Mode(NamedTuple):
    hz: int
    htotal: int
    vtotal: int


class Mend(NamedTuple):
    """An edit that is right whatever the board's wires are."""
    node: Node
    name: str
    value: Value
    why: str


@dataclass
class Panel:
    node: Node
    # What the node is held against.
    sheet: Datasheet
    # What is wired to each input, in words.
    wiring: dict[str, str] = field(default_factory=dict)
    # The signals that software switches.
    switched: set[str] = field(default_factory=set)
    findings: list[Finding] = field(default_factory=list)
    mends: list[Mend] = field(default_factory=list)
    # That of its panel-timing node, if the driver takes that.
    mode: Optional[Mode] = None
    # The devices that the video passes, from the panel's host back to the display controller.
    chain: list[Node] = field(default_factory=list)
    host: Optional[Host] = None
    # What the driver does for the host on this board.
    needs: Needs = Needs()
    takes_parallel_format: bool = False
    # What the plain driver fails to do for this wiring, in words.
    needs_full_driver: list[str] = field(default_factory=list)
    # What the driver makes of the node. It differs from `sheet` only if that is a user's file.
    own: Datasheet = field(init=False)

    def __post_init__(self) -> None:
        self.own = self.sheet

    def note(self, level: str, node: Node, name: str, words: str) -> None:
        """`name` is the property. The words give its value, and then the mend."""
        if (finding := Finding(level, node.path, name, words)) not in self.findings:
            self.findings.append(finding)

    def error(self, node: Node, name: str, words: str) -> None:
        self.note(ERROR, node, name, words)

    def warn(self, node: Node, name: str, words: str) -> None:
        self.note(WARNING, node, name, words)

    def mend(self, node: Node, name: str, value: Value, why: str) -> None:
        self.mends.append(Mend(node, name, value, why))

    def enable(self, node: Node) -> None:
        """Mends the status of this node, and of each one above it."""
        for each in node.lineage():
            if not each.enabled:
                self.mend(each, "status", ["okay"], "")

    def keep_vdd_on(self, node: Node, name: str, cause: str, mend: str) -> None:
        """The driver does that where an input could otherwise be high without VDD."""
        if self.switched & {VDD, "enable"}:
            cause += f", so VDD stays on, which costs the max of {self.maxima_of_vdd}"
        self.warn(node, name, f"{cause}; {mend}")

    @property
    def errors(self) -> list[Finding]:
        return [each for each in self.findings if each.level == ERROR]

    @property
    def backlight(self) -> Optional[Node]:
        """The backlight node that the driver would use."""
        return self.node.follow("backlight") if self.node.names_enabled("backlight") else None

    @property
    def compatibles(self) -> list[str]:
        """What the property should have."""
        generic = self.needs.panel_lvds and not self.needs.encoder
        return [self.sheet.compatible] + ["panel-lvds"] * generic

    @property
    def maxima_of_vdd(self) -> str:
        """The names of the rules whose max is lost if VDD stays on."""
        return " ".join(rule.name for rule in rules_at_pins(self.sheet) if rule.max_ms < inf
                        and {rule.start.signal, rule.end.signal} == {VDD, VIDEO})

    def rules_of(self, signal: str) -> str:
        """The names of the rules that start or end at this pin."""
        return " ".join(dict.fromkeys(rule.name for rule in rules_at_pins(self.sheet)
                                      if signal in (rule.start.signal, rule.end.signal)))
