# SPDX-License-Identifier: GPL-2.0-only
"""The plain driver in each wiring, after a bootloader, with bad nodes and switches, in one boot."""

import re
from math import inf

import pytest

from scripts.datasheets import DATASHEETS
from scripts.judge.limits import HPD, LED_EN, LIGHT, PANELS, PWM, VDD, VIDEO, VLED, off, on
from scripts.judge.readers.trace import changes, events
from tests.board.boards import BOOT_ON, TIMER_STOPS
from tests.board.checks import TWO_CYCLES, assert_all_off, assert_rules_kept, times, times_lit
from tests.emulator import pins
from tests.emulator.pins import Case
from tests.emulator.verdicts import judge_trace
from tests.emulator.wiring import Board

pytestmark = pytest.mark.xdist_group("plain")

LVDS, EDP = "b140xw03", "g156han02.0"
BACKLIGHT = "'. /guest.sh; backlight {}'".format


def case(panel=LVDS, extra="", scenario=TWO_CYCLES, **wiring):
    return Case(Board(panel, extra=extra, plain=True, **wiring), f"power_up; {scenario}")


def node(properties):
    return f"&panel {{ {properties} }};"


def period(ns, flags=0):
    return node(f"pwms = <&pwm 0 {ns} {flags}>;")


def failing(rail, failures):
    return case(extra=f"""&{rail} {{
        compatible = "test,failing-switch"; {failures};
        /delete-property/ regulator-min-microvolt;
        /delete-property/ regulator-max-microvolt; }};""")


def refused(extra="", panel=LVDS, **wiring):
    return case(panel, extra, "test ! -e /dev/dri/card0", **wiring)


def left_on(extra, bootloader):
    """The driver loads after the bootloader's steps. Its video is left out."""
    return Case(Board("m140nwr2", extra=extra, plain=True), f"""
        rmmod panel_notebook; {bootloader}
        mark linux; load_panel; wait_for_card; mark probed; kms on 300 off""")


def sleeps(seconds):
    """The trace's clock stands still in the sleep, and the RTC adds it to the uptime.

    The PWM is inverted, so it runs in the dark, and would refuse the sleep unless it is stopped.
    """
    return case(extra=period(1000000, 1), scenario=f"""
        echo mono >/sys/kernel/tracing/trace_clock
        uptime='echo uptime $(cut -d" " -f1 /proc/uptime) >/sys/kernel/tracing/trace_marker'
        kms on 300 "$uptime" '. /guest.sh; suspend_for {seconds}' "$uptime" 1000 off""")


ENABLE = "&vdd { regulator-always-on; };" + node('enable-gpios = <&gpio 5 0>; label = "lid";')
FIXED_VLED = "&vled { /delete-property/ gpio; regulator-always-on; };"
LIGHT_IT = "boot_gpio 1; power_up; boot_pwm 1000000 525000; boot_gpio 2"
HANDOVERS = {
    "lit": left_on(BOOT_ON, f"boot_gpio 0; {LIGHT_IT}"),
    "lit, enable-gpios": left_on(BOOT_ON + ENABLE, f"boot_gpio 5; {LIGHT_IT}"),
    "rails alone": left_on(BOOT_ON, "power_up"),
    "cold": left_on(FIXED_VLED + ENABLE, "power_up")}
FIXED_VLEDS = {(panel, "fixed", wired): case(panel, FIXED_VLED, wired=wired)
               for panel in ("m140nwr2", "b140xtn06.0")
               for wired in ((VLED, PWM, LED_EN), (VLED, PWM))}
WIRINGS = {(panel, wired): case(panel, wired=wired) for panel in (LVDS, "b140xtn06.0", EDP)
           for wired in ((PWM, LED_EN), (VLED, PWM), (PWM,))}
HPD_GPIO = node("hpd-gpios = <&sink 1 0>;")
# Each has the time from VDD to the video. HPD comes after 80 ms, and may take 210.
HPD_WAYS = {
    "AUX": (case(EDP), 80),
    "AUX, hpd-gpios": (case(EDP, HPD_GPIO), 80),
    "AUX, no-hpd": (case(EDP, node("no-hpd;")), 210),
    "platform": (case(EDP, aux_bus=False), 210),
    "platform, hpd-gpios": (case(EDP, HPD_GPIO, aux_bus=False), 80)}
LEVELS = "kms on " + " ".join(BACKLIGHT(f"brightness {n}") for n in (1, 128, 0, 255)) + " off"
DUTIES = {(panel, ns): case(panel, period(ns), LEVELS)
          for panel, ns in [*((panel, 1000000) for panel in PANELS), ("b156xtn03.4", 2000000)]}
REFUSALS = {
    "pwms: missing, it must name a PWM with a period of 50000-10000000 ns":
        refused(wired=(VLED, LED_EN)),
    "pwms: the period is 10000001 ns, allowed is 50000-10000000 ns": refused(period(10000001)),
    "pwms: the period is 999999 ns, allowed is 1000000-10000000 ns":
        refused(period(999999), "m140nwr2"),
    "pwms: the period is 66666 ns, allowed is 66667-5000000 ns": refused(period(66666), EDP),
    'data-mapping: the value is "vesa-24", allowed is the panel\'s own, or jeida-24 for jeida-18':
        refused(node('data-mapping = "vesa-24";')),
    "rotation: allowed is 0, 90, 180 or 270": refused(node("rotation = <45>;"))}
CASES = {
    **WIRINGS, **DUTIES, **REFUSALS, **{name: way for name, (way, _) in HPD_WAYS.items()},
    **FIXED_VLEDS, "enable": case(extra=ENABLE),
    "rotation": case(extra=node('rotation = <180>; data-mapping = "jeida-18";'),
                     scenario="modetest -M board -c"),
    "inverted": case(extra=period(1000000, 1), scenario="kms on off; power_down; power_up"),
    "two GPIOs": case(extra=node("led-enable-gpios = <&gpio 2 0>, <&gpio 6 0>;")),
    "slow PWM": case("m140nwr2", period(10000000)),
    "slow VLED": case("m140nwr2", "&vled { startup-delay-us = <15000>; };"),
    "no HPD": case(EDP, scenario="sleep 1; kms on 600 off", hpd_ms=10000),
    "VDD on": failing("vdd", "test,failures = <2>"),
    "VDD off": failing("vdd", "test,off-failures = <1>"),
    "VLED on": failing("vled", "test,failures = <1>"),
    "VLED off": failing("vled", "test,off-failures = <1>"),
    **HANDOVERS, "short sleep": sleeps(2), "long sleep": sleeps(5)}


@pytest.fixture(scope="module")
def runs():
    return pins.boot(CASES, TIMER_STOPS)


def broken(result):
    return [(each.rule.start, each.rule.end)
            for each in judge_trace(result.trace, result.board.panel, result.sources)
            if each.word != "ok"]


@pytest.mark.parametrize("panel, wired", WIRINGS)
def test_vled_or_led_en_is_hard_wired(runs, panel, wired):
    result = runs[panel, wired]
    assert_rules_kept(result, {signal: source for signal, source in result.sources.items()
                               if signal in wired or signal not in (VLED, LED_EN)})
    assert len(times(result, on(PWM))) == 2 and result.messages == []
    assert_all_off(result)


@pytest.mark.parametrize("name", FIXED_VLEDS)
def test_a_hard_wired_vled_may_be_a_fixed_regulator(runs, name):
    result = runs[name]
    assert_rules_kept(result, {signal: source for signal, source in result.sources.items()
                               if signal in (VDD, VIDEO, *name[2]) and signal != VLED})
    assert len(times(result, on(PWM))) == 2 and result.messages == []


@pytest.mark.parametrize("name", ["lit", "lit, enable-gpios", "rails alone"])
def test_what_a_bootloader_left_on_goes_down_in_order(runs, name):
    result = runs[name]
    line = result.gpio_base() + (5 if "enable" in name else 0)
    found = [change for change in changes(result.trace, result.sources | {VDD: f"gpio:{line}"})
             if change.us > result.marks("linux")[0] and change.edge.signal != LIGHT]
    steps = [(off(LED_EN), 10, 30), (off(PWM), 10, 30)] * name.startswith("lit") + [
        (off(VLED), 210, 211), (off(VDD), 510, inf), (on(VDD), 10, 50), (on(VIDEO), 200, inf)]

    assert [change.edge for change in found[:len(steps)]] == [edge for edge, _, _ in steps]
    for (edge, least, most), change, following in zip(steps, found, found[1:]):
        assert least <= (following.us - change.us) / 1000 <= most, edge
    assert result.messages == []


def test_rails_that_are_always_on_do_not_slow_a_cold_boot(runs):
    """Probe sets LED_EN before any wait, and enable-gpios after the last."""
    result = runs["cold"]
    probe = [event.us for event in events(result.trace)
             if result.marks("linux")[0] < event.us < result.marks("probed")[0]
             and event.name == "gpio_value"
             and re.match(rf"({result.gpio_base() + 2}|{result.gpio_base() + 5}) set", event.text)]
    assert len(probe) > 1 and probe[-1] - probe[0] < 5000


@pytest.mark.parametrize("name, waits", [("short sleep", True), ("long sleep", False)])
def test_only_the_certain_part_of_a_sleep_counts_as_off_time(runs, name, waits):
    """A sleep that is read from an RTC may be up to 3 s shorter than the boot clock says."""
    result = runs[name]
    asleep, awake = (float(event.text.split()[1]) - event.us / 1e6
                     for event in events(result.trace) if event.text.startswith("uptime"))
    assert (0.41 < awake - asleep < 3) if waits else awake - asleep > 3.41
    awake_ms = result.ms_until(on(VDD), times(result, off(VDD))[0])
    assert awake_ms >= 410 if waits else awake_ms < 100


@pytest.mark.parametrize("name", HPD_WAYS)
def test_each_way_to_wait_for_hpd(runs, name):
    result, (_, wait_ms) = runs[name], HPD_WAYS[name]
    assert_rules_kept(result)
    assert times_lit(result) == len(times(result, on(HPD))) == 2 and result.messages == []
    assert wait_ms <= result.ms_until(on(VIDEO), times(result, on(VDD))[-1]) < wait_ms + 2
    assert ("2 lanes in done_probing" in result.log) == name.startswith("AUX")


@pytest.mark.parametrize("panel, ns", DUTIES)
def test_the_levels_rise_from_the_min_duty(runs, panel, ns):
    sheet = DATASHEETS[panel]
    least = ns * (sheet.min_duty_below_1khz if ns > 1000000 else sheet.min_duty) // 100
    duties = re.findall(r"duty_cycle=([1-9]\d*) polarity=0 enabled=1", runs[panel, ns].trace)
    assert list(map(int, duties)) == [ns, least, (least + ns) // 2, ns]
    assert times_lit(runs[panel, ns]) == 2


@pytest.mark.parametrize("message", REFUSALS)
def test_a_bad_node_is_named_and_nothing_goes_on(runs, message):
    assert runs[message].messages[0] == f"error -EINVAL: {message}"
    assert runs[message].changes == []


def test_enable_gpios_switches_an_always_on_vdd(runs):
    result = runs["enable"]
    assert_rules_kept(result, result.sources | {VDD: f"gpio:{result.gpio_base() + 5}"})


def test_rotation(runs):
    assert re.search(r"panel orientation:\n.*\n.*Upside Down=1.*\n\s*value: 1",
                     runs["rotation"].sections["output"])


def test_an_inverted_pwm_runs_at_zero_in_the_dark_and_stops_at_removal(runs):
    assert re.findall(r"duty_cycle=(\d+) polarity=1 enabled=(\d)", runs["inverted"].trace) == [
        ("0", "1"), ("1000000", "1"), ("0", "1"), ("0", "0"), ("0", "1")]


def test_the_m140nwr2s_maxima_with_its_slowest_pwm_and_a_slow_vled(runs):
    """Only the calls are judged. The pulses of such a PWM may be 10 ms off."""
    assert broken(runs["slow PWM"]) == []
    assert broken(runs["slow VLED"]) == [(on(VLED), on(PWM))]


def test_an_edp_panel_without_hpd_stays_dark(runs):
    result = runs["no HPD"]
    assert result.messages[0] == "cannot see HPD: -ETIMEDOUT"
    assert times(result, on(VLED)) == []
    assert all(up - down >= 510000
               for down, up in zip(times(result, off(VDD)), times(result, on(VDD))[1:]))
    assert_all_off(result)


@pytest.mark.parametrize("switch", ["VDD on", "VDD off", "VLED on", "VLED off"])
def test_a_failed_switch_is_named_and_the_next_cycle_works(runs, switch):
    result = runs[switch]
    assert f"cannot switch {switch}: -EIO" in result.messages
    assert times_lit(result) == (1 if switch.endswith("on") else 2)
    assert times(result, on(LIGHT))[-1] > result.marks("request on")[1]
    assert not any({change.edge.signal: change.edge.rising for change in result.changes}.values())


def test_a_second_gpio_gets_a_warning(runs):
    assert runs["two GPIOs"].messages == [
        "led-enable-gpios: there are 2 GPIOs, and only the first is used"]
    assert_rules_kept(runs["two GPIOs"])
