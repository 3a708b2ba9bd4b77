# SPDX-License-Identifier: GPL-2.0-only
"""Says where the figures that the driver would use differ from a file of limits.

A difference is an error if the driver may then do what the file forbids, and else a warning.
"""

from math import inf
from typing import Any

from ...datasheets import Datasheet, Step
from . import clock, clock_sources, figures, from_limits, own_sequence, picture, steps
from .findings import ERROR, WARNING, Panel

MEND = "--write gives the node the file's figures"
# Each key that a file may leave out, and those that go with it.
OPTIONAL = {"vdd_mv": (), "vled_mv": (), "pwm_hz": (), "min_duty": ("min_duty_below_1khz",),
            "width_mm": (), "height_mm": (), "data_mapping": (), "refresh_hz": (),
            "max_frame_clocks": (), "clock_khz": ("clock_inferred",),
            "htotal": ("totals_inferred",), "vtotal": ("totals_inferred",),
            "edid": ("own_timing", "dual_link", "self_test")}


def filled_in(file: Datasheet, own: Datasheet) -> Datasheet:
    """The file, with the node's compatible and with the node's figures for those that it lacks."""
    lacking = [each for key, others in OPTIONAL.items()
               if getattr(file, key) in (0, (0, 0), "", b"") for each in (key, *others)]
    taken: dict[str, Any] = {key: getattr(own, key) for key in lacking}
    if file.htotal[0] or file.vtotal[0]:
        taken.pop("totals_inferred", None)
    return file._replace(compatible=own.compatible, **taken)


def differ(panel: Panel, breaks: bool, name: str, value: str, wanted: str) -> None:
    """`name` is a property of a whole panel's node."""
    if not panel.sheet.is_generic and name != own_sequence.CHILD or (
            name == own_sequence.CHILD and not panel.own.from_node):
        name, value = "compatible", f"in the driver's table, {value}"
    panel.note(ERROR if breaks else WARNING, panel.node, name,
               f"{value}, but {panel.sheet.users_file} has {wanted}; {MEND}")


def is_wider(ours: tuple[float, float], theirs: tuple[float, float]) -> bool:
    return ours[0] < theirs[0] or (ours[1] or inf) > (theirs[1] or inf)


def check_figures(panel: Panel) -> None:
    own, file = panel.own, panel.sheet
    for each in figures.ALL:
        ours, theirs = getattr(own, each.key), getattr(file, each.key)
        if each is figures.SLOW_DUTY and (ours, theirs) == (own.min_duty, file.min_duty):
            continue
        if ours == theirs or not ours or any(error.name == each.name for error in panel.errors):
            continue
        if each.cells == 2:
            differ(panel, is_wider(ours, theirs), each.name, f"{each.key} is {[*ours]}",
                   str([*theirs]))
        else:
            differ(panel, each in figures.INPUTS and ours < theirs, each.name,
                   f"{each.key} is {ours}", str(theirs))


def host_makes(panel: Panel, hz: int) -> bool:
    """If it does not, the node has a reason for another mode."""
    sent = clock_sources.sent(panel, hz)
    return not sent or not sent.fault and sent.hz == hz


def check_picture(panel: Panel) -> None:
    """picture.py has held a panel-timing and a data-mapping against the file."""
    own, file = panel.own, panel.sheet
    if not panel.node.has("data-mapping") and own.data_mapping not in ("", *picture.mappings(file)):
        differ(panel, True, "data-mapping", f"data_mapping is {own.data_mapping}",
               file.data_mapping)
    if not own.timing or not file.timing or panel.mode is None and own.is_generic:
        return

    mode, wanted = panel.mode or clock.own_mode(own), clock.own_mode(file)
    words = [f"{'x'.join(map(str, timing.pixels))} at {clock.megahertz(each.hz)} MHz, with totals "
             f"of {each.htotal} and {each.vtotal}"
             for timing, each in ((own.timing, mode), (file.timing, wanted))]
    if own.timing.pixels != file.timing.pixels:
        differ(panel, True, "panel-timing", f"the mode is {words[0]}", words[1])
    elif not file.allows(mode.hz / 1000, mode.htotal, mode.vtotal) and not panel.mode:
        differ(panel, not file.clock_inferred and not file.totals_inferred, "panel-timing",
               f"the mode is {words[0]}", "ranges that do not allow it")
    elif mode != wanted and (not panel.mode or host_makes(panel, wanted.hz)):
        differ(panel, False, "panel-timing", f"the mode is {words[0]}", words[1])

    for key in ("clock_khz", "htotal", "vtotal") * own.is_generic:
        ours, theirs = getattr(own, key), getattr(file, key)
        if ours[1] and is_wider(ours, theirs):
            differ(panel, False, "panel-timing", f"{key} is {[*ours]}",
                   str([*filter(None, theirs)]))


def described(rows: list[Step], start: str, end: str) -> str:
    found = [f"{row.name} {row.limit} ms" for row in rows if (row.start, row.end) == (start, end)]
    return " and ".join(found) or "no row"


def check_sequence(panel: Panel) -> None:
    ours, theirs = panel.own.sequence, from_limits.rows_for(panel.sheet)
    for start, end in dict.fromkeys((row.start, row.end) for row in [*theirs, *ours]):
        (low, high), (least, most) = (steps.limits_us(rows, start, end) for rows in (ours, theirs))
        if (low, high) != (least, most):
            differ(panel, low < least or high > most, own_sequence.CHILD,
                   f"from {start} to {end} there is {described(ours, start, end)}",
                   described(theirs, start, end))


def check_against_table(panel: Panel, table: Datasheet) -> None:
    """For --panel. The user's datasheet may rightly allow more than ours, so this only warns."""
    ours, theirs = panel.own.sequence, table.sequence
    for start, end in dict.fromkeys((row.start, row.end) for row in from_limits.rows_for(table)):
        if is_wider(*(steps.limits_us(rows, start, end) for rows in (ours, theirs))):
            panel.warn(panel.node, own_sequence.CHILD, f"from {start} to {end} there is "
                       f"{described(ours, start, end)}, but our {table.name} has "
                       f"{described(theirs, start, end)}; delete the node to use ours")


def check(panel: Panel) -> None:
    node, file = panel.node, panel.sheet
    if not file.users_file:
        return
    check_figures(panel)
    check_picture(panel)
    sequence = own_sequence.of(node)
    unread = {each.path for each in sequence.walk()} if sequence else set()
    if (sequence or not file.is_generic) and not any(each.path in unread for each in panel.errors):
        check_sequence(panel)
    for line in from_limits.left_to_others(file):
        panel.warn(node, own_sequence.CHILD, f"it cannot have {line.name} of {file.users_file} "
                   f"({line.start} to {line.end}, {line.limit} ms), which is up to the "
                   "host or the panel; measure it")
