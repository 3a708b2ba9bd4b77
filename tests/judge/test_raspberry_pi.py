# SPDX-License-Identifier: GPL-2.0-only
"""What the judge finds of a Raspberry Pi's pins."""

import re

import pytest

from scripts.datasheets import DATASHEETS
from scripts.judge.__main__ import main
from scripts.judge.devicetree import files, raspberry_pi
from scripts.judge.devicetree.findings import Panel
from tests.cache import TOP, run

BOARD = (TOP / "tests/judge/small-board.dts").read_text()
PI4 = """
    &gpio { compatible = "brcm,bcm2711-gpio";
            pwm_pins: pwm-pins { brcm,pins = <18>; brcm,function = <2>; }; };
    &pwm { compatible = "brcm,bcm2835-pwm"; pinctrl-names = "default"; pinctrl-0 = <&pwm_pins>; };
    &vdd { gpio = <&gpio 22 0>; };
    &vled { gpio = <&gpio 23 0>; };
    &panel { led-enable-gpios = <&gpio 24 0>; };"""
PI5 = """
    &gpio { compatible = "raspberrypi,rp1-gpio"; };
    &pwm { compatible = "raspberrypi,rp1-pwm"; };"""
BACKLIGHT = """
    / { light: light { compatible = "pwm-backlight"; pwms = <&pwm 1 1000000 0>;
                       enable-gpios = <&gpio 4 0>; }; };
    &panel { /delete-property/ pwms; /delete-property/ led-enable-gpios; backlight = <&light>; };"""


def channel(number):
    return f"&panel {{ pwms = <&pwm {number} 1000000 0>; }};"


def other(group, more="", state="default"):
    """Another device, with these pins."""
    return f"""&gpio {{ its: its {{ {group} }}; }};
        / {{ other {{ pinctrl-names = "{state}"; pinctrl-0 = <&its>; {more} }}; }};"""


def legacy(pins, functions):
    return f"brcm,pins = <{pins}>; brcm,function = <{functions}>;"


# Changes to a Pi 4, and the start of each finding that they bring.
CASES = [
    ("",), (PI5 + channel(2),), ("&pwm_pins { brcm,pins = <18 19>; };" + channel(1),),
    (channel(1), "error: /panel: pwms: the channel is 1, .* GPIO 18, which carries channel 0"),
    (PI5, "error: /panel: pwms: the channel is 0, .* GPIO 18, which carries channel 2"),
    (PI5 + '&pwm_pins { /delete-property/ brcm,pins; /delete-property/ brcm,function; '
     'function = "pwm0"; pins = "gpio15"; };', "error: /panel: pwms: .* carries channel 3"),
    (BACKLIGHT, "error: /light: pwms: the channel is 1", "warning: /light: enable-gpios: GPIO 4"),

    ("&vdd { gpio = <&gpio 18 0>; };",
     "error: /vdd: gpio: GPIO 18 is also in pinctrl-0 of /soc/pwm"),
    ("&host { enable-gpios = <&gpio 18 0>; };",
     "error: /soc/pwm: pinctrl-0: GPIO 18 is also in enable-gpios of /host"),
    (other(legacy("18 19", 4)), "error: /soc/pwm: pinctrl-0: GPIO 18 is also in .* of /other"),
    (other(legacy("23 24", "1 4")), "error: /panel: led-enable-gpios: GPIO 24 is also in"),
    (other('pin { function = "alt3"; pins = "gpio23"; };'), "error: /vled: gpio: GPIO 23 is also"),
    (other(legacy(2, 4)) + '&display { pinctrl-names = "default"; pinctrl-0 = <&its>; };',
     "error: /soc/display: pinctrl-0: GPIO 2 is also in pinctrl-0 of /other"),
    (other(legacy(18, 4), 'status = "disabled";'),), (other(legacy(18, 4), state="sleep"),),
    (other('function = "gpio"; pins = "gpio22";'),), (other('pins = "gpio22"; bias-pull-down;'),),

    ("&vdd { gpio = <&gpio 8 0>; };", "warning: /vdd: gpio: GPIO 8 is high from reset.* 9-27"),
    ("&vdd { gpio = <&gpio 9 0>; };",),
    ("&five { gpio = <&gpio 8 0>; enable-active-high; regulator-always-on; };",),
    ("&panel { led-enable-gpios = <&gpio 0 0>; };", "warning: /panel: led-enable-gpios: GPIO 0"),
    ("&vled { /delete-property/ enable-active-high; gpio = <&gpio 8 0>; };",),
    ("&vled { /delete-property/ enable-active-high; };",
     "warning: /vled: gpio: GPIO 23 is low from reset.* 0-8"),
    ('&gpio { compatible = "test,gpio"; }; &vdd { gpio = <&gpio 8 0>; };' + channel(1),),
]


def compiled(folder, changes):
    run("dtc", "-qq", "-O", "dtb", "-o", folder / "pi.dtb", input=BOARD + PI4 + changes)
    return folder / "pi.dtb"


@pytest.mark.parametrize("case", CASES, ids=range(len(CASES)))
def test_each_finding(tmp_path, case):
    changes, *wanted = case
    panel = Panel(files.read(compiled(tmp_path, changes)).children["panel"], DATASHEETS["b140xw03"])
    raspberry_pi.check(panel)
    found = [*map(str, panel.findings)]
    assert len(found) == len(wanted) and all(map(re.match, wanted, found)), found


def test_the_command_fails_on_a_wrong_channel(tmp_path, capsys):
    assert main([str(compiled(tmp_path, PI5))]) == 1
    assert "carries channel 2" in " ".join(capsys.readouterr().out.split())
