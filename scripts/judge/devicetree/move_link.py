# SPDX-License-Identifier: GPL-2.0-only
"""Links a panel's node to its host, with as many links as the panel has."""

from typing import Optional

from ...datasheets import Datasheet
from ..known_hosts import ENCODERS
from . import graph, outputs
from .edits import Editor
from .outputs import Output
from .tree import Node


def is_free(output: Output) -> bool:
    return not any(graph.port_number(end) == output.port and not graph.device_of(remote).disabled_by
                   for end in graph.endpoints(output.node)
                   if (remote := end.follow("remote-endpoint")))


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
        raise ValueError(f"it has no panel's node{f' at {path}' * bool(path)}, and no free {kind} "
                         "output of a host that hosts.md lists; add the host's node first")
    raise ValueError((f"--node is {path!r}, which is no panel and no free {kind} output" if path
                      else f"it has several {kind} hosts, so choose one with --node")
                     + f"; allowed is {', '.join(paths)}")


def with_number(editor: Editor, parent: Node, number: int) -> Node:
    for name, cells in ("#address-cells", 1), ("#size-cells", 0):
        editor.set(parent, name, (cells,))
    port = editor.add(parent, f"port@{number}")
    editor.set(port, "reg", (number,))
    return port


def endpoint_at(editor: Editor, output: Output) -> Node:
    device = output.node
    port = next((each for each in graph.ports(device) if each.cell("reg") == output.port), None)
    port = port or with_number(editor, device.children.get("ports", device), output.port)
    return [*port.children.values()][0] if port.children else editor.add(port, "endpoint")


def link(editor: Editor, node: Node, theirs: Node, why: str) -> None:
    if old := theirs.follow("remote-endpoint"):
        editor.delete(old, "remote-endpoint", why)
    for name in "ports", *(port.name for port in node.children.values() if port.kind == "port"):
        editor.delete(node, name, why)
    ours = editor.add(editor.add(node, "port", why), "endpoint")
    editor.set(ours, "remote-endpoint", (theirs,))
    editor.set(theirs, "remote-endpoint", (ours,), why)


def link_to(editor: Editor, node: Node, output: Output) -> None:
    link(editor, node, endpoint_at(editor, output), "This links the host and the panel.")


def new_node(editor: Editor, output: Output) -> Node:
    host = outputs.known(output.node)
    on_aux = host and host.node == "aux-bus"
    parent = editor.child(output.node, "aux-bus") if on_aux else editor.root
    return editor.add(parent, "panel-notebook" if "panel" in parent.children else "panel")


def mend(editor: Editor, node: Node, sheet: Datasheet) -> None:
    """Of two links, the host's first stays. A node with none goes to a host that names it."""
    ends = sorted(graph.feeders(node), key=lambda end: (graph.device_of(end).path,
                                                        graph.port_number(end)))
    if ends and not sheet.dual_link and graph.splits_pixels(node):
        link(editor, node, ends[0], "The panel has one link, and goes on the host's first.")
    elif not ends:
        wanted = graph.sources(node)
        for output in free_outputs(editor.root, sheet):
            if output.node in wanted or output.node.follow("fsl,panel") is node:
                editor.delete(output.node, "fsl,panel", "Its driver does not read this.")
                link_to(editor, node, output)
                return
