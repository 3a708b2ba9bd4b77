# SPDX-License-Identifier: GPL-2.0-only
"""Says what a user's file or node leaves unchecked. For our own panels the manual says it."""

from typing import Collection, Iterator, Sequence

from ...datasheets import Datasheet
from ..limits import HPD, PWM, RAMP_MS, Rule, beyond_switches, rules_at_pins, waits_without_hpd

PWM_KEYS = ("pwm_hz", "min_duty")
OF_VOLTAGES = ("vdd_mv", "vled_mv", "pwm_high_mv", "led_en_high_mv", "max_low_mv", *PWM_KEYS)


def keys_for(signals: Collection[str]) -> list[str]:
    return [*PWM_KEYS] * (PWM in signals)


def of_keys(sheet: Datasheet, keys: Sequence[str]) -> Iterator[str]:
    missing = [key for key in keys if getattr(sheet, key) in (0, (0, 0))]
    if sheet.users_file and missing:
        yield f"no check is made for {', '.join(missing)}, which {sheet.users_file} leaves out"
    elif sheet.is_generic and missing:
        yield (f"no check is made for {', '.join(missing)}, as an archive has only the node's "
               "sequence; give --limits for those")


def between_switches(sheet: Datasheet, rules: Sequence[Rule], signals: Collection[str],
                     keys: Sequence[str] = ()) -> Iterator[str]:
    """The notes for a recording without voltages. `keys` are the limits that it could show."""
    if not sheet.users_file and not sheet.from_node:
        return
    waits = [rule.name for rule in waits_without_hpd(sheet) if HPD not in signals]
    if unseen := [name for name in beyond_switches(sheet) if name not in waits]:
        yield f"no check is made for {', '.join(unseen)}, which no switch commands show"
    if lacking := [rule.name for rule in rules_at_pins(sheet) if rule not in rules]:
        yield f"no check is made for {', '.join(lacking)}, for lack of a signal"
    for rule in rules:
        if rule.min_ms > rule.max_ms:
            yield (f"the min of {rule.name} is above its max once {RAMP_MS} ms are allowed for a "
                   "ramp, so only an oscilloscope can show that it is kept")
    yield from of_keys(sheet, keys)
