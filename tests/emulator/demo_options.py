# SPDX-License-Identifier: GPL-2.0-only
"""Checks the variables of `make demo`."""

import re
from typing import Optional

from scripts.datasheets import DATASHEETS
from scripts.judge.limits import LED_EN, PWM
from tests.cache import Failure, run
from tests.emulator import kernels
from tests.emulator.wiring import OURS, Board

# These kernels lack the other stock drivers, or the entry that stands in for our panels.
DRIVERS_ON = {"6.1": [OURS, "panel-lvds", "panel-edp"], "debug": [OURS, "panel-edp"],
              kernels.OLDEST: [OURS]}
# For each value of INVERTER, the inputs that are behind one.
INVERTERS: dict[str, set[str]] = {"0": set(), "1": {PWM}, LED_EN: {LED_EN},
                                  "both": {PWM, LED_EN}}


def checked_panel(panel: str) -> str:
    name = panel.lower().split(",")[-1]
    if name not in DATASHEETS:
        raise Failure(f"PANEL is {panel!r}, allowed is {', '.join(DATASHEETS)}")
    return name


def checked_hpd_ms(hpd_ms: str) -> int:
    if not hpd_ms.isdecimal() or int(hpd_ms) > 10000:
        raise Failure(f"HPD_MS is {hpd_ms!r}, allowed is 0-10000")
    return int(hpd_ms)


def checked_inverters(inverter: str) -> Optional[set[str]]:
    """None leaves it to the devicetree."""
    if inverter and inverter not in INVERTERS:
        raise Failure(f"INVERTER is {inverter!r}, allowed is 0, 1 (on the PWM), {LED_EN} or both")
    return INVERTERS.get(inverter)


def check_driver(board: Board, kernel: str) -> None:
    if board.driver not in board.drivers:
        raise Failure(f"DRIVER is {board.driver!r}, "
                      f"allowed for this panel is {', '.join(board.drivers)}")
    allowed = [name for name in board.drivers if name in DRIVERS_ON.get(kernel, [name])]
    if board.driver not in allowed:
        raise Failure(f"DRIVER is {board.driver!r}, "
                      f"allowed with KERNEL={kernel} is {', '.join(allowed)}")


def checked_parameters(parameters: str, target: kernels.Kernel) -> list[str]:
    """The kernel only warns of a parameter that the module lacks."""
    if not parameters.strip():
        return []
    driver = kernels.our_modules(target, board=False)
    names = re.findall(r"^(\w+):", run("modinfo", "-F", "parmtype", *driver), re.M)
    for word in parameters.split():
        if not re.fullmatch(r"\w+=\w+", word) or word.split("=")[0] not in names:
            raise Failure(f"PARAMS has {word!r}, allowed is NAME=VALUE for {', '.join(names)}")
    return parameters.split()


def kernel_arguments(parameters: str, target: kernels.Kernel) -> str:
    return " ".join(f"panel_notebook.{word}" for word in checked_parameters(parameters, target))


def require(option: str, **wanted: tuple[str, str]) -> None:
    """Each variable has a value, and the only one that goes with this option."""
    for variable, (value, allowed) in wanted.items():
        if value != allowed:
            raise Failure(f"{variable} is {value!r}, " + (
                f"allowed {option} is {allowed}" if allowed else f"but is not allowed {option}"))
