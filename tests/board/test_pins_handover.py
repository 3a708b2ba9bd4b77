# SPDX-License-Identifier: GPL-2.0-only
"""What the driver takes from the bootloader and from a sleep, and what it must not believe."""

import re

import pytest

from scripts.judge.limits import LED_EN, LIGHT, PANELS, PWM, VDD, VIDEO, VLED, off, on, rules_for
from scripts.judge.readers.trace import changes, events
from tests.board.boards import BOOT_ON, TIMER_STOPS
from tests.board.checks import assert_all_off, judge_edges, times
from tests.emulator import pins
from tests.emulator.pins import STATUS, Case
from tests.emulator.verdicts import verdict_table
from tests.emulator.wiring import Board

pytestmark = pytest.mark.xdist_group("pins-handover")

PANEL = "b140xw03"
# Devices resume in the order in which they appeared, so the RTC gets a slot of its own.
LATE_RTC = """
    /delete-node/ &{/pl031@9010000};
    / { late { compatible = "test,slot"; #address-cells = <2>; #size-cells = <2>; ranges;
        rtc@9010000 { compatible = "arm,pl031", "arm,primecell"; reg = <0 0x9010000 0 0x1000>;
            interrupts = <0 2 4>; clocks = <&{/apb-pclk}>; clock-names = "apb_pclk"; }; }; };"""
SHARED = TIMER_STOPS + LATE_RTC + """
    / { domain: domain { compatible = "test,power-domain"; #power-domain-cells = <0>; };
        reserved-memory { #address-cells = <2>; #size-cells = <2>; ranges;
            splash@5f000000 { reg = <0 0x5f000000 0 0x10000>; no-map; }; }; };"""
FRAMEBUFFER = """
    / { framebuffer: framebuffer@5f000000 {
        compatible = "simple-framebuffer"; reg = <0 0x5f000000 0 0x10000>;
        width = <128>; height = <128>; stride = <512>; format = "a8r8g8b8"; }; };"""
IN_A_DOMAIN = "&framebuffer { power-domains = <&domain>; };"
NO_HOST = '&display { status = "disabled"; };'
UNBIND_SIMPLEFB = "echo 5f000000.framebuffer >$drivers/simple-framebuffer/unbind"


def sleeps(before):
    """The trace's clock stands still in the sleep, so that it shows real time after it."""
    return Case(Board(PANEL), f"""
        echo mono >/sys/kernel/tracing/trace_clock; power_up
        cd /sys/kernel/tracing/events/power/device_pm_callback_end
        echo 'device == "rtc0"' >filter; echo 1 >enable
        uptime='echo uptime $(cut -d" " -f1 /proc/uptime) >/sys/kernel/tracing/trace_marker'
        kms on 300 '{before}' "$uptime" '. /guest.sh; suspend_for 5' "$uptime" 1000 off 100
        echo 0 >enable; cd /""")


def splash(extra, then, wired=(VLED, PWM, LED_EN), before=""):
    """The bootloader lights the panel by the rules, and the driver loads."""
    pwm = "boot_pwm 1000000 525000; usleep 10000; boot_gpio 2" * (PWM in wired)
    return Case(Board(PANEL, wired=wired, extra=BOOT_ON + extra), f"""
        rmmod panel_notebook
        boot_gpio 0; usleep 10000; boot_gpio 4; usleep 200000; boot_gpio 1; power_up
        {pwm}
        {before}
        mark linux; load_panel; sleep 1; status
        {then}""")


@pytest.fixture(scope="module")
def runs():
    nap = "suspend_for 3; mark awake; sleep 1; status"
    return pins.boot({
        "no splash": Case(Board(PANEL, wired=(VLED,), extra=BOOT_ON),
                          f"power_up; status; mark linux; kms on 600 off 100 {STATUS}"),
        "framebuffer alone": splash(FRAMEBUFFER, "kms on 600 off 100", wired=(VLED,)),
        "no host": splash(NO_HOST, "sleep 40; status"),
        "idle host": splash("", "sleep 40; status"),
        "unused framebuffer": splash(NO_HOST + FRAMEBUFFER, "sleep 40; status",
                                     before=UNBIND_SIMPLEFB),
        "host": splash("", f"kms 20000 on 40000 {STATUS} off 100"),
        "framebuffer": splash(NO_HOST + FRAMEBUFFER, "sleep 70; status"),
        # The first case to need the RTC adds it, so it resumes after that case's display alone.
        "RTC last": sleeps(". /pins/guest.sh; slot=late; power_up"),
        "RTC first": sleeps("true"),
        "sleep": splash(NO_HOST + FRAMEBUFFER, nap),
        "sleep in a domain": splash(NO_HOST + FRAMEBUFFER + IN_A_DOMAIN, nap),
    }, SHARED)


def edges_since(result, mark):
    return [edge for us, edge in result.changes
            if us > result.marks(mark)[0] and edge.signal != LIGHT]


@pytest.mark.parametrize("name", ["RTC last", "RTC first"])
def test_a_clock_that_jumps_at_resume_shortens_only_the_off_time(runs, name):
    result = runs[name]
    traced = list(events(result.trace))
    asleep, awake = (float(event.text.split()[1]) - event.us / 1e6
                     for event in traced if event.text.startswith("uptime"))
    jump = [event.us for event in traced if event.name == "device_pm_callback_end"][-2]
    video = times(result, on(VIDEO))[1]
    assert awake - asleep > 2, "the boot clock did not jump"
    assert (video < jump < video + 100000) if name == "RTC last" else jump < video

    verdicts = judge_edges(PANELS[PANEL], result.changes, 0)
    short = [each.rule.start for each in verdicts if each.word != "ok"]
    assert short == [off(VDD)] * (name == "RTC first"), verdict_table(verdicts)


def test_regulator_boot_on_is_no_splash(runs):
    result = runs["no splash"]
    assert "adopted" not in pins.states(result)[0]
    sources = {signal: result.sources[signal] for signal in (VDD, VIDEO, VLED)}
    modeset = [change for change in changes(result.trace, sources)
               if change.us > result.marks("linux")[0]]
    verdicts = judge_edges(rules_for(PANEL, sources), modeset, 0)
    assert [each.rule.start for each in verdicts if each.word != "ok"] == [off(VDD)]
    assert result.ms_until(on(VDD), times(result, off(VDD))[0]) >= 410


@pytest.mark.parametrize("name", ["framebuffer alone", "host"])
def test_a_splash_stays_for_a_host_that_takes_it(runs, name):
    result = runs[name]
    assert pins.states(result)[0] == "lit, adopted from the bootloader"
    assert not [change for change in result.changes
                if result.marks("linux")[0] < change.us < result.marks("request off")[0]]
    assert_all_off(result)


@pytest.mark.parametrize("name", ["no host", "idle host", "unused framebuffer"])
def test_a_splash_that_nobody_takes_goes_down_in_order(runs, name):
    result = runs[name]
    assert edges_since(result, "linux") == [off(LED_EN), off(PWM), off(VLED), off(VDD)]
    assert 30000 <= result.ms_until(off(LED_EN), result.marks("linux")[0]) < 31000
    assert result.ms_until(off(VLED), times(result, off(PWM))[0]) >= 10
    assert result.ms_until(off(VDD), times(result, off(VLED))[0]) >= 210
    assert pins.states(result) == ["lit, adopted from the bootloader",
                                   "off, no host has prepared it"]


def test_a_splash_stays_while_simplefb_shows_it(runs):
    result = runs["framebuffer"]
    assert edges_since(result, "linux") == []
    assert pins.states(result) == 2 * ["lit, adopted from the bootloader"]


def test_simplefb_is_lit_again_after_suspend_to_idle(runs):
    result = runs["sleep"]
    assert edges_since(result, "linux") == [off(LED_EN), off(PWM), off(VLED),
                                            on(VLED), on(PWM), on(LED_EN)]
    verdicts = judge_edges(PANELS[PANEL], result.changes, 0)
    assert "BROKEN" not in [each.word for each in verdicts], verdict_table(verdicts)
    assert pins.states(result)[1].startswith("lit")
    assert re.findall(r"^pwm: .*", result.sections["output"], re.M) == 2 * [
        "pwm:    1000 Hz, duty 52.5%"]


def test_simplefb_in_a_power_domain_stays_dark_and_says_so(runs):
    result = runs["sleep in a domain"]
    assert edges_since(result, "linux") == [off(LED_EN), off(PWM), off(VLED), off(VDD)]
    assert pins.states(result)[1] == "off, no host has prepared it"
    assert "the firmware's video may not survive this sleep" in result.log
