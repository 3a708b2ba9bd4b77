# SPDX-License-Identifier: GPL-2.0-only
"""Gives the panel's node its backlight's pins, so that the driver times them all."""

from . import backlight, edits, fragment, gpios, light, pinctrl, providers, pwm, rails
from .edits import Editor
from .findings import Panel
from .tree import Cells, Node

LEVELS = ("brightness-levels", "num-interpolated-steps", "default-brightness-level")
INVERTER = ("is right if the board has an inverter on the PWM, and wrong if only the old panel's "
            "input was active low.")


def take_pwm(editor: Editor, panel: Panel, old: Node) -> None:
    """pwm.py mends a period that does not suit."""
    node = panel.node
    entry = next(providers.as_written(old, "pwms", "#pwm-cells"), None)
    if not entry:
        editor.mark(node, "pwms", f"Name the backlight's PWM. {old.path} has none that is whole.")
        return
    found, cells, why = pwm.pwm_of(entry), entry.cells, f"This comes from {old.path}."
    editor.set(node, "pwms", (entry.provider, *cells), why)

    for name in filter(old.has, LEVELS) if old.has("brightness-levels") else ():
        values = old.cells(name)
        if name == "brightness-levels" and light.table_falls(old):
            values = [max(values) - value for value in values]
        editor.set(node, name, tuple(values), why)

    # The flag and a falling table cancel out.
    if found.inverted and not light.table_falls(old):
        editor.mark(node, "pwms", f"The old PWM was inverted. That {INVERTER} Write 1 for an "
                    "inverter, and else 0.", (entry.provider, *cells[:-1]))
    elif light.table_falls(old):
        if found.inverted:
            editor.set(node, "pwms", (entry.provider, *cells[:-1], 0), why)
        else:
            editor.mark(node, "pwm-inverted", f"The old table fell. That {INVERTER} Write "
                        '"pwm-inverted;" for an inverter, and else delete this line.')


def take_pin_groups(editor: Editor, node: Node, old: Node) -> None:
    groups: dict[str, Cells] = {}
    for each in node, old:
        for state, name in pinctrl.states(each).items():
            groups[state] = tuple(dict.fromkeys(groups.get(state, ())
                                                + edits.phandles_in(each, name)))
    if pinctrl.states(old):
        why = "The backlight's pads come with its pins."
        editor.set(node, "pinctrl-names", [*groups], why)
        for at, cells in enumerate(groups.values()):
            editor.set(node, f"pinctrl-{at}", cells, why)


def take_supply(editor: Editor, panel: Panel, old: Node) -> None:
    """Nothing switches the old node's supply on any more."""
    node, rail = panel.node, old.follow("power-supply")
    if not rail or node.names_enabled("vled-supply"):
        return
    switch = rails.switch(rail)
    if switch in rails.chain(node.follow("power-supply")):
        switch = None

    if backlight.enable_regulator(node, old) and (gpio := rails.switch_gpio(rail)):
        cells: Cells = (gpio.controller, *gpio.line, int(not rail.has("enable-active-high")))
        editor.mark(node, "led-enable-gpios", f"The GPIO of {rail.path} may be LED_EN. If it is, "
                    f"write <{fragment.cells_in(cells)}>, disable that regulator and add its "
                    "pinctrl-0 to this node's. If not, delete this line, and mark the regulator "
                    "always-on if the LEDs need it.")
    elif rails.millivolts(rail)[1] and not rails.is_logic(rail, panel.sheet.vled_mv[0]):
        editor.set(node, "vled-supply", (rail,), f"This was the power-supply of {old.path}.")
    elif switch and rails.is_logic(rail):
        editor.mark(switch, "regulator-always-on", f"{old.path} switched this logic rail on. If "
                    'the LEDs need it, and no GPIO of it goes to the panel, write '
                    '"regulator-always-on;". If not, delete this line.')
    elif switch:
        editor.mark(node, "vled-supply", f"{rail.path} states no voltage. If it is VLED, write "
                    f"<{fragment.reference(rail)}>. If its GPIO is LED_EN, disable it and give "
                    "that as led-enable-gpios. If neither, delete this line.")


def take(editor: Editor, panel: Panel) -> None:
    """A backlight that has a chip's driver stays, and is only enabled."""
    node, old = panel.node, panel.node.follow("backlight")
    if not old or light.own_pin(node) or old is node:
        return
    if not old.is_a("pwm-backlight", "gpio-backlight"):
        panel.enable(old)
        return

    why = "The panel's node takes the backlight's pins."
    editor.delete(node, "backlight", why)
    if old.enabled:
        editor.set(old, "status", ["disabled"], why)
    for other in node.root.in_use():
        if other.follow("backlight") is old:
            editor.mark(other, "status", f'This node names {old.path} too. Write "disabled" if '
                        "it is not fitted, or else delete this line and give it another backlight.")

    if old.is_a("pwm-backlight"):
        take_pwm(editor, panel, old)
        take_supply(editor, panel, old)
    name = gpios.property_of(old, "enable" * old.is_a("pwm-backlight"))
    if first := next(providers.as_written(old, name, "#gpio-cells"), None):
        editor.set(node, "led-enable-gpios", providers.cells_of(first),
                   f"This was {name} of {old.path}.")
    take_pin_groups(editor, node, old)


def ask(editor: Editor, node: Node) -> None:
    """For a new node. Which of the board's backlights goes to which connector is not in a tree."""
    editor.mark(node, "vled-supply", "Name the regulator that switches VLED, or delete this line "
                "if VLED is hard-wired.")
    others = ", ".join(each.path for each in node.root.walk() if each.is_a("pwm-backlight"))
    editor.mark(node, "pwms", "Name the PWM, with a period of 1000000 ns, and enable its "
                "controller." + (f" The pins may be those of a backlight node ({others}), which "
                                 "must then be disabled.") * bool(others))
    editor.mark(node, "led-enable-gpios", "Name the GPIO of LED_EN and give this node its "
                "pinctrl-0, or delete this line if LED_EN is hard-wired.")
