# SPDX-License-Identifier: GPL-2.0-only
"""Writes a kernel trace whose verdicts are known."""

from typing import Optional, Sequence

Step = tuple[Optional[str], int, Optional[int], str]

SOURCES = {"VDD": "regulator:lcd", "video": "event:up,down", "VLED": "gpio:1", "PWM": "pwm",
           "LED_EN": "gpio-low:2"}
FLAGS = ["--panel=m140nwr2",
         *(f"--{signal.lower().replace('_', '-')}={source}" for signal, source in SOURCES.items())]
# An M140NWR2's cycle: the rule that ends at each event, its min and max ms, and the event.
CYCLE: list[Step] = [
    (None, 0, None, "regulator_enable_delay: name=lcd"),
    ("T2", 10, 50, "up: (drm_panel_enable+0x0/0x8)"),
    ("T5", 200, None, "gpio_value: 1 set 1"),
    ("T8", 20, 30, "pwm_apply: pwmchip0.0: period=9 duty_cycle=5 polarity=0 enabled=1 err=0"),
    ("T9", 10, 30, "gpio_value: 2 set 0"),
    (None, 100, None, "gpio_value: 2 set 1"),
    ("T10", 10, 30, "pwm_apply: pwmchip0.0: period=9 duty_cycle=0 polarity=0 enabled=1 err=0"),
    ("T11", 10, 30, "gpio_value: 1 set 0"),
    ("T6", 210, None, "down: (x <- drm_panel_disable)"),
    ("T3", 0, 50, "regulator_disable_complete: name=lcd"),
    ("T4", 510, None, "regulator_enable_delay: name=lcd"),
]


def trace(cycle: Sequence[Step] = CYCLE, **lengths_us: int) -> str:
    us, lines = 1000000, []
    for name, min_ms, _, event in cycle:
        us += lengths_us.get(name or "", min_ms * 1000)
        lines.append(f"  kms-99  [000] .....  {us // 1000000}.{us % 1000000:06}: {event}\n")
    return "".join(lines)
