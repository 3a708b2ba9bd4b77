# SPDX-License-Identifier: GPL-2.0-only
"""Checks the PWM's frequency and duty against the datasheet."""

from typing import Sequence

from ...datasheets import Datasheet
from ..recording import Check, PwmSetting

# This much is allowed for the clocks of the board and the analyser, and for a divider's rounding.
HZ_TOLERANCE = 0.005
DUTY_TOLERANCE = 0.02
# Edges are looked for in this range if the panel has no known one. It is not checked as a limit.
USUAL_HZ = 100, 20000
STEADY = ("the PWM is steady at 100%, so its frequency and min duty are not checked; dim the panel "
          "during the capture")


def span(low: float, high: float) -> str:
    return f"{low:.0f}" if round(low) == round(high) else f"{low:.0f}-{high:.0f}"


def expected_hz(sheet: Datasheet) -> tuple[int, int]:
    return sheet.pwm_hz if sheet.pwm_hz[1] else USUAL_HZ


def below_1khz(setting: PwmSetting, tolerance: float = HZ_TOLERANCE) -> bool:
    return setting.hz * (1 + tolerance) < 1000


def min_duty(sheet: Datasheet, setting: PwmSetting, hz_tolerance: float) -> int:
    return sheet.min_duty_below_1khz if below_1khz(setting, hz_tolerance) else sheet.min_duty


def extremes(settings: Sequence[PwmSetting]) -> list[PwmSetting]:
    """The few sampled settings that decide the checks."""
    by_hz = sorted(settings, key=lambda each: each.hz)
    dimmest = {below_1khz(each): each for each in sorted(settings, key=lambda each: -each.percent)}
    return [by_hz[0], by_hz[-1], *dimmest.values()]


def hz_check(sheet: Datasheet, settings: Sequence[PwmSetting], tolerance: float) -> Check:
    name, (low, high) = "PWM frequency, Hz", sheet.pwm_hz
    if not settings:
        return Check(name, span(low, high), "-", "NOT SEEN")
    slowest, fastest = min(each.hz for each in settings), max(each.hz for each in settings)
    kept = slowest >= low * (1 - tolerance) and fastest <= high * (1 + tolerance)
    return Check(name, span(low, high), span(slowest, fastest), "ok" if kept else "BROKEN")


def duty_check(sheet: Datasheet, settings: Sequence[PwmSetting], hz_tolerance: float,
               tolerance: float) -> Check:
    name = "PWM duty, %"
    if not settings:
        return Check(name, f"{sheet.min_duty}+", "-", "NOT SEEN")
    dimmest = min(settings, key=lambda each: each.percent / min_duty(sheet, each, hz_tolerance))
    limit = min_duty(sheet, dimmest, hz_tolerance)
    kept = dimmest.percent >= limit * (1 - tolerance)
    return Check(name, f"{limit}+", f"{dimmest.percent:.2f}", "ok" if kept else "BROKEN")


def checks(sheet: Datasheet, settings: Sequence[PwmSetting], sampled: bool) -> list[Check]:
    """What the kernel asked for is exact, and what an analyser sampled is not."""
    hz_tolerance, duty_tolerance = (HZ_TOLERANCE, DUTY_TOLERANCE) if sampled else (0, 0)
    found = [hz_check(sheet, settings, hz_tolerance)] if sheet.pwm_hz[1] else []
    if sheet.min_duty:
        found.append(duty_check(sheet, settings, hz_tolerance, duty_tolerance))
    return found


def sampled_checks(sheet: Datasheet, settings: Sequence[PwmSetting],
                   sample_ns: float) -> list[Check]:
    """Gives no verdict where an error of one sample would change it."""
    def shifted(each: PwmSetting, ns: float) -> PwmSetting:
        # A period is the mean of at least four, and of 20 ms.
        error_ns = 2 * sample_ns / max(4, 2e7 / each.period_ns)
        low, high = expected_hz(sheet)
        allowed_ns = min(max(each.period_ns, 1e9 / high), 1e9 / low)
        period_ns = min(max(allowed_ns, each.period_ns - error_ns), each.period_ns + error_ns)
        return PwmSetting(each.us, period_ns, each.duty_ns + ns)

    found = [checks(sheet, settings, sampled=True)]
    found += [checks(sheet, [shifted(each, ns) for each in settings], sampled=True)
              for ns in (-0.999 * sample_ns, 0.999 * sample_ns)]
    return [measured if measured.word == less.word == more.word
            else measured._replace(word="TOO SLOW") for measured, less, more in zip(*found)]
