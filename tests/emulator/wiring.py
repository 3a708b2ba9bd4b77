# SPDX-License-Identifier: GPL-2.0-only
"""The emulated board's devicetree, for one panel and one way to wire and drive it."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Optional

from scripts.datasheets import DATASHEETS, GENERIC_SHEETS, Datasheet
from scripts.judge.limits import HPD, LED_EN, PWM, VDD, VIDEO, VLED

DTS = Path(__file__).resolve().parent / "dts"
OURS = "panel-notebook"
OURS_PLAIN = f"{OURS}, plain"
LINES = {VDD: 0, VLED: 1, LED_EN: 2, VIDEO: 4, HPD: 7}
PWM_PERIOD_NS = 1000000
PROPERTIES = {
    VLED: "vled-supply = <&vled>;",
    PWM: f"pwms = <&pwm 0 {PWM_PERIOD_NS} 0>;",
    LED_EN: "led-enable-gpios = <&gpio 2 0>;",
}
ENDPOINT = "panel_in: endpoint { remote-endpoint = <&source_out>; };"
ONE_PORT = f"port {{ {ENDPOINT} }};"
TWO_PORTS = f"""
    ports {{
        #address-cells = <1>;
        #size-cells = <0>;
        port@0 {{ reg = <0>; dual-lvds-odd-pixels; {ENDPOINT} }};
        port@1 {{
            reg = <1>;
            dual-lvds-even-pixels;
            panel_in_even: endpoint {{ remote-endpoint = <&source_out_even>; }};
        }};
    }};"""
SECOND_LINK = """
    &codec { ports { port@2 {
        reg = <2>;
        source_out_even: endpoint { remote-endpoint = <&panel_in_even>; };
    }; }; };"""


def pwm_backlight(delay_ms: int, supply: str = "") -> str:
    return f"""
        / {{ backlight: backlight {{
            compatible = "pwm-backlight";
            {PROPERTIES[PWM]}
            {supply}
            enable-gpios = <&gpio 2 0>;
            post-pwm-on-delay-ms = <{delay_ms}>;
            pwm-off-delay-ms = <{delay_ms}>;
        }}; }};
        &panel {{ backlight = <&backlight>; }};"""


# The usual wiring, with its delays set; rivals.py has better ones. panel-simple's
# B116XW03 entry waits 200 ms around the backlight; panel-lvds has no delays of its own.
STOCK = {
    "panel-simple": pwm_backlight(10, "power-supply = <&vled>;") + """
        &panel { compatible = "auo,b116xw03"; };
        &vdd { startup-delay-us = <10000>; off-on-delay-us = <510000>; };""",
    "panel-lvds": pwm_backlight(200, "power-supply = <&vled>;") + """
        &panel {
            compatible = "panel-lvds";
            data-mapping = "jeida-18";
            width-mm = <309>;
            height-mm = <174>;
            panel-timing {
                clock-frequency = <69300000>;
                hactive = <1366>; hfront-porch = <38>; hsync-len = <22>; hback-porch = <10>;
                vactive = <768>; vfront-porch = <3>; vsync-len = <6>; vback-porch = <26>;
            };
        };
        &vdd { startup-delay-us = <10000>; off-on-delay-us = <510000>; };""",
    "panel-edp": pwm_backlight(10, "power-supply = <&vled>;") + """
        &panel { compatible = "edp-panel"; };""",
}


@dataclass(frozen=True)
class Board:
    # One of our panels, or the compatible of one that `extra` describes.
    panel: str
    driver: str = OURS
    # The backlight signals that the panel's node has.
    wired: tuple[str, ...] = (VLED, PWM, LED_EN)
    aux_bus: bool = True
    hpd_ms: int = 80
    # Devicetree source that comes last, and may use &panel and the labels in dts/.
    extra: str = ""
    # Our driver is the plain one, and not the full one.
    plain: bool = False
    # The panel's figures, if `extra` gives its node any.
    described: Optional[Datasheet] = field(default=None, compare=False)

    @property
    def sheet(self) -> Datasheet:
        return self.described or (DATASHEETS | GENERIC_SHEETS)[self.panel]

    @property
    def is_edp(self) -> bool:
        return self.sheet.edp

    @property
    def drivers(self) -> list[str]:
        return [OURS, "panel-edp"] if self.is_edp else [OURS, "panel-simple", "panel-lvds"]

    def source(self) -> str:
        ours = [PROPERTIES[signal] for signal in self.wired if self.driver == OURS]
        node = f"""
            panel: panel {{
                compatible = "{self.sheet.compatible}";
                power-supply = <&vdd>;
                {" ".join(ours)}
                {TWO_PORTS if self.sheet.dual_link else ONE_PORT}
            }};"""
        return "\n".join([
            '/include/ "board.dtsi"',
            f'/include/ "{"edp" if self.is_edp else "lvds"}.dtsi"',
            f"&sink {{ test,hpd-delay-ms = <{self.hpd_ms}>; }};" if self.is_edp else "",
            f"&display {{ aux-bus {{ {node} }}; }};" if self.is_edp and self.aux_bus
            else f"/ {{ {node} }};",
            SECOND_LINK * self.sheet.dual_link,
            STOCK.get(self.driver, ""),
            self.extra])

    def sources(self, gpio_base: int) -> dict[str, str]:
        """Where the judge finds each signal in the trace."""
        signals = [VDD, VIDEO, VLED, LED_EN] + [HPD] * self.is_edp
        return {PWM: "pwm"} | {signal: f"gpio:{gpio_base + LINES[signal]}" for signal in signals}
