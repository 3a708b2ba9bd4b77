# SPDX-License-Identifier: GPL-2.0-only
"""Checks the PWM, LED_EN and the brightness that the panel's own node has."""

from ..limits import LED_EN, PWM, VLED
from . import gpios, pwm
from .findings import Panel
from .tree import Node

MAX_ENTRIES = 4096
MAX_LEVEL = 65535
MAX_LEVEL_WITHOUT_TABLE = 255
PULSE_AT_ZERO = ("clk-pwm", "samsung,exynos4210-pwm", "samsung,s3c2410-pwm", "samsung,s3c6400-pwm",
                 "samsung,s5p6440-pwm", "samsung,s5pc100-pwm")


def has_table(node: Node) -> bool:
    return node.has("pwms") and node.has("brightness-levels")


def table_falls(node: Node) -> bool:
    """Such a table stands for an inverter between the PWM and the panel."""
    return node.cells("brightness-levels")[:1] > node.cells("brightness-levels")[-1:]


def steps(node: Node) -> int:
    return node.cell("num-interpolated-steps") or 1


def max_level(panel: Panel) -> int:
    """0 if the driver makes no backlight device."""
    node = panel.node
    if panel.backlight or not panel.switched & {VLED, PWM, LED_EN}:
        return 0
    if has_table(node):
        return max(len(node.cells("brightness-levels")) - 1, 1) * steps(node)
    return MAX_LEVEL_WITHOUT_TABLE if node.has("pwms") else 1


def check_table(panel: Panel) -> None:
    node = panel.node
    table, size = node.cells("brightness-levels"), len(node.properties["brightness-levels"])
    if not 2 <= len(table) <= MAX_ENTRIES or size % 4:
        panel.error(node, "brightness-levels",
                    f"it has {size / 4:g} cells, allowed is 2-{MAX_ENTRIES} whole ones")
    elif steps(node) > (most := MAX_LEVEL // (len(table) - 1)):
        panel.error(node, "num-interpolated-steps",
                    f"it is {steps(node)}, allowed is 0-{most} for this table")
    elif not any(table):
        panel.error(node, "brightness-levels", "every value is 0; make one of them more")


def check_default(panel: Panel) -> None:
    node, most = panel.node, max_level(panel)
    name = next(filter(node.has, ("default-brightness", "default-brightness-level")), "")
    if not name or not most:
        return
    words = f"it is {node.cell(name) if node.cells(name) else 'empty'}, allowed is 0-{most}"
    if not node.cells(name) or node.cell(name) > most and not has_table(node):
        panel.error(node, name, words)
    elif node.cell(name) > most:
        panel.warn(node, name, f"{words}; the driver uses the brightest")
    elif not node.cell(name):
        panel.warn(node, name, "it is 0, so the light is off until a program sets a brightness; "
                   f"set 1-{most} to start lit")


def check_pwm(panel: Panel) -> None:
    node = panel.node
    if has_table(node):
        check_table(panel)
    if not (found := pwm.wire(panel, node)):
        return
    falls = has_table(node) and table_falls(node)
    by_duty = falls or node.has("pwm-inverted") and not found.inverted
    pwm.check_room(panel, found.period_ns or 0, by_duty)
    if found.inverted != by_duty:
        panel.wiring[PWM] += ", inverted"
        name, value = (("pwms", "it has PWM_POLARITY_INVERTED") if found.inverted else
                       ("brightness-levels", "the table falls") if falls else
                       ("pwm-inverted", "it is set"))
        panel.warn(node, name, f"{value}, which is right only if the board has an inverter; "
                   "without one the panel's pin is high while the light is off, so undo it")
    if not found.controller.is_a(*PULSE_AT_ZERO):
        return
    if found.inverted != by_duty:
        panel.keep_vdd_on(node, "pwms", f"the inverted PWM of {found.controller.path} cannot "
                          "rest", "use another PWM, or remove the inverter")
    if found.inverted != by_duty or LED_EN not in panel.switched:
        panel.needs_full_driver.append("it cuts VDD under a PWM that cannot rest")


def own_pin(node: Node) -> str:
    """The first property by which the panel's node drives the PWM or LED_EN, or nothing."""
    return "pwms" if node.has("pwms") else gpios.property_of(node, "led-enable")


def check(panel: Panel) -> None:
    node, old = panel.node, panel.node.follow("backlight")
    gpios.wire(panel, LED_EN, node, "led-enable")
    if node.has("pwms"):
        check_pwm(panel)
    check_default(panel)

    if not old or old.enabled:
        if not node.has("backlight") and not panel.switched & {VLED, PWM, LED_EN}:
            panel.warn(node, "pwms", "it is missing, and nothing switches the backlight, so the "
                       "board has to time it; give pwms, led-enable-gpios or backlight")
    elif not own_pin(node):
        panel.error(node, "backlight", f"it names {old.path}, whose status is "
                    f'{old.quoted("status")}, so nothing drives its pins; set that to "okay", or '
                    "give the panel pwms and led-enable-gpios")
    elif old.has("pinctrl-0") and not node.has("pinctrl-0"):
        panel.warn(node, "pinctrl-0", f"it is missing, though the disabled {old.path} has one, so "
                   "LED_EN may not reach its pad; move pinctrl-0 and pinctrl-names here")
