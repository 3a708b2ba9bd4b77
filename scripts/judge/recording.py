# SPDX-License-Identifier: GPL-2.0-only
"""What every reader makes of its file, and all that the judging sees of it."""

from dataclasses import dataclass, field
from heapq import merge
from typing import Collection, Iterable, Mapping, NamedTuple

from .limits import BACKLIGHT, LIGHT, SIGNALS, Edge, pin_of

LOGIC_ANALYSER = "a logic analyser"
# The instrument that is named for a VCD which the judge wrote itself.
NO_INSTRUMENT = "no instrument"


class Change(NamedTuple):
    us: int
    edge: Edge


class PwmSetting(NamedTuple):
    us: int
    period_ns: float
    duty_ns: float

    @property
    def hz(self) -> float:
        return 1e9 / self.period_ns

    @property
    def percent(self) -> float:
        return 100 * self.duty_ns / self.period_ns


class Doubt(NamedTuple):
    """How much earlier or later than it shows an edge may have been commanded."""
    earlier_us: int = 0
    later_us: int = 0
    # How far the real edge may be from this one, given the samples on either side.
    blur_us: float = 0


class Check(NamedTuple):
    """A limit that is not a time between two edges."""
    name: str
    limit: str
    measured: str
    word: str

    @property
    def failed(self) -> bool:
        return self.word in ("BROKEN", "NOT SEEN", "TOO SLOW")


class Trace(NamedTuple):
    """A voltage to draw: its lowest and highest value at each x."""
    points: list[tuple[float, float, float]]
    low: float
    high: float


@dataclass
class Recording:
    """A whole one begins and ends with the panel off.

    Any other is called a capture: it may begin and end anywhere in the sequence, and lack signals.
    """
    # Each signal's source or channel.
    sources: Mapping[str, str]
    start_us: int
    end_us: int
    whole: bool = False
    # The file's name, which tells it from the other captures.
    name: str = ""
    instrument: str = NO_INSTRUMENT
    # 0 if the file does not tell.
    sample_us: float = 0
    # Whether each signal is on at the start. One whose state is unknown is absent.
    at_start: dict[str, bool] = field(default_factory=dict)
    changes: list[Change] = field(default_factory=list)
    doubts: dict[Change, Doubt] = field(default_factory=dict)
    # Signals whose pulses fall between the samples.
    too_fast: set[str] = field(default_factory=set)
    pwm: list[PwmSetting] = field(default_factory=list)
    pwm_steady: bool = False
    checks: list[Check] = field(default_factory=list)
    # Why it cannot pass, whatever its edges say.
    faults: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # What to draw of each signal whose voltage is known.
    traces: dict[str, Trace] = field(default_factory=dict)

    @classmethod
    def of_whole(cls, sources: Mapping[str, str], changes: list[Change],
                 end_us: int) -> "Recording":
        return cls(sources, 0, end_us, whole=True, changes=changes,
                   at_start=dict.fromkeys([*sources, LIGHT], False))

    @property
    def last_certain_us(self) -> int:
        """In a capture, that a clock or the PWM has stopped shows only a while later."""
        return self.end_us if self.whole else round(self.end_us - max(2000, 20 * self.sample_us))

    def edges(self, pin: str) -> list[Change]:
        """A rail's edges include the ends of its ramps."""
        return [change for change in self.changes if pin_of(change.edge) == pin]

    def add(self, edges: Iterable[Change]) -> None:
        """Adds all the edges of one pin."""
        self.changes = list(merge(self.changes, edges, key=in_order))

    def blurred(self, edge: Edge, us: float, blur_us: float) -> Change:
        """Notes the blur of an edge, and returns the edge for add()."""
        change = Change(round(us), edge)
        self.doubts[change] = Doubt(blur_us=blur_us)
        return change

    def about(self, words: str) -> str:
        return f"{self.name}: {words}" if self.name else words


def in_order(change: Change) -> tuple[int, int]:
    """Edges within one sample are taken to come in the sequence's order."""
    rank = SIGNALS.index(pin_of(change.edge)) + 1
    return change.us, rank if change.edge.rising else -rank


def rate(sample_us: float) -> str:
    per_second = float(f"{1e6 / sample_us:.3g}")
    size, prefix = next(((size, prefix) for size, prefix in ((1e9, "G"), (1e6, "M"), (1e3, "k"))
                         if per_second >= size), (1, ""))
    return f"{per_second / size:g} {prefix}S/s"


def with_light(changes: Iterable[Change], signals: Collection[str]) -> list[Change]:
    """Adds the light, which is on while all the backlight's signals are."""
    backlight = {signal: False for signal in BACKLIGHT if signal in signals}
    found = []
    for change in changes:
        found.append(change)
        if change.edge.signal in backlight:
            was_lit = all(backlight.values())
            backlight[change.edge.signal] = change.edge.rising
            if all(backlight.values()) != was_lit:
                found.append(Change(change.us, Edge(LIGHT, not was_lit)))
    return found
