# SPDX-License-Identifier: GPL-2.0-only
"""Measure this driver beside the stock ones and the small series, on the emulated board.

Documentation/benchmark.md has the method. These are its finer points:

- The light is on when VLED, the PWM and LED_EN all are. A caller is blocked until SETCRTC
  returns, or until the kernel has resumed every device.
- The bytes are as size(1) reports them. The broken rules are the judge's verdict on the whole
  scenario, which includes a quick off and on. The resume follows 5 s of suspend-to-idle.
- The wake-ups are those of the panel, its backlight and runtime PM.
- VDD's regulator has the panel's off time as off-on-delay-us. Without that, the full driver's boot
  takes the off time longer.
- The floors leave out the PWM's period, which costs up to 1 ms going on and 2 ms going off.
- The boot loads the panel's, DRM's and the display's modules, and "loading" is the part of it
  before the modeset in which the CPU is busy.
- The boot's modprobe starts 2 s after the regulators have registered. The eDP panel's HPD comes
  80 ms after VDD, and polling it counts as loading.
- The floor of a change of mode keeps VDD up, which the rules allow if the video is back within
  50 ms. panel-simple and the full driver both do that.
- The stock drivers sleep in timer ticks of 4 ms, or in steps of 32 ms for the off time, so each of
  their waits can differ by a step with another build. On the two XTN panels, our lead over
  panel-lvds at boot is within a tick, so its test takes the mean of two boots half a tick apart.
- For the stock LVDS drivers, VDD's regulator also waits the ramp of 10 ms. The usual panel-edp
  gets no off-on-delay-us, as it waits longer anyway.
- The display controller suspends first, as msm's and MediaTek's do. Where the panel's device
  suspends first, panel-simple cuts VDD while the video still runs.
- The modules are not compressed, and are stripped of debug information and BTF, and so of
  Debian's signatures. The small series and panel-edp's entry are built from 6.12's source. That
  entry is for the datasheet's EDID, which the emulated panel has.
- With 6.1, the plain driver and the patched modules are left out. So is panel-simple, which
  lacks the B116XW03 there.
"""

import argparse
import json
import os
import re
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor

from scripts.judge.limits import PANELS
from scripts.patches.benchmark import FIGURES, VERDICTS
from tests.cache import TOP, Failure
from tests.emulator import kernels, plain, rivals
from tests.emulator.emulator import KERNEL_ARGUMENTS
from tests.emulator.measure import (CASES, Figures, broken_in_case, floors, lowest_duty, measure,
                                    module_bytes, trace_of)
from tests.emulator.rivals import NO_HOLD, PATCHED_KERNEL, SERIES, Setup
from tests.emulator.verdicts import verdict_table
from tests.emulator.wiring import OURS, OURS_PLAIN
from tests.progress import say

PAGE = TOP / "Documentation/benchmark.md"
# The panel of the cases beyond a modeset.
CASES_PANEL = "b140xw03"
# For each panel, the figures of each set-up by its name.
Results = dict[str, dict[str, Figures]]


def best_of_each(panel: str, setups: list[Setup], kernel: str) -> dict[str, Figures]:
    """Of the wirings with one name, the one that breaks the fewest rules, or else the first."""
    best: dict[str, Figures] = {}
    for setup in setups:
        figures = measure(panel, setup, kernel)
        best[setup.name] = min(best.get(setup.name, figures), figures,
                               key=lambda each: len(each.broken))
    return best


def measure_all(kernel: str, only_plain: bool) -> Results:
    """With `only_plain`, the full driver is left out."""
    setups = {panel: [setup for setup in rivals.setups(panel, kernel)
                      if not (only_plain and setup.name in (OURS, NO_HOLD))] for panel in PANELS}
    boots = {(setup.board, setup.patched, setup.tuning): setup
             for each in setups.values() for setup in each}

    def boot_aloud(setup: Setup) -> None:
        say(f"measuring {setup.title}")
        trace_of(setup, kernel)

    kernels.prepare(kernel)
    if kernel in plain.KERNELS:
        kernels.prepare(kernel, plain.module(kernels.kernel(kernel)))
    for setup in boots.values():
        setup.files()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(boot_aloud, boots.values()))
    return {panel: best_of_each(panel, setups[panel], kernel) for panel in PANELS}


def table(cells: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*cells)]
    rows = [cells[0], ["-" * width for width in widths], *cells[1:]]
    return "\n".join("| " + " | ".join(map(str.ljust, row, widths)) + " |" for row in rows)


def rules_cells(results: Results) -> list[list[str]]:
    names = dict.fromkeys(name for each in results.values() for name in each if name != NO_HOLD)
    return [["set-up", *results]] + [
        [name, *(str(len(each[name].broken)) if name in each else "-" for each in results.values())]
        for name in sorted(names, key=lambda name: name.startswith(SERIES))]


def cases_row(setup: Setup, kernel: str) -> list[str]:
    return [setup.name, *(str(len(broken_in_case(setup, case, kernel))) for case in CASES),
            f"{lowest_duty(setup, kernel):.2f}%"]


def cases_cells(results: Results, kernel: str) -> list[list[str]]:
    """For the set-ups that keep every rule in the usual wiring."""
    return [["set-up", *CASES, "min duty"],
            *(cases_row(row.setup, kernel) for name, row in results[CASES_PANEL].items()
              if name in (OURS, OURS_PLAIN, f"{SERIES}, usual"))]


def times_table(panel: str, rows: dict[str, Figures], kernel: str) -> str:
    cells = [["set-up", "bytes", "broken", "loading", *floors(panel), "wake-ups"],
             ["floor", "", "", "", *map(str, floors(panel).values()), ""]]
    for row in rows.values():
        cells.append([row.setup.title, str(module_bytes(row.setup, kernel)),
                      " ".join(row.broken) or "none", f"{row.loading_ms:.1f}",
                      *(f"{each.effect_ms:.1f} / {each.blocked_ms:.0f}"
                        for each in row.times.values()), str(row.steady_wakeups)])
    return f"### {panel}\n\n{table(cells)}"


def series_verdicts(results: Results) -> str:
    """The judge's table, once for the panels that share their rules."""
    groups: dict[str, list[str]] = {}
    for panel in results:
        if f"{SERIES}, usual" in results[panel]:
            groups.setdefault(str(PANELS[panel]), []).append(panel)
    return "\n\n".join(
        first + "".join(f" ({other} has the same rules)" for other in others) + ":\n"
        + verdict_table(results[first][f"{SERIES}, usual"].verdicts)
        for first, *others in groups.values())


def blocks(results: Results, kernel: str) -> dict[str, str]:
    """What is printed, by the names that the manual's page uses."""
    arguments = textwrap.fill(KERNEL_ARGUMENTS, 100, break_long_words=False)
    found = {"kernel": f"Emulated board, Debian's arm64 Linux {kernels.kernel(kernel).release}.",
             "arguments": f"```\n{arguments}\n```",
             "rules": table(rules_cells(results)),
             "cases": table(cases_cells(results, kernel)),
             "b140xw03": times_table("b140xw03", results["b140xw03"], kernel),
             "times": "\n\n".join(times_table(*each, kernel) for each in results.items())}
    return found | ({"verdicts": series_verdicts(results)} if kernel == PATCHED_KERNEL else {})


def write_figures(results: Results, texts: dict[str, str]) -> None:
    figures = {"kernel": PATCHED_KERNEL, "rules": rules_cells(results),
               "cases": cases_cells(results, PATCHED_KERNEL)}
    # One row to a line.
    FIGURES.write_text(re.sub(r'(?<=[\[,])\n {3}(?=")|\n {2}(?=\])', " ",
                              json.dumps(figures, indent=1)) + "\n", "utf-8")
    VERDICTS.write_text(f"{texts['verdicts']}\n", "utf-8")
    PAGE.write_text(re.sub(r"(<!-- bench: (\w+) -->\n).*?(?=<!-- end -->)",
                           lambda match: f"{match[1]}\n{texts[match[2]]}\n\n",
                           PAGE.read_text("utf-8"), flags=re.S), "utf-8")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--kernel", choices=("6.12", "6.1"), default=PATCHED_KERNEL)
    parser.add_argument("--write", action="store_true",
                        help=f"put the figures into {PAGE.name} and the cover letters")
    parser.add_argument("--plain", action="store_true", help="leave the full driver out")
    args = parser.parse_args()
    if args.plain and args.kernel != PATCHED_KERNEL:
        parser.error(f"KERNEL is {args.kernel}, allowed with PLAIN=1 is {PATCHED_KERNEL}")
    if args.plain and args.write:
        parser.error("--write needs the figures of both drivers, so it cannot go with --plain")
    if args.write and args.kernel != PATCHED_KERNEL:
        parser.error(f"--kernel is {args.kernel}, allowed with --write is {PATCHED_KERNEL}")
    try:
        results = measure_all(args.kernel, args.plain)
        texts = blocks(results, args.kernel)
    except Failure as failure:
        print(f"bench: {failure}", file=sys.stderr)
        return 2

    print(f"\n{texts['kernel']}\n\nRules broken:\n\n{texts['rules']}\n\n"
          f"Rules broken beyond a modeset, on the {CASES_PANEL}:\n\n{texts['cases']}\n\n"
          "Times in ms, as to light / blocked; for off, to VDD off / blocked. "
          f"Documentation/{PAGE.name}\nhas the method, and what each best set-up costs.\n\n"
          f"{texts['times']}\n")
    print(f"The {SERIES} in the usual wiring:\n\n{texts['verdicts']}" if "verdicts" in texts else
          "The plain driver, panel-simple and the patched modules are measured only with "
          f"KERNEL={PATCHED_KERNEL}.")
    if args.write:
        write_figures(results, texts)
    return 0


if __name__ == "__main__":
    sys.exit(main())
