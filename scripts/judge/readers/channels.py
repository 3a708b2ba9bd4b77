# SPDX-License-Identifier: GPL-2.0-only
"""Turns one channel of a logic analyser into its signal's edges.

A channel is fed each change of level, and keeps only what it has made of them.
"""

from ..judging.pwm import extremes
from ..limits import VIDEO, Edge
from ..recording import Change, Doubt, PwmSetting

MS = 1000000
MAX_EDGES = 10000


class Channel:
    def __init__(self, signal: str, name: str) -> None:
        self.signal, self.name = signal, name
        self.level = False
        self.changes: list[Change] = []
        self.notes: list[str] = []

    def add(self, ns: int, rising: bool) -> None:
        if len(self.changes) == MAX_EDGES:
            raise ValueError(f"{self.signal}: the channel {self.name!r} switches too often, "
                             f"allowed is {MAX_EDGES} times")
        self.changes.append(Change(ns // 1000, Edge(self.signal, rising)))

    def feed(self, ns: int, level: bool) -> None:
        raise NotImplementedError

    def finish(self, end_ns: int) -> None:
        raise NotImplementedError

    def first_edge_delay_ns(self) -> int:
        """How long after the capture's start it may first show, if it was on all along."""
        return 0

    def crop(self, start_ns: int, end_ns: int) -> bool:
        """For a capture that may begin anywhere: whether it was on then, which is no edge."""
        latest_us = (start_ns + self.first_edge_delay_ns()) // 1000
        was_on = bool(self.changes) and self.changes[0].us <= latest_us
        del self.changes[:was_on]
        return was_on


class LevelChannel(Channel):
    """On while high. The video may be a clock instead, and is then on while it toggles."""

    # Edges closer than this are one burst: a slow edge's bounces, a glitch or a clock.
    # It is longer than a vertical blanking, so that DE serves as a clock.
    GAP_NS = 2 * MS
    CLOCK_EDGES = 100
    MAX_BOUNCE_NS = 10 * MS

    def __init__(self, signal: str, name: str) -> None:
        super().__init__(signal, name)
        self.first_ns = self.last_ns = self.count = 0
        self.clock = self.bounced = False

    def feed(self, ns: int, level: bool) -> None:
        if level == self.level:
            return
        if not self.count or ns - self.last_ns > self.GAP_NS:
            self.end_burst()
            self.first_ns = ns
        self.level, self.last_ns = level, ns
        self.count += 1

    def end_burst(self) -> None:
        count, self.count = self.count, 0
        if self.signal == VIDEO and count >= self.CLOCK_EDGES:
            if not self.clock:
                # A clock may rest at either level, so the levels so far meant nothing.
                self.clock, self.changes = True, []
            self.add(self.first_ns, True)
            self.add(self.last_ns, False)
        elif self.clock or not count:
            pass
        elif self.last_ns - self.first_ns > self.MAX_BOUNCE_NS:
            raise ValueError(f"{self.signal}: the channel {self.name!r} toggles at "
                             f"{self.first_ns / 1e9:.6f} s; only the PWM and a link clock may")
        elif count % 2:
            self.add(self.first_ns, self.level)
            self.bounced |= count > 1
        else:
            self.add(self.first_ns, not self.level)
            self.add(self.last_ns, self.level)

    def finish(self, end_ns: int) -> None:
        running = self.count >= self.CLOCK_EDGES and end_ns - self.last_ns <= self.GAP_NS
        self.end_burst()
        if self.clock and running:
            self.changes.pop()
        if self.bounced and not self.clock:
            self.notes.append(f"{self.signal} bounces; each edge is taken at its first crossing")

    def first_edge_delay_ns(self) -> int:
        return self.GAP_NS * self.clock


class PwmChannel(Channel):
    """On from its first rise until it stays low. Measures it over runs of like periods."""

    RUN_NS = 20 * MS
    MIN_RUN, MAX_RUN = 6, 1000

    def __init__(self, signal: str, name: str, min_hz: int) -> None:
        super().__init__(signal, name)
        # Long enough to measure a PWM that is well too slow, and no longer.
        self.gap_ns = max(25 * MS, 2500 * MS // min_hz)
        self.slowest_ns = 1000 * MS // min_hz
        self.on = self.toggled = False
        self.rise_ns = self.fall_ns = self.run_end_ns = self.period_ns = 0
        self.first_period_ns = self.last_period_ns = 0
        self.run: list[tuple[int, int]] = []
        self.settings: list[PwmSetting] = []
        self.doubts: dict[Change, Doubt] = {}

    def feed(self, ns: int, level: bool) -> None:
        if level == self.level:
            return
        self.level = level
        if not level:
            self.fall_ns = ns
            return
        if self.on and ns - self.fall_ns > self.gap_ns:
            self.stop()
        if self.on:
            period, run = ns - self.rise_ns, self.run
            if run and not 0.6 * run[0][0] < period < 1.6 * run[0][0]:
                self.end_run()
            elif len(run) >= self.MIN_RUN and (ns > self.run_end_ns or len(run) == self.MAX_RUN):
                self.end_run()
            if not run:
                self.run_end_ns = ns + self.RUN_NS
                self.toggled = True
                self.first_period_ns = self.first_period_ns or period
                self.last_period_ns = period
            run.append((period, self.fall_ns - self.rise_ns))
        else:
            self.on = True
            self.add(ns, True)
        self.rise_ns = ns

    def end_run(self) -> None:
        # A new duty may restart the counter, which makes one period short or long.
        run = sorted(self.run)[1:-1] if len(self.run) >= self.MIN_RUN else []
        self.run.clear()
        if not run:
            return
        periods, duties = zip(*run)
        new = PwmSetting(self.rise_ns // 1000, sum(periods) / len(run), sum(duties) / len(run))
        self.period_ns = max(periods)
        self.settings.append(new)
        if len(self.settings) > self.MAX_RUN:
            self.settings = extremes(self.settings)

    def stop(self) -> None:
        self.end_run()
        self.on = False
        self.add(self.fall_ns, False)
        # It was stopped at some time between its last fall and the rise that did not come.
        low_ns = max(self.period_ns - (self.fall_ns - self.rise_ns), 0)
        self.doubts[self.changes[-1]] = Doubt(later_us=-(-low_ns // 1000))

    def finish(self, end_ns: int) -> None:
        if self.on and not self.level and end_ns - self.fall_ns > self.gap_ns:
            self.stop()
        self.end_run()

    @property
    def steady(self) -> bool:
        """At 100% duty there is no frequency to see."""
        return bool(self.changes) and not self.toggled

    def first_edge_delay_ns(self) -> int:
        edges = self.changes
        if len(edges) > 1 and (edges[1].us - edges[0].us) * 1000 < self.slowest_ns:
            return self.slowest_ns
        return self.first_period_ns if self.first_period_ns < self.gap_ns else 0

    def crop(self, start_ns: int, end_ns: int) -> bool:
        period_ns = min(self.last_period_ns or self.slowest_ns, self.slowest_ns)
        if self.on and not self.level and end_ns - self.fall_ns > 2 * period_ns:
            self.stop()
        return super().crop(start_ns, end_ns)
