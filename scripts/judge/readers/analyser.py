# SPDX-License-Identifier: GPL-2.0-only
"""Makes a whole recording out of a logic analyser's channels, or one capture of several."""

from heapq import merge
from typing import Callable, Collection, Iterator, Mapping, NamedTuple, Optional, Sequence

from ...datasheets import Datasheet
from ..judging import pwm
from ..limits import HPD, LIGHT, PWM, RAILS
from ..recording import Change, Check, Doubt, Recording, in_order, with_light
from .channels import Channel, LevelChannel, PwmChannel


class Extent(NamedTuple):
    """What a file's reader tells, once it has fed the channels."""
    start_ns: int
    end_ns: int
    faults: list[str]
    # Its format has no row for the time at which the capture was stopped.
    ends_at_edge: bool = False


class Reading(NamedTuple):
    channels: Sequence[Channel]
    extent: Extent
    instrument: str

    @property
    def names(self) -> dict[str, str]:
        return {channel.signal: channel.name for channel in self.channels}

    @property
    def pwm(self) -> Optional[PwmChannel]:
        return next((each for each in self.channels if isinstance(each, PwmChannel)), None)


def channel_for(signal: str, name: str, sheet: Datasheet) -> Channel:
    if signal == PWM:
        return PwmChannel(PWM, name, pwm.expected_hz(sheet)[0])
    return LevelChannel(signal, name)


def read(feed: Callable[[Sequence[Channel]], Extent], names: Mapping[str, str], sheet: Datasheet,
         instrument: str) -> Reading:
    channels = [channel_for(signal, name, sheet) for signal, name in names.items()]
    extent = feed(channels)
    for channel in channels:
        channel.finish(extent.end_ns)
    return Reading(channels, extent, instrument)


def without_idle(reading: Reading, keep: Collection[str]) -> Reading:
    """Drops each channel that has no flag and never switches, as its signal is hard-wired."""
    start_us = reading.extent.start_ns // 1000
    return reading._replace(channels=[each for each in reading.channels if each.signal in keep
                                      or any(us > start_us for us, _ in each.changes)])


def cuts(channels: Sequence[Channel], extent: Extent) -> Iterator[str]:
    """A whole capture begins and ends with the panel off. HPD may float then."""
    edges = [channel.changes for channel in channels if channel.changes and channel.signal != HPD]
    first, last = [each[0] for each in edges], [each[-1] for each in edges]
    if on := [edge.signal for us, edge in first if us == extent.start_ns // 1000]:
        yield (f"the capture is cut off: it begins with {', '.join(on)} on. Start it with the "
               "display off, and leave out a signal that is always on")
    if on := [edge.signal for _, edge in last if edge.rising]:
        yield (f"the capture is cut off: it ends with {', '.join(on)} on. Stop it after the "
               "display has gone off")
    elif any(us == extent.end_ns // 1000 for us, _ in last) and not extent.ends_at_edge:
        yield ("the capture is cut off: it ends at its last edge. If it is whole, add a last "
               "line with the time at which it was stopped")


def ramp_doubts(changes: Sequence[Change], ramp_ms: float) -> dict[Change, Doubt]:
    return {change: Doubt(earlier_us=round(ramp_ms * 1000)) for change in changes
            if change.edge.signal in RAILS}


def record(reading: Reading, sheet: Datasheet, ramp_ms: float) -> Recording:
    channels, extent, dimmer = reading.channels, reading.extent, reading.pwm
    # Not sorted(): a glitch of under a microsecond must keep its two edges in order.
    changes = with_light(merge(*(channel.changes for channel in channels), key=in_order),
                         reading.names)
    doubts = (dimmer.doubts if dimmer else {}) | ramp_doubts(changes, ramp_ms)
    # The light's edge is that of the signal before it.
    doubts |= {light: doubts[cause] for cause, light in zip(changes, changes[1:])
               if light.edge.signal == LIGHT and cause in doubts}
    recording = Recording.of_whole(reading.names, changes, extent.end_ns // 1000)
    recording.instrument, recording.doubts = reading.instrument, doubts
    recording.faults = extent.faults + list(cuts(channels, extent))
    recording.notes = [note for channel in channels for note in channel.notes]
    recording.checks = pwm_checks(reading, sheet, recording.notes)
    return recording


def pwm_checks(reading: Reading, sheet: Datasheet, notes: list[str]) -> list[Check]:
    dimmer = reading.pwm
    if not dimmer or dimmer.steady:
        notes += [pwm.STEADY] * bool(dimmer)
        return []
    checks = pwm.checks(sheet, dimmer.settings, sampled=True)
    if dimmer.settings and any(check.failed for check in checks):
        shortest_us = min(each.duty_ns for each in dimmer.settings) / 1000
        notes.append(f"the PWM's shortest pulses measure {shortest_us:.1f} us; the checks need 50 "
                     "samples in each")
    return checks


def add(capture: Recording, channel: Channel, start_ns: int, end_ns: int) -> None:
    """Adds a finished channel to a capture that need not be whole."""
    capture.at_start[channel.signal] = channel.crop(start_ns, end_ns)
    capture.add(channel.changes)
    capture.doubts |= dict.fromkeys(channel.changes, Doubt())
    capture.notes += channel.notes
    if isinstance(channel, PwmChannel):
        capture.doubts |= channel.doubts
        capture.pwm_steady = channel.steady


def capture_of(reading: Reading, name: str, sheet: Datasheet, ramp_ms: float) -> Recording:
    start_ns, end_ns, faults, _ = reading.extent
    capture = Recording(reading.names, start_ns // 1000, end_ns // 1000, name=name,
                        instrument=reading.instrument, faults=faults)
    for channel in reading.channels:
        add(capture, channel, start_ns, end_ns)
        capture.doubts |= ramp_doubts(channel.changes, ramp_ms)
    if not capture.pwm_steady:
        capture.checks = pwm_checks(reading, sheet, capture.notes)
    return capture
