# SPDX-License-Identifier: GPL-2.0-only
"""What hosts, the graph, regulators, maps and pinctrl take from a devicetree."""

import pytest

from tests.judge.small_board import (AM62, IMX6, OFF, UNLINKED, assert_findings, host, mapping,
                                     volts, without)

NO_HOST = "error: /panel: port: no host is linked"
NO_LANES = without("host_in", "data-lanes")
ROCKCHIP = host("rockchip,px30-lvds") + mapping("jeida-18")
VENDORS = ROCKCHIP + """/ { display-subsystem { compatible = "rockchip,display-subsystem";
    route { route: route-lvds { connect = <&display_out>; logo,uboot = "logo.bmp"; }; }; }; };"""
SELECTOR = without("vdd", "gpio", "vin-supply") + volts("vdd", 3300, 5000) + """
    &vdd { compatible = "regulator-gpio"; gpios = <&gpio 5 0>; gpios-states = <0>;
           states = <3300000 0>, <5000000 1>; enable-gpios = <&gpio 0 0>; };"""
PMIC = """/ { pmic: pmic { compatible = "ti,tps65090"; regulators { fet: fet6 { }; }; }; };
    &panel { power-supply = <&fet>; };"""
PLUG = """/ { plug: plug {
        #gpio-cells = <2>; gpio-map = <0 0 &gpio 9 0>, <1 0 &gpio 2 0>, <2 0 &plug 2 0>;
        gpio-map-mask = <0xf 0>; gpio-map-pass-thru = <0 1>;
        #pwm-cells = <3>; pwm-map = <0 0 0 &pwm 4 0 0>;
        pwm-map-mask = <0xf 0 0>; pwm-map-pass-thru = <0 0xffffffff 0xffffffff>; }; };
    &panel { led-enable-gpios = <&plug 1 0>; pwms = <&plug 0 1000000 0>; };"""


def ldb_sends(order, width):
    return IMX6 + f'&channel {{ fsl,data-mapping = "{order}"; fsl,data-width = <{width}>; }};'


CASES = {
    "imx-ldb": (IMX6,),
    "spwg-18": (ldb_sends("spwg", 18),),
    "jeida-24": (ldb_sends("JEIDA", 24),),
    "spwg-24": (ldb_sends("spwg", 24), "error: /ldb/lvds-channel@0: fsl,data-mapping: .* vesa-24"),
    "jeida-18": (ldb_sends("jeida", 18), "error: .* fsl,data-mapping: .* does not probe"),
    "dual-channel": (IMX6 + "&host { fsl,dual-channel; };", "error: /ldb: fsl,dual-channel: "),
    "ldb-port": (IMX6 + "&channel { port@4 { reg = <2>; }; };", "error: .* move it to port 4"),
    "fsl,panel": (IMX6 + UNLINKED + "&channel { fsl,panel = <&panel>; };", NO_HOST),
    "dcu": (UNLINKED + host("fsl,ls1021a-dcu", "fsl,panel = <&panel>;"),),
    "follower": (UNLINKED + '/ { touch { compatible = "hid-over-i2c"; panel = <&panel>; }; };',
                 NO_HOST),
    "exynos-dp": (UNLINKED + host("samsung,exynos5-dp", "panel = <&panel>;")
                  + '&panel { compatible = "auo,g156han02.0"; };',),
    "under-ports": ("""&panel { /delete-node/ port;
                       ports { panel_in: endpoint { remote-endpoint = <&host_out>; }; }; };""",),
    "no-lanes": (NO_LANES + "&host { ti,dsi-lanes = <2>; };", "error: .* data-lanes: it is miss"),
    "five-lanes": ("&host_in { data-lanes = <1 2 3 4 5>; };", "error: .* it has 5 cells"),
    "hosts-lanes": (NO_LANES + host("toshiba,tc358775") + "&display_out { data-lanes = <1 2>; };",
                    "warning: .* breaks power-on"),
    "channel-b": ("&host { ports { port@2 { reg = <3>; }; }; };", "error: .* move it to port 2"),
    "two-panels": (host("fsl,imx8mp-ldb", """ports { port@1 { reg = <1>;
                       a: endpoint { remote-endpoint = <&b>; }; }; };""")
                   + "/ { other { port { b: endpoint { remote-endpoint = <&a>; }; }; }; };",
                   "error: /host/ports/port@1/endpoint: .* it leads to /other"),
    "phy": (f"/ {{ phy: phy {{ {OFF} }}; }}; &display {{ phys = <&phy>; }};",
            "error: /soc/display: phys: it needs /phy"),
    "subsystem": (f"/ {{ subsystem {{ ports = <&{{/soc/display/port}}>; {OFF} }}; }};",
                  "error: /soc/display: port: it needs /subsystem"),
    "oldi": (AM62,),
    "companion": (AM62 + "&oldi0 { ti,companion-oldi = <&oldi1>; };", "error: .* feeds no panel"),
    "rockchip-rgb": (ROCKCHIP, "error: /host: rockchip,output: it is missing", "warning: .* 7.3"),
    "logo": (VENDORS, "error: /display-subsystem/route/route-lvds: status: .* crash"),
    "no-logo": (VENDORS + f"&route {{ {OFF} }};",),
    "other-logo": (VENDORS + "&route { connect = <&host_in>; };" + host("test,host")
                   + without("host_in", "remote-endpoint"),),

    "selector": (SELECTOR,),
    "selects-5-volts": (SELECTOR + "&vdd { gpios-states = <1>; };", "error: .* gives 5000 mV"),
    "starts-high": (SELECTOR + without("vdd", "gpios-states"), "error: .* gives 5000 mV"),
    "limited": (SELECTOR + without("vdd", "gpios-states") + volts("vdd", 3300),),
    "no-switch": (SELECTOR + without("vdd", "enable-gpios"), "warning: .* /vdd is always on"),
    "selector-in-use": (SELECTOR + "&host { a-gpios = <&gpio 5 0>; };", "warning: /vdd: gpios: "),
    "pmic": (PMIC,),
    "pmic-on-5-volts": (PMIC + "&pmic { infet6-supply = <&five>; };", "error: .* /five gives 5000"),

    "maps": (PLUG,),
    "mapped-flag": (PLUG + "&panel { led-enable-gpios = <&plug 1 1>; };", "warning: .* active low"),
    "mapped-twice": (PLUG + "&host { a-gpios = <&gpio 2 0>; pwms = <&pwm 4 5 0>; };",
                     "error: .* GPIO 2 of /soc/gpio is also in", "error: .* channel 4 of /soc/pwm"),
    "no-row": (PLUG + "&panel { pwms = <&plug 1 1000000 0>; };", "error: .* pwm-map has no such"),
    "loop": (PLUG + "&panel { led-enable-gpios = <&plug 2 0>; };", "error: .* gpio-map has no"),
    "mapped-off": (PLUG + f"&pwm {{ {OFF} }};", "error: /panel: pwms: it needs /soc/pwm"),
    "no-cells": ("&pwm { #pwm-cells = <0>; }; &panel { pwms = <&pwm>; };",
                 "error: /soc/pwm: #pwm-cells: it is 0"),
    "default": ('&pwm { pinctrl-names = "sleep", "default"; pinctrl-0 = <>; pinctrl-1 = <>; };',),
    "active": ('&pwm { pinctrl-names = "active"; pinctrl-0 = <&soc>; };',
               'warning: /soc/pwm: pinctrl-names: it is "active", so the kernel does not select'),
    "vendors-active": (VENDORS + f"&route {{ {OFF} }};"
                       '&pwm { pinctrl-names = "active"; pinctrl-0 = <&soc>; };',),
    "no-names": ("&vdd { pinctrl-0 = <&soc>; };", "warning: /vdd: pinctrl-names: it is missing"),
}


@pytest.mark.parametrize("case", CASES)
def test_each_change_brings_exactly_its_findings(case, compiled, judge):
    changes, *expected = CASES[case]
    assert_findings(*judge(compiled(changes)), expected)


def test_a_tree_for_a_newer_tidss_needs_nothing_of_the_driver(compiled, judge):
    assert "The plain driver suits this node and host" in judge(compiled(AM62))[1]
    assert "tidss needs VDD before its CRTC" in judge(compiled(host("ti,am625-dss")))[1]
