# SPDX-License-Identifier: GPL-2.0-only
"""Holds the judge's check of a devicetree to what the driver does with the same tree.

Mainline's boards make only some of the mistakes that the driver knows, so the rest are here.
"""

import re
from typing import Iterator

from scripts.judge.devicetree.findings import ERROR
from tests.emulator.devicetree import Node
from tests.emulator.moves import DARK, Boot, Case
from tests.emulator.shapes import Copy

FAILED = "probe with driver panel-notebook failed"
# The driver's words, and the judge's. Each must come if and only if the other does.
SAME = [
    (r"^power-supply: missing", r"^error.* power-supply: it (is missing|needs)"),
    (r"could damage", r"^error.* gives \d+ mV"),
    (r"outside the operating range", r"^warning.* gives \d+ mV, which is too low"),
    (r"^power-supply: the regulator is always on", r"_panel: power-supply: \S+ is always on"),
    (r"^vled-supply: the regulator is always on", r"_panel: vled-supply: \S+ is always on"),
    (r"nothing switches the backlight", r"nothing switches the backlight|nothing drives its pins"),
    (r"^data-mapping: ", r"^error.* data-mapping: "),
    (r"^rotation: ", r"^error.* rotation: "),
    (r"^self-test-gpios: not allowed", r"^error.* self-test-gpios: .* no such pin"),
    (r"^backlight: given together", r"^error.* backlight: it is given together"),
    (r"the GPIO is in use", r"^error.*gpios: .* is also in"),
    (r"^pwms: the controller is disabled", r"^error.* pwms: it needs"),
    (r"period is 0 ns|does not give \d+-\d+ Hz|set a period for", r"^error.* pwms: the period is"),
    (r"^pwms: there are|^pwms: cannot get", r"^error.* pwms: there are"),
    (r"^brightness-levels: ", r"^error.* brightness-levels: "),
    (r"^num-interpolated-steps: ", r"^error.* num-interpolated-steps: "),
    (r"^default-brightness.*allowed", r" default-brightness.*allowed"),
    (r"keeping the fixed mode", r"^error: \S+/panel-timing: "),
    (r"outside the inferred range", r"^warning: \S+/panel-timing: "),
    (r"^compatible: keep only", r"^warning.* a stock driver that loads first"),
    (r"^ports: ", r"^error.* ports: "),
    (r"allowed is one phandle", r"^error.* allowed is one phandle"),
    (r"another panel names it too", r"^warning.* can light this panel, so VDD stays on"),
    (r"GPIO may be LED_EN", r"^warning.* the GPIO of \S+ may be LED_EN"),
    (r"always on and may be LED_EN", r"^warning.* may be LED_EN, so VDD stays on"),
    (r"VLED comes after the PWM", r"^warning.* VLED comes after the PWM"),
    (r"set post-pwm-on-delay-ms", r"^warning.* post-pwm-on-delay-ms: "),
    (r"PWM is high while the panel is off", r"^warning.* while the panel is off, so VDD stays on"),
    (r"the duty goes down to", r"^warning.* the duty goes down to"),
]
# The driver goes on after these, though a value is outside the datasheet's range.
OUT_OF_RANGE = "does not give|set a period for|keeping the fixed mode"

DISABLED = '"disabled"'
BACKLIGHT = {"compatible": '"pwm-backlight"', "pwms": "<&$pwm 0 1000000 0>"}
WITH_LED_EN = BACKLIGHT | {"enable-gpios": "<&$led_enable 0 0>"}
SIGNAL = {"compatible": '"regulator-fixed"', "regulator-name": '"$signal"',
          "regulator-min-microvolt": "<3300000>", "regulator-max-microvolt": "<3300000>",
          "gpio": "<&$led_enable 0 0>", "enable-active-high": "[]"}
KEPT = {"pwms": "", "led-enable-gpios": "", "backlight": "<&$backlight>"}
# The driver's words for each mistake, and the changes to a good board. An empty value deletes.
MISTAKES: dict[str, dict[str, dict[str, str]]] = {
    "^$": {},
    "power-supply: missing or disabled": {"vdd": {"status": DISABLED}},
    "vled-supply: 24000 mV could damage": {
        "vled": {"regulator-min-microvolt": "<24000000>", "regulator-max-microvolt": "<24000000>"}},
    "power-supply: 3700 mV could damage": {
        "vdd": {"regulator-min-microvolt": "<3700000>", "regulator-max-microvolt": "<3700000>"}},
    "vled-supply: 6000 mV is outside the operating range": {
        "vled": {"regulator-min-microvolt": "<6000000>", "regulator-max-microvolt": "<6000000>"}},
    "power-supply: 12000 mV could damage": {
        "vdd": {"regulator-min-microvolt": "", "regulator-max-microvolt": "",
                "vin-supply": "<&$vled>"}},
    "vled-supply: the regulator is always on": {"vled": {"regulator-always-on": "[]"}},
    "clock-frequency is 68000000, outside the inferred range": {"panel": {"panel-timing": """{
        clock-frequency = <68000000>;
        hactive = <1366>; hfront-porch = <38>; hsync-len = <22>; hback-porch = <10>;
        vactive = <768>; vfront-porch = <3>; vsync-len = <6>; vback-porch = <26>; }"""}},
    "rotation: the value is 45": {"panel": {"rotation": "<45>"}},
    "self-test-gpios: not allowed": {"panel": {"self-test-gpios": "<&$spare 0 0>"}},
    "the GPIO is in use": {"panel": {"enable-gpios": "<&$led_enable 0 0>"}},
    "backlight: given together": {"panel": {"pwms": "", "backlight": "<&$backlight>"},
                                  "backlight": BACKLIGHT},
    "pwms: the controller is disabled": {"pwm": {"status": DISABLED}},
    "pwms: the period is 0 ns": {"panel": {"pwms": "<&$pwm 0 0 0>"}},
    "pwms: cannot get the PWM": {"panel": {"pwms": "<&$pwm 0>"}},
    "a period of 20000 ns does not give": {"panel": {"pwms": "<&$pwm 0 20000 0>"}},
    "there are 1 whole cells": {"panel": {"brightness-levels": "<1>"}},
    "every value is 0": {"panel": {"brightness-levels": "<0 0>"}},
    "num-interpolated-steps: the value is 40000": {
        "panel": {"brightness-levels": "<0 1 2>", "num-interpolated-steps": "<40000>"}},
    "default-brightness: the value is 256": {"panel": {"default-brightness": "<256>"}},
    "(?s)keep only the panel's own.*no-hpd": {
        "panel": {"compatible": '"auo,b140xw03", "test,no-driver"', "no-hpd": "[]"}},
    "ports: ": {"panel": {"port@1": "{ dual-lvds-even-pixels; }"}},
    "one phandle": {"panel": {"vled-supply": "<&$vled &$vdd>"}},
    "pwms: there are 4": {"panel": {"pwms": "<&$pwm 0 1000000 0 1>"}},
    r"\A\Z": {"panel": {"pwms": "<&$pwm 0 1000000 0 0>", "led-enable-gpios": "",
                        "led-enable-gpio": "<0>, <&$led_enable 0 0>, <&$spare 0 0>",
                        "brightness-levels": "<0 10 100>", "default-brightness": "<2>"}},
    "given together with led-enable": {
        "panel": KEPT | {"led-enable-gpio": "<&$led_enable 0 0>"}, "backlight": BACKLIGHT},
    "GPIO may be LED_EN": {
        "panel": KEPT, "backlight": BACKLIGHT | {"power-supply": "<&$signal>"}, "signal": SIGNAL},
    "always on and may be LED_EN": {
        "panel": KEPT, "backlight": BACKLIGHT | {"power-supply": "<&$signal>"},
        "signal": SIGNAL | {"regulator-always-on": "[]", "gpio": "<&$spare 0 0>"}},
    "another panel names it too": {
        "panel": KEPT, "second": {"backlight": "<&$backlight>"}, "backlight": WITH_LED_EN},
    "PWM is high while": {
        "panel": KEPT, "backlight": WITH_LED_EN | {"pwms": "<&$pwm 0 1000000 1>"}},
}


def as_cases() -> list[Case]:
    cases = []
    for words, changes in MISTAKES.items():
        copy = Copy(Node("panel", None))
        copy.regulator("vdd", 3300, True)
        copy.regulator("vled", 12000, True)
        copy.gpio("spare")
        copy.nodes["pwm"] = {"compatible": '"test,pwm"', "#pwm-cells": "<3>"}
        copy.nodes["panel"] |= {"power-supply": "<&$vdd>", "vled-supply": "<&$vled>",
                                "pwms": BACKLIGHT["pwms"],
                                "led-enable-gpios": copy.gpio("led_enable")}
        copy.wires["LED_EN"] = "led_enable"
        for name, properties in changes.items():
            copy.nodes[name] = {key: value for key, value
                                in (copy.nodes.get(name, {}) | properties).items() if value}
        cases.append(Case([words], copy))
    return cases


def driver_said(boot: Boot) -> str:
    return re.sub(r"error -E\w+: ", "", "\n".join(boot.messages))


def shows(boot: Boot) -> bool:
    """Whether the driver has said what this mistake is there for."""
    return bool(re.search(boot.boards[0], driver_said(boot)))


def disagreements(boot: Boot) -> Iterator[str]:
    said, found = driver_said(boot), "\n".join(map(str, boot.findings))
    both = f"the driver said:\n{said}\nthe judge said:\n{found}"
    for driver, judge in SAME:
        if bool(re.search(driver, said, re.M)) != bool(re.search(judge, found, re.M)):
            yield f"only one of {driver!r} and {judge!r}; {both}"

    ignored = "".join(re.findall("these have no effect on this panel:(.*)", said)).split()
    if set(ignored) != {each.name for each in boot.findings if "has no effect" in each.words}:
        yield f"they ignore other properties; {both}"

    # A light that nothing switches leaves no trace, and the second cycle is at the dimmest level.
    excused = re.search("it is missing, and nothing switches|the duty goes down to 0%", found)
    dark = boot.faults == [DARK] and not excused
    bad = FAILED in said or dark or bool(re.search(OUT_OF_RANGE, said))
    if bad != any(each.level == ERROR for each in boot.findings):
        yield f"the faults are {boot.faults}; {both}"
