# SPDX-License-Identifier: GPL-2.0-only
"""Checks a GPIO, and looks for whatever else in the tree claims it."""

import re
from typing import Iterator, NamedTuple

from . import providers
from .findings import ERROR, WARNING, Panel
from .providers import Specifier
from .tree import Node

# nr-gpios is a count.
GPIO_LIST = re.compile(r"(.*-)?(?<!nr-)gpios?")


class Gpio(NamedTuple):
    controller: Node
    line: tuple[int, ...]
    active_low: bool

    def __str__(self) -> str:
        return f"GPIO {' '.join(map(str, self.line))} of {self.controller.path}"


def gpio_of(specifier: Specifier) -> Gpio:
    """The last of several cells holds the flags."""
    controller, cells = specifier
    if len(cells) < 2:
        return Gpio(controller, cells, False)
    return Gpio(controller, cells[:-1], bool(cells[-1] & 1))


def is_given(node: Node, name: str) -> bool:
    """An overlay cannot delete a property, so it writes <0>, which the kernel takes for no GPIO."""
    return node.has(name) and set(node.cells(name)) != {0}


def property_of(node: Node, function: str = "") -> str:
    """The name under which the node has this GPIO, or nothing. The kernel takes two spellings."""
    names = (f"{function}-{ending}".lstrip("-") for ending in ("gpios", "gpio"))
    return next((name for name in names if is_given(node, name)), "")


def listed(node: Node, name: str) -> list[Gpio]:
    if node.has("gpio-hog") and node.parent:
        cells, size = node.cells(name), node.parent.cell("#gpio-cells") or 2
        return [gpio_of(Specifier(node.parent, tuple(cells[at:at + size])))
                for at in range(0, len(cells), size)]
    return list(map(gpio_of, providers.specifiers(node, name, "gpio")))


def claims(gpio: Gpio) -> Iterator[tuple[Node, str]]:
    for node in gpio.controller.root.in_use():
        for name in filter(GPIO_LIST.fullmatch, node.properties):
            if any(each[:2] == gpio[:2] for each in listed(node, name)):
                yield node, name


def check_line(panel: Panel, node: Node, name: str, gpio: Gpio) -> None:
    lines = gpio.controller.cell("ngpios")
    if len(gpio.line) == 1 and 0 < lines <= gpio.line[0]:
        panel.error(node, name, f"it is {gpio}, allowed is 0-{lines - 1}")

    # These take a GPIO that is in use for their switch. supplies.py reports two that share one.
    sharing = "regulator-fixed", "regulator-gpio"
    shares = node.is_a(*sharing)
    for other, its_name in claims(gpio):
        if (other, its_name) != (node, name) and not (shares and other.is_a(*sharing)):
            panel.note(WARNING if shares else ERROR, node, name,
                       f"{gpio} is also in {its_name} of {other.path}, and whichever asks second "
                       "may be refused; use another GPIO, or take it from that node")


def check(panel: Panel, node: Node, name: str, takes_all: bool = False) -> list[Gpio]:
    """Returns the GPIOs that are used. Most drivers take only the first of a list."""
    if takes_all:
        found = list(map(gpio_of, providers.entries(panel, node, name, "GPIO")))
    else:
        first = providers.entry_at(panel, node, name, "GPIO")
        found = [gpio_of(first)] if first else []
        if first and any(node.cells(name)[providers.length_at(node, name, "GPIO"):]):
            panel.warn(node, name, f"it has more than {found[0]}, but only the first GPIO is "
                       "used; delete the rest")
    for at, gpio in enumerate(found):
        check_line(panel, node, name, gpio)
        if any(each[:2] == gpio[:2] for each in found[:at]):
            panel.error(node, name, f"{gpio} is also in an earlier entry; delete one")
    return found


def wire(panel: Panel, signal: str, node: Node, function: str) -> None:
    """Checks the GPIOs of one of the panel's pins, if the node has any."""
    if not (name := property_of(node, function)):
        return
    panel.switched.add(signal)
    found = check(panel, node, name, takes_all=node is panel.node and function != "hpd")
    panel.wiring[signal] = " and ".join(
        f"{gpio}{', active low' * gpio.active_low}" for gpio in found) or "unknown"
    # A switch for VDD is often active low, but the panel's own pins never are.
    if any(gpio.active_low for gpio in found) and signal != "enable":
        panel.warn(node, name, f"it is active low, but the panel's {signal} is active high; "
                   "unless the board has an inverter there, use GPIO_ACTIVE_HIGH")
