# SPDX-License-Identifier: GPL-2.0-only
"""Holds the pixel clock that the panel really gets against its datasheet."""

from math import inf
from typing import Optional

from ...datasheets import Datasheet, Span
from ...datasheets.edid import Axis, Timing
from . import clock_sources
from .findings import Mode, Panel
from .picture import PARTS
from .tree import Value

# How far a clock may be outside a range that is only inferred.
TOLERANCE = 0.02
FRAME_HZ = 60
MIN_BACK_PORCH = 10


def own_timing(sheet: Datasheet) -> Timing:
    if not sheet.timing:
        raise ValueError(f"the {sheet.name} has no mode")
    return sheet.timing


def own_mode(sheet: Datasheet) -> Mode:
    timing = own_timing(sheet)
    return Mode(timing.clock_khz * 1000, timing.horizontal.total, timing.vertical.total)


def megahertz(hz: float) -> str:
    return f"{round(hz / 1e6, 3):g}"


def outside(sheet: Datasheet, mode: Mode) -> str:
    """The limit that the mode's clock or its frame rate breaks, in words."""
    low, high = (1000 * khz for khz in sheet.clock_khz)
    slack = TOLERANCE * sheet.clock_inferred
    if not low * (1 - slack) <= mode.hz <= (high or inf) * (1 + slack):
        return (f"{'inferred' if sheet.clock_inferred else 'allowed'} is "
                f"{megahertz(low)}-{megahertz(high)} MHz")
    low, high = sheet.refresh_hz
    if not low <= (rate := round(mode.hz / (mode.htotal * mode.vtotal))) <= (high or inf):
        return f"which makes {rate} frames a second, allowed is {low}-{high}"
    return ""


def at_clock(sheet: Datasheet, hz: int) -> Mode:
    """The panel's own mode, with the back porch that comes nearest to 60 Hz."""
    _, across, down = own_timing(sheet)
    least = max(sheet.htotal[0], across.total - across.back_porch + MIN_BACK_PORCH)
    htotal = max(round(hz / FRAME_HZ / down.total / 2) * 2, least)
    return Mode(hz, min(htotal, sheet.htotal[1] or htotal), down.total)


def best_mode(sheet: Datasheet, clocks: list[int]) -> Optional[Mode]:
    own = own_mode(sheet).hz
    modes = [at_clock(sheet, hz) for hz in sorted(clocks, key=lambda hz: abs(hz - own))]
    return next((mode for mode in modes if sheet.allows(mode.hz / 1000, *mode[1:])), None)


def cells_for(low: int, typical: int, high: int) -> tuple[int, ...]:
    return (typical,) if low == high else (low, typical, high)


def spread(axis: Axis, total: Span) -> list[tuple[int, ...]]:
    """The cells of each part, whose mins and maxima add up to this range of the total.

    The back porch takes up the difference, and then the front porch and the sync.
    """
    mins, spare = [*axis[:4]], axis.total - (total[0] or axis.total)
    for at in 3, 1, 2:
        taken = max(min(spare, mins[at] - 1), 0)
        mins[at], spare = mins[at] - taken, spare - taken
    maxima = [*axis[:3], axis.back_porch + max(total[1] - axis.total, 0)]
    return [*map(cells_for, mins, axis[:4], maxima)]


def timing_node(sheet: Datasheet, mode: Mode) -> dict[str, Value]:
    """A whole panel's node also gets the ranges, but for those that are only a guess."""
    _, across, down = own_timing(sheet)
    across = across._replace(back_porch=across.back_porch + mode.htotal - across.total)
    low, high = sheet.clock_khz if sheet.is_generic and not sheet.clock_inferred else (0, 0)
    node: dict[str, Value] = {"clock-frequency": cells_for(low * 1000, mode.hz, high * 1000)}
    for letter, axis, total in ("h", across, sheet.htotal), ("v", down, sheet.vtotal):
        cells = spread(axis, total if sheet.is_generic and not sheet.totals_inferred else (0, 0))
        node |= {letter + part: each for part, each in zip(PARTS, cells)}
        node[f"{letter}sync-active"] = (int(axis.positive_sync),)
    return node


def check(panel: Panel) -> None:
    sheet = panel.sheet
    if sheet.is_generic and not panel.mode:
        return
    mode = panel.mode or own_mode(panel.own)
    asked = f"{megahertz(mode.hz)} MHz"
    # DRM counts in kHz.
    if not (clock := clock_sources.sent(panel, mode.hz // 1000 * 1000)):
        panel.wiring["clock"] = f"{asked} is asked for; what the host makes of it was not checked"
        return
    panel.wiring["clock"] = (f"{asked} is asked for, and cannot be made" if clock.fault else
                             f"{megahertz(clock.hz)} MHz for a mode of {asked}, as {clock.cause}")

    htotal = mode.htotal * clock.hz // mode.hz if clock.keeps_rate else mode.htotal
    limit = outside(sheet, Mode(clock.hz, max(htotal, 1), mode.vtotal))
    if not clock.fault and not limit:
        if not sheet.clock_khz[1] and abs(clock.hz - mode.hz) > mode.hz * TOLERANCE:
            panel.warn(panel.node, "panel-timing", f"it asks for {asked} and the panel gets "
                       f"{megahertz(clock.hz)} MHz, for which no range is known; give "
                       "clock-frequency as <min typical max>")
            panel.mends += clock.mends
        return
    wrong = (f"and for a mode of {asked} {clock.fault}" if clock.fault
             else f"so the pixel clock is {megahertz(clock.hz)} MHz, {limit}")
    advice = clock.advice
    if better := best_mode(sheet, [*clock.exact]):
        advice = (f"give the panel a panel-timing with a clock-frequency of {better.hz} and an "
                  f"htotal of {better.htotal}")
        panel.mend(panel.node, "panel-timing", timing_node(sheet, better),
                   f"The host cannot make {asked}, but it can make this clock.")
    elif clock.fault or clock.hz != mode.hz // 1000 * 1000:
        panel.mends += clock.mends
    else:
        # The host makes what is asked for, and picture.py has judged that.
        return
    panel.error(clock.node, clock.name, f"{clock.cause}, {wrong}; {advice}")
