# SPDX-License-Identifier: GPL-2.0-only
"""Copies nodes of a real board's devicetree onto the emulated board's providers."""

from typing import Optional

from scripts.judge.devicetree import rails
from scripts.judge.devicetree.tree import Node

# These need the SoC, or only name the node.
LEFT_OUT = ("phandle", "pinctrl-", "port", "status", "bootph-")
REGULATORS = ("regulator-always-on", "regulator-boot-on", "regulator-enable-ramp-delay",
              "startup-delay-us", "off-on-delay-us")


def kept_names(node: Node) -> list[str]:
    return [name for name in [*node.properties, *node.children] if not name.startswith(LEFT_OUT)]


def millivolts(rail: Node) -> int:
    """0 if it is not one known value."""
    low, high = rails.own_millivolts(rail) if rails.is_fixed(rail) else rails.millivolts(rail)
    return low if low == high else 0


def chain(consumer: Optional[Node], supply: str = "power-supply") -> list[Node]:
    return rails.chain(consumer and consumer.follow(supply))


def switch(consumer: Optional[Node], supply: str = "power-supply") -> Optional[Node]:
    """The regulator nearest to the consumer that can cut its supply."""
    rail = consumer and consumer.follow(supply)
    return rail and rails.switch(rail)


def led_switch(backlight: Optional[Node], panel: Node) -> Optional[Node]:
    """The regulator that switches VLED alone, if the backlight's supply is VLED."""
    rail = switch(backlight)
    if rail and rail not in chain(panel) and not rails.is_logic(chain(backlight)[0]):
        return rail
    return None


def as_source(node: Node, name: str) -> str:
    if name in node.children:
        child = node.children[name]
        return "{ " + body({each: as_source(child, each) for each in kept_names(child)}) + " }"
    return f"[{node.properties[name].hex()}]"


def body(node: dict[str, str]) -> str:
    """The properties, and then the child nodes."""
    return " ".join(f"{name} {'' if value[0] == '{' else '='} {value};" for name, value
                    in sorted(node.items(), key=lambda item: item[1][0] == "{"))


class NodeCopy:
    """Copies of nodes, and of all that they name, on providers of their own.

    Values are devicetree source, in which $ stands for this copy's prefix. GPIOs become active
    high, and each is on an expander of its own.
    """

    def __init__(self) -> None:
        self.nodes: dict[str, dict[str, str]] = {}
        self.rails: dict[Node, str] = {}

    def gpio(self, name: str) -> str:
        self.nodes[name] = {"compatible": '"test,expander"', "gpio-controller": "[]",
                            "#gpio-cells": "<2>"}
        return f"<&${name} 0 0>"

    def regulator(self, name: str, mv: int, switched: bool) -> dict[str, str]:
        node = {"compatible": '"regulator-fixed"', "regulator-name": f'"${name}"'}
        self.nodes[name] = node
        if mv:
            node |= {f"regulator-{end}-microvolt": f"<{mv * 1000}>" for end in ("min", "max")}
        if switched:
            node |= {"gpio": self.gpio(f"{name}_switch"), "enable-active-high": "[]"}
        return node

    def supply(self, rail: Node) -> str:
        if rail not in self.rails:
            name = self.rails[rail] = f"rail{len(self.rails)}"
            node = self.regulator(name, millivolts(rail), rails.has_switch(rail))
            node |= {each: as_source(rail, each) for each in REGULATORS if each in rail.properties}
            if parent := rail.follow("vin-supply"):
                node["vin-supply"] = self.supply(parent)
        return f"<&${self.rails[rail]}>"

    def copy(self, node: Node, label: str) -> dict[str, str]:
        def value(name: str) -> str:
            if name.endswith("gpios"):
                return self.gpio(f"{label}_{name.removesuffix('-gpios').replace('-', '_')}")
            if name.endswith("-supply") and (rail := node.follow(name)):
                return self.supply(rail)
            if name == "pwms":
                cells = node.cells(name)[2:]
                self.nodes["pwm"] = {"compatible": '"test,pwm"',
                                     "#pwm-cells": f"<{1 + len(cells)}>"}
                return f"<&$pwm 0 {' '.join(map(str, cells))}>"
            return {"backlight": "<&$backlight>", "ddc-i2c-bus": "<&ddc>"}.get(
                name) or as_source(node, name)

        return {name: value(name) for name in kept_names(node)}

    def source(self, prefix: str) -> str:
        return "".join(f"${name}: ${name} {{ {body(node)} }};\n"
                       for name, node in self.nodes.items()).replace("$", prefix)
