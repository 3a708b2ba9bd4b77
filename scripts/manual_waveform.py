# SPDX-License-Identifier: GPL-2.0-only
"""Draws the README's waveform: a power cycle with each edge as early as the rules allow."""

from .datasheets import DATASHEETS
from .judge.judging.verdict import judge
from .judge.limits import CYCLE, HPD, LED_EN, PANELS, Edge, off
from .judge.recording import Change, Recording
from .judge.reports import waveform

PANEL = "b140xw03"
# No rule says for how long the panel is lit.
LIT_MS = 1000


def power_cycle() -> str:
    """The SVG goes on to the next power-on, so that it shows the off time."""
    edges = [edge for edge in CYCLE if edge.signal != HPD]
    last: dict[Edge, float] = {}
    changes, now = [], 0.0
    for edge in *edges, *(edge for edge in edges if edge.rising):
        now = max([now + LIT_MS * (edge == off(LED_EN)),
                   *(last[rule.start] + rule.min_ms for rule in PANELS[PANEL]
                     if rule.end == edge and rule.start in last)])
        last[edge] = now
        changes.append(Change(round(1000 * now), edge))
    recording = Recording({}, 0, changes[-1].us, whole=True, changes=changes,
                          at_start={edge.signal: False for edge in CYCLE})
    return waveform.draw(f"{DATASHEETS[PANEL].name}, with the least times that its rules allow",
                         changes, judge(PANELS[PANEL], recording), {})
