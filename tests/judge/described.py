# SPDX-License-Identifier: GPL-2.0-only
"""Nodes with figures of their own, as changes to a board's &panel.

The judge's tests and the emulated board's take the same ones, so that the two must agree.
"""

from typing import NamedTuple, Optional


def row(name: str, start: str, end: str, min_us: int, max_us: Optional[int] = None) -> str:
    return (f'{name} {{ from-edge = "{start}"; to-edge = "{end}"; min-us = <{min_us}>; '
            f"{f'max-us = <{max_us}>;' * (max_us is not None)} }};")


def rows(*source: str) -> str:
    return f"&panel {{ power-sequence {{ {' '.join(source)} }}; }};"


def node(source: str) -> str:
    return f"&panel {{ {source} }};"


def timing(source: str) -> str:
    return node(f"panel-timing {{ {source} }};")


SEQUENCE = rows(row("t1", "vdd-on", "vdd-good", 500, 30000),
                row("t3", "video-on", "led-en-on", 300000),
                row("t4", "vled-good", "pwm-on", 30000, 70000),
                row("t5", "pwm-on", "led-en-on", 20000, 100000),
                row("t6", "led-en-off", "pwm-off", 15000),
                row("t7", "pwm-off", "vled-off", 25000),
                row("t8", "led-en-off", "video-off", 120000),
                row("t9", "video-off", "vdd-off", 0, 40000),
                row("t10", "vdd-down", "vdd-on", 750000))
FIGURES = node("""
    vdd-range-microvolt = <3000000 3600000>; vled-range-microvolt = <7000000 20000000>;
    pwm-range-hz = <200 10000>; pwm-min-duty-percent = <5>; width-mm = <293>; height-mm = <165>;
""") + timing("""clock-frequency = <65000000 72000000 80000000>;
    hactive = <1366>; hfront-porch = <48>; hsync-len = <32>; hback-porch = <10 54 254>;
    vactive = <768>; vfront-porch = <3>; vsync-len = <5>; vback-porch = <24>;""") + SEQUENCE
WHOLE = (node('compatible = "panel-notebook-lvds"; data-mapping = "jeida-18";') + FIGURES
         + rows(row("t2", "vdd-good", "video-on", 0, 40000)))
WHOLE_EDP = (node('compatible = "panel-notebook-edp";') + FIGURES
             + rows(row("t2", "vdd-good", "hpd", 0, 150000)))


class Case(NamedTuple):
    source: str
    # The node and the property of the judge's only error, or nothing if the driver takes it.
    error: str = ""
    # What the driver's message then has.
    message: str = ""


def bad_row(source: str, where: str, message: str) -> Case:
    return Case(WHOLE + rows(source), f"/panel/power-sequence/{where}", message)


def bad(name: str, value: str = "") -> Case:
    change = f"{name} = {value};" if value else f"/delete-property/ {name};"
    return Case(WHOLE + node(change), f"/panel: {name}", f"{name}: ")


def lacks(name: str, message: str, whole: str = WHOLE) -> Case:
    return Case(whole + rows(f"/delete-node/ {name};"), "/panel: power-sequence", message)


def more_rows(count: int) -> str:
    return rows(*(row(f"x{n}", "vdd-off", "vdd-down", 0) for n in range(count)))


# A limit has a case on each side of it.
CASES = {
    "whole": Case(WHOLE),
    "edp": Case(WHOLE_EDP),
    "own-sequence": Case(SEQUENCE),
    "disabled-sequence": Case(rows('status = "disabled";', row("t1", "hpd", "hpd", 1))),
    "disabled-row": Case(WHOLE + rows('bad-row { status = "disabled"; };')),
    "label": Case(WHOLE + rows(row("t-long", "vdd-off", "vdd-down", 0))
                  + rows('t-long { label = "guard"; };')),
    "beside-panel-lvds": Case(WHOLE + node('compatible = "panel-notebook-lvds", "panel-lvds"; '
                                           "/delete-property/ width-mm;")),
    "24-rows": Case(WHOLE + more_rows(14)),
    "25-rows": Case(WHOLE + more_rows(15), "/panel: power-sequence", "too many rows"),
    "ramp-of-10": Case(WHOLE + rows("t1 { min-us = <10000>; };")),
    "slow-ramp": bad_row("t1 { min-us = <10001>; };", "t1: min-us", "t1: min-us"),
    "5-s": Case(WHOLE + rows("t10 { min-us = <5000000>; };")),
    "over-5-s": bad_row("t10 { min-us = <5000001>; };", "t10: min-us", "t10: min-us"),
    "max-over-5-s": bad_row("t5 { max-us = <5000001>; };", "t5: max-us", "t5: max-us"),
    "min-above-max": bad_row("t1 { max-us = <499>; };", "t1: max-us", "t1: max-us"),
    "room": Case(WHOLE + rows("t4 { max-us = <40700>; }; t2 { max-us = <11000>; };",
                              "t9 { max-us = <1000>; };")),
    "no-room-for-pwm": bad_row("t4 { max-us = <40699>; };", "t4: max-us", "T4: max-us"),
    "no-room-for-ramp": bad_row("t2 { max-us = <10999>; };", "t2: max-us", "T2: max-us"),
    "no-room-for-calls": bad_row("t9 { max-us = <999>; };", "t9: max-us", "T9: max-us"),
    "two-rows-clash": bad_row(row("x", "pwm-on", "led-en-on", 0, 15000), "x: max-us", "X: max-us"),
    "from-vled-on": Case(WHOLE + rows(row("x", "vled-on", "pwm-on", 40000))),
    "long-from-vled-on": bad_row(row("x", "vled-on", "pwm-on", 40001), "x: min-us", "X: min-us"),
    "wait-before-vdd-off": bad_row("t9 { min-us = <1>; };", "t9: min-us", "t9: min-us"),
    "max-off-time": bad_row("t10 { max-us = <900000>; };", "t10: max-us", "t10: max-us"),
    "other-order": bad_row(row("x", "pwm-on", "vled-on", 0), "x: to-edge", "has no step"),
    "hpd-on-lvds": bad_row(row("x", "vdd-good", "hpd", 0), "x: to-edge", "has no step"),
    "edge": bad_row('t3 { to-edge = "light"; };', "t3: to-edge", "t3: to-edge"),
    "misspelt": bad_row("t5 { max-ms = <9>; };", "t5: max-ms", "max-ms: not known"),
    "no-min": bad_row("t5 { /delete-property/ min-us; };", "t5: min-us", "t5: min-us"),
    "two-cells": bad_row("t5 { max-us = <1 2>; };", "t5: max-us", "t5: max-us"),
    "long-name": bad_row(row("toolong", "vdd-off", "vdd-down", 0), "toolong: label", ": label"),
    "odd-label": bad_row('t5 { label = "T5.1"; };', "t5: label", "t5: label"),
    "no-off-time": lacks("t10", "from vdd-down to vdd-on"),
    "no-wait-for-light": lacks("t3", "from video-on to vled-on"),
    "no-hpd-max": lacks("t2", "from vdd-good to hpd", WHOLE_EDP),
    "half-a-sequence": lacks("t10", "from vdd-down to vdd-on", SEQUENCE),
    "no-sequence": Case(WHOLE + node("/delete-node/ power-sequence;"), "/panel: power-sequence",
                        "power-sequence: missing"),
    "no-vdd-range": bad("vdd-range-microvolt"),
    "millivolts": bad("vled-range-microvolt", "<7000 20000>"),
    "falling-range": bad("pwm-range-hz", "<10000 200>"),
    "one-cell": bad("pwm-range-hz", "<1000>"),
    "no-duty": bad("pwm-min-duty-percent"),
    "duty-of-100": bad("pwm-min-duty-below-1khz-percent", "<100>"),
    "no-height": bad("height-mm"),
    "no-mapping": bad("data-mapping"),
    "mapping": bad("data-mapping", '"vesa-18"'),
    "size-beside-panel-lvds": Case(
        WHOLE + node('compatible = "panel-notebook-lvds", "panel-lvds";'), "/panel: width-mm",
        "width-mm: not allowed"),
    "no-timing": Case(WHOLE + node("/delete-node/ panel-timing;"), "/panel: panel-timing",
                      "panel-timing: missing"),
    "half-a-timing": Case(WHOLE + timing("/delete-property/ vsync-len;"),
                          "/panel/panel-timing: vsync-len", "panel-timing: missing"),
    "clock-outside": Case(WHOLE + timing("clock-frequency = <73000000 72000000 80000000>;"),
                          "/panel/panel-timing: clock-frequency", "clock-frequency is 72000000"),
    "total-outside": Case(WHOLE + timing("hback-porch = <10 54 53>;"),
                          "/panel/panel-timing: htotal", "is 1500"),
    "no-pixels": Case(WHOLE + timing("vactive = <0>;"), "/panel/panel-timing: vactive",
                      "vactive is 0"),
    "interlaced": Case(WHOLE + timing("interlaced;"), "/panel/panel-timing: interlaced",
                       "interlaced is 1"),
    "vdd-too-high": Case(WHOLE + node("vdd-range-microvolt = <1700000 1900000>;"),
                         "/panel: power-supply", "power-supply"),
}
