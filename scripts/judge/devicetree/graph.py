# SPDX-License-Identifier: GPL-2.0-only
"""Follows the graph from the panel to its host."""

from fnmatch import fnmatchcase
from typing import Optional

from . import providers
from .findings import Panel
from .tree import Node

HALVES = ("dual-lvds-odd-pixels", "dual-lvds-even-pixels")
# The older bindings in which a host names its panel, and the hosts that have them.
NAMED_BY = {"fsl,panel": "fsl,*-dcu", "nvidia,panel": "nvidia,*", "panel": "samsung,exynos*-dp",
            "sti,panel": "st,*"}


def ports(device: Node) -> list[Node]:
    return [child for child in device.children.get("ports", device).children.values()
            if child.kind == "port"]


def device_of(endpoint: Node) -> Node:
    """The kernel goes up two levels whatever their names are, and one more from "ports"."""
    above = [*endpoint.lineage()][2:4] or [endpoint]
    return above[-1] if above[0].kind == "ports" else above[0]


def endpoints(device: Node) -> list[Node]:
    return [node for node in device.walk() if node is not device and device_of(node) is device
            and (node.kind == "endpoint" or node.has("remote-endpoint"))]


def port_number(endpoint: Node) -> int:
    return endpoint.parent.cell("reg") if endpoint.parent else 0


def feeders(panel: Node) -> list[Node]:
    """The endpoints that name one of the panel's."""
    ours = endpoints(panel)
    return [node for node in panel.root.walk() if node.follow("remote-endpoint") in ours]


def source_ends(device: Node) -> list[Node]:
    """The endpoints that feed a bridge or a panel, whose input is its port 0."""
    return [remote for end in endpoints(device)
            if not port_number(end) and (remote := end.follow("remote-endpoint"))]


def sources(device: Node) -> list[Node]:
    return list(map(device_of, source_ends(device)))


def aux_controller(node: Node) -> Optional[Node]:
    return node.parent.parent if node.parent and node.parent.name == "aux-bus" else None


def splits_pixels(node: Node) -> bool:
    return any(port.has(*HALVES) for port in ports(node))


def check_halves(panel: Panel) -> None:
    splits = splits_pixels(panel.node)
    if splits and not panel.sheet.dual_link:
        panel.error(panel.node, "ports", f"the {panel.sheet.name} has one link, and would get "
                    f"every other pixel; delete {' and '.join(HALVES)}, and the second port")
    elif panel.sheet.dual_link and not splits:
        panel.error(panel.node, "ports", f"the {panel.sheet.name} has two links; give it two "
                    f"ports, with {' and '.join(HALVES)}")


def linked_host(panel: Panel) -> Optional[Node]:
    """A host finds the panel by its own endpoint, so that is the direction which must be there."""
    node, host = panel.node, None
    theirs = feeders(node)
    for endpoint in endpoints(node):
        remote = endpoint.follow("remote-endpoint")
        back = [each for each in theirs if each.follow("remote-endpoint") is endpoint]
        if back:
            if remote not in back:
                panel.warn(endpoint, "remote-endpoint",
                           f"it names {remote.path if remote else 'no node'}, though "
                           f"{back[0].path} names this endpoint, so the link is one-sided; "
                           "name that one")
                panel.mend(endpoint, "remote-endpoint", (back[0],), "")
                remote = back[0]
            providers.check_enabled(panel, endpoint, "remote-endpoint", remote or back[0])
        elif remote:
            other = remote.follow("remote-endpoint")
            panel.error(remote, "remote-endpoint", f"it names {other.path if other else 'no node'}"
                        ", so the link is one-sided and the host does not find the panel; "
                        f"name {endpoint.path}")
        if remote and not host:
            host = device_of(remote)
    return host


def find_host(panel: Panel) -> Optional[Node]:
    node = panel.node
    check_halves(panel)
    if host := linked_host(panel):
        return host

    for other in node.root.walk():
        for name, pattern in NAMED_BY.items():
            if other.follow(name) is node and any(
                    fnmatchcase(compatible, pattern)
                    for each in other.lineage() if each.parent
                    for compatible in each.strings("compatible")):
                providers.check_enabled(panel, other, name, other)
                return other

    mend = "give the panel a port whose endpoint and the host's name each other in remote-endpoint"
    if host := aux_controller(node):
        panel.warn(node, "port",
                   f"it is not linked, and most hosts need more than aux-bus; {mend}")
    else:
        panel.error(node, "port", f"no host is linked to the panel, so it stays dark; {mend}")
    return host
