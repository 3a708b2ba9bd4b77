# SPDX-License-Identifier: GPL-2.0-only
"""Reads the panel's signals out of the kernel's trace events."""

import re
from typing import Iterator, Mapping, NamedTuple, Optional

from .limits import BACKLIGHT, LIGHT, Edge

SOURCE_FORMS = ("gpio:N, gpio-low:N, regulator:NAME, pwm, pwm:TEXT, event:ON,OFF, "
                "regmap:DEVICE,0xREG,0xMASK or regmap-low:DEVICE,0xREG,0xMASK")
SOURCE = re.compile(r"gpio(-low)?:\d+|regulator:.+|pwm(:.+)?|event:\w+,\w+"
                    r"|regmap(-low)?:.+(,0x[0-9a-fA-F]+){2}")
# A line of the trace file, or of the kernel log with tp_printk.
EVENT = re.compile(r"(\d+)\.(\d{6})[:\]] (?:\[.*?\] )?(\w+): ?(.*)")


class Event(NamedTuple):
    us: int
    name: str
    text: str


class Change(NamedTuple):
    us: int
    edge: Edge


def events(trace: str) -> Iterator[Event]:
    for match in EVENT.finditer(trace):
        yield Event(int(match[1] + match[2]), match[3], match[4].strip())


def level(source: str, event: Event) -> Optional[bool]:
    """What the event sets the signal to, or None if it is about something else."""
    kind, _, which = source.partition(":")
    if kind in ("gpio", "gpio-low") and event.name == "gpio_value":
        # A read counts too, as it is all that a trace shows of HPD.
        number, _, value = event.text.split()
        if number == which and value in ("0", "1"):
            return (value == "1") == (kind == "gpio")
    elif kind == "regulator" and event.text == f"name={which}":
        # These two come right after the switch has moved.
        return {"regulator_enable_delay": True, "regulator_disable_complete": False}.get(event.name)
    elif kind == "pwm" and event.name == "pwm_apply":
        if which in event.text and "err=-" not in event.text:
            return "enabled=1" in event.text and "duty_cycle=0 " not in event.text
    elif kind in ("regmap", "regmap-low") and event.name == "regmap_reg_write":
        device, register, mask = which.rsplit(",", 2)
        write = re.fullmatch(r"(.+) reg=([0-9a-f]+) val=([0-9a-f]+)", event.text)
        if write and write[1] == device and int(write[2], 16) == int(register, 16):
            return bool(int(write[3], 16) & int(mask, 16)) == (kind == "regmap")
    elif kind == "event" and event.name in which.split(","):
        return which.split(",")[0] == event.name
    return None


def changes(trace: str, sources: Mapping[str, str]) -> list[Change]:
    """Every edge of the signals, which all start low, and of the light."""
    for signal, source in sources.items():
        if not SOURCE.fullmatch(source):
            raise ValueError(f"{signal}: the source is {source!r}, allowed is {SOURCE_FORMS}")

    backlight = [signal for signal in BACKLIGHT if signal in sources]
    state = dict.fromkeys([*sources, LIGHT], False)
    found = []

    def move(us: int, signal: str, high: Optional[bool]) -> None:
        if high is not None and high != state[signal]:
            state[signal] = high
            found.append(Change(us, Edge(signal, high)))

    for event in events(trace):
        for signal, source in sources.items():
            move(event.us, signal, level(source, event))
        move(event.us, LIGHT, bool(backlight) and all(state[signal] for signal in backlight))
    return found
