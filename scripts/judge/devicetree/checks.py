# SPDX-License-Identifier: GPL-2.0-only
"""Runs every check on one panel's node."""

from ...datasheets import Datasheet
from ..limits import BACKLIGHT, HPD
from . import (backlight, clock, compatibles, differences, figures, gpios, graph, hosts, ignored,
               light, picture, pinctrl, providers, raspberry_pi, supplies)
from .findings import Panel
from .tree import Node


def check_other_pins(panel: Panel) -> None:
    node, sheet = panel.node, panel.sheet
    pinctrl.check(panel, node)
    gpios.wire(panel, "enable", node, "enable")
    gpios.wire(panel, "self-test", node, "self-test")
    if "self-test" in panel.wiring and not (sheet.self_test and panel.own.self_test):
        panel.error(node, gpios.property_of(node, "self-test"),
                    f"it is given, but the {sheet.name} has no such pin; delete it")
    if node.names_enabled("ddc-i2c-bus"):
        bus = providers.named(panel, node, "ddc-i2c-bus", "an I2C bus")
        panel.wiring["DDC"] = bus.path if bus else "unknown"

    controller = graph.aux_controller(node)
    if controller and not sheet.edp:
        panel.error(node, "compatible", f"the {sheet.name} is an LVDS panel, but its node is in an "
                    "aux-bus; give it a node outside, and disable this one")
    if sheet.edp:
        panel.wiring["AUX"] = controller.path if controller else "none, so there is no EDID"
        panel.wiring[HPD] = "not read"
        if not node.has("no-hpd"):
            panel.wiring[HPD] = "left to the host" if controller else "not read"
            gpios.wire(panel, HPD, node, "hpd")


def check(node: Node, sheet: Datasheet) -> Panel:
    """As if the node had this panel's compatible. Only a user's file overrules its own figures."""
    # A stock panel's node has no figures yet, and would get the file's.
    has_figures = not sheet.users_file or not compatibles.is_foreign(node)
    own = figures.sheet_of(node, sheet.compatible) if has_figures else sheet
    panel = Panel(node, sheet if sheet.users_file else own)
    panel.own = own
    if off := node.disabled_by:
        panel.error(off, "status", f'it is {off.quoted("status")}, so the panel gets no driver; '
                    'set it to "okay"')
        panel.enable(node)
    # Each may use what those before it have found to be switched.
    for each in (supplies.check, check_other_pins, light.check, backlight.check, picture.check,
                 hosts.check, clock.check, raspberry_pi.check, ignored.check,
                 *(figures.check, differences.check) * has_figures):
        each(panel)
    for signal in BACKLIGHT:
        panel.wiring.setdefault(
            signal, f"not in the tree, so the board has to keep {panel.rules_of(signal)}")
    return panel
