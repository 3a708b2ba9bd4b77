# SPDX-License-Identifier: GPL-2.0-only
"""Checks how a panel uses the pins of a Raspberry Pi."""

from typing import Iterator, NamedTuple

from . import gpios, graph, pwm, rails
from .findings import Panel
from .tree import Node

CONTROLLERS = ("brcm,bcm2835-gpio", "brcm,bcm2711-gpio", "raspberrypi,rp1-gpio")
# The channel that each of the header's PWM pins carries.
CHANNELS = {"brcm,bcm2835-pwm": {12: 0, 13: 1, 18: 0, 19: 1},
            "raspberrypi,rp1-pwm": {12: 0, 13: 1, 14: 2, 15: 3, 18: 2, 19: 3}}
# From reset, the header's pins are pulled up or down.
PULLED_UP, PULLED_DOWN = range(9), range(9, 28)
GPIO_FUNCTIONS = ("gpio", "gpio_in", "gpio_out")


class Use(NamedTuple):
    pin: int
    node: Node
    # The property that claims the pin.
    name: str
    # The pin is given to a peripheral, and is no GPIO.
    muxed: bool


def muxed_pins(group: Node) -> Iterator[int]:
    """In Broadcom's binding or the generic one. Broadcom's functions 0 and 1 are GPIOs."""
    for part in group.walk():
        pins, functions = part.cells("brcm,pins"), part.cells("brcm,function")
        if functions:
            functions *= len(pins) if len(functions) == 1 else 1
            yield from (pin for pin, function in zip(pins, functions) if function > 1)
        elif set(part.strings("function")) - {*GPIO_FUNCTIONS}:
            names = (name.removeprefix("gpio") for name in part.strings("pins"))
            yield from (*pins, *(int(name) for name in names if name.isdecimal()))


def uses_of(node: Node) -> Iterator[Use]:
    """The pins that the node takes when its driver binds."""
    if "default" in (states := node.strings("pinctrl-names")):
        name = f"pinctrl-{states.index('default')}"
        for group in filter(None, map(node.with_phandle, node.cells(name))):
            if any(each.is_a(*CONTROLLERS) for each in group.lineage()):
                yield from (Use(pin, node, name, True) for pin in muxed_pins(group))
    for name in filter(gpios.GPIO_LIST.fullmatch, node.properties):
        yield from (Use(gpio.line[0], node, name, False) for gpio in gpios.listed(node, name)
                    if gpio.controller.is_a(*CONTROLLERS) and gpio.line)


def light_nodes(panel: Panel) -> list[Node]:
    return [panel.node, *filter(None, [panel.backlight])]


def supplies(panel: Panel) -> list[Node]:
    return [rail for node in light_nodes(panel) for name in ("power-supply", "vled-supply")
            for rail in rails.chain(node.follow(name))]


def video_path(panel: Panel) -> list[Node]:
    """The panel, and each device that feeds it."""
    path = [panel.node]
    for device in path:
        path += [source for source in map(graph.device_of, graph.source_ends(device))
                 if source not in path]
    return path


def check_used_twice(panel: Panel) -> None:
    """gpios.py finds a GPIO that is named twice, so this looks only at pins that are muxed."""
    controllers = [each.controller for node in light_nodes(panel) for each in pwm.listed(node)]
    ours = [*dict.fromkeys([*light_nodes(panel), *supplies(panel), *controllers,
                            *video_path(panel)])]
    others = [use for node in panel.node.root.in_use() for use in uses_of(node)]
    for node in ours:
        others = [other for other in others if other.node is not node]
        for use in uses_of(node):
            for other in others:
                if other.pin == use.pin and (use.muxed or other.muxed):
                    panel.error(node, use.name, f"GPIO {use.pin} is also in {other.name} of "
                                f"{other.node.path}, and only one of them gets the pin; use "
                                "another pin, or disable that node")


def check_channel(panel: Panel, node: Node) -> None:
    for wanted in pwm.listed(node)[:1]:
        channels = {pin: channel for name, each in CHANNELS.items()
                    for pin, channel in each.items() if wanted.controller.is_a(name)}
        pins = [use.pin for owner in (wanted.controller, node) for use in uses_of(owner)
                if use.muxed and use.pin in channels]
        if pins and wanted.channel not in (channels[pin] for pin in pins):
            panel.error(node, "pwms", f"the channel is {wanted.channel}, but the PWM's pin is "
                        f"GPIO {pins[0]}, which carries channel {channels[pins[0]]} on this Pi; "
                        "set that")


def check_reset_level(panel: Panel, node: Node, name: str) -> None:
    """Only warns, because the tree does not show a resistor that overrides the pull."""
    for gpio in gpios.listed(node, name):
        # A regulator ignores its GPIO's flags.
        high = node.has("enable-active-high") if node in supplies(panel) else not gpio.active_low
        on_from_reset, off_from_reset = ((PULLED_UP, PULLED_DOWN) if high else
                                         (PULLED_DOWN, PULLED_UP))
        if gpio.controller.is_a(*CONTROLLERS) and gpio.line and gpio.line[0] in on_from_reset:
            panel.warn(node, name, f"GPIO {gpio.line[0]} is {'high' if high else 'low'} from "
                       "reset, which switches this on out of order; use one of GPIO "
                       f"{off_from_reset[0]}-{off_from_reset[-1]}, or pull the pin "
                       f"{'down' if high else 'up'} on the board")


def check(panel: Panel) -> None:
    if not any(node.is_a(*CONTROLLERS) for node in panel.node.root.walk()):
        return
    check_used_twice(panel)
    for node in light_nodes(panel):
        check_channel(panel, node)
        for function in "enable", "led-enable":
            check_reset_level(panel, node, gpios.property_of(node, function))
    for rail in supplies(panel):
        if not rail.has("regulator-always-on"):
            check_reset_level(panel, rail, gpios.property_of(rail, "" if rails.is_fixed(rail)
                                                             else "enable"))
