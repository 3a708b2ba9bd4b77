# SPDX-License-Identifier: GPL-2.0-only
"""The kernel's own display drivers, and stand-ins for others, in front of the panel.

The video's edges are the host driver's writes to its registers and reset pins. In the models,
PLLs lock and links train at once, each sleep takes as long as it may, and there is no pixel clock.
"""

import re
import shutil
import tempfile
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import NamedTuple, Sequence

from scripts.datasheets import DATASHEETS
from scripts.datasheets.edid import Edid
from scripts.judge.limits import PWM, VIDEO
from tests.cache import Failure, cached_build
from tests.emulator import emulator, host_modules
from tests.emulator.emulator import Run, load_edid
from tests.emulator.host_modules import BRIDGES, MODELS, ROCKCHIP, SOCS, Part
from tests.emulator.wiring import DTS, PROPERTIES, PWM_PERIOD_NS, Board

KERNEL = "6.12"


class Host(NamedTuple):
    edp: bool = False
    # Its driver's modules. A stand-in has none.
    modules: tuple[str, ...] = ()
    # It has a DRM device of its own. The others are bridges behind the made-up controller.
    soc: bool = False
    # What has to be built for it, besides its model.
    parts: tuple[Part, ...] = ()
    kernels: tuple[str, ...] = (KERNEL,)
    port_in: int = 0
    port_out: int = 1
    dsi: bool = False
    aux_bus: bool = False
    # What the panel's node takes from the host.
    panel_node: str = ""


HOSTS = {
    "fsl-ldb": Host(modules=("fsl-ldb",)),
    "stm32-lvds": Host(modules=("lvds",)),
    "ti-sn65dsi83": Host(modules=("ti-sn65dsi83",), dsi=True, port_out=2),
    "tc358775": Host(modules=("tc358775",), dsi=True),
    "lt9211": Host(modules=("lontium-lt9211",), dsi=True, port_out=2),
    "ps8622": Host(modules=("parade-ps8622",), port_in=1, port_out=0),
    "ptn3460": Host(modules=("nxp-ptn3460",), port_in=1, port_out=0),
    "ti-sn65dsi86": Host(
        edp=True, modules=("ti-sn65dsi86",), dsi=True, aux_bus=True,
        panel_node=f"pwms = <&bridge {PWM_PERIOD_NS}>; led-enable-gpios = <&bridge 1 0>;"),
    "anx6345": Host(edp=True, modules=("analogix-anx6345",)),
    "sun4i": Host(modules=("sun8i-mixer", "sun4i-drm"), soc=True, kernels=(KERNEL, "6.1", "5.10")),
    "tidss": Host(modules=("tidss",), soc=True),
    "vc4-dpi": Host(modules=("vc4",), soc=True, kernels=(KERNEL, "6.1", "5.10")),
    "rockchip-lvds": Host(modules=("rockchipdrm",), soc=True, parts=(ROCKCHIP,)),
    "rcar-lvds": Host(),
    "mtk-dp": Host(edp=True, aux_bus=True),
    "anx7625": Host(edp=True, aux_bus=True),
    "tc358767": Host(edp=True),
}
# The hosts whose video or format is read from their drivers' writes in the trace.
TRACED = ("fsl-ldb", "ti-sn65dsi83")


@dataclass(frozen=True)
class HostBoard(Board):
    """`extra` may also use &host for the model, &bridge for the real driver's node, and &display
    for the DRM device."""
    host: str = ""
    # The panel driver's module parameters.
    parameters: str = ""
    # Modules that are loaded before the panel's driver, for this board alone.
    loaded_first: tuple[str, ...] = ()
    # How the LVDS encoder is wired to a host that has only parallel pins.
    parallel_format: str = "rgb666"

    def source(self) -> str:
        host = HOSTS[self.host]
        panel = f"""panel: panel {{
            compatible = "{self.sheet.compatible}"; power-supply = <&vdd>;
            {" ".join(PROPERTIES[signal] for signal in self.wired)}
            port {{ panel_in: endpoint {{ remote-endpoint = <&source_out>; }}; }}; }};"""
        return "\n".join([
            '/include/ "board.dtsi"',
            '/include/ "sink.dtsi"' * host.edp,
            f"/ {{ {panel} }};" * (not host.aux_bus),
            f'/include/ "{self.host}.dtsi"' if host.soc else self.bridge_source(),
            f"&bridge {{ aux-bus {{ {panel} }}; }};" * host.aux_bus,
            f"&panel {{ {host.panel_node} {self.node_for_host()} }};",
            self.extra])

    def bridge_source(self) -> str:
        host = HOSTS[self.host]
        upstream = "<&dsi_out>; data-lanes = <1 2 3 4>" if host.dsi else "<&display_out>"
        width, height = self.size
        return "\n".join([
            '/include/ "display.dtsi"',
            f'/include/ "{self.host}.dtsi"' if host.modules else
            f'/include/ "stand-in.dtsi"\n&host {{ compatible = "test,{self.host}"; }};',
            f"&host {{ test,stream-size = <{width} {height}>; }};",
            f"""&host {{ hpd-gpios = <&sink 0 0>; ddc-i2c-bus = <&ddc>; }};
                &sink {{ test,hpd-delay-ms = <{self.hpd_ms}>; }};""" * host.edp,
            f"""&bridge {{ ports {{
                #address-cells = <1>; #size-cells = <0>;
                port@{host.port_in} {{ reg = <{host.port_in}>;
                    host_in: endpoint {{ remote-endpoint = {upstream}; }}; }};
                port@{host.port_out} {{ reg = <{host.port_out}>;
                    source_out: endpoint {{ remote-endpoint = <&panel_in>; }}; }}; }}; }};"""])

    def node_for_host(self) -> str:
        """What the manual tells a user to write into the panel's node behind this host."""
        return {
            "sun4i": f'compatible = "{self.sheet.compatible}", "panel-lvds";',
            "vc4-dpi": f'parallel-format = "{self.parallel_format}";' * (not self.plain),
            "rockchip-lvds": f'data-mapping = "{self.sheet.data_mapping}";',
            "stm32-lvds": 'data-mapping = "jeida-24";' * (self.sheet.data_mapping == "jeida-18"),
        }.get(self.host, "")

    @property
    def size(self) -> tuple[int, int]:
        return Edid(self.sheet.edid).first_timing.pixels

    def sources(self, gpio_base: int) -> dict[str, str]:
        return super().sources(gpio_base) | {
            "fsl-ldb": {VIDEO: "regmap:host@0x000000005f000000,0x128,0x1"},
            "ti-sn65dsi86": {PWM: f"gpio:{gpio_base + 6}"},
        }.get(self.host, {})

    def cycles(self) -> str:
        """A scenario: on from cold, straight on again, and once more during the off time."""
        client, off, on = "kms", "off", "on"
        if self.host == "stm32-lvds":
            # Its driver refuses to give up the CRTC, so only DPMS switches it off.
            client, off, on = "kms_and_stay", "blank", "unblank"
        return f"{client} info 2000 on 600 {off} {on} 600 {off} 100 {on} 600 {off} 1000\n"


def with_includes(source: str) -> str:
    def contents(include: re.Match[str]) -> str:
        folder = MODELS if (MODELS / include[1]).exists() else DTS
        return with_includes((folder / include[1]).read_text())
    return re.sub(r'/include/ "(.*?)"', contents, source)


def in_slot(source: str, number: int) -> str:
    """The same devicetree with a slot for its root, and with labels of its own."""
    source = re.sub(r"/\*.*?\*/|//.*?$", "", with_includes(source), flags=re.S | re.M)
    # The slots take turns on the pins. Without a nexus each, their rails would look shared.
    source = re.sub(r"gpio: (&{.*?}) {\s*};", rf"""\1 {{ gpio: nexus{number} {{
        #gpio-cells = <2>; gpio-map = <0 0 \1 0 0>;
        gpio-map-mask = <0 0>; gpio-map-pass-thru = <0xff 0xff>; }}; }};""", source)
    label = "|".join(set(re.findall(r"(\w+):\s", source)))
    source = re.sub(rf"(?<=&)(?:{label})\b|\b(?:{label})(?=:\s)", rf"\g<0>_{number}", source)
    slot = f"""/ {{ slot{number}: slot{number} {{
        compatible = "test,slot"; #address-cells = <2>; #size-cells = <2>; ranges; }}; }};\n"""
    return slot + re.sub(r"(?<!\S)/ {", f"&slot{number} {{", source)


@dataclass(frozen=True)
class Slots(Board):
    boards: tuple[HostBoard, ...] = ()

    def source(self) -> str:
        return "\n".join(in_slot(board.source(), n) for n, board in enumerate(self.boards))


@cache
def prepare(kernel: str = KERNEL) -> Path:
    """A folder to lay over the board's root, with the slots' module and guest.sh in hosts/."""
    files = [MODELS / "guest.sh", *host_modules.in_loading_order(["host_slot"], [SOCS], kernel)]

    def build(folder: Path) -> None:
        (folder / "root/hosts").mkdir(parents=True)
        for path in files:
            shutil.copy(path, folder / "root/hosts")

    return cached_build("hosts", files, build) / "root"


def modules_of(board: HostBoard, kernel: str) -> list[Path]:
    host = HOSTS[board.host]
    names = ["host_socs" if host.soc else "host_bridges", *host.modules, *board.loaded_first]
    bridges = not host.soc or "host_follower" in names
    return host_modules.in_loading_order(names, [SOCS, *[BRIDGES] * bridges, *host.parts], kernel)


def script_for(number: int, board: HostBoard, scenario: str, modules: Sequence[Path]) -> str:
    """If no display comes up, the scenario is left out, and the run shows a dark panel."""
    return f"""
        section slot {number}; forget_the_past
        {load_edid(board.sheet.edid)}
        load_host {" ".join(path.stem for path in modules)}
        {"trace_also regmap:regmap_reg_write" * (board.host in TRACED)}
        if plug {number} {board.parameters}; then
            section connector
            {scenario}
        fi
        mark end; report 0; forget_the_past
        trace_also '!regmap:regmap_reg_write'; unplug {number} {" ".join(board.loaded_first)}
        dmesg\n"""


def boot(cases: Sequence[tuple[HostBoard, str]], kernel: str = KERNEL) -> list[Run]:
    """Run each scenario on its board, one after the other in a single boot with one driver."""
    boards = tuple(board for board, _ in cases)
    script = ". /hosts/guest.sh; load_models\n"
    with tempfile.TemporaryDirectory() as files:
        shutil.copytree(prepare(kernel), files, dirs_exist_ok=True)
        for number, (board, scenario) in enumerate(cases):
            modules = modules_of(board, kernel)
            for path in modules:
                shutil.copy(path, Path(files, "hosts"))
            script += script_for(number, board, scenario, modules)
        result = emulator.boot(Slots(boards[0].panel, plain=boards[0].plain, boards=boards),
                               script + "section slot none; forget_the_past", kernel,
                               files=Path(files))
    consoles = re.split(r"^@@ slot \w+\n", result.console, flags=re.M)[1:]
    if len(consoles) <= len(boards):
        raise Failure(f"the board died behind {boards[len(consoles) - 1].host}:\n"
                      + result.console[-6000:])
    return [Run(board, console) for board, console in zip(boards, consoles)]


def panels_for(host: str) -> list[str]:
    """The models have a single LVDS link."""
    return [panel for panel, sheet in DATASHEETS.items()
            if sheet.edp == HOSTS[host].edp and not sheet.dual_link]


def checked_board(host: str, panel: str, hpd_ms: int) -> HostBoard:
    """With no panel given, the first that suits the host."""
    if host not in HOSTS:
        raise Failure(f"HOST is {host!r}, allowed is {', '.join(HOSTS)}")
    allowed = panels_for(host)
    if panel and panel not in allowed:
        raise Failure(f"PANEL is {panel!r}, allowed behind {host} is {', '.join(allowed)}")
    return HostBoard(panel or allowed[0], host=host, hpd_ms=hpd_ms)


def describe(board: HostBoard) -> str:
    host = HOSTS[board.host]
    kind = ("the kernel's own driver, on a model of its registers" if host.modules
            else "a stand-in with its driver's order of calls")
    return f"{board.host}: {kind}. See Documentation/hosts.md."


def demo(board: HostBoard, parameters: str = "", kernel: str = KERNEL) -> Run:
    """A client that finds no mode fails, and the run then shows a dark panel."""
    scenario = f"{board.cycles().strip()} || true"
    return boot([(replace(board, parameters=parameters), scenario)], kernel)[0]
