# SPDX-License-Identifier: GPL-2.0-only
"""The changes that move a stock panel's node to this driver, as node.md has them."""

from typing import Iterator

from ..limits import VDD, off, on, rules_at_pins
from . import backlight, gpios, ignored, light, picture, pwm, rails
from .findings import Panel
from .tree import Node

LEVELS = ("brightness-levels", "num-interpolated-steps", "default-brightness-level")


def from_backlight(panel: Panel, old: Node) -> Iterator[str]:
    """With the pins in the panel's node the driver times them all, and keeps the min duty."""
    node, rail = panel.node, old.follow("power-supply")
    yield f'{old.path}: set status = "disabled"'
    yield f"{node.path}: delete backlight"
    taken = ["pwms", *filter(old.has, ("pinctrl-0", "pinctrl-names"))]
    taken += filter(old.has, LEVELS) if old.has("brightness-levels") else ()
    yield f"{node.path}: take {', '.join(taken)} from {old.path}"

    low, high = panel.sheet.pwm_hz
    if any(each.period_ns is not None and not pwm.fits(panel.sheet, each.period_ns)
           for each in pwm.listed(old)):
        yield f"{node.path}: set the period in pwms to {pwm.SECOND_NS // min(max(1000, low), high)}"
    if name := gpios.property_of(old, "enable"):
        yield f"{node.path}: take {name} from {old.path}, as led-enable-gpios"
    if signal := backlight.enable_regulator(node, old):
        level = "HIGH" if signal.has("enable-active-high") else "LOW"
        yield (f"{signal.path}: if its GPIO is LED_EN, disable it, and give the panel that GPIO "
               f"as led-enable-gpios with GPIO_ACTIVE_{level}, and its pinctrl-0")
    elif rail and not rails.is_logic(rail):
        yield f"{node.path}: take power-supply from {old.path}, as vled-supply"
    elif rail and rails.switch(rail) and rail not in rails.chain(node.follow("power-supply")):
        yield (f"{rail.path}: if the LEDs need it, add regulator-always-on, but only if it has no "
               "GPIO that goes to the panel")
    if light.table_falls(old):
        yield f"{node.path}: keep the table falling only if the board has an inverter"


def changes(panel: Panel) -> Iterator[str]:
    node, sheet, old = panel.node, panel.sheet, panel.node.follow("backlight")
    yield f"{node.path}: set compatible = {panel.compatible}, with nothing else"
    if not node.enabled:
        yield f'{node.path}: set status = "okay"'
    if drop := sorted({*ignored.unused(panel), *{"panel-timing"} & {*node.children}}):
        yield f"{node.path}: delete {', '.join(drop)}"
    only = panel.needs.data_mapping * (sheet.data_mapping == "jeida-18")
    allowed = [only] if only else picture.mappings(sheet)
    if not sheet.edp and not {*node.strings("data-mapping")} <= {*allowed}:
        yield f'{node.path}: set data-mapping = "{allowed[0]}"'
    if panel.needs.parallel_format and not node.has("parallel-format"):
        yield f"{node.path}: set parallel-format to how the encoder is wired"
    if old and old.is_a("pwm-backlight"):
        yield from from_backlight(panel, old)

    vdd = node.follow("power-supply")
    if not vdd:
        yield f"{node.path}: name VDD's regulator in power-supply"
    elif (switch := rails.switch(vdd)) and rails.is_fixed(switch):
        for rule in rules_at_pins(sheet):
            if (rule.start, rule.end) == (off(VDD), on(VDD)):
                yield f"{switch.path}: set off-on-delay-us = <{rule.min_ms * 1000:.0f}>"
