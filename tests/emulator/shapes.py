# SPDX-License-Identifier: GPL-2.0-only
"""Groups mainline's LVDS panels by shape, and copies one onto the emulated board."""

from collections import defaultdict
from typing import Iterable

from scripts.datasheets import DATASHEETS
from scripts.judge.devicetree.light import table_falls
from scripts.judge.limits import LED_EN, PWM, VDD, VIDEO, VLED
from tests.emulator.devicetree import Node
from tests.emulator.node_copy import (REGULATORS, NodeCopy, chain, kept_names, led_switch,
                                      millivolts, switch)

# Its rules are the strictest: VLED too has to wait for the video.
PANEL = "b140xw03"
SHEET = DATASHEETS[PANEL]


def supply_shape(consumer: Node, supply: str = "power-supply") -> tuple[object, ...]:
    rails, found = chain(consumer, supply), switch(consumer, supply)
    if not rails:
        return ()
    volts = [millivolts(rails[0]) >= mv for mv in (1, SHEET.vdd_mv[0], SHEET.vdd_mv[1] + 1,
                                                   *SHEET.vled_mv)]
    return sum(volts), found and (rails.index(found), *sorted({*REGULATORS} & {*found.properties}))


def shape(panel: Node) -> tuple[object, ...]:
    """All that may change what the driver does. Pin numbers and exact values do not."""
    found = (*sorted(kept_names(panel)), *panel.strings("data-mapping"), supply_shape(panel))
    if not (backlight := panel.follow("backlight")):
        return (*found, supply_shape(panel, "vled-supply"),
                switch(panel, "vled-supply") in chain(panel), *panel.cells("pwms")[2:])
    _, period, *flags = backlight.cells("pwms")[1:] or [0, 1]
    return (*found, *backlight.strings("compatible"), *sorted(kept_names(backlight)),
            backlight.enabled or not panel.enabled, supply_shape(backlight),
            switch(backlight) in chain(panel),
            SHEET.pwm_hz[0] <= 1e9 / period <= SHEET.pwm_hz[1],
            any(flags), table_falls(backlight), any(backlight.cells("brightness-levels")[:1]))


def groups(panels: Iterable[tuple[str, Node]]) -> list[list[tuple[str, Node]]]:
    """The boards' names and panels, for each shape."""
    found = defaultdict(list)
    for board, panel in panels:
        found[shape(panel)].append((board, panel))
    return list(found.values())


class Copy(NodeCopy):
    """A panel's node with our compatible, behind a display controller of its own."""

    def __init__(self, panel: Node) -> None:
        super().__init__()
        # The node behind each signal that the board can switch.
        self.wires = {VIDEO: "video"}
        self.inverter = False

        self.nodes["display"] = {
            "compatible": '"test,display"', "video-gpios": self.gpio("video"),
            "port": "{ $out: endpoint { remote-endpoint = <&$in>; }; }"}
        ours = self.nodes["panel"] = self.copy(panel, "panel")
        ours["compatible"] = f'"{SHEET.compatible}"'
        ours["port"] = "{ $in: endpoint { remote-endpoint = <&$out>; }; }"
        if "enable-gpios" in ours:
            self.wires[VDD] = "panel_enable"
        elif rail := switch(panel):
            self.wires[VDD] = f"{self.rails[rail]}_switch"
        if backlight := panel.follow("backlight"):
            self.add_backlight(backlight, panel)
        else:
            self.add_own_pins(panel)

    def add_own_pins(self, panel: Node) -> None:
        self.wires |= {signal: name for signal, name in ((PWM, "pwm"), (LED_EN, "panel_led_enable"))
                       if name in self.nodes}
        if (rail := switch(panel, "vled-supply")) and rail not in chain(panel):
            self.wires[VLED] = f"{self.rails[rail]}_switch"

    def add_backlight(self, backlight: Node, panel: Node) -> None:
        if backlight.strings("compatible") in (["pwm-backlight"], ["gpio-backlight"]):
            node = self.copy(backlight, "backlight")
        else:
            # A chip with a driver of its own: one switch, behind the same calls.
            node = {"compatible": '"gpio-backlight"', "gpios": self.gpio("backlight_gpios")}
        self.nodes["backlight"] = node
        # Whoever enables a panel enables its backlight too.
        if panel.enabled and not backlight.enabled:
            node["status"] = '"disabled"'

        self.inverter = table_falls(backlight)
        for signal, name in (PWM, "pwm"), (LED_EN, "backlight_enable"), (LED_EN, "backlight_gpios"):
            if name in self.nodes:
                self.wires[signal] = name
        if rail := led_switch(backlight, panel):
            self.wires[VLED] = f"{self.rails[rail]}_switch"
