# SPDX-License-Identifier: GPL-2.0-only
"""The kernel's own display drivers in front of the panel.

The video's edges are the host driver's writes to its registers and reset pins. In the models,
PLLs lock and links train at once, each sleep takes as long as it may, and a frame takes 1/60 s.
"""

import re
import shutil
import tempfile
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import NamedTuple, Sequence

from scripts.datasheets import DATASHEETS
from scripts.judge import known_hosts
from scripts.judge.devicetree.clock import own_timing
from scripts.judge.limits import PWM, VIDEO
from tests.cache import Failure, cached_build
from tests.emulator import emulator, host_modules
from tests.emulator.emulator import Run, load_edid
from tests.emulator.host_modules import BRIDGES, MODELS, RCAR, ROCKCHIP, SOCS, SUN4I, Part
from tests.emulator.wiring import DTS, PROPERTIES, PWM_PERIOD_NS, Board

KERNEL = "6.12"
ORDERS = {"host first": "&display &panel", "panel first": "&panel &display"}


class Model(NamedTuple):
    """How to run a host. What is known of it is in scripts/judge/hosts.toml."""
    # Its driver's modules.
    modules: tuple[str, ...]
    # It has a DRM device of its own. The others are bridges behind the made-up controller.
    soc: bool = False
    # What has to be built for it alone.
    parts: tuple[Part, ...] = ()
    kernels: tuple[str, ...] = (KERNEL,)
    # There its driver uses freed memory when it is unbound, so its board must be a boot's last.
    cannot_be_removed_on: tuple[str, ...] = ()
    port_in: int = 0
    port_out: int = 1
    dsi: bool = False
    # Its video or its format is read from its driver's writes in the trace.
    traced: bool = False
    # What the panel's node takes from the host.
    panel_node: str = ""


HOSTS = {
    "fsl-ldb": Model(("fsl-ldb",), traced=True),
    "stm32-lvds": Model(("lvds",)),
    "ti-sn65dsi83": Model(("ti-sn65dsi83",), dsi=True, port_out=2, traced=True),
    "tc358775": Model(("tc358775",), dsi=True),
    "lt9211": Model(("lontium-lt9211",), dsi=True, port_out=2),
    "ps8622": Model(("parade-ps8622",), port_in=1, port_out=0),
    "ptn3460": Model(("nxp-ptn3460",), port_in=1, port_out=0),
    "sun4i": Model(("sun8i-mixer", "sun4i-drm"), soc=True, parts=(SUN4I,),
                   kernels=(KERNEL, "6.1", "5.10", "debug")),
    "tidss": Model(("tidss",), soc=True),
    "vc4-dpi": Model(("vc4",), soc=True, kernels=(KERNEL, "6.1", "5.10"),
                     cannot_be_removed_on=("5.10",)),
    "rockchip-lvds": Model(("rockchipdrm",), soc=True, parts=(ROCKCHIP,)),
    "rcar-lvds": Model(("rcar-du-drm",), soc=True, parts=(RCAR,)),
    "ti-sn65dsi86": Model(
        ("ti-sn65dsi86",), dsi=True,
        panel_node=f"pwms = <&bridge {PWM_PERIOD_NS}>; led-enable-gpios = <&bridge 1 0>;"),
    "anx6345": Model(("analogix-anx6345",)),
    "mtk-dp": Model(("phy-mtk-dp", "mtk_dp")),
    "anx7625": Model(("anx7625",), dsi=True),
    "tc358767": Model(("tc358767",), port_in=1, port_out=2),
}


def facts_of(host: str) -> known_hosts.Host:
    return next(each for each in known_hosts.HOSTS
                if each.driver == host and each.evidence == "run")


@dataclass(frozen=True)
class HostBoard(Board):
    """`extra` may also use &host for the model, &bridge for the real driver's node, and &display
    for the DRM device."""
    host: str = ""
    # The panel driver's module parameters.
    parameters: str = ""
    # Modules for this board alone, which are loaded before and after the panel's driver.
    loaded_first: tuple[str, ...] = ()
    loaded_next: tuple[str, ...] = ()
    # How the LVDS encoder is wired to a host that has only parallel pins.
    parallel_format: str = "rgb666"
    # A key of ORDERS, for which is the first to suspend and to shut down.
    order: str = ""
    # The kernel's console is on the display.
    console: bool = False

    @property
    def in_aux_bus(self) -> bool:
        return facts_of(self.host).node == "aux-bus"

    def source(self) -> str:
        host = HOSTS[self.host]
        panel = f"""panel: panel {{
            compatible = "{self.sheet.compatible}"; power-supply = <&vdd>;
            {" ".join(PROPERTIES[signal] for signal in self.wired)}
            port {{ panel_in: endpoint {{ remote-endpoint = <&source_out>; }}; }}; }};"""
        return "\n".join([
            '/include/ "board.dtsi"',
            '/include/ "sink.dtsi"' * self.is_edp,
            f"/ {{ {panel} }};" * (not self.in_aux_bus),
            f'/include/ "{self.host}.dtsi"' if host.soc else self.bridge_source(),
            f"&bridge {{ aux-bus {{ {panel} }}; }};" * self.in_aux_bus,
            f"&panel {{ {host.panel_node} {self.node_for_host()} }};",
            f"/ {{ test,go-down-in-order = <{ORDERS[self.order]}>; }};" if self.order else "",
            self.extra])

    def bridge_source(self) -> str:
        host = HOSTS[self.host]
        upstream = "<&dsi_out>; data-lanes = <1 2 3 4>" if host.dsi else "<&display_out>"
        width, height = self.size
        return "\n".join([
            '/include/ "display.dtsi"',
            f'/include/ "{self.host}.dtsi"',
            f"&host {{ test,stream-size = <{width} {height}>; }};",
            f"""&host {{ hpd-gpios = <&sink 0 0>; ddc-i2c-bus = <&ddc>; }};
                &sink {{ test,hpd-delay-ms = <{self.hpd_ms}>; }};""" * self.is_edp,
            f"""&bridge {{ ports {{
                #address-cells = <1>; #size-cells = <0>;
                port@{host.port_in} {{ reg = <{host.port_in}>;
                    host_in: endpoint {{ remote-endpoint = {upstream}; }}; }};
                port@{host.port_out} {{ reg = <{host.port_out}>;
                    source_out: endpoint {{ remote-endpoint = <&panel_in>; }}; }}; }}; }};"""])

    def node_for_host(self) -> str:
        """What the manual tells a user to write into the panel's node behind this host."""
        needs = facts_of(self.host).needs
        # Rockchip's driver reads the mapping there itself, and the plain driver has no table.
        mapping = (self.sheet.data_mapping if self.host == "rockchip-lvds"
                   else needs.data_mapping * (self.plain and self.sheet.data_mapping == "jeida-18"))
        return " ".join([
            f'compatible = "{self.sheet.compatible}", "panel-lvds";' * needs.panel_lvds,
            f'parallel-format = "{self.parallel_format}";' * needs.parallel_format,
            f'data-mapping = "{mapping}";' * bool(mapping)])

    @property
    def size(self) -> tuple[int, int]:
        return own_timing(self.sheet).pixels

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
    """In the order of loading, so those that follow the panel's driver come last."""
    host = HOSTS[board.host]
    names = ["host_socs" if host.soc else "host_bridges", *host.modules, *board.loaded_first,
             *board.loaded_next]
    bridges = not host.soc or "host_follower" in names
    return host_modules.in_loading_order(names, [SOCS, *[BRIDGES] * bridges, *host.parts], kernel)


def script_for(number: int, board: HostBoard, scenario: str, kernel: str) -> str:
    """If no display comes up, the scenario is left out, and the run shows a dark panel."""
    first = [path.stem for path in modules_of(board, kernel) if path.stem not in board.loaded_next]
    load = f"modprobe panel-notebook {board.parameters}; load_host {' '.join(board.loaded_next)}"
    # As with udev, the driver for an AUX device comes after its host. If it came before, the
    # host would free the panel's bridge too early when it is removed.
    steps = [f"plug {number}; sleep 1", load] if board.in_aux_bus else [load, f"plug {number}"]
    unplug = f"unplug {number} {' '.join([*board.loaded_first, *board.loaded_next])}"
    return f"""
        {load_edid(board.sheet.edid)}
        load_host {" ".join(first)}
        {"trace_also regmap:regmap_reg_write" * HOSTS[board.host].traced}
        console_on_display {board.console:d}
        {"; ".join(steps)}
        if find_display; then
            {f"fix_order {number}" * bool(board.order)}
            section connector
            {scenario}
        fi
        mark end; report 0; forget_the_past
        trace_also '!regmap:regmap_reg_write'
        {unplug * (kernel not in HOSTS[board.host].cannot_be_removed_on)}
        dmesg\n"""


def boot(cases: Sequence[tuple[HostBoard, str]], kernel: str = KERNEL, *,
         shuts_down: bool = False, first: str = "") -> list[Run]:
    """Run each scenario on its board, one after the other in a single boot with one driver.

    With `shuts_down`, the last scenario ends the boot, and its trace goes to the console. The
    script `first` runs before any board is plugged in.
    """
    boards = tuple(board for board, _ in cases)
    script = ". /hosts/guest.sh; load_models\n" + first
    with tempfile.TemporaryDirectory() as files:
        shutil.copytree(prepare(kernel), files, dirs_exist_ok=True)
        for number, (board, scenario) in enumerate(cases):
            for path in modules_of(board, kernel):
                shutil.copy(path, Path(files, "hosts"))
            script += f"section slot {number}; forget_the_past\n"
            script += "trace_to_console\n" * (shuts_down and number == len(cases) - 1)
            script += script_for(number, board, scenario, kernel)
        result = emulator.boot(Slots(boards[0].panel, plain=boards[0].plain, boards=boards),
                               script + "section slot none; forget_the_past", kernel,
                               arguments="tp_printk" * shuts_down, shuts_down=shuts_down,
                               files=Path(files))
    consoles = re.split(r"^@@ slot \w+\n", result.console, flags=re.M)[1:]
    if not (len(consoles) == len(boards) and "reboot: " in consoles[-1] if shuts_down
            else len(consoles) > len(boards)):
        raise Failure(f"the board died behind {boards[len(consoles) - 1].host}:\n"
                      + result.console[-6000:])
    return [Run(board, console) for board, console in zip(boards, consoles)]


def panels_for(host: str) -> list[str]:
    """The models have a single LVDS link."""
    return [panel for panel, sheet in DATASHEETS.items()
            if sheet.edp == facts_of(host).edp and not sheet.dual_link]


def checked_board(host: str, panel: str, hpd_ms: int) -> HostBoard:
    """With no panel given, the first that suits the host."""
    if host not in HOSTS:
        raise Failure(f"HOST is {host!r}, allowed is {', '.join(HOSTS)}")
    allowed = panels_for(host)
    if panel and panel not in allowed:
        raise Failure(f"PANEL is {panel!r}, allowed behind {host} is {', '.join(allowed)}")
    return HostBoard(panel or allowed[0], host=host, hpd_ms=hpd_ms)


def describe(board: HostBoard) -> str:
    return (f"{board.host}: the kernel's own driver, on a model of its registers. "
            "See Documentation/hosts.md.")


def demo(board: HostBoard, parameters: str = "", kernel: str = KERNEL) -> Run:
    """A client that finds no mode fails, and the run then shows a dark panel."""
    scenario = f"{board.cycles().strip()} || true"
    return boot([(replace(board, parameters=parameters), scenario)], kernel)[0]
