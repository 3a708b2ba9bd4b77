# SPDX-License-Identifier: GPL-2.0-only
"""Checks a real board's devicetree and copies its panel's wiring, for `make demo DTB=`.

DTB is a blob with any overlay applied, or a copy of /sys/firmware/devicetree/base. On the emulated
board, the PWM takes any period and polarity, and the GPIOs are on an expander that takes 0.3 ms for
a write. A backlight chip becomes a gpio-backlight, which needs KERNEL=6.12. The host is the board's
own driver if hosts.py can run that, and else one that keeps every rule.
"""

import re
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Callable, Iterable

from scripts.datasheets import DATASHEETS
from scripts.judge.devicetree import (files, gpios, graph, ignored, own_sequence, pwm, rails,
                                      report, rockchip)
from scripts.judge.devicetree.findings import Panel
from scripts.judge.devicetree.gpios import Gpio
from scripts.judge.devicetree.tree import Node
from scripts.judge.known_hosts import ENCODERS
from scripts.judge.text import printable
from tests.cache import Failure
from tests.emulator import hosts, probes
from tests.emulator.emulator import Run
from tests.emulator.hosts import HostBoard
from tests.emulator.node_copy import REGULATORS, NodeCopy, as_source, body, millivolts
from tests.emulator.wiring import PWM_PERIOD_NS, Board

PREFIX = "own_"
# These only name or link a node, so nothing is lost with them.
NAMING = re.compile(r"compatible|name|(linux,)?phandle|status|ports?|#.*|bootph-.*")
NEEDS_SOC = ("pinctrl-", "assigned-clock", "power-domains")
OF_RAILS = (*REGULATORS, "regulator-name", "regulator-min-microvolt", "regulator-max-microvolt",
            "gpio", "gpios", "enable-active-high", "vin-supply")
OF_BACKLIGHTS = ("pwms", "pwm-names", "power-supply", "enable-gpio", "enable-gpios", "gpio",
                 "gpios", "brightness-levels", "num-interpolated-steps", "default-brightness-level",
                 "post-pwm-on-delay-ms", "pwm-off-delay-ms", "default-on")
# What hosts.py gives the panel's node behind some hosts.
FROM_HOSTS = ("pwms", "led-enable-gpios", "data-mapping", "parallel-format")
# A blob may have any name, and source may not.
PLAIN_NAME = re.compile(r"[a-z][a-z0-9,-]*")


class Refused(Failure):
    """The check has found an error, and has printed it."""


@dataclass(frozen=True)
class WithIdealHost(Board):
    # What must be said beside the result.
    caveat: str = ""


def sequence_source(sequence: Node) -> str:
    """Of one that the judge has passed. Each row's name goes into its label."""
    def row_source(row: Node) -> str:
        copy = {name: as_source(row, name) for name in filter(row.has, own_sequence.PROPERTIES)}
        return "{ " + body(copy | {"label": f'"{own_sequence.name_of(row)}"'}) + " }"

    return "{ " + body({f"row{at}": row_source(row)
                        for at, row in enumerate(own_sequence.row_nodes(sequence))}) + " }"


class BoardCopy(NodeCopy):
    """GPIOs keep their polarity here, and two users of one GPIO still share it."""

    def __init__(self, panel: Panel) -> None:
        super().__init__()
        self.panel, node = panel, panel.node
        self.lines: dict[tuple[Node, tuple[int, ...]], str] = {}
        # What is not copied, for each node's path.
        self.left_out: dict[str, list[str]] = {}

        unused = ignored.unused(panel)
        self.properties = self.values(node, [
            name for name in node.properties if name not in unused
            and not name.startswith(NEEDS_SOC) and (name != "backlight" or panel.backlight)
        ], also_kept=["panel-timing", own_sequence.CHILD])
        if (timing := node.children.get("panel-timing")) and timing.enabled:
            names = filter(PLAIN_NAME.fullmatch, timing.properties)
            self.properties["panel-timing"] = "{ " + body(
                {name: as_source(timing, name) for name in names if not NAMING.fullmatch(name)}
            ) + " }"
        if sequence := own_sequence.of(node):
            self.properties[own_sequence.CHILD] = sequence_source(sequence)
        for rail in self.rails:
            users = rails.other_users(rail, [node, panel.backlight, *self.rails])
            if users := [user for user in users if user not in self.rails]:
                self.leave_out(rail, "its other users, which may keep it on: "
                               + ", ".join(user.path for user in users))

    def leave_out(self, node: Node, what: str) -> None:
        if what not in self.left_out.setdefault(node.path, []):
            self.left_out[node.path].append(what)

    def leave_out_all_but(self, node: Node, kept: Iterable[str]) -> None:
        if names := [name for name in sorted({*node.properties, *node.children} - {*kept})
                     if not NAMING.fullmatch(name)]:
            self.leave_out(node, ", ".join(names))

    def values(self, node: Node, names: list[str], also_kept: Iterable[str] = ()) -> dict[str, str]:
        self.leave_out_all_but(node, [*names, *also_kept])
        return {name: self.value(node, name) for name in names if not NAMING.fullmatch(name)}

    def value(self, node: Node, name: str) -> str:
        target = node.follow(name)
        if name in ("hpd-gpio", "hpd-gpios") and target:
            self.leave_out(target, "the GPIO of HPD; the emulated panel's HPD stands in")
            return "<&sink 1 0>"
        if gpios.GPIO_LIST.fullmatch(name) and (found := gpios.listed(node, name)):
            return ", ".join(map(self.line, found))
        if name.endswith("-supply") and target:
            return self.supply(target)
        if name == "pwms":
            return self.pwm(pwm.listed(node)[0])
        if name == "backlight" and target:
            return self.backlight(target)
        if name == "ddc-i2c-bus" and target:
            self.leave_out(target, "the I2C bus; one with the datasheet's EDID stands in")
            return "<&ddc>"
        return as_source(node, name)

    def line(self, gpio: Gpio) -> str:
        self.leave_out(gpio.controller, "the GPIO controller; an expander stands in")
        name = self.lines.setdefault((gpio.controller, gpio.line), f"gpio{len(self.lines)}")
        self.gpio(name)
        return f"<&${name} 0 {gpio.active_low:d}>"

    def pwm(self, found: pwm.Pwm) -> str:
        self.leave_out(found.controller, "the PWM controller; an ideal one stands in"
                       + f", with a period of {PWM_PERIOD_NS} ns" * (found.period_ns is None))
        self.nodes["pwm"] = {"compatible": '"test,pwm"', "#pwm-cells": "<3>"}
        return f"<&$pwm 0 {found.period_ns or PWM_PERIOD_NS} {found.inverted:d}>"

    def supply(self, rail: Node) -> str:
        if rail in self.rails:
            return super().supply(rail)
        phandle = super().supply(rail)
        name = self.rails[rail]
        if gpio := rails.switch_gpio(rail):
            del self.nodes[f"{name}_switch"]
            self.nodes[name]["gpio"] = self.line(gpio._replace(active_low=False))

        if not rails.is_fixed(rail):
            self.leave_out(rail, "the regulator's driver; a fixed one stands in"
                           + ", of unknown voltage" * (not millivolts(rail)))
        self.leave_out_all_but(rail, OF_RAILS)
        return phandle

    def backlight(self, node: Node) -> str:
        kind = next(filter(node.is_a, ("pwm-backlight", "gpio-backlight")), "")
        if kind:
            copy = self.values(node, list(filter(node.has, OF_BACKLIGHTS)))
        else:
            self.leave_out(node, "the backlight's chip; a gpio-backlight stands in")
            copy = {"gpios": self.gpio("backlight_switch")}
        self.nodes["backlight"] = {"compatible": f'"{kind or "gpio-backlight"}"', **copy}
        return "<&$backlight>"

    def on(self, board: Board) -> Board:
        """The board keeps its panel's compatible and port, and the rest is this copy's."""
        # Where the kernel has no AUX bus, the board has given its panel an hpd-gpios.
        no_hpd = "/delete-property/ hpd-gpios;" * ("no-hpd" in self.properties)
        sheet = self.panel.sheet
        if sheet.is_generic and not sheet.width_mm and not (
                isinstance(board, HostBoard) and self.panel.needs.panel_lvds):
            # Only beside "panel-lvds" may the node lack its size.
            self.properties |= {"width-mm": "<1>", "height-mm": "<1>"}
        described = probes.described_by(self.panel.node, sheet.compatible)
        return replace(board, wired=(), described=described, extra=(
            f"{board.extra}\n/ {{ {self.source(PREFIX)} }};\n"
            f"&panel {{ {' '.join(f'/delete-property/ {name};' for name in FROM_HOSTS)} }};\n"
            f"&panel {{ {no_hpd} {body(self.properties).replace('$', PREFIX)} }};\n"))


def checked_panels(name: str, panel: str) -> list[Panel]:
    """Prints what `panel-judge` does. The first is the one to boot."""
    path, wanted = Path(name).expanduser(), DATASHEETS.get(panel)
    try:
        if path.is_dir() and not files.is_devicetree(path):
            raise ValueError("it is a folder, but not one such as /sys/firmware/devicetree/base")
        status = report.show(path, wanted)
        found = report.panels(files.read(path), wanted)
    except (OSError, ValueError) as error:
        reason = error.strerror if isinstance(error, OSError) else error
        raise Failure(printable(f"DTB is {name!r}, which cannot be read: {reason}")) from None
    if status:
        raise Refused("the check has found an error, so the board is not booted"
                      + ("" if found else "; the demo's word for --panel is PANEL="))
    return sorted(found, key=lambda each: probes.name_of(each.sheet) != panel)


def why_not_run(copy: BoardCopy, kernel: str) -> str:
    """Why the board's own host cannot be run behind this copy, or nothing."""
    panel, host = copy.panel, copy.panel.host
    if not host:
        return "hosts.md does not list it"
    if host.driver == "imx-ldb":
        return f"it needs its whole SoC; make demo HOST={host.driver} runs it with our own wiring"
    # Only a host that has no LVDS has a model with an encoder.
    with_encoder = panel.chain[0].is_a(*ENCODERS)
    if (host.evidence != "run" or host.driver not in hosts.HOSTS or panel.sheet.dual_link
            or with_encoder != host.needs.parallel_format):
        return "the emulator has no model of it as this board uses it"
    if panel.needs != host.needs and not with_encoder or rockchip.is_vendors(panel.node.root):
        return "this tree is for another kernel's driver"
    if kernel not in (kernels := hosts.HOSTS[host.driver].kernels):
        return f"it runs only with KERNEL={' or '.join(kernels)}"
    if panel.backlight and not panel.backlight.is_a("pwm-backlight"):
        return "its model does not load a gpio-backlight"
    return ""


def board_like(name: str, board_for: Callable[[str, bool], Board], panel: str,
               kernel: str = "") -> Board:
    """`board_for` takes a panel, and whether its node is in an aux-bus.

    It is a HostBoard if the board's own host runs on `kernel`.
    """
    first, *others = checked_panels(name, panel)
    copy = BoardCopy(first)
    for other in others:
        copy.leave_out(other.node, "another panel; the demo boots one, and PANEL picks its model")

    model = probes.name_of(first.sheet)
    board = board_for(model, bool(graph.aux_controller(first.node)))
    if reason := why_not_run(copy, kernel):
        copy.leave_out(first.chain[0], "the host; an ideal one stands in")
        host = first.host.driver if first.host else first.chain[0].path
        board = WithIdealHost(**asdict(board), caveat=printable(
            f"This holds behind an ideal host. Your board's host, {host}, was not run and may "
            f"break the rules of the video: {reason}."))
    elif first.host:
        copy.leave_out(first.chain[0], "the host's own node; its driver runs on a model")
        board = HostBoard(model, hpd_ms=board.hpd_ms, plain=board.plain, host=first.host.driver,
                          parallel_format="".join(first.node.strings("parallel-format")[:1]))

    print(f"\nThe emulated board gets the wiring of {printable(first.node.path)}"
          + ", with only its compatible changed" * report.is_stock(first) + ". Not copied:")
    for path, parts in copy.left_out.items():
        print(printable(f"  {path}: {'; '.join(parts)}"))
    return copy.on(board)


def tree_of(board: Board) -> Node:
    """A host's nodes are in a slot."""
    return probes.tree_of(hosts.Slots(board.panel, boards=(board,))
                          if isinstance(board, HostBoard) else board)


def behind_own_host(board: HostBoard, devices: str, parameters: list[str], kernel: str) -> Run:
    """`devices` is the script that defines describe_devices."""
    # The copy's GPIOs are on expanders, whose writes a host's trace would leave out. It is not
    # unplugged, as its supplies would go before the host, which the hosts' drivers do not survive.
    first = devices + """
        modprobe pwm_bl
        unplug() { :; }
        echo "get == 0 || (gpio >= $gpio0 && gpio < $((gpio0 + 8)))" \\
            >/sys/kernel/tracing/events/gpio/gpio_value/filter\n"""
    board = replace(board, parameters=" ".join(parameters))
    [result] = hosts.boot([(board, f"{board.cycles().strip()} || true; describe_devices")], kernel,
                          first=first)
    if "controllers" not in result.sections:
        raise Failure(f"no display came up behind {board.host}:\n{result.log}")
    return result
