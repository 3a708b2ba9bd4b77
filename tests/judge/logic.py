# SPDX-License-Identifier: GPL-2.0-only
"""Writes a logic analyser's VCD and CSV, whose verdicts are known."""

from typing import Any, Callable, Sequence

# The time in us, the pin and its level. The capture's end has neither of the last two.
Change = tuple[int, Any, Any]

NAMES = ["lcd 3v3", "clk", "vled", "dim", "en"]
VDD, VIDEO, VLED, PWM, LED_EN = range(5)
# A B140XW03's cycle: the rule that ends at each edge, its length in ms, and the pin.
CYCLE = [("T13", 410, VDD), ("T2", 10, VIDEO), ("T3", 200, VLED), ("T5", 20, PWM),
         ("T6", 10, LED_EN), ("lit", 100, LED_EN), ("T7", 0.125, PWM), ("T8", 10, VLED),
         ("T10", 210, VIDEO), ("T11", 0, VDD)]


def edges(hz: float = 1000, duty: float = 50, clock_us: int = 0, clock_rests: int = 0,
          cycles: int = 2, **lengths_ms: float) -> list[Change]:
    since: dict[int, int] = {}
    found: list[Change] = [(0, VIDEO, clock_rests)]
    us = 0
    for name, ms, pin in CYCLE * cycles:
        us += round(lengths_ms.get(name, ms) * 1000)
        if pin not in since:
            since[pin] = us
            continue
        start = since.pop(pin)
        period = {PWM: 1e6 / hz * (duty < 100), VIDEO: clock_us}.get(pin) or us - start
        high = period * {PWM: duty / 100, VIDEO: 0.5 if clock_us else 1}.get(pin, 1)
        rest = clock_rests if pin == VIDEO else 0
        for count in range(int(-((start - us) // period))):
            rise = start + count * period
            found += [(round(rise), pin, 1 - rest), (min(round(rise + high), us), pin, rest)]
    return sorted(found, key=lambda edge: edge[0]) + [(us + 50000, None, None)]


def as_vcd(changes: Sequence[Change], timescale: str = "1 us", ticks: int = 1,
           names: Sequence[str] = NAMES) -> str:
    lines = [f"$timescale {timescale} $end", "$scope module top $end",
             *(f"$var wire 1 {'!#$%&'[pin]} {name} $end" for pin, name in enumerate(names)),
             "$upscope $end", "$enddefinitions $end", "#0 0! 0# 0$ 0% 0&"]
    lines += [f"#{us * ticks}" + ("" if pin is None else f" {level}{'!#$%&'[pin]}")
              for us, pin, level in changes]
    return "\n".join(lines) + "\n"


def as_csv(changes: Sequence[Change], header: str = "Time [s]",
           time: Callable[[int], str] = lambda us: f"{us / 1e6:.9f}", separator: str = ",",
           names: Sequence[str] = NAMES) -> str:
    levels, lines = ["0"] * 5, [separator.join([header, *names])]
    for us, pin, level in changes:
        if pin is not None:
            levels[pin] = str(level)
        lines.append(separator.join([time(us), *levels]))
    return "\n".join(lines) + "\n"
