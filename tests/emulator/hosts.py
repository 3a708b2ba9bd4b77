# SPDX-License-Identifier: GPL-2.0-only
"""The kernel's own display drivers, and stand-ins for others, in front of the panel.

The video's edges are the host driver's writes to its registers and reset pins. In the models,
PLLs lock and links train at once, each sleep takes as long as it may, and there is no pixel clock.
"""

import re
import shutil
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import NamedTuple, Sequence

from scripts.datasheets import DATASHEETS
from scripts.datasheets.edid import Edid
from scripts.judge.limits import PWM, VIDEO
from tests.cache import Failure, cached_build, fetch
from tests.emulator import emulator, kernels
from tests.emulator.emulator import Run, load_edid
from tests.emulator.wiring import DTS, PROPERTIES, PWM_PERIOD_NS, Board
from tests.progress import say

MODELS = Path(__file__).resolve().parent / "hosts"
KERNEL = "6.12"


class Host(NamedTuple):
    edp: bool = False
    # Its driver's modules. A stand-in has none.
    modules: tuple[str, ...] = ()
    # Where the first of them is under drivers/gpu/drm/, if Debian does not build it.
    folder: str = ""
    port_in: int = 0
    port_out: int = 1
    dsi: bool = False
    aux_bus: bool = False
    only_24_bits: bool = False
    # What the panel's node takes from the host.
    panel_node: str = ""
    # Why there is no picture, though every rule may be kept.
    fault: str = ""


HOSTS = {
    "fsl-ldb": Host(modules=("fsl-ldb",), folder="bridge"),
    "stm32-lvds": Host(modules=("lvds",), folder="stm", only_24_bits=True),
    "ti-sn65dsi83": Host(modules=("ti-sn65dsi83",), folder="bridge", dsi=True, port_out=2),
    "tc358775": Host(modules=("tc358775",), folder="bridge", dsi=True),
    "lt9211": Host(modules=("lontium-lt9211",), folder="bridge", dsi=True, port_out=2),
    "ps8622": Host(modules=("parade-ps8622",), folder="bridge", port_in=1, port_out=0),
    "ptn3460": Host(modules=("nxp-ptn3460",), port_in=1, port_out=0),
    "ti-sn65dsi86": Host(
        edp=True, modules=("ti-sn65dsi86",), dsi=True, aux_bus=True,
        panel_node=f"pwms = <&bridge {PWM_PERIOD_NS}>; led-enable-gpios = <&bridge 1 0>;"),
    "anx6345": Host(edp=True, modules=("analogix_dp", "analogix-anx6345")),
    "sun4i": Host(),
    "tidss": Host(),
    "rcar-lvds": Host(),
    "vc4-dpi": Host(fault="it knows no LVDS bus format, and sends black"),
    "mtk-dp": Host(edp=True, aux_bus=True),
    "anx7625": Host(edp=True, aux_bus=True),
    "tc358767": Host(edp=True, fault="it does not find the panel's modes while VDD is off"),
}


@dataclass(frozen=True)
class HostBoard(Board):
    """`extra` may also use &host, for the model, and &bridge, for the real driver's node."""
    host: str = ""
    # The panel driver's module parameters.
    parameters: str = ""

    def source(self) -> str:
        host = HOSTS[self.host]
        panel = f"""panel: panel {{
            compatible = "{self.sheet.maker.lower()},{self.panel}"; power-supply = <&vdd>;
            {" ".join(PROPERTIES[signal] for signal in self.wired)}
            port {{ panel_in: endpoint {{ remote-endpoint = <&source_out>; }}; }}; }};"""
        upstream = "<&dsi_out>; data-lanes = <1 2 3 4>" if host.dsi else "<&display_out>"
        width, height = self.size
        return "\n".join([
            '/include/ "board.dtsi"',
            '/include/ "sink.dtsi"' * host.edp,
            f"/ {{ {panel} }};" * (not host.aux_bus),
            '/include/ "display.dtsi"',
            f'/include/ "{self.host}.dtsi"' if host.modules else
            f'/include/ "stand-in.dtsi"\n&host {{ compatible = "test,{self.host}"; }};',
            f"&host {{ test,stream-size = <{width} {height}>; }};",
            f"""&host {{ hpd-gpios = <&sink 0 0>; ddc-i2c-bus = <&ddc>; }};
                &sink {{ test,hpd-delay-ms = <{self.hpd_ms}>; }};""" * host.edp,
            f"&bridge {{ aux-bus {{ {panel} }}; }};" * host.aux_bus,
            f"""&bridge {{ ports {{
                #address-cells = <1>; #size-cells = <0>;
                port@{host.port_in} {{ reg = <{host.port_in}>;
                    host_in: endpoint {{ remote-endpoint = {upstream}; }}; }};
                port@{host.port_out} {{ reg = <{host.port_out}>;
                    source_out: endpoint {{ remote-endpoint = <&panel_in>; }}; }}; }}; }};""",
            f"&panel {{ {host.panel_node} }};",
            '&panel { data-mapping = "jeida-24"; };'
            * (host.only_24_bits and self.sheet.data_mapping == "jeida-18"),
            self.extra])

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
def prepare() -> Path:
    """A folder to lay over the board's root, with the models and the hosts' drivers in hosts/."""
    target = kernels.kernel(KERNEL)
    ours = [*sorted(MODELS.glob("*.[ch]")), MODELS / "Kbuild", MODELS / "guest.sh",
            MODELS.parent / "modules/board_edp.c", MODELS.parent / "modules/board_display.h"]
    built = {host.modules[0]: host.folder for host in HOSTS.values() if host.folder}
    debians = [name for host in HOSTS.values() for name in host.modules if name not in built]

    def build(folder: Path) -> None:
        tree, source, modules = fetch("source", KERNEL), folder / "source", folder / "root/hosts"
        say(f"building the hosts' drivers and models for {target.release}")
        for new in (source / "kernel", modules):
            new.mkdir(parents=True)
        for path in ours:
            shutil.copy(path, source)
        shutil.copy(tree / "lib/trace_readwrite.c", source / "kernel")
        for name, where in built.items():
            shutil.copy(tree / "drivers/gpu/drm" / where / f"{name}.c", source / "kernel")
        kernels.build_modules(target, source, modules)
        shutil.rmtree(source)

        for path in kernels.stock_modules(target, debians):
            if path.stem in debians:
                shutil.copy(path, modules)
        shutil.copy(MODELS / "guest.sh", modules)

    return cached_build("hosts", [*target.identity, str(built), *debians, *ours], build) / "root"


def boot(cases: Sequence[tuple[HostBoard, str]]) -> list[Run]:
    """Run each scenario on its board, one after the other in a single boot with one driver."""
    script = ". /hosts/guest.sh; load_models\n"
    for number, (board, scenario) in enumerate(cases):
        script += f"""
            section slot {number}; forget_the_past
            {load_edid(board.sheet.edid)}
            load_host {" ".join(HOSTS[board.host].modules)}
            {"" if board.is_edp else "trace_also regmap:regmap_reg_write"}
            plug {number} {board.parameters}
            section connector
            {scenario}
            mark end; report 0; forget_the_past
            trace_also '!regmap:regmap_reg_write'; unplug {number}; dmesg\n"""
    boards = tuple(board for board, _ in cases)
    result = emulator.boot(Slots(boards[0].panel, plain=boards[0].plain, boards=boards),
                           script + "section slot none; forget_the_past", KERNEL, files=prepare())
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
    fault = f" NO PICTURE, whatever the rules say: {host.fault}." if host.fault else ""
    return f"{board.host}: {kind}.{fault} See Documentation/hosts.md."


def demo(board: HostBoard, parameters: str = "") -> Run:
    return boot([(replace(board, parameters=parameters), board.cycles())])[0]
