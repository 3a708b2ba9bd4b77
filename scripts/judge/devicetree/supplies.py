# SPDX-License-Identifier: GPL-2.0-only
"""Checks VDD and VLED."""

from math import inf
from typing import Optional

from ..limits import RAMP_MS, VDD, VLED, on, rules_at_pins
from . import gpios, pinctrl, providers, rails
from .findings import Panel
from .tree import Node


def span(low: int, high: int) -> str:
    return f"{low} mV" if low == high else f"{low}-{high} mV"


def check_regulators(panel: Panel, node: Node, name: str) -> Optional[Node]:
    """A supply comes only once every regulator that feeds it has probed."""
    rail = providers.named(panel, node, name, "a regulator")
    chain = rails.chain(rail)
    if rail and rails.is_something_else(rail):
        panel.error(node, name, f"it names {rail.path}, which is no regulator; name one")
        return None
    for each in chain:
        if each.has("vin-supply"):
            providers.named(panel, each, "vin-supply", "a regulator")
        pinctrl.check(panel, each)
        low, high = rails.own_millivolts(each)
        if rails.is_fixed(each) and low != high:
            panel.error(each, "regulator-min-microvolt", f"it is {low} mV and the max is {high} "
                        "mV, but a fixed regulator does not probe unless they are equal; mend one")
        if rails.switch_property(each):
            gpios.check(panel, each, rails.switch_property(each))
        if rails.is_selector(each) and gpios.property_of(each):
            gpios.check(panel, each, gpios.property_of(each), takes_all=True)
    if chain and (again := chain[-1].follow("vin-supply")):
        panel.error(chain[-1], "vin-supply", f"it names {again.path}, which closes a loop; "
                    "name the regulator that really feeds it")
    return rail


def check_voltage(panel: Panel, signal: str, node: Node, name: str, rail: Node) -> None:
    sheet = panel.sheet
    least, most = sheet.vdd_mv if signal == VDD else sheet.vled_mv
    low, high = rails.millivolts(rail)
    allowed = f"allowed for {signal} is {span(least, most)}"
    gives = f"{rails.voltage_source(rail).path} gives {span(low, high)}"
    if not high:
        # A PMIC's driver reads its own voltages, and fails its probe if a switch is given one.
        if rails.is_fixed(rail):
            panel.warn(node, name, f"{rail.path} states no voltage, {allowed}; measure it, and set "
                       "regulator-min-microvolt and regulator-max-microvolt")
    elif low > most:
        panel.error(node, name, f"{gives}, which could damage the panel, {allowed}; use another "
                    "rail, or describe the converter that comes between")
    elif high < least:
        panel.warn(node, name, f"{gives}, which is too low, {allowed}; use another rail, or "
                   "describe the converter that comes between")
    elif low < least or high > most:
        panel.warn(node, name, f"{gives}, {allowed}; the driver sets no voltage, so narrow "
                   "regulator-min-microvolt and regulator-max-microvolt")


def check_switch(panel: Panel, signal: str, switch: Node) -> None:
    gpio = rails.switch_gpio(switch)
    if gpio and gpio.active_low == switch.has("enable-active-high"):
        level, mend = ("high", "delete") if gpio.active_low else ("low", "add")
        panel.warn(switch, rails.switch_property(switch), "the kernel ignores its flag, and "
                   f"switches {signal} on with a {level} level; if the flag is right, {mend} "
                   "enable-active-high")

    at_risk = dict.fromkeys(rule.name for rule in rules_at_pins(panel.sheet)
                            if rule.start == on(signal) and rule.max_ms < inf)
    if at_risk and rails.startup_us(switch) > RAMP_MS * 1000:
        name = next(filter(switch.has, ("regulator-enable-ramp-delay", "startup-delay-us")))
        panel.warn(switch, name, f"it is {rails.startup_us(switch)}, so {signal} is slow to start "
                   f"and may break {' '.join(at_risk)}; use a fast switch, and set "
                   f"{RAMP_MS * 1000} or less")


def check_boot_on(panel: Panel, signal: str, rail: Node, switch: Node) -> None:
    """The core enables the supply of a boot-on regulator if that is off, and never lets it go."""
    chain = rails.chain(rail)
    for each in chain[:chain.index(switch)]:
        if each.has("regulator-boot-on") and not switch.has("regulator-boot-on"):
            panel.error(each, "regulator-boot-on", "it is set on a regulator that has no switch, "
                        f"so the kernel keeps {signal} on for good; move it to {switch.path}")
            panel.mend(each, "regulator-boot-on", None, "This belongs on the switch.")
            panel.mend(switch, "regulator-boot-on", (), "")


def check_rail(panel: Panel, signal: str, node: Node, name: str) -> None:
    if not (rail := check_regulators(panel, node, name)):
        panel.wiring[signal] = "unknown"
        return
    check_voltage(panel, signal, node, name, rail)

    low, high = rails.millivolts(rail)
    how, lost = "always on", f"{rail.path} is always on"
    if switch := rails.switch(rail):
        panel.switched.add(signal)
        check_switch(panel, signal, switch)
        check_boot_on(panel, signal, rail, switch)
        how = f"switched by {rails.switch_gpio(switch) or switch.path}"
        users = [each.path for each in rails.other_users(rail, (panel.node, panel.backlight))]
        if signal == VLED and switch in rails.chain(panel.node.follow("power-supply")):
            users.append("the panel's VDD")
        lost = f"{switch.path} is shared with {', '.join(users)}" if users else ""
    volts = span(low, high) if high else "voltage unknown, so measure it"
    panel.wiring[signal] = f"{rail.path}, {volts}, {how}"

    if lost and not (signal == VDD and gpios.property_of(panel.node, "enable")):
        panel.warn(node, name, f"{lost}, so the driver cannot time {panel.rules_of(signal)}; "
                   "give the panel a switch of its own")


def check(panel: Panel) -> None:
    node, backlight = panel.node, panel.backlight
    if node.has("power-supply"):
        check_rail(panel, VDD, node, "power-supply")
    else:
        # The other checks take it for the switch that it should be.
        panel.switched.add(VDD)
        panel.wiring[VDD] = "nothing"
        panel.error(node, "power-supply", "it is missing; name VDD's regulator of "
                    + span(*panel.sheet.vdd_mv))

    if node.names_enabled("vled-supply"):
        check_rail(panel, VLED, node, "vled-supply")
    if backlight and backlight.is_a("pwm-backlight") and backlight.has("power-supply"):
        rail = check_regulators(panel, backlight, "power-supply")
        if rail and VLED not in panel.wiring and not rails.is_logic(rail, panel.own.vled_mv[0]):
            check_rail(panel, VLED, backlight, "power-supply")
