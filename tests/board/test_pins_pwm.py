# SPDX-License-Identifier: GPL-2.0-only
"""The kernel's own PWM drivers, judged by what comes out of them."""

import re
from typing import NamedTuple

import pytest

from scripts.datasheets import DATASHEETS
from scripts.judge.limits import LED_EN, PANELS, PWM, VDD, VIDEO, VLED, off, on
from scripts.judge.readers.trace import changes
from scripts.judge.recording import Change
from tests.board.checks import assert_rules_kept, judge_edges, times
from tests.emulator import pins
from tests.emulator.pins import STATUS, Case
from tests.emulator.verdicts import all_kept, verdict_table
from tests.emulator.wiring import Board

pytestmark = pytest.mark.xdist_group("pins-pwm")

LINE = 6
KHZ_NS = 1000000


class Pulses(NamedTuple):
    panel: str
    period_ns: int
    inverted: bool

    def __str__(self):
        return f"{self.panel}-{self.period_ns}ns" + "-inverted" * self.inverted

    @property
    def phases(self):
        """A fast PWM makes a long trace, and its phase matters least."""
        return (0, 0.3, 0.6, 0.9) if self.period_ns >= KHZ_NS else (0, 0.5)

    def case(self):
        """The light goes off at another point of the period each time, soon after it came."""
        period_ms = self.period_ns / 1e6
        board = Board(self.panel, extra=f"""
            / {{ soft: soft {{
                compatible = "pwm-gpio"; #pwm-cells = <3>; gpios = <&gpio {LINE} 0>; }}; }};
            &panel {{ pwms = <&soft 0 {self.period_ns} 0>; default-brightness = <1>;
                      {"pwm-inverted;" * self.inverted} }};""")
        lit_ms = board.sheet.light_ms + 0.5 + 4 * period_ms
        cycles = " ".join(f"on {lit_ms + phase * period_ms:f} off 100 {STATUS}"
                          for phase in self.phases)
        return Case(board, f"""
            {f"boot_gpio {LINE}" * self.inverted}
            trace_also gpio:gpio_direction; power_up
            kms 2000 {cycles}
            trace_also '!gpio:gpio_direction'""")


NO_ROOM = [Pulses("m140nwr2", 10000000, inverted) for inverted in (False, True)]
PULSES = [Pulses(panel, period_ns, inverted) for panel, sheet in DATASHEETS.items()
          for period_ns in sorted({10**9 // sheet.pwm_hz[0], KHZ_NS, -(-10**9 // sheet.pwm_hz[1])})
          for inverted in (False, True)]

# A gated clock takes any duty without an error, and keeps its own.
PWM_CLK = f"""
    / {{ khz: khz {{ compatible = "fixed-clock"; #clock-cells = <0>; clock-frequency = <1000>; }};
         gate: gate {{ compatible = "gpio-gate-clock"; #clock-cells = <0>; clocks = <&khz>;
                       enable-gpios = <&gpio {LINE} 0>; }};
         clocked: clocked {{ compatible = "clk-pwm"; #pwm-cells = <3>; clocks = <&gate>; }}; }};
    &panel {{ pwms = <&clocked 0 {KHZ_NS} 0>; }};"""
CLOCKED = {"with LED_EN": (VLED, PWM, LED_EN), "without LED_EN": (VLED, PWM)}

SL28CPLD = pins.i2c_gpio(0x4a, devices="""
    cpld@4a { compatible = "kontron,sl28cpld"; reg = <0x4a>;
        #address-cells = <1>; #size-cells = <0>;
        stepped: pwm@c {
            compatible = "kontron,sl28cpld-pwm"; reg = <0xc>; #pwm-cells = <2>; }; };""")
# Steps of 1/32, 1/16 and 1/128. At 1.5 ms it runs at 1 kHz, where this panel needs more duty.
STEPPED = [("b140xw03", KHZ_NS, False), ("b140xw03", KHZ_NS, True), ("b140xw03", 500000, False),
           ("m140nwr2", KHZ_NS, False), ("g156han02.0", KHZ_NS, False),
           ("b156xtn03.4", 4000000, False), ("b156xtn03.4", 1500000, False)]


def stepped(panel, period_ns, inverted):
    return Case(Board(panel, extra=SL28CPLD + f"""
        &panel {{ pwms = <&stepped 0 {period_ns}>; default-brightness = <1>;
                  {"pwm-inverted;" * inverted} }};"""), """
        trace_also regmap:regmap_reg_write; power_up
        set_='. /guest.sh; backlight brightness'
        kms 2000 on 300 "$set_ 2" "$set_ 255" "$set_ 1" off 100
        trace_also '!regmap:regmap_reg_write'""")


@pytest.fixture(scope="module")
def runs():
    return pins.boot({
        **{pulses: pulses.case() for pulses in PULSES},
        **{name: Case(Board("b140xw03", wired=wired, extra=PWM_CLK),
                      "power_up; kms on 300 off 100 on 300 off 100")
           for name, wired in CLOCKED.items()},
        **{("sl28cpld", *each): stepped(*each) for each in STEPPED}})


def cycles_by_pulses(result, pulses):
    """Each cycle's verdicts, with the PWM on from its first pulse to the end of its last."""
    line = result.gpio_base() + LINE
    # pwm-gpio drives its pin low for a microsecond as it starts. That is no pulse.
    trace = re.sub(rf".*gpio_value: {line} set 0\n(?=.*gpio_direction: {line} )", "", result.trace)
    pin = changes(trace, {PWM: f"gpio{'-low' * pulses.inverted}:{line}"})
    others = [change for change in result.changes if change.edge.signal != PWM]

    ends = [us + 100000 for us in result.marks("done off")]
    for start, end in zip([0, *ends], ends):
        edges = [change for change in pin if start < change.us <= end and change.edge.signal == PWM]
        assert len(edges) > 4 and (edges[0].edge, edges[-1].edge) == (on(PWM), off(PWM))
        cycle = [change for change in others if start < change.us <= end]
        fell = [Change(us, off(VDD)) for us in times(result, off(VDD)) if us <= start][-1:]
        yield judge_edges(PANELS[pulses.panel], sorted(
            [*fell, *cycle, edges[0], edges[-1]], key=lambda change: change.us), end)


@pytest.mark.parametrize("pulses", PULSES, ids=str)
def test_the_rules_hold_on_the_pulses_of_pwm_gpio(runs, pulses):
    result = runs[pulses]
    cycles, statuses = list(cycles_by_pulses(result, pulses)), pins.statuses(result)
    assert len(cycles) == len(statuses) == len(pulses.phases)

    for verdicts, status in zip(cycles, statuses):
        shown = f"{verdict_table(verdicts)}\n{status}"
        assert pins.false_oks(status, verdicts) == [], shown
        assert all(interval.ms >= each.rule.min_ms
                   for each in verdicts for interval in each.intervals), shown
    # The M140NWR2's guard leaves 10 ms for one period, or two if the duty is inverted.
    shortened = ("pwms: a period of 10000000 ns leaves no room for the sequence's maxima; using "
                 f"{4750000 if pulses.inverted else 9500000} ns")
    assert result.messages == [shortened] * (pulses in NO_ROOM)
    for verdicts, status in zip(cycles[1:], statuses[1:]):
        assert all_kept(verdicts), verdict_table(verdicts)
        assert not re.search(r" (BROKEN|unsure)$", status, re.M), status


@pytest.mark.parametrize("pulses", [each for each in PULSES if each.period_ns == KHZ_NS], ids=str)
def test_at_1_khz_the_light_is_hardly_later(runs, pulses):
    result = runs[pulses]
    to_light = [result.ms_until(on(LED_EN), us) for us in times(result, on(VIDEO))]
    assert len(to_light) == len(pulses.phases)
    assert max(to_light) <= 1.015 * result.board.sheet.light_ms


@pytest.mark.parametrize("name", CLOCKED)
def test_pwm_clk_runs_only_for_the_light(runs, name):
    result = runs[name]
    sources = {signal: result.sources[signal] for signal in (VDD, VIDEO, *CLOCKED[name])}
    sources[PWM] = f"gpio:{result.gpio_base() + LINE}"
    story = [edge for _, edge in changes(result.trace, sources) if edge.signal in (VLED, PWM)]
    assert story == 2 * [on(VLED), on(PWM), off(PWM), off(VLED)]
    assert_rules_kept(result, sources)


@pytest.mark.parametrize("panel, period_ns, inverted", STEPPED)
def test_no_level_of_sl28cpld_is_below_the_min_duty(runs, panel, period_ns, inverted):
    """Its counter runs at 32 kHz, and the prescaler takes bits off the 7 that it has."""
    result, sheet = runs["sl28cpld", panel, period_ns, inverted], DATASHEETS[panel]
    [lit], [dark] = times(result, on(LED_EN)), times(result, off(LED_EN))
    registers, duties = {"c": 0}, []
    for seconds, register, value in re.findall(r"([\d.]+): regmap_reg_write: .* reg=(.) val=(\w+)",
                                               result.trace):
        registers[register] = int(value, 16)
        if float(seconds) * 1e6 < dark and register == "d":
            steps = 128 >> (registers["c"] & 3)
            high = steps - registers["d"] if inverted else registers["d"]
            duties = duties * (float(seconds) * 1e6 > lit) + [100 * high / steps]

    least = sheet.min_duty if steps <= 32 else sheet.min_duty_below_1khz
    assert least <= min(duties) and max(duties) == 100, duties
    assert duties[0] == duties[-1] < least + 2 * 100 / steps, duties
    assert result.messages == []
