# SPDX-License-Identifier: GPL-2.0-only
"""Finds what the driver ignores in the panel's node."""

from difflib import get_close_matches

from . import figures, gpios, light
from .findings import Panel

ALWAYS = ("backlight", "compatible", "enable-gpio", "enable-gpios", "label", "led-enable-gpio",
          "led-enable-gpios", "linux,phandle", "name", "phandle", "power-domains", "power-supply",
          "pwm-names", "pwms", "rotation", "self-test-gpio", "self-test-gpios", "status")
# The driver core and the bootloader use these.
PREFIXES = ("#", "pinctrl-", "assigned-clock", "bootph-")
CHILDREN = ("port", "ports", "panel-timing", "power-sequence")
PHANDLES = ("backlight", "ddc-i2c-bus", "power-supply", "vled-supply")


def conditions(panel: Panel) -> dict[str, tuple[bool, str]]:
    """Whether each of the other properties is used, and why it may not be."""
    node, edp, dimmable = panel.node, panel.sheet.edp, bool(light.max_level(panel))
    table = light.has_table(node), "it needs pwms and brightness-levels"
    return {
        **{name: (node.names_enabled(name), "the node that it names is disabled")
           for name in ("vled-supply", "ddc-i2c-bus")},
        "data-mapping": (not edp, "it is for LVDS"),
        "parallel-format": (panel.takes_parallel_format, "it is for an LVDS encoder"),
        "no-hpd": (edp, "it is for eDP"),
        **{name: (edp and not node.has("no-hpd") and gpios.is_given(node, name),
                  "it must name a GPIO, and is for eDP without no-hpd")
           for name in ("hpd-gpio", "hpd-gpios")},
        "pwm-inverted": (node.has("pwms"), "it needs pwms"),
        "brightness-levels": table,
        "num-interpolated-steps": table,
        "default-brightness": (dimmable, "the panel's node does not switch the light"),
        "default-brightness-level": (dimmable and not node.has("default-brightness"),
                                     "it needs a light to switch, and no default-brightness"),
    }


def unused(panel: Panel) -> dict[str, str]:
    """Each property or child that has no effect, with its mend."""
    known, found = conditions(panel), {}
    always = [*ALWAYS, *(each.name for each in figures.ALL if panel.sheet.is_generic)]
    for name in panel.node.properties:
        if name in known:
            if not known[name][0]:
                found[name] = f"{known[name][1]}, so mend that or delete it"
        elif name not in always and not name.startswith(PREFIXES):
            near = get_close_matches(name, [*always, *known], 1, 0.85)
            found[name] = f"write {near[0]} if that is meant" if near else "delete it"
    return found | {name: "delete it" for name, child in panel.node.children.items()
                    if child.enabled and child.kind not in CHILDREN}


def check(panel: Panel) -> None:
    node = panel.node
    for name, mend in sorted(unused(panel).items()):
        panel.warn(node, name, f"it has no effect on this panel; {mend}")
    for name in PHANDLES:
        if len(node.cells(name)) > 1:
            panel.error(node, name, f"there are {len(node.cells(name))} cells, allowed is one "
                        "phandle; delete the rest")
