# SPDX-License-Identifier: GPL-2.0-only
"""Checks a backlight node that the panel's node names."""

from typing import Optional

from ..limits import LED_EN, PWM, VLED, off, on, rules_at_pins
from . import gpios, light, pinctrl, providers, pwm, rails
from .findings import Panel
from .tree import Node

DELAYS = {(on(PWM), on(LED_EN)): "post-pwm-on-delay-ms",
          (off(LED_EN), off(PWM)): "pwm-off-delay-ms"}


def enable_regulator(panel: Node, backlight: Node) -> Optional[Node]:
    """Some boards describe LED_EN as a fixed regulator that has the pin's GPIO."""
    rail = backlight.follow("power-supply")
    if (rail and not gpios.property_of(backlight, "enable") and rails.switch_gpio(rail)
            and 0 < rails.own_millivolts(rail)[1] < rails.MIN_VLED_MV
            and rail not in rails.chain(panel.follow("power-supply"))):
        return rail
    return None


def check_delays(panel: Panel, backlight: Node) -> None:
    for rule in rules_at_pins(panel.sheet):
        name = DELAYS.get((rule.start, rule.end))
        if name and not rule.min_ms <= backlight.cell(name) <= rule.max_ms:
            panel.warn(backlight, name, f"it is {backlight.cell(name)} ms, which breaks "
                       f"{rule.name} ({rule.limit()} ms); set it to {rule.min_ms:g} ms plus a "
                       "period of the PWM")


def check_levels(panel: Panel, backlight: Node, found: pwm.Pwm) -> None:
    if found.inverted or light.table_falls(backlight):
        panel.wiring[PWM] += ", inverted"
        name, value = (("pwms", "it has PWM_POLARITY_INVERTED") if found.inverted
                       else ("brightness-levels", "the table falls"))
        panel.keep_vdd_on(backlight, name, f"{value}, and the PWM is high while the panel is off",
                          "disable this node, and give the panel its pwms and brightness-levels")
        return

    # Brightness 0 is always off. Without a table, level 1 has almost no duty.
    table = backlight.cells("brightness-levels")
    first, second = [*table, 0, 0][:2]
    dimmest = first + int((second - first) / light.steps(backlight))
    permille = dimmest * 1000 // (sum(table[-1:]) or 1)
    least = pwm.min_duty(panel.sheet, found.period_ns)
    if permille < least * 10:
        panel.warn(backlight, "brightness-levels", f"the duty goes down to {permille / 10:g}%, "
                   f"allowed is {least}-100%; start the table at {least}%")


def check_pwm_backlight(panel: Panel, backlight: Node) -> None:
    node = panel.node
    gpios.wire(panel, LED_EN, backlight, "enable")
    if found := pwm.wire(panel, backlight):
        check_levels(panel, backlight, found)
    if backlight.cells("brightness-levels") and not backlight.cells("default-brightness-level"):
        panel.error(backlight, "default-brightness-level", "it is missing beside a table, so "
                    "pwm-backlight does not probe; set it to an index of brightness-levels")
    elif backlight.cells("default-brightness-level") == [0]:
        panel.warn(backlight, "default-brightness-level", "it is 0, so the light is off until a "
                   "program sets a brightness; set a higher level to start lit")

    if gpios.property_of(backlight, "enable"):
        check_delays(panel, backlight)
    elif rail := enable_regulator(node, backlight):
        panel.wiring[LED_EN] = f"perhaps {rails.switch_gpio(rail)}, by {rail.path}"
        mend = ("if so, disable that regulator, name another supply and give this node the GPIO as "
                "enable-gpios")
        if rail.has("regulator-always-on"):
            panel.keep_vdd_on(backlight, "power-supply",
                              f"{rail.path} is always on and may be LED_EN", mend)
        else:
            panel.warn(backlight, "power-supply", f"the GPIO of {rail.path} may be LED_EN, which "
                       f"then does not wait for the PWM; {mend}")
    elif VLED in panel.switched and not node.names_enabled("vled-supply"):
        panel.warn(backlight, "power-supply", "this node switches VLED, so VLED comes after the "
                   "PWM; name that regulator as the panel's vled-supply too")


def check(panel: Panel) -> None:
    node = panel.node
    if not node.names_enabled("backlight"):
        return
    if not (backlight := providers.named(panel, node, "backlight", "a backlight")):
        return
    panel.wiring["backlight"] = f"{backlight.path}, {backlight.quoted('compatible')}"
    if own := light.own_pin(node):
        panel.error(node, "backlight", f"it is given together with {own}; set the status of "
                    f'{backlight.path} to "disabled", or leave that pin to it')
        return

    for other in node.root.in_use():
        if other is not node and other.follow("backlight") is backlight:
            panel.keep_vdd_on(node, "backlight", f"{other.path} names {backlight.path} too and can "
                              "light this panel",
                              "give each its own, or disable the one that is not fitted")
    pinctrl.check(panel, backlight)
    if backlight.is_a("pwm-backlight"):
        check_pwm_backlight(panel, backlight)
    elif backlight.is_a("gpio-backlight"):
        gpios.wire(panel, LED_EN, backlight, "")
    else:
        panel.wiring |= {signal: "left to the backlight" for signal in (PWM, LED_EN)}
        panel.warn(backlight, "compatible", f"it is {backlight.quoted('compatible')}, whose PWM "
                   "and delays the tree does not show; measure them")
