# SPDX-License-Identifier: GPL-2.0-only
"""Each panel's rules between switch commands, stated apart from the driver's.

A ramp may take 10 ms, which is added to the minimum of a rule that the
datasheet counts from the ramp's end.
"""

from math import inf
from typing import Collection, NamedTuple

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


XTN = [
    Rule("T2", on(VDD), on(VIDEO), 10, 50),
    Rule("T3", on(VIDEO), on(LED_EN), 200),
    Rule("T8", on(VLED), on(PWM), 20),
    Rule("T9", on(PWM), on(LED_EN), 10, 180),
    Rule("T10", off(LED_EN), off(PWM), 10, 180),
    Rule("T11", off(PWM), off(VLED), 10),
    Rule("T4", off(LED_EN), off(VIDEO), 200),
    Rule("T5", off(VIDEO), off(VDD), 0, 50),
    Rule("T7", off(VDD), on(VDD), 510),
]

PANELS = {
    "b140xw03": [
        Rule("T2", on(VDD), on(VIDEO), 10, 50),
        Rule("T3", on(VIDEO), on(VLED), 200),
        Rule("T5", on(VLED), on(PWM), 20),
        Rule("T6", on(PWM), on(LED_EN), 10),
        Rule("T7", off(LED_EN), off(PWM), 0),
        Rule("T8", off(PWM), off(VLED), 10),
        Rule("T10", off(VLED), off(VIDEO), 210),
        Rule("T11", off(VIDEO), off(VDD), 0, 50),
        Rule("T13", off(VDD), on(VDD), 410),
    ],
    "m140nwr2": [
        Rule("T2", on(VDD), on(VIDEO), 10, 50),
        Rule("T5", on(VIDEO), on(VLED), 200),
        Rule("T8", on(VLED), on(PWM), 20, 30),
        Rule("T9", on(PWM), on(LED_EN), 10, 30),
        Rule("T10", off(LED_EN), off(PWM), 10, 30),
        Rule("T11", off(PWM), off(VLED), 10, 30),
        Rule("T6", off(VLED), off(VIDEO), 210),
        Rule("T3", off(VIDEO), off(VDD), 0, 50),
        Rule("T4", off(VDD), on(VDD), 510),
    ],
    "b156xtn03.4": XTN,
    "b140xtn06.0": XTN,
    "g156han02.0": [
        Rule("T4-6", on(HPD), on(VIDEO), 0),
        Rule("T8", on(VIDEO), on(LED_EN), 200),
        Rule("T14", on(VLED), on(PWM), 20),
        Rule("T15", on(PWM), on(LED_EN), 10),
        Rule("T16", off(LED_EN), off(PWM), 10),
        Rule("T17", off(PWM), off(VLED), 10),
        Rule("T9", off(LED_EN), off(VIDEO), 200),
        Rule("T10", off(VIDEO), off(VDD), 0, 500),
        Rule("T12", off(VDD), on(VDD), 510),
    ],
}

WITHOUT_HPD = Rule("T3", on(VDD), on(VIDEO), 210)
WITH_HARD_WIRING = [
    Rule("light", on(VIDEO), on(LIGHT), 200),
    Rule("dark", off(LIGHT), off(VIDEO), 200),
]


def rules_for(panel: str, signals: Collection[str]) -> list[Rule]:
    """The rules that apply to a board which switches just these signals."""
    rules = [WITHOUT_HPD if rule.start.signal == HPD and HPD not in signals else rule
             for rule in PANELS[panel]]
    rules = [rule for rule in rules if rule.start.signal in signals and rule.end.signal in signals]
    if 0 < sum(signal in signals for signal in BACKLIGHT) < len(BACKLIGHT):
        rules += WITH_HARD_WIRING
    return rules
