# SPDX-License-Identifier: GPL-2.0-only
"""The pixel clock that the judge works out. board/test_moves.py holds it to the real drivers."""

import re

import pytest

from tests.judge.small_board import EDP, IMX6, assert_findings, host, timing

M140 = '&panel { compatible = "ivo,m140nwr2"; };'
CCM = '/ {{ ccm: ccm {{ compatible = "{}"; #clock-cells = <1>; }}; }};'
RESET = IMX6 + CCM.format("fsl,imx6q-ccm")
IMX8MP = host("fsl,imx8mp-ldb") + CCM.format("fsl,imx8mp-ccm")
RK3399 = host("rockchip,rk3399-edp") + EDP + CCM.format("rockchip,rk3399-cru") + """
    &ccm { assigned-clocks = <&ccm 5>, <&ccm 4>, <&ccm 6>;
           assigned-clock-rates = <594000000 800000000 141000000>; };"""


def parent(number, node="ccm"):
    return RESET + (f"&{node} {{ assigned-clocks = <&ccm 7>, <&ccm 33>; "
                    f"assigned-clock-parents = <0>, <&ccm {number}>; }};")


def pll(node, hz):
    return (f"&{node} {{ assigned-clocks = <&ccm 174>, <&ccm 20>; "
            f"assigned-clock-rates = <0 {hz}>; }};")


def pi(compatible, lanes):
    return (f'&display {{ compatible = "{compatible}"; }};'
            f"&host_in {{ data-lanes = <{' '.join(map(str, range(1, lanes + 1)))}>; }};")


PI_4, PI_5 = "brcm,bcm2711-dsi1", "raspberrypi,rp1dsi"
UNCHECKED, NONE = "69.3 MHz is asked for; .* not checked", ".* cannot be made"
# The changes, the start of the report's line, and the findings.
CASES = {
    "unknown": ("", UNCHECKED),
    "no-controller": (IMX6, UNCHECKED),
    "reset": (RESET, "37.714 MHz", "error: /ccm: assigned-clock-parents: .* inferred is 69.3-76.6"),
    "other-channel": (parent(172) + "&channel { reg = <1>; };", "37.714", "error: .*LDB_DI1_SEL"),
    "too-late": (parent(172, "host"), "37.714", "error: /ccm: assigned-clock-parents: "),
    "quadplus": (parent(172, "host") + '/ { compatible = "fsl,imx6qp"; };', "68.571"),
    "pll3": (parent(172), "68.571 MHz for a mode of 69.3 MHz"),
    "usb": (parent(172) + M140, NONE, "error: .* upset USB; .* clock-frequency of 68571429"),
    "pll5": (parent(195) + M140, "77.9 MHz"),
    "pfd": (parent(4), "67.886", "error: .* inferred is .* clock-frequency of 71458647"),
    "pfd-stated": (parent(4) + '&panel { compatible = "auo,b140xtn06.0"; };', "67.886"),
    "frame-rate": (parent(172) + M140 + timing(75000000) + "&{/panel/panel-timing} { "
                   "hback-porch = <160>; };", "68.571", "error: .* 54 frames .* allowed is 55-65"),
    "old-pll": (IMX8MP + pll("host", 506800000), NONE, "error: /host: .* set it to 485100000"),
    "default-pll": (IMX8MP + pll("soc", 1039500000), NONE, "error: /soc: assigned-clock-rates: "),
    "twice": (IMX8MP + pll("soc", 970200000), "69.3 MHz"),
    "last-to-probe": (IMX8MP + pll("host", 506800000) + pll("display", 485100000), "69.3 MHz"),
    "timing": (IMX8MP + pll("soc", 1039500000) + timing(74250000), "74.25 MHz"),
    "no-rate": (IMX8MP, UNCHECKED),
    "rk3399": (RK3399, NONE, "error: /ccm: .* 141 MHz .* clock-frequency of 148500000"),
    "rk3399-vpll": (RK3399 + "&display { assigned-clocks = <&ccm 7>; "
                    "assigned-clock-rates = <282000000>; };", "141 MHz"),
    "pi-4-b": (pi(PI_4, 2), "83.333", "error: /host/ports/port@0/endpoint: data-lanes: "),
    "pi-4-b-m140": (pi(PI_4, 2) + M140, "83.333"),
    "cm4-3": (pi(PI_4, 3), "75 MHz"),
    "cm4-3-m140": (pi(PI_4, 3) + M140, "93.75", "error: .* allowed is 65-85 MHz"),
    "cm4-4": (pi(PI_4, 4), "71.429"),
    "pi-5": (pi(PI_5, 4), "69.444"),
    "pi-5-one-lane": (pi(PI_5, 1), "62.5 MHz", "error: .* there are 1 lanes"),
}


@pytest.mark.parametrize("case", CASES)
def test_the_clock_and_its_findings(case, compiled, judge):
    changes, clock, *expected = CASES[case]
    status, said = judge(compiled(changes))
    assert re.search(f"^  clock +{clock}", said, re.M), said
    assert_findings(status, said, expected)


@pytest.mark.parametrize("case, clock", [
    ("reset", "68.571"), ("other-channel", "68.571"), ("usb", "68.571"), ("pfd", "71.459"),
    ("frame-rate", "68.571"), ("old-pll", "69.3"), ("default-pll", "69.3"), ("rk3399", "148.5")])
def test_write_mends_the_clock(case, clock, compiled, judge, tmp_path):
    assert judge(compiled(CASES[case][0]), "--write", tmp_path / "new.dtb")[0] == 0
    status, said = judge(tmp_path / "new.dtb")
    assert re.search(f"^  clock +{clock} MHz", said, re.M), said
    assert_findings(status, said, [])


def test_lanes_are_not_guessed(compiled, judge, tmp_path):
    assert judge(compiled(CASES["pi-4-b"][0]), "--write", tmp_path / "new.dtsi")[0] == 1
    assert "data-lanes = <FILL_IN>;" in (tmp_path / "new.dtsi").read_text()
