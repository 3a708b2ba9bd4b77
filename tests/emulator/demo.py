# SPDX-License-Identifier: GPL-2.0-only
"""Switch a panel on and off on the emulated board, and judge its timing."""

import argparse
import shutil
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from scripts.judge.devicetree.tree import Node
from tests.cache import Failure
from tests.emulator import (darkness, emulator, hosts, kernels, own_board, own_source, plain,
                            probes, soc)
from tests.emulator.demo_options import (check_driver, checked_hpd_ms, checked_inverters,
                                         checked_panel, checked_parameters, kernel_arguments,
                                         require)
from tests.emulator.demo_report import show
from tests.emulator.emulator import Run
from tests.emulator.wiring import OURS, Board
from tests.progress import say

DEFAULT_PANEL = "b140xw03"
# The hosts that need their SoC around them.
HOSTS_ON_BOARDS = {"imx-ldb": "imx6q-wandboard"}
DEVICES = Path(__file__).resolve().parent / "devices.sh"


def scenario(board: Board) -> str:
    """From cold, on again within the off time, and then once more through modetest."""
    connector = board.sheet.connector.split(",")[0]
    return f"""
        coldplug
        section connector
        kms info 4000 on 600 off 100 on 600 off 4000
        section modetest
        sleep 2 | modetest -M board -s {connector}:#0
        sleep 2
        mark end
    """


def for_kernel(board: Board, kernel: str) -> Board:
    """Where there is no AUX bus, an eDP panel is a plain node with HPD on a GPIO."""
    if kernel != kernels.OLDEST or not board.is_edp or not board.aux_bus:
        return board
    return replace(board, aux_bus=False, extra="&panel { hpd-gpios = <&sink 1 0>; };" + board.extra)


def on_real_board(name: str, args: argparse.Namespace) -> Run:
    require(f"with {name}", KERNEL=(args.kernel, soc.KERNEL), DRIVER=(args.driver, OURS))
    panel = checked_panel(args.panel or DEFAULT_PANEL)
    arguments = kernel_arguments(args.params, soc.kernel(name))
    soc.prepare(name, args.plain)
    say(f"booting {name} in QEMU")
    return soc.boot(name, panel, soc.TWO_CYCLES, timing=args.timing, arguments=arguments,
                    tree=Path(args.kernel_tree) if args.kernel_tree else None, plain=args.plain)


def behind_host(args: argparse.Namespace) -> Run:
    if args.host not in hosts.HOSTS:
        raise Failure(f"HOST is {args.host!r}, "
                      f"allowed is {', '.join([*HOSTS_ON_BOARDS, *hosts.HOSTS])}")
    require("with HOST", DRIVER=(args.driver, OURS))
    if args.kernel not in (allowed := hosts.HOSTS[args.host].kernels):
        raise Failure(f"KERNEL is {args.kernel!r}, "
                      f"allowed with HOST={args.host} is {', '.join(allowed)}")
    board = hosts.checked_board(args.host, args.panel and checked_panel(args.panel),
                                checked_hpd_ms(args.hpd_ms))
    parameters = checked_parameters(args.params, kernels.kernel(args.kernel))
    say(hosts.describe(board))
    return hosts.demo(replace(board, plain=args.plain), " ".join(parameters), args.kernel)


def made_up_board(args: argparse.Namespace) -> Board:
    def board_for(panel: str, aux_bus: bool = True) -> Board:
        board = Board(panel, args.driver, aux_bus=aux_bus, hpd_ms=hpd_ms, plain=args.plain)
        check_driver(board, args.kernel)
        return for_kernel(board, args.kernel)

    panel, hpd_ms = args.panel and checked_panel(args.panel), checked_hpd_ms(args.hpd_ms)
    if args.dtb:
        require("with DTB", DTS=(args.dts, ""), DRIVER=(args.driver, OURS))
        return own_board.board_like(args.dtb, board_for, panel, args.kernel)
    if args.dts:
        return own_source.board_with(args.dts, board_for, panel, DEFAULT_PANEL)
    return board_for(panel or DEFAULT_PANEL)


def lacking_modules(panel: Node, kernel: str) -> list[Path]:
    """Debian does not build gpio-backlight."""
    backlight = panel.follow("backlight")
    if not backlight or not backlight.is_a("gpio-backlight"):
        return []
    require("with a gpio-backlight", KERNEL=(kernel, "6.12"))
    return kernels.from_source(kernels.kernel(kernel), kernel,
                               {"gpio_backlight": ["drivers/video/backlight/gpio_backlight.c"]})


def on_made_up_board(args: argparse.Namespace) -> Run:
    if args.driver != OURS:
        require(f"with {args.driver}", PARAMS=(args.params, ""))
    inverters = checked_inverters(args.inverter)
    board = made_up_board(args)
    panel = probes.panel_node(own_board.tree_of(board))
    board = replace(board, extra=board.extra + probes.hpd_after_vdd(board, panel))
    if inverters is None and (inverters := probes.implied_inverters(panel)):
        print("note: the node implies an inverter on the PWM, so the emulated board has one")

    target = kernels.kernel(args.kernel)
    if isinstance(board, hosts.HostBoard):
        say(hosts.describe(board))
        booted = own_board.behind_own_host(board, DEVICES.read_text(),
                                           checked_parameters(args.params, target), args.kernel)
        return probes.ProbedRun(board, booted.console, panel, inverters)
    arguments = kernel_arguments(args.params, target)
    kernels.prepare(args.kernel, plain.module(target) if args.plain else None)
    # The scenario fails if the panel stays dark, and the devices then tell why.
    script = DEVICES.read_text() + "trap describe_devices EXIT\n"
    with tempfile.TemporaryDirectory() as files:
        for module in lacking_modules(panel, args.kernel):
            shutil.copy(module, files)
            script += f"insmod /{module.name}\n"
        say("booting the board in QEMU")
        booted = emulator.boot(board, script + scenario(board), args.kernel, arguments=arguments,
                               shuts_down=True, files=Path(files))
    result = probes.ProbedRun(board, booted.console, panel, inverters)
    if "end" not in result.sections or not darkness.stayed_dark(result):
        emulator.check_finished(result)
    return result


def demo(args: argparse.Namespace) -> int:
    if args.plain:
        require("with PLAIN=1", DRIVER=(args.driver, OURS), PARAMS=(args.params, ""))
        if args.kernel not in plain.KERNELS:
            raise Failure(f"KERNEL is {args.kernel!r}, "
                          f"allowed with PLAIN=1 is {', '.join(plain.KERNELS)}")
    if args.board:
        require("with BOARD", HOST=(args.host, ""))
    if args.board or args.host:
        require("with BOARD or HOST", DTS=(args.dts, ""), DTB=(args.dtb, ""),
                INVERTER=(args.inverter, ""))
    if name := args.board or HOSTS_ON_BOARDS.get(args.host):
        return show(on_real_board(name, args), args.kernel, Path(args.out), name)

    require("without BOARD", TIMING=(args.timing, ""))
    result = behind_host(args) if args.host else on_made_up_board(args)
    host = result.board.host if isinstance(result.board, hosts.HostBoard) else ""
    return show(result, args.kernel, Path(args.out), host)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    for option in ("--driver", "--kernel", "--hpd-ms", "--out"):
        parser.add_argument(option, required=True)
    for option in ("--panel", "--board", "--host", "--params", "--kernel-tree", "--timing",
                   "--dts", "--dtb", "--inverter"):
        parser.add_argument(option, default="")
    parser.add_argument("--plain", action="store_true")
    try:
        return demo(parser.parse_args())
    except Failure as failure:
        sys.stdout.flush()
        print(f"demo: {failure}", file=sys.stderr)
        return 1 if isinstance(failure, own_board.Refused) else 2


if __name__ == "__main__":
    sys.exit(main())
