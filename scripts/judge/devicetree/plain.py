# SPDX-License-Identifier: GPL-2.0-only
"""Says whether the plain driver suits a panel's node and its host, as plain-driver.md has it."""

from typing import Iterator

from . import gpios, ignored, light
from .findings import Panel

# The full driver uses these, and the plain one ignores them.
NEEDS_FULL = ("backlight", "panel-timing", "parallel-format", "power-sequence", "pwm-inverted",
              "self-test-gpio", "self-test-gpios")
# The same, but the panel works without them.
COMFORTS = ("brightness-levels", "ddc-i2c-bus", "default-brightness", "default-brightness-level",
            "num-interpolated-steps")
# Each of a host's needs that only the full driver meets.
HOSTS_NEEDS = {
    "prepare_prev_first": "its bridge prepared first",
    "early_bridge": "VDD before its CRTC starts",
    "standby": "VDD all the time",
    "vdd_off_delay_ms": "VDD after unprepare",
    "late_video_ms": "a later light",
}


def in_effect(panel: Panel) -> set[str]:
    node = panel.node
    names = {*node.properties, *(child.kind for child in node.children.values() if child.enabled)}
    gone = {name for name in names if name.startswith("self-test")
            and not gpios.is_given(node, name) or name == "backlight" and not panel.backlight}
    return names - gone - {*ignored.unused(panel)}


def node_obstacles(panel: Panel) -> Iterator[str]:
    node = panel.node
    if panel.errors:
        yield "the node has errors"
    if not node.has("pwms"):
        yield "it needs pwms"
    if names := sorted(in_effect(panel) & {*NEEDS_FULL}):
        yield f"it ignores {', '.join(names)}"
    if light.has_table(node) and light.table_falls(node):
        yield "it ignores that brightness-levels falls"
    for name in (gpios.property_of(node, function) for function in ("enable", "led-enable")):
        if name and (len(gpios.listed(node, name)) > 1 or not node.cell(name)):
            yield f"it switches only the first entry of {name}"
    yield from panel.needs_full_driver


def host_obstacles(panel: Panel) -> Iterator[str]:
    node, needs = panel.node, panel.needs
    wanted = [words for name, words in HOSTS_NEEDS.items() if getattr(needs, name)]
    if needs.false_hpd and not node.has("no-hpd") and not gpios.property_of(node, "hpd"):
        wanted.append("no-hpd or hpd-gpios")
    if needs.data_mapping not in ("", panel.sheet.data_mapping, *node.strings("data-mapping")):
        wanted.append(f'data-mapping = "{needs.data_mapping}"')
    if panel.host and wanted:
        yield f"{panel.host.driver} needs {' and '.join(wanted)}"


def verdict(panel: Panel) -> str:
    if panel.sheet.is_generic:
        return ("The plain driver does not suit: it takes no panel from the devicetree, and does "
                f"not bind to {panel.sheet.compatible}.")
    if obstacles := [*node_obstacles(panel), *host_obstacles(panel)]:
        return f"The plain driver does not suit: {'; '.join(obstacles)}."
    lost = ", ".join(sorted(in_effect(panel) & {*COMFORTS}))
    return ("The plain driver suits this node"
            + (" and host" if panel.host else ", and the host is unknown")
            + f", but ignores {lost}" * bool(lost) + ".")
