# SPDX-License-Identifier: GPL-2.0-only
"""Checks the rails' voltages and the inputs' logic levels against the datasheet."""

from math import inf

from ...datasheets import Datasheet
from ..limits import LED_EN, PWM, VDD, VLED
from ..recording import Check


def limits(sheet: Datasheet) -> dict[str, tuple[float, float]]:
    """In mV, and only those that are known."""
    found: dict[str, tuple[float, float]] = {VDD: sheet.vdd_mv, VLED: sheet.vled_mv}
    for signal, high in ((PWM, sheet.pwm_high_mv), (LED_EN, sheet.led_en_high_mv)):
        found |= {f"{signal} high": high, f"{signal} low": (-inf, sheet.max_low_mv)}
    return {what: limit for what, limit in found.items() if limit[1]}


def unseen(sheet: Datasheet, what: str) -> Check:
    low, high = (mv / 1000 for mv in limits(sheet)[what])
    return Check(f"{what}, V", f"max {high:g}" if low == -inf else f"{low:g}-{high:g}", "-",
                 "NOT SEEN")


def check(sheet: Datasheet, what: str, lowest: float, highest: float) -> Check:
    low, high = limits(sheet)[what]
    # Adding 0 turns -0.00 into 0.00.
    ends = [round(lowest, 2) + 0, round(highest, 2) + 0]
    kept = low <= round(ends[0] * 1000) and round(ends[1] * 1000) <= high
    return unseen(sheet, what)._replace(
        measured="-".join(dict.fromkeys(f"{end:.2f}" for end in ends)),
        word="ok" if kept else "BROKEN")
