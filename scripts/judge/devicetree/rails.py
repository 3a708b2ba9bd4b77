# SPDX-License-Identifier: GPL-2.0-only
"""What the tree says of a regulator: its voltage, its switch, and who else uses it."""

from typing import Collection, Optional

from . import gpios
from .tree import Node

# A backlight's supply of less than this is a converter's logic rail.
MIN_VLED_MV = 6000
# The plain switches of some PMICs, and the supply whose voltage each passes on.
PMIC_SWITCHES = {
    "rockchip,rk808": {"SWITCH_REG1": "vcc8", "SWITCH_REG2": "vcc12"},
    "rockchip,rk809": {"SWITCH_REG1": "vcc9", "SWITCH_REG2": "vcc8"},
    "ti,tps65090": {f"fet{n}": f"infet{n}" for n in range(1, 8)},
}


def is_fixed(rail: Node) -> bool:
    return rail.is_a("regulator-fixed")


def is_selector(rail: Node) -> bool:
    """Its GPIOs choose one of several voltages."""
    return rail.is_a("regulator-gpio")


def switch_property(rail: Node) -> str:
    """The property that has the GPIO of its switch, or nothing."""
    if is_selector(rail):
        return gpios.property_of(rail, "enable")
    return gpios.property_of(rail) if is_fixed(rail) else ""


def has_switch(rail: Node) -> bool:
    """Any other kind of regulator, such as a PMIC's, counts as a switch."""
    return bool(switch_property(rail)) or not (is_fixed(rail) or is_selector(rail))


def is_something_else(node: Node) -> bool:
    """A PMIC's regulator may be an empty node, so only another kind of provider is told apart."""
    return (node.has("#gpio-cells", "#pwm-cells", "#clock-cells", "pwms")
            and not any(name.startswith("regulator-") for name in node.properties))


def chain(rail: Optional[Node]) -> list[Node]:
    """The regulator, and each one that feeds it. A loop ends where it closes."""
    rails: list[Node] = []
    while rail and rail not in rails:
        rails.append(rail)
        rail = rail.follow("vin-supply")
    return rails


def own_millivolts(rail: Node) -> tuple[int, int]:
    low, high = (-(-rail.cell(f"regulator-{end}-microvolt") // 1000) for end in ("min", "max"))
    selected = selected_millivolts(rail) if is_selector(rail) else 0
    # The core moves a voltage into these limits, and else leaves it alone.
    if selected and low <= selected <= (high or selected):
        return selected, selected
    return low, high


def selected_millivolts(rail: Node) -> int:
    """By the state in which its driver starts. A GPIO that gpios-states leaves out is high."""
    lines, states = len(gpios.listed(rail, gpios.property_of(rail))), rail.cells("states")
    levels = (rail.cells("gpios-states") + [1] * lines)[:lines]
    state = sum(bool(level) << bit for bit, level in enumerate(levels))
    return next((-(-microvolts // 1000) for microvolts, each in zip(states[::2], states[1::2])
                 if each == state), 0)


def passes_on(rail: Node) -> Optional[Node]:
    """The regulator whose voltage this one passes on, as it has none of its own."""
    if is_fixed(rail):
        return None if any(own_millivolts(rail)) else rail.follow("vin-supply")
    for pmic in rail.lineage():
        for compatible, switches in PMIC_SWITCHES.items():
            if pmic.is_a(compatible) and rail.name in switches:
                return pmic.follow(f"{switches[rail.name]}-supply")
    return None


def voltage_source(rail: Node) -> Node:
    seen = [rail]
    while (feeder := passes_on(seen[-1])) and feeder not in seen:
        seen.append(feeder)
    return next((each for each in seen[::-1] if any(own_millivolts(each))), rail)


def millivolts(rail: Node) -> tuple[int, int]:
    """The least and the most that it may give. The most is 0 if the tree does not say."""
    return own_millivolts(voltage_source(rail))


def is_logic(rail: Node, min_vled_mv: int = MIN_VLED_MV) -> bool:
    """A panel whose own min of VLED is lower may run on such a rail."""
    return 0 < millivolts(rail)[1] < min(MIN_VLED_MV, min_vled_mv)


def switch(rail: Node) -> Optional[Node]:
    """The nearest regulator that can cut the rail."""
    for each in chain(rail):
        if each.has("regulator-always-on"):
            break
        if has_switch(each):
            return each
    return None


def switch_gpio(rail: Node) -> Optional[gpios.Gpio]:
    return next(iter(gpios.listed(rail, switch_property(rail))), None)


def startup_us(rail: Node) -> int:
    return rail.cell("regulator-enable-ramp-delay", rail.cell("startup-delay-us"))


def other_users(rail: Node, ours: Collection[Optional[Node]]) -> list[Node]:
    """The nodes that can keep a rail on, by a supply or by the GPIO of its switch."""
    if not (found := switch(rail)):
        return []
    rails = chain(rail)
    behind = rails[:rails.index(found) + 1]
    users = [node for node in rail.root.in_use() if node not in ours and node not in rails
             and any(name.endswith("-supply") and node.follow(name) in behind
                     for name in node.properties)]
    if gpio := switch_gpio(found):
        users += [node for node, _ in gpios.claims(gpio)
                  if node is not found and switch_property(node)]
    return sorted(set(users), key=lambda node: node.path)
