# SPDX-License-Identifier: GPL-2.0-only
"""Reads from the emulated board's devicetree which pin drives each of the panel's inputs.

The user's node may name any GPIO or leave an input out, so no wiring is taken for granted.
"""

import re
import subprocess
import tempfile
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple, Optional

from scripts.datasheets import DATASHEETS, GENERIC_SHEETS, Datasheet, keys, stand_in
from scripts.judge.devicetree import compatibles, figures, files, gpios, graph, light, pwm
from scripts.judge.devicetree.tree import Node
from scripts.judge.limits import HPD, LED_EN, PWM, VDD, VIDEO, VLED
from tests.cache import Failure
from tests.emulator import emulator
from tests.emulator.node_copy import led_switch, switch
from tests.emulator.wiring import DTS, Board

# The endpoints of the two hosts in dts/, and where Board puts the panel.
HOST_ENDPOINTS = ("/lvds-encoder/ports/port@1/endpoint", "/display/port/endpoint")
PANEL_PATHS = ("/display/aux-bus/panel", "/panel")


class BadSource(Failure):
    """dtc has refused the source. The message is dtc's own."""


class Pin(NamedTuple):
    """A GPIO or a PWM."""
    controller: Node
    line: int
    # The devicetree says that it is active low, or of inverted polarity.
    flagged: bool


def tree_of(board: Board) -> Node:
    with tempfile.TemporaryDirectory() as folder:
        dtb = Path(folder, "board.dtb")
        done = subprocess.run(["dtc", "-q", "-i", str(DTS), "-o", str(dtb), "-O", "dtb"],
                              input=emulator.virt_devicetree() + board.source(),
                              capture_output=True, text=True, errors="replace")
        if done.returncode:
            raise BadSource(done.stderr)
        return files.read(dtb)


def first_at(root: Node, paths: tuple[str, ...]) -> Optional[Node]:
    nodes = {node.path: node for node in root.walk()}
    return next((nodes[path] for path in paths if path in nodes), None)


def name_of(sheet: Optional[Datasheet]) -> str:
    """For Board.panel."""
    return next((panel for panel, each in (DATASHEETS | GENERIC_SHEETS).items()
                 if sheet and each.compatible == sheet.compatible), "")


def our_panel(node: Node) -> str:
    """Its name for Board.panel, or nothing if the node has none of our compatibles."""
    return name_of(compatibles.sheet_of(node))


def described_by(node: Node, compatible: str) -> Datasheet:
    """The panel that such a node is written for. It has an EDID if one can hold its mode."""
    sheet = figures.sheet_of(node, compatible)
    if not sheet.own_timing:
        return sheet
    khz, across, down = sheet.own_timing
    mode = {"mode_khz": khz, "mode_h": [*across[:4]], "mode_v": [*down[:4]],
            "positive_hsync": across.positive_sync, "positive_vsync": down.positive_sync}
    mode |= {key: getattr(sheet, key) for key in ("width_mm", "height_mm") if sheet.width_mm}
    if not all(keys.KEYS[key].fits(value) for key, value in mode.items()):
        return sheet
    return sheet._replace(edid=stand_in.edid(mode | {"edp": sheet.edp, "bpc": sheet.bpc}))


def panel_node(root: Node) -> Node:
    """The node that is linked with the host either way, or else one that should be."""
    host = first_at(root, HOST_ENDPOINTS)
    ends = [host.follow("remote-endpoint"),
            *(node for node in root.walk() if node.follow("remote-endpoint") is host)
            ] if host else []
    linked = [graph.device_of(end) for end in ends if end and end.kind == "endpoint"]
    for node in *linked, first_at(root, PANEL_PATHS), *filter(our_panel, root.walk()):
        if node:
            return node
    raise Failure("the devicetree has no panel; link one with &lvds_out, or change &panel")


def in_use(node: Optional[Node]) -> Optional[Node]:
    return node if node and node.enabled else None


def gpio_pin(node: Optional[Node], function: str = "") -> Optional[Pin]:
    found = gpios.listed(node, gpios.property_of(node, function)) if node else []
    return next((Pin(each.controller, sum(each.line[:1]), each.active_low) for each in found), None)


def rail_pin(rail: Optional[Node]) -> Optional[Pin]:
    """A fixed regulator ignores its GPIO's flags."""
    found = gpio_pin(in_use(rail))
    return found._replace(flagged=not rail.has("enable-active-high")) if found and rail else None


def pwm_user(panel: Node) -> Node:
    return panel if panel.has("pwms") else in_use(panel.follow("backlight")) or panel


def pins_of(panel: Node) -> dict[str, Pin]:
    """The inputs that the kernel can switch. The video and HPD are the emulated board's own."""
    backlight = in_use(panel.follow("backlight"))
    vled = (switch(panel, "vled-supply") if in_use(panel.follow("vled-supply"))
            else led_switch(backlight, panel))
    pins = {VDD: gpio_pin(panel, "enable") or rail_pin(switch(panel)),
            VLED: rail_pin(vled),
            PWM: next((Pin(each.controller, each.channel, each.inverted)
                       for each in pwm.listed(pwm_user(panel))), None),
            LED_EN: (gpio_pin(panel, "led-enable") or gpio_pin(backlight, "enable")
                     or gpio_pin(backlight))}
    return {signal: found for signal, found in pins.items() if found}


def implied_inverters(panel: Node) -> set[str]:
    """A polarity flag may be a slip, but these two are only ever written for an inverter."""
    pin = pins_of(panel).get(PWM)
    # A flag and a falling table cancel out.
    implied = pin and (panel.has("pwm-inverted")
                       or light.table_falls(pwm_user(panel)) and not pin.flagged)
    return {PWM} if implied else set()


def hpd_after_vdd(board: Board, panel: Node) -> str:
    """The source that powers the emulated eDP panel from its node's rail and enable GPIOs."""
    rail = in_use(switch(panel) or panel.follow("power-supply"))
    if not rail or not board.is_edp:
        return ""
    switches = " ".join(f"&{{{each.controller.path}}} {sum(each.line[:1])} {each.active_low:d}"
                        for each in gpios.listed(panel, gpios.property_of(panel, "enable")))
    return f"&sink {{ power-supply = <&{{{rail.path}}}>; test,switches = <{switches}>; }};"


def pwm_at_pin(trace: str, inverter: bool) -> str:
    """The trace, with each state of a PWM replaced by what the panel's pin then does.

    A disabled PWM rests at its inactive level.
    """
    def at_pin(state: re.Match[str]) -> str:
        period, duty, inverted, enabled = map(int, state.groups())
        high = duty * enabled
        if inverted != inverter:
            high = period - high
        return f"period={period} duty_cycle={high} polarity=0 enabled=1"

    return re.sub(r"period=(\d+) duty_cycle=(\d+) polarity=(\d) enabled=(\d)", at_pin, trace)


@dataclass
class ProbedRun(emulator.Run):
    """A run that ended with describe_devices, as it was at the panel's pins."""
    panel: Node
    inverters: set[str]

    @cached_property
    def pins(self) -> dict[str, Pin]:
        return pins_of(self.panel)

    @property
    def trace(self) -> str:
        trace = pwm_at_pin(super().trace, PWM in self.inverters)
        # An active-low line has a pull-up, so it does not rest low as QEMU's does. The drivers
        # read it before they drive it, and that read must not count as an edge.
        for kind, _, line in (source.partition(":") for source in self.sources.values()):
            if kind == "gpio-low":
                trace = re.sub(rf"(gpio_value: +{line}) get [01]", r"\1 ignored", trace)
        return trace

    @property
    def sources(self) -> dict[str, str]:
        found = {signal: source for signal, source in super().sources.items()
                 if signal in (VIDEO, HPD)}
        chips = dict(re.findall(r"^(\S+) \w+chip(\d+)$", self.sections["controllers"], re.M))
        for signal, (controller, line, flagged) in self.pins.items():
            chip = chips.get(controller.path)
            if signal == PWM:
                # Older kernels do not say in the trace which PWM it is.
                found[PWM] = f"pwm:pwmchip{chip}.{line}:" if "pwmchip" in super().trace else "pwm"
            elif chip:
                # A rail's switch may be active low, but LED_EN goes straight to the panel.
                low = LED_EN in self.inverters if signal == LED_EN else flagged
                found[signal] = f"gpio{'-low' * low}:{int(chip) + line}"
        return found
