# SPDX-License-Identifier: GPL-2.0-only
"""Which rows of a power sequence the full driver takes from a node, as its binding has them."""

from enum import Enum, auto
from math import ceil, inf
from typing import Callable, Iterator, NamedTuple, Optional, Sequence

from ...datasheets import Datasheet, Step
from ..limits import RAMP_MS

MAX_ROWS = 24
MAX_US = 5000000
RAMP_US = RAMP_MS * 1000
# Of the room between a min and a max, the driver leaves this much for its calls.
CALLS_US = 500


class Names(NamedTuple):
    in_node: str
    in_status: str


# Each edge of a file of limits, in the driver's order.
EDGES = {
    "VDD on": Names("vdd-on", "VDD-on"),
    "VDD good": Names("vdd-good", "VDD-good"),
    "black video": Names("black-video", "black-video"),
    "HPD": Names("hpd", "HPD"),
    "link training": Names("link-training", "training"),
    "idle": Names("link-idle", "link-idle"),
    "video on": Names("video-on", "video-on"),
    "picture": Names("picture", "picture"),
    "VLED on": Names("vled-on", "VLED-on"),
    "VLED good": Names("vled-good", "VLED-good"),
    "PWM on": Names("pwm-on", "PWM-on"),
    "LED_EN on": Names("led-en-on", "LED_EN-on"),
    "LED_EN off": Names("led-en-off", "LED_EN-off"),
    "PWM off": Names("pwm-off", "PWM-off"),
    "VLED off": Names("vled-off", "VLED-off"),
    "VLED down": Names("vled-down", "VLED-down"),
    "video off": Names("video-off", "video-off"),
    "VDD off": Names("vdd-off", "VDD-off"),
    "VDD down": Names("vdd-down", "VDD-down"),
}


class Kind(Enum):
    # The board keeps both limits.
    RAMP = auto()
    # The driver does not wait there, so there is no min.
    NO_WAIT = auto()
    # It lasts for as long as the user likes, so there is no max.
    OPEN = auto()
    TIMED = auto()
    # Its limits must also leave room for the PWM's period.
    BESIDE_PWM = auto()


ON_BOTH = {
    ("VDD on", "VDD good"): Kind.RAMP,
    ("video on", "picture"): Kind.NO_WAIT,
    ("video on", "VLED on"): Kind.OPEN,
    ("video on", "LED_EN on"): Kind.OPEN,
    ("VLED on", "VLED good"): Kind.RAMP,
    ("VLED on", "PWM on"): Kind.BESIDE_PWM,
    ("VLED good", "PWM on"): Kind.BESIDE_PWM,
    ("PWM on", "LED_EN on"): Kind.BESIDE_PWM,
    ("LED_EN off", "PWM off"): Kind.BESIDE_PWM,
    ("PWM off", "VLED off"): Kind.BESIDE_PWM,
    ("VLED off", "VLED down"): Kind.RAMP,
    ("LED_EN off", "video off"): Kind.OPEN,
    ("VLED down", "video off"): Kind.OPEN,
    ("video off", "VDD off"): Kind.NO_WAIT,
    ("VDD off", "VDD down"): Kind.RAMP,
    ("VDD down", "VDD on"): Kind.OPEN,
}
ON_LVDS = ON_BOTH | {("VDD good", "video on"): Kind.TIMED}
ON_EDP = ON_BOTH | dict.fromkeys([
    ("VDD good", "black video"), ("VDD good", "HPD"), ("HPD", "link training"),
    ("link training", "idle"), ("idle", "video on")], Kind.NO_WAIT)


class Wording(NamedTuple):
    """How a message spells an edge, and a time that is given in us."""
    edge: Callable[[str], str]
    time: Callable[[float], str]


OF_NODE = Wording(lambda edge: EDGES[edge].in_node, lambda us: f"{us:.0f}")
OF_FILE = Wording(str, lambda us: f"{us / 1000:.10g} ms")


class Refusal(NamedTuple):
    # The row's property.
    name: str
    words: str


def us(ms: float) -> float:
    return ms if ms == inf else round(ms * 1000)


def allowed(sheet: Datasheet) -> dict[tuple[str, str], Kind]:
    return ON_EDP if sheet.edp else ON_LVDS


def limits_us(rows: Sequence[Step], start: str, end: str) -> tuple[float, float]:
    """The range that keeps every row between the two edges."""
    rows = [row for row in rows if (row.start, row.end) == (start, end)]
    return (max((us(row.min_ms) for row in rows), default=0),
            min((us(row.max_ms) for row in rows), default=inf))


def refusal_alone(row: Step, sheet: Datasheet, say: Wording) -> Optional[Refusal]:
    least, most, kind = us(row.min_ms), us(row.max_ms), allowed(sheet).get((row.start, row.end))
    if not kind:
        near = [f"{say.edge(start)} to {say.edge(end)}" for start, end in allowed(sheet)
                if start == row.start or end == row.end]
        return Refusal("to-edge", f"the driver's order for {'eDP' if sheet.edp else 'LVDS'} has no "
                       f"step from {say.edge(row.start)} to {say.edge(row.end)}, allowed with one "
                       f"of these edges is {', '.join(near) or 'none'}")
    if kind is Kind.OPEN and most < inf:
        return Refusal("max-us", f"the max is {say.time(most)}, allowed is none, as the user "
                       "decides how long this step lasts")
    if kind is Kind.NO_WAIT and least:
        return Refusal("min-us", f"the min is {say.time(least)}, allowed is 0, as the driver does "
                       "not wait there")
    if least > (top := RAMP_US if kind is Kind.RAMP else MAX_US):
        return Refusal("min-us", f"the min is {say.time(least)}, allowed is up to {say.time(top)}"
                       + ", as the driver counts on no slower ramp" * (kind is Kind.RAMP))
    if most < least or MAX_US < most < inf:
        return Refusal("max-us", f"the max is {say.time(most)}, allowed is from "
                       f"{say.time(least)} to {say.time(MAX_US)}")
    return None


def refusal_among(row: Step, rows: Sequence[Step], sheet: Datasheet,
                  say: Wording) -> Optional[Refusal]:
    """Holds a row that is right by itself against the time that all the rows give its step."""
    kind = allowed(sheet)[row.start, row.end]
    if kind not in (Kind.TIMED, Kind.BESIDE_PWM) and row.start != "video off":
        return None
    start = "VLED good" if row.start == "VLED on" else row.start
    takes = limits_us(rows, start, row.end)[0] + RAMP_US * (start in ("VDD good", "VLED good"))
    if us(row.min_ms) > takes:
        return Refusal("min-us", f"the min is {say.time(us(row.min_ms))}, allowed is up to "
                       f"{say.time(takes)}; count a longer wait from {say.edge(start)}")
    takes += CALLS_US + (2 * ceil(1e6 / sheet.pwm_hz[1]) if kind is Kind.BESIDE_PWM else CALLS_US)
    if us(row.max_ms) < takes:
        return Refusal("max-us", f"the max is {say.time(us(row.max_ms))}, allowed is "
                       f"{say.time(takes)} or more, which the step may take with a ramp and the "
                       "PWM's period")
    return None


def lacking(rows: Sequence[Step], sheet: Datasheet, say: Wording) -> Iterator[str]:
    """The rows that protect the panel, and so have no default."""
    def row(start: str, ends: Sequence[str], limit: str) -> str:
        return (f"it needs a row from {say.edge(start)} to {' or '.join(map(say.edge, ends))}, "
                f"with {limit}")

    for start, ends in ("VDD down", ["VDD on"]), ("video on", ["VLED on", "LED_EN on"]):
        if not any(limits_us(rows, start, end)[0] for end in ends):
            yield row(start, ends, "a min above 0")
    if sheet.edp and limits_us(rows, "VDD good", "HPD")[1] == inf:
        yield row("VDD good", ["HPD"], "a max")


def refusals(rows: Sequence[Step], sheet: Datasheet,
             say: Wording) -> list[tuple[Optional[int], Refusal]]:
    """Each comes with the index of its row, or with None if it is of the whole sequence."""
    found: list[tuple[Optional[int], Refusal]] = [
        (at, refusal) for at, row in enumerate(rows) if (refusal := refusal_alone(row, sheet, say))]
    whole = [f"it has {len(rows)} rows, allowed is {MAX_ROWS}"] * (len(rows) > MAX_ROWS)
    if not found:
        found = [(at, refusal) for at, row in enumerate(rows)
                 if (refusal := refusal_among(row, rows, sheet, say))]
        whole += lacking(rows, sheet, say)
    return found + [(None, Refusal("power-sequence", words)) for words in whole]
