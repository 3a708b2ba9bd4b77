# SPDX-License-Identifier: GPL-2.0-only
"""Measure this driver beside the stock ones on the emulated board."""

import argparse
import os
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from scripts.judge.__main__ import judge_trace
from scripts.judge.limits import LIGHT, PANELS, VDD, off, on
from scripts.judge.trace import events
from tests.board import kernels
from tests.board.emulator import Run, boot
from tests.board.wiring import OURS, Board
from tests.cache import Failure, run, say

SCENARIO = """
    coldplug
    cd /sys/kernel/tracing/events
    for event in timer/hrtimer_expire_entry timer/timer_expire_entry \
                 workqueue/workqueue_execute_start; do
        echo 1 >$event/enable
    done
    kms 5000 on 1000 'echo steady on >../trace_marker' 10000 off 3000 \
        'echo steady off >../trace_marker' 10000 on 1000 off on 1000 off 3000
    mark end
"""
# What a panel's or backlight's driver can arm: its own functions, or runtime PM's.
DRIVER_CALLBACK = re.compile(
    r"function[= ](.*\[(panel_\w+|pwm_bl)\]|pm_suspend_timer_fn|pm_runtime_work)")


class Figures(NamedTuple):
    board: Board
    broken: list[str]
    blocked_ms: float
    light_ms: float
    vdd_off_ms: float
    steady_wakeups: int
    all_wakeups: int


def floors(board: Board) -> tuple[int, int]:
    light, vdd_off = board.sheet.floors_ms
    return light + (board.hpd_ms if board.is_edp else 10), vdd_off


def figures(result: Run) -> Figures:
    ons, offs = result.marks("request on"), result.marks("request off")
    steady = [(result.marks("steady on")[0], offs[0]), (result.marks("steady off")[0], ons[1])]
    wakeups = [event.us for event in events(result.trace) if DRIVER_CALLBACK.search(event.text)]
    verdicts = judge_trace(result.trace, result.board.panel, result.sources)
    return Figures(
        result.board,
        broken=[verdict.rule.name for verdict in verdicts if verdict.word != "ok"],
        blocked_ms=(result.marks("done on")[0] - ons[0]) / 1000,
        light_ms=result.ms_until(on(LIGHT), ons[0]),
        vdd_off_ms=result.ms_until(off(VDD), offs[0]),
        steady_wakeups=sum(start < us < end for us in wakeups for start, end in steady),
        all_wakeups=len(wakeups))


def measure(board: Board, kernel: str) -> Figures:
    return figures(boot(board, SCENARIO, kernel))


def module_bytes(kernel: str, *modules: str) -> int:
    folder = kernels.prepare(kernel) / "root/lib/modules" / kernels.kernel(kernel).release
    totals = run("aarch64-linux-gnu-size", "-t", *(folder / f"{name}.ko" for name in modules))
    return int(totals.splitlines()[-1].split()[3])


def table(rows: list[Figures]) -> str:
    cells = [["panel", "driver", "rules broken", "blocked", "to light", "to VDD off", "wake-ups"]]
    for row in rows:
        light, vdd_off = (f" ({ms})" if row.board.driver == OURS else ""
                          for ms in floors(row.board))
        cells.append([row.board.panel, row.board.driver, f"{len(row.broken)} of 9",
                      f"{row.blocked_ms:.1f}", f"{row.light_ms:.1f}{light}",
                      f"{row.vdd_off_ms:.1f}{vdd_off}", str(row.steady_wakeups)])
    widths = [max(map(len, column)) for column in zip(*cells)]
    cells.insert(1, ["-" * width for width in widths])
    return "\n".join("| " + " | ".join(map(str.ljust, line, widths)) + " |" for line in cells)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kernel", choices=("6.12", "6.1"), required=True)
    kernel = parser.parse_args().kernel
    boards = [Board(panel, driver) for panel in PANELS for driver in Board(panel).drivers]

    def measure_aloud(board: Board) -> Figures:
        say(f"measuring {board.panel} with {board.driver}")
        return measure(board, kernel)

    try:
        kernels.prepare(kernel)
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            rows = list(pool.map(measure_aloud, boards))
    except Failure as failure:
        print(f"bench: {failure}", file=sys.stderr)
        return 2

    print(f"\nEmulated board, Linux {kernels.kernel(kernel).release}. Times are in ms, with the "
          f"floor in brackets;\nHPD comes after {boards[0].hpd_ms} ms.\n\n{table(rows)}\n")
    print(f"Code and data: panel-notebook {module_bytes(kernel, OURS)} bytes, "
          f"panel-edp with pwm_bl {module_bytes(kernel, 'panel-edp', 'pwm_bl')} bytes.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
