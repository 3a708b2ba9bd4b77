# SPDX-License-Identifier: GPL-2.0-only
"""Knows where a host's outputs are, and checks what a host reads from its own node."""

from typing import Iterator, NamedTuple, Optional

from .. import known_hosts
from ..known_hosts import ENCODERS, Host
from . import graph, picture, rockchip
from .findings import Panel
from .tree import Node

# The ports on which a driver looks for the panel. The others have it on port 1.
PORTS = {"fsl-ldb": (1, 2), "lt9211": (2,), "ps8622": (0,), "ptn3460": (0,), "tc358767": (2,),
         "ti-sn65dsi83": (2,)}
# The port of the second link, by the host's compatible. 0 stands for a chip that has only one.
SECOND_PORTS = {"fsl,imx8mp-ldb": 2, "lontium,lt9211": 3, "st,stm32mp25-lvds": 2, "ti,sn65dsi84": 3,
                "toshiba,tc358765": 2, "toshiba,tc358775": 2,
                "fsl,imx6sx-ldb": 0, "fsl,imx93-ldb": 0, "ti,sn65dsi83": 0}
# These bridges do not probe without data-lanes on their input.
NEED_LANES = ("lt9211", "tc358775", "ti-sn65dsi83")
# imx-ldb's names for the bit mappings.
LDB_MAPPINGS = {("spwg", 18): "jeida-18", ("spwg", 24): "vesa-24", ("jeida", 24): "jeida-24"}


class Output(NamedTuple):
    # A host, or a child of it that has ports of its own.
    node: Node
    port: int


def with_compatible(node: Node) -> Node:
    """A host's output may be a child of it, such as an LDB's channel."""
    return next((each for each in node.lineage() if each.has("compatible") and each.parent), node)


def known(device: Node) -> Optional[Host]:
    return known_hosts.with_compatible([each.lower() for each in device.strings("compatible")])


def of(device: Node) -> Iterator[Output]:
    """Those that a panel can be linked to, with the first link first."""
    host = known(device)
    if device.is_a(*ENCODERS):
        yield Output(device, 1)
    elif host and host.driver == "imx-ldb":
        yield from (Output(channel, 4 if device.is_a("fsl,imx6q-ldb") else 2)
                    for channel in sorted(device.children.values(), key=lambda each: each.name))
    elif host and "oldi-transmitters" in device.children:
        yield from (Output(each, 1)
                    for each in device.children["oldi-transmitters"].children.values())
    elif host and (not host.makes_video or host.needs.panel_lvds and not host.needs.encoder):
        yield from (Output(device, port) for port in PORTS.get(host.driver, (1,)))


def second_port(device: Node) -> Optional[int]:
    """None if the tree does not show it."""
    if (host := known(device)) and host.driver == "sun4i":
        return 0
    return next((port for name, port in SECOND_PORTS.items() if device.is_a(name)), None)


def check_second_link(panel: Panel, device: Node, host: Host) -> None:
    port = second_port(device)
    if port == 0:
        panel.error(device, "compatible", f"it is {device.quoted('compatible')}, which sends one "
                    f"link, and the {panel.sheet.name} takes two; use another host")
    elif port and not any(graph.device_of(end) is device and graph.port_number(end) == port
                          for end in graph.feeders(panel.node)):
        panel.error(device, f"port@{port}", f"it does not lead to the panel, so {host.driver} "
                    "sends one link; link it to the panel's second port")


def check_port(panel: Panel, output: Node, device: Node, host: Host) -> None:
    ports = [each.port for each in of(device) if each.node is output]
    ends = [end for end in graph.feeders(panel.node) if graph.device_of(end) is output]
    if (ports and ends and (host.driver in PORTS or host.driver == "imx-ldb")
            and not any(graph.port_number(end) in ports for end in ends)):
        panel.error(ends[0], "remote-endpoint", f"it is on port {graph.port_number(ends[0])}, "
                    f"where {host.driver} does not look for a panel; move it to port {ports[0]}")


def dsi_inputs(bridge: Node) -> list[Node]:
    return [end for end in graph.endpoints(bridge) if not graph.port_number(end)]


def lanes(bridge: Node) -> int:
    return sum(len(end.cells("data-lanes")) for end in dsi_inputs(bridge)[:1])


def check_lanes(panel: Panel, bridge: Node, host: Host) -> None:
    ends, count = dsi_inputs(bridge), lanes(bridge)
    if not count and host.driver == "tc358775":
        count = sum(len(end.cells("data-lanes")) for end in graph.source_ends(bridge))
    if not ends:
        panel.error(bridge, "port@0", f"it is missing, so {host.driver} finds no DSI host; add it")
    elif not 1 <= count <= 4:
        value = f"it has {count} cells" if count else "it is missing"
        panel.error(ends[0], "data-lanes", f"{value}, so {host.driver} does not probe; list the "
                    "1-4 DSI lanes that are wired, such as <1 2 3 4>")


def check_imx_ldb(panel: Panel, channel: Node, ldb: Node) -> None:
    sheet, names = panel.sheet, ("fsl,data-mapping", "fsl,data-width")
    order, width = "".join(channel.strings(names[0])[:1]).lower(), channel.cell(names[1])
    if channel.has(names[0]) and LDB_MAPPINGS.get((order, width)) not in picture.mappings(sheet):
        sends = (f"sends {LDB_MAPPINGS[order, width]} in place of the panel's {sheet.data_mapping}"
                 if (order, width) in LDB_MAPPINGS else "does not probe")
        panel.error(channel, names[0], f"it is {channel.quoted(names[0])} with a width of {width}, "
                    f"so imx-ldb {sends}; delete it and {names[1]}")
        for name in filter(channel.has, names):
            panel.mend(channel, name, None, "The host then takes the panel's own mapping.")

    name = "fsl,dual-channel"
    if ldb.has(name) and not sheet.dual_link:
        panel.error(ldb, name, f"it is set, so the {sheet.name} would get every other pixel; "
                    "delete it")
        panel.mend(ldb, name, None, "The panel has one link.")
    elif sheet.dual_link and not ldb.has(name):
        panel.error(ldb, name, f"it is missing, and the {sheet.name} has two links; add it")
        panel.mend(ldb, name, (), "The panel has two links.")


def check_fsl_ldb(panel: Panel, ldb: Node) -> None:
    """Its driver splits the pixels whenever both outputs lead to something that is enabled."""
    linked = {graph.port_number(end): (end, graph.device_of(remote)) for end in graph.endpoints(ldb)
              if (remote := end.follow("remote-endpoint")) and graph.device_of(remote).enabled}
    for end, other in (linked[1], linked[2]) if {1, 2} <= {*linked} else ():
        if other is not panel.node:
            panel.error(end, "remote-endpoint", f"it leads to {other.path}, but fsl-ldb takes two "
                        "links for the halves of one panel; delete it, or disable that node")


def check_oldi(panel: Panel, transmitter: Node) -> None:
    # Only a kernel that calls the panel in time knows these nodes.
    panel.needs = panel.needs._replace(early_bridge=False, vdd_off_delay_ms=0)
    name = "ti,companion-oldi"
    other = transmitter.follow(name)
    if other and not any(end.has("remote-endpoint") and graph.port_number(end) == 1
                         for end in graph.endpoints(other)):
        panel.error(transmitter, name, f"it names {other.path}, which feeds no panel, so tidss "
                    "finds no mode for the two; delete it, and disable that node")
        panel.mend(transmitter, name, None, "The panel has one link.")
        panel.mend(other, "status", ["disabled"], "The panel has one link.")


def check(panel: Panel, output: Node, device: Node, host: Host) -> None:
    """For a host that feeds the panel itself, with no encoder."""
    check_port(panel, output, device, host)
    if panel.sheet.dual_link:
        check_second_link(panel, device, host)
    if host.driver in NEED_LANES:
        check_lanes(panel, device, host)
    if host.driver == "imx-ldb":
        check_imx_ldb(panel, output, device)
    elif host.driver == "fsl-ldb":
        check_fsl_ldb(panel, device)
    elif host.driver == "rockchip-lvds":
        rockchip.check_lvds(panel, device)
    elif output.parent and output.parent.name == "oldi-transmitters":
        check_oldi(panel, output)
