# SPDX-License-Identifier: GPL-2.0-only
"""Makes a recording out of a logic analyser's channels."""

from heapq import merge
from typing import Callable, Iterator, Mapping, NamedTuple, Sequence

from ..datasheets import Datasheet
from .channels import Channel, LevelChannel, PwmChannel
from .limits import HPD, LIGHT, PWM, SIGNALS, VDD, VLED
from .recording import Change, Doubt, Recording, with_light


class Extent(NamedTuple):
    """What a file's reader tells, once it has fed the channels."""
    start_ns: int
    end_ns: int
    faults: list[str]


def in_order(change: Change) -> tuple[int, int]:
    """Edges within one sample are taken to come in the sequence's order."""
    rank = SIGNALS.index(change.edge.signal) + 1
    return change.us, rank if change.edge.rising else -rank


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
    elif any(us == extent.end_ns // 1000 for us, _ in last):
        yield ("the capture is cut off: it ends at its last edge. If it is whole, add a last "
               "line with the time at which it was stopped")


def record(read: Callable[[Sequence[Channel]], Extent], names: Mapping[str, str],
           sheet: Datasheet, ramp_ms: float) -> Recording:
    pwm = PwmChannel(PWM, names.get(PWM, ""), sheet.pwm_hz[0])
    channels = [pwm if signal == PWM else LevelChannel(signal, name)
                for signal, name in names.items()]
    extent = read(channels)
    for channel in channels:
        channel.finish(extent.end_ns)

    # Not sorted(): a glitch of under a microsecond must keep its two edges in order.
    changes = with_light(merge(*(channel.changes for channel in channels), key=in_order), names)
    doubts = pwm.doubts | {change: Doubt(earlier_us=round(ramp_ms * 1000)) for change in changes
                           if change.edge.signal in (VDD, VLED)}
    # The light's edge is that of the signal before it.
    doubts |= {light: doubts[cause] for cause, light in zip(changes, changes[1:])
               if light.edge.signal == LIGHT and cause in doubts}
    return Recording(names, changes, extent.end_ns // 1000, pwm.settings, doubts,
                     extent.faults + list(cuts(channels, extent)),
                     [note for channel in channels for note in channel.notes],
                     pwm_steady=bool(pwm.changes) and not pwm.toggled)
