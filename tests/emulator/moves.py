# SPDX-License-Identifier: GPL-2.0-only
"""Moves one panel of each of mainline's shapes to this driver, and does what its messages say.

The copies run on Debian's 6.12, with the emulated board's GPIOs and PWM, all off at boot, and
without pinctrl. A PMIC's rail becomes a fixed regulator with a switch, a backlight chip becomes a
gpio-backlight, and a disabled panel is enabled. A panel is a node of panel-lvds or of an LVDS
entry of panel-simple. Its shape is its properties, its backlight's, and the voltage and switches
of each supply.

Run as a module, it prints the manual's counts, and how many panels need each remedy.
"""

import re
import shutil
import tempfile
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import Callable, NamedTuple, Sequence

from scripts.judge.devicetree import report
from scripts.judge.devicetree.findings import Finding
from scripts.judge.judging import verdict
from scripts.judge.limits import LED_EN, LIGHT, PWM, VDD, VLED, on
from scripts.judge.readers.trace import changes, pwm_settings
from tests.cache import Failure
from tests.emulator import devicetree, emulator, kernels, shapes
from tests.emulator.shapes import PANEL, SHEET, Copy
from tests.emulator.verdicts import judge_trace
from tests.emulator.wiring import Board
from tests.kunit import KERNEL_WARNING

ROUNDS = 4
DARK = "not lit twice"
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


def add_supply(copy: Copy, _: re.Match[str]) -> None:
    copy.regulator("vdd", 3300, True)
    copy.nodes["panel"]["power-supply"] = "<&$vdd>"
    copy.wires.setdefault(VDD, "vdd_switch")


def add_converter(copy: Copy, _: re.Match[str]) -> None:
    copy.regulator("converter", 3300, False)["vin-supply"] = copy.nodes["panel"]["power-supply"]
    copy.nodes["panel"]["power-supply"] = "<&$converter>"


def add_vdd_switch(copy: Copy, _: re.Match[str]) -> None:
    copy.nodes["panel"]["enable-gpios"] = copy.gpio("panel_enable")
    copy.wires[VDD] = "panel_enable"


def add_vled(copy: Copy, _: re.Match[str]) -> None:
    copy.regulator("vled", 12000, True)
    copy.nodes["panel"]["vled-supply"] = "<&$vled>"
    copy.wires[VLED] = "vled_switch"


def add_light_switch(copy: Copy, _: re.Match[str]) -> None:
    copy.nodes["panel"]["led-enable-gpios"] = copy.gpio("led_enable")
    copy.wires[LED_EN] = "led_enable"


def set_rise_time(copy: Copy, said: re.Match[str]) -> None:
    for node in copy.nodes.values():
        for name in {"regulator-enable-ramp-delay", "startup-delay-us"} & set(node):
            node[name] = f"<{said[1]}>"


def set_mapping(copy: Copy, said: re.Match[str]) -> None:
    copy.nodes["panel"]["data-mapping"] = f'"{said[1]}"'


def set_delay(copy: Copy, said: re.Match[str]) -> None:
    copy.nodes["backlight"][said[1]] = f"<{said[2]}>"


def set_period(copy: Copy, said: re.Match[str]) -> None:
    node = copy.nodes["backlight"]
    node["pwms"] = re.sub(r"(?<= 0 )\d+", str(10**9 // int(said[1])), node["pwms"], count=1)


def set_levels(copy: Copy, said: re.Match[str]) -> None:
    copy.nodes["backlight"] |= {
        "brightness-levels": f"<{said[1]} 100>", "default-brightness-level": "<50>",
        "num-interpolated-steps": f"<{100 - int(said[1])}>"}


def move_pins(copy: Copy, _: re.Match[str]) -> None:
    """Disable the backlight's node, and give the panel its pins."""
    panel, backlight = copy.nodes["panel"], copy.nodes["backlight"]
    backlight["status"] = '"disabled"'
    panel["pwms"] = backlight["pwms"]
    if "enable-gpios" in backlight:
        panel["led-enable-gpios"] = backlight["enable-gpios"]
    if VLED in copy.wires:
        panel["vled-supply"] = backlight["power-supply"]
    if "brightness-levels" in backlight:
        panel["brightness-levels"] = backlight["brightness-levels"]


def name_vled(copy: Copy, _: re.Match[str]) -> None:
    copy.nodes["panel"]["vled-supply"] = copy.nodes["backlight"]["power-supply"]


# The cause, the words that give its remedy, and that remedy. None deletes, as an overlay cannot.
REMEDIES: list[tuple[str, str, Callable[[Copy, re.Match[str]], None]]] = [
    ("no `power-supply`", r"power-supply: missing.* it must name", add_supply),
    ("VDD is not 3.3 V", r"(?<!'s )power-supply: \d+ mV .* 3000-3600 mV", add_converter),
    ("a rail is slow to rise", r"is slow to start: .*-ramp-delay to (\d+)", set_rise_time),
    ("VDD has no switch", r"^power-supply: .* give the panel a switch of its own", add_vdd_switch),
    ("VLED is shared, or out of range",
     r"backlight's power-supply: .*(a switch of its own|operating range|could damage)", add_vled),
    ("the light has no switch", r"nothing switches the backlight", add_light_switch),
    ("`vesa-24`", r'data-mapping: .* allowed is "?([\w-]+)', set_mapping),
    ("no delays around LED_EN", r"set ([\w-]+-delay-ms) to (\d+)", set_delay),
    ("the PWM is too fast", r"set a period for (\d+)-", set_period),
    ("the dimmest level is too dim", r"start brightness-levels at (\d+)%", set_levels),
    ("an inverter", r"PWM is high while the panel is off, .*; disable it, and give", move_pins),
    ("VLED comes after the PWM", r"VLED comes after the PWM, .* panel's vled-supply", name_vled),
]


class Boot(NamedTuple):
    messages: list[str]
    # What was wrong at the pins.
    faults: list[str]
    # What the judge said of the devicetree, before the boot.
    findings: list[Finding]


@dataclass
class Move:
    boards: list[str]
    copy: Copy
    boots: list[Boot] = field(default_factory=list)
    causes: set[str] = field(default_factory=set)

    def follow_advice(self) -> bool:
        """Returns whether the last boot gave any."""
        advice = [(cause, remedy, said) for cause, words, remedy in REMEDIES
                  for message in self.boots[-1].messages for said in re.finditer(words, message)]
        for cause, remedy, said in advice:
            remedy(self.copy, said)
            self.causes.add(cause)
        return bool(advice)


def faults(trace: str, sources: dict[str, str]) -> list[str]:
    if [change.edge for change in changes(trace, sources)].count(on(LIGHT)) != 2:
        return [DARK]
    found = [f"{each.rule.start}, {each.rule.end}: {verdict.length(each.worst)}"
             for each in judge_trace(trace, PANEL, sources) if each.word != "ok"]
    found += ["VDD is never off"] * (VDD not in sources)
    for setting in pwm_settings(trace, sources[PWM]) if PWM in sources else ():
        if (not SHEET.pwm_hz[0] <= round(1e9 / setting.period_ns) <= SHEET.pwm_hz[1]
                or setting.duty_ns * 100 < SHEET.min_duty * setting.period_ns):
            found.append(f"PWM of {setting.duty_ns} in {setting.period_ns} ns")
    return found


def boot(moves: Sequence[Move]) -> None:
    """All on one board, each with a display controller of its own."""
    nodes = "".join(move.copy.source(f"s{n}_") for n, move in enumerate(moves))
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
    for n, move in enumerate(moves):
        own = {signal: chips[f"s{n}_{node}"] for signal, node in move.copy.wires.items()}
        sources = {signal: f"pwm{'-low' * move.copy.inverter}" if signal == PWM
                   else chip.replace("chip", ":") for signal, chip in own.items()}
        trace = "".join(line for _, line in sorted(sum((lines[chip] for chip in own.values()), [])))
        move.boots.append(Boot(re.findall(rf"panel-notebook s{n}_panel: (.*)", result.log),
                               faults(trace, sources), findings[f"s{n}_panel"]))


def move_all(others: Sequence[Move] = ()) -> list[Move]:
    """The `others` share the first boot, and get no remedy."""
    moves = todo = [Move([board for board, _ in group], Copy(group[0][1]))
                    for group in shapes.groups()]
    while todo and len(todo[0].boots) < ROUNDS:
        boot([*todo, *others])
        others = ()
        todo = [move for move in todo if move.follow_advice()]
    return moves


def counts(moves: Sequence[Move]) -> str:
    shapes_with: Counter[str] = Counter()
    panels_with: Counter[str] = Counter()
    for move in moves:
        first = move.boots[0].faults
        outcome = ("keep every rule" if not first else "are refused, or dark" if first == [DARK]
                   else "light, but break a rule or a limit")
        for row in "all", outcome, f"need {len(move.boots) - 1} rounds of edits", *move.causes:
            shapes_with[row] += 1
            panels_with[row] += len(move.boards)
    return "\n".join(f"| {row} | {count} | {shapes_with[row]} |"
                     for row, count in panels_with.most_common())


def main() -> None:
    print(counts(move_all()))


if __name__ == "__main__":
    main()
