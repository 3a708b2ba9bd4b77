# SPDX-License-Identifier: GPL-2.0-only
"""Links a panel's node to its host, with as many links as the panel has."""

from typing import Optional

from ...datasheets import Datasheet
from ..known_hosts import ENCODERS
from . import compatibles, graph, outputs
from .edits import Editor
from .outputs import Output
from .tree import Node


def ends_of(output: Output) -> list[Node]:
    """An Allwinner TCON has the panel on endpoint 0, and its HDMI or DSI beside that."""
    host = outputs.known(output.node)
    return [end for end in graph.endpoints(output.node) if graph.port_number(end) == output.port
            and not (host and host.driver == "sun4i" and end.cell("reg"))]


def is_free(output: Output) -> bool:
    """A tree for several tablets may link a node that has no compatible yet."""
    sinks = [graph.device_of(remote) for end in ends_of(output)
             if (remote := end.follow("remote-endpoint"))]
    return not any(sink.has("compatible") and not sink.disabled_by for sink in sinks)


def free_outputs(root: Node, sheet: Datasheet) -> list[Output]:
    """Of the hosts that send what the panel takes, and have a video to send."""
    found: list[Output] = []
    for device in root.walk():
        host = outputs.known(device)
        if host.edp == sheet.edp if host else device.is_a(*ENCODERS) and not sheet.edp:
            found += (each for each in outputs.of(device) if is_free(each)
                      and (each.node is not device or graph.sources(device)))
    return found


def choose(root: Node, sheet: Datasheet, path: Optional[str]) -> Output:
    """The first free link of the only host. One that is enabled goes before one that is not."""
    free = free_outputs(root, sheet)
    found = ([each for each in free if path in (each.node.path,
                                                outputs.with_compatible(each.node).path)]
             if path else [each for each in free if not each.node.disabled_by] or free)
    if len({outputs.with_compatible(each.node) for each in found}) == 1:
        return found[0]

    kind, paths = "eDP" if sheet.edp else "LVDS", dict.fromkeys(each.node.path for each in free)
    if not free:
        parallel = compatibles.stock_panels(root)
        raise ValueError(f"it has no panel's node{f' at {path}' * bool(path)}, and no free {kind} "
                         "output of a host that hosts.md lists; " + (
                             f"to replace {parallel[0].path}, give that in --node" if parallel
                             else "add the host's node, or write the panel's as README.md shows"))
    raise ValueError((f"--node is {path!r}, which is no panel and no free {kind} output" if path
                      else f"it has several {kind} hosts, so choose one with --node")
                     + f"; allowed is {', '.join(paths)}")


def with_number(editor: Editor, parent: Node, number: int, kind: str = "port") -> Node:
    for name, cells in ("#address-cells", 1), ("#size-cells", 0):
        editor.set(parent, name, (cells,))
    child = editor.add(parent, f"{kind}@{number}")
    editor.set(child, "reg", (number,))
    return child


def endpoint_at(editor: Editor, output: Output) -> Node:
    device = output.node
    port = next((each for each in graph.ports(device) if each.cell("reg") == output.port), None)
    port = port or with_number(editor, device.children.get("ports", device), output.port)
    if ends := ends_of(output):
        return ends[0]
    if port.children:
        return with_number(editor, port, 0, "endpoint")
    return editor.add(port, "endpoint")


def join(editor: Editor, port: Node, theirs: Node, why: str) -> None:
    if old := theirs.follow("remote-endpoint"):
        editor.delete(old, "remote-endpoint", why)
    ours = editor.add(port, "endpoint")
    editor.set(ours, "remote-endpoint", (theirs,))
    editor.set(theirs, "remote-endpoint", (ours,), why)


def link_second(editor: Editor, port: Node, first: Node, why: str) -> None:
    """imx-ldb has no endpoint for it, and is told by a property."""
    device = graph.device_of(first)
    host, number = outputs.known(outputs.with_compatible(device)), outputs.second_port(device)
    if number and is_free(output := Output(device, number)):
        join(editor, port, endpoint_at(editor, output), why)
    elif number != 0 and not (host and host.driver == "imx-ldb"):
        editor.mark(editor.add(port, "endpoint"), "remote-endpoint", "Name the host's endpoint "
                    "for its second link, and have that one name this.")


def link(editor: Editor, node: Node, theirs: Node, sheet: Datasheet, why: str) -> None:
    for name in "ports", *(port.name for port in node.children.values() if port.kind == "port"):
        editor.delete(node, name, why)
    if not sheet.dual_link:
        join(editor, editor.add(node, "port", why), theirs, why)
        return

    ports = editor.add(node, "ports", "The host's first link has the odd pixels. Swap the two "
                       "properties if your cable crosses the links.")
    odd, even = (with_number(editor, ports, number) for number in range(2))
    for port, half in zip((odd, even), graph.HALVES):
        editor.set(port, half, ())
    join(editor, odd, theirs, why)
    link_second(editor, even, theirs, why)


def link_to(editor: Editor, node: Node, output: Output, sheet: Datasheet) -> None:
    link(editor, node, endpoint_at(editor, output), sheet, "This links the host and the panel.")


def ask_for_pads(editor: Editor, output: Output) -> None:
    """Of the hosts that can get a new panel, only sun4i shares its LVDS pads with GPIOs."""
    host = outputs.known(output.node)
    if host and host.driver == "sun4i" and not output.node.has("pinctrl-0"):
        editor.set(output.node, "pinctrl-names", ["default"])
        editor.mark(output.node, "pinctrl-0", 'Name the pin group that has the function "lvds0".')


def new_node(editor: Editor, output: Output) -> Node:
    host = outputs.known(output.node)
    on_aux = host and host.node == "aux-bus"
    parent = editor.child(output.node, "aux-bus") if on_aux else editor.root
    return editor.add(parent, "panel-notebook" if "panel" in parent.children else "panel")


def mend(editor: Editor, node: Node, sheet: Datasheet) -> None:
    """Of two links, the host's first stays. A node with none goes to a host that names it."""
    ends = sorted(graph.feeders(node), key=lambda end: (graph.device_of(end).path,
                                                        graph.port_number(end)))
    if ends and sheet.dual_link != graph.splits_pixels(node):
        link(editor, node, ends[0], sheet, "The panel has two links." if sheet.dual_link else
             "The panel has one link, and goes on the host's first.")
    elif not ends:
        wanted = graph.sources(node)
        for output in free_outputs(editor.root, sheet):
            if output.node in wanted or output.node.follow("fsl,panel") is node:
                editor.delete(output.node, "fsl,panel", "Its driver does not read this.")
                link_to(editor, node, output, sheet)
                return
