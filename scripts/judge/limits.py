# SPDX-License-Identifier: GPL-2.0-only
"""Each panel's rules between switch commands, from its datasheet and not from the driver.

A ramp may take 10 ms, which is added to the minimum of a rule that the
datasheet counts from the ramp's end.
"""

from math import inf
from typing import Collection, NamedTuple

from ..datasheets import DATASHEETS, Datasheet

RAMP_MS = 10
VDD, HPD, VIDEO, VLED, PWM, LED_EN = SIGNALS = ("VDD", "HPD", "video", "VLED", "PWM", "LED_EN")
BACKLIGHT = (VLED, PWM, LED_EN)
# Not a pin: on while every backlight signal that the board switches is on.
LIGHT = "light"


class Edge(NamedTuple):
    signal: str
    rising: bool

    def __str__(self) -> str:
        return f"{self.signal} {'on' if self.rising else 'off'}"


class Rule(NamedTuple):
    name: str
    start: Edge
    end: Edge
    min_ms: float
    max_ms: float = inf

    def limit(self) -> str:
        return f"{self.min_ms:g}" + ("+" if self.max_ms == inf else f"-{self.max_ms:g}")


def on(signal: str) -> Edge:
    return Edge(signal, True)


def off(signal: str) -> Edge:
    return Edge(signal, False)


# The switch commands of one power cycle, in their order.
CYCLE = [on(VDD), on(VIDEO), *map(on, BACKLIGHT), *map(off, BACKLIGHT[::-1]), off(VIDEO), off(VDD)]
COMMANDS = {str(edge): edge for edge in CYCLE}
RAMP_ENDS = {f"{rail} {end}": edge(rail) for rail in (VDD, VLED)
             for end, edge in (("good", on), ("down", off))}


def rules_at_pins(sheet: Datasheet) -> list[Rule]:
    """Where two lines of the sequence time the same two commands, both hold."""
    rules: dict[tuple[Edge, Edge], Rule] = {}
    for step in sheet.sequence:
        start, end = (COMMANDS | RAMP_ENDS).get(step.start), COMMANDS.get(step.end)
        if start and end:
            min_ms = step.min_ms + RAMP_MS * (step.start in RAMP_ENDS)
            rule = rules.get((start, end), Rule(step.name, start, end, 0))
            rules[start, end] = rule._replace(min_ms=max(rule.min_ms, min_ms),
                                              max_ms=min(rule.max_ms, step.max_ms))
    link = [Rule("T4-6", on(HPD), on(VIDEO), 0)] * sheet.edp
    return link + [rules[pair] for pair in sorted(rules, key=lambda p: list(map(CYCLE.index, p)))]


PANELS = {panel: rules_at_pins(sheet) for panel, sheet in DATASHEETS.items()}


def rules_for(panel: str, signals: Collection[str]) -> list[Rule]:
    """The rules that apply to a board which switches just these signals."""
    sheet = DATASHEETS[panel]
    without_hpd = [Rule(step.name, on(VDD), on(VIDEO), RAMP_MS + step.max_ms)
                   for step in sheet.sequence if step.end == HPD and HPD not in signals]
    rules = [rule for rule in without_hpd + PANELS[panel]
             if rule.start.signal in signals and rule.end.signal in signals]
    if 0 < sum(signal in signals for signal in BACKLIGHT) < len(BACKLIGHT):
        rules += [Rule("light", on(VIDEO), on(LIGHT), sheet.pins["video_to_light"]),
                  Rule("dark", off(LIGHT), off(VIDEO), sheet.pins["light_to_video"])]
    return rules
