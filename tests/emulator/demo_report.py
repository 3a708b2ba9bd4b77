# SPDX-License-Identifier: GPL-2.0-only
"""Prints what the demo has seen."""

from pathlib import Path
from typing import Iterator

from scripts.judge.__main__ import title_of
from scripts.judge.limits import BACKLIGHT, LED_EN, PWM, VDD, rules_at_pins
from scripts.judge.text import printable
from tests.emulator import darkness, host_output, kernels, soc
from tests.emulator.demo_options import INVERTERS
from tests.emulator.emulator import Run
from tests.emulator.own_board import WithIdealHost
from tests.emulator.probes import ProbedRun, implied_inverters, pwm_user
from tests.emulator.verdicts import report
from tests.emulator.wiring import OURS, OURS_PLAIN

FLAGS = {PWM: "PWM_POLARITY_INVERTED", LED_EN: "GPIO_ACTIVE_LOW"}


def wrong_polarities(result: ProbedRun) -> Iterator[str]:
    """The inputs that are still high after the display has gone off, and what would mend that."""
    last = {change.edge.signal: change.edge.rising for change in result.changes}
    inverted = ({signal for signal, pin in result.pins.items() if pin.flagged}
                | implied_inverters(result.panel) | result.inverters)
    high = {signal for signal in FLAGS if last.get(signal) and signal in inverted}
    [value] = [value for value, inputs in INVERTERS.items() if inputs == result.inverters | high]
    for signal in sorted(high):
        fault = f"the panel's {signal} pin is high while the light is off"
        if signal not in result.inverters:
            yield (f"{fault}: the devicetree inverts it, and the emulated board has no inverter "
                   f"there. If your board has one, add INVERTER={value}")
        elif signal == PWM and pwm_user(result.panel) is not result.panel:
            yield (f"{fault}: it is behind an inverter, and pwm-backlight does not hold it low. "
                   "Give the PWM to the panel's node")
        else:
            yield (f"{fault}: the emulated board has an inverter there (INVERTER), which the "
                   f"driver does not undo. Give it the flag {FLAGS[signal]}"
                   + (", as the plain driver ignores pwm-inverted and brightness-levels"
                      * (result.board.plain and signal == PWM)))


def boards_own_rules(result: Run) -> Iterator[str]:
    unswitched = [signal for signal in (VDD, *BACKLIGHT) if signal not in result.sources]
    if unswitched:
        yield (f"The kernel does not switch {', '.join(unswitched)}, so these rules are your "
               "board's to keep:")
    for rule in rules_at_pins(result.board.sheet):
        if rule.start.signal in unswitched or rule.end.signal in unswitched:
            yield f"{rule.name:6}{rule.start!s:12}{rule.end!s:12}{rule.limit():>9}"


def show(result: Run, kernel: str, out: Path, place: str = "") -> int:
    """Print the verdicts, and return the exit status. `place` is a BOARD or a HOST."""
    board = result.board
    arch = result.soc.arch if isinstance(result, soc.SocRun) else "arm64"
    driver = OURS_PLAIN if board.plain else board.driver
    title = printable(f"{title_of(board.sheet)} with {driver}, on an emulated {place or 'board'}")
    print(f"\n{title} (Linux {kernels.kernel(kernel, arch).release})")
    if board.sheet.from_node:
        print("The rules are those of the node's power-sequence.")
    print(result.sections.get("connector", ""), end="")
    if "modetest" in result.sections:
        print("modetest:", result.sections["modetest"], end="")
    for message in result.messages:
        print("driver:", message)
    for output in host_output.sent(result):
        print("host:", output)
    clocks = result.clock_verdicts() if isinstance(result, soc.SocRun) else []
    for words, ok in clocks:
        print(f"clock: {words}: {'ok' if ok else 'BROKEN'}")

    status = 0
    dark = darkness.stayed_dark(result)
    # If no pin has moved, a table of rules that were not seen would only hide the reason.
    if result.changes:
        stem = "-".join(word for word in (board.panel, place, board.driver, "plain" * board.plain)
                        if word not in ("", OURS))
        print()
        status = report(result.trace, board.sheet, result.sources, out / f"{stem}.svg", title,
                        vcd=out / f"{stem}.vcd")
        if isinstance(board, WithIdealHost):
            print(board.caveat)

    faults = list(host_output.faults(result))
    if isinstance(result, ProbedRun):
        faults += wrong_polarities(result)
        # Behind a real host, the judge has printed these for the user's own tree.
        links = [] if place else darkness.link_findings(result)
        lines = [*boards_own_rules(result), *map(str, links)]
        if lines and not dark:
            print("", *lines, sep="\n")
    if dark:
        faults += darkness.reasons(result)
        print("\nThe panel stayed dark"
              + (":" if faults else ", and the kernel gives no reason beyond what is above."))
    for fault in faults:
        print("-" if dark else "NO PASS:", printable(fault))
    return status or int(dark or bool(faults) or not all(ok for _, ok in clocks))
