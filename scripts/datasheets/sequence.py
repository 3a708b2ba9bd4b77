# SPDX-License-Identifier: GPL-2.0-only
"""The lines of a power sequence, and what follows from them between switch commands.

No ramp is seen there. It may take 10 ms, which is added to the min of a line
that counts from the ramp's end.
"""

import re
from math import ceil, floor, inf
from typing import Any, NamedTuple, Sequence

RAMP_MS = 10
# The switch commands of one power cycle, in the driver's order.
SWITCHES = ["VDD on", "video on", "VLED on", "PWM on", "LED_EN on",
            "LED_EN off", "PWM off", "VLED off", "video off", "VDD off"]
# The end of each ramp, and the switch command that starts it.
RAMP_ENDS = {"VDD good": "VDD on", "VDD down": "VDD off",
             "VLED good": "VLED on", "VLED down": "VLED off"}
EDP_EDGES = ["HPD", "link training", "idle"]
# What the panel shows can end a time, but not start one.
PICTURES = ["black video", "picture"]
EDGES = [*SWITCHES, *RAMP_ENDS, *EDP_EDGES, *PICTURES]

NUMBER = r"([0-9]{1,6}(?:\.[0-9]{1,3})?)"
LINE = re.compile(rf"([^\s,:]+):? ([^,:]+), ?([^,:]+): ?{NUMBER} ?(?:\+|[-\u2013] ?{NUMBER})"
                  r"(?: ?ms)?(?: ([DRI-]{3}))?")


class Step(NamedTuple):
    """A line of the power sequence. The grades are those of the min, the max and the edges."""
    name: str
    start: str
    end: str
    min_ms: float
    max_ms: float
    grades: str

    @property
    def limit(self) -> str:
        return f"{self.min_ms:g}" + ("+" if self.max_ms == inf else f"-{self.max_ms:g}")


def edge(rule: str, words: str) -> str:
    # The judge's tables say "HPD on".
    wanted = words.strip().lower().replace("-", "_").replace("hpd on", "hpd")
    for known in EDGES:
        if known.lower() == wanted:
            return known
    raise ValueError(f"the rule {rule} has the edge {words.strip()!r}, allowed is "
                     f"{', '.join(EDGES)}")


def step(line: str) -> Step:
    match = LINE.fullmatch(" ".join(line.split()))
    if not match or not match[1].isprintable():
        raise ValueError(f"sequence has the line {line!r}, allowed are the forms 'T2 VDD good, "
                         "video on: 0.5-40' and 'T3 video on, LED_EN on: 300+', in ms")
    name = match[1]
    found = Step(name, edge(name, match[2]), edge(name, match[3]), float(match[4]),
                 float(match[5] or inf), match[6] or "")
    if found.min_ms > found.max_ms:
        raise ValueError(f"the rule {name} has a min of {found.min_ms:g} ms, allowed is up to its "
                         f"max of {found.max_ms:g} ms")
    if found.start in PICTURES:
        raise ValueError(f"the rule {name} starts at {found.start!r}, which is allowed only as an "
                         "end")
    if found.end in (found.start, RAMP_ENDS.get(found.start)):
        raise ValueError(f"the rule {name} runs from {found.start} to {found.end}, allowed is an "
                         "end that comes after its start")
    return found


def switch_of(start: str) -> str:
    return RAMP_ENDS.get(start, start)


def is_between_switches(line: Step) -> bool:
    return switch_of(line.start) in SWITCHES and line.end in SWITCHES


def between_switches(sequence: Sequence[Step]) -> dict[tuple[str, str], Step]:
    """In the cycle's order. Where two lines time the same two commands, both apply."""
    found: dict[tuple[str, str], Step] = {}
    for line in filter(is_between_switches, sequence):
        start = switch_of(line.start)
        old = found.get((start, line.end), line._replace(start=start))
        found[start, line.end] = old._replace(
            min_ms=max(old.min_ms, line.min_ms + RAMP_MS * (line.start in RAMP_ENDS)),
            max_ms=min(old.max_ms, line.max_ms))
    return {pair: found[pair] for pair in sorted(found, key=lambda p: [*map(SWITCHES.index, p)])}


def without_hpd(sequence: Sequence[Step]) -> list[Step]:
    """A board that does not read HPD has to wait for as long as HPD may take."""
    return [line._replace(start="VDD on", end="video on", max_ms=inf,
                          min_ms=line.max_ms + RAMP_MS * (line.start in RAMP_ENDS))
            for line in sequence
            if (switch_of(line.start), line.end) == ("VDD on", "HPD") and line.max_ms < inf]


def video_to_light(sequence: Sequence[Step]) -> list[float]:
    """The mins from the video to any of the backlight's inputs."""
    return [line.min_ms for line in sequence
            if line.start == "video on" and line.end in ("VLED on", "PWM on", "LED_EN on")]


def light_to_video(sequence: Sequence[Step]) -> list[float]:
    return [line.min_ms for line in sequence if line.end == "video off"
            and switch_of(line.start) in ("LED_EN off", "PWM off", "VLED off")]


def at_pins(sequence: Sequence[Step]) -> dict[str, Any]:
    """The members of struct datasheet_pins, in whole ms. A max of 0 is no limit."""
    lines = between_switches([*without_hpd(sequence), *sequence])

    def span(start: str, end: str) -> tuple[int, int]:
        line = lines.get((start, end), Step("", start, end, 0, inf, ""))
        return ceil(line.min_ms), 0 if line.max_ms == inf else floor(line.max_ms)

    return {"vdd_to_video": span("VDD on", "video on"),
            "video_to_light": ceil(max(video_to_light(sequence), default=0)),
            "vled_to_pwm": span("VLED on", "PWM on"),
            "pwm_to_led_en": span("PWM on", "LED_EN on"),
            "led_en_to_pwm": span("LED_EN off", "PWM off"),
            "pwm_to_vled": span("PWM off", "VLED off"),
            "light_to_video": ceil(max(light_to_video(sequence), default=0)),
            "video_to_vdd": span("video off", "VDD off"),
            "off_time": span("VDD off", "VDD on")[0],
            "video_counts_to_vled": ("video on", "VLED on") in lines}


def floor_ms(sequence: Sequence[Step], first: str, last: str) -> int:
    """The shortest time between two switch commands that keeps each min on the way."""
    lines, at = between_switches(sequence), {first: 0.0}
    for end in SWITCHES[SWITCHES.index(first) + 1:SWITCHES.index(last) + 1]:
        at[end] = max(ms + (lines[start, end].min_ms if (start, end) in lines else 0)
                      for start, ms in at.items())
    return ceil(at[last])
