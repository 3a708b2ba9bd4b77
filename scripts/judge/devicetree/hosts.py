# SPDX-License-Identifier: GPL-2.0-only
"""Says what is known of the panel's host, and checks what that host asks of the tree."""

from typing import Optional

from ..known_hosts import ENCODERS, PARALLEL_FORMATS, Host, Needs
from ..limits import VIDEO
from . import gpios, graph, outputs, picture, providers, rockchip
from .findings import Panel
from .outputs import known, with_compatible
from .tree import Node

# With all of these, panel-lvds can probe.
PANEL_LVDS_NEEDS = ("width-mm", "height-mm", "data-mapping")


def has_input(device: Node) -> bool:
    """A display controller's port 0 is an output, and so may be that of a chip that is unknown."""
    host = known(device)
    return len(graph.ports(device)) > 1 and (
        not host.makes_video if host else device.is_a(*ENCODERS) or "dsi" in device.kind
        or not device.has("compatible"))


def follow_chain(panel: Panel, output: Node) -> None:
    """Everything that the video passes must be enabled, as must what makes a DRM device of it."""
    panel.chain = [device := output]
    while has_input(device) and (sources := [each for each in graph.sources(device)
                                             if each not in (panel.node, *panel.chain)]):
        source = min(sources, key=lambda each: bool(each.disabled_by))
        providers.check_enabled(panel, device, "port@0", source)
        panel.chain.append(device := source)

    for device in panel.chain:
        if phy := device.follow("phys"):
            providers.check_enabled(panel, device, "phys", phy)
    for node in output.root.children.values():
        if any(port.parent in panel.chain for phandle in node.cells("ports")
               if (port := node.with_phandle(phandle))):
            providers.check_enabled(panel, panel.chain[-1], "port", node)


def behind_encoder(panel: Panel, encoder: Node, host: Host) -> Needs:
    """An encoder takes no bridge in place of the panel, and chooses the mapping by its wiring."""
    needs = host.needs
    if gpios.property_of(encoder, "powerdown"):
        needs = needs._replace(vdd_off_delay_ms=0)
    elif needs.early_bridge:
        needs = needs._replace(standby=True)
        panel.keep_vdd_on(encoder, "powerdown-gpios", f"it is missing, and {host.driver} starts "
                          "its video before it calls the panel",
                          "wire the encoder's power-down pin, and give it here")
    if needs.reads_bus_width and any(end.has("bus-width") for end in graph.source_ends(encoder)):
        needs = needs._replace(parallel_format=False)
    return needs._replace(early_bridge=False, panel_lvds=False, encoder=False, data_mapping="")


def check_allwinner(panel: Panel, device: Node) -> None:
    node = panel.node
    for engine in node.root.children.values():
        if engine.has("allwinner,pipelines"):
            providers.check_enabled(panel, device, "port", engine)
    functions = {name for phandle in device.cells("pinctrl-0")
                 if (group := node.with_phandle(phandle)) for name in group.strings("function")}
    if functions and "lvds0" not in functions and not panel.needs.encoder:
        panel.error(device, "pinctrl-0", f"its pads have the function {' '.join(sorted(functions))}"
                    ", so no LVDS reaches the panel; name a pin group whose function is lvds0")
    if panel.needs.encoder:
        panel.error(node, "port", f"it is linked straight to {device.path}, which has no LVDS; put "
                    "an lvds-encoder node with powerdown-gpios between them")
    elif ("panel-timing" in node.children and all(map(node.has, PANEL_LVDS_NEEDS))
          and not panel.sheet.is_generic):
        panel.error(node, "width-mm", "it is given with height-mm, data-mapping and panel-timing, "
                    "so panel-lvds takes the panel if it loads first; delete width-mm and "
                    "height-mm")


def check_mapping(panel: Panel, host: Host) -> None:
    node, mapping, only = panel.node, panel.node.strings("data-mapping"), panel.needs.data_mapping
    if not only or mapping in ([], [only]) or panel.sheet.data_mapping in ("", "vesa-24"):
        return
    suits = only in picture.mappings(panel.sheet)
    mend = (f'it sends only "{only}", so set that if the panel takes it' if not suits else
            f'set "{only}"' if panel.sheet.is_generic else f'delete it, or set "{only}"')
    panel.error(node, "data-mapping", f"it is {node.quoted('data-mapping')}, which gives no right "
                f"picture behind {host.driver}; {mend}")
    if suits:
        panel.mend(node, "data-mapping", [only], "Only this mapping suits the host.")


def check_parallel_format(panel: Panel, encoder: Optional[Node]) -> None:
    node, name = panel.node, "parallel-format"
    panel.takes_parallel_format = panel.needs.parallel_format or bool(encoder)
    if ((panel.needs.parallel_format or encoder and node.has(name))
            and "".join(node.strings(name)[:1]) not in PARALLEL_FORMATS):
        panel.error(node, name, f"it is {node.quoted(name) if node.has(name) else 'missing'}; say "
                    f"how the encoder is wired: {', '.join(PARALLEL_FORMATS)}")


def check_edp(panel: Panel, device: Node, host: Host) -> None:
    node, on_aux = panel.node, bool(graph.aux_controller(panel.node))
    if on_aux and host.node == "plain":
        panel.error(node, "compatible", f"the node is in an aux-bus, and {host.driver} makes no "
                    "device of that; move it to the root")
    if not on_aux and host.node == "aux-bus":
        panel.warn(node, "compatible", f"the node is in no aux-bus, where {host.driver} expects "
                   f"it; move it to {device.path}/aux-bus")

    other_hpd = "no-hpd" if node.has("no-hpd") else gpios.property_of(node, "hpd")
    if host.driver == "mtk-dp" and other_hpd:
        panel.warn(node, other_hpd, "it is set, but mtk-dp trains no link without HPD on its own "
                   "pin; wire HPD there")
    if host.driver == "analogix_dp" and device.has("force-hpd") and not node.has("no-hpd"):
        panel.warn(node, "no-hpd", f"it is missing, and {device.path} fakes HPD with force-hpd; "
                   "add it")
        panel.mend(node, "no-hpd", (), "The host fakes HPD.")


def check_known(panel: Panel, device: Node, host: Host, encoder: Optional[Node]) -> None:
    panel.host = host
    panel.needs = behind_encoder(panel, encoder, host) if encoder else host.needs
    lost = f"the max of {panel.maxima_of_vdd}" if panel.needs.standby else host.broken or "none"
    panel.wiring["host"] = f"{host.driver} ({host.evidence}, not tried on hardware), broken: {lost}"

    if host.broken:
        panel.warn(device, "compatible", f"its driver ({host.driver}) breaks {host.broken}; only "
                   "that driver can fix this")
    if not encoder:
        outputs.check(panel, panel.chain[0], device, host)
    if panel.needs.panel_lvds:
        check_allwinner(panel, device)
    if host.edp:
        check_edp(panel, device, host)
    else:
        check_mapping(panel, host)


def check(panel: Panel) -> None:
    if not (output := graph.find_host(panel)):
        panel.wiring[VIDEO] = "nothing"
        return
    device = with_compatible(output)
    panel.wiring[VIDEO] = f"{output.path}, {device.quoted('compatible')}"
    host, encoder = known(device), device if device.is_a(*ENCODERS) else None
    sends_edp = bool(host and host.edp)
    if (host or encoder) and sends_edp != panel.sheet.edp:
        sends, takes = ("eDP", "LVDS") if sends_edp else ("LVDS", "eDP")
        panel.error(device, "compatible", f"it is {device.quoted('compatible')}, which sends "
                    f"{sends}, and the {panel.sheet.name} takes {takes}; use another host")
        return

    follow_chain(panel, output)
    rockchip.check_logo(panel)
    # An encoder has no timing of its own, so what feeds it is the host.
    if encoder and panel.chain[1:]:
        device = with_compatible(panel.chain[1])
        panel.wiring[VIDEO] += f", fed by {device.path}, {device.quoted('compatible')}"
        host = known(device)

    if host and host.edp == panel.sheet.edp:
        check_known(panel, device, host, encoder)
    else:
        panel.wiring["host"] = "hosts.md does not list it, so its timing is unknown"
    check_parallel_format(panel, encoder)
