# SPDX-License-Identifier: GPL-2.0-only
"""Reads the panel's signals out of the kernel's trace events."""

import re
from typing import Iterator, Mapping, NamedTuple, Optional

from ..limits import PWM, Edge
from ..recording import Change, PwmSetting, Recording, with_light
from ..text import NO_LINE_END, check_time, whole_number

SOURCE_FORMS = ("gpio:N, gpio-low:N, regulator:NAME, pwm[:TEXT], pwm-low[:TEXT], event:ON,OFF, "
                "regmap:DEVICE,0xREG,0xMASK or regmap-low:DEVICE,0xREG,0xMASK")
SOURCE = re.compile(r"gpio(-low)?:\d+|regulator:.+|pwm(-low)?(:.+)?|event:\w+,\w+"
                    r"|regmap(-low)?:.+(,0x[0-9a-fA-F]+){2}")
# A line of the trace file, or of the kernel log with tp_printk.
EVENT = re.compile(r"(?<!\d)(\d+)\.(\d{6})\d{0,3}[:\]] +(?:\[.*?\] )?(\w+): ?(.*)")
PWM_STATE = re.compile(r"period=(\d+) duty_cycle=(\d+) polarity=(\d) enabled=(\d)")


class Event(NamedTuple):
    us: int
    name: str
    text: str


def events(trace: str) -> Iterator[Event]:
    for match in EVENT.finditer(trace):
        us = whole_number(match[1], "a time") * 10**6 + int(match[2])
        check_time(us * 1000)
        yield Event(us, match[3], " ".join(match[4].split()))


def pwm_setting(source: str, event: Event) -> Optional[PwmSetting]:
    """What the event makes of the PWM at the panel. A disabled one has no duty."""
    kind, _, which = source.partition(":")
    if kind not in ("pwm", "pwm-low") or event.name != "pwm_apply":
        return None
    state = PWM_STATE.search(event.text)
    if not state or which not in event.text or "err=-" in event.text:
        return None
    period, duty, inverted, enabled = (whole_number(each, "the PWM's state")
                                       for each in state.groups())
    # Behind an inverter, a controller that does not invert is given the opposite duty.
    if kind == "pwm-low" and not inverted:
        duty = period - duty
    return PwmSetting(event.us, period, duty if enabled and period else 0)


def level(source: str, event: Event) -> Optional[bool]:
    """What the event sets the signal to, or None if it is about something else."""
    kind, _, which = source.partition(":")
    if kind in ("gpio", "gpio-low") and event.name == "gpio_value":
        # A read counts too, as it is all that a trace shows of HPD.
        access = re.fullmatch(r"(\d+) [gs]et ([01])", event.text)
        if access and access[1] == which:
            return (access[2] == "1") == (kind == "gpio")
    elif kind == "regulator" and event.text.split() == f"name={which}".split():
        # These two come right after the switch has moved.
        return {"regulator_enable_delay": True, "regulator_disable_complete": False}.get(event.name)
    elif setting := pwm_setting(source, event):
        return setting.duty_ns > 0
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

    state = dict.fromkeys(sources, False)
    found = []
    for event in events(trace):
        for signal, source in sources.items():
            high = level(source, event)
            if high is not None and high != state[signal]:
                state[signal] = high
                found.append(Change(event.us, Edge(signal, high)))
    return with_light(found, sources)


def end_us(trace: str) -> int:
    return max((event.us for event in events(trace)), default=0)


def pwm_settings(trace: str, source: str) -> Iterator[PwmSetting]:
    for event in events(trace):
        setting = pwm_setting(source, event)
        if setting and setting.duty_ns > 0:
            yield setting


def faults(trace: str) -> Iterator[str]:
    """The signs that events are missing."""
    if not EVENT.search(trace):
        yield "there is no event with a time in seconds; check set_event and trace_clock"
    elif not trace.endswith("\n"):
        yield NO_LINE_END

    counts = re.search(r"entries-in-buffer/entries-written: (\d+)/(\d+)", trace)
    buffered, written = map(int, counts.groups()) if counts else (0, 0)
    lines = len(re.findall(r"^[ \t]*[^#\s]", trace[counts.end():].partition("\n")[2], re.M)
                if counts else [])
    if lines < buffered:
        yield f"the trace is cut off: it has {lines} events, and its header says {buffered}"
    if buffered < written or re.search(r"\[LOST (\d+ )?EVENTS\]", trace):
        yield "the kernel's buffer overflowed and lost events; raise buffer_size_kb"


def record(trace: str, sources: Mapping[str, str]) -> Recording:
    recording = Recording.of_whole(sources, changes(trace, sources), end_us(trace))
    recording.pwm = list(pwm_settings(trace, sources[PWM])) if PWM in sources else []
    recording.faults = list(faults(trace))
    return recording
