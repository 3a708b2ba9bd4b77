# SPDX-License-Identifier: GPL-2.0-only
"""Rails that are slow, shared, held or failing, the DDC bus that hangs on one, and a busy CPU."""

import re

import pytest

from scripts.datasheets import DATASHEETS
from scripts.judge.limits import LED_EN, PANELS, VDD, VIDEO, VLED, off, on
from scripts.judge.readers.trace import events
from tests.board.checks import assert_all_off, judge_edges, times, times_lit
from tests.emulator import pins
from tests.emulator.pins import STATUS, Case
from tests.emulator.verdicts import all_kept, judge_trace, verdict_table
from tests.emulator.wiring import Board

pytestmark = pytest.mark.xdist_group("pins-rails")

PANEL = "b140xw03"
CYCLES = f"kms on 900 off 100 on 900 off 100 {STATUS}"
PROPERTIES = {VDD: "power-supply", VLED: "vled-supply"}
RULES = {VDD: ["T2", "T11", "T13"], VLED: ["T3", "T5", "T8", "T10"]}
EDID = DATASHEETS[PANEL].edid


def held(rail, before="echo enabled >$other", cycles=CYCLES):
    return Case(Board(PANEL, extra=f"""
        / {{ branch: branch {{ compatible = "regulator-fixed"; regulator-name = "branch";
                              gpio = <&gpio 5 0>; enable-active-high;
                              vin-supply = <&{rail.lower()}>; }};
             other {{ compatible = "regulator-output"; vout-supply = <&branch>; }}; }};"""), f"""
        power_up; export other=/sys/bus/platform/devices/$slot:other/state
        {before}
        {cycles}; echo disabled >$other""")


def failing(failures):
    return Case(Board(PANEL, extra=f"""
        &vdd {{ compatible = "test,failing-switch"; test,failures = <{failures}>; }};"""),
                f"power_up; kms on 20000 {STATUS} off 100")


def ddc(scenario, memory="power-supply = <&vdd>;", extra="", timeout_ms=4):
    bus = pins.i2c_gpio(0x50, f"test,bytes = [{EDID.hex()}]; {memory}", timeout_ms=timeout_ms)
    return Case(Board(PANEL, extra=bus + "&panel { ddc-i2c-bus = <&ddc>; };" + extra), f"""
        trace_also 'i2c:*'; power_up; connector=$(echo /sys/class/drm/card0-*)
        {scenario}
        section edid; hexdump -ve '1/1 "%02x"' $connector/edid; echo; trace_also '!i2c:*'""")


def loaded(hogs, first=""):
    cycles = " ".join(f"on {400 + 7 * n} off 100 {STATUS} 600" for n in range(4))
    return Case(Board("m140nwr2"), f"power_up; {hogs} kms {first} {cycles}; killall hog")


FORCE = "echo on >$connector/status"
OVERRIDE = ("printf '" + "".join(f"\\x{byte:02x}" for byte in EDID) + "' >/tmp/edid\n"
            "cat /tmp/edid >/sys/kernel/debug/dri/0/LVDS-1/edid_override\n")
HELD_LOW = {"held low": ddc("kms; kms; kms on 300 off 100; kms; kms on 300 'echo detect "
                            ">/sys/class/drm/card0-LVDS-1/status' off 100"),
            "held low and forced": ddc(f"{FORCE}; kms; kms on 300 'echo detect "
                                       ">/sys/class/drm/card0-LVDS-1/status' off 100")}
# With i2c-gpio's default timeout, and a modeset as soon as the connector has been probed.
SLOW_BUS = ddc("mark probing; echo detect >$connector/status; mark probed; kms on 300 'echo detect "
               ">/sys/class/drm/card0-LVDS-1/status' off 100 on 300 off 100", timeout_ms=100)
READABLE = {"own power": ddc("kms", memory=""),
            "always on": ddc("kms", extra="&vdd { regulator-always-on; };"),
            "override": ddc(f"{OVERRIDE}{FORCE}; kms"),
            "late override": ddc(f"kms; {OVERRIDE}{FORCE}; kms")}
SHARED = {
    "VDD held": (held(VDD), [VDD]),
    "VLED held": (held(VLED), [VLED]),
    "VDD taken while lit": (held(VDD, "", CYCLES.replace("off", "'echo enabled >$other' off", 1)),
                            [VDD]),
    "one GPIO": (Case(Board(PANEL, extra="&vled { gpio = <&gpio 0 0>; };"), f"power_up; {CYCLES}"),
                 [VDD, VLED]),
}
LOADS = {"real-time": loaded("/pins/hog 50 15 &"),
         "niced": loaded(12 * "/pins/hog & ", "'renice -n 19 -p $PPID'")}


@pytest.fixture(scope="module")
def runs():
    return pins.boot({
        "slow": Case(Board(PANEL, extra="&vdd { startup-delay-us = <200000>; };"),
                     f"power_up; {CYCLES}"),
        "oversleeps": Case(Board(PANEL, extra="""
            &vdd { startup-delay-us = <49500>; off-on-delay-us = <410000>; };"""),
                           f"power_up; {CYCLES}"),
        **{name: case for name, (case, _) in SHARED.items()},
        **{failures: failing(failures) for failures in (1, 5)},
        "slow bus": SLOW_BUS, **HELD_LOW, **READABLE, **LOADS})


def test_a_slow_vdd_breaks_t2_and_gets_one_warning(runs):
    result = runs["slow"]
    [status], [message] = pins.statuses(result), result.messages
    assert "power-supply is slow to start" in message and "T2" in message
    measured, word = pins.row(status, "T2").split()[-2:]
    assert word == "BROKEN"
    assert 200 <= float(measured) <= result.ms_until(on(VIDEO), times(result, on(VDD))[-1])


def test_a_start_up_delay_that_oversleeps_past_t2_is_not_ok(runs):
    result = runs["oversleeps"]
    [status], verdicts = pins.statuses(result), judge_trace(result.trace, PANEL, result.sources)
    assert result.ms_until(on(VIDEO), times(result, on(VDD))[-1]) > 50
    assert pins.false_oks(status, verdicts) == [], f"{verdict_table(verdicts)}\n{status}"


@pytest.mark.parametrize("name", SHARED)
def test_a_shared_rail_gets_one_warning_and_no_verdict(runs, name):
    result, rails = runs[name], SHARED[name][1]
    [status] = pins.statuses(result)
    assert sorted(message.split(": ")[0] for message in result.messages) == [
        PROPERTIES[rail] for rail in rails]
    for message in result.messages:
        assert re.search("so the driver cannot time .*give the panel a switch of its own", message)
    for rail in rails:
        for rule in RULES[rail]:
            assert pins.row(status, rule).endswith(f" not seen, {rail} is shared"), status
    assert len(times(result, on(LED_EN))) == 2


@pytest.mark.parametrize("failures", [1, 5])
def test_the_panel_lights_after_vdd_has_failed_to_switch(runs, failures):
    result = runs[failures]
    [status] = pins.statuses(result)
    # The first three tries come at once, and so cost nothing.
    assert ("cannot switch VDD on: -EIO" in result.messages) == (failures >= 3)
    assert pins.states(result) == ["lit"] and times_lit(result) == 1
    assert result.ms_until(on(VLED), times(result, on(VDD))[0]) >= 210
    verdicts = judge_trace(result.trace, PANEL, result.sources)
    assert {each.rule.name for each in verdicts if each.word == "BROKEN"} == (
        {"T2"} if failures >= 3 else set())
    assert pins.false_oks(status, verdicts) == [], status
    assert_all_off(result)


@pytest.mark.parametrize("name", HELD_LOW)
def test_a_ddc_bus_without_power_gets_one_short_try(runs, name):
    result = runs[name]
    powered = list(zip(times(result, on(VDD)), times(result, off(VDD))))
    dark = [event for event in events(result.trace) if event.name.startswith("i2c_")
            and not any(up < event.us < down for up, down in powered)]
    # The try is in the background, so it may end after VDD has come.
    assert [event.name for event in dark if event.name != "i2c_result"] == ["i2c_read"]
    assert [re.search(r" l=(\d+)", event.text)[1] for event in dark
            if event.name == "i2c_read"] == ["1"]
    assert result.sections["edid"].strip() == EDID.hex()


@pytest.mark.parametrize("name", READABLE)
def test_an_edid_that_needs_no_power_on_appears_at_once(runs, name):
    assert runs[name].sections["edid"].strip() == EDID.hex()
    assert len(times(runs[name], on(VDD))) == (name == "always on")


@pytest.mark.parametrize("name", LOADS)
def test_a_busy_cpu_costs_maxima_alone_and_the_status_shows_it(runs, name):
    result = runs[name]
    starts = times(result, on(VDD))
    missed = 0
    for start, end, status in zip(starts, [*starts[1:], 1e12], pins.statuses(result), strict=True):
        cycle = [change for change in result.changes if start <= change.us < end]
        verdicts = judge_edges(PANELS[result.board.panel], cycle, 0)
        # For the manual's figures, with pytest -rP.
        print(name, [(each.rule.name, each.worst.ms) for each in verdicts if each.word == "BROKEN"])
        assert all(interval.ms >= each.rule.min_ms
                   for each in verdicts for interval in each.intervals), verdict_table(verdicts)
        assert pins.false_oks(status, verdicts) == [], f"{verdict_table(verdicts)}\n{status}"
        missed += any(each.word == "BROKEN" for each in verdicts)
    assert missed and any(" took " in message for message in result.messages)


def test_a_ddc_bus_without_power_delays_the_first_picture_by_at_most_50_ms(runs):
    result = runs["slow bus"]
    assert result.marks("probed")[0] - result.marks("probing")[0] <= 50000
    assert all_kept(judge_edges(PANELS[PANEL], result.changes, 0))
    assert result.sections["edid"].strip() == EDID.hex()
