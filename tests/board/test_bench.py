# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark's targets, the boot's, and what the letters say of the small series."""

from dataclasses import replace

import pytest

from scripts.datasheets import DATASHEETS
from scripts.datasheets.edid import Edid
from scripts.judge.limits import LIGHT, PANELS, PWM, VDD, VLED, off, on
from scripts.judge.readers.trace import PWM_STATE, events
from scripts.patches import benchmark, generic
from tests.board.checks import describe, published, times, times_lit
from tests.emulator import bench, measure, rivals
from tests.emulator.measure import PROVIDERS, load
from tests.emulator.rivals import PATCHED_KERNEL, SERIES
from tests.emulator.wiring import OURS, Board
from tests.kunit import KERNEL_WARNING

LVDS, EDP = "b140xtn06.0", "g156han02.0"
HOLD_MS = 25


@pytest.mark.parametrize("panel", PANELS)
def test_every_time_is_at_its_floor(panel):
    ours, floors = measure.measure(panel, rivals.ours(panel), "6.12"), measure.floors(panel)
    assert ours.broken == []
    floors["off"] += HOLD_MS
    for name in ("on", "resume", "change", "off"):
        longest = 1.01 * (floors[name] + measure.periods_ms(panel, name))
        assert floors[name] <= ours.times[name].effect_ms <= longest, name
    assert floors["boot"] <= ours.times["boot"].effect_ms <= 1.02 * floors["boot"] + ours.loading_ms
    # Nothing waits for the light.
    for name in ("boot", "on", "resume", "change"):
        unblocked_ms = ours.times[name].effect_ms - ours.times[name].blocked_ms
        assert unblocked_ms >= DATASHEETS[panel].light_ms - 5, name
    assert ours.steady_wakeups == 0 < ours.all_wakeups


def test_without_the_hold_vdd_goes_off_at_its_floor():
    ours = measure.measure(LVDS, rivals.ours_without_hold(LVDS), "6.12")
    floors = measure.floors(LVDS)
    assert ours.broken == []
    assert floors["off"] <= ours.times["off"].effect_ms <= 1.01 * floors["off"]
    cycle_ms = floors["off"] + DATASHEETS[LVDS].pins["off_time"] + floors["on"]
    assert cycle_ms <= ours.times["change"].effect_ms <= 1.01 * cycle_ms


def test_a_change_of_mode_blocks_for_about_half_of_panel_simples_time():
    simple = min(measure.measure(LVDS, setup, "6.12").times["change"].blocked_ms
                 for setup in rivals.stock_lvds(LVDS) if setup.name == "panel-simple, usual")
    for panel in (name for name, sheet in DATASHEETS.items() if not sheet.edp):
        ours = measure.measure(panel, rivals.ours(panel), "6.12")
        assert ours.broken == [] and ours.times["change"].blocked_ms <= 0.55 * simple, panel


def test_the_xtn_light_as_soon_after_loading_as_with_the_stock_drivers():
    """panel-lvds is a sixth of the size, so it loads faster. It also breaks four rules."""
    stock = {setup.name: measure.boot_to_light_ms(setup, "6.12")
             for setup in rivals.stock_lvds(LVDS) if setup.name.endswith("usual")}
    for panel in ("b156xtn03.4", "b140xtn06.0"):
        ours = measure.boot_to_light_ms(rivals.ours(panel), "6.12")
        assert ours < min(stock["panel-simple, usual"], 1.002 * stock["panel-lvds, usual"]), stock


@pytest.mark.parametrize("panel, off_on_delay_ms", [
    (LVDS, 0), (LVDS, 100), (LVDS, 510), (EDP, 0), (EDP, 510)])
def test_the_off_time_is_kept_after_a_reboot_a_reload_and_a_bootloader(boot, panel,
                                                                       off_on_delay_ms):
    """The worst warm reboot cuts VDD at the reset and starts the kernel in no time."""
    board = Board(panel, extra=f"&vdd {{ off-on-delay-us = <{1000 * off_on_delay_ms}>; }};"
                  * bool(off_on_delay_ms))
    light = f"{load(board, OURS)}; kms wait on 600 off; unload_display; rmmod panel_notebook"
    result = boot(board, f"""
        mark reboot; {PROVIDERS}; {light}
        {light}
        rmmod board_sink fixed
        sleep 1; boot_gpio 0; sleep 1
        {PROVIDERS}; {light}""")

    off_time = board.sheet.pins["off_time"]
    ons, offs = times(result, on(VDD)), [0, *times(result, off(VDD))]
    reboot, reload, _, bootloader = ((up - down) / 1000 for down, up in zip(offs, ons))
    assert result.marks("reboot")[0] < 1000 * (off_time - 100), "the kernel alone took that long"
    assert times_lit(result) == 3
    assert min(reboot, reload, bootloader) >= off_time
    assert max(reload, bootloader) < off_time + 100, "waited for twice"


def test_loading_does_not_wait_for_a_lit_backlight_to_come_down(boot):
    board = Board("b140xw03", extra="&vdd { regulator-boot-on; }; &vled { regulator-boot-on; };")
    result = boot(board, f"""
        boot_gpio 0; boot_gpio 1; boot_pwm 1000000 500000; {PROVIDERS}; sleep 1
        echo power:cpu_idle >>/sys/kernel/tracing/set_event
        mark load; {load(board, OURS)}; mark loaded
        sleep 1""")

    [start], [end] = result.marks("load"), result.marks("loaded")
    assert measure.idle_ms(result, start, end) < 10
    assert measure.idle_ms(result, end, times(result, off(VDD))[0]) > 100


def test_other_modules_load_while_an_aux_bus_waits_for_its_panel(boot):
    """The controller needs the panel up when the probe ends, so that one modprobe has to wait."""
    result = boot(Board(EDP), f"""
        {PROVIDERS}; modprobe board_display
        modprobe {OURS} &
        usleep 100000
        mark load; modprobe board_expander; mark loaded
        wait; kms wait on 600 off""")

    [start], [end] = result.marks("load"), result.marks("loaded")
    assert end - start < 10000 and result.ms_until(on(VDD), end) > 300
    assert times_lit(result) == 1


def test_an_edp_panel_found_powered_but_dark_is_not_power_cycled(boot):
    board = Board(EDP, extra=rivals.off_on_delay(EDP) + "&vdd { regulator-boot-on; };")
    result = boot(board, f"""
        boot_gpio 0; {PROVIDERS}; sleep 2
        mark load; {load(board, OURS)}; kms wait on 600 off""")
    assert times(result, off(VDD))[0] > times(result, on(LIGHT))[0]


@pytest.mark.parametrize("panel", [name for name, sheet in DATASHEETS.items()
                                   if sheet in generic.LVDS + generic.EDP])
def test_the_small_series_does_what_its_letter_says(panel):
    usual = rivals.small_series(panel)
    figures = measure.measure(panel, usual, PATCHED_KERNEL)
    result = measure.trace_of(usual, PATCHED_KERNEL)
    assert not KERNEL_WARNING.findall(result.console), result.log

    assert figures.broken == [] and published(panel, f"{SERIES}, usual") == 0
    sheet, connector = DATASHEETS[panel], result.sections["connector"]
    assert f"{describe(Edid(sheet.edid).first_timing)}, preferred" in connector
    assert sheet.edp or f"LVDS-1, {sheet.width_mm}x{sheet.height_mm} mm" in connector

    # A disabled PWM may idle high, so it has to run at 0% while VLED is on without pulses.
    states = [(event.us, state) for event in events(result.trace)
              if (state := PWM_STATE.search(event.text)) and event.name == "pwm_apply"]
    assert len(times(result, off(VLED))) > 3
    for edge_us in times(result, on(VLED)) + times(result, off(VLED)):
        _, duty, _, enabled = [state for us, state in states if us <= edge_us][-1].groups()
        assert (duty, enabled) == ("0", "1"), edge_us
    assert states[-1][1][4] == "0", "the PWM is left running"


@pytest.mark.kernels(PATCHED_KERNEL)
def test_the_small_series_adds_no_wait_to_a_board_without_the_property(boot):
    setup = rivals.small_series(LVDS)
    board = replace(setup.board, extra=setup.board.extra.replace(rivals.OFF_DELAY, ""))
    result = boot(board, f"{PROVIDERS}; {load(board, *setup.modules)}; kms wait on 600 off",
                  files=setup.files())
    [stopped] = times(result, off(PWM))
    assert result.ms_until(off(VLED), stopped) < 1


@pytest.mark.parametrize("setup, broken, keeps_duty", [
    (rivals.ours_plain(bench.CASES_PANEL), [[], [], []], True),
    (rivals.small_series(bench.CASES_PANEL), [["T2", "T11"], [], ["T3"]], False)],
    ids=["plain", "small series"])
def test_what_only_a_driver_of_our_own_gives(setup, broken, keeps_duty):
    """Both letters and the manual say this in words, beside the table."""
    assert [measure.broken_in_case(setup, case, PATCHED_KERNEL) for case in measure.CASES] == broken
    assert (measure.lowest_duty(setup, PATCHED_KERNEL) >= setup.board.sheet.min_duty) == keeps_duty
    assert bench.cases_row(setup, PATCHED_KERNEL) in benchmark.figures()["cases"]
