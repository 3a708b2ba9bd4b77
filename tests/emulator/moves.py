# SPDX-License-Identifier: GPL-2.0-only
"""Boots mainline's LVDS panels with only the compatible changed, and as the judge moves them.

The copies run on Debian's 6.12, with the emulated board's GPIOs and PWM, all off at boot, and
without pinctrl. A PMIC's rail becomes a fixed regulator with a switch, a backlight chip becomes a
gpio-backlight, and a disabled panel is enabled. A panel is a node of panel-lvds or of an LVDS
entry of panel-simple. One of each shape is booted: that is its properties, its backlight's, and
the voltage and switches of each supply.

Run as a module, it prints the manual's counts.
"""

import re
import shutil
import tempfile
from collections import Counter, defaultdict
from pathlib import Path
from typing import Iterable, NamedTuple, Sequence

from scripts.judge.devicetree import move, report
from scripts.judge.devicetree.findings import Finding
from scripts.judge.judging import verdict
from scripts.judge.limits import LIGHT, PWM, VDD, on
from scripts.judge.readers.trace import changes, pwm_settings
from tests.cache import Failure
from tests.emulator import devicetree, emulator, kernels, mainline, shapes
from tests.emulator.devicetree import Node
from tests.emulator.shapes import PANEL, SHEET, Copy
from tests.emulator.verdicts import judge_trace
from tests.emulator.wiring import Board
from tests.kunit import KERNEL_WARNING

DARK, ALWAYS_ON = "not lit twice", "VDD is never off"
# Two cycles for each copy, the second at its dimmest.
SCENARIO = """
    insmod /gpio_backlight.ko
    coldplug
    sleep 3
    cd /sys/devices/platform
    section providers
    ls -d s*_*/gpio/* s*_pwm/pwm/* || true
    section clients
    for display in s*_display; do
        card=$(ls $display/drm 2>/dev/null | grep -x 'card[0-9]*') || continue
        dim="for f in /sys/class/backlight/${display%_*}_*/brightness; do echo 1 >\\$f; done; true"
        CARD=/dev/dri/$card kms on 600 off 100 "$dim" on 600 off 100
    done
"""


class Case(NamedTuple):
    boards: list[str]
    copy: Copy


class Boot(NamedTuple):
    boards: list[str]
    messages: list[str]
    # What was wrong at the pins.
    faults: list[str]
    # What the judge said of the devicetree, before the boot.
    findings: list[Finding]


def cases(panels: Iterable[tuple[str, Node]]) -> list[Case]:
    return [Case([board for board, _ in group], Copy(group[0][1]))
            for group in shapes.groups(panels)]


def move_each(panels: Iterable[tuple[str, Node]]) -> list[tuple[str, move.Move]]:
    return [(board, move.of_panel(node, SHEET)) for board, node in panels]


def finished(moved: Iterable[tuple[str, move.Move]]) -> list[tuple[str, Node]]:
    """The panels that have no marked place."""
    return [(board, each.panel.node) for board, each in moved if not each.editor.marks]


def faults(trace: str, sources: dict[str, str]) -> list[str]:
    if [change.edge for change in changes(trace, sources)].count(on(LIGHT)) != 2:
        return [DARK]
    found = [f"{each.rule.name}: {verdict.length(each.worst)}"
             for each in judge_trace(trace, PANEL, sources) if each.word != "ok"]
    found += [ALWAYS_ON] * (VDD not in sources)
    for setting in pwm_settings(trace, sources[PWM]) if PWM in sources else ():
        if (not SHEET.pwm_hz[0] <= round(1e9 / setting.period_ns) <= SHEET.pwm_hz[1]
                or setting.duty_ns * 100 < SHEET.min_duty * setting.period_ns):
            found.append(f"PWM of {setting.duty_ns} in {setting.period_ns} ns")
    return found


def boot(todo: Sequence[Case]) -> list[Boot]:
    """All on one board, each with a display controller of its own."""
    nodes = "".join(case.copy.source(f"s{n}_") for n, case in enumerate(todo))
    [module] = kernels.from_source(kernels.kernel("6.12"), "6.12",
                                   {"gpio_backlight": ["drivers/video/backlight/gpio_backlight.c"]})
    board = Board(PANEL, extra=f"/ {{ {nodes} }};")
    with tempfile.TemporaryDirectory() as files:
        root = devicetree.read(emulator.compile_devicetree(board, Path(files)))
        shutil.copy(module, files)
        result = emulator.boot(board, SCENARIO, files=Path(files),
                               arguments="log_buf_len=1M trace_buf_size=8M")
    if warnings := KERNEL_WARNING.findall(result.console):
        raise Failure("\n".join(warnings))

    chips = dict(re.findall(r"(\w+)/\w+/((?:gpio|pwm)chip\d+)", result.sections["providers"]))
    # Each copy is judged by its own events, which is far quicker.
    lines = defaultdict(list)
    for at, line in enumerate(result.trace.splitlines(keepends=True)):
        if found := re.search(r"gpio_value: +(\d+)|pwm_apply: (\w+)", line):
            lines[found[2] or f"gpiochip{found[1]}"].append((at, line))

    findings = {panel.node.name: panel.findings for panel in report.panels(root)}
    boots = []
    for n, (boards, copy) in enumerate(todo):
        own = {signal: chips[f"s{n}_{node}"] for signal, node in copy.wires.items()}
        sources = {signal: f"pwm{'-low' * copy.inverter}" if signal == PWM
                   else chip.replace("chip", ":") for signal, chip in own.items()}
        trace = "".join(line for _, line in sorted(sum((lines[chip] for chip in own.values()), [])))
        boots.append(Boot(boards, re.findall(rf"panel-notebook s{n}_panel: (.*)", result.log),
                          faults(trace, sources), findings[f"s{n}_panel"]))
    return boots


def avoidable(booted: Boot) -> list[str]:
    """The faults of which the judge has not said that the wiring forces them."""
    said = "\n".join(map(str, booted.findings))
    forced = " ".join(re.findall("is slow to start and may break (.*?);", said)).split()
    forced += [ALWAYS_ON] * bool(re.search(r" power-supply: \S+ is always on", said))
    forced += [DARK] * ("nothing switches the backlight" in said)
    return [fault for fault in booted.faults if fault.partition(":")[0] not in forced]


def main() -> None:
    panels = list(mainline.panels())
    moved = move_each(panels)
    count = Counter({"panels": len(panels)})
    for each in boot(cases(panels)):
        count["with only the compatible changed: " + (
            "keep every rule" if not each.faults else "are refused, or dark"
            if each.faults == [DARK] else "light, but break a rule or a limit")] += len(each.boards)
    for each in boot(cases(finished(moved))):
        count["moved: " + ("break a rule that the wiring allows" if avoidable(each)
                           else "keep every rule that the wiring allows")] += len(each.boards)
    count["moved: have a marked place"] = len(moved) - len(finished(moved))
    count.update(f"  for {name}" for _, each in moved
                 for name in {edit.name for _, edit in each.editor.marks})
    for row, number in count.items():
        print(f"{number:4} {row}")


if __name__ == "__main__":
    main()
