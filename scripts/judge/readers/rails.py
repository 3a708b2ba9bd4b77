# SPDX-License-Identifier: GPL-2.0-only
"""Finds a supply's ramps, at 10% and 90% of its voltage, and checks that voltage."""

from math import ceil, inf
from typing import Optional

import numpy as np

from ...datasheets import Datasheet
from ..judging import voltages
from ..limits import VDD, Edge, off, on, ramped
from ..recording import Change, Recording
from .channels import MAX_EDGES
from .levels import Histogram, Levels, crossings, first_beyond, means
from .samples import Samples, pieces

# Fractions of the swing. A ramp must pass both of a pair to count, which ripple does not.
FOOT, SHOULDER = (0.15, 0.3), (0.7, 0.85)
LOW, HIGH, NOISE = 0.1, 0.9, 0.05
# A rail that comes back sooner than this has not moved: it rings, or the probe caught a spike.
SPIKE_NS = 50000
# The voltage is a mean over this long, and at least so many samples.
MEAN_NS, MEAN_SAMPLES = 100000, 8
MAX_RAMP_NS = 10000000
# A rail with no known range counts as on above half of this voltage.
UNKNOWN_MIN_MV = 2000


def is_level(histogram: Histogram, level: float, towards: float) -> bool:
    """Whether the voltage rests here, and does not only pass through or end here."""
    width = abs(towards - level) / 50
    nearby = level + (towards - level) * 0.12
    return (histogram.count(level - width, level + width)
            >= max(3 * histogram.count(nearby - width, nearby + width), 3))


class Rail:
    def __init__(self, signal: str, samples: Samples, sheet: Datasheet, capture: Recording) -> None:
        self.signal, self.capture, self.sheet = signal, capture, sheet
        self.ns, self.volts = samples.ns, samples.volts[signal]
        self.interval_ns = samples.interval_ns
        self.mean_size = max(MEAN_SAMPLES, ceil(MEAN_NS / self.interval_ns))
        self.histogram = Histogram(self.volts)
        self.levels = Levels(0, 0)
        self.spikes = 0

    def note(self, words: str) -> None:
        self.capture.notes.append(f"{self.signal} {words}")

    def turns(self, pair: tuple[float, float]) -> list[tuple[int, bool]]:
        found: list[tuple[int, bool]] = []
        for _, after in crossings(self.volts, *map(self.levels.at, pair)):
            for at in map(int, after):
                if found and (at - found[-1][0] == 1
                              or self.ns[at] - self.ns[found[-1][0]] < SPIKE_NS):
                    found.pop()
                    self.spikes += 1
                else:
                    found.append((at, float(self.volts[at]) > self.levels.at(sum(pair) / 2)))
            if len(found) + self.spikes > MAX_EDGES:
                raise ValueError(f"{self.signal}: the channel "
                                 f"{self.capture.sources[self.signal]!r} switches too often for "
                                 f"a supply, allowed is {MAX_EDGES} times")
        return found

    def crossing(self, start: int, stop: int, fraction: float) -> Optional[float]:
        """Where a ramp passes 10% or 90%, searching from within it, forwards or backwards."""
        step, above = (1 if stop > start else -1), fraction == HIGH
        part = self.volts[start:stop if stop >= 0 else None:step]
        threshold, noise = self.levels.at(fraction), NOISE if above else -NOISE
        end = (first_beyond(part, self.levels.at(fraction + noise), above)
               or first_beyond(part, threshold, above))
        if end is None:
            return None
        # Noise crosses early as often as late, so count the samples that have not crossed yet.
        at = sum(int(np.count_nonzero((part[:end][piece].astype(np.float32) < threshold) == above))
                 for piece in pieces(end))
        if not at:
            return start
        inner, outer = float(part[at - 1]), float(part[at])
        share = (threshold - inner) / (outer - inner) if outer != inner else 0.5
        return start + step * (at - 1 + (share if 0 <= share <= 1 else 0.5))

    def change(self, edge: Edge, position: float) -> Change:
        at = min(int(position), len(self.ns) - 2)
        share, step_ns = position - at, float(self.ns[at + 1] - self.ns[at])
        # A steep ramp may be anywhere between its two samples.
        steep = abs(float(self.volts[at + 1]) - float(self.volts[at])) > 0.4 * self.levels.high
        blur_ns = max(step_ns, self.interval_ns) * (max(share, 1 - share) if steep else 0.5)
        return self.capture.blurred(edge, (self.ns[at] + share * step_ns) / 1000, blur_ns / 1000)

    def ramps(self) -> list[tuple[float, Edge]]:
        feet, shoulders = self.turns(FOOT), self.turns(SHOULDER)
        # Within one sample, a rise passes the foot first and a fall the shoulder.
        turns = sorted([(at, not rising, rising, LOW) for at, rising in feet]
                       + [(at, rising, rising, HIGH) for at, rising in shoulders])
        rises = [at for at, _, rising, _ in turns if rising]
        falls = [at for at, _, rising, _ in turns if not rising]
        found: list[tuple[float, Edge]] = []
        for at, _, rising, fraction in turns:
            opposite = falls if rising else rises
            following = int(np.searchsorted(opposite, at))
            if rising == (fraction == HIGH):
                stop = opposite[following] if following < len(opposite) else len(self.ns)
                position = self.crossing(at - 1, stop, fraction)
                edge = Edge(ramped(self.signal), rising)
            else:
                position = self.crossing(at, opposite[following - 1] if following else -1, fraction)
                edge = Edge(self.signal, rising)
            if position is None:
                continue
            if edge == on(ramped(self.signal)) and found and found[-1][1] == off(self.signal):
                found.append((self.dip(ceil(found[-1][0]), at), on(self.signal)))
            found.append((max(position, found[-1][0]) if found else position, edge))
        return found

    def dip(self, start: int, stop: int) -> int:
        """Where a rail that never got down is switched on again."""
        at = stop - int(np.argmin(self.volts[start:stop + 1][::-1]))
        self.note(f"falls only to {float(self.volts[at]):.2f} V before it rises again at "
                  f"{self.ns[at] / 1e9:.4f} s; down is below {self.levels.at(LOW):.2f} V")
        return at

    def check_voltage(self, spans: list[tuple[int, int]]) -> None:
        """While it is on, from when it first reaches its level until it last leaves it."""
        if self.signal not in voltages.limits(self.sheet):
            return
        size, found = self.mean_size, []
        max_mv = self.sheet.max_vdd_mv if self.signal == VDD else self.sheet.max_vled_mv
        limit = max_mv / 1000 or inf
        ramp = ceil(MAX_RAMP_NS / self.interval_ns)
        for start, stop in spans:
            part = self.volts[start:stop]
            if len(part) >= size and (peak := means(part, size).high) > limit:
                found.append(peak)
            for _ in range(2):
                part = part[::-1]
                reached = first_beyond(part, self.levels.high, True) or 0
                part = part[min(reached, 4 * ramp) + size:]
            if len(part) >= size:
                found += means(part, size)
        found = found or [self.levels.high]
        self.capture.checks.append(voltages.check(self.sheet, self.signal, min(found), max(found)))
        if (peak := self.histogram.nth(len(self.ns))) > limit >= max(found):
            self.note(f"peaks at {peak:.2f} V, above its absolute maximum of {limit:g} V; look at "
                      "that with a short ground lead")
        if self.capture.checks[-1].failed and not 0.5 < self.levels.high / self.min_volts < 4:
            self.note(f"is {self.levels.high:.2f} V: is the probe on the rail itself, and is the "
                      "scope set to its attenuation?")

    @property
    def min_volts(self) -> float:
        min_mv, _ = self.sheet.vdd_mv if self.signal == VDD else self.sheet.vled_mv
        return (min_mv or UNKNOWN_MIN_MV) / 1000

    def read(self) -> Optional[Levels]:
        """Adds its edges and its check to the capture."""
        signal, at_start, histogram = self.signal, self.capture.at_start, self.histogram
        bottom, top = means(self.volts, min(self.mean_size, max(len(self.ns) // 50, 1)))
        if top < self.min_volts / 2 and (top < self.min_volts / 10 or bottom > top / 3):
            self.note(f"stays off, at {histogram.median():.2f} V")
            at_start[signal] = at_start[ramped(signal)] = False
            return None

        high = histogram.commonest(top / 2, top * 1.1, top / 50)
        if not is_level(histogram, high, 0):
            self.note("is never steady while on, so its ramps have no 90%; capture more of the "
                      "time that it is on")
            return None
        # Take a resting level near 0 V for the scope's offset, as the datasheets count from 0 V.
        low = histogram.commonest(-high, high / 2, high / 50)
        resting = abs(low) < 0.08 * high and is_level(histogram, low, high)
        self.levels = Levels(low if resting else 0, high)

        found = self.ramps()
        self.capture.add([self.change(edge, position) for position, edge in found])
        if self.spikes:
            self.note(f"has spikes of one sample or under {SPIKE_NS // 1000} us, which are no "
                      "edges")
        if found:
            first = found[0][1]
            at_start[ramped(signal)] = not first.rising
            at_start[signal] = first in (off(signal), on(ramped(signal)))
        else:
            middle = histogram.median()
            at_start[signal] = middle > self.levels.at(SHOULDER[0])
            at_start[ramped(signal)] = middle > self.levels.at(LOW)

        spans, start = [], 0 if at_start[signal] and at_start[ramped(signal)] else None
        for position, edge in [*found, (len(self.ns), off(signal))]:
            if edge == on(ramped(signal)):
                start = ceil(position)
            elif edge == off(signal) and start is not None:
                spans.append((start, int(position)))
                start = None
        self.check_voltage(spans)
        return self.levels
