# SPDX-License-Identifier: GPL-2.0-only
"""Changes to small-board.dts, as source that comes after it."""

import re
from typing import Sequence

from tests.cache import TOP

BOARD = (TOP / "tests/judge/small-board.dts").read_text()
OFF = 'status = "disabled";'
EDP = '&panel { compatible = "auo,g156han02.0"; };'
KEPT = """
    / { light: light { compatible = "pwm-backlight"; pwms = <&pwm 0 1000000 0>;
                       enable-gpios = <&gpio 2 0>; brightness-levels = <0 10 100>;
                       default-brightness-level = <1>;
                       post-pwm-on-delay-ms = <11>; pwm-off-delay-ms = <11>; }; };
    &panel { /delete-property/ pwms; /delete-property/ led-enable-gpios; backlight = <&light>; };"""
STOCK = KEPT + """
    &light { power-supply = <&vled>; pwms = <&pwm 0 20000 0>;
             pinctrl-names = "default"; pinctrl-0 = <&soc>; };
    &panel { /delete-property/ vled-supply; compatible = "panel-lvds"; width-mm = <1>; };"""


def volts(rail: str, low: int, high: int = 0) -> str:
    return (f"&{rail} {{ regulator-min-microvolt = <{low * 1000}>; "
            f"regulator-max-microvolt = <{(high or low) * 1000}>; }};")


def without(label: str, *names: str) -> str:
    return f"&{label} {{ {' '.join(f'/delete-property/ {name};' for name in names)} }};"


def host(compatible: str, more: str = "") -> str:
    return f'&host {{ compatible = "{compatible}"; {more} }};'


def encoder_on(compatible: str, more: str = "") -> str:
    return host("lvds-encoder", more) + f'&display {{ compatible = "{compatible}"; }};'


def mapping(name: str) -> str:
    return f'&panel {{ data-mapping = "{name}"; }};'


def in_aux_bus(compatible: str) -> str:
    return f"""/delete-node/ &panel; &host {{ aux-bus {{ panel: panel {{
        compatible = "{compatible}"; power-supply = <&vdd>; pwms = <&pwm 0 1000000 0>;
        port {{ panel_in: endpoint {{ remote-endpoint = <&host_out>; }}; }}; }}; }}; }};"""


def timing(clock_hz: int, more: str = "") -> str:
    return f"""&panel {{ panel-timing {{ clock-frequency = <{clock_hz}>; {more}
        hactive = <1366>; hfront-porch = <38>; hsync-len = <22>; hback-porch = <10>;
        vactive = <768>; vfront-porch = <3>; vsync-len = <6>; vback-porch = <26>; }}; }};"""


def in_place_of_host(nodes: str) -> str:
    """The nodes have host_out, and may have host_in."""
    return ("/delete-node/ &host;" + without("display_out", "remote-endpoint")
            * ("host_in" not in nodes) + f"/ {{ {nodes} }};")


UNLINKED = without("host_out", "remote-endpoint") + "&panel { /delete-node/ port; };"
SIGNAL = KEPT + without("light", "enable-gpios") + """
    / { signal: signal { compatible = "regulator-fixed"; gpio = <&gpio 2 0>; }; };
    &light { power-supply = <&signal>; };""" + volts("signal", 3300)
IMX6 = in_place_of_host("""
    host: ldb { compatible = "fsl,imx6q-ldb", "fsl,imx53-ldb";
        channel: lvds-channel@0 { reg = <0>;
            port@4 { reg = <4>; host_out: endpoint { remote-endpoint = <&panel_in>; }; }; }; };""")
AM62 = in_place_of_host("""
    host: dss { compatible = "ti,am625-dss"; oldi-transmitters {
        oldi0: oldi@0 { ports { port@1 { reg = <1>;
            host_out: endpoint { remote-endpoint = <&panel_in>; }; }; }; };
        oldi1: oldi@1 { ports { port@1 { reg = <1>; even_out: endpoint { }; }; }; }; }; };""")


def assert_findings(status: int, said: str, expected: Sequence[str]) -> None:
    """Each is the start of one finding, and there is no other."""
    found = re.findall("^(?:error|warning): .*", said, re.M)
    assert len(found) == len(expected) and all(map(re.match, expected, found)), said
    assert status == any(each.startswith("error") for each in expected)
