# SPDX-License-Identifier: GPL-2.0-only
"""Switch a panel on and off on the emulated board, and judge its timing."""

import argparse
import sys
from pathlib import Path

from scripts.judge.__main__ import report
from scripts.judge.limits import PANELS
from tests.board import kernels
from tests.board.emulator import Run, boot
from tests.board.wiring import OURS, Board
from tests.cache import Failure, say


def scenario(board: Board) -> str:
    """From cold, straight on again, and then once more through modetest."""
    mode = "eDP-1:1920x1080" if board.is_edp else "LVDS-1:1366x768"
    return f"""
        coldplug
        section connector
        kms info 4000 on 600 off on 600 off 4000
        section modetest
        sleep 2 | modetest -M board -s {mode}
        sleep 2
        mark end
    """


def checked_board(panel: str, driver: str, hpd_ms: str) -> Board:
    name = panel.lower().split(",")[-1]
    if name not in PANELS:
        raise Failure(f"PANEL is {panel!r}, allowed is {', '.join(PANELS)}")
    if not hpd_ms.isdecimal() or int(hpd_ms) > 10000:
        raise Failure(f"HPD_MS is {hpd_ms!r}, allowed is 0-10000")
    board = Board(name, driver, hpd_ms=int(hpd_ms))
    if driver not in board.drivers:
        raise Failure(f"DRIVER is {driver!r}, allowed for this panel is {', '.join(board.drivers)}")
    return board


def show(result: Run, kernel: str, out: Path) -> int:
    board = result.board
    title = f"{board.panel.upper()} with {board.driver}, on an emulated board"
    print(f"\n{title} (Linux {kernels.kernel(kernel).release})")
    print(result.sections["connector"] + "modetest: " + result.sections["modetest"])
    for message in result.messages:
        print("driver:", message)
    stem = board.panel if board.driver == OURS else f"{board.panel}-{board.driver}"
    return report(result.trace, board.panel, result.sources, out / f"{stem}.svg", title)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    for option in ("--panel", "--driver", "--kernel", "--hpd-ms", "--out"):
        parser.add_argument(option, required=True)
    args = parser.parse_args()
    try:
        board = checked_board(args.panel, args.driver, args.hpd_ms)
        kernels.prepare(args.kernel)
        say("booting the board in QEMU")
        return show(boot(board, scenario(board), args.kernel), args.kernel, Path(args.out))
    except Failure as failure:
        print(f"demo: {failure}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
