# SPDX-License-Identifier: GPL-2.0-only
"""Writes what the devicetree fragments and the bindings say of each panel."""

import re

from .datasheets import DATASHEETS, Datasheet
from .datasheets.edid import Edid

NEW_FRAGMENT = """\
// SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
/*
 * {name}. Include this inside {place}.
 * The board defines the labels panel_vdd, panel_vled and panel_source, and the
 * macros PANEL_PWM (controller and channel) and PANEL_LED_EN.
 *
 * Before you wire the panel, read "What can damage a panel" in
 * Documentation/wiring.md. That page also says which pins to tie to ground.
 */

/* make tables: macros */

panel: panel {{
\tcompatible = "{compatible}";
\tpower-supply = <&panel_vdd>;
\tvled-supply = <&panel_vled>;
\tpwms = <PANEL_PWM {period_ns} 0>;
\tled-enable-gpios = <PANEL_LED_EN>;

{ports}}};
"""
ONE_PORT = """\
\tport {
\t\tpanel_in: endpoint {
\t\t\tremote-endpoint = <&panel_source>;
\t\t};
\t};
"""
TWO_PORTS = """\
\tports {
\t\t#address-cells = <1>;
\t\t#size-cells = <0>;

\t\tport@0 {
\t\t\treg = <0>;
\t\t\tdual-lvds-odd-pixels;

\t\t\tpanel_in: endpoint {
\t\t\t\tremote-endpoint = <&panel_source>;
\t\t\t};
\t\t};

\t\tport@1 {
\t\t\treg = <1>;
\t\t\tdual-lvds-even-pixels;

\t\t\tpanel_in_even: endpoint {
\t\t\t\tremote-endpoint = <&panel_source_even>;
\t\t\t};
\t\t};
\t};
"""
# The bindings go upstream, so they have no comments that mark their lists.
COMPATIBLE = re.compile(r"^ +# .*\n( +)- (\S+,\S+)\n", re.M)
COMPATIBLES = re.compile(f"(?:{COMPATIBLE.pattern})+", re.M)
SELECTED = re.compile(r"(?:^ {10}- \S+,\S+\n)+(?= +- panel-notebook)", re.M)
PWM_RANGES = re.compile(r"(?:^ {8}\S+,\S+: \d+-\d+ Hz\n)+", re.M)


def link(sheet: Datasheet) -> str:
    return "eDP" if sheet.edp else "dual LVDS" if sheet.dual_link else "LVDS"


def new_fragment(sheet: Datasheet) -> str:
    """Its PWM runs at 1 kHz, or as near to that as the panel allows."""
    low, high = sheet.pwm_hz
    return NEW_FRAGMENT.format(
        name=sheet.name, place="an aux-bus, or else " * sheet.edp + "the root node",
        compatible=sheet.compatible, period_ns=min(max(10**6, -(-10**9 // high)), 10**9 // low),
        ports=TWO_PORTS if sheet.dual_link else ONE_PORT)


def macros(sheet: Datasheet) -> str:
    kind = "EDP" if sheet.edp else f"LVDS_CHANNELS\t{1 + sheet.dual_link}"
    return (f"#define PANEL_{kind}\n"
            f"#define PANEL_CLOCK_HZ\t\t{1000 * Edid(sheet.edid).clock_khz}\n"
            f"#define PANEL_OFF_TIME_US\t{1000 * sheet.pins['off_time']}\n")


def binding(old: str) -> str:
    """A compatible that is there already keeps its comment."""
    sheets = sorted(DATASHEETS.values(), key=lambda sheet: sheet.compatible)
    found = list(COMPATIBLE.finditer(old))
    entries, indent = {match[2]: match[0] for match in found}, found[0][1]
    compatibles = "".join(
        entries.get(sheet.compatible, f"{indent}  # {sheet.name}, {Edid(sheet.edid).size}, "
                                      f"{link(sheet)}\n{indent}- {sheet.compatible}\n")
        for sheet in sheets)
    ranges = "".join(f"        {sheet.compatible}: {sheet.pwm_hz[0]}-{sheet.pwm_hz[1]} Hz\n"
                     for sheet in sheets)
    old = SELECTED.sub("".join(f"          - {sheet.compatible}\n" for sheet in sheets), old)
    return PWM_RANGES.sub(ranges, COMPATIBLES.sub(lambda _: compatibles, old, count=1), count=1)
