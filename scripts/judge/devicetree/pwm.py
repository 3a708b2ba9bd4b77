# SPDX-License-Identifier: GPL-2.0-only
"""Checks the PWM of the panel's node, or of its backlight's."""

from math import inf
from typing import NamedTuple, Optional

from ...datasheets import Datasheet
from ..limits import PWM, rules_at_pins
from . import pinctrl, providers, steps
from .findings import ERROR, WARNING, Panel
from .providers import Specifier
from .tree import Node

SECOND_NS = 10**9
CALLS_MS = steps.CALLS_US / 1000


class Pwm(NamedTuple):
    controller: Node
    channel: int
    # None if the controller has a period of its own.
    period_ns: Optional[int]
    inverted: bool


def period_cell(specifier: Specifier) -> int:
    """The cells are the channel, the period and the flags. Some controllers have no channel."""
    cells = specifier.cells
    return 0 if len(cells) == 1 or len(cells) == 2 and cells[1] <= 1 and cells[0] > 1000 else 1


def pwm_of(specifier: Specifier) -> Pwm:
    controller, cells = specifier
    if not cells or controller.is_a("google,cros-ec-pwm", "google,cros-ec-pwm-type"):
        return Pwm(controller, sum(cells[:1]), None, False)
    if not period_cell(specifier):
        cells = (0, *cells)
    return Pwm(controller, cells[0], cells[1], bool(sum(cells[2:3]) & 1))


def listed(node: Node) -> list[Pwm]:
    return list(map(pwm_of, providers.specifiers(node, "pwms", "pwm")))


def min_duty(sheet: Datasheet, period_ns: Optional[int]) -> int:
    """In percent."""
    slow = (period_ns or 0) > SECOND_NS // 1000
    return slow and sheet.min_duty_below_1khz or sheet.min_duty


def hertz(period_ns: int) -> int:
    return (SECOND_NS + period_ns // 2) // period_ns if period_ns else 0


def fits(sheet: Datasheet, period_ns: int) -> bool:
    return sheet.pwm_hz[0] <= hertz(period_ns) <= sheet.pwm_hz[1]


def usual_period_ns(sheet: Datasheet) -> int:
    low, high = sheet.pwm_hz
    return SECOND_NS // min(max(1000, low), high)


def mend_period(panel: Panel, node: Node, period_ns: int) -> None:
    entry = next(providers.as_written(node, "pwms", "#pwm-cells"), None)
    if entry and entry.cells and node is panel.node:
        cells = [*entry.cells]
        cells[period_cell(entry)] = usual_period_ns(panel.sheet)
        panel.mend(node, "pwms", (entry.provider, *cells),
                   f"A period of {period_ns} ns does not suit the panel.")


def check_period(panel: Panel, node: Node, period_ns: int) -> None:
    low, high = panel.sheet.pwm_hz
    if not fits(panel.sheet, period_ns):
        panel.error(node, "pwms", f"the period is {period_ns} ns ({hertz(period_ns)} Hz), allowed "
                    f"is {-(-SECOND_NS // high)}-{SECOND_NS // low} ns ({low}-{high} Hz); "
                    "set one of those")
        mend_period(panel, node, period_ns)


def check_room(panel: Panel, period_ns: int, high_last: bool) -> None:
    """An edge may come a period or two after the call, which has to fit between a min and a max."""
    rooms = [((rule.max_ms - rule.min_ms - CALLS_MS) / (1 + (high_last or not rule.end.rising)),
              f"{rule.start} to {rule.end}") for rule in rules_at_pins(panel.sheet)
             if PWM in (pins := {rule.start.signal, rule.end.signal}) and pins <= panel.switched]
    room_ms, gap = min(rooms, default=(inf, ""))
    if room_ms * 1e6 < period_ns <= SECOND_NS // panel.sheet.pwm_hz[0]:
        panel.warn(panel.node, "pwms", f"a period of {period_ns} ns leaves no room for both limits "
                   f"of {gap}, so the driver shortens it; use at most {room_ms * 1e6:.0f} ns")
        mend_period(panel, panel.node, period_ns)
        panel.needs_full_driver.append("it does not shorten the period")


def check_pinctrl(panel: Panel, controller: Node) -> None:
    siblings = sorted(node.path for node in controller.root.walk() if node.has("#pwm-cells")
                      and node.strings("compatible") == controller.strings("compatible")
                      and node.has("pinctrl-0"))
    if siblings and not controller.has("pinctrl-0"):
        panel.warn(controller, "pinctrl-0", f"it is missing, though {siblings[0]} has one, so the "
                   "PWM may not reach its pad; add it, unless another node sets that pad")
    pinctrl.check(panel, controller)


def wire(panel: Panel, node: Node) -> Optional[Pwm]:
    panel.switched.add(PWM)
    panel.wiring[PWM] = "unknown"
    if not (specifier := providers.entry_at(panel, node, "pwms", "PWM")):
        return None
    given, wanted = node.cells("pwms")[1:], providers.length_at(node, "pwms", "PWM") - 1
    if any(given[wanted:]):
        panel.note(ERROR if node is panel.node else WARNING, node, "pwms",
                   f"there are {len(given)} cells after the phandle, but {specifier.provider.path} "
                   f"takes {wanted} and would ignore the rest; delete those")
    if not specifier.cells:
        panel.error(specifier.provider, "#pwm-cells", "it is 0, which leaves no cell for a channel "
                    "or a period; set what the controller's binding says, which is 3 for most")
        return None
    pwm = pwm_of(specifier)
    period = "its own period" if pwm.period_ns is None else f"a period of {pwm.period_ns} ns"
    panel.wiring[PWM] = f"channel {pwm.channel} of {pwm.controller.path}, with {period}"

    if pwm.period_ns is not None:
        check_period(panel, node, pwm.period_ns)
    check_pinctrl(panel, pwm.controller)
    for other in node.root.in_use():
        if other is not node and any(each[:2] == pwm[:2] for each in listed(other)):
            panel.error(node, "pwms", f"channel {pwm.channel} of {pwm.controller.path} is also in "
                        f"pwms of {other.path}, and whichever asks second is refused; use another "
                        "PWM, or disable that node")
    return pwm
