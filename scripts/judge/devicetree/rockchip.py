# SPDX-License-Identifier: GPL-2.0-only
"""Checks what Rockchip's hosts take from the tree, in mainline and in the vendor's kernel."""

from . import graph
from .findings import Panel
from .tree import Node


def routes(root: Node) -> list[Node]:
    """Only the vendor's trees have them."""
    return [route for node in root.children.values() if node.is_a("rockchip,display-subsystem")
            and "route" in node.children for route in node.children["route"].children.values()]


def is_vendors(root: Node) -> bool:
    return bool(routes(root))


def check_logo(panel: Panel) -> None:
    """A route names the display controller's endpoint that feeds one output."""
    for route in routes(panel.node.root):
        end = route.follow("connect")
        remote = end and end.follow("remote-endpoint")
        if remote and not route.disabled_by and graph.device_of(remote) in panel.chain:
            panel.error(route, "status", "this route is on, so the vendor's kernel would take the "
                        "panel for a simple-panel with a boot logo, and crash; set it to "
                        '"disabled", also in U-Boot\'s tree')
            panel.mend(route, "status", ["disabled"], "The vendor's boot logo would crash the "
                       "kernel. Disable this in U-Boot's tree too.")


def check_lvds(panel: Panel, device: Node) -> None:
    if is_vendors(device.root):
        return
    panel.warn(device, "compatible", f"it is {device.quoted('compatible')}, and rockchip-lvds in "
               "7.3 offers no mode; use Linux 6.12")
    name, wanted = "rockchip,output", "duallvds" if panel.sheet.dual_link else "lvds"
    if device.strings(name)[:1] != [wanted]:
        value = device.quoted(name) if device.has(name) else "missing, which means parallel RGB"
        panel.error(device, name, f'it is {value}; set "{wanted}"')
        panel.mend(device, name, [wanted], "The host sends parallel RGB by default.")
    if not panel.node.has("data-mapping") and not panel.sheet.is_generic:
        panel.warn(panel.node, "data-mapping", "it is missing, and rockchip-lvds reads it from "
                   f'this node; set "{panel.sheet.data_mapping}"')
        panel.mend(panel.node, "data-mapping", [panel.sheet.data_mapping],
                   "The host reads the mapping here.")
