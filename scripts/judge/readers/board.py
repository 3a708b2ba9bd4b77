# SPDX-License-Identifier: GPL-2.0-only
"""What an archive says about its board: the panel, the pixel clock, and whether it is real."""

import re
from typing import NamedTuple, Optional

from ...datasheets import DATASHEETS, GENERIC_SHEETS, Datasheet
from ...datasheets.edid import BLOCK, Edid
from ..judging import gaps, pwm
from ..limits import HPD, PWM, VIDEO, Rule, rules_of, waits_without_hpd
from ..recording import Check, Recording
from ..text import whole_number
from . import status, trace
from .archive import Archive

# Patterns in the file "machine". An emulator can boot a real board's devicetree.
EMULATOR_SIGNS = {
    r"linux,dummy-virt": "it is a virtual machine's devicetree",
    r"(?i)\bqemu": "it names QEMU",
    r"(?m)^flags\s*:.* hypervisor\b": "its CPU reports a hypervisor",
    r"(?s)\A(?=.*soc_id: i\.MX6)(?=.*CPU variant\s*: 0x0\s+CPU part\s*: 0xc09)":
        "its Cortex-A9 is revision 0, which no i.MX6 has",
}
NO_VBLANK = re.compile(r"vblank wait timed out|flip_done timed out")
# How far from the mode's a clock may be, to be taken for the pixel clock.
CLOCK_MATCH = 0.2


class Clock(NamedTuple):
    name: str
    khz: float


def sheet_of(archive: Archive) -> Datasheet:
    compatibles = archive.manifest["compatible"].split()
    for sheet in *DATASHEETS.values(), *GENERIC_SHEETS.values():
        if sheet.compatible in compatibles:
            return status.with_nodes_figures(sheet, archive.files["status"])
    raise ValueError(f"the panel's compatible is {' '.join(compatibles)!r}; give --panel as one "
                     f"of {', '.join(DATASHEETS)}, or give --limits")


def emulator_sign(archive: Archive) -> Optional[str]:
    machine = archive.files["machine"]
    signs = [sign for pattern, sign in EMULATOR_SIGNS.items() if re.search(pattern, machine)]
    # Take only both faults together for an emulator, because a real board may have either.
    if "serial_number: zero" in machine and lacks_vblank(archive):
        signs.append("its SoC has no serial number, and no vblank comes")
    return next(iter(signs), None)


def lacks_vblank(archive: Archive) -> bool:
    return bool(NO_VBLANK.search(archive.files["log"]))


def mode_khz(archive: Archive) -> Optional[int]:
    """The clock of the mode on the connector's CRTC."""
    state, connector = archive.files["drm-state"], archive.manifest["connector"]
    crtc = re.search(rf"^connector\[\d+\]: {re.escape(connector)}\s+crtc=(.*\S)", state, re.M)
    mode = crtc and re.search(rf'^crtc\[\d+\]: {re.escape(crtc[1])}\s.*?mode: "[^"]*": \d+ (\d+)',
                              state, re.M | re.S)
    return whole_number(mode[1], "the mode's clock") or None if mode else None


def pixel_clock(archive: Archive) -> Optional[Clock]:
    """The one that the script names, or else the nearest of those that start with the display."""
    clocks = [Clock(name, whole_number(hz, "a clock's rate") / 1000)
              for name, hz in re.findall(r"^\s*(\S+)\s+(\d+)\s*$", archive.files["clocks"], re.M)]
    if "clock" in archive.manifest:
        return next((clock for clock in clocks if clock.name == archive.manifest["clock"]), None)
    wanted = mode_khz(archive) or 0
    clocks.sort(key=lambda clock: abs(clock.khz - wanted))
    return next((clock for clock in clocks if abs(clock.khz - wanted) < wanted * CLOCK_MATCH), None)


def clock_check(sheet: Datasheet, clock: Optional[Clock]) -> Check:
    name, (low, high) = "pixel clock, kHz", sheet.clock_khz
    if not clock:
        return Check(name, pwm.span(low, high), "-", "not found")
    outside = "outside, but the limit is only inferred" if sheet.clock_inferred else "BROKEN"
    return Check(name, pwm.span(low, high), f"{clock.khz:.0f}",
                 "ok" if low <= round(clock.khz) <= high else outside)


def edid_id(archive: Archive) -> Optional[str]:
    try:
        edid = Edid(bytes.fromhex(archive.files["edid.hex"]))
    except ValueError as error:
        raise ValueError(f"edid.hex: {error}") from None
    return f"{edid.vendor} {edid.product:04X}" if len(edid.data) >= BLOCK else None


def record(archive: Archive, sheet: Datasheet,
           sources: dict[str, str]) -> tuple[Recording, list[Rule]]:
    """Its recording, and the rules that this board's trace can show."""
    if VIDEO not in sources:
        raise ValueError("the manifest has no source for the video; give --video")
    recording = trace.record(archive.files["trace"], sources)
    if not any(event.text == "capture: end" for event in trace.events(archive.files["trace"])):
        recording.faults.append("the trace is cut off: it lacks the script's last mark")

    rules, waits = rules_of(sheet, sources), waits_without_hpd(sheet)
    if waits and HPD not in sources and archive.manifest.get("hpd-wait") != "fixed":
        rules = [rule for rule in rules if rule not in waits]
        recording.notes.append("the controller reads HPD or AUX, which no trace shows, so the "
                               "time from VDD to the video is not checked")
    recording.checks = pwm.checks(sheet, recording.pwm, sampled=False) if PWM in sources else []
    if sheet.clock_khz[1]:
        recording.checks.append(clock_check(sheet, pixel_clock(archive)))
    recording.notes.extend(gaps.between_switches(sheet, rules, sources,
                                                 [*gaps.keys_for(sources), "clock_khz"]))
    return recording, rules
